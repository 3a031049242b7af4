"""A technical drawing of something round, whose axis lies on y = 0: bodies, and dimension lines with their symbols."""

from collections.abc import Mapping, Sequence

from tablegen.render.sketches.canvas import Canvas, Position, polar
from tablegen.render.theme import Theme
from tablegen.text import symbol

EDGE, FINE = 0.9, 0.5  # widths of lines
_ARROW, _ARROW_ANGLE = 7, 14
_GAP, _OVERSHOOT = 2.5, 4  # of an extension line: from the body, and past the dimension line
_ROOM_FOR_ARROWS = 22  # a shorter dimension has them outside


class Draughtsman:
    """Draws a dimension only if `symbols` has one for its kind."""

    def __init__(self, canvas: Canvas, theme: Theme, symbols: Mapping[str, Sequence[str]]) -> None:
        self.canvas, self.theme, self.symbols = canvas, theme, symbols
        self.top = self.bottom = 0.0

    def reach(self, *heights: float) -> None:
        """Notes how far up and down the drawing goes."""
        self.top, self.bottom = min(self.top, *heights), max(self.bottom, *heights)

    def body(self, half: Sequence[Position], fill: str = "") -> None:
        """Draws a turned body from the lower half of its outline, from left to right."""
        self.face([*half, *((x, -y) for x, y in reversed(half))], fill)

    def face(self, corners: Sequence[Position], fill: str = "") -> None:
        self.reach(*(y for _, y in corners))
        self.canvas.shape(corners, fill or self.theme.colours.tint, outline=EDGE)

    def edge(self, x: float, radius: float) -> None:
        self.canvas.line([(x, -radius), (x, radius)], FINE)

    def axis(self, left: float, right: float) -> None:
        self.canvas.line([(left - 7, 0), (right + 7, 0)], 0.4, self.theme.colours.muted, dash="12 2.5 1.5 2.5")

    def length(self, kind: str, start: Position, end: Position, y: float) -> None:
        """Dimensions the way between two points, on a line at `y` below them."""
        for name in self.symbols.get(kind, ())[:1]:
            for x, top in (start, end):
                self._line([(x, top + _GAP), (x, y + _OVERSHOOT)])
            self._measure((start[0], y), (end[0], y), 90)
            is_short = end[0] - start[0] < _ROOM_FOR_ARROWS
            at = (end[0] + 2 * _ARROW + 3, y + 3.5) if is_short else ((start[0] + end[0]) / 2, y - 4.5)
            self._write(at, name, "start" if is_short else "middle")

    def diameter_beside(self, kind: str, x: float, radius: float, at: float, index: int = 0) -> None:
        """Dimensions the diameter at `x` on a line at `at`, which is clear of the body."""
        side = 1 if at > x else -1
        for name in self.symbols.get(kind, ())[index : index + 1]:
            for y in (-radius, radius):
                self._line([(x + side * _GAP, y), (at + side * _OVERSHOOT, y)])
            self._measure((at, -radius), (at, radius), 180)
            self._write((at + side * 7, 3.5), name, "start" if side > 0 else "end")

    def diameter_across(self, kind: str, x: float, radius: float, height: float) -> None:
        """Dimensions a diameter with arrows that meet the body, and the symbol `height` above the axis."""
        for name in self.symbols.get(kind, ())[:1]:
            self._line([(x, -height), (x, radius + 2 * _ARROW)])
            self._arrow((x, -radius), 180)
            self._arrow((x, radius), 0)
            self._write((x + 4, 8 - height), name, "start")

    def _measure(self, start: Position, end: Position, angle: float) -> None:
        is_short = abs(end[0] - start[0]) + abs(end[1] - start[1]) < _ROOM_FOR_ARROWS
        beyond = 2 * _ARROW * is_short
        self._line([polar(start, -beyond, angle), polar(end, beyond, angle)])
        self._arrow(start, angle + 180 * (not is_short))
        self._arrow(end, angle + 180 * is_short)

    def _line(self, points: Sequence[Position]) -> None:
        self.reach(*(y for _, y in points))
        self.canvas.line(points, FINE, self.canvas.accent)

    def _arrow(self, tip: Position, angle: float) -> None:
        barbs = [polar(tip, -_ARROW, angle + turn) for turn in (-_ARROW_ANGLE, _ARROW_ANGLE)]
        self.canvas.shape([tip, *barbs], self.canvas.accent)

    def _write(self, at: Position, name: str, anchor: str) -> None:
        self.canvas.symbol(at, symbol(name).runs("en"), self.theme.families, anchor)

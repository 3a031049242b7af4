"""Sketches that show what runs along the x axis of a chart. They are drawn in 132 × 84 units, y downwards."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from tablegen.catalog.schema import AxisSketchKind
from tablegen.render.charts.lettering import Lettering
from tablegen.render.charts.scene import Element, Patch, Position, Rectangle, Stroke
from tablegen.render.inks import PAPER
from tablegen.render.plot import AxisSketch
from tablegen.render.sketches.canvas import Canvas, polar
from tablegen.render.sketches.fasteners import draw_screw
from tablegen.render.sketches.parts import Outline, draw_member
from tablegen.text import Phrase, symbol

_UNITS = 132, 84
_TYPE = 12  # units
_WIDEST_SYMBOL = 18  # units; a longer one is set smaller
_CENTRE_LINE = "5 2 1 2"
_THIN = 0.6
SKETCH_EMS = _UNITS[0] / _TYPE, _UNITS[1] / _TYPE


class _SceneCanvas(Canvas):
    """A canvas whose shapes become those of a chart."""

    def __init__(self, box: Rectangle, letters: Lettering) -> None:
        colours = letters.style.theme.colours
        super().__init__(_UNITS, colours.ink, colours.accent)
        self.elements: list[Element] = []
        self._box, self._letters, self._scale = box, letters, box.width / _UNITS[0]
        self._origin, self._turn = 0j, 1 + 0j

    def _on_page(self, points: Sequence[Position]) -> list[Position]:
        moved = ((self._origin + complex(*point) * self._turn) * self._scale for point in points)
        return [(self._box.left + point.real, self._box.top - point.imag) for point in moved]

    @contextmanager
    def placed(self, origin: Position, angle: float = 0) -> Iterator[None]:
        before = self._origin, self._turn
        self._origin += complex(*origin) * self._turn
        self._turn *= complex(math.cos(math.radians(angle)), math.sin(math.radians(angle)))
        yield
        self._origin, self._turn = before

    def line(
        self, points: Sequence[Position], width: float, colour: str = "", opacity: float = 1, dash: str = ""
    ) -> None:
        dashes = tuple(float(length) * self._scale for length in dash.split())
        self.elements.append(Stroke(self._on_page(points), colour or self.ink, width * self._scale, dashes, opacity))

    def shape(self, points: Sequence[Position], fill: str, opacity: float = 1, outline: float = 0) -> None:
        edge = self.ink if outline else "none"
        self.elements.append(Patch(self._on_page(points), fill, edge, outline * self._scale, opacity))

    def circle(self, centre: Position, radius: float, fill: str, outline: float) -> None:
        self.shape([polar(centre, radius, angle) for angle in range(0, 360, 15)], fill, outline=outline)

    def name(self, at: Position, text: Phrase) -> None:
        """Writes a symbol centred on `at`, which must lie clear of the drawing."""
        ems = self._letters.width(text) / self._letters.size
        size = min(self._letters.size, self._scale * min(_TYPE, _WIDEST_SYMBOL / ems))
        ((x, y),) = self._on_page([at])
        self.elements.append(replace(self._letters, size=size).text(text, x, y - 0.25 * size, 0.5))

    def angle(self, vertex: Position, radius: float, start: float, end: float, text: Phrase) -> None:
        self.arc(vertex, radius, start, end)
        self.name(polar(vertex, radius + 11, (start + end) / 2), text)

    def dimension(self, start: Position, end: Position) -> None:
        self.line([start, end], _THIN)
        for point in (start, end):
            self.line([polar(point, 3, 45), polar(point, -3, 45)], 1)


def _screw_angle(canvas: _SceneCanvas, name: Phrase) -> None:
    entry, lean = (62, 40), 40
    draw_member(canvas, "timber", Outline(4, 40, 128, 82))
    canvas.line([entry, polar(entry, 50, lean)], _THIN, dash=_CENTRE_LINE)
    draw_screw(canvas, polar(entry, 14, lean), 62, 48, "countersunk", lean)
    canvas.angle(entry, 32, lean, 90, name)


def _crossing_angle(canvas: _SceneCanvas, name: Phrase) -> None:
    """Draws the pair from the side with its angle, and from the end with its spacing."""
    crossing, lean = (40, 52), 35
    draw_member(canvas, "timber", Outline(2, 32, 78, 82))
    for side in (-lean, lean):
        canvas.line([crossing, polar(crossing, 50, side)], _THIN, dash=_CENTRE_LINE)
        draw_screw(canvas, polar(crossing, 23, side), 54, 54, "countersunk", side)
    canvas.angle(crossing, 33, -lean, lean, name)
    end = Outline(88, 32, 130, 82)
    canvas.shape(end.corners(), canvas.ink, 0.05, 0.8)
    for x in (100, 118):
        canvas.line([(x, 30), (x, 17)], _THIN)
        draw_screw(canvas, (x, 32), 45, 45, "countersunk")
    canvas.dimension((100, 21), (118, 21))
    canvas.name((109, 8), symbol("a_2"))


def _load_angle(canvas: _SceneCanvas, name: Phrase) -> None:
    centre, lean = (42, 62), 35
    draw_member(canvas, "timber", Outline(4, 46, 84, 82))
    canvas.line([centre, (128, 62)], _THIN, dash=_CENTRE_LINE)
    canvas.load(centre, 68, lean)
    canvas.circle(centre, 4.5, canvas.ink, 0)
    canvas.angle(centre, 52, lean, 90, name)
    canvas.name((64, 9), symbol("F"))


def _sling_angle(canvas: _SceneCanvas, name: Phrase) -> None:
    centre, lean = (60, 50), 48
    draw_member(canvas, "timber", Outline(14, 57, 118, 83))
    draw_screw(canvas, (60, 57), 24, 24, "hexagon")
    canvas.line([centre, (60, 2)], _THIN, dash=_CENTRE_LINE)
    canvas.load(centre, 62, lean)
    canvas.circle(centre, 5, PAPER, 1.4)
    canvas.angle(centre, 29, 0, lean, name)


def _screw_length(canvas: _SceneCanvas, name: Phrase) -> None:
    draw_member(canvas, "timber", Outline(22, 6, 80, 32))
    draw_member(canvas, "timber", Outline(30, 32, 88, 82))
    canvas.load((20, 19), 16, -90)
    draw_screw(canvas, (55, 6), 66, 38, "countersunk")
    for left, y in ((83, 6), (59, 72)):
        canvas.line([(left, y), (112, y)], _THIN)
    canvas.load((90, 54), 14, 90)
    canvas.dimension((108, 6), (108, 72))
    canvas.name((120, 39), name)


_SKETCHES: dict[AxisSketchKind, tuple[Callable[[_SceneCanvas, Phrase], None], str]] = {
    "screw-angle": (_screw_angle, "alpha"),
    "crossing-angle": (_crossing_angle, "alpha_k"),
    "load-angle": (_load_angle, "alpha"),
    "sling-angle": (_sling_angle, "beta"),
    "screw-length": (_screw_length, "L"),
}


def sketch_elements(sketch: AxisSketch, box: Rectangle, letters: Lettering) -> list[Element]:
    draw, usual = _SKETCHES[sketch.kind]
    canvas = _SceneCanvas(box, letters)
    draw(canvas, sketch.symbol if letters.width(sketch.symbol) else symbol(usual))
    return canvas.elements

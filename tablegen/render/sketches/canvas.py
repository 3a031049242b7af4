"""SVG primitives. x runs to the right, y downwards, and angles turn clockwise from straight up."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from tablegen.render.theme import HOUSE_FONT
from tablegen.render.xml_text import escaped
from tablegen.text import Runs

Position = tuple[float, float]

_SYMBOL_SIZE, _SUBSCRIPT_SIZE, _SUBSCRIPT_DROP = 13, 9.4, 2.6


def polar(origin: Position, length: float, angle: float) -> Position:
    turn = math.radians(angle)
    return origin[0] + length * math.sin(turn), origin[1] - length * math.cos(turn)


def _number(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}"


def _points(points: Sequence[Position]) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)


class Canvas:
    """Collects shapes, each painted over the ones before it."""

    def __init__(self, size: tuple[int, int], ink: str, accent: str) -> None:
        self.size = size
        self.ink = ink
        self.accent = accent
        self._elements: list[str] = []

    def svg(self, corner: tuple[int, int] = (0, 0)) -> str:
        width, height = self.size
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{corner[0]} {corner[1]} {width} {height}" '
            f'width="{width}" height="{height}" fill="none" stroke-linejoin="round">{"".join(self._elements)}</svg>'
        )

    def _add(self, tag: str, content: str = "", **attributes: str | float) -> None:
        written = " ".join(
            f'{name.replace("_", "-")}="{escaped(value) if isinstance(value, str) else _number(value)}"'
            for name, value in attributes.items()
        )
        self._elements.append(f"<{tag} {written}>{content}</{tag}>")

    @contextmanager
    def placed(self, origin: Position, angle: float = 0) -> Iterator[None]:
        """Draws with (0, 0) at `origin`, turned by `angle`."""
        self._elements.append(f'<g transform="translate({_points([origin])}) rotate({_number(angle)})">')
        yield
        self._elements.append("</g>")

    def line(
        self, points: Sequence[Position], width: float, colour: str = "", opacity: float = 1, dash: str = ""
    ) -> None:
        self._add(
            "polyline",
            points=_points(points),
            stroke=colour or self.ink,
            stroke_width=width,
            stroke_opacity=opacity,
            stroke_dasharray=dash or "none",
        )

    def shape(self, points: Sequence[Position], fill: str, opacity: float = 1, outline: float = 0) -> None:
        stroke = self.ink if outline else "none"
        self._add(
            "polygon", points=_points(points), fill=fill, fill_opacity=opacity, stroke=stroke, stroke_width=outline
        )

    def circle(self, centre: Position, radius: float, fill: str, outline: float) -> None:
        self._add("circle", cx=centre[0], cy=centre[1], r=radius, fill=fill, stroke=self.ink, stroke_width=outline)

    def load(self, start: Position, length: float, angle: float) -> None:
        """Draws a force as an arrow in the accent colour."""
        self.line([start, polar(start, length - 5, angle)], 2, self.accent)
        tip = polar(start, length, angle)
        self.shape([tip, polar(tip, -7.5, angle - 24), polar(tip, -7.5, angle + 24)], self.accent)

    def arc(self, centre: Position, radius: float, start: float, end: float) -> None:
        self.line([polar(centre, radius, start + (end - start) * step / 16) for step in range(17)], 0.7)

    def symbol(self, at: Position, runs: Runs, fonts: Sequence[str], anchor: str = "middle") -> None:
        """Writes a symbol with its subscript. `at` is on its baseline."""
        small = f'<tspan dy="{_SUBSCRIPT_DROP}" font-size="{_SUBSCRIPT_SIZE}">{{}}</tspan>'
        content = "".join((small if run.position else "{}").format(escaped(run.text)) for run in runs)
        family = ", ".join(f"'{font}'" for font in fonts)
        self._add(
            "text",
            content,
            x=at[0],
            y=at[1],
            fill=self.ink,
            font_family=family,
            font_size=_SYMBOL_SIZE,
            text_anchor=anchor,
        )

    def label(self, at: Position, text: str, colour: str = "") -> None:
        """Writes text centred on `at`."""
        self._add(
            "text",
            escaped(text),
            x=at[0],
            y=at[1] + 3.5,
            fill=colour or self.ink,
            font_family=HOUSE_FONT,
            font_size=12,
            text_anchor="middle",
        )

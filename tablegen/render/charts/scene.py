"""A chart with everything in its place. Positions are in points from the lower left corner."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tablegen.render.plot import Curve
from tablegen.text import Runs

Position = tuple[float, float]

# Of the type size: how far a line of text reaches up and down, and how a lowered or raised run is set.
ASCENT, DESCENT = 0.74, 0.24
SHIFT = {"": 0, "sub": -0.2, "sup": 0.3}
SCRIPT_SIZE = 0.75


class Rectangle(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def grown(self, margin: float) -> Rectangle:
        return Rectangle(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def overlaps(self, other: Rectangle) -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )

    def contains(self, other: Rectangle) -> bool:
        is_within_width = self.left <= other.left and other.right <= self.right
        return is_within_width and self.bottom <= other.bottom and other.top <= self.top


class Stroke(NamedTuple):
    points: Sequence[Position]
    colour: str
    width: float
    dashes: tuple[float, ...] = ()  # on and off, in points
    opacity: float = 1


class Patch(NamedTuple):
    points: Sequence[Position]
    fill: str  # or "none"
    outline: str = "none"
    width: float = 0
    opacity: float = 1  # of the fill


class Text(NamedTuple):
    runs: Runs
    left: float
    baseline: float
    width: float
    size: float
    colour: str

    @property
    def box(self) -> Rectangle:
        top = self.baseline + ASCENT * self.size
        return Rectangle(self.left, self.baseline - DESCENT * self.size, self.left + self.width, top)


Element = Stroke | Patch | Text


class PlotFrame(NamedTuple):
    """The area between the axes, and the values at its edges."""

    area: Rectangle
    limits: Rectangle

    def place(self, x: float, y: float) -> Position:
        area, limits = self
        return (
            area.left + (x - limits.left) / limits.width * area.width,
            area.bottom + (y - limits.bottom) / limits.height * area.height,
        )


class CurveLook(NamedTuple):
    colour: str
    dashes: tuple[float, ...] | None  # None if no line joins the points
    marker: int


class Trace(NamedTuple):
    """What is seen of a curve within the frame."""

    curve: Curve
    look: CurveLook
    lines: list[Stroke]
    markers: list[Patch]
    end: Position | None


@dataclass
class Scene:
    width: float
    height: float
    frame: PlotFrame
    axes: list[Stroke]  # with ticks and grid, behind the curves
    traces: list[Trace]
    keys: list[Stroke | Patch]  # leaders to labels, and the samples of the legend
    texts: list[Text]
    sketch: list[Element]
    description: str

    @property
    def elements(self) -> list[Element]:
        """In the order of painting."""
        lines = [line for trace in self.traces for line in trace.lines]
        markers = [marker for trace in self.traces for marker in trace.markers]
        return [*self.axes, *self.keys, *lines, *markers, *self.sketch, *self.texts]

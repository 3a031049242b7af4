"""Screws, nails, dowels and bolts. Each enters at `top` and points down."""

from collections.abc import Sequence
from typing import Literal

from tablegen.render.sketches.canvas import Canvas, Position

Head = Literal["countersunk", "washer", "hexagon"]

NUT = 7.0  # how far a bolt stands out of the members
_CORE = 1.2
_CREST = 3.0
_PITCH = 2.6
_WIRE = 1.0
_ROD = 2.4


def _turned(canvas: Canvas, half: Sequence[Position], top: Position, angle: float = 0) -> None:
    """Draws a body from the right half of its outline."""
    with canvas.placed(top, angle):
        canvas.shape([*half, *((-x, y) for x, y in reversed(half))], canvas.ink)


def draw_screw(canvas: Canvas, top: Position, length: float, thread: float, head: Head, angle: float = 0) -> None:
    """A positive angle leans its head to the right."""
    heads: dict[Head, list[Position]] = {
        "countersunk": [(5, -0.4), (5, 0.6), (_CORE, 4.2)],
        "washer": [(5, -3.4), (9, -1.6), (9, 0), (_CORE, 0)],
        "hexagon": [(4.5, -5), (4.5, -1.5), (2.4, -1.5), (2.4, 1), (_CORE, 3)],
    }
    half = list(heads[head])
    point = length - 4
    for turn in range(int(min(thread - 4, point - 4.5) / _PITCH), 0, -1):
        y = point - turn * _PITCH
        half += [(_CORE, y), (_CREST, y + 0.35 * _PITCH), (_CORE, y + 0.8 * _PITCH)]
    half += [(_CORE, point), (0, length)]
    _turned(canvas, half, top, angle)


def draw_nail(canvas: Canvas, top: Position, length: float, angle: float = 0) -> None:
    _turned(canvas, [(4.5, -1.8), (4.5, 0), (_WIRE, 0), (_WIRE, length - 4), (0, length)], top, angle)


def draw_dowel(canvas: Canvas, top: Position, length: float, angle: float = 0) -> None:
    _turned(canvas, [(_ROD - 1, 0), (_ROD, 1.5), (_ROD, length - 1.5), (_ROD - 1, length)], top, angle)


def draw_bolt(canvas: Canvas, top: Position, length: float, angle: float = 0) -> None:
    """Draws a bolt that clamps `length` between its two washers."""
    head = [(4.5, -5), (4.5, -1.5), (8, -1.5), (8, 0), (_ROD, 0)]
    nut = [(x, length - y) for x, y in reversed(head)]
    _turned(canvas, [*head, *nut, (_ROD, length + 5), (_ROD, length + NUT)], top, angle)

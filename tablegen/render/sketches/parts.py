"""Members. Materials differ in pattern rather than colour, so that they survive a greyscale print."""

import math
from collections.abc import Callable
from typing import Literal

from tablegen.catalog.schema import Material
from tablegen.classes import frozen
from tablegen.render.inks import PAPER
from tablegen.render.sketches.canvas import Canvas, Position

OUTLINE = 0.8
_HINT = 0.5


@frozen
class Outline:
    left: float
    top: float
    right: float
    bottom: float

    def corners(self) -> list[Position]:
        return [(self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)]


def _dividers(start: float, end: float, spacing: float) -> list[float]:
    """Finds the positions that split a span into equal parts of about `spacing`."""
    parts = max(2, round((end - start) / spacing))
    return [start + (end - start) * part / parts for part in range(1, parts)]


def _grain(canvas: Canvas, box: Outline) -> None:
    across = [box.left, *_dividers(box.left, box.right, 3), box.right]
    for number, y in enumerate(_dividers(box.top, box.bottom, 7)):
        canvas.line([(x, y + 0.9 * math.sin(x / 9 + 1.3 * number)) for x in across], _HINT, opacity=0.45)


def _upright_grain(canvas: Canvas, box: Outline) -> None:
    down = [box.top, *_dividers(box.top, box.bottom, 3), box.bottom]
    for number, x in enumerate(_dividers(box.left, box.right, 8)):
        canvas.line([(x + 0.9 * math.sin(y / 9 + 1.3 * number), y) for y in down], _HINT, opacity=0.45)


def _flat_layers(canvas: Canvas, box: Outline) -> None:
    count = 5 if box.bottom - box.top > 26 else 3
    height = (box.bottom - box.top) / count
    for number in range(1, count, 2):
        layer = Outline(box.left, box.top + number * height, box.right, box.top + (number + 1) * height)
        canvas.shape(layer.corners(), canvas.ink, 0.18, _HINT)
        for x in _dividers(box.left, box.right, 11):
            canvas.line([(x, layer.top), (x, layer.bottom)], _HINT)


def _upright_layers(canvas: Canvas, box: Outline) -> None:
    width = (box.right - box.left) / 5
    for number in (1, 3):
        layer = Outline(box.left + number * width, box.top, box.left + (number + 1) * width, box.bottom)
        canvas.shape(layer.corners(), canvas.ink, 0.18, _HINT)
        for y in _dividers(box.top, box.bottom, 1.3 * width):
            canvas.line([(layer.left, y), (layer.right, y)], _HINT)


def _flat_veneers(canvas: Canvas, box: Outline) -> None:
    for y in _dividers(box.top, box.bottom, 2.8):
        canvas.line([(box.left, y), (box.right, y)], _HINT, opacity=0.6)


def _upright_veneers(canvas: Canvas, box: Outline) -> None:
    for x in _dividers(box.left, box.right, 2.8):
        canvas.line([(x, box.top), (x, box.bottom)], _HINT, opacity=0.6)


def _strands(canvas: Canvas, box: Outline) -> None:
    canvas.shape(box.corners(), canvas.ink, 0.12)
    for row, y in enumerate(_dividers(box.top, box.bottom, 2.6)):
        for number, x in enumerate(_dividers(box.left, box.right, 4)):
            if (row + number) % 2:
                tilt = 0.9 if number % 3 else -0.9
                canvas.line([(x - 2, y - tilt), (x + 2, y + tilt)], _HINT)


def _steel(canvas: Canvas, box: Outline) -> None:
    canvas.shape(box.corners(), canvas.ink, 0.6)


_PATTERNS: dict[str, Callable[[Canvas, Outline], None]] = {
    "timber": _grain,
    "upright layer": _upright_grain,  # of a panel that stands on edge, seen from its face
    "clt": _flat_layers,
    "clt-narrow": _upright_layers,
    "lvl": _flat_veneers,
    "lvl-edge": _upright_veneers,
    "panel": _strands,
    "steel-thin": _steel,
    "steel-thick": _steel,
}

# Plates keep their thickness in every sketch; the other members share what is left.
PLATES: dict[Material, float] = {"panel": 8, "steel-thin": 2.6, "steel-thick": 6.5}
ON_EDGE: tuple[Material, ...] = ("clt-narrow", "lvl-edge")


def draw_member(canvas: Canvas, material: Material | Literal["upright layer"], box: Outline) -> None:
    canvas.shape(box.corners(), PAPER)
    canvas.shape(box.corners(), canvas.ink, 0.05)
    _PATTERNS[material](canvas, box)
    canvas.shape(box.corners(), "none", outline=OUTLINE)

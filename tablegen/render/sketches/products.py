"""Dimensioned drawings of products. Each lies with its head to the left; what L is measured from is at x = 0."""

import math
from collections.abc import Callable, Mapping, Sequence

from tablegen.catalog.drawings import OwnDrawing
from tablegen.catalog.schema import HeadShape, ProductShape
from tablegen.render.inks import PAPER
from tablegen.render.sketches.canvas import Canvas, Position
from tablegen.render.sketches.dimensions import EDGE, FINE, Draughtsman
from tablegen.render.theme import Theme
from tablegen.table.products.model import Looks

Symbols = Mapping[str, Sequence[str]]  # by kind of parameter

DRAWING_MM = 170
_WIDTH, _LEFT, _MARGIN = 680, 92, 6  # the height follows from what is drawn
_MOST_OWN_MM = 50  # in height
_LENGTH = 400  # unless other parts need room beside it
_COUPLING, _HEAD_ROOM, _WASHER_ROOM, _LABEL_ROOM = 80, 120, 110, 50
_CORE, _SHANK, _CREST, _PITCH, _POINT = 8.0, 9.0, 13.0, 11.0, 30.0
_WIRE, _ROD = 7.0, 15.0
_UPPER_LINE, _LOWER_LINE = 44, 65  # of the dimensions below the body


def _dome(radius: float, rim: float, top: float) -> list[Position]:
    turns = (step * math.pi / 20 for step in range(11))
    return [(-rim - (top - rim) * math.cos(turn), radius * math.sin(turn)) for turn in turns]


# The lower half of each head, up to the shank. Only a countersunk one counts towards the length.
_HEADS: dict[HeadShape, list[Position]] = {
    "countersunk": [(0, 24), (3, 24), (18, _SHANK)],
    "pan": [*_dome(22, 5, 15), (0, 22), (0, _SHANK)],
    "washer": [*_dome(17, 5, 12)[:-2], (-3.5, 32), (0, 32), (0, _SHANK + 3), (4, _SHANK)],
    "cylinder": [(-18, 14), (-16, 16), (0, 16), (0, _SHANK)],
    "hexagon": [(-16, 19), (-13.5, 23), (0, 23), (0, _SHANK + 2), (10, _SHANK + 2), (14, _SHANK)],
}
_ANY_HEAD = [(0, _SHANK), (0, 23), (-13, 23), (-13, -23), (0, -23), (0, -_SHANK)]


def product_svg(looks: Looks, symbols: Symbols, theme: Theme) -> str:
    canvas = Canvas((_WIDTH, 0), theme.colours.ink, theme.colours.accent)
    pen = Draughtsman(canvas, theme, symbols)
    _SHAPES[looks.shape](pen, looks)
    canvas.size = _WIDTH, round(pen.bottom - pen.top) + 2 * _MARGIN
    return canvas.svg((-_LEFT, round(pen.top) - _MARGIN))


def own_width(drawing: OwnDrawing) -> float:
    return min(DRAWING_MM, _MOST_OWN_MM * drawing.aspect)


def _head(pen: Draughtsman, head: HeadShape | None, shank: Sequence[Position]) -> tuple[float, float, float]:
    """Draws a head on its shank. Gives its left end, and the place and radius at which it is widest."""
    if head is None:
        pen.body([(0, _SHANK), *shank])
        pen.reach(-23, 23)
        pen.canvas.line(_ANY_HEAD, EDGE, dash="4 2.5")
        return -13, -13, 23
    outline = _HEADS[head]
    pen.body([*outline, *shank])
    x, radius = max(outline, key=lambda corner: corner[1])
    pen.edge(3 if head == "countersunk" else 0, radius)
    if head == "countersunk":
        pen.edge(*outline[-1])
    if head == "hexagon":
        _flats(pen, -16, 0, radius)
    return outline[0][0], x, radius


def _flats(pen: Draughtsman, left: float, right: float, radius: float) -> None:
    for y in (-radius / 2, radius / 2):
        pen.canvas.line([(left, y), (right, y)], FINE)


def _thread(pen: Draughtsman, start: float, tip: float) -> list[float]:
    """Draws the turns from `start` into the point, and gives where their upper crests are."""

    def taper(x: float) -> float:
        return min(1, (tip - x) / _POINT)

    crests = [start + 2 + turn * _PITCH for turn in range(int((tip - start - 8) / _PITCH))]
    for top in crests:
        bottom = top + _PITCH / 2
        upper, lower = -taper(top), taper(bottom)
        flank = [(top, _CREST * upper), (top + 2.4, _CORE * upper), (bottom + 1.4, _CORE * lower)]
        flank += [(bottom, _CREST * lower), (bottom - 2.4, _CORE * lower), (top - 1.4, _CORE * upper)]
        pen.canvas.shape(flank, PAPER, outline=0.7)
    return crests


def _screw(pen: Draughtsman, looks: Looks) -> None:
    is_anchor, further = looks.shape == "anchor", looks.heads[1:3]
    washer = ("d_washer" in pen.symbols) * (_WASHER_ROOM + _LABEL_ROOM * ("d_hole" in pen.symbols))
    end = min(_LENGTH + _COUPLING * is_anchor, _WIDTH - _LEFT - _LABEL_ROOM - washer - _HEAD_ROOM * len(further))
    tip = end - _COUPLING * is_anchor
    start = 24 if looks.full_thread else 0.42 * tip
    with pen.canvas.placed((_COUPLING * is_anchor, 0)):
        shank = [(start - 3, _SHANK), (start + 1, _CORE), (tip - _POINT, _CORE), (tip, 0)]
        if is_anchor:
            _coupling(pen)
        left, widest, radius = _head(pen, looks.heads[0] if looks.heads else None, shank)
        crests = _thread(pen, start, tip)
        pen.axis(left, tip)
        pen.diameter_beside("d_head", widest, radius, -125 if is_anchor else left - 18)
        pen.diameter_beside("d", crests[-4], _CREST, tip + 18)
        pen.diameter_across("d_core", crests[len(crests) // 2 - 1] + _PITCH * 0.72, _CORE, 36)
        pen.diameter_across("d_shank", start * 0.6, _SHANK, 36)
        pen.length("b", (start, _CREST), (tip, 0), _UPPER_LINE)
        pen.length("L", (0, radius), (tip, 0), _LOWER_LINE if "b" in pen.symbols else _UPPER_LINE)
    for index, head in enumerate(further, 1):
        with pen.canvas.placed((end + _LABEL_ROOM + index * _HEAD_ROOM - 36, 0)):
            left, widest, radius = _head(pen, head, [(30, _SHANK)])
            pen.axis(left, 30)
            pen.diameter_beside("d_head", widest, radius, left - 16, index)
    if washer:
        with pen.canvas.placed((end + _LABEL_ROOM + len(further) * _HEAD_ROOM + washer - 80, 0)):
            _washer_in_section(pen, 34, 11, 7)


def _coupling(pen: Draughtsman) -> None:
    """Draws the claw that takes the head, and the link for the sling, in the thin lines of a neighbouring part."""
    muted = pen.theme.colours.muted
    pen.reach(-33, 33)
    turns = [step * math.pi / 16 for step in range(33)]
    for inset in (0, 9):
        pen.canvas.line([(-82 + (38 - inset) * math.cos(t), (27 - inset) * math.sin(t)) for t in turns], 0.7, muted)
    half = [(-62, 8), (-57, 14), (-42, 17), (-26, 33), (6, 33), (9, 30)]
    outline = [*half, *((x, -y) for x, y in reversed(half))]
    pen.canvas.shape(outline, PAPER)
    pen.canvas.line([*outline, outline[0]], 0.7, muted)


def _washer_in_section(pen: Draughtsman, outer: float, inner: float, thickness: float) -> None:
    pen.body([(0, outer), (thickness, outer)], PAPER)
    for side in (-1, 1):
        pen.face([(0, side * inner), (thickness, side * inner), (thickness, side * outer), (0, side * outer)])
    pen.axis(0, thickness)
    pen.diameter_beside("d_washer", thickness, outer, thickness + 18)
    pen.diameter_beside("d_hole", 0, inner, -18)
    pen.length("t_washer", (0, outer), (thickness, outer), outer + 16)


def _washer(pen: Draughtsman, _: Looks) -> None:
    for radius, fill in ((38, pen.theme.colours.tint), (14, PAPER)):
        pen.canvas.circle((0, 0), radius, fill, EDGE)
    pen.axis(-38, 38)
    with pen.canvas.placed((130, 0)):
        _washer_in_section(pen, 38, 14, 8)


def _nail(pen: Draughtsman, looks: Looks) -> None:
    start, point = 0.35 * _LENGTH, _LENGTH - 22
    rings = [start + 6.5 * ring for ring in range(int((point - start) / 6.5))] * (looks.shape == "profiled-nail")
    profile = [corner for x in rings for corner in ((x, _WIRE - 1), (x, _WIRE + 1.6), (x + 6.5, _WIRE - 1))]
    shank = [(0, _WIRE + 3), (4, _WIRE), (start, _WIRE), *profile, (point, _WIRE), (_LENGTH, 0)]
    pen.body([(-5, 17), (-4, 19), (0, 19), *shank])
    for x, radius in [(0, 19), (point, _WIRE), *((x, _WIRE) for x in rings)]:
        pen.edge(x, radius)
    pen.axis(-5, _LENGTH)
    pen.diameter_beside("d_head", -4, 19, -24)
    pen.diameter_across("d", start / 2, _WIRE, 34)
    if rings:
        pen.length("b", (start, _WIRE + 2), (_LENGTH, 0), _UPPER_LINE - 6)
    pen.length("L", (0, 19), (_LENGTH, 0), _LOWER_LINE - 6 if rings and "b" in pen.symbols else _UPPER_LINE)


def _dowel(pen: Draughtsman, _: Looks) -> None:
    pen.body([(0, _ROD - 4), (6, _ROD), (_LENGTH - 6, _ROD), (_LENGTH, _ROD - 4)])
    for x in (6, _LENGTH - 6):
        pen.edge(x, _ROD)
    pen.axis(0, _LENGTH)
    pen.diameter_beside("d", _LENGTH - 6, _ROD, _LENGTH + 20)
    pen.length("L", (0, _ROD - 4), (_LENGTH, _ROD - 4), _UPPER_LINE)


def _bolt(pen: Draughtsman, _: Looks) -> None:
    tip, rod, corner, washer = _LENGTH - 50, 12, 21, 36
    start, nut = tip - 95, tip - 42
    pen.body([(0, rod), (tip - 3, rod), (tip, rod - 3)])
    for x in range(start, tip - 4, 4):
        pen.canvas.line([(x, -rod), (x + 2, rod)], FINE)
    for left, right in ((-16, 0), (nut, nut + 20)):
        pen.body([(left, corner - 3), (left + 2, corner), (right - 2, corner), (right, corner - 3)])
        _flats(pen, left, right, corner)
    for left in (0, nut - 6):
        pen.body([(left, washer), (left + 6, washer)], PAPER)
    pen.axis(-16, tip)
    pen.diameter_across("d", start / 2, rod, 38)
    pen.diameter_beside("d_head", -14, corner, -34)
    pen.length("L", (0, washer), (tip, rod), _LOWER_LINE - 6)
    if not {"d_washer", "d_hole", "t_washer"}.isdisjoint(pen.symbols):
        with pen.canvas.placed((tip + 110, 0)):
            _washer_in_section(pen, washer, rod + 2, 6)


_SHAPES: dict[ProductShape, Callable[[Draughtsman, Looks], None]] = {
    "screw": _screw, "anchor": _screw, "nail": _nail, "profiled-nail": _nail, "dowel": _dowel, "bolt": _bolt,
    "washer": _washer,
}  # fmt: skip

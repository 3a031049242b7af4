"""The joints that head a table's columns."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate

from tablegen.catalog.schema import Sketch
from tablegen.render.sketches.canvas import Canvas, Position
from tablegen.render.sketches.fasteners import NUT, draw_bolt, draw_dowel, draw_nail, draw_screw
from tablegen.render.sketches.parts import ON_EDGE, PLATES, Outline, draw_member

JOINT_SIZE = (90, 60)

_AXIS = 45
_BOTTOM = 58
_THROUGH = ("dowel", "bolt")


def _stack(
    canvas: Canvas, sketch: Sketch, top: float, bottom: float, half_width: float, shift: float = 0
) -> list[Outline]:
    """Draws the members from head to tip, moved alternately left and right by `shift`."""
    members = sketch.members
    shares = [0.0 if member in PLATES else 1.0 for member in members]
    # The member that takes a tip is the thicker one, and so is the middle one between two others.
    if len(members) > 1 and (len(members) == 3) == (sketch.fastener in _THROUGH):
        shares[1] *= 1.8
    free = bottom - top - sum(PLATES.get(member, 0) for member in members)
    heights = [PLATES.get(member) or free * share / sum(shares) for member, share in zip(members, shares, strict=True)]
    edges = list(accumulate(heights, initial=top))
    boxes = []
    for number, member in enumerate(members):
        is_end_grain = sketch.end_grain and number == len(members) - 1 and member not in (*PLATES, *ON_EDGE)
        is_upright = is_end_grain or member in ON_EDGE
        centre, half = (_AXIS, 17) if is_upright else (_AXIS + (shift if number % 2 else -shift), half_width)
        boxes.append(Outline(centre - half, edges[number], centre + half, edges[number + 1]))
        draw_member(canvas, "upright layer" if is_end_grain else member, boxes[-1])
    return boxes


def _fastener(
    canvas: Canvas, sketch: Sketch, entry: Position, length: float, partial_thread: float = 0, angle: float = 0
) -> None:
    if sketch.fastener == "screw":
        thread = length if sketch.full_thread else partial_thread or 0.55 * length
        draw_screw(canvas, entry, length, thread, "washer" if sketch.washer else "countersunk", angle)
    else:
        {"nail": draw_nail, "dowel": draw_dowel, "bolt": draw_bolt}[sketch.fastener](canvas, entry, length, angle)


def _bottom(sketch: Sketch) -> float:
    return _BOTTOM + 1.5 - NUT if sketch.fastener == "bolt" else _BOTTOM


def _into(canvas: Canvas, sketch: Sketch, boxes: Sequence[Outline]) -> None:
    """Draws the fastener across all members. A tip stops short of the last one's far face."""
    depth = boxes[-1].bottom - boxes[0].top
    _fastener(canvas, sketch, (_AXIS, boxes[0].top), depth if sketch.fastener in _THROUGH else depth - 4)


def _lapped(canvas: Canvas, sketch: Sketch) -> list[Outline]:
    """Draws members that are pulled past each other. A single material stands for both."""
    members = sketch.members if len(sketch.members) > 1 else sketch.members * 2
    boxes = _stack(canvas, sketch.model_copy(update={"members": members}), 6, _bottom(sketch), 25, shift=4)
    for number, box in enumerate(boxes):
        middle = (box.top + box.bottom) / 2
        if number % 2:
            canvas.load((box.right + 1.5, middle), 14, 90)
        else:
            canvas.load((box.left - 1.5, middle), 14, -90)
    return boxes


def _shear(canvas: Canvas, sketch: Sketch) -> None:
    _into(canvas, sketch, _lapped(canvas, sketch))


def _slanted(canvas: Canvas, sketch: Sketch, angles: Sequence[float]) -> None:
    boxes = _lapped(canvas, sketch)
    is_on_steel = sketch.members[0].startswith("steel")
    for angle in angles:
        depth = min(38, boxes[-1].bottom - boxes[0].top)
        length = depth / math.cos(math.radians(angle))
        x, y = _AXIS + 0.45 * depth * math.tan(math.radians(angle)), boxes[0].top
        if is_on_steel:  # the head sits in a wedge on the plate
            lean = math.copysign(1, angle)
            canvas.shape([(x + 7 * lean, y), (x + 1.5 * lean, y - 5.5), (x - 12 * lean, y)], canvas.ink, 0.6, 0.6)
        _fastener(canvas, sketch, (x + 2 * lean, y - 1.5) if is_on_steel else (x, y + 1), length, angle=angle)


def _withdrawal(canvas: Canvas, sketch: Sketch) -> None:
    _stack(canvas, sketch, 28, _BOTTOM, 29)
    _fastener(canvas, sketch, (_AXIS, 17), 38, partial_thread=28)
    canvas.load((_AXIS, 13.5), 13, 0)


def _head_side(canvas: Canvas, sketch: Sketch) -> None:
    """Draws the fastener pulled by its far end. A full thread needs a thicker member than a head does."""
    _stack(canvas, sketch, 6, 34 if sketch.full_thread else 27, 29)
    _fastener(canvas, sketch, (_AXIS, 6), 39 - (_BOTTOM - _bottom(sketch)), partial_thread=17)
    canvas.load((_AXIS, 46.5), 13, 180)


def _tension(canvas: Canvas, sketch: Sketch) -> None:
    _into(canvas, sketch, _stack(canvas, sketch, 18, _bottom(sketch), 29))
    for side in (-14, 14):
        canvas.load((_AXIS + side, 16), 15, 0)


def _compression(canvas: Canvas, sketch: Sketch) -> None:
    """Draws the fastener flush under the plate that bears on it."""
    draw_member(canvas, "steel-thick", Outline(_AXIS - 16, 15, _AXIS + 16, 20))
    _into(canvas, sketch, _stack(canvas, sketch, 20, _bottom(sketch), 29))
    canvas.load((_AXIS, 0.5), 13.5, 180)


JOINTS: dict[str, Callable[[Canvas, Sketch], None]] = {
    "shear": _shear,
    "withdrawal": _withdrawal,
    "head": _head_side,
    "tension": _tension,
    "compression": _compression,
    # The head leans the way its member moves, which puts the screw in tension.
    "inclined": partial(_slanted, angles=[-45]),
    "crossed": partial(_slanted, angles=[-45, 45]),
}

"""The joints that head a table's columns."""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate

from tablegen.catalog.schema import Material, Sketch
from tablegen.render.sketches.canvas import Canvas
from tablegen.render.sketches.parts import ON_EDGE, PLATES, Head, Outline, draw_member, draw_screw

JOINT_SIZE = (90, 60)

_AXIS = 45
_BOTTOM = 58


def _stack(
    members: Sequence[Material], top: float, bottom: float, half_width: float, shift: float = 0
) -> list[Outline]:
    """Draws the members from head to tip, moved alternately left and right by `shift`."""
    shares = [0.0 if member in PLATES else 1.0 for member in members]
    if len(members) == 2:
        shares[1] *= 1.8
    free = bottom - top - sum(PLATES.get(member, 0) for member in members)
    heights = [PLATES.get(member) or free * share / sum(shares) for member, share in zip(members, shares, strict=True)]
    edges = list(accumulate(heights, initial=top))
    boxes = []
    for number, member in enumerate(members):
        centre, half = (_AXIS, 17) if member in ON_EDGE else (_AXIS + (shift if number % 2 else -shift), half_width)
        boxes.append(Outline(centre - half, edges[number], centre + half, edges[number + 1]))
    return boxes


def _draw_members(canvas: Canvas, members: Sequence[Material], boxes: Sequence[Outline]) -> None:
    for member, box in zip(members, boxes, strict=True):
        draw_member(canvas, member, box)


def _head(sketch: Sketch) -> Head:
    return "washer" if sketch.washer else "countersunk"


def _thread(sketch: Sketch, length: float) -> float:
    return length if sketch.full_thread else 0.55 * length


def _lapped(canvas: Canvas, sketch: Sketch) -> list[Outline]:
    """Members that are pulled past each other. A single material stands for both."""
    members = sketch.members if len(sketch.members) > 1 else sketch.members * 2
    boxes = _stack(members, 6, _BOTTOM, 25, shift=4)
    _draw_members(canvas, members, boxes)
    for number, box in enumerate(boxes):
        middle = (box.top + box.bottom) / 2
        if number % 2:
            canvas.load((box.right + 1.5, middle), 14, 90)
        else:
            canvas.load((box.left - 1.5, middle), 14, -90)
    return boxes


def _shear(canvas: Canvas, sketch: Sketch) -> None:
    boxes = _lapped(canvas, sketch)
    length = boxes[-1].bottom - boxes[0].top - 4
    draw_screw(canvas, (_AXIS, boxes[0].top), length, _thread(sketch, length), _head(sketch))


def _slanted(canvas: Canvas, sketch: Sketch, angles: Sequence[float]) -> None:
    boxes = _lapped(canvas, sketch)
    for angle in angles:
        depth = min(38, boxes[-1].bottom - boxes[0].top)
        length = depth / math.cos(math.radians(angle))
        entry = (_AXIS + 0.45 * depth * math.tan(math.radians(angle)), boxes[0].top + 1)
        draw_screw(canvas, entry, length, _thread(sketch, length), _head(sketch), angle)


def _inclined(canvas: Canvas, sketch: Sketch) -> None:
    # The head leans the way its member moves, which puts the screw in tension.
    _slanted(canvas, sketch, [-45])


def _crossed(canvas: Canvas, sketch: Sketch) -> None:
    _slanted(canvas, sketch, [-45, 45])


def _withdrawal(canvas: Canvas, sketch: Sketch) -> None:
    _draw_members(canvas, sketch.members, _stack(sketch.members, 28, _BOTTOM, 29))
    draw_screw(canvas, (_AXIS, 17), 38, 38 if sketch.full_thread else 28, _head(sketch))
    canvas.load((_AXIS, 13.5), 13, 0)


def _head_pull_through(canvas: Canvas, sketch: Sketch) -> None:
    _draw_members(canvas, sketch.members, _stack(sketch.members, 6, 27, 29))
    draw_screw(canvas, (_AXIS, 6), 39, 39 if sketch.full_thread else 17, _head(sketch))
    canvas.load((_AXIS, 46.5), 13, 180)


def _along_the_axis(canvas: Canvas, sketch: Sketch) -> None:
    boxes = _stack(sketch.members, 18, _BOTTOM, 29)
    _draw_members(canvas, sketch.members, boxes)
    draw_screw(canvas, (_AXIS, 18), 36, _thread(sketch, 36), _head(sketch))


def _tension(canvas: Canvas, sketch: Sketch) -> None:
    _along_the_axis(canvas, sketch)
    for x in (_AXIS - 14, _AXIS + 14):
        canvas.load((x, 16), 15, 0)


def _compression(canvas: Canvas, sketch: Sketch) -> None:
    _along_the_axis(canvas, sketch)
    canvas.load((_AXIS, 0.5), 14, 180)


JOINTS: dict[str, Callable[[Canvas, Sketch], None]] = {
    "shear": _shear,
    "withdrawal": _withdrawal,
    "head": _head_pull_through,
    "tension": _tension,
    "compression": _compression,
    "inclined": _inclined,
    "crossed": _crossed,
}

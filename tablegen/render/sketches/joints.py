"""The joints that head a table's columns."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate

from tablegen.catalog.schema import Material, Sketch
from tablegen.render.sketches.canvas import Canvas, Position
from tablegen.render.sketches.parts import ON_EDGE, PLATES, Outline, draw_member, draw_screw

JOINT_SIZE = (90, 60)

_AXIS = 45
_BOTTOM = 58


def _stack(
    canvas: Canvas, members: Sequence[Material], top: float, bottom: float, half_width: float, shift: float = 0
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
        draw_member(canvas, member, boxes[-1])
    return boxes


def _screw(
    canvas: Canvas, sketch: Sketch, entry: Position, length: float, partial_thread: float = 0, angle: float = 0
) -> None:
    thread = length if sketch.full_thread else partial_thread or 0.55 * length
    draw_screw(canvas, entry, length, thread, "washer" if sketch.washer else "countersunk", angle)


def _lapped(canvas: Canvas, sketch: Sketch) -> list[Outline]:
    """Draws members that are pulled past each other. A single material stands for both."""
    members = sketch.members if len(sketch.members) > 1 else sketch.members * 2
    boxes = _stack(canvas, members, 6, _BOTTOM, 25, shift=4)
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
    _screw(canvas, sketch, (_AXIS, boxes[0].top), length)


def _slanted(canvas: Canvas, sketch: Sketch, angles: Sequence[float]) -> None:
    boxes = _lapped(canvas, sketch)
    for angle in angles:
        depth = min(38, boxes[-1].bottom - boxes[0].top)
        length = depth / math.cos(math.radians(angle))
        entry = (_AXIS + 0.45 * depth * math.tan(math.radians(angle)), boxes[0].top + 1)
        _screw(canvas, sketch, entry, length, angle=angle)


def _withdrawal(canvas: Canvas, sketch: Sketch) -> None:
    _stack(canvas, sketch.members, 28, _BOTTOM, 29)
    _screw(canvas, sketch, (_AXIS, 17), 38, partial_thread=28)
    canvas.load((_AXIS, 13.5), 13, 0)


def _head_pull_through(canvas: Canvas, sketch: Sketch) -> None:
    _stack(canvas, sketch.members, 6, 27, 29)
    _screw(canvas, sketch, (_AXIS, 6), 39, partial_thread=17)
    canvas.load((_AXIS, 46.5), 13, 180)


def _along_the_axis(canvas: Canvas, sketch: Sketch, loads: Sequence[tuple[Position, float, float]]) -> None:
    _stack(canvas, sketch.members, 18, _BOTTOM, 29)
    _screw(canvas, sketch, (_AXIS, 18), 36)
    for start, length, angle in loads:
        canvas.load(start, length, angle)


JOINTS: dict[str, Callable[[Canvas, Sketch], None]] = {
    "shear": _shear,
    "withdrawal": _withdrawal,
    "head": _head_pull_through,
    "tension": partial(_along_the_axis, loads=[((_AXIS - 14, 16), 15, 0), ((_AXIS + 14, 16), 15, 0)]),
    "compression": partial(_along_the_axis, loads=[((_AXIS, 0.5), 14, 180)]),
    # The head leans the way its member moves, which puts the screw in tension.
    "inclined": partial(_slanted, angles=[-45]),
    "crossed": partial(_slanted, angles=[-45, 45]),
}

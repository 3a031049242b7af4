"""Curves as lines and markers that are told apart without colour."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from tablegen.render.charts.scene import CurveLook, Patch, PlotFrame, Position, Rectangle, Stroke, Trace
from tablegen.render.inks import PAPER
from tablegen.render.plot import Curve
from tablegen.render.theme import Colours

LINE_WIDTH = 1.5
MARKER_RADIUS = 3.2  # no marker reaches further
_FINEST = 0.05  # points; a step along a curve that no printer shows


def _polygon(corners: int, radius: float, turn: float = 0, inner: float = 1) -> list[Position]:
    """Gives a regular polygon, or a star if every other corner lies at the share `inner` of the radius."""
    angles = [math.radians(turn + 360 * corner / corners) for corner in range(corners)]
    radii = [radius * (inner if corner % 2 else 1) for corner in range(corners)]
    return [(reach * math.sin(angle), reach * math.cos(angle)) for reach, angle in zip(radii, angles, strict=True)]


_MARKERS = [
    _polygon(20, 2.3),
    _polygon(4, 2.9, 45),
    _polygon(3, 3.1),
    _polygon(4, 2.9),
    _polygon(3, 3.1, 180),
    _polygon(8, 3.1, 45, 0.4),
    _polygon(10, 3.1, 0, 0.5),
    _polygon(3, 3.1, 90),
    _polygon(3, 3.1, 270),
    _polygon(8, 3.1, 0, 0.4),
    _polygon(12, 3.1, 0, 0.55),
    _polygon(5, 2.7),
]


def marker(index: int, at: Position, colour: str, *, hollow: bool = False) -> Patch:
    """A filled marker stands for a series, and a hollow one for a failure mode."""
    points = [(at[0] + x, at[1] + y) for x, y in _MARKERS[index % len(_MARKERS)]]
    return Patch(points, PAPER, colour, 0.8) if hollow else Patch(points, colour)


def _dashes(style: str, variant: int) -> tuple[float, ...]:
    """Gives a pattern that is still of its style, and differs for each variant."""
    if style == "dotted":
        return (1.5, 1.5) * variant + (1.5, 6 if variant else 2.4)
    if style == "dashed":
        return (6, 3) + (1.5, 3) * variant
    return (14, 2.5) + (3.5, 2.5) * (variant - 1) if variant else ()


def looks_of(curves: Sequence[Curve], in_legend: Collection[int], colours: Colours) -> list[CurveLook]:
    """Gives each curve of the legend a pattern of its own, and each series of points a marker of its own."""
    taken = Counter({curve.style: 1 for index, curve in enumerate(curves) if index not in in_legend})
    scatters = {index for index, curve in enumerate(curves) if curve.style == "points" or len(curve.x) == 1}
    # Lone points that have their labels beside them may all look alike.
    are_alike = all(len(curves[index].x) == 1 and index not in in_legend for index in scatters)
    looks, markers = [], 0
    for index, curve in enumerate(curves):
        is_keyed, is_scatter = index in in_legend, index in scatters
        dashes = None if is_scatter else _dashes(curve.style, taken[curve.style] if is_keyed else 0)
        has_own_marker = is_scatter and not are_alike
        looks.append(CurveLook(colours.of_curve(curve.colour), dashes, markers if has_own_marker else 0))
        taken[curve.style] += is_keyed and not is_scatter
        markers += has_own_marker
    return looks


def trace(curve: Curve, look: CurveLook, frame: PlotFrame, modes: Mapping[str, int]) -> Trace:
    points = [frame.place(x, y) for x, y in zip(curve.x, curve.y, strict=True)]
    # A point without a value breaks the line.
    runs = [list(run) for is_given, run in groupby(points, lambda at: math.isfinite(at[0] + at[1])) if is_given]
    area = frame.area.grown(1e-6)
    pieces = [] if look.dashes is None else [piece for run in runs for piece in _within(_thinned(run), area)]
    alone = [at for run in runs if look.dashes is None or len(run) == 1 for at in run]
    seen = [at for at in alone if area.contains(Rectangle(*at, *at))]
    markers = [marker(look.marker, at, look.colour) for at in seen]
    for at, mode in zip(points, curve.modes, strict=False):
        if mode and area.contains(Rectangle(*at, *at)):
            markers.append(marker(modes[mode], at, look.colour, hollow=True))
    lines = [Stroke(piece, look.colour, LINE_WIDTH, look.dashes or ()) for piece in pieces]
    return Trace(curve, look, lines, markers, max([*seen, *(max(piece) for piece in pieces)], default=None))


def _thinned(points: list[Position]) -> list[Position]:
    kept = points[:1]
    for at in points[1:-1]:
        if math.dist(at, kept[-1]) > _FINEST:
            kept.append(at)
    return kept + points[1:][-1:]


def _within(points: list[Position], area: Rectangle) -> Iterator[list[Position]]:
    """Yields the stretches of a line that lie in the area."""
    piece: list[Position] = []
    for start, end in pairwise(points):
        enters, leaves = 0.0, 1.0
        for axis, (low, high) in enumerate([(area.left, area.right), (area.bottom, area.top)]):
            if step := end[axis] - start[axis]:
                near, far = sorted([(low - start[axis]) / step, (high - start[axis]) / step])
                enters, leaves = max(enters, near), min(leaves, far)
            elif not low <= start[axis] <= high:
                leaves = -1
        if enters < leaves:
            first, last = (
                (start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1]))
                for share in (enters, leaves)
            )
            piece += [last] if piece else [first, last]
        if leaves < 1 and piece:
            yield piece
            piece = []
    if piece:
        yield piece

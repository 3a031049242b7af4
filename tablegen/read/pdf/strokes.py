"""Finds the straight lines among a page's paths, and those of them that can be seen."""

import math
from collections.abc import Iterator
from ctypes import c_float, c_int
from itertools import pairwise
from pathlib import Path

import numpy as np
from pypdfium2 import raw

from tablegen.read import limits
from tablegen.read.layout.geometry import Extent, Point, Segment
from tablegen.read.pdf.camera import PageCamera, Pixels
from tablegen.read.pdf.objects import PageObject

_THICKEST_RULE = 3.0  # anything thicker is a filled area
_POINTS_OF_A_CURVE = 3  # two that steer it, and its end
_SLANT = 1.0  # the ends of a rule differ by less across it
_STEP = 1.5  # points between two looks at a rule
_LONGEST_GAP = 4  # in steps; a dashed rule has gaps, and so has one that another crosses
_BESIDE_PIXELS = 2  # this far from its edge, a rule has left no grey
_FAINTEST_RULE = 6  # of 255 greys; the eye finds a long line sooner than a letter


def read_segments(objects: list[PageObject], path: Path) -> list[Segment]:
    shapes = [each for each in objects if each.kind == raw.FPDF_PAGEOBJ_PATH]
    limits.PAGE_POINTS.check(sum(raw.FPDFPath_CountSegments(shape.handle) for shape in shapes), path)
    return [segment for shape in shapes for segment in _segments(shape)]


def seen_parts(segments: list[Segment], ground: Pixels, camera: PageCamera) -> list[Segment]:
    """Returns the stretches of level and upright lines that stand out in `ground`, the page without its text."""
    parts = []
    for one, two, weight in dict.fromkeys(segments):
        (x, y), (dx, dy) = one, (two[0] - one[0], two[1] - one[1])
        if min(abs(dx), abs(dy)) < _SLANT < max(abs(dx), abs(dy)) < math.inf:
            for start, end in _seen_stretches(one, two, weight, ground, camera):
                parts.append(((x + start * dx, y + start * dy), (x + end * dx, y + end * dy), weight))
    return parts


def _seen_stretches(one: Point, two: Point, weight: float, ground: Pixels, camera: PageCamera) -> list[Point]:
    """Returns where a line starts and ends being seen, as shares of its length."""
    x0, y1, x1, y0 = camera.to_pixels(np.array([*one, *two])).tolist()
    if abs(x1 - x0) < abs(y1 - y0):
        ground, x0, y0, x1, y1 = ground.T, y0, x0, y1, x1
    reach = weight * camera.scale / 2 + _BESIDE_PIXELS
    strip = ground[max(0, int((y0 + y1) / 2 - reach)) : max(0, int((y0 + y1) / 2 + reach) + 1)]
    if not strip.size:
        return []
    count = min(math.ceil(math.dist(one, two) / _STEP), 2 * strip.shape[1])
    at = x0 + (x1 - x0) / count * (np.arange(count) + 0.5)
    across = strip.take(at.astype(np.intp), axis=1, mode="clip")
    stands_out = (across.max(axis=0) - across.min(axis=0) >= _FAINTEST_RULE) & (at >= 0) & (at < strip.shape[1])
    if stands_out.all():
        return [(0, 1)]
    seen = np.flatnonzero(stands_out)
    stretches = np.split(seen, np.flatnonzero(np.diff(seen) > _LONGEST_GAP) + 1)
    return [
        (
            int(first) / count if first >= _LONGEST_GAP else 0,
            int(last + 1) / count if count - last > _LONGEST_GAP else 1,
        )
        for first, last in (stretch[[0, -1]] for stretch in stretches if len(stretch) > min(_LONGEST_GAP, count / 2))
    ]


def _segments(shape: PageObject) -> Iterator[Segment]:
    fill, stroke, width = c_int(), c_int(), c_float()
    raw.FPDFPath_GetDrawMode(shape.handle, fill, stroke)
    transform = shape.transform()
    if stroke.value:
        raw.FPDFPageObj_GetStrokeWidth(shape.handle, width)
    pen = width.value * math.sqrt(abs(transform.determinant))
    for corners in _outlines(shape):
        outline = [transform.apply(*corner) for corner in corners]
        left, low, right, high = Extent.around(outline)
        if high - low <= min(_THICKEST_RULE, right - left):
            yield (left, (low + high) / 2), (right, (low + high) / 2), high - low + pen
        elif right - left <= _THICKEST_RULE:
            yield ((left + right) / 2, low), ((left + right) / 2, high), right - left + pen
        elif stroke.value:
            yield from ((one, two, pen) for one, two in pairwise(outline))


def _outlines(shape: PageObject) -> list[list[Point]]:
    """Returns the corners of each connected part of a path. A curve counts as the line between its ends."""
    outlines: list[list[Point]] = []
    x, y = c_float(), c_float()
    curve_points = 0
    for index in range(raw.FPDFPath_CountSegments(shape.handle)):
        step = raw.FPDFPath_GetPathSegment(shape.handle, index)
        kind = raw.FPDFPathSegment_GetType(step)
        curve_points += kind == raw.FPDF_SEGMENT_BEZIERTO
        if kind == raw.FPDF_SEGMENT_MOVETO or not outlines:
            outlines.append([])
        if not curve_points % _POINTS_OF_A_CURVE:
            raw.FPDFPathSegment_GetPoint(step, x, y)
            outlines[-1].append((x.value, y.value))
    return [outline for outline in outlines if outline]

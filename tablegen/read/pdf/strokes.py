"""Finds the straight lines among a page's paths."""

import math
from collections.abc import Iterator
from ctypes import c_float, c_int
from itertools import pairwise
from pathlib import Path

from pypdfium2 import raw

from tablegen.read import limits
from tablegen.read.pdf.geometry import Extent, Point, Segment
from tablegen.read.pdf.objects import PageObject

_THICKEST_RULE = 3.0  # anything thicker is a filled area
_POINTS_OF_A_CURVE = 3  # two that steer it, and its end


def read_segments(objects: list[PageObject], path: Path) -> list[Segment]:
    shapes = [each for each in objects if each.kind == raw.FPDF_PAGEOBJ_PATH]
    limits.PAGE_POINTS.check(sum(raw.FPDFPath_CountSegments(shape.handle) for shape in shapes), path)
    return [segment for shape in shapes for segment in _segments(shape)]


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

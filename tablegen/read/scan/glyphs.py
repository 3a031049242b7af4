"""Sets the words and rules of a picture as the glyphs and segments that a text layer would give."""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from tablegen.read.layout.geometry import Point, turn
from tablegen.read.layout.ink import Glyph, Ink
from tablegen.read.scan.raster import DIGIT_HEIGHT
from tablegen.read.scan.rules import SeenRule
from tablegen.read.scan.words import DIGIT_EM, SeenWord

POINTS_PER_PIXEL = 9 * DIGIT_EM / DIGIT_HEIGHT  # the usual type becomes 9 pt, for which the layout is made
_SAME_SIZE = 0.08  # sizes that were measured nearer to each other, by their logarithm, are one
_SAME_END_PIXELS = 6  # rules that end nearer to each other were drawn to one end
_BEARING_EM = 0.04  # the white that a font leaves beside the ink of a glyph
_SPACE_EM = 0.25


def on_sheet(x: float, y: float) -> Point:
    """Converts a pixel of the straightened picture to points, upward as in a PDF."""
    return x * POINTS_PER_PIXEL, -y * POINTS_PER_PIXEL


def as_ink(lines: list[list[SeenWord]], rules: list[SeenRule]) -> Ink:
    ink = Ink()
    logarithms = [round(math.log(line[0].size), 2) for line in lines]
    common = _without_scatter(logarithms, _SAME_SIZE)
    for line, logarithm in zip(lines, logarithms, strict=True):
        size = math.exp(common[logarithm]) * POINTS_PER_PIXEL
        for word, (left, right) in zip(line, _extents(line, size), strict=True):
            _, baseline = turn(on_sheet(word.baseline, word.baseline), word.angle)
            width = (right - left) / len(word.text)
            font = len(ink.glyphs), 1.0  # one of its own, since these even widths must not be compared
            ink.glyphs += [
                Glyph(text, left + index * width, left + (index + 1) * width, baseline, size, word.angle, font)
                for index, text in enumerate(word.text)
            ]
            ink.glyphs.append(Glyph(" ", right, right, baseline, size, word.angle, font))
    xs = _without_scatter((x for rule in rules for x in (rule.box.left, rule.box.right)), _SAME_END_PIXELS)
    for box, is_level, weight in rules:
        ends = ((xs[box.left], box.y), (xs[box.right], box.y)) if is_level else ((box.x, box.top), (box.x, box.bottom))
        ink.segments.append((on_sheet(*ends[0]), on_sheet(*ends[1]), weight * POINTS_PER_PIXEL))
    return ink


def _extents(line: list[SeenWord], size: float) -> list[list[float]]:
    """Returns where each word starts and ends. Gaps between ink vary with the letters, so they become plain spaces."""
    extents = []
    for word in line:
        corners = on_sheet(word.box.left, word.box.top), on_sheet(word.box.right, word.box.bottom)
        left, right = sorted(turn(corner, word.angle)[0] for corner in corners)
        extents.append([left - _BEARING_EM * size, right + _BEARING_EM * size])
    for (last, before), (word, after) in pairwise(zip(line, extents, strict=True)):
        gap = after[0] - before[1]
        # Between two numbers, the width tells a space in a number from one between columns.
        wanted = max(gap, _SPACE_EM * size) if last.text[-1].isdigit() and word.text[0].isdigit() else _SPACE_EM * size
        before[1] += (gap - wanted) / 2
        after[0] -= (gap - wanted) / 2
    return extents


def _without_scatter(measured: Iterable[float], tolerance: float) -> dict[float, float]:
    """Maps each measured value to the most common one near it, since the layout expects equal things to be equal."""
    rest = Counter(measured)
    common: dict[float, float] = {}
    while rest:
        groups = ([value for value in rest if abs(value - middle) < tolerance] for middle in sorted(rest))
        group = max(groups, key=lambda group: sum(map(rest.__getitem__, group)))
        common |= dict.fromkeys(group, max(group, key=rest.__getitem__))
        rest = Counter({value: count for value, count in rest.items() if value not in common})
    return common

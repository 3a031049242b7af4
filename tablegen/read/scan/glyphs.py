"""Sets the words and rules of a picture as the glyphs and segments that a text layer would give."""

from itertools import pairwise

from tablegen.read.pdf.geometry import Point, turn
from tablegen.read.pdf.ink import Glyph, Ink
from tablegen.read.scan.raster import DIGIT_HEIGHT
from tablegen.read.scan.rules import SeenRule
from tablegen.read.scan.words import DIGIT_EM, SeenWord

POINTS_PER_PIXEL = 9 * DIGIT_EM / DIGIT_HEIGHT  # the usual type becomes 9 pt, for which the layout is made
_SAME_SIZE = 0.07  # sizes that were measured nearer to each other are one
_BEARING_EM = 0.04  # the white that a font leaves beside the ink of a glyph
_SPACE_EM = 0.25


def on_sheet(x: float, y: float) -> Point:
    """Converts a pixel of the straightened picture to points, upward as in a PDF."""
    return x * POINTS_PER_PIXEL, -y * POINTS_PER_PIXEL


def as_ink(lines: list[list[SeenWord]], rules: list[SeenRule]) -> Ink:
    ink = Ink()
    sizes = _common_sizes([line[0].size for line in lines])
    for line in lines:
        size = sizes[line[0].size] * POINTS_PER_PIXEL
        for word, (left, right) in zip(line, _extents(line, size), strict=True):
            _, baseline = turn(on_sheet(word.baseline, word.baseline), word.angle)
            width = (right - left) / len(word.text)
            font = len(ink.glyphs), 1.0  # one of its own, since these even widths must not be compared
            ink.glyphs += [
                Glyph(text, left + index * width, left + (index + 1) * width, baseline, size, word.angle, font)
                for index, text in enumerate(word.text)
            ]
            ink.glyphs.append(Glyph(" ", right, right, baseline, size, word.angle, font))
    for box, is_level, weight in rules:
        ends = ((box.left, box.y), (box.right, box.y)) if is_level else ((box.x, box.top), (box.x, box.bottom))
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


def _common_sizes(sizes: list[float]) -> dict[float, float]:
    """Maps each measured size to the most common one near it."""
    common: dict[float, float] = {}
    while rest := [size for size in sizes if size not in common]:
        candidates = sorted({round(size, 1) for size in rest})
        near = {each: [size for size in rest if abs(size / each - 1) < _SAME_SIZE] for each in candidates}
        group = sorted(near[max(near, key=lambda each: len(near[each]))])
        common |= dict.fromkeys(group, group[len(group) // 2])
    return common

"""Tells a table from what stands beside it: another table, a column of running text, or the labels of a drawing."""

import math
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from tablegen.read.layout.corridors import find_corridors
from tablegen.read.layout.geometry import Extent, Ruling
from tablegen.read.layout.lines import PdfLine, PdfPhrase, find_lines
from tablegen.read.layout.sides import BREAK_EM, ROW_EM, CorridorSide, SidePair

_BREAK_GAPS = 1.5  # against the usual gap between rows; less white space ends no table
_NEXT_ROW_EM = 1.5  # less white space leaves no room for the header of another table


def divide(lines: list[PdfLine], ruling: Ruling) -> list[list[PdfLine]]:
    """Sorts lines into parts in which nothing unrelated stands side by side."""
    parts, pending = [], [lines]
    while pending:
        part = pending.pop()
        asides = list(_asides(part, ruling)) if any(line.is_data for line in part) else []
        if asides:
            _, aside = max(asides, key=lambda found: found[0])
            rest = (phrase for line in part for phrase in line.phrases if phrase not in aside)
            pending += [find_lines(aside), find_lines(rest)]
        else:
            parts.append(part)
    return parts


def _asides(lines: list[PdfLine], ruling: Ruling) -> Iterator[tuple[float, set[PdfPhrase]]]:
    """Yields the blocks that stand beside a table and are no part of it, each with how clearly it is parted."""
    for x, start, end in find_corridors(lines, ruling.horizontal):
        along = [phrase for line in lines[start:end] for phrase in line.phrases]
        upright = [[phrase for phrase in line.phrases if not phrase.turned] for line in lines[start:end]]
        left = [PdfLine(half) for phrases in upright if (half := [p for p in phrases if p.x < x])]
        right = [PdfLine(half) for phrases in upright if (half := [p for p in phrases if p.x >= x])]
        for top, bottom in pairwise([-math.inf, *_breaks(left, right, [p for p in along if p.turned]), math.inf]):
            sides = [[line for line in side if top < line.y < bottom] for side in (left, right)]
            pair = SidePair(CorridorSide(sides[0], ruling), CorridorSide(sides[1], ruling))
            if all(sides) and (aside := pair.aside()):
                is_left, foot = aside is pair.left, min(bottom, pair.foot(aside))
                block = {p for p in along if top < p.y < foot and (p.x < x) == is_left}
                if not _is_torn_from_rows(block, lines):
                    yield pair.clarity(aside), block


def _is_torn_from_rows(block: set[PdfPhrase], lines: list[PdfLine]) -> bool:
    """Tells whether rows go on right under a block, which is then only the head of a table."""
    extent = Extent.of(phrase.extent for phrase in block)
    for line in lines:
        if extent.bottom < line.y and line.top - extent.bottom < _NEXT_ROW_EM * line.size:
            under = [p for p in line.phrases if p not in block and extent.shares_width(p.extent)]
            if under and PdfLine(under).is_data:
                return True
    return False


def _breaks(left: list[PdfLine], right: list[PdfLine], turned: list[PdfPhrase]) -> Iterator[float]:
    """Yields the heights at which the rows on both sides of a corridor have ended, and something new begins."""
    lines = sorted(left + right, key=lambda line: line.y)
    rows = [index for index, line in enumerate(lines) if line.is_data]
    steps = [(one, two) for side in (left, right) for one, two in pairwise(side)]
    row_steps = [step for side in (left, right) for step in pairwise(line for line in side if line.is_data)]
    gaps = [two.top - one.bottom for one, two in row_steps if two.y - one.y < ROW_EM * one.size]
    usual = median(gaps or [0])
    for first, last in pairwise(rows):
        gap, y = max((two.top - one.bottom, two.top) for one, two in pairwise(lines[first : last + 1]))
        size = lines[last].size
        is_bridged = any(one.y < y < two.y and two.is_data and two.y - one.y < ROW_EM * size for one, two in steps)
        is_bridged = is_bridged or any(label.top < y < label.bottom + ROW_EM * size for label in turned)
        if last > first + 1 and gap > max(_BREAK_GAPS * usual, BREAK_EM * size) and not is_bridged:
            yield y

"""Finds the strips of white space that run down a page, crossed by no text and by no rule."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from tablegen.read.layout.geometry import FEWEST_ROWS, TOUCHING_RULES, PdfRule, Rules
from tablegen.read.layout.lines import PdfLine

_CLEARANCE_EM = 0.4  # on either side of a text; a narrower strip may be a space between words
_MOST_STEPS = 2000  # across a page; one to a point is fine enough


class Corridor(NamedTuple):
    x: float
    start: int  # the index of its first line
    end: int  # and of the line after its last


def find_corridors(lines: list[PdfLine], horizontal: Rules) -> list[Corridor]:
    """Returns the corridors, the longest first. Those that run from one rule of a table to another are left out."""
    left, right = min(line.extent.left for line in lines), max(line.extent.right for line in lines)
    step = max(1, (right - left) / _MOST_STEPS)

    def bits(start: float, end: float) -> int:
        """Returns a stretch of the page's width as a set of bits, one for each step."""
        first, last = (int((min(max(x, left), right) - left) / step) for x in (start, end))
        return (2 << last) - (1 << first)

    everywhere = bits(left, right)
    levels = [-math.inf, *(line.y for line in lines), math.inf]
    rules = [horizontal.within(*levels[index : index + 2]) for index in range(len(lines) + 1)]  # above each line
    free_since = {0: everywhere}
    corridors = []
    for index, line in enumerate([*lines, None]):
        ruled = written = 0 if line else everywhere
        for rule in rules[index]:
            ruled |= bits(rule.start, rule.end) if rule.start < right and left < rule.end else 0
        for phrase in line.phrases if line else []:
            written |= bits(phrase.left - _CLEARANCE_EM * phrase.size, phrase.right + _CLEARANCE_EM * phrase.size)
        for start, position in _ended(free_since, ruled | written, index - FEWEST_ROWS):
            x = left + position * step
            if not _are_of_one_table(rules[start], rules[index], x):
                corridors.append(Corridor(x, start, index))
        free_since = {start: rest for start, free in free_since.items() if (rest := free & ~(ruled | written))}
        free_since[index] = free_since.get(index, 0) | ruled & ~written
        free_since[index + 1] = written
    return sorted(corridors, key=lambda corridor: corridor.start - corridor.end)


def _ended(free_since: dict[int, int], blocked: int, latest: int) -> Iterator[tuple[int, float]]:
    """Yields the start and the middle of each strip that is now blocked, unless a longer one runs right beside it."""
    older = 0
    for start, free in free_since.items():
        older |= free
        if start <= latest and free & blocked:
            for run in re.finditer("1+", f"{free & blocked:b}"[::-1]):
                if not older & (1 << run.end() | 1 << run.start() >> 1):
                    yield start, (run.start() + run.end()) / 2


def _are_of_one_table(above: list[PdfRule], below: list[PdfRule], x: float) -> bool:
    return any(
        top.spans(x, x) and abs(top.start - bottom.start) + abs(top.end - bottom.end) < TOUCHING_RULES
        for top in above
        for bottom in below
    )

"""Tables as books set them: a heavy rule above and below, and a light one under the header."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from tablegen.read.layout.geometry import PdfRule, Ruling
from tablegen.read.layout.lines import PdfLine

_HEAVIER = 1.25  # rules nearer in weight than this factor look alike
_SAME_END = 4  # the rules of one table start and end in the same step of this size
_HEADER_EM = 8  # a heavy rule this near beneath another may be the one under the header


class RuledBounds(NamedTuple):
    """The indices of a table's first line, of the first line of its body, and of the line after it."""

    first: int
    body: int
    end: int


def find_frames(lines: list[PdfLine], ruling: Ruling) -> list[RuledBounds]:
    """Finds the tables whose rules show where they begin and end, from top to bottom."""
    alike: dict[tuple[int, int], list[PdfRule]] = defaultdict(list)
    for rule in ruling.horizontal.within(-math.inf, math.inf):
        alike[round(rule.start / _SAME_END), round(rule.end / _SAME_END)].append(rule)
    frames: list[RuledBounds] = []
    for frame in sorted(frame for rules in alike.values() for frame in _frames(lines, rules)):
        if not frames or frames[-1].end <= frame.first:
            frames.append(frame)
    return frames


def _frames(lines: list[PdfLine], rules: list[PdfRule]) -> Iterator[RuledBounds]:
    heaviest = max(rule.weight for rule in rules)
    heavy = [index for index, rule in enumerate(rules) if rule.weight * _HEAVIER > heaviest]
    closed = -1
    for position, (top, bottom) in enumerate(pairwise(heavy)):
        if bottom == top + 1 or top == closed:
            continue
        frame = RuledBounds(*(sum(line.y < rules[index].at for line in lines) for index in (top, top + 1, bottom)))
        header, body = lines[frame.first : frame.body], lines[frame.body : frame.end]
        if not header or not any(line.is_data for line in body) or (header[-1].is_data and header[-1].resembles(body)):
            continue
        above = heavy[position - 1] if position else closed
        if above != closed and rules[top].at - rules[above].at < _HEADER_EM * header[0].size:
            continue
        if all(rules[top].start < phrase.x < rules[top].end for line in (*header, *body) for phrase in line.phrases):
            closed = bottom
            yield frame

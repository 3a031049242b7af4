"""Tells a table from what stands beside it: another table, or a column of running text."""

from __future__ import annotations

from itertools import pairwise

from tablegen.read.pdf.columns import Column, find_columns
from tablegen.read.pdf.geometry import Ruling
from tablegen.read.pdf.lines import Line
from tablegen.read.pdf.regions import Region


def find_divide(region: Region, ruling: Ruling) -> float | None:
    """The x at which the region falls into two things that have nothing to do with each other."""
    lines = [*region.header, *region.body]
    columns = find_columns(region.body, ruling.vertical, [])
    rules = ruling.horizontal.within(lines[0].top - lines[0].size, lines[-1].bottom + lines[-1].size)
    gutters = [(second.left - first.right, index) for index, (first, second) in enumerate(pairwise(columns), 1)]
    for width, index in sorted(gutters, reverse=True):
        left, right = columns[:index], columns[index:]
        x = _clear_path(lines, left[-1].right, right[0].left)
        crossing = sum(rule.spans(left[-1].x, right[0].x) for rule in rules)
        if x is None or crossing > 1:
            continue
        if _is_running_text(lines, left, right) or _is_running_text(lines, right, left):
            return x
        if min(len(left), len(right)) < 2 or not all(any(c.holds_figures for c in side) for side in (left, right)):
            continue
        ruled_apart = not crossing and all(any(r.spans(side[0].x, side[-1].x) for r in rules) for side in (left, right))
        widest = width >= 0.9 * max(gutters)[0]
        starts_anew = (ruled_apart or widest) and _starts_anew(region, left, right, x, ruled_apart)
        if starts_anew or _out_of_step(left, right):
            return x
    return None


def _clear_path(lines: list[Line], low: float, high: float) -> float | None:
    """The middle of the widest strip from `low` to `high` that no text touches."""
    strips = []
    inside = [(p.left, p.right) for line in lines for p in line.phrases if p.right > low and p.left < high]
    for left, right in sorted(inside):
        strips.append((left - low, low))
        low = max(low, right)
    width, start = max([*strips, (high - low, low)])
    return start + width / 2 if width > 0.8 * lines[0].size else None


def _lines_of(columns: list[Column]) -> set[Line]:
    return {line for column in columns for line in column.members}


def _out_of_step(left: list[Column], right: list[Column]) -> bool:
    """Each side has rows of its own, and most of them have no partner on the other."""
    rows = [{line for line in _lines_of(side) if sum(line in c.members for c in side) > 1} for side in (left, right)]
    return min(map(len, rows)) > 2 and 2 * len(rows[0] & rows[1]) < min(map(len, rows))


def _is_running_text(lines: list[Line], side: list[Column], other: list[Column]) -> bool:
    left, right = side[0].left, side[-1].right
    phrases = [phrase for line in lines for phrase in line.phrases if left < phrase.right and phrase.left < right]
    long = [phrase for phrase in phrases if len(phrase.words) > 4]
    if len(long) < max(3, 0.6 * len(phrases)) or len(other) < 2:
        return False
    # Long labels look much the same, but they keep in step with their rows, or are the only labels of their table.
    widest = max(phrase.right - phrase.left for phrase in long)
    paragraph = sum(phrase.right - phrase.left > 0.8 * widest for phrase in long) > 0.7 * len(phrases)
    continued = sum(phrase.text[0].islower() for phrase in long) / len(long)
    in_step = 2 * len(_lines_of(side) & _lines_of(other)) >= len(_lines_of(side) | _lines_of(other))
    wordy = max(len(phrase.words) for phrase in long) > 8
    if paragraph and len(other) > 2 and ((wordy and continued) or (not in_step and (wordy or continued))):
        return True
    return continued > 1 / 3 and (side[0].x > other[0].x or not other[0].holds_figures)


def _starts_anew(region: Region, left: list[Column], right: list[Column], x: float, ruled_apart: bool) -> bool:
    """Whether the right side has a caption or row labels of its own."""
    above = [*region.title, *region.header]
    if any(Line([phrase]).is_caption for line in above for phrase in line.phrases if phrase.left > x):
        return True
    heading = [phrase for line in (*region.header, region.body[0]) for phrase in line.phrases]
    names = [phrase for phrase in heading if not phrase.is_figure and phrase.text[0] not in "[("]
    for corner in names:
        twins = [name for name in names if name.text == corner.text and name.left > corner.right]
        if twins and corner.right < left[1].left and corner.x < x:
            following = min(twins, key=lambda twin: twin.left)
            if x < following.left and following.right < right[1].left:
                return True
    titled = any(line.phrases[0].x < x < line.phrases[-1].x for line in region.title[-1:])
    return ruled_apart and (titled or not right[0].holds_figures)

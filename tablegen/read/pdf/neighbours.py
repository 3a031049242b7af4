"""Tells a table from what stands beside it: another table, or a column of running text."""

from itertools import pairwise

from tablegen.read.pdf.columns import PdfColumn, find_columns
from tablegen.read.pdf.geometry import CLEAR_MAJORITY, FEWEST_ROWS, Ruling
from tablegen.read.pdf.lines import PdfLine
from tablegen.read.pdf.regions import TableRegion

_EQUALLY_WIDE = 0.9  # of the widest gutter; gutters vary with the length of the numbers
_NARROWEST_DIVIDE_EM = 0.8  # a narrower strip may be a space between words
_LONG_WORDS, _SENTENCE_WORDS = 4, 8  # few labels have more words than the first, and hardly any than the second
_FULL_LINE, _FULL_LINES = 0.8, 0.7  # in a paragraph, this share of the width is filled by this share of the lines
_CONTINUED_LINES = 1 / 3  # share of lines that start in lower case, which labels seldom do


def find_divide(region: TableRegion, ruling: Ruling) -> float | None:
    """The x that divides a region into two unrelated parts, if there is one."""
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
        widest = width >= _EQUALLY_WIDE * max(gutters)[0]
        starts_anew = (ruled_apart or widest) and _starts_anew(region, left, right, x, ruled_apart)
        if starts_anew or _out_of_step(left, right):
            return x
    return None


def _clear_path(lines: list[PdfLine], low: float, high: float) -> float | None:
    """The middle of the widest strip from `low` to `high` that no text touches."""
    strips = []
    inside = [(p.left, p.right) for line in lines for p in line.phrases if p.right > low and p.left < high]
    for left, right in sorted(inside):
        strips.append((left - low, low))
        low = max(low, right)
    width, start = max([*strips, (high - low, low)])
    return start + width / 2 if width > _NARROWEST_DIVIDE_EM * lines[0].size else None


def _lines_of(columns: list[PdfColumn]) -> set[PdfLine]:
    return {line for column in columns for line in column.members}


def _out_of_step(left: list[PdfColumn], right: list[PdfColumn]) -> bool:
    """Whether both sides have rows, and most of them are not level with a row on the other side."""
    rows = [{line for line in _lines_of(side) if sum(line in c.members for c in side) > 1} for side in (left, right)]
    return min(map(len, rows)) >= FEWEST_ROWS and 2 * len(rows[0] & rows[1]) < min(map(len, rows))


def _is_running_text(lines: list[PdfLine], side: list[PdfColumn], other: list[PdfColumn]) -> bool:
    left, right = side[0].left, side[-1].right
    phrases = [phrase for line in lines for phrase in line.phrases if left < phrase.right and phrase.left < right]
    long = [phrase for phrase in phrases if len(phrase.words) > _LONG_WORDS]
    if len(long) < max(FEWEST_ROWS, CLEAR_MAJORITY * len(phrases)) or len(other) < 2:
        return False
    # Long labels look much the same, but they keep in step with their rows, or are the only labels of their table.
    widest = max(phrase.right - phrase.left for phrase in long)
    paragraph = sum(p.right - p.left > _FULL_LINE * widest for p in long) > _FULL_LINES * len(phrases)
    continued = sum(phrase.text[0].islower() for phrase in long) / len(long)
    in_step = 2 * len(_lines_of(side) & _lines_of(other)) >= len(_lines_of(side) | _lines_of(other))
    wordy = max(len(phrase.words) for phrase in long) > _SENTENCE_WORDS
    if paragraph and len(other) > 2 and ((wordy and continued) or (not in_step and (wordy or continued))):
        return True
    return continued > _CONTINUED_LINES and (side[0].x > other[0].x or not other[0].holds_figures)


def _starts_anew(region: TableRegion, left: list[PdfColumn], right: list[PdfColumn], x: float, ruled: bool) -> bool:
    """Whether the right side has a caption or row labels of its own."""
    above = [*region.title, *region.header]
    if any(phrase.is_caption for line in above for phrase in line.phrases if phrase.left > x):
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
    return ruled and (titled or not right[0].holds_figures)

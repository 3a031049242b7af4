"""Tells a table from what stands beside it: another table, a column of running text, or the labels of a drawing."""

from functools import cached_property
from itertools import pairwise
from statistics import median

from tablegen.read.pdf.columns import PdfColumn, find_columns
from tablegen.read.pdf.corridors import find_corridors
from tablegen.read.pdf.geometry import CLEAR_MAJORITY, FEWEST_ROWS, LARGER, PdfRule, Ruling
from tablegen.read.pdf.lines import PdfLine, PdfPhrase, find_lines

_BREAK_EM, _BREAK_GAPS = 1, 1.5  # white space that is more than both, the second in usual gaps, may end a table
_WIDE_GUTTERS = 1.25  # against the usual gutter; gutters vary with the length of the numbers
_FLUSH_EM = 1  # a title starts no further right of its table's first text
_LONG_WORDS, _SENTENCE_WORDS = 4, 8  # few labels have more words than the first, and hardly any than the second
_FULL_LINE, _FULL_LINES = 0.8, 0.7  # in a paragraph, this share of the width is filled by this share of the lines
_CONTINUED_LINES = 1 / 3  # share of lines that start in lower case, which labels seldom do


def divide(lines: list[PdfLine], ruling: Ruling) -> list[list[PdfLine]]:
    """Cuts lines into parts in which nothing unrelated stands side by side."""
    if not any(line.is_data for line in lines):
        return [lines]
    for x, start, end in find_corridors(lines, ruling.horizontal):
        pairs = [_Pair(section, x, ruling) for section in _sections(lines[start:end], x)]
        first = last = next((index for index, pair in enumerate(pairs) if pair.is_unrelated()), -1)
        if first < 0:
            continue
        while first and pairs[first - 1].may_be_cut():
            first -= 1
        while last + 1 < len(pairs) and pairs[last + 1].may_be_cut():
            last += 1
        cut = pairs[first : last + 1]
        above, below = lines[: lines.index(cut[0].lines[0])], lines[lines.index(cut[-1].lines[-1]) + 1 :]
        left = find_lines(phrase for pair in cut for phrase in pair.left.phrases)
        right = find_lines(phrase for pair in cut for phrase in pair.right.phrases)
        return [part for side in (above, left, right, below) for part in divide(side, ruling)]
    return [lines]


def _sections(lines: list[PdfLine], x: float) -> list[list[PdfLine]]:
    """Parts the lines along a corridor where rows end on both sides of it and something new begins."""
    if not min(line.phrases[0].x for line in lines) < x < max(line.phrases[-1].x for line in lines):
        return []
    gaps = [lower.top - upper.bottom for upper, lower in pairwise(lines)]
    widest = _BREAK_GAPS * median(gaps)
    sections, has_rows = [lines[:1]], lines[0].is_data
    for gap, line in zip(gaps, lines[1:], strict=True):
        if has_rows and not line.is_data and gap > max(widest, _BREAK_EM * line.size):
            sections.append([])
            has_rows = False
        sections[-1].append(line)
        has_rows = has_rows or line.is_data
    return sections


class _Side:
    """What stands on one side of a corridor."""

    def __init__(self, phrases: list[list[PdfPhrase]], rules: list[PdfRule], ruling: Ruling) -> None:
        self.lines = [PdfLine(level) for level in phrases if level]
        self.phrases = [phrase for line in self.lines for phrase in line.phrases]
        self.rows = [line for line in self.lines if line.is_data]
        self.rules = rules
        self._ruling = ruling

    @cached_property
    def columns(self) -> list[PdfColumn]:
        return find_columns(self.rows, self._ruling.vertical, [])

    @cached_property
    def heading(self) -> list[PdfPhrase]:
        """The words down to the first row, which may be a header of figures."""
        lines = self.lines[: self.lines.index(self.rows[0]) + 1]
        return [phrase for line in lines for phrase in line.phrases if not phrase.is_figure]

    @cached_property
    def titles(self) -> list[PdfPhrase]:
        """The texts above the rows that begin at the left edge, and are captions or reach past the first column."""
        first, edge = self.columns[0], min(phrase.left for phrase in self.phrases)
        flush = [p for p in self.heading if p.left < edge + _FLUSH_EM * p.size and p.bottom < self.rows[0].top]
        return [phrase for phrase in flush if phrase.is_caption or phrase.right > first.right + phrase.size]

    @property
    def has_large_title(self) -> bool:
        return any(title.is_caption or title.size > LARGER * self.rows[0].size for title in self.titles)

    @property
    def drawing_order(self) -> list[int]:
        return [phrase.words[0].order for row in self.rows or self.lines for phrase in row.phrases]

    @property
    def is_drawn_by_rows(self) -> bool:
        firsts, lasts = ([row.phrases[index].words[0].order for row in self.rows] for index in (0, -1))
        return len(self.rows) < 2 or min(lasts) < max(firsts)

    def count_level(self, lines: list[PdfLine]) -> int:
        """Counts the lines that are level with one of this side's rows."""
        return sum(any(row.is_level_with(line.phrases[-1]) for row in self.rows) for line in lines)


class _Pair:
    """The two sides of a corridor, and what speaks for their being unrelated."""

    def __init__(self, lines: list[PdfLine], x: float, ruling: Ruling) -> None:
        self.lines = lines
        left, right = min(line.extent.left for line in lines), max(line.extent.right for line in lines)
        rules = ruling.horizontal.within(lines[0].top - lines[0].size, lines[-1].bottom + lines[-1].size)
        rules = [rule for rule in rules if left < rule.end and rule.start < right]
        upright = [[phrase for phrase in line.phrases if not phrase.turned] for line in lines]
        before, after = [[p for p in ps if p.x < x] for ps in upright], [[p for p in ps if p.x >= x] for ps in upright]
        self.left = _Side(before, [rule for rule in rules if rule.end < x], ruling)
        self.right = _Side(after, [rule for rule in rules if x < rule.start], ruling)
        for phrase in (phrase for line in lines for phrase in line.phrases if phrase.turned):
            (self.left if phrase.x < x else self.right).phrases.append(phrase)

    def is_unrelated(self) -> bool:
        left, right = self.left, self.right
        if not (left.lines and right.lines):
            return False
        for table, other in ((left, right), (right, left)):
            if table.rows and (_is_running_text(other, table, other is right) or self._is_drawing(other, table)):
                return True
        return bool(left.rows and right.rows and left.heading and right.heading) and self._are_two_tables()

    def may_be_cut(self) -> bool:
        """Tells whether a cut that was found above or below may go on through these lines."""
        if not (self.left.lines and self.right.lines):
            return bool(self.left.rows or self.right.rows)
        has_rows = bool(self.left.rows or self.right.rows)
        return has_rows and (self._is_drawn_apart() or self._is_ruled_apart() or self.is_unrelated())

    def _is_drawn_apart(self) -> bool:
        """Tells whether the file draws one side row by row, and only then the other."""
        one, two = self.left.drawing_order, self.right.drawing_order
        in_turn = max(one) < min(two) or max(two) < min(one)
        return in_turn and self.left.is_drawn_by_rows and self.right.is_drawn_by_rows

    def _is_ruled_apart(self) -> bool:
        sides = self.left, self.right
        return all(any(r.spans(row.phrases[-2].x, row.phrases[-1].x) for r in s.rules for row in s.rows) for s in sides)

    def _is_drawing(self, side: _Side, table: _Side) -> bool:
        """Tells whether a side holds scattered labels, which keep neither to the table's rows nor to a column."""
        if len(table.rows) < 2 or len(table.columns) < 2 or not table.heading or not self._is_drawn_apart():
            return False
        is_column = max(phrase.left for phrase in side.phrases) < min(phrase.right for phrase in side.phrases)
        beside = [line for line in side.lines if table.rows[0].top < line.y < table.rows[-1].bottom]
        return not is_column and 2 * table.count_level(beside) < len(beside)

    def _are_two_tables(self) -> bool:
        left, right = self.left, self.right
        fewest, level = min(len(left.rows), len(right.rows)), left.count_level(right.rows)
        if (fewest >= FEWEST_ROWS and 2 * level < fewest) or (left.has_large_title and right.has_large_title):
            return True
        gutters = [two.left - one.right for side in (left, right) for one, two in pairwise(side.columns)]
        is_wide = right.columns[0].left - left.columns[-1].right > _WIDE_GUTTERS * median(gutters or [0])
        is_drawn_apart, is_ruled_apart = self._is_drawn_apart(), self._is_ruled_apart()
        if (is_wide or is_drawn_apart or is_ruled_apart) and (self._repeats_corner() or right.has_large_title):
            return True
        has_labels = not right.columns[0].holds_figures
        has_titles = bool(left.titles and right.titles)
        is_uneven = not all(left.rows[index].is_level_with(right.rows[index].phrases[-1]) for index in (0, -1))
        is_headed = all(side.lines[0] not in side.rows for side in (left, right)) and len(right.lines[0].phrases) == 1
        if is_drawn_apart:
            return has_labels or has_titles or is_uneven or (is_headed and is_wide)
        if is_ruled_apart:  # the rules of one table may be broken between its groups of columns
            return has_labels or has_titles or abs(left.rules[-1].at - right.rules[-1].at) > left.rows[0].size
        return is_wide and has_labels + has_titles + is_uneven > 1

    def _repeats_corner(self) -> bool:
        """Tells whether the name of the first column stands again over the first column of the right side."""
        corners = [
            {p.text for p in side.heading if p.text[0] not in "[(" and p.right < side.columns[:2][-1].left}
            for side in (self.left, self.right)
        ]
        between = [p for p in self.left.heading if p.text in corners[1] and p.right >= self.left.columns[:2][-1].left]
        return bool(corners[0] & corners[1]) and not between


def _is_running_text(side: _Side, table: _Side, is_right: bool) -> bool:
    long = [phrase for phrase in side.phrases if len(phrase.words) > _LONG_WORDS]
    if len(long) < max(FEWEST_ROWS, CLEAR_MAJORITY * len(side.phrases)) or len(table.columns) < 2:
        return False
    # Long labels look much the same, but they keep in step with their rows, or are the only labels of their table.
    widest = max(phrase.right - phrase.left for phrase in long)
    paragraph = sum(p.right - p.left > _FULL_LINE * widest for p in long) > _FULL_LINES * len(side.phrases)
    continued = sum(phrase.text[0].islower() for phrase in long) / len(long)
    level = table.count_level(side.lines)
    in_step = 2 * level >= len(side.lines) + len(table.rows) - level
    wordy = max(len(phrase.words) for phrase in long) > _SENTENCE_WORDS
    if paragraph and len(table.columns) > 2 and ((wordy and continued) or (not in_step and (wordy or continued))):
        return True
    return continued > _CONTINUED_LINES and (is_right or not table.columns[0].holds_figures)

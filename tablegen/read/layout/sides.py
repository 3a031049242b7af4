"""What stands on either side of a corridor, and what speaks for the two being unrelated."""

import math
import re
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from tablegen.read.layout.columns import PdfColumn, find_columns
from tablegen.read.layout.geometry import CLEAR_MAJORITY, FEWEST_ROWS, LARGER, PdfRule, Ruling
from tablegen.read.layout.lines import PdfLine, PdfPhrase

_BULLET = re.compile(r"[•·▪■●◦►✓✔\uf000-\uf0ff–-] ?[^\W\d]{2}")  # symbol fonts use private characters
BREAK_EM = 1  # more white space than this may end a table
ROW_EM = 3  # the rows of one table stand no further apart
_WIDE_GUTTERS = 1.25  # against the usual gutter; gutters vary with the length of the numbers
_DRAWN_APART_WEIGHT = 3  # the gutters within a table may be wider than that beside it, but not by this much
_FLUSH_EM = 1  # a title starts no further right of its table's first text
_LONG_WORDS, _SENTENCE_WORDS = 4, 8  # few labels have more words than the first, and hardly any than the second
_FULL_LINE, _FULL_LINES = 0.8, 0.7  # in a paragraph, this share of the width is filled by this share of the lines
_CONTINUED_LINES = 1 / 3  # share of lines that start in lower case, which labels seldom do


class CorridorSide:
    """What stands on one side of a corridor."""

    def __init__(self, lines: list[PdfLine], ruling: Ruling) -> None:
        self.lines = lines
        self.phrases = [phrase for line in lines for phrase in line.phrases]
        self.rows = [line for line in lines if line.is_data]
        self._ruling = ruling

    @cached_property
    def rules(self) -> list[PdfRule]:
        """The horizontal rules at the height of its rows that run along its last columns."""
        fullest = max(self.rows, key=lambda row: len(row.phrases))
        top, bottom = self.rows[0].top - ROW_EM * fullest.size, self.rows[-1].bottom + fullest.size
        return self._ruling.horizontal.between(top, bottom, fullest.phrases[-2].x, fullest.phrases[-1].x)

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
        """The texts above the rows that begin at the left edge, and are captions or too wide for the first column."""
        first, edge = self.columns[0], min(phrase.left for row in self.rows for phrase in row.phrases)
        flush = [p for p in self.heading if p.left < edge + _FLUSH_EM * p.size and p.bottom < self.rows[0].top]
        off_centre = [p for p in flush if abs(p.x - first.x) > _FLUSH_EM * p.size or p.left < edge - ROW_EM * p.size]
        return [p for p in flush if p.is_caption or (len(p.words) > 1 and p in off_centre)]

    @property
    def has_large_title(self) -> bool:
        first = self.lines[0].phrases
        centred = first if len(first) == 1 and first[0] in self.heading and len(first[0].words) > 1 else []
        return any(title.is_caption or title.size > LARGER * self.rows[0].size for title in self.titles + centred)

    @cached_property
    def drawing_order(self) -> list[int]:
        """When the words of its table or text were drawn. Empty for a table that is not drawn row by row."""
        if not self.rows:
            return [phrase.words[0].order for phrase in self.phrases]
        rows = [[p.words[0].order for p in line.phrases] for line in self.lines if len(line.phrases) > 1]
        is_by_rows = min(row[-1] for row in rows) < max(row[0] for row in rows)
        return [order for row in rows for order in row] if is_by_rows else []

    @cached_property
    def is_scattered(self) -> bool:
        """Whether its texts keep to no columns."""
        return 2 * len(find_columns(self.lines, self._ruling.vertical, [])) > len(self.phrases) >= FEWEST_ROWS

    @property
    def height(self) -> float:
        return self.rows[-1].bottom - self.rows[0].top

    def count_level(self, lines: list[PdfLine]) -> int:
        """Counts the lines that are level with one of this side's rows."""
        return sum(any(row.is_level_with(line.phrases[-1]) for row in self.rows) for line in lines)


class SidePair(NamedTuple):
    """The two sides of a corridor, and what speaks for their being unrelated."""

    left: CorridorSide
    right: CorridorSide

    def aside(self) -> CorridorSide | None:
        """Returns the side that is unrelated to the other. Of two tables it is the shorter, which surely ends here."""
        left, right = self
        for table, other in ((left, right), (right, left)):
            if not table.rows:
                continue
            if (
                _is_running_text(other, table, other is right)
                or self._is_list(other, table)
                or self._is_drawing(other, table)
            ):
                return other
        if left.rows and right.rows and left.heading and right.heading and self._are_two_tables():
            return min(right, left, key=lambda side: side.height)
        return None

    def clarity(self, aside: CorridorSide) -> float:
        """Ranks rival cuts, such as those before and after a last column, by the white space between the sides."""
        weight = _DRAWN_APART_WEIGHT if self._count_cut_lines() < 2 else 1
        if aside.is_scattered:  # the gaps within a drawing say nothing, so the cut that takes most of it is best
            return weight * sum(phrase.size for phrase in aside.phrases)
        left, right = (side.rows or side.lines for side in self)
        gutter = min(line.extent.left for line in right) - max(line.extent.right for line in left)
        return gutter * (len(left) + len(right)) * weight

    def foot(self, side: CorridorSide) -> float:
        """Returns the height at which a side ends. What is set off below the rows of both may head the next table."""
        last = max(row.bottom for each in self for row in each.rows)
        steps = [(one, two) for one, two in pairwise(side.lines) if two.top > last]
        return next((two.top for one, two in steps if two.top - one.bottom > BREAK_EM * two.size), math.inf)

    def _is_drawn_apart(self) -> bool:
        """Tells whether the file draws one side, and only then the other."""
        one, two = self.left.drawing_order, self.right.drawing_order
        return bool(one and two) and (max(one) < min(two) or max(two) < min(one)) and self._count_cut_lines() < 2

    def _count_cut_lines(self) -> int:
        """Counts the lines that the file draws straight on across the corridor."""
        ends = {line.phrases[-1].words[-1].order + 1: line for line in self.left.lines}
        steps = [(ends[order], line) for line in self.right.lines if (order := line.phrases[0].words[0].order) in ends]
        return sum(abs(one.y - two.y) < ROW_EM / 2 * one.size for one, two in steps)

    def _is_ruled_apart(self) -> bool:
        left, right = self
        return bool(left.rules and right.rules) and left.rules[-1].end < right.rules[-1].start

    def _is_list(self, side: CorridorSide, table: CorridorSide) -> bool:
        """Tells whether a side is a list with bullets, and no column of the table that holds some."""
        items = [line for line in side.lines if _BULLET.match(line.text)]
        if len(items) < max(FEWEST_ROWS, len(side.lines) / FEWEST_ROWS) or len(table.columns) < 2:
            return False
        return self._is_drawn_apart() or 2 * table.count_level(items) < len(items)

    def _is_drawing(self, side: CorridorSide, table: CorridorSide) -> bool:
        """Tells whether a side holds scattered labels, which keep neither to the table's rows nor to a column."""
        if len(table.rows) < 2 or len(table.columns) < 2 or not table.heading or self._count_cut_lines():
            return False
        is_drawn_apart = self._is_drawn_apart()
        if side.is_scattered and (is_drawn_apart or table.rules):
            return True
        is_column = max(phrase.left for phrase in side.phrases) < min(phrase.right for phrase in side.phrases)
        beside = [line for line in side.lines if table.rows[0].top < line.y < table.rows[-1].bottom]
        return is_drawn_apart and not is_column and 2 * table.count_level(beside) < len(beside)

    def _are_two_tables(self) -> bool:
        left, right = self
        fewest, level = min(len(left.rows), len(right.rows)), left.count_level(right.rows)
        gutters = [two.left - one.right for side in (left, right) for one, two in pairwise(side.columns)]
        is_wide = right.columns[0].left - left.columns[-1].right > _WIDE_GUTTERS * median(gutters or [0])
        if left.has_large_title and right.has_large_title and (is_wide or not self._rows_run_across()):
            return True
        if fewest >= FEWEST_ROWS and 2 * level < fewest:
            return self._count_cut_lines() < len(right.rows)  # or else their labels stand on the left
        is_drawn_apart, is_ruled_apart = self._is_drawn_apart(), self._is_ruled_apart()
        if (is_wide or is_drawn_apart or is_ruled_apart) and (self._repeats_corner() or right.has_large_title):
            return True
        has_labels = not right.columns[0].holds_figures
        has_titles = bool(left.titles and right.titles)
        # One odd first row may be a header with figures in it.
        is_uneven = (
            not left.rows[-1].is_level_with(right.rows[-1].phrases[-1])
            or len(left.rows) + len(right.rows) > 2 * level + 1
        )
        is_headed = all(side.lines[0] not in side.rows for side in (left, right)) and len(right.lines[0].phrases) == 1
        if is_drawn_apart:
            return has_labels or has_titles or is_uneven or (is_headed and is_wide)
        if is_ruled_apart:  # the rules of one table may be broken between its groups of columns
            return has_labels or has_titles or abs(left.rules[-1].at - right.rules[-1].at) > left.rows[0].size
        return is_wide and has_labels + has_titles + is_uneven > 1

    def _rows_run_across(self) -> bool:
        """Tells whether the right side only goes on with the left one's rows, as under a page header in two parts."""
        left, right = self
        is_in_step = len(left.rows) == len(right.rows) <= self._count_cut_lines()
        return is_in_step and right.columns[0].holds_figures and not self._repeats_corner()

    def _repeats_corner(self) -> bool:
        """Tells whether the name of the first column stands again over the first column of the right side."""
        corners = [
            {p.text for p in side.heading if p.text[0] not in "[(" and p.right < side.columns[:2][-1].left}
            for side in (self.left, self.right)
        ]
        between = [p for p in self.left.heading if p.text in corners[1] and p.right >= self.left.columns[:2][-1].left]
        return bool(corners[0] & corners[1]) and not between


def _is_running_text(side: CorridorSide, table: CorridorSide, is_right: bool) -> bool:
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

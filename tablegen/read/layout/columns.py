"""The columns of a table, and which of them each phrase stands in."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from itertools import pairwise, product

from tablegen.read.layout.geometry import ALIGNED_EM, CLEAR_MAJORITY, SAME_PLACE_EM, Rules
from tablegen.read.layout.lines import PdfLine, PdfPhrase, is_numeral, is_typewriter_space

_RULE_SLACK = 1  # text may overhang the rule of its cell
_WIDEST_CELL_EM = 8  # rules further from a figure are not those of its cell
_COLUMN_GAP_EM, _BRIDGED_GAP_EM = 1.2, 3  # the least gap between true columns; more where some text covers both
_ABREAST_EM = 0.75  # two lines of one column stand further apart
_MOST_CLASHES = 0.1  # share of figures that may straddle columns, as merged cells do
_WIDE_SPACE_EM = 0.38  # the spaces of proportional fonts are narrower


@dataclass(eq=False)
class PdfColumn:
    left: float
    right: float
    members: dict[PdfLine, PdfPhrase] = field(default_factory=dict)

    @classmethod
    def of(cls, members: dict[PdfLine, PdfPhrase]) -> PdfColumn:
        return cls(min(p.left for p in members.values()), max(p.right for p in members.values()), members)

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def holds_figures(self) -> bool:
        return 2 * sum(phrase.is_figure for phrase in self.members.values()) > len(self.members)

    def absorb(self, other: PdfColumn) -> None:
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.members |= other.members


def overlapped(columns: list[PdfColumn], left: float, right: float) -> list[int]:
    return [index for index, column in enumerate(columns) if column.left < right and left < column.right]


def find_columns(lines: list[PdfLine], vertical: Rules, header: list[PdfLine]) -> list[PdfColumn]:
    """Groups phrases into columns. The fullest lines go first, so that a spanning phrase does not join two of them."""
    columns: list[PdfColumn] = []
    for line in sorted(lines, key=lambda line: (-len(line.phrases), -line.y)):
        for phrase in line.phrases:
            hit = overlapped(columns, phrase.left, phrase.right)
            if not hit:
                columns.append(PdfColumn.of({line: phrase}))
                columns.sort(key=lambda column: column.left)
            elif len(hit) == 1:
                _join(columns, hit[0], phrase, line)
    _drop_merged_cells(columns, header, vertical)
    index = 0
    while index + 1 < len(columns):
        pair = columns[index], columns[index + 1]
        if _are_one(*pair, [*lines, *header], vertical) or _halve_cells(*pair, lines, header, vertical):
            columns[index].absorb(columns.pop(index + 1))
        else:
            index += 1
    _drop_stray_cells(columns, header, vertical)
    return columns


def _join(columns: list[PdfColumn], index: int, phrase: PdfPhrase, line: PdfLine) -> None:
    """Adds a phrase to the column it overlaps, or splits the column if it holds another figure of the same line."""
    column = columns[index]
    rival = column.members.get(line)
    if rival and rival.is_figure and phrase.is_figure:
        middle = (rival.right + phrase.left) / 2
        others = [other for member, other in column.members.items() if member is not line]
        if 2 * sum(other.left < middle < other.right for other in others) <= len(others) + 1:  # only wide labels cross
            before = {member: other for member, other in column.members.items() if other.right <= middle}
            after = {member: other for member, other in column.members.items() if other.left >= middle}
            columns[index : index + 1] = [PdfColumn.of(half) for half in (before, after | {line: phrase}) if half]
            return
    column.absorb(PdfColumn.of({line: phrase}))


def _drop_merged_cells(columns: list[PdfColumn], header: list[PdfLine], vertical: Rules) -> None:
    """Removes the false columns that values make where they are centred over two true ones."""
    for index in reversed(range(1, len(columns) - 1)):
        before, column, after = columns[index - 1 : index + 2]
        y = next(iter(column.members)).y
        walled = vertical.between(before.x, column.x, y) and vertical.between(column.x, after.x, y)
        if walled or any(line in before.members or line in after.members for line in column.members):
            continue
        rare = len(column.members) < min(len(before.members), len(after.members))
        headed = any(_tells_apart(line, before, column) and _tells_apart(line, column, after) for line in header)
        # Two headers with none between them, each centred nearer to a neighbour than to this column.
        passed = any((before, after) in pairwise(_nearest_columns(line, columns)) for line in header[-2:])
        if (passed or (rare and not headed)) and not any(phrase.turned for phrase in column.members.values()):
            del columns[index]


def _drop_stray_cells(columns: list[PdfColumn], header: list[PdfLine], vertical: Rules) -> None:
    """Removes the false columns, without a name, that a few figures make by another alignment than their column's."""
    names = [line for line in header if 2 * len(line.phrases) >= len(columns)]
    for column in list(columns) if names else []:
        index = columns.index(column)
        homes = [other for other in columns[max(index - 1, 0) : index + 2] if _strays_from(column, other, vertical)]
        if homes and all(2 * len(line.phrases) >= len(columns) for line in column.members):
            named = {nearest for line in names for nearest in _nearest_columns(line, columns)}
            if column not in named and named.issuperset(homes):
                columns.remove(column)


def _strays_from(column: PdfColumn, home: PdfColumn, vertical: Rules) -> bool:
    """Tells whether the figures of a column are few, and fill gaps in a neighbour that no rule parts them from."""
    if 2 * len(column.members) > len(home.members) or column.members.keys() & home.members.keys():
        return False
    sample = next(iter(column.members.values()))
    is_near = max(column.left - home.right, home.left - column.right) < _WIDEST_CELL_EM * sample.size
    is_walled = vertical.between(min(column.x, home.x), max(column.x, home.x), sample.y)
    return is_near and not is_walled and column.holds_figures and home.holds_figures


def _nearest_columns(line: PdfLine, columns: list[PdfColumn]) -> list[PdfColumn]:
    return [min(columns, key=lambda column: abs(column.x - phrase.x)) for phrase in line.phrases]


def _tells_apart(line: PdfLine, first: PdfColumn, second: PdfColumn) -> bool:
    def reaches(phrase: PdfPhrase, column: PdfColumn) -> bool:
        return phrase.left - phrase.size < column.right and column.left < phrase.right + phrase.size

    return any(reaches(one, first) and reaches(two, second) for one, two in pairwise(line.phrases))


def _are_one(first: PdfColumn, second: PdfColumn, lines: list[PdfLine], vertical: Rules) -> bool:
    """Whether two columns are one with mixed alignment, such as centred dashes among numbers set flush right."""
    turned = any(phrase.turned for column in (first, second) for phrase in column.members.values())
    if turned or first.members.keys() & second.members.keys():
        return False
    sample = next(iter(second.members.values()))
    if vertical.between(first.right - _RULE_SLACK, second.left + _RULE_SLACK, sample.y):
        return False
    if any(_tells_apart(line, first, second) for line in lines if not line.is_data):
        return False
    in_one_cell = vertical.enclose(first.left, second.right, sample.y, _WIDEST_CELL_EM * sample.size)
    bridged = any(phrase.left < first.right and second.left < phrase.right for line in lines for phrase in line.phrases)
    is_near = second.left - first.right < (_BRIDGED_GAP_EM if bridged else _COLUMN_GAP_EM) * sample.size
    return (in_one_cell or is_near) and not _are_abreast(first, second)


def _are_abreast(first: PdfColumn, second: PdfColumn) -> bool:
    """Whether texts of the two stand side by side, as a wrapped label and the figure that is centred on it do."""
    pairs = product(first.members.values(), second.members.values())
    return any(abs(one.y - two.y) < _ABREAST_EM * min(one.size, two.size) for one, two in pairs)


def _halve_cells(
    first: PdfColumn, second: PdfColumn, lines: list[PdfLine], header: list[PdfLine], vertical: Rules
) -> bool:
    """Tells whether two columns part what is one cell, such as an article number or a value with its correction."""
    size = next(iter(second.members.values())).size
    if second.left - first.right > _COLUMN_GAP_EM * size and min(len(first.members), len(second.members)) > 1:
        return False
    pairs = [(phrase, second.members[line]) for line, phrase in first.members.items() if line in second.members]
    if not pairs or not all(one.is_figure and two.is_figure for one, two in pairs):
        return False
    if any(vertical.between(one.x, two.x, one.y) for one, two in pairs):
        return False
    if any(_names_both(line, first, second) for line in header):
        return False
    gaps = [(two.left - one.right) / two.size for one, two in pairs]
    filled = sum(any(first.left < p.right and p.left < second.right for p in line.phrases) for line in lines)
    if 2 * len(pairs) < filled:
        in_one_cell = vertical.enclose(first.left, second.right, pairs[0][0].y, _WIDEST_CELL_EM * size)
        return max(gaps) < _COLUMN_GAP_EM or (in_one_cell and bool(header))
    # Where most rows have both, only the groups of a code are one cell: whole numbers with one space between them.
    is_spaced = max(gaps) < min(_WIDE_SPACE_EM, min(gaps) + SAME_PLACE_EM)
    is_code = all(word.text.isdecimal() for pair in pairs for phrase in pair for word in phrase.words)
    return is_spaced and is_code and bool(header)


def _names_both(line: PdfLine, first: PdfColumn, second: PdfColumn) -> bool:
    """Tells whether a header line has a name over each of two columns, however close together the names stand."""
    return any(
        bool(overlapped([first], one.left, one.right) and overlapped([second], two.left, two.right))
        and (two.left - one.right > _WIDE_SPACE_EM * two.size or (is_numeral(one) and is_numeral(two)))
        for one, two in pairwise(word for phrase in line.phrases for word in phrase.words)
    )


def fit_columns(lines: list[PdfLine], columns: list[PdfColumn]) -> bool:
    """Tells whether the figures of `lines` could stand in `columns`: one to a column, and mostly in line with them."""
    hits = [[overlapped(columns, figure.left, figure.right) for figure in line.figures] for line in lines]
    clashes = sum(len(hit) > 1 for row in hits for hit in row)
    clashes += sum(bool(one) and one == two for row in hits for one, two in pairwise(row))
    aligned = sum(len(hit) == 1 for row in hits for hit in row)
    count = sum(map(len, hits))
    taken = {hit[0] for row in hits for hit in row if hit}
    covers = len(taken) >= sum(column.holds_figures for column in columns)
    return clashes <= _MOST_CLASHES * count and (aligned >= CLEAR_MAJORITY * count or covers)


def split_at_gutters(line: PdfLine, columns: list[PdfColumn]) -> PdfLine:
    """Splits phrases that are really the texts of neighbouring columns, set close together."""
    phrases = []
    for phrase in line.phrases:
        if phrase.turned or len(overlapped(columns, phrase.left, phrase.right)) < 2:
            phrases.append(phrase)
            continue
        groups = [[phrase.words[0]]]
        for last, word in pairwise(phrase.words):
            before = overlapped(columns, groups[-1][0].left, last.right)
            after = overlapped(columns, word.left, word.right)
            apart = before and after and before[-1] < after[0]
            wide = word.left - last.right > _WIDE_SPACE_EM * word.size and not is_typewriter_space(last, word)
            value = line.is_data and is_numeral(word) and (word is phrase.words[-1] or is_numeral(last))
            if apart and (wide or (value and abs(columns[after[0]].right - word.right) < ALIGNED_EM * word.size)):
                groups.append([])
            groups[-1].append(word)
        phrases += map(PdfPhrase, groups) if len(groups) > 1 else [phrase]
    return PdfLine(phrases)


def ruled_range(columns: list[PdfColumn], phrase: PdfPhrase, vertical: Rules) -> list[int]:
    """The columns between the rules to either side of a phrase; none if there is no rule inside the table."""
    first, last = columns[0].x, columns[-1].x
    before = vertical.between(first, phrase.x, phrase.y)
    after = vertical.between(phrase.x, last, phrase.y)
    if not before and not after:
        return []
    left, right = before[-1].at if before else -math.inf, after[0].at if after else math.inf
    return [index for index, column in enumerate(columns) if left < column.x < right]

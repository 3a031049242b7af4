"""The columns of a table, and which of them each phrase stands in."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from tablegen.read.pdf.geometry import Rules
from tablegen.read.pdf.lines import Line, Phrase, is_numeral, is_typewriter_space


@dataclass(eq=False)
class Column:
    left: float
    right: float
    members: dict[Line, Phrase] = field(default_factory=dict)

    @classmethod
    def of(cls, members: dict[Line, Phrase]) -> Column:
        return cls(min(p.left for p in members.values()), max(p.right for p in members.values()), members)

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def holds_figures(self) -> bool:
        return 2 * sum(phrase.is_figure for phrase in self.members.values()) > len(self.members)

    def absorb(self, other: Column) -> None:
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.members |= other.members


def overlapped(columns: list[Column], left: float, right: float) -> list[int]:
    return [index for index, column in enumerate(columns) if column.left < right and left < column.right]


def find_columns(lines: list[Line], vertical: Rules, header: list[Line]) -> list[Column]:
    """The fullest lines go first, so that a phrase which spans columns finds them already there."""
    columns: list[Column] = []
    for line in sorted(lines, key=lambda line: (-len(line.phrases), -line.y)):
        for phrase in line.phrases:
            hit = overlapped(columns, phrase.left, phrase.right)
            if not hit:
                columns.append(Column.of({line: phrase}))
                columns.sort(key=lambda column: column.left)
            elif len(hit) == 1:
                _join(columns, hit[0], phrase, line)
    _drop_merged_cells(columns, header, vertical)
    index = 0
    while index + 1 < len(columns):
        if _are_one(columns[index], columns[index + 1], [*lines, *header], vertical):
            columns[index].absorb(columns.pop(index + 1))
        else:
            index += 1
    return columns


def _join(columns: list[Column], index: int, phrase: Phrase, line: Line) -> None:
    """Adds a phrase to the column it overlaps, or splits the column if it holds another figure of the same line."""
    column = columns[index]
    rival = column.members.get(line)
    if rival and rival.is_figure and phrase.is_figure:
        middle = (rival.right + phrase.left) / 2
        others = [other for member, other in column.members.items() if member is not line]
        if 2 * sum(other.left < middle < other.right for other in others) <= len(others) + 1:  # only wide labels cross
            before = {member: other for member, other in column.members.items() if other.right <= middle}
            after = {member: other for member, other in column.members.items() if other.left >= middle}
            columns[index : index + 1] = [Column.of(half) for half in (before, after | {line: phrase}) if half]
            return
    column.absorb(Column.of({line: phrase}))


def _drop_merged_cells(columns: list[Column], header: list[Line], vertical: Rules) -> None:
    """A value centred over two columns stands in the gutter between them and is no column of its own."""
    for index in reversed(range(1, len(columns) - 1)):
        before, column, after = columns[index - 1 : index + 2]
        y = next(iter(column.members)).y
        walled = vertical.between(before.x, column.x, y) and vertical.between(column.x, after.x, y)
        alone = not walled and not any(line in before.members or line in after.members for line in column.members)
        rare = len(column.members) < min(len(before.members), len(after.members))
        headed = any(_tells_apart(line, before, column) and _tells_apart(line, column, after) for line in header)
        # Two headers with none between them, each centred nearer to a neighbour than to this column.
        passed = any((before, after) in pairwise(_nearest_columns(line, columns)) for line in header[-2:])
        if alone and (passed or (rare and not headed)) and not any(phrase.turned for phrase in column.members.values()):
            del columns[index]


def _nearest_columns(line: Line, columns: list[Column]) -> list[Column]:
    return [min(columns, key=lambda column: abs(column.x - phrase.x)) for phrase in line.phrases]


def _tells_apart(line: Line, first: Column, second: Column) -> bool:
    def reaches(phrase: Phrase, column: Column) -> bool:
        return phrase.left - phrase.size < column.right and column.left < phrase.right + phrase.size

    return any(reaches(one, first) and reaches(two, second) for one, two in pairwise(line.phrases))


def _are_one(first: Column, second: Column, lines: list[Line], vertical: Rules) -> bool:
    """Entries aligned in different ways, such as centred dashes among numbers set flush right."""
    turned = any(phrase.turned for column in (first, second) for phrase in column.members.values())
    if turned or first.members.keys() & second.members.keys():
        return False
    sample = next(iter(second.members.values()))
    if vertical.between(first.right - 1, second.left + 1, sample.y):
        return False
    if any(_tells_apart(line, first, second) for line in lines if not line.is_data):
        return False
    in_one_cell = vertical.enclose(first.left, second.right, sample.y, 8 * sample.size)
    bridged = any(phrase.left < first.right and second.left < phrase.right for line in lines for phrase in line.phrases)
    return in_one_cell or second.left - first.right < (3 if bridged else 1.2) * sample.size


def split_at_gutters(line: Line, columns: list[Column]) -> Line:
    """Parts neighbours that stand so close that they were taken for one phrase."""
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
            wide = word.left - last.right > 0.38 * word.size and not is_typewriter_space(last, word)
            value = line.is_data and is_numeral(word) and (word is phrase.words[-1] or is_numeral(last))
            if apart and (wide or (value and abs(columns[after[0]].right - word.right) < 0.3 * word.size)):
                groups.append([])
            groups[-1].append(word)
        phrases += map(Phrase, groups) if len(groups) > 1 else [phrase]
    return Line(phrases)


def ruled_range(columns: list[Column], phrase: Phrase, vertical: Rules) -> list[int]:
    """The columns between the rules to either side of a phrase; none if there is no rule inside the table."""
    first, last = columns[0].x, columns[-1].x
    before = vertical.between(first, phrase.x, phrase.y)
    after = vertical.between(phrase.x, last, phrase.y)
    if not before and not after:
        return []
    left, right = before[-1].at if before else first - 1, after[0].at if after else last + 1
    return [index for index, column in enumerate(columns) if left < column.x < right]

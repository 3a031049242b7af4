"""Which row of a table each printed row is."""

import re
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cache, partial

from tablegen.checking.align.block_keys import spread_keys
from tablegen.checking.align.columns import ColumnMap
from tablegen.checking.align.density_blocks import by_density, upper_densities
from tablegen.checking.align.expected import ExpectedRow, ExpectedTable, key_token
from tablegen.checking.align.names import best, by_order
from tablegen.checking.vocabulary import Wording, situations_in
from tablegen.read import Entry, Notation
from tablegen.read.printed import Entries, PrintedTable, as_line, is_heading
from tablegen.read.words import Words, number_token, split_units, squashed, words_of
from tablegen.units import Unit, find_unit

Naming = dict[int, Entry]  # the entries that say which row it is, by column

_SHORTEST_LABEL = 5  # letters; `C24` and `M12` are other rows than `C30` and `M16`
_MOST_HEADINGS = 12  # of a title, and of the rows before it; more only take time


@dataclass(eq=False)
class AlignedRow:
    entries: Entries
    headings: tuple[Entry, ...]  # the nearest first, and then the lines of the title
    naming: Naming  # with the keys that are printed once for its block
    expected: ExpectedRow | None = None
    by_position: bool = False
    is_misnamed: bool = False  # its label has the words of the expected row, but another number


def align_rows(parts: Sequence[PrintedTable], table: ExpectedTable, columns: ColumnMap) -> list[AlignedRow]:
    """The rows of printed tables that follow each other and have the same columns."""
    return _RowFinder(parts, table, columns).align()


def unit_of_keys(printed: PrintedTable, table: ExpectedTable, columns: ColumnMap, index: int) -> Unit | None:
    """Finds the unit of a column of inputs: as header or title state it, unless more keys are known without it."""
    column = columns.expected[index]
    if not column.cells:
        return None
    usual = column.cells[0].unit
    names = columns.headers[index].units or [name for line in printed.title for name in split_units(line.text)[1]]
    stated = [unit for unit in map(find_unit, reversed(names)) if unit and unit.kernel == usual.kernel][:1]
    if stated in ([], [usual]):
        return usual
    values = [float(key.values[0]) for row in printed.rows if (key := row[index].key(printed.notation))]

    def known(unit: Unit) -> int:
        return sum((column.id, number_token(v * unit.factor / usual.factor)) in table.rows_by_key for v in values)

    return max([*stated, usual], key=known)


def _rows(parts: Sequence[PrintedTable], naming: list[int]) -> Iterator[AlignedRow]:
    headings: tuple[Entry, ...] = ()
    for printed in parts:
        headings = (*reversed(printed.title[-_MOST_HEADINGS:]), *headings[:_MOST_HEADINGS])
        for entries in printed.body:
            if is_heading(entries):
                headings = (as_line(entries), *headings[: 2 * _MOST_HEADINGS])
            else:
                yield AlignedRow(entries, headings, {index: entries[index] for index in naming if entries[index].text})


class _RowFinder:
    def __init__(self, parts: Sequence[PrintedTable], table: ExpectedTable, columns: ColumnMap) -> None:
        self.table, self.columns, self.notation = table, columns, parts[0].notation
        self.rows = list(_rows(parts, columns.naming))
        self.key_names = columns.keys
        self.inputs = [i for i in columns.naming if i in columns.expected and columns.expected[i].role == "input"]
        ids = [columns.expected[index].id for index in columns.results]
        self.possible = [row for row in table.rows if any(name in row.cells for name in ids)]
        self.units = {index: unit_of_keys(parts[0], table, columns, index) for index in self.inputs}
        self._key = cache(self._read_key)

    def align(self) -> list[AlignedRow]:
        for index in sorted({*self.key_names, *self.columns.labels}):
            self._fill(index)
        options = {position: self._candidates(row.naming, row.headings) for position, row in enumerate(self.rows)}
        taken = {position: found[0] for position, found in options.items() if len(found) == 1}
        settled = by_order(options, taken, self.table.rows) if len(taken) < len(self.rows) else {}
        if len(self.rows) == len(self.table.rows) == 1 and not self.key_names and not taken:
            only = self.possible[0]
            settled = {} if only.all_names.contradicts(self._words(self.rows[0].naming.values())) else {0: only}
        taken |= _for_usual_timber({at: found for at, found in options.items() if at not in settled}, taken | settled)
        first_headings: dict[ExpectedRow, list[str]] = {}
        for position, expected in sorted((taken | settled).items()):
            row = self.rows[position]
            headings = [heading.text for heading in row.headings]
            # The same label under a heading that the table does not know is another row.
            if first_headings.setdefault(expected, headings) == headings or self._has_all_keys(row.naming, expected):
                row.expected, row.by_position = expected, position in settled
        self._take_misnamed()
        return self.rows

    def _take_misnamed(self) -> None:
        """Takes `Timber, ρk = 310` for a misprint of `Timber, ρk = 350`, if the print has no other such row."""
        taken = {row.expected for row in self.rows}
        for row in (row for row in self.rows if not row.expected and not self._keys(row.naming)):
            words = _without_numbers(self._words(row.naming.values()).tokens)
            missing = (each for each in self.possible if words and each not in taken)
            found = [each for each in missing if words in (_without_numbers([t]) for t in each.names.titles)]
            if len(found := self._under(found, row.headings, set())) == 1:
                row.expected, row.is_misnamed = found[0], True
                taken.add(found[0])

    def _fill(self, index: int) -> None:
        """Writes out the keys or labels of a column that are printed once for their block."""
        rows = [row for row in self.rows if index in row.naming or (row.naming and self._lacks(row, index))]

        def ranks(position: int, key: Entry) -> list[int]:
            row = rows[position]
            return [expected.index for expected in self._candidates(row.naming | {index: key}, row.headings)]

        above = None
        for row, key in zip(rows, spread_keys([row.entries[index] for row in rows], ranks), strict=True):
            naming = dict(sorted((row.naming | {index: key}).items())) if key.text else row.naming
            # A key that makes this row a twin of the one above was not printed once for both: it is missing.
            is_spread_key = index in self.key_names and index not in row.naming
            if not (above and is_spread_key and self._repeats(naming, row, above)):
                row.naming = naming
            above = row

    def _lacks(self, row: AlignedRow, index: int) -> bool:
        """Whether a row that is empty in a column needs an entry there to be told from the others."""
        if index not in self.key_names:
            keys = {name for name, _ in self._keys(row.naming).values()}
            return not (keys and any(keys == expected.keys.keys() for expected in self.possible))
        found = self._candidates(row.naming, row.headings)
        labels = self._words(row.naming[i] for i in self.columns.labels if i in row.naming)
        if len(found) == 1 and found[0].names.is_titled(labels):
            return False
        return not found or any(self.key_names[index] in expected.keys for expected in found)

    def _repeats(self, naming: Naming, row: AlignedRow, above: AlignedRow) -> bool:
        # A merged label that stands between two rows comes as a row of its own, without results.
        has_results = any(row.entries[index].text for index in self.columns.results)
        if not has_results or self._keys(naming) != self._keys(above.naming):
            return False
        found = self._candidates(naming, row.headings)
        return len(found) == 1 and self._has_all_keys(naming, found[0])

    def _words(self, entries: Iterable[Entry]) -> Words:
        return words_of(tuple(entry.text for entry in entries), self.notation)

    def _number(self, index: int, entry: Entry) -> str | None:
        """The token of the one number in an entry, in the table's unit for that column."""
        key, column = entry.key(self.notation), self.columns.expected[index]
        if key is None or key.kind != "single" or key.relation not in ("", "="):
            return None
        if key.name and squashed(key.name) not in column.names.whole:
            return None
        given = find_unit(key.unit) if key.unit else self.units.get(index)
        wanted = column.cells[0].unit if column.cells else None
        factor = given.factor / wanted.factor if given and wanted and given.kernel == wanted.kernel else 1
        return number_token(float(key.values[0]) * factor)

    def _read_key(self, index: int, entry: Entry) -> tuple[str, str] | None:
        """The name and token of a key. Words are a key only if the table has it."""
        number = self._number(index, entry)
        key = self.key_names[index], number or key_token(entry.text)
        return key if number or key in self.table.rows_by_key else None

    def _keys(self, naming: Naming) -> dict[int, tuple[str, str]]:
        return {i: key for i in self.key_names if i in naming and (key := self._key(i, naming[i]))}

    def _has_all_keys(self, naming: Naming, expected: ExpectedRow) -> bool:
        return len(self._keys(naming)) == len(expected.keys)

    def _candidates(self, naming: Naming, headings: Sequence[Entry]) -> list[ExpectedRow]:
        """The rows that it may be: narrowed down by its keys, then its labels, its headings and its other inputs."""
        keys, found = self._keys(naming), self.possible
        if keys:
            allowed = set.intersection(*(self.table.rows_by_key.get(pair, set()) for pair in keys.values()))
            found = sorted(allowed, key=lambda row: row.index)
            if exact := [row for row in found if len(row.keys) == len(keys)]:
                # Ids may differ by nothing but their case.
                written = {self.key_names[index]: naming[index].text for index in keys}
                return [row for row in exact if row.row.keys == written] or exact
        others = {index: entry for index, entry in naming.items() if index not in keys}
        numbers = {i: number for i in self.inputs if i in others and (number := self._number(i, others[i]))}
        if labels := tuple(self._label(entry.text) for index, entry in others.items() if index not in numbers):
            words = words_of(labels, self.notation)
            named = best([r for r in found if not r.all_names.contradicts(words)], lambda r: r.all_names.score(words))
            found = named or ([] if not keys or others.keys() & self.key_names else found)
        found = self._under(found, headings, {name for name, _ in keys.values()})
        if numbers and (len(found) > 1 or not (keys or labels)):
            found = best(found, lambda row: sum(self._shows(row, i, number) for i, number in numbers.items()))
        return found

    def _label(self, text: str) -> str:
        """The part of a label that names its row: of a step's formula, that is only the symbol."""
        left, equals, _ = text.partition("=")
        return left if self.table.table.is_example and equals and len(left.split()) == 1 else text

    def _shows(self, row: ExpectedRow, index: int, number: str) -> bool:
        cell = row.cells.get(self.columns.expected[index].id)
        return cell is not None and cell.rounded is not None and number_token(cell.rounded) == number

    def _under(self, found: list[ExpectedRow], headings: Sequence[Entry], known: set[str]) -> list[ExpectedRow]:
        """Narrows rows down by each heading in turn. `d = 8 mm` counts as a key, unless that key is `known`."""
        for heading in headings:
            name, number = self._key_in(heading)
            if name and name not in known:
                found = [row for row in found if row.keys.get(name) in (None, number)]
                known = {*known, name}
            elif len(found) > 1:
                words, situations = self._words([heading]), situations_in(heading.text)
                alike = best(found, partial(_shared_situations, situations)) if situations else []
                found = (
                    by_density(alike or found, heading.text)
                    or best(alike or found, partial(_heading_score, words))
                    or best(alike, partial(_shared_numbers, words))
                    or alike
                    or found
                )
        return found

    def _key_in(self, heading: Entry) -> tuple[str, str]:
        key = heading.key(self.notation)
        if key is None or key.kind != "single":
            return "", ""
        names = (column.id for column in self.table.keys if squashed(key.name) in column.names.whole)
        return next(names, ""), number_token(key.values[0])


def _for_usual_timber(options: dict[int, list[ExpectedRow]], taken: dict[int, ExpectedRow]) -> dict[int, ExpectedRow]:
    """Takes a block whose title names no density for that of the lightest timber which the print has not had yet."""
    used, chosen = set(taken.values()), {}
    for position, found in options.items():
        bounds = upper_densities(found) if len(found) > 1 else {}
        if left := [row for row in bounds if row not in used]:
            chosen[position] = min(left, key=bounds.__getitem__)
            used.add(chosen[position])
    return chosen


def _heading_score(words: Words, row: ExpectedRow) -> int:
    """How many words of a heading are about the row. Less than half of them is chance, unless they are its title."""
    covered = len(words.covered_by(row.heading_names.whole.keys()))
    return covered if covered >= len(words.tokens) / 2 or row.heading_names.is_titled(words) else 0


def _shared_situations(situations: Set[Wording], row: ExpectedRow) -> int:
    return len(row.situations & situations)


def _shared_numbers(words: Words, row: ExpectedRow) -> float:
    """Gives the share of the numbers in the title of a row's block that a heading has too."""
    numbers = words_of((row.block.label.title.plain(),), Notation.POINT).numbers
    return len(numbers & words.numbers) / max(len(numbers), 1)


def _without_numbers(tokens: Iterable[str]) -> str:
    """Joins tokens with a gap for each number. It is empty unless there is a number and a word."""
    text = re.sub(r"#[^;]*;", "#", "".join(tokens))
    return text if "#" in text and len(text.replace("#", "")) >= _SHORTEST_LABEL else ""

"""Which row of a table each printed row is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from tablegen.audit.align.block_keys import spread_keys
from tablegen.audit.align.columns import Columns
from tablegen.audit.align.expected import ExpectedRow, ExpectedTable, key_token
from tablegen.audit.align.sections import Row, Section, is_heading, text_of
from tablegen.audit.align.ties import best, by_order
from tablegen.audit.align.words import Words, number_token, split_units, squashed, words_of
from tablegen.read import Notation
from tablegen.read.keys import split_key
from tablegen.units import find_unit

_MOST_HEADINGS = 12


@dataclass(eq=False)
class PrintedRow:
    entries: Row
    headings: tuple[str, ...]  # the nearest first, and then the lines of the title
    texts: dict[int, str] = field(default_factory=dict)  # of the columns that say which row it is
    line: ExpectedRow | None = None
    by_position: bool = False


class _Matcher:
    def __init__(self, outline: ExpectedTable, columns: Columns, notation: Notation) -> None:
        self.outline = outline
        self.columns = columns
        self.notation = notation
        self.keys = {index: slot.id for index, slot in columns.slots.items() if slot.is_key}
        self._keys_read: dict[tuple[int, str], tuple[str, str] | None] = {}
        self.telling = columns.telling
        self.inputs = [i for i in self.telling if i in columns.slots and columns.slots[i].role == "input"]
        ids = [columns.slots[index].id for index in columns.results]
        self.lines = [line for line in outline.lines if any(name in line.cells for name in ids)]

    def _printed_rows(self, sections: Sequence[Section]) -> Iterator[PrintedRow]:
        headings: tuple[str, ...] = ()
        for section in sections:
            headings = (*reversed(section.title[-_MOST_HEADINGS:]), *headings[:_MOST_HEADINGS])
            for entries in section.body:
                if is_heading(entries):
                    headings = (text_of(entries), *headings[: 2 * _MOST_HEADINGS])
                else:
                    yield PrintedRow(entries, headings, {i: entries[i].text for i in self.telling if entries[i].text})

    def match(self, sections: Sequence[Section]) -> list[PrintedRow]:
        rows = list(self._printed_rows(sections))
        for index in (index for index in self.telling if index in self.keys or index in self.columns.labels):
            self._fill(rows, index)
        options = {position: self._options(row.texts, row.headings) for position, row in enumerate(rows)}
        taken = {position: lines[0] for position, lines in options.items() if len(lines) == 1}
        settled = by_order(options, taken, self.outline.lines) if len(taken) < len(rows) else {}
        if len(rows) == len(self.outline.lines) == 1 and not self.keys and not taken:
            contradicted = self.lines[0].all_names.contradicts(words_of(tuple(rows[0].texts.values()), self.notation))
            settled = {} if contradicted else {0: self.lines[0]}
        under: dict[ExpectedRow, tuple[str, ...]] = {}
        for position, line in sorted((taken | settled).items()):
            row = rows[position]
            # The same label under a heading that the table does not know is another row.
            if under.setdefault(line, row.headings) == row.headings or len(self._keys(row.texts)) == len(line.keys):
                row.line, row.by_position = line, position in settled
        return rows

    def _fill(self, rows: list[PrintedRow], index: int) -> None:
        """Writes out a key that is printed once for its block."""
        name = self.keys.get(index)

        def needs(row: PrintedRow) -> bool:
            if index in row.texts or not row.texts:
                return False
            if name is None:
                # Where the keys say which row it is, an empty label is just empty.
                keyed = {key for key, _ in self._keys(row.texts).values()}
                return not (keyed and any(keyed == set(line.keys) for line in self.lines))
            lines = self._options(row.texts, row.headings)
            labels = words_of(tuple(row.texts[i] for i in self.columns.labels if i in row.texts), self.notation)
            if len(lines) == 1 and not lines[0].names.titles.isdisjoint(labels.runs):
                return False
            return not lines or any(name in line.keys for line in lines)

        def ranks(row: PrintedRow, text: str) -> list[int]:
            return [line.index for line in self._options(row.texts | {index: text}, row.headings)]

        concerned = [row for row in rows if index in row.texts or needs(row)]
        texts = spread_keys([row.entries[index] for row in concerned], lambda n, text: ranks(concerned[n], text))
        above = None
        for row, text in zip(concerned, texts, strict=True):
            filled = dict(sorted({**row.texts, index: text}.items())) if text else row.texts
            # A key that makes this row a twin of the one above was not printed once for both: it is missing.
            if not (above and name and index not in row.texts and self._are_twins(filled, row, above)):
                row.texts = filled
            above = row

    def _are_twins(self, texts: dict[int, str], row: PrintedRow, above: PrintedRow) -> bool:
        # A merged label that stands between two rows comes as a row of its own, without results.
        has_results = any(row.entries[index].text for index in self.columns.results)
        if not has_results or self._keys(texts) != self._keys(above.texts):
            return False
        lines = self._options(texts, row.headings)
        return len(lines) == 1 and len(self._keys(texts)) == len(lines[0].keys)

    def _number(self, index: int, text: str) -> str | None:
        """A key in the table's own unit."""
        key = split_key(text, self.notation)
        if key is None or key.kind != "single" or key.relation not in ("", "="):
            return None
        slot = self.columns.slots[index]
        if key.name and squashed(key.name) not in slot.names.whole:
            return None
        named = [*(unit for own in self.columns.headers[index] for unit in split_units(own)[1]), key.unit]
        unit = next((find_unit(own) for own in reversed(named) if own), None)
        own = slot.cells[0].unit if slot.cells else None
        factor = unit.factor / own.factor if unit and own and unit.kernel == own.kernel else 1
        return number_token(float(key.values[0]) * factor)

    def _keys(self, texts: dict[int, str]) -> dict[int, tuple[str, str]]:
        keys = {index: self._key(index, texts[index]) for index in self.keys if index in texts}
        return {index: key for index, key in keys.items() if key}

    def _key(self, index: int, text: str) -> tuple[str, str] | None:
        if (index, text) not in self._keys_read:
            number = self._number(index, text)
            key = self.keys[index], number or key_token(text)
            self._keys_read[index, text] = key if number or key in self.outline.by_key else None
        return self._keys_read[index, text]

    def _options(self, texts: dict[int, str], headings: Sequence[str]) -> list[ExpectedRow]:
        keys = self._keys(texts)
        lines = self.lines
        if keys:
            allowed = set.intersection(*(self.outline.by_key.get(pair, set()) for pair in keys.values()))
            lines = sorted(allowed, key=lambda line: line.index)
            if exact := [line for line in lines if len(line.keys) == len(keys)]:
                # Ids may differ by nothing but their case.
                written = {self.keys[index]: texts[index] for index in keys}
                return [line for line in exact if line.row.keys == written] or exact
        others = {index: text for index, text in texts.items() if index not in keys}
        numbers = {i: number for i in self.inputs if i in others and (number := self._number(i, others[i]))}
        if labels := tuple(self._label(text) for index, text in others.items() if index not in numbers):
            words = words_of(labels, self.notation)
            named = best([n for n in lines if not n.all_names.contradicts(words)], lambda n: n.all_names.score(words))
            lines = named or ([] if not keys or any(index in self.keys for index in others) else lines)
        lines = self._under(lines, headings, {name for name, _ in keys.values()})
        if numbers and (len(lines) > 1 or not (keys or labels)):
            lines = best(lines, lambda line: sum(self._shows(line, i, number) for i, number in numbers.items()))
        return lines

    def _label(self, text: str) -> str:
        """Of a step's formula, only the symbol names it."""
        is_formula = self.outline.table.is_example and "=" in text and len(text.partition("=")[0].split()) == 1
        return text.partition("=")[0] if is_formula else text

    def _shows(self, line: ExpectedRow, index: int, number: str) -> bool:
        cell = line.cells.get(self.columns.slots[index].id)
        return cell is not None and cell.has_value and number_token(cell.rounded) == number

    def _under(self, lines: list[ExpectedRow], headings: Sequence[str], known: set[str]) -> list[ExpectedRow]:
        """Those that the nearest headings which tell them apart speak for."""
        for text in headings:
            key = self._key_in(text)
            if key and key[0] not in known:
                lines = [line for line in lines if line.keys.get(key[0]) in (None, key[1])]
                known = {*known, key[0]}
            elif len(lines) > 1:
                lines = best(lines, partial(_heading_score, words_of((text,), self.notation))) or lines
        return lines

    def _key_in(self, heading: str) -> tuple[str, str] | None:
        """`d = 8 mm` says of the rows beneath it what a column of diameters would."""
        key = split_key(heading, self.notation)
        if key is None or key.kind != "single":
            return None
        slots = (slot for slot in self.outline.slots.values() if slot.is_key and squashed(key.name) in slot.names.whole)
        return next(((slot.id, number_token(key.values[0])) for slot in slots), None)


def _heading_score(words: Words, line: ExpectedRow) -> int:
    """A lone number in a long line is chance."""
    covered = len(line.group.covered(words))
    return covered if 2 * covered >= len(words.tokens) or not line.group.titles.isdisjoint(words.runs) else 0


def match_rows(
    sections: Sequence[Section], outline: ExpectedTable, columns: Columns, notation: Notation
) -> list[PrintedRow]:
    return _Matcher(outline, columns, notation).match(sections)

"""A table as a reader sees it. Text files, workbooks and PDFs all end in this form."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from math import fsum

from tablegen.classes import cached_property, frozen
from tablegen.errors import Place
from tablegen.read.grid import Entry, Grid
from tablegen.read.numbers import Notation
from tablegen.read.words import Words, split_units, words_of

# A row, in which every place of a merged range has its text; or lines of text.
Entries = list[Entry]


def filled(row: Entries) -> Entries:
    """The entries with text. A merged range counts once."""
    return list({entry.span or entry: entry for entry in row if entry.text}.values())


def is_heading(row: Entries) -> bool:
    """Whether a row is a lone line of text."""
    entries = (entry for entry in row if entry.text)
    if (first := next(entries, None)) is None:
        return False
    return all((other.span or other) == (first.span or first) for other in entries) and not first.is_figure


def text_of(entries: Iterable[Entry]) -> str:
    return " ".join(entry.text for entry in entries)


def as_line(row: Entries) -> Entry:
    """All the text of a row as one entry, at the place where it begins."""
    first, *others = entries = filled(row)
    is_uncertain = any(entry.is_uncertain for entry in entries)
    return replace(first, text=text_of(entries), stored=None, is_uncertain=is_uncertain) if others else first


@frozen
class Header:
    """What stands over one column, from the top down. Columns under one spanner share its entry, and so form a tree."""

    entries: tuple[Entry, ...]
    notation: Notation

    @cached_property
    def texts(self) -> tuple[str, ...]:
        return tuple(entry.text for entry in self.entries)

    @cached_property
    def words(self) -> Words:
        words = words_of(self.texts, self.notation)
        return replace(words, is_from_picture=True) if any(entry.is_from_picture for entry in self.entries) else words

    @cached_property
    def units(self) -> list[str]:
        return [unit for text in self.texts for unit in split_units(text)[1]]

    @cached_property
    def name(self) -> str:
        """The lowest text, without its unit."""
        return split_units(self.texts[-1])[0] if self.texts else ""

    def lowest(self, count: int) -> Header:
        return Header(self.entries[-count:], self.notation)


Headers = dict[int, Header]  # by the column's index in its rows


@dataclass(eq=False)
class PrintedTable:
    """The title lines, header, rows and notes of one table, or of the part of it that one page shows."""

    grid: Grid  # from which it was cut
    notation: Notation  # of its keys and headers
    title: Entries
    header: list[Entries] = field(default_factory=list)
    body: list[Entries] = field(default_factory=list)  # the rows, and the headings between them
    notes: Entries = field(default_factory=list)
    is_transposed: bool = False

    @cached_property
    def rows(self) -> list[Entries]:
        return [row for row in self.body if not is_heading(row)]

    @cached_property
    def columns(self) -> list[int]:
        """The indices of the columns in which anything stands."""
        rows = [*self.header[-1:], *self.rows]
        return [index for index in range(len(self.body[0])) if any(row[index].text for row in rows)]

    @cached_property
    def numeric(self) -> set[int]:
        return {index for index in self.columns if any(row[index].is_figure for row in self.rows)}

    @cached_property
    def first(self) -> Entry:
        return filled((self.header or self.body)[0])[0]

    @property
    def place(self) -> Place:
        return replace(self.first.place, row=None if self.first.page else self.first.place.row, column=None)

    @cached_property
    def headers(self) -> Headers:
        """The header tree in which a spanner covers only the columns that it is merged over."""
        return self._header_tree(spread=False)

    @cached_property
    def spread_headers(self) -> Headers:
        """The header tree in which a spanner that is not merged runs on to the next. It may be `headers` itself."""
        spread = self._header_tree(spread=True)
        return self.headers if spread == self.headers else spread

    def _header_tree(self, *, spread: bool) -> Headers:
        paths: dict[int, dict[str, Entry]] = {index: {} for index in self.columns}
        starts: set[int] = set()  # no spanner runs on past a column at which a higher one begins
        for row in self.header:
            runs_on = spread and (row is not self.header[-1] or not any(split_units(e.text)[0] for e in row))
            spanner = None
            for index in self.columns:
                entry, is_first = row[index], index == self.columns[0]
                # What begins above the first column is that column's name, or a title.
                if entry.text and (is_first or entry is not row[self.columns[0]]):
                    paths[index].setdefault(entry.text, entry)
                    starts.update([index] if entry is not row[index - 1] else [])
                    spanner = None if is_first or entry.span else entry
                elif spanner and runs_on and index not in starts and not entry.span:
                    paths[index].setdefault(spanner.text, spanner)
                else:
                    spanner = None
        return {index: Header(tuple(path.values()), self.notation) for index, path in paths.items()}

    def unmerged(self, index: int) -> Entries:
        """The entries of a column that show where in the file it stands."""
        return [row[index] for row in self.rows if not row[index].span]

    def overflow(self) -> Entry | None:
        """The first number in a text file that stands beyond the last cell of the header."""
        if not self.grid.delimiter or not self.header or self.is_transposed:
            return None
        width = max(self.grid.cell_counts[row[0].place.row or 0] for row in self.header)
        return next((entry for row in self.rows for entry in row[width:] if entry.is_number), None)

    @cached_property
    def transposed(self) -> PrintedTable:
        rows = [[row[index] for row in (*self.header, *self.rows)] for index in self.columns]
        return replace(self, header=rows[:1], body=rows[1:], is_transposed=True)

    def continuing(self, above: PrintedTable) -> PrintedTable | None:
        """All its rows under the header of the table above, if they can stand in that table's columns."""
        rows, width = [*self.header, *self.body], len(above.body[0])
        if self.first.sheet != above.first.sheet or above.is_transposed:
            return None
        if len(rows[0]) != width:
            targets, middles = above._middles(), self._middles()
            if not targets or len(middles) < len(self.columns):
                return None
            moves = {min(targets, key=lambda target: abs(targets[target] - x)): i for i, x in middles.items()}
            if len(moves) < len(middles):
                return None
            blank = Entry("", self.first.place)
            rows = [[row[moves[index]] if index in moves else blank for index in range(width)] for row in rows]
        return replace(self, header=above.header, body=rows)

    def _middles(self) -> dict[int, float]:
        """How far across its page each column stands. Other files than PDFs have no such measure."""
        boxes = {index: [entry.box for entry in self.unmerged(index) if entry.box] for index in self.columns}
        return {
            index: fsum(box.left + box.right for box in found) / len(found) / 2
            for index, found in boxes.items()
            if found
        }

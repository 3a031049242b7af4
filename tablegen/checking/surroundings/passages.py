"""Finds the texts of a print, and the cells that each of them speaks of."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from tablegen.checking.align import AlignedFile, AlignedPrint
from tablegen.checking.align.alignment import Alignment
from tablegen.checking.align.expected import ExpectedColumn
from tablegen.checking.align.pairing import is_text, printed_row_id
from tablegen.checking.align.rows import AlignedRow
from tablegen.checking.align.titles import NEAREST_LINES, named
from tablegen.checking.plain_text import FOOTNOTE_START, WORD, plain
from tablegen.checking.surroundings.situations import Role
from tablegen.checking.surroundings.subjects import Subject
from tablegen.checking.surroundings.table_facts import TableFacts
from tablegen.checking.vocabulary import is_equation, situations_in
from tablegen.classes import cached_property
from tablegen.read import Entry
from tablegen.read.printed import Entries, PrintedTable, as_line, filled, is_heading
from tablegen.read.tables import PrintedFile
from tablegen.read.words import split_units, squashed
from tablegen.table.model import Cell
from tablegen.text import Phrase

_LETTER = re.compile(r"[^\W\d]")
_MOST_TITLE_LINES = 3  # on a narrow page
_LONGEST_TITLE, _MOST_STATED = 20, 4  # words and values; more make a list of inputs


@dataclass(eq=False)
class Passage:
    """A text of the print, with the subjects that it may speak of."""

    entry: Entry
    role: Role
    subjects: Sequence[Subject]
    name: str = ""  # if its place in the file says less
    columns: Sequence[ExpectedColumn] = ()  # that it heads
    is_explained: bool = False  # by the user, with --column
    # It speaks of one of them, and is wrong only if it is wrong for all. Or of some, as prose with no table does,
    # and is wrong if it is wrong for one and right for none. Or of each, as a note to which they refer.
    scope: Literal["one", "some", "each"] = "one"
    is_swapped: bool = False  # it is the header of another key


def results_of(part: Alignment, rows: Iterable[AlignedRow], indices: Collection[int] | None = None) -> list[Cell]:
    ids = [part.columns.expected[index].id for index in part.columns.results if indices is None or index in indices]
    cells = (row.expected.cells.get(name) for row in rows if row.expected for name in ids)
    return [cell for cell in cells if cell and cell.has_value]


class PrintTexts:
    """The texts within one print of a table."""

    def __init__(self, aligned: AlignedPrint) -> None:
        self.print, self.known = aligned, TableFacts(aligned.comparison.table)

    def subject(self, cells: Sequence[Cell], names: Iterable[Phrase] = ()) -> Subject:
        return Subject(self.print, self.known, cells, list(dict.fromkeys(names)))

    @cached_property
    def whole(self) -> Subject:
        return self.subject([c for part in self.print.parts for c in results_of(part, part.rows)], self.known.title)

    def under_title(self, part: Alignment, line: Entry) -> Subject:
        """Gives the subject of a line over a part. Over the first it speaks of all, unless it is a block's title."""
        said = situations_in(line.text)
        rows = [row for row in part.rows if row.headings[:1] == (line,) and row.expected]
        blocks = {row.expected.block for row in rows if row.expected and row.expected.situations & said}
        if len(blocks) == 1 < len(self.known.table.blocks):
            return self.subject(results_of(part, rows), [*self.known.title, blocks.pop().label.title])
        return self.whole if part is self.print.parts[0] else replace(self.whole, cells=results_of(part, part.rows))

    def passages(self) -> Iterator[Passage]:
        for part in self.print.parts:
            yield from self._headers(part)
            yield from self._rows(part)

    def _headers(self, part: Alignment) -> Iterator[Passage]:
        columns = part.columns
        headed = defaultdict(list)
        for index in columns.expected:
            for entry in columns.headers[index].entries:
                headed[entry].append(index)
        for entry, indices in headed.items():
            under = [columns.expected[index] for index in indices]
            cells = results_of(part, part.rows, indices)
            subject = self.subject(cells, (text for cell in cells for text in self.known.column_words[cell]))
            name = f"header of {under[0].id}"
            is_explained = columns.by_user.keys() >= set(indices)
            is_swapped = len(indices) == 1 and indices[0] in columns.swapped and bool(split_units(entry.text)[0])
            role: Role = "label" if cells else "heading"
            yield Passage(
                entry, role, [subject if cells else self.whole], name, under, is_explained, is_swapped=is_swapped
            )

    def _rows(self, part: Alignment) -> Iterator[Passage]:
        """Yields the labels of the rows, the headings between them, and the lines of text among them."""
        labelled: dict[Entry, list[AlignedRow]] = defaultdict(list)
        headings = {as_line(row).place for row in part.printed.body if is_heading(row)}
        texts = [index for index in part.columns.naming if index not in part.printed.numeric]
        for row in part.rows:
            if row.expected:
                nearest = [heading for heading in row.headings[:1] if heading.place in headings]
                for entry in (*nearest, *(row.naming[index] for index in texts if index in row.naming)):
                    labelled[entry].append(row)
            elif is_text(part, row) and filled(row.entries):
                yield Passage(as_line(row.entries), "note", [self.whole])
        for entry, rows in labelled.items():
            cells = results_of(part, rows)
            if entry.place in headings and not is_title_like(entry):
                yield Passage(entry, "note", [self.whole])
            elif cells and not all(row.expected.is_called(entry.text) for row in rows if row.expected):
                subject = self.subject(cells, (text for cell in cells for text in self.known.row_words[cell]))
                yield Passage(entry, "label", [subject], f"{printed_row_id(part, rows[0])} label")
        # Remarks at the end of a row are its footnotes.
        for index in {*part.columns.others, *part.columns.ignored} - part.printed.numeric:
            entries = {row.entries[index].text: row.entries[index] for row in part.rows}
            yield from (Passage(e, "note", [self.whole]) for text, e in entries.items() if _LETTER.search(text))


def is_title_like(line: Entry) -> bool:
    text = line.text
    is_sentence = text.endswith(".") or len(WORD.findall(text)) > _LONGEST_TITLE or text.count("=") > _MOST_STATED
    return not (is_sentence or FOOTNOTE_START.match(text) or is_equation(text.partition(",")[0]))


def outer_passages(
    aligned: AlignedFile, texts: dict[Alignment, PrintTexts], scraps: dict[PrintedTable, Entries], elsewhere: set[str]
) -> Iterator[Passage]:
    """Yields the lines outside the tables: titles of the table below, and notes on the one above.

    `scraps` are lines that were taken for tables. `elsewhere` are the squashed titles of charts and other
    sections, under which the lines speak of no audited table.
    """
    placed, gap = aligned.search.placed, []
    above: PrintedTable | None = None

    def subjects(*tables: PrintedTable | None) -> list[Subject]:
        parts = [placed.get(table) for table in tables if table]
        return [texts[part].whole for part in parts if part in texts] if all(p in texts for p in parts) else []

    for table in (*aligned.file.tables, None):
        gap += table.title if table else []
        if table in scraps:
            gap += [*scraps[table], *table.notes] if table else []
            continue
        lines = list(dict.fromkeys(gap))
        start = _title_start(lines, table, above, aligned) if table else len(lines)
        is_elsewhere = False
        for index, line in enumerate(lines[:start]):
            is_elsewhere = is_elsewhere or _begins_title(lines[index : index + _MOST_TITLE_LINES], elsewhere)
            is_above = table is not None and table.first.sheet == line.sheet and index >= start - NEAREST_LINES
            is_heading_line = is_above and is_title_like(line)
            if is_elsewhere:
                yield Passage(line, "note", [])
            elif above and line in above.notes and not is_heading_line:
                yield Passage(line, "note", subjects(above))
            else:
                near = [t for t in (above, table) if t and t.first.sheet == line.sheet]
                yield Passage(line, "heading" if is_heading_line else "note", subjects(*near))
        part = placed.get(table) if table else None
        for line in lines[start:]:
            subject = [texts[part].under_title(part, line)] if part in texts and part else []
            yield Passage(line, "title" if is_title_like(line) else "note", subject)
        gap, above = list(table.notes) if table else [], table
    everything = list(dict.fromkeys(each.whole for each in texts.values()))
    has_others = any(part not in texts for part in placed.values())
    for line in _general_lines(aligned.file):
        # An introduction may be right for a table that is not audited.
        is_general = is_paragraph([line])
        yield Passage(
            line, "note", [] if is_general and has_others else everything, scope="some" if is_general else "one"
        )


def _general_lines(file: PrintedFile) -> Entries:
    """Gives the text that stands with no table. An introduction may share its sheet with the table of contents."""
    return [*file.lines, *(row[0] for grid in file.listings for row in map(filled, grid.rows) if is_paragraph(row))]


def is_paragraph(row: Entries) -> bool:
    return len(row) == 1 and row[0].text.endswith(".")


def _begins_title(lines: Entries, titles: set[str]) -> bool:
    """Tells whether the first line is mostly one of the titles, or begins one that wraps on to the others."""
    first, *others = (squashed(plain(line.text)) for line in lines)
    wrapped = first + "".join(others)
    return any(
        (title in first and 2 * len(title) > len(first)) or (len(title) > len(first) > 0 and wrapped.startswith(title))
        for title in titles
    )


def _title_start(lines: Entries, table: PrintedTable, above: PrintedTable | None, aligned: AlignedFile) -> int:
    """Finds where a table's title begins: at the line that names it, or else after the last sentence or footnote."""
    part = aligned.search.placed.get(table)
    here = [i for i, line in enumerate(lines) if (line.sheet, line.page) == (table.first.sheet, table.first.page)]
    for index in reversed(here if part and part.is_named else []):
        pair = [line.text for line in lines[index : index + 2]]
        if part and named(pair, [part.expected]) and not named(pair[1:], [part.expected]):
            return index
    if not table.first.page and (above is None or above.first.sheet != table.first.sheet):
        return min(here, default=len(lines))
    start = len(lines)
    while start - 1 in here and len(lines) - start < NEAREST_LINES - 1 and is_title_like(lines[start - 1]):
        start -= 1
    return start

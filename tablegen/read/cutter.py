"""Goes down the rows of grids, and tells title, header, body and notes apart."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Protocol

from tablegen.classes import cached_property
from tablegen.read.grid import Entry, Grid
from tablegen.read.notes import is_comment
from tablegen.read.numbers import Notation
from tablegen.read.printed import Entries, PrintedTable, as_line, filled, is_heading, text_of
from tablegen.read.words import is_number_token, squashed, words_of

_WIDEST_TITLE = 2  # entries, as in `Date: | March 2024`
_IDS_SAMPLED = 3  # a row that begins with so many ids is a header, whatever follows


class Vocabulary(Protocol):
    """The squashed names of a table that the file may hold. As figures head columns too, only names show a header."""

    id: str
    column_ids: set[str]

    @property
    def titles(self) -> set[str]: ...
    @property
    def column_names(self) -> set[str]: ...
    @property
    def row_names(self) -> set[str]: ...


def _rows(grid: Grid) -> Iterator[Entries]:
    """The rows with their merged ranges filled. A `# comment` in a text file becomes a lone line of text."""
    for row in grid.rows:
        if not (grid.delimiter and is_comment(row)):
            yield [grid.anchor(entry) for entry in row]
        elif row[0].text.startswith("# "):
            yield [replace(row[0], text=as_line(row).text[2:]), *[Entry("", row[0].place)] * (len(row) - 1)]


def _end(table: PrintedTable) -> PrintedTable:
    """Makes the lone lines at a table's end its notes. Begins the next table, whose title and spanners they may be."""
    following = PrintedTable(table.grid, table.notation, [])
    while table.body and is_heading(table.body[-1]):
        row = table.body.pop()
        table.notes.insert(0, line := as_line(row))
        if not row[0].text and not following.title:
            following.header.insert(0, row)
        else:
            following.title.insert(0, line)
    return following


class TableCutter:
    """Cuts the grids of one file in their order, since a title may stand at the end of the grid before."""

    def __init__(self, known: Sequence[Vocabulary], notation: Notation) -> None:
        self.known = known
        self.notation = notation
        self.ids = {name for table in known for name in table.column_ids}
        self.lead: Entries = []  # the lines since the last table
        self.foot: Entries = []  # the last line under the grid before
        self.left_over: Entries = []  # the lines of grids that hold no table

    @cached_property
    def column_names(self) -> set[str]:
        return {name for table in self.known for name in table.column_names if not is_number_token(name)}

    def cut(self, grid: Grid) -> list[PrintedTable]:
        corner = grid.rows[0][0]
        # A title may stand at the foot of the page before, but not on another sheet.
        lines = [Entry(corner.sheet, corner.place, sheet=corner.sheet)] if corner.sheet else list(grid.lead)
        lines = lines or [line for line in self.foot if line.page != corner.page and not line.text.endswith(".")]
        self.foot = grid.trail[-1:]
        table = PrintedTable(grid, self.notation, self.lead + lines if corner.page else lines)
        tables: list[PrintedTable] = []
        is_set_off = False
        for row in _rows(grid):
            if not filled(row):
                is_set_off = True
                continue
            if self._is_title(row, table):
                table.title += map(as_line, [*table.header, row])
                table.header = []
            elif not self._is_header(row, table, is_set_off):
                table.body.append(row)
            elif not all(map(is_heading, table.body)):
                tables.append(table)
                table = _end(table)
                table.header.append(row)
            elif table.body:  # there are only lines of text so far, and the header begins anew
                was_header = len(table.header) == 1 and self._names_columns(table.header[0])
                table.title += map(as_line, table.body if was_header else [*table.header, *table.body])
                table.header, table.body = [row], []
            else:
                table.header.append(row)
            is_set_off = is_set_off and is_heading(row)
        _end(table)
        self.lead = table.notes if table.body else table.title + table.notes
        # A header with no rows under it was only text.
        rest = [] if table.body else [*table.title, *map(as_line, table.header), *table.notes]
        tables += [table] if table.body else []
        if tables:
            tables[-1].notes = list(dict.fromkeys((*tables[-1].notes, *rest, *grid.trail)))
        else:
            self.left_over += rest
        return tables

    def _is_title(self, row: Entries, table: PrintedTable) -> bool:
        if table.body or any(self._names_columns(up) or len(filled(up)) > _WIDEST_TITLE for up in table.header):
            return False
        entries = filled(row)
        starts_row = is_heading(row) and entries[0] is row[0] and len(row) > 1
        return starts_row or (entries[0].text.endswith(":") and len(entries) <= _WIDEST_TITLE)

    def _is_header(self, row: Entries, table: PrintedTable, is_set_off: bool) -> bool:
        """Whether a row is part of a header, of this table or of the next."""
        entries = filled(row)
        if is_heading(row):
            return not table.body and (not row[0].text or not table.header)
        if not entries[0].is_figure and self._names_columns(row):
            return True
        follows_row = bool(table.body) and not is_heading(table.body[-1]) and not is_set_off
        if not any(entry.is_figure for entry in entries):
            is_labelled = any(squashed(entries[0].text) in known.row_names for known in self.known)
            is_empty_row = is_labelled and (table.body or any(map(self._names_columns, table.header[-1:])))
            return not is_empty_row and not follows_row
        if any(above[-1].text == row[-1].text and text_of(filled(above)) == text_of(entries) for above in table.header):
            return True
        if follows_row:
            return False
        if _has_header_for_each(table, row):
            corners = {"", *(above[0].text for above in table.header)}
            return bool(table.body) and (row[0].text in corners or self._is_name(row[0])) and self._is_axis(row)
        return self._is_axis(row)

    def _names_columns(self, row: Entries) -> bool:
        """Whether the entries after the corner are ids of columns, or all words and mostly names of columns."""
        entries = filled(row)[1:] if row[0].text else filled(row)
        if entries and all(entry.text.partition(" [")[0] in self.ids for entry in entries[:_IDS_SAMPLED]):
            return True
        return not any(entry.is_figure for entry in entries) and sum(map(self._is_name, entries)) > len(entries) / 2

    def _is_name(self, entry: Entry) -> bool:
        words = words_of((entry.text,), self.notation)
        return len(words.covered_by(self.column_names)) > len(words.tokens) / 2

    def _is_axis(self, row: Entries) -> bool:
        """Whether the figures of a row head the columns of a known table: most of them, or all if it has no label."""
        entries = filled(row)
        figures = [squashed(entry.text, self.notation) for entry in entries if entry.is_figure]
        if not entries[-1].is_figure and len(figures) < 2:
            return False
        needed = len(figures) if row[0].is_figure else len(figures) // 2 + 1
        return any(
            sum(figure in table.column_names for figure in figures) >= needed
            and squashed(entries[0].text) not in table.row_names
            for table in self.known
        )


def _has_header_for_each(table: PrintedTable, row: Entries) -> bool:
    """Whether the header so far has a text of its own over each figure of the row."""
    columns = [index for index, entry in enumerate(row) if entry.is_figure]
    paths = [tuple(above[index] for above in table.header if above[index].text) for index in columns]
    return all(paths) and len(set(paths)) == len(paths)

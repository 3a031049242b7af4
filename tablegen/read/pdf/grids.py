"""Turns the tables and the other text of pages into grids and entries."""

from itertools import product
from pathlib import Path

from tablegen.errors import Place
from tablegen.read import limits
from tablegen.read.grid import Entry, Grid, PageBox, Span, tidy
from tablegen.read.pdf.columns import overlapped
from tablegen.read.pdf.geometry import Extent, turn
from tablegen.read.pdf.ink import Ink
from tablegen.read.pdf.tables import PdfTable, find_tables


class GridCollector:
    """Collects one grid for each table of the pages that it is given, and the lines of text outside them."""

    def __init__(self, path: Path) -> None:
        self.grids: list[Grid] = []
        self.lines: list[Entry] = []
        self._path = path
        self._last: PdfTable | None = None
        self._last_page = 0
        self._cell_count = 0

    def add_page(self, number: int, ink: Ink) -> None:
        """Adds a page. Rows that go on from the page before without a header join the grid that they continue."""
        last = self._last if number == self._last_page + 1 else None
        for index, table in enumerate(find_tables(ink)):
            self._cell_count += table.height * len(table.columns)
            limits.CELLS.check(self._cell_count, self._path)
            place = Place(self._path, part=f"page {number}, table {index + 1}")
            if last and not index and _move_into_columns(table, last):
                self.grids[-1].rows.extend(_rows(table, place, number, len(self.grids[-1].rows)))
            else:
                lead = [Entry(text, Place(self._path, part=f"page {number}"), page=number) for text in table.lead]
                self.grids.append(Grid(_rows(table, place, number, 0), "\n".join(table.title), lead=lead))
                self.lines += lead
                self._last = table
            self._last_page = number


def _move_into_columns(table: PdfTable, last: PdfTable) -> bool:
    """Moves a table without header or caption into the columns of the one before it. Returns whether it fitted."""
    if table.header_rows or table.has_caption or table.angle != last.angle:
        return False
    hits = [overlapped(last.columns, column.left, column.right) for column in table.columns]
    positions = [hit[0] for hit in hits if len(hit) == 1]
    if len(set(positions)) < len(hits) or 2 * len(hits) <= len(last.columns):
        return False
    if [cell.text for cell in table.cells if not cell.top] == [cell.text for cell in last.cells if not cell.top]:
        return False
    for cell in table.cells:
        cell.left, cell.right = positions[cell.left], positions[cell.right]
    table.columns = last.columns
    return True


def _rows(table: PdfTable, place: Place, page: int, offset: int) -> list[list[Entry]]:
    """The entries of a table whose first row is row `offset` of its grid."""

    def at(row: int, column: int) -> Place:
        return Place(place.file, row + 1, column + 1, place.part)

    rows = [[Entry("", at(r, c), page=page) for c in range(len(table.columns))] for r in range(table.height)]
    anchors = {(cell.top, cell.left) for cell in table.cells}
    for cell in table.cells:
        inside = list(product(range(cell.top, cell.bottom + 1), cell.columns))
        if anchors.intersection(inside[1:]):  # a span never hides another cell's text
            inside = inside[:1]
        span = Span(cell.top + offset, cell.left, cell.bottom + offset, cell.right) if len(inside) > 1 else None
        box = PageBox(*Extent.around(turn(corner, table.angle) for corner in cell.extent.corners()))
        for index, (row, column) in enumerate(inside):
            text = "" if index else tidy(f"{rows[row][column].text} {cell.text}")
            rows[row][column] = Entry(text, at(row, column), span, page=page, box=box, is_centred=cell.is_centred)
    return rows

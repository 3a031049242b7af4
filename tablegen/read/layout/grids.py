"""Turns the tables and the other text of pages into grids and entries."""

from itertools import product
from pathlib import Path

from tablegen.errors import Place
from tablegen.read import limits
from tablegen.read.grid import Entry, Grid, PageBox, Span, tidy
from tablegen.read.layout.cells import PdfTable
from tablegen.read.layout.columns import overlapped
from tablegen.read.layout.geometry import LARGER, Extent
from tablegen.read.layout.ink import Ink
from tablegen.read.layout.lines import PdfLine
from tablegen.read.layout.page import PageText, read_layout

_LONGEST_SYMBOL = 3  # characters; a part of a title has more


class GridCollector:
    """Collects one grid for each table of the pages that it is given, and the lines of text outside them."""

    def __init__(self, path: Path) -> None:
        self.grids: list[Grid] = []
        self.lines: list[Entry] = []
        self._path = path
        self._open: tuple[int, int, PdfTable] | None = None  # the page, angle and table of the last grid's columns
        self._earlier: list[PageText] = []  # of two pages, since left and right pages may have different headers
        self._cell_count = 0

    def add_page(self, number: int, ink: Ink) -> None:
        """Adds a page. Rows that go on from the page before without a header join the grid that they continue."""
        count = 0
        texts = read_layout(ink, self._earlier)
        self._earlier = self._earlier[-1:] + texts[:1]
        for angle, tables, lines in texts:
            place = Place(self._path, part=f"page {number}")
            entries = {line: Entry(tidy(line.text), place, page=number, box=_box(line.extent, angle)) for line in lines}
            self.lines += entries.values()
            for table in tables:
                count += 1
                self._add_table(table, Place(self._path, part=f"page {number}, table {count}"), number, angle, entries)

    def _add_table(self, table: PdfTable, place: Place, page: int, angle: int, lines: dict[PdfLine, Entry]) -> None:
        self._cell_count += table.height * len(table.columns)
        limits.CELLS.check(self._cell_count, self._path)
        lead, trail = [lines[line] for line in table.lead], [lines[line] for line in table.trail]
        if self._open and self._open[:2] == (page - 1, angle) and _move_into_columns(table, self._open[2]):
            grid = self.grids[-1]
            grid.rows.extend(_rows(table, place, page, angle, len(grid.rows)))
            grid.trail.extend(lead + trail)
            table = self._open[2]
        else:
            title = "\n".join(lines[line].text for line in table.title if not _is_sketch_label(line, table.title))
            self.grids.append(Grid(_rows(table, place, page, angle, 0), title, lead=lead, trail=trail))
        self._open = page, angle, table


def _is_sketch_label(line: PdfLine, title: list[PdfLine]) -> bool:
    """Tells whether a line is a symbol or dimension in a drawing that stands beside the title."""
    beside = [other for other in title if other.top < line.bottom and line.top < other.bottom]
    return len(line.text) <= _LONGEST_SYMBOL and any(other.size > LARGER * line.size for other in beside)


def _box(extent: Extent, angle: int) -> PageBox:
    if not angle:
        return PageBox(extent.left, -extent.bottom, extent.right, -extent.top)
    return PageBox(*extent.turned(angle))


def _move_into_columns(table: PdfTable, last: PdfTable) -> bool:
    """Moves a table without header or caption into the columns of the one before it. Returns whether it fitted."""
    if table.has_header or table.has_caption:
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


def _rows(table: PdfTable, place: Place, page: int, angle: int, offset: int) -> list[list[Entry]]:
    """The entries of a table whose first row is row `offset` of its grid."""

    def at(row: int, column: int) -> Place:
        return Place(place.file, row + 1, column + 1, place.part)

    entries: dict[tuple[int, int], Entry] = {}
    anchors = {(cell.top, cell.left) for cell in table.cells}
    for cell in table.cells:
        inside = list(product(range(cell.top, cell.bottom + 1), cell.columns))
        if anchors.intersection(inside[1:]):  # a span never hides another cell's text
            inside = inside[:1]
        span = Span(cell.top + offset, cell.left, cell.bottom + offset, cell.right) if len(inside) > 1 else None
        box = _box(cell.extent, angle)
        text = tidy(f"{entries[inside[0]].text} {cell.text}" if inside[0] in entries else cell.text)
        for slot in inside:
            entries[slot] = Entry(text, at(*slot), span, page=page, box=box, is_centred=cell.is_centred)
            text = ""
    return [
        [entries.get((row, column)) or Entry("", at(row, column), page=page) for column in range(len(table.columns))]
        for row in range(table.height)
    ]

"""Opens a PDF and turns the tables of its pages into grids."""

import io
import logging
import sys
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path

from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.grid import Entry, FileContents, Grid, PageBox, Span, tidy
from tablegen.read.pdf.columns import overlapped
from tablegen.read.pdf.geometry import Extent, turn
from tablegen.read.pdf.ink import UNKNOWN, Ink, read_ink
from tablegen.read.pdf.tables import PdfTable, find_tables

# Without a handler, pdfminer's remarks on harmless flaws of a file would reach the user's screen.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())

_FEW_GLYPHS = 100  # a scan may carry a stamp or a page number as text


def read_pdf(content: bytes, path: Path, page: int | None) -> FileContents:
    """One grid for each table on each page. Rows that go on without a header join the grid that they continue."""
    grids: list[Grid] = []
    obstacle = None
    last: PdfTable | None = None
    size = 0
    for number, ink in _pages(content, path, page):
        obstacle = obstacle or _obstacle(ink, Place(path, part=f"page {number}"))
        tables = [] if _is_garbled(ink) else find_tables(ink)
        for index, table in enumerate(tables):
            size += table.height * len(table.columns)
            limits.CELLS.check(size, path)
            place = Place(path, part=f"page {number}, table {index + 1}")
            if last and not index and _move_into_columns(table, last):
                grids[-1].rows.extend(_rows(table, place, number, len(grids[-1].rows)))
            else:
                lead = [Entry(text, Place(path, part=f"page {number}"), page=number) for text in table.lead]
                grids.append(Grid(_rows(table, place, number, 0), "\n".join(table.title), lead=lead))
                last = table
        last = last if tables else None
    if obstacle and not grids:
        raise obstacle
    return FileContents(grids, [line for grid in grids for line in grid.lead])


def _pages(content: bytes, path: Path, page: int | None) -> Iterator[tuple[int, Ink]]:
    try:
        document = PDFDocument(PDFParser(io.BytesIO(content)))
        pages = list(islice(PDFPage.create_pages(document), max(limits.PAGES.most + 1, min(page or 0, sys.maxsize))))
        if not pages:
            raise ValueError("no pages")
        if page is None:
            limits.PAGES.check(len(pages), path)
        elif not 1 <= page <= len(pages):
            raise InputError(f"The PDF has no page {page}.", f"Choose one from 1 to {len(pages)}.", Place(path))
        resources = PDFResourceManager()
        for number in [page] if page else range(1, len(pages) + 1):
            yield number, read_ink(pages[number - 1], resources, path)
    except InputError:
        raise
    except PDFEncryptionError:
        raise InputError("The PDF is locked with a password.", "Save a copy without it.", Place(path)) from None
    except Exception as error:  # pdfminer meets a damaged file with errors of every kind
        raise InputError("The PDF is damaged.", "Export or download it again.", Place(path)) from error


def _is_garbled(ink: Ink) -> bool:
    return 2 * sum(glyph.text == UNKNOWN for glyph in ink.glyphs) > len(ink.glyphs)


def _obstacle(ink: Ink, place: Place) -> InputError | None:
    """Why a page that shows something cannot be read."""
    remedy = "Export the PDF from the program that made the table, or use the table as .xlsx or CSV."
    if _is_garbled(ink):
        return InputError("The fonts of this PDF do not say which characters they draw.", remedy, place)
    if (ink.has_pictures and len(ink.glyphs) < _FEW_GLYPHS) or (ink.segments and not ink.glyphs):
        return InputError("This page has no text layer: it is a scan or a picture.", remedy, place)
    return None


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

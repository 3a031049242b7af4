"""Opens a PDF and hands over what each page shows."""

import io
import logging
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.grid import FileContents
from tablegen.read.pdf.grids import GridCollector
from tablegen.read.pdf.ink import UNKNOWN, Ink, read_ink

# Without a handler, pdfminer's remarks on harmless flaws of a file would reach the user's screen.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())

_FEW_GLYPHS = 100  # a scan may carry a stamp or a page number as text


def read_pdf(content: bytes, path: Path, page: int | None) -> FileContents:
    """Reads the tables and the other text of one page, or of all."""
    collector = GridCollector(path)
    obstacle = None
    for number, ink in _pages(content, path, page):
        obstacle = obstacle or _obstacle(ink, Place(path, part=f"page {number}"))
        if not _is_garbled(ink):
            collector.add_page(number, ink)
    if obstacle and not collector.grids:
        raise obstacle
    return FileContents(collector.grids, collector.lines)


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

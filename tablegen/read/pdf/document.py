"""Opens a PDF and hands over what each page shows."""

from pathlib import Path

from tablegen.errors import InputError, Place
from tablegen.read.grid import FileContents
from tablegen.read.pdf.grids import GridCollector
from tablegen.read.pdf.ink import UNKNOWN, Ink
from tablegen.read.pdf.opening import open_pdf
from tablegen.read.pdf.sight import read_ink
from tablegen.read.scan import INSTALL_REMEDY, is_installed
from tablegen.read.scan.scans import Scans

_FEW_GLYPHS = 100  # a scan may carry a stamp or a page number as text


def read_pdf(content: bytes, path: Path, page: int | None) -> FileContents:
    """Reads the tables and the other text of one page, or of all."""
    collector, scans = GridCollector(path), Scans()
    obstacle = None
    with open_pdf(content, path) as file:
        for number in file.page_numbers(page):
            ink = read_ink(file, number)
            unread = _obstacle(ink, Place(path, part=f"page {number}"))
            if unread and is_installed():
                ink, unread = scans.read_pdf_page(file, number), None
            obstacle = obstacle or unread
            if not _is_garbled(ink):
                collector.add_page(number, ink)
    if obstacle and not collector.grids:
        raise obstacle
    return scans.placed(FileContents(collector.grids, collector.lines))


def _is_garbled(ink: Ink) -> bool:
    return 2 * sum(glyph.text == UNKNOWN for glyph in ink.glyphs) > len(ink.glyphs)


def _obstacle(ink: Ink, place: Place) -> InputError | None:
    """Why a page that shows something cannot be read."""
    remedy = f"{INSTALL_REMEDY} Or export the PDF from the program that made the table."
    if _is_garbled(ink):
        return InputError("The fonts of this PDF do not say which characters they draw.", remedy, place)
    if (ink.has_pictures and len(ink.glyphs) < _FEW_GLYPHS) or (ink.segments and not ink.glyphs):
        return InputError("This page has no text layer: it is a scan or a picture.", remedy, place)
    return None

"""Opens a PDF and hands over what each page shows."""

from dataclasses import replace
from pathlib import Path

from tablegen.errors import InputError, Place
from tablegen.read.grid import Entry, FileContents, PageBox
from tablegen.read.pdf.grids import GridCollector
from tablegen.read.pdf.ink import Ink, ObstructedWord
from tablegen.read.pdf.opening import open_pdf
from tablegen.read.pdf.sight import read_ink
from tablegen.read.pdf.unseen import drawn_tables, tables_of, with_hidden_cells, with_obstructions
from tablegen.read.scan import INSTALL_REMEDY, is_installed
from tablegen.read.scan.scans import Scans

_FEW_GLYPHS = 100  # a scan may carry a stamp or a page number as text
_PAGE_REMEDY = f"{INSTALL_REMEDY} Or export the PDF from the program that made the table."
_DRAWN_FIGURES = "These numbers are a picture or outlines. Set them as text, or export the page as a picture."


def read_pdf(content: bytes, path: Path, page: int | None) -> FileContents:
    """Reads the tables and the other text of one page, or of all."""
    collector, scans = GridCollector(path), Scans()
    obstacles: list[InputError] = []
    pictures: list[Entry] = []
    obstructed: dict[int, list[ObstructedWord]] = {}
    with open_pdf(content, path) as file:
        for number in file.page_numbers(page):
            place = Place(path, part=f"page {number}")
            ink = with_hidden_cells(read_ink(file, number))
            drawn = drawn_tables(ink)
            cause = _why_only_its_picture_tells(ink, drawn)
            if cause and is_installed():
                ink = scans.read_pdf_page(file, number)
            elif cause:
                obstacles.append(InputError(cause, _PAGE_REMEDY, place))
                boxes = [ink.paper] if ink.is_scrambled or ink.has_scan else drawn
                pictures += [Entry(f"{cause} {_PAGE_REMEDY}", place, page=number, box=box) for box in boxes]
            else:
                pictures += [Entry(_DRAWN_FIGURES, place, page=number, box=box) for box in drawn]
            if not ink.is_scrambled:
                collector.add_page(number, ink)
                obstructed[number] = ink.obstructed
    if obstacles and not collector.grids:
        raise obstacles[0]
    contents = scans.placed(with_obstructions(FileContents(collector.grids, collector.lines), obstructed))
    return replace(contents, pictures=contents.pictures + pictures)


def _why_only_its_picture_tells(ink: Ink, drawn: list[PageBox]) -> str | None:
    """Returns why a page has to be read from its picture, or None if its text layer serves."""
    if ink.is_scrambled:
        return "The fonts of this page do not say which characters they draw."
    is_picture = (ink.has_large_picture and len(ink.glyphs) < _FEW_GLYPHS) or (ink.segments and not ink.glyphs)
    if (is_picture or drawn) and not tables_of(ink):
        return "This page has no text layer for a table: it is a scan or a picture."
    return None

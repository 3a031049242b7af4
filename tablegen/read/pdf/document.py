"""Opens a PDF and hands over what each page shows."""

from collections.abc import Generator, Iterable
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from tablegen.errors import InputError, Place
from tablegen.progress import report_progress
from tablegen.read.grid import Entry, FileContents, PageBox
from tablegen.read.layout.grids import GridCollector
from tablegen.read.layout.ink import Ink, ObstructedWord
from tablegen.read.layout.page import tables_of
from tablegen.read.pdf.cell_count import check_cell_count
from tablegen.read.pdf.drawn_tables import drawn_tables
from tablegen.read.pdf.hidden_words import with_hidden_cells, with_obstructions
from tablegen.read.pdf.opening import PdfFile, open_pdf
from tablegen.read.pdf.sight import read_ink
from tablegen.read.scan import INSTALL_REMEDY, is_installed
from tablegen.read.scan.scans import Scans
from tablegen.read.sharing import allowed_sharing

_LONG_FILE = 6  # pages; fewer are read before a process has started, or a progress bar is noticed
_BATCH, _MOST_BATCHES = 2, 40  # pages for a process at a time, and more in a long file, which is sent with each batch
_FEW_GLYPHS = 100  # a scan may carry a stamp or a page number as text
_PAGE_REMEDY = f"{INSTALL_REMEDY} Or export the PDF from the program that made the table."
_DRAWN_FIGURES = "These numbers are a picture or outlines. Set them as text, or export the page as a picture."


def read_pdf(content: bytes, path: Path, page: int | None) -> FileContents:
    """Reads the tables and the other text of one page, or of all."""
    collector, scans = GridCollector(path), Scans()
    obstacles: list[InputError] = []
    pictures: list[Entry] = []
    comments: list[Entry] = []
    obstructed: dict[int, list[ObstructedWord]] = {}
    with open_pdf(content, path) as file, closing(_inks(file, file.page_numbers(page))) as inks:
        for number, ink in inks:
            place = Place(path, part=f"page {number}")
            comments += [Entry(text, place, page=number, box=box) for text, box in ink.comments]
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
    return replace(contents, lines=contents.lines + comments, pictures=contents.pictures + pictures)


def _inks(file: PdfFile, numbers: range) -> Generator[tuple[int, Ink], None, None]:
    """Yields each page's number and ink. A long file shows its progress, and other processes may look at its pages."""
    is_long, task = len(numbers) >= _LONG_FILE, f"Reading {file.path.name}"
    inks: Iterable[Ink] = (_ink(file, number) for number in numbers)
    with ExitStack() as cleanup:
        if is_long:
            report_progress(task, 0, len(numbers))
            cleanup.callback(report_progress, task, len(numbers), len(numbers))
        check_cell_count(file, file.check_limits(numbers))
        if is_long and (share := allowed_sharing()):
            size = max(_BATCH, len(numbers) // _MOST_BATCHES)
            batches = [numbers[start : start + size] for start in range(0, len(numbers), size)]
            results = share(partial(_batch_of_inks, file.content, file.path), batches)
            inks = chain.from_iterable(cleanup.enter_context(results))
        for done, (number, ink) in enumerate(zip(numbers, inks, strict=True)):
            if is_long:
                report_progress(task, done, len(numbers))
            yield number, ink


def _batch_of_inks(content: bytes, path: Path, numbers: range) -> list[Ink]:
    with open_pdf(content, path) as file:
        return [_ink(file, number) for number in numbers]


def _ink(file: PdfFile, number: int) -> Ink:
    return with_hidden_cells(read_ink(file, number))


def _why_only_its_picture_tells(ink: Ink, drawn: list[PageBox]) -> str | None:
    """Returns why a page has to be read from its picture, or None if its text layer serves."""
    if ink.is_scrambled:
        return "The fonts of this page do not say which characters they draw."
    is_picture = (ink.has_large_picture and len(ink.glyphs) < _FEW_GLYPHS) or (ink.segments and not ink.glyphs)
    if (is_picture or drawn) and not tables_of(ink):
        return "This page has no text layer for a table: it is a scan or a picture."
    return None

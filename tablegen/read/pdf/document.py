"""Opens a PDF and hands over what each page shows."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from tablegen.errors import InputError, Place
from tablegen.read.grid import Entry, FileContents, PageBox
from tablegen.read.pdf.cell_count import check_cell_count
from tablegen.read.pdf.grids import GridCollector
from tablegen.read.pdf.ink import Ink, ObstructedWord
from tablegen.read.pdf.opening import open_pdf
from tablegen.read.pdf.sight import read_ink
from tablegen.read.pdf.unseen import drawn_tables, tables_of, with_hidden_cells, with_obstructions
from tablegen.read.scan import INSTALL_REMEDY, is_installed
from tablegen.read.scan.scans import Scans

Sharing = Callable[[Callable[[range], list[Ink]], list[range]], AbstractContextManager[Iterator[list[Ink]]]]

_FEWEST_SHARED = 6  # pages; fewer are read before a process has started
_BATCH, _MOST_BATCHES = 2, 40  # pages for a process at a time, and more in a long file, which is sent with each batch
_FEW_GLYPHS = 100  # a scan may carry a stamp or a page number as text
_PAGE_REMEDY = f"{INSTALL_REMEDY} Or export the PDF from the program that made the table."
_DRAWN_FIGURES = "These numbers are a picture or outlines. Set them as text, or export the page as a picture."


def read_pdf(content: bytes, path: Path, page: int | None, share: Sharing | None = None) -> FileContents:
    """Reads the tables and the other text of one page, or of all. `share` may give pages to other processes."""
    collector, scans = GridCollector(path), Scans()
    obstacles: list[InputError] = []
    pictures: list[Entry] = []
    comments: list[Entry] = []
    obstructed: dict[int, list[ObstructedWord]] = {}
    with open_pdf(content, path) as file, ExitStack() as cleanup:
        numbers = file.page_numbers(page)
        check_cell_count(file, file.check_limits(numbers))
        inks: Iterable[Ink] = (read_ink(file, number) for number in numbers)
        if share and len(numbers) >= _FEWEST_SHARED:
            size = max(_BATCH, len(numbers) // _MOST_BATCHES)
            batches = [numbers[start : start + size] for start in range(0, len(numbers), size)]
            inks = chain.from_iterable(cleanup.enter_context(share(partial(_read_inks, content, path), batches)))
        for number, ink in zip(numbers, map(with_hidden_cells, inks), strict=True):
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


def _read_inks(content: bytes, path: Path, numbers: range) -> list[Ink]:
    with open_pdf(content, path) as file:
        return [read_ink(file, number) for number in numbers]


def _why_only_its_picture_tells(ink: Ink, drawn: list[PageBox]) -> str | None:
    """Returns why a page has to be read from its picture, or None if its text layer serves."""
    if ink.is_scrambled:
        return "The fonts of this page do not say which characters they draw."
    is_picture = (ink.has_large_picture and len(ink.glyphs) < _FEW_GLYPHS) or (ink.segments and not ink.glyphs)
    if (is_picture or drawn) and not tables_of(ink):
        return "This page has no text layer for a table: it is a scan or a picture."
    return None

"""tablegen list"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from tablegen.api import File, as_frame
from tablegen.api.options import language_for
from tablegen.render.text import columns
from tablegen.report.formulas import formula_lines, formula_records
from tablegen.report.library import library_lines, library_names, library_records
from tablegen.report.records import contents_records
from tablegen.table.book import compute_books

if TYPE_CHECKING:
    from pandas import DataFrame


def list_contents(*targets: File, formulas: bool = False, library: bool = False, lang: str | None = None) -> DataFrame:
    """Lists the tables and charts of the targets, the kernel's formulas, or the library of joints."""
    if library:
        return as_frame(library_records(language_for(lang)))
    return as_frame(formula_records() if formulas else contents_records(compute_books(targets), language_for(lang)))


def contents_lines(targets: Sequence[File], formulas: bool, library: bool, lang: str | None) -> Iterator[str]:
    yield from formula_lines() if formulas else ()
    yield from library_lines(language_for(lang)) if library else ()
    if formulas or library:
        return
    for book in compute_books(targets):
        language = language_for(lang, book.catalog)
        yield f"{book.catalog.name}: {book.catalog.about.title.plain(language)}"
        yield from columns([list(record.values()) for record in contents_records([book], language)], "  ")
    yield from () if targets else library_names()

"""tablegen list"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from tablegen.api import File, as_frame
from tablegen.api.options import language_for, warning_of_fallbacks
from tablegen.catalog.targets import bundled
from tablegen.locale import Language
from tablegen.render.text import columns
from tablegen.report.formulas import formula_lines, formula_records
from tablegen.report.library import library_lines, library_names, library_records
from tablegen.report.records import Record, contents_records
from tablegen.table.book import compute_books
from tablegen.table.model import Book, Table

if TYPE_CHECKING:
    from pandas import DataFrame


def list_contents(*targets: File, formulas: bool = False, library: bool = False, lang: str | None = None) -> DataFrame:
    """Lists the tables and charts of the targets, the kernel's formulas, or the library of joints."""
    if library:
        return as_frame(library_records(language_for(lang)))
    if formulas:
        return as_frame(formula_records())
    return as_frame(record for book in compute_books(targets) for record in _records(book, language_for(lang)))


def _records(book: Book, language: Language) -> list[Record]:
    with warning_of_fallbacks(book.catalog, language):
        return list(contents_records([book], language))


def _to_paste(table: Table) -> str:
    """Names a table as a command takes it, in double quotes if need be, which the shells of Windows take too."""
    path = table.catalog.path
    target = table.name if path in bundled().values() else f"{path.as_posix()}/{table.id}"
    return target if re.fullmatch(r"[\w./:+-]+", target) else f'"{target}"'


def contents_lines(targets: Sequence[File], formulas: bool, library: bool, lang: str | None) -> Iterator[str]:
    yield from formula_lines() if formulas else ()
    yield from library_lines(language_for(lang)) if library else ()
    if formulas or library:
        return
    for book in compute_books(targets):
        language = language_for(lang, book.catalog)
        with warning_of_fallbacks(book.catalog, language):
            title = book.catalog.about.title.plain(language)
            records = zip(book.contents, contents_records([book], language), strict=True)
            rows = [list({**record, "target": _to_paste(table)}.values()) for table, record in records]
        yield f"{book.catalog.name}: {title}"
        yield from columns(rows, "  ")
    yield from () if targets else library_names()

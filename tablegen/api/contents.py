"""tablegen list"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from tablegen.api import File, as_frame
from tablegen.api.options import language_for
from tablegen.render.text import columns
from tablegen.report.formulas import formula_lines, formula_records
from tablegen.report.records import contents_records
from tablegen.table.book import compute_books

if TYPE_CHECKING:
    from pandas import DataFrame


def list_contents(*targets: File, formulas: bool = False, lang: str | None = None) -> DataFrame:
    """Lists the tables and charts of the targets, or the kernel's formulas."""
    return as_frame(formula_records() if formulas else contents_records(compute_books(targets), language_for(lang)))


def contents_lines(targets: Sequence[File], formulas: bool, lang: str | None) -> Iterator[str]:
    yield from formula_lines() if formulas else ()
    for book in () if formulas else compute_books(targets):
        language = language_for(lang, book.catalog)
        yield f"{book.catalog.name}: {book.catalog.about.title.plain(language)}"
        yield from columns([list(record.values()) for record in contents_records([book], language)], "  ")

"""tablegen explain"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from tablegen.api import File, Names
from tablegen.api.options import one_table, style_for, warning_of_fallbacks
from tablegen.api.output import write_files
from tablegen.catalog.settings import Setting
from tablegen.checking.published import audit_published, published_files
from tablegen.errors import InputError
from tablegen.render.document import Division
from tablegen.render.text import part_text
from tablegen.render.theme import Style
from tablegen.report.explanation import explanation
from tablegen.table.findings import split_id
from tablegen.table.model import Book, Table
from tablegen.table.selection import select_cell
from tablegen.text import Phrase, phrase


def explain(
    table: File,
    cell: str = "",
    /,
    *,
    set: Mapping[str, Setting] | None = None,
    accept: Names = (),
    lang: str | None = None,
    theme: File | None = None,
    **selection: object,
) -> Explanation:
    """Explains one cell step by step. Select it by keywords, or by its id from an audit."""
    book, computed = one_table(table, set, accept)
    pairs = dict(pair.partition("=")[::2] for pair in split_id(cell))
    return Explanation(book, computed, pairs | selection, style_for(book.catalog, lang, theme))


class Explanation:
    """One cell, step by step. `str()` gives it as text, and a notebook shows it typeset."""

    value: float
    """Unrounded, in `unit`; NaN for a dash."""
    unit: str
    mode: str
    """The governing failure mode, if there are several."""

    def __init__(self, book: Book, table: Table, selection: Mapping[str, object], style: Style) -> None:
        cell = select_cell(table, selection)
        printed = [] if book.settings or not published_files(book) else audit_published(book, about=cell).judgements
        self._catalog = book.catalog
        self._style = style
        self._explained = partial(explanation, table, cell, [j for j in printed if j.cell is cell], style.language)
        self.value, self.unit, self.mode = cell.value, cell.unit.label, cell.mode
        with warning_of_fallbacks(book.catalog, style.language):
            self._text = part_text(self._explained(with_ids=True), style.language)

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        from tablegen.render.html.notebook import part_html

        return part_html(self._explained(with_ids=True), self._style.language)

    def save(self, path: File) -> Path:
        """Writes it as a PDF sheet."""
        from tablegen.render.pdf.document import pdf_job
        from tablegen.report.parts import about

        if Path(path).suffix.lower() != ".pdf":
            raise InputError(f"An explanation is written as a PDF, not as '{path}'.", "End the name with .pdf.")
        document = about(self._catalog, phrase("Calculation sheet"), [Division(Phrase(), [self._explained()])])
        with warning_of_fallbacks(self._catalog, self._style.language):
            return write_files({Path(path): pdf_job(document, self._style)()})[0]

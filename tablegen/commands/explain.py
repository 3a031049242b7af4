"""tablegen explain"""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from tablegen.audit.published import published_comparisons, published_files, report_on
from tablegen.catalog.settings import Given
from tablegen.catalog.targets import TargetName
from tablegen.commands.options import one_table, style_for
from tablegen.commands.output import write_files
from tablegen.errors import InputError
from tablegen.render.document import Division, about
from tablegen.render.explanation import explanation
from tablegen.render.html import part_html
from tablegen.render.terminal import part_text
from tablegen.table.selection import select_cell
from tablegen.text import Phrase, phrase


class Explanation:
    """One cell, step by step. `str()` gives it as text, and a notebook shows it typeset."""

    value: float
    """Unrounded, in `unit`; NaN for a dash."""
    unit: str
    mode: str
    """The governing failure mode, if there are several."""

    def __init__(
        self,
        target: TargetName,
        selection: Mapping[str, object],
        settings: Given,
        lang: str | None,
        theme: Path | None,
    ) -> None:
        book, table = one_table(target, settings)
        cell = select_cell(table, selection)
        printed = (
            []
            if book.settings or not published_files(book)
            else report_on(book, published_comparisons(book)).judgements
        )
        self._catalog = book.catalog
        self._style = style_for(book.catalog, lang, theme)
        self._part = explanation(table, cell, [j for j in printed if j.cell is cell], self._style.language)
        self.value, self.unit, self.mode = cell.value, cell.unit.label, cell.mode

    def __repr__(self) -> str:
        return part_text(self._part, self._style.language)

    def _repr_html_(self) -> str:
        return part_html(self._part, self._style.language)

    def save(self, path: str | PathLike[str]) -> Path:
        """Writes it as a PDF sheet."""
        from tablegen.render.pdf import pdf_job

        if Path(path).suffix.lower() != ".pdf":
            raise InputError(f"An explanation is written as a PDF, not as '{path}'.", "End the name with .pdf.")
        document = about(self._catalog, phrase("Calculation sheet", "Rechenblatt"), [Division(Phrase(), [self._part])])
        return write_files({Path(path): pdf_job(document, self._style)()})[0]

"""A regenerated table in a notebook."""

from __future__ import annotations

from collections.abc import Mapping

from pandas import DataFrame

from tablegen.api import File, Names
from tablegen.api.options import language_for, one_table, warning_of_fallbacks
from tablegen.catalog.settings import Setting
from tablegen.locale import Language
from tablegen.render.html.notebook import part_html
from tablegen.render.text import part_text
from tablegen.report.parts import table_part
from tablegen.report.records import cell_records
from tablegen.table.model import Table


def compute(
    table: File, *, set: Mapping[str, Setting] | None = None, accept: Names = (), lang: str | None = None
) -> TableView:
    """Regenerates one table, without writing a file."""
    book, computed = one_table(table, set, accept)
    return TableView(computed, language_for(lang, book.catalog))


class TableView:
    """Shows itself in the printed layout."""

    cells: DataFrame
    """A row for each result: its keys, value, rounded value, unit, governing mode, basis, warning and note."""

    def __init__(self, table: Table, language: Language) -> None:
        self._part = table_part(table, language)
        self._language = language
        with warning_of_fallbacks(table.catalog, language):
            self.cells = DataFrame(list(cell_records(table, language)))
            self._text = part_text(self._part, language)

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return part_html(self._part, self._language)

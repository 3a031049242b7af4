"""A regenerated table in a notebook."""

from __future__ import annotations

from pandas import DataFrame

from tablegen.render.document import table_part
from tablegen.render.html import part_html
from tablegen.render.records import cell_records
from tablegen.render.terminal import part_text
from tablegen.table.model import Table
from tablegen.text import Language


class TableView:
    """Shows itself in the printed layout."""

    cells: DataFrame
    """A row for each result: its keys, value, rounded value, unit, governing mode, basis, warning and note."""

    def __init__(self, table: Table, language: Language) -> None:
        self._part = table_part(table, language)
        self._language = language
        self.cells = DataFrame(list(cell_records(table, language)))

    def __repr__(self) -> str:
        return part_text(self._part, self._language)

    def _repr_html_(self) -> str:
        return part_html(self._part, self._language)

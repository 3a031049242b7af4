"""XlsxWriter's worksheet, made quicker and able to tell the heights of its rows.

Only this module leans on how XlsxWriter keeps and writes cells, which is why pyproject.toml pins its minor version.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import NamedTuple

from xlsxwriter import worksheet
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name


class FormulaColumn(NamedTuple):
    formulas: Iterable[str]
    values: Iterable[float]  # that they give now; #N/A stands for what is not finite


class _Block(NamedTuple):
    """Stands in the first cell of each of its rows, and makes the XML of a row only when that is written."""

    rows: Iterator[str]


_NO_CELLS = _Block(repeat(""))


class Worksheet(worksheet.Worksheet):
    def __init__(self) -> None:
        super().__init__()
        self.heights: dict[int, float] = {}

    def set_row(self, row: int, height: float | None = None, *others: object) -> None:
        super().set_row(row, height, *others)
        if height is not None:
            self.heights[row] = height

    def write_formula(self, row: int, column: int, formula: str, look: Format | None, value: float | str) -> None:
        """Spares the slow search of each formula for functions of newer Excels. Ours have none."""
        self._put(row, column, worksheet.CellFormulaTuple(formula.removeprefix("="), look, value))

    def write_formulas(self, rows: Sequence[int], left: int, columns: Sequence[FormulaColumn], look: Format) -> None:
        """Writes a block of formulas at once, which takes a fraction of the time and memory of cell after cell."""
        style = look._get_xf_index()
        cells = [_cells_xml(rows, column, each, style) for column, each in enumerate(columns, left)]
        block = _Block(map("".join, zip(*cells, strict=True)))
        for row in rows:
            self._put(row, left + len(columns) - 1, _NO_CELLS)  # so that the row is known to reach this far
            self._put(row, left, block)

    def text_at(self, row: int, column: int) -> object:
        """Gives a text that was written, with its format, for `repeat_text` on any sheet of the workbook."""
        return self.table[row][column]

    def repeat_text(self, row: int, column: int, text: object) -> None:
        self.str_table.count += 1
        self._put(row, column, text)

    def _put(self, row: int, column: int, cell: object) -> None:
        if not self._check_dimensions(row, column):
            self.table[row][column] = cell

    def _write_sheet_data(self) -> None:
        super()._write_sheet_data()
        self.table.clear()  # which makes room for packing the XML

    def _write_cell(self, row: int, column: int, cell: object) -> None:
        if type(cell) is _Block:
            self.fh.write(next(cell.rows))
        else:
            super()._write_cell(row, column, cell)


def _cells_xml(rows: Sequence[int], column: int, cells: FormulaColumn, style: int) -> Iterator[str]:
    letter = xl_col_to_name(column)
    for row, formula, value in zip(rows, cells.formulas, cells.values, strict=False):
        text = formula.removeprefix("=").replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
        if math.isfinite(value):
            yield f'<c r="{letter}{row + 1}" s="{style}"><f>{text}</f><v>{value}</v></c>'
        else:
            yield f'<c r="{letter}{row + 1}" s="{style}" t="e"><f>{text}</f><v>#N/A</v></c>'

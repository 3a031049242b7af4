"""XlsxWriter's worksheet, made quicker and able to tell the heights of its rows.

Only this module leans on how XlsxWriter keeps and writes cells, which is why pyproject.toml pins its minor version.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlsxwriter import worksheet
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name


class FormulaColumn(NamedTuple):
    formulas: Iterable[str]
    values: Iterable[float]  # that they give now; #N/A stands for what is not finite


class _ReadyCells(str):
    """The XML of cells that follow each other in a row."""

    __slots__ = ()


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
        style, written = look._get_xf_index(), []
        for column, (formulas, values) in enumerate(columns, left):
            start = f'<c r="{xl_col_to_name(column)}'
            written.append(
                [
                    f'{start}{row + 1}" s="{style}"><f>{formula}</f><v>{value}</v></c>'
                    if math.isfinite(value)
                    else f'{start}{row + 1}" s="{style}" t="e"><f>{formula}</f><v>#N/A</v></c>'
                    for row, formula, value in zip(rows, map(_formula_xml, formulas), values, strict=False)
                ]
            )
        for row, *cells in zip(rows, *written, strict=True):
            self._put(row, left + len(columns) - 1, _NO_CELLS)  # so that the row is known to reach this far
            self._put(row, left, _ReadyCells("".join(cells)))

    def text_at(self, row: int, column: int) -> object:
        """Gives a text that was written, with its format, for `repeat_text` on any sheet of the workbook."""
        return self.table[row][column]

    def repeat_text(self, row: int, column: int, text: object) -> None:
        self.str_table.count += 1
        self._put(row, column, text)

    def _put(self, row: int, column: int, cell: object) -> None:
        if not self._check_dimensions(row, column):
            self.table[row][column] = cell

    def _write_cell(self, row: int, column: int, cell: object) -> None:
        if type(cell) is _ReadyCells:
            self.fh.write(cell)
        else:
            super()._write_cell(row, column, cell)


_NO_CELLS = _ReadyCells()


def _formula_xml(formula: str) -> str:
    return formula.removeprefix("=").replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")

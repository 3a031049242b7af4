"""XlsxWriter's worksheet, made quicker and able to tell the heights of its rows.

Only this module leans on how XlsxWriter keeps and writes cells, which is why pyproject.toml pins its minor version.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from xlsxwriter import worksheet
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name

_NO_VALUE = "#N/A"
_letters = cache(xl_col_to_name)


class FormulaColumn(NamedTuple):
    formulas: Iterable[str]  # without their `=`, and `escaped`
    values: Iterable[float]  # that they give now; #N/A stands for what is not finite


class _Block(NamedTuple):
    """Stands in the first cell of each of its rows, and makes the XML of a row only when that is written."""

    rows: Iterator[str]


class Worksheet(worksheet.Worksheet):
    """Takes blanks, numbers, texts and plain formulas. No cell inherits the format of its row or column."""

    def __init__(self) -> None:
        super().__init__()
        self.heights: dict[int, float] = {}

    def set_row(self, row: int, height: float | None = None, *others: object) -> None:
        super().set_row(row, height, *others)
        if height is not None:
            self.heights[row] = height

    def write_formula(self, row: int, column: int, formula: str, look: Format | None, value: float | str) -> None:
        """Spares the slow search of each formula for functions of newer Excels. Ours have none."""
        self.put(row, column, worksheet.CellFormulaTuple(formula.removeprefix("="), look, value))

    def write_formulas(self, rows: Sequence[int], left: int, columns: Sequence[FormulaColumn], look: Format) -> None:
        """Writes a block of formulas at once, which takes a fraction of the time and memory of cell after cell."""
        style, numbers = look._get_xf_index(), [str(row + 1) for row in rows]
        cells = [_formulas_xml(numbers, column, each, style) for column, each in enumerate(columns, left)]
        block = _Block(map("".join, zip(*cells, strict=True)))
        self._check_dimensions(rows[-1], left + len(columns) - 1)
        for row in rows:
            self.put(row, left, block)

    def blank_cell(self, look: Format) -> object:
        """Makes a cell for `put`, as do the two below. `put_again` repeats it on any sheet of the workbook."""
        return worksheet.CellBlankTuple(look)

    def text_cell(self, text: str, look: Format) -> object:
        return worksheet.CellStringTuple(self.str_table._get_shared_string_index(text), look)

    def rich_cell(self, xml: str, text: str, look: Format) -> object:
        return worksheet.CellRichStringTuple(self.str_table._get_rich_string_index(xml), look, text)

    def put(self, row: int, column: int, cell: object) -> None:
        if not self._check_dimensions(row, column):
            self.table[row][column] = cell

    def put_again(self, row: int, column: int, cell: object) -> None:
        self.str_table.count += type(cell) is not worksheet.CellBlankTuple
        self.put(row, column, cell)

    def _write_rows(self) -> None:
        """Is far quicker than XlsxWriter's, which escapes each attribute and visits each gap between the cells."""
        for row in sorted(self.table.keys() | self.row_info.keys()):
            number, cells = str(row + 1), self.table.pop(row, {})  # which makes room for packing the XML
            self._write_row(row, None, self.row_info.get(row))
            self.fh.write("".join([_cell_xml(number, column, cells[column]) for column in sorted(cells)]) + "</row>")


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _cell_xml(row: str, column: int, cell: worksheet.CellFormulaTuple) -> str:
    kind = type(cell)
    if kind is _Block:
        return str(next(cell.rows))
    start = f'<c r="{_letters(column)}{row}"' + (f' s="{cell.format._get_xf_index()}"' if cell.format else "")
    if kind is worksheet.CellBlankTuple:
        return f"{start}/>"
    if kind is worksheet.CellNumberTuple:
        return f"{start}><v>{cell.number:.16G}</v></c>"
    if kind is not worksheet.CellFormulaTuple:
        return f'{start} t="s"><v>{cell.string}</v></c>'
    if isinstance(cell.value, str):
        start += ' t="e"' if cell.value == _NO_VALUE else ' t="str"'
    return f"{start}><f>{escaped(cell.formula)}</f><v>{escaped(str(cell.value))}</v></c>"


def _formulas_xml(rows: Sequence[str], column: int, cells: FormulaColumn, style: int) -> Iterator[str]:
    start, end = f'<c r="{_letters(column)}', f'" s="{style}"'
    for row, formula, value in zip(rows, cells.formulas, cells.values, strict=False):
        if math.isfinite(value):
            yield f"{start}{row}{end}><f>{formula}</f><v>{value}</v></c>"
        else:
            yield f'{start}{row}{end} t="e"><f>{formula}</f><v>{_NO_VALUE}</v></c>'

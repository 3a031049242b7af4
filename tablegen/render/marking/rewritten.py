"""An .xlsx with the cells of an .xls or .ods workbook, which can take marks as the original cannot."""

import io
import re
from collections.abc import Sequence
from functools import cache

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from tablegen.read.workbook.looks import Look
from tablegen.read.workbook.sheet import EPOCH_1904, LAST_COLUMN, LAST_ROW, POINTS_PER_CHARACTER, Area, Sheet
from tablegen.render.excel.writer import CREATED, free_sheet_name

_OWN_INK = re.compile(r"\[#[0-9A-F]{6}\]")  # Excel's number formats have only colours with a name
_PIXELS_PER_CHARACTER = 7


def rewritten(sheets: Sequence[Sheet]) -> tuple[bytes, dict[str, str]]:
    """Returns the workbook, and the name that each sheet has in it. Formulas, borders and drawings are left out."""
    file = io.BytesIO()
    options = {"in_memory": True, "date_1904": sheets[0].epoch == EPOCH_1904}
    with xlsxwriter.Workbook(file, options) as book:
        book.set_properties({"created": CREATED})
        format_of = cache(lambda look: book.add_format(_properties(look)))
        taken: set[str] = set()
        names = {sheet.name: free_sheet_name(sheet.name, taken) for sheet in sheets}
        for sheet in sheets:
            formats = {position: format_of(cell.look) for position, cell in sheet.cells.items()}
            _write(sheet, book.add_worksheet(names[sheet.name]), formats)
    return file.getvalue(), names


def _write(sheet: Sheet, target: Worksheet, formats: dict[tuple[int, int], Format]) -> None:
    bottom = min(max((row for row, _ in sheet.cells), default=0), LAST_ROW)
    right = min(max((column for _, column in sheet.cells), default=0), LAST_COLUMN)
    for area in sheet.merged:
        inside = Area(area.top, area.left, min(area.bottom, bottom), min(area.right, right))
        if inside[:2] != inside[2:] and inside.holds(inside[:2]):
            try:
                target.merge_range(*(number - 1 for number in inside), "", formats.get(inside[:2]))
            except xlsxwriter.exceptions.OverlappingRange:
                continue
    for (row, column), cell in sheet.cells.items():
        write = target.write_string if isinstance(cell.value, str) else target.write_number
        write(row - 1, column - 1, cell.value, formats[row, column])
    for row in {row for row, _ in sheet.cells}:
        target.set_row(row - 1, sheet.rows.size(row))
    for column in range(1, right + 1):
        pixels = round(sheet.columns.size(column) / POINTS_PER_CHARACTER * _PIXELS_PER_CHARACTER)
        target.set_column_pixels(column - 1, column - 1, pixels or None, None, {"hidden": not pixels})


def _properties(look: Look) -> dict[str, object]:
    properties = {
        "num_format": _OWN_INK.sub("", look.number_format),
        "font_color": look.ink and f"#{look.ink}",
        "bg_color": look.ground and f"#{look.ground}",
        "font_size": look.size,
        "font_strikeout": look.is_struck,
        "align": look.across,
        "valign": "vcenter" if look.down == "center" else look.down,
        "text_wrap": look.wraps,
        "shrink": look.is_fitted,
    }
    return {name: value for name, value in properties.items() if value}

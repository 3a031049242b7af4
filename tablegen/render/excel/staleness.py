"""Shows, beside a live table, which of its words no longer hold once one of its inputs is changed."""

from xlsxwriter.utility import xl_rowcol_to_cell

from tablegen.render.excel.input_cells import IMPLAUSIBLE_CHANGE
from tablegen.render.excel.sheet import Worksheet
from tablegen.render.excel.writer import Writer
from tablegen.text import phrase

_CHANGED = phrase(
    "Inputs have been changed. The numbers follow; red or struck-out text no longer holds, and no limit was checked."
)
_IMPLAUSIBLE = phrase(
    "Inputs have been changed to an implausible value. Do not use these numbers; see the sheet of inputs."
)
_ALL_IS_WELL = " "
_ALARM = "#b3261e"


def write_alarm(writer: Writer, sheet: Worksheet, row: int, columns: int, changes: str) -> None:
    """Shows an alarm, and strikes out what quotes inputs, once the formula `changes` counts a changed input."""
    plain = writer.style.plain
    alarm = f'IF({changes}<{IMPLAUSIBLE_CHANGE},"{plain(_CHANGED)}","{plain(_IMPLAUSIBLE)}")'
    formula = f'=IF({changes}=0,"{_ALL_IS_WELL}",{alarm})'
    look = writer.format(font_color=_ALARM, font_size=10, bold=True, text_wrap=True, valign="vcenter")
    if columns > 1:
        sheet.merge_range(row, 0, row, columns - 1, "", look)
    sheet.write_formula(row, 0, formula, look, _ALL_IS_WELL)
    _once_changed(sheet, row, [(row, 0)], writer.book.add_format({"bg_color": _ALARM, "font_color": "#ffffff"}))
    # LibreOffice applies no conditional font to a text with a subscript, but it does fill the cell.
    struck = writer.book.add_format({"font_strikeout": True, "font_color": _ALARM, "bg_color": "#f8c9c4"})
    _once_changed(sheet, row, writer.quoting[sheet.name], struck)


def _once_changed(sheet: Worksheet, alarm_row: int, cells: list[tuple[int, int]], look: object) -> None:
    if cells:
        rule = {"type": "formula", "criteria": f'=$A${alarm_row + 1}<>"{_ALL_IS_WELL}"', "format": look}
        addresses = " ".join(xl_rowcol_to_cell(*cell) for cell in dict.fromkeys(cells))
        sheet.conditional_format(*cells[0], *cells[0], rule | {"multi_range": addresses})

"""Sets forms as a workbook, with shaded cells to fill in and drop-down lists."""

from collections.abc import Sequence
from dataclasses import replace
from textwrap import wrap

from tablegen.render.document import Document
from tablegen.render.excel.printing import ROW_POINTS, Pages, narrowed
from tablegen.render.excel.sheet import Worksheet
from tablegen.render.excel.writer import RULE, Properties, Writer, quoted
from tablegen.render.form import Choices, Field, FormKey, FormRow, FormSheet, Heading, Listed
from tablegen.render.theme import Style
from tablegen.text import NO_TEXT, Phrase, literal

_MARK_ROW, _LABEL_ROW, _KEY_ROW, _FIRST_ROW = 3, 4, 5, 6  # below the title and two lines of advice
_SHADED_ROWS = 15  # left empty under the last
_LAST_ROW = 2000  # that has the drop-down lists
_INSET: Properties = {"valign": "top", "align": "left", "indent": 1}
_TO_FILL_IN: Properties = _INSET | {"bg_color": "#fffbe6", "border": 1, "border_color": RULE}
_AS_TEXT: Properties = {"num_format": "@"}
_NARROWEST = 14  # characters, for the longer words of a label
_WHITE = "#ffffff"
_PADDING = 3  # points


def forms_bytes(forms: list[FormSheet], style: Style) -> bytes:
    writer = Writer(Document(forms[0].title, NO_TEXT, []), style)
    for form in forms:
        _FormWriter(writer, form).write()
    return writer.finish()


class _FormWriter:
    def __init__(self, writer: Writer, form: FormSheet) -> None:
        self.writer, self.form = writer, form
        least = [
            max(len(each.key) + 2 if isinstance(each.key, str) else 0, _NARROWEST, each.width / 2)
            for each in form.columns
        ]
        self.widths = narrowed([column.width for column in form.columns], least)
        self.sheet: Worksheet = writer.add_sheet(writer.style.plain(form.name))

    def write(self) -> None:
        pages = Pages(self.sheet, self.writer.style.theme.paper, self.widths)
        pages.spread_if_illegible()
        self.sheet.set_tab_color(self.writer.colours.accent if self.form.mark else RULE)
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self._write_top()
        pages.repeat(_LABEL_ROW, _KEY_ROW + 1)
        blanks = [column.blank for column in self.form.columns]
        spare: list[FormRow] = [[replace(blank, choices=None) if blank else NO_TEXT for blank in blanks]]
        for row, cells in enumerate(self.form.rows + spare * _SHADED_ROWS * all(blanks), _FIRST_ROW):
            self._write_row(row, cells)
        for column, blank in enumerate(blanks):
            look = self.writer.format(**_AS_TEXT) if blank and blank.is_text else None
            self.sheet.set_column(column, column, self.widths[column], look)
            self._offer(blank.choices if blank else None, _FIRST_ROW, _LAST_ROW, column)

    def _write_top(self) -> None:
        writer, sheet, colours = self.writer, self.sheet, self.writer.colours
        writer.text(sheet, 0, 0, self.form.title, bold=True, font_size=16, font_color=colours.accent)
        sheet.set_row(0, 26)
        for row, line in enumerate(self.form.advice, 1):
            writer.text(sheet, row, 0, line)
        writer.text(sheet, _MARK_ROW, 0, literal(self.form.mark), font_size=7, font_color=RULE, valign="vcenter")
        labelled = {"bg_color": colours.accent, "font_color": _WHITE, "font_size": 10, "border": 1}
        named = {"bg_color": colours.tint, "bold": True, "border": 1, "border_color": RULE, "indent": 1}
        for index, column in enumerate(self.form.columns):
            look = labelled | _INSET | {"border_color": RULE, "text_wrap": True}
            writer.text(sheet, _LABEL_ROW, index, column.label, **look)
            if isinstance(column.key, Field):
                writer.text(sheet, _KEY_ROW, index, NO_TEXT, **named | _TO_FILL_IN)
                self._offer(column.key.choices, _KEY_ROW, _KEY_ROW, index)
            else:
                writer.text(sheet, _KEY_ROW, index, literal(column.key), **named)
        self._fit(_LABEL_ROW, [column.label for column in self.form.columns])
        if not self.form.mark:
            sheet.set_row(_KEY_ROW, None, None, {"hidden": True})
        sheet.freeze_panes(_FIRST_ROW, 0)

    def _write_row(self, row: int, cells: FormRow) -> None:
        writer, sheet, colours = self.writer, self.sheet, self.writer.colours
        if isinstance(cells, Heading):
            sheet.set_row(row, 26)
            for column in range(len(self.form.columns)):
                text = NO_TEXT if column else cells.text
                writer.text(sheet, row, column, text, bold=True, font_color=colours.accent, bottom=1, bottom_color=RULE)
            return
        self._fit(row, cells)
        for column, cell in enumerate(cells):
            if isinstance(cell, Field):
                self._write_field(row, column, cell)
            elif isinstance(cell, FormKey):
                writer.text(sheet, row, column, literal(cell.name), font_color=colours.muted, **_INSET)
            elif cell:
                writer.text(sheet, row, column, cell, text_wrap=True, **_INSET)

    def _fit(self, row: int, cells: Sequence[Field | FormKey | Phrase]) -> None:
        """Makes room for the lines of a row, which not every program does by itself."""
        lines = [1]
        for cell, width in zip(cells, self.widths, strict=True):
            text = self.writer.style.plain(cell) if isinstance(cell, Phrase) else ""
            text = str(cell.value or "") if isinstance(cell, Field) and cell.is_text else text
            lines.append(len(wrap(text, int(width))))
        self.sheet.set_row(row, max(lines) * ROW_POINTS + _PADDING)

    def _write_field(self, row: int, column: int, cell: Field) -> None:
        look = _TO_FILL_IN | (_AS_TEXT | {"text_wrap": True} if cell.is_text else {})
        if isinstance(cell.value, int | float):
            self.sheet.write_number(row, column, cell.value, self.writer.format(**look))
        else:
            self.writer.text(self.sheet, row, column, literal(cell.value or ""), **look)
        self._offer(cell.choices, row, row, column)

    def _offer(self, choices: Choices | None, top: int, bottom: int, column: int) -> None:
        """Offers the list, and refuses nothing else: a bare name may be typed too, and the build says what is wrong."""
        if choices:
            source = self._range(choices) if isinstance(choices, Listed) else choices
            rule = {"validate": "list", "source": source, "show_error": False}
            self.sheet.data_validation(top, column, bottom, column, rule)

    def _range(self, listed: Listed) -> str:
        first, last = (_FIRST_ROW + 1 + row for row in (listed.first, listed.last))
        return f"={quoted(self.writer.style.plain(listed.sheet))}!$A${first}:$A${last}"

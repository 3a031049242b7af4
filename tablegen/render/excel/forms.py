"""Sets forms as a workbook, with shaded cells to fill in and drop-down lists."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from tablegen.render.document import Document
from tablegen.render.excel.printing import ROW_POINTS, Pages, narrowed
from tablegen.render.excel.sheet import Worksheet
from tablegen.render.excel.writer import CHARACTERS_PER_EM, RULE, Properties, Writer, quoted
from tablegen.render.form import Choices, Field, FormKey, FormRow, FormSheet, Heading, Listed
from tablegen.render.measure import ems
from tablegen.render.theme import Style
from tablegen.text import NO_TEXT, Phrase, as_phrase, literal

_MARK_ROW, _LABEL_ROW, _KEY_ROW, _FIRST_ROW = 3, 4, 5, 6  # below the title and two lines of advice
_SHADED_ROWS = 15  # left empty under the last
_LAST_ROW = 2000  # that has the drop-down lists
_WRAPPED: Properties = {"valign": "top", "align": "left", "text_wrap": True}
_TO_FILL_IN: Properties = _WRAPPED | {"bg_color": "#fffbe6", "border": 1, "border_color": RULE}
_AS_TEXT: Properties = {"num_format": "@"}
_POINTS, _LABEL_POINTS = 11, 9
_NARROWEST, _MARGINS = 7, 0.5  # characters
_LONGEST_UNBROKEN = 13  # characters; to keep a longer word of a label whole, the sheet would print too small
_LABEL_LINES = 6  # about; the labels stay on the screen, and must leave room for the rows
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
        # Further inputs go into the free columns. What follows those is only wording, for which a page has no room.
        free = [index for index, column in enumerate(form.columns) if isinstance(column.key, Field)]
        self.printed = free[-1] + 1 if free else len(form.columns)
        widths = [column.width for column in form.columns]
        least = [self._least_width(index) for index in range(self.printed)]
        self.widths = narrowed(widths[: self.printed], least) + widths[self.printed :]
        self.sheet: Worksheet = writer.add_sheet(writer.style.plain(form.name))

    def _least_width(self, index: int) -> float:
        """Gives the width that keeps the words of a column's name and entries whole, and its label low."""
        column = self.form.columns[index]
        cells = [column.key, *(row[index] for row in self.form.rows if not isinstance(row, Heading))]
        entries = [word for cell in cells for word in _word_widths(self._text_of(cell), _POINTS)]
        label = _word_widths(self._text_of(column.label), _LABEL_POINTS)
        unbroken = min(max(label, default=0), _LONGEST_UNBROKEN)
        return max(_NARROWEST, *entries, unbroken, sum(label) / _LABEL_LINES) + _MARGINS

    def _text_of(self, cell: Field | FormKey | Phrase | str) -> str:
        if isinstance(cell, Field):
            return str(cell.value or "")
        return cell.name if isinstance(cell, FormKey) else self.writer.style.plain(as_phrase(cell))

    def write(self) -> None:
        pages = Pages(self.sheet, self.writer.style.theme.paper, self.widths[: self.printed])
        self.sheet.set_tab_color(self.writer.colours.accent if self.form.mark else RULE)
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self._write_top()
        pages.repeat(_LABEL_ROW, _KEY_ROW + 1)
        blanks = [column.blank for column in self.form.columns]
        spare: list[FormRow] = [[replace(blank, choices=None) if blank else NO_TEXT for blank in blanks]]
        rows = self.form.rows + spare * _SHADED_ROWS * all(blanks)
        for row, cells in enumerate(rows, _FIRST_ROW):
            self._write_row(row, cells)
        if self.printed < len(self.widths):
            self.sheet.print_area(0, 0, _FIRST_ROW + len(rows) - 1, self.printed - 1)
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
        labelled = {"bg_color": colours.accent, "font_color": _WHITE, "font_size": _LABEL_POINTS, "border": 1}
        named = {"bg_color": colours.tint, "bold": True, "border": 1, "border_color": RULE} | _WRAPPED
        for index, column in enumerate(self.form.columns):
            look = labelled | _WRAPPED | {"border_color": RULE}
            writer.text(sheet, _LABEL_ROW, index, column.label, **look)
            if isinstance(column.key, Field):
                writer.text(sheet, _KEY_ROW, index, NO_TEXT, **named | _TO_FILL_IN)
                self._offer(column.key.choices, _KEY_ROW, _KEY_ROW, index)
            else:
                writer.text(sheet, _KEY_ROW, index, literal(column.key), **named)
        self._fit(_LABEL_ROW, [column.label for column in self.form.columns], _LABEL_POINTS)
        self._fit(_KEY_ROW, [column.key for column in self.form.columns])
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
                writer.text(sheet, row, column, literal(cell.name), font_color=colours.muted, **_WRAPPED)
            elif cell:
                writer.text(sheet, row, column, cell, **_WRAPPED)

    def _fit(self, row: int, cells: Sequence[Field | FormKey | Phrase | str], points: float = _POINTS) -> None:
        """Makes room for the lines of a row, which not every program does by itself."""
        words = (_word_widths(self._text_of(cell), points) for cell in cells)
        lines = max(_lines(each, width - _MARGINS) for each, width in zip(words, self.widths, strict=True))
        self.sheet.set_row(row, lines * ROW_POINTS * points / _POINTS + _PADDING)

    def _write_field(self, row: int, column: int, cell: Field) -> None:
        look = _TO_FILL_IN | (_AS_TEXT if cell.is_text else {})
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


def _word_widths(text: str, points: float) -> list[float]:
    """Measures in characters each piece after which a line may end, with its space."""
    scale = CHARACTERS_PER_EM * points / _POINTS
    return [ems(literal(word), "en") * scale for word in re.split(r"(?<=[ -])", text)]


def _lines(words: Sequence[float], room: float) -> int:
    lines, used = 1, 0.0
    for word in words:
        if used and used + word > room:
            lines, used = lines + 1, 0
        breaks = max(0, math.ceil(word / room) - 1)  # within a word that is longer than a line
        lines, used = lines + breaks, used + word - breaks * room
    return lines

"""Writes a layout onto a sheet."""

from decimal import Decimal
from functools import cache

from tablegen.read.scripts import superscript
from tablegen.render.excel.calculation import CalculationSheet
from tablegen.render.excel.limits import MAX_ROW_HEIGHT
from tablegen.render.excel.printing import ROW_POINTS
from tablegen.render.excel.sheet import Worksheet
from tablegen.render.excel.writer import RULE, SKETCH_MM, Properties, Writer, lines_needed
from tablegen.render.layout import TONE_FILLS, Box, Layout
from tablegen.text import DASH, Phrase, Run, join

_SKETCH_POINTS = 38
_LINE_POINTS = ROW_POINTS + 2  # of a row with one line


class GridWriter:
    def __init__(self, writer: Writer, live: CalculationSheet | None) -> None:
        self.writer = writer
        self.live = live

    def write(self, sheet: Worksheet, top: int, layout: Layout, widths: list[float]) -> None:
        heights = [float(ROW_POINTS + 1)] * layout.rows
        groups = {box.row for box in layout.boxes if box.height > 1 or box.kind == "heading"}
        wholes = [0] * layout.columns
        for box in layout.boxes if layout.is_sketched else ():
            wholes[box.column] = max(wholes[box.column], 0 if box.number is None else box.number.adjusted() + 1)
        for box in sorted(layout.boxes, key=lambda box: box.height):
            if box.number is None or box.sketch or heights[box.row] < _LINE_POINTS:
                room = sum(widths[box.column : box.column + box.width])
                lines = lines_needed(box.lines, self.writer, room) if box.number is None else 1
                needed = _LINE_POINTS + (lines - 1) * ROW_POINTS + (_SKETCH_POINTS if box.sketch else 0)
                heights[box.row + box.height - 1] += max(0, needed - sum(heights[box.row : box.row + box.height]))
            self._write_box(sheet, top, box, self._look(box, layout, groups), wholes[box.column])
        for row, height in enumerate(heights):
            sheet.set_row(top + row, min(height, MAX_ROW_HEIGHT))
        for box in layout.boxes:
            if box.sketch:
                last = box.row + box.height - 1
                pixels = sum(7 * width + 5 for width in widths[box.column : box.column + box.width])
                x, y = (pixels - SKETCH_MM * 96 / 25.4) / 2, (heights[last] - _SKETCH_POINTS) * 96 / 72
                self.writer.picture(sheet, top + last, box.column, (box.sketch, SKETCH_MM), x, y)

    def _look(self, box: Box, layout: Layout, groups: set[int]) -> Properties:
        colours = self.writer.colours
        in_header = box.row < layout.header_rows
        is_figure = box.kind == "number" and box.width == 1 and not box.tone
        # Under a sketch the figures are centred, and their format keeps the decimal marks in line.
        is_flush = is_figure and not layout.is_sketched
        align = "left" if box.left else "right" if is_flush else "center"
        look: Properties = {"align": align, "valign": "vcenter", "text_wrap": not is_figure}
        if in_header:
            look |= {"bold": True, "bg_color": colours.tint, "valign": "top" if box.sketch else "bottom"}
            last_header = box.row + box.height == layout.header_rows
            if last_header and box.kind == "header" and not box.left and not box.sketch and not layout.is_sketched:
                look |= {"align": "right", "indent": 1}
        elif layout.has_paragraphs:
            look |= {"valign": "top", "bottom": 1, "bottom_color": RULE}
        elif box.height > 1:
            look["valign"] = "top"
        if box.kind == "heading":
            look["bold"] = True
        if box.row == 0 or (box.row in groups and box.row > layout.header_rows):
            look |= {"top": 1 if box.row else 2, "top_color": RULE if box.row else colours.accent}
        end = box.row + box.height
        if end in (layout.header_rows, layout.rows) or box.kind == "spanner":
            look |= {"bottom": 1 if in_header else 2, "bottom_color": RULE if box.kind == "spanner" else colours.accent}
        frame = {} if layout.has_paragraphs else {"border": 1}
        return look | frame | {"bold": True, "bg_color": TONE_FILLS[box.tone]} if box.tone else look

    def _write_box(self, sheet: Worksheet, top: int, box: Box, look: Properties, wholes: int) -> None:
        row, writer = top + box.row, self.writer
        if box.width > 1 or box.height > 1:
            sheet.merge_range(
                row, box.column, row + box.height - 1, box.column + box.width - 1, "", writer.format(**look)
            )
        formula = self.live.formula(box.cell) if self.live and box.cell else None
        value: float | str = DASH if box.number is None else float(box.number)
        if box.datum and not box.marks:
            source = self.live.inputs.reference(box.datum) if self.live else None
            formula, value = source and f"={source}", box.datum.written
            look = look | {"indent": 0, "num_format": _number_format(len(box.lines[0].plain().partition(".")[2]), "")}
        elif formula or box.number is not None:
            following = formula and _significant_format(box, wholes)
            look = look | {"num_format": following or _number_format(_decimals(box), box.marks, wholes)}
        else:
            marks = (Run(box.marks, "sup"),) if box.marks else ()
            writer.text(sheet, row, box.column, join("\n", box.lines) + Phrase.of(marks), **look)
            return
        if formula:
            sheet.write_formula(row, box.column, formula, writer.format(**look), value)
        else:
            sheet.write_number(row, box.column, value, writer.format(**look))


def _decimals(box: Box) -> int | None:
    cell = box.cell
    if cell and cell.precision.digits is None and cell.precision.significant is None:
        return None
    if box.number is None:
        return cell.precision.digits if cell else None
    return -int(box.number.as_tuple().exponent)


def _significant_format(box: Box, wholes: int) -> str | None:
    """Makes a format whose decimals follow a live number one power of ten up or down. No format can do more."""
    digits = box.cell and box.cell.precision.significant
    if not digits or box.number is None or box.number <= 0 or box.number.adjusted() >= digits:
        return None
    leading = box.number.adjusted()
    above, within, below = (
        _number_format(digits - 1 - place, box.marks, wholes).split(";")[0]
        for place in range(leading + 1, leading - 2, -1)
    )
    limits = (format(Decimal(1).scaleb(place), "f") for place in (leading + 1, leading))
    return f"[>={next(limits)}]{above};[>={next(limits)}]{within};{below};@"


@cache
def _number_format(decimals: int | None, marks: str, wholes: int = 0) -> str:
    """Makes a format that holds the footnote marks, so that the cell stays a number. `wholes` pads a figure."""
    whole = "?" * (wholes - 1) + "0" if 0 < wholes <= 3 else "#,##0"
    figure = "General" if decimals is None else whole + ("." + "0" * decimals if decimals > 0 else "")
    tail = f'"{superscript(marks)}"' if marks else "_0"  # else the width of a digit, as a margin
    return f"{figure}{tail};-{figure}{tail};{figure}{tail};@{tail}"

"""A chart as Excel's own, beside the cells that it is drawn from."""

import math
from dataclasses import replace

from tablegen.catalog.schema import ChartAxis
from tablegen.render.excel.calculation import CalculationSheet
from tablegen.render.excel.writer import Properties, Worksheet, Writer
from tablegen.render.plot import Curve, Plot
from tablegen.render.words import mode_name
from tablegen.table.model import Block, Table
from tablegen.text import LANGUAGES, Phrase, literal, phrase

CHART_ROWS = 21
_MOST_SERIES = 255
_DASHES = {"solid": "solid", "dashed": "dash", "dotted": "round_dot"}


def write_chart(
    writer: Writer,
    sheet: Worksheet,
    chart_row: int,
    data_row: int,
    table: Table,
    plot: Plot,
    live: CalculationSheet | None,
) -> None:
    """Writes a chart and its data. Its titles refer to cells, since Excel would read some texts as formulas."""
    chart = writer.book.add_chart({"type": "scatter", "subtype": "straight"})
    stride = 3 if table.definition.modes else 2
    for index, (block, curve) in enumerate(list(zip(table.blocks, plot.curves, strict=True))[:_MOST_SERIES]):
        column, first, last = index * stride, data_row + 2, data_row + 1 + len(block.rows)
        writer.text(sheet, data_row, column, _flat(curve.title or plot.y_title), bold=True)
        titles = [plot.x_title, plot.y_title, phrase("Mode, as issued")][:stride]
        for offset, title in enumerate(titles):
            writer.text(sheet, data_row + 1, column + offset, _flat(title), bottom=1, text_wrap=True, align="right")
        _write_points(writer, sheet, first, column, block, live, with_modes=stride == 3)
        colour = writer.colours.of_curve(curve.colour)
        series = {"name": [sheet.name, data_row, column], "categories": [sheet.name, first, column, last, column]}
        chart.add_series(series | {"values": [sheet.name, first, column + 1, last, column + 1]} | _look(curve, colour))
    sheet.set_row(data_row + 1, 48)
    chart.set_x_axis(_axis(plot.x_axis, [sheet.name, data_row + 1, 0], grid=False))
    chart.set_y_axis(_axis(plot.y_axis, [sheet.name, data_row + 1, 1], grid=True))
    chart.set_title({"none": True})
    chart.set_legend({"position": "bottom"} if len(plot.curves) > 1 else {"none": True})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": 680, "height": 20 * (CHART_ROWS - 1)})
    sheet.insert_chart(chart_row, 0, chart, {"description": writer.style.plain(table.label.title)})


def _flat(text: Phrase) -> Phrase:
    """Writes subscripts on the line, since a chart takes none from a cell."""
    return replace(literal(*map(text.plain, LANGUAGES)), quotes_inputs=text.quotes_inputs)


def _write_points(
    writer: Writer,
    sheet: Worksheet,
    top: int,
    column: int,
    block: Block,
    live: CalculationSheet | None,
    *,
    with_modes: bool,
) -> None:
    for row, line in enumerate(sorted(block.rows, key=lambda line: line.cells[0].value), top):
        for offset, cell in enumerate(line.cells):
            value = math.nan if cell.rounded is None else float(cell.rounded)
            # A dash would be drawn as zero; #N/A and an empty cell leave the point out.
            if live and (formula := live.formula(cell, "NA()")):
                sheet.write_formula(row, column + offset, formula, None, value if cell.has_value else "#N/A")
            elif cell.has_value:
                sheet.write_number(row, column + offset, value)
        if with_modes and line.cells[1].mode:
            writer.text(sheet, row, column + 2, mode_name(line.cells[1].mode), align="right")


def _look(curve: Curve, colour: str) -> Properties:
    if curve.style == "points":
        marker = {"type": "circle", "size": 7, "fill": {"color": colour}, "border": {"color": colour}}
        return {"line": {"none": True}, "marker": marker}
    return {"line": {"color": colour, "width": 1.75, "dash_type": _DASHES[curve.style]}, "marker": {"type": "none"}}


def _axis(axis: ChartAxis, name: list[str | int], *, grid: bool) -> Properties:
    return {
        "name": name,
        "name_font": {"bold": False},
        "min": axis.min,
        "max": axis.max,
        "major_unit": axis.step,
        "major_gridlines": {"visible": grid, "line": {"color": "#d5dade"}},
        "num_format": "General",
    }

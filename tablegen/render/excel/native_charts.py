"""A chart as Excel's own, beside the cells that it is drawn from."""

import math
from dataclasses import replace

from tablegen.catalog.schema import ChartAxis
from tablegen.render.excel.calculation import CalculationSheet
from tablegen.render.excel.printing import ROW_POINTS, Pages
from tablegen.render.excel.sheet import Worksheet
from tablegen.render.excel.writer import Properties, Writer, lines_needed
from tablegen.render.plot import Curve, Plot
from tablegen.render.words import mode_name
from tablegen.table.model import Block, Table
from tablegen.text import LANGUAGES, Phrase, literal, phrase

CHART_ROWS, CHART_COLUMNS = 21, 9
_MOST_SERIES = 255
_LINE_CHARACTERS = 11  # that a column holds where text wraps
_HEADING = {"bottom": 1, "text_wrap": True, "align": "right", "font_size": 8}
_MARKERS = ("circle", "square", "triangle", "diamond")
_DASHES = {"solid": "solid", "dashed": "dash", "dotted": "round_dot"}


def write_chart(
    writer: Writer,
    sheet: Worksheet,
    chart_row: int,
    data_row: int,
    table: Table,
    plot: Plot,
    live: CalculationSheet | None,
    pages: Pages,
) -> None:
    """Writes a chart and its data. Its titles refer to cells, since Excel would read some texts as formulas."""
    chart = writer.book.add_chart({"type": "scatter", "subtype": "straight"})
    stride = 3 if table.definition.modes else 2
    curves, across = list(zip(table.blocks, plot.curves, strict=True))[:_MOST_SERIES], CHART_COLUMNS // stride
    titles, top = [plot.x_title, plot.y_title, phrase("Mode, as issued")][:stride], data_row
    for band in (curves[first : first + across] for first in range(0, len(curves), across)):
        for index, (block, curve) in enumerate(band):
            column, first, last = index * stride, top + 2, top + 1 + len(block.rows)
            writer.text(sheet, top, column, _flat(curve.title or plot.y_title), bold=True, text_wrap=True)
            for offset, title in enumerate(titles):
                writer.text(sheet, top + 1, column + offset, _flat(title), **_HEADING)
            _write_points(writer, sheet, first, column, block, live, with_modes=stride == 3)
            series = {"name": [sheet.name, top, column], "categories": [sheet.name, first, column, last, column]}
            series["values"] = [sheet.name, first, column + 1, last, column + 1]
            chart.add_series(series | _look(curve, writer.colours.of_curve(curve.colour)))
        for row, texts in enumerate([[curve.title or plot.y_title for _, curve in band], titles], top):
            sheet.set_row(row, ROW_POINTS * max(lines_needed([text], writer, _LINE_CHARACTERS) for text in texts))
        end = top + 2 + max(len(block.rows) for block, _ in band)
        pages.keep_together(top, end)
        top = end + 1
    chart.set_x_axis(_axis(plot.x_axis, [sheet.name, data_row + 1, 0], grid=False))
    chart.set_y_axis(_axis(plot.y_axis, [sheet.name, data_row + 1, 1], grid=True))
    chart.set_title({"none": True})
    chart.set_legend({"position": "bottom"} if len(plot.curves) > 1 else {"none": True})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": 780, "height": 20 * (CHART_ROWS - 1)})
    sheet.insert_chart(chart_row, 0, chart, {"description": writer.style.plain(plot.description)})


def _flat(text: Phrase) -> Phrase:
    """Writes subscripts on the line, since a chart takes none from a cell."""
    versions = ("".join(run.text for run in text.runs(language)) for language in LANGUAGES)
    return replace(literal(*versions), quotes_inputs=text.quotes_inputs)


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
        shape = _MARKERS[curve.colour % len(_MARKERS)]
        marker = {"type": shape, "size": 7, "fill": {"color": colour}, "border": {"color": colour}}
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

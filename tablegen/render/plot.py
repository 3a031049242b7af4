"""What a chart shows, whoever draws it: matplotlib or Excel."""

from __future__ import annotations

from dataclasses import dataclass, field

from tablegen.catalog.schema import ChartAxis, ChartDefinition, Series
from tablegen.render.assumptions import banners
from tablegen.render.theme import Theme
from tablegen.table.blocks import caption
from tablegen.table.model import Table
from tablegen.text import Phrase, join


@dataclass
class Line:
    title: Phrase
    x: list[float]
    y: list[float]
    colour: str
    style: str = "solid"
    in_legend: bool = False
    modes: list[str] = field(default_factory=list)  # the governing one at each point, if the chart shows them


@dataclass
class Plot:
    x_title: Phrase
    y_title: Phrase
    lines: list[Line]
    size: tuple[float, float]  # mm
    x_axis: ChartAxis = field(default_factory=ChartAxis)
    y_axis: ChartAxis = field(default_factory=ChartAxis)
    remarks: list[Phrase] = field(default_factory=list)  # a chart travels alone, so its warnings go with it


def palette_colour(theme: Theme, index: int) -> str:
    return theme.colours.palette[index % len(theme.colours.palette)]


def chart_footnotes(chart: Table) -> list[Phrase]:
    """What a table would have as footnotes. A chart has no marks, so the note of a series goes by its title."""
    of_series = [join(": ", [block.label.title, block.label.note]) for block in chart.blocks if block.label.note]
    of_axes = [column.label.note for column in chart.blocks[0].columns]
    of_points = [text for cell in chart.results for text in (*cell.warnings, *cell.notes)]
    return list(dict.fromkeys(filter(None, [*of_points, chart.label.note, *of_axes, *of_series, *chart.caveats])))


def plot_of(chart: Table, theme: Theme) -> Plot:
    definition = chart.definition
    assert isinstance(definition, ChartDefinition)
    lines = []
    for index, block in enumerate(chart.blocks):
        series = block.definition
        assert isinstance(series, Series)
        points = sorted((row.cells for row in block.rows), key=lambda cells: cells[0].value)
        lines.append(
            Line(
                block.label.title,
                [x.value for x, _ in points],
                [y.value for _, y in points],
                palette_colour(theme, series.colour - 1 if series.colour else index),
                series.style,
                series.legend,
                [y.mode for _, y in points] if definition.modes else [],
            )
        )
    x_title, y_title = (caption(column.label) for column in chart.blocks[0].columns)
    remarks = [*banners(chart), *chart_footnotes(chart)]
    width, height = definition.size or theme.chart.size
    return Plot(x_title, y_title, lines, (width, height), definition.x_axis, definition.y_axis, remarks)

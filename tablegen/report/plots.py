"""The plot of a catalog's chart, and that of a sweep."""

from tablegen.catalog.schema import ChartDefinition, Series
from tablegen.errors import InputError
from tablegen.render.plot import Curve, Plot
from tablegen.report.assumptions import banners
from tablegen.table.blocks import caption
from tablegen.table.model import Label, Table
from tablegen.table.sweep import Sweep, refuse_more
from tablegen.text import Phrase, join, phrase, symbol
from tablegen.units import UNITS

_MOST_CURVES, _MOST_POINTS = 12, 100_000


def _footnotes(chart: Table) -> list[Phrase]:
    """Collects what a table would have as footnotes. A chart has no marks, so a series goes by its title."""
    of_series = [join(": ", [block.label.title, block.label.note]) for block in chart.blocks if block.label.note]
    of_axes = [column.label.note for column in chart.blocks[0].columns]
    of_points = [text for cell in chart.results for text in (*cell.warnings, *cell.notes)]
    return list(dict.fromkeys(filter(None, [*of_points, chart.label.note, *of_axes, *of_series, *chart.caveats])))


def plot_of(chart: Table) -> Plot:
    definition = chart.definition
    assert isinstance(definition, ChartDefinition)
    curves = []
    for index, block in enumerate(chart.blocks):
        series = block.definition
        assert isinstance(series, Series)
        points = sorted((row.cells for row in block.rows), key=lambda cells: cells[0].value)
        xs, ys = [x.value for x, _ in points], [y.value for _, y in points]
        modes = [y.mode for _, y in points] if definition.modes else []
        colour = series.colour - 1 if series.colour else index
        curves.append(Curve(block.label.title, xs, ys, colour, series.style, series.legend, modes))
    x_title, y_title = (caption(column.label) for column in chart.blocks[0].columns)
    axes = definition.x_axis, definition.y_axis
    return Plot(x_title, y_title, curves, definition.size, *axes, banners(chart), _footnotes(chart))


def sweep_plot(sweep: Sweep, x: str | None) -> Plot:
    """Plots over `x`, or else over the input with the most values, with a curve for each combination of the others."""
    refuse_more(sweep.size, _MOST_POINTS, "A plot")
    name = x or next(iter(max(sweep.axes, key=lambda axis: (len(axis) == 1) * len(next(iter(axis.values()))))))
    across, others, values = sweep.along(name)
    if len(values) > _MOST_CURVES:
        problem = f"The plot would have {len(values)} curves; {_MOST_CURVES} can be told apart."
        raise InputError(problem, "Fix more inputs.")
    inputs = {key: column.tolist() for key, column in others.items() if key != "reason"}
    varying = {symbol(key): column for key, column in inputs.items() if len(set(column)) > 1}
    curves = []
    for index, results in enumerate(values):
        title = join(", ", (phrase("{name} = {x}", name=key, x=column[index]) for key, column in varying.items()))
        curves.append(Curve(title, across.tolist(), results.tolist(), index))
    formula = sweep.formula
    x_title = caption(Label(symbol=name, unit=UNITS[formula.parameters[name].unit]))
    y_title = caption(Label(symbol=formula.symbol, unit=UNITS[formula.unit]))
    return Plot(x_title, y_title, curves, footnotes=list(sweep.said.values()))

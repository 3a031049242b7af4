"""The plot of a catalog's chart, and that of a sweep."""

from collections import defaultdict
from collections.abc import Mapping

from tablegen.catalog.schema import ChartAxis, ChartDefinition, ColumnChart, Series
from tablegen.errors import InputError
from tablegen.render.plot import AxisSketch, Curve, Plot
from tablegen.report.assumptions import banners, with_unit
from tablegen.table.blocks import caption
from tablegen.table.model import Block, Label, Row, Table
from tablegen.table.sweep import Sweep, refuse_more
from tablegen.text import DASH, NO_TEXT, Phrase, as_phrase, join, phrase, symbol
from tablegen.units import NO_UNIT, UNITS

_MOST_CURVES, _MOST_POINTS = 12, 100_000
_ANGLE_STEP = 15  # degrees, so that 30°, 45°, 60° and 90° are ticks


def _axis_title(label: Label) -> Phrase:
    return join(" ", [caption(label), f"[{DASH}]" if label.unit is NO_UNIT else ""])


def _x_axis(axis: ChartAxis, label: Label, curves: list[Curve]) -> ChartAxis:
    xs = [x for curve in curves for x in curve.x]
    is_wide_angle = label.unit is UNITS["°"] and max(xs) - min(xs) >= 3 * _ANGLE_STEP
    return axis.model_copy(update={"step": _ANGLE_STEP}) if is_wide_angle and axis.step is None else axis


def _y_axis(chart: ChartDefinition, curves: list[Curve]) -> ChartAxis:
    """Starts the capacities of a table at zero, since a cut axis exaggerates their differences."""
    is_open = isinstance(chart, ColumnChart) and chart.y_axis.min is None
    is_positive = not any(y < 0 for curve in curves for y in curve.y)
    return chart.y_axis.model_copy(update={"min": 0}) if is_open and is_positive else chart.y_axis


def _footnotes(chart: Table) -> list[Phrase]:
    """Collects what a table would have as footnotes. A chart has no marks, so a series goes by its title."""
    of_series = [join(": ", [block.label.title, block.label.note]) for block in chart.blocks if block.label.note]
    of_axes = [column.label.note for column in chart.blocks[0].columns]
    concerned: dict[Phrase, dict[Block, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for block in chart.blocks:
        for row in block.rows:
            for text in dict.fromkeys((*row.cells[1].warnings, *row.cells[1].notes)):
                concerned[text][block].append(row)
    of_points = [join(": ", [_places(chart, rows), text]) for text, rows in concerned.items()]
    return list(dict.fromkeys(filter(None, [*of_points, chart.label.note, *of_axes, *of_series, *chart.caveats])))


def _places(chart: Table, concerned: Mapping[Block, list[Row]]) -> Phrase:
    """Names the curves that a note is about, and the stretch of x where it is not about the whole curve."""
    stretches = {block: _stretch(block, rows) for block, rows in concerned.items()}
    if len(concerned) == len(chart.blocks) and len(set(stretches.values())) == 1:
        return stretches[chart.blocks[0]]
    return join("; ", dict.fromkeys(join(", ", [block.label.title, each]) for block, each in stretches.items()))


def _stretch(block: Block, rows: list[Row]) -> Phrase:
    if all(row in rows for row in block.rows if row.cells[1].has_value):
        return NO_TEXT
    xs = [row.cells[0].value for row in rows]
    ends = join(DASH, map(as_phrase, dict.fromkeys((min(xs), max(xs)))))
    return join("\u00a0=\u00a0", [symbol(rows[0].cells[0].symbol), with_unit(ends, block.columns[0].label.unit)])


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
    across, up = (column.label for column in chart.blocks[0].columns)
    titles = _axis_title(across), _axis_title(up)
    axes = _x_axis(definition.x_axis, across, curves), _y_axis(definition, curves)
    sketch = (
        AxisSketch(definition.axis_sketch, symbol(across.symbol or chart.blocks[0].rows[0].cells[0].symbol))
        if definition.axis_sketch
        else None
    )
    return Plot(*titles, curves, definition.size, *axes, banners(chart), _footnotes(chart), sketch)


def sweep_plot(sweep: Sweep, x: str | None) -> Plot:
    """Plots over `x`, or else over the input with the most values, with a curve for each combination of the others."""
    refuse_more(sweep.size, _MOST_POINTS, "A plot")
    name = x or next(iter(max(sweep.axes, key=lambda axis: (len(axis) == 1) * len(next(iter(axis.values()))))))
    across, others, values = sweep.along(name)
    if len(values) > _MOST_CURVES:
        problem = f"The plot would have {len(values)} curves; {_MOST_CURVES} can be told apart."
        raise InputError(problem, "Fix more inputs.")
    inputs = {key: column.tolist() for key, column in others.items() if key != "reason"}
    varying = {key: column for key, column in inputs.items() if len(set(column)) > 1}
    formula = sweep.formula

    def setting(key: str, value: float) -> Phrase:
        unit = UNITS[formula.parameters[key].unit] if key in formula.parameters else NO_UNIT
        text = phrase("{name} = {x}", name=symbol(key), x=value)
        return join("" if unit is UNITS["°"] else " ", [text, "" if unit is NO_UNIT else unit.label])

    curves = []
    for index, results in enumerate(values):
        title = join(", ", (setting(key, column[index]) for key, column in varying.items()))
        curves.append(Curve(title, across.tolist(), results.tolist(), index))
    along = Label(symbol=name, unit=UNITS[formula.parameters[name].unit])
    titles = _axis_title(along), _axis_title(Label(symbol=formula.symbol, unit=UNITS[formula.unit]))
    return Plot(*titles, curves, x_axis=_x_axis(ChartAxis(), along, curves), footnotes=list(sweep.said.values()))

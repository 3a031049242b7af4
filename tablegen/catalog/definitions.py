"""Reads a table or chart definition, and spells out its short forms: `step` and `series`."""

from collections.abc import Collection
from dataclasses import replace

from tablegen.catalog.bindings import Definition, Template
from tablegen.catalog.fields import require_name
from tablegen.catalog.inheritance import with_inherited
from tablegen.catalog.library.shorthand import with_joints_spelt_out
from tablegen.catalog.schema import ChartDefinition, ColumnChart, Node, TableDefinition
from tablegen.errors import InputError, suggest
from tablegen.formula.syntax import parse
from tablegen.tomlfile import TomlFile
from tablegen.tomlfile.located import TomlTable
from tablegen.tomlfile.validation import validate

_KEYS_OF_A_COLUMN_CHART = (
    "table", "x", "columns", "where", "id", "title", "x_title", "y_title", "notes", "x_axis", "y_axis", "size",
    "legend", "modes", "formulas", "axis_sketch",
)  # fmt: skip


def load_table(file: TomlFile, shared: Collection[str]) -> TableDefinition:
    data = _identified(file, with_joints_spelt_out(with_inherited(file, shared)))
    table = validate(TableDefinition, data)
    if table.step:
        _steps_to_rows(table, data)
    return table


def load_chart(file: TomlFile, shared: Collection[str]) -> ChartDefinition:
    data = _identified(file, with_inherited(file, shared))
    if "table" in data:
        return _column_chart(data)
    chart = validate(ChartDefinition, data)
    if chart.x.show is None or not (chart.points or all(series.points for series in chart.series)):
        raise InputError(
            "The chart does not say what runs along its x axis.",
            'Write points = { alpha = "0:90:5" } and x = { show = "alpha" }.',
            data.place("x"),
        )
    chart.y.name = "y"
    # All series share one axis, and so one unit.
    chart.y.unit = next((node.unit for node in (chart.y, *chart.series, chart) if node.unit), None)
    chart.column = [chart.x, chart.y]
    for number, series in enumerate(chart.series, 1):
        series.name = series.name or (str(number) if len(chart.series) > 1 else "")
        # Marks at points of their own stand for given numbers, which a new sweep must not move.
        points = [replace(axis, is_fixed=series.style == "points") for axis in series.points]
        series.row = [Node.of(over=points or chart.points)]
        series.column = [chart.x, _y_of(series, chart.y)]
    chart.block = list(chart.series)
    return chart


def _column_chart(data: TomlTable) -> ColumnChart:
    if key := next((key for key in data if key not in _KEYS_OF_A_COLUMN_CHART), None):
        raise InputError(
            f"A chart of a table's columns has no key '{key}'.",
            suggest(key, _KEYS_OF_A_COLUMN_CHART, 20),
            data.place(key),
        )
    if not isinstance(data.get("x"), str):
        raise InputError("The chart does not say what runs along its x axis.", 'Write x = "L".', data.place("x"))
    origin = data.origins["x"]
    name = require_name(data["x"], origin.place())
    data = data.with_value("x", TomlTable(origin).with_value("name", name).with_value("show", name))
    if "where" in data:  # of a table it would choose members of a family, and here it chooses points
        data = data.with_value("points_where", data["where"], data.origins["where"]).without("where")
    return validate(ColumnChart, data)


def _y_of(series: Node, y: Node) -> Node:
    """Makes the y column of a series, from the chart's `y` and what the series says instead."""
    update: dict[str, object] = {"let": {name: let for name, let in y.let.items() if name not in series.let}}
    for keys in (("value", "show"), ("design",), ("digits", "significant"), ("unsafe",)):
        if any(getattr(series, key) is not None for key in keys):
            update |= {key: getattr(series, key) for key in keys}
    return y.model_copy(update=update)


def _identified(file: TomlFile, data: TomlTable) -> TomlTable:
    if "title" not in data and not data.get("joints") and "table" not in data:
        raise InputError("The title is missing.", 'Add title = "...".', file.place())
    identifier = data.get("id", file.path.stem.replace("{", "{{").replace("}", "}}"))
    # Even an inherited id belongs to this file, whose table it names.
    return data.with_value("id", identifier, file.data.origin_of("id" if "id" in file.data else "use"))


def _steps_to_rows(table: TableDefinition, data: TomlTable) -> None:
    """Turns each step of a worked example into a definition for the later ones, and a row that shows it."""
    table.let = dict(table.let)
    table.column = [Node.of(text=Template.of("")), Node.of()]
    table.row = []
    for index, step in enumerate(table.step):
        place = data.place("step", index, "name")
        if step.value is None or step.name in table.let or step.let or step.over:
            raise InputError(
                f"The step '{step.name}' needs a name of its own and a value, and takes no `let` or `over`.",
                "Define what it needs under the table's [let], or use at(...).",
                place,
            )
        table.let[require_name(step.name, place)] = Definition(step.name, step.value, step.unit, step.symbol)
        update = {"value": parse(step.name, step.value.place), "symbol": step.symbol or step.name}
        table.row.append(step.model_copy(update=update))

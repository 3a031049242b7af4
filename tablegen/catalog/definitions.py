"""Reads a table or chart definition, and spells out its short forms: `use`, `rows`, `step` and `series`."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from tablegen.catalog.bindings import Definition, Template
from tablegen.catalog.fields import require_name
from tablegen.catalog.library.shorthand import with_joints_spelt_out
from tablegen.catalog.schema import ChartDefinition, ColumnChart, Node, TableDefinition
from tablegen.errors import InputError, suggest
from tablegen.formula.syntax import parse
from tablegen.tomlfile import TomlFile, inside
from tablegen.tomlfile.located import TomlArray, TomlTable, one_or_many
from tablegen.tomlfile.validation import validate

STANDARD = Path(__file__).parents[1] / "standard"
_MERGED_BY_NAME = ("row", "column", "block", "series", "step")
_KEYS_OF_A_COLUMN_CHART = (
    "table", "x", "columns", "where", "id", "title", "x_title", "y_title", "notes", "x_axis", "y_axis", "size",
    "legend", "modes", "formulas", "axis_sketch",
)  # fmt: skip


def load_table(file: TomlFile, shared: Collection[str]) -> TableDefinition:
    data = _identified(file, with_joints_spelt_out(_inherited(file, [], shared)))
    table = validate(TableDefinition, data)
    if table.step:
        _steps_to_rows(table, data)
    return table


def load_chart(file: TomlFile, shared: Collection[str]) -> ChartDefinition:
    data = _identified(file, _inherited(file, [], shared))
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
        series.row = [Node.model_construct(over=points or chart.points)]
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


def _inherited(file: TomlFile, users: list[Path], shared: Collection[str]) -> TomlTable:
    """Lays the file's keys over those that it uses. A standard definition gives way to the `shared` names."""
    written = _rows_spelt_out(file.data).without("use", "omit")
    if "let" in written and file.path.parent.parent == STANDARD:
        written = written.with_value("let", written["let"].without(*shared))
    name, omitted = file.data.get("use"), file.data.get("omit")
    if name is None:
        if omitted:
            raise InputError("Without `use` there is nothing to omit.", "Remove `omit`.", file.place("omit"))
        return written
    base = _base_file(file, str(name))
    if base.path in (*users, file.path):
        raise InputError(f"'{name}' leads back to this file.", "Remove one `use`.", file.place("use"))
    inherited = _inherited(base, [*users, file.path], shared)
    for unwanted, origin in () if omitted is None else one_or_many(omitted, file.data.origins["omit"]):
        names = _names(inherited)
        if unwanted not in names:
            raise InputError(f"'{name}' has no '{unwanted}' to omit.", suggest(str(unwanted), names), origin.place())
        inherited = _without(inherited, unwanted)
    return _merged(inherited, written)


def _base_file(file: TomlFile, name: str) -> TomlFile:
    """Finds the file to use: one beside this one or in tables/ if its name begins with _, else a standard one."""
    folder = file.path.parent
    candidates = {path.stem: path for path in sorted((STANDARD / folder.name).glob("[!_]*.toml"))}
    for near in (folder.parent / "tables", folder):
        candidates |= {path.stem: path for path in sorted(near.glob("_*.toml"))}
    if name not in candidates:
        raise InputError(f"There is no definition '{name}' to use.", suggest(name, candidates), file.place("use"))
    if name.startswith("_"):
        return TomlFile(inside(folder.parent, candidates[name]), file.used_at)
    return TomlFile(candidates[name], used_at=file.place("use"))


def _rows_spelt_out(node: TomlTable) -> TomlTable:
    if "rows" in node and "row" not in node:
        origin = node.origins["rows"]
        row = TomlTable(origin, [("name", "", origin), ("over", node["rows"], origin)])
        node = node.without("rows").with_value("row", TomlArray.of_tables([row]), origin)
    if _is_list_of_nodes(node.get("block")):
        node = node.with_value("block", TomlArray.of_tables(map(_rows_spelt_out, node["block"])))
    return node


def _is_list_of_nodes(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, dict) for item in value)


def _nodes(node: TomlTable) -> dict[str, list[TomlTable]]:
    return {key: node[key] for key in _MERGED_BY_NAME if _is_list_of_nodes(node.get(key))}


def _names(node: TomlTable) -> list[str]:
    children = [child for nodes in _nodes(node).values() for child in nodes]
    return [str(name) for child in children for name in [child.get("name"), *_names(child)] if name]


def _without(node: TomlTable, name: str) -> TomlTable:
    for key, nodes in _nodes(node).items():
        remaining = [(child, _without(child, name)) for child in nodes if child.get("name") != name]
        # A group goes with its last member.
        kept = [after for before, after in remaining if after.get(key) or not before.get(key)]
        node = node.with_value(key, TomlArray.of_tables(kept))
    return node


def _merged(base: TomlTable, changes: TomlTable) -> TomlTable:
    merged = base.overlaid(changes)
    for key in ("let", "x", "y", "x_axis", "y_axis"):
        if isinstance(base.get(key), dict) and isinstance(changes.get(key), dict):
            merge = TomlTable.overlaid if key == "let" else _merged
            merged = merged.with_value(key, merge(base[key], changes[key]))
    for key in ("notes", "check"):
        if isinstance(base.get(key), list) and isinstance(changes.get(key), list):
            merged = merged.with_value(key, TomlArray([*base[key].entries(), *changes[key].entries()]))
    for key in _nodes(base).keys() & _nodes(changes).keys():
        nodes = base[key]
        for node in changes[key]:
            nodes = _adjusted(nodes, node, key) or [*nodes, node]
        merged = merged.with_value(key, TomlArray.of_tables(nodes))
    return merged


def _adjusted(nodes: list[TomlTable], change: TomlTable, key: str) -> list[TomlTable] | None:
    """Makes the change to the node of its name, at any depth. Gives None if there is no such node."""
    for index, node in enumerate(nodes):
        if "name" in change and node.get("name") == change["name"]:
            return [*nodes[:index], _merged(node, change), *nodes[index + 1 :]]
        if children := _adjusted(_nodes(node).get(key, []), change, key):
            return [*nodes[:index], node.with_value(key, TomlArray.of_tables(children)), *nodes[index + 1 :]]
    return None


def _steps_to_rows(table: TableDefinition, data: TomlTable) -> None:
    """Turns each step of a worked example into a definition for the later ones, and a row that shows it."""
    table.let = dict(table.let)
    table.column = [Node.model_construct(text=Template.of("")), Node.model_construct()]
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

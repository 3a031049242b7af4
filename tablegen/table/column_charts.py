"""A chart of a table's columns: the table's own cells, gathered into one block for each curve."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from math import ceil, floor, log10
from typing import NamedTuple

from tablegen.catalog.bindings import Datum, Keys, Template
from tablegen.catalog.library import library
from tablegen.catalog.schema import ColumnChart, Node, Series, TableDefinition
from tablegen.errors import InputError, suggest
from tablegen.table.blocks import rows_and_columns
from tablegen.table.cells import Recipe, compute_cells
from tablegen.table.expansion import Instance
from tablegen.table.model import Block, Cell, Column, Label, Row
from tablegen.table.scope import TableContext, holding
from tablegen.table.wording import key_words, usual_unit
from tablegen.text import NO_TEXT, Phrase, join, phrase
from tablegen.units import NO_UNIT

_STYLES = ("solid", "dashed", "dotted")
_LEAST_STEPS = 50  # along a curve; a chord across a kink then lies within the width of the line
_OWN_KEYS = ("title", "notes", "modes", "formulas")


class _Point(NamedTuple):
    row: Instance
    column: Instance


def with_its_table(chart: ColumnChart, tables: Sequence[TableDefinition]) -> ColumnChart:
    """Gives the chart all that its table defines. Of a family of tables there is a family of charts."""
    by_name = {table.id.texts[0]: table for table in tables if table.id}
    if (table := by_name.get(chart.table.text)) is None:
        raise InputError(
            f"There is no table '{chart.table.text}'.", suggest(chart.table.text, by_name), chart.table.place
        )
    assert chart.id and table.id
    taken = {
        key: getattr(table, key)
        for key in TableDefinition.model_fields
        if key not in {"id", *_OWN_KEYS} & chart.model_fields_set
    }
    if table.id.placeholders:
        taken["id"] = Template(
            tuple(f"{own}-{other}" for own, other in zip(chart.id.texts, table.id.texts, strict=True))
        )
    return chart.model_copy(update=taken | {"notes": [*chart.notes, *table.notes]})


def curves(chart: ColumnChart, block: Instance, context: TableContext) -> Iterator[Block]:
    """Computes the curves that one block of the table gives."""
    node = block.path[-1] if block.path else Node.of()
    rows, columns = rows_and_columns(chart, block, context)
    context.row_cases += [row.case for row in rows]
    points = [_Point(row, column) for column in _chosen(chart, columns) for row in rows if row.role == "result"]
    if chart.points_where:
        kept = holding(chart.points_where, [point.row.case | point.column.bound for point in points], context)
        points = [point for point, keep in zip(points, kept, strict=True) if keep]
    grouped: dict[tuple[tuple[str, str], ...], list[_Point]] = defaultdict(list)
    for point in points:
        grouped[tuple(_curve_keys(point, chart).items())].append(point)
    varying = {name for name, value in set().union(*grouped) if any((name, value) not in keys for keys in grouped)}
    names = list(dict.fromkeys(point.column.keys.get("column") for point in points))
    shades = list(dict.fromkeys(tuple(key for key in keys if key[0] != "column") for keys in grouped))
    for keys, members in grouped.items():
        lines, is_curve = _curve(chart, node, block, members, context)
        if not any(line.cells[1].has_value for line in lines):
            continue
        # Where columns are told apart by the style of their lines, a colour stands for the same row in each.
        is_styled = is_curve and len(shades) > 1 and 1 < len(names) <= len(_STYLES)
        style = _STYLES[names.index(members[0].column.keys.get("column"))] if is_styled else "solid"
        # Dots would hide the marks of the modes. Those mark the points, and a dotted guide tells whose they are.
        is_guided = not is_curve and chart.modes and all(y.mode for _, y in (at.cells for at in lines) if y.has_value)
        series = Series.of(
            style=style if is_curve else "dotted" if is_guided else "points",
            colour=shades.index(tuple(key for key in keys if key[0] != "column")) + 1 if is_styled else None,
            legend=chart.legend,
        )
        label = Label(_title(block, members[0], varying, chart.x.name), note=members[0].column.label.note)
        axes = _axes(chart, lines[0].cells)
        if is_guided:
            axes[1].label.note = phrase("Only the marked points are computed. Read no values off the dotted lines.")
        yield Block(block.keys | dict(keys), label, axes, lines, series)


def share_axis(chart: ColumnChart, blocks: Sequence[Block]) -> None:
    """Refuses curves that cannot share the y axis, and takes from it a symbol that only some of them have."""
    units = list(dict.fromkeys(block.rows[0].cells[1].unit.label for block in blocks))
    if len(units) > 1:
        problem = f"The columns have different units, {' and '.join(units)}, but the chart has one axis."
        raise InputError(problem, "Name those of one unit under `columns`.", chart.table.place)
    if len({block.columns[1].label.symbol for block in blocks}) > 1:
        for block in blocks:
            block.columns[1].label.symbol = ""


def _chosen(chart: ColumnChart, columns: Sequence[Instance]) -> list[Instance]:
    results = [column for column in columns if column.role == "result"]
    names = [column.keys.get("column", "") for column in results]
    if wanted := next((name for name in chart.columns if name.text not in names), None):
        raise InputError(
            f"'{chart.table.text}' has no column '{wanted.text}'.", suggest(wanted.text, names, 30), wanted.place
        )
    return [c for name in chart.columns for c in results if c.keys.get("column") == name.text] or results


def _curve_keys(point: _Point, chart: ColumnChart) -> Keys:
    """Gives what the points of a curve share: all keys but x. An x that is no key goes with the rows' last one."""
    keys = point.row.keys | point.column.keys
    along = chart.x.name if chart.x.name in keys else next(reversed(point.row.keys), "")
    return {name: value for name, value in keys.items() if name != along}


def _curve(
    chart: ColumnChart, node: Node, block: Instance, points: list[_Point], context: TableContext
) -> tuple[list[Row], bool]:
    """Computes the points, and those between them if it can. Only then may a line join them."""
    alike = [list(run) for _, run in groupby(points, key=lambda at: [*map(id, at.row.path + at.column.path)])]
    is_of_articles = chart.x.name in ("d", "L") and chart.screw_names  # there is no fastener between two sizes
    if len(alike) == 1 and not is_of_articles and (between := _points_between(points, chart.x.name)):
        with suppress(InputError):  # something is looked up by x, and so exists only at the table's values
            lines = _lines(chart, node, block, [*points, *between], context)
            return sorted(lines, key=lambda line: line.cells[0].value), True
    return [line for run in alike for line in _lines(chart, node, block, run, context)], False


def _points_between(points: list[_Point], x: str) -> list[_Point]:
    """Gives points at round values of x, if the table runs over it and it is a measure, not a count."""
    data = [datum for point in points if (datum := (point.row.swept | point.column.swept).get(x))]
    if len(data) < len(points) or not all(isinstance(datum.value, float) for datum in data):
        return []
    if (data[0].unit or usual_unit(x) or NO_UNIT) is NO_UNIT:
        return []
    taken = {datum.written for datum in data}
    if len(taken) < 2:
        return []
    most = (max(taken) - min(taken)) / _LEAST_STEPS
    step = max(size for digit in (1, 2, 5) if (size := digit * 10.0 ** floor(log10(most))) <= most * (1 + 1e-9))
    values = {round(index * step, 9) for index in range(ceil(min(taken) / step), floor(max(taken) / step) + 1)}
    factor = data[0].unit.factor if data[0].unit else 1

    def moved(instance: Instance, datum: Datum) -> Instance:
        if x not in instance.keys:
            return instance
        return replace(instance, bound=instance.bound | {x: datum}, keys=instance.keys | {x: datum.key})

    finer = [replace(data[0], value=value * factor) for value in sorted(values - taken)]
    return [_Point(moved(points[0].row, datum), moved(points[0].column, datum)) for datum in finer]


def _lines(chart: ColumnChart, node: Node, block: Instance, points: list[_Point], context: TableContext) -> list[Row]:
    """Computes points that the same nodes define."""
    cases = [point.row.case | point.column.bound for point in points]
    # With one column the cells are named as in any other chart, so a script can find them in either.
    plain = {"column": "y"} if len(chart.columns) == 1 else {}
    keys = [block.keys | point.row.keys | point.column.keys | plain for point in points]
    ys = compute_cells(Recipe(chart, node, points[0].row.path, points[0].column.path), cases, keys, context)
    xs = compute_cells(
        Recipe(chart, node, (), (chart.x,)), cases, [key | {"column": chart.x.name} for key in keys], context
    )
    if xs[0].role != "input":
        raise InputError(f"'{chart.x.name}' is text, but an axis needs numbers.", "Name another x.", chart.table.place)
    return [Row(y.keys, [x, y]) for x, y in zip(xs, ys, strict=True)]


def _title(block: Instance, point: _Point, varying: set[str], along: str) -> Phrase:
    swept = [datum for name, datum in (point.row.swept | point.column.swept).items() if name in varying]
    column = point.column
    heading = (column.spanners[-1:] if column.path[-1].over else ()) or (column.label,)
    parts = [block.label.title, point.row.label.title if "row" in varying else ""]
    parts += [heading[0].title or Phrase() if "column" in varying or not (swept or any(parts)) else ""]
    # A chart of one diameter has to say which.
    swept += [datum for name, datum in point.row.swept.items() if name == "d" and name not in (*varying, along)]
    return join(", ", [*parts, *(key_words(datum) for datum in swept)])


def _axes(chart: ColumnChart, cells: Sequence[Cell]) -> list[Column]:
    from tablegen.table.products.kinds import KINDS  # with all of its package, which a table does without

    x, y = cells
    entry = library().inputs.get(chart.x.name)
    kind = KINDS.get(chart.x.name)
    x_unit = entry.unit if entry and x.unit is NO_UNIT else x.unit
    return [
        Column(
            {"column": chart.x.name},
            "input",
            Label(chart.x_title or (kind.title if kind else NO_TEXT), x.symbol, x_unit),
        ),
        Column({"column": "y"}, "result", Label(chart.y_title, y.symbol, y.unit)),
    ]

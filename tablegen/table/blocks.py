"""Lays out one block: its rows by its columns, with their labels and merged ranges."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby, takewhile
from operator import itemgetter

from tablegen.catalog.bindings import Keys, Template, join_keys
from tablegen.catalog.schema import Node, TableDefinition
from tablegen.errors import InputError
from tablegen.formula.syntax import parse
from tablegen.table.cells import Recipe, compute_cells, wants_design
from tablegen.table.expansion import Instance, expand, first_set, refuse_size
from tablegen.table.model import Block, Cell, Column, Label, Row
from tablegen.table.scope import TableContext
from tablegen.text import Phrase, design_symbol, join, symbol
from tablegen.units import NO_UNIT

_PLAIN = Node.of()


def rows_and_columns(
    table: TableDefinition, block: Instance, context: TableContext
) -> tuple[list[Instance], list[Instance]]:
    node, outer = block.path[-1] if block.path else _PLAIN, block.as_outer()
    rows = expand(node.row or table.row or [_PLAIN], "row", outer, context)
    return rows, expand(node.column or table.column or [_PLAIN], "column", outer, context)


def compute_block(table: TableDefinition, block: Instance, context: TableContext) -> Block:
    node, outer = block.path[-1] if block.path else _PLAIN, block.as_outer()
    rows, columns = rows_and_columns(table, block, context)
    if not (columns and columns[0].role != "result"):
        columns = [*expand(_implied_columns(rows), "column", outer, context), *columns]
    refuse_size(len(rows) * len(columns), table)
    if table.step:
        rows = [replace(row, keys={"step": row.keys["row"]}) for row in rows]
    columns = [_with_default_name(column) for column in columns]
    grid = _cells(table, node, block, rows, columns, context)
    for row, line in zip(rows, grid, strict=True):
        _note_untitled(row, line)
    _merge(grid, rows, columns, by_mode=table.modes)
    heads = [_column(column, [line[i] for line in grid], [node, table], context) for i, column in enumerate(columns)]
    lines = [Row(block.keys | row.keys, line, row.label, row.spanners) for row, line in zip(rows, grid, strict=True)]
    return Block(block.keys, block.label, heads, lines, node)


def _implied_columns(rows: Sequence[Instance]) -> list[Node]:
    """Makes columns that name the rows, for a definition that has only results."""
    if any(row.titles or row.label.symbol for row in rows):
        return [Node.of(text=Template.of(""))]
    names = dict.fromkeys(name for row in rows for name in row.keys if name != "row")
    return [Node.of(show=parse(name)) for name in names]


def _with_default_name(column: Instance) -> Instance:
    show = first_set(node.show for node in column.path[::-1])
    if column.path[-1].name or column.role == "result":
        return column
    name = show.text if show and show.text.isidentifier() else "label"
    return replace(column, keys=column.keys | {"column": ".".join(filter(None, [column.keys.get("column"), name]))})


def _cells(
    table: TableDefinition,
    node: Node,
    block: Instance,
    rows: list[Instance],
    columns: list[Instance],
    context: TableContext,
) -> list[list[Cell]]:
    leading = next((index for index, column in enumerate(columns) if column.role == "result"), len(columns))
    cells: dict[tuple[int, int], Cell] = {}
    alike: dict[tuple[int, ...], list[tuple[int, int]]] = defaultdict(list)
    kinds = [tuple(map(id, column.path)) for column in columns]
    for down, row in enumerate(rows):
        titles = _title_cells(row, block.keys, leading, plain=bool(table.step))
        kind = tuple(map(id, row.path))
        for across in range(len(columns)):
            if across in titles:
                cells[down, across] = titles[across]
            else:
                alike[*kind, 0, *kinds[across]].append((down, across))
    row_cases = [row.case for row in rows]
    context.row_cases += row_cases
    for positions in alike.values():
        recipe = Recipe(table, node, rows[positions[0][0]].path, columns[positions[0][1]].path)
        cases = [row_cases[down] | columns[across].bound for down, across in positions]
        keys = [block.keys | rows[down].keys | columns[across].keys for down, across in positions]
        cells.update(zip(positions, compute_cells(recipe, cases, keys, context), strict=True))
    return [[cells[down, across] for across in range(len(columns))] for down in range(len(rows))]


def _title_cells(row: Instance, block_keys: Keys, leading: int, *, plain: bool) -> dict[int, Cell]:
    """Makes the cells of a row's titles. One runs across all leading columns; of several, each has a column."""
    if not leading or not (row.titles or row.label.symbol):
        return {}
    titles = list(row.titles[:leading]) or [Phrase()]
    if not plain:
        titles[-1] = caption(replace(row.label, title=titles[-1]))
    keys = block_keys | row.keys
    notes = [row.label.note] if row.label.note else []
    if len(titles) > 1:
        cells = {index: Cell("text", keys, title) for index, title in enumerate(titles) if title}
        for cell in list(cells.values())[-1:]:
            cell.notes = notes
        return cells
    covered = {index: Cell("text", keys, covered=True) for index in range(1, leading)}
    return {0: Cell("text", keys, titles[0], width=leading, notes=notes)} | covered


def _note_untitled(row: Instance, line: list[Cell]) -> None:
    """Puts the note of a row without a title on the last cell that names it, or else on its results."""
    note = row.label.note
    if note and not any(note in cell.notes for cell in line):
        leading = list(takewhile(lambda cell: cell.role != "result", line))
        for cell in leading[-1:] or line:
            cell.notes.append(note)


def caption(label: Label) -> Phrase:
    """Joins title, symbol and unit on one line."""
    unit = f"[{label.unit.label}]" if label.unit and label.unit is not NO_UNIT else ""
    return join(" ", [label.title, symbol(label.symbol) if label.symbol else "", unit])


def _column(column: Instance, cells: list[Cell], around: list[Node], context: TableContext) -> Column:
    label, role = column.label, column.role
    numbers = [cell for cell in cells if cell.role == "input" and cell.symbol]
    if role == "input" and not any(cell.role == "input" for cell in cells):
        role = "text"
    if role == "input" and numbers:
        label = replace(label, symbol=label.symbol or ("" if label.title else numbers[0].symbol), unit=numbers[0].unit)
    if role == "result" and wants_design(context, [*column.path[::-1], *around]):
        for shown in (label, *column.spanners):
            shown.symbol = design_symbol(shown.symbol)
    return Column(column.keys, role, label, column.spanners)


def _merge(grid: list[list[Cell]], rows: list[Instance], columns: list[Instance], *, by_mode: bool) -> None:
    """Merges neighbours that say the same, footnotes included, so that no difference is hidden."""
    merging = [_merge_group(column) for column in columns]
    results = [column.role == "result" or None for column in columns]
    for row, line in zip(rows, grid, strict=True):
        groups = results if any(node.merge for node in row.path) else merging
        for group, pairs in groupby(zip(groups, line, strict=True), key=itemgetter(0)):
            if group is not None:
                _merge_equal((cell for _, cell in pairs), "width", by_mode)
    for index, column in enumerate(columns):
        if column.path[-1].merge and column.role != "result":
            for _, group_rows in groupby(zip(rows, grid, strict=True), key=lambda pair: pair[0].spanners):
                _merge_equal((line[index] for _, line in group_rows), "height", by_mode)


def _merge_group(column: Instance) -> object:
    """Gives what the columns share whose cells may merge in any row, or None."""
    merging = (node for node in column.path if node.merge and column.role == "result")
    return next(((id(node), column.spanners[:1]) for node in merging), None)


def _merge_equal(cells: Iterable[Cell], direction: str, by_mode: bool) -> None:
    def content(cell: Cell) -> object:
        unmergeable = cell.covered or (cell.width > 1 and direction == "height")
        shown = cell.role, cell.text, f"{cell.value:.12g}", cell.unit, cell.precision
        footnotes = cell.gap, cell.warnings, cell.notes, by_mode and cell.mode
        return cell if unmergeable else (shown, footnotes)

    for _, equal in groupby(cells, key=content):
        first, *others = equal
        if others:
            setattr(first, direction, 1 + len(others))
            first.merged = others
        for other in others:
            other.covered = True
            first.inferred += [origin for origin in other.inferred if origin not in first.inferred]


def refuse_duplicates(table: TableDefinition, blocks: list[Block]) -> None:
    ids = Counter(
        frozenset(cell.keys.items()) for b in blocks for row in b.rows for cell in row.cells if cell.role == "result"
    )
    if (keys := next((keys for keys, count in ids.items() if count > 1), None)) is not None:
        raise InputError(
            f"Two cells are duplicates: both are '{join_keys(dict(sorted(keys)))}'.",
            "Give each block, row and column a `name` of its own, and list each value of an axis once.",
            table.title[0].place,
        )

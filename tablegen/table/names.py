"""Names tables and cells as a reader finds them on the page: `8 × 100, Shear, Thick plate`."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple
from weakref import WeakKeyDictionary

from tablegen.table.model import Block, Cell, Column, Label, Row, Table
from tablegen.table.wording import key_words
from tablegen.text import DASH, LANGUAGES, NO_TEXT, Phrase, Run, Runs, as_phrase, is_wordy, join, phrase, symbol
from tablegen.units import NO_UNIT, Unit

_NUMBER = re.compile(r"[−-]?\d[\d.,]*")
_TABLE_NUMBER = re.compile(r"\d[\d.-]*[a-z]?")
_TRAILING_UNIT = re.compile(r"\s*(?:\[([^\]]*)\])?:?\s*$")


class CellPosition(NamedTuple):
    """Where a cell stands in its table."""

    block: Block
    row: int
    column: int


class _Index(NamedTuple):
    positions: dict[Cell, CellPosition]
    rows: dict[Block, list[Phrase]]
    columns: dict[Block, list[Phrase]]


_INDEXES: WeakKeyDictionary[Table, _Index] = WeakKeyDictionary()


def is_table_number(table_id: str) -> bool:
    """Tells whether an id is a number such as 7.3a, which is printed, and not a name."""
    return bool(_TABLE_NUMBER.fullmatch(table_id))


def table_name(table: Table) -> Phrase:
    """Gives a table's title, after its number if it has one."""
    number = phrase("Table {n}", n=table.id) if is_table_number(table.id) else ""
    return join(": ", [number, title_of(table)])


def title_of(table: Table) -> Phrase:
    """Gives a title that no other table has, since no id stands on the page: with its family's keys, or a number."""
    has_own_title = any(template.placeholders for template in table.definition.title)
    title = join(", ", [table.label.title, *(key_words(key) for key in table.family_keys if not has_own_title)])
    if has_own_title or table.family_keys or table.is_chart or is_table_number(table.id):
        return title
    texts = [template.texts for template in table.definition.title]
    namesakes = [each for each in table.catalog.tables if [template.texts for template in each.title] == texts]
    number = next((n for n, each in enumerate(namesakes, 1) if each is table.definition), 0)
    return join(", ", [title, phrase("variant {n}", n=number) if number and len(namesakes) > 1 else ""])


def cell_name(table: Table, cell: Cell) -> Phrase:
    """Names a cell by its block, row and column. No other cell of the table has the same name."""
    where = position(table, cell)
    if where is None:
        return join(
            ", ", [_valued(symbol(name), value, None) for name, value in cell.keys.items() if _is_number(value)]
        )
    return join(", ", [row_name(table, where.block, where.row), column_name(table, where.block, where.column)])


def position(table: Table, cell: Cell) -> CellPosition | None:
    """Finds a cell, or the one of which it is a copy in another unit."""
    positions = _index(table).positions
    return positions.get(cell) or next(
        (at for each, at in positions.items() if each.keys == cell.keys and each.role == cell.role), None
    )


def row_name(table: Table, block: Block, row: int) -> Phrase:
    """Names a row, with its block if the table has several."""
    return _index(table).rows[block][row]


def row_label(row: Row) -> Phrase:
    """Gives the words of a row that has a title."""
    titles = [cell.text for cell in takewhile(lambda cell: cell.role != "result", row.cells) if cell.text]
    shown = NO_TEXT if row.label.title and is_wordy(row.label.symbol) else _symbol(row.label)
    return join(", ", [*titles[:-1], join(" ", dict.fromkeys([row.label.title, shown]))])


def column_name(table: Table, block: Block, column: int) -> Phrase:
    return _index(table).columns[block][column]


def _index(table: Table) -> _Index:
    if table not in _INDEXES:
        index = _INDEXES[table] = _Index({}, {}, {})
        names = told_apart([_words(block.label) if len(table.blocks) > 1 else NO_TEXT for block in table.blocks])
        for block, name in zip(table.blocks, names, strict=True):
            index.rows[block] = [join(", ", [name, row]) for row in _row_names(block)]
            index.columns[block] = _column_names(block, table.is_example)
            for down, row in enumerate(block.rows):
                index.positions.update(
                    {cell: CellPosition(block, down, across) for across, cell in enumerate(row.cells)}
                )
    return _INDEXES[table]


def _row_names(block: Block) -> list[Phrase]:
    """Names the rows by their titles or keys, and by more of their leading cells only where those repeat."""
    leading = range(len(list(takewhile(lambda column: column.role != "result", block.columns))))
    keys = {name for row in block.rows for name in row.keys}
    chosen = [across for across in leading if block.columns[across].keys.get("column") in keys] or list(leading[:1])

    def named(columns: Sequence[int], with_groups: bool) -> list[Phrase]:
        return [
            join(", ", [*(map(_words, row.spanners) if with_groups else ()), _row_words(block, row, sorted(columns))])
            for row in block.rows
        ]

    grouped = len({row.spanners for row in block.rows}) > 1
    names = named(chosen, grouped)
    for across in leading:
        if across not in chosen and len(set(names)) < len(names):
            longer = named([*chosen, across], grouped)
            if len(set(longer)) > len(set(names)):
                chosen, names = [*chosen, across], longer
    return told_apart(names)


def _row_words(block: Block, row: Row, columns: Sequence[int]) -> Phrase:
    if row.label.title or row.label.symbol:
        return row_label(row)
    cells = {block.columns[across].label.symbol or str(across): (across, row.cells[across]) for across in columns}
    size = NO_TEXT
    if all(name in cells and cells[name][1].has_value for name in ("d", "L")):
        size = join("\u00a0×\u00a0", [_number(cells.pop(name)[1]) for name in ("d", "L")])
    return join(", ", [size, *(_cell_words(block.columns[across], cell) for across, cell in cells.values())])


def _cell_words(column: Column, cell: Cell) -> Phrase:
    name = _symbol(column.label) or column.label.title
    if cell.role != "text":
        return _valued(name, _number(cell), cell.unit)
    return _valued(name, cell.text, column.label.unit) if column.label.symbol and cell.text else cell.text


def _column_names(block: Block, is_example: bool) -> list[Phrase]:
    """Names the columns by their headers. A symbol is added where the words do not tell them apart."""
    if is_example:
        return [NO_TEXT if column.role == "result" else phrase("Step") for column in block.columns]
    plain = [_header_words(column, with_symbols=False) for column in block.columns]
    counts = Counter(plain)
    names = [
        name if counts[name] == 1 else _header_words(column, with_symbols=True)
        for name, column in zip(plain, block.columns, strict=True)
    ]
    return told_apart(names)


def _header_words(column: Column, *, with_symbols: bool) -> Phrase:
    parts: list[Phrase] = []
    for label in (*column.spanners, column.label):
        if parts and _is_number(label.title.plain()):  # as an 8 under "d [mm]"
            parts[-1] = _with_value(parts[-1], label.title)
            parts += [_symbol(label)] * with_symbols
        elif words := join(" ", [label.title, _symbol(label) if with_symbols or not label.title else ""]):
            parts.append(words)
    return join(", ", parts)


def _with_value(heading: Phrase, value: Phrase) -> Phrase:
    """Turns `for d [mm]` and 8 into `for d = 8 mm`."""

    def version(runs: Runs, number: str) -> Runs:
        last = runs[-1] if runs and not runs[-1].position else Run("")
        end = _TRAILING_UNIT.search(last.text)
        assert end is not None
        unit = "" if end[1] in (None, "-") else end[1] if end[1] == "°" else f"\u00a0{end[1]}"
        return (*(runs[:-1] if last.text else runs), Run(f"{last.text[: end.start()]}\u00a0=\u00a0{number}{unit}"))

    return Phrase.of(*(version(heading.runs(language), value.plain(language)) for language in LANGUAGES))


def told_apart(names: list[Phrase]) -> list[Phrase]:
    """Counts off the names that occur twice."""
    counts, seen = Counter(names), Counter[Phrase]()
    told = []
    for name in names:
        seen[name] += 1
        told.append(join(" ", [name, f"({seen[name]})"]) if counts[name] > 1 else name)
    return told


def _valued(name: Phrase, value: Phrase | str, unit: Unit | None) -> Phrase:
    label = "" if unit is None or unit is NO_UNIT else unit.label
    return join("\u00a0=\u00a0", [name, join("" if label == "°" else "\u00a0", [value, label])])


def _words(label: Label) -> Phrase:
    return label.title or _symbol(label)


def _symbol(label: Label) -> Phrase:
    return symbol(label.symbol) if label.symbol else NO_TEXT


def _number(cell: Cell) -> Phrase:
    return as_phrase(DASH if cell.rounded is None else cell.rounded)


def _is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))

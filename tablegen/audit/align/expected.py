"""What a table's columns and rows may be called in a print. It holds no result, so none can sway a match."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from tablegen.audit.align.words import KnownNames, number_token, split_units, squashed
from tablegen.catalog.axes import parse_number
from tablegen.catalog.bindings import Keys
from tablegen.table.model import Block, Cell, Column, Label, Row, Table
from tablegen.text import phrase, symbol

_ALIASES = {
    "d": ["d1", "diameter", "Durchmesser", "Nenndurchmesser"],
    "L": ["length", "Länge", "Schraubenlänge"],
    "rho_k": ["density", "Rohdichte"],
    "value": ["Wert", "result", "Ergebnis"],
}
_UNSPOKEN = ("block", "row", "column", "step")  # keys whose value alone is the name


@lru_cache(maxsize=4096)
def key_token(value: str) -> str:
    return squashed(value) if parse_number(value) is None else number_token(value)


def _add_label(names: KnownNames, label: Label, *, own: bool = False) -> None:
    names.add(label.title, title=own)
    for alias in label.aliases:
        names.add(alias, title=own)
    if label.symbol:
        names.add(symbol(label.symbol), title=own and not label.title)


def _add_keys(names: KnownNames, keys: Keys) -> None:
    for name, value in keys.items():
        names.add(value)
        if name not in _UNSPOKEN:
            names.add(symbol(name) + f" {value}")


@dataclass(eq=False)
class ExpectedColumn:
    """The columns of one id in all blocks, or a row key that no column shows."""

    id: str
    is_key: bool
    columns: list[Column] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)

    @property
    def role(self) -> str:
        return self.columns[0].role if self.columns else "text"

    @cached_property
    def dimensions(self) -> set[str]:
        """Of the units that its header may name."""
        labels = [label for column in self.columns for label in (column.label, *column.spanners)]
        units = [label.unit for label in labels if label.unit] + [cell.unit for cell in self.cells]
        return {unit.kernel for unit in units}

    @cached_property
    def units_in_titles(self) -> set[str]:
        titles = [label.title for column in self.columns for label in (column.label, *column.spanners)]
        return {unit.casefold() for title in titles for unit in split_units(title.plain())[1]}

    @cached_property
    def swept(self) -> Keys:
        return {name: value for column in self.columns for name, value in column.keys.items() if name != "column"}

    @cached_property
    def names(self) -> KnownNames:
        names = KnownNames()
        names.add(self.id)
        if not self.columns:
            names.add(symbol(self.id))
        names.whole.update(map(squashed, _ALIASES.get(self.id, ())))
        for column in self.columns:
            _add_keys(names, column.keys)
            _add_label(names, column.label, own=True)
            for spanner in column.spanners:
                _add_label(names, spanner)
        return names


@dataclass(eq=False)
class ExpectedRow:
    """A row, with its cells by column id."""

    index: int
    block: Block
    row: Row
    cells: dict[str, Cell]
    leading: list[Cell]  # those before the first result, with merged ones written out
    headings: tuple[Label, ...]

    @cached_property
    def keys(self) -> Keys:
        return {name: key_token(value) for name, value in self.row.keys.items()}

    @cached_property
    def names(self) -> KnownNames:
        names = KnownNames()
        _add_label(names, self.row.label, own=True)
        for cell in self.leading:
            if cell.role == "text":
                names.add(cell.text, title=True)
            elif cell.has_value:
                names.add(phrase("{x}", x=cell.rounded or 0))
        for cell in (cell for cell in self.row.cells[len(self.leading) :] if cell.role == "text"):
            names.add(cell.text)
        for cell in self.row.cells[-1:] if "step" in self.row.keys else ():
            names.add(symbol(cell.symbol))
        own = {name: value for name, value in self.row.keys.items() if name not in self.block.keys}
        _add_keys(names, own)
        names.add(" ".join(own.values()), title=True)  # 8x100
        return names

    @cached_property
    def group(self) -> KnownNames:
        """What a heading above it may say."""
        names = KnownNames()
        for label in (self.block.label, *self.headings):
            _add_label(names, label, own=True)
        _add_keys(names, self.row.keys)
        return names

    @cached_property
    def all_names(self) -> KnownNames:
        own, group = self.names, self.group
        return KnownNames(own.whole | group.whole, own.titles, own.tokens | group.tokens, own.lengths)


class ExpectedTable:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.lines: list[ExpectedRow] = []
        key_names = dict.fromkeys(name for block in table.blocks for row in block.rows for name in row.keys)
        self.slots: dict[str, ExpectedColumn] = {name: ExpectedColumn(name, True) for name in key_names}
        for block in table.blocks:
            ids = [column.id for column in block.columns]
            for index, (name, column) in enumerate(zip(ids, block.columns, strict=True)):
                slot = self.slots.pop(name, None) if len(table.blocks) == 1 else self.slots.get(name)
                slot = self.slots[name] = slot or ExpectedColumn(name, False)
                slot.columns.append(column)
                slot.cells += [row.cells[index] for row in block.rows if row.cells[index].role != "text"]
            count = next((index for index, column in enumerate(block.columns) if column.role == "result"), 0)
            above = block.rows[0].cells[:count] if block.rows else []
            headings: tuple[Label, ...] = ()
            for row in block.rows:
                # A step's heading holds for the steps after it too.
                headings = row.spanners or (headings if table.is_example else ())
                above = [up if cell in up.merged else cell for cell, up in zip(row.cells, above, strict=False)]
                cells = dict(zip(ids, row.cells, strict=True))
                self.lines.append(ExpectedRow(len(self.lines), block, row, cells, above, headings))

    @cached_property
    def by_key(self) -> dict[tuple[str, str], set[ExpectedRow]]:
        lines = defaultdict(set)
        for line in self.lines:
            for pair in line.keys.items():
                lines[pair].add(line)
        return dict(lines)

    @cached_property
    def row_names(self) -> set[str]:
        return {name for line in self.lines for name in line.names.whole if name[0] != "#"}

    @cached_property
    def column_names(self) -> set[str]:
        return {name for slot in self.slots.values() for name in slot.names.whole}

    @cached_property
    def result_names(self) -> KnownNames:
        """Of all columns of results together."""
        each = [slot.names for slot in self.slots.values() if slot.role == "result"]
        return KnownNames({name for own in each for name in own.whole}, set(), {t for own in each for t in own.tokens})

    @cached_property
    def title(self) -> KnownNames:
        names = KnownNames()
        names.add(self.table.label.title)
        return names

    def shapes(self) -> list[list[ExpectedColumn]]:
        """The orders in which a print may have all columns: as laid out, or only the keys and results."""
        shapes = [[self.slots[column.id] for column in block.columns] for block in self.table.blocks]
        shapes += [[s for s in shape if s.is_key or s.role == "result" or s.id == "label"] for shape in shapes]
        return [list(shape) for shape in dict.fromkeys(map(tuple, shapes))]

"""What a table's columns and rows may be called in a print. Nothing here reads a result, so none can sway a match."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from tablegen.catalog.axes import parse_number
from tablegen.catalog.bindings import Keys
from tablegen.checking.align.names import KnownNames
from tablegen.checking.vocabulary import Wording, contrasts, names_of, situations_in
from tablegen.classes import cached_property
from tablegen.read.words import is_number_token, number_token, split_units, squashed, tokens_of
from tablegen.table.model import Block, Cell, Column, Label, Role, Row, Table
from tablegen.table.names import title_of
from tablegen.text import LANGUAGES, phrase, symbol

UNSPOKEN = ("block", "row", "column", "step")  # keys whose value alone is the name


@lru_cache(maxsize=4096)
def key_token(value: str) -> str:
    return squashed(value) if parse_number(value) is None else number_token(value)


def _add_label(names: KnownNames, label: Label, *, title: bool) -> None:
    names.add(label.title, title=title)
    for alias in label.aliases:
        names.add(alias, title=title)
    if label.symbol:
        names.add(symbol(label.symbol), title=title and not label.title)


def _situations(labels: Iterable[Label]) -> set[Wording]:
    titles = (label.title.plain(language) for label in labels for language in LANGUAGES)
    return {option for title in titles for option in situations_in(title)}


def _add_keys(names: KnownNames, keys: Keys) -> None:
    for name, value in keys.items():
        names.add(value)
        if name not in UNSPOKEN:
            names.add(symbol(name) + f" {value}")


@dataclass(eq=False)
class ExpectedColumn:
    """The columns of one id in all blocks, or a row key that no column shows."""

    id: str
    is_key: bool
    columns: list[Column] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)

    @cached_property
    def role(self) -> Role:
        return self.columns[0].role if self.columns else "text"

    @property
    def labels(self) -> list[Label]:
        return [label for column in self.columns for label in (column.label, *column.spanners)]

    @cached_property
    def dimensions(self) -> set[str]:
        """The kernel units of all units that its header may name."""
        return {label.unit.kernel for label in self.labels if label.unit} | {cell.unit.kernel for cell in self.cells}

    @cached_property
    def units_in_titles(self) -> set[str]:
        return {unit.casefold() for label in self.labels for unit in split_units(label.title.plain())[1]}

    @cached_property
    def swept(self) -> set[str]:
        """The squashed names of the inputs that tell it from its neighbours: `d` for the column `d=8`."""
        return {squashed(name) for column in self.columns for name in column.keys if name != "column"}

    def is_swept_by(self, header: str) -> bool:
        """Tells whether a header is one like `d [mm]` over a column for each diameter, with the unit of the keys."""
        return not self.swept.isdisjoint(tokens_of(header)[-1:])

    @cached_property
    def situations(self) -> set[Wording]:
        """What its labels say in words that a print may put otherwise, or its keys as the value of an input."""
        keys = {(name, parse_number(value)) for column in self.columns for name, value in column.keys.items()}
        options = (option for contrast in contrasts() for option in contrast.options)
        valued = {o for o in options if any((name, v) in keys for name, values in o.values.items() for v in values)}
        return valued | _situations(self.labels)

    @cached_property
    def names(self) -> KnownNames:
        names = KnownNames(dict.fromkeys(names_of(self.id), 0))
        names.add(self.id)
        if not self.columns:
            names.add(symbol(self.id))
        for column in self.columns:
            _add_keys(names, column.keys)
            for label in (column.label, *column.spanners):
                _add_label(names, label, title=label is column.label)
        return names


@dataclass(eq=False)
class ExpectedRow:
    index: int
    block: Block
    row: Row
    cells: dict[str, Cell]  # by column id
    leading: list[Cell]  # those before the first result, with merged ones written out
    headings: tuple[Label, ...]

    @cached_property
    def keys(self) -> Keys:
        return {name: key_token(value) for name, value in self.row.keys.items()}

    @cached_property
    def names(self) -> KnownNames:
        names = KnownNames()
        _add_label(names, self.row.label, title=True)
        for cell in self.leading:
            if cell.role == "text":
                names.add(cell.text, title=True)
            elif cell.has_value:
                names.add(phrase("{x}", x=cell.rounded or 0))
        for cell in self.row.cells[len(self.leading) :]:
            if cell.role == "text":
                names.add(cell.text)
        if "step" in self.row.keys:
            names.add(symbol(self.row.cells[-1].symbol))
        keys = {name: value for name, value in self.row.keys.items() if name not in self.block.keys}
        _add_keys(names, keys)
        names.add(" ".join(keys.values()), title=True)  # 8x100
        return names

    @cached_property
    def heading_names(self) -> KnownNames:
        names = KnownNames()
        for label in (self.block.label, *self.headings):
            _add_label(names, label, title=True)
        _add_keys(names, self.row.keys)
        return names

    def is_called(self, text: str) -> bool:
        return text in self.row.keys.values() or squashed(text) in self.all_names.whole

    @cached_property
    def situations(self) -> set[Wording]:
        return _situations((self.block.label, *self.headings))

    @cached_property
    def all_names(self) -> KnownNames:
        """Its names and those of its headings, which do not count as longer names."""
        whole = dict.fromkeys(self.heading_names.whole, 0) | self.names.whole
        return KnownNames(whole, self.names.titles, self.names.tokens | self.heading_names.tokens)


class ExpectedTable:
    """The columns and rows of all blocks of a table. It is also the `Vocabulary` by which headers are found."""

    def __init__(self, table: Table) -> None:
        self.table, self.id = table, table.id
        self.rows: list[ExpectedRow] = []
        key_names = dict.fromkeys(name for block in table.blocks for row in block.rows for name in row.keys)
        self.columns = {name: ExpectedColumn(name, True) for name in key_names}
        for block in table.blocks:
            self._add(block)
        self.column_ids = set(self.columns)
        self.keys = [column for column in self.columns.values() if column.is_key]
        self.results = [column for column in self.columns.values() if column.role == "result"]

    def _add(self, block: Block) -> None:
        ids = [column.id for column in block.columns]
        for index, (name, column) in enumerate(zip(ids, block.columns, strict=True)):
            # With a single block, a key that has a column moves to that column's place in the order.
            expected = self.columns.pop(name, None) if len(self.table.blocks) == 1 else self.columns.get(name)
            expected = self.columns[name] = expected or ExpectedColumn(name, False)
            expected.columns.append(column)
            expected.cells += [row.cells[index] for row in block.rows if row.cells[index].role != "text"]
        count = next((index for index, column in enumerate(block.columns) if column.role == "result"), 0)
        above = block.rows[0].cells[:count] if block.rows else []
        headings: tuple[Label, ...] = ()
        for row in block.rows:
            # A step's heading holds for the steps after it too.
            headings = row.spanners or (headings if self.table.is_example else ())
            above = [up if cell in up.merged else cell for cell, up in zip(row.cells, above, strict=False)]
            cells = dict(zip(ids, row.cells, strict=True))
            self.rows.append(ExpectedRow(len(self.rows), block, row, cells, above, headings))

    @cached_property
    def dimensions(self) -> set[str]:
        """The kernel units of its results."""
        return {cell.unit.kernel for cell in self.table.results}

    @cached_property
    def has_masses(self) -> bool:
        return any("kg" in column.dimensions for column in self.results)

    @cached_property
    def rows_by_key(self) -> dict[tuple[str, str], set[ExpectedRow]]:
        rows = defaultdict(set)
        for row in self.rows:
            for pair in row.keys.items():
                rows[pair].add(row)
        return dict(rows)

    def is_named_key(self, column: ExpectedColumn) -> bool:
        """Tells whether a column is a key whose values are all words, as `partial` and `full` are."""
        tokens = (token for name, token in self.rows_by_key if name == column.id and token)
        return column.is_key and column.role == "text" and not any(map(is_number_token, tokens))

    @cached_property
    def row_names(self) -> set[str]:
        return {name for row in self.rows for name in row.names.whole if not is_number_token(name)}

    @cached_property
    def column_names(self) -> set[str]:
        return {name for column in self.columns.values() for name in column.names.whole}

    @cached_property
    def result_names(self) -> KnownNames:
        """The names of all columns of results together."""
        whole = {name: 0 for column in self.results for name in column.names.whole}
        return KnownNames(whole, set(), {token for column in self.results for token in column.names.tokens})

    @cached_property
    def title_names(self) -> KnownNames:
        names = KnownNames()
        for title in dict.fromkeys([self.table.label.title, title_of(self.table)]):
            names.add(title, title=True)
        return names

    @cached_property
    def titles(self) -> set[str]:
        return self.title_names.titles

    @cached_property
    def shapes(self) -> set[tuple[ExpectedColumn, ...]]:
        """The orders in which a print may have all columns: as laid out, or only the keys and results."""
        full = {tuple(self.columns[column.id] for column in block.columns) for block in self.table.blocks}
        return full | {tuple(c for c in shape if c.is_key or c.role == "result" or c.id == "label") for shape in full}

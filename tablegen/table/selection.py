"""Picks one cell of a table by what a reader sees of it: `d=8 L=100 column=head`."""

from collections.abc import Mapping

from tablegen.catalog.axes import parse_number
from tablegen.catalog.bindings import Keys
from tablegen.errors import InputError, suggest
from tablegen.table.model import Cell, Table
from tablegen.text import format_number

_MOST_CHOICES = 30
_PARTS = ("block", "row", "column", "series", "step")


def select_cell(table: Table, wanted: Mapping[str, object]) -> Cell:
    candidates = _described(table)
    names = list(dict.fromkeys(name for known in candidates.values() for name in known))
    wanted = {name: value for name, value in wanted.items() if name != "print"}  # each print has the same cell
    wanted = {_kind_of_part(name, str(value), candidates, names): value for name, value in wanted.items()}
    for name, value in wanted.items():
        if name not in names:
            raise InputError(f"The cells of {table.name} have no '{name}'.", suggest(name, names))
        choices = _choices(candidates, name)
        # Letter case counts only where it has to, as between the steps a_1 and A_1.
        exact = {cell: known for cell, known in candidates.items() if known.get(name) == str(value)}
        candidates = exact or {cell: known for cell, known in candidates.items() if _same(known.get(name), str(value))}
        if not candidates:
            raise InputError(f"{table.name} has no such cell with {name}={value}.", f"Choose {name} from: {choices}.")
    if len(candidates) == 1:
        return next(iter(candidates))
    # A name that all the others have is no part of this cell's id, so its absence selects too.
    complete = [cell for cell in candidates if cell.keys.keys() <= wanted.keys()]
    if len(complete) == 1:
        return complete[0]
    open_names = [name for name in names if len({cell.keys.get(name) for cell in candidates}) > 1]
    remedy = "".join(f"\n  {name}: {_choices(candidates, name)}" for name in open_names)
    raise InputError(f"That leaves {len(candidates)} cells of {table.name}.", f"Choose as NAME=VALUE from:{remedy}")


def _kind_of_part(name: str, value: str, candidates: Mapping[Cell, Keys], names: list[str]) -> str:
    """Finds what kind of part has this name. A reader cannot see whether a curve is a block or a row."""
    if name not in _PARTS or name in names:
        return name
    kinds = [kind for kind in _PARTS if any(_same(known.get(kind), value) for known in candidates.values())]
    return kinds[0] if len(kinds) == 1 else name


def _described(table: Table) -> dict[Cell, Keys]:
    described: dict[Cell, Keys] = {}
    for block in table.blocks:
        for row in block.rows:
            labels = {
                column.id: cell.text.plain() if cell.role == "text" else format_number(cell.value)
                for column, cell in zip(block.columns, row.cells, strict=True)
                if column.role != "result" and column.id != "label" and (cell.has_value or cell.text)
            }
            described |= {cell: labels | cell.keys for cell in row.cells if cell.role == "result"}
    return described


def _same(known: str | None, given: str) -> bool:
    if known is None:
        return False
    number = parse_number(known)
    return known.casefold() == given.strip().casefold() or (number is not None and number == parse_number(given))


def _choices(candidates: Mapping[Cell, Keys], name: str) -> str:
    values = list(dict.fromkeys(known[name] for known in candidates.values() if name in known))
    return ", ".join(values[:_MOST_CHOICES]) + (", ..." if len(values) > _MOST_CHOICES else "")

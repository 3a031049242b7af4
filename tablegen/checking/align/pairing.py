"""Pairs each entry of an aligned table with its cell, and gives its number in that cell's unit."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from tablegen.catalog.bindings import join_keys
from tablegen.checking.align.alignment import Alignment
from tablegen.checking.align.rows import AlignedRow
from tablegen.checking.model import Pairing
from tablegen.errors import InputError
from tablegen.read import Entry, Notation
from tablegen.read.printed import text_of
from tablegen.read.words import FOREIGN_FORCE, split_units, squashed
from tablegen.table.model import Cell
from tablegen.units import NO_UNIT, Unit, find_unit, units_like


def pair_cells(alignment: Alignment, notation: Notation) -> Iterator[Pairing]:
    """A pairing for each filled entry in the columns of results and inputs, and in those that may hold results."""
    columns = alignment.columns
    numeric = [index for index, column in columns.expected.items() if not column.is_key and column.role != "text"]
    seen: set[tuple[Cell | None, Entry]] = set()  # a merged entry comes again in each of its rows
    for row in alignment.rows:
        pairings = [_pairing(alignment, row, index, notation) for index in sorted(numeric + columns.strangers)]
        pairings = [each for each in pairings if each.number.kind != "blank" and (each.cell, each.entry) not in seen]
        seen.update((each.cell, each.entry) for each in pairings)
        yield from _with_merged(pairings, row.expected.cells.values() if row.expected else ())


def _pairing(alignment: Alignment, row: AlignedRow, index: int, notation: Notation) -> Pairing:
    columns, entry = alignment.columns, row.entries[index]
    column, number = columns.expected.get(index), entry.read(notation)
    cell = row.expected.cells.get(column.id) if row.expected and column else None
    if cell is None:
        keys = {name: row.naming[i].text for i, name in columns.keys.items() if i in row.naming}
        name = join_keys(row.expected.row.keys if row.expected else keys) or text_of(row.naming.values())
        return Pairing(None, entry, number, f"{name} {column.id if column else columns.name(index)}".strip())
    if number.kind != "number" or not cell.has_value:
        return Pairing(cell, entry, number)
    unit = _unit(alignment, row, index, cell, number.unit)
    if unit.factor == cell.unit.factor:
        return Pairing(cell, entry, number)
    # The digits stay, and the decimal mark moves. Under General the longest of the column shows how many count.
    shift, decimals = round(math.log10(unit.factor / cell.unit.factor)), number.decimals
    if decimals is None and shift > 0:
        others = [other.entries[index] for other in alignment.rows if other.entries[index].is_number]
        decimals = max(len(other.read(notation).digits.partition(".")[2]) for other in others)
    digits, decimals = format(number.value.scaleb(shift), "f"), None if decimals is None else decimals - shift
    return Pairing(cell, entry, replace(number, digits=digits, decimals=decimals), converted_from=unit)


def _unit(alignment: Alignment, row: AlignedRow, index: int, cell: Cell, beside: str) -> Unit:
    """The nearest printed unit of the cell's kind. Beside the number itself, one of another kind is an error."""
    column = alignment.columns.unit
    beside = beside or (row.entries[column].text if column is not None and cell.role == "result" else "")
    for name in [beside] if beside else _units_around(alignment, row, index, cell):
        unit = find_unit(name)
        if unit and unit.kernel == cell.unit.kernel and (beside or unit is not NO_UNIT):
            return unit
        if beside or (cell.unit.kernel == "N" and FOREIGN_FORCE.fullmatch(name)):
            raise InputError(
                f"'{row.entries[index].text}' is given in {name}, but its cell is computed in {cell.unit.label}.",
                f"Give it in one of: {units_like(cell.unit.kernel)}.",
                row.entries[index].place,
            )
    return cell.unit


def _units_around(alignment: Alignment, row: AlignedRow, index: int, cell: Cell) -> Iterator[str]:
    """The units in the header from the bottom up, and for a result then those in its row's labels and headings."""
    for name, units in map(split_units, reversed(alignment.columns.headers[index].texts)):
        # In `d [mm]` over a column for each diameter, the unit is not that of the results.
        if units and squashed(name) not in alignment.columns.expected[index].swept:
            yield from reversed(units)
    for entry in (*row.naming.values(), *row.headings) if cell.role == "result" else ():
        yield from split_units(entry.text)[1]


def _with_merged(pairings: list[Pairing], cells: Iterable[Cell]) -> list[Pairing]:
    """Pairs a number with the first cell of its merged range. It may stand anywhere in the range, and counts once."""
    for first in (cell for cell in cells if cell.width > 1 and cell.merged):
        inside = [pairing for pairing in pairings if pairing.cell is first or pairing.cell in first.merged]
        if inside and all(pairing.entry is inside[0].entry for pairing in inside):
            inside[0].cell = first
            pairings = [pairing for pairing in pairings if pairing not in inside[1:]]
    return pairings

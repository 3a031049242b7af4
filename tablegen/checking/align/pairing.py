"""Pairs each entry of an aligned table with its cell."""

from collections.abc import Iterable, Iterator

from tablegen.catalog.bindings import join_keys
from tablegen.checking.align.alignment import Alignment
from tablegen.checking.align.rows import AlignedRow
from tablegen.checking.model import Pairing, StatedUnit
from tablegen.read import Entry, Notation
from tablegen.read.printed import text_of
from tablegen.read.words import split_units
from tablegen.table.model import Cell
from tablegen.units import LOADS, NO_UNIT, find_printed_unit


def pair_cells(alignment: Alignment, notation: Notation) -> Iterator[Pairing]:
    """Yields a pairing for each filled entry in the columns of results and inputs."""
    columns = alignment.columns
    numeric = [index for index, column in columns.expected.items() if not column.is_key and column.role != "text"]
    seen: set[tuple[Cell | None, Entry]] = set()  # a merged entry comes again in each of its rows
    for row in (row for row in alignment.rows if not is_text(alignment, row)):
        pairings = [_pairing(alignment, row, index, notation) for index in numeric]
        pairings = [each for each in pairings if each.number.kind != "blank" and (each.cell, each.entry) not in seen]
        seen.update((each.cell, each.entry) for each in pairings)
        yield from _with_merged(pairings, row.expected.cells.values() if row.expected else ())


def is_text(alignment: Alignment, row: AlignedRow) -> bool:
    """Tells whether a row that the table lacks is a sentence or an equation that fell apart into cells."""
    return not row.expected and not any(row.entries[index].is_figure for index in alignment.columns.expected)


def row_name(alignment: Alignment, row: AlignedRow) -> str:
    """Names a printed row by its keys, or if the table lacks it and it has none, by its labels."""
    keys = {name: row.naming[i].text for i, name in alignment.columns.keys.items() if i in row.naming}
    return join_keys(row.expected.row.keys if row.expected else keys) or text_of(row.naming.values())


def _pairing(alignment: Alignment, row: AlignedRow, index: int, notation: Notation) -> Pairing:
    column, entry = alignment.columns.expected[index], row.entries[index]
    number, cell = entry.read(notation), row.expected.cells.get(column.id) if row.expected else None
    if cell is None:
        return Pairing(None, entry, number, f"{row_name(alignment, row)} {column.id}".strip())
    if number.kind != "number" or not cell.has_value:
        return Pairing(cell, entry, number)
    return Pairing(cell, entry, number, stated_unit=_stated_unit(alignment, row, index, cell, number.unit))


def _stated_unit(alignment: Alignment, row: AlignedRow, index: int, cell: Cell, beside: str) -> StatedUnit | None:
    """Finds the nearest unit in the table itself. Only beside the number does one of another kind count."""
    if beside:
        return StatedUnit(beside, row.entries[index])
    if alignment.columns.unit is not None and cell.role == "result" and row.entries[alignment.columns.unit].text:
        return StatedUnit(row.entries[alignment.columns.unit].text, row.entries[alignment.columns.unit])
    kinds = LOADS if cell.unit.kernel in LOADS else {cell.unit.kernel}
    for entry in _entries_with_units(alignment, row, index, cell):
        for name in reversed(split_units(entry.text)[1]):
            if (unit := find_printed_unit(name)) and unit.kernel in kinds and unit is not NO_UNIT:
                return StatedUnit(name, entry)
    return None


def _entries_with_units(alignment: Alignment, row: AlignedRow, index: int, cell: Cell) -> Iterator[Entry]:
    """Yields the header from the bottom up, and for a result then its row's labels and headings."""
    for entry in reversed(alignment.columns.headers[index].entries):
        if not alignment.columns.expected[index].is_swept_by(entry.text):
            yield entry
    if cell.role == "result":
        yield from row.naming.values()
        yield from (heading for heading in row.headings if heading not in alignment.printed.title)
        for label in (label for label in alignment.columns.labels if label not in alignment.printed.numeric):
            yield from reversed(alignment.columns.headers[label].entries)  # the corner, as in `Distance [cm]`


def _with_merged(pairings: list[Pairing], cells: Iterable[Cell]) -> list[Pairing]:
    """Pairs a number with the first cell of its merged range. It may stand anywhere in the range, and counts once."""
    for first in (cell for cell in cells if cell.width > 1 and cell.merged):
        inside = [pairing for pairing in pairings if pairing.cell is first or pairing.cell in first.merged]
        if inside and all(pairing.entry is inside[0].entry for pairing in inside):
            inside[0].cell = first
            pairings = [pairing for pairing in pairings if pairing not in inside[1:]]
    return pairings

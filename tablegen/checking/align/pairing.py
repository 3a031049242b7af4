"""Pairs each entry of an aligned table with its cell."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain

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
    units = _StatedUnits(alignment)
    seen: set[tuple[Cell | None, Entry]] = set()  # a merged entry comes again in each of its rows
    for row in (row for row in alignment.rows if not is_text(alignment, row)):
        pairings = [_pairing(alignment, row, index, notation, units) for index in numeric]
        pairings = [each for each in pairings if each.number.kind != "blank" and (each.cell, each.entry) not in seen]
        seen.update((each.cell, each.entry) for each in pairings)
        yield from _with_merged(pairings, row.expected.cells.values() if row.expected else ())


def is_text(alignment: Alignment, row: AlignedRow) -> bool:
    """Tells whether a row that the table lacks is a sentence or an equation that fell apart into cells."""
    return not row.expected and not any(row.entries[index].is_figure for index in alignment.columns.expected)


def printed_row_id(alignment: Alignment, row: AlignedRow) -> str:
    """Names a printed row by its keys, or if the table lacks it and it has none, by its labels."""
    keys = {name: row.naming[i].text for i, name in alignment.columns.keys.items() if i in row.naming}
    return join_keys(row.expected.row.keys if row.expected else keys) or text_of(row.naming.values())


class _StatedUnits:
    """Finds the unit that a printed table itself gives to each of its numbers."""

    def __init__(self, alignment: Alignment) -> None:
        self._alignment, self._columns = alignment, alignment.columns
        self._in_header, self._beside_row = cache(self._read_header), cache(self._read_row)

    def of(self, row: AlignedRow, index: int, cell: Cell, beside: str) -> StatedUnit | None:
        """Finds the nearest. Only beside the number, or in a column of units, does one of another kind count."""
        if beside:
            return StatedUnit(beside, row.entries[index])
        kernel, is_result = cell.unit.kernel, cell.role == "result"
        if is_result and self._columns.unit is not None and (entry := row.entries[self._columns.unit]).text:
            return StatedUnit(entry.text, entry)
        return self._in_header(index, kernel) or (self._beside_row(row, kernel) if is_result else None)

    def _read_header(self, index: int, kernel: str) -> StatedUnit | None:
        upwards, column = reversed(self._columns.headers[index].entries), self._columns.expected[index]
        return _first_unit((entry for entry in upwards if not column.is_swept_by(entry.text)), kernel)

    def _read_row(self, row: AlignedRow, kernel: str) -> StatedUnit | None:
        """Looks in the row's labels, its headings, and the corner over the labels, as in `Distance [cm]`."""
        printed, columns = self._alignment.printed, self._columns
        headings = (heading for heading in row.headings if heading not in printed.title)
        corner = (e for i in columns.labels if i not in printed.numeric for e in reversed(columns.headers[i].entries))
        return _first_unit(chain(row.naming.values(), headings, corner), kernel)


def _first_unit(entries: Iterable[Entry], kernel: str) -> StatedUnit | None:
    kinds = LOADS if kernel in LOADS else {kernel}
    for entry in entries:
        for name in reversed(split_units(entry.text)[1]):
            if (unit := find_printed_unit(name)) and unit.kernel in kinds and unit is not NO_UNIT:
                return StatedUnit(name, entry)
    return None


def _pairing(alignment: Alignment, row: AlignedRow, index: int, notation: Notation, units: _StatedUnits) -> Pairing:
    column, entry = alignment.columns.expected[index], row.entries[index]
    number, cell = entry.read(notation), row.expected.cells.get(column.id) if row.expected else None
    if cell is None:
        return Pairing(None, entry, number, f"{printed_row_id(alignment, row)} {column.id}".strip())
    if number.kind != "number" or not cell.has_value:
        return Pairing(cell, entry, number)
    return Pairing(cell, entry, number, stated_unit=units.of(row, index, cell, number.unit))


def _with_merged(pairings: list[Pairing], cells: Iterable[Cell]) -> list[Pairing]:
    """Pairs a number with the first cell of its merged range. It may stand anywhere in the range, and counts once."""
    for first in (cell for cell in cells if cell.width > 1 and cell.merged):
        inside = [pairing for pairing in pairings if pairing.cell is first or pairing.cell in first.merged]
        if inside and all(pairing.entry is inside[0].entry for pairing in inside):
            inside[0].cell = first
            pairings = [pairing for pairing in pairings if pairing not in inside[1:]]
    return pairings

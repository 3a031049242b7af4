"""Reads the numbers of a matched section, in the units of their cells."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from tablegen.audit.align.alignment import Alignment
from tablegen.audit.align.expected import ExpectedColumn
from tablegen.audit.align.rows import PrintedRow
from tablegen.audit.align.words import FOREIGN_FORCE, split_units, squashed
from tablegen.audit.model import Reading
from tablegen.catalog.bindings import join_keys
from tablegen.errors import InputError
from tablegen.read import Entry, Notation, PrintedNumber
from tablegen.table.model import Cell
from tablegen.units import NO_UNIT, Unit, find_unit, units_like


class Reader:
    def __init__(self, fit: Alignment, notation: Notation) -> None:
        self.fit = fit
        self.notation = notation
        self.conversions: dict[tuple[Unit, Unit], None] = {}  # from the print's unit to the table's
        self._header_units = {index: self._units_over(index, slot) for index, slot in fit.columns.slots.items()}

    def readings(self) -> Iterator[Reading]:
        columns = self.fit.columns
        read = [index for index, slot in columns.slots.items() if not slot.is_key and slot.role != "text"]
        seen: set[tuple[Cell | None, int]] = set()  # a merged entry comes again in each of its rows
        for row in self.fit.rows:
            own = [self._reading(row, index) for index in sorted([*read, *columns.strangers])]
            printed = [each for each in own if each.printed.kind != "blank" and (each.cell, id(each.entry)) not in seen]
            seen.update((each.cell, id(each.entry)) for each in printed)
            yield from _with_merged(printed, row.line.cells.values() if row.line else ())

    def _reading(self, row: PrintedRow, index: int) -> Reading:
        columns, entry = self.fit.columns, row.entries[index]
        slot = columns.slots.get(index)
        cell = row.line.cells.get(slot.id) if row.line and slot else None
        printed = entry.read(self.notation)
        if cell is None:
            keys = {
                columns.slots[i].id: text
                for i, text in row.texts.items()
                if i in columns.slots and columns.slots[i].is_key
            }
            name = join_keys(row.line.row.keys if row.line else keys) or " ".join(row.texts.values())
            return Reading(None, printed, entry, f"{name} {slot.id if slot else columns.name(index)}".strip())
        if printed.kind == "number" and cell.has_value:
            given = self._unit(row, index, cell, printed.unit)
            if given.factor != cell.unit.factor:
                self.conversions[given, cell.unit] = None
                printed = self._converted(printed, index, round(math.log10(given.factor / cell.unit.factor)))
        return Reading(cell, printed, entry)

    def _units_over(self, index: int, slot: ExpectedColumn) -> list[str]:
        """The lowest first. In `d [mm]` over a column for each diameter, the unit is not that of the results."""
        parts = map(split_units, reversed(self.fit.columns.headers[index]))
        swept = {squashed(name) for name in slot.swept}
        return [unit for name, units in parts if squashed(name) not in swept for unit in reversed(units)]

    def _unit(self, row: PrintedRow, index: int, cell: Cell, own: str) -> Unit:
        """The nearest unit of the cell's kind. Beside the number itself, one of another kind is an error."""
        column = self.fit.columns.unit
        beside = own or (row.entries[column].text if column is not None and cell.role == "result" else "")
        if beside:
            unit = find_unit(beside)
            if unit is None or unit.kernel != cell.unit.kernel:
                raise _wrong_unit(beside, cell, row.entries[index])
            return unit
        texts = (*row.texts.values(), *row.headings) if cell.role == "result" else ()
        for name in chain(self._header_units[index], (unit for text in texts for unit in split_units(text)[1])):
            unit = find_unit(name)
            if unit and unit.kernel == cell.unit.kernel and unit is not NO_UNIT:
                return unit
            if cell.unit.kernel == "N" and FOREIGN_FORCE.fullmatch(name):
                raise _wrong_unit(name, cell, row.entries[index])
        return cell.unit

    def _converted(self, printed: PrintedNumber, index: int, shift: int) -> PrintedNumber:
        """The same digits with the decimal mark moved. Under General the longest of the column shows how many."""
        decimals = printed.decimals
        if decimals is None and shift > 0:
            column = [
                row.entries[index].read(self.notation).digits for row in self.fit.rows if row.entries[index].is_number
            ]
            decimals = max(len(digits.partition(".")[2]) for digits in column)
        digits = format(printed.value.scaleb(shift), "f")
        return replace(printed, digits=digits, decimals=None if decimals is None else decimals - shift)


def _wrong_unit(name: str, cell: Cell, entry: Entry) -> InputError:
    return InputError(
        f"'{entry.text}' is given in {name}, but its cell is computed in {cell.unit.label}.",
        f"Give it in one of: {units_like(cell.unit.kernel)}.",
        entry.place,
    )


def _with_merged(readings: list[Reading], cells: Iterable[Cell]) -> list[Reading]:
    """A number for a merged range may stand anywhere in it, and counts once."""
    for first in (cell for cell in cells if cell.width > 1 and cell.merged):
        inside = [reading for reading in readings if reading.cell is first or reading.cell in first.merged]
        if inside and all(reading.entry is inside[0].entry for reading in inside):
            inside[0].cell = first
            readings = [reading for reading in readings if reading not in inside[1:]]
    return readings

"""What changes between two revisions of a catalog."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from math import isclose
from typing import Literal

from tablegen.rounding import to_decimal
from tablegen.table.input_changes import InputChange, input_changes
from tablegen.table.model import Book, Cell, Role, Table

ChangeKind = Literal["fell", "rose", "removed", "added", "mode", "warning", "notation"]
_ORDER: list[ChangeKind] = ["fell", "rose", "removed", "mode", "warning", "added", "notation"]


@dataclass
class CellChange:
    table: Table
    id: str
    kind: ChangeKind
    old: Cell | None
    new: Cell | None

    @property
    def cell(self) -> Cell:
        cell = self.new or self.old
        assert cell is not None
        return cell

    @property
    def share(self) -> float | None:
        """By how much the unrounded value changes."""
        if self.old and self.new and self.old.value:
            return self.new.value * self.new.unit.factor / (self.old.value * self.old.unit.factor) - 1
        return None

    @property
    def printed_share(self) -> float | None:
        """By how much the printed number changes, as a reader would work it out."""
        if self.old and self.new and (before := _amount(self.old)):
            return float(_amount(self.new) / before - 1)
        return None

    @property
    def old_number(self) -> Decimal | None:
        """The number as it was printed, but in the unit that it has now."""
        if self.old is None:
            return None
        return self.old.rounded if self.old.unit == self.cell.unit else _in_unit_of(self.cell, _amount(self.old))

    @property
    def is_stricter(self) -> bool:
        """Whether what was built to the old value may not meet the new one."""
        return self.cell.role == "result" and self.kind == ("fell" if self.cell.unsafe == "higher" else "rose")


@dataclass
class Revision:
    old: Book
    new: Book
    inputs: list[InputChange]
    cells: list[CellChange]  # lowered capacities first, and of those the largest
    unchanged: int


def compare_books(old: Book, new: Book) -> Revision:
    before, after = _cells(old, "result"), _cells(new, "result")
    changes = []
    for key in after | before:
        (table, _), previous, current = after.get(key) or before[key], before.get(key), after.get(key)
        cells = previous and previous[1], current and current[1]
        if kind := _kind(*cells):
            changes.append(CellChange(table, key[1], kind, *cells))
    unchanged = len(after | before) - len(changes)
    changes += _reprinted_inputs(old, new)
    changes.sort(key=lambda c: (not c.is_stricter, _ORDER.index(c.kind), -abs(c.printed_share or 0)))
    return Revision(old, new, list(input_changes(old, new)), changes, unchanged)


def _reprinted_inputs(old: Book, new: Book) -> Iterator[CellChange]:
    """Finds the inputs that a table shows with other digits or another unit. A new value is told as the input's."""
    before, after = _cells(old, "input"), _cells(new, "input")
    for key, (table, cell) in after.items():
        was = before[key][1] if key in before else None
        is_same_value = was and isclose(was.value * was.unit.factor, cell.value * cell.unit.factor)
        if was and is_same_value and _as_printed(was) != _as_printed(cell):
            yield CellChange(table, key[1], _kind(was, cell) or "notation", was, cell)


def _cells(book: Book, role: Role) -> dict[tuple[str, str], tuple[Table, Cell]]:
    cells = ((table, cell) for table in book.tables for cell in table.cells() if cell.role == role)
    return {(table.id, cell.id): (table, cell) for table, cell in cells if cell.has_value}


def _kind(old: Cell | None, new: Cell | None) -> ChangeKind | None:
    if old is None or new is None:
        return "added" if old is None else "removed"
    is_alike = _as_printed(old) == _as_printed(new)
    if not is_alike and _amount(old) != _amount(new):
        return "fell" if _amount(new) < _amount(old) else "rose"
    if old.mode != new.mode:
        return "mode"
    return "warning" if old.warnings != new.warnings else None if is_alike else "notation"


def _as_printed(cell: Cell) -> tuple[str, str]:
    return str(cell.rounded), cell.unit.label


def _amount(cell: Cell) -> Decimal:
    """Gives the printed number in the kernel's unit, so that 3.30 kN, 3.3 kN and 3300 N are equal."""
    assert cell.rounded is not None
    return cell.rounded * to_decimal(cell.unit.factor)


def _in_unit_of(cell: Cell, amount: Decimal) -> Decimal:
    return Decimal(format((amount / to_decimal(cell.unit.factor)).normalize(), "f"))

"""What changes between two revisions of a catalog."""

from dataclasses import dataclass
from typing import Literal

from tablegen.table.input_changes import InputChange, input_changes
from tablegen.table.model import Book, Cell, Table

ChangeKind = Literal["fell", "rose", "removed", "added", "mode", "warning"]
_ORDER: list[ChangeKind] = ["fell", "rose", "removed", "mode", "warning", "added"]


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
        if self.old and self.new and self.old.value:
            return self.new.value * self.new.unit.factor / (self.old.value * self.old.unit.factor) - 1
        return None

    @property
    def is_stricter(self) -> bool:
        """Whether what was built to the old value may not meet the new one."""
        return self.kind == ("fell" if self.cell.unsafe == "higher" else "rose")


@dataclass
class Revision:
    old: Book
    new: Book
    inputs: list[InputChange]
    cells: list[CellChange]  # lowered capacities first, and of those the largest
    unchanged: int


def compare_books(old: Book, new: Book) -> Revision:
    before, after = _cells(old), _cells(new)
    changes = []
    for key in after | before:
        (table, _), previous, current = after.get(key) or before[key], before.get(key), after.get(key)
        cells = previous and previous[1], current and current[1]
        if kind := _kind(*cells):
            changes.append(CellChange(table, key[1], kind, *cells))
    changes.sort(key=lambda c: (not c.is_stricter, _ORDER.index(c.kind), -abs(c.share or 0)))
    return Revision(old, new, list(input_changes(old, new)), changes, len(after | before) - len(changes))


def _cells(book: Book) -> dict[tuple[str, str], tuple[Table, Cell]]:
    results = ((table, cell) for table in book.tables for cell in table.cells() if cell.role == "result")
    return {(table.id, cell.id): (table, cell) for table, cell in results if cell.has_value}


def _kind(old: Cell | None, new: Cell | None) -> ChangeKind | None:
    if old is None or new is None:
        return "added" if old is None else "removed"
    # In the new unit and digits, so that a change of either is no change of the value.
    previous = new.precision.round(old.value * old.unit.factor / new.unit.factor)
    if new.rounded is not None and previous != new.rounded:
        return "fell" if new.rounded < previous else "rose"
    return "mode" if old.mode != new.mode else "warning" if old.warnings != new.warnings else None

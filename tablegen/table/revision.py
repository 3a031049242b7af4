"""What changes between two revisions of a catalog."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from tablegen.catalog.bindings import Datum, Definition, join_keys
from tablegen.catalog.catalog import Catalog
from tablegen.catalog.schema import Node
from tablegen.formula.terms import Input
from tablegen.table.model import Book, Cell, Table
from tablegen.table.wording import setting_value
from tablegen.text import Phrase, literal

ChangeKind = Literal["fell", "rose", "removed", "added", "mode", "warning"]
_ORDER: list[ChangeKind] = ["fell", "rose", "removed", "mode", "warning", "added"]


@dataclass
class InputChange:
    place: str
    name: str
    old: Phrase  # empty where there was none
    new: Phrase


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
    return Revision(old, new, list(_input_changes(old, new)), changes, len(after | before) - len(changes))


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


def _input_changes(old: Book, new: Book) -> Iterator[InputChange]:
    has_files = old.catalog.path.is_dir() and new.catalog.path.is_dir()
    before, after = (dict(_inputs(book.catalog, has_files)) for book in (old, new))
    for name in new.settings:
        terms = (term for table in old.tables for batch in table.batches("result") for term in batch.evaluation.terms)
        read = [datum for term in terms if isinstance(term, Input) and term.name == name for datum in term.origins]
        former = list({datum.value: datum for datum in read if datum.value is not None}.values())
        was = setting_value(former) if former else Phrase()
        yield InputChange("--set", name, was, setting_value(new.catalog.settings[name]))
    for key in before | after:
        (old_value, old_text), (new_value, new_text) = (side.get(key, (None, Phrase())) for side in (before, after))
        if old_value != new_value:
            yield InputChange(*key, old_text, new_text)


def _inputs(catalog: Catalog, has_files: bool) -> Iterator[tuple[tuple[str, str], tuple[object, Phrase]]]:
    """Yields each input by place and name, with what to compare and what to show. A workbook has no files to name."""
    for spec in catalog.specs.values():
        for row in spec.rows.values():
            for datum in (row[name] for name in spec.columns or spec.key):
                yield (f"{spec.name} {join_keys(datum.keys)}", datum.name), _described(datum)
    for name, let in catalog.about.let.items():
        yield ("catalog.toml" if has_files else "catalog", name), _described(let)
    for table in catalog.tables:
        assert table.id and table.id.place
        yield from _node_inputs(table, Path(table.id.place.file).name if has_files else table.id.texts[0])


def _node_inputs(node: Node, place: str) -> Iterator[tuple[tuple[str, str], tuple[object, Phrase]]]:
    for name, let in node.let.items():
        yield (place, name), _described(let)
    if node.value:
        yield (place, "value"), (node.value.text, literal(node.value.text))
    for number, child in enumerate(node.children(), 1):
        yield from _node_inputs(child, f"{place} {child.name or number}")


def _described(given: Datum | Definition) -> tuple[object, Phrase]:
    if isinstance(given, Definition):
        return given.expression.text, literal(given.expression.text)
    return given.value, Phrase() if given.value is None else setting_value([given])

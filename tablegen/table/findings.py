"""Applies findings.toml to a table. A known deviation holds only for the very values that it records."""

import re
from collections import defaultdict
from decimal import Decimal

from tablegen.catalog.axes import parse_number
from tablegen.catalog.schema import KnownDeviation, RecordedCell
from tablegen.rounding import round_to
from tablegen.table.model import Cell, Table
from tablegen.text import phrase

COPY = " print="  # parts a cell's id from the name of a repeated print


def split_id(identifier: str) -> list[str]:
    """Splits a cell's id into its NAME=VALUE pairs. A value may hold spaces."""
    return [pair for pair in re.split(r"\s+(?=\w+=)", identifier.strip()) if pair]


def identity(identifier: str) -> frozenset[str]:
    return frozenset(split_id(identifier))


def recorded_cells(table: Table) -> dict[frozenset[str], list[tuple[KnownDeviation, RecordedCell]]]:
    """Indexes the table's known deviations by cell. The order of a cell's keys does not count."""
    recorded = defaultdict(list)
    for known in table.catalog.findings:
        for listed in known.cells if known.table == table.id else ():
            recorded[identity(listed.cell)].append((known, listed))
    return recorded


def still_computed(listed: RecordedCell, cell: Cell | None) -> bool:
    """Tells whether the cell has the recorded value, to the recorded decimals and at least to its own."""
    if cell is None or not cell.has_value or not listed.computed:
        return not listed.computed and not (cell and cell.has_value)
    decimals = max(len(listed.computed.partition(".")[2]), cell.precision.decimals(cell.value))
    return round_to(cell.value, decimals) == Decimal(listed.computed)


def less_safe(cell: Cell, value: Decimal, than: Decimal) -> bool:
    return value > than if cell.unsafe == "higher" else value < than


def add_printed_notes(table: Table) -> None:
    """Adds the printed value as a footnote wherever the regenerated one is less safe."""
    recorded = recorded_cells(table)
    cells = {identity(cell.id): cell for cell in table.results} if recorded else {}
    for entries in recorded.values():
        for _, listed in entries:
            cell = cells.get(identity(listed.cell.partition(COPY)[0]))
            printed = parse_number(listed.printed)
            if cell is None or cell.rounded is None or printed is None or not still_computed(listed, cell):
                continue
            note = phrase("The publication prints {x}.", x=printed)
            if less_safe(cell, cell.rounded, printed) and note not in cell.notes:
                cell.notes.append(note)

"""Writes a sheet's numbers as the published/ files of the catalog that was drafted from it."""

from __future__ import annotations

import csv
import io
from collections import defaultdict

from tablegen.checking.identify.identified import Identified
from tablegen.table.model import Cell, Table


def published_prints(found: Identified) -> dict[str, str]:
    """Writes the numbers as they are printed, under the keys and ids of the drafted tables."""
    printed: dict[Table, dict[Cell, list[str]]] = defaultdict(lambda: defaultdict(list))
    for load, table, cell in (each for column in found.method.reproduced for each in found.cells(column)):
        number = load.number
        digits = format(number.value, "f") if number.digits and number.decimals is None else number.digits or "?"
        if cell and digits not in printed[table][cell]:
            printed[table][cell].append(digits)
    return {
        f"published/{table.id}{f'@{copy + 1}' if copy else ''}.csv": _print(
            table, {cell: texts[copy] for cell, texts in cells.items() if len(texts) > copy}
        )
        for table, cells in printed.items()
        for copy in range(max(map(len, cells.values()), default=0))
    }


def _print(table: Table, printed: dict[Cell, str]) -> str:
    rows = [
        row.keys
        | {column.id: printed[cell] for column, cell in zip(block.columns, row.cells, strict=True) if cell in printed}
        for block in table.blocks
        for row in block.rows
        if not printed.keys().isdisjoint(row.cells)
    ]
    file = io.StringIO()
    writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return file.getvalue()

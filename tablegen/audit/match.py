"""Lays a printed table over the computed one."""

from __future__ import annotations

from pathlib import Path

from tablegen.audit.model import Matching, Reading
from tablegen.catalog.bindings import join_keys
from tablegen.errors import InputError, suggest
from tablegen.read import detect_notation, read_grids, read_number
from tablegen.table.model import Table


def match_file(table: Table, path: Path) -> Matching:
    """The file has a header row of row keys and column ids; a later block may begin with another."""
    (grid,) = read_grids(path)
    notation = detect_notation([], "point")
    rows = {frozenset(row.keys.items()): (block, row) for block in table.blocks for row in block.rows}
    key_names = {name for keys in rows for name, _ in keys}
    ids = key_names | {column.id for block in table.blocks for column in block.columns}
    header: list[str] = []
    readings = []
    for line in grid.rows:
        texts = [entry.text.partition(" [")[0] for entry in line]
        if not any(texts) or texts[0].startswith("#"):
            continue
        if not header or all(text in ids for text in texts if text):
            header = texts
            for entry, text in zip(line, texts, strict=True):
                if text and text not in ids:
                    raise InputError(f"'{text}' is no column of {table.name}.", suggest(text, ids), entry.place)
            continue
        keys = {name: text for name, text in zip(header, texts, strict=True) if name in key_names and text}
        block, row = rows.get(frozenset(keys.items()), (None, None))
        cells = dict(zip([column.id for column in block.columns], row.cells, strict=True)) if block and row else {}
        for name, entry in zip(header, line, strict=True):
            if name and name not in key_names:
                label = f"{join_keys(keys)} {name}"
                readings.append(Reading(cells.get(name), read_number(entry, notation), entry, label))
    return Matching(table, path, readings)

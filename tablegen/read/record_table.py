"""The one table of a spec or case file. Its header has a set form, `name [unit]`, and is found by that form."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache

from tablegen.errors import InputError
from tablegen.read.grid import Entry, Grid
from tablegen.read.notes import count_data_rows, is_comment
from tablegen.read.numbers import Notation
from tablegen.read.printed import Entries, PrintedTable, as_line, filled

_UNIT_ALONE = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)")
_BARE_UNIT = re.compile(r"-|°|%|deg|[mc]?m[23²³]?|k?N(?:[mc]?m)?|kg|(?:k?N|kg)/[mc]?m\^?[23²³]?|[MG]Pa")
_ROWS_SEARCHED = 60  # no title is longer


def record_table(grid: Grid, expected: Collection[str]) -> PrintedTable:
    """The table without its comments, blank rows and repeated headers. Every entry keeps its place in the file."""
    rows = [row for row in grid.rows if not is_comment(row)]
    rows = [[replace(grid.anchor(e), place=e.place, span=e.span) if e.span else e for e in row] for row in rows]
    if not any(map(filled, rows)):
        place = replace(grid.rows[0][0].place, row=None, column=None)
        raise InputError("The file holds only comments.", "Add a header row and the data.", place)
    start = _header_row(rows, expected)
    _refuse_data_above(rows, start)
    header = [rows[start], *filter(None, [_units_below(rows, start)])]
    below = rows[start + len(header) :]
    end = count_data_rows(below, header)
    repeats = [[entry.text for entry in row] for row in header]
    body = [row for row in below[:end] if filled(row) and [entry.text for entry in row] not in repeats]
    title, notes = ([as_line(row) for row in lines if filled(row)] for lines in (rows[:start], below[end:]))
    return PrintedTable(grid, Notation.POINT, title, header, body, notes)


def _header_row(rows: list[Entries], expected: Collection[str]) -> int:
    """The index of the row that has the most units and expected names. Titles above it have fewer, or none."""
    searched = list(map(filled, rows[:_ROWS_SEARCHED]))
    width, known = max(map(len, searched)), set(map(folded, expected))
    ranks = {}
    for index, names in enumerate(searched):
        numbers = sum(entry.is_number for entry in names)
        if not names or names[0].is_number or numbers > len(names) / 2 or _is_units(names):
            continue
        units = filled(_units_below(rows, index) or [])
        signs = sum("[" in entry.text or folded(entry.text) in known for entry in names) + len(units)
        is_wide = len(names) > width / 2
        if signs or (is_wide and not numbers):
            ranks[index] = (is_wide, signs, -index)
    if not ranks:
        place = next(replace(entry.place, column=None) for row in rows for entry in filled(row))
        remedy = "Put a row of column names, such as 'd [mm]', above the data."
        raise InputError("The table has no header row.", remedy, place)
    return max(ranks, key=ranks.__getitem__)


def _refuse_data_above(rows: list[Entries], start: int) -> None:
    names = filled(rows[start])
    for entries in map(filled, rows[:start]):
        if len(entries) >= len(names) and sum(entry.is_number for entry in entries) >= min(2, len(names)):
            raise InputError(
                f"This row looks like data, but the header comes only in row {names[0].place.row}.",
                "Move it below the header, or start it with '#'.",
                entries[0].place,
            )


def _is_units(row: Entries) -> bool:
    texts = [entry.text for entry in filled(row)]
    if texts and all(_UNIT_ALONE.fullmatch(text) for text in texts):
        return True
    # Without brackets, a row of dashes is data and a lone `m` or `N` may be a name.
    return any(len(text) > 1 for text in texts) and all(_BARE_UNIT.fullmatch(text) for text in texts)


def _units_below(rows: list[Entries], index: int) -> Entries | None:
    if index + 1 == len(rows):
        return None
    # A name merged over both header rows is repeated in the second.
    below = [
        Entry("", entry.place) if entry.span and entry.span == name.span else entry
        for name, entry in zip(rows[index], rows[index + 1], strict=True)
    ]
    # Where the names carry their units already, a second row can only repeat them.
    if any("[" in name.text for name in rows[index]):
        pairs = [(name.text, e.text.strip("[]()")) for name, e in zip(rows[index], below, strict=True) if e.text]
        repeats = all(name.endswith(f"[{unit}]") or (unit == "-" and "[" not in name) for name, unit in pairs)
        return below if repeats and any(unit != "-" for _, unit in pairs) else None
    return below if _is_units(below) else None


@lru_cache(maxsize=4096)  # each spec is searched for all the names of its catalog
def folded(name: str) -> str:
    return "_".join(name.casefold().replace("_", " ").split())

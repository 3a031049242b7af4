"""Finds the header row of a file of records and reads its names and units."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass

from tablegen.errors import InputError, Place
from tablegen.read.grid import Entry

Row = list[Entry]

_NAME_AND_UNIT = re.compile(r"([^\[\]]*)\[([^\[\]]*)\]")
_UNIT_ALONE = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)")
_BARE_UNIT = re.compile(r"-|°|%|deg|[mc]?m[23²³]?|k?N(?:[mc]?m)?|kg|(?:k?N|kg)/[mc]?m\^?[23²³]?|[MG]Pa")
_ROWS_SEARCHED = 60


@dataclass(frozen=True)
class RecordColumn:
    name: str
    unit: str | None  # the text between the brackets; a column that has one is numeric
    place: Place


@dataclass(frozen=True)
class Header:
    columns: dict[int, RecordColumn]  # by position in the row
    rows: list[Row]  # the names, and the units if they have a row of their own
    start: int  # index of the row of names


def filled(row: Row) -> Row:
    """The entries with text; a cell merged across the row counts once."""
    return list({entry.span or index: entry for index, entry in enumerate(row) if entry.text}.values())


def find_header(rows: list[Row], expected: Collection[str]) -> Header:
    """The row that has the most units and expected names; titles above it have fewer, or none."""
    searched = rows[:_ROWS_SEARCHED]
    width = max(len(filled(row)) for row in searched)
    known = {_folded(name) for name in expected}
    ranks = {}
    for index, row in enumerate(searched):
        names = filled(row)
        if (
            not names
            or names[0].is_number
            or 2 * sum(entry.is_number for entry in names) > len(names)
            or _is_units(row)
        ):
            continue
        units = _units_below(rows, index)
        signs = sum("[" in entry.text or _folded(entry.text) in known for entry in names) + len(filled(units or []))
        wide = 2 * len(names) > width
        if signs or (wide and not any(entry.is_number for entry in names)):
            ranks[index] = (wide, signs, -index)
    if not ranks:
        place = next(entry.place for row in rows for entry in filled(row))
        remedy = "Put a row of column names, such as 'd [mm]', above the data."
        raise InputError("The table has no header row.", remedy, Place(place.file, place.row, part=place.part))
    start = max(ranks, key=lambda index: ranks[index])
    _refuse_data_above(rows, start)
    units = _units_below(rows, start)
    return Header(_columns(rows[start], units, expected), [rows[start], *([units] if units else [])], start)


def _refuse_data_above(rows: list[Row], start: int) -> None:
    names = filled(rows[start])
    for entries in map(filled, rows[:start]):
        if len(entries) >= len(names) and sum(entry.is_number for entry in entries) >= min(2, len(names)):
            raise InputError(
                f"This row looks like data, but the header comes only in row {names[0].place.row}.",
                "Move it below the header, or start it with '#'.",
                entries[0].place,
            )


def _is_units(row: Row) -> bool:
    texts = [entry.text for entry in filled(row)]
    if texts and all(_UNIT_ALONE.fullmatch(text) for text in texts):
        return True
    # Without brackets, a row of dashes is data and a lone `m` or `N` may be a name.
    return any(len(text) > 1 for text in texts) and all(_BARE_UNIT.fullmatch(text) for text in texts)


def _units_below(rows: list[Row], index: int) -> Row | None:
    if index + 1 == len(rows):
        return None
    # A name merged over both header rows is repeated in the second.
    below = [
        Entry("", entry.place) if entry.span and entry.span == name.span else entry
        for name, entry in zip(rows[index], rows[index + 1], strict=True)
    ]
    # Where the names carry their units already, a second row can only repeat them.
    if any("[" in name.text for name in rows[index]):
        pairs = [
            (name.text, unit.text.strip("[]()")) for name, unit in zip(rows[index], below, strict=True) if unit.text
        ]
        repeats = all(name.endswith(f"[{unit}]") or (unit == "-" and "[" not in name) for name, unit in pairs)
        return below if repeats and any(unit != "-" for _, unit in pairs) else None
    return below if _is_units(below) else None


def _columns(names: Row, units: Row | None, expected: Collection[str]) -> dict[int, RecordColumn]:
    parts = {index: _name_and_unit(entry) for index, entry in enumerate(names) if entry.text}
    written = {name for name, _ in parts.values()}
    unclaimed = [name for name in expected if name not in written]
    columns: dict[int, RecordColumn] = {}
    for index, (name, unit) in parts.items():
        place = names[index].place
        if units and units[index].text and not any(unit for _, unit in parts.values()):
            unit = units[index].text.strip("[]()").strip()
        if name not in expected:
            name = _expected_spelling(name, unclaimed, expected, place)
        if twin := next((column for column in columns.values() if column.name == name), None):
            raise InputError(f"'{name}' also heads column {twin.place.column}.", "Rename or delete one of them.", place)
        columns[index] = RecordColumn(name, unit, place)
    return columns


def _name_and_unit(entry: Entry) -> tuple[str, str | None]:
    text = " ".join(entry.text.split())
    if "[" not in text and "]" not in text:
        return text, None
    parts = _NAME_AND_UNIT.fullmatch(text)
    if not parts or not parts[1]:
        raise InputError(
            f"The header '{text}' cannot be read.", "Write a name and then its unit, as in 'd [mm]'.", entry.place
        )
    return parts[1].strip(), parts[2].strip()


def _expected_spelling(name: str, unclaimed: list[str], expected: Collection[str], place: Place) -> str:
    # Windows-1252 has no Greek, so Excel saves a question mark for each such letter.
    pattern = re.compile(re.escape(_folded(name)).replace(r"\?", r"[^\x00-\xff]"))
    candidates = list(dict.fromkeys(other for other in unclaimed if pattern.fullmatch(_folded(other))))
    if len(candidates) > 1:
        raise InputError(f"'{name}' could mean {' or '.join(candidates)}.", "Spell it as one of them.", place)
    if candidates:
        return candidates[0]
    # `L` beside an expected `l` is a name of its own, but `Article` beside `article` is the same column twice.
    return next((other for other in expected if len(name) > 3 and _folded(other) == _folded(name)), name)


def _folded(name: str) -> str:
    return "_".join(name.casefold().replace("_", " ").split())

"""Spec files and case files: one header row, then one record to a row."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from tablegen.errors import InputError, Place
from tablegen.read.files import read_grids
from tablegen.read.grid import Entry, Grid
from tablegen.read.header import Header, RecordColumn, Row, filled, find_header
from tablegen.read.notation import USE_DECIMAL_FLAG, detect_notation
from tablegen.read.notes import ERROR_VALUE, count_data_rows, is_comment
from tablegen.read.numbers import Notation

_MONTH = "(?:jan|feb|mrz|mär|mar|apr|mai|may|jun|jul|aug|sep|okt|oct|nov|dez|dec)[a-z]*"
_DATE = re.compile(
    rf"\d+[-. ]+{_MONTH}.*|{_MONTH}[-. ]+\d+|\d{{1,4}}([-./])\d\d?\1\d{{0,4}}(?: .*)?|0\d\.\d\d", re.IGNORECASE
)
_TOTAL = re.compile(r"(?:total|sum|summe|gesamt|gesamtergebnis|grand total):?", re.IGNORECASE)
_QUOTE_COMMAS = "A decimal comma or a comma in text needs quotation marks around its cell."
_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@])")


@dataclass(frozen=True)
class FileRecord:
    row: int  # in the file
    values: dict[str, float | str | None]


@dataclass(frozen=True)
class RecordFile:
    columns: list[RecordColumn]
    rows: list[FileRecord]


def read_records(
    path: Path,
    expected: Collection[str] = (),
    decimal: str | None = None,
    numeric: Collection[str] = (),
    *,
    ambiguity_remedy: str = USE_DECIMAL_FLAG,
) -> RecordFile:
    """The records of a CSV file or workbook.

    A header that differs from an `expected` name only in case or spaces gets that spelling. A column with a unit, or
    one named in `numeric`, holds numbers; any other holds text. `ambiguity_remedy` says how to give `decimal`.
    """
    expected = [*expected, *numeric]
    grid = _only_grid(path, expected)
    rows = _rows(grid)
    if not any(map(filled, rows)):
        raise InputError("The file holds only comments.", "Add a header row and the data.", Place(path))
    header = find_header(rows, expected)
    body = rows[header.start + len(header.rows) :]
    repeats = [[entry.text for entry in row] for row in header.rows]
    body = [row for row in body[: count_data_rows(body, header)] if filled(row)]
    body = [row for row in body if [entry.text for entry in row] not in repeats]
    for row in body:
        _check_texts(row, header, grid.delimiter)
    if grid.delimiter:
        _check_cell_counts(body, header, grid)
    positions = [index for index, column in header.columns.items() if column.unit is not None or column.name in numeric]
    numbers = [row[index] for row in body for index in positions]
    notation = _notation(numbers, grid.delimiter, ambiguity_remedy) if decimal is None else Notation.named(decimal)
    return RecordFile(list(header.columns.values()), [_record(row, header, positions, notation) for row in body])


def _rows(grid: Grid) -> list[Row]:
    """The rows without comments, and with each merged range filled."""
    rows = [row for row in grid.rows if not is_comment(row)]
    return [[_merged(grid, entry) if entry.span else entry for entry in row] for row in rows]


def _merged(grid: Grid, entry: Entry) -> Entry:
    anchor = grid.anchor(entry)
    return Entry(anchor.text, entry.place, entry.span, number=anchor.number, decimals=anchor.decimals)


def _only_grid(path: Path, expected: Collection[str]) -> Grid:
    """A workbook may have a cover or a sheet of notes beside its one sheet of records."""
    grids = read_grids(path)
    if any(grid.rows[0][0].page for grid in grids) or not grids:
        raise InputError("Records are read from a CSV file or a workbook.", "Save the table as one.", Place(path))
    if len(grids) == 1:
        return grids[0]
    known = {name.casefold() for name in expected}
    tables = [
        grid
        for grid in grids
        if any(entry.text.endswith("]") or entry.text.casefold() in known for entry in grid.entries())
    ]
    if len(tables) != 1:
        sheets = ", ".join(f"'{grid.rows[0][0].sheet}'" for grid in tables or grids)
        raise InputError(f"The records could be on any of the sheets {sheets}.", "Keep only one.", Place(path))
    return tables[0]


def _check_texts(row: Row, header: Header, delimiter: str | None) -> None:
    for index, entry in enumerate(row):
        if entry.text and index not in header.columns:
            remedy = "Give the column a name, or delete the cell." + (f" {_QUOTE_COMMAS}" if delimiter == "," else "")
            raise InputError(f"'{entry.text}' stands in a column without a header.", remedy, entry.place)
    first = filled(row)[0]
    if _TOTAL.fullmatch(first.text):
        raise InputError(f"'{first.text}' looks like a row of totals.", "Delete it, or start it with '#'.", first.place)


def _check_cell_counts(body: list[Row], header: Header, grid: Grid) -> None:
    """A cell too many or too few moves every later value into the wrong column."""
    wanted, *counts = (grid.cell_counts[row[0].place.row or 0] for row in (header.rows[0], *body))
    for row, count in zip(body, counts, strict=True):
        place = Place(row[0].place.file, row[0].place.row)
        missing = [
            column.name for index, column in header.columns.items() if index >= count and column.unit is not None
        ]
        if missing:
            raise InputError(
                f"The row ends before column '{missing[0]}', so its values may have shifted.",
                f"Give it as many cells as the header has, with {grid.delimiter!r} for each empty one. "
                "If it is a note, start it with '#'.",
                place,
            )
        # Some exports end every row with a delimiter.
        if grid.delimiter == "," and count > max(wanted, min(counts)):
            raise InputError("The row has more cells than the header.", _QUOTE_COMMAS, place)


def _notation(entries: list[Entry], delimiter: str | None, remedy: str) -> Notation:
    """In a file with commas between its cells and none inside them, `1.187` has a decimal point."""
    with_points = ("," not in e.text and (Notation.POINT in e.readings or not e.readings) for e in entries)
    return Notation.POINT if delimiter == "," and all(with_points) else detect_notation(entries, remedy)


def _record(row: Row, header: Header, numeric: list[int], notation: Notation) -> FileRecord:
    values = {
        column.name: _number(row[index], column, notation) if index in numeric else _text(row[index])
        for index, column in header.columns.items()
    }
    return FileRecord(row[0].place.row or 0, values)


def _text(entry: Entry) -> str | None:
    return _FORMULA_GUARD.sub("", entry.text) or None


def _number(entry: Entry, column: RecordColumn, notation: Notation) -> float | None:
    if entry.number is not None:
        return float(entry.number)
    entry = replace(entry, text=entry.text[1:]) if _FORMULA_GUARD.match(entry.text) else entry
    printed = entry.read(notation)
    if printed.kind in ("blank", "dash"):
        return None
    if notation in entry.readings and not printed.mark:
        return float(printed.digits)
    problem, remedy = _why_no_number(entry, printed.mark, notation)
    raise InputError(problem, remedy, replace(entry.place, column=column.name))


def _why_no_number(entry: Entry, mark: str, notation: Notation) -> tuple[str, str]:
    text = entry.text
    if mark:
        return f"'{text}' carries the mark '{mark}'.", "Write the number alone, and the remark in a column of text."
    if entry.is_number:
        problem = f"'{text}' does not fit the decimal {notation.name.lower()} that this table is read with."
        return problem, "Use one decimal mark throughout."
    if _DATE.fullmatch(text):
        return (
            f"'{text}' is a date: Excel makes one of a number such as 3.5 when it expects a decimal comma.",
            "Format the cell as a number and type the value again.",
        )
    if ERROR_VALUE.fullmatch(text):
        return f"The cell holds Excel's error '{text}'.", "Correct it in Excel and save again."
    return f"'{text}' is no number.", "Write a number without a unit, or leave the cell empty. Start a note with '#'."

"""Spec files and case files: one header row, then one record to a row."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from tablegen.classes import frozen
from tablegen.errors import InputError, Place
from tablegen.read.files import read_file
from tablegen.read.grid import Entry, Grid
from tablegen.read.notation import USE_DECIMAL_FLAG, detect_notation
from tablegen.read.notes import ERROR_VALUE
from tablegen.read.numbers import Notation
from tablegen.read.printed import Entries, PrintedTable, filled
from tablegen.read.record_table import folded, record_table

RETYPE_NUMBER = "Format the cell as a number and type the value again."
# Italian ones count only as Excel cuts them, since `set` or `mag` begin other words too.
_MONTH = (
    "(?:(?:jan|feb|mrz|mär|mar|apr|mai|may|jun|jul|aug|sep|okt|oct|nov|dez|dec|févr|avr|juin|juil|août|déc)[a-z]*"
    "|(?:gen|mag|giu|lug|ago|set|ott|dic)(?![a-z]))"
)
_DATE = re.compile(
    rf"\d+[-. ]+{_MONTH}.*|{_MONTH}[-. ]+\d+|\d{{1,4}}([-./])\d\d?\1\d{{0,4}}(?: .*)?|0\d\.\d\d", re.IGNORECASE
)
_TOTAL = re.compile(
    r"(?:total|sum|summe|gesamt|gesamtergebnis|grand total|total général|somme|totale|somma):?", re.IGNORECASE
)
_QUOTE_COMMAS = "A decimal comma or a comma in text needs quotation marks around its cell."
_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@])")
_NAME_AND_UNIT = re.compile(r"([^\[\]]*)\[([^\[\]]*)\]")
_LONGEST_SYMBOL = 3  # characters; in a symbol the case matters


@frozen
class RecordColumn:
    name: str
    unit: str | None  # the text between the brackets; a column that has one is numeric
    place: Place


Columns = dict[int, RecordColumn]  # by position in the row


@frozen
class FileRecord:
    row: int  # in the file
    values: dict[str, float | str | None]


@frozen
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
    grid = _only_grid(path, [*expected, *numeric])
    return records_in(grid, expected, decimal, numeric, ambiguity_remedy=ambiguity_remedy)


def records_in(
    grid: Grid,
    expected: Collection[str] = (),
    decimal: str | None = None,
    numeric: Collection[str] = (),
    *,
    ambiguity_remedy: str,
) -> RecordFile:
    """The records of one grid, as `read_records` reads them."""
    expected = [*expected, *numeric]
    table = record_table(grid, expected)
    columns, delimiter = _columns(table.header, expected), table.grid.delimiter
    for row in table.body:
        _check_texts(row, columns, delimiter)
    if delimiter:
        _check_cell_counts(table, columns)
    positions = [index for index, column in columns.items() if column.unit is not None or column.name in numeric]
    numbers = [row[index] for row in table.body for index in positions]
    notation = _notation(numbers, delimiter, ambiguity_remedy) if decimal is None else Notation.named(decimal)
    return RecordFile(list(columns.values()), [_record(row, columns, positions, notation) for row in table.body])


def _only_grid(path: Path, expected: Collection[str]) -> Grid:
    """The one grid with records. A workbook may have a cover or a sheet of notes beside it."""
    grids = read_file(path, as_data=True).grids
    if any(grid.rows[0][0].page for grid in grids) or not grids:
        raise InputError("Records are read from a CSV file or a workbook.", "Save the table as one.", Place(path))
    if len(grids) == 1:
        return grids[0]
    known = {name.casefold() for name in expected}
    tables = [g for g in grids if any(e.text.endswith("]") or e.text.casefold() in known for e in g.entries())]
    if len(tables) != 1:
        sheets = ", ".join(f"'{grid.rows[0][0].sheet}'" for grid in tables or grids)
        raise InputError(f"The records could be on any of the sheets {sheets}.", "Keep only one.", Place(path))
    return tables[0]


def _columns(header: list[Entries], expected: Collection[str]) -> Columns:
    names, *below = header
    parts = {index: name_and_unit(entry) for index, entry in enumerate(names) if entry.text}
    written = {name for name, _ in parts.values()}
    unclaimed = [name for name in expected if name not in written]
    columns: Columns = {}
    for index, (name, unit) in parts.items():
        place = names[index].place
        if below and below[0][index].text and not any(unit for _, unit in parts.values()):
            unit = below[0][index].text.strip("[]()").strip()
        if name not in expected:
            name = _expected_spelling(name, unclaimed, expected, place)
        if twin := next((column for column in columns.values() if column.name == name), None):
            raise InputError(f"'{name}' also heads column {twin.place.column}.", "Rename or delete one of them.", place)
        columns[index] = RecordColumn(name, unit, place)
    return columns


def name_and_unit(entry: Entry) -> tuple[str, str | None]:
    text = " ".join(entry.text.split())
    if "[" not in text and "]" not in text:
        return text, None
    parts = _NAME_AND_UNIT.fullmatch(text)
    if not parts or not parts[1]:
        remedy = "Write a name and then its unit, as in 'd [mm]'."
        raise InputError(f"The header '{text}' cannot be read.", remedy, entry.place)
    return parts[1].strip(), parts[2].strip()


def _expected_spelling(name: str, unclaimed: list[str], expected: Collection[str], place: Place) -> str:
    # Windows-1252 has no Greek, so Excel saves a question mark for each such letter.
    pattern = re.compile(re.escape(folded(name)).replace(r"\?", r"[^\x00-\xff]"))
    candidates = list(dict.fromkeys(other for other in unclaimed if pattern.fullmatch(folded(other))))
    if len(candidates) > 1:
        raise InputError(f"'{name}' could mean {' or '.join(candidates)}.", "Spell it as one of them.", place)
    if candidates:
        return candidates[0]
    # `L` beside an expected `l` is a name of its own, but `Article` beside `article` is the same column twice.
    return next((other for other in expected if len(name) > _LONGEST_SYMBOL and folded(other) == folded(name)), name)


def _check_texts(row: Entries, columns: Columns, delimiter: str | None) -> None:
    for index, entry in enumerate(row):
        if entry.text and index not in columns:
            remedy = "Give the column a name, or delete the cell." + (f" {_QUOTE_COMMAS}" if delimiter == "," else "")
            raise InputError(f"'{entry.text}' stands in a column without a header.", remedy, entry.place)
    first = filled(row)[0]
    if _TOTAL.fullmatch(first.text):
        raise InputError(f"'{first.text}' looks like a row of totals.", "Delete it, or start it with '#'.", first.place)


def _check_cell_counts(table: PrintedTable, columns: Columns) -> None:
    """Refuses a cell too many or too few, which moves every later value into the wrong column."""
    grid = table.grid
    wanted, *counts = (grid.cell_counts[row[0].place.row or 0] for row in (table.header[0], *table.body))
    most = max(wanted, min(counts, default=0))  # some exports end every row with a delimiter
    for row, count in zip(table.body, counts, strict=True):
        place = Place(row[0].place.file, row[0].place.row)
        if missing := [column.name for index, column in columns.items() if index >= count and column.unit is not None]:
            raise InputError(
                f"The row ends before column '{missing[0]}', so its values may have shifted.",
                f"Give it as many cells as the header has, with {grid.delimiter!r} for each empty one. "
                "If it is a note, start it with '#'.",
                place,
            )
        if grid.delimiter == "," and count > most:
            raise InputError("The row has more cells than the header.", _QUOTE_COMMAS, place)


def _notation(entries: list[Entry], delimiter: str | None, remedy: str) -> Notation:
    """The notation of the numbers. With commas between the cells and none inside them, it is the point."""
    with_points = ("," not in e.text and (Notation.POINT in e.readings or not e.readings) for e in entries)
    return Notation.POINT if delimiter == "," and all(with_points) else detect_notation(entries, remedy)


def _record(row: Entries, columns: Columns, numeric: list[int], notation: Notation) -> FileRecord:
    values = {
        column.name: number_in(row[index], column.name, notation) if index in numeric else _text(row[index])
        for index, column in columns.items()
    }
    return FileRecord(row[0].place.row or 0, values)


def _text(entry: Entry) -> str | None:
    return _FORMULA_GUARD.sub("", entry.text) or None


def number_in(entry: Entry, name: str, notation: Notation) -> float | None:
    """The number in a cell of the column `name`, or None for a blank or a dash."""
    if entry.stored is not None:
        return float(entry.stored)
    entry = replace(entry, text=entry.text[1:]) if _FORMULA_GUARD.match(entry.text) else entry
    printed = entry.read(notation)
    if printed.kind in ("blank", "dash"):
        return None
    if notation in entry.readings and not printed.mark:
        return float(printed.digits)
    problem, remedy = _why_no_number(entry, printed.mark, notation)
    raise InputError(problem, remedy, replace(entry.place, column=name))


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
            RETYPE_NUMBER,
        )
    if ERROR_VALUE.fullmatch(text):
        return f"The cell holds Excel's error '{text}'.", "Correct it in Excel and save again."
    return f"'{text}' is no number.", "Write a number without a unit, or leave the cell empty. Start a note with '#'."

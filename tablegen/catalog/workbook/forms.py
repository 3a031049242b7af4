"""A sheet with a row of column names, which is found by those names wherever rows and columns were inserted."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from difflib import get_close_matches

from tablegen.catalog.library import library
from tablegen.catalog.source import sheet_place
from tablegen.catalog.workbook.cells import TypedCell, is_switched_off
from tablegen.classes import frozen
from tablegen.errors import CellPlace, InputError, Place, suggest
from tablegen.read.grid import Entry, Grid
from tablegen.read.notes import is_comment
from tablegen.read.records import name_and_unit
from tablegen.text import LANGUAGES
from tablegen.tomlfile.located import Origin, TomlTable, located
from tablegen.units import Unit, parse_unit, units_like

OF_THE_TABLE = "table_"  # begins the name of a column that holds for the whole table
Written = tuple[str, object, Origin]  # an entry of a TomlTable
_NEAR_MISS = 0.65  # the likeness of alfa and alpha is 0.67


@frozen
class FormRow:
    cells: dict[str, TypedCell]
    place: Place

    def __getitem__(self, name: str) -> TypedCell:
        """Gives a cell. That of a column which the sheet lacks is empty."""
        return self.cells[name] if name in self.cells else TypedCell(Entry("", self.place), name)

    def required(self, name: str) -> TypedCell:
        if not self[name]:
            raise InputError(f"'{name}' is empty.", "Fill it in, or empty the whole row.", self[name].place)
        return self[name]

    def is_filled(self, name: str) -> bool:
        return any(self[column] for column in (name, *(f"{name}.{language}" for language in LANGUAGES)))

    def wording(self, name: str) -> str | dict[str, str]:
        """Reads a text with its translations, which stand in columns such as `title.de`."""
        texts = {language: cell.text() for language in LANGUAGES if (cell := self[f"{name}.{language}"])}
        usual = self[name].text() if self[name] else next(iter(texts.values()), "")
        if not {*texts.values()} - {usual}:
            return usual
        # The plain column is in the workbook's own language, which therefore has no column of its own.
        own = min(LANGUAGES, key=lambda language: (language in texts, f"{name}.{language}" in self.cells))
        return {own: usual} | texts if self[name] else texts


@frozen
class Form:
    rows: list[FormRow]
    units: dict[str, Unit]
    place: CellPlace


def read_form(grid: Grid, required: Collection[str], optional: Iterable[str] = (), *, has_help: bool = False) -> Form:
    """Reads the rows under the column names. A column of another name is the user's own, unless it looks meant.

    A column without a name is a slip, unless the sheet `has_help` beside its cells.
    """
    start = _header_index(grid, required)
    columns, units = _columns(grid.rows[start], [*required, *optional])
    rows = []
    for entries in (row for row in grid.rows[start + 1 :] if not (is_comment(row) or is_switched_off(row))):
        if not has_help:
            _refuse_nameless(entries, grid.rows[start])
        cells = {name: _cell(grid, entries[index], name) for name, index in columns.items()}
        if any(cells.values()):
            rows.append(FormRow(cells, replace(sheet_place(grid), row=entries[0].place.row)))
    return Form(rows, units, sheet_place(grid))


def written(key: str, value: object, place: Place) -> Written:
    return key, located(value, Origin.at(place)), Origin.at(place)


def table_at(place: Place, entries: Iterable[Written]) -> TomlTable:
    return TomlTable(Origin.at(place), entries)


def unit_for(header: Entry) -> Unit | None:
    """Reads the unit after a name, which has to suit the library's input of that name."""
    name, label = name_and_unit(header)
    unit = None if label is None else parse_unit(label, header.place)
    known = library().inputs.get(name.removeprefix(OF_THE_TABLE))
    if unit and known and unit.kernel != known.unit.kernel:
        remedy = f"Units that fit: {units_like(known.unit.kernel)}."
        raise InputError(f"[{unit.label}] does not fit {name}.", remedy, header.place)
    return unit


def _cell(grid: Grid, entry: Entry, name: str) -> TypedCell:
    return TypedCell(replace(grid.anchor(entry), place=entry.place), name)


def _refuse_nameless(entries: list[Entry], header: list[Entry]) -> None:
    for entry, name in zip(entries, header, strict=True):
        if entry.text and not name.text:
            remedy = f"Give the column a name in row {name.place.row}, or empty the cell."
            raise InputError(f"'{entry.text}' stands in a column without a name.", remedy, entry.place)


def _header_index(grid: Grid, required: Collection[str]) -> int:
    lacking = [[name for name in required if name not in {entry.text for entry in row}] for row in grid.rows]
    index = min(range(len(lacking)), key=lambda index: len(lacking[index]))
    if lacking[index]:
        raise InputError(
            f"The column '{lacking[index][0]}' is missing.",
            "Put its name back into the row of column names, as in a workbook that `tablegen new` writes.",
            sheet_place(grid),
        )
    return index


def _columns(header: list[Entry], known: list[str]) -> tuple[dict[str, int], dict[str, Unit]]:
    columns: dict[str, int] = {}
    units = {}
    for index, entry in enumerate(header):
        if not entry.text or entry.text.startswith("#"):
            continue
        name, unit = name_and_unit(entry)
        stem, _, language = name.rpartition(".")
        if name not in known and not (stem in known and language in LANGUAGES):
            if unit is not None or get_close_matches(name.casefold(), known, 1, _NEAR_MISS):
                remedy = f"{suggest(name, known, len(known))} If the column is your own, begin its name with #."
                raise InputError(f"Nothing reads the column '{name}'.", remedy, entry.place)
            continue
        if name in columns:
            problem = f"'{name}' also heads column {header[columns[name]].place.column}."
            raise InputError(problem, "Rename or delete one of them.", entry.place)
        columns[name] = index
        if given := unit_for(entry):
            units[name] = given
    return columns, units

"""The sheets of data, cut down to what a CSV file in a folder would hold."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from tablegen.catalog.library import library
from tablegen.catalog.schema import About, SpecOptions
from tablegen.catalog.specs import Spec, sheet_spec
from tablegen.catalog.workbook.cells import is_switched_off
from tablegen.catalog.workbook.sheets import FORMS, emptied
from tablegen.errors import InputError
from tablegen.read.grid import Entry, Grid
from tablegen.units import find_unit

_WITH_UNIT = re.compile(r"([^\[\]]+?)\s*\[([^\[\]]*)\]")


def spec_sheets(sheets: dict[str, Grid]) -> dict[str, Grid]:
    """Picks the sheets that are specs. That of plates counts only if it has rows."""
    specs = {name: _data_of(grid) for name, grid in sheets.items() if name not in FORMS}
    return {name: grid for name, grid in specs.items() if name != "plates" or any(e.is_number for e in grid.entries())}


def specs_on(
    sheets: Mapping[str, Grid], about: About, expected: Collection[str], usual_keys: Mapping[str, Sequence[str]]
) -> dict[str, Spec]:
    return {
        name: _require_units(
            sheet_spec(name, grid, about.spec.get(name, SpecOptions.of()), expected, usual_keys.get(name, ()))
        )
        for name, grid in sheets.items()
    }


def _require_units(spec: Spec) -> Spec:
    """Refuses an input that would be read as text, as it is in a pasted list without units."""
    for name, header in spec.headers.items():
        if name in library().inputs and name not in spec.numeric:
            remedy = f"Write it after the name, as in {name} [{library().inputs[name].unit.label}]."
            raise InputError(f"The column '{name}' has no unit.", remedy, header)
    return spec


def _data_of(grid: Grid) -> Grid:
    """Empties the help above the header and the user's own columns, and makes comments of rows that begin with #."""
    units = [sum(bool(_WITH_UNIT.fullmatch(entry.text)) for entry in row) for row in grid.rows]
    header = units.index(max(units))
    own = {index for index, entry in enumerate(grid.rows[header]) if units[header] and _heads_own_column(entry)}
    # In a column of free text, #10 or #A1 may be an article's name.
    first = grid.rows[header][0].text
    has_names_first = not (_WITH_UNIT.fullmatch(first) or any(first in key for key in library().keys.values()))
    rows = []
    for number, typed in enumerate(grid.rows):
        is_off = number > header and not has_names_first and is_switched_off(typed)
        row = [replace(typed[0], text=f"# {typed[0].text}"), *typed[1:]] if is_off else typed
        # A row with a number stays, and is refused as data above the header.
        is_help = number < header and not any(entry.is_number for entry in row)
        rows.append([emptied(entry) if is_help or index in own else entry for index, entry in enumerate(row)])
    return replace(grid, rows=rows)


def _heads_own_column(entry: Entry) -> bool:
    found = _WITH_UNIT.fullmatch(entry.text)
    return entry.text.startswith("#") or bool(found and not find_unit(found[2]) and found[1] not in library().inputs)

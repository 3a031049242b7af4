"""Finds the sheets of a catalog workbook by the mark that each carries, whatever their names and order."""

import re
from dataclasses import replace
from pathlib import Path

from tablegen.catalog.library import library
from tablegen.catalog.schema import FORMAT
from tablegen.catalog.source import sheet_place
from tablegen.errors import CellPlace, InputError, Place
from tablegen.read.files import is_workbook
from tablegen.read.grid import Entry, Grid
from tablegen.text import LANGUAGES, Phrase, phrase

# By what a sheet holds. A sheet that holds anything else is a further spec.
SHEET_NAMES = {
    "catalog": phrase("Catalog"),
    "screws": phrase("Approval"),
    "articles": phrase("Articles"),
    "plates": phrase("Plates"),
    "tables": phrase("Tables"),
    "charts": phrase("Charts"),
    "conventions": phrase("Conventions"),
}
FORMS = ("catalog", "tables", "charts", "conventions")  # the sheets that are no specs
_REQUIRED = ("catalog", "tables", "conventions")  # a hidden sheet of conventions must not pass for the defaults
_MARK = re.compile(r"# ?tablegen (\d{1,6}): ?(\w[\w .-]*)")


def sheet_name_of(spec: str) -> Phrase | None:
    """Gives the words for a spec whose role is known. The parameters of nails or dowels have that of screws."""
    if spec not in SHEET_NAMES and "d" in library().keys.get(spec, ()):
        return SHEET_NAMES["screws"]
    return None if spec in FORMS else SHEET_NAMES.get(spec)


def mark(content: str) -> str:
    return f"# tablegen {FORMAT}: {content}"


def grids_of(content: bytes, path: Path) -> list[Grid]:
    """Reads the visible sheets, with places that name their cells. Any other kind of file has none."""
    if not is_workbook(content):
        return []
    from tablegen.read.workbook.document import read_sheets
    from tablegen.read.workbook.grids import contents_of

    return contents_of(read_sheets(content, path), as_data=True).with_entries(_in_its_cell).grids


def _in_its_cell(entry: Entry) -> Entry:
    at = entry.place
    return replace(entry, place=CellPlace(at.file, at.row, at.column, None, entry.sheet or "", str(at.column)))


def mark_on(grid: Grid) -> Entry | None:
    return next((entry for row in grid.rows for entry in row if _MARK.fullmatch(entry.text)), None)


def catalog_sheets(grids: list[Grid], path: Path) -> dict[str, Grid]:
    """Gives the sheets by what they hold. Those of the user's own are left out."""
    sheets = _marked(grids)
    if not sheets:
        raise InputError(
            "This file is no catalog: a catalog is a folder, or a workbook that tablegen has started.",
            "Run `tablegen new my-screws.xlsx`, and copy your data into that. "
            "To check the numbers in this file, give it to `tablegen audit CATALOG --against`.",
            Place(path),
        )
    # Pasting a list over a whole sheet wipes its mark.
    unmarked = {sheet_place(grid).sheet.casefold(): grid for grid in grids if not mark_on(grid)}
    for content, name in SHEET_NAMES.items():
        named = [unmarked[each] for language in LANGUAGES if (each := name.plain(language).casefold()) in unmarked]
        if named and content not in sheets:
            sheets[content] = named[0]
        elif content in _REQUIRED and content not in sheets:
            raise _missing(name, path)
    return sheets


def _missing(name: Phrase, path: Path) -> InputError:
    names = dict.fromkeys(map(name.plain, LANGUAGES))
    return InputError(
        f"The sheet {' or '.join(map(repr, names))} is missing, empty or hidden.",
        "Show it again, or copy it from a workbook that `tablegen new` writes.",
        CellPlace(path),
    )


def _marked(grids: list[Grid]) -> dict[str, Grid]:
    sheets: dict[str, Grid] = {}
    for grid in grids:
        entry = mark_on(grid)
        if not (entry and (found := _MARK.fullmatch(entry.text))):
            continue
        version, content = int(found[1]), found[2]
        if version > FORMAT:
            problem = f"This is format {version}; this tablegen reads up to {FORMAT}."
            raise InputError(problem, "Update tablegen.", entry.place)
        if content in sheets:
            raise InputError(
                f"This sheet has the same mark as '{sheet_place(sheets[content]).sheet}', and only one can count.",
                "Empty this cell on the sheet that is a spare copy.",
                entry.place,
            )
        sheets[content] = replace(grid, rows=[[emptied(e) if e is entry else e for e in row] for row in grid.rows])
    return sheets


def emptied(entry: Entry) -> Entry:
    return Entry("", entry.place, sheet=entry.sheet)

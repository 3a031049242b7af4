"""What the user has written of a catalog, in one form for a folder and for a workbook."""

from dataclasses import field

from tablegen.classes import frozen
from tablegen.errors import CellPlace
from tablegen.read.grid import Grid, Picture
from tablegen.tomlfile import TomlFile


@frozen
class Source:
    main: TomlFile
    tables: list[TomlFile]
    charts: list[TomlFile]
    # Only a workbook has these. A folder's specs and theme are files of their own.
    sheets: dict[str, Grid] = field(default_factory=dict)
    theme: TomlFile | None = None
    logo: Picture | None = None


def sheet_place(grid: Grid) -> CellPlace:
    corner = grid.rows[0][0]
    return CellPlace(corner.place.file, sheet=corner.sheet or "")

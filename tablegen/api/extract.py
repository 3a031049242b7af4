"""tablegen extract"""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.api import File
from tablegen.api.cores import across_cores
from tablegen.read import read_grids
from tablegen.read.grid import Grid
from tablegen.read.sharing import sharing_pages
from tablegen.render.csv import csv_text

if TYPE_CHECKING:
    from pandas import DataFrame


def extract(file: File, *, page: int | None = None) -> list[DataFrame]:
    """Reads the tables of a PDF, scan, workbook or CSV file, with their cells as printed and `attrs["title"]`."""
    from pandas import DataFrame

    frames = []
    for grid in read_grids(Path(file), page):
        frames.append(DataFrame(_texts(grid)))
        frames[-1].attrs["title"] = grid.title
    return frames


def extract_csv(file: Path, page: int | None) -> str:
    """Returns the tables of a file as CSV, with an empty line between them."""
    with sharing_pages(partial(across_cores, parallel=True)):
        grids = read_grids(file, page)
    return "\n".join(csv_text(_title_rows(grid) + _texts(grid)) for grid in grids)


def _texts(grid: Grid) -> list[list[str]]:
    """Returns the cells, with a `?` after each number that was not surely read from a picture."""
    return [[entry.text + "?" * (entry.is_uncertain and entry.is_number) for entry in row] for row in grid.rows]


def _title_rows(grid: Grid) -> list[list[str]]:
    """Returns the title of a PDF's table as one row of the table's width, which is how a sheet holds its title."""
    first = grid.rows[0]
    return [[grid.title.replace("\n", " "), *[""] * (len(first) - 1)]] if grid.title and first[0].page else []

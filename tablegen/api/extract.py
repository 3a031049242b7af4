"""tablegen extract"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.api import File
from tablegen.read import read_grids
from tablegen.render.csv import csv_text

if TYPE_CHECKING:
    from pandas import DataFrame


def extract(file: File, *, page: int | None = None) -> list[DataFrame]:
    """Reads the tables of a PDF, workbook or CSV file, with their cells as printed."""
    from pandas import DataFrame

    return [DataFrame(grid.texts()) for grid in read_grids(Path(file), page)]


def extract_csv(file: Path, page: int | None) -> str:
    return "\n".join(csv_text(grid.texts()) for grid in read_grids(file, page))

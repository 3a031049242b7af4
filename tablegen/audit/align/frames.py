"""Standards and design guides letter their columns and number their rows, as a spreadsheet does."""

from __future__ import annotations

from dataclasses import replace
from string import ascii_uppercase

from tablegen.read.grid import Entry, Grid

_FEWEST_LETTERS = 3


def without_frame(grid: Grid) -> Grid:
    """The grid with each row `A B C` emptied, and the numbers 1, 2, 3 that run down before it."""
    rows = list(grid.rows)
    for top, letters in enumerate(grid.rows):
        texts = [entry.text for entry in letters[1:] if entry.text]
        if letters[0].text or len(texts) < _FEWEST_LETTERS or texts != list(ascii_uppercase[: len(texts)]):
            continue
        rows[top] = list(map(_emptied, letters))
        for number, row in enumerate(grid.rows[top + 1 :], 1):
            if row[0].text != str(number):
                break
            rows[top + number] = [_emptied(row[0]), *row[1:]]
    return replace(grid, rows=rows)


def _emptied(entry: Entry) -> Entry:
    return replace(entry, text="", number=None)

"""Reads a file as printed tables, and sets aside what only looks like one."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from string import ascii_uppercase

from tablegen.classes import frozen
from tablegen.locale import translations
from tablegen.read.cutter import TableCutter, Vocabulary
from tablegen.read.files import read_file
from tablegen.read.grid import FileContents, Grid
from tablegen.read.notation import commoner_notation
from tablegen.read.numbers import Notation
from tablegen.read.printed import Entries, PrintedTable, as_line, filled
from tablegen.read.words import words_of

_WORKING_SHEETS = list(zip(translations("Calculation"), translations("Inputs"), strict=True))
_LONGEST_SHEET_NAME = 31  # Excel's limit
_FEWEST_LETTERS = 3  # `A B` alone may be the names of two columns
_WIDEST_CONTENTS = 3  # columns: number, title and page
_PAGE_DIGITS = 3
_CONTENTS_SAMPLED, _CONTENTS_SHARE = 40, 0.25  # rows; the others may be chapters, charts or wrapped titles


@frozen
class PrintedFile:
    """The tables of a file in the order in which they stand, and all else that it shows."""

    contents: FileContents
    tables: list[PrintedTable]
    lines: Entries  # of text that stands with no table
    listings: list[Grid]  # tables of contents, and the working sheets of a live workbook


def read_tables(path: Path, known: Sequence[Vocabulary], page: int | None, decimal: str | None) -> PrintedFile:
    """Reads a text file, workbook or PDF, and cuts it into tables."""
    contents = read_file(path, page)
    working = _working_sheets(contents.grids, known)
    grids = list(map(_without_frame, contents.grids[: len(contents.grids) - len(working)]))
    notation = Notation.named(decimal) if decimal else commoner_notation([e for g in grids for e in g.entries()])
    cutter, tables, listings = TableCutter(known, notation), [], []
    for grid in grids:
        if _is_contents(grid, known):
            listings.append(grid)
        else:
            tables += [half for table in cutter.cut(grid) for half in _halves(table)]
    attached = {line for table in tables for line in (*table.title, *table.notes)}
    lines = [line for line in dict.fromkeys((*contents.lines, *cutter.left_over)) if line not in attached]
    return PrintedFile(contents, tables, lines, listings + working)


def _working_sheets(grids: list[Grid], known: Sequence[Vocabulary]) -> list[Grid]:
    """Finds the last two sheets of a live workbook, which repeat the keys of its tables with every step."""
    names = [grid.rows[0][0].sheet for grid in grids]
    is_ours = tuple(names[-2:]) in _WORKING_SHEETS and any(table.id[:_LONGEST_SHEET_NAME] in names for table in known)
    return grids[-2:] if is_ours else []


def _without_frame(grid: Grid) -> Grid:
    """Empties the letters A, B, C and the numbers 1, 2, 3 with which standards frame a table like a spreadsheet."""
    rows = list(grid.rows)
    for top, letters in enumerate(grid.rows):
        texts = [entry.text for entry in letters[1:] if entry.text]
        if letters[0].text or len(texts) < _FEWEST_LETTERS or texts != list(ascii_uppercase[: len(texts)]):
            continue
        rows[top] = [replace(entry, text="") for entry in letters]
        for number, row in enumerate(grid.rows[top + 1 :], 1):
            if row[0].text != str(number):
                break
            rows[top + number] = [replace(row[0], text="", stored=None), *row[1:]]
    return replace(grid, rows=rows)


def _is_contents(grid: Grid, known: Sequence[Vocabulary]) -> bool:
    """Whether it is headed so, or several rows list the tables themselves, so that their figures are page numbers."""
    if len(grid.rows[0]) > _WIDEST_CONTENTS:
        return False
    has_pages = all(row[-1].text.isdecimal() and len(row[-1].text) <= _PAGE_DIGITS for row in grid.rows if row[-1].text)
    if has_pages and grid.title.rpartition("\n")[2] in translations("Contents"):
        return True
    if len(known) < 2:
        return False
    labels = [as_line(row).text for row in grid.rows[:_CONTENTS_SAMPLED] if len(filled(row)) > 1]
    titles = {title for table in known for title in table.titles}
    listed = [not titles.isdisjoint(words_of((label,), notation).runs) for label in labels for notation in Notation]
    return sum(listed) > max(len(Notation), _CONTENTS_SHARE * len(listed))


def _halves(table: PrintedTable) -> list[PrintedTable]:
    """Parts a long table that is set in two or more halves side by side, each under the same first header."""
    first = table.headers[table.columns[0]].texts
    starts = [index for index, header in table.headers.items() if first and header.texts == first]
    if len(starts) < 2 or any(right == left + 1 for left, right in pairwise(starts)):
        return [table]

    def within(rows: list[Entries], start: int, end: int) -> list[Entries]:
        return [row[start:end] for row in rows if filled(row[start:end])]

    bounds = pairwise([*starts, len(table.body[0])])
    halves = [replace(table, header=within(table.header, *ends), body=within(table.body, *ends)) for ends in bounds]
    return [half for half in halves if half.body]

"""Each visible sheet of a workbook as one grid."""

from __future__ import annotations

import io
import re
import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from decimal import Decimal
from itertools import product
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError
from zipfile import BadZipFile, ZipFile

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.grid import Entry, Grid, Span, tidy
from tablegen.read.xlsx.formats import Shown, show
from tablegen.read.xlsx.package import Package, rich_text, unescape

Cells = dict[tuple[int, int], Shown]

_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]+)")
_DAMAGE = (
    BadZipFile,
    ParseError,
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    LookupError,
    StopIteration,
    ArithmeticError,
)
_LONGEST_GAP = 20
_BLANK = Shown("")
_RECALCULATE = "Open the workbook in Excel, let it calculate, and save it."


def read_workbook(content: bytes, path: Path, page: int | None) -> list[Grid]:
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            package = Package(archive, path)
            grids = _grids(package, _chosen(list(package.sheets), page, path))
    except InputError:
        raise
    except (*_DAMAGE, ValueError):
        raise InputError("The workbook is damaged.", "Open it in Excel and save it again.", Place(path)) from None
    if not grids and page is None:
        raise InputError("The workbook is empty.", "Put the table on a visible sheet.", Place(path))
    return grids


def _chosen(names: list[str], page: int | None, path: Path) -> list[str]:
    if page is None:
        return names
    if not 1 <= page <= len(names):
        raise InputError(f"The workbook has no sheet {page}.", f"Choose one from 1 to {len(names)}.", Place(path))
    return [names[page - 1]]


def _grids(package: Package, names: list[str]) -> list[Grid]:
    grids, size = [], 0
    results: dict[bool, Place] = {}
    for name in names:
        sheet = package.sheet(name)
        cells = _cells(sheet, package, name, results)
        if cells:
            merged = [_corners(merge.attrib["ref"]) for merge in sheet.iterfind("{*}mergeCells/{*}mergeCell")]
            rows, columns = _kept(row for row, _ in cells), _kept(column for _, column in cells)
            size += len(rows) * len(columns)
            limits.CELLS.check(size, package.path)
            grids.append(_grid(cells, rows, columns, merged, package.path, name))
    # Some programs save 0 for every formula and leave the calculation to Excel.
    if package.awaits_calculation and list(results) == [True]:
        raise InputError("This formula, like all others, was saved with 0 for its value.", _RECALCULATE, results[True])
    return grids


def _cells(sheet: Element, package: Package, name: str, results: dict[bool, Place]) -> Cells:
    """The cells that show something. `results` gains the first formula that gives 0, and the first that does not."""
    namespace = sheet.tag[: sheet.tag.find("}") + 1]
    cells = {}
    row = 0
    for line in sheet.iter(f"{namespace}row"):
        row, column = int(line.get("r", row + 1)), 0
        for cell in line.iterfind(f"{namespace}c"):
            row, column = cell_position(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
            saved = cell.findtext(f"{namespace}v")
            if cell.find(f"{namespace}f") is not None:
                place = _place(package.path, name, row, column)
                if saved is None or not (saved or cell.get("t") == "str"):
                    raise InputError("This formula was saved without its value.", _RECALCULATE, place)
                results.setdefault(saved == "0", place)
            shown = _shown(cell, saved, package)
            if shown.text:
                cells[row, column] = shown
    return cells


def _shown(cell: Element, saved: str | None, package: Package) -> Shown:
    kind = cell.get("t", "n")
    if kind == "inlineStr":
        return Shown(tidy("".join(map(rich_text, cell.iterfind("{*}is")))))
    if not saved:
        return _BLANK
    if kind == "n":
        # Excel keeps 15 digits; what lies beyond is the noise of binary fractions.
        value = Decimal(f"{float(saved):.15g}")
        number_format = package.formats.get(int(cell.get("s", 0)), "")
        return show(value, number_format, package.epoch) if value.is_finite() else Shown("#NUM!")
    if kind == "b":
        return Shown("FALSE" if saved == "0" else "TRUE")
    return Shown(tidy(package.strings[int(saved)] if kind == "s" else unescape(saved)))


def _kept(used: Iterable[int]) -> list[int]:
    """Row or column numbers from 1 to the last used one, with long empty stretches cut short."""
    kept = [0]
    for number in sorted(set(used)):
        kept += [*range(kept[-1] + 1, min(number, kept[-1] + 1 + _LONGEST_GAP)), number]
    return kept[1:]


def _grid(cells: Cells, rows: list[int], columns: list[int], merged: list[Span], path: Path, name: str) -> Grid:
    spans: dict[tuple[int, int], Span] = {}
    covered = 0
    for top, left, bottom, right in merged:
        span = Span(
            bisect_left(rows, top),
            bisect_left(columns, left),
            bisect_right(rows, bottom) - 1,
            bisect_right(columns, right) - 1,
        )
        inside = list(product(rows[span.top : span.bottom + 1], columns[span.left : span.right + 1]))
        covered += len(inside)
        limits.CELLS.check(covered, path)
        spans.update(dict.fromkeys(inside, span))
        for hidden in inside[1:]:  # LibreOffice keeps what a merge covers
            cells.pop(hidden, None)

    def entry(row: int, column: int) -> Entry:
        text, number, decimals = cells.get((row, column), _BLANK)
        place = _place(path, name, row, column)
        return Entry(text, place, spans.get((row, column)), number=number, decimals=decimals, sheet=name)

    entries = [[entry(row, column) for column in columns] for row in rows]
    return Grid(entries, _title(name, entries))


def _title(name: str, rows: list[list[Entry]]) -> str:
    """The sheet's name, and the lone cells above the first row that has several."""
    lines = [name]
    for row in rows:
        texts = [entry.text for entry in row if entry.text]
        if len(texts) > 1:
            return "\n".join(lines)
        lines += texts
    return name


def _corners(reference: str) -> Span:
    first, _, last = reference.partition(":")
    return Span(*cell_position(first), *cell_position(last or first))


def cell_position(address: str) -> tuple[int, int]:
    parts = _ADDRESS.fullmatch(address)
    if not parts:
        raise ValueError(f"'{address}' is no cell address")
    return int(parts[2]), sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(parts[1])))


def _place(path: Path, name: str, row: int, column: int) -> Place:
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(65 + letter) + letters
    return Place(path, row, letters, f"sheet '{name}'")

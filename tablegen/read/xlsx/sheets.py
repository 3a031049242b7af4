"""Each visible sheet of a workbook as one grid."""

import io
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from decimal import Decimal
from itertools import product
from pathlib import Path
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, INLINE_STRING, MERGE_TAG, ROW_TAG, VALUE_TAG, WorkSheetParser

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.grid import Entry, Grid, Span, tidy
from tablegen.read.xlsx.formats import Shown, show
from tablegen.read.xlsx.package import Package, rich_text, unescape

Cells = dict[tuple[int, int], Shown]

_LONGEST_GAP = 20  # empty rows or columns, so that a stray cell in a far corner makes no huge grid
_BLANK = Shown("")
_RECALCULATE = "Open the workbook in Excel, let it calculate, and save it."


def read_workbook(content: bytes, path: Path, page: int | None) -> list[Grid]:
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            package = Package(archive, path)
            grids = _grids(package, _chosen(list(package.sheets), page, path))
    except InputError:
        raise
    except Exception as error:  # zipfile and openpyxl meet a damaged file with errors of every kind
        raise InputError("The workbook is damaged.", "Open it in Excel and save it again.", Place(path)) from error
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
        cells = _CellParser(package, name, results).shown_cells(sheet)
        if cells:
            merged = [merge.attrib["ref"] for merge in sheet.iterfind(f"{MERGE_TAG}/*")]
            rows, columns = _kept(row for row, _ in cells), _kept(column for _, column in cells)
            size += len(rows) * len(columns)
            limits.CELLS.check(size, package.path)
            grids.append(_grid(cells, rows, columns, merged, package.path, name))
    # Some programs save 0 for every formula and leave the calculation to Excel.
    if package.awaits_calculation and list(results) == [True]:
        raise InputError("This formula, like all others, was saved with 0 for its value.", _RECALCULATE, results[True])
    return grids


class _CellParser(WorkSheetParser):
    """Reads what the cells of a sheet show. `results` gains the first formula that gives 0, and the first other one."""

    def __init__(self, package: Package, name: str, results: dict[bool, Place]) -> None:
        super().__init__(None, package.strings, data_only=True)
        self.package, self.name, self.results = package, name, results

    def shown_cells(self, sheet: Element) -> Cells:
        rows = (self.parse_row(row)[1] for row in sheet.iter(ROW_TAG))
        return {position: shown for row in rows for position, shown in row if shown.text}

    def parse_cell(self, element: Element) -> tuple[tuple[int, int], Shown]:
        kind, saved = element.get("t", "n"), element.findtext(VALUE_TAG)
        # openpyxl would drop the raised marks of an inline string, and it fails on `NaN` and `true`.
        if kind in ("inlineStr", "d") or (saved or "").lstrip("-").isalpha():
            element.set("t", "str")
        cell = super().parse_cell(element)
        row, column = cell["row"], cell["column"]
        if element.find(FORMULA_TAG) is not None:
            place = Place(self.package.path, row, get_column_letter(column), f"sheet '{self.name}'")
            if saved is None or not (saved or kind == "str"):
                raise InputError("This formula was saved without its value.", _RECALCULATE, place)
            self.results.setdefault(saved == "0", place)
        value = "".join(map(rich_text, element.findall(INLINE_STRING))) if kind == "inlineStr" else cell["value"]
        return (row, column), _BLANK if value is None else self._shown(value, kind, cell["style_id"])

    def _shown(self, value: str | float, kind: str, style: int) -> Shown:
        if kind == "n":
            # Excel keeps 15 digits; what lies beyond is the noise of binary fractions.
            number = Decimal(f"{float(value):.15g}")
            if not number.is_finite():
                return Shown("#NUM!")
            return show(number, self.package.formats.get(style, ""), self.package.epoch)
        if kind == "b":
            return Shown(str(value).upper())
        return Shown(tidy(str(value) if kind in ("s", "inlineStr") else unescape(str(value))))


def _kept(used: Iterable[int]) -> list[int]:
    """Row or column numbers from 1 to the last used one, with long empty stretches cut short."""
    kept = [0]
    for number in sorted(set(used)):
        kept += [*range(kept[-1] + 1, min(number, kept[-1] + 1 + _LONGEST_GAP)), number]
    return kept[1:]


def _grid(cells: Cells, rows: list[int], columns: list[int], merged: list[str], path: Path, name: str) -> Grid:
    spans: dict[tuple[int, int], Span] = {}
    covered = 0
    for left, top, right, bottom in map(range_boundaries, merged):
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
        place = Place(path, row, get_column_letter(column), f"sheet '{name}'")
        return Entry(text, place, spans.get((row, column)), stored=number, decimals=decimals, sheet=name)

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

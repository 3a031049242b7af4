"""Reads the visible sheets of an .xls workbook."""

import io
from itertools import pairwise
from pathlib import Path

import xlrd
from xlrd.biffh import unpack_string, unpack_unicode

from tablegen.read.workbook.looks import UNCHANGED, Look
from tablegen.read.workbook.margins import margin_text
from tablegen.read.workbook.sheet import (
    EPOCH_1900,
    EPOCH_1904,
    POINTS_PER_CHARACTER,
    USUAL_HEIGHT,
    Area,
    Ruler,
    Sheet,
    SheetCell,
    TextRun,
    chosen_sheets,
    number_cell,
    text_cell,
)
from tablegen.read.workbook.typefaces import column_scale
from tablegen.read.workbook.xls.drawings import shapes
from tablegen.read.workbook.xls.records import FOOTER, HEADER, BiffRecord, sift, workbook_stream
from tablegen.read.workbook.xls.rules import format_rules
from tablegen.read.workbook.xls.styles import TWIPS_PER_POINT, font_of, look_of

_EXCEL_97 = 80  # the version from which text is Unicode, and there are conditional formats and these drawings
_STEPS_PER_CHARACTER = 256
_COLUMN_PADDING = 3.75  # points that the usual width does not count
_MARGINS = {HEADER: "header", FOOTER: "footer"}


def read_xls(content: bytes, path: Path, page: int | None) -> list[Sheet]:
    stream = workbook_stream(content, path)
    records = sift(stream, path)
    book = xlrd.open_workbook_xls(
        file_contents=bytes(stream), logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )
    looks = [look_of(style, book) for style in book.xf_list]
    visible = {source.name: source for source in book.sheets() if not source.visibility}
    sheets = []
    for name in chosen_sheets(list(visible), page, path):
        sheet = Sheet(path, name, EPOCH_1904 if book.datemode else EPOCH_1900)
        _read_cells(sheet, visible[name], looks)
        _read_sizes(sheet, visible[name])
        _read_records(sheet, records[visible[name].number], book)
        sheets.append(sheet)
    return sheets


def _read_cells(sheet: Sheet, source: xlrd.sheet.Sheet, looks: list[Look]) -> None:
    for row in range(source.nrows):
        for column, (kind, value) in enumerate(zip(source.row_types(row), source.row_values(row), strict=True)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            look = looks[source.cell_xf_index(row, column)]
            if kind == xlrd.XL_CELL_TEXT:
                fonts = source.rich_text_runlist_map.get((row, column), [])
                cell = text_cell(_runs(value, fonts, source.book), look)
            elif kind == xlrd.XL_CELL_BOOLEAN:
                cell = SheetCell("TRUE" if value else "FALSE", look)
            elif kind == xlrd.XL_CELL_ERROR:
                cell = SheetCell(xlrd.error_text_from_code.get(value, "#N/A"), look)
            else:
                cell = number_cell(value, look)
            sheet.cells[row + 1, column + 1] = cell
    sheet.merged = [Area(top + 1, left + 1, bottom, right) for top, bottom, left, right in source.merged_cells]


def _runs(text: str, fonts: list[tuple[int, int]], book: xlrd.Book) -> list[TextRun]:
    """`fonts` gives the character at which each begins."""
    restyles = [UNCHANGED, *(font_of(font, book) for _, font in fonts)]
    bounds = pairwise([0, *(start for start, _ in fonts), len(text)])
    return [TextRun(text[start:end], restyle) for (start, end), restyle in zip(bounds, restyles, strict=True)]


def _read_sizes(sheet: Sheet, source: xlrd.sheet.Sheet) -> None:
    height = (source.default_row_height or 0) / TWIPS_PER_POINT or USUAL_HEIGHT
    heights = {
        row + 1: 0 if info.hidden else height if info.has_default_height else info.height / TWIPS_PER_POINT
        for row, info in source.rowinfo_map.items()
    }
    sheet.rows = Ruler(height, [(row, row, size) for row, size in heights.items()])
    normal = Look().restyled(font_of(0, source.book))
    digit = POINTS_PER_CHARACTER * column_scale(normal.typeface, normal.size)
    step = digit / _STEPS_PER_CHARACTER
    width = (source.standardwidth or 0) * step or (source.defcolwidth or 8) * digit + _COLUMN_PADDING
    widths = {column + 1: 0 if info.hidden else info.width * step for column, info in source.colinfo_map.items()}
    sheet.columns = Ruler(width, [(column, column, size) for column, size in widths.items()])


def _read_records(sheet: Sheet, records: list[BiffRecord], book: xlrd.Book) -> None:
    is_recent = book.biff_version >= _EXCEL_97
    for kind, body in records:
        if kind in _MARGINS and body:
            coded = unpack_unicode(body, 0) if is_recent else unpack_string(body, 0, book.encoding)
            sheet.margins.append((_MARGINS[kind], margin_text(coded)))
    if is_recent:
        sheet.rules, sheet.shapes = list(format_rules(records, book)), list(shapes(records, sheet))

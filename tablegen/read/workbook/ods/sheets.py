"""Reads the visible sheets of an .ods workbook."""

import io
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.workbook.looks import Look
from tablegen.read.workbook.ods.drawings import shapes
from tablegen.read.workbook.ods.names import DRAW, OFFICE, STYLE, TABLE, points
from tablegen.read.workbook.ods.rules import listed_rules, style_rules
from tablegen.read.workbook.ods.styles import OdsStyles
from tablegen.read.workbook.ods.values import VALUE_TYPE, cell_of
from tablegen.read.workbook.sheet import Area, Position, Ruler, Sheet, chosen_sheets, locked_error, text_cell
from tablegen.read.workbook.xml_size import checked_xml

_ROW, _COLUMN, _SHEET, _STYLE_NAME = (TABLE + name for name in ("table-row", "table-column", "table", "style-name"))
_REPEATED_VALUE = re.compile(rb'number-columns-repeated="(\d{1,9})"[^<>]*office:value-type')
_USUAL_HEIGHT, _USUAL_WIDTH = 12.8, 64.0  # points
_DRAWN = (DRAW, f"{OFFICE}annotation")
_STYLE_LISTS = (f"{OFFICE}styles", f"{OFFICE}automatic-styles")


def read_ods(archive: ZipFile, path: Path, page: int | None) -> list[Sheet]:
    content = _content(archive, path)
    has_styles = "styles.xml" in archive.namelist()
    shared = fromstring(checked_xml(archive.read("styles.xml"), path)) if has_styles else Element("none")
    styles, page_styles = OdsStyles(), OdsStyles()  # the two parts name their automatic styles alike
    for listed in (each for each in shared if each.tag in _STYLE_LISTS):
        (styles if listed.tag == f"{OFFICE}styles" else page_styles).add(listed)
    readers: dict[str, _SheetReader] = {}
    reader = _SheetReader(path, styles, 0)
    for _, element in iterparse(io.BytesIO(content)):
        if element.tag == _ROW:
            reader.read_row(element)
            element.clear()
        elif element.tag == _COLUMN:
            reader.read_column(element)
        elif element.tag in _STYLE_LISTS:
            styles.add(element)
        elif element.tag == _SHEET:
            properties = styles.properties("table", element.get(_STYLE_NAME, ""))
            if properties.get("display") != "false" and f"{TABLE}name" in element.attrib:
                reader.finish(element)
                reader.sheet.margins = list(_margins(shared, properties.get("master-page-name"), page_styles))
                readers[reader.sheet.name] = reader
            reader = _SheetReader(path, styles, reader.count)
    chosen = [readers[name] for name in chosen_sheets(list(readers), page, path)]
    for reader in chosen:
        if reader.unsaved:
            raise reader.sheet.unsaved_formula(*reader.unsaved)
    return [reader.sheet for reader in chosen]


def _content(archive: ZipFile, path: Path) -> bytes:
    """Returns the XML of the sheets, unless it is plain without parsing that it cannot or may not be read."""
    names = archive.namelist()
    if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise locked_error(path)
    if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
        problem = "This is an OpenDocument file, but no spreadsheet."
        raise InputError(problem, "Save the table as .ods, .xlsx or CSV, or export it as PDF.", Place(path))
    xml = archive.read("content.xml")
    repeats = sum(int(count) - 1 for count in _REPEATED_VALUE.findall(xml))
    limits.CELLS.check(xml.count(b"office:value-type=") + repeats, path)
    return checked_xml(xml, path)


def _margins(shared: Element, page_style: str | None, styles: OdsStyles) -> Iterator[tuple[str, str]]:
    for page in shared.iter(f"{STYLE}master-page"):
        for part in page if page.get(f"{STYLE}name") == page_style else ():
            margin = part.tag.removeprefix(STYLE).partition("-")[0]
            for region in (part, *part) if part.get(f"{STYLE}display") != "false" else ():
                yield margin, str(text_cell(styles.runs(region, with_fields=False), Look()).value)


class _SheetReader:
    """Gathers one sheet. A row or cell may stand for a million like it, so only filled ones are ever repeated."""

    def __init__(self, path: Path, styles: OdsStyles, count: int) -> None:
        self.sheet, self.styles = Sheet(path, ""), styles
        self.count = count  # of the cells of this sheet and the earlier ones
        self.unsaved: Position | None = None  # the first formula without a value
        self._heights: list[tuple[int, int, float]] = []
        self._widths: list[tuple[int, int, float]] = []
        self._column_styles: list[tuple[int, str]] = [(0, "Default")]  # each from its first column on
        self._areas_by_style: dict[str, list[Area]] = defaultdict(list)
        self._drawn: list[tuple[Element, Position]] = []

    def read_column(self, element: Element) -> None:
        first, _ = self._measure(element, self._widths, "column", "column-width", _USUAL_WIDTH)
        self._column_styles.append((first, element.get(f"{TABLE}default-cell-style-name", "Default")))

    def read_row(self, row: Element) -> None:
        top, bottom = self._measure(row, self._heights, "row", "row-height", _USUAL_HEIGHT)
        right = 0
        for cell in row:
            left, right = right + 1, right + int(cell.get(f"{TABLE}number-columns-repeated", 1))
            if len(cell) or cell.attrib.keys() - {_STYLE_NAME, f"{TABLE}number-columns-repeated"}:
                style = cell.get(_STYLE_NAME) or row.get(f"{TABLE}default-cell-style-name")
                self._read_cell(cell, Area(top, left, bottom, right), style)

    def finish(self, table: Element) -> None:
        sheet = self.sheet
        sheet.name = table.attrib[f"{TABLE}name"]
        sheet.rows, sheet.columns = Ruler(_USUAL_HEIGHT, self._heights), Ruler(_USUAL_WIDTH, self._widths)
        self._drawn += [(drawn, (1, 1)) for drawn in table.iterfind(f"{TABLE}shapes/*")]
        sheet.shapes = [shape for drawn, anchor in self._drawn for shape in shapes(drawn, anchor, sheet, self.styles)]
        sheet.rules = list(listed_rules(table, self.styles)) or list(style_rules(self._areas_by_style, self.styles))

    def _measure(
        self, element: Element, stretches: list[tuple[int, int, float]], kind: str, side: str, usual: float
    ) -> tuple[int, int]:
        """Notes the size of the next rows or columns, and returns the first and last of their numbers."""
        before = stretches[-1][1] if stretches else 0
        size = points(self.styles.properties(f"table-{kind}", element.get(_STYLE_NAME, "")).get(side))
        if element.get(f"{TABLE}visibility", "visible") != "visible":
            size = 0
        last = before + max(1, int(element.get(f"{TABLE}number-{kind}s-repeated", 1)))
        stretches.append((before + 1, last, usual if size is None else size))
        return before + 1, last

    def _read_cell(self, element: Element, area: Area, style: str | None) -> None:
        self._drawn += [(child, area[:2]) for child in element if child.tag.startswith(_DRAWN)]
        down, across = (int(element.get(f"{TABLE}number-{kind}-spanned", 1)) - 1 for kind in ("rows", "columns"))
        if not (down or across or len(element) or VALUE_TYPE in element.attrib or f"{TABLE}formula" in element.attrib):
            return
        self.count += (area.bottom - area.top + 1) * max(1, area.right - area.left + 1)
        limits.CELLS.check(self.count, self.sheet.path)
        for column in range(area.left, area.right + 1):
            name = style or self._column_styles[bisect_right(self._column_styles, column, key=lambda c: c[0]) - 1][1]
            cell = cell_of(element, self.styles.look(name), self.styles)
            if cell is None and f"{TABLE}formula" in element.attrib:
                self.unsaved = self.unsaved or (area.top, column)
            if cell and self.styles.conditions(name):
                self._areas_by_style[name].append(area._replace(left=column, right=column))
            for position in product(range(area.top, area.bottom + 1), [column]):
                if cell:
                    self.sheet.cells[position] = cell
                if down or across:
                    self.sheet.merged.append(Area(*position, position[0] + down, column + across))

"""Reads the visible sheets of an .xlsx workbook."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from openpyxl.utils import range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, INLINE_STRING, MERGE_TAG, ROW_TAG, VALUE_TAG, WorkSheetParser

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.workbook.looks import UNKNOWN, Look
from tablegen.read.workbook.margins import margin_text
from tablegen.read.workbook.sheet import (
    POINTS_PER_CHARACTER,
    RECALCULATE,
    USUAL_HEIGHT,
    USUAL_WIDTH,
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
from tablegen.read.workbook.xlsx.drawings import shapes
from tablegen.read.workbook.xlsx.notes import shown_notes
from tablegen.read.workbook.xlsx.package import Package, is_set, unescape
from tablegen.read.workbook.xlsx.rules import format_rules, styled_areas
from tablegen.read.workbook.xlsx.styles import Styles

_PLAIN = Look()
# Each kind of header and footer, with the attribute that switches it on.
_PAGE_KINDS = {"odd": None, "even": "differentOddEven", "first": "differentFirst"}


def read_xlsx(archive: ZipFile, path: Path, page: int | None) -> list[Sheet]:
    package = Package(archive, path)
    parts, count = {}, 0
    for name in chosen_sheets(list(package.sheets), page, path):
        parts[name] = xml = package.read(package.sheets[name])
        count += xml.count(b"</c>") + xml.count(b":c>")
        limits.CELLS.check(count, path)
    styles = Styles(package)
    strings = [styles.runs(item) for table in package.linked(package.main, "sharedStrings") for item in table]
    sheets, results = [], dict[bool, Place]()
    for name in list(parts):
        root, sheet = fromstring(parts.pop(name)), Sheet(path, name, package.epoch)
        _CellParser(sheet, strings, styles, results).read(root)
        _read_surroundings(sheet, root, package, styles)
        sheets.append(sheet)
    # Some programs save 0 for every formula and leave the calculation to Excel.
    if package.awaits_calculation and list(results) == [True]:
        raise InputError("This formula, like all others, was saved with 0 for its value.", RECALCULATE, results[True])
    return sheets


class _CellParser(WorkSheetParser):
    """Reads the cells and rows of a sheet. `results` gains the first formula that gives 0, and the first other one."""

    def __init__(self, sheet: Sheet, strings: list[list[TextRun]], styles: Styles, results: dict[bool, Place]) -> None:
        super().__init__(None, strings, data_only=True)
        self.sheet, self.styles, self.results = sheet, styles, results

    def read(self, root: Element) -> None:
        usual = next(root.iterfind("{*}sheetFormatPr"), Element("none"))
        height = float(usual.get("defaultRowHeight", 0)) or USUAL_HEIGHT
        others = 0 if is_set(usual, "zeroHeight") else height
        heights = []
        for element in root.iter(ROW_TAG):
            row, _ = self.parse_row(element)
            size = 0 if is_set(element, "hidden") else float(element.get("ht", height))
            if size != others:
                heights.append((row, row, size))
        self.sheet.rows = Ruler(others, heights)

    def parse_cell(self, element: Element) -> None:
        kind, saved = element.get("t", "n"), element.findtext(VALUE_TAG)
        # openpyxl would drop the raised marks of an inline string, and it fails on `NaN` and `true`.
        if kind in ("inlineStr", "d") or (saved or "").lstrip("-").isalpha():
            element.set("t", "str")
        cell = super().parse_cell(element)
        position, value = (cell["row"], cell["column"]), cell["value"]
        look = self.styles.looks.get(cell["style_id"], _PLAIN)
        if element.find(FORMULA_TAG) is not None:
            if saved is None or not (saved or kind == "str"):
                raise self.sheet.unsaved_formula(*position)
            if (saved == "0") not in self.results:
                self.results[saved == "0"] = self.sheet.place(*position)
        if kind == "inlineStr":
            value = [run for item in element.findall(INLINE_STRING) for run in self.styles.runs(item)]
        if isinstance(value, list):
            self.sheet.cells[position] = text_cell(value, look)
        elif value is not None and kind == "n":
            self.sheet.cells[position] = number_cell(float(value), look)
        elif value is not None:
            self.sheet.cells[position] = SheetCell(str(value).upper() if kind == "b" else unescape(str(value)), look)


def _read_surroundings(sheet: Sheet, root: Element, package: Package, styles: Styles) -> None:
    part = package.sheets[sheet.name]
    for merge in root.iterfind(f"{MERGE_TAG}/*"):
        left, top, right, bottom = map(int, range_boundaries(merge.attrib["ref"]))
        sheet.merged.append(Area(top, left, bottom, right))
    sheet.columns = _columns(root, styles.looks.get(0, _PLAIN))
    sheet.rules = format_rules(root, styles)
    sheet.shapes = [shape for drawing in package.linked(part, "drawing") for shape in shapes(drawing, sheet)]
    sheet.shapes += shown_notes(package, sheet, styles)
    sheet.margins = list(_margins(root))
    for area in styled_areas(package.linked(part, "table")):
        for position, cell in sheet.cells.items():
            if cell.look.ground is None and area.holds(position):
                sheet.cells[position] = cell._replace(look=replace(cell.look, ground=UNKNOWN))


def _columns(root: Element, normal: Look) -> Ruler:
    scale = column_scale(normal.typeface, normal.size)
    digit = POINTS_PER_CHARACTER * scale
    usual = USUAL_WIDTH * scale
    for given in root.iterfind("{*}sheetFormatPr"):
        usual += (float(given.get("baseColWidth", 8)) - 8) * digit
        usual = float(given.get("defaultColWidth", 0)) * digit or usual
    widths = []
    for column in root.iterfind("{*}cols/{*}col"):
        width = float(column.attrib["width"]) * digit if "width" in column.attrib else usual
        widths.append((int(column.get("min", 1)), int(column.get("max", 0)), 0 if is_set(column, "hidden") else width))
    return Ruler(usual, widths)


def _margins(root: Element) -> Iterator[tuple[str, str]]:
    for texts in root.iterfind("{*}headerFooter"):
        for pages in (pages for pages, switch in _PAGE_KINDS.items() if not switch or is_set(texts, switch)):
            for margin in ("header", "footer"):
                yield margin, margin_text(unescape(texts.findtext(f"{{*}}{pages}{margin.title()}")))

"""Fills and notes, added to a workbook. Loading and saving it with a library would lose its charts and saved values."""

import io
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from xml.dom.minidom import Element
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from openpyxl.utils import coordinate_to_tuple

from tablegen.errors import InputError, Place
from tablegen.read.workbook.document import read_sheets, workbook_format
from tablegen.read.workbook.xlsx.package import Package
from tablegen.render.archive import undated_archive
from tablegen.render.marking.marks import Mark
from tablegen.render.marking.notes import add_notes
from tablegen.render.marking.parts import Parts, add, child, children
from tablegen.render.marking.rewritten import rewritten

# In the order of the schema.
_STYLE_PARTS = ("fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs", "tableStyles", "colors", "extLst")
_RESERVED_FILLS = ("none", "gray125")  # Excel takes the first two fills for these, whatever the file says


def mark_workbook(source: Path, marks: Sequence[Mark]) -> bytes:
    """Returns the workbook with its marks. Of an .xls or .ods file, that is an .xlsx with the cells that were read."""
    try:
        content, names = source.read_bytes(), dict[str, str]()
        if workbook_format(content) != "xlsx":
            content, names = rewritten(read_sheets(content, source))
        with ZipFile(io.BytesIO(content)) as archive:
            sheets, parts = Package(archive, source).sheets, Parts(archive)
        book = parts.linked("", "Type", "officeDocument") or ""
        styles = parts.linked(book, "Type", "styles")
        for name, sheet_marks in _by_sheet(marks).items():
            part = sheets[names.get(name, name)]
            if styles:
                _fill(parts.root(part), parts.root(styles), sheet_marks)
            add_notes(parts, part, sheet_marks)
    except (BadZipFile, ExpatError, LookupError, OSError, ValueError) as error:
        raise InputError(
            "No marked copy can be made of this workbook.", "Open it in Excel and save it again.", Place(source)
        ) from error
    return undated_archive(parts.finished())


def _by_sheet(marks: Sequence[Mark]) -> dict[str, list[Mark]]:
    """Leaves one mark for each cell, as a cell can have only one note. Marks on a page header go to the first cell."""
    found: dict[str, dict[str, Mark]] = defaultdict(dict)
    for mark in marks:
        place = mark.entry.place
        entry = replace(mark.entry, place=replace(place, row=place.row or 1, column=place.column or "A"))
        cells = found[entry.sheet or ""]
        if earlier := cells.get(entry.coordinate):
            cells[entry.coordinate] = replace(earlier, comment=f"{earlier.comment}\n\n{mark.comment}")
        else:
            cells[entry.coordinate] = replace(mark, entry=entry)
    return {sheet: list(cells.values()) for sheet, cells in found.items() if sheet}


def _cells(sheet: Element) -> Iterator[tuple[tuple[int, int], Element]]:
    row = 0
    for line in children(children(sheet, "sheetData")[0], "row"):
        row, column = int(line.getAttribute("r") or row + 1), 0
        for cell in children(line, "c"):
            row, column = coordinate_to_tuple(cell.getAttribute("r")) if cell.hasAttribute("r") else (row, column + 1)
            yield (row, column), cell


def _fill(sheet: Element, styles: Element, marks: Sequence[Mark]) -> None:
    """Gives each marked cell a copy of its style with another fill."""
    colours = {coordinate_to_tuple(mark.entry.coordinate): mark.colour for mark in marks}
    fills, formats = (child(styles, name, _STYLE_PARTS[_STYLE_PARTS.index(name) :]) for name in ("fills", "cellXfs"))
    for pattern in _RESERVED_FILLS[len(children(fills, "fill")) :]:
        add(add(fills, "fill"), "patternFill", patternType=pattern)
    child(formats, "xf")
    fill_ids: dict[str, int] = {}
    for colour in dict.fromkeys(colours.values()):
        add(add(add(fills, "fill"), "patternFill", patternType="solid"), "fgColor", rgb=f"FF{colour}")
        fill_ids[colour] = _recount(fills, "fill")
    copies: dict[tuple[int, str], int] = {}
    for position, cell in _cells(sheet):
        if position in colours:
            key = int(cell.getAttribute("s") or 0), colours[position]
            if key not in copies:
                copy = children(formats, "xf")[key[0]].cloneNode(True)
                assert copy
                copy.setAttribute("fillId", str(fill_ids[key[1]]))
                copy.setAttribute("applyFill", "1")
                formats.appendChild(copy)
                copies[key] = _recount(formats, "xf")
            cell.setAttribute("s", str(copies[key]))


def _recount(parent: Element, name: str) -> int:
    """Gives the index of the last child."""
    count = len(children(parent, name))
    parent.setAttribute("count", str(count))
    return count - 1

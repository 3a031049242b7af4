"""The notes that an .xlsx sheet shows permanently. Their text is in one part, and their boxes in a VML drawing."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from tablegen.read.grid import MARK_AUTHOR
from tablegen.read.workbook.looks import Look
from tablegen.read.workbook.sheet import Area, Frame, Position, Shape, Sheet, position_of, text_cell
from tablegen.read.workbook.typefaces import POINTS_PER_PIXEL
from tablegen.read.workbook.xlsx.package import Package
from tablegen.read.workbook.xlsx.styles import Styles

# Excel's own drawings are not always well-formed, so they are read as text.
_BOX_START = re.compile(r"<(?:\w+:)?shape\s")
_SHOWN = re.compile(r"visibility:\s*visible|<(?:\w+:)?Visible\s*(?:/>|>\s*[tT<])")
_ANCHOR_NUMBERS = 8


def shown_notes(package: Package, sheet: Sheet, styles: Styles) -> Iterator[Shape]:
    part = package.sheets[sheet.name]
    drawings = (drawing.decode(errors="replace") for drawing in package.unparsed(part, "vmlDrawing"))
    frames = dict(box for drawing in drawings for box in _shown_boxes(drawing, sheet))
    for notes in package.linked(part, "comments") if frames else ():
        own = {str(n) for n, author in enumerate(notes.iterfind("{*}authors/*")) if author.text == MARK_AUTHOR}
        for note in notes.iterfind("{*}commentList/{*}comment"):
            frame = frames.get(position_of(note.attrib["ref"].partition(":")[0]))
            if frame and note.get("authorId") not in own:
                yield Shape(frame, True, _text(note, styles, is_marked=bool(own)))


def _text(note: Element, styles: Styles, *, is_marked: bool) -> str:
    runs = [run for text in note.iterfind("{*}text") for run in styles.runs(text)]
    # A marked copy adds to a note that was there in a run of its own, after an empty line.
    kept = runs[:1] + [run for run in runs[1:] if not (is_marked and run.text.startswith("\n\n"))]
    return str(text_cell(kept, Look()).value)


def _shown_boxes(drawing: str, sheet: Sheet) -> Iterator[tuple[Position, Frame]]:
    """Gives the cell that each box belongs to, and where the box lies."""
    for box in filter(_SHOWN.search, _BOX_START.split(drawing)[1:]):
        rows, columns, anchor = (_numbers(box, name) for name in ("Row", "Column", "Anchor"))
        if rows and columns:
            cell = rows[0] + 1, columns[0] + 1
            if len(anchor) == _ANCHOR_NUMBERS:
                yield cell, Frame(*_corner(sheet, *anchor[:4]), *_corner(sheet, *anchor[4:]))
            else:
                yield cell, sheet.frame(Area(cell[0], cell[1] + 1, cell[0], cell[1] + 1))


def _numbers(box: str, name: str) -> list[int]:
    found = re.search(rf"<(?:\w+:)?{name}>([^<]*)", box)
    return [int(number) for number in re.findall(r"-?\d+", found[1] if found else "")]


def _corner(sheet: Sheet, column: int, across: int, row: int, down: int) -> tuple[float, float]:
    top, left = sheet.rows.start(row + 1), sheet.columns.start(column + 1)
    return top + down * POINTS_PER_PIXEL, left + across * POINTS_PER_PIXEL

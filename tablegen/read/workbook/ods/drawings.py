"""The pictures, charts, shapes and text boxes of an .ods sheet."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from tablegen.read.grid import MARK_AUTHOR
from tablegen.read.workbook.looks import Look
from tablegen.read.workbook.ods.names import CREATOR, DRAW, OFFICE, SVG, TABLE, local, points
from tablegen.read.workbook.ods.styles import OdsStyles
from tablegen.read.workbook.sheet import (
    LEAST_OPACITY,
    Frame,
    Position,
    Shape,
    Sheet,
    position_of,
    text_cell,
)

_GROUPS = ("g", "a")
_FILLABLE = ("frame", "custom-shape", "rect", "ellipse", "circle", "polygon", "path", "caption")
_PICTURES = ("image", "object", "object-ole")
_OUTLINES = re.compile("line|connector|brace|bracket|arc$", re.IGNORECASE)


def shapes(drawn: Element, anchor: Position, sheet: Sheet, styles: OdsStyles) -> Iterator[Shape]:
    """`anchor` is the cell from whose corner the shape is placed."""
    kind = local(drawn.tag)
    if kind in _GROUPS:
        for member in drawn:
            yield from shapes(member, anchor, sheet, styles)
    elif kind == "annotation":
        if drawn.get(f"{OFFICE}display") == "true" and drawn.findtext(CREATOR) != MARK_AUTHOR:
            # A note is placed from the corner of the sheet.
            yield Shape(_frame(drawn, (1, 1), sheet), True, str(text_cell(styles.runs(drawn), Look()).value))
    elif kind in _FILLABLE and drawn.get(f"{DRAW}display") != "none":
        holders = [drawn, *drawn.iterfind(f"{DRAW}text-box")]
        text = text_cell([run for holder in holders for run in styles.runs(holder)], Look()).value
        yield Shape(_frame(drawn, anchor, sheet), _is_opaque(drawn, styles), str(text))


def _frame(drawn: Element, anchor: Position, sheet: Sheet) -> Frame:
    moved = re.search(r"translate ?\((\S+) (\S+)\)", drawn.get(f"{DRAW}transform", ""))
    x, y = moved.groups() if moved else (drawn.get(f"{SVG}x"), drawn.get(f"{SVG}y"))
    top, left = _corner(anchor, y, x, sheet)
    if end := drawn.get(f"{TABLE}end-cell-address"):
        cell = position_of(end.rpartition(".")[2])
        return Frame(top, left, *_corner(cell, drawn.get(f"{TABLE}end-y"), drawn.get(f"{TABLE}end-x"), sheet))
    height, width = (points(drawn.get(SVG + side)) or 0 for side in ("height", "width"))
    return Frame(top, left, top + height, left + width)


def _corner(cell: Position, down: str | None, across: str | None, sheet: Sheet) -> tuple[float, float]:
    return sheet.rows.start(cell[0]) + (points(down) or 0), sheet.columns.start(cell[1]) + (points(across) or 0)


def _is_opaque(drawn: Element, styles: OdsStyles) -> bool:
    properties = styles.properties("graphic", drawn.get(f"{DRAW}style-name", ""))
    is_picture = any(local(child.tag) in _PICTURES for child in drawn)
    forms = "".join(child.get(f"{DRAW}type", "") for child in drawn)
    is_filled = properties.get("fill", "none" if local(drawn.tag) == "frame" else "solid") != "none"
    opacity = float(properties.get("image-opacity" if is_picture else "opacity", "100").rstrip("%")) / 100
    lies_behind = drawn.get(f"{TABLE}table-background") == "true"
    return (is_picture or (is_filled and not _OUTLINES.search(forms))) and opacity >= LEAST_OPACITY and not lies_behind

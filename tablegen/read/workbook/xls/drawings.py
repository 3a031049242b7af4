"""The pictures, charts, shapes and text boxes of an .xls sheet ([MS-ODRAW])."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from struct import iter_unpack, unpack_from
from typing import NamedTuple

from xlrd.biffh import unpack_unicode

from tablegen.read.grid import MARK_AUTHOR
from tablegen.read.workbook.sheet import LEAST_OPACITY, Frame, Shape, Sheet
from tablegen.read.workbook.xls.records import CONTINUE, DRAWING, NOTE, OBJECT, TEXT, BiffRecord

_PAGE, _GROUP, _SHAPE = 0xF002, 0xF003, 0xF004
_GROUP_UNITS, _FORM, _PROPERTIES, _MEMBER_ANCHOR, _ANCHOR = 0xF009, 0xF00A, 0xF00B, 0xF00F, 0xF010
_OPACITY, _FILL_FLAGS, _SHAPE_FLAGS = 0x182, 0x1BF, 0x3BF
# A flag counts only with the bit 16 places above it.
_FILLED, _HIDDEN = 0x10, 0x02
_NOTE_SHOWN = 0x02
_WHOLLY = 0x10000
_PICTURES, _FILLABLE = {5, 8}, {2, 3, 6, 9, 30}  # kinds of object; the others are lines, notes and controls
_OUTLINES = {19, 20, *range(32, 41), *range(85, 89), 185, 186}  # forms: arcs, lines, connectors and brackets
_STEPS_DOWN, _STEPS_ACROSS = 256, 1024  # in which an anchor divides a cell


class _Node(NamedTuple):
    kind: int
    instance: int
    start: int
    end: int


@dataclass
class _DrawnObject:
    position: int  # in the drawing, inside the shape that it belongs to
    kind: int
    number: int
    text: str = ""


def shapes(records: list[BiffRecord], sheet: Sheet) -> Iterator[Shape]:
    drawing = _Drawing(records, sheet)
    for page in drawing.nodes(0, len(drawing.data)):
        for group in drawing.nodes(page.start, page.end) if page.kind == _PAGE else ():
            if group.kind == _GROUP:
                yield from drawing.members(group, None)


class _Drawing:
    """A sheet's drawing is cut into pieces, and between them stand the kind and the text of each shape."""

    def __init__(self, records: list[BiffRecord], sheet: Sheet) -> None:
        self.sheet, self.data = sheet, bytearray()
        self.objects: list[_DrawnObject] = []
        self.shown_notes: set[int] = set()  # the numbers of their objects
        characters = font_bytes = 0  # that are still to come
        for kind, body in records:
            if kind == OBJECT:
                self.objects.append(_DrawnObject(len(self.data), *unpack_from("<HH", body, 4)))
            elif kind == NOTE:
                flags, number = unpack_from("<HH", body, 4)
                if flags & _NOTE_SHOWN and unpack_unicode(body, 8) != MARK_AUTHOR:
                    self.shown_notes.add(number)
            elif kind == TEXT and self.objects:
                characters, font_bytes = unpack_from("<HH", body, 10)
            elif kind == CONTINUE and characters > 0:
                self.objects[-1].text += body[1:].decode("utf-16-le" if body[0] else "latin-1", "replace")
                characters -= len(body[1:]) // (2 if body[0] else 1)
            elif kind == CONTINUE and font_bytes > 0:
                font_bytes -= len(body)
            elif kind == DRAWING or (kind == CONTINUE and self.data):
                self.data += body

    def nodes(self, start: int, end: int) -> Iterator[_Node]:
        while start + 8 <= end:
            head, kind, length = unpack_from("<HHI", self.data, start)
            yield _Node(kind, head >> 4, start + 8, min(end, start + 8 + length))
            start += 8 + length

    def members(self, group: _Node, outer: tuple[Frame, Frame] | None) -> Iterator[Shape]:
        """`outer` is the frame of the enclosing group, on the sheet and in the units of its members."""
        own, *members = self.nodes(group.start, group.end)
        parts = self._parts(own)
        frame = self._frame(parts, outer)
        inner = (frame, self._box(parts[_GROUP_UNITS])) if frame else None
        for member in members:
            if member.kind == _GROUP:
                yield from self.members(member, inner)
            elif member.kind == _SHAPE and (shape := self._shape(member, inner)):
                yield shape

    def _shape(self, node: _Node, outer: tuple[Frame, Frame] | None) -> Shape | None:
        parts = self._parts(node)
        frame, index = self._frame(parts, outer), bisect_right(self.objects, node.start, key=lambda o: o.position)
        if not frame or index == len(self.objects):
            return None
        drawn, table = self.objects[index], parts.get(_PROPERTIES)
        if drawn.number in self.shown_notes:
            return Shape(frame, True, drawn.text)
        pairs = iter_unpack("<HI", self.data[table.start : table.start + 6 * table.instance]) if table else ()
        properties = {key & 0x3FFF: value for key, value in pairs}
        if drawn.kind not in _PICTURES | _FILLABLE or _flag(properties.get(_SHAPE_FLAGS, 0), _HIDDEN, default=False):
            return None
        is_filled = (
            _flag(properties.get(_FILL_FLAGS, 0), _FILLED, default=True) and parts[_FORM].instance not in _OUTLINES
        )
        is_opaque = is_filled and properties.get(_OPACITY, _WHOLLY) >= LEAST_OPACITY * _WHOLLY
        return Shape(frame, is_opaque or drawn.kind in _PICTURES, drawn.text)

    def _parts(self, shape: _Node) -> dict[int, _Node]:
        return {part.kind: part for part in self.nodes(shape.start, shape.end)}

    def _box(self, node: _Node) -> Frame:
        left, top, right, bottom = unpack_from("<4i", self.data, node.start)
        return Frame(top, left, bottom, right)

    def _frame(self, parts: dict[int, _Node], outer: tuple[Frame, Frame] | None) -> Frame | None:
        if _ANCHOR in parts:
            start = parts[_ANCHOR].start
            return Frame(*self._corner(start + 2), *self._corner(start + 10))
        if outer and _MEMBER_ANCHOR in parts:
            return self._box(parts[_MEMBER_ANCHOR]).mapped(outer[1], outer[0])
        return None

    def _corner(self, position: int) -> tuple[float, float]:
        column, across, row, down = unpack_from("<4H", self.data, position)
        rows, columns = self.sheet.rows, self.sheet.columns
        top = rows.start(row + 1) + rows.size(row + 1) * min(1, down / _STEPS_DOWN)
        return top, columns.start(column + 1) + columns.size(column + 1) * min(1, across / _STEPS_ACROSS)


def _flag(flags: int, bit: int, *, default: bool) -> bool:
    return bool(flags & bit) if flags & bit << 16 else default

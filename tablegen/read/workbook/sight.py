"""Finds what a reader sees in each cell of a sheet, and what keeps a reader from seeing it."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from math import ceil

from tablegen.read.grid import Obstruction
from tablegen.read.workbook.conditions import holds
from tablegen.read.workbook.formats import Shown, show
from tablegen.read.workbook.looks import Look, Restyle
from tablegen.read.workbook.sheet import Area, FormatRule, Frame, Position, Sheet, SheetCell
from tablegen.read.workbook.typefaces import digit_width

_OTHER_WIDTH = 0.5  # of a point, a space or a sign, against a digit or a letter
_PADDING = 2  # points of a cell's width that its text cannot use
_LINE_HEIGHT = 1.2  # ems
_COVERED_WIDTH, _COVERED_HEIGHT = 0.3, 0.5  # ems; a shape that reaches less far into a text leaves it legible
_GENERAL_DECIMALS = 2  # under General, a narrow column rounds a number further; this many must have room
_TWO_LABELS = re.compile(r"\s*[^\W\d].*?(?:\n|  |[\\/])\s*[^\W\d]")


class Sight:
    """Holds which conditional formats and shapes lie on each cell of a sheet."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.merged = {(area.top, area.left): area for area in sheet.merged}
        self._columns_by_row: dict[int, list[int]] = defaultdict(list)
        for row, column in sheet.cells if sheet.rules or sheet.shapes else ():
            self._columns_by_row[row].append(column)
        self._rows = sorted(self._columns_by_row)
        self._rules: dict[Position, list[FormatRule]] = defaultdict(list)
        for rule in sheet.rules:
            for position in {position for area in rule.areas for position in self._filled(area)}:
                self._rules[position].append(rule)
        self._covers: dict[Position, list[Frame]] = defaultdict(list)
        # Words on a clear ground are a watermark or a label, but figures may be taken for those of the cell.
        for frame, is_opaque, text in sheet.shapes:
            if is_opaque or any(map(str.isdigit, text)):
                for position in self._under(frame):
                    self._covers[position].append(frame)

    def of(self, position: Position) -> tuple[Shown, Obstruction | None]:
        cell = self.sheet.cells[position]
        if position not in self._rules:
            return self._seen(position, cell, cell.look)
        certain, *possible = self._looks(position, cell.look)
        shown, obstruction = self._seen(position, cell, certain)
        for look in possible:
            other, other_obstruction = self._seen(position, cell, look)
            obstruction = obstruction or other_obstruction
            obstruction = obstruction or (Obstruction.FORMATTED if other.text != shown.text else None)
        return shown, obstruction

    def _looks(self, position: Position, look: Look) -> list[Look]:
        """Returns the look under the rules that hold, and then that under each rule which may hold as well."""
        certain: list[Restyle] = []
        doubtful: list[tuple[int, Restyle]] = []
        for rule in self._rules[position]:
            applies = holds(rule, self.sheet, position)
            if applies is None:
                doubtful.append((len(certain), rule.restyle))
            elif applies:
                certain.append(rule.restyle)
                if rule.is_final:
                    break
        looks = []
        for restyles in [certain, *([*certain[:rank], restyle, *certain[rank:]] for rank, restyle in doubtful)]:
            looks.append(look)
            for restyle in reversed(restyles):
                looks[-1] = looks[-1].restyled(restyle)
        return looks

    def _seen(self, position: Position, cell: SheetCell, look: Look) -> tuple[Shown, Obstruction | None]:
        shown = show(cell.value, look.number_format, self.sheet.epoch)
        if not shown.text.strip():
            # To leave zeros blank is a common way to print no value.
            return shown, Obstruction.INVISIBLE if cell.value and str(cell.value).strip() else None
        looks = [look.restyled(restyle) for text, restyle in cell.runs if text.strip()] or [look]
        if shown.ink:
            looks = [each.restyled(Restyle(ink=shown.ink)) for each in looks]
        if any(each.is_invisible for each in looks):
            return shown, Obstruction.INVISIBLE
        if any(each.is_struck for each in looks) or _is_crossed_out(shown, look):
            return shown, Obstruction.STRUCK_OUT
        if shown.is_misleading:
            return shown, Obstruction.FORMATTED
        is_number = isinstance(cell.value, Decimal)
        if position in self._covers:
            text = _text_frame(shown.text, look, is_number, self._frame(position))
            if any(_covers(frame, text, look.size) for frame in self._covers[position]):
                return shown, Obstruction.COVERED
        if shown.number is not None and not look.is_fitted and self._lacks_room(position, shown, look):
            return shown, Obstruction.CLIPPED
        return shown, None

    def _lacks_room(self, position: Position, shown: Shown, look: Look) -> bool:
        """Tells whether a number's column is so narrow that it shows `####`, or too few of its decimals."""
        text = shown.text
        if shown.decimals is None and "." in text:
            text = text[: text.index(".") + 1 + _GENERAL_DECIMALS]
        area = self.merged.get(position)
        frame = self.sheet.frame(area) if area else None
        room = (frame.right - frame.left if frame else self.sheet.columns.size(position[1])) - _PADDING
        return len(text) * look.size > room and _width(text, look) > room

    def _frame(self, position: Position) -> Frame:
        return self.sheet.frame(self.merged.get(position) or Area(*position, *position))

    def _filled(self, area: Area) -> Iterator[Position]:
        for row in self._rows[bisect_left(self._rows, area.top) : bisect_right(self._rows, area.bottom)]:
            yield from ((row, column) for column in self._columns_by_row[row] if area.left <= column <= area.right)

    def _under(self, frame: Frame) -> set[Position]:
        """Finds the cells that a frame touches."""
        row_at, column_at = self.sheet.rows.number_at, self.sheet.columns.number_at
        area = Area(row_at(frame.top), column_at(frame.left), row_at(frame.bottom), column_at(frame.right))
        merged = (start for start, cells in self.merged.items() if min(_overlap(cells, area)) >= 0)
        return {*self._filled(area), *merged}


def _is_crossed_out(shown: Shown, look: Look) -> bool:
    """One diagonal may also part two labels in the corner of a table, and a dash has nothing to be crossed out."""
    if not look.diagonals or not any(map(str.isalnum, shown.text)):
        return False
    return look.diagonals > 1 or shown.number is not None or not _TWO_LABELS.match(shown.text)


def _width(text: str, look: Look) -> float:
    return digit_width(look.typeface, look.size) * sum(1 if each.isalnum() else _OTHER_WIDTH for each in text)


def _text_frame(text: str, look: Look, is_number: bool, cell: Frame) -> Frame:
    """Estimates where in its cell a text stands."""
    room = max(cell.right - cell.left, 1)
    widths = [_width(line, look) + _PADDING for line in (text.splitlines() if look.wraps else [text])]
    lines = sum(ceil(width / room) for width in widths) if look.wraps else 1
    width, height = min(max(widths), room), min(lines * look.size * _LINE_HEIGHT, cell.bottom - cell.top)
    shares = {"left": 0, "top": 0, "center": 0.5, "right": 1, "bottom": 1}
    left = cell.left + (room - width) * shares[look.across or ("right" if is_number else "left")]
    top = cell.top + (cell.bottom - cell.top - height) * shares[look.down]
    return Frame(top, left, top + height, left + width)


def _overlap(one: Area | Frame, other: Area | Frame) -> tuple[float, float]:
    width = min(one.right, other.right) - max(one.left, other.left)
    return width, min(one.bottom, other.bottom) - max(one.top, other.top)


def _covers(shape: Frame, text: Frame, size: float) -> bool:
    width, height = _overlap(shape, text)
    return width > _COVERED_WIDTH * size and height > _COVERED_HEIGHT * size

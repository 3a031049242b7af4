"""What a sheet holds, in one form for .xlsx, .xls and .ods. Rows and columns count from 1, and lengths are points."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from tablegen.errors import InputError, Place
from tablegen.read.scripts import superscript
from tablegen.read.workbook.looks import UNCHANGED, Look, Restyle

Position = tuple[int, int]  # row and column

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
RECALCULATE = "Open the workbook in Excel, let it calculate, and save it."
USUAL_HEIGHT, USUAL_WIDTH = 15.0, 48.0
POINTS_PER_CHARACTER = 5.25  # Excel measures columns in digits of 7 pixels
LEAST_OPACITY = 0.6  # a fainter fill or picture is a highlight or a watermark

_THINNEST_LINE = 3  # points; a row or column that is dragged thinner shows no more than a hidden one


class TextRun(NamedTuple):
    text: str
    restyle: Restyle


class SheetCell(NamedTuple):
    value: Decimal | str
    look: Look
    runs: Sequence[TextRun] = ()  # of a text that is not set alike throughout


class Area(NamedTuple):
    """A range of cells, both ends included."""

    top: int
    left: int
    bottom: int
    right: int

    def holds(self, position: Position) -> bool:
        return self.top <= position[0] <= self.bottom and self.left <= position[1] <= self.right


class Frame(NamedTuple):
    """A rectangle, measured from the sheet's top left corner."""

    top: float
    left: float
    bottom: float
    right: float

    def mapped(self, source: "Frame", target: "Frame") -> "Frame":
        """Moves and scales it as it takes to lay `source` on `target`. Groups of shapes have units of their own."""
        down = (target.bottom - target.top) / (source.bottom - source.top or 1)
        across = (target.right - target.left) / (source.right - source.left or 1)
        top, bottom = (target.top + (y - source.top) * down for y in (self.top, self.bottom))
        left, right = (target.left + (x - source.left) * across for x in (self.left, self.right))
        return Frame(top, left, bottom, right)


class Shape(NamedTuple):
    """A picture, chart, text box, open note or other drawing that floats over the cells."""

    frame: Frame
    is_opaque: bool
    text: str = ""


class FormatRule(NamedTuple):
    """A conditional format. Its condition is an Excel formula as it reads in the cell `origin`."""

    areas: Sequence[Area]
    origin: Position
    condition: str  # empty if it is of a kind that is not worked out
    restyle: Restyle
    is_final: bool = False  # where it holds, later rules do not count


class Ruler:
    """The heights of a sheet's rows, or the widths of its columns. A hidden one has the size 0."""

    def __init__(self, usual: float, stretches: Iterable[tuple[int, int, float]] = ()) -> None:
        """Each stretch gives the first and last number of some rows or columns, and their size."""
        self._firsts, self._sizes = [1], [usual]
        for first, last, size in sorted(stretches):
            if last >= self._firsts[-1]:
                self._firsts += [max(first, self._firsts[-1]), last + 1]
                self._sizes += [size, usual]
        lengths = zip(self._firsts, self._firsts[1:], self._sizes, strict=False)
        self._starts = [0.0, *accumulate((after - first) * size for first, after, size in lengths)]

    def size(self, number: int) -> float:
        return self._sizes[bisect_right(self._firsts, number) - 1]

    def start(self, number: int) -> float:
        index = bisect_right(self._firsts, number) - 1
        return self._starts[index] + (number - self._firsts[index]) * self._sizes[index]

    def number_at(self, distance: float) -> int:
        """Finds the row or column that lies at this distance from the sheet's edge."""
        return 1 + bisect_right(range(2, LAST_ROW + 1), distance, key=self.start)

    def hides(self, first: int, last: int) -> bool:
        return self.start(last + 1) - self.start(first) < _THINNEST_LINE


@dataclass
class Sheet:
    path: Path
    name: str
    epoch: datetime = EPOCH_1900  # the day from which its dates count
    cells: dict[Position, SheetCell] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    rows: Ruler = field(default_factory=lambda: Ruler(USUAL_HEIGHT))
    columns: Ruler = field(default_factory=lambda: Ruler(USUAL_WIDTH))
    shapes: list[Shape] = field(default_factory=list)
    rules: list[FormatRule] = field(default_factory=list)  # the strongest first
    margins: list[tuple[str, str]] = field(default_factory=list)  # "header" or "footer", and a text in it

    def place(self, row: int, column: int) -> Place:
        return Place(self.path, row, column_letters(column), f"sheet '{self.name}'")

    def frame(self, area: Area) -> Frame:
        rows, columns = self.rows.start, self.columns.start
        return Frame(rows(area.top), columns(area.left), rows(area.bottom + 1), columns(area.right + 1))

    def unsaved_formula(self, row: int, column: int) -> InputError:
        return InputError("This formula was saved without its value.", RECALCULATE, self.place(row, column))


def number_cell(value: float, look: Look) -> SheetCell:
    # Excel keeps 15 digits; what lies beyond is the noise of binary fractions.
    number = Decimal(f"{value:.15g}")
    return SheetCell(number if number.is_finite() else "#NUM!", look)


def text_cell(runs: Sequence[TextRun], look: Look) -> SheetCell:
    """Joins the runs of a text, and writes the raised ones as superscripts."""
    if len(runs) == 1 and runs[0].restyle == UNCHANGED:
        return SheetCell(runs[0].text, look)
    texts = (superscript(text) if look.restyled(restyle).is_raised else text for text, restyle in runs)
    return SheetCell("".join(texts).replace("\r\n", "\n"), look, runs)


def locked_error(path: Path) -> InputError:
    return InputError("The workbook is locked with a password.", "Save it without a password.", Place(path))


def chosen_sheets(names: list[str], page: int | None, path: Path) -> list[str]:
    if page is None:
        return names
    if not 1 <= page <= len(names):
        raise InputError(f"The workbook has no sheet {page}.", f"Choose one from 1 to {len(names)}.", Place(path))
    return [names[page - 1]]


def column_letters(column: int) -> str:
    ahead, last = divmod(column - 1, 26)
    return (column_letters(ahead) if ahead > 0 else "") + chr(ord("A") + last)


def position_of(address: str) -> Position:
    """Returns the row and column of an address such as `C7` or `$C$7`."""
    letters = address.rstrip("0123456789")
    column = 0
    for letter in letters.replace("$", "").upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(address[len(letters) :]), column

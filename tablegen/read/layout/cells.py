"""The cells of a table, and the columns that each phrase of a line takes."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from statistics import median

from tablegen.read.layout.columns import PdfColumn, overlapped, ruled_range
from tablegen.read.layout.geometry import Extent, Rules
from tablegen.read.layout.lines import PdfLine, PdfPhrase

_CENTRED = 1 / 4  # of the distance between two columns: nearer to their middle than to either


@dataclass(eq=False)
class PdfCell:
    phrases: list[PdfPhrase]
    left: int
    right: int
    top: int = 0
    bottom: int = 0
    is_centred: bool = False  # it spans its rows only because it is centred on them

    @property
    def text(self) -> str:
        text = ""
        for phrase in sorted(self.phrases, key=lambda phrase: (round(phrase.y), phrase.left)):
            hyphenated = text.endswith("-") and text[-2:-1].isalpha()
            text += phrase.text if hyphenated or not text else f" {phrase.text}"
        return text

    @property
    def extent(self) -> Extent:
        return Extent.of(phrase.extent for phrase in self.phrases)

    @property
    def y(self) -> float:
        return (min(phrase.y for phrase in self.phrases) + max(phrase.y for phrase in self.phrases)) / 2

    @property
    def is_figure(self) -> bool:
        return all(phrase.is_figure for phrase in self.phrases)

    @property
    def is_turned(self) -> bool:
        return self.phrases[0].turned

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    def shares_column(self, other: PdfCell) -> bool:
        return self.left <= other.right and other.left <= self.right

    def absorb(self, other: PdfCell) -> None:
        self.phrases += other.phrases
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)


@dataclass(eq=False)
class PdfTable:
    cells: list[PdfCell]
    columns: list[PdfColumn]
    has_header: bool
    title: list[PdfLine] = field(default_factory=list)
    has_caption: bool = False  # a title that opens a new table, as a running head does not
    lead: list[PdfLine] = field(default_factory=list)  # the lines between the table before and this one
    trail: list[PdfLine] = field(default_factory=list)  # the lines between this one and the next title

    @property
    def height(self) -> int:
        return max(cell.bottom for cell in self.cells) + 1

    @cached_property
    def extent(self) -> Extent:
        return Extent.of(phrase.extent for cell in self.cells for phrase in cell.phrases)

    @cached_property
    def size(self) -> float:
        return median(cell.phrases[0].size for cell in self.cells)


def cells_of(line: PdfLine, columns: list[PdfColumn], vertical: Rules) -> list[PdfCell]:
    """The phrases of a line, each over the columns it stands in. No two cells share a column."""
    ruled = [ruled_range(columns, phrase, vertical) for phrase in line.phrases]
    hits = [overlapped(columns, phrase.left, phrase.right) for phrase in line.phrases]
    taken = {index for hit in hits for index in hit}
    cells: list[PdfCell] = []
    for phrase, hit, walls in zip(line.phrases, hits, ruled, strict=True):
        if walls and ruled.count(walls) == 1 and _fills_walls(phrase, walls, columns, vertical):
            hit = walls
        elif not hit:
            hit = _beside(phrase, columns, taken)
        taken.update(hit)
        cell = PdfCell([phrase], hit[0], hit[-1])
        if cells and cell.left <= cells[-1].right:
            if cells[-1].left < cell.left:
                cells[-1].right = cell.left - 1
            elif cells[-1].right < cell.right:
                cell.left = cells[-1].right + 1
            else:
                cells[-1].absorb(cell)
                continue
        cells.append(cell)
    return cells


def _fills_walls(phrase: PdfPhrase, walls: list[int], columns: list[PdfColumn], vertical: Rules) -> bool:
    """Whether a cell is merged: the rules that part its columns in other rows are missing in this one."""
    for index in walls[:-1]:
        rows = [member.y for member in columns[index].members.values()]
        rules = vertical.within(columns[index].x, columns[index + 1].x)
        if not any(rule.start <= y <= rule.end for rule in rules for y in rows):
            return False
    return not phrase.turned or len(walls) == 1


def _beside(phrase: PdfPhrase, columns: list[PdfColumn], taken: set[int]) -> list[int]:
    """The columns of a phrase in a gutter: both neighbours if it is centred between them, else a free or near one."""
    after = sum(column.x < phrase.x for column in columns)
    free = [index for index in (after - 1, after) if 0 <= index < len(columns) and index not in taken]
    if len(free) == 2:
        middle = (columns[after - 1].left + columns[after].right) / 2
        if abs(phrase.x - middle) < (columns[after].x - columns[after - 1].x) * _CENTRED:
            return free
    distances = [max(column.left - phrase.right, phrase.left - column.right) for column in columns]
    return free if len(free) == 1 else [distances.index(min(distances))]

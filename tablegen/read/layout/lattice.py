"""Reads a table in which rules enclose every cell. Rows and columns then follow from the rules alone."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise, product

from tablegen.read.layout.boxes import RuledBox
from tablegen.read.layout.cells import PdfCell, PdfTable
from tablegen.read.layout.columns import PdfColumn
from tablegen.read.layout.geometry import BLANK_LINE_EM, LABEL_GAP_EM, TOUCHING_RULES, Extent, Rules, Ruling
from tablegen.read.layout.lines import GUTTER_EM, PdfPhrase, find_lines


def read_lattice(box: RuledBox, ruling: Ruling) -> PdfTable | None:
    """Returns the table, or None if some of its rows or columns are parted by white space only."""
    left, top, right, bottom = box.extent
    rooms = {}
    for phrase in (phrase for line in box.lines for phrase in line.phrases):
        x0, x1 = _walls(ruling.vertical, left, right, phrase.x, phrase.y)
        y0, y1 = _walls(ruling.horizontal, top, bottom, phrase.y, phrase.x)
        rooms[phrase] = Extent(x0, y0, x1, y1)
    lefts, tops = _edges(room.left for room in rooms.values()), _edges(room.top for room in rooms.values())
    contents = defaultdict(list)
    for phrase, room in rooms.items():
        contents[*_slots(lefts, room.left, room.right), *_slots(tops, room.top, room.bottom)].append(phrase)
    cells = [PdfCell(phrases, *place) for place, phrases in contents.items()]
    slots = [slot for cell in cells for slot in product(cell.columns, range(cell.top, cell.bottom + 1))]
    if min(len(lefts), len(tops)) < 2 or len(slots) > len(set(slots)) or not _are_single(cells):
        return None
    columns = []
    for index, edge in enumerate(lefts):
        texts = [cell.extent for cell in cells if cell.left == cell.right == index] or [Extent(edge, 0, edge, 0)]
        columns.append(PdfColumn(min(text.left for text in texts), max(text.right for text in texts)))
    return PdfTable(cells, columns, has_header=not all(cell.is_figure for cell in cells if cell.left and not cell.top))


def _walls(rules: Rules, low: float, high: float, at: float, through: float) -> tuple[float, float]:
    """Returns the positions of the nearest rules before and after a point."""
    before, after = rules.between(low, at, through), rules.between(at, high, through)
    return before[-1].at if before else low, after[0].at if after else high


def _edges(positions: Iterable[float]) -> list[float]:
    """Returns the positions in order, and of those that are one rule to the eye only the last."""
    ordered = sorted(set(positions))
    return [first for first, second in pairwise(ordered) if second - first > TOUCHING_RULES] + ordered[-1:]


def _slots(edges: list[float], start: float, end: float) -> tuple[int, int]:
    """Returns the first and the last row or column that begins from `start` and before `end`."""
    first = bisect_left(edges, start)
    return first, max(first, bisect_left(edges, end - TOUCHING_RULES) - 1)


def _are_single(cells: list[PdfCell]) -> bool:
    """Tells whether each ruled cell holds one text or value, which may be wrapped."""
    stacks = 0
    for cell in cells:
        if len(cell.phrases) == 1:
            continue
        lines = find_lines(phrase for phrase in cell.phrases if not phrase.turned)
        if any(_are_apart(*pair) for line in lines for pair in pairwise(line.phrases)):
            return False
        is_stack = sum(bool(line.figures) for line in lines) > 1
        is_loose = any(lower.top - upper.bottom > LABEL_GAP_EM * lower.size for upper, lower in pairwise(lines))
        if cell.top < cell.bottom and (is_stack or (cell.top and is_loose)):
            return False
        stacks += is_stack
    return stacks < 2


def _are_apart(first: PdfPhrase, second: PdfPhrase) -> bool:
    gap_em = (second.left - first.right) / second.size
    figures = first.is_figure + second.is_figure
    return figures == 2 or gap_em > (GUTTER_EM if figures else BLANK_LINE_EM)

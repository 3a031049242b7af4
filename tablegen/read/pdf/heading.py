"""Header lines to cells: wrapped text is joined, and spanners are widened over their columns."""

from __future__ import annotations

from collections.abc import Sequence

from tablegen.read.pdf.cells import Cell, cells_of
from tablegen.read.pdf.columns import Column, ruled_range
from tablegen.read.pdf.geometry import Ruling
from tablegen.read.pdf.lines import Line


def header_cells(lines: list[Line], columns: Sequence[Column], ruling: Ruling, pitch: float) -> list[Cell]:
    """The cells, with rows counted from 0. `pitch` is the distance between the rows of the body."""
    cells: list[Cell] = []
    for line in reversed(lines):
        own = _one_to_a_column(line, columns) or cells_of(line, columns, ruling.vertical)
        fresh = []
        for cell in own:
            below = _directly_below(cell, cells)
            if below and _wraps(cell, below, columns, ruling, pitch):
                below.absorb(cell)
            else:
                fresh.append(cell)
        for cell in fresh:
            _widen_to_underline(cell, own, cells, columns, ruling)
        if len(lines) == 1 or cells:
            _widen_by_centring(fresh, own, cells, columns, ruling)
        cells += fresh
    _stack(cells)
    return cells


def _one_to_a_column(line: Line, columns: Sequence[Column]) -> list[Cell]:
    """Spreadsheets set headers flush left and numbers flush right, so that the two need not overlap at all."""
    skipped = len(columns) - len(line.phrases)
    if skipped not in (0, 1) or len(line.phrases) < 2:
        return []
    for index, phrase in enumerate(line.phrases, skipped):
        if (index and phrase.left < columns[index - 1].right) or phrase.left > columns[index].right:
            return []
    return [Cell([phrase], index, index) for index, phrase in enumerate(line.phrases, skipped)]


def _directly_below(cell: Cell, cells: list[Cell]) -> Cell | None:
    return min(
        (other for other in cells if other.shares_column(cell)), key=lambda other: other.extent.top, default=None
    )


def _wraps(cell: Cell, below: Cell, columns: Sequence[Column], ruling: Ruling, pitch: float) -> bool:
    """Whether `cell` is an earlier line of the text in `below`."""
    phrase, following = cell.phrases[0], min(below.phrases, key=lambda phrase: phrase.y)
    if cell.is_turned or below.is_turned or (cell.is_figure and following.is_figure):
        return False
    if cell.left < below.left or cell.right > below.right:
        return False
    if ruling.horizontal.between(phrase.y, following.y, phrase.x):
        return False
    distance = following.y - phrase.y
    if ruled_range(columns, phrase, ruling.vertical) == list(below.columns):
        return distance < 1.6 * phrase.size
    offsets = (phrase.left - following.left, phrase.x - following.x, phrase.right - following.right)
    aligned = min(map(abs, offsets)) < 0.5 * phrase.size
    return aligned and distance < min(max(1.22 * phrase.size, 0.9 * pitch), 1.5 * phrase.size)


def _widen_to_underline(
    cell: Cell, line: list[Cell], below: list[Cell], columns: Sequence[Column], ruling: Ruling
) -> None:
    phrase = cell.phrases[0]
    for rule in ruling.horizontal.between(phrase.y, phrase.y + 1.5 * phrase.size, phrase.x)[:1]:
        covered = [index for index, column in enumerate(columns) if rule.start < column.x < rule.end]
        rivals = [other for other in line if other is not cell and set(other.columns) & set(covered)]
        if below and not rivals and set(cell.columns) <= set(covered) and len(covered) < len(columns):
            cell.left, cell.right = covered[0], covered[-1]


def _widen_by_centring(
    fresh: list[Cell], line: list[Cell], below: list[Cell], columns: Sequence[Column], ruling: Ruling
) -> None:
    """Gives the spanners of a line the widest ranges that they are centred over and that do not collide."""
    # The best choice so far for each last column used: the columns covered, and the ranges that do it.
    best: dict[int, tuple[float, list[tuple[int, int]]]] = {-1: (0, [])}
    for cell in line:
        ranges = {(cell.left, cell.right): 0.0}
        if cell in fresh and not cell.is_turned and not _is_bounded(cell, columns, ruling):
            ranges |= _centred_ranges(cell, below, columns)
        following: dict[int, tuple[float, list[tuple[int, int]]]] = {}
        for (left, right), worth in ranges.items():
            for end, (total, chosen) in best.items():
                if end < left and total + worth > following.get(right, (-1, []))[0]:
                    following[right] = total + worth, [*chosen, (left, right)]
        if not following:
            return
        best = following
    for cell, (left, right) in zip(line, max(best.values())[1], strict=True):
        cell.left, cell.right = left, right


def _is_bounded(cell: Cell, columns: Sequence[Column], ruling: Ruling) -> bool:
    """Whether rules have already shown how far the cell reaches."""
    phrase = cell.phrases[0]
    underlines = ruling.horizontal.between(phrase.y, phrase.y + 1.5 * phrase.size, phrase.x)
    underlined = any(
        [index for index, column in enumerate(columns) if rule.start < column.x < rule.end] == list(cell.columns)
        for rule in underlines
    )
    return underlined or ruled_range(columns, phrase, ruling.vertical) == list(cell.columns)


def _centred_ranges(cell: Cell, below: list[Cell], columns: Sequence[Column]) -> dict[tuple[int, int], float]:
    phrase = cell.phrases[0]
    edges = [[column.left, column.right] for column in columns]
    for other in below:
        if other.left == other.right:
            edge = edges[other.left]
            edge[:] = min(edge[0], other.extent.left), max(edge[1], other.extent.right)
    blocked = [other for other in below if other.extent.top < phrase.y and not other.shares_column(cell)]
    ranges = {}
    for left in range(min(cell.left, 1), cell.left + 1):
        for right in range(cell.right, len(columns)):
            cuts = any(other.left < left <= other.right or other.left <= right < other.right for other in below)
            if cuts or any(left <= other.left <= right for other in blocked):
                continue
            # The slot of a column set flush right begins where the column before it ends.
            starts = [edges[left][0], edges[left - 1][1] + phrase.size] if left else [edges[left][0]]
            middles = [(start + edges[right][1]) / 2 for start in starts]
            miss = max(min(middles) - phrase.x, phrase.x - max(middles), 0) / phrase.size
            if miss < 0.8:
                ranges[left, right] = right - left + 1 - miss
    return ranges


def _stack(cells: list[Cell]) -> None:
    """Numbers the rows: a cell lies above those beneath it, and level with its neighbours on the same line."""
    levels: dict[Cell, int] = {}
    ordered = sorted(cells, key=lambda cell: -cell.y)
    for cell in ordered:
        peers = [other for other in ordered if abs(other.y - cell.y) < 0.1 * cell.phrases[0].size]
        beneath = [
            level
            for other, level in levels.items()
            if other.shares_column(cell) or (other not in peers and any(map(other.shares_column, peers)))
        ]
        levels[cell] = max(beneath, default=-1) + 1
    height = max(levels.values(), default=0)
    for cell, level in levels.items():
        cell.top = cell.bottom = height - level

"""Header lines to cells: wrapped text is joined, and spanners are widened over their columns."""

from __future__ import annotations

from itertools import pairwise, product

from tablegen.read.pdf.cells import Cell, cells_of
from tablegen.read.pdf.columns import Column, overlapped, ruled_range
from tablegen.read.pdf.geometry import Ruling
from tablegen.read.pdf.lines import Line

Range = tuple[int, int]  # first and last column


def header_cells(lines: list[Line], columns: list[Column], ruling: Ruling, pitch: float) -> list[Cell]:
    """The cells, with rows counted from 0. `pitch` is the distance between the rows of the body."""
    cells: list[Cell] = []
    tiers = []  # the cells whose last line is the same
    for line in reversed(lines):
        tier = []
        for cell in _one_to_a_column(line, columns) or cells_of(line, columns, ruling.vertical):
            below = _directly_below(cell, cells)
            if below and _wraps(cell, below, columns, ruling, pitch):
                below.absorb(cell)
            else:
                tier.append(cell)
        cells += tier
        tiers.append(tier)
    for index, tier in enumerate(tiers):
        if tier and (index or len(lines) == 1):
            for cell in tier:
                _widen_to_underline(cell, cells, columns, ruling)
            _widen_by_centring(tier, cells, columns, ruling)
    _stack(cells)
    return cells


def _one_to_a_column(line: Line, columns: list[Column]) -> list[Cell]:
    """Spreadsheets set headers flush left and numbers flush right, so that the two need not overlap at all."""
    skipped = len(columns) - len(line.phrases)
    if skipped not in (0, 1) or len(line.phrases) < 2:
        return []
    for index, phrase in enumerate(line.phrases, skipped):
        if (index and phrase.left < columns[index - 1].right) or phrase.left > columns[index].right:
            return []
    return [Cell([phrase], index, index) for index, phrase in enumerate(line.phrases, skipped)]


def _directly_below(cell: Cell, cells: list[Cell]) -> Cell | None:
    """The one cell beneath. A spanner has several."""
    below = sorted((other for other in cells if other.shares_column(cell)), key=lambda other: other.extent.top)
    return below[0] if below and all(other.shares_column(below[0]) for other in below) else None


def _level_with(cell: Cell, cells: list[Cell]) -> set[int]:
    """The columns that other cells take at the same height."""
    _, top, _, bottom = cell.extent
    beside = [other for other in cells if other is not cell and other.extent.top < bottom and top < other.extent.bottom]
    return {index for other in beside for index in other.columns} - set(cell.columns)


def _wraps(cell: Cell, below: Cell, columns: list[Column], ruling: Ruling, pitch: float) -> bool:
    """Whether `cell` is an earlier line of the text in `below`."""
    phrase, following = cell.phrases[0], min(below.phrases, key=lambda phrase: phrase.y)
    if cell.is_turned or below.is_turned or (cell.is_figure and following.is_figure):
        return False
    if ruling.horizontal.between(phrase.y, following.y, phrase.x):
        return False
    distance = following.y - phrase.y
    if phrase.text.endswith("-") or ruled_range(columns, phrase, ruling.vertical) == list(below.columns):
        return distance < 1.6 * phrase.size
    offsets = (phrase.left - following.left, phrase.x - following.x, phrase.right - following.right)
    aligned = min(map(abs, offsets)) < 0.5 * phrase.size
    return aligned and distance < min(max(1.22 * phrase.size, 0.9 * pitch), 1.5 * phrase.size)


def _underlined(cell: Cell, columns: list[Column], ruling: Ruling) -> list[int]:
    """The columns of the rule directly beneath a cell."""
    last = max(cell.phrases, key=lambda phrase: phrase.y)
    rules = ruling.horizontal.between(last.y, last.y + 1.5 * last.size, last.x)[:1]
    return [index for rule in rules for index, column in enumerate(columns) if rule.start < column.x < rule.end]


def _widen_to_underline(cell: Cell, cells: list[Cell], columns: list[Column], ruling: Ruling) -> None:
    covered = _underlined(cell, columns, ruling)
    if set(cell.columns) <= set(covered) - _level_with(cell, cells) == set(covered) and len(covered) < len(columns):
        cell.left, cell.right = covered[0], covered[-1]


def _widen_by_centring(tier: list[Cell], cells: list[Cell], columns: list[Column], ruling: Ruling) -> None:
    """Gives the spanners of a tier the ranges that they are centred over and that do not collide."""
    free = [cell for cell in tier if not cell.is_turned and not _is_bounded(cell, columns, ruling)]
    others = [cell for cell in cells if cell not in tier]
    choices = [
        _best_ranges(tier, {cell: _centred_ranges(cell, others, columns, slots) for cell in free})
        for slots in _possible_slots(columns, [cell for cell in others if cell.y > tier[0].y])
    ]
    for cell, (left, right) in zip(tier, max(choices)[1], strict=False):
        cell.left, cell.right = left, right


def _best_ranges(tier: list[Cell], options: dict[Cell, dict[Range, float]]) -> tuple[float, list[Range]]:
    """One range from each set of options, in order and without overlap, of the greatest total worth."""
    best: dict[int, tuple[float, list[Range]]] = {-1: (0, [])}  # by the last column used
    for cell in tier:
        following: dict[int, tuple[float, list[Range]]] = {}
        for (left, right), worth in ({(cell.left, cell.right): 0.0} | options.get(cell, {})).items():
            for end, (total, chosen) in best.items():
                if end < left and total + worth > following.get(right, (-1, []))[0]:
                    following[right] = total + worth, [*chosen, (left, right)]
        best = following
    return max(best.values(), default=(0, []))


def _possible_slots(columns: list[Column], below: list[Cell]) -> list[list[tuple[float, float]]]:
    """The room that each column has, if its text fills it, is centred in it, flush right, or flush left."""
    filled = [(column.left, column.right) for column in columns]
    for cell in below:
        if cell.left == cell.right:
            left, right = filled[cell.left]
            filled[cell.left] = min(left, cell.extent.left), max(right, cell.extent.right)
    gaps = [second[0] - first[1] for first, second in pairwise(filled)] or [0]
    padding = min(*gaps, max(right - left for left, right in filled) / 3)
    slots = [filled]
    for kept, (before, after) in product((padding, padding / 4), ((0.5, 0.5), (1, 0), (0, 1))):
        spare = [gap - kept for gap in (gaps[0], *gaps, gaps[-1])]
        slots.append([(x0 - before * spare[i], x1 + after * spare[i + 1]) for i, (x0, x1) in enumerate(filled)])
    return slots


def _is_bounded(cell: Cell, columns: list[Column], ruling: Ruling) -> bool:
    """Whether rules have already shown how far the cell reaches."""
    walled = ruled_range(columns, cell.phrases[0], ruling.vertical)
    return list(cell.columns) in (walled, _underlined(cell, columns, ruling))


def _centred_ranges(
    cell: Cell, others: list[Cell], columns: list[Column], slots: list[tuple[float, float]]
) -> dict[Range, float]:
    """What each range is worth. Width counts less and less, so that no spanner grows at its neighbour's cost."""
    phrase = max(cell.phrases, key=lambda phrase: phrase.right - phrase.left)
    touched = overlapped(columns, phrase.left, phrase.right) or [cell.right, cell.left]
    below = [other for other in others if other.y > cell.y]
    blocked = _level_with(cell, others)
    above = [other for other in others if other.y < cell.y]
    if phrase.text[0] not in "[(" and any(other.columns == cell.columns for other in above):
        # Beneath a row of names, only a unit spans columns; anything else is the end of a name.
        blocked |= {other.left for other in above if other.left == other.right != cell.left}
    ranges = {}
    for left in range(min(touched[0], 1), touched[0] + 1):
        for right in range(max(left, touched[-1]), len(columns)):
            miss = abs((slots[left][0] + slots[right][1]) / 2 - phrase.x) / phrase.size
            if miss > 0.9 or blocked.intersection(range(left, right + 1)):
                continue
            if not any(other.left < left <= other.right or other.left <= right < other.right for other in below):
                ranges[left, right] = 2 - 1 / (right - left + 1) - 0.3 * miss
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

"""Turns header lines into cells: joins wrapped text, and widens spanners over their columns."""

from itertools import pairwise, product

from tablegen.read.layout.cells import PdfCell, cells_of
from tablegen.read.layout.columns import PdfColumn, overlapped, ruled_range
from tablegen.read.layout.geometry import ALIGNED_EM, SAME_PLACE_EM, Ruling
from tablegen.read.layout.lines import PdfLine

ColumnRange = tuple[int, int]  # first and last column
_Worths = dict[ColumnRange, float]
_Slots = list[tuple[float, float]]  # the left and right edge of each column

_RELATIONS = tuple("=<>≤≥")  # a line that ends in one goes on with its number
_SINGLE_SPACING_EM, _NEXT_LINE_EM = 1.22, 1.5  # the least and the most that the lines of a wrapped header may take
_WRAP_PITCHES = 0.9  # wrapped lines stand closer than the rows of the body
_SURE_WRAP_EM = 1.6  # a hyphen or a ruled cell allows wider spacing
_FLUSH_EM = 0.5  # the lines of one header share an edge or their centre to within a letter
_MOST_PADDING, _TIGHT_PADDING = 1 / 3, 1 / 4  # cell padding is unknown: try this share of a column, and this of that
_OFF_CENTRE_EM = 0.9  # a spanner further from the middle of a range is not centred over it
_FEWEST_SPANNED = 2  # columns under a spanner
_MISS_COST = 0.3  # for each em off centre: less than a second column is worth, more than a third


def header_cells(lines: list[PdfLine], columns: list[PdfColumn], ruling: Ruling, pitch: float) -> list[PdfCell]:
    """The cells, with rows counted from 0. `pitch` is the distance between the rows of the body."""
    cells: list[PdfCell] = []
    tiers = []  # the cells whose last line is the same
    for line in reversed(lines):
        tier = []
        for cell in _one_to_a_column(line, columns) or cells_of(line, columns, ruling.vertical):
            below = _directly_below(cell, cells)
            may_wrap = below and (cell.text.endswith(_RELATIONS) or not _is_on_axis(below, lines))
            if below and may_wrap and _wraps(cell, below, columns, ruling, pitch):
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
        elif len(tier) < len(columns) and (wide := [cell for cell in tier if cell.left < cell.right]):
            _widen_by_centring(wide, cells, columns, ruling)  # such as one unit under a row of sizes
    _stack(cells)
    return cells


def _one_to_a_column(line: PdfLine, columns: list[PdfColumn]) -> list[PdfCell]:
    """Gives each column one header if they alternate, as headers set flush left and numbers set flush right do."""
    skipped = len(columns) - len(line.phrases)
    if skipped not in (0, 1) or len(line.phrases) < 2:
        return []
    for index, phrase in enumerate(line.phrases, skipped):
        if (index and phrase.left < columns[index - 1].right) or phrase.left > columns[index].right:
            return []
    return [PdfCell([phrase], index, index) for index, phrase in enumerate(line.phrases, skipped)]


def _directly_below(cell: PdfCell, cells: list[PdfCell]) -> PdfCell | None:
    """The cell beneath `cell`, or None if there is none or it spans several."""
    below = sorted((other for other in cells if other.shares_column(cell)), key=lambda other: other.extent.top)
    return below[0] if below and all(other.shares_column(below[0]) for other in below) else None


def _is_on_axis(cell: PdfCell, lines: list[PdfLine]) -> bool:
    """Tells whether a cell is one of a row of figures that head the columns, as diameters do."""
    return cell.is_figure and any(len(line.figures) > 1 and cell.phrases[0] in line.figures for line in lines)


def _level_with(cell: PdfCell, cells: list[PdfCell]) -> set[int]:
    """The columns that other cells take at the same height."""
    _, top, _, bottom = cell.extent
    beside = [other for other in cells if other is not cell and other.extent.top < bottom and top < other.extent.bottom]
    return {index for other in beside for index in other.columns} - set(cell.columns)


def _wraps(cell: PdfCell, below: PdfCell, columns: list[PdfColumn], ruling: Ruling, pitch: float) -> bool:
    """Whether `cell` is an earlier line of the text in `below`."""
    phrase, following = cell.phrases[0], min(below.phrases, key=lambda phrase: phrase.y)
    if cell.is_turned or below.is_turned or (cell.is_figure and following.is_figure):
        return False
    if ruling.horizontal.between(phrase.y, following.y, phrase.x):
        return False
    distance = following.y - phrase.y
    if phrase.text.endswith("-") or ruled_range(columns, phrase, ruling.vertical) == list(below.columns):
        return distance < _SURE_WRAP_EM * phrase.size
    offsets = (phrase.left - following.left, phrase.x - following.x, phrase.right - following.right)
    aligned = min(map(abs, offsets)) < _FLUSH_EM * phrase.size
    reach = min(max(_SINGLE_SPACING_EM * phrase.size, _WRAP_PITCHES * pitch), _NEXT_LINE_EM * phrase.size)
    return aligned and distance < reach


def _underlined(cell: PdfCell, columns: list[PdfColumn], ruling: Ruling) -> list[int]:
    """The columns of the rule directly beneath a cell."""
    last = max(cell.phrases, key=lambda phrase: phrase.y)
    rules = ruling.horizontal.between(last.y, last.y + _NEXT_LINE_EM * last.size, last.x)[:1]
    return [index for rule in rules for index, column in enumerate(columns) if rule.start < column.x < rule.end]


def _widen_to_underline(cell: PdfCell, cells: list[PdfCell], columns: list[PdfColumn], ruling: Ruling) -> None:
    covered = _underlined(cell, columns, ruling)
    if set(cell.columns) <= set(covered) - _level_with(cell, cells) == set(covered) and len(covered) < len(columns):
        cell.left, cell.right = covered[0], covered[-1]


def _widen_by_centring(tier: list[PdfCell], cells: list[PdfCell], columns: list[PdfColumn], ruling: Ruling) -> None:
    """Gives the spanners of a tier the ranges that they are centred over and that do not collide."""
    free = [cell for cell in tier if not cell.is_turned and not _is_bounded(cell, columns, ruling)]
    others = [cell for cell in cells if cell not in tier]
    choices = [
        _best_ranges(tier, {cell: _centred_ranges(cell, others, columns, slots, ruling) for cell in free})
        for slots in _possible_slots(columns, [cell for cell in others if cell.y > tier[0].y])
    ]
    for cell, (left, right) in zip(tier, max(choices)[1], strict=False):
        cell.left, cell.right = left, right


def _best_ranges(tier: list[PdfCell], options: dict[PdfCell, _Worths]) -> tuple[float, list[ColumnRange]]:
    """Picks a range for each cell, in order and without overlap, so that their total worth is greatest."""
    best: dict[int, tuple[float, list[ColumnRange]]] = {-1: (0, [])}  # by the last column used
    for cell in tier:
        following: dict[int, tuple[float, list[ColumnRange]]] = {}
        for (left, right), worth in ({(cell.left, cell.right): 0.0} | options.get(cell, {})).items():
            for end, (total, chosen) in best.items():
                if end < left and total + worth > following.get(right, (-1, []))[0]:
                    following[right] = total + worth, [*chosen, (left, right)]
        best = following
    return max(best.values(), default=(0, []))


def _possible_slots(columns: list[PdfColumn], below: list[PdfCell]) -> list[_Slots]:
    """The room that each column has, if its text fills it, is centred in it, flush right, or flush left."""
    filled = [(column.left, column.right) for column in columns]
    for cell in below:
        if cell.left == cell.right:
            left, right = filled[cell.left]
            filled[cell.left] = min(left, cell.extent.left), max(right, cell.extent.right)
    gaps = [second[0] - first[1] for first, second in pairwise(filled)] or [0]
    padding = min(*gaps, max(right - left for left, right in filled) * _MOST_PADDING)
    slots = [filled]
    for kept, (before, after) in product((padding, padding * _TIGHT_PADDING), ((0.5, 0.5), (1, 0), (0, 1))):
        spare = [gap - kept for gap in (gaps[0], *gaps, gaps[-1])]
        slots.append([(x0 - before * spare[i], x1 + after * spare[i + 1]) for i, (x0, x1) in enumerate(filled)])
    return slots


def _is_bounded(cell: PdfCell, columns: list[PdfColumn], ruling: Ruling) -> bool:
    """Whether rules have already shown how far the cell reaches."""
    walled = ruled_range(columns, cell.phrases[0], ruling.vertical)
    return list(cell.columns) in (walled, _underlined(cell, columns, ruling))


def _centred_ranges(
    cell: PdfCell, others: list[PdfCell], columns: list[PdfColumn], slots: _Slots, ruling: Ruling
) -> _Worths:
    """Rates the ranges that a cell is centred over. Each added column counts less, to leave room for neighbours."""
    phrase = max(cell.phrases, key=lambda phrase: phrase.right - phrase.left)
    touched = overlapped(columns, phrase.left, phrase.right) or [cell.right, cell.left]
    below = [other for other in others if other.y > cell.y]
    blocked = _level_with(cell, others)
    above = [other for other in others if other.y < cell.y]
    if phrase.text[0] not in "[(" and any(other.columns == cell.columns for other in above):
        # Beneath a row of names, only a unit spans columns; anything else is the end of a name.
        blocked |= {other.left for other in above if other.left == other.right != cell.left}
    if not any(other.shares_column(cell) for other in below) and overlapped(columns, phrase.x, phrase.x):
        # The name of a column, centred on the height of the header, is no spanner over its neighbours' names.
        blocked |= {index for other in below for index in other.columns}
    blocked |= _full_height(cell, below) - set(touched)
    ranges = {}
    # A spanner leaves out the keys, unless it stands right beside them and they have a name of their own.
    has_keys = touched[0] == 1 and any(other.left == 0 for other in below) and len(columns) > _FEWEST_SPANNED + 1
    for left in range(0 if has_keys else min(touched[0], 1), touched[0] + 1):
        for right in range(max(left, touched[-1]), len(columns)):
            miss = abs((slots[left][0] + slots[right][1]) / 2 - phrase.x) / phrase.size
            if miss > _OFF_CENTRE_EM or blocked.intersection(range(left, right + 1)):
                continue
            if not any(other.left < left <= other.right or other.left <= right < other.right for other in below):
                ranges[left, right] = 2 - 1 / (right - left + 1) - _MISS_COST * max(miss - SAME_PLACE_EM, 0)
    walled = ruled_range(columns, phrase, ruling.vertical)
    if walled and (walled[0], walled[-1]) in ranges:  # centred between two rules
        return {(walled[0], walled[-1]): max(ranges.values())}
    return ranges


def _full_height(spanner: PdfCell, below: list[PdfCell]) -> set[int]:
    """Returns the columns whose only name is centred on the height from a spanner to the foot of the header."""
    foot = max((phrase.y for cell in below for phrase in cell.phrases), default=spanner.y)
    middle = (min(phrase.y for phrase in spanner.phrases) + foot) / 2
    centred = [cell for cell in below if abs(cell.y - middle) < ALIGNED_EM * cell.phrases[0].size]
    return {cell.left for cell in centred if sum(map(cell.shares_column, below)) == 1}


def _stack(cells: list[PdfCell]) -> None:
    """Numbers the rows: a cell lies above those beneath it, and level with its neighbours on the same line."""
    levels: dict[PdfCell, int] = {}
    ordered = sorted(cells, key=lambda cell: -cell.y)
    for cell in ordered:
        peers = [other for other in ordered if abs(other.y - cell.y) < SAME_PLACE_EM * cell.phrases[0].size]
        beneath = [
            level
            for other, level in levels.items()
            if other.shares_column(cell) or (other not in peers and any(map(other.shares_column, peers)))
        ]
        levels[cell] = max(beneath, default=-1) + 1
    height = max(levels.values(), default=0)
    for cell, level in levels.items():
        cell.top = cell.bottom = height - level

"""Turns the lines of a table's body into rows of cells, and finds the cells that are merged over several rows."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

from tablegen.read.layout.cells import PdfCell, cells_of
from tablegen.read.layout.columns import PdfColumn
from tablegen.read.layout.geometry import ALIGNED_EM, LEADING_EM, SAME_PLACE_EM, Rules, Ruling
from tablegen.read.layout.lines import PdfLine
from tablegen.read.numbers import values_of

_FIGURE_WEIGHT = 100  # figures never wrap, so they show the rows far better than text does
_USUAL_PITCH_EM = 1.5  # assumed for a table of one row
_FILLED_COLUMN = 0.8  # share of the rows; the sparse columns before the first such one hold keys
_RULED_ROWS = 0.7  # share of the rows; the rest may be merged cells
_ADJACENT_PITCHES = 1.3  # rows no further apart have no room for another between them
_SAME_ROW_PITCHES, _SAME_ROW_EM = 0.8, 1.6  # a line nearer to a row than both is its wrapped text
_WRAP_GAP_EM = 0.5  # more white space parts two labels
_OFF_LINE_EM = 0.25  # a cell further from the line of its row was centred on several rows
_OFF_CENTRE_EM = 2  # the text of the outer columns shows the middle of a table only roughly
_TURNED_CENTRE_EM = 0.5  # turned labels are centred less exactly than others


@dataclass
class _BodyRow:
    y: float
    cells: list[PdfCell]


def _densest(columns: list[PdfColumn]) -> PdfColumn:
    return max(columns, key=lambda column: sum(1 + _FIGURE_WEIGHT * p.is_figure for p in column.members.values()))


def row_pitch(columns: list[PdfColumn]) -> float:
    phrases = sorted(_densest(columns).members.values(), key=lambda phrase: phrase.y)
    distances = sorted(lower.y - upper.y for upper, lower in pairwise(phrases))
    # The lower quartile, because wrapped rows and subheadings only ever add to the distance.
    return distances[len(distances) // 4] if distances else _USUAL_PITCH_EM * phrases[0].size


def body_cells(lines: list[PdfLine], columns: list[PdfColumn], ruling: Ruling) -> list[PdfCell]:
    """The cells, with rows counted from 0."""
    rows = _rows(lines, columns, ruling)
    for index, row in enumerate(rows):
        for cell in row.cells:
            cell.top = cell.bottom = index
        if len(row.cells) == 1 and _is_centred_heading(row.cells[0], columns):
            row.cells[0].left, row.cells[0].right = 0, len(columns) - 1
    cells = [cell for row in rows for cell in row.cells]
    leading = True
    for index, column in enumerate(columns):
        in_column = [cell for cell in cells if index in cell.columns]
        # Subheadings take no part in the blocks that a key is centred on.
        body = [n for n, row in enumerate(rows) if len(row.cells) > 1 or row.cells[0] not in in_column]
        if len(in_column) < len(rows):
            for block in _blocks(body, rows, column.x, ruling.horizontal):
                inside = [cell for cell in in_column if cell.top in block]
                if all(cell.left == cell.right for cell in inside):
                    _merge_down(inside, block, rows, leading, _is_ruled_within(block, rows, columns, ruling.horizontal))
            cells = [cell for cell in cells if cell.phrases]
        leading = leading and len(in_column) < _FILLED_COLUMN * len(rows)
    return cells


def _is_centred_heading(cell: PdfCell, columns: list[PdfColumn]) -> bool:
    miss = cell.extent.x - (columns[0].left + columns[-1].right) / 2
    is_over_figures = cell.left and all(columns[index].holds_figures for index in cell.columns)
    width = (columns[-1].x - columns[0].x) / len(columns) if is_over_figures else 0
    reach = max(_OFF_CENTRE_EM * cell.phrases[0].size, width)
    return not cell.is_figure and not cell.is_turned and abs(miss) < reach


def _rows(lines: list[PdfLine], columns: list[PdfColumn], ruling: Ruling) -> list[_BodyRow]:
    """Makes rows of the fullest lines first. Wrapped text, and cells set higher or lower, join the nearest row."""
    dense, pitch = _densest(columns), row_pitch(columns)
    levels = sorted(phrase.y for phrase in dense.members.values())
    parted = [bool(ruling.horizontal.between(upper, lower, dense.x)) for upper, lower in pairwise(levels)]
    closed = ruling.horizontal.between(levels[-1], math.inf, dense.x)
    each_row_ruled = closed and sum(parted) >= _RULED_ROWS * len(parted)
    rows: list[_BodyRow] = []
    hanging = _hanging_lines(lines, ruling.horizontal)
    for line in sorted(lines, key=lambda line: (-len(line.figures), -len(line.phrases), line.y)):
        cells = cells_of(line, columns, ruling.vertical)
        position = bisect_left(rows, line.y, key=lambda row: row.y)
        if (
            line in hanging
            and position
            and rows[position - 1].y == hanging[line].y
            and _take(rows[position - 1], cells)
        ):
            continue
        neighbours = sorted(rows[max(position - 1, 0) : position + 1], key=lambda row: abs(row.y - line.y))
        for row in neighbours:
            close = abs(row.y - line.y) < min(_SAME_ROW_PITCHES * pitch, _SAME_ROW_EM * line.size)
            low, high = sorted((row.y, line.y))
            between_rows = len(neighbours) == 2 and abs(neighbours[0].y - neighbours[1].y) < _ADJACENT_PITCHES * pitch
            parted_at = line.phrases[0].x if between_rows else dense.x
            near = each_row_ruled or line.is_turned or close or between_rows
            if near and not ruling.horizontal.between(low, high, parted_at) and _take(row, cells):
                break
        else:
            rows.insert(position, _BodyRow(line.y, cells))
    return rows


def _hanging_lines(lines: list[PdfLine], horizontal: Rules) -> dict[PdfLine, PdfLine]:
    """Maps wrapped text that hangs from the figures of a row, and is set off from the next row, to their line."""
    paragraphs = [lines[:1]]
    for upper, lower in pairwise(lines):
        if lower.top - upper.bottom > LEADING_EM * lower.size or horizontal.between(
            upper.y, lower.y, lower.phrases[0].x
        ):
            paragraphs.append([])
        paragraphs[-1].append(lower)
    rows = [(first, rest) for first, *rest in paragraphs if first.is_data and not any(line.is_data for line in rest)]
    return {line: first for first, rest in rows for line in rest}


def _take(row: _BodyRow, cells: list[PdfCell]) -> bool:
    """Adds the cells to the row, unless a figure would then share its cell."""
    rivals = {cell: [other for other in row.cells if other.shares_column(cell)] for cell in cells}
    for cell, others in rivals.items():
        if len(others) > 1 or any(other.is_figure and (cell.left or cell.is_figure) for other in others):
            return False
    for cell, others in rivals.items():
        if others:
            others[0].absorb(cell)
        else:
            row.cells.append(cell)
    return True


def _blocks(body: list[int], rows: list[_BodyRow], x: float, horizontal: Rules) -> list[list[int]]:
    """Runs of rows that no rule parts at `x`."""
    blocks = [body[:1]]
    for upper, lower in pairwise(body):
        if lower > upper + 1 or horizontal.between(rows[upper].y, rows[lower].y, x):
            blocks.append([])
        blocks[-1].append(lower)
    return [block for block in blocks if len(block) > 1]


def _is_ruled_within(block: list[int], rows: list[_BodyRow], columns: list[PdfColumn], horizontal: Rules) -> bool:
    """Whether other columns have a rule between each two rows of the block."""
    return all(
        any(horizontal.between(rows[upper].y, rows[lower].y, column.x) for column in columns)
        for upper, lower in pairwise(block)
    )


def _merge_down(cells: list[PdfCell], block: list[int], rows: list[_BodyRow], leading: bool, ruled: bool) -> None:
    """Spreads the cells of one column over the rows of a block, where rules or their centring show that they span."""
    if not cells:
        return
    wrapped = all(
        not lower.is_figure and lower.extent.top - upper.extent.bottom < _WRAP_GAP_EM * lower.phrases[0].size
        for upper, lower in pairwise(cells)
    )
    if ruled and wrapped:
        for cell in cells[1:]:
            cells[0].absorb(cell)
            cell.phrases = []
        cells[0].top, cells[0].bottom = block[0], block[-1]
        return
    cells = _join_wrapped_keys(cells, rows) if leading else cells
    # Blank, value, blank in a column of results is more likely two gaps than one merged cell.
    off_line = any(c.is_turned or abs(c.y - rows[c.top].y) > _OFF_LINE_EM * c.phrases[0].size for c in cells)
    if not (leading or off_line):
        return
    # A first row of figures may be the header, with nothing in this column.
    ranges = _centred_on(cells, block, rows) or _centred_on(cells, block[1:], rows)
    if not off_line and cells[0].top == block[0]:
        # Keys at the top of their blocks can look centred by chance. The next key starts afresh with each block.
        restarts = _restarts(block, rows, cells[0].right + 1)
        if len(restarts & {top for top, _ in ranges}) <= len(restarts & {cell.top for cell in cells}):
            return
    for cell, (top, bottom) in zip(cells, ranges, strict=False):
        cell.top, cell.bottom, cell.is_centred = top, bottom, True


def _join_wrapped_keys(cells: list[PdfCell], rows: list[_BodyRow]) -> list[PdfCell]:
    """Joins the lines of a key that stand closer together than the rows which they were put in."""
    joined = cells[:1]
    for upper, lower in pairwise(cells):
        is_close = lower.extent.top - upper.extent.bottom < _WRAP_GAP_EM * lower.phrases[0].size
        pitch = rows[lower.top].y - rows[upper.top].y
        are_of_two_rows = all(_begins_on_line(cell, rows) for cell in (upper, lower))
        if is_close and not (lower.is_figure or are_of_two_rows) and lower.y - upper.y < _SAME_ROW_PITCHES * pitch:
            joined[-1].absorb(lower)
        else:
            joined.append(lower)
    for cell in cells:
        cell.phrases = cell.phrases if cell in joined else []
    return joined


def _begins_on_line(cell: PdfCell, rows: list[_BodyRow]) -> bool:
    first = min(cell.phrases, key=lambda phrase: phrase.y)
    return abs(first.y - rows[cell.top].y) < SAME_PLACE_EM * first.size


def _restarts(block: list[int], rows: list[_BodyRow], column: int) -> set[int]:
    """The rows at which a column stops rising, or comes back to its first text."""
    texts = {index: cell.text for index in block for cell in rows[index].cells if cell.left == column}
    numbers = [(index, values[0]) for index, text in texts.items() if (values := values_of(text))]
    falls = {index for (_, previous), (index, value) in pairwise(numbers) if value <= previous}
    return falls | {index for index, text in texts.items() if text == texts.get(block[0])}


def _centred_on(cells: list[PdfCell], block: list[int], rows: list[_BodyRow]) -> list[tuple[int, int]]:
    """Divides the block so that each cell is centred on its part. Gives no ranges if there is no such division."""
    ranges = []
    top = block[0]
    for cell in cells:
        if top > block[-1]:
            return []
        misses = {end: abs((rows[top].y + rows[end].y) / 2 - cell.y) for end in range(top, block[-1] + 1)}
        bottom = min(misses, key=lambda end: misses[end])
        if misses[bottom] > (_TURNED_CENTRE_EM if cell.is_turned else ALIGNED_EM) * cell.phrases[0].size:
            return []
        ranges.append((top, bottom))
        top = bottom + 1
    return ranges if top > block[-1] else []

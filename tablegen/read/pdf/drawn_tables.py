"""Tells where the numbers that a page only draws form a table, or belong to one."""

import numpy as np

from tablegen.read.grid import PageBox
from tablegen.read.layout.geometry import FEWEST_ROWS, Extent, around
from tablegen.read.layout.ink import Ink
from tablegen.read.layout.page import tables_of

_ADDED_ROW_HEIGHTS = 3  # in heights of a digit: a row that is added to a table starts within this
_ROW_PITCH_HEIGHTS = 4  # the labels of a chart's axis stand further apart
_FEWEST_DRAWN_COLUMNS = 2
_MOST_FIGURES = 4000  # that are compared with each other


def drawn_tables(ink: Ink) -> list[PageBox]:
    """Returns where the page draws numbers in rows and columns, or in a table of its text, without holding them."""
    obstructed = [Extent(*word.box) for word in ink.obstructed]
    figures = [box for box in ink.drawn_figures if not any(Extent(*box).meets(other) for other in obstructed)]
    if not figures:
        return []
    groups = _groups_in_rows_and_columns(figures[:_MOST_FIGURES])
    grouped = {box for group in groups for box in group}
    for angle, table in tables_of(ink):
        frames = {box: Extent(*box).turned(angle) for box in figures if box not in grouped}
        groups.append(
            [box for box, e in frames.items() if table.extent.meets(e, _ADDED_ROW_HEIGHTS * (e.bottom - e.top))]
        )
    return [PageBox(*around(group)) for group in groups if group]


def _groups_in_rows_and_columns(figures: list[PageBox]) -> list[list[PageBox]]:
    boxes = np.array(figures, np.float32)
    sizes = boxes[:, 2:] - boxes[:, :2]
    along = int(np.median(sizes[:, 1]) > np.median(sizes[:, 0]))  # the axis on which the text runs
    low, high = boxes[:, [along, 1 - along]], boxes[:, [2 + along, 3 - along]]
    heights = high[:, 1] - low[:, 1]
    gaps = np.maximum(low[:, None] - high, low - high[:, None])
    is_alike = np.abs(heights[:, None] - heights) < heights / 2
    in_row = is_alike & (gaps[..., 1] < -heights / 2)
    in_column = is_alike & (gaps[..., 0] < 0) & (gaps[..., 1] < (_ROW_PITCH_HEIGHTS - 1) * heights)
    is_cell = (in_row.sum(axis=1) >= _FEWEST_DRAWN_COLUMNS) & (in_column.sum(axis=1) > 1)
    links = (in_row | in_column) & is_cell & is_cell[:, None]
    groups, left_over = [], set(np.flatnonzero(is_cell).tolist())
    while left_over:
        group = [left_over.pop()]
        for member in group:
            reached = left_over.intersection(np.flatnonzero(links[member]).tolist())
            group += reached
            left_over -= reached
        is_high = np.ptp(low[group, 1]) > (FEWEST_ROWS - 1) * heights[group].max()
        if is_high and len(group) >= FEWEST_ROWS * _FEWEST_DRAWN_COLUMNS:
            groups.append([figures[index] for index in group])
    return groups

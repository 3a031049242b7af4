"""Brings what a page hides, and the numbers that it only draws, together with its tables."""

from dataclasses import replace

import numpy as np

from tablegen.read.grid import Entry, FileContents, PageBox
from tablegen.read.pdf.cells import PdfTable
from tablegen.read.pdf.geometry import FEWEST_ROWS, Extent, around, turn
from tablegen.read.pdf.ink import HiddenWord, Ink, ObstructedWord
from tablegen.read.pdf.page import read_layout

_STAND_IN_REACH_EM = 5  # a table's title, or its last row or column, lies this near to the rest of it
_ADDED_ROW_HEIGHTS = 3  # in heights of a digit: a row that is added to a table starts within this
_ROW_PITCH_HEIGHTS = 4  # the labels of a chart's axis stand further apart
_FEWEST_DRAWN_COLUMNS = 2
_MOST_FIGURES = 4000  # that are compared with each other


def with_hidden_cells(ink: Ink) -> Ink:
    """Adds the hidden words that leave a gap in a table, or for which something else stands near one."""
    tables = tables_of(ink) if ink.hidden and not ink.is_scrambled else []
    added = [word for word in ink.hidden if any(_belongs_to(word, table, angle) for angle, table in tables)]
    return replace(
        ink,
        glyphs=ink.glyphs + [glyph for word in added for glyph in word.glyphs],
        obstructed=ink.obstructed + [ObstructedWord(word.box, word.obstruction) for word in added],
    )


def tables_of(ink: Ink) -> list[tuple[int, PdfTable]]:
    """Returns the tables of a page's text, each with the angle at which it runs."""
    return [(text.angle, table) for text in read_layout(ink) for table in text.tables]


def _in_frame(box: PageBox, angle: int) -> Extent:
    return Extent.around(turn(corner, angle) for corner in Extent(*box).corners())


def _meet(one: Extent, two: Extent, reach: float = 0) -> bool:
    is_level = one.top - reach < two.bottom and two.top < one.bottom + reach
    return is_level and one.left - reach < two.right and two.left < one.right + reach


def _belongs_to(word: HiddenWord, table: PdfTable, angle: int) -> bool:
    extent = _in_frame(word.box, angle)
    if word.has_stand_in:
        return _meet(table.extent, extent, _STAND_IN_REACH_EM * word.glyphs[0].size)
    places = [extent._replace(left=column.left, right=column.right) for column in table.columns]
    places = [place for place in places if _meet(place, extent) and _meet(place, table.extent)]
    is_gap = len(places) == 1 and not any(_meet(cell.extent, places[0]) for cell in table.cells)
    return is_gap and word.glyphs[0].angle == angle


def drawn_tables(ink: Ink) -> list[PageBox]:
    """Returns where the page draws numbers in rows and columns, or in a table of its text, without holding them."""
    obstructed = [Extent(*word.box) for word in ink.obstructed]
    figures = [box for box in ink.drawn_figures if not any(_meet(Extent(*box), other) for other in obstructed)]
    if not figures:
        return []
    groups = _groups_in_rows_and_columns(figures[:_MOST_FIGURES])
    grouped = {box for group in groups for box in group}
    for angle, table in tables_of(ink):
        frames = {box: _in_frame(box, angle) for box in figures if box not in grouped}
        groups.append(
            [box for box, e in frames.items() if _meet(table.extent, e, _ADDED_ROW_HEIGHTS * (e.bottom - e.top))]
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


def with_obstructions(contents: FileContents, words: dict[int, list[ObstructedWord]]) -> FileContents:
    """Gives each entry the obstruction of the first of its page's `words` that lies in its box."""
    if not any(words.values()):
        return contents
    middles = {page: np.reshape([word.box for word in on], (-1, 2, 2)).mean(axis=1) for page, on in words.items()}

    def marked(entry: Entry) -> Entry:
        if entry.text and entry.box and entry.page and words.get(entry.page):
            points = middles[entry.page]
            for index in np.flatnonzero(((points >= entry.box[:2]) & (points <= entry.box[2:])).all(axis=1)):
                return replace(entry, obstruction=words[entry.page][index].obstruction)
        return entry

    return contents.with_entries(marked)

"""Cuts a table that is too wide for the page into pieces that stand under each other."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from tablegen.render.layout import Layout
from tablegen.text import NO_TEXT

_MOST_ROWS = 20  # a longer table is easier to read in one piece, on a sideways page


Fits = Callable[[Layout], bool]


def in_pieces(layouts: Sequence[Layout], fits_upright: Fits, fits_sideways: Fits) -> list[Layout]:
    """Cuts a short table to fit the upright page, and any other only if it does not even fit a sideways one."""
    short = [
        piece
        for layout in layouts
        for piece in (_stacked(layout, fits_upright) if layout.rows - layout.header_rows <= _MOST_ROWS else [layout])
    ]
    return [piece for layout in short for piece in _stacked(layout, fits_sideways)]


def _stacked(layout: Layout, fits: Fits) -> list[Layout]:
    """Halves a table until its pieces fit, each with the columns that name the rows. Else it stays whole."""
    if fits(layout) or not layout.leading:
        return [layout]
    parted: dict[int, int] = {}  # for each place to cut, how many headers would stand in both halves
    for column in range(layout.leading + 1, layout.columns):
        across = [box for box in layout.boxes if box.column < column < box.column + box.width and box.kind != "heading"]
        if all(box.row < layout.header_rows for box in across):
            parted[column] = len(across)
    if not parted:
        return [layout]
    middle = (layout.leading + layout.columns) / 2
    cut = min(parted, key=lambda column: (parted[column], abs(column - middle)))
    left, right = _columns(layout, layout.leading, cut), _columns(layout, cut, layout.columns)
    pieces = [*_stacked(left, fits), *_stacked(replace(right, title=NO_TEXT, title_marks=""), fits)]
    return pieces if all(map(fits, pieces)) else [layout]


def _columns(layout: Layout, start: int, end: int) -> Layout:
    places = {old: new for new, old in enumerate([*range(layout.leading), *range(start, end)])}
    boxes = []
    for box in layout.boxes:
        if kept := [places[column] for column in range(box.column, box.column + box.width) if column in places]:
            boxes.append(replace(box, column=kept[0], width=len(kept)))
    return replace(layout, boxes=boxes)

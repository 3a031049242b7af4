"""Prepares the rows of a table for a screen, on which they are scrolled, filtered and set in an unknown font."""

from collections import defaultdict
from dataclasses import replace

from tablegen.render.html.model import ActiveBox
from tablegen.render.layout import Box, Layout

_DIGIT_BLANK, _MARK_BLANK = "\u2007", "\u202f"  # as wide as a digit and as a point; no line breaks at them


def in_each_row(layout: Layout) -> Layout:
    """Repeats a plain merged cell in each of its rows, so that a row can be read alone when filtered or scrolled."""
    boxes = []
    for box in layout.boxes:
        is_repeated = box.height > 1 and box.row >= layout.header_rows and not isinstance(box, ActiveBox)
        boxes += [replace(box, row=box.row + down, height=1) for down in range(box.height)] if is_repeated else [box]
    return replace(layout, boxes=boxes)


def figure_paddings(layout: Layout) -> dict[int, tuple[str, str]]:
    """Gives by id the blanks before and after each number that align it on its column's decimal mark."""
    columns: dict[int, list[tuple[Box, int, int]]] = defaultdict(list)
    for box in layout.boxes:
        if box.number is not None and box.width == 1:
            digits, _, decimals = format(box.number, "f").partition(".")
            columns[box.column].append((box, len(digits), len(decimals)))
    blanks = {}
    for numbers in columns.values():
        before, after = max(whole for _, whole, _ in numbers), max(fraction for *_, fraction in numbers)
        for box, whole, fraction in numbers:
            left = _DIGIT_BLANK * (before - whole) + _MARK_BLANK * ((before - 1) // 3 - (whole - 1) // 3)
            blanks[id(box)] = left, _MARK_BLANK * (after > 0 and not fraction) + _DIGIT_BLANK * (after - fraction)
    return blanks

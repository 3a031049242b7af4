"""Cuts the JSON of a part between two rows of its tables, so that each half can be set by itself."""

from itertools import groupby
from typing import NotRequired, TypedDict, cast

from tablegen.render.pdf.grid import CellData, GridData

RowPlace = tuple[int, int]  # which table of the part, and which row of its body


class PartData(TypedDict):
    """What matters here of all that `PartSetter` gives."""

    number: int
    title: object
    banners: list[object]
    layouts: list[GridData]
    is_continued: NotRequired[bool]


def cells_of(part: PartData) -> int:
    return sum(len(layout["header"]) + sum(map(len, layout["body"])) for layout in part["layouts"])


def has_even_rows(part: PartData) -> bool:
    """Tells whether it is one table whose rows all have one height."""
    first, *others = part["layouts"]
    return not others and all(first["plain_rows"][first["header_rows"] :])


def row_after(part: PartData, cells: int) -> RowPlace:
    """Finds the row that follows so many cells, or else the last."""
    place = 0, 0
    for table, layout in enumerate(part["layouts"]):
        cells -= len(layout["header"])
        for row, own in enumerate(layout["body"]):
            place, cells = (table, row), cells - len(own)
            if cells < 0:
                return place
    return place


def before(part: PartData, place: RowPlace) -> PartData:
    """Gives the part up to a row, without all that follows its tables."""
    table, row = place
    last = [_with_rows(part["layouts"][table], list(range(row)))] if row else []
    return cast(PartData, {**part, "layouts": [*part["layouts"][:table], *last], "is_unfinished": True})


def onward(part: PartData, place: RowPlace) -> PartData:
    """Gives the part from a row on. As on any new page, the heading of the row's group is repeated."""
    table, row = place
    first, *others = part["layouts"][table:]
    if row:
        headings = [above for above in range(row + 1) if _is_heading(first["body"][above])]
        first = _with_rows(first, sorted({*headings[-1:], *range(row, len(first["body"]))}))
        first["title"] = ""
    return {**part, "layouts": [first, *others], "is_continued": True}


def as_trial(part: PartData, *, marks_rows: bool) -> PartData:
    """Gives a part that breaks into the same pages, but has few figures, and so is quick to set."""
    layouts = [layout.copy() for layout in part["layouts"]]
    for table, layout in enumerate(layouts):
        layout["body"] = [_without_figures(row, layout["worded"]) for row in layout["body"]]
        for number, row in enumerate(layout["body"] if marks_rows else ()):
            # A heading is repeated on later pages, but its mark is found only on the first.
            first: dict[str, object] = {"t": [row[0]]} if isinstance(row[0], str) else row[0]
            row[0] = first | {"place": (table, number)}
    return {**part, "layouts": layouts}


def _is_heading(row: list[CellData]) -> bool:
    return isinstance(row[0], dict) and "heading" in row[0]


def _without_figures(row: list[CellData], worded: list[bool]) -> list[CellData]:
    if len(row) != len(worded):  # some cell spans columns
        return list(row)
    kept: list[CellData] = []
    for is_worded, run in groupby(zip(row, worded, strict=True), key=lambda pair: pair[1]):
        cells = [cell for cell, _ in run]
        kept += cells if is_worded else [{"t": ["0"], "span": {"colspan": len(cells)}}]
    return kept


def _with_rows(layout: GridData, rows: list[int]) -> GridData:
    head, cut = layout["header_rows"], layout.copy()
    kept, ruled = [*range(head), *(head + row for row in rows)], set(layout["rules"])
    cut["body"] = [layout["body"][row] for row in rows]
    cut["plain_rows"] = [layout["plain_rows"][row] for row in kept]
    cut["tinted"] = [layout["tinted"][row] for row in kept]
    cut["rules"] = [new for new, old in enumerate(kept) if old in ruled and new > head]
    return cut

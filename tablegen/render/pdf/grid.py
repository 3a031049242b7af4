"""A layout as the JSON that the Typst template sets: its type size, column widths and cells."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import TypedDict

from tablegen.catalog.schema import Sketch
from tablegen.render.layout import TONE_FILLS, Box, Layout
from tablegen.render.measure import SKETCH_EMS, column_extents, ems, fit_columns
from tablegen.render.theme import POINTS_PER_MM
from tablegen.text import DASH, Language, Phrase, Run, format_number, literal

RichText = str | tuple[Run, ...]
CellData = str | dict[str, object]
SMALLEST_TYPE = 6.5
TYPE_SIZE = 8.5
_GAPS = (1.0, 0.55)  # ems between columns: where there is room, and at least
_ROW_EM, _LINE_EM = 1.4, 1.08  # a row of one line, and each further line
_LIFT_EM = 10  # the width at which the angles of a lifting point can be read
_DIGIT, _MARK = 0.497, 0.249  # ems


class GridData(TypedDict):
    title: RichText
    size: float
    gap: float
    widths: list[float]
    header_rows: int
    header: list[CellData]
    body: list[list[CellData]]  # row by row
    plain_rows: list[bool]  # which have only figures, so that Typst need not measure their height
    worded: list[bool]  # the columns that have more than figures
    rules: list[int]
    tinted: list[bool]
    top: bool  # rows may wrap, so their cells stand at the top


def rich(text: Phrase, language: Language) -> RichText:
    runs = text.runs(language)
    return "".join(run.text for run in runs) if not any(run.position for run in runs) else runs


def type_size(layout: Layout, language: Language, width_mm: float) -> float:
    least, _ = column_extents(layout, language)
    return min(TYPE_SIZE, width_mm * POINTS_PER_MM / (sum(least) + _GAPS[1] * len(least)))


def _widths(layout: Layout, language: Language, room: float) -> tuple[list[float], float]:
    """Gives the widths of the columns and the gap between them, in ems."""
    least, natural = column_extents(layout, language)
    # The gaps give way before a text wraps, if that is enough.
    needed = natural if sum(natural) + _GAPS[1] * len(natural) <= room else least
    gap = max(_GAPS[1], min(_GAPS[0], (room - sum(needed)) / len(needed) - 1e-6))
    return fit_columns(least, natural, room - gap * len(least)), gap


def height_mm(layout: Layout, language: Language, width_mm: float, size: float) -> float:
    """Estimates how high a table comes out, with its title."""
    widths, _ = _widths(layout, language, width_mm * POINTS_PER_MM / size)
    lines = [1.0] * layout.rows
    for box in (box for box in layout.boxes if box.lines):
        width = sum(widths[box.column : box.column + box.width]) + box.width
        wanted = sum(math.ceil(ems(line, language) / width) for line in box.lines) + SKETCH_EMS * 0.8 * bool(box.sketch)
        lines[box.row] = max(lines[box.row], wanted / box.height)
    height = sum(_ROW_EM + _LINE_EM * (count - 1) for count in lines) + 2.5 * bool(layout.title)
    return height * size / POINTS_PER_MM


def grid_data(
    layout: Layout,
    language: Language,
    width_mm: float,
    size: float,
    sketch: Callable[[Sketch], int],
    tag: Callable[[str], object] = lambda marks: None,
) -> GridData:
    """`tag` gives what a cell with these marks is to tell the page about itself, if anything."""
    room = width_mm * POINTS_PER_MM / size
    widths, gap = _widths(layout, language, room)
    boxes = _filled(layout)
    pads = _decimal_padding(boxes)
    rows: list[list[CellData]] = [[] for _ in range(layout.rows)]
    for box in boxes:
        rows[box.row].append(_cell(box, layout, language, pads.get(id(box)), sketch, box.marks and tag(box.marks)))
    worded = [box for box in boxes if box.row >= layout.header_rows and _has_words(box)]
    worded_rows, worded_columns = {box.row for box in worded}, {box.column for box in worded if box.width == 1}
    headings = {box.row for box in boxes if box.kind == "heading"}
    groups = {row for box in layout.boxes if box.height > 1 for row in (box.row, box.row + box.height)}
    rules = sorted(row for row in headings | groups if layout.header_rows < row < layout.rows)
    return {
        "title": rich(layout.title, language),
        "size": round(size, 2),
        "gap": round(gap, 2),
        "widths": [round(width + gap, 2) for width in widths],
        "header_rows": layout.header_rows,
        "header": [cell for row in rows[: layout.header_rows] for cell in row],
        "body": rows[layout.header_rows :],
        "plain_rows": [row >= layout.header_rows and row not in worded_rows for row in range(layout.rows)],
        "worded": [column in worded_columns for column in range(layout.columns)],
        "rules": rules,
        "tinted": _tinted(layout, headings, rules),
        "top": sum(column_extents(layout, language)[1]) > room,
    }


def _filled(layout: Layout) -> list[Box]:
    """Lists the boxes row by row, with no hole. A merged label is repeated, as a page may break within it."""
    boxes = []
    for box in layout.boxes:
        if box.height > 1 and box.row >= layout.header_rows:
            repeat = replace(box, height=1, kind="repeat", marks="", cell=None)
            boxes += [replace(box, height=1), *(replace(repeat, row=box.row + down) for down in range(1, box.height))]
        else:
            boxes.append(box)
    taken = {(b.row + down, b.column + across) for b in boxes for down in range(b.height) for across in range(b.width)}
    places = ((row, column) for row in range(layout.rows) for column in range(layout.columns))
    boxes += [Box("text", row=row, column=column) for row, column in places if (row, column) not in taken]
    return sorted(boxes, key=lambda box: (box.row, box.column))


def _has_words(box: Box) -> bool:
    """Tells whether a box has more than a figure or a dash, and so may take several lines."""
    return box.number is None and box.lines not in ([], [literal(DASH)])


def _tinted(layout: Layout, headings: set[int], rules: list[int]) -> list[bool]:
    tinted, count = [False] * layout.header_rows, 0
    for row in range(layout.header_rows, layout.rows):
        count = 0 if row in headings or row in rules else count
        tinted.append(row not in headings and count % 2 == 1)
        count += row not in headings
    return tinted


def _decimal_padding(boxes: list[Box]) -> dict[int, tuple[float, float]]:
    """Computes the space around each centred figure that puts all decimal marks of a column in one line."""
    columns: dict[int, dict[int, tuple[float, float]]] = defaultdict(dict)
    for box in boxes:
        if box.number is None or box.width > 1 or box.datum:  # parameters of different kinds are only centred
            continue
        whole, mark, fraction = format_number(box.number, grouped=True).partition(".")
        before = sum(_MARK if char == "," else _DIGIT for char in whole)
        columns[box.column][id(box)] = before, len(mark) * _MARK + len(fraction) * _DIGIT
    pads: dict[int, tuple[float, float]] = {}
    for extents in columns.values():
        before, after = map(max, zip(*extents.values(), strict=True))
        pads |= {key: (round(before - extent[0], 3), round(after - extent[1], 3)) for key, extent in extents.items()}
    return pads


def _cell(
    box: Box,
    layout: Layout,
    language: Language,
    pad: tuple[float, float] | None,
    sketch: Callable[[Sketch], int],
    tag: object,
) -> CellData:
    is_bare = not (box.marks or box.left or box.tone or box.sketch or (pad and any(pad))) and box.width == 1
    if is_bare and box.number is not None and box.kind == "number" and not box.column < layout.leading == 1:
        return format_number(box.number, language, grouped=True)
    is_figure = box.kind == "number"
    optional = {
        "m": box.marks,
        "tag": tag,
        "n": is_figure and box.marks,
        "pad": pad if pad and any(pad) else None,
        "left": box.left,
        "tone": TONE_FILLS.get(box.tone),
        "heading": box.kind == "heading",
        "rule": box.kind == "spanner",
        "strong": box.kind in ("spanner", "header", "heading") or (is_figure and box.column < layout.leading == 1),
        "faint": box.kind == "repeat",
        "span": {name: count for name, count in (("colspan", box.width), ("rowspan", box.height)) if count > 1},
    }
    texts = [rich(text, language) for text in box.texts(language)]
    details: dict[str, object] = {key: value for key, value in optional.items() if value}
    details |= {"sketch": sketch(box.sketch)} if box.sketch else {}
    details |= {"sketch_width": _LIFT_EM} if box.sketch and box.sketch.is_lift and box.width > 2 else {}
    if not details and len(texts) == 1 and isinstance(texts[0], str):
        return texts[0]  # most cells are plain, and Typst sets those faster
    return {"t": texts, **details}

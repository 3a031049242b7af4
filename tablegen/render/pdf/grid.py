"""A layout as the JSON that the Typst template sets: its type size, column widths and cells."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from tablegen.catalog.schema import Sketch
from tablegen.render.layout import TONE_FILLS, Box, Layout
from tablegen.render.measure import SKETCH_EMS, column_extents, ems, fit_columns
from tablegen.text import Language, Phrase, Run, format_number

RichText = str | tuple[Run, ...]
POINTS_PER_MM = 72 / 25.4
SMALLEST_TYPE = 6.5
TYPE_SIZE = 8.5
_GAPS = (1.0, 0.55)  # ems between columns: where there is room, and at least
_ROW_EM, _LINE_EM = 1.4, 1.08  # a row of one line, and each further line
_LIFT_EM = 10  # the width at which the angles of a lifting point can be read
_DIGIT, _MARK = 0.497, 0.249  # ems


def rich(text: Phrase, language: Language) -> RichText:
    runs = text.runs(language)
    return "".join(run.text for run in runs) if not any(run.position for run in runs) else runs


def type_size(layout: Layout, language: Language, width_mm: float) -> float:
    least, _ = column_extents(layout, language)
    return min(TYPE_SIZE, width_mm * POINTS_PER_MM / (sum(least) + _GAPS[1] * len(least)))


def _widths(layout: Layout, language: Language, room: float) -> tuple[list[float], float]:
    """Gives the widths of the columns and the gap between them, in ems."""
    least, natural = column_extents(layout, language)
    gap = max(_GAPS[1], min(_GAPS[0], (room - sum(least)) / len(least)))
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
) -> dict[str, object]:
    """`tag` gives what a cell with these marks is to tell the page about itself, if anything."""
    room = width_mm * POINTS_PER_MM / size
    widths, gap = _widths(layout, language, room)
    boxes = _filled(layout)
    pads = _decimal_padding(boxes)
    cells = [_cell(box, layout, language, pads.get(id(box)), sketch, box.marks and tag(box.marks)) for box in boxes]
    in_header = sum(box.row < layout.header_rows for box in boxes)
    headings = {box.row for box in boxes if box.kind == "heading"}
    groups = {row for box in layout.boxes if box.height > 1 for row in (box.row, box.row + box.height)}
    rules = sorted(row for row in headings | groups if layout.header_rows < row < layout.rows)
    return {
        "title": rich(layout.title, language),
        "size": round(size, 2),
        "gap": round(gap, 2),
        "widths": [round(width + gap, 2) for width in widths],
        "header_rows": layout.header_rows,
        "plain_rows": _plain_rows(layout, boxes),
        "header": cells[:in_header],
        "body": cells[in_header:],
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


def _plain_rows(layout: Layout, boxes: list[Box]) -> list[bool]:
    """Tells for each row whether it has only figures and dashes, so that Typst need not measure its height."""
    plain = [row >= layout.header_rows for row in range(layout.rows)]
    for box in boxes:
        if box.number is None and box.kind != "number" and box.lines:
            plain[box.row] = False
    return plain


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
) -> str | dict[str, object]:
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

"""Estimates how wide text and columns come out, in ems. Neither Excel nor a table in Typst fits its columns itself."""

import re
from functools import lru_cache

from tablegen.render.layout import Box, Layout
from tablegen.text import Language, Phrase, format_number

SKETCH_EMS = 5.0
_LONGEST_UNBROKEN = 7.0
# Characters that are narrower or wider than other letters of their case.
_WIDTHS = dict.fromkeys(" .,;:'ijlft()[]/\u00a0rI", 0.3) | dict.fromkeys("mwMW%", 0.82)
_AS_ZEROS = str.maketrans("123456789", "0" * 9)


def ems(text: Phrase, language: Language) -> float:
    return sum(_ems(run.text) * (0.72 if run.position else 1) for run in text.runs(language))


@lru_cache(maxsize=16384)
def _ems(text: str) -> float:
    return sum(_WIDTHS.get(char, 0.51 if char.isdigit() else 0.6 if char.isupper() else 0.53) for char in text)


def _extent(box: Box, language: Language) -> tuple[float, float]:
    """Measures the box's longest word, and its longest line."""
    if box.number is not None:
        # Its mark hangs out to the right, so that a centred figure needs as much room on the left.
        figure = _ems(format_number(box.number, grouped=True)) + 1.4 * _ems(box.marks)
        return figure, figure
    texts, marks = box.lines, 0.7 * _ems(box.marks)
    line = max((ems(text, language) for text in texts), default=0) + marks
    words = [
        word for text in texts for word in re.split(r"(?<=[ -])", "".join(run.text for run in text.runs(language)))
    ]
    if box.kind == "text" and line <= _LONGEST_UNBROKEN:  # such as the name of an article
        return line, line
    least = max(min(1.06 * max(map(_ems, words), default=0) + marks, 14), SKETCH_EMS if box.sketch else 0)
    return least, max(min(line, box.wraps_at), least)


def _distinct(layout: Layout) -> list[Box]:
    """Leaves out each figure that has as many digits, and the same marks, as an earlier one in its column."""
    first: dict[object, Box] = {}
    for box in layout.boxes:
        is_figure = box.number is not None and box.width == 1 and box.row >= layout.header_rows
        shape = (box.column, f"{box.number:f}".translate(_AS_ZEROS), box.marks) if is_figure else id(box)
        first.setdefault(shape, box)
    return list(first.values())


@lru_cache(maxsize=128)  # the PDF asks twice, and the workbook again
def column_extents(layout: Layout, language: Language) -> tuple[list[float], list[float]]:
    """Measures for each column the least width, and the width at which only its header wraps."""
    boxes = _distinct(layout)
    # Figures are padded to align on the decimal mark; in a narrower column they would wrap.
    wholes, fractions = [0.0] * layout.columns, [0.0] * layout.columns
    for box in boxes:
        if box.width == 1 and box.number is not None:
            whole, mark, fraction = format_number(box.number, grouped=True).partition(".")
            wholes[box.column] = max(wholes[box.column], _ems(whole))
            fractions[box.column] = max(fractions[box.column], _ems(mark + fraction))
    least = [max(1.0, whole + fraction + 0.1) for whole, fraction in zip(wholes, fractions, strict=True)]
    natural = [1.0] * layout.columns
    for box in sorted(boxes, key=lambda box: box.width):
        box_least, box_natural = _extent(box, language)
        if box.width == 1 and box_least <= least[box.column] and box_natural <= natural[box.column]:
            continue
        if box.row < layout.header_rows:
            box_natural = min(box_natural, max(box_least, 5.5 * box.width))
        for widths, wanted in ((least, box_least), (natural, box_natural)):
            spanned = range(box.column, box.column + box.width)
            lacking = wanted - sum(widths[index] for index in spanned) - (box.width - 1)
            for index in spanned if lacking > 0 and box.kind != "heading" else ():
                widths[index] += lacking / box.width
    return least, [max(pair) for pair in zip(least, natural, strict=True)]


def fit_columns(least: list[float], natural: list[float], room: float) -> list[float]:
    """Fills the room. What is short comes out of the widest columns, and what is spare goes to the narrowest."""
    low, high = 0.0, max(room, *natural)
    roomy = sum(natural) <= room

    def widths(level: float) -> list[float]:
        return [max(b, level) if roomy else max(a, min(b, level)) for a, b in zip(least, natural, strict=True)]

    for _ in range(30):
        level = (low + high) / 2
        low, high = (level, high) if sum(widths(level)) <= room else (low, level)
    return widths(low)

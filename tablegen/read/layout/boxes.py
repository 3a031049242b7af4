"""Finds the tables that rules enclose, so that each is laid out without what stands around it."""

import math
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from tablegen.read.layout.columns import find_columns, fit_columns, overlapped
from tablegen.read.layout.geometry import CLEAR_MAJORITY, TOUCHING_RULES, Extent, PdfRule, Ruling
from tablegen.read.layout.lines import WIDEST_LABEL_EM, PdfLine, PdfPhrase, find_lines

_SMALLEST_BOX = 12  # a lower or narrower one holds no two cells
_NEXT_ROW_EM = 3  # rows further below a box, or a header further above it, belong to another table
_LABEL_WORDS = 4  # lines with more words beside a box are running text


class RuledBox(NamedTuple):
    extent: Extent
    lines: list[PdfLine]  # without the title and the notes that stand inside the frame


def find_boxes(phrases: list[PdfPhrase], ruling: Ruling) -> Iterator[RuledBox]:
    """Yields the frames that hold a whole table, inner ones first. No phrase is in two of them."""
    extents = sorted(_networks(ruling), key=lambda box: (box.right - box.left) * (box.bottom - box.top))
    inside: dict[Extent, list[PdfPhrase]] = {}
    free = phrases
    for extent in extents:
        held = [phrase for phrase in free if extent.holds(phrase.x, phrase.y)]
        lines = find_lines(held)
        if len(lines) > 1 and any(len(line.phrases) > 1 and any(map(str.isdigit, line.text)) for line in lines):
            inside[extent] = held
            free = [phrase for phrase in free if not extent.holds(phrase.x, phrase.y)]
    for extent, held in inside.items():
        lines = _without_title_and_notes(find_lines(held), extent, ruling)
        if lines and not _goes_on_beside(lines, extent, free) and not _goes_on(lines, extent, phrases, ruling):
            yield RuledBox(extent, lines)


def _networks(ruling: Ruling) -> list[Extent]:
    """Returns the extent of each set of rules that touch each other."""
    groups: dict[PdfRule, set[PdfRule]] = {}  # for each horizontal rule, those that it is joined to
    uprights: dict[PdfRule, list[PdfRule]] = {}
    for upright in ruling.vertical.within(-math.inf, math.inf):
        level = ruling.horizontal.within(upright.start - TOUCHING_RULES, upright.end + TOUCHING_RULES)
        met = [rule for rule in level if rule.start - TOUCHING_RULES <= upright.at <= rule.end + TOUCHING_RULES]
        if not met:
            continue
        uprights.setdefault(met[0], []).append(upright)
        group = groups.setdefault(met[0], {met[0]})
        for rule in met:
            if rule not in group:
                joined = groups.get(rule, {rule})
                group |= joined
                groups |= dict.fromkeys(joined, group)
    extents = [
        Extent.of(
            [Extent(rule.start, rule.at, rule.end, rule.at) for rule in group]
            + [Extent(up.at, up.start, up.at, up.end) for rule in group for up in uprights.get(rule, [])]
        )
        for group in {id(group): group for group in groups.values()}.values()
        if len(group) > 1
    ]
    return [box for box in extents if min(box.right - box.left, box.bottom - box.top) > _SMALLEST_BOX]


def _without_title_and_notes(lines: list[PdfLine], box: Extent, ruling: Ruling) -> list[PdfLine]:
    """Drops the bands at the top and the bottom of a frame that are not divided into columns."""
    full = ruling.horizontal.between(box.top, box.bottom, box.left + _SMALLEST_BOX, box.right - _SMALLEST_BOX)

    def is_text(line: PdfLine) -> bool:
        walls = ruling.vertical.between(box.left + TOUCHING_RULES, box.right - TOUCHING_RULES, line.y)
        is_on_tab = len(walls) == 1 and line.extent.right < walls[0].at and line.y < full[0].at
        return (not walls or is_on_tab) and (len(line.phrases) == 1 or line.is_caption or line.is_note)

    if not full:
        return lines
    title = len(list(takewhile(is_text, lines)))
    notes = len(list(takewhile(is_text, reversed(lines))))
    if title == len(lines):
        return []
    top = max((rule.at for rule in full if rule.at < lines[title].y), default=box.top)
    bottom = min((rule.at for rule in full if rule.at > lines[-1 - notes].y), default=box.bottom)
    return [line for line in lines if top <= line.y <= bottom]


def _goes_on_beside(lines: list[PdfLine], box: Extent, free: list[PdfPhrase]) -> bool:
    """Tells whether most rows have a label or a value outside the frame."""
    reach = WIDEST_LABEL_EM * lines[0].size
    level = [phrase for phrase in free if box.top < phrase.y < box.bottom and not phrase.turned]
    rows = [line for line in lines if line.is_data] or lines
    left = [phrase for phrase in level if box.left - reach < phrase.right and phrase.x < box.left]
    right = [phrase for phrase in level if box.right < phrase.x and phrase.left < box.right + reach]
    for side in (left, right):
        in_step = [phrase for phrase in side if any(row.is_level_with(phrase) for row in rows)]
        labels = [phrase for phrase in in_step if len(phrase.words) <= _LABEL_WORDS]
        labelled = sum(any(map(row.is_level_with, labels)) for row in rows)
        if labelled > CLEAR_MAJORITY * len(rows) and 2 * len(in_step) > len(side):
            return True
    return False


def _goes_on(lines: list[PdfLine], box: Extent, phrases: list[PdfPhrase], ruling: Ruling) -> bool:
    """Tells whether the table has its header above the frame, or more rows above or below it."""
    reach = _NEXT_ROW_EM * lines[0].size
    near = [p for p in phrases if box.left < p.x < box.right and box.top - reach < p.y < box.bottom + reach]
    above = [line for line in find_lines(p for p in near if p.y < box.top) if len(line.phrases) > 1]
    below = [line for line in find_lines(p for p in near if p.y > box.bottom) if len(line.phrases) > 1]
    data = [line for line in lines if line.is_data]
    if not data:  # it may be the frame of a header
        return bool(below) and below[0].is_data
    columns = find_columns(data, ruling.vertical, [])
    if below and below[0].is_data and (len(data) < 2 or fit_columns(below[:1], columns)):
        return True
    if not above or above[-1].is_caption or above[-1].is_note:
        return False
    if above[-1].is_data:
        return lines[0].is_data and fit_columns(above[-1:], columns)
    headed = {index for phrase in above[-1].phrases for index in overlapped(columns[1:], phrase.left, phrase.right)}
    return len(headed) > 1 or (lines[0].is_data and bool(headed))

"""Lays out one page: finds its tables, and the lines of text outside them, in each direction of writing."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from tablegen.read.layout.cells import PdfTable
from tablegen.read.layout.geometry import FEWEST_ROWS, LABEL_GAP_EM, LEADING_EM, WATERMARK_SIZE, Extent, Ruling, turn
from tablegen.read.layout.ink import Glyph, Ink
from tablegen.read.layout.lines import PdfLine, PdfPhrase, find_lines, find_phrases
from tablegen.read.layout.running_heads import find_running_head
from tablegen.read.layout.surroundings import attach_text
from tablegen.read.layout.tables import find_tables
from tablegen.read.layout.text import find_text_lines, in_reading_order

_DIGIT_WEIGHT = 20  # the figures give the main direction, even on a page of prose that runs another way


class PageText(NamedTuple):
    """What runs in one direction on a page, in reading order. Each word is in a table or in a line."""

    angle: int
    tables: list[PdfTable]
    lines: list[PdfLine]


def read_layout(ink: Ink, earlier: Sequence[PageText] = ()) -> list[PageText]:
    """Returns the main direction first. Text that runs across it gives more tables, labels in a table, or lines.

    The text of `earlier` pages shows what is a page header.
    """
    by_angle: dict[int, list[Glyph]] = defaultdict(list)
    for glyph in ink.glyphs:
        by_angle[glyph.angle].append(glyph)
    if not by_angle:
        return []
    weights = {angle: sum(1 + _DIGIT_WEIGHT * g.text.isdigit() for g in glyphs) for angle, glyphs in by_angle.items()}
    main = max(by_angle, key=lambda angle: (angle % 90 == 0, weights[angle]))
    largest_label = WATERMARK_SIZE * median(glyph.size for glyph in by_angle[main])
    rulings = {angle: Ruling.of([] if angle % 90 else ink.segments, angle) for angle in by_angle}
    phrases = {angle: find_phrases(glyphs, rulings[angle].vertical) for angle, glyphs in by_angle.items()}
    tables: dict[int, list[PdfTable]] = {main: []}
    labels = []
    for angle in sorted(by_angle.keys() - {main}):
        small = [phrase for phrase in phrases[angle] if phrase.size < largest_label]
        if angle % 90:
            phrases[angle] = small  # large slanted text is a watermark
        if not angle % 90 and sum(len(line.figures) > 1 for line in find_lines(phrases[angle])) >= FEWEST_ROWS:
            tables[angle] = find_tables(phrases[angle], rulings[angle])
        else:
            tables[angle] = []
            labels += [_as_label(label, angle, main) for label in _join_wrapped(small, rulings[angle])]
    head = find_running_head(phrases[main], [line for text in earlier if text.angle == main for line in text.lines])
    tables[main] = find_tables([phrase for phrase in phrases[main] if phrase not in head] + labels, rulings[main])
    cells = [cell for found in tables.values() for table in found for cell in table.cells]
    taken = {word for cell in cells for phrase in cell.phrases for word in phrase.words}
    return [
        _with_text(angle, found, [p for p in phrases[angle] if p.words[0] not in taken], rulings[angle], head)
        for angle, found in tables.items()
    ]


def tables_of(ink: Ink) -> list[tuple[int, PdfTable]]:
    """Returns the tables of a page's text, each with the angle at which it runs."""
    return [(text.angle, table) for text in read_layout(ink) for table in text.tables]


def _with_text(
    angle: int, tables: list[PdfTable], phrases: list[PdfPhrase], ruling: Ruling, head: list[PdfPhrase]
) -> PageText:
    lines = find_text_lines(phrases, ruling.vertical, [table.extent for table in tables])
    blocks: list[PdfTable | PdfLine] = [*tables, *lines]
    blocks = in_reading_order(blocks)
    text = PageText(
        angle, [b for b in blocks if isinstance(b, PdfTable)], [b for b in blocks if isinstance(b, PdfLine)]
    )
    attach_text(text.tables, text.lines, head)
    return text


def _join_wrapped(phrases: list[PdfPhrase], ruling: Ruling) -> list[PdfPhrase]:
    labels: list[PdfPhrase] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.y):
        for index, label in enumerate(labels):
            close = -LEADING_EM < (phrase.top - label.bottom) / phrase.size < LABEL_GAP_EM
            beneath = label.extent.shares_width(phrase.extent)
            if close and beneath and not ruling.horizontal.between(label.y, phrase.y, phrase.x):
                extent = Extent.of([label.extent, phrase.extent])
                labels[index] = PdfPhrase(label.words + phrase.words, extent)
                break
        else:
            labels.append(phrase)
    return labels


def _as_label(phrase: PdfPhrase, angle: int, main: int) -> PdfPhrase:
    corners = [turn(turn(corner, angle), main) for corner in phrase.extent.corners()]
    extent = Extent.around(corners)
    if angle % 90:  # a slanted header points at its column with its lower end
        foot = max(corners, key=lambda corner: corner[1])[0]
        extent = extent._replace(left=foot - phrase.size / 2, right=foot + phrase.size / 2)
    return PdfPhrase(phrase.words, extent, turned=True)

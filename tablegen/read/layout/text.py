"""Joins the phrases that are in no table into lines of text, and puts them in reading order."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Protocol, TypeVar

from tablegen.read.layout.geometry import Extent, Rules
from tablegen.read.layout.lines import GUTTER_EM, PdfLine, PdfPhrase, find_lines

# What opens a list item, a footnote or a numbered heading.
_OPENER = re.compile(r"\W{1,3}|\(?\w{1,2}\)|[⁰¹²³⁴-⁹⁽⁾ᵃ-ᶻ)]+|[A-Z]?\d{1,2}(?:\.\d{1,2})*\.?|[a-z]\.?")
_INDENT_EM = 3  # text follows its number or bullet, or the word before it in a justified line, within this
_TAB_EM = 10  # a value follows its name within this; a page number stands further off
_NEXT_LINE_EM = 1.6  # the lines of a paragraph are no further apart


class HasExtent(Protocol):
    @property
    def extent(self) -> Extent: ...


AnyBlock = TypeVar("AnyBlock", bound=HasExtent)


def find_text_lines(phrases: list[PdfPhrase], vertical: Rules, tables: list[Extent]) -> list[PdfLine]:
    """Returns one line for each line of each column of text."""
    levels = find_lines(phrases)
    lines: list[PdfLine] = []
    for index, level in enumerate(levels):
        near = [o for o in levels[max(index - 1, 0) : index + 2] if abs(o.y - level.y) < _NEXT_LINE_EM * level.size]
        paragraph = [phrase for other in near for phrase in other.phrases]
        groups = [level.phrases[:1]]
        for last, phrase in pairwise(level.phrases):
            parted = vertical.between(last.right, phrase.left, phrase.y) or any(
                last.x < table.x < phrase.x and table.top < phrase.y < table.bottom for table in tables
            )
            if parted or not _reads_on(groups[-1], phrase, paragraph):
                groups.append([])
            groups[-1].append(phrase)
        lines += map(PdfLine, groups)
    return lines


def _reads_on(group: list[PdfPhrase], phrase: PdfPhrase, paragraph: list[PdfPhrase]) -> bool:
    """Tells whether a phrase goes on with the line of text that `group` begins."""
    last = group[-1]
    gap_em = (phrase.left - last.right) / min(phrase.size, last.size)
    if gap_em < GUTTER_EM:
        return True
    is_opener = len(group) == 1 and (_OPENER.fullmatch(last.text) or (last.is_caption and len(last.words) <= 2))
    is_justified = any(
        o.left < last.right and phrase.left < o.right and o.size == last.size == phrase.size for o in paragraph
    )
    if (is_opener or is_justified) and gap_em < _INDENT_EM:
        return True
    is_value = last.text.endswith((":", "=")) or (phrase.is_figure and not _OPENER.fullmatch(phrase.text))
    return is_value and gap_em < _TAB_EM


def in_reading_order(blocks: Sequence[AnyBlock]) -> list[AnyBlock]:
    """Sorts blocks from top to bottom, and where they stand in columns, column by column."""
    ordered: list[AnyBlock] = []
    pending = [list(blocks)]
    while pending:
        part = pending.pop()
        pieces = _sections(part)
        pieces = _runs(part, across=True) if len(pieces) == 1 else pieces
        if len(pieces) > 1:
            pending += reversed(pieces)
        else:
            ordered += sorted(part, key=lambda block: (block.extent.top, block.extent.left))
    return ordered


def _runs(blocks: list[AnyBlock], across: bool) -> list[list[AnyBlock]]:
    """Parts blocks at each strip of white space that runs through all of them, into columns or else into bands."""
    first, last = (0, 2) if across else (1, 3)
    runs: list[list[AnyBlock]] = []
    end = 0.0
    for block in sorted(blocks, key=lambda block: block.extent[first]):
        if not runs or block.extent[first] > end:
            runs.append([])
            end = block.extent[last]
        runs[-1].append(block)
        end = max(end, block.extent[last])
    return runs


def _sections(blocks: list[AnyBlock]) -> list[list[AnyBlock]]:
    """Parts blocks into bands, but keeps together those that go on in the same columns without a break."""
    sections: list[list[AnyBlock]] = []
    for band in _runs(blocks, across=False):
        above = sections[-1] if sections else []
        if len(_runs(above, across=True)) > 1 and len(_runs(above + band, across=True)) > 1:
            gap = band[0].extent.top - max(block.extent.bottom for block in above)
            if gap < _INDENT_EM * min(block.extent.bottom - block.extent.top for block in above + band):
                above += band
                continue
        sections.append(band)
    return sections

"""Finds the page header above rows that go on from the page before, so that it is not taken for their heading."""

import re
from heapq import nsmallest
from itertools import takewhile

from tablegen.read.layout.geometry import ALIGNED_EM
from tablegen.read.layout.lines import PdfLine, PdfPhrase, find_lines

_PAGE_NUMBER = re.compile(
    r"\b(?:seite|blatt|page|sheet|pagina|pag\.|[sp]\.) ?\d+|^\W*\d+(?=\W*$| ?/ ?\d+$)", re.IGNORECASE
)
_TOP_PHRASES = 60  # enough for a page header and the first rows under it


def find_running_head(phrases: list[PdfPhrase], earlier: list[PdfLine]) -> list[PdfPhrase]:
    """Returns the first phrases of a page if they repeat `earlier` text outside the tables, and rows follow at once."""
    if not earlier:
        return []

    def is_repeated(phrase: PdfPhrase) -> bool:
        level = [other for line in earlier if abs(line.y - phrase.y) < line.size for other in line.phrases]
        return not phrase.is_caption and any(_is_same(phrase, other) for other in level)

    top = nsmallest(_TOP_PHRASES, phrases, key=lambda phrase: phrase.y)
    head = list(takewhile(is_repeated, top))
    below = find_lines(top[len(head) :]) if head else []
    rows = [line for line in below[:2] if len(line.phrases) > 1]  # the first line may be a subheading
    return head if rows and rows[0].is_data else []


def _is_same(one: PdfPhrase, two: PdfPhrase) -> bool:
    is_level = abs(one.y - two.y) < ALIGNED_EM * one.size
    return is_level and _PAGE_NUMBER.sub("", one.text) == _PAGE_NUMBER.sub("", two.text)

"""Picks the lines of a PDF that make up its formulas, and shares them out among those that it should have."""

import heapq
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from tablegen.checking.plain_text import WORD
from tablegen.checking.sight import is_out_of_sight
from tablegen.checking.surroundings.booklet_sections import reading_order
from tablegen.checking.surroundings.method.expected import RAISED, ExpectedFormula, marks_in
from tablegen.read import Entry
from tablegen.read.grid import FileContents

_FIGURES = re.compile(r"[\d⁰¹²³⁴-⁹]+(?:[.,][\d⁰¹²³⁴-⁹]+)*")
_MOST_ADDED = 12  # marks in one formula; more belong to the next


class MarkedLine(NamedTuple):
    entry: Entry
    marks: Counter[str]


def letters_of(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def formula_lines(
    contents: FileContents, start: tuple[int, float], formulas: Sequence[ExpectedFormula]
) -> list[MarkedLine]:
    """Gives the lines from `start` on, without running heads, page numbers and any text in other words."""
    cells = (entry for grid in contents.grids for entry in grid.entries() if (entry.page or 0) >= start[0])
    repeated = _on_most_pages(contents.lines)
    known = letters_of(" ".join(text for formula in formulas for text in (formula.label, *formula.texts)))
    marks = {mark for formula in formulas for mark in formula.marks}
    lines = (
        MarkedLine(line, marks_in(_FIGURES.sub(lambda found: _as_meant(found, marks), line.text)))
        for line in sorted(dict.fromkeys([*contents.lines, *cells]), key=reading_order)
        if line.box and reading_order(line) > start and not is_out_of_sight(line) and _slot(line) not in repeated
        if not _is_page_number(line, contents.lines)
        if all(letters_of(word) in known for word in WORD.findall(_without_raised(line.text)))
    )
    return [line for line in lines if line.marks]


def _as_meant(found: re.Match[str], expected: set[str]) -> str:
    """Parts figures of which some were read as raised. In a font for maths that is a guess, and `1²,5` may be 12,5."""
    if not (RAISED.search(found[0]) or found[0].isdecimal()):  # within an exponent, 2³ has one size and reads as 23
        return found[0]
    as_read, flat = found[0], unicodedata.normalize("NFKC", found[0])
    is_index = found.string[found.start() - 1 : found.start()].isalpha()
    cuts = [cut for cut in range(1, len(flat)) if flat[cut - 1 : cut + 1].isdigit()]
    halves = (f" {text[:cut]} {text[cut:]} " for text in (flat, as_read) for cut in cuts)
    readings = [*([as_read, flat] if is_index else [flat, as_read]), *halves]
    return next((each for each in readings if marks_in(each).keys() <= expected), as_read)


def _without_raised(text: str) -> str:
    """Small type from two levels of a fraction may be read as one word."""
    return "".join(" " if unicodedata.decomposition(letter).startswith("<super>") else letter for letter in text)


def _is_page_number(line: Entry, lines: Sequence[Entry]) -> bool:
    """Tells it also in a booklet that is too short to repeat it."""
    if not line.box or not re.fullmatch(rf"{line.page}(?: ?/ ?\d+)?", line.text):
        return False
    return not any(other.page == line.page and other.box and other.box.top < line.box.bottom for other in lines)


def _slot(line: Entry) -> tuple[int, str]:
    return round(line.box.top) if line.box else 0, re.sub(r"\d+", "#", line.text)


def _on_most_pages(lines: Sequence[Entry]) -> set[tuple[int, str]]:
    pages = defaultdict(set)
    for line in lines:
        pages[_slot(line)].add(line.page)
    half = max(len({line.page for line in lines}) / 2, 2)
    return {slot for slot, found in pages.items() if len(found) >= half}


def shared_out(lines: Sequence[MarkedLine], formulas: Sequence[ExpectedFormula]) -> list[Sequence[MarkedLine]]:
    """Cuts the lines into one run for each formula, so that the fewest marks differ. Later pages may be left over."""
    queue: list[tuple[int, tuple[int, ...]]] = [(0, (0,))]
    seen = set()
    while True:
        cost, cuts = heapq.heappop(queue)
        done, first = len(cuts) - 1, cuts[-1]
        if done == len(formulas):
            return [lines[begin:end] for begin, end in pairwise(cuts)]
        if (done, first) in seen:
            continue
        seen.add((done, first))
        is_last, left, added = done == len(formulas) - 1, formulas[done].marks.copy(), 0
        for end in range(first, len(lines) + 1):
            ends_page = end in (0, len(lines)) or lines[end].entry.page != lines[end - 1].entry.page
            if ends_page or not is_last:
                heapq.heappush(queue, (cost + added + left.total(), (*cuts, end)))
            if end == len(lines) or (added > _MOST_ADDED and not is_last):
                break
            added += (lines[end].marks - left).total()
            left -= lines[end].marks

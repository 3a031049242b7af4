"""Finds the columns that a footnote speaks of, and the warnings of printed cells that no footnote gives."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from tablegen.checking.plain_text import FOOTNOTE_START, plain
from tablegen.checking.statements import NUMBER
from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.checking.surroundings.passages import Passage, results_of
from tablegen.checking.surroundings.subjects import Subject
from tablegen.text import Phrase

_MARK_IN_HEADER = re.compile(r"(?<!m)[¹²³⁴-⁹ᵃ-ᶻ]|\*+|(?:^|(?<=[\s(]))\w\)|(?<=[^\W\d])\d\)")
_STEM = re.compile(r"(?<![^\W\d_])([^\W\d_]{4,6})[^\W\d_]*")  # shorter words are fillers
_MOST_LINES = 3  # over which a footnote may wrap
_MOST_WORDS, _SOME_WORDS = 0.6, 0.2  # the share of its words that a footnote needs alone, and beside one number


def to_marked_columns(passage: Passage) -> Passage:
    """Narrows a note that begins with a mark, such as `2)`, to the columns whose header has that mark."""
    if passage.role != "note" or not passage.subjects:
        return passage
    start = FOOTNOTE_START.match(passage.entry.text)
    mark = _bare(start[0] if start else passage.entry.text.partition(" ")[0])  # a mark may have lost its raising
    subject = passage.subjects[0]
    cells = []
    for part in subject.print.parts:
        marked = [index for index in part.columns.results if mark in _marks(part.columns.headers[index].texts)]
        cells += results_of(part, part.rows, marked)
    return replace(passage, subjects=[replace(subject, cells=cells, is_marked=True)]) if cells else passage


def _marks(texts: Iterable[str]) -> set[str]:
    return {_bare(mark) for text in texts for mark in _MARK_IN_HEADER.findall(text)}


def _bare(mark: str) -> str:
    return unicodedata.normalize("NFKC", mark).strip(" ()")


def lost_warnings(subject: Subject, notes: Iterable[str]) -> list[Phrase]:
    """Lists the warnings that the notes give neither in the same words nor in others with the same numbers."""
    warnings = dict.fromkeys(warning for cell in subject.cells for warning in cell.warnings)
    lines = [plain(note) for note in notes] if warnings else []
    windows = [_gist(" ".join(lines[start : start + _MOST_LINES])) for start in range(len(lines))]

    def is_given(warning: Phrase) -> bool:
        return any(_gives(*found, *wanted) for wanted in map(_gist, spellings([warning])) for found in windows)

    return [warning for warning in warnings if not is_given(warning)]


def _gist(text: str) -> tuple[set[str], list[str]]:
    return set(_STEM.findall(text.casefold())), [number.replace(",", ".") for number in re.findall(NUMBER, text)]


def _gives(words: set[str], numbers: list[str], wanted_words: set[str], wanted_numbers: list[str]) -> bool:
    share = len(words & wanted_words) / max(len(wanted_words), 1)
    found = sum(number in numbers for number in wanted_numbers)
    if not wanted_numbers:
        return share >= _MOST_WORDS
    # The first number is the limit, and the others only say how far it is exceeded.
    is_paraphrase = wanted_numbers[0] in numbers and share >= _SOME_WORDS / found
    return is_paraphrase or (share >= _MOST_WORDS and found > 0)

"""Recognises the catalog's own sentences in a print, also where a number in them was changed."""

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.checking.vocabulary import FOOTNOTE_START, plain, sentences
from tablegen.read.numbers import values_of
from tablegen.text import Phrase

_PIECE = re.compile(r"(\d+(?:[.,]\d+)*)|[^\W\d_]+|[≤≥<>]")
_FEWEST_LETTERS, _FEWEST_IN_WHOLE = 12, 5  # in a part of a text, and in all of it; fewer agree by chance
_FIGURE = "#"


class _Skeleton(NamedTuple):
    """A text without spaces and punctuation, whose numbers are taken out. Line breaks then make no difference."""

    letters: str
    numbers: list[str]


@lru_cache(maxsize=8192)
def _skeleton(text: str) -> _Skeleton:
    pieces = list(_PIECE.finditer(text.casefold()))
    return _Skeleton("".join(_FIGURE if piece[1] else piece[0] for piece in pieces), [p[1] for p in pieces if p[1]])


def _is_same(one: str, other: str) -> bool:
    return one == other or not set(values_of(one)).isdisjoint(values_of(other))


class Quotations:
    """Some sentences of a catalog, in all languages."""

    def __init__(self, phrases: Iterable[Phrase]) -> None:
        texts = {text: _skeleton(text) for text in spellings(phrases)}
        self._texts = [(text, *skeleton) for text, skeleton in texts.items()]
        self.numbers = {number for skeleton in texts.values() for number in skeleton.numbers}

    @cached_property
    def _sentences(self) -> list[_Skeleton]:
        return [_skeleton(sentence) for text, _, _ in self._texts for sentence in (text, *sentences(text))]

    def compare(self, line: str) -> list[tuple[str, str]] | None:
        """Gives the numbers of a line that differ from the catalog's, in pairs; None if it is not the catalog's."""
        text = FOOTNOTE_START.sub("", plain(line))
        if (whole := self._closest(_skeleton(text))) or len(pieces := sentences(text)) < 2:
            return whole
        # A booklet puts sentences side by side that the catalog has in several notes.
        found = [changed for piece in pieces if (changed := self._closest(_skeleton(piece))) is not None]
        return [pair for changed in found for pair in changed] if found and whole is None else whole

    def _closest(self, printed: _Skeleton) -> list[tuple[str, str]] | None:
        closest = None
        for _, letters, numbers in self._texts:
            for ours, theirs in _overlaps(printed, _Skeleton(letters, numbers)):
                changed = [pair for pair in zip(theirs, ours, strict=True) if not _is_same(*pair)]
                if closest is None or len(changed) < len(closest):
                    closest = changed
            if closest == []:
                break
        return closest

    def has(self, line: str) -> bool:
        """Tells whether a line is nothing but the catalog's words and numbers."""
        text = FOOTNOTE_START.sub("", plain(line))
        if self._has(_skeleton(text)):
            return True
        first, *others = map(_skeleton, sentences(text))
        if not others:
            return False
        # The line may begin with the end of one sentence, and end with the beginning of another.
        *between, last = others
        return (
            all(map(self._has, between))
            and (self._has(first) or any(_agrees(first, *ours, at_end=True) for ours in self._sentences))
            and (self._has(last) or any(_agrees(last, *ours, at_end=False) for ours in self._sentences))
            and any(map(self._has, (first, *others)))
        )

    def _has(self, printed: _Skeleton) -> bool:
        return any(printed.letters in ours for _, ours, _ in self._texts) and self._closest(printed) == []


def _agrees(printed: _Skeleton, letters: str, numbers: list[str], *, at_end: bool) -> bool:
    """Tells whether a few words are the last or the first of a text."""
    ours = numbers[len(numbers) - len(printed.numbers) :] if at_end else numbers
    fits = letters.endswith(printed.letters) if at_end else letters.startswith(printed.letters)
    return fits and all(map(_is_same, printed.numbers, ours))


def _overlaps(printed: _Skeleton, ours: _Skeleton) -> Iterable[tuple[list[str], list[str]]]:
    """Yields the numbers of both wherever the shorter text stands within the longer."""
    short, long = sorted((printed, ours), key=lambda skeleton: len(skeleton.letters))
    is_whole = short.letters == long.letters and len(short.letters.replace(_FIGURE, "")) >= _FEWEST_IN_WHOLE
    if len(short.letters.replace(_FIGURE, "")) < _FEWEST_LETTERS and not is_whole:
        return
    start = long.letters.find(short.letters)
    while start >= 0:
        first = long.letters.count(_FIGURE, 0, start)
        within = long.numbers[first : first + len(short.numbers)]
        yield (within, short.numbers) if short is printed else (short.numbers, within)
        start = long.letters.find(short.letters, start + 1)

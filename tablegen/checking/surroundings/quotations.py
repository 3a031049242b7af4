"""Recognises the catalog's own sentences in a print, also where a number in them was changed."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from tablegen.checking.model import Objection
from tablegen.checking.plain_text import FOOTNOTE_START, plain, sentences
from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.classes import cached_property
from tablegen.read.numbers import values_of
from tablegen.text import Phrase, join, phrase

_PIECE = re.compile(r"(\d+(?:[.,]\d+)*)|[^\W\d_]+|[≤≥<>]")
_FEWEST_LETTERS, _FEWEST_IN_WHOLE = 12, 5  # in a part of a text, and in all of it; fewer agree by chance
_FEWEST_ANYWHERE = 30  # letters; a shorter sentence only states a value, which may be that of another table
_FIGURE = "#"

Changes = list[tuple[str, str]]  # each a printed number, and the catalog's in its place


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


def misquoted(changes: Changes) -> Objection:
    pairs = (phrase("{right} in place of {printed}", right=right, printed=printed) for printed, right in changes)
    return Objection(phrase("The catalog has this text with {x}.", x=join("; ", pairs)))


class Quotations:
    """Some sentences of a catalog, in all languages."""

    def __init__(self, phrases: Iterable[Phrase]) -> None:
        self._texts = {text: _skeleton(text) for text in spellings(phrases)}
        self.numbers = {number for skeleton in self._texts.values() for number in skeleton.numbers}

    @cached_property
    def _sentences(self) -> list[_Skeleton]:
        return [_skeleton(sentence) for text in self._texts for sentence in (text, *sentences(text))]

    def compare(self, line: str) -> Changes | None:
        """Gives the numbers of a line that differ from the catalog's; None if it is not the catalog's."""
        text = FOOTNOTE_START.sub("", plain(line))
        whole, pieces = self._closest(_skeleton(text)), sentences(text)
        if whole or len(pieces) < 2 or self._has(_skeleton(text)):
            return whole
        # A booklet puts sentences side by side that the catalog has in several notes.
        found = [changes for piece in pieces if (changes := self._closest(_skeleton(piece))) is not None]
        return [change for changes in found for change in changes] if found else whole

    def misquoted_among(self, lines: Sequence[str]) -> Iterator[tuple[int, Changes]]:
        """Finds whole sentences with other numbers, however the lines break them. Gives the line of the first."""
        skeletons = [_skeleton(plain(line)) for line in lines]
        letters = "".join(each.letters for each in skeletons)
        numbers = [(index, number) for index, each in enumerate(skeletons) for number in each.numbers]
        for ours in {each.letters: each for each in self._sentences if each.numbers}.values():
            for first in _places(ours, letters) if len(ours.letters) >= _FEWEST_ANYWHERE else ():
                found = numbers[first : first + len(ours.numbers)]
                printed = _Skeleton(ours.letters, [number for _, number in found])
                if not self._has(printed) and (changes := self._closest(printed)):
                    yield next(index for index, number in found if number == changes[0][0]), changes

    def _closest(self, printed: _Skeleton) -> Changes | None:
        """Compares with the text that shares most letters. A shorter one must not vouch for the rest of the line."""
        found = [
            (-min(len(ours.letters), len(printed.letters)), len(changes), changes)
            for ours in self._texts.values()
            if printed.letters in ours.letters or ours.letters in printed.letters
            for changes in _changes_in_overlaps(printed, ours)
        ]
        return min(found, key=lambda each: each[:2])[2] if found else None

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
            any(map(self._has, (first, *others)))
            and all(map(self._has, between))
            and (self._has(first) or any(_agrees(first, ours, at_end=True) for ours in self._sentences))
            and (self._has(last) or any(_agrees(last, ours, at_end=False) for ours in self._sentences))
        )

    def _has(self, printed: _Skeleton) -> bool:
        around = (ours for ours in self._texts.values() if printed.letters in ours.letters)
        return any(not changes for ours in around for changes in _changes_in_overlaps(printed, ours))


def _agrees(printed: _Skeleton, ours: _Skeleton, *, at_end: bool) -> bool:
    """Tells whether a few words are the last or the first of a text."""
    if not (ours.letters.endswith if at_end else ours.letters.startswith)(printed.letters):
        return False
    numbers = ours.numbers[len(ours.numbers) - len(printed.numbers) :] if at_end else ours.numbers
    return all(map(_is_same, printed.numbers, numbers))


def _changes_in_overlaps(printed: _Skeleton, ours: _Skeleton) -> Iterator[Changes]:
    """Yields the numbers that differ, for each place at which the shorter text stands within the longer."""
    short, long = sorted((printed, ours), key=lambda skeleton: len(skeleton.letters))
    if len(short.letters.replace(_FIGURE, "")) < (
        _FEWEST_IN_WHOLE if short.letters == long.letters else _FEWEST_LETTERS
    ):
        return
    for first in _places(short, long.letters):
        within = long.numbers[first : first + len(short.numbers)]
        pairs = zip(short.numbers, within, strict=True) if short is printed else zip(within, short.numbers, strict=True)
        yield [pair for pair in pairs if not _is_same(*pair)]


def _places(short: _Skeleton, letters: str) -> Iterator[int]:
    """Yields how many numbers come before each place at which a text stands within longer letters."""
    start = letters.find(short.letters)
    while start >= 0:
        yield letters.count(_FIGURE, 0, start)
        start = letters.find(short.letters, start + 1)

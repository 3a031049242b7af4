"""The glyphs of a page with how each shows, and the words that they form."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from tablegen.read.grid import Obstruction, PageBox
from tablegen.read.layout.geometry import SAME_PLACE_EM, around
from tablegen.read.layout.ink import Glyph
from tablegen.read.pdf.camera import FAINTEST, Floats, Pixels

_WORD_GAP_EM = 0.2  # further apart, or further into each other, two glyphs are of different words
_NUMBER_SIGNS = frozenset("0123456789.,")

Sides = Sequence[float]  # of a box: its two lowest coordinates, then its two highest


class Round(NamedTuple):
    """The pictures by which texts that do not lie on each other are measured."""

    stencil: Pixels  # these texts alone
    ground: Pixels  # the page without them


@dataclass(eq=False, slots=True)
class Sighting:
    """One glyph that a page holds, and how it shows."""

    glyph: Glyph
    box: Sides  # of its paint, on the page
    owner: int  # which of the page's text objects draws it
    is_named: bool  # its font says which character it is; else its text is a guess from its code
    order: int = 0  # in reading
    pixels: Sides = ()  # its box in the pictures
    round: Round | None = None  # None for a space
    contrast: int = 0  # the greatest difference that it makes to the page's picture, of 255 greys
    obstruction: Obstruction | None = None

    @property
    def is_gone(self) -> bool:
        return self.contrast < FAINTEST


SightedWord = list[Sighting]


def split_into_words(sightings: list[Sighting]) -> Iterator[SightedWord]:
    word: SightedWord = []
    for each in sightings:
        if word and not (each.round and _continues(word[-1], each)):
            yield word
            word = []
        if each.round:
            word.append(each)
    if word:
        yield word


def _continues(last: Sighting, following: Sighting) -> bool:
    one, two = last.glyph, following.glyph
    states = last.obstruction, following.obstruction
    if states[0] is not states[1] and Obstruction.INVISIBLE in states and not {one.text, two.text} <= _NUMBER_SIGNS:
        return False  # typists indent with white text; within a number it is never that harmless
    is_level = one.angle == two.angle and abs(one.baseline - two.baseline) < SAME_PLACE_EM * one.size
    return is_level and abs(two.left - one.right) < _WORD_GAP_EM * one.size


def page_box(word: SightedWord) -> PageBox:
    return PageBox(*around([each.box for each in word]))


def pixel_boxes(sightings: Sequence[Sighting]) -> Floats:
    return as_rows(each.pixels for each in sightings)


def as_rows(boxes: Iterable[Sides]) -> Floats:
    return np.fromiter(chain.from_iterable(boxes), float).reshape(-1, 4)


@cache
def is_private(text: str) -> bool:
    """Returns whether a character means something only in its own font, as a bullet of a symbol font does."""
    return unicodedata.category(text[0]) == "Co"

"""Lays the characters that were read over the ink, to find words, their size and baseline, and what is raised."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import numpy as np

from tablegen.read.scan.networks import Character
from tablegen.read.scan.raster import PixelBox
from tablegen.read.scripts import superscript

DIGIT_EM = 0.68  # the height of digits and capitals in usual fonts
_ASCENDER_EM, _X_HEIGHT_EM, _DESCENDER_EM = 0.72, 0.5, 0.2
_HEIGHTS_EM = (  # how far a character reaches above and below the baseline
    dict.fromkeys("0123456789ABCDEFGHIKLMNOPRSTUVWXYZΔΣΩ%?", (DIGIT_EM, 0.0))
    | dict.fromkeys("bdfhklßδθλ", (_ASCENDER_EM, 0.0))
    | dict.fromkeys("acemnorsuvwxzαεπστω", (_X_HEIGHT_EM, 0.0))
    | dict.fromkeys("gpqyγημρφ", (_X_HEIGHT_EM, _DESCENDER_EM))
    | dict.fromkeys("()[]/β", (_ASCENDER_EM, 0.17))
    | {"t": (0.63, 0.0)}
)
_FULL_SIZE = 0.85  # against the largest letters of a snippet; smaller ones may be an index
_RAISED_EM = 0.14  # a raised bracket ends this far above the baseline, and a raised letter further
_LOW_MARK = 0.45  # against the highest ink of a word: a point or a comma is lower, a letter is not
_MISPLACED_EM = 0.15  # the recogniser places a character no better
_SURE_SPACE_EM = 0.4  # no font leaves as much between two digits of one number
_LETTER_SPACE_EM = 0.28  # nor as much between two letters
_HALF_RAISED_MARK = re.compile("[a-z0-9]⁾")
_BLURRED_MARK = re.compile(r'(?<=\d)[°€"“”]⁾?$')
_RAISED_BRACKET_EM = 0.48  # its least height; a degree sign and an inch mark are lower
_NARROWEST_SPACE_EM = 0.17  # between two numbers; the recogniser sees spaces in narrower gaps too


@dataclass
class SeenWord:
    text: str
    box: PixelBox
    baseline: float
    size: float  # of its font, in pixels
    is_uncertain: bool = False
    angle: int = 0  # 90 if it runs upward, 270 if downward


@dataclass
class InkedWord:
    """The characters of a word, and the columns of ink that it is made of."""

    characters: list[Character]  # with their x on the page
    columns: list[PixelBox]

    @property
    def text(self) -> str:
        return "".join(character.text for character in self.characters)

    def inked(self) -> list[tuple[str, PixelBox]]:
        """Returns each character with its column of ink. Characters that touch have the same."""
        return list(zip(self.text, _cheapest_columns(self.characters, self.columns), strict=True))


def _cheapest_columns(characters: list[Character], columns: list[PixelBox]) -> list[PixelBox]:
    """Lays characters over columns in their order: each near its place, in ink of its kind, and no ink left over."""
    height = max(box.height for box in columns)
    is_low = np.array([box.height < _LOW_MARK * height for box in columns])
    lefts, _, rights, _ = np.array(columns).T
    order = np.arange(len(columns))
    steps = order[:, None] - order
    passing = np.where(steps < 0, np.inf, np.maximum(steps - 1, 0) * height)  # from one column to another
    costs, origins = order * float(height), []
    for number, (text, x, _) in enumerate(characters):
        if number:
            origins.append((costs + passing).argmin(axis=1))
            costs = (costs + passing).min(axis=1)
        is_unlike = is_low if text in _HEIGHTS_EM else ~is_low & (text in ".,")
        costs = costs + np.maximum(np.maximum(lefts - x, x - rights), 0) + is_unlike * height / 2
    path = [int((costs + order[::-1] * height).argmin())]
    for origin in reversed(origins):
        path.append(origin[path[-1]])
    return [columns[index] for index in reversed(path)]


def split_words(characters: list[Character], columns: list[PixelBox]) -> list[InkedWord]:
    """Splits a snippet at its spaces, and wherever the ink leaves a wide gap between two digits."""
    em = float(np.quantile([box.height for box in columns], 0.75)) / DIGIT_EM
    gaps = [(one.right, two.left) for one, two in pairwise(columns)]
    shown = [(index, character) for index, character in enumerate(characters) if character.text != " "]
    words, start = [InkedWord([character for _, character in shown[:1]], [])], 0
    for (before, last), (index, character) in pairwise(shown):
        is_spaced = index > before + 1 or character.text == "["  # a unit stands apart
        is_last_letter = [each.text for each in characters[index + 1 : index + 2]] == [" "]
        if is_last_letter and not is_spaced and not character.text.isdigit():
            between = []  # the gap may be that of the next space
        else:
            low, high = last.x - is_spaced * _MISPLACED_EM * em, character.x + is_spaced * _MISPLACED_EM * em
            between = [n for n in range(start, len(gaps)) if gaps[n][1] > low and gaps[n][0] < high]
        widest = max(between, key=lambda n: gaps[n][1] - gaps[n][0], default=None)
        if widest is not None:
            gap = (gaps[widest][1] - gaps[widest][0]) / em
            if gap > _narrowest_space_em(last.text, character.text, is_spaced=is_spaced):
                words[-1].columns = columns[start : widest + 1]
                words.append(InkedWord([], []))
                start = widest + 1
        words[-1].characters.append(character)
    words[-1].columns = columns[start:]
    return words if shown else []


def _narrowest_space_em(before: str, after: str, *, is_spaced: bool) -> float:
    """Returns the least gap that parts two words. `is_spaced` says whether the recogniser saw a space there."""
    in_number = after.isdigit() and before in "0123456789.,"
    if is_spaced:
        return _NARROWEST_SPACE_EM if in_number else -math.inf
    if not after.isalnum():
        return math.inf
    return _SURE_SPACE_EM if in_number or "1" in (before, after) else _LETTER_SPACE_EM


def guess_types(inked: list[tuple[str, PixelBox]]) -> dict[PixelBox, tuple[float, float]]:
    """Returns the baseline and the font size at which each column of ink would be the characters that were read."""
    letters: dict[PixelBox, list[tuple[float, float]]] = {}
    for text, box in inked:
        if text in _HEIGHTS_EM:
            letters.setdefault(box, []).append(_HEIGHTS_EM[text])
    guesses = {}
    for box, heights in letters.items():
        above, below = map(max, zip(*heights, strict=True))
        size = box.height / (above + below)
        guesses[box] = box.bottom - below * size, size
    return guesses


def measure_type(words: list[InkedWord]) -> tuple[float, float]:
    """Returns the baseline and the font size of a snippet."""
    guesses = [guess for word in words for guess in guess_types(word.inked()).values()]
    if not guesses:
        box = PixelBox.around(box for word in words for box in word.columns)
        return box.bottom, box.height / DIGIT_EM
    # A symbol comes before its index, however long that is.
    largest = max(float(np.quantile([size for _, size in guesses], 0.75)), guesses[0][1] * (len(words) == 1))
    baselines, sizes = zip(*(guess for guess in guesses if guess[1] >= _FULL_SIZE * largest), strict=True)
    is_symbol = len(words) == 1 and words[0].text[0].isalpha() and ")" not in words[0].text
    return min(median(baselines), baselines[0] if is_symbol else math.inf), median(sizes)


def is_raised(box: PixelBox, baseline: float, size: float) -> bool:
    return box.bottom < baseline - _RAISED_EM * size and box.top < baseline - _X_HEIGHT_EM * size


def text_with_superscripts(word: InkedWord, baseline: float, size: float) -> str:
    text = ""
    for character, box in word.inked():
        is_exponent_sign = character == "-" and box.bottom < baseline - _X_HEIGHT_EM * size
        is_up = is_raised(box, baseline, size) if character != "-" else is_exponent_sign
        # Capitals have no superscripts, and a small raised `c` looks like one.
        text += superscript(character.lower() if character in "COSVWXZ" else character) if is_up else character
    last = word.columns[-1]
    if is_raised(last, baseline, size) and last.height > _RAISED_BRACKET_EM * size:
        text = _BLURRED_MARK.sub("ᵒ⁾", text)
    # The letter of a footnote mark often touches its word, while the bracket stands free.
    return _HALF_RAISED_MARK.sub(lambda mark: superscript(mark[0]), text)

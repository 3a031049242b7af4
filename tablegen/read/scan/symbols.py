"""Reads a symbol with an index, such as `ρk`, once more. The recogniser drops indices, and knows little Greek."""

import re
from statistics import median

import numpy as np

from tablegen.read.scan.networks import Character, recognise
from tablegen.read.scan.raster import PixelBox, resized
from tablegen.read.scan.snippets import READING_HEIGHT, PageInk, Snippet, set_on_line
from tablegen.read.scan.words import InkedWord, SeenWord, guess_types

_BELOW_TOP, _ABOVE_FOOT = 0.15, 0.12  # of the symbol's height: where an index starts, and where it ends, at the highest
_LOWEST_LETTER = 0.35  # of the same; anything lower at the end is a comma or a full stop
_LARGEST_INDEX, _USUAL_INDEX = 0.85, 0.7  # against the type of its symbol
_USUAL_DROP = 0.25  # of the symbol's height, from its baseline to that of the index
_TAIL = 0.28  # of the height of `ρ` and `γ`, below their baseline
_PARTIAL_FACTOR = re.compile(r"[yYγ]m\W*")
_GREEK = {"p": "ρ", "P": "ρ", "ρ": "ρ", "y": "γ", "Y": "γ", "γ": "γ"}
_LOOKALIKES = {"1": "l", "I": "l", "|": "l", "0": "O"}  # a digit has no index
# Of the symbol's height, for an index that is read apart. A unit such as `g` starts higher, and the next line lower.
_INDEX_TOPS, _WIDEST_GAP = (0.4, 1.3), 0.4


def with_index_read(word: InkedWord, snippet: Snippet, ink: PageInk) -> InkedWord:
    """Returns the word with its index read at full size. Any other word is returned as it is."""
    head = word.columns[0]
    # The index of the partial factor is a capital as small as an `m`.
    inked = [("M" if text == "m" and _PARTIAL_FACTOR.fullmatch(word.text) else text, box) for text, box in word.inked()]
    index = _index_columns(word.columns)
    (symbol, *others), letters = [text for text, box in inked if box == head] or [""], guess_types(inked)
    # Where a digit or a point follows, it may be a number, and no digit of that is ever changed.
    is_lookalike = symbol in _LOOKALIKES and word.text[1:2].isalpha() and inked[1][1] in index
    if not index or others or not (symbol.isalpha() or is_lookalike):
        return word
    guesses = [letters[box] for box in index if box in letters]
    size = letters[head][1] if head in letters else head.height
    if guesses:
        baseline, index_size = median(guess[0] for guess in guesses), median(guess[1] for guess in guesses)
    elif any(box in index for _, box in inked):
        return word
    else:  # the index was not read at all
        baseline, index_size = min(index[0].bottom, head.bottom + _USUAL_DROP * head.height), _USUAL_INDEX * size
    # A letter with a tail ends where its index stands; a capital ends higher.
    has_tail = symbol in _GREEK and baseline < head.bottom + _ABOVE_FOOT * head.height
    floor = head.bottom - has_tail * _TAIL * head.height
    if index_size > _LARGEST_INDEX * size or baseline < floor + _ABOVE_FOOT * head.height:
        return word
    box = PixelBox.around(index)
    again = recognise(_on_one_line(ink, snippet, head, floor, box, baseline))
    again = [character for character in again if character.text != " "][1:]
    if not again or (is_lookalike and not again[0].text.isalpha()):
        return word
    meant = _GREEK[symbol] if has_tail else _LOOKALIKES[symbol] if is_lookalike else None
    first = word.characters[0]._replace(text=meant, confidence=1) if meant else word.characters[0]
    spread = [
        Character(c.text, box.left + (n + 0.5) * box.width / len(again), c.confidence) for n, c in enumerate(again)
    ]
    rest = [character for character, (_, at) in zip(word.characters, inked, strict=True) if at.x > box.right]
    return InkedWord([first, *spread, *rest], word.columns)


def restore_letters(words: list[SeenWord]) -> None:
    """Makes an `l` of a lone `1` whose index hangs so low that it was read apart, as a word of its own."""
    indices = [word.box for word in words if word.text[0].isalpha() and not word.angle]
    for word in words:
        if word.text in _LOOKALIKES and not word.angle and any(_is_index_of(word.box, box) for box in indices):
            word.text = _LOOKALIKES[word.text]


def _is_index_of(head: PixelBox, box: PixelBox) -> bool:
    highest, lowest = (head.top + share * head.height for share in _INDEX_TOPS)
    is_next = head.x < box.left < head.right + _WIDEST_GAP * head.height
    return is_next and highest < box.top < lowest and box.bottom > head.bottom + _ABOVE_FOOT * head.height


def _index_columns(columns: list[PixelBox]) -> list[PixelBox]:
    head, index = columns[0], []
    for box in columns[1:]:
        if box.top < head.top + _BELOW_TOP * head.height or box.bottom < head.bottom - _ABOVE_FOOT * head.height:
            break
        index.append(box)
    while index and index[-1].height < _LOWEST_LETTER * head.height:
        index.pop()
    return index


def _on_one_line(
    ink: PageInk, snippet: Snippet, head: PixelBox, floor: float, index: PixelBox, baseline: float
) -> np.ndarray:
    """Returns a picture in which the index stands on the baseline of its symbol, and is as large."""
    symbol, small = (ink.alone(snippet.within(box)) for box in (head, index))
    large = resized(small, small.shape[1] / _USUAL_INDEX, len(small) / _USUAL_INDEX)
    ascents = round(floor - head.top), round((baseline - index.top) / _USUAL_INDEX)
    tops = [max(ascents) - ascent for ascent in ascents]
    height = max(top + len(part) for top, part in zip(tops, (symbol, large), strict=True))
    parts = [
        np.pad(part, ((top, height - top - len(part)), (0, 0)), constant_values=255)
        for top, part in zip(tops, (symbol, large), strict=True)
    ]
    return set_on_line(np.hstack(parts), READING_HEIGHT)

"""Decides whether a word was surely read. It knows nothing of what the word should say."""

import re
from statistics import median

from tablegen.read.scan.networks import Character
from tablegen.read.scan.raster import PixelBox
from tablegen.read.scan.snippets import PageInk, Snippet
from tablegen.read.scan.words import DIGIT_EM, InkedWord, is_raised

_SURE_DIGIT, _SURE_LETTER = 0.9, 0.5  # a wrong letter mostly spoils a word visibly, a wrong digit never does
_SECOND_HEIGHT, _SECOND_STRETCH = 27, 1.2  # lower and wider than at the first reading
_NUMBER = re.compile(r"[-–+]?\d[\d.,]*")
_LETTER_FOR_DIGIT = re.compile(r"[\d.,]*[OoIl|][\d.,OoIl|]*|[\d.,]*\d[.,]?[SB][.,]?\d[\d.,]*")
_UNEVEN = 0.17  # of a digit's height: the digits of a number differ by less at the top and at the foot
_SHALLOWEST_COMMA, _DEEPEST_POINT = 0.06, 0.16  # of the same, below the baseline
_WIDEST_DIGIT = 1.0  # against its height, with the gap to the next
_STRIKE = 0.98  # a stroke through this share of a number's width strikes it out; the bars of `44` take less


def is_doubtful(word: InkedWord, snippet: Snippet, ink: PageInk, baseline: float, size: float) -> bool:
    """Tells whether some character of a word may be another, or some of its ink was not read."""
    inked = zip(word.characters, word.inked(), strict=True)
    # Whichever letter a footnote has, its number is the same.
    telling = [each for each, (text, box) in inked if text.isdigit() or not is_raised(box, baseline, size)]
    if any(character.confidence < _SURE_LETTER for character in telling):
        return True
    if _LETTER_FOR_DIGIT.fullmatch(word.text):
        return True
    if not any(map(str.isdigit, word.text)):
        return False
    alone = snippet.within(PixelBox.around(word.columns))
    return (
        _is_unsure(word.characters)
        or _differs_from_its_ink(word, baseline, size)
        or _is_struck_out(alone, ink, baseline, size)
        or _differs_at_second_reading(word, alone, ink)
    )


def _figures(characters: list[Character]) -> list[str]:
    """Returns the digits, and the marks before digits. A comma is as good as a point unless it may group thousands."""
    text = "".join(character.text for character in characters).replace(" ", "")
    return re.findall(r"\d|[.,](?=\d)", re.sub(r",(?!\d{3})", ".", text))


def _is_unsure(characters: list[Character]) -> bool:
    return any(character.confidence < _SURE_DIGIT for character in characters if character.text.isdigit())


def _differs_at_second_reading(word: InkedWord, alone: Snippet, ink: PageInk) -> bool:
    again = ink.read(alone, _SECOND_HEIGHT, _SECOND_STRETCH)
    return _figures(again) != _figures(word.characters) or _is_unsure(again)


def _differs_from_its_ink(word: InkedWord, baseline: float, size: float) -> bool:
    """Tells whether a plain number has more ink than its characters explain, or ink of another shape."""
    level = [(text, box) for text, box in word.inked() if text in "-–" or not is_raised(box, baseline, size)]
    if not _NUMBER.fullmatch("".join(text for text, _ in level)):
        return False
    height = DIGIT_EM * size
    digits = [box for text, box in level if text.isdigit()]
    shared = {box: [text for text, other in level if other == box] for _, box in level}
    top = median(box.top for box in digits)
    raised = [box for _, box in word.inked() if box not in shared]
    unread = set(word.columns).difference(shared, raised)
    # The bracket of a footnote mark is often passed over.
    if any(not (raised and box.x > raised[0].x and is_raised(box, baseline, size)) for box in unread):
        return True
    for box, texts in shared.items():
        depth = (box.bottom - baseline) / height
        if box in digits and (abs(box.top - top) > _UNEVEN * height or ("," not in texts and abs(depth) > _UNEVEN)):
            return True
        if box.width > height * sum(_WIDEST_DIGIT * (0.5 if text in ".," else 1) for text in texts):
            return True
        if ("," in texts and depth < _SHALLOWEST_COMMA) or (texts == ["."] and depth > _DEEPEST_POINT):
            return True
    return False


def _is_struck_out(word: Snippet, ink: PageInk, baseline: float, size: float) -> bool:
    height = DIGIT_EM * size
    middle = PixelBox(word.box.left, round(baseline - 0.7 * height), word.box.right, round(baseline - 0.3 * height))
    crossed = ink.own_ink(word, middle) | ink.ruled[middle.area]
    return word.box.width > height and bool((crossed.mean(axis=1) > _STRIKE).any())

"""Checks that the fonts of a page draw the characters that they name."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from tablegen.read.layout.ink import UNKNOWN
from tablegen.read.pdf.likeness import CHARACTERS, DIGITS, likeness
from tablegen.read.pdf.sightings import Sighting, is_private, pixel_boxes

# Likenesses are correlations. In real fonts no digit is this much like another, and by this much more than like itself.
_CLEARLY_LIKE, _OTHER_DIGIT = 0.85, 0.12
_LIKE = 0.8
_AS_LIKE = 0.04  # as the best; an o is about as like an O, and needs no closer look
_OTHER_CHARACTER = 0.25  # letters differ more between fonts, and any upright stroke is a little like a 1
_LOWEST_PIXELS = 11  # lower digits blur
_FEWEST_SHAPES = 4  # fewer may be the bullets of a symbol font
_MOSTLY_WRONG, _PARTLY_WRONG = 0.6, 0.3  # of a font's shapes: a named one is then scrambled, and a guess is wrong
_FEWEST_DIGITS = 3  # different ones; fewer may be a page number, a round bullet, or an a that is shaped like a 0
_MOST_UNKNOWN = 0.25  # of a page's glyphs; less may be a logo or the signs of formulas


class _Shape(NamedTuple):
    """The glyphs of a font that are alike."""

    glyphs: list[Sighting]
    is_wrong: bool | None  # None where there is no model of the character that they name
    digit: str | None  # that they look like
    is_other_digit: bool


def check_spelling(sightings: list[Sighting]) -> bool:
    """Makes the text of scrambled fonts UNKNOWN. Returns whether the rest still gives the page's words and numbers."""
    seen = [each for each in sightings if each.round and not each.is_gone]
    by_font: dict[int, list[Sighting]] = defaultdict(list)
    for each in seen:
        by_font[each.glyph.font[0]].append(each)
    shapes = [shape for glyphs in by_font.values() for shape in _checked_shapes(glyphs)]
    is_lie = any(shape.is_other_digit for shape in shapes)
    if not any(text == UNKNOWN or is_private(text) for text in {each.glyph.text for each in sightings}):
        return not is_lie
    unknown = sum(not _is_known(each) for each in seen)
    lost = [shape for shape in shapes if shape.digit and not _is_known(shape.glyphs[0])]
    has_lost_digits = len({shape.digit for shape in lost}) >= _FEWEST_DIGITS
    for each in (each for shape in lost for each in shape.glyphs):
        each.glyph = each.glyph._replace(text=UNKNOWN)
    for each in sightings:
        if is_private(each.glyph.text) or (each.is_gone and each.glyph.text == UNKNOWN):  # a bullet, or a space
            each.glyph, each.round = each.glyph._replace(text=" "), None
    return not is_lie and not has_lost_digits and unknown <= _MOST_UNKNOWN * len(seen)


def _is_known(each: Sighting) -> bool:
    return each.glyph.text != UNKNOWN and not is_private(each.glyph.text)


def _checked_shapes(glyphs: list[Sighting]) -> list[_Shape]:
    """Returns the shapes of one font, and makes its text UNKNOWN if too many of them are wrong."""
    shapes = _shapes(glyphs)
    verdicts = [shape.is_wrong for shape in shapes if shape.is_wrong is not None]
    wrong = sum(verdicts) / len(verdicts) if verdicts else 1
    is_scrambled = len(verdicts) >= _FEWEST_SHAPES and wrong >= _MOSTLY_WRONG
    is_scrambled |= len({shape.digit for shape in shapes if shape.digit and shape.is_wrong}) >= _FEWEST_DIGITS
    for each in glyphs if is_scrambled or wrong > _PARTLY_WRONG else ():
        if is_scrambled or not each.is_named:
            each.glyph = each.glyph._replace(text=UNKNOWN)
    return shapes


def _shapes(glyphs: list[Sighting]) -> list[_Shape]:
    alike: dict[tuple[str, int, float, float], list[Sighting]] = defaultdict(list)
    for each in glyphs:
        if not each.obstruction:
            (left, bottom, right, top), glyph = each.box, each.glyph
            percent = glyph.size / 100
            width, height = round((right - left) / percent), round((top - bottom) / percent)
            alike[glyph.text, glyph.angle, width, height].append(each)
    batches: dict[tuple[int, int], list[list[Sighting]]] = defaultdict(list)
    for (_, angle, _, _), group in alike.items():
        if not angle % 90:
            group.sort(key=lambda each: -each.glyph.size)
            batches[id(group[0].round), angle].append(group)
    shapes = []
    for (_, angle), groups in batches.items():
        largest = [group[0] for group in groups]
        assert largest[0].round
        stencil, boxes = largest[0].round.stencil, pixel_boxes(largest)
        scores = likeness(stencil, boxes, angle, at_a_glance=True)
        names = np.array([CHARACTERS.find(each.glyph.text) for each in largest])
        own = np.where(names < 0, 0, scores[np.arange(len(names)), names])
        # Of a sign without a model, such as a Greek letter, only the lack of a name is a reason to look closer.
        matters = (names >= 0) | ~np.array([each.is_named and _is_known(each) for each in largest])
        if (in_doubt := matters & (own < np.maximum(scores.max(axis=1) - _AS_LIKE, _LIKE))).any():
            scores[in_doubt] = likeness(stencil, boxes[in_doubt], angle)
        shapes += [_shape(group, row) for group, row in zip(groups, scores, strict=True)]
    return shapes


def _shape(glyphs: list[Sighting], scores: np.ndarray) -> _Shape:
    text, angle, (left, top, right, bottom) = glyphs[0].glyph.text, glyphs[0].glyph.angle, glyphs[0].pixels
    best, digit, best_digit = scores.max(), CHARACTERS[scores[DIGITS].argmax()], scores[DIGITS].max()
    looks = digit if best_digit > max(_LIKE, best - _OTHER_DIGIT / 2) and digit != "1" else None
    if len(text) != 1 or text not in CHARACTERS:
        return _Shape(glyphs, None, looks, False)
    own = max(scores[CHARACTERS.index(spelt)] for spelt in (text, text.swapcase()))  # small capitals are named small
    is_sharp = (right - left if angle % 180 else bottom - top) >= _LOWEST_PIXELS
    is_other = best_digit > _CLEARLY_LIKE and best_digit - own > (_OTHER_CHARACTER if digit == "1" else _OTHER_DIGIT)
    return _Shape(glyphs, bool(best - own > _OTHER_CHARACTER), looks, text.isdigit() and is_sharp and is_other)

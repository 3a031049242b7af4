"""Finds what is drawn through, over or against a word and changes how it reads."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from tablegen.read.grid import Obstruction
from tablegen.read.layout.geometry import Extent, around
from tablegen.read.pdf.camera import PALE_STROKE, Flags, Floats, PageCamera, Pixels
from tablegen.read.pdf.drawn_signs import BELOW_EM, SIGN_WINDOW_EM, has_drawn_sign
from tablegen.read.pdf.sightings import Sides, SightedWord, Sighting

_DARK = 112  # greys off the ground, of 255; a watermark is paler
_MARGIN_EM = 0.3  # how far to look above and below a word
_CLEARANCE_EM = 0.12  # a digit ends within this of its neighbours' height, and a rule goes on
_REACH_EM = 0.65  # and how far before and after it
_BESIDE_EM = 0.33  # the stem of a 1 that is added to a number starts this near to it, and the key of a legend not
_MIDDLE = 0.22  # of a word's height at its top and at its foot, where a line is a rule or an underline
_THICKEST_STROKE_EM = 0.27
_MOST = 0.8  # a line that is dashed, or starts a little late, still fills this share
_SMALLEST_BLOT_EM2 = {True: 0.008, False: 0.04}  # a decimal point in a number, and half a letter in other words
_BLOCK_EM = 0.3  # no stroke of a digit is this wide


class _Patch(NamedTuple):
    """How far the pixels in and around a word differ from its ground, turned so that the word runs to the right."""

    differences: Floats
    tone: float  # of that ground
    along: int  # the margin before and after the word
    across: int  # and above and below it
    em: float

    def inside(self, values: Flags, inset: int = 0) -> Flags:
        return values[self.across + inset : -self.across - inset, self.along + inset : -self.along - inset]


def defacement(word: SightedWord, bare: Pixels, camera: PageCamera) -> Obstruction | None:
    """Judges the digits of a word, or else its letters. `bare` is the page without any text."""
    if word[0].glyph.angle % 90:
        return None
    digits = [each for each in word if each.glyph.text.isdigit()]
    signs = digits or [each for each in word if each.glyph.text.isalpha()]
    if not signs or not all(each.round and each.round.ground.size for each in signs):
        return None
    if patch := _patch(signs, bare, camera):
        marks = _without_rules(patch)
        if _is_struck_out(patch):
            return Obstruction.STRUCK_OUT
        if _is_blotted(patch, marks, bool(digits)) or (digits and _has_digit_beside(patch, marks, digits, camera)):
            return Obstruction.COVERED
        if digits and _has_sign(digits, bare, patch):
            return Obstruction.COVERED
    # Other text on the word shows in the ground of its round, but so do its own glyphs of other rounds.
    is_overlaid = any(each.round and each.round.ground is not bare for each in signs)
    for ground, piece in _pieces(word, signs) if is_overlaid else ():
        patch = None if ground is bare else _patch(piece, ground, camera)
        if patch and (_is_struck_out(patch) or _is_blotted(patch, _without_rules(patch), bool(digits))):
            return Obstruction.COVERED
    return None


def _pieces(word: SightedWord, signs: list[Sighting]) -> Iterator[tuple[Pixels, list[Sighting]]]:
    """Yields the signs of each unbroken stretch of a word that was measured in one round, with that round's ground."""
    for _, stretch in groupby(enumerate(word), lambda pair: (id(pair[1].round), pair[1].order - pair[0])):
        piece = [each for _, each in stretch if each in signs]
        if piece and piece[0].round:
            yield piece[0].round.ground, piece


def _patch(signs: list[Sighting], ground: Pixels, camera: PageCamera) -> _Patch | None:
    """Returns None where the ground of the word's line is even, as it mostly is."""
    em = signs[0].glyph.size * camera.scale
    along, across = math.ceil(_REACH_EM * em), math.ceil(_MARGIN_EM * em)
    pixels = _surroundings(ground, around([each.pixels for each in signs]), signs[0].glyph.angle, along, across)
    line, word = pixels[across : int(BELOW_EM * em) - across], pixels[across:-across, along:-along]
    greys = line.tobytes()  # for so few pixels, much faster than NumPy
    if not word.size or not greys.strip(greys[:1]) or line.max() - line.min() < PALE_STROKE:
        return None
    tone = float(np.median(word))
    return _Patch(np.abs(pixels - tone), tone, along, across, em)


def _surroundings(ground: Pixels, box: Sides, angle: int, along: int, across: int) -> Pixels:
    """Returns the pixels in and around a box, turned so that its text runs to the right."""
    x, y = (across, along) if angle % 180 else (along, across)
    left, top, right, bottom = round(box[0]) - x, round(box[1]) - y, round(box[2]) + x, round(box[3]) + y
    if left >= 0 and top >= 0 and right <= ground.shape[1] and bottom <= ground.shape[0]:
        patch = ground[top:bottom, left:right]
    else:
        patch = ground.take(range(top, bottom), axis=0, mode="clip").take(range(left, right), axis=1, mode="clip")
    return np.rot90(patch, -angle // 90) if angle else patch


def _is_struck_out(patch: _Patch) -> bool:
    """Returns whether a thin line runs through the middle of a word, level or slanted."""
    marks = patch.inside(patch.differences > PALE_STROKE)
    if not marks.any():
        return False
    edge, thickness = round(_MIDDLE * len(marks)), marks.sum(axis=0)
    is_thin = (thickness > 0) & (thickness <= _THICKEST_STROKE_EM * patch.em)
    return bool(is_thin.mean() >= _MOST and marks[edge : len(marks) - edge].any(axis=0).mean() >= _MOST / 2)


def _beyond(patch: _Patch) -> int:
    """Returns how many of a patch's rows, at its top and at its foot, no digit on the word's line reaches."""
    return max(1, round(patch.across - _CLEARANCE_EM * patch.em))


def _without_rules(patch: _Patch) -> Flags:
    """Returns the dark marks, but no underline, and no rule or edge of a cell that runs on past the word."""
    marks, beyond = patch.differences > _DARK, _beyond(patch)
    rest = marks & (marks.sum(axis=1) < marks.shape[1] - patch.along)[:, None]
    foot = len(marks) - patch.across - round(_MIDDLE * (len(marks) - 2 * patch.across))
    rest[foot:] &= (marks[foot:, patch.along : -patch.along].mean(axis=1) < _MOST)[:, None]
    heights = marks.sum(axis=0)
    is_dotted = rest[:beyond].any(axis=0) & rest[-beyond:].any(axis=0) & (heights > (1 - _MOST) * len(marks))
    return rest & ~is_dotted & (heights < len(marks) - 2 * beyond)


def _is_blotted(patch: _Patch, marks: Flags, is_number: bool) -> bool:
    return bool(patch.inside(marks, 1).sum() >= _SMALLEST_BLOT_EM2[is_number] * patch.em**2)


def _has_digit_beside(patch: _Patch, marks: Flags, digits: list[Sighting], camera: PageCamera) -> bool:
    """Returns whether strokes as high as a number stand against it, which are no ring around it."""
    _, _, along, across, em = patch
    if marks[: across - 1, along:-along].any() and marks[1 - across :, along:-along].any():
        return False
    bearing = ((digits[-1].glyph.right - digits[0].glyph.left) * camera.scale - marks.shape[1]) / 2 + along
    near, beyond = round(_BESIDE_EM * em + max(bearing, 0)), _beyond(patch)
    for side in (marks[:, along - 1 :: -1], marks[:, -along:]):
        line = side[across:-across]
        if line[:, :near].any() and line.any(axis=1).mean() >= _MOST:
            is_block = line.all(axis=0).sum() > _BLOCK_EM * em
            if not (is_block or side[:beyond].any() or side[-beyond:].any()):
                return True
    return False


def _has_sign(digits: list[Sighting], bare: Pixels, patch: _Patch) -> bool:
    marks = patch.differences > PALE_STROKE
    if not (marks & ~marks.all(axis=0) & ~marks.all(axis=1, keepdims=True)).any():
        return False  # nothing but rules, as around most numbers of a grid
    assert digits[0].round
    along, across = math.ceil(SIGN_WINDOW_EM * patch.em), 2 * patch.across
    box, angle = around([each.pixels for each in digits]), digits[0].glyph.angle
    pixels, stencil = (_surroundings(each, box, angle, along, across) for each in (bare, digits[0].round.stencil))
    place = Extent(along, across, len(pixels.T) - along, len(pixels) - across)
    return has_drawn_sign(np.abs(pixels - patch.tone), stencil, place, patch.em)

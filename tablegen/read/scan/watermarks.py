"""Lifts a watermark off a straightened page: large shapes of one pale tone, through which dark text shows.

Depths are shares of the ground's brightness, from 0 on the ground to 1 in black ink.
"""

from typing import NamedTuple

import cv2
import numpy as np

from tablegen.read.scan.raster import DIGIT_HEIGHT, Blob, PixelBox, Pixels, block, find_blobs

_SMOOTHING = 1.0  # pixels
_BAND_DIGITS = 24  # rules and shaded rows or columns are longer, and the stem of a watermark's letter is not
_FAINTEST, _DARKEST = 0.05, 0.5  # depths of a watermark
_BLUR, _HALO, _STROKE = 5, 7, 9  # pixels: of an edge, of a dark stroke's edges, and what no stroke of the text fills
_LETTER_DIGITS = 3  # a letter of a watermark is higher and wider, and two lines of grey text that touch are not
_TEXT_DIGITS = 1.6  # a letter or a dash of the text is smaller, and a shaded cell is not
_SMALLEST_PIECE = 30  # pixels inside its edges, where grey type has none
_FULLEST = 0.75  # of its box; a shaded cell fills more
_SOLID = 0.25  # of its pixels lie inside its edges; blurred text and the lines of a drawing have fewer
_EVEN = 0.05  # the middle half of their depths lie within this, unlike those of a photo
_FEWEST_LETTERS = 3  # of the text; fewer may be chance
_PALER = 0.6  # than the text on it; a darker one cannot be lifted without harm to thin strokes
_SAME_TONE = 1.4  # a ratio of depths
_STANDS_OUT = 0.05  # ink is deeper than the watermark by this
_FAINTEST_POINT = 0.35  # blur takes more from a point than from a letter
_GREY_TYPE = 0.1, 0.42  # depths
_LETTER_HEIGHTS = 0.6, 1.45  # in digits
_SHOWS_THROUGH = 0.7  # ink within its strokes against ink around them; with less it may lie on top, and has to stay


class Watermark(NamedTuple):
    area: Pixels  # a mask
    pieces: list[PixelBox]
    clear_ink: Pixels  # a mask of the text of which nothing was lifted off

    def touches(self, box: PixelBox) -> bool:
        return bool(self.area[box.area].any())

    def may_have_taken(self, word: PixelBox) -> bool:
        """Tells whether a word is so pale that a part of it may have gone with the watermark."""
        return self.touches(word.grown(DIGIT_HEIGHT, 0)) and not self.clear_ink[word.area].any()


def lift_watermark(grey: Pixels) -> tuple[Pixels, Watermark | None]:
    """Returns the page without its watermark, and where that was."""
    smooth = cv2.GaussianBlur(grey, (0, 0), _SMOOTHING)
    band = _BAND_DIGITS * DIGIT_HEIGHT
    ground = np.minimum(_closed(smooth, band, 1), _closed(smooth, 1, band)).astype(np.float32)
    ground = np.maximum(ground - np.median((ground - smooth)[::4, ::4]), 1)  # closing lifts it by the grain
    depth = 1 - smooth / ground
    if not (found := _find_pieces(depth, ruled=ground < _closed(ground, _STROKE, _STROKE) * (1 - _FAINTEST))):
        return grey, None
    area, pieces, tone = found
    ink = (depth > tone + _STANDS_OUT) | _points_and_dashes(depth > max(tone / _SAME_TONE, _FAINTEST_POINT))
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (_STROKE, _STROKE))
    under = np.clip(1 - cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, disc) / ground, 0, tone)
    within = ~_grown((under < tone / _SAME_TONE) | ~_grown(area, DIGIT_HEIGHT), _BLUR)
    dark = depth > _DARKEST
    if not within.any() or dark[within].mean() < _SHOWS_THROUGH * dark[_grown(area, 4 * DIGIT_HEIGHT)].mean():
        return grey, None
    # What is left of it now are corners and hairlines, which only their shape tells from grey type.
    rest = (depth - under) / (1 - under)
    grey_type = _grey_type(rest, area)
    lifted = np.where(_grown(ink, _BLUR) | _grown(grey_type, 2 * _HALO), np.minimum(grey / (1 - under), 255), ground)
    cleaned = np.where(_with_crossed_words(area, depth), lifted, grey).astype(np.uint8)
    return cleaned, Watermark(area, pieces, grey_type | (rest > tone + 2 * _STANDS_OUT))


def _find_pieces(depth: Pixels, ruled: Pixels) -> tuple[Pixels, list[PixelBox], float] | None:
    """Returns the mask of a watermark, the boxes of its pieces, and its depth."""
    crossing = _grown(depth > _DARKEST, _HALO) | _grown(ruled, 3)
    pale = _without_grain((depth > _FAINTEST) & ~crossing)
    labels, blobs = find_blobs(pale | (_closed(pale, _HALO + _STROKE, _HALO + _STROKE) & crossing))
    inner = cv2.erode(pale, block(_BLUR, _BLUR)) * labels
    sizes = np.bincount(inner[inner > 0], minlength=len(blobs) + 1)
    tones = {
        blob: tone for blob in blobs if sizes[blob.label] > _SMALLEST_PIECE and (tone := _tone(blob, depth, inner))
    }
    letters = [blob for blob in tones if min(blob.box.width, blob.box.height) > _LETTER_DIGITS * DIGIT_HEIGHT]
    letters = [blob for blob in letters if sizes[blob.label] > _SOLID * blob.pixels]
    letters, text_depth = _crossed(letters, labels, depth) if letters else ([], 0)
    letters = [blob for blob in letters if tones[blob] < _PALER * text_depth]
    if len(letters) < 2:
        return None
    tone, reach = float(np.median([tones[blob] for blob in letters])), 2 * max(blob.box.height for blob in letters)
    near = PixelBox.around(blob.box for blob in letters).grown(reach, reach)
    pieces = [blob for blob in tones if blob.box.overlaps(near) and tones[blob] < _SAME_TONE * tone]
    return _mask(labels, pieces), [blob.box for blob in pieces], tone


def _tone(blob: Blob, depth: Pixels, inner: Pixels) -> float | None:
    """Returns the depth of a shape that is even and no shaded cell."""
    box = blob.box
    if min(box.width, box.height) > _TEXT_DIGITS * DIGIT_HEIGHT and blob.pixels > _FULLEST * box.width * box.height:
        return None
    low, high = np.quantile(depth[box.area][inner[box.area] == blob.label], [0.25, 0.75]).tolist()
    return high if high - low < _EVEN else None


def _crossed(shapes: list[Blob], labels: Pixels, depth: Pixels) -> tuple[list[Blob], float]:
    """Returns the shapes that dark letters touch, and the depth of those letters."""
    dark_labels, blobs = find_blobs(depth > _DARKEST)
    letters = _mask(dark_labels, [blob for blob in blobs if _is_letter(blob)])
    crossed = set(np.unique(labels[_grown(letters, _STROKE)]).tolist())
    found = [shape for shape in shapes if shape.label in crossed]
    return found, float(np.quantile(depth[letters & _grown(_mask(labels, found), _STROKE)], 0.9)) if found else 0


def _with_crossed_words(area: Pixels, depth: Pixels) -> Pixels:
    """Adds the words that a watermark touches, and the ends of its strokes that these cut off."""
    labels, _ = find_blobs(_grown(_without_grain(depth > _FAINTEST) | area, _STROKE))
    return np.isin(labels, np.unique(labels[area]), kind="table")


def _grey_type(depth: Pixels, area: Pixels) -> Pixels:
    """Returns the pale marks that are as high as letters, if there are some away from the watermark's `area` too."""
    labels, blobs = find_blobs(depth > _GREY_TYPE[0])
    dark, near = (set(np.unique(labels[mask]).tolist()) for mask in (depth > _GREY_TYPE[1], _grown(area, _STROKE)))
    letters = [blob for blob in blobs if _is_letter(blob) and blob.label not in dark]
    return _mask(labels, letters if sum(blob.label not in near for blob in letters) >= _FEWEST_LETTERS else [])


def _is_letter(blob: Blob) -> bool:
    return _LETTER_HEIGHTS[0] < blob.box.height / DIGIT_HEIGHT < _LETTER_HEIGHTS[1]


def _points_and_dashes(marks: Pixels) -> Pixels:
    labels, blobs = find_blobs(marks)
    return _mask(labels, [b for b in blobs if b.box.height <= _HALO and b.box.width < _TEXT_DIGITS * DIGIT_HEIGHT])


def _mask(labels: Pixels, blobs: list[Blob]) -> Pixels:
    return np.isin(labels, np.array([blob.label for blob in blobs], int), kind="table")


def _without_grain(mask: Pixels) -> Pixels:
    return cv2.morphologyEx(mask.astype(np.uint8), cv2.MORPH_OPEN, block(3, 3))


def _closed(pixels: Pixels, width: int, height: int) -> Pixels:
    return cv2.morphologyEx(pixels, cv2.MORPH_CLOSE, block(width, height))


def _grown(mask: Pixels, side: int) -> Pixels:
    return cv2.dilate(mask.astype(np.uint8), block(side, side)) > 0

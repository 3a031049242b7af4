"""Turns and scales a picture until its lines of text are level and its digits have the usual height."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.read.scan.raster import DIGIT_HEIGHT, Blob, Pixels, block, find_blobs, resized

_SURVEY_PIXELS = 9e6  # A4 at 300 dpi shows all letters
_MOST_PIXELS = 30e6  # A2 in small type; bounds the memory that later steps take
_MOST_ENLARGEMENT = 4  # smaller digits than this makes usual cannot be read anyway
_GROUND_PIXELS = 25  # wider than a stroke of ordinary type
_CLEAR_INK = 0.25  # darker than its ground by this share
_SOLID_PIXELS, _PALE = 9, 0.55  # a stroke this wide, with less than this share of the darkest ink, is a watermark
_LETTER_PIXELS = 5, 150  # smaller is dust, larger a drawing
_TALL_LETTERS = 0.7  # the quantile of the heights at which capitals and digits lie, in prose too
_MOST_SKEW = 15  # degrees
_SKEW_STEPS = 0.25, 0.02
_SKEW_SAMPLE = 60_000  # pixels of ink


class Straightened(NamedTuple):
    grey: Pixels
    to_original: np.ndarray  # 3 × 3, from its pixels to those of the picture that it was made from

    def upside_down(self) -> "Straightened":
        height, width = self.grey.shape
        half_turn = np.array([[-1, 0, width], [0, -1, height], [0, 0, 1]])
        return Straightened(self.grey[::-1, ::-1].copy(), self.to_original @ half_turn)


def straighten(grey: Pixels) -> Straightened:
    """Levels the lines of text. They may still be upside down, which only reading them can tell."""
    reduction = min(1, math.sqrt(_SURVEY_PIXELS / grey.size))
    ink = _clear_ink(resized(grey, grey.shape[1] * reduction, grey.shape[0] * reduction))
    labels, blobs = find_blobs(ink)
    letters = [blob for blob in blobs if _LETTER_PIXELS[0] <= max(blob.box.width, blob.box.height) <= _LETTER_PIXELS[1]]
    if not letters:
        return _transformed(grey, 0, reduction)
    is_letter = np.zeros(len(blobs) + 1, np.uint8)
    is_letter[[blob.label for blob in letters]] = 1
    text = is_letter[labels]
    is_sideways = _runs_sideways(text, letters)
    height = _tall_height([blob.box.width if is_sideways else blob.box.height for blob in letters])
    angle = 90 * is_sideways + _skew(np.rot90(text) if is_sideways else text)
    scale = min(DIGIT_HEIGHT / height * reduction, _MOST_ENLARGEMENT, math.sqrt(_MOST_PIXELS / grey.size))
    return _transformed(grey, angle, scale)


def _clear_ink(grey: Pixels) -> Pixels:
    smooth = cv2.GaussianBlur(grey, (0, 0), 0.7)
    ground = cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, block(_GROUND_PIXELS, _GROUND_PIXELS))
    depth = cv2.subtract(ground, smooth)
    least = _CLEAR_INK * np.median(ground[::8, ::8])
    solid = cv2.dilate(cv2.erode(depth, block(_SOLID_PIXELS, _SOLID_PIXELS)), block(*[2 * _SOLID_PIXELS] * 2))
    is_watermark = (solid > 0.8 * least) & (depth < _PALE * np.quantile(depth[::2, ::2], 0.999))
    return (depth > least) & (depth > cv2.dilate(depth, block(5, 5)) // 2) & ~is_watermark


def _tall_height(heights: list[int]) -> float:
    """Returns the height of the tall letters. Each counts by its height, so that specks count little."""
    return float(np.quantile(heights, _TALL_LETTERS, weights=heights, method="inverted_cdf"))


def _runs_sideways(text: Pixels, letters: list[Blob]) -> bool:
    """Tells whether letters stand closer together from top to bottom than from left to right."""
    reach = _tall_height([min(blob.box.width, blob.box.height) for blob in letters]) / 2
    across, down = (cv2.connectedComponents(cv2.dilate(text, block(*sides)))[0] for sides in ((reach, 1), (1, reach)))
    return down < across


def _skew(text: Pixels) -> float:
    """Finds the anticlockwise turn, in degrees, after which the ink lies in the sharpest rows."""
    ys, xs = np.nonzero(text)
    step = len(xs) // _SKEW_SAMPLE + 1
    # Without the jitter, the grid of pixels itself would look sharpest at no turn at all.
    across, down = xs[::step], ys[::step] + np.random.default_rng(0).random(len(ys[::step]))

    def sharpness(degrees: float) -> float:
        levels = down * math.cos(math.radians(degrees)) - across * math.sin(math.radians(degrees))
        return float(np.square(np.bincount((levels - levels.min()).astype(int))).sum())

    best, reach = 0.0, float(_MOST_SKEW)
    for fineness in _SKEW_STEPS:
        best, reach = max(np.arange(best - reach, best + reach, fineness).tolist(), key=sharpness), fineness
    return best


def _transformed(grey: Pixels, degrees: float, scale: float) -> Straightened:
    """Turns the picture anticlockwise and scales it, on a sheet that holds all of it."""
    # Warping alone would skip pixels where it reduces.
    source = resized(grey, grey.shape[1] * scale, grey.shape[0] * scale) if scale < 1 else grey
    (height, width), enlargement = source.shape, max(scale, 1)
    turn = np.vstack([cv2.getRotationMatrix2D((0, 0), degrees, enlargement), [0, 0, 1]])
    corners = turn[:2, :2] @ np.array([[0, width, 0, width], [0, 0, height, height]])
    turn[:2, 2] = -corners.min(axis=1)
    size = np.ceil(np.ptp(corners, axis=1)).astype(int).tolist()
    paper = float(np.median(source[::8, ::8]))
    level = cv2.warpAffine(source, turn[:2], size, flags=cv2.INTER_CUBIC, borderValue=paper)
    return Straightened(level, np.diag([grey.shape[1] / width, grey.shape[0] / height, 1]) @ np.linalg.inv(turn))

"""Finds numbers that a page shows as pictures or outlines, and so does not hold as text."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from pypdfium2 import raw

from tablegen.read.grid import PageBox
from tablegen.read.layout.geometry import around
from tablegen.read.pdf.camera import Flags, PageCamera, Pixels
from tablegen.read.pdf.likeness import DIGITS, likeness
from tablegen.read.pdf.marks import PixelSides, find_groups, long_uprights
from tablegen.read.pdf.objects import PageObject

_FEWEST_POINTS = 7  # in the outline of a digit; a box has fewer
_EDGE = 50  # greys within two pixels
_HEIGHTS = 3.0, 18.0  # points, of the digits in a table
_WORD_GAP = 3.5  # points between the strokes of two digits
_WIDEST_FIGURE = 8  # in its heights
_CALM_SHARE = 0.6  # of the pixels around a word have one colour, unlike those of a photo
_TALL = 0.7  # of a word's height, which a decimal mark or a dash is not
_DIGIT_SHAPES = 0.25, 0.72, 1.0  # width against height: the narrowest, the usual, and the widest
_LIKE_A_DIGIT, _LETTERS_LEAD = 0.7, 0.06  # likenesses; an O or an S is nearly as like a digit as a letter
_MOST_WORDS = 20_000  # more are the grain of a photo


def find_drawn_figures(objects: list[PageObject], bare: Pixels, angle: int, camera: PageCamera) -> list[PageBox]:
    """Returns the boxes of what looks like two or more digits at `angle` in `bare`, the page without its text."""
    holders = [
        each.bounds()
        for each in objects
        if each.kind == raw.FPDF_PAGEOBJ_IMAGE or raw.FPDFPath_CountSegments(each.handle) >= _FEWEST_POINTS
    ]
    if not holders:
        return []
    reach = _WORD_GAP * camera.scale * np.array([-1, -1, 1, 1])
    area = np.nan_to_num(camera.to_pixels(np.array(around(holders))) + reach).clip(0, max(bare.shape))
    left, top, right, bottom = area.astype(int).tolist()
    part = bare[top:bottom, left:right]
    upright = np.rot90(part, -angle // 90)
    boxes = []
    for box in _words(upright, camera.scale) if min(part.shape) > _HEIGHTS[0] * camera.scale else []:
        if _is_figure(upright, box):
            x0, y0, x1, y1 = box
            width, height = len(upright.T), len(upright)
            for _ in range(angle // 90):
                x0, y0, x1, y1, height, width = y0, width - x1, y1, width - x0, width, height
            boxes.append(camera.to_page((left + x0, top + y0, left + x1, top + y1)))
    return boxes


def _words(picture: Pixels, scale: float) -> list[PixelSides]:
    """Returns the boxes of the groups of upright edges that are as high as a line of text."""
    lowest, highest = (round(height * scale) for height in _HEIGHTS)
    edges = np.zeros(picture.shape, bool)
    before, after = picture[:, :-2], picture[:, 2:]
    edges[:, 1:-1] = np.maximum(before, after) - np.minimum(before, after) > _EDGE
    edges &= ~long_uprights(edges, highest)
    return [
        (left, top, right, bottom)
        for left, top, right, bottom in find_groups(edges, _WORD_GAP * scale)
        if lowest <= bottom - top <= highest and 0.8 <= (right - left) / (bottom - top) <= _WIDEST_FIGURE
    ][:_MOST_WORDS]


def _is_figure(picture: Pixels, box: PixelSides) -> bool:
    left, top, right, bottom = box
    patch = picture[max(top - 1, 0) : bottom + 1, max(left - 1, 0) : right + 1].astype(np.int16)
    rim = np.concatenate([patch[0], patch[-1], patch[:, 0], patch[:, -1]])
    ground = int(np.median(rim))
    if (np.abs(rim - ground) < _EDGE / 2).mean() < _CALM_SHARE:
        return False
    paint = np.abs(patch - ground).astype(np.uint8)
    characters = list(_tall_characters(paint > paint.max() // 2, bottom - top))
    if len(characters) < 2:
        return False
    scores = likeness(paint, np.array(characters, float), 0)
    best_digits = scores[:, DIGITS].max(axis=1)
    is_digit = (best_digits > _LIKE_A_DIGIT) & (scores.max(axis=1) - best_digits < _LETTERS_LEAD)
    has_more_than_strokes = (scores[is_digit][:, DIGITS].argmax(axis=1) != 1).any()
    return bool(has_more_than_strokes and is_digit.sum() >= max(2, len(characters) - 1))


def _tall_characters(is_paint: Flags, height: int) -> Iterator[PixelSides]:
    """Cuts a word at its gaps, and into equal parts where characters touch."""
    narrowest, usual, widest = _DIGIT_SHAPES
    for start, end in (
        np.flatnonzero(np.diff(is_paint.any(axis=0), prepend=False, append=False)).reshape(-1, 2).tolist()
    ):
        rows = np.flatnonzero(is_paint[:, start:end].any(axis=1))
        top, bottom = int(rows[0]), int(rows[-1]) + 1
        shape = (end - start) / (bottom - top)
        if bottom - top >= _TALL * height and shape >= narrowest:
            cuts = np.linspace(start, end, 1 + (1 if shape <= widest else max(2, round(shape / usual))))
            yield from ((round(left), top, round(right), bottom) for left, right in pairwise(cuts))

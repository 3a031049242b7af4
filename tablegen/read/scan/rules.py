"""Finds the ruling lines in the ink of a straightened page."""

from typing import NamedTuple

import cv2
import numpy as np

from tablegen.read.scan.contrast import Separation
from tablegen.read.scan.raster import DIGIT_HEIGHT, PixelBox, Pixels, block, find_blobs

_SHORTEST_LEVEL_DIGITS, _SHORTEST_UPRIGHT_DIGITS = 2.5, 1.7  # longer than a dash, and than a bracket
_THICKEST_DIGITS = 0.5
_LONGER_THAN_LETTERS_DIGITS = 6  # no stroke of a headline is as long
_IN_TEXT = 0.25  # share of a shorter stroke that lies in a line of text, if it belongs to a letter
_TOUCHED = 0.3  # share of its length along which other ink touches it, if it is made of serifs that ran together


class SeenRule(NamedTuple):
    box: PixelBox
    is_level: bool
    weight: float  # the thickness of a black line with as much ink


def find_rules(contrast: Separation, strips: Pixels) -> tuple[list[SeenRule], Pixels]:
    """Returns the rules, and a mask of their pixels."""
    ink = contrast.ink.astype(np.uint8)
    level, level_mask = _level_rules(ink, contrast.strength, strips, _SHORTEST_LEVEL_DIGITS)
    upright, upright_mask = _level_rules(cv2.transpose(ink), contrast.strength.T, strips.T, _SHORTEST_UPRIGHT_DIGITS)
    turned = [SeenRule(PixelBox(box.top, box.left, box.bottom, box.right), False, weight) for box, _, weight in upright]
    # The ragged edge of a rule belongs to it.
    return level + turned, cv2.dilate(level_mask | cv2.transpose(upright_mask), block(3, 3)) > 0


def _level_rules(ink: Pixels, strength: Pixels, strips: Pixels, shortest: float) -> tuple[list[SeenRule], Pixels]:
    runs = cv2.morphologyEx(ink, cv2.MORPH_OPEN, block(shortest * DIGIT_HEIGHT, 1))
    labels, blobs = find_blobs(runs)
    rules, mask = [], np.zeros(ink.shape, np.uint8)
    for box, label, pixels in blobs:
        area = box.grown(0, 3).area
        own = (labels[area] == label).astype(np.uint8)
        beside = cv2.dilate(own, block(1, 7)) - cv2.dilate(own, block(1, 3))
        is_touched = (beside & ink[area]).any(axis=0).mean() > _TOUCHED
        is_in_text = strips[box.area].mean() > _IN_TEXT
        is_long = box.width > _LONGER_THAN_LETTERS_DIGITS * DIGIT_HEIGHT
        if pixels / box.width < _THICKEST_DIGITS * DIGIT_HEIGHT and (not is_in_text or (is_long and not is_touched)):
            mask[area] |= own
            rules.append(SeenRule(box, True, float((strength[area] * cv2.dilate(own, block(1, 5))).sum()) / box.width))
    return rules, mask

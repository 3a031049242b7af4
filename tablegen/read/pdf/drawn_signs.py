"""Finds a minus sign or a decimal mark that is drawn as a shape, and so gives a number another value than its text."""

import numpy as np

from tablegen.read.layout.geometry import Extent
from tablegen.read.pdf.camera import FAINTEST, PALE_STROKE, Flags, Floats, Pixels
from tablegen.read.pdf.marks import PixelSides, find_shapes, long_uprights

SIGN_WINDOW_EM = 2.2  # before and after a number: room for the longest dash, and for the next of a dashed line
BELOW_EM = 0.2  # a decimal mark starts no further below the digits
_LONGEST_EM = 1.3  # an em dash is shorter; anything longer is a rule
_SHORTEST_DASH_EM, _THICKEST_DASH_EM = 0.2, 0.25
_DASH_SHAPE = 1.5  # a bullet is less wide against its height
_DASH_LEVELS = 0.2, 0.8  # of the digits' height, from their top; below lie underlines and leaders
_DASH_GAP_EM = 0.7  # more than a space
_DASH_REACH_EM = 1.45  # with its gap; the key of a legend starts further off
_WIDEST_POINT_EM, _HIGHEST_COMMA_EM = 0.32, 0.45
_POINT_LEVEL = 0.7  # a point ends below this share of the digits' height
_POINT_GAP_EM = 0.3
_PATTERN_EM = 1.0  # the dots of a leader or of a dotted rule follow closer than this
_MOST_RUNS = 400  # of marks around a number; more are hatching or the grain of a photo
_MOST_TOUCHED = 0.35  # of the pixels around a sign: a rule along one side. More, and it is the corner of something


def has_drawn_sign(drawn: Floats, stencil: Pixels, digits: Extent, em: float) -> bool:
    """Looks around `digits`: `drawn` is how far the page without text is off their ground, and `stencil` the text."""
    marks = drawn > PALE_STROKE
    short = _without_lines(marks, em) & _without_lines(marks.T, em).T
    if np.count_nonzero(short[:, 1:] > short[:, :-1]) > _MOST_RUNS:
        return False
    shapes = find_shapes(short)
    for shape in shapes:
        left, _, right, _ = shape
        # The bar of a fraction has text above and below it.
        is_minus = _is_minus(Extent(*shape), digits, em)
        is_minus = is_minus and stencil[int(digits.top) : int(digits.bottom), left + 1 : right - 1].max() < FAINTEST
        is_sign = is_minus or _is_decimal_mark(Extent(*shape), digits, em)
        if (
            is_sign
            and _stands_free(shape, _without_lines(drawn > FAINTEST, em))
            and not _is_in_pattern(shape, shapes, em)
        ):
            return True
    return False


def _is_minus(shape: Extent, digits: Extent, em: float) -> bool:
    width, height = shape.right - shape.left, shape.bottom - shape.top
    level = ((shape.top + shape.bottom) / 2 - digits.top) / (digits.bottom - digits.top)
    is_dash = height <= _THICKEST_DASH_EM * em and width >= max(_DASH_SHAPE * height, _SHORTEST_DASH_EM * em, 3)
    is_before = shape.x < digits.left < min(shape.right + _DASH_GAP_EM * em, shape.left + _DASH_REACH_EM * em)
    return is_dash and is_before and _DASH_LEVELS[0] < level < _DASH_LEVELS[1]


def _is_decimal_mark(shape: Extent, digits: Extent, em: float) -> bool:
    width, height = shape.right - shape.left, shape.bottom - shape.top
    is_dot = width <= min(_WIDEST_POINT_EM * em, 2 * height) and height <= _HIGHEST_COMMA_EM * em
    is_low = shape.bottom > digits.top + _POINT_LEVEL * (digits.bottom - digits.top)
    is_among = digits.left - _POINT_GAP_EM * em < shape.right < digits.right
    return is_dot and is_low and is_among and shape.top < digits.bottom + BELOW_EM * em


def _without_lines(marks: Flags, em: float) -> Flags:
    """Drops underlines and level rules, but no area."""
    level = long_uprights(marks.T, round(_LONGEST_EM * em)).T
    return marks & (~level | long_uprights(level, round(_THICKEST_DASH_EM * em)))


def _stands_free(shape: PixelSides, marks: Flags) -> bool:
    left, top, right, bottom = shape
    if min(left, top) < 2:
        return False
    # The first pixel around it is its own blurred edge.
    own, grown = (marks[top - rim : bottom + rim, left - rim : right + rim] for rim in (1, 2))
    return bool(np.count_nonzero(grown) - np.count_nonzero(own) <= _MOST_TOUCHED * (grown.size - own.size))


def _is_in_pattern(shape: PixelSides, shapes: list[PixelSides], em: float) -> bool:
    """Tells whether a shape is part of a dotted or dashed line, level or upright."""
    own, others = np.array(shape), np.array([other for other in shapes if other != shape]).reshape(-1, 4)
    width, height = own[2:] - own[:2]
    for along in (0,) if width > height + 2 else (0, 1):  # dashes above each other are no line
        start, end = own[along::2]
        starts, ends = others[(np.abs(others - own)[:, 1 - along :: 2] <= 1).all(axis=1), along::2].T
        is_alike = np.abs(ends - starts - (end - start)) <= max(2, (end - start) / 4)
        is_near = np.maximum(starts - end, start - ends) < _PATTERN_EM * em
        # A single dot beside a point may belong to a rule that runs the other way.
        if (is_alike & is_near).any() and (len(starts) > 1 or end - start > _WIDEST_POINT_EM * em):
            return True
    return False

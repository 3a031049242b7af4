"""Parts ink from its ground: shaded rows and uneven light vanish, and light text on a dark panel becomes ink too."""

from typing import NamedTuple

import cv2
import numpy as np

from tablegen.read.scan.raster import DIGIT_HEIGHT, PixelBox, Pixels, block, find_blobs

_SMOOTHING = 0.8  # pixels; takes the grain out of the paper and leaves thin strokes
_FAINTEST_INK = 0.09  # light grey type after blurring, as a share of its ground
_GRAIN_SPREADS = 6  # ink stands out of the paper's grain by this many standard deviations
_STROKE_DIGITS = 0.35  # a stroke is compared with the darkest ink this near, so that grey type keeps its shape
_DARK_GROUND = 0.8  # of the paper's brightness: on anything lighter, text is dark
_BLOT = 0.6  # of the paper's brightness: a ground this dark may hide a number
_PANEL_TOLERANCE = 0.25  # of the contrast between a panel and its text


class Separation(NamedTuple):
    strength: Pixels  # from 0 on the ground to 1 on black ink
    ink: Pixels  # a mask
    blots: Pixels  # a mask of dark areas too wide for strokes


def find_contrast(grey: Pixels, strips: Pixels) -> Separation:
    """Finds the ink of a straightened page. `strips` marks where its lines of text run."""
    paper = max(float(np.quantile(grey[::8, ::8], 0.9)), 1)
    grey = _with_panels_inverted(grey, strips, paper)
    smooth = cv2.GaussianBlur(grey, (0, 0), _SMOOTHING)
    ground = cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, block(DIGIT_HEIGHT, DIGIT_HEIGHT))
    # In the dark, grain would count as much as ink does on paper.
    light = np.maximum(ground, _BLOT * paper, dtype=np.float32)
    depth = cv2.subtract(ground, smooth) / light
    grain = float(np.median(depth[::4, ::4]))
    spread = 1.48 * float(np.median(np.abs(depth[::4, ::4] - grain)))
    depth -= grain
    darkest = cv2.dilate(depth, block(_STROKE_DIGITS * DIGIT_HEIGHT, _STROKE_DIGITS * DIGIT_HEIGHT))
    ink = (darkest > max(_FAINTEST_INK, _GRAIN_SPREADS * spread)) & (2 * depth > darkest)
    strength = np.clip(cv2.subtract(ground, grey) / light - grain, 0, 1)
    return Separation(strength, ink, ground < _BLOT * paper)


def _with_panels_inverted(grey: Pixels, strips: Pixels, paper: float) -> Pixels:
    result = grey.copy()
    is_done = np.zeros(grey.shape, bool)
    for strip in find_blobs(strips)[1]:
        box = strip.box
        ground = float(np.median(grey[box.grown(box.height / 2, box.height / 2).area]))
        if ground > _DARK_GROUND * paper or is_done[box.area].all():
            continue
        darkest, lightest = np.quantile(grey[box.area], [0.03, 0.97]).tolist()
        if lightest - ground > max(2 * (ground - darkest), _FAINTEST_INK * paper):
            panel = _panel(grey, box, ground, _PANEL_TOLERANCE * (lightest - ground)).area
            result[panel] = np.clip(paper * (1 - (grey[panel] - ground) / (max(lightest, paper) - ground)), 0, paper)
            is_done[panel] = True
    return result


def _panel(grey: Pixels, text: PixelBox, ground: float, tolerance: float) -> PixelBox:
    """Grows the box of light text as far as its dark ground reaches."""
    beside = grey[:, text.grown(DIGIT_HEIGHT / 2, 0).area[1]]
    top, bottom = _reach((np.abs(beside - ground) < tolerance).mean(axis=1), text.top, text.bottom)
    left, right = _reach((np.abs(grey[top:bottom] - ground) < tolerance).mean(axis=0), text.left, text.right)
    return PixelBox(left, top, right, bottom)


def _reach(shares: np.ndarray, start: int, end: int) -> tuple[int, int]:
    """Widens a range over all rows or columns in which some of the ground shows between the letters."""
    outside = np.flatnonzero(shares < 0.15)
    return int(outside[outside < start].max(initial=-1)) + 1, int(outside[outside >= end].min(initial=len(shares)))

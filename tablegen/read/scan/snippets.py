"""Groups the ink of a page into snippets: text on one line, up to the next gap that may part two columns."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import cv2
import numpy as np

from tablegen.read.scan.chains import find_chains, is_letter
from tablegen.read.scan.contrast import Separation
from tablegen.read.scan.networks import LINE_HEIGHT, Character, recognise
from tablegen.read.scan.raster import DIGIT_HEIGHT, Blob, PixelBox, Pixels, block, find_blobs, resized

_DUST_PIXELS = 5  # a decimal point in small type has more
_DRAWING_DIGITS = 1.6  # anything higher is no letter, unless it lies in a line of text
_TWO_LINES_DIGITS = 1.3, 4.5  # the height of two letters that touch from one line to the next
_STRIP_SLACK = 5  # pixels by which a strip may reach into the next line, or end short of its own
_HIGHEST_IN_STRIPS = 4.5  # a letter against the strip that runs through its line
_DRAWING_REACH_DIGITS = 0.5
_ISOLATED_DIGITS = 0.4  # the strokes of a drawing lie closer together
_RIM = 2  # pixels of blurred edge around the ink
READING_HEIGHT = 34  # pixels, of the recogniser's 48: about what it was trained on
_MARGIN = 10  # pixels of paper left and right of a line that is read


@dataclass(eq=False)
class Snippet:
    blobs: list[Blob]
    is_detected: bool = False  # the detector takes it for text

    @cached_property
    def box(self) -> PixelBox:
        return PixelBox.around(blob.box for blob in self.blobs)

    @property
    def has_letters(self) -> bool:
        return any(map(is_letter, self.blobs))

    def within(self, box: PixelBox) -> "Snippet":
        """Returns the part of it from the left to the right of `box`."""
        return Snippet([blob for blob in self.blobs if box.left <= blob.box.x <= box.right])

    @cached_property
    def columns(self) -> list[PixelBox]:
        """Its blobs from left to right, joined where they stand above each other as in `i` and `=`."""
        boxes: list[PixelBox] = []
        for box in sorted(blob.box for blob in self.blobs):
            if boxes and box.shared_width(boxes[-1]) > 0.6 * min(box.width, boxes[-1].width):
                box = PixelBox.around([boxes.pop(), box])
            boxes.append(box)
        return boxes


class PageInk:
    """The ink of a page apart from its rules, as snippets and drawings."""

    def __init__(self, contrast: Separation, ruled: Pixels, strips: Pixels) -> None:
        self.strength, self.ruled = contrast.strength, ruled
        strip_labels, strip_blobs = find_blobs(strips)
        self.strips = [strip.box for strip in strip_blobs]
        ink = contrast.ink & ~ruled
        _part_lines(ink, strip_labels, strip_blobs)
        self.labels, blobs = find_blobs(ink)
        self.drawings = [blob.box for blob in find_blobs(contrast.blots)[1]]
        self._drawn = contrast.blots.copy()
        small, detected = [], set()
        for blob in (blob for blob in blobs if blob.pixels >= _DUST_PIXELS):
            strip = int(strip_labels[blob.box.area].max())
            highest = _HIGHEST_IN_STRIPS * strip_blobs[strip - 1].box.height if strip else 0
            if blob.box.height > max(highest, _DRAWING_DIGITS * DIGIT_HEIGHT):
                self.drawings.append(blob.box)
                self._drawn[blob.box.area] |= self.labels[blob.box.area] == blob.label
            else:
                small.append(blob)
                detected |= {blob.label} if strip else set()
        self.snippets = [
            Snippet(chain, 2 * sum(b.pixels for b in chain if b.label in detected) > sum(b.pixels for b in chain))
            for chain in find_chains(small, ruled)
        ]

    def own_ink(self, snippet: Snippet, box: PixelBox) -> Pixels:
        return np.isin(self.labels[box.area], [blob.label for blob in snippet.blobs])

    def is_isolated(self, snippet: Snippet) -> bool:
        """Tells whether no other ink but rules and dust lies near."""
        reach = _ISOLATED_DIGITS * DIGIT_HEIGHT
        box = snippet.box.grown(reach, reach)
        return int(((self.labels[box.area] > 0) & ~self.own_ink(snippet, box)).sum()) < 2 * _DUST_PIXELS

    def is_beside_drawing(self, snippet: Snippet) -> bool:
        reach = _DRAWING_REACH_DIGITS * DIGIT_HEIGHT
        return bool(self._drawn[snippet.box.grown(reach, reach).area].any())

    def touches_rule(self, snippet: Snippet) -> bool:
        return bool(self.ruled[snippet.box.grown(1, 1).area].any())

    def alone(self, snippet: Snippet) -> Pixels:
        """Returns the picture of a snippet, black on white and without the ink around it."""
        box = snippet.box.grown(_RIM, _RIM)
        own = self.own_ink(snippet, box).astype(np.uint8)
        foreign = ((self.labels[box.area] > 0) | self.ruled[box.area]) & (own == 0)
        erased = cv2.dilate(foreign.astype(np.uint8), block(5, 5)) > cv2.dilate(own, block(3, 3))
        strength = np.where(erased, 0, self.strength[box.area])
        black = max(float(np.quantile(strength[own > 0], 0.9)), 0.01)
        return (255 - 255 * np.minimum(strength / black, 1)).astype(np.uint8)

    def read(self, snippet: Snippet, height: int = READING_HEIGHT, stretch: float = 1) -> list[Character]:
        """Reads a snippet at a height of so many pixels. Returns its characters with their x on the page."""
        grey = self.alone(snippet)
        left, scale = snippet.box.grown(_RIM, _RIM).left, len(grey) / height / stretch
        characters = recognise(set_on_line(grey, height, stretch))
        return [each._replace(x=left + (each.x - _MARGIN) * scale) for each in characters]


def set_on_line(grey: Pixels, height: int, stretch: float = 1) -> Pixels:
    """Scales text to a height, and sets it on a line as the networks take it."""
    above = (LINE_HEIGHT - height) // 2
    line = resized(grey, stretch * grey.shape[1] * height / len(grey), height)
    return np.pad(line, ((above, LINE_HEIGHT - height - above), (_MARGIN, _MARGIN)), constant_values=255)


def _part_lines(ink: Pixels, strip_labels: Pixels, strips: list[Blob]) -> None:
    """Cuts through letters that touch the line below, where their ink is thinnest."""
    labels, blobs = find_blobs(ink)
    low, high = _TWO_LINES_DIGITS
    for box, label, _ in (blob for blob in blobs if low < blob.box.height / DIGIT_HEIGHT < high):
        own = labels[box.area] == label
        around = box.grown(_STRIP_SLACK, 0).area
        near = cv2.dilate((labels[around] == label).astype(np.uint8), block(2 * _STRIP_SLACK, 1)) > 0
        crossed = sorted((strips[n - 1].box for n in np.unique(strip_labels[around][near]) if n), key=lambda b: b.top)
        for upper, lower in pairwise(crossed):
            start = max(min(upper.bottom, lower.top) - _STRIP_SLACK - box.top, 0)
            end = min(max(upper.bottom, lower.top) + _STRIP_SLACK - box.top, box.height)
            if start < end and upper.y < lower.top:
                thickness = own[start:end].sum(axis=1) + np.abs(np.linspace(-1, 1, end - start))
                row = start + int(thickness.argmin())
                ink[box.area][row, own[row]] = False

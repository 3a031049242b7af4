"""Arrays of pixels, and the connected shapes in them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import cv2
import numpy as np

from tablegen.read.layout.geometry import around

Pixels = np.ndarray  # rows from the top; grey from 0 (black) to 255, a share from 0 to 1, or a mask

# Each page is scaled so that its usual digits are this many pixels high. Lengths named `_DIGITS` are multiples of it.
DIGIT_HEIGHT = 20


class PixelBox(NamedTuple):
    """A rectangle of pixels, without its right column and bottom row."""

    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def around(cls, boxes: Iterable[PixelBox]) -> PixelBox:
        return cls(*around(boxes))

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def area(self) -> tuple[slice, slice]:
        """The index of its pixels in an array."""
        return slice(max(self.top, 0), max(self.bottom, 0)), slice(max(self.left, 0), max(self.right, 0))

    def grown(self, sideways: float, upright: float) -> PixelBox:
        dx, dy = round(sideways), round(upright)
        return PixelBox(max(self.left - dx, 0), max(self.top - dy, 0), self.right + dx, self.bottom + dy)

    def shared_width(self, other: PixelBox) -> int:
        """Returns how far the two overlap from left to right. A gap between them is negative."""
        return min(self.right, other.right) - max(self.left, other.left)

    def shared_height(self, other: PixelBox) -> int:
        return min(self.bottom, other.bottom) - max(self.top, other.top)

    def overlaps(self, other: PixelBox) -> bool:
        return self.shared_width(other) > 0 and self.shared_height(other) > 0


class Blob(NamedTuple):
    """Connected pixels: mostly a letter, a part of one, or several that touch."""

    box: PixelBox
    label: int
    pixels: int


def find_blobs(mask: Pixels) -> tuple[Pixels, list[Blob]]:
    """Returns an array with the label of each pixel's blob, 0 for none, and the blobs in the order of their labels."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8, copy=False), connectivity=8)
    rows = enumerate(stats.tolist())
    return labels, [Blob(PixelBox(x, y, x + w, y + h), label, size) for label, (x, y, w, h, size) in rows if label]


def block(width: float, height: float) -> Pixels:
    """Returns a rectangle for OpenCV's morphology. Its sides are odd, or the result would be shifted."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def resized(pixels: Pixels, width: float, height: float) -> Pixels:
    method = cv2.INTER_AREA if width < pixels.shape[1] else cv2.INTER_CUBIC
    return cv2.resize(pixels, (max(round(width), 1), max(round(height), 1)), interpolation=method)

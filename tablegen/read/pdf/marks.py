"""Finds lines and groups among the marked pixels of a picture."""

from collections.abc import Iterator

import numpy as np

from tablegen.read.layout.geometry import around
from tablegen.read.pdf.camera import Flags

PixelSides = tuple[int, int, int, int]  # left, top, right and bottom


def find_groups(marks: Flags, gap: float) -> list[PixelSides]:
    """Returns the boxes of the marks that follow each other in a row within `gap`, or from one row to the next."""
    return _joined(_runs(marks, gap), round(gap / 2))


def find_shapes(marks: Flags) -> list[PixelSides]:
    """Returns the boxes of the marks that touch each other."""
    shapes: list[list[PixelSides]] = []
    for row, first, last in _runs(marks, gap=1):
        joined, apart = [(first, row, last + 1, row + 1)], []
        for shape in shapes:
            if any(bottom == row and left <= last + 1 and first <= right for left, _, right, bottom in shape):
                joined += shape
            else:
                apart.append(shape)
        shapes = [*apart, joined]
    return [around(shape) for shape in shapes]


def _runs(marks: Flags, gap: float) -> Iterator[tuple[int, int, int]]:
    """Gives the row, the first and the last column of each run of marks that are at most `gap` apart."""
    rows, columns = np.divmod(np.flatnonzero(marks), len(marks.T))
    starts = np.flatnonzero((np.diff(rows, prepend=-1) > 0) | (np.diff(columns, prepend=0) > gap))
    ends = np.append(starts[1:], len(rows))[: len(starts)] - 1
    return zip(rows[starts].tolist(), columns[starts].tolist(), columns[ends].tolist(), strict=True)


def long_uprights(marks: Flags, length: int) -> Flags:
    """Returns the marks that go on for `length` rows or more."""
    steps, reached = [], 1
    while reached < length:
        steps.append(min(reached, length - reached))
        reached += steps[-1]
    long = marks.copy()
    for step in steps:
        long[:-step] &= long[step:]
        long[-step:] = False
    for step in steps:
        long[step:] |= long[:-step]
    return long


def _joined(runs: Iterator[tuple[int, int, int]], reach: int) -> list[PixelSides]:
    """Joins runs of pixels, given from the top as row, first and last column, to the boxes that they come near."""
    finished: list[list[int]] = []
    growing: list[list[int]] = []
    current = -1
    for row, first, last in runs:
        if row != current:
            finished += [box for box in growing if box[3] < row - 1]
            growing, current = [box for box in growing if box[3] >= row - 1], row
        near = [box for box in growing if box[0] - reach <= last and first <= box[2] + reach]
        if not near:
            growing.append([first, row, last + 1, row + 1])
            continue
        box = near[0]
        box[0], box[2], box[3] = min(box[0], first), max(box[2], last + 1), row + 1
        for other in near[1:]:
            box[:3] = min(box[0], other[0]), min(box[1], other[1]), max(box[2], other[2])
            growing.remove(other)
    return [(left, top, right, bottom) for left, top, right, bottom in finished + growing]

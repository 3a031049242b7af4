"""Finds room for the labels of curves and for a sketch, clear of all ink and of each other."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.render.charts.scene import ASCENT, DESCENT, Position, Rectangle, Trace
from tablegen.render.charts.traces import LINE_WIDTH, MARKER_RADIUS

Ink = NDArray[np.float64]  # rows of x, y and radius

_CLEARANCE = 1.0  # points between a label and anything else
_SAMPLING = 0.6  # points between the dots that stand for a line; less than the clearance
_MOST_DOTS = 50_000  # of one line
_PITCH = 1.15  # of the type size, between labels in a column
_LEVEL = 0.3  # of the type size; a label that is further above or below its curve's end needs a leader
_REACHES = (1.6, 2.6, 4)  # of a leader, in type sizes
_ALONG = (0.97, 0.85, 0.7, 0.55, 0.4, 0.25, 0.1)  # where on a curve a label is tried


class Placement(NamedTuple):
    box: Rectangle
    leader: tuple[Position, Position] | None = None


def label_gap(size: float) -> float:
    """Gives the distance between the end of a curve and its label."""
    return MARKER_RADIUS + _CLEARANCE + 0.2 * size


def column_gap(ends: Sequence[float], size: float) -> float:
    """Gives that distance for a column of labels, which needs room for leaders if its curves end close together."""
    is_crowded = (np.diff(sorted(ends)) < (_PITCH - _LEVEL) * size).any()
    return label_gap(size) + size * bool(is_crowded)


def _dots(points: Sequence[Position], radius: float) -> Ink:
    x, y = np.array(points).T
    along = np.concatenate([[0], np.cumsum(np.hypot(np.diff(x), np.diff(y)))])
    at = np.linspace(0, along[-1], min(int(along[-1] / _SAMPLING) + 2, _MOST_DOTS))
    return np.column_stack([np.interp(at, along, x), np.interp(at, along, y), np.full(len(at), radius)])


def _ink(trace: Trace) -> Ink:
    centres = [[*np.mean(marker.points, axis=0), MARKER_RADIUS] for marker in trace.markers]
    return np.concatenate([*(_dots(line.points, LINE_WIDTH / 2) for line in trace.lines), np.reshape(centres, (-1, 3))])


def _distance(box: Rectangle, ink: Ink) -> float:
    x, y, radius = ink.T
    across = np.maximum(np.maximum(box.left - x, x - box.right), 0)
    up = np.maximum(np.maximum(box.bottom - y, y - box.top), 0)
    return float((np.hypot(across, up) - radius).min(initial=math.inf))


class FreeRoom:
    """What the curves leave of a chart. Whatever is placed in it takes its part away."""

    def __init__(self, traces: Sequence[Trace], bounds: Rectangle, size: float) -> None:
        self._traces, self._bounds, self._size = traces, bounds, size
        self._inks = [_ink(trace) for trace in traces]
        self._leaders: Ink = np.empty((0, 3))
        self.taken: list[Rectangle] = []

    def _take(self, placement: Placement) -> Placement:
        self.taken.append(placement.box)
        if placement.leader:
            self._leaders = np.concatenate([self._leaders, _dots(placement.leader, 0.2)])
        return placement

    def _box(self, left: float, middle: float, width: float) -> Rectangle:
        half = (ASCENT + DESCENT) * self._size / 2
        return Rectangle(left, middle - half, left + width, middle + half)

    def _is_free(self, box: Rectangle, ink: Ink, clearance: float = _CLEARANCE) -> bool:
        is_apart = self._bounds.contains(box) and not any(map(box.grown(clearance).overlaps, self.taken))
        return is_apart and _distance(box, ink) >= clearance

    def column(self, widths: Mapping[int, float], edge: float) -> dict[int, Placement]:
        """Labels the curves that reach the right edge, in the order of their ends. Gives none if not all fit."""
        ends = {index: end for index in widths if (end := self._traces[index].end)}
        gap = column_gap([y for _, y in ends.values()], self._size)
        ends = {index: end for index, end in ends.items() if edge + gap + widths[index] <= self._bounds.right}
        order, pitch = sorted(ends, key=lambda index: (ends[index][1], -index)), _PITCH * self._size
        wanted = [ends[index][1] for index in order]
        low, high = self._bounds.bottom + pitch / 2, self._bounds.top - pitch / 2
        if (len(order) - 1) * pitch > high - low:
            return {}
        left, placed = edge + gap, {}
        for index, middle in zip(order, _spread(wanted, pitch, low, high), strict=True):
            is_level = abs(middle - ends[index][1]) <= _LEVEL * self._size and gap == label_gap(self._size)
            leader = None if is_level else ((edge + 1.5, ends[index][1]), (left - 1.5, middle))
            placed[index] = self._take(Placement(self._box(left, middle, widths[index]), leader))
        return placed

    def beside(self, index: int, width: float) -> Placement | None:
        """Labels a curve where it cannot be mistaken for another: at its end, along it, or at a short leader."""
        own, end = self._inks[index], self._traces[index].end
        assert end is not None
        others = np.concatenate([self._leaders, *self._inks[:index], *self._inks[index + 1 :]])
        ink, gap = np.concatenate([own, others]), label_gap(self._size)
        for shift in (0, 0.5, -0.5, 1, -1):
            box = self._box(end[0] + gap, end[1] + shift * _LEVEL * self._size, width)
            before = Rectangle(end[0] + MARKER_RADIUS, end[1] - 1, box.left, end[1] + 1)
            if self._is_free(box, ink) and _distance(before, others) > 0:
                return self._take(Placement(box))
        anchors = [end, *(own[int(share * (len(own) - 1)), :2].tolist() for share in _ALONG)]
        for (x, y), rise, side, share in product(anchors, (0.9, 1.3), (1, -1), (0.5, 1, 0, 1.1, -0.1)):
            box = self._box(x - share * width, y + side * (rise * self._size + 1), width)
            if self._is_free(box, ink) and 1.5 * _distance(box, own) < _distance(box, others):
                return self._take(Placement(box))
        for reach, (x, y) in product(_REACHES, anchors):
            for placement in self._at_leaders((x, y), reach * self._size, width):
                if self._is_free(placement.box, ink) and self._crosses_nothing(placement, others):
                    return self._take(placement)
        return None

    def _at_leaders(self, start: Position, length: float, width: float) -> Iterator[Placement]:
        for angle in map(math.radians, (30, -30, 60, -60, 150, -150, 120, -120)):
            x, y = start[0] + length * math.cos(angle), start[1] + length * math.sin(angle)
            yield Placement(self._box(x + 1.5 if x > start[0] else x - 1.5 - width, y, width), (start, (x, y)))

    def _crosses_nothing(self, placement: Placement, others: Ink) -> bool:
        assert placement.leader
        dots = _dots(placement.leader, 0.2)
        is_clear = all(_distance(box, dots) >= _CLEARANCE for box in self.taken)
        return is_clear and all(_distance(Rectangle(x, y, x, y), others) > _CLEARANCE for x, y, _ in dots[::3])

    def corner(self, width: float, height: float, area: Rectangle) -> Rectangle | None:
        """Finds room for a sketch in the area, as near to one of its corners as there is."""
        area, ink = area.grown(-0.4 * self._size), np.concatenate([self._leaders, *self._inks])
        if width > area.width or height > area.height:
            return None
        for across, up in product((1, 0, 0.85, 0.15, 0.7, 0.3, 0.5), (1, 0, 0.75, 0.25, 0.5)):
            left, bottom = area.left + across * (area.width - width), area.bottom + up * (area.height - height)
            box = Rectangle(left, bottom, left + width, bottom + height)
            if self._is_free(box, ink, 0.6 * self._size):
                return self._take(Placement(box)).box
        return None


def _spread(wanted: Sequence[float], pitch: float, low: float, high: float) -> list[float]:
    """Moves ascending heights a pitch apart, each by as little as can be."""
    groups: list[list[float]] = []
    for rank, height in enumerate(wanted):
        groups.append([height - rank * pitch])
        while len(groups) > 1 and fmean(groups[-2]) > fmean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    bases = [min(max(fmean(group), low), high - (len(wanted) - 1) * pitch) for group in groups for _ in group]
    return [base + rank * pitch for rank, base in enumerate(bases)]

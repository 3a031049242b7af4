"""Reading frames and ruling lines. In a frame, text runs along x and lines follow each other along y."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

Point = tuple[float, float]
Segment = tuple[Point, Point, float]  # its ends, and how thick it is

_JOINT = 2.0  # points: a rule is often drawn cell by cell, with small gaps


def turn(point: Point, angle: int) -> Point:
    """From the page's coordinates to the frame of text that runs at `angle` degrees, and also back again."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return point[0] * cos + point[1] * sin, point[0] * sin - point[1] * cos


class Extent(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> Extent:
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    def corners(self) -> list[Point]:
        return [(x, y) for x in (self.left, self.right) for y in (self.top, self.bottom)]


class Rule(NamedTuple):
    at: float  # y of a horizontal rule, x of a vertical one
    start: float
    end: float
    weight: float

    def spans(self, first: float, last: float) -> bool:
        return self.start < first and last < self.end


class Rules:
    """Parallel ruling lines."""

    def __init__(self, pieces: Iterable[Rule]) -> None:
        by_position = defaultdict(list)
        position = -math.inf
        for piece in sorted(pieces):
            position = piece.at if piece.at - position > 0.8 else position
            by_position[position].append(piece)
        self._rules: list[Rule] = []
        for at, collinear in by_position.items():
            joined: list[Rule] = []
            for _, start, end, weight in sorted(collinear, key=lambda piece: piece.start):
                if joined and start <= joined[-1].end + _JOINT:
                    joined[-1] = Rule(at, joined[-1].start, max(end, joined[-1].end), max(weight, joined[-1].weight))
                else:
                    joined.append(Rule(at, start, end, weight))
            self._rules += [rule for rule in joined if rule.end - rule.start > 2 * _JOINT]
        self._positions = [rule.at for rule in self._rules]

    def within(self, low: float, high: float) -> list[Rule]:
        return self._rules[bisect_left(self._positions, low) : bisect_right(self._positions, high)]

    def between(self, low: float, high: float, *through: float) -> list[Rule]:
        """The rules that lie from `low` to `high` and pass all the points `through`, in order."""
        first, last = min(through), max(through)
        return [rule for rule in self.within(low, high) if rule.start <= first and last <= rule.end]

    def enclose(self, low: float, high: float, through: float, reach: float) -> bool:
        """Whether a rule stands within `reach` before `low`, and another after `high`."""
        return bool(self.between(low - reach, low, through) and self.between(high, high + reach, through))


class Ruling(NamedTuple):
    horizontal: Rules
    vertical: Rules

    @classmethod
    def of(cls, segments: Iterable[Segment], angle: int) -> Ruling:
        horizontal, vertical = [], []
        for one, two, weight in segments:
            left, top, right, bottom = Extent.around([turn(one, angle), turn(two, angle)])
            if bottom - top < 0.6:
                horizontal.append(Rule(top, left, right, weight))
            if right - left < 0.6:
                vertical.append(Rule(left, top, bottom, weight))
        return cls(Rules(horizontal), Rules(vertical))

"""Reading frames and ruling lines. In a frame, text runs along x and lines follow each other along y."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

Point = tuple[float, float]
Segment = tuple[Point, Point, float]  # its ends, and how thick it is
Coordinate = TypeVar("Coordinate", int, float)

_JOINT = 2.0  # a rule is often drawn cell by cell, with small gaps
_SHORTEST_RULE = 2 * _JOINT  # anything shorter is a dot or the corner of a cell
_COLLINEAR = 0.8  # pieces of one rule are offset by less, and the two lines of a double rule by more
_LEVEL = 0.6  # a segment whose ends differ by more is slanted, and no rule
TOUCHING_RULES = 3.0  # rules that miss each other by less meet to the eye, and a double rule is no wider
SAME_PLACE_EM = 0.1  # positions that differ by less were only rounded differently
OVERPRINT_EM = 0.15  # the copy that makes bold type or a shadow is shifted by less
KERNING_EM = 0.35  # kerning moves a glyph no further into its neighbour, or away from it
ALIGNED_EM = 0.3  # text that is set level, flush or centred misses by less
LEADING_EM = 0.3  # the white space between the lines of a wrapped text
LABEL_GAP_EM = 0.4  # more white space between two lines makes them two labels
BLANK_LINE_EM = 1.2  # this much white space sets a block off on purpose
LARGER = 1.1  # type that is larger by less looks the same
WATERMARK_SIZE = 1.6  # against the main text; no label is this large
CLEAR_MAJORITY = 0.6  # a share that a few odd cells cannot tip
FEWEST_ROWS = 3  # fewer lines of figures may be a header, or chance


def turn(point: Point, angle: int) -> Point:
    """Converts between the page's coordinates and the frame of text that runs at `angle` degrees, either way."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return point[0] * cos + point[1] * sin, point[0] * sin - point[1] * cos


def around(boxes: Iterable[Sequence[Coordinate]]) -> tuple[Coordinate, Coordinate, Coordinate, Coordinate]:
    """Returns the box that holds all `boxes`. Each has its two lowest coordinates first, then its two highest."""
    lefts, lows, rights, highs = zip(*boxes, strict=True)
    return min(lefts), min(lows), max(rights), max(highs)


class Extent(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> Extent:
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @classmethod
    def of(cls, extents: Iterable[Extent]) -> Extent:
        return cls(*around(extents))

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    def holds(self, x: float, y: float) -> bool:
        return self.left < x < self.right and self.top < y < self.bottom

    def shares_width(self, other: Extent) -> bool:
        return self.left < other.right and other.left < self.right

    def meets(self, other: Extent, reach: float = 0) -> bool:
        """Whether the two overlap, or are less than `reach` apart."""
        is_level = self.top - reach < other.bottom and other.top < self.bottom + reach
        return is_level and self.left - reach < other.right and other.left < self.right + reach

    def turned(self, angle: int) -> Extent:
        """Converts it as `turn` converts a point."""
        return Extent.around(turn(corner, angle) for corner in self.corners())

    def corners(self) -> list[Point]:
        return [(x, y) for x in (self.left, self.right) for y in (self.top, self.bottom)]


class PdfRule(NamedTuple):
    at: float  # y of a horizontal rule, x of a vertical one
    start: float
    end: float
    weight: float

    def spans(self, first: float, last: float) -> bool:
        return self.start < first and last < self.end


class Rules:
    """Parallel ruling lines."""

    def __init__(self, pieces: Iterable[PdfRule]) -> None:
        by_position = defaultdict(list)
        position = -math.inf
        for piece in sorted(pieces):
            position = piece.at if piece.at - position > _COLLINEAR else position
            by_position[position].append(piece)
        self._rules: list[PdfRule] = []
        for at, collinear in by_position.items():
            joined: list[PdfRule] = []
            for _, start, end, weight in sorted(collinear, key=lambda piece: piece.start):
                if joined and start <= joined[-1].end + _JOINT:
                    joined[-1] = PdfRule(at, joined[-1].start, max(end, joined[-1].end), max(weight, joined[-1].weight))
                else:
                    joined.append(PdfRule(at, start, end, weight))
            self._rules += [rule for rule in joined if rule.end - rule.start > _SHORTEST_RULE]
        self._positions = [rule.at for rule in self._rules]

    def within(self, low: float, high: float) -> list[PdfRule]:
        return self._rules[bisect_left(self._positions, low) : bisect_right(self._positions, high)]

    def between(self, low: float, high: float, *through: float) -> list[PdfRule]:
        """The rules that lie from `low` to `high` and pass all the points `through`, in order."""
        if not (rules := self.within(low, high)):
            return rules
        first, last = min(through), max(through)
        return [rule for rule in rules if rule.start <= first and last <= rule.end]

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
            if bottom - top < _LEVEL:
                horizontal.append(PdfRule(top, left, right, weight))
            if right - left < _LEVEL:
                vertical.append(PdfRule(left, top, bottom, weight))
        return cls(Rules(horizontal), Rules(vertical))

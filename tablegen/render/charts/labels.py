"""Text on a chart. Positions are in points from the lower left corner.

Subscripts are text of their own and not matplotlib's maths, so that an SVG stays editable and a `$` stays a `$`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from numpy.typing import NDArray

from tablegen.render.theme import Style
from tablegen.text import Phrase, Run

_SHIFT = {"": 0, "sub": -0.2, "sup": 0.35}
_SMALL = 0.75


class Rectangle(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def overlaps(self, other: Rectangle) -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )

    def contains(self, other: Rectangle) -> bool:
        is_within_width = self.left <= other.left and other.right <= self.right
        return is_within_width and self.bottom <= other.bottom and other.top <= self.top

    def covers(self, points: NDArray[np.float64]) -> int:
        x, y = points.T
        return int(((self.left - 1 < x) & (x < self.right + 1) & (self.bottom < y) & (y < self.top)).sum())


class Lettering:
    def __init__(self, figure: Figure, style: Style) -> None:
        self.figure = figure
        self.style = style
        self.size = style.theme.chart.font_size

    def _font(self, run: Run) -> FontProperties:
        return FontProperties(family=self.style.theme.families, size=self.size * (_SMALL if run.position else 1))

    def _advance(self, run: Run) -> float:
        if not run.text:
            return 0
        # Between two bars, since the extent of text leaves out the spaces at its ends.
        font = self._font(run)
        framed, bars = (
            text_to_path.get_text_width_height_descent(text, font, False)[0] for text in (f"|{run.text}|", "||")
        )
        return float(framed - bars)

    def width(self, text: Phrase) -> float:
        return sum(map(self._advance, text.runs(self.style.language)))

    def wrapped(self, text: Phrase, width: float) -> list[Phrase]:
        lines = [Phrase()]
        for run in text.runs(self.style.language):
            for word in re.split(r"(?= )", run.text):
                if word.startswith(" ") and self.width(lines[-1]) + self._advance(Run(word)) > width:
                    lines.append(Phrase())
                piece = (Run(word if lines[-1] else word.lstrip(), run.position),)
                lines[-1] += Phrase.of(piece)
        return lines

    def write(self, text: Phrase, x: float, baseline: float, colour: str) -> None:
        for run in text.runs(self.style.language):
            words = run.text.lstrip(" ")  # SVG would drop the space
            self.figure.text(
                (x + self._advance(Run(run.text.removesuffix(words), run.position))) / 72,
                (baseline + _SHIFT[run.position] * self.size) / 72,
                words,
                transform=self.figure.dpi_scale_trans,
                fontproperties=self._font(run),
                color=colour,
                parse_math=False,
                va="baseline",
            )
            x += self._advance(run)


def place_labels(
    ends: Sequence[tuple[float, float]], widths: Sequence[float], size: float, ink: NDArray[np.float64], room: Rectangle
) -> list[Rectangle]:
    """Places each label near the end of its curve: clear of the other labels, and if possible of all curves."""
    wanted = _spread([y for _, y in ends], [x for x, _ in ends], size * 1.15, room)
    placed: dict[int, Rectangle] = {}
    for index in sorted(range(len(ends)), key=lambda index: -ends[index][0]):
        options = list(_options(ends[index][0], wanted[index], widths[index], size))
        free = [each for each in options if room.contains(each) and not any(map(each.overlaps, placed.values()))]
        near = free[:12]
        placed[index] = min(near, key=lambda option: option.covers(ink)) if near else options[0]
    return [placed[index] for index in range(len(ends))]


def _spread(heights: list[float], x: list[float], pitch: float, room: Rectangle) -> list[float]:
    """Moves the labels of curves that end together apart, and keeps their order."""
    order = sorted((index for index in range(len(x)) if x[index] > max(x) - 1), key=heights.__getitem__)
    spread = list(heights)
    for below, above in pairwise(order):
        spread[above] = max(spread[above], spread[below] + pitch)
    ceiling = room.top - pitch
    for index in reversed(order):
        spread[index] = min(spread[index], ceiling)
        ceiling = spread[index] - pitch
    return spread


def _options(x: float, y: float, width: float, size: float) -> Iterator[Rectangle]:
    gap, height = 0.6 * size, 1.1 * size
    for step in range(24):
        for shift in dict.fromkeys((step * height * 0.8, -step * height * 0.8)):
            lefts = [x + gap, x - width - gap] if step else [x + gap]
            yield from (Rectangle(left, y + shift - height / 2, left + width, y + shift + height / 2) for left in lefts)

"""Valid ranges."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf
from typing import Any

from tablegen.text import Phrase, phrase


@dataclass(frozen=True)
class Range:
    low: float = -inf
    high: float = inf
    excludes_low: bool = False

    def holds(self, value: Any) -> Any:
        """Element by element. Neither NaN nor infinity lies in any range."""
        over = value > self.low if self.excludes_low or self.low == -inf else value >= self.low
        return over & (value < inf if self.high == inf else value <= self.high)

    def describe(self, subject: Phrase | str) -> Phrase:
        """`0 < d ≤ 8`"""
        if self.high == inf:
            pattern = "{x}" if self.low == -inf else "{x} > {low}" if self.excludes_low else "{x} ≥ {low}"
        else:
            lower = "" if self.low == -inf else "{low} < " if self.excludes_low else "{low} ≤ "
            pattern = lower + "{x} ≤ {high}"
        return phrase(pattern, x=subject, low=self.low, high=self.high)


def above(low: float, up_to: float = inf) -> Range:
    return Range(low, up_to, excludes_low=True)


def at_least(low: float) -> Range:
    return Range(low)


def at_most(high: float) -> Range:
    return Range(high=high)


def between(low: float, high: float) -> Range:
    return Range(low, high)

"""Valid ranges."""

from math import inf
from typing import Any

from tablegen.classes import frozen
from tablegen.text import Phrase, phrase


@frozen
class Range:
    low: float = -inf
    high: float = inf
    excludes_low: bool = False
    also: float | None = None  # a single value outside the interval that holds too

    def holds(self, value: Any) -> Any:
        """Tells for each element whether it lies in the range. Neither NaN nor infinity does."""
        over = value > self.low if self.excludes_low or self.low == -inf else value >= self.low
        within = over & (value < inf if self.high == inf else value <= self.high)
        return within if self.also is None else within | (value == self.also)

    def describe(self, subject: Phrase | str) -> Phrase:
        """Puts the range into signs: `0 < d ≤ 8`."""
        if self.high == inf:
            pattern = "{x}" if self.low == -inf else "{x} > {low}" if self.excludes_low else "{x} ≥ {low}"
        else:
            lower = "" if self.low == -inf else "{low} < " if self.excludes_low else "{low} ≤ "
            pattern = lower + "{x} ≤ {high}"
        interval = phrase(pattern, x=subject, low=self.low, high=self.high)
        if self.also is None:
            return interval
        return phrase("{range} or {x} = {y}", range=interval, x=subject, y=self.also)


def above(low: float, up_to: float = inf) -> Range:
    return Range(low, up_to, excludes_low=True)


def at_least(low: float, *, or_exactly: float | None = None) -> Range:
    return Range(low, also=or_exactly)


def at_most(high: float) -> Range:
    return Range(high=high)


def between(low: float, high: float) -> Range:
    return Range(low, high)

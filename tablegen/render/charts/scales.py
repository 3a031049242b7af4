"""The limits and ticks of an axis."""

import math
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from tablegen.catalog.schema import ChartAxis
from tablegen.text import Language, Phrase, format_number, literal

_ROUND_STEPS = (1, 2, 5)
_ROUND_DIGITS = ("1", "15", "2", "25", "3", "4", "5")  # of a multiple of the user's step, where that is too fine
_MOST_TICKS = 40
_FEWEST_STEPS = 2  # a coarser step would only add empty room
_NOISE = 1e-9


class Scale(NamedTuple):
    low: float
    high: float
    ticks: dict[float, Phrase]


def scale_for(
    values: Iterable[float],
    axis: ChartAxis,
    language: Language,
    length: float,
    pitch: Callable[[Iterable[Phrase]], float],
    comfort: float,
) -> Scale:
    """Takes the finest step that leaves each tick the `pitch` that its text needs.

    A step that the user did not ask for also keeps ticks `comfort` apart.
    """
    low, high = _span(values, axis)
    has_step = axis.step is not None and (high - low) / axis.step <= _MOST_TICKS and axis.step < 10 * (high - low)
    for step in _multiples(axis.step) if axis.step and has_step else _round_steps((high - low) / _MOST_TICKS):
        origin = axis.min if has_step and axis.min is not None else 0
        first, last = ((end - origin) / step for end in (low, high))
        start = origin + math.floor(first + _NOISE) * step if axis.min is None else low
        end = origin + math.ceil(last - _NOISE) * step if axis.max is None else high
        indices = range(math.ceil((start - origin) / step - _NOISE), math.floor((end - origin) / step + _NOISE) + 1)
        ticks = _worded([origin + index * step for index in indices], language)
        apart, needed = length * step / (end - start), pitch(ticks.values())
        is_roomy = has_step or apart >= comfort or len(ticks) <= _FEWEST_STEPS + 2
        if apart >= needed and is_roomy:
            return Scale(start, end, ticks)
        if len(ticks) <= _FEWEST_STEPS or step > high - low:
            break
    ends = _worded([start, end], language)
    return Scale(start, end, ends if length >= pitch(ends.values()) else _worded([start], language))


def _span(values: Iterable[float], axis: ChartAxis) -> tuple[float, float]:
    finite = [value for value in values if math.isfinite(value)] or [0.0]
    low, high = min(finite) if axis.min is None else axis.min, max(finite) if axis.max is None else axis.max
    if high - low > 1e-6 * abs(low):
        return low, high
    if axis.min is None and axis.max is not None:
        return high - (abs(high) / 10 or 1), high
    spread = abs(low) / 10 or 1
    return low - spread * (axis.min is None), low + spread


def _round_steps(least: float) -> Iterator[float]:
    return (digit * 10.0**power for power in count(math.floor(math.log10(least))) for digit in _ROUND_STEPS)


def _multiples(step: float) -> Iterator[float]:
    def is_round(value: float) -> bool:
        return f"{value:.6e}".partition("e")[0].replace(".", "").rstrip("0") in _ROUND_DIGITS

    return (step * times for times in count(1) if times == 1 or is_round(step * times) or not is_round(step))


def _worded(ticks: list[float], language: Language) -> dict[float, Phrase]:
    """Writes all ticks with the same decimals."""
    largest = max(map(abs, ticks), default=0)
    exact = [Decimal(f"{tick if abs(tick) > _NOISE * largest else 0:.10g}") for tick in ticks]
    decimals = max((len(format(tick, "f").partition(".")[2]) for tick in exact), default=0)
    texts = (format_number(Decimal(f"{tick:.{decimals}f}"), language, grouped=True) for tick in exact)
    return {tick: literal(text.replace("-", "−")) for tick, text in zip(ticks, texts, strict=True)}

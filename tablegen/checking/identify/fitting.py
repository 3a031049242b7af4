"""Finds the values of the parameters that nobody states, from the simplest columns to the most involved."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

import numpy as np

from tablegen.catalog.library import library
from tablegen.checking.identify.model import Model
from tablegen.checking.identify.sheet import DataSheet
from tablegen.checking.identify.unknowns import ALWAYS_GUESSED, LAST, UNKNOWNS
from tablegen.checking.intervals import Floats, Mask
from tablegen.formula.terms import Numbers
from tablegen.rounding import roundest

Values = dict[str, tuple[float, ...]]  # of each parameter, one for each diameter of the sheet
Guess = float | tuple[float, ...]  # in multiples of d to its power, or a value for each diameter
Footing = Literal["fitted", "assumed"]

_DIGIT_BITS, _ASSUMPTION_BITS, _CELL_BITS = 3.3, 3, 8
_MOST_DIGITS = 3  # approvals declare no more; with more, a value would swallow any factor
_POINTS, _PASSES = 12, 3  # of the search for a bound, which a straight line then refines
_NEVER_GOVERNS = 1e9
_ROOM = 1.03  # above a lower bound, within which a round value is looked for
_HEAD_PARAMETERS = np.arange(50, 301) / 10
_HEAD_STEPS = ((1, 0), (0.5, 1), (0.25, 2), (0.1, 3.3))  # mm, and the bits that a size in such steps costs
_ODD_HEAD_BITS, _CLEAR_BITS = 8, 3


def digits_of(value: float) -> int:
    return len(Decimal(f"{value:.10g}").normalize().as_tuple().digits)


@dataclass
class Bounds:
    """For each load, the values of one parameter with which it comes out as printed."""

    low: Floats
    high: Floats
    is_bound_above: Mask
    diameters: Floats
    printed: Floats
    steps: Floats

    def at(self, d: float | None) -> Bounds:
        kept = np.full(len(self.low), True) if d is None else self.diameters == d
        return Bounds(*(array[kept] for array in vars(self).values()))

    def holding(self, value: float) -> Mask:
        return (self.low <= value) & (value < self.high)

    def best(self, most_digits: int) -> tuple[float, int]:
        """Gives the round value that most loads allow, and their number."""
        possible = self.low < self.high
        if not possible.any():
            return np.nan, 0
        lows = self.low[possible]
        counts = ((self.low <= lows[:, None]) & (lows[:, None] < self.high)).sum(axis=1)
        tops = lows[counts == counts.max()]
        low = float(tops[np.abs(tops - np.median(lows)).argmin()])
        high = float(self.high[self.holding(low)].min())
        is_open = not self.is_bound_above[self.holding(low)].any()
        value = float(roundest(low, min(high * (1 - 1e-9), low * _ROOM if is_open else np.inf)))
        candidates = [value] * (digits_of(value) <= most_digits) + [
            float(f"{value:.{n}g}") for n in range(1, most_digits + 1)
        ]
        value = max(candidates, key=lambda each: self.holding(each).sum() * _CELL_BITS - digits_of(each) * _DIGIT_BITS)
        return value, int(self.holding(value).sum())


@dataclass
class Fitted:
    values: Values
    footing: dict[str, Footing] = field(default_factory=dict)
    bits: float = 0


class Fitter:
    def __init__(self, sheet: DataSheet) -> None:
        self.diameters = sheet.diameters
        self.stated: Values = {name: parameter.along(self.diameters) for name, parameter in sheet.parameters.items()}
        defaults = {name: entry.default for name, entry in library().inputs.items() if entry.default is not None}
        self.defaults: Values = {name: (value,) * len(self.diameters) for name, value in defaults.items()}
        self._computed: dict[object, Floats] = {}
        self._found: dict[object, tuple[tuple[float, ...], float]] = {}

    def is_open(self, name: str) -> bool:
        return name in UNKNOWNS and bool(np.isnan(self.stated.get(name, np.nan)).any())

    def arguments(self, model: Model, values: Values) -> dict[str, Numbers]:
        rows = np.searchsorted(self.diameters, model.print.diameters)
        return {
            name: np.array(values[name])[rows] if name in values else np.full(len(rows), np.nan)
            for name in model.parameters
        }

    def computed(self, model: Model, values: Values) -> Floats:
        key = model, *(values.get(name) for name in sorted(model.parameters))
        if key not in self._computed:
            self._computed[key] = model.compute(self.arguments(model, values))
        return self._computed[key]

    def fit(self, models: Sequence[Model], guesses: Mapping[str, Guess], *, is_cut_off: bool) -> Fitted:
        """Fits each parameter to the columns in which it is the last unknown. Where there are none, one is guessed."""
        read = {name for model in models for name in model.parameters}
        pending = [name for name in UNKNOWNS if name in read and self.is_open(name)]
        fitted = Fitted(self.defaults | self.stated)
        if LAST in pending:
            fitted.values[LAST] = self._filled(LAST, [_NEVER_GOVERNS] * len(self.diameters))
        while pending:
            name, simple = next(self._next(pending, models))
            pending.remove(name)
            if simple:
                self._fit(name, simple, fitted, is_cut_off)
            elif isinstance(guess := guesses.get(name, UNKNOWNS[name].guesses[0]), tuple):
                fitted.values[name], fitted.footing[name] = self._filled(name, guess), "fitted"
                fitted.bits += _DIGIT_BITS * sum(map(digits_of, set(guess)))
            else:
                fitted.values[name] = self._filled(
                    name, [float(f"{guess * d ** UNKNOWNS[name].power:.3g}") for d in self.diameters]
                )
                fitted.footing[name] = "assumed"
                fitted.bits += _ASSUMPTION_BITS * (guess != 0) + np.log2(1 + UNKNOWNS[name].guesses.index(guess))
        return fitted

    def _next(self, pending: list[str], models: Sequence[Model]) -> Iterator[tuple[str, list[Model]]]:
        if ALWAYS_GUESSED in pending:
            yield ALWAYS_GUESSED, []
        hard = set(pending) - {LAST} or {LAST}
        for name in (name for name in pending if name in hard):
            if simple := [model for model in models if model.parameters & hard == {name}]:
                yield name, simple
        yield pending[0], []

    def _filled(self, name: str, values: Sequence[float]) -> tuple[float, ...]:
        """A stated value is never replaced."""
        stated = self.stated.get(name, (np.nan,) * len(values))
        return tuple(value if np.isnan(given) else given for given, value in zip(stated, values, strict=True))

    def _fit(self, name: str, models: Sequence[Model], fitted: Fitted, is_cut_off: bool) -> None:
        is_product = name == "f_head" and fitted.footing.get("d_head") == "assumed"
        if is_product and (split := self._head_and_parameter(models, fitted.values, is_cut_off)):
            fitted.values["d_head"], fitted.values[name], bits = split
            fitted.footing["d_head"] = "fitted"
        else:
            others = sorted({other for model in models for other in model.parameters} - {name})
            key = name, is_cut_off, is_product, *models, *(fitted.values.get(other) for other in others)
            if key not in self._found:
                search = self._among_usual if UNKNOWNS[name].usual else self._within_bounds
                self._found[key] = search(name, models, fitted.values, is_cut_off, _MOST_DIGITS + is_product)
            fitted.values[name], bits = self._found[key]
        fitted.footing[name] = "fitted"
        fitted.bits += bits

    def _among_usual(
        self, name: str, models: Sequence[Model], values: Values, is_cut_off: bool, _: int
    ) -> tuple[tuple[float, ...], float]:
        usual = np.array(UNKNOWNS[name].usual, dtype=float)
        bits = np.log2(2 + np.arange(len(usual)))
        for model in models:
            computed = model.compute(self.arguments(model, values) | {name: usual[:, None]})
            bits = bits + model.print.bits(computed, is_cut_off=is_cut_off).sum(axis=-1)
        best = int(bits.argmin())
        return self._filled(name, [float(usual[best])] * len(self.diameters)), float(np.log2(2 + best))

    def _within_bounds(
        self, name: str, models: Sequence[Model], values: Values, is_cut_off: bool, most_digits: int
    ) -> tuple[tuple[float, ...], float]:
        """Takes one value for all diameters, unless one for each gives enough more loads to pay for its digits."""
        unknown, bounds = UNKNOWNS[name], self.bounds(name, models, values, is_cut_off=is_cut_off)
        choices = []
        if not unknown.power:
            value, count = bounds.at(None).best(most_digits)
            choices.append(([value], count))
        if unknown.is_by_diameter:
            each = [bounds.at(d).best(most_digits) for d in self.diameters]
            choices.append(([value for value, _ in each], sum(count for _, count in each)))

        def bits(found: list[float]) -> float:
            return sum(_DIGIT_BITS * digits_of(value) for value in found if not np.isnan(value))

        found, _ = max(choices, key=lambda choice: choice[1] * _CELL_BITS - bits(choice[0]))
        # Where no load tells, the lowest plausible value serves, since it cannot raise a capacity.
        spread = [
            float(f"{unknown.low * d**unknown.power:.2g}") if np.isnan(value) else value
            for d, value in zip(self.diameters, found * (len(self.diameters) // len(found)), strict=True)
        ]
        return self._filled(name, spread), bits(found)

    def bounds(self, name: str, models: Sequence[Model], values: Values, *, is_cut_off: bool) -> Bounds:
        parts = [self._bounds_in(model, name, values, is_cut_off) for model in models]
        return Bounds(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))

    def _bounds_in(
        self, model: Model, name: str, values: Values, is_cut_off: bool
    ) -> tuple[Floats, Floats, Mask, Floats, Floats, Floats]:
        """Searches for the values at which each load reaches the two ends of its band. No load falls as they rise."""
        unknown, printed, arguments = UNKNOWNS[name], model.print, self.arguments(model, values)
        ends = np.array(printed.band(is_cut_off=is_cut_off))
        least, most = (limit * printed.diameters**unknown.power for limit in (unknown.low, unknown.high))
        below, above = least + np.zeros_like(ends), most + np.zeros_like(ends)
        for _ in range(_PASSES):
            trials = below * (above / below) ** np.linspace(0, 1, _POINTS)[:, None, None]
            computed = model.compute(arguments | {name: trials}) + np.zeros_like(trials)
            first = np.clip((~(computed >= ends)).sum(axis=0), 1, _POINTS - 1)[None]
            below, above, lower, upper = (
                np.take_along_axis(each, at, 0)[0] for each in (trials, computed) for at in (first - 1, first)
            )
        with np.errstate(all="ignore"):
            share = np.where(lower >= ends, 0, np.where(upper >= ends, (ends - lower) / (upper - lower), 1))
        low, high = below + (above - below) * np.nan_to_num(share, nan=1)
        is_bound_above = upper[1] >= ends[1]
        high = np.where(is_bound_above | ~(upper[0] >= ends[0]), high, np.inf)
        return low, high, is_bound_above, printed.diameters, printed.values, printed.step

    def _head_and_parameter(
        self, models: Sequence[Model], values: Values, is_cut_off: bool
    ) -> tuple[tuple[float, ...], tuple[float, ...], float] | None:
        """Loads show only f_head d_head². It is taken apart if one f_head makes clearly the roundest heads."""
        bounds, heads = self.bounds("f_head", models, values, is_cut_off=is_cut_off), UNKNOWNS["d_head"]
        bits = np.log2(np.select([_HEAD_PARAMETERS % 1 == 0, _HEAD_PARAMETERS % 0.5 == 0], [1, 2], 10))
        sizes = []
        for d, assumed in zip(self.diameters, values["d_head"], strict=True):
            own = bounds.at(d)
            holding = own.holding(own.best(2 * _MOST_DIGITS)[0])
            if not own.is_bound_above[holding].any():
                return None
            low, high = (
                assumed * np.sqrt(end / _HEAD_PARAMETERS) for end in (own.low[holding].max(), own.high[holding].min())
            )
            size, cost = np.round((low + high) / 2, 3), np.full(len(low), float(_ODD_HEAD_BITS))
            for step, step_bits in _HEAD_STEPS[::-1]:
                stepped = np.round(np.ceil(low / step) * step, 2)
                size, cost = np.where(stepped < high, stepped, size), np.where(stepped < high, step_bits, cost)
            bits = bits + np.where((heads.low * d <= size) & (size <= heads.high * d), cost, np.inf)
            sizes.append(size)
        best, second = np.argsort(bits)[:2]
        if not bits[best] + _CLEAR_BITS <= bits[second] or bits[best] > 2 * _DIGIT_BITS + 2 * len(sizes):
            return None
        return (
            tuple(float(size[best]) for size in sizes),
            (float(_HEAD_PARAMETERS[best]),) * len(sizes),
            float(bits[best]),
        )

"""Usual ranges: where an input lies unless someone slipped in its unit or decimal place.

`tablegen.kernel.usual` lists them. Outside its valid range a formula has no value; outside a usual range it has one
that is probably not the one meant.
"""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from functools import cache
from typing import Literal

import numpy as np

from tablegen.classes import frozen
from tablegen.formula.terms import Numbers, Truths
from tablegen.text import Phrase, as_phrase, join, phrase
from tablegen.units import NO_UNIT, UNITS, Unit

# Where a name is known by itself, besides as the input of a formula: in every table, in those with the names of the
# standard tables, or nowhere, because it means other things too.
Reach = Literal["everywhere", "screw tables", "formulas"]
_NOISE = 1 + 1e-9  # a value on the edge of a relation stays inside, whatever the arithmetic leaves of it


@frozen(eq=False)
class UsualRange:
    """From `low` to `high` in the kernel's unit; with `beside`, that many times the other input to the `power`."""

    names: tuple[str, ...]
    unit: str
    low: float
    high: float
    beside: str = ""
    power: float = 1
    thread: str = ""  # if it concerns one kind of thread only
    reach: Reach = "everywhere"
    stops_spec: tuple[str, ...] = ()  # the columns that format 1 refuses outside it; all else is a warning
    only_warns: bool = False  # of a setting too, which is else refused

    def bounds(self, beside: Numbers | float = 1.0) -> tuple[Numbers | float, Numbers | float]:
        scale = beside if self.power == 1 else np.abs(beside) ** self.power
        return self.low * scale, self.high * scale

    def excludes(self, value: Numbers | float, beside: Numbers | float = 1.0) -> Truths:
        """Tells which values lie outside the range. Zero is no slip of unit or place, and nor is a missing value."""
        low, high = self.bounds(beside)
        return np.asarray(((value * _NOISE < low) | (value > high * _NOISE)) & (value != 0) & (beside > 0))


@frozen
class Implausible:
    """A value outside its usual range, and the words for that."""

    usual: UsualRange
    value: float  # in the kernel's unit, as is `beside`
    unit: Unit  # as it was written
    beside: float = 1.0

    def describe(self, name: Phrase | str) -> Phrase:
        low, high = (
            Context(prec=3, rounding=inwards).create_decimal(f"{end / self.unit.factor:.10g}")
            for end, inwards in zip(self.usual.bounds(self.beside), (ROUND_CEILING, ROUND_FLOOR), strict=True)
        )
        given = {"name": name, "value": _with_unit(self.value / self.unit.factor, self.unit)}
        usual = {"low": as_phrase(float(low)), "high": _with_unit(float(high), self.unit)}
        if not self.usual.beside:
            return phrase(
                "{name} = {value} is implausible: the usual range is {low} to {high}.",
                **given, **usual)  # fmt: skip
        return phrase(
            "{name} = {value} is implausible: for {other} = {size} the usual range is {low} to {high}.",
            other=self.usual.beside, size=_with_unit(self.beside, UNITS["mm"]), **given, **usual)  # fmt: skip

    def likely_slip(self) -> str:
        """Suggests the same number in another unit, or else with its decimal mark moved, if that is plausible."""
        number = self.value / self.unit.factor
        units = [unit for unit in UNITS.values() if unit.kernel == self.unit.kernel]
        # N for kN and Nmm for Nm are the commonest slips.
        units.sort(key=lambda unit: unit.factor / self.unit.factor not in (1e3, 1e-3))
        for unit in units if number else ():
            if not self.usual.excludes(number * unit.factor, self.beside):
                converted = _with_unit(number * unit.factor / self.unit.factor, self.unit)
                return f"Was {_with_unit(number, unit)} meant, which is {converted}?"
        for shift in (10, 0.1, 100, 0.01, 1000, 0.001) if number else ():
            if not self.usual.excludes(self.value * shift, self.beside):
                return f"Was {_with_unit(number * shift, self.unit)} meant?"
        return "Check the number and its unit."


def _with_unit(number: float, unit: Unit) -> Phrase:
    return join(" ", [as_phrase(float(f"{number:.7g}")), "" if unit is NO_UNIT else unit.label])


USUAL_RANGES: list[UsualRange] = []


@cache
def ranges_of_parameter(name: str, unit: str) -> list[UsualRange]:
    """Finds the ranges for an input of a formula."""
    return [usual for usual in USUAL_RANGES if name in usual.names and usual.unit == unit and not usual.thread]


@cache
def ranges_of_name(name: str, unit: str | None, *, of_screws: bool) -> list[UsualRange]:
    """Finds the ranges for a name in a catalog. Without a unit it is taken to have the usual one."""
    reaches = ("everywhere", "screw tables") if of_screws else ("everywhere",)
    return [
        usual for usual in USUAL_RANGES if name in usual.names and usual.reach in reaches and unit in (None, usual.unit)
    ]

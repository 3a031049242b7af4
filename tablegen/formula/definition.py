"""The @formula decorator, and the two words that a formula's body may use: `step` and `governing`."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from functools import reduce, update_wrapper
from typing import Any, get_type_hints

import numpy as np

from tablegen.classes import cached_property, frozen
from tablegen.errors import InputError, InputWarning, suggest
from tablegen.formula.plausibility import Implausible, UsualRange, ranges_of_parameter
from tablegen.formula.ranges import Range
from tablegen.formula.terms import Input, Limit, Numbers, Operation, Step, Term, as_term, named, operation, shared, walk
from tablegen.text import Phrase, phrase
from tablegen.units import UNITS

# A number, an array or a term. No static type says "whatever NumPy's functions accept and hand back".
Value = Any

# Cases at a time. A formula's intermediates then stay in the processor's cache, and each under the 128 KiB from which
# malloc asks the system for fresh pages.
_BLOCK = 16_000

FORMULAS: dict[str, Formula] = {}
# A formula that another calls leaves it to the outer one to question the inputs.
_is_nested = ContextVar("is_nested", default=False)


class OutOfRange(InputError):
    """A formula was called with an input that it does not hold for."""


@frozen
class Quantity:
    """What a parameter is, and the range in which it has any meaning."""

    meaning: str
    unit: str
    range: Range


class Caveat:
    """A condition of use that a formula's value does not show, and that goes wherever the value goes.

    With `unless`, it concerns only the cases in which one of those inputs leaves its range.
    """

    def __init__(self, message: str, *, unless: Mapping[str, Range] | None = None) -> None:
        self.text: Phrase = phrase(message)
        self.unless = unless or {}


@dataclass(eq=False, repr=False)
class Formula:
    """A function of the kernel, with its symbol, unit, source and valid range."""

    body: Callable[..., Value]
    symbol: str
    unit: str
    source: str
    valid: Mapping[str, Range]
    method: str
    caveat: Caveat | None

    def __post_init__(self) -> None:
        update_wrapper(self, self.body)
        self.name = self.body.__name__
        self.description = inspect.getdoc(self.body) or ""

    @cached_property
    def parameters(self) -> dict[str, Quantity]:
        hints = get_type_hints(self.body, include_extras=True)
        return {name: hint.__metadata__[0] for name, hint in hints.items() if name != "return"}

    @cached_property
    def usual_ranges(self) -> list[tuple[str, UsualRange]]:
        """The usual ranges of its inputs, and then the relations among them."""
        found = [(name, usual) for name, q in self.parameters.items() for usual in ranges_of_parameter(name, q.unit)]
        found = [(name, usual) for name, usual in found if not usual.only_warns]  # those are for catalogs
        among = [(name, usual) for name, usual in found if usual.beside in self.parameters]
        return [(name, usual) for name, usual in found if not usual.beside] + among

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(self.parameters)})"

    def __reduce__(self) -> str:
        """Pickles it by its name, as a plain function is, so that a process pool can call it."""
        return self.name

    def __call__(self, *positional: Value, **keywords: Value) -> Value:
        arguments = self.bind(positional, keywords)
        if any(isinstance(argument, Term) for argument in arguments):
            return self.record(arguments)
        return self._compute(arguments)

    def bind(self, positional: Sequence[Value], keywords: Mapping[str, Value], hint: str = "") -> list[Value]:
        """Puts the arguments in the order of the parameters, which have no defaults. `hint` ends each remedy."""
        names = self.parameters
        if len(positional) == len(names) and not keywords:
            return list(positional)
        usage = f"Write {self!r}.{hint}"
        given = dict(zip(names, positional, strict=False))
        if len(positional) > len(names):
            raise InputError(f"{self.name} takes {len(names)} inputs, not {len(positional)}.", usage)
        for name, value in keywords.items():
            if name not in names:
                raise InputError(f"{self.name} has no input '{name}'.", suggest(name, names) + hint)
            if name in given:
                raise InputError(f"{self.name} is given '{name}' twice.", usage)
            given[name] = value
        if missing := [name for name in names if name not in given]:
            raise InputError(f"{self.name} lacks {', '.join(missing)}.", usage)
        return [given[name] for name in names]

    def record(self, arguments: Sequence[Value]) -> Step:
        terms = tuple(map(self._named_argument, self.parameters, arguments))

        def call() -> Step:
            self._refuse_other_methods(terms)
            limits = tuple(map(Limit._make, self._limits(terms)))
            body = as_term(self.body(*terms))
            return Step(body, self.symbol, self.unit, self.source, formula=self.name, arguments=terms, limits=limits)

        return shared((self, *map(id, terms)), call)

    def in_symbols(self) -> Step:
        """Records the formula over inputs that are named as its parameters."""
        return self.record([Input(name, quantity.unit) for name, quantity in self.parameters.items()])

    def _named_argument(self, name: str, argument: Value) -> Term:
        """Makes a step of a sum or product handed in, so that it is shown once and not wherever the body reads it."""
        term = as_term(argument)
        return named(term, name, unit=self.parameters[name].unit) if isinstance(term, Operation) else term

    def _refuse_other_methods(self, arguments: Sequence[Term]) -> None:
        for _, other, _ in calls(walk(*arguments)) if self.method else ():
            if other.method not in ("", self.method):
                raise InputError(
                    f"{self.name} belongs to {self.method}, but is given a result of {other.name}, "
                    f"which belongs to {other.method}.",
                    "Their factors differ: take capacity and design value from one method.",
                )

    def _limits(self, arguments: Sequence[Value]) -> Iterator[tuple[Value, Range, str, str, bool]]:
        by_name = dict(zip(self.parameters, arguments, strict=True))
        for name, quantity in self.parameters.items():
            yield by_name[name], quantity.range, name, self.name, True
        for label, valid in self.valid.items():
            numerator, _, denominator = label.partition("/")
            subject = by_name[numerator] / by_name[denominator] if denominator else by_name[numerator]
            yield subject, valid, label, self.name, False

    def _compute(self, arguments: Sequence[Value]) -> Value:
        try:
            arrays = [np.asarray(argument, dtype=float) for argument in arguments]
            shape = np.broadcast_shapes(*(array.shape for array in arrays))
        except (TypeError, ValueError) as error:
            raise InputError(f"{self!r} takes numbers, or arrays of matching shape: {error}.") from None
        flat = [np.broadcast_to(array, shape).reshape(-1) if array.ndim else array for array in arrays]
        result = np.empty(shape)
        doubts: dict[str, str] | None = None if _is_nested.get() else {}
        nesting = _is_nested.set(True)
        try:
            for start in range(0, result.size, _BLOCK):
                block = [array[start : start + _BLOCK] if array.ndim else array for array in flat]
                extremes = self._check(block)
                if doubts is not None:
                    self._question(dict(zip(self.parameters, block, strict=True)), extremes, doubts)
                result.reshape(-1)[start : start + _BLOCK] = self.body(*block)
        finally:
            _is_nested.reset(nesting)
        for doubt in (doubts or {}).values():
            warnings.warn(f"{self.name}: {doubt}", InputWarning, stacklevel=3)
        return result if shape else float(result)

    def _check(self, arguments: Sequence[Numbers]) -> dict[str, tuple[float, float]]:
        """Refuses what is out of range, and gives the least and the greatest value of each input."""
        extremes = {}
        for subject, valid, label, _, _ in self._limits(arguments):
            extremes[label] = float(subject.min()), float(subject.max())
            # The two extremes speak for all values, unless the range has a gap.
            tried = extremes[label] if valid.also is None else np.unique(subject)
            if beyond := [value for value in tried if not valid.holds(value)]:
                raise OutOfRange(
                    f"{self.name}: {label} = {beyond[0]:g} is out of range.", f"It holds for {valid.describe(label)}."
                )
        return extremes

    def _question(
        self, arguments: Mapping[str, Numbers], extremes: Mapping[str, tuple[float, float]], doubts: dict[str, str]
    ) -> None:
        """Adds one doubt for each input that is implausible or breaks the caveat."""
        for name, usual in self.usual_ranges:
            least, greatest = extremes.get(usual.beside, (1.0, 1.0))
            is_within = usual.bounds(greatest)[0] <= extremes[name][0] and extremes[name][1] <= usual.bounds(least)[1]
            if is_within or name in doubts or usual.beside in doubts:
                continue
            values, besides = np.broadcast_arrays(arguments[name], arguments.get(usual.beside, 1.0))
            if (excluded := usual.excludes(values, besides)).any():
                found = Implausible(usual, float(values[excluded][0]), UNITS[usual.unit], float(besides[excluded][0]))
                doubts[name] = f"{found.describe(name)} {found.likely_slip()}"
        if self.caveat:
            unless = self.caveat.unless
            for name in (name for name in unless if not all(map(unless[name].holds, extremes[name]))):
                doubts.setdefault(name, self.caveat.text.plain())


def calls(terms: Iterable[Term]) -> Iterator[tuple[Step, Formula, dict[str, Term]]]:
    """Finds the formula calls among the terms, and gives each with its formula and its arguments by name."""
    for term in terms:
        if isinstance(term, Step) and term.formula:
            called = FORMULAS[term.formula]
            yield term, called, dict(zip(called.parameters, term.arguments, strict=True))


def formula(
    symbol: str,
    *,
    unit: str,
    source: str,
    valid: Mapping[str, Range] | None = None,
    method: str = "",
    caveat: Caveat | None = None,
) -> Callable[[Callable[..., Value]], Formula]:
    """Registers a kernel function.

    `valid` narrows the range of a parameter (`"d"`) or limits the ratio of two (`"l_ef/d"`). Formulas of different
    `method`s refuse each other's results.
    """

    def register(body: Callable[..., Value]) -> Formula:
        FORMULAS[body.__name__] = Formula(body, symbol, unit, source, valid or {}, method, caveat)
        return FORMULAS[body.__name__]

    return register


def step(symbol: str, value: Value, unit: str) -> Value:
    """Names an intermediate result in the record. Numbers pass straight through."""
    return named(value, symbol, unit=unit) if isinstance(value, Term) else value


def governing(**modes: Value) -> Value:
    """Gives the least of the failure modes, which are forces. The record keeps each under its label."""
    if not any(isinstance(mode, Term) for mode in modes.values()):
        return reduce(np.minimum, modes.values())
    steps = [named(as_term(mode), f"F_{label}", unit="N", mode=label) for label, mode in modes.items()]
    return operation("min", *steps)

"""Puts numbers through a record, and reads off what each case depends on, what governs and what is out of range."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from tablegen.classes import cached_property
from tablegen.formula.definition import calls
from tablegen.formula.operators import OPERATORS
from tablegen.formula.terms import (
    Constant,
    Input,
    Limit,
    NamedTerm,
    Numbers,
    Operation,
    Step,
    Term,
    Truths,
    minima_among,
    walk,
)
from tablegen.text import Phrase

Scalar = TypeVar("Scalar", bound=np.generic)
Change = Callable[[Numbers], Numbers | float]


class _ForCases(dict[Term, Any]):
    """The values of some cases, each picked from those of all when it is first read."""

    def __init__(self, values: Mapping[Term, Numbers], cases: slice | NDArray[np.int_]) -> None:
        self._values, self._cases = values, cases

    def __missing__(self, term: Term) -> Numbers:
        every = self._values[term]
        picked = self[term] = every[self._cases] if every.ndim else every
        return picked


class Evaluation:
    """The value of every term under one root, for a number of cases."""

    def __init__(
        self, root: Term, size: int, waived: Collection[str] = (), known: dict[Term, Numbers] | None = None
    ) -> None:
        """Evaluates the root. The `waived` limits only warn. `known` holds values to share among evaluations."""
        self.root = root
        self.size = size
        self.waived = waived
        self.terms = walk(root)
        self.values = {} if known is None else known
        if unknown := [term for term in self.terms if term not in self.values]:
            with np.errstate(all="ignore"):
                for term in unknown:
                    value = _apply(term, self.values)
                    self.values[term] = self._within_limits(term, value) if isinstance(term, Step) else value

    @cached_property
    def steps(self) -> list[Step]:
        return [term for term in self.terms if isinstance(term, Step)]

    @cached_property
    def named(self) -> list[Input | Step]:
        """The inputs and the steps."""
        return [term for term in self.terms if isinstance(term, NamedTerm)]

    @cached_property
    def results(self) -> NDArray[np.float64]:
        return self.spread(self.values[self.root])

    def spread(self, values: NDArray[Scalar] | float) -> NDArray[Scalar]:
        """Gives one value for each case, also where all cases share it."""
        array = np.asarray(values)
        return array if array.ndim else array.repeat(self.size)

    def value(self, term: Term, case: int) -> float:
        values = self.values[term]
        return float(values[case] if values.ndim else values)

    def enforces(self, limit: Limit) -> bool:
        return limit.physical or limit.name not in self.waived

    def _within_limits(self, step: Step, value: Numbers) -> Numbers:
        for limit in step.limits:
            holds = limit.range.holds(self.values[limit.subject])
            if not _everywhere(holds) and self.enforces(limit):
                value = np.where(holds, value, np.nan)
        return value

    def changed(self, changes: Mapping[Term, Change], cases: Sequence[int] | None = None) -> NDArray[np.float64]:
        """Computes the results as if some terms had other values, valid ranges aside.

        A change maps a term's own value to its new one. Cases run along the last axis, so a change may add axes
        in front to try many values at once.
        """
        values = _ForCases(self.values, slice(None) if cases is None else np.array(cases, dtype=int))
        moved: set[Term] = set()
        with np.errstate(all="ignore"):
            for term in self.terms:
                if not moved.isdisjoint(term.operands):
                    values[term] = _apply(term, values)
                    moved.add(term)
                    # Many trials make large arrays, which then take each other's place in the processor's cache.
                    for operand in term.operands:
                        if self._last_readers[operand] is term:
                            values.pop(operand, None)
                if term in changes:
                    values[term] = changes[term](values[term])
                    moved.add(term)
        return values[self.root] + np.zeros(self.size if cases is None else len(cases))

    @cached_property
    def _last_readers(self) -> dict[Term, Term]:
        return {operand: term for term in self.terms for operand in term.operands}

    @cached_property
    def used(self) -> dict[Term, Truths]:
        """For each term, the cases whose result passes through it: a branch not taken does not count."""
        always: Truths = np.array(True)[()]
        used = {self.root: always}
        for term in reversed(self.terms):
            cases, operands = used[term], term.operands
            if isinstance(term, Operation) and term.operator == "if":
                truth = self.values[operands[0]]
                for branch, is_taken in zip(operands[1:], (np.abs(truth) > 0, truth == 0), strict=True):
                    used[branch] = used.get(branch, np.False_) | (cases & is_taken)
                operands = operands[:1]
            for operand in operands:
                before = used.get(operand, cases)
                used[operand] = cases if before is cases or cases is always else before | cases
        return used

    def uses(self, term: Term, case: int) -> bool:
        mask = self.used[term]
        return bool(mask[case] if mask.ndim else mask)

    def cases_using(self, term: Term) -> list[int]:
        mask = self.used[term]
        return np.flatnonzero(mask).tolist() if mask.ndim else list(range(self.size if mask else 0))

    def breaches(self) -> Iterator[tuple[Limit, NDArray[np.bool_]]]:
        """Yields each limit that some case is beyond, innermost first, with those cases."""
        for step in self.steps:
            # A limit that is enforced leaves no value beyond it.
            for limit in step.limits if step.limits and (self.waived or _has_gaps(self.values[step])) else ():
                subject = self.values[limit.subject]
                holds = limit.range.holds(subject)
                if not _everywhere(holds) and (beyond := ~holds & ~np.isnan(subject) & self.used[step]).any():
                    yield limit, self.spread(beyond)

    def broken_caveats(self) -> Iterator[tuple[Phrase, Truths]]:
        """Yields each caveat that concerns only some inputs, with the cases that have those."""
        for step, formula, arguments in calls(self.steps):
            for name, harmless in formula.caveat.unless.items() if formula.caveat else ():
                if formula.caveat and not _everywhere(holds := harmless.holds(self.values[arguments[name]])):
                    yield formula.caveat.text, self.spread(~holds & self.used[step] & ~np.isnan(self.results))

    def governing_modes(self) -> list[str]:
        """Gives the label of the failure mode that governs each case; `b/d` where two minima are blended."""
        minima = minima_among(self.terms)
        # A minimum that feeds another is only its input, though a range check also reaches it from the root.
        inner = set(walk(*(operand for minimum in list(minima)[1:] for operand in minimum.operands)))
        labels = [""] * self.size
        for minimum in (term for term in minima if term not in inner):
            modes = minima[minimum]
            names = list(modes)
            least = np.argmin([self.spread(self.values[step]) for step in modes.values()], axis=0).tolist()
            for case in np.flatnonzero(self.used[minimum] & ~np.isnan(self.results)).tolist():
                labels[case] += ("/" if labels[case] else "") + names[least[case]]
        return labels


def _everywhere(truths: Truths) -> bool:
    # Most values are one for all cases, and `all` takes longer than their whole test.
    return bool(truths.all() if truths.ndim else truths)


def _has_gaps(values: Numbers) -> bool:
    return not _everywhere(values == values)


def _apply(term: Term, values: Mapping[Term, Numbers]) -> Numbers:
    if isinstance(term, Operation):
        return OPERATORS[term.operator](*[values[operand] for operand in term.operands])
    if isinstance(term, Step):
        return values[term.body]
    if isinstance(term, Input):
        return np.asarray(term.values, dtype=float)[()]  # a scalar computes faster than an array of no dimension
    assert isinstance(term, Constant)
    return np.array(term.value)[()]

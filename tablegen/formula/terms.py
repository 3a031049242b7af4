"""The record of a calculation: a graph of terms.

Equal terms are one object, so a step that two columns share is computed, printed and explained once.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Hashable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple, TypeVar
from weakref import ref

import numpy as np
from numpy.typing import NDArray

from tablegen.formula.ranges import Range
from tablegen.text import Phrase, join, symbol

Numbers = NDArray[np.float64]  # one for each case, or without a dimension one for all
Truths = NDArray[np.bool_]

_UFUNCS: dict[np.ufunc, str] = {
    np.sqrt: "sqrt", np.minimum: "min", np.maximum: "max", np.absolute: "abs", np.exp: "exp", np.log: "ln",
    np.add: "+", np.subtract: "-", np.multiply: "*", np.true_divide: "/", np.power: "^", np.negative: "neg",
    np.less: "<", np.less_equal: "<=", np.greater: ">", np.greater_equal: ">=",
}  # fmt: skip


def _binary(operator: str, *, mirrored: bool = False) -> Callable[[Term, Term | float], Term]:
    if mirrored:
        return lambda self, other: operation(operator, other, self)
    return lambda self, other: operation(operator, self, other)


class Term:
    """Stands in for a number in a formula, and answers each operation with a term that remembers it."""

    operands: tuple[Term, ...] = ()
    qualifier: Phrase | None = None  # only a step can have one

    __add__, __radd__ = _binary("+"), _binary("+", mirrored=True)
    __sub__, __rsub__ = _binary("-"), _binary("-", mirrored=True)
    __mul__, __rmul__ = _binary("*"), _binary("*", mirrored=True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", mirrored=True)
    __pow__, __rpow__ = _binary("^"), _binary("^", mirrored=True)
    __lt__, __le__, __gt__, __ge__ = _binary("<"), _binary("<="), _binary(">"), _binary(">=")

    def __neg__(self) -> Term:
        return operation("neg", self)

    def __bool__(self) -> bool:
        raise TypeError("A term has no truth value: a formula branches with np.where.")

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Term | float, **options: object) -> Term:
        if method != "__call__" or options or ufunc not in _UFUNCS:
            return NotImplemented
        return operation(_UFUNCS[ufunc], *inputs)

    def __array_function__(
        self, function: object, types: object, arguments: Iterable[Term | float], options: object
    ) -> Term:
        return operation("if", *arguments) if function is np.where and not options else NotImplemented


@dataclass(eq=False)
class Constant(Term):
    value: float


@dataclass(eq=False)
class Input(Term):
    """A number that the calculation reads: one for all cases, or one for each."""

    name: str
    unit: str | None = None
    values: Numbers | float = np.nan
    origins: tuple[Any, ...] = ()  # whatever the caller needs to say where each value came from
    shown_as: str = ""

    @property
    def symbol(self) -> str:
        return self.shown_as or self.name

    def origin(self, case: int) -> Any:
        return self.origins[case if len(self.origins) > 1 else 0]


@dataclass(eq=False, repr=False)
class Operation(Term):
    operator: str
    operands: tuple[Term, ...] = ()


class Limit(NamedTuple):
    """A range that an input of a formula, or the ratio of two, has to keep."""

    subject: Term
    range: Range
    label: str
    formula: str
    physical: bool  # beyond it the input has no meaning, so no catalog can waive it

    @property
    def name(self) -> str:
        return f"{self.formula}.{self.label}"

    def describe(self) -> Phrase:
        return self.range.describe(join("/", map(symbol, self.label.split("/"))))


@dataclass(eq=False, repr=False)
class Step(Term):
    """A named result on the way: a formula call, a part of a formula, or a name that a catalog defines."""

    body: Term
    symbol: str
    unit: str | None = None
    source: str = ""
    name: str = ""  # in the catalog's expressions
    mode: str = ""  # its label as a failure mode
    formula: str = ""  # the name of the one that it calls
    arguments: tuple[Term, ...] = ()
    limits: tuple[Limit, ...] = ()
    qualifier: Phrase | None = None  # the bindings it was computed under, if not the cell's own
    origin: Any = None
    operands: tuple[Term, ...] = field(init=False)

    def __post_init__(self) -> None:
        self.operands = (*(limit.subject for limit in self.limits), self.body)


NamedTerm = Input | Step
T = TypeVar("T", bound=Term)
_known: dict[Hashable, ref[Any]] = {}  # a WeakValueDictionary would take twice as long


def shared(key: Hashable, make: Callable[[], T]) -> T:
    """Gives the term with this key if one is still in use, and else makes it."""
    term = known() if (known := _known.get(key)) else None
    if term is None:
        term = make()
        _known[key] = ref(term, partial(_known.pop, key))
    return term


def as_term(value: Term | float) -> Term:
    if isinstance(value, Term):
        return value
    number = float(value)
    return shared(number, lambda: Constant(number))


def operation(operator: str, *operands: Term | float) -> Term:
    terms = tuple([operand if isinstance(operand, Term) else as_term(operand) for operand in operands])
    return shared((operator, *map(id, terms)), lambda: Operation(operator, terms))


def named(body: Term, symbol: str, **details: Any) -> Step:
    return shared((id(body), symbol, *details.items()), lambda: Step(body, symbol, **details))


NO_VALUE = Constant(np.nan)


def walk(*roots: Term, stop: Iterable[Term] = ()) -> list[Term]:
    """Lists every term under the roots once, each after its operands. It does not look under a `stop` term."""
    ordered: dict[Term, None] = {}
    _visit(roots, set(stop), ordered)
    return list(ordered)


def _visit(terms: Iterable[Term], ends: Container[Term], ordered: dict[Term, None]) -> None:
    for term in terms:
        if term not in ordered:
            if term.operands and term not in ends:
                _visit(term.operands, ends, ordered)
            ordered[term] = None


def failure_modes(term: Term) -> dict[str, Step]:
    """Gives the alternatives by label, if the term is a minimum of nothing but named steps."""
    if not (isinstance(term, Operation) and term.operator == "min"):
        return {}
    modes = {step.mode or step.name: step for step in term.operands if isinstance(step, Step)}
    return modes if len(modes) == len(term.operands) and "" not in modes else {}


def minima_among(terms: Iterable[Term]) -> dict[Term, dict[str, Step]]:
    """Gives each term that has failure modes, with these."""
    minima = [term for term in terms if isinstance(term, Operation) and term.operator == "min"]
    return {minimum: modes for minimum in minima if (modes := failure_modes(minimum))}


def unit_of(term: Term) -> str | None:
    """Tells the kernel unit, where it is plain. A bare number can hide a unit, so products with one have none."""
    if not isinstance(term, Operation):
        return term.unit if isinstance(term, NamedTerm) else None
    if term.operator in ("+", "-", "min", "max", "neg", "abs"):
        return next(filter(None, map(unit_of, term.operands)), None)
    if term.operator == "if":
        return unit_of(term.operands[1]) or unit_of(term.operands[2])
    if term.operator == "round":
        return unit_of(term.operands[0])
    if term.operator in ("*", "/"):
        left, right = map(unit_of, term.operands)
        if right == "-":
            return left
        if term.operator == "*":
            return right if left == "-" else None
        return "-" if left and left == right else None
    return None


def sources(terms: Iterable[Term]) -> dict[Term, str]:
    """Gives the clause of each step. A part of a formula has that of the formula."""
    steps = [term for term in terms if isinstance(term, Step)]
    found: dict[Term, str] = {step: step.source for step in steps if step.source}
    for call in (step for step in steps if step.formula):
        for part in walk(call.body, stop=call.arguments):
            if isinstance(part, Step) and part not in call.arguments:
                found.setdefault(part, call.source)
    return found

"""Resolves the names in an expression for a number of cases, which bind the same names to different data."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import count, pairwise
from operator import is_
from typing import TypeVar

import numpy as np

from tablegen.catalog.bindings import Datum, Definition
from tablegen.catalog.catalog import Catalog
from tablegen.catalog.names import circular
from tablegen.catalog.specs import KeyValue, Spec, key_value
from tablegen.errors import InputError, Place, suggest, within
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.plausibility import UsualRange
from tablegen.formula.recording import MixedCases, Recorded, number, record, require_unit
from tablegen.formula.syntax import Expression
from tablegen.formula.terms import (
    NO_VALUE,
    Constant,
    Input,
    Numbers,
    Step,
    Term,
    named,
    operation,
    shared,
    unit_of,
)
from tablegen.table.lookup import Lookup, spec_with
from tablegen.table.model import FixedFactor, Inspection, Saying
from tablegen.text import Phrase, join, phrase, symbol

MAX_DEPTH = 60  # definitions that rest on one another
MAX_REBINDINGS = 5000  # at(...) in one cell

# A spec stands for "this name is a column of it".
Binding = Datum | Definition | Spec
Case = dict[str, Binding]
T = TypeVar("T")


@dataclass
class TableContext:
    """What the scopes of one table share, and what they find out about it on the way."""

    catalog: Catalog
    waived: frozenset[str]
    has_screw_names: bool
    settings_read: set[Datum] = field(default_factory=set)
    known: dict[Term, Numbers] = field(default_factory=dict)
    evaluations: dict[tuple[Term, int], Evaluation] = field(default_factory=dict)  # by root and number of cases
    lookups: dict[tuple[Spec, tuple[Recorded, ...]], Lookup] = field(default_factory=dict)  # by their keys
    lookup_keys: set[Datum] = field(default_factory=set)
    data_read: set[Datum] = field(default_factory=set)
    row_cases: list[Case] = field(default_factory=list)
    inspections: dict[tuple[Term, UsualRange, Term | None], Inspection] = field(default_factory=dict)
    beyond_doubt: set[Term] = field(default_factory=set)  # in whichever cell they stand
    doubts: dict[str, None] = field(default_factory=dict)
    sentences: dict[tuple[str, ...], Saying] = field(default_factory=dict)
    has_design_values: bool = False
    fixed_factors: list[FixedFactor] = field(default_factory=list)
    _latest: Scope | None = None

    @contextmanager
    def for_member(self) -> Iterator[TableContext]:
        """Gives a context for one table of this family."""
        member = TableContext(self.catalog, self.waived, self.has_screw_names, set(self.settings_read))
        yield member
        member._latest = None  # which refers back to it, and would keep it in memory while the collector is off

    def scope(self, cases: Sequence[Case]) -> Scope:
        """Gives a scope for the cases. The last is kept, so that a batch's checks find their names resolved."""
        latest = self._latest
        if not (latest and len(latest.cases) == len(cases) and all(map(is_, latest.cases, cases))):
            latest = self._latest = Scope(self, cases)
        return latest


class Scope:
    def __init__(self, context: TableContext, cases: Sequence[Case], outer: Scope | None = None) -> None:
        self.context = context
        self.cases = cases
        self._rebound: dict[str, Recorded] = dict(outer._rebound) if outer else {}
        self._resolved: dict[str, Recorded] = {}
        self._trail: list[str] = []
        self._depth: int = outer._depth + len(outer._trail) + 1 if outer else 0
        self._rebindings: Iterator[int] = outer._rebindings if outer else count(1)
        self._asked: set[str] = set()
        self._peeked: dict[str, Recorded | None] = {}

    def record(self, expression: Expression) -> Recorded:
        with within(expression.place):
            return record(expression.tree, self)

    def number(self, expression: Expression) -> Term:
        with within(expression.place):
            return number(expression.tree, self)

    def evaluate(self, term: Term) -> Evaluation:
        context, size = self.context, len(self.cases)
        if (term, size) not in context.evaluations:
            context.evaluations[term, size] = Evaluation(term, size, context.waived, context.known)
        return context.evaluations[term, size]

    def aside(self) -> Scope:
        """Gives a scope of the same cases, in which a name can be resolved without that counting as a use of it."""
        return Scope(replace(self.context, settings_read=set(), data_read=set(), lookup_keys=set()), self.cases)

    def peek(self, name: str) -> Recorded | None:
        """Resolves a name if it can be, without that counting as a use of it."""
        if name in self._resolved:
            return self._resolved[name]
        if name not in self._peeked:
            try:
                self._peeked[name] = self.aside().resolve(name) if self.knows(name) else None
            except (InputError, MixedCases):
                self._peeked[name] = None
        return self._peeked[name]

    def truths(self, condition: Term) -> list[bool]:
        """Tells for each case whether the condition holds. One without a value does not."""
        if isinstance(condition, Constant):
            return [abs(condition.value) > 0] * len(self.cases)
        return (np.abs(self.evaluate(condition).results) > 0).tolist()

    def resolve(self, name: str) -> Recorded:
        self._asked.add(name)
        if name in self._rebound:
            return self._rebound[name]
        if name not in self._resolved:
            if name in self._trail:
                raise circular([*self._trail[self._trail.index(name) :], name], None)
            if len(self._trail) + self._depth > MAX_DEPTH:
                raise InputError(f"'{name}' is circular, or over {MAX_DEPTH} definitions deep.", "Shorten the chain.")
            self._trail.append(name)
            try:
                self._resolved[name] = self._bound(name)
            finally:
                self._trail.pop()
        return self._resolved[name]

    def has_resolved(self, term: Input | Step) -> bool:
        """Tells whether the term is what its name stands for here, and not under other bindings."""
        return self._resolved.get(term.name) is term

    def under(self, bindings: Mapping[str, Recorded], tree: ast.expr) -> Recorded:
        inner = Scope(self.context, self.cases, self)
        for name, bound in bindings.items():
            inner._rebound[name] = named(bound, name, name=name) if isinstance(bound, Constant) else bound
        if next(self._rebindings) > MAX_REBINDINGS:
            raise InputError(f"One cell needs at(...) more than {MAX_REBINDINGS} times.", "Nest it less deeply.")
        value = record(tree, inner)
        self._asked |= inner._asked
        if unread := min(bindings.keys() - inner._asked, default=None):
            raise InputError(f"`{ast.unparse(tree)}` does not read '{unread}'.", suggest(unread, inner._asked))
        if not isinstance(value, Step | Input):
            return value
        qualifier = join(", ", [_binding_text(name, bound) for name, bound in bindings.items()])
        return named(value, value.symbol, unit=value.unit, qualifier=qualifier)

    def interpolate(self, column: str, key: str, position: Term) -> Term:
        """Interpolates in straight lines between the rows of a spec. Beyond its ends there is no value."""
        spec = next((s for s in self.context.catalog.specs.values() if column in s.numeric and s.key == (key,)), None)
        if spec is None or key not in spec.numeric:
            raise InputError(
                f"No spec has the key '{key}' and the column '{column}'.", "Both need a unit in the header."
            )
        self._asked.add(key)
        rows = sorted(spec.rows.values(), key=lambda row: row[key].written)
        points = [(_input([row[key]]), _input([row[column]])) for row in rows]
        line: Term = NO_VALUE
        for (x_0, y_0), (x_1, y_1) in reversed(list(pairwise(points))):
            line = operation("if", position <= x_1, y_0 + (y_1 - y_0) * (position - x_0) / (x_1 - x_0), line)
        line = operation("if", position < points[0][0], NO_VALUE, line)
        return named(line, column, unit=points[0][1].unit, qualifier=_binding_text(key, position))

    def header_of(self, name: str) -> Place | None:
        return next((spec.headers[name] for spec in self.context.catalog.specs.values() if name in spec.headers), None)

    def _bound(self, name: str) -> Recorded:
        binding = self.cases[0].get(name) or spec_with(name, self.context.catalog, self.knows, self.cases[0])
        if isinstance(binding, Definition):
            return self._defined(binding)
        data = self._looked_up(binding, name) if isinstance(binding, Spec) else [case[name] for case in self.cases]
        return self._given(data, isinstance(binding, Spec) and name not in binding.numeric)  # type: ignore[arg-type]

    def _given(self, data: Sequence[Datum], is_text: bool) -> Recorded:
        distinct = set(data)
        data = data[:1] if len(distinct) == 1 else data
        self.context.data_read |= distinct
        if self.context.catalog.settings:
            self.context.settings_read.update(datum for datum in data if datum.basis == "set")
        if is_text or isinstance(data[0].value, Phrase):
            return tuple(datum.value if isinstance(datum.value, Phrase) else Phrase() for datum in data)
        return _input(data)

    def _defined(self, definition: Definition) -> Recorded:
        value = self.record(definition.expression)
        if not isinstance(value, Term):
            return value
        if isinstance(value, Constant) and isinstance(definition.expression.tree, ast.Compare | ast.BoolOp):
            return value  # a comparison of texts, which has to stay a plain truth to choose a branch
        if definition.unit:
            with within(definition.expression.place):
                require_unit(value, definition.unit.kernel, f"'{definition.name}'")
        return name_step(value, definition)

    def knows(self, name: str) -> bool:
        return name in self._rebound or name in self.cases[0] or name in self.context.catalog.specs_by_column

    def _looked_up(self, spec: Spec, name: str) -> list[Datum]:
        keys, lookups = tuple(map(self.resolve, spec.key)), self.context.lookups
        if (lookup := lookups.get((spec, keys))) is None:
            lookup = lookups[spec, keys] = Lookup.of(spec, keys, list(map(self._key_values, keys)))
        if name in spec.numeric:
            self.context.lookup_keys |= lookup.key_data
        return lookup.column(name)

    def _key_values(self, key: Recorded) -> list[KeyValue]:
        if not isinstance(key, Term):
            return list(map(key_value, key))
        values = key.values if isinstance(key, Input) else self.evaluate(key).values[key]
        return list(map(key_value, np.atleast_1d(values).tolist()))


def in_scopes(
    context: TableContext, cases: Sequence[Case], action: Callable[[Scope], T]
) -> Iterator[tuple[list[int], T]]:
    """Runs the action for each group of cases that take the same branches, and yields it with their indices."""
    pending = [list(range(len(cases)))] if cases else []
    while pending:
        indices = pending.pop()
        try:
            result = action(context.scope([cases[index] for index in indices]))
        except MixedCases as mixed:
            for wanted in (False, True):
                pending.append([index for index, truth in zip(indices, mixed.truths, strict=True) if truth == wanted])
        else:
            yield indices, result


def per_case(context: TableContext, cases: Sequence[Case], action: Callable[[Scope], Sequence[T]]) -> list[T]:
    """Runs an action that gives one result for each case, and keeps the order of the cases."""
    found: dict[int, T] = {}
    for indices, items in in_scopes(context, cases, action):
        found.update(zip(indices, items, strict=True))
    return [found[index] for index in range(len(cases))]


def holding(condition: Expression, cases: Sequence[Case], context: TableContext) -> list[bool]:
    return per_case(context, cases, lambda scope: scope.truths(scope.number(condition)))


def name_step(term: Term, definition: Definition) -> Step:
    """Gives a term the name of a definition. A formula call is renamed; anything else gets a step of that name."""
    name, shown = definition.name, definition.symbol or definition.name
    if isinstance(term, Step) and term.origin is None and term.qualifier is None:
        # The key keeps the call in use, so that the next column finds it recorded.
        return shared((term, definition), lambda: replace(term, name=name, origin=definition, symbol=shown))
    unit = definition.unit.kernel if definition.unit else unit_of(term)
    return named(term, shown, unit=unit, name=name, origin=definition)


def _input(data: Sequence[Datum]) -> Input:
    def make() -> Input:
        values = [np.nan if datum.value is None else datum.value for datum in data]
        unit = data[0].unit.kernel if data[0].unit else None
        return Input(
            data[0].name, unit, np.array(values if len(values) > 1 else values[0]), tuple(data), data[0].symbol
        )

    return shared(tuple(data), make)


def _binding_text(name: str, value: Recorded) -> Phrase:
    if isinstance(value, Constant | Input | Step):
        shown = value.value if isinstance(value, Constant) else symbol(value.symbol)
        return phrase("{name} = {value}", name=symbol(name), value=shown)
    return value[0] if isinstance(value, tuple) and len(value) == 1 else symbol(name)

"""The derivations of many cells at once: one panel for all the cells of a batch that take the same way."""

import math
from collections.abc import Callable, Hashable, Iterator
from functools import cache

import numpy as np

from tablegen.catalog.bindings import Datum
from tablegen.formula.maths import Maths
from tablegen.formula.terms import Input, Operation, Step, Term, failure_modes, walk
from tablegen.render.html.model import Chain, Content, Highlight, Panel, PanelTable, Paragraphs, Varying
from tablegen.render.words import BASES, clause, mode_name
from tablegen.report.assumptions import with_unit
from tablegen.report.explanation import Working, figure, whence
from tablegen.table.model import Batch, Cell
from tablegen.table.wording import expected_units
from tablegen.text import DASH, NO_TEXT, Language, format_number, phrase, symbol
from tablegen.units import UNITS, Unit

_GOVERNS = Highlight(phrase("◀ governs"), "safe")


class Workings:
    """Makes the panels of one page. Batches share most of their steps, so each of those is made once."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.chains: dict[Hashable, Chain] = {}
        self.numbers: dict[Term, Varying] = {}
        self.fixed: dict[Term, Maths] = {}  # the numbers that are one for all cases
        self.digits = cache(self._digits)
        self.given = cache(self._given)
        self._ways = cache(_ways)
        self._panels: dict[tuple[Batch, Hashable], Panel] = {}

    def of(self, cell: Cell) -> tuple[Panel, int]:
        """Gives the panel of a cell that has a batch, and the cell's case in it."""
        assert cell.batch is not None
        key = cell.batch, self._ways(cell.batch)[cell.case]
        if key not in self._panels:
            self._panels[key] = _BatchWorking(cell, self).panel()
        return self._panels[key], cell.case

    def _digits(self, value: float, is_given: bool) -> str:
        if not math.isfinite(value):
            return DASH
        return format_number(value if is_given else figure(value), self.language).replace("-", "−")

    def _given(self, term: Input, expected: Unit | None) -> tuple[Content, ...]:
        """Gives an input's value as it was written, its basis and its source."""

        def each(show: Callable[[Datum], Content]) -> Content:
            return Varying([show(datum) for datum in term.origins]) if len(term.origins) > 1 else show(term.origin(0))

        value = each(lambda datum: DASH if datum.value is None else self.digits(datum.written, True))
        unit = each(lambda datum: unit_after(datum.unit or expected))
        return (value, unit), each(lambda datum: BASES[datum.basis]), each(whence)


@cache
def unit_after(unit: Unit | None) -> str:
    """Gives what follows a number that has this unit."""
    return with_unit("0", unit).plain()[1:]


def _ways(batch: Batch) -> list[Hashable]:
    """Gives for each case all that shapes its derivation, apart from the digits."""
    evaluation = batch.evaluation
    named = [evaluation.values[term] for term in evaluation.terms if isinstance(term, Input | Step)]
    tests = [t.operands[0] for t in evaluation.terms if isinstance(t, Operation) and t.operator == "if"]
    facts = [evaluation.values[test] == 0 for test in tests]
    facts += [np.isnan(evaluation.values[test]) for test in tests]
    facts += [fact for values in named if values.ndim for fact in (np.isnan(values), values < 0)]
    inputs = [term for term in evaluation.terms if isinstance(term, Input)]
    branches = np.array([fact for fact in facts if fact.ndim], dtype=bool).reshape(-1, evaluation.size).T
    origins = zip(*(t.origins if len(t.origins) > 1 else t.origins * evaluation.size for t in inputs), strict=True)
    # Two inputs may read one datum in some cases only, and then have one symbol.
    alike = [tuple(map(data.index, data)) for data in origins] if inputs else [()] * evaluation.size
    return [(taken.tobytes(), same) for taken, same in zip(branches, alike, strict=True)]


class _BatchWorking(Working):
    """The working of one cell, in which each number stands for those of the whole batch."""

    def __init__(self, cell: Cell, shared: Workings) -> None:
        super().__init__(cell, shared.language)
        self._shared = shared

    def panel(self) -> Panel:
        tables = [table for table in (self._inputs(), *self._modes()) if table.rows]
        caveats = dict.fromkeys(self.cell.batch.caveats([self.cell]) if self.cell.batch else ())
        inferred = [step.origin for step in self.steps if step.origin in self.cell.inferred]
        notes = Paragraphs(
            (*caveats, *(phrase("Inferred: {x}. {why}", x=symbol(d.name), why=d.source) for d in inferred))
        )
        return Panel(phrase("Derivation"), [*tables, *map(self._chain, self.steps), notes])

    def _varying(self, term: Term) -> Varying:
        numbers, digits, is_given = self._shared.numbers, self._shared.digits, isinstance(term, Input)
        if term not in numbers:
            values = np.atleast_1d(self.cell.evaluation.values[term]).tolist()
            numbers[term] = Varying([digits(value, is_given) for value in values])
        return numbers[term]

    def _number(self, term: Term) -> Maths:
        if self.cell.evaluation.values[term].ndim:
            return ["number", self._shared.digits(self._value(term), isinstance(term, Input)), self._varying(term)]
        if term not in self._shared.fixed:
            self._shared.fixed[term] = super()._number(term)
        return self._shared.fixed[term]

    def _inputs(self) -> PanelTable:
        expected = expected_units(self.used)
        given = {term.origin(self.cell.case): term for term in self.used if isinstance(term, Input)}
        rows = [(symbol(self._names[d]), *self._shared.given(term, expected.get(term))) for d, term in given.items()]
        return PanelTable([phrase("Input"), phrase("Value"), phrase("Basis"), phrase("From")], rows)

    def _modes(self) -> Iterator[PanelTable]:
        for modes in filter(None, map(failure_modes, self.used)):
            values = np.array([self.cell.evaluation.spread(self.cell.evaluation.values[s]) for s in modes.values()])
            rows = []
            for (label, step), governs in zip(modes.items(), (values == values.min(axis=0)).tolist(), strict=True):
                capacity = self._varying(step), unit_after(UNITS.get(step.unit or ""))
                rows.append((mode_name(label), capacity, Varying([_GOVERNS if least else "" for least in governs])))
            yield PanelTable([phrase("Failure mode"), phrase("Capacity"), NO_TEXT], rows)

    def _chain(self, step: Step) -> Chain:
        read = walk(step.body, stop=self.steps)
        shape = [self._shape(term) for term in (step, *read)]
        source = self._sources.get(step, "")
        key = step, source, *shape
        if key not in self._shared.chains:
            self._shared.chains[key] = Chain(self.sides(step), clause(source))
        return self._shared.chains[key]

    def _shape(self, term: Term) -> Hashable:
        """Tells how a term of a step is shown, apart from its digits."""
        if isinstance(term, Input | Step):
            value = self._value(term)
            return self._names.get(self._identity(term)), math.isnan(value), value < 0
        if isinstance(term, Operation) and term.operator == "if":
            truth = self._value(term.operands[0])
            return math.isnan(truth), truth == 0
        return None

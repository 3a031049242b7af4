"""One cell, step by step."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from tablegen.catalog.bindings import Datum, join_keys
from tablegen.checking.asides import for_page
from tablegen.checking.model import DIRECTIONS, VERDICTS, Judgement
from tablegen.errors import CellPlace
from tablegen.formula.maths import Maths, linear, number_maths, row, symbol_maths, to_maths
from tablegen.formula.terms import Input, Operation, Step, Term, failure_modes, operation, sources
from tablegen.render.document import Equation, Part
from tablegen.render.layout import Box, Layout, Tone, listing
from tablegen.render.words import BASES, clause, mode_name
from tablegen.report.assumptions import banners, with_unit
from tablegen.report.equations import equals, step_symbol
from tablegen.rounding import Precision
from tablegen.table.model import Cell, Table
from tablegen.table.names import cell_name, table_name
from tablegen.table.wording import expected_units
from tablegen.text import Language, Phrase, join, phrase, symbol
from tablegen.units import UNITS

_LONGEST_LINE = 84  # characters


def explanation(
    table: Table, cell: Cell, judgements: Sequence[Judgement], language: Language, *, with_ids: bool = False
) -> Part:
    """Explains one cell step by step, with the verdicts on its prints. `with_ids` is for who edits the catalog."""
    working = Working(cell, language)
    inferred = [step.origin for step in working.steps if step.origin in cell.inferred]
    verdicts = [line for judgement in judgements for line in _printed(judgement)]
    verdicts = verdicts if with_ids else list(map(for_page, verdicts))
    caveats = dict.fromkeys(cell.batch.caveats([cell]) if cell.batch else ())
    return Part(
        join(": ", [table.name, cell.id]) if with_ids else cell_name(table, cell) or table_name(table),
        lead=[join(": ", [table_name(table), cell_name(table, cell) if with_ids else ""])],
        banners=banners(table),
        layouts=[layout for layout in (working.inputs(with_ids=with_ids), *working.modes()) if layout.rows > 1],
        equations=[equation for step in working.steps for equation in working.equations(step)],
        conclusion=[_result(cell), *cell.warnings, *cell.notes, *caveats, *verdicts],
        closing=[phrase("Inferred: {x}. {why}", x=symbol(d.name), why=d.source) for d in inferred],
    )


def figure(value: float) -> Decimal:
    """Rounds to five digits, which is enough to follow a step on a calculator."""
    if not math.isfinite(value):
        return Decimal("NaN")
    rounded = Precision(0).round(value) if abs(value) >= 1e5 else Precision(significant=5).round(value)
    return Decimal(format(rounded.normalize(), "f"))


class Working:
    def __init__(self, cell: Cell, language: Language) -> None:
        self.cell = cell
        self.language = language
        self.used = [term for term in cell.evaluation.terms if cell.evaluation.uses(term, cell.case)]
        self.steps = [term for term in self.used if isinstance(term, Step)]
        self._sources = sources(self.used)
        self._names: dict[object, str] = {}
        seen: Counter[str] = Counter()
        for term in self.used:
            if isinstance(term, Input | Step) and self._identity(term) not in self._names and not term.qualifier:
                # Two quantities of one name, as the f_h of two members may be, differ by primes.
                name = term.symbol or "X"
                letter, underscore, subscript = name.partition("_")
                self._names[self._identity(term)] = letter + "′" * seen[name] + underscore + subscript
                seen[name] += 1

    def _identity(self, term: Term) -> object:
        return term.origin(self.cell.case) if isinstance(term, Input) else term

    def _value(self, term: Term) -> float:
        return self.cell.evaluation.value(term, self.cell.case)

    def _symbol(self, term: Term) -> Maths:
        assert isinstance(term, Input | Step)
        if isinstance(term, Step) and term.qualifier:
            return step_symbol(term, self.language)
        return symbol_maths(self._names.get(self._identity(term), term.symbol))

    def _number(self, term: Term) -> Maths:
        value = self._value(term)
        return number_maths(value if isinstance(term, Input) else figure(value), self.language)

    def _taken(self, term: Term) -> Term:
        """Drops the branches that this cell does not take."""
        if not isinstance(term, Operation):
            return term
        if term.operator == "if" and not math.isnan(truth := self._value(term.operands[0])):
            return self._taken(term.operands[1 if truth else 2])
        return operation(term.operator, *map(self._taken, term.operands))

    def inputs(self, *, with_ids: bool = False) -> Layout:
        expected = expected_units(self.used)
        given = {term.origin(self.cell.case): term for term in self.used if isinstance(term, Input)}
        rows = []
        for datum, term in given.items():
            shown = with_unit(None if datum.value is None else datum.written, datum.unit or expected.get(term))
            source = _whence_in_catalog(datum) if with_ids else whence(datum)
            rows.append([symbol(self._names[datum]), shown, BASES[datum.basis], source])
        headers = [phrase("Input"), phrase("Value"), phrase("Basis"), phrase("From")]
        return listing(headers, rows)

    def modes(self) -> Iterator[Layout]:
        for modes in filter(None, map(failure_modes, self.used)):
            values = {label: self._value(step) for label, step in modes.items()}
            least = min(values.values()) if all(map(math.isfinite, values.values())) else None
            rows = []
            for label, step in modes.items():
                value = with_unit(None if least is None else figure(values[label]), UNITS.get(step.unit or ""))
                tone: Tone = "safe" if values[label] == least else ""
                mark = phrase("◀ governs") if tone else Phrase()
                rows.append([Box("text", [text], left=True, tone=tone) for text in (mode_name(label), value, mark)])
            yield listing([phrase("Failure mode"), phrase("Capacity"), Phrase()], rows)

    def sides(self, step: Step) -> list[Maths]:
        """Gives the step's symbol, its formula, that with the numbers put in, and its value, less what only repeats."""
        taken = self._taken(step.body)
        general = to_maths(taken if step.qualifier else step.body, self._symbol, self.language)
        numbers = to_maths(taken, self._number, self.language)
        unit = "" if step.unit in (None, "-") or math.isnan(self._value(step)) else f"\u00a0{step.unit}"
        name, result = self._symbol(step), row(self._number(step), ["text", unit])
        if general == self._number(step):
            return [name, result]
        if general == numbers or isinstance(taken, Input | Step):
            return [name, general, result]
        return [name, general, numbers, result]

    def equations(self, step: Step) -> Iterator[Equation]:
        sides, source = self.sides(step), clause(self._sources.get(step, ""))
        if len(sides) < 4 or len(linear(equals(*sides)).plain()) <= _LONGEST_LINE:
            yield Equation(equals(*sides), source)
        else:
            yield Equation(equals(*sides[:2]), source, then=equals(row(), *sides[2:]))


def whence(datum: Datum) -> Phrase:
    """Says where a reader finds an input: in its source."""
    return datum.source


def _whence_in_catalog(datum: Datum) -> Phrase:
    place = datum.place
    file = place.sheet if isinstance(place, CellPlace) and place.sheet else Path(place.file).name
    line = phrase("row {n}", n=place.row) if place.row else ""
    return join("; ", [join(", ", [file, line, join_keys(datum.keys)]), whence(datum)])


def _result(cell: Cell) -> Phrase:
    if cell.rounded is None:
        return cell.gap or phrase("The table has no value here.")
    significant = cell.precision.significant
    last_place = with_unit(10.0 ** -cell.precision.decimals(cell.value), cell.unit)
    rule = phrase("{n} significant digits", n=significant) if significant else last_place
    return phrase(
        "Result {exact}; rounded once, half up, to {rule} it is {rounded}.",
        exact=with_unit(float(f"{cell.value:.8g}"), cell.unit),
        rule=rule,
        rounded=with_unit(cell.rounded, cell.unit),
    )


def _printed(judgement: Judgement) -> list[Phrase]:
    if judgement.verdict == "unprinted":
        return [phrase("The print does not have this cell.")]
    value = judgement.printed_text if judgement.printed is None else judgement.printed
    verdict = join(", ", [VERDICTS[judgement.verdict], DIRECTIONS.get(judgement.direction, "")])
    line = phrase("Printed: {x} ({verdict}).", x=value, verdict=verdict)
    cause = judgement.cause and phrase("Cause: {x}", x=judgement.cause.phrase)
    return [text for text in (line, cause, judgement.note) if text]

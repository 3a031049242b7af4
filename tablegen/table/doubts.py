"""Checks the values from which each cell is computed against their usual ranges.

A value is known by its name in the catalog, and by the input of a formula that it is handed to, so that no choice of
names escapes. An implausible setting is refused; anything stored gets a warning.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from tablegen.catalog.bindings import Datum
from tablegen.catalog.plausibility import how_to_accept, refused_setting
from tablegen.errors import Place
from tablegen.formula.definition import calls
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.plausibility import Implausible, UsualRange, ranges_of_name, ranges_of_parameter
from tablegen.formula.terms import Constant, Input, NamedTerm, Numbers, Step, Term, Truths, walk
from tablegen.table.model import Cell, Inspection
from tablegen.table.scope import Scope
from tablegen.table.wording import shown_unit
from tablegen.text import symbol
from tablegen.units import UNITS


def question(scope: Scope, evaluation: Evaluation, cells: Sequence[Cell], place: Place | None) -> None:
    """Warns on the cells, which are the cases of the evaluation. `place` is that of the expression."""
    failed = list(_failed_inspections(scope, evaluation))
    # Given numbers come first, since one slip among them explains all that follows from it.
    failed.sort(key=lambda inspection: (isinstance(inspection.term, Step), inspection.partner is not None))
    doubted: dict[Term, Truths] = {}
    for inspection in failed:
        term, cases = inspection.term, evaluation.spread(inspection.excluded & evaluation.used[inspection.term])
        if inspection.partner is not None or isinstance(term, Step):
            cases = cases & [cell.has_value for cell in cells]
        for cause in doubted.keys() & set(walk(*inspection.terms)):
            cases = cases & ~doubted[cause]
        doubted[term] = doubted.get(term, np.False_) | cases
        for case in np.flatnonzero(cases).tolist():
            _report(scope, evaluation, inspection, cells[case], case, place)


def _failed_inspections(scope: Scope, evaluation: Evaluation) -> Iterator[Inspection]:
    """Checks the terms against their ranges, each once for a table, however many of its cells share it."""
    context, made = scope.context, scope.context.inspections
    for named in [term for term in evaluation.named if term not in context.beyond_doubt]:
        context.beyond_doubt.add(named)
        for term, name, usual, partner in _subjects(named, context.has_screw_names):
            if usual.beside and partner is None:
                # The cell has the other side of the relation, though it need not be computed from it.
                context.beyond_doubt.discard(named)
                found = scope.peek(usual.beside) if isinstance(term, NamedTerm) and scope.has_resolved(term) else None
                if not isinstance(found, NamedTerm) or found.unit not in (None, "mm"):
                    continue
                partner = found
            if (key := (term, usual, partner)) not in made:
                beside = 1.0 if partner is None else _sizes(scope, partner, usual.thread)
                excluded = usual.excludes(evaluation.values[term], beside)
                made[key] = Inspection(term, name, usual, partner, beside, excluded)
            if made[key].fails:
                context.beyond_doubt.discard(named)
                yield made[key]


def _subjects(term: NamedTerm, of_screws: bool) -> Iterator[tuple[Term, str, UsualRange, Term | None]]:
    """Gives the term and its arguments with each of their ranges, the name by which that knows them, and a partner."""
    for usual in ranges_of_name(term.name, term.unit, of_screws=of_screws):
        yield term, term.name, usual, None
    for _, formula, arguments in calls([term]):
        for name, quantity in formula.parameters.items():
            for usual in ranges_of_parameter(name, quantity.unit):
                yield arguments[name], name, usual, arguments.get(usual.beside)


def _sizes(scope: Scope, partner: Term, thread: str) -> Numbers:
    """Gives the partner's values. If a relation is for one kind of thread, the other cases have none."""
    sizes = scope.evaluate(partner).values[partner]
    if not thread:
        return sizes
    kinds = scope.peek("thread")
    applies = [kind.plain().casefold() == thread for kind in kinds] if isinstance(kinds, tuple) else [False]
    return np.where(applies if len(applies) > 1 else applies[0], sizes, np.nan)


def _report(
    scope: Scope, evaluation: Evaluation, inspection: Inspection, cell: Cell, case: int, place: Place | None
) -> None:
    term, usual = inspection.term, inspection.usual
    name = inspection.name if isinstance(term, Constant) else getattr(term, "name", "") or inspection.name
    unit = shown_unit(term)
    unit = unit if unit and unit.kernel == usual.unit else UNITS[usual.unit]
    beside = np.broadcast_to(inspection.beside, evaluation.size)[case]
    found = Implausible(usual, evaluation.value(term, case), unit, float(beside))
    sources: list[Datum] = [given.origin(case) for given in walk(*inspection.terms) if isinstance(given, Input)]
    datum = term.origin(case) if isinstance(term, Input) else None
    is_stored = datum is None or datum.basis != "set"
    if is_stored and (name in scope.context.catalog.about.accept or (datum and datum.is_accepted)):
        return
    settings = [source for source in sources if source.basis == "set"]
    if settings and not usual.only_warns and not any(setting.is_accepted for setting in settings):
        raise refused_setting(found, name, settings[0])
    if cell.has_value:
        cell.warn(found.describe(symbol(name)))
    origin = datum.place if datum else term.origin.expression.place if isinstance(term, Step) and term.origin else place
    remedy = f" {found.likely_slip()} If it is right, {how_to_accept(name, 'below the title', origin)}."
    scope.context.doubts[f"{origin}: {found.describe(name)}{'' if settings else remedy}"] = None

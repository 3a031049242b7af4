"""Checks the values from which each cell is computed against their usual ranges.

A value is known by its name in the catalog, and by the input of a formula that it is handed to, so that no choice of
names escapes. An implausible setting is refused; anything stored gets a warning.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from tablegen.catalog.bindings import Datum
from tablegen.catalog.plausibility import how_to_accept, refused_setting
from tablegen.errors import InputError, Place
from tablegen.formula.definition import calls
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.plausibility import Implausible, UsualRange, ranges_of_name, ranges_of_parameter
from tablegen.formula.recording import MixedCases, Recorded
from tablegen.formula.terms import Constant, Input, Numbers, Step, Term, Truths, walk
from tablegen.table.model import Cell, Inspection
from tablegen.table.scope import Scope
from tablegen.table.wording import shown_unit
from tablegen.text import symbol
from tablegen.units import UNITS


def question(scope: Scope, evaluation: Evaluation, cells: Sequence[Cell], place: Place | None) -> None:
    """Warns on the cells, which are the cases of the evaluation. `place` is that of the expression."""
    failed = [inspection for inspection in _inspections(scope, evaluation) if inspection.fails]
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


def _inspections(scope: Scope, evaluation: Evaluation) -> Iterator[Inspection]:
    """Checks the terms against their ranges, each once for a table, however many of its cells share it."""
    made, of_screws = scope.context.inspections, scope.context.has_screw_names
    for term, name, usual, arguments in _subjects(evaluation, of_screws):
        partner = arguments.get(usual.beside)
        if usual.beside and partner is None:
            # The cell has the other side of the relation, though it need not be computed from it.
            found = _peek(scope, usual.beside) if isinstance(term, Input | Step) and scope.has_resolved(term) else None
            if not isinstance(found, Input | Step) or found.unit not in (None, "mm"):
                continue
            partner = found
        if (key := (term, usual, partner)) not in made:
            beside = 1.0 if partner is None else _sizes(scope, partner, usual.thread)
            made[key] = Inspection(term, name, usual, partner, beside, usual.excludes(evaluation.values[term], beside))
        yield made[key]


def _subjects(evaluation: Evaluation, of_screws: bool) -> Iterator[tuple[Term, str, UsualRange, dict[str, Term]]]:
    """Gives each term with each of its ranges, the name by which that knows it, and the arguments beside it."""
    for term in evaluation.named:
        for usual in ranges_of_name(term.name, term.unit, of_screws=of_screws):
            yield term, term.name, usual, {}
        for _, formula, arguments in calls([term]) if isinstance(term, Step) and term.formula else ():
            for name, quantity in formula.parameters.items():
                for usual in ranges_of_parameter(name, quantity.unit):
                    yield arguments[name], name, usual, arguments


def _sizes(scope: Scope, partner: Term, thread: str) -> Numbers:
    """Gives the partner's values. If a relation is for one kind of thread, the other cases have none."""
    sizes = scope.evaluate(partner).values[partner]
    if not thread:
        return sizes
    kinds = _peek(scope, "thread")
    applies = [kind.plain().casefold() == thread for kind in kinds] if isinstance(kinds, tuple) else [False]
    return np.where(applies if len(applies) > 1 else applies[0], sizes, np.nan)


def _peek(scope: Scope, name: str) -> Recorded | None:
    """Resolves a name, without that counting as a use of it."""
    if name not in scope.peeked:
        try:
            scope.peeked[name] = scope.aside().resolve(name) if scope.knows(name) else None
        except (InputError, MixedCases):
            scope.peeked[name] = None
    return scope.peeked[name]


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
    if settings and not any(setting.is_accepted for setting in settings):
        raise refused_setting(found, name, settings[0])
    if cell.has_value:
        cell.warn(found.describe(symbol(name)))
    origin = datum.place if datum else term.origin.expression.place if isinstance(term, Step) and term.origin else place
    remedy = f" {found.likely_slip()} If it is right, {how_to_accept(name, 'below the title', origin)}."
    scope.context.doubts[f"{origin}: {found.describe(name)}{'' if settings else remedy}"] = None

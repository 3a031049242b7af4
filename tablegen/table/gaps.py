"""Finds the empty cells of the specs that leave a result without a value."""

import math

from tablegen.catalog.bindings import Datum
from tablegen.catalog.library.tables import K_MOD_COLUMNS
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.terms import Input, Term
from tablegen.table.scope import TableContext
from tablegen.text import Phrase, phrase, symbol


def missing(evaluation: Evaluation, term: Term, case: int, context: TableContext, *, is_slip: bool) -> Phrase:
    """Says why the term has no value. `is_slip` has the terminal point at the empty cells too."""
    blanks = _blanks(evaluation, term, case)
    if not blanks:
        return phrase("No value: the formula has no result here.")
    if blanks[0].name in K_MOD_COLUMNS and "service_class" in blanks[0].keys:
        return phrase(
            "No value: this material may not be used in service class {x}.", x=blanks[0].keys["service_class"]
        )
    for blank in blanks if is_slip else ():
        context.doubts[f"{blank.place}: {blank.name} is empty, so the values that need it are dashes."] = None
    return phrase("No value: {x} is not given.", x=symbol(blanks[0].name))


def _blanks(evaluation: Evaluation, root: Term, case: int) -> list[Datum]:
    """Follows the lack of a value to its sources. An empty cell that given(...) only asks about is not among them."""
    lacking = {root}
    for term in reversed(evaluation.terms):
        if term in lacking:
            used = (operand for operand in term.operands if evaluation.uses(operand, case))
            lacking.update(operand for operand in used if math.isnan(evaluation.value(operand, case)))
    data = (term.origin(case) for term in evaluation.terms if isinstance(term, Input) and term in lacking)
    return [datum for datum in data if datum.value is None]

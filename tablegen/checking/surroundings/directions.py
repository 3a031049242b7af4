"""On which side a reader errs who believes a wrong text."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from tablegen.checking.model import direction_of
from tablegen.checking.surroundings.subjects import Fact
from tablegen.formula.terms import Term
from tablegen.table.model import Cell


def results_if(changes: Iterable[tuple[Fact, float]]) -> Iterator[tuple[Cell, float]]:
    """Yields each cell whose result is another with these other values, and that result."""
    by_cell: dict[Cell, dict[Term, float]] = defaultdict(dict)
    for fact, value in changes:
        if fact.term is not None:
            by_cell[fact.cell][fact.term] = value
    for cell, values in by_cell.items():
        changed = {term: (lambda _, value=value: value) for term, value in values.items()}
        result = float(cell.evaluation.changed(changed, [cell.case])[0]) / cell.unit.factor
        if math.isfinite(result) and not math.isclose(result, cell.value):
            yield cell, result


def direction_if(changes: Iterable[tuple[Fact, float]]) -> str:
    """Tells on which side a reader errs who takes the printed results for ones with these other values."""
    return direction_between(results_if(changes))


def direction_between(pairs: Iterable[tuple[Cell, float]]) -> str:
    """Tells on which side a reader errs who takes each cell's value where the other number is right."""
    return worst_direction(
        (cell.value > true) == (cell.unsafe == "higher")
        for cell, true in pairs
        if cell.value > true or cell.value < true
    )


def worst_direction(are_unsafe: Iterable[bool]) -> str:
    """Gives the direction of several errors together, and none where there are none."""
    direction = ""
    for is_unsafe in are_unsafe:
        direction = direction_of(is_unsafe)
        if is_unsafe:
            break
    return direction

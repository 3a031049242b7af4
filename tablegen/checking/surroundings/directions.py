"""On which side a reader errs who believes a wrong text."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable

from tablegen.checking.model import direction_of
from tablegen.checking.surroundings.subjects import Fact
from tablegen.formula.terms import Term
from tablegen.table.model import Cell


def direction_if(changes: Iterable[tuple[Fact, float]]) -> str:
    """Tells on which side a reader errs who takes the printed results for ones with these other values."""
    by_cell: dict[Cell, dict[Term, float]] = defaultdict(dict)
    for fact, value in changes:
        by_cell[fact.cell] |= {fact.term: value} if fact.term is not None else {}
    sides = set()
    for cell, values in by_cell.items():
        if values:
            changed = {term: (lambda _, value=value: value) for term, value in values.items()}
            true = float(cell.evaluation.changed(changed, [cell.case])[0]) / cell.unit.factor
            if math.isfinite(true) and not math.isclose(true, cell.value):
                sides.add(direction_of((cell.value > true) == (cell.unsafe == "higher")))
        if "unsafe" in sides:
            return "unsafe"
    return next(iter(sides), "")


def direction_between(pairs: Iterable[tuple[Cell, float]]) -> str:
    """Tells on which side a reader errs who takes each cell's value where the other number is right."""
    sides = {(c.value > true) == (c.unsafe == "higher") for c, true in pairs if c.value > true or c.value < true}
    return direction_of(any(sides)) if sides else ""

"""Tells apart blocks that differ in nothing but the density up to which they hold."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

from tablegen.checking.align.expected import ExpectedRow
from tablegen.checking.plain_text import plain
from tablegen.checking.statements import Statement, statements_in
from tablegen.read.numbers import values_of


@lru_cache(maxsize=1024)
def _density_in(text: str) -> tuple[Statement, float] | None:
    stated = [each for each in statements_in(plain(text)) if each.name == "rho_k"]
    # Of `420 < ρk ≤ 500`, and of a class with its density, the plainest word counts.
    for each in sorted(stated, key=lambda each: (each.relation != "≤", each.relation == "class")):
        for value in values_of(each.numbers[-1 if each.relation == "range" else 0])[:1]:
            return each, float(value)
    return None


def upper_densities(rows: Iterable[ExpectedRow]) -> dict[ExpectedRow, float]:
    """Gives the density up to which each row's block holds. It is empty unless that is all that tells them apart."""
    found = {row: _density_in(row.block.label.title.plain()) for row in rows}
    bounds = {row: stated[1] for row, stated in found.items() if stated and stated[0].relation == "≤"}
    is_all = len(set(bounds.values())) == len(found) and len({frozenset(row.situations) for row in found}) == 1
    return bounds if is_all else {}


def by_density(rows: Sequence[ExpectedRow], heading: str) -> list[ExpectedRow]:
    """Finds the row whose block holds for the timber in a heading, or has the limit nearest to the heading's."""
    if not (found := _density_in(heading)) or not (bounds := upper_densities(rows)):
        return []
    stated, value = found
    if stated.relation in ("≤", "range"):
        return [min(bounds, key=lambda row: abs(bounds[row] - value))]
    least = math.nextafter(value, math.inf) if stated.relation in ("≥", "beyond") else value
    ordered = sorted(bounds, key=bounds.__getitem__)
    return [next((row for row in ordered if least <= bounds[row]), ordered[-1])]

"""Right numbers under a wrong title are as dangerous as wrong ones. Nothing here is a verdict, only a remark."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from tablegen.audit.align.search import Print
from tablegen.audit.align.words import squashed
from tablegen.formula.terms import Input
from tablegen.read.numbers import readings_of
from tablegen.rounding import round_to
from tablegen.table.cells import design_symbol
from tablegen.table.model import Table
from tablegen.text import Phrase, join, phrase, symbol

_STATEMENT = re.compile(r"([^\W\d][\w,{}]*)\s*=\s*(\d+(?:[.,]\d+)?)")


def contradictions(found: Print) -> Iterator[Phrase]:
    first = found.fits[0].section
    # Further up a page stand the notes of the table before.
    title = " ".join(first.title[-1:] if first.first.page else first.title[-3:])
    statements = _STATEMENT.findall(title)
    given = _given(found.outline.table) if statements else {}
    for spelt, number in statements:
        name, values = given.get(squashed(spelt), ("", []))
        if name == "rho_k":
            # A title may mean any member, whose density the catalog calls rho_lvl, say. rho_a is only a reference.
            values = [v for other, own in given.values() if re.fullmatch(r"rho_(?!a(_|$)).+", other) for v in own]
        if values and not any(_agrees(number, value) for value in values):
            yield phrase(
                "Please check: the title says {name} = {printed}, but the table holds for {own}.",
                "Bitte prüfen: Der Titel nennt {name} = {printed}, die Tabelle gilt aber für {own}.",
                name=symbol(name),
                printed=number,
                own=join("; ", (phrase("{x}", x=value) for value in values)),
            )
    if any(_names_design_values(found)):
        yield phrase(
            "Please check: a header names design values, but the numbers are compared with characteristic ones.",
            "Bitte prüfen: Ein Spaltenkopf nennt Bemessungswerte, verglichen wird aber mit charakteristischen Werten.",
        )


def _given(table: Table) -> dict[str, tuple[str, list[float]]]:
    """The inputs that the table reads, by their name as a title would spell it."""
    values: dict[str, set[float]] = defaultdict(set)
    for term in (term for batch in table.batches("result") for term in batch.evaluation.terms):
        if isinstance(term, Input):
            values[term.name] |= {datum.written for datum in term.origins if datum.value is not None}
    return {squashed(name): (name, sorted(own)) for name, own in values.items()}


def _agrees(number: str, value: float) -> bool:
    readings = readings_of(number).values()
    return not readings or any(round_to(value, own.decimals or 0) == Decimal(own.digits) for own in readings)


def _names_design_values(found: Print) -> Iterator[bool]:
    for fit in found.fits:
        for index in fit.columns.results:
            own = next((cell.symbol for cell in fit.columns.slots[index].cells if cell.symbol), "")
            header = "".join(map(squashed, fit.columns.headers[index]))
            yield design_symbol(own) != own and squashed(design_symbol(own)) in header and squashed(own) not in header

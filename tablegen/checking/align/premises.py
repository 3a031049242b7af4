"""Remarks on titles and headers that contradict the table, as right numbers under a wrong title are dangerous too."""

import re
from collections import defaultdict
from collections.abc import Iterator

from tablegen.checking.align.expected import ExpectedColumn
from tablegen.checking.align.search import Parts
from tablegen.checking.align.titles import NEAREST_LINES
from tablegen.formula.terms import Input
from tablegen.read.numbers import readings_of
from tablegen.read.printed import Header, text_of
from tablegen.read.words import squashed
from tablegen.rounding import round_to
from tablegen.table.cells import design_symbol
from tablegen.table.model import Table
from tablegen.text import Phrase, join, phrase, symbol

_STATEMENT = re.compile(r"([^\W\d][\w,{}]*)\s*=\s*(\d+(?:[.,]\d+)?)")


def contradictions(parts: Parts) -> Iterator[Phrase]:
    printed = parts[0].printed
    # Further up a page stand the notes of the table before.
    statements = _STATEMENT.findall(text_of(printed.title[-1 if printed.first.page else -NEAREST_LINES :]))
    given = _given(parts[0].expected.table) if statements else {}
    for spelt, number in statements:
        name, values = given.get(squashed(spelt), ("", []))
        if name == "rho_k":
            # A title may mean any member, whose density the catalog calls rho_lvl, say. rho_a is only a reference.
            values = [v for other, some in given.values() if re.fullmatch(r"rho_(?!a(_|$)).+", other) for v in some]
        if values and not any(_agrees(number, value) for value in values):
            yield phrase(
                "Please check: the title says {name} = {printed}, but the table holds for {own}.",
                name=symbol(name),
                printed=number,
                own=join("; ", (phrase("{x}", x=value) for value in values)),
            )
    if any(_says_design(p.columns.headers[i], p.columns.expected[i]) for p in parts for i in p.columns.results):
        yield phrase(
            "Please check: a header names design values, but the numbers are compared with characteristic ones."
        )


def _given(table: Table) -> dict[str, tuple[str, list[float]]]:
    """The inputs that the table reads, by their name as a title would spell it."""
    values: dict[str, set[float]] = defaultdict(set)
    for term in (term for batch in table.batches("result") for term in batch.evaluation.terms):
        if isinstance(term, Input):
            values[term.name] |= {datum.written for datum in term.origins if datum.value is not None}
    return {squashed(name): (name, sorted(values[name])) for name in values}


def _agrees(number: str, value: float) -> bool:
    readings = readings_of(number).values()
    return not readings or any(round_to(value, printed.decimals or 0) == printed.value for printed in readings)


def _says_design(header: Header, column: ExpectedColumn) -> bool:
    """Whether a header has the design symbol of a column of characteristic values."""
    name = next((cell.symbol for cell in column.cells if cell.symbol), "")
    text = "".join(map(squashed, header.texts))
    return squashed(design_symbol(name)) in text and squashed(name) not in text

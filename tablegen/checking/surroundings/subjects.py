"""The cells that a text speaks of, and the values that they were computed for."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from tablegen.checking.align import AlignedPrint
from tablegen.checking.statements import Statement, statements_in
from tablegen.checking.surroundings.catalog_words import options_of, spellings
from tablegen.checking.surroundings.table_facts import TableFacts
from tablegen.checking.vocabulary import Wording, contrast_named, symbol_key
from tablegen.classes import cached_property
from tablegen.formula.terms import Input, Step, Term
from tablegen.table.model import Cell
from tablegen.text import Phrase, symbol
from tablegen.units import LOADS

LOAD_KINDS = LOADS | {"N/mm"}


class Fact(NamedTuple):
    """A value that a cell was computed for, in the kernel's unit."""

    value: float
    factor: float  # of the unit in which the catalog writes it
    cell: Cell
    term: Term | None = None


@dataclass(eq=False)
class Subject:
    """The printed results that one text speaks of."""

    print: AlignedPrint
    known: TableFacts
    cells: Sequence[Cell]
    names: Sequence[Phrase]  # what the booklet has in the place of that text
    is_marked: bool = False  # a footnote's mark points at them

    @cached_property
    def are_loads(self) -> bool:
        return any(cell.unit.kernel in LOAD_KINDS for cell in self.cells)

    @cached_property
    def cell_set(self) -> set[Cell]:
        return set(self.cells)

    @cached_property
    def labels(self) -> list[Phrase]:
        return [*self.known.title, *self.known.labels(self.cells)]

    def stating(self, phrases: Iterable[Phrase], printed: Statement) -> list[tuple[Phrase, Statement]]:
        """Finds what the phrases state in the same form about the same quantity."""
        return [
            (text, stated)
            for text in phrases
            for spelling in spellings([text])
            for stated in statements_in(spelling)
            if (stated.name, stated.relation) == (printed.name, printed.relation)
            and (stated.unit == printed.unit or not (stated.unit and printed.unit))
            and (stated.plate is printed.plate or not (stated.plate and printed.plate))
        ]

    def plate_of(self, cell: Cell) -> Wording | None:
        """Tells whether the catalog calls a cell's steel plate thin or thick."""
        for words in (self.known.column_words[cell], self.known.row_words[cell], self.known.title):
            if len(found := options_of(contrast_named("plate"), words)) == 1:
                return next(iter(found))
        return None

    def under(self, plate: Wording | None) -> Subject:
        """Narrows it to the cells with such a plate."""
        return replace(self, cells=[c for c in self.cells if self.plate_of(c) is plate]) if plate else self

    def facts(self, symbols: Iterable[str]) -> list[Fact]:
        """Gives the values of the first symbol that the calculation reads, or else that the specs have."""
        found = (list(source(key)) for source in (self._computed, self._tabulated) for key in symbols)
        return next(filter(None, found), [])

    def _computed(self, key: str) -> Iterator[Fact]:
        for cell in (cell for cell in self.cells if cell.batch):
            evaluation = cell.evaluation
            for term in self.known.terms(evaluation).get(key, ()):
                if evaluation.uses(term, cell.case) and math.isfinite(value := evaluation.value(term, cell.case)):
                    unit = term.origin(cell.case).unit if isinstance(term, Input) and term.origins else None
                    yield Fact(value, unit.factor if unit else 1, cell, term)

    def _tabulated(self, key: str) -> Iterator[Fact]:
        for cell in self.cells:
            for datum in self.known.spec_data(cell):
                if isinstance(datum.value, float) and symbol_key(datum.name) == key:
                    yield Fact(datum.value, datum.unit.factor if datum.unit else 1, cell)


def shown_name(fact: Fact, fallback: str) -> Phrase:
    term = fact.term
    return symbol(term.symbol if isinstance(term, Input | Step) and fallback != "t_steel" else fallback)

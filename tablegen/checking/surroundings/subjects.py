"""The cells that a text speaks of, with the words and the values that the catalog has for them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from tablegen.catalog.bindings import Datum
from tablegen.checking.align import AlignedPrint
from tablegen.checking.model import direction_of
from tablegen.checking.statements import Statement, statements_in
from tablegen.checking.vocabulary import (
    Contrast,
    Wording,
    contrast_named,
    is_conditional,
    options_in,
    plain,
    says,
    sentences,
    situations_in,
    symbol_key,
    without_provisos,
    without_situations,
)
from tablegen.formula.definition import calls
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.terms import Input, Step, Term
from tablegen.locale import LANGUAGES
from tablegen.read.words import tokens_of
from tablegen.table.model import Cell, Label, Table
from tablegen.table.wording import setting_text
from tablegen.text import Phrase, literal, symbol
from tablegen.units import LOADS

LOAD_KINDS = LOADS | {"N/mm"}
# The kernel's names hold in every catalog.
_BY_PARAMETER = ("rho_k", "rho_a", "t_steel", "d", "l_ef", "d_head", "f_ax", "f_head", "M_y", "rope_cap")
_WITH_SCREW_ANGLE = ("k_ax_en", "k_ax_approval", "withdrawal_en", "buckling")  # in other formulas α is the force's


class Fact(NamedTuple):
    """A value that a cell was computed for, in the kernel's unit."""

    value: float
    factor: float  # of the unit in which the catalog writes it
    cell: Cell
    term: Term | None = None


def spellings(phrases: Iterable[Phrase]) -> list[str]:
    """Gives the plain text of the phrases in every language."""
    versions = (runs for text in phrases for runs in text.versions)
    # A raised digit is part of a unit or a formula, and any other raised text is a footnote mark.
    return [plain("".join(r.text for r in runs if r.position != "sup" or r.text.isdigit())) for runs in versions]


def formulas_of(cells: Iterable[Cell]) -> set[str]:
    evaluations = {cell.evaluation for cell in cells if cell.batch}
    return {step.formula for evaluation in evaluations for step, *_ in calls(evaluation.terms)}


def formula_names(cells: Iterable[Cell]) -> list[Phrase]:
    """Gives the names of the formulas behind the cells as words, such as `johansen double shear`."""
    return [literal(name.replace("_", " ")) for name in sorted(formulas_of(cells))]


def _words(labels: Iterable[Label]) -> Iterator[Phrase]:
    for label in labels:
        yield from filter(None, [label.title, *map(literal, label.aliases)])


class TableFacts:
    """Looks up the labels and the values of a table's cells."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._terms: dict[Evaluation, dict[str, list[Term]]] = {}

    @cached_property
    def title(self) -> list[Phrase]:
        return [self.table.label.title, *(setting_text(self.table.catalog.settings[n]) for n in self.table.settings)]

    @cached_property
    def column_words(self) -> dict[Cell, list[Phrase]]:
        found: dict[Cell, list[Phrase]] = {}
        for block in self.table.blocks:
            for index, column in enumerate(block.columns):
                words = list(_words([column.label, *column.spanners]))
                found |= {row.cells[index]: words for row in block.rows}
        return found

    @cached_property
    def row_words(self) -> dict[Cell, list[Phrase]]:
        found: dict[Cell, list[Phrase]] = {}
        for block in self.table.blocks:
            for row in block.rows:
                texts = [cell.text for cell in row.cells if cell.text]
                words = [*_words([row.label, *row.spanners, block.label]), *texts]
                found |= dict.fromkeys(row.cells, words)
        return found

    def labels(self, cells: Iterable[Cell]) -> list[Phrase]:
        lists = {id(words): words for cell in cells for words in (self.column_words[cell], self.row_words[cell])}
        return list(dict.fromkeys(text for words in lists.values() for text in words))

    @cached_property
    def all_labels(self) -> list[Phrase]:
        return [*self.title, *self.labels(self.table.cells())]

    @cached_property
    def notes(self) -> list[Phrase]:
        """All that the booklet says under the table in sentences."""
        sources = (origin.source for cell in self.table.cells() for origin in cell.inferred)
        return list(filter(None, dict.fromkeys([*self.own_notes, *sources])))

    @cached_property
    def own_notes(self) -> list[Phrase]:
        """Its notes without the sources of inferred values, which may speak of other tables too."""
        table, cells = self.table, list(self.table.cells())
        labels = [label for b in table.blocks for column in b.columns for label in (column.label, *column.spanners)]
        labels += [label for b in table.blocks for row in b.rows for label in (row.label, *row.spanners)]
        notes = [label.note for label in (table.label, *(block.label for block in table.blocks), *labels)]
        notes += [text for cell in cells for text in (*cell.warnings, *cell.notes, cell.gap)]
        return list(filter(None, dict.fromkeys([*table.notes, *table.caveats, table.superseded, *notes])))

    @cached_property
    def sentences(self) -> list[str]:
        """Those of the notes, in every language."""
        return [without_provisos(sentence) for note in spellings(self.notes) for sentence in sentences(note)]

    @cached_property
    def tokens(self) -> set[str]:
        return {token for text in spellings([*self.all_labels, *self.notes]) for token in tokens_of(text)}

    @cached_property
    def situations(self) -> set[Wording]:
        """Those of which the table or its catalog's title has a word, be it only in a name. Advice does not count."""
        table, about = self.table, self.table.catalog.about
        names = {table.id, *(value for cell in table.results for value in cell.keys.values())}
        texts = spellings([*self.all_labels, about.title, about.subtitle, *formula_names(table.results)])
        texts += [name.replace("_", " ") for name in names]
        texts += spellings({d.value for d in table.data_read if isinstance(d.value, Phrase)})
        rests = {sentence: without_situations(sentence) for sentence in self.sentences}
        texts += [sentence for sentence, rest in rests.items() if not (says("advice", rest) or is_conditional(rest))]
        return {option for text in texts for option in situations_in(text)}

    @cached_property
    def mentions(self) -> set[Wording]:
        """Its situations, and those of which its notes or the catalog's introduction speak at all."""
        introduction = self.table.catalog.about.introduction
        return self.situations.union(*map(situations_in, [*self.sentences, *spellings(introduction)]))

    def terms(self, evaluation: Evaluation) -> dict[str, list[Term]]:
        """Indexes the terms of a record by their symbols."""
        if evaluation not in self._terms:
            terms = self._terms[evaluation] = defaultdict(list)
            for term in (term for term in evaluation.terms if isinstance(term, Input | Step)):
                for name in filter(None, {term.name, term.symbol}):
                    terms[symbol_key(name)].append(term)
            for step, _, arguments in calls(evaluation.terms):
                known = {name: arguments[name] for name in _BY_PARAMETER if name in arguments}
                known |= {"screw_angle": arguments["alpha"]} if step.formula in _WITH_SCREW_ANGLE else {}
                for name, argument in known.items():
                    if argument not in terms[symbol_key(name)]:
                        terms[symbol_key(name)].append(argument)
        return self._terms[evaluation]

    def spec_data(self, cell: Cell) -> Iterator[Datum]:
        """Yields the data of the spec rows that a cell's keys select."""
        for spec in self.table.catalog.specs.values():
            yield from self._spec_rows[spec.name].get(tuple(map(cell.keys.get, spec.key)), ())

    @cached_property
    def _spec_rows(self) -> dict[str, dict[tuple[str | None, ...], list[Datum]]]:
        return {
            spec.name: {tuple(row[name].key for name in spec.key): list(row.values()) for row in spec.rows.values()}
            for spec in self.table.catalog.specs.values()
        }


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


def options_of(contrast: Contrast, phrases: Iterable[Phrase]) -> dict[Wording, Phrase]:
    """Finds the options that the catalog's phrases name, each with its words in every language."""
    found: dict[Wording, Phrase] = {}
    for text in phrases:
        named = [options_in(contrast, spelling) for spelling in spellings([text])]
        for option, words in (pair for options in named for pair in options.items()):
            if option not in found:
                translated = [options.get(option, words) for options in named]
                found[option] = literal(*translated) if len(named) == len(LANGUAGES) else literal(words)
    return found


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


def shown_name(fact: Fact, fallback: str) -> Phrase:
    term = fact.term
    return symbol(term.symbol if isinstance(term, Input | Step) and fallback != "t_steel" else fallback)

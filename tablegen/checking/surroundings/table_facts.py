"""The words and the values that the catalog has for the cells of one table."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from tablegen.catalog.bindings import Datum
from tablegen.checking.plain_text import sentences
from tablegen.checking.surroundings.catalog_words import formula_names, spellings
from tablegen.checking.vocabulary import (
    Wording,
    is_conditional,
    names_option,
    says,
    symbol_key,
    without_provisos,
    without_situations,
)
from tablegen.classes import cached_property
from tablegen.formula.definition import calls
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.terms import Input, Step, Term
from tablegen.read.words import tokens_of
from tablegen.table.model import Cell, Label, Table
from tablegen.table.wording import setting_text
from tablegen.text import Phrase, literal

# The kernel's names hold in every catalog.
_BY_PARAMETER = ("rho_k", "rho_a", "t_steel", "d", "l_ef", "d_head", "f_ax", "f_head", "M_y", "rope_cap")
_WITH_SCREW_ANGLE = ("k_ax_en", "k_ax_approval", "withdrawal_en", "buckling")  # in other formulas α is the force's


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
    def _names(self) -> list[str]:
        """The table's labels and names, and its catalog's title."""
        table, about = self.table, self.table.catalog.about
        names = {table.id, *(value for cell in table.results for value in cell.keys.values())}
        texts = spellings([*self.all_labels, about.title, about.subtitle, *formula_names(table.results)])
        texts += [name.replace("_", " ") for name in names]
        return texts + spellings({d.value for d in table.data_read if isinstance(d.value, Phrase)})

    def is_in(self, option: Wording) -> bool:
        """Tells whether the table has a word of a situation, be it only in a name. Advice does not count."""
        rests = (without_situations(sentence) for sentence in self.sentences if names_option(sentence, option))
        return any(names_option(name, option) for name in self._names) or any(
            not (says("advice", rest) or is_conditional(rest)) for rest in rests
        )

    def mentions(self, option: Wording) -> bool:
        """Tells whether its names, its notes or the catalog's introduction speak of a situation at all."""
        texts = (*self._names, *self.sentences, *spellings(self.table.catalog.about.introduction))
        return any(names_option(text, option) for text in texts)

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

"""What stands under a table besides its equations: the inputs, what is inferred, and what was changed."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tablegen.catalog.bindings import Datum
from tablegen.catalog.catalog import Catalog
from tablegen.formula.terms import Input
from tablegen.report.whereabouts import MOST_PLACES, whereabouts
from tablegen.table.design_situation import DESIGN_SETTINGS
from tablegen.table.model import Cell, Label, Table
from tablegen.table.wording import expected_units, setting_text
from tablegen.text import DASH, Filling, Phrase, as_phrase, join, literal, phrase, symbol
from tablegen.units import NO_UNIT, Unit

_MOST_VALUES = 9
_LONGEST_SYMBOL = 5  # alpha


def with_unit(number: Filling | None, unit: Unit | None) -> Phrase:
    value = as_phrase(DASH if number is None else number)
    if unit is None or unit is NO_UNIT:
        return value
    return join("" if unit.label == "°" else "\u00a0", [value, unit.label])


class InputValues(NamedTuple):
    """The values of one input that a table reads, in the order of their spec."""

    name: str
    data: list[Datum]
    unit: Unit | None

    @property
    def sizes(self) -> list[str]:
        """The keys by which they are listed, if those are symbols such as d or t_1."""
        keys = self.data[0].keys.items()
        return [key for key, value in keys if value[:1].isdigit() and len(key) <= _LONGEST_SYMBOL]

    @property
    def is_unambiguous(self) -> bool:
        return len({datum.written for datum in self.data}) == 1 or len(self.sizes) == 1


def input_values(table: Table) -> list[InputValues]:
    """Finds the inputs that the table does not show itself."""
    shown = {name for cell in table.results for name in cell.keys}
    shown |= {term.name for b in table.batches("input") if isinstance(term := b.evaluation.root, Input)}
    data: dict[str, dict[Datum, None]] = defaultdict(dict)
    units: dict[str, Unit | None] = {}
    for batch in table.batches("result"):
        evaluation = batch.evaluation
        expected, has_value = expected_units(evaluation.terms), ~np.isnan(evaluation.results)
        for term in evaluation.terms:
            if isinstance(term, Input) and term.name not in shown:
                cases = np.flatnonzero(has_value & evaluation.used[term])[: len(term.origins)]
                data[term.name] |= dict.fromkeys(d for d in map(term.origin, cases.tolist()) if d.value is not None)
                units[term.name] = term.origin(0).unit or expected.get(term) or units.get(term.name)
    return [
        InputValues(name, sorted(given, key=lambda datum: (str(datum.place.file), datum.place.row or 0)), units[name])
        for name, given in data.items()
        if 0 < len(given) <= _MOST_VALUES
    ]


def given_values(table: Table) -> Phrase:
    listed = list(map(value_text, input_values(table)))
    text = join(" ", [phrase("Inputs:"), join("  ·  ", listed)])
    return replace(text, quotes_inputs=True) if listed else Phrase()


def value_text(given: InputValues) -> Phrase:
    values = [as_phrase(datum.written) for datum in given.data]
    keys = join(", ", map(symbol, given.sizes))
    values = values if keys and len(set(values)) > 1 else list(dict.fromkeys(values))
    by = phrase(" (by {keys})", keys=keys) if len(values) > 1 and keys else ""
    return _equated(given, values) + by


def located_values(table: Table, given: InputValues) -> Phrase:
    """Words the values of an input that goes by one key, with the rows or columns that each fills, if it can."""
    if len(given.data[0].keys) != 1 or table.is_example:
        return Phrase()
    cells: dict[float, set[Cell]] = {datum.written: set() for datum in given.data}
    for batch in table.batches("result"):
        for term in (term for term in batch.evaluation.terms if isinstance(term, Input) and term.name == given.name):
            for case in batch.evaluation.cases_using(term):
                if (datum := term.origin(case)) in given.data:
                    cells[datum.written].add(batch.cells[case])
    places = [whereabouts(table, filled) for filled in cells.values()]
    if not all(place.is_exact and 0 < len(place.titles) <= MOST_PLACES for place in places):
        return Phrase()
    titles = join("; ", (join(" / ", place.titles) for place in places))
    if symbol(given.data[0].shown_as).plain() in re.split(r"[\s=]|[,;] ", titles.plain()):  # they give it themselves
        return Phrase()
    return join("", [_equated(given, list(map(as_phrase, cells))), " (", titles, ")"])


def _equated(given: InputValues, values: list[Phrase]) -> Phrase:
    return join("\u00a0=\u00a0", [symbol(given.data[0].shown_as), with_unit(join("; ", values), given.unit)])


def inferred_reasons(table: Table) -> dict[Phrase, list[Phrase]]:
    """Gives each reason for which something was inferred, with the symbols that it concerns."""
    reasons: dict[Phrase, list[Phrase]] = defaultdict(list)
    for origin in dict.fromkeys(origin for cell in table.results if cell.has_value for origin in cell.inferred):
        reasons[origin.source].append(symbol(getattr(origin, "symbol", "") or origin.name))
    return dict(reasons)


def inferred_names(symbols: Iterable[Phrase]) -> Phrase:
    names = join(", ", dict.fromkeys(symbols))
    return phrase("Inferred, not stated: {names}.", names=names) if names else Phrase()


def inferred_note(table: Table) -> Phrase:
    reasons = inferred_reasons(table)
    names = join(", ", dict.fromkeys(name for symbols in reasons.values() for name in symbols))
    lead = phrase("Inferred, not stated, so a match shows consistency only: {names}.", names=names)
    return join(" ", [lead, *reasons]) if reasons else Phrase()


def changes_note(catalog: Catalog, names: Sequence[str]) -> Phrase:
    if not names:
        return Phrase()
    only_design = set(names) <= DESIGN_SETTINGS
    lead = phrase("Design values for") if only_design else phrase("Changed inputs:")
    changes = join(", ", (setting_text(catalog.settings[name]) for name in names))
    return replace(join(" ", [lead, changes]), quotes_inputs=True)


def banners(table: Table) -> list[Phrase]:
    """Lists what a reader has to see before the numbers."""
    is_unsaid = table.has_design_values and not DESIGN_SETTINGS & set(table.settings)
    design = phrase("Design values") if is_unsaid else Phrase()
    return [text for text in (table.superseded, design, changes_note(table.catalog, table.settings)) if text]


def subtitle(label: Label) -> Phrase:
    """Names the symbol and unit of a table's values: `R_k in N`."""
    name = symbol(label.symbol) if label.symbol else Phrase()
    if label.unit is None or label.unit is NO_UNIT:
        return name if len(label.symbol) > 1 else Phrase()
    return join(" in ", [name or phrase("Values"), literal(label.unit.label)])

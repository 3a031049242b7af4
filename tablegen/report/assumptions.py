"""What stands under a table besides its equations: the inputs, what is inferred, and what was changed."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tablegen.catalog.bindings import Datum
from tablegen.catalog.catalog import Catalog
from tablegen.formula.terms import Input
from tablegen.table.design_situation import DESIGN_SETTINGS
from tablegen.table.model import Label, Table
from tablegen.table.wording import expected_units, setting_text
from tablegen.text import DASH, Filling, Phrase, as_phrase, join, literal, phrase, symbol
from tablegen.units import NO_UNIT, Unit

_MOST_VALUES = 9


def with_unit(number: Filling | None, unit: Unit | None) -> Phrase:
    value = as_phrase(DASH if number is None else number)
    if unit is None or unit is NO_UNIT:
        return value
    return join("" if unit.label == "°" else "\u00a0", [value, unit.label])


def given_values(table: Table) -> Phrase:
    """Lists the inputs that the table does not show itself."""
    shown = {name for cell in table.results for name in cell.keys}
    shown |= {term.name for b in table.batches("input") if isinstance(term := b.evaluation.root, Input)}
    data: dict[str, dict[Datum, None]] = defaultdict(dict)
    units: dict[str, Unit | None] = {}
    for batch in table.batches("result"):
        expected = expected_units(batch.evaluation.terms)
        for term in batch.evaluation.terms:
            if isinstance(term, Input) and term.name not in shown:
                used = [term.origin(c.case) for c in batch.cells if c.has_value and batch.evaluation.uses(term, c.case)]
                data[term.name] |= dict.fromkeys(datum for datum in used if datum.value is not None)
                units[term.name] = term.origin(0).unit or expected.get(term) or units.get(term.name)
    listed = [_values(name, list(given), units[name]) for name, given in data.items() if 0 < len(given) <= _MOST_VALUES]
    text = join(" ", [phrase("Inputs:"), join("  ·  ", listed)])
    return replace(text, quotes_inputs=True) if listed else Phrase()


def _values(name: str, data: Sequence[Datum], unit: Unit | None) -> Phrase:
    ordered = sorted(data, key=lambda datum: (str(datum.place.file), datum.place.row or 0))
    values = [as_phrase(datum.written) for datum in ordered]
    keys = join(", ", (symbol(key) for key, value in data[0].keys.items() if value[:1].isdigit() and len(key) <= 5))
    values = values if keys and len(set(values)) > 1 else list(dict.fromkeys(values))
    by = phrase(" (by {keys})", keys=keys) if len(values) > 1 and keys else ""
    return join("\u00a0=\u00a0", [symbol(name), with_unit(join("; ", values), unit)]) + by


def inferred_note(table: Table) -> Phrase:
    reasons: dict[Phrase, dict[Phrase, None]] = defaultdict(dict)
    for origin in dict.fromkeys(origin for cell in table.results if cell.has_value for origin in cell.inferred):
        reasons[origin.source][symbol(getattr(origin, "symbol", "") or origin.name)] = None
    if not reasons:
        return Phrase()
    names = join(", ", dict.fromkeys(name for symbols in reasons.values() for name in symbols))
    lead = phrase("Inferred, not stated, so a match shows consistency only: {names}.", names=names)
    return join(" ", [lead, *reasons])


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

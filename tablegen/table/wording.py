"""Fills the placeholders of titles, notes and warnings."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal

from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.formula.syntax import parse
from tablegen.formula.terms import Input, Step, Term, unit_of
from tablegen.rounding import Precision
from tablegen.table.scope import Case, Scope, Work, per_case
from tablegen.text import DASH, Phrase, join, phrase, symbol
from tablegen.units import NO_UNIT, UNITS, Unit

_SETTING_NAMES = {
    "service_class": phrase("service class", "Nutzungsklasse"),
    "duration": phrase("load duration", "Lasteinwirkungsdauer"),
}


def fill(template: Template | None, work: Work, cases: Sequence[Case]) -> list[Phrase]:
    if template is None:
        return [Phrase()] * len(cases)
    if not template.placeholders:
        return [phrase(template.en, template.de)] * len(cases)
    return per_case(work, cases, lambda scope: _filled(template, scope))


def own_unit(term: Term) -> Unit | None:
    """The unit that a name was given in, or else the kernel's."""
    origin = term.origin(0) if isinstance(term, Input) else term.origin if isinstance(term, Step) else None
    if isinstance(origin, Datum | Definition) and origin.unit:
        return origin.unit
    return UNITS.get(unit_of(term) or "")


def _filled(template: Template, scope: Scope) -> list[Phrase]:
    names = [f"{name}:{digits}" if digits else name for name, digits in template.placeholders]
    columns = [_shown(name, digits, template, scope) for name, digits in template.placeholders]
    rows = list(zip(*columns, strict=True))
    phrases = {row: phrase(template.en, template.de, **dict(zip(names, row, strict=True))) for row in set(rows)}
    return [phrases[row] for row in rows]


def _shown(name: str, digits: str, template: Template, scope: Scope) -> Sequence[Phrase | Decimal | str]:
    value = scope.record(parse(name, template.place))
    if not isinstance(value, Term):
        return value * (len(scope.cases) // len(value))
    unit, precision = own_unit(value), Precision(int(digits) if digits else None)
    numbers = scope.evaluate(value).results / (unit.factor if unit else 1)
    return [precision.round(number) if math.isfinite(number) else DASH for number in numbers.tolist()]


def setting_value(data: Sequence[Datum]) -> Phrase:
    """`350; 385 kg/m³`"""
    values = [phrase("{x}", x=datum.value if isinstance(datum.value, Phrase) else datum.written) for datum in data]
    unit = data[0].unit.label if data[0].unit and data[0].unit is not NO_UNIT else ""
    return join(" ", [join("; ", values if len(values) <= 8 else [*values[:2], "…", values[-1]]), unit])


def setting_text(data: Sequence[Datum]) -> Phrase:
    """`ρ_k = 420 kg/m³`, `service class 2`"""
    name = data[0].name
    return join(" ", [_SETTING_NAMES.get(name) or symbol(name) + " =", setting_value(data)])

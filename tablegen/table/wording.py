"""Fills the placeholders of titles, notes and warnings."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.catalog.library import library
from tablegen.formula.definition import calls
from tablegen.formula.syntax import parse
from tablegen.formula.terms import Input, Step, Term, unit_of
from tablegen.rounding import Precision
from tablegen.table.scope import Case, Scope, TableContext, per_case
from tablegen.text import DASH, NO_TEXT, Filling, Phrase, as_phrase, join, phrase, symbol
from tablegen.units import NO_UNIT, UNITS, Unit

_MOST_LISTED = 8  # values of one name in a sentence
_SETTING_NAMES = {
    "service_class": phrase("service class"),
    "duration": phrase("load duration"),
    "strength_class": phrase("strength class"),
}


def fill(template: Template | None, context: TableContext, cases: Sequence[Case]) -> list[Phrase]:
    if template is None:
        return [NO_TEXT] * len(cases)
    if not template.placeholders:
        return [template.filled(())] * len(cases)
    rows = _placeholder_values(template, context, cases)
    phrases = {row: _with_values(template, row) for row in set(rows)}
    return [phrases[row] for row in rows]


def shown_unit(term: Term) -> Unit | None:
    """Gives the unit that a name was given in, or else the kernel's."""
    origin = term.origin(0) if isinstance(term, Input) else term.origin if isinstance(term, Step) else None
    if isinstance(origin, Datum | Definition) and origin.unit:
        return origin.unit
    return UNITS.get(unit_of(term) or "")


def fill_across(template: Template | None, context: TableContext, cases: Sequence[Case]) -> Phrase:
    """Fills in one text for all the cases. A name that differs among them is shown with each of its values."""
    if template is None or not template.placeholders:
        return fill(template, context, cases[:1])[0]
    return with_all_values(template, _placeholder_values(template, context, cases))


def with_all_values(template: Template, rows: Iterable[tuple[Filling, ...]], *, in_prose: bool = False) -> Phrase:
    """Fills in a text from the values of its placeholders in several cases."""
    if not template.placeholders:
        return template.filled(())
    columns = list(zip(*rows, strict=True))
    if in_prose:
        return _with_values(template, [_alternatives(column) for column in columns])
    return _with_values(template, [_listed(list(dict.fromkeys(map(as_phrase, column)))) for column in columns])


def _alternatives(values: Sequence[Filling]) -> Phrase:
    """Words `30, 45 or 60`, in ascending order."""
    numbers = sorted(value for value in values if isinstance(value, Decimal))
    *others, last = dict.fromkeys(map(as_phrase, numbers if len(numbers) == len(values) else values))
    if len(others) >= _MOST_LISTED:
        return phrase("{first} to {last}", first=others[0], last=last)
    return phrase("{others} or {last}", others=join(", ", others), last=last) if others else last


def _placeholder_values(template: Template, context: TableContext, cases: Sequence[Case]) -> list[tuple[Filling, ...]]:
    return per_case(context, cases, lambda scope: values_in(template, scope))


def values_in(template: Template, scope: Scope) -> list[tuple[Filling, ...]]:
    """Gives the values of a text's placeholders, for each case of the scope."""
    return list(zip(*(_shown(each, template, scope) for each in template.placeholders), strict=True))


def _with_values(template: Template, values: Sequence[Filling]) -> Phrase:
    return template.filled(values).quoting_inputs()


def _listed(values: Sequence[Phrase]) -> Phrase:
    return join("; ", values if len(values) <= _MOST_LISTED else [*values[:2], "…", values[-1]])


def _shown(placeholder: str, template: Template, scope: Scope) -> Sequence[Filling]:
    name, _, digits = placeholder.partition(":")
    value = scope.record(parse(name, template.place))
    if not isinstance(value, Term):
        return value * (len(scope.cases) // len(value))
    unit = shown_unit(value)
    numbers = (scope.evaluate(value).results / (unit.factor if unit else 1)).tolist()
    return [_rounded(number, digits) for number in numbers]


@lru_cache(maxsize=4096)
def _rounded(number: float, digits: str) -> Filling:
    return Precision(int(digits) if digits else None).round(number) if math.isfinite(number) else DASH


def setting_value(data: Sequence[Datum]) -> Phrase:
    """Lists the values of a setting with their unit: `350; 385 kg/m³`."""
    values = [as_phrase(datum.value if isinstance(datum.value, Phrase) else datum.written) for datum in data]
    unit = data[0].unit.label if data[0].unit and data[0].unit is not NO_UNIT else ""
    return join(" ", [_listed(values), unit])


def setting_text(data: Sequence[Datum]) -> Phrase:
    """Names a setting with its values: `ρ_k = 420 kg/m³`, `service class 2`."""
    name = data[0].name
    if isinstance(data[0].value, Phrase) and (convention := library().conventions.get(name)):
        return join(": ", [convention.title, setting_value(data)])
    return join(" ", [_SETTING_NAMES.get(name) or symbol(data[0].shown_as) + " =", setting_value(data)])


def key_words(datum: Datum) -> Phrase:
    """Words the key of a curve or of a family's table: `d = 8 mm`, also where the 8 was written without a unit."""
    if isinstance(datum.value, Phrase):
        return datum.value
    return setting_text([replace(datum, unit=datum.unit or usual_unit(datum.name))])


def usual_unit(name: str) -> Unit | None:
    entry = library().inputs.get(name)
    return entry.unit if entry else None


def expected_units(terms: Iterable[Term]) -> dict[Term, Unit]:
    """Gives the unit of each argument of a formula, which a number written without one takes on."""
    return {
        argument: UNITS[formula.parameters[name].unit]
        for _, formula, arguments in calls(terms)
        for name, argument in arguments.items()
    }

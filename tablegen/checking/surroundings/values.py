"""Holds a stated value against the ones that the table was computed for."""

import math
from collections.abc import Iterator
from dataclasses import replace

from tablegen.checking.model import Objection, direction_of
from tablegen.checking.statements import PER_DIAMETER, PLATE_LETTERS, Statement
from tablegen.checking.surroundings.directions import direction_if
from tablegen.checking.surroundings.subjects import Fact, Subject, shown_name
from tablegen.checking.vocabulary import quantity_of, symbol_key
from tablegen.formula.terms import Input, Step, unit_of
from tablegen.read.numbers import readings_of, values_of
from tablegen.rounding import round_to
from tablegen.text import Phrase, join, phrase, symbol
from tablegen.units import LOADS, NO_UNIT, find_printed_unit

_MOST_SHOWN = 6
_PLATE_LIMITS = {"thin": 0.5, "thick": 1.0}  # times d; EN 1995-1-1, 8.2.3 (1)
_PLATE_RELATIONS = {"thin": "≤", "thick": "≥"}
_OPPOSITE = {"≤": "≥", "≥": "≤"}
_HOLD_AS_STATED = ("gamma_M", "rho_k", "f_u")  # even if only a note of the catalog has them
_FEWEST_DIGITS = 2  # `1.8` may stand for 1.75, but `1` not for 1.3


def weigh(statement: Statement, subject: Subject, *, is_note: bool) -> Objection | bool:
    """Gives an objection if the statement is false, True if it is true, and False if the table cannot tell."""
    statement = _of_plate(statement, subject)
    subject = subject.under(statement.plate) if statement.name == "t_steel" else subject
    facts = _in_unit(statement, subject.facts(statement.symbols))
    if objection := _turned_round(statement, subject, is_note=is_note):
        return objection
    if outcome := _weigh_bounded_density(statement, subject):
        return outcome
    in_place = [] if is_note else subject.stating(subject.names, statement)
    nearby = in_place or subject.stating(
        [*subject.labels, *(subject.known.notes if is_note or not facts else ())], statement
    )
    known = {value for _, stated in nearby for number in stated.numbers for value in values_of(number)}
    new = [number for number in statement.numbers if known.isdisjoint(values_of(number))]
    if not new:
        return True
    if in_place and len(new) == len(statement.numbers) and statement.relation != "class":
        return _quoting(statement, *in_place[0], _direction(statement, subject, facts))
    if statement.name == symbol_key("rho_mean") and not facts:
        return _weigh_mean_density(statement, subject)
    if statement.name == "t_steel" and not facts:
        return _weigh_nominal_plate(statement, subject)
    if nearby and not facts and statement.relation == "=" and statement.name in _HOLD_AS_STATED:
        return _quoting(statement, *nearby[0], "")
    unit = find_printed_unit(statement.unit) if statement.unit else None
    # A load that varies from cell to cell is a result, and nothing says of which cell.
    is_result = unit and unit.kernel in LOADS and any(not isinstance(f.term, Input | None) for f in facts)
    units = {fact.term.unit for fact in facts if isinstance(fact.term, Step)}
    # Only a length is a multiple of d. In `f = 20 · d` a raised exponent follows.
    if statement.unit == PER_DIAMETER and not units <= {None, "mm"}:
        return False
    if not facts or statement.relation == "beyond" or (is_result and len({fact.value for fact in facts}) > 1):
        return False
    if _holds(statement, [(f.value / _factor(statement, subject, f)) for f in facts], is_note=is_note):
        return True
    if is_note and statement.relation in "≤≥" and statement.name not in ("rho_k", "t_steel"):
        return False  # a note may well set limits for other sizes
    return Objection(_holds_for(statement, subject, facts), _direction(statement, subject, facts))


def _in_unit(statement: Statement, facts: list[Fact]) -> list[Fact]:
    """Tells f_ax from F_ax, whose symbols are compared as one."""
    unit = find_printed_unit(statement.unit) if statement.unit else None
    return [f for f in facts if unit and f.term is not None and unit_of(f.term) in (None, unit.kernel)] or facts


def _of_plate(statement: Statement, subject: Subject) -> Statement:
    """Takes a bare `t` for the plate's thickness in a footnote on nothing but columns with a steel plate."""
    if statement.name in PLATE_LETTERS and subject.is_marked and all(map(subject.plate_of, subject.cells)):
        return statement.about("t_steel")
    return statement


def _turned_round(statement: Statement, subject: Subject, *, is_note: bool) -> Objection | None:
    """Objects to a bound with the right number that points the wrong way, such as `t ≥ 0.5 d` for a thin plate."""
    if statement.relation not in _OPPOSITE:
        return None
    plates = {subject.plate_of(cell) for cell in subject.cells} if statement.name == "t_steel" else set()
    if len(plates) == 1 and (plate := plates.pop()) and statement.relation != _PLATE_RELATIONS[plate.name]:
        ratios = {claim / fact.value for fact, claim in _claims(statement, subject, subject.facts(["d"]))}
        return _plate_objection(plate.name) if ratios == {_PLATE_LIMITS[plate.name]} else None
    turned = replace(statement, relation=_OPPOSITE[statement.relation])
    for text, stated in subject.stating(subject.names, turned) if not is_note else ():
        if stated.numbers == statement.numbers and not subject.stating(subject.names, statement):
            return Objection(phrase("The catalog has '{x}'.", x=text))
    return None


def _weigh_bounded_density(statement: Statement, subject: Subject) -> Objection | bool:
    """Judges a timber for distances, which hold up to the density that their block's title names."""
    if statement.name != "rho_k" or statement.relation not in ("=", "class", "≥") or subject.are_loads:
        return False
    bounds = subject.stating(subject.labels, replace(statement, relation="≤"))
    limits = {value: text for text, stated in bounds for value in values_of(stated.numbers[0])}
    printed = [value for number in statement.numbers for value in values_of(number)]
    if not limits or not printed or (statement.relation == "≥" and min(printed) > max(limits)):
        return False
    return min(printed) <= max(limits) or Objection(phrase("The catalog has '{x}'.", x=limits[max(limits)]), "unsafe")


def is_garbled(statement: Statement, subject: Subject) -> bool:
    """Tells whether text recognition made a statement of the start of an equation, or of a misread symbol."""
    terms = [fact.term for fact in subject.facts(statement.symbols)]
    if not statement.unit:  # `t_req = 1.15`, and a large bracket follows
        return any(isinstance(term, Step) and term.unit not in (None, NO_UNIT.label) for term in terms)
    unit = find_printed_unit(statement.unit)  # `g = 60 mm` for `l_g`
    units = {term.unit for term in terms if isinstance(term, Input | Step) and term.unit}
    return bool(unit and units and unit.kernel not in units)


def _quoting(statement: Statement, text: Phrase, stated: Statement, direction: str) -> Objection:
    """Objects to a statement with the catalog's own words."""
    quantity = quantity_of(statement.name)
    printed, true = ([value for n in each.numbers for value in values_of(n)] for each in (statement, stated))
    if not direction and quantity and quantity.less_is_unsafe and printed and true:
        is_ceiling = statement.name == "rho_k" and statement.relation == "≤"
        direction = direction_of((min(printed) < min(true)) != is_ceiling)
    return Objection(phrase("The catalog has '{x}'.", x=text), direction)


def _weigh_mean_density(statement: Statement, subject: Subject) -> Objection | bool:
    """Objects to the characteristic density under the name of the mean one, which is higher for the same timber."""
    facts = subject.facts([symbol_key("rho_k")])
    if facts and all(agrees(statement.numbers[0], fact.value) for fact in facts):
        return Objection(_holds_for(statement, subject, facts), "unsafe")
    return False


def _factor(statement: Statement, subject: Subject, fact: Fact) -> float:
    """Gives the worth of the statement's unit. Without one it is taken to be in the catalog's."""
    if statement.unit == PER_DIAMETER:
        diameters = Subject(subject.print, subject.known, [fact.cell], ()).facts(["d"])
        return diameters[0].value if diameters else math.nan
    unit = find_printed_unit(statement.unit) if statement.unit else None
    return unit.factor if unit else fact.factor


def agrees(number: str, value: float) -> bool:
    """Tells whether a printed number is the value, exactly or rounded to at least two digits."""
    for printed in readings_of(number).values() if math.isfinite(value) else ():
        may_be_rounded = len(printed.value.as_tuple().digits) >= _FEWEST_DIGITS
        if math.isclose(float(printed.value), value):
            return True
        if may_be_rounded and round_to(value, printed.decimals or 0) == printed.value:
            return True
    return False


def _holds(statement: Statement, values: list[float], *, is_note: bool) -> bool:
    distinct = set(values)
    true = [any(agrees(number, value) for value in distinct) for number in statement.numbers]
    bounds = [float(value) for number in statement.numbers for value in values_of(number)]
    if statement.relation == "=":
        # A list may name more sizes than the print has.
        return all(true) or (any(true) and all(any(agrees(n, value) for n in statement.numbers) for value in distinct))
    if any(true) or not bounds or statement.relation == "class" or statement.name == "t_steel":
        return any(true) or not bounds
    if statement.relation == "range":
        return any(min(bounds) <= value <= max(bounds) for value in distinct)
    if statement.relation == "≤":
        return min(distinct) <= max(bounds)
    # `ρk ≥ 350` claims the numbers for 350. In a note, a higher bound is about other timber.
    if statement.name == "rho_k":
        return min(bounds) >= min(distinct) and (is_note or max(distinct) >= min(bounds))
    return max(distinct) >= min(bounds)


def _claims(statement: Statement, subject: Subject, facts: list[Fact]) -> Iterator[tuple[Fact, float]]:
    for value in values_of(statement.numbers[0])[:1]:
        yield from ((fact, float(value) * _factor(statement, subject, fact)) for fact in facts)


def _direction(statement: Statement, subject: Subject, facts: list[Fact]) -> str:
    return direction_if(_claims(statement, subject, facts))


def _holds_for(statement: Statement, subject: Subject, facts: list[Fact]) -> Phrase:
    values = sorted({float(f"{fact.value / _factor(statement, subject, fact):.6g}") for fact in facts})
    shown = [phrase("{x}", x=value) for value in values[:_MOST_SHOWN]]
    unit = find_printed_unit(statement.unit) if statement.unit else None
    return phrase(
        "The table holds for {name} = {x}.",
        name=shown_name(facts[0], statement.name),
        x=join(" ", [join("; ", [*shown, "…" * (len(values) > _MOST_SHOWN)]), unit.label if unit else statement.unit]),
    )


def _weigh_nominal_plate(statement: Statement, subject: Subject) -> Objection | bool:
    """Judges a thickness where the formula knows only whether its plate is thin or thick."""
    for fact in subject.facts(["d"]):
        if plate := subject.plate_of(fact.cell):
            limit, is_thin = _PLATE_LIMITS[plate.name], plate.name == "thin"
            ratios = [claim / fact.value for _, claim in _claims(statement, subject, [fact])]
            if all(ratio <= limit if is_thin else ratio >= limit for ratio in ratios):
                return True
    plates = {plate.name for cell in subject.cells if (plate := subject.plate_of(cell))}
    if len(plates) != 1 or not subject.facts(["d"]):
        return False
    return _plate_objection(plates.pop())


def _plate_objection(name: str) -> Objection:
    bound = join(" ", [symbol("t_steel"), _PLATE_RELATIONS[name], phrase("{x}", x=_PLATE_LIMITS[name]), "d"])
    return Objection(phrase("The table holds for {x}.", x=bound), "conservative" if name == "thin" else "unsafe")

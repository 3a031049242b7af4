"""Questions specs whose numbers cannot well be meant, most often because of a slip in the unit.

The rules know columns by their usual names. They leave room for any real fastener, and catch a factor of 1000.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from tablegen.catalog.bindings import Datum
from tablegen.catalog.schema import SpecOptions
from tablegen.catalog.settings import Settings
from tablegen.catalog.specs import Row, Spec
from tablegen.errors import InputError


class _Rule(NamedTuple):
    column: str
    unit: str
    beside: str  # the column it is compared with, if any
    holds: Callable[[float, float], bool]
    doubt: str


def _usual(column: str, unit: str, low: float, high: float) -> _Rule:
    doubt = f"lies outside the usual {low:,.10g} to {high:,.10g} {unit}".removesuffix(" -")
    return _Rule(column, unit, "", lambda value, _: low <= value <= high, doubt)


_RULES = [
    _usual("d", "mm", 1, 40),
    _usual("L", "mm", 5, 4000),
    _usual("rho_k", "kg/m³", 150, 1500),
    _usual("rho_a", "kg/m³", 150, 1500),
    _usual("rho_max", "kg/m³", 150, 1500),
    _usual("f_ax", "N/mm²", 0.5, 60),
    _usual("f_head", "N/mm²", 0.5, 80),
    _usual("f_head_panel", "N/mm²", 0.5, 40),
    _usual("t_panel", "mm", 3, 100),
    _usual("t_min", "mm", 10, 300),
    _usual("n_pen", "-", 2, 20),
    _usual("k_mod", "-", 0.1, 1.1),
    _usual("M_y", "Nmm", 100, 5e6),
    _usual("f_y", "N/mm²", 150, 2000),
    # 0.3 f_u d^2.6, with f_u from 100 to 1500 N/mm².
    _Rule("M_y", "Nmm", "d", lambda M_y, d: 30 <= M_y / d**2.6 <= 450, "is far from what steel gives at {}"),
    _Rule("f_tens", "N", "d", lambda f, d: 50 <= f / d**2 <= 1200, "is far from what steel gives at {}"),
    _Rule("d_core", "mm", "d", lambda core, d: 0.3 * d < core < d, "is no core for a thread of {}"),
    *(
        _Rule(name, "mm", "d", lambda head, d: head == 0 or d <= head <= 6 * d, "is no head for a thread of {}")
        for name in ("d_head", "d_countersunk", "d_flange", "d_washer")
    ),
    _Rule("b", "mm", "L", lambda b, length: 0 < b <= length, "is no thread length for a screw of {}"),
    _Rule("A", "mm", "L", lambda a, length: 0 < a < length, "is no fixture thickness for a screw of {}"),
]


def question_specs(specs: Mapping[str, Spec], options: Mapping[str, SpecOptions]) -> None:
    for spec in specs.values():
        accepted = options[spec.name].accept if spec.name in options else []
        if "thread" in spec.headers and "thread" not in {*spec.numeric, *accepted}:
            for row in spec.rows.values():
                _require_kind_of_thread(row["thread"])
        for rule in _RULES:
            for row in spec.rows.values() if rule.column in spec.numeric and rule.column not in accepted else ():
                _question(spec, row, rule)


def question_settings(settings: Settings) -> None:
    for rule in (rule for rule in _RULES if not rule.beside):
        for datum in settings.get(rule.column, ()):
            is_comparable = datum.unit is None or datum.unit.kernel == rule.unit
            if is_comparable and isinstance(datum.value, float) and not rule.holds(datum.value, 0):
                given = f"{datum.key} {datum.unit.label if datum.unit else rule.unit}"
                remedy = "Check the number. It may have its unit behind it, as in M_y=22Nm."
                raise InputError(f"{given} is implausible: it {rule.doubt}.", remedy, datum.place)


def _require_kind_of_thread(datum: Datum) -> None:
    """The standard tables choose their rows by this word, so any other would drop an article from all of them."""
    if datum.key.casefold() not in ("partial", "full"):
        raise InputError(
            f"'{datum.key}' is no kind of thread.", "Write partial (Teilgewinde) or full (Vollgewinde).", datum.place
        )


def _question(spec: Spec, row: Row, rule: _Rule) -> None:
    datum, other = row[rule.column], row.get(rule.beside or rule.column)
    if not (datum.unit and datum.unit.kernel == rule.unit and isinstance(datum.value, float)):
        return
    if not (other and other.unit and isinstance(other.value, float)) or (rule.beside and other.value <= 0):
        return
    if not rule.holds(datum.value, other.value):
        doubt = rule.doubt.format(f"{other.name} = {other.key} {other.unit.label}")
        given = f"{datum.name} = {datum.key} {datum.unit.label}".rstrip(" -–")
        raise InputError(
            f"{given} is implausible: it {doubt}.",
            "Check the number and the unit in the header. If both are meant, "
            f'write accept = ["{datum.name}"] under [spec.{spec.name}] in catalog.toml.',
            datum.place,
        )

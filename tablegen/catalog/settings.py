"""Inputs that a user changes for one run: `--set rho_k=420`, `--set alpha=0:90:5`, `--set M_y=22Nm`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from numbers import Real

from tablegen.catalog.axes import is_range, parse_number, range_values, split_values
from tablegen.catalog.bindings import Datum, Definition
from tablegen.errors import InputError, Place
from tablegen.text import LANGUAGES, Phrase, literal
from tablegen.units import Unit, find_unit, units_like

Setting = float | str | Iterable[float] | Iterable[str]
Settings = Mapping[str, tuple[Datum, ...]]

_DURATIONS = [
    literal("permanent", "ständig"),
    literal("long", "lang"),
    literal("medium", "mittel"),
    literal("short", "kurz"),
    literal("instantaneous", "sehr kurz"),
]
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\d\s,;:.][^,;:]*)")


def parse_setting(name: str, given: Setting, declared: Datum | Definition | None) -> tuple[Datum, ...]:
    """A bare number is in the unit in which the catalog gives that name."""
    place = Place(f"--set {name}")
    text = given if isinstance(given, str) else ";".join(map(str, [given] if isinstance(given, Real) else given)) + ";"  # type: ignore[arg-type]
    if isinstance(declared, Datum) and isinstance(declared.value, Phrase):
        data = [Datum(name, _text(name, part), None, place, "set") for part in split_values(text)]
    else:
        text, unit = _split_unit(text, declared.unit if declared else None, place)
        values = [value for part in split_values(text) for value in _numbers(part, place)]
        data = [Datum(name, unit.to_kernel(v) if unit else v, unit, place, "set", unit_place=place) for v in values]
    if not data:
        raise InputError("The value is missing.", f"Write --set {name}=VALUE.", place)
    return tuple({datum.key: datum for datum in data}.values())


def _text(name: str, part: str) -> Phrase:
    """A load duration may be given in either language, and is shown in that of the page."""
    durations = {own.plain(language): own for own in _DURATIONS for language in LANGUAGES}
    return durations.get(part.casefold(), literal(part)) if name == "duration" else literal(part)


def _split_unit(text: str, declared: Unit | None, place: Place) -> tuple[str, Unit | None]:
    found = _WITH_UNIT.fullmatch(text.strip())
    unit = find_unit(found[2]) if found else None
    if not (found and unit):
        return text, declared
    if declared and unit.kernel != declared.kernel:
        raise InputError(f"[{unit.label}] does not fit.", f"Units that fit: {units_like(declared.kernel)}.", place)
    return found[1], unit


def _numbers(part: str, place: Place) -> list[float]:
    if is_range(part):
        return range_values(part, place)
    number = parse_number(part)
    if number is None:
        raise InputError(f"'{part}' is no number.", "Write 420, a list 350,385,420 or a range 0:90:15.", place)
    return [float(number)]

"""Inputs that a user changes for one run: `--set rho_k=420`, `--set alpha=0:90:5`, `--set M_y=22Nm`."""

import re
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Number

import numpy as np

from tablegen.catalog.axes import numbers_in, split_values
from tablegen.catalog.bindings import Datum, Definition
from tablegen.catalog.library.former import Former
from tablegen.classes import frozen
from tablegen.errors import InputError, InputWarning, Place, suggest
from tablegen.text import LANGUAGES, Phrase, literal, phrase
from tablegen.units import UNITS, Unit, find_unit, units_like

Setting = float | str | Iterable[float] | Iterable[str]
Settings = Mapping[str, tuple[Datum, ...]]

_DURATIONS = [phrase("permanent"), phrase("long"), phrase("medium"), phrase("short"), phrase("instantaneous")]
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\d\s,;:.][^,;:]*)")


@frozen
class Accepted:
    """A setting on which the user insists, however implausible it is."""

    text: str


Given = Mapping[str, Setting | Accepted]


def given_settings(settings: Mapping[str, Setting] | None, accept: str | Iterable[str] | None = None) -> Given:
    """Checks and joins what a user hands over as `set` and `accept`, or as --set and --accept."""
    if settings is not None and not (isinstance(settings, Mapping) and all(isinstance(key, str) for key in settings)):
        raise InputError(f"set={settings!r} gives no names with values.", 'Write set={"rho_k": 420}.')
    texts = {name: setting_as_text(name, value) for name, value in (settings or {}).items()}
    accepted = accepted_names(accept, texts)
    return {name: Accepted(text) if name in accepted else text for name, text in texts.items()}


def accepted_names(accept: str | Iterable[str] | None, known: Collection[str]) -> list[str]:
    listed = [accept] if isinstance(accept, str) or not isinstance(accept, Iterable | None) else accept or ()
    names = [name.strip() for item in listed for name in str(item).split(",")]
    if unknown := [name for name in names if name not in known]:
        raise InputError(f"'{unknown[0]}' is accepted, but not set.", suggest(unknown[0], known), Place("--accept"))
    return names


def setting_as_text(name: str, given: Setting) -> str:
    """Writes a number or a list of values as it would stand on the command line."""
    if isinstance(given, str):
        return given
    items = given.tolist() if isinstance(given, np.ndarray) else given
    listed = list(items) if isinstance(items, Iterable) and not isinstance(items, bytes | Mapping) else [items]
    if not all(isinstance(item, str | Number) for item in listed):
        remedy = 'Give a number, a text or a list, as in {"rho_k": [350, 420]}.'
        raise InputError(f"{given!r} is no value for {name}.", remedy)
    return "".join(f"{item!s};" for item in listed)


def parse_setting(name: str, given: Setting | Accepted, declared: Sequence[Datum | Definition]) -> tuple[Datum, ...]:
    """Reads a setting. A bare number has the unit that the tables declare, and is refused if they differ in it."""
    place, is_accepted = Place(f"--set {name}"), isinstance(given, Accepted)
    text = given.text if isinstance(given, Accepted) else setting_as_text(name, given)
    if isinstance(declared[0], Datum) and isinstance(declared[0].value, Phrase):
        data = [Datum(name, _text(name, part), None, place, "set") for part in split_values(text)]
    else:
        text, unit = _split_unit(text, [source.unit for source in declared], place)
        numbers = numbers_in(text, place, "Write 420, a list 350,385,420 or a range 0:90:15.").tolist()
        values = [unit.to_kernel(number) if unit else number for number in numbers]
        symbols = {each.symbol if isinstance(each, Datum) else "" for each in declared}
        shown = symbols.pop() if len(symbols) == 1 else ""
        blank = Datum(name, None, unit, place, "set", unit_place=place, is_accepted=is_accepted, symbol=shown)
        data = [replace(blank, value=value) for value in values]
    if not data:
        raise InputError("The value is missing.", f"Write --set {name}=VALUE.", place)
    return tuple({datum.key: datum for datum in data}.values())


def parse_option(name: str, given: Setting | Accepted) -> Datum:
    """Reads the option that a setting chooses for a convention."""
    place = Place(f"--set {name}")
    options = split_values(given.text if isinstance(given, Accepted) else setting_as_text(name, given))
    if len(options) != 1:
        raise InputError("A convention takes one option.", "To compare two, use `tablegen diff --set`.", place)
    return Datum(name, literal(options[0]), None, place, "set")


def question_former(entry: Former, given: Given, settings: Settings) -> None:
    """Refuses a setting of a former name that cannot have its old meaning, and warns of one that has no effect."""
    for name in (name for name in entry.names if name in given):
        place = Place(f"--set {name}")
        if entry.is_refused:
            raise InputError(f"'{name}' cannot be set in these tables.", entry.advice, place)
        for datum in settings.get(name, ()):
            if entry.texts and datum.key.casefold() not in entry.texts:
                remedy = f"Choose from: {', '.join(entry.texts)}. {entry.advice}".strip()
                raise InputError(f"'{datum.key}' is no choice for {name}.", remedy, place)
        if entry.is_idle and entry.advice:
            warnings.warn(f"{place}: {entry.advice}", InputWarning, stacklevel=2)


def in_declared_unit(data: tuple[Datum, ...], declared: Datum | Definition) -> tuple[Datum, ...]:
    """Shows a setting in the catalog's unit, on which a text such as "{N_max} kN" counts."""
    given = data[0].unit
    unit = declared.unit or (given and UNITS[given.kernel])
    if given is None or unit is None or unit is given or unit.kernel != given.kernel:
        return data
    return tuple(replace(datum, unit=unit) for datum in data)


def _text(name: str, part: str) -> Phrase:
    """Reads a text. A load duration may be given in any language, and is shown in that of the page."""
    durations = {duration.plain(language): duration for duration in _DURATIONS for language in LANGUAGES}
    return durations.get(part.casefold(), literal(part)) if name == "duration" else literal(part)


def _split_unit(text: str, units: Sequence[Unit | None], place: Place) -> tuple[str, Unit | None]:
    declared = next(filter(None, units), None)
    found = _WITH_UNIT.fullmatch(text.strip().rstrip(";"))
    unit = find_unit(found[2]) if found else None
    if found and unit:
        if declared and unit.kernel not in {other.kernel for other in units if other}:
            raise InputError(f"[{unit.label}] does not fit.", f"Units that fit: {units_like(declared.kernel)}.", place)
        return found[1] + ";" * text.strip().endswith(";"), unit
    if declared and len({other.factor if other else 1 for other in units}) > 1:
        labels = list(dict.fromkeys(other.label if other else declared.kernel for other in units))
        raise InputError(
            f"These tables give it in {' and in '.join(labels)}, so the number needs its unit.",
            f"Write {text.rstrip(';')}{labels[0]}, or name one table.",
            place,
        )
    return text, declared

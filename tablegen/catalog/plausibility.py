"""Refuses implausible numbers in specs and settings, as far as that can be told before anything is computed."""

from collections.abc import Iterable, Mapping

from tablegen.catalog.bindings import Datum
from tablegen.catalog.schema import About
from tablegen.catalog.specs import Spec, SpecRow
from tablegen.errors import InputError, Place, worded_for
from tablegen.formula.plausibility import Implausible, UsualRange, ranges_of_name
from tablegen.units import UNITS

# Format 1 refuses a zero under these names too. A head of 0 is one that holds nothing.
_MAY_BE_ZERO = ("d_head", "d_countersunk", "d_flange", "d_washer")


def question_specs(specs: Mapping[str, Spec], about: About) -> None:
    for spec in specs.values():
        for row in spec.rows.values():
            for datum in row.values():
                if datum.is_accepted or datum.name in about.accept:
                    continue
                if datum.name == "thread" and datum.name not in spec.numeric:
                    _require_kind_of_thread(datum)
                if datum.unit and (found := _implausible(datum, row, _stopping_ranges(datum))):
                    accept = how_to_accept(datum.name, f"under [spec.{spec.name}]", datum.place)
                    raise InputError(
                        found.describe(datum.name).plain(),
                        f"{found.likely_slip()} If both the number and the unit in the header are meant, {accept}.",
                        datum.place,
                    )


def question_setting(datum: Datum) -> None:
    """Refuses an implausible setting. A relation to another input is questioned later, in the cells."""
    ranges = _stopping_ranges(datum) + ranges_of_name(datum.name, datum.unit and datum.unit.kernel, of_screws=False)
    if not datum.is_accepted and (found := _implausible(datum, {}, (each for each in ranges if not each.only_warns))):
        raise refused_setting(found, datum.name, datum)


def refused_setting(found: Implausible, name: str, setting: Datum) -> InputError:
    """Builds the error for a setting. `name` is the implausible value: the setting, or one that depends on it."""
    slip = found.likely_slip() if name == setting.name else f"Check {setting.name} = {setting.key}."
    return InputError(found.describe(name).plain(), f"{slip} {how_to_insist(setting.name)}", setting.place)


def how_to_accept(name: str, where: str, place: Place | None) -> str:
    """Says how a catalog insists on a value of its own. `where` is the part of catalog.toml for that."""
    return worded_for(
        place,
        folder=f'write accept = ["{name}"] {where} in catalog.toml',
        workbook=f"write {name} into the row 'accept' of the sheet about the catalog",
    )


def how_to_insist(name: str) -> str:
    return f'To insist, add --accept {name}; in Python, accept=["{name}"].'


def _stopping_ranges(datum: Datum) -> list[UsualRange]:
    ranges = ranges_of_name(datum.name, datum.unit and datum.unit.kernel, of_screws=True)
    return [usual for usual in ranges if datum.name in usual.stops_spec]


def _implausible(datum: Datum, row: SpecRow, ranges: Iterable[UsualRange]) -> Implausible | None:
    for usual in ranges:
        other = row.get(usual.beside)
        beside = other.value if other else None if usual.beside else 1.0
        if isinstance(datum.value, float) and isinstance(beside, float):
            is_lost = datum.value == 0 and datum.name in usual.stops_spec and datum.name not in _MAY_BE_ZERO
            if usual.excludes(datum.value, beside) or (is_lost and beside > 0):
                return Implausible(usual, datum.value, datum.unit or UNITS[usual.unit], beside)
    return None


def _require_kind_of_thread(datum: Datum) -> None:
    """Refuses any word but partial and full, since it would drop the article from all standard tables."""
    if datum.key.casefold() not in ("partial", "full"):
        raise InputError(
            f"'{datum.key}' is no kind of thread.", "Write partial (Teilgewinde) or full (Vollgewinde).", datum.place
        )

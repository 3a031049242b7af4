"""The method that was found for a sheet, and how far its numbers bear it out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from tablegen.catalog.library import library
from tablegen.catalog.library.choices import all_choices
from tablegen.checking.identify.densities import DensitySlip, correction_slip_in, rival_of
from tablegen.checking.identify.fitting import Bounds, digits_of
from tablegen.checking.identify.model import Model
from tablegen.checking.identify.search import MethodSearch, Outcome, is_given
from tablegen.checking.identify.sheet import DataSheet, JointReading, Load, LoadColumn
from tablegen.checking.identify.unknowns import UNKNOWNS, Unknown
from tablegen.text import Phrase, phrase, symbol

_MANY_NUMBERS = 5  # one value does not give so many by chance
_SAME_FIT_BITS = 1
_NOTICEABLE = 0.005
# These say what a table is for, and not by which rule it was computed.
_NO_RULES = ("predrilling", "shear_planes", "inclined_screws", "thin_members", "length_rounding", "lvl", "panel_head")


@dataclass
class Inferred:
    """A value that nobody states. Without `high` it need only reach `low`; without either it is assumed."""

    name: str
    d: float | None  # None if it holds for all diameters
    value: float
    low: float | None = None
    high: float | None = None


@dataclass(eq=False)
class ColumnMethod:
    column: LoadColumn
    reading: JointReading
    model: Model
    departures: dict[str, str]
    shares: tuple[float, float] | None  # by how much the print lies above the account, at least and at most
    matching: int
    is_reproduced: bool
    slip: DensitySlip | None  # that would give it, if it is not reproduced

    @property
    def usual_sizes(self) -> set[str]:
        """The sizes that it reads, and that are taken as makers usually do, since none is printed."""
        printed = {"b" if name == "l_ef" else name for load in self.column.loads for name in load.inputs}
        return {"A", "b"} & self.model.inputs.keys() & self.model.of_the_loads.keys() - printed


@dataclass
class Excess:
    """How much more a convention gives than the standard's own rule."""

    convention: str
    column: LoadColumn
    share: float | None  # None if the standard has no value there
    lacking: str = ""  # the parameter without which the standard's rule cannot be computed


@dataclass(eq=False)
class Method:
    sheet: DataSheet
    fastener: str
    columns: list[ColumnMethod]
    options: dict[str, str]  # of the conventions that its columns rest on
    values: dict[str, tuple[float, ...]]  # of the parameters that they read, for each diameter
    is_cut_off: bool
    inferred: list[Inferred] = field(default_factory=list)
    unproven: dict[Load, Phrase] = field(default_factory=dict)
    ties: dict[str, list[str]] = field(default_factory=dict)
    excesses: list[Excess] = field(default_factory=list)
    slip: DensitySlip | None = None  # with which the method gives the print
    slipped: set[Load] = field(default_factory=set)  # the loads that it then gives
    suspected: DensitySlip | None = None  # too weakly borne out to change a verdict

    @property
    def reproduced(self) -> list[ColumnMethod]:
        return [each for each in self.columns if each.is_reproduced]

    @property
    def unusual_options(self) -> dict[str, str]:
        usual = all_choices(library().fasteners[self.fastener], {})
        return {name: option for name, option in self.options.items() if option != usual[name].option}


def identify(sheet: DataSheet) -> Method:
    """Finds the cheapest account of the sheet. Its values are the stated ones, even if the print has used others."""
    hopeful = [column for column in sheet.columns if column.readings and not column.obstacle]
    if not hopeful:
        return Method(sheet, sheet.fasteners[0], [], {}, {}, is_cut_off=False)
    search = MethodSearch(replace(sheet, columns=hopeful))
    outcome = search.best()
    rival = rival_of(search, outcome)
    if rival is None or not rival.is_clear:
        return replace(_method(search, outcome), suspected=rival.slip if rival else None)
    method, slip = _method(rival.search, rival.outcome), rival.slip
    method.slip = slip
    if slip.kind != "earlier edition":
        method.sheet = method.sheet.stating(slip.name, slip.stated)
        method.values[slip.name] = (slip.stated,) * len(method.sheet.diameters)
        loads = (load for column in hopeful for load in column.loads)
        method.slipped = set(compress(loads, np.concatenate(rival.outcome.matches)))
    return method


def _method(search: MethodSearch, outcome: Outcome) -> Method:
    """Weighs what an account rests on."""
    sheet = search.sheet
    columns = [_column_method(search, outcome, index) for index in range(len(sheet.columns))]
    models = [each.model for each in columns if each.is_reproduced]
    account = outcome.account
    fixed = {name for each in columns for name, _ in each.reading.conventions}
    followed = {
        name
        for each in columns
        if each.is_reproduced
        for name in each.model.followed.keys() - dict(each.reading.conventions).keys()
    }
    options = {
        name: sheet.conventions.get(name) or account.options.get(name, search.default(account.fastener, name))
        for name in library().conventions
        if name in followed
    }
    method = Method(search.sheet, account.fastener, columns, options, {}, account.is_cut_off)
    for name, values in outcome.fitted.values.items():
        # A value for a diameter that has no load to tell it would be an invention.
        told = {d for model in models if name in model.parameters for d in model.print.diameters}
        stated = search.fitter.stated.get(name, (np.nan,) * len(values))
        if told and (name in sheet.parameters or (name in outcome.fitted.footing and any(values))):
            method.values[name] = tuple(
                value if d in told or not UNKNOWNS.get(name, Unknown()).is_by_diameter else given
                for d, value, given in zip(search.fitter.diameters, values, stated, strict=True)
            )
    for name in (name for name in UNKNOWNS if name in outcome.fitted.footing and name in method.values):
        method.inferred += _inferred(name, search, outcome, method)
    _doubt_what_rests_on_a_head(search, outcome, method)
    method.ties = {
        name: equal for name in search.free(models) if name in options and (equal := _ties(name, search, outcome))
    }
    method.excesses = [
        excess
        for name in options
        if name not in (*_NO_RULES, *fixed)
        for excess in _excess(name, search, outcome, method)
    ]
    return method


def _ties(name: str, search: MethodSearch, outcome: Outcome) -> list[str]:
    """Lists the options that give the print just as well. A rule for a case that the sheet lacks is no tie."""
    if not any(name in model.said for model in outcome.models):
        return []
    is_for_a_case = any(option.said_when for option in library().conventions[name].options.values())
    return [
        other.account.options[name]
        for other in map(search.weigh, search.other_options(outcome.account, name))
        if other.misfit <= outcome.misfit + _SAME_FIT_BITS and other.fitted.bits <= outcome.fitted.bits + _SAME_FIT_BITS
        if not (
            is_for_a_case
            and all(np.allclose(*pair, equal_nan=True) for pair in zip(other.computed, outcome.computed, strict=True))
        )
    ]


def _doubt_what_rests_on_a_head(search: MethodSearch, outcome: Outcome, method: Method) -> None:
    """An assumed head may be why a whole diameter of a column differs, as in a panel with a parameter of its own."""
    for index, each in enumerate(method.columns) if outcome.fitted.footing.get("d_head") == "assumed" else ():
        for d in search.fitter.diameters if "d_head" in each.model.parameters else ():
            own = each.model.print.diameters == d
            if 2 * outcome.matches[index][own].sum() < own.sum():
                method.unproven |= {
                    load: _unproven("d_head") for load, is_own in zip(each.column.loads, own, strict=True) if is_own
                }


def _unproven(name: str) -> Phrase:
    return phrase(
        "It rests on {x}, which nobody states, and which too few different numbers bear out. Give it with "
        "--approval or --set.",
        x=symbol(name),
    )


def _column_method(search: MethodSearch, outcome: Outcome, index: int) -> ColumnMethod:
    printed = search.prints[index]
    is_reproduced = is_given(outcome.matches[index])
    outcome = outcome if is_reproduced else search.nearest(outcome, index)
    shares = printed.shares(outcome.computed[index])
    return ColumnMethod(
        printed.column,
        search.reading(outcome.account, index),
        outcome.models[index],
        {name: option for (column, name), option in outcome.account.departures.items() if column == index},
        (float(shares.min()), float(shares.max())) if len(shares) else None,
        int(outcome.matches[index].sum()),
        is_reproduced,
        None if is_reproduced else correction_slip_in(search, outcome, index),
    )


def _inferred(name: str, search: MethodSearch, outcome: Outcome, method: Method) -> Iterator[Inferred]:
    """Yields each value with the interval that the print allows, and marks the loads that rest on a lone value."""
    fitter, values = search.fitter, method.values[name]
    models = [
        each.model for each in method.reproduced if name in each.model.parameters and each.column.unit.kernel == "N"
    ]
    stated = fitter.stated.get(name, (np.nan,) * len(values))
    found = {
        d: value
        for d, value, given in zip(fitter.diameters, values, stated, strict=True)
        if np.isnan(given) and not np.isnan(value)
    }
    is_common = len(set(found.values())) == 1 and len(found) == len(values) and not UNKNOWNS[name].power
    is_assumed = outcome.fitted.footing[name] == "assumed" and len(UNKNOWNS[name].guesses) == 1
    bounds = (
        fitter.bounds(name, models, outcome.fitted.values, is_cut_off=method.is_cut_off)
        if models and not is_assumed
        else None
    )
    loads = [load for model in models for load in model.print.column.loads]
    for d, value in {None: values[0]}.items() if is_common else found.items():
        own = bounds.at(d) if bounds else None
        if own is None or not (holding := own.holding(value)).any():
            yield Inferred(name, d, value)
            continue
        is_bound = own.is_bound_above[holding].any()
        yield Inferred(
            name, d, value, float(own.low[holding].max()), float(own.high[holding].min()) if is_bound else None
        )
        if is_bound and not _is_borne_out(own, value):
            here = [load for load in loads if d in (None, load.inputs["d"])]
            method.unproven |= {
                load: _unproven(name)
                for load, binds in zip(here, own.is_bound_above & (own.low < own.high), strict=True)
                if binds
            }


def _is_borne_out(bounds: Bounds, value: float) -> bool:
    """Tells whether the different numbers that a value gives have twice its digits. A few must be a majority."""
    binding = bounds.is_bound_above & (bounds.low < bounds.high)
    given = binding & bounds.holding(value)
    numbers = set(np.round(bounds.printed[given] / bounds.steps[given]).tolist())
    digits = sum(len(str(int(number))) for number in numbers)
    return (
        len(numbers) > 1
        and digits >= 2 * digits_of(value)
        and (len(numbers) >= _MANY_NUMBERS or 2 * given.sum() > binding.sum())
    )


def _excess(name: str, search: MethodSearch, outcome: Outcome, method: Method) -> Iterator[Excess]:
    """Yields where the sheet's option gives most above the standard's, all else being equal."""
    default = library().conventions[name].default
    if method.options[name] == default or not str(library().conventions[name].options[default].source).startswith(
        "EN 1995"
    ):
        return
    found = []
    for index, each in enumerate(method.columns):
        if each.is_reproduced and name in each.model.said and each.column.unit.kernel == "N":
            standard = search.model(
                replace(outcome.account, departures={**outcome.account.departures, (index, name): default}), index
            )
            if "A" in standard.inputs and all("A" not in load.inputs for load in each.column.loads):
                continue  # a comparison on an assumed thickness would say nothing
            lacking = min(standard.parameters - outcome.fitted.values.keys(), default="")
            theirs, ours = outcome.computed[index], search.fitter.computed(standard, outcome.fitted.values)
            if (
                lacking
                or (standard.obstacle and "--set" not in str(standard.obstacle))
                or (not standard.obstacle and (np.isnan(ours) & ~np.isnan(theirs)).any())
            ):
                found.append(Excess(name, each.column, None, lacking))
            elif not np.isnan(theirs / ours).all() and (share := float(np.nanmax(theirs / ours)) - 1) > _NOTICEABLE:
                found.append(Excess(name, each.column, share))
    yield from sorted(found, key=lambda excess: -(excess.share or 0))[:1]

"""Looks for the cheapest account of a whole sheet: the fewest bits for its choices, values and deviating numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from tablegen.catalog.library import library
from tablegen.checking.identify.fitting import Fitted, Fitter, Guess
from tablegen.checking.identify.model import Model, Print, build_model
from tablegen.checking.identify.sheet import DataSheet, JointReading
from tablegen.checking.identify.unknowns import UNKNOWNS, fittable
from tablegen.checking.intervals import Floats, Mask
from tablegen.locale import translatable
from tablegen.progress import report_progress

_OPTION_BITS, _READING_BITS, _DEPARTURE_BITS, _CUT_OFF_BITS = 2, 1, 12, 6
_MOST_ROUNDS = 4
_FAR_BEHIND = 1.1
NEARLY_ALL = 0.9  # of a column's numbers; the rest are misprints, and no reason to look further
_FEWEST_MATCHES = 1 / 3  # of a column; chance gives a few in a hundred, and real errors seldom spoil more
_FULL_THREAD = 0.8  # of the length
_TASK = translatable("Identifying the method")
# The search sets out from what most makers do, and goes back to the standard wherever that fits as well.
_USUAL = {
    "embedment": "nail-rule", "diameter": "outer", "angle_factor": "approval", "end_grain": "approval",
    "clt_narrow_face": "approval", "lvl_edge": "approval", "panel_head": "approval", "thin_members": "left-to-reader",
    "nail_profile": "approval", "nail_head": "clamped",
}  # fmt: skip
# Where that leads nowhere, since several choices would have to change at once.
_OTHER_STARTS = (
    {"rope_effect": "none"},
    {"embedment": "bolt-rule"},
    {"method": "german-annex"},
    {"embedment": "by-diameter", "diameter": "core"},
)
_PATIENCE = 300  # accounts; after so many, one that gives most of the numbers is taken
# In shear alone, f_ax shows only together with M_y. Approvals declare it within this range, in such steps.
_SCANNED, _SCAN = "f_ax", tuple(np.arange(60, 171) / 10)
_FEWEST_FOR_TWO = 6  # different numbers that bear out two values at once
_NOT_IN_THE_NUMBERS = ("rounding", "least_thickness")


def is_given(matches: Mask) -> bool:
    """Tells whether an account gives a column. One number of several may match by chance."""
    return bool(matches.mean() >= _FEWEST_MATCHES and matches.sum() >= min(2, len(matches)))


@dataclass(frozen=True)
class Account:
    """All the choices that go into the numbers of a sheet."""

    fastener: str
    options: Mapping[str, str]
    readings: tuple[int, ...]  # for each column, which of its readings
    departures: Mapping[tuple[int, str], str] = field(default_factory=dict)  # by column and convention
    guesses: Mapping[str, Guess] = field(default_factory=dict)
    is_cut_off: bool = False  # the numbers are cut off, not rounded

    def with_reading(self, column: int, reading: int) -> Account:
        return replace(self, readings=(*self.readings[:column], reading, *self.readings[column + 1 :]))


@dataclass(eq=False)
class Outcome:
    account: Account
    models: list[Model]
    fitted: Fitted
    computed: list[Floats]
    matches: list[Mask]
    misfit: float  # the bits for the numbers that it does not give
    bits: float

    @property
    def share(self) -> float:
        return float(np.concatenate(self.matches).mean())


class MethodSearch:
    def __init__(self, sheet: DataSheet, overruled: str = "") -> None:
        self.sheet, self.fitter = sheet, Fitter(sheet)
        self.prints = [Print(column, overruled) for column in sheet.columns]
        self._models: dict[tuple[int, JointReading, str], list[Model]] = {}
        self._tried = self._weighed = 0

    def restating(self, name: str, value: float | None = None) -> MethodSearch:
        """Gives the search for which an input has this value throughout, or else is not stated."""
        return MethodSearch(self.sheet.stating(name, value), name)

    def default(self, fastener: str, convention: str) -> str:
        return library().fasteners[fastener].defaults.get(convention, library().conventions[convention].default)

    def reading(self, account: Account, column: int) -> JointReading:
        return self.sheet.columns[column].readings[account.readings[column]]

    def options(self, account: Account, column: int) -> dict[str, str]:
        """Gives the option of every convention in one column."""
        options = {name: self.default(account.fastener, name) for name in library().conventions}
        departures = {name: option for (index, name), option in account.departures.items() if index == column}
        return options | {
            **account.options,
            **self.sheet.conventions,
            **departures,
            **dict(self.reading(account, column).conventions),
        }

    def model(self, account: Account, column: int) -> Model:
        reading, options = self.reading(account, column), self.options(account, column)
        built = self._models.setdefault((column, reading, account.fastener), [])
        model = next((each for each in built if each.followed.items() <= options.items()), None)
        if model is None:
            stated = frozenset(self.sheet.parameters)
            known = stated | fittable(account.fastener, stated)
            model = build_model(self.prints[column], reading, account.fastener, options, known)
            built.append(model)
        return model

    def weigh(self, account: Account) -> Outcome:
        self._weighed += 1
        models = [self.model(account, column) for column in range(len(self.prints))]
        fitted = self.fitter.fit(models, account.guesses, is_cut_off=account.is_cut_off)
        computed = [self.fitter.computed(model, fitted.values) for model in models]
        pairs = list(zip(self.prints, computed, strict=True))
        misfit = sum(float(printed.bits(values, is_cut_off=account.is_cut_off).sum()) for printed, values in pairs)
        unusual = [
            name
            for name in self.free(models)
            if account.options.get(name, "") not in ("", self.default(account.fastener, name))
        ]
        choices = (
            _OPTION_BITS * len(unusual)
            + _READING_BITS * sum(account.readings)
            + _DEPARTURE_BITS * len(account.departures)
        )
        matches = [printed.matches(values, is_cut_off=account.is_cut_off) for printed, values in pairs]
        bits = misfit + fitted.bits + choices + _CUT_OFF_BITS * account.is_cut_off
        return Outcome(account, models, fitted, computed, matches, misfit, bits)

    def free(self, models: list[Model]) -> list[str]:
        """Lists the conventions that some column rests on, and that nobody states."""
        followed = {name for model in models for name in model.followed}
        followed -= {*self.sheet.conventions, *_NOT_IN_THE_NUMBERS}
        return [name for name in library().conventions if name in followed]

    def best(self) -> Outcome:
        outcomes: list[Outcome] = []
        starts = [(fastener, start) for start in ({}, *_OTHER_STARTS) for fastener in self._fasteners()]
        for fastener, start in starts:
            first = self.weigh(Account(fastener, _USUAL | start, (0,) * len(self.prints)))
            # A start that is far behind the best so far would only find its way there, or nowhere.
            if not outcomes or not start or first.misfit < min(each.misfit for each in outcomes) * _FAR_BEHIND:
                outcomes.append(self._improved(first))
                if outcomes[-1].share < NEARLY_ALL and not start and (scanned := self._scanned(first)):
                    outcomes.append(self._improved(scanned))
            share = min(outcomes, key=lambda each: each.bits).share
            if share >= NEARLY_ALL or (share > 1 / 2 and self._weighed > _PATIENCE):
                break
        outcome = self._pruned(self._with_departures(min(outcomes, key=lambda each: each.bits)))
        report_progress(_TASK, 1, 1)
        return outcome

    def usual(self, fastener: str = "") -> Outcome:
        """Weighs the likeliest start."""
        return self.weigh(Account(fastener or self._fasteners()[0], _USUAL, (0,) * len(self.prints)))

    def from_usual(self, fastener: str = "") -> Outcome:
        return self.from_account(self.usual(fastener).account)

    def from_account(self, account: Account) -> Outcome:
        outcome = self._improved(self.weigh(replace(account, departures={}, guesses={})))
        report_progress(_TASK, 1, 1)
        return outcome

    def better_than(self, known: Outcome) -> Outcome:
        """Tries to beat what another search found. All starts are tried only if the likeliest promises that."""
        outcome = self.from_usual()
        if outcome.misfit and known.share >= _FEWEST_MATCHES:
            outcome = min(outcome, self.from_account(known.account), key=lambda each: each.bits)
        is_promising = max(known.share, _FEWEST_MATCHES) < outcome.share < NEARLY_ALL
        return self.best() if is_promising else outcome

    def _pruned(self, outcome: Outcome) -> Outcome:
        """Takes back the options that only bring a column nearer, and do not give it."""
        given = [index for index, each in enumerate(outcome.matches) if is_given(each)]
        for name in outcome.account.options if len(given) < len(self.prints) else ():
            others = {other: option for other, option in outcome.account.options.items() if other != name}
            plainer = self.weigh(replace(outcome.account, options=others))
            if all(plainer.matches[index].sum() >= outcome.matches[index].sum() for index in given):
                outcome = plainer
        return outcome

    def nearest(self, outcome: Outcome, column: int) -> Outcome:
        """Gives the account to which a column that none gives runs most nearly parallel."""
        usual = replace(outcome.account, options={**outcome.account.options, **_USUAL})
        readings = range(len(self.sheet.columns[column].readings))
        others = [self.weigh(each.with_reading(column, n)) for each in (outcome.account, usual) for n in readings]

        def spread(each: Outcome) -> float:
            shares = self.prints[column].shares(each.computed[column])
            return round(float(np.ptp(shares) + np.abs(shares).mean() / 10), 2) if len(shares) > 1 else np.inf

        return min([outcome, *others], key=spread)

    def _fasteners(self) -> list[str]:
        loads = [load.inputs for column in self.sheet.columns for load in column.loads]
        is_full = all(each.get("b", np.inf) > _FULL_THREAD * each.get("L", np.inf) for each in loads)
        return sorted(self.sheet.fasteners, key=lambda kind: kind == ("screw" if is_full else "full-thread-screw"))

    def _improved(self, outcome: Outcome) -> Outcome:
        """Changes one choice at a time, for as long as that makes the account cheaper."""
        for _ in range(_MOST_ROUNDS):
            before = outcome
            for column in range(len(self.prints)):
                outcome = self._cheapest(outcome, self._other_readings(outcome, column))
            for name in [
                name
                for name, footing in outcome.fitted.footing.items()
                if footing == "assumed" or name in outcome.account.guesses
            ]:
                guesses = ({**outcome.account.guesses, name: guess} for guess in UNKNOWNS[name].guesses)
                outcome = self._cheapest(outcome, (replace(outcome.account, guesses=each) for each in guesses))
            for name in library().conventions:
                if name in self.free(outcome.models):
                    outcome = self._cheapest(outcome, self.other_options(outcome.account, name))
            if outcome.share < NEARLY_ALL:
                outcome = self._cheapest(outcome, [replace(outcome.account, is_cut_off=not outcome.account.is_cut_off)])
            if outcome is before:
                break
        return outcome

    def _scanned(self, outcome: Outcome) -> Outcome | None:
        """Tries every value for a parameter that no column tells alone, and takes the best for each diameter."""
        if outcome.fitted.footing.get(_SCANNED) != "assumed":
            return None
        account, diameters = outcome.account, np.concatenate([each.diameters for each in self.prints])
        printed = np.concatenate([each.values for each in self.prints])

        def guessing(values: tuple[float, ...]) -> Outcome:
            return self.weigh(replace(account, guesses={**account.guesses, _SCANNED: values}))

        matches = [np.concatenate(guessing((float(value),) * len(self.sheet.diameters)).matches) for value in _SCAN]
        best = []
        for d, assumed in zip(self.sheet.diameters, outcome.fitted.values[_SCANNED], strict=True):
            counts = np.array([len(set(printed[each & (diameters == d)])) for each in matches])
            tops = np.flatnonzero(counts == counts.max())
            best.append(float(_SCAN[tops[len(tops) // 2]]) if counts.max() >= _FEWEST_FOR_TWO else assumed)
        found = guessing(tuple(best))
        return found if found.bits < outcome.bits else None

    def _cheapest(self, outcome: Outcome, others: Iterable[Account]) -> Outcome:
        # The number of trials is not known beforehand, so the bar only ever nears its end.
        self._tried += 1
        report_progress(_TASK, self._tried, self._tried + len(library().conventions))
        return min([outcome, *map(self.weigh, others)], key=lambda each: round(each.bits, 6))

    def other_options(self, account: Account, name: str) -> Iterator[Account]:
        taken = account.options.get(name, self.default(account.fastener, name))
        for option in library().conventions[name].options:
            if option != taken:
                yield replace(account, options={**account.options, name: option})

    def _other_readings(self, outcome: Outcome, column: int) -> Iterator[Account]:
        taken = outcome.account.readings[column]
        count = taken if outcome.matches[column].all() else len(self.sheet.columns[column].readings)
        return (outcome.account.with_reading(column, reading) for reading in range(count) if reading != taken)

    def _with_departures(self, outcome: Outcome) -> Outcome:
        """Lets a column depart from the sheet in one convention, if that gives nearly all of its numbers."""
        for column in range(len(self.prints)) if outcome.share > 0 and len(self.prints) > 1 else ():
            if outcome.matches[column].mean() < NEARLY_ALL:
                account, options = outcome.account, self.options(outcome.account, column)
                names = self.free(outcome.models[column : column + 1])
                others = [
                    (name, option)
                    for name in names
                    for option in library().conventions[name].options
                    if option != options[name]
                ]
                trials = [
                    self.weigh(replace(account, departures={**account.departures, (column, name): option}))
                    for name, option in others
                ]
                outcome = min(
                    [outcome, *(each for each in trials if each.matches[column].mean() >= NEARLY_ALL)],
                    key=lambda each: each.bits,
                )
        return outcome

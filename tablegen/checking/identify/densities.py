"""Asks whether a sheet was computed with another density than it states, or with a slip in the correction for it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from tablegen.checking.identify.model import Model
from tablegen.checking.identify.search import NEARLY_ALL, MethodSearch, Outcome, is_given
from tablegen.checking.identify.sheet import DataSheet
from tablegen.checking.identify.unknowns import MEMBER_DENSITIES
from tablegen.checking.vocabulary import class_densities

Slip = Literal["other timber", "earlier edition", "not corrected", "inverted"]

_WORTH_A_SEARCH_BITS = 12  # of the numbers that differ; one misprint seldom costs more
_WORTH_A_HINT_BITS = 3  # one convention more or less is no reason to doubt a title
_CLEAR_BITS = 6  # about an inferred value of two digits
_CLEAR_BITS_IF_INFERRED = 16  # inferred values make up for much of a density, and may be round by chance
_FEWEST_NUMBERS, _FEWEST_GAINED = 5, 2  # different ones; a density may give fewer by chance
_MOST = 0.75  # of the numbers, which is enough where the stated density gives next to none
_DENSER = 1.05  # about one strength class
_CLASS_NAMES = [form.format(n) for form in ("C{}", "GL{}h", "GL{}c", "D{}") for n in range(14, 81)]


@dataclass(eq=False)
class DensitySlip:
    """What a sheet's numbers were computed with. A slip in the correction acts as another ρ_a."""

    kind: Slip
    name: str
    stated: float
    used: float


@dataclass(eq=False)
class Rival:
    """An account that gives the sheet more simply than any that keeps to what is stated."""

    slip: DensitySlip
    search: MethodSearch  # for which the value that was used counts as stated
    outcome: Outcome
    is_clear: bool


def classes_of(density: float) -> list[str]:
    return [name for name in _CLASS_NAMES if class_densities(name)[:1] == [density]]


def rival_of(search: MethodSearch, outcome: Outcome) -> Rival | None:
    if not _is_in_doubt(search, outcome):
        return None
    enough = NEARLY_ALL if is_given(np.concatenate(outcome.matches)) else _MOST
    trials = [
        (slip, other)
        for slip, other in _trials(search, outcome)
        if other.share >= enough and all(map(is_given, other.matches)) and _shows(slip, other)
    ]
    if not trials:
        return None
    slip, other = min(trials, key=lambda trial: trial[1].bits)
    # The rival's conventions may be what the first search missed, so the stated value gets its turn with them.
    outcome = min(outcome, search.from_account(other.account), key=lambda each: each.bits)
    if other.misfit > outcome.misfit or outcome.bits - other.bits <= _WORTH_A_HINT_BITS:
        return None
    own, is_clear = search.restating(slip.name, slip.used), _is_clear(slip, other, outcome)
    return Rival(slip, own, own.weigh(other.account), is_clear) if is_clear or other.share >= NEARLY_ALL else None


def correction_slip_in(search: MethodSearch, outcome: Outcome, column: int) -> DensitySlip | None:
    """Finds the slip that gives one column, where the others do not share it."""
    model = outcome.models[column]
    for slip in _correction_slips(search, [model]):
        values = outcome.fitted.values | {slip.name: (slip.used,) * len(search.fitter.diameters)}
        computed = search.fitter.computed(model, values)
        if model.print.matches(computed, is_cut_off=outcome.account.is_cut_off).mean() >= NEARLY_ALL:
            return slip
    return None


def _is_in_doubt(search: MethodSearch, outcome: Outcome) -> bool:
    """Tells whether a rival is worth a search. A sheet that adds up is spared it, unless the density may be hidden.

    That is so if the columns without inferred values ignore the density, so that such values can make up for it.
    """
    inferred = _inferred(outcome)
    if outcome.share < NEARLY_ALL or not inferred:
        return outcome.share < NEARLY_ALL
    sure = [model for model in outcome.models if "rho_k" in model.inputs and not model.parameters & inferred]
    if (stated := _stated("rho_k", search, sure)) is None:
        return outcome.misfit >= _WORTH_A_SEARCH_BITS

    def ignores_it(model: Model) -> bool:
        denser = replace(model, of_the_loads=model.of_the_loads | {"rho_k": np.array([stated * _DENSER])})
        computed = denser.compute(search.fitter.arguments(model, outcome.fitted.values))
        return np.array_equal(computed, search.fitter.computed(model, outcome.fitted.values), equal_nan=True)

    return all(map(ignores_it, sure))


def _trials(search: MethodSearch, outcome: Outcome) -> Iterator[tuple[DensitySlip, Outcome]]:
    for name in MEMBER_DENSITIES:
        if stated := _stated(name, search, outcome.models):
            other = search.restating(name).better_than(outcome)
            if name in other.fitted.footing and (used := other.fitted.values[name][0]) != stated:
                is_earlier = any([stated, used] == class_densities(each) for each in search.sheet.strength_classes)
                yield DensitySlip("earlier edition" if is_earlier else "other timber", name, stated, used), other
    for slip in _correction_slips(search, outcome.models):
        if slip.kind == "not corrected" and slip.used > slip.stated:
            continue  # throughout a sheet, that is the convention `never-raised`
        own = search.restating(slip.name, slip.used)
        # Withdrawal and pull-through show it under the usual conventions, which spares most sheets the search.
        if any(map(is_given, own.usual().matches)):
            yield slip, own.better_than(outcome)


def _correction_slips(search: MethodSearch, models: list[Model]) -> Iterator[DensitySlip]:
    """An inferred f_ax or f_head would swallow such a slip, so only stated ones can show it."""
    rho_k, rho_a = (_stated(name, search, models) for name in ("rho_k", "rho_a"))
    if rho_k and rho_a and rho_k != rho_a and not all(map(search.fitter.is_open, ("f_ax", "f_head"))):
        yield DensitySlip("not corrected", "rho_a", rho_a, rho_k)
        yield DensitySlip("inverted", "rho_a", rho_a, rho_k**2 / rho_a)


def _stated(name: str, search: MethodSearch, models: list[Model]) -> float | None:
    """Gives the value that is stated for all loads alike. In a series of timbers, each is the others' check."""
    values = [each for model in models if name in model.inputs for each in _stated_in(model, name, search.sheet)]
    return float(values[0]) if len(set(values)) == 1 and not np.isnan(values[0]) else None


def _stated_in(model: Model, name: str, sheet: DataSheet) -> list[float]:
    general = sheet.parameters[name].along(model.print.diameters) if name in sheet.parameters else np.nan
    own = model.of_the_loads.get(name, np.array([np.nan]))
    return list(np.where(np.isnan(own), general, own))


def _inferred(outcome: Outcome) -> set[str]:
    return {name for name, footing in outcome.fitted.footing.items() if footing == "fitted"}


def _numbers(outcome: Outcome) -> int:
    return sum(len(set(model.print.values[each])) for model, each in zip(outcome.models, outcome.matches, strict=True))


def _shows(slip: DensitySlip, rival: Outcome) -> bool:
    """Tells whether the loads can show the slip at all. In tension, an inferred f_ax makes up for any density."""
    return not _inferred(rival) - {slip.name} or any("embedment" in model.followed for model in rival.models)


def _is_clear(slip: DensitySlip, rival: Outcome, outcome: Outcome) -> bool:
    """Tells whether a rival is so much better that the sheet is judged by it."""
    saved, is_odd = outcome.bits - rival.bits, slip.kind == "other timber" and not classes_of(slip.used)
    # A lone column may be off by a mere factor, which another k_mod or some odd density gives as well.
    may_be_a_factor = len(rival.models) == 1 and (is_odd or "k_mod" in rival.models[0].inputs)
    # Where withdrawal ignores the density, it only scales the embedment, as predrilling or the core does.
    is_in_shear_alone = slip.kind == "other timber" and any(
        model.followed.get("density") == "never-raised" for model in rival.models
    )
    if _numbers(rival) < _FEWEST_NUMBERS or may_be_a_factor or is_in_shear_alone:
        return False
    if _inferred(rival) - {slip.name}:
        return saved >= _CLEAR_BITS_IF_INFERRED and _numbers(rival) - _numbers(outcome) >= _FEWEST_GAINED and not is_odd
    return saved >= _CLEAR_BITS

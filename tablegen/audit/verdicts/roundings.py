"""The other ways of rounding that can excuse a cell of a table."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP
from math import isfinite
from typing import Any

import numpy as np

from tablegen.audit.model import Cause, Judgement
from tablegen.formula.evaluation import Change, Evaluation
from tablegen.formula.terms import Step, Term
from tablegen.rounding import round_to
from tablegen.text import Phrase, phrase, symbol

OTHER_ROUNDINGS = {
    ROUND_DOWN: phrase("Truncated instead of rounded.", "Abgeschnitten statt gerundet."),
    ROUND_UP: phrase("Rounded up.", "Aufgerundet."),
}


def comes_out(judgement: Judgement, value: float, mode: str = ROUND_HALF_UP) -> bool:
    """Whether a value, in the cell's unit, gives the printed digits."""
    return isfinite(value) and round_to(value, judgement.decimals, mode) == judgement.printed


def excuse(judgement: Judgement, text: Phrase) -> None:
    judgement.verdict, judgement.cause = "rounding", Cause("rounding", text)


def fingerprint(value: float) -> str:
    """Equal for one quantity in two records, whatever the order of their arithmetic."""
    return f"{value:.11g}"


def kernel_value(judgement: Judgement) -> float:
    return judgement.computed.value * judgement.computed.unit.factor


def printed_in_kernel_unit(judgement: Judgement) -> float:
    return float(judgement.printed or 0) * judgement.computed.unit.factor


def excuse_roundings(judgements: list[Judgement]) -> None:
    """An alternative counts if it gives at least two differing cells, and loses no cell that matches."""
    matching = {judgement for judgement in judgements if judgement.verdict == "match"}
    for text, values, mode in _alternatives(judgements):
        gained = [j for j in values if j not in matching and comes_out(j, values[j], mode)]
        if len(gained) > 1 and all(comes_out(j, values[j], mode) for j in values if j in matching):
            for judgement in (judgement for judgement in gained if judgement.verdict == "deviates"):
                excuse(judgement, text)
    for judgement in judgements:
        if judgement.verdict == "deviates" and _just_misses(judgement):
            excuse(judgement, phrase("Within a hair of a tie.", "Liegt haarscharf an der Rundungsgrenze."))


def _just_misses(judgement: Judgement) -> bool:
    return abs(judgement.computed.value - float(judgement.printed or 0)) <= 0.51 * 10.0**-judgement.decimals


def _alternatives(judgements: list[Judgement]) -> Iterator[tuple[Phrase, dict[Judgement, float], str]]:
    for mode, text in OTHER_ROUNDINGS.items():
        yield text, {judgement: judgement.computed.value for judgement in judgements}, mode
    printed = {fingerprint(kernel_value(j)): printed_in_kernel_unit(j) for j in judgements if j.verdict == "match"}
    names = {
        step.symbol
        for judgement in judgements
        if judgement.verdict == "deviates"
        for step in intermediates(judgement)
        if fingerprint(judgement.computed.evaluation.value(step, judgement.computed.case)) in printed
    }
    for name in sorted(names):
        text = phrase("Computed from {x} as printed.", "Mit dem gedruckten {x} gerechnet.", x=symbol(name))
        yield text, _from_printed(judgements, name, printed), ROUND_HALF_UP


def intermediates(judgement: Judgement) -> list[Step]:
    """The steps on the way to a cell, less those that are its value already."""
    cell = judgement.computed
    own = cell.evaluation.value(cell.evaluation.root, cell.case)
    steps = [term for term in cell.evaluation.terms if isinstance(term, Step) and cell.evaluation.uses(term, cell.case)]
    return [step for step in steps if cell.evaluation.value(step, cell.case) != own]


def _from_printed(judgements: list[Judgement], name: str, printed: Mapping[str, float]) -> dict[Judgement, float]:
    def as_printed(values: Any) -> Any:
        return np.reshape([printed.get(fingerprint(value), value) for value in np.ravel(values)], np.shape(values))

    batches: dict[Evaluation, list[Judgement]] = defaultdict(list)
    for judgement in judgements:
        batches[judgement.computed.evaluation].append(judgement)
    values: dict[Judgement, float] = {}
    for evaluation, members in batches.items():
        changes: dict[Term, Change] = {
            t: as_printed for t in evaluation.terms if isinstance(t, Step) and t.symbol == name
        }
        results = evaluation.changed(changes)
        values |= {j: float(results[j.computed.case]) / j.computed.unit.factor for j in members}
    return values

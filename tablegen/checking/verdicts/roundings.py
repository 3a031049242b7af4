"""The other ways of rounding that can excuse a cell of a table."""

from collections.abc import Iterator, Mapping
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal

import numpy as np

from tablegen.checking.intervals import Floats
from tablegen.checking.model import Cause, Judgement, by_batch
from tablegen.formula.terms import Step
from tablegen.text import Phrase, phrase, symbol

OTHER_ROUNDINGS = {
    ROUND_DOWN: phrase("Truncated instead of rounded."),
    ROUND_UP: phrase("Rounded up."),
}
_NEAR_TIE = 0.51  # of the last digit: so close to a half, the author's own precision decides


def excuse(judgement: Judgement, text: Phrase) -> None:
    judgement.verdict, judgement.cause = "rounding", Cause("rounding", text)


def fingerprint(value: float) -> str:
    """A value without its float noise, so that one quantity is recognised in two records."""
    return f"{value:.11g}"


def excuse_roundings(judgements: list[Judgement]) -> None:
    """Excuses cells by another way of rounding, if that gives at least two of them and loses no cell that matches."""
    matching = {judgement for judgement in judgements if judgement.verdict == "match"}
    for text, values, mode in _alternatives(judgements):
        gained = [j for j in values if j not in matching and j.follows_from(values[j], mode)]
        if len(gained) > 1 and all(j.follows_from(values[j], mode) for j in values if j in matching):
            for judgement in (j for j in gained if j.verdict == "deviates"):
                excuse(judgement, text)
    for judgement in judgements:
        if judgement.verdict == "deviates" and _just_misses(judgement):
            excuse(judgement, phrase("Within a hair of a tie."))


def _just_misses(judgement: Judgement) -> bool:
    """Tells whether the print is within a hair of half its last digit. That may lie beyond the table's, as in 13650."""
    printed = judgement.printed or Decimal(0)
    last = max(judgement.decimals, -int(printed.normalize().as_tuple().exponent))
    return abs(judgement.computed.value - float(printed)) <= _NEAR_TIE * 10.0**-last


def _alternatives(judgements: list[Judgement]) -> Iterator[tuple[Phrase, dict[Judgement, float], str]]:
    for mode, text in OTHER_ROUNDINGS.items():
        yield text, {judgement: judgement.computed.value for judgement in judgements}, mode
    printed = {
        fingerprint(j.computed_in_kernel_unit): j.printed_in_kernel_unit for j in judgements if j.verdict == "match"
    }
    names = {
        step.symbol
        for judgement in judgements
        if judgement.verdict == "deviates"
        for step in intermediates(judgement)
        if fingerprint(judgement.computed.evaluation.value(step, judgement.computed.case)) in printed
    }
    for name in sorted(names):
        text = phrase("Computed from {x} as printed.", x=symbol(name))
        yield text, _from_printed(judgements, name, printed), ROUND_HALF_UP


def intermediates(judgement: Judgement) -> list[Step]:
    """The steps on the way to a cell, less those that are its value already."""
    cell = judgement.computed
    result = cell.evaluation.value(cell.evaluation.root, cell.case)
    steps = [term for term in cell.evaluation.terms if isinstance(term, Step) and cell.evaluation.uses(term, cell.case)]
    return [step for step in steps if cell.evaluation.value(step, cell.case) != result]


def _from_printed(judgements: list[Judgement], name: str, printed: Mapping[str, float]) -> dict[Judgement, float]:
    def as_printed(values: Floats) -> Floats:
        return np.reshape([printed.get(fingerprint(value), value) for value in np.ravel(values)], np.shape(values))

    values: dict[Judgement, float] = {}
    for evaluation, members in by_batch(judgements).items():
        steps = [term for term in evaluation.terms if isinstance(term, Step) and term.symbol == name]
        results = evaluation.changed(dict.fromkeys(steps, as_printed))
        values |= {j: float(results[j.computed.case]) / j.computed.unit.factor for j in members}
    return values

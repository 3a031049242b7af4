"""Judges the steps of a worked example a second time: from the printed numbers before them."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import numpy as np

from tablegen.audit.model import Cause, Judgement
from tablegen.audit.verdicts.roundings import OTHER_ROUNDINGS, comes_out, excuse, kernel_value, printed_in_kernel_unit
from tablegen.formula.evaluation import Change
from tablegen.formula.terms import Term, walk
from tablegen.table.cells import shown_term
from tablegen.text import phrase, symbol

_MOST_MIXES = 4096


class _Operand(NamedTuple):
    """A value that the author may have gone on with."""

    value: float
    error: Judgement | None = None  # the first error that it contains


def judge_steps(judgements: list[Judgement]) -> None:
    """Authors mix exact, rounded and wrong operands, so each mix is tried, those without an error first."""
    operands: dict[Term, list[_Operand]] = {}
    printed: dict[Term, float] = {}
    for judgement in judgements:
        cell = judgement.computed
        nearest = [term for term in walk(cell.evaluation.root, stop=operands) if term in operands]
        judgement.operands = {term: printed[term] for term in nearest}
        mixes = _mixes(judgement, [operands[term] for term in nearest])
        reached = next((mix for mix in mixes if comes_out(judgement, mix.value / cell.unit.factor)), None)
        if judgement.verdict == "deviates":
            reached = _explain(judgement, reached, mixes)
        error = (reached and reached.error) or judgement if judgement.verdict == "deviates" else None
        own = [_Operand(kernel_value(judgement)), _Operand(printed_in_kernel_unit(judgement), error)]
        # What the author's own calculator showed, before it was rounded for print.
        own += [_Operand(mix.value, error) for mix in mixes if comes_out(judgement, mix.value / cell.unit.factor)][-1:]
        step = shown_term(cell.evaluation.root)
        operands[step], printed[step] = list(dict.fromkeys(own)), printed_in_kernel_unit(judgement)


def _mixes(judgement: Judgement, options: list[list[_Operand]]) -> list[_Operand]:
    """The step's value for each choice among the options for its operands."""
    evaluation = judgement.computed.evaluation
    if np.prod([float(len(option)) for option in options]) <= _MOST_MIXES:
        choices = list(product(*options))
    else:
        choices = [tuple(option[min(index, len(option) - 1)] for option in options) for index in range(3)]
    changes: dict[Term, Change] = {
        term: fixed([choice[index].value for choice in choices]) for index, term in enumerate(judgement.operands)
    }
    values = np.broadcast_to(evaluation.changed(changes), (len(choices), 1))[:, 0].tolist()
    errors = [next((operand.error for operand in choice if operand.error), None) for choice in choices]
    return sorted(map(_Operand, values, errors), key=lambda mix: mix.error is not None)


def fixed(values: list[float]) -> Change:
    return lambda _: np.array(values)[:, None]


def _explain(judgement: Judgement, reached: _Operand | None, mixes: list[_Operand]) -> _Operand | None:
    text = phrase("Follows from the rounded numbers before it.", "Folgt aus den gerundeten Zahlen davor.")
    for mode, name in OTHER_ROUNDINGS.items():
        if reached is None:
            factor = judgement.computed.unit.factor
            reached, text = next((mix for mix in mixes if comes_out(judgement, mix.value / factor, mode)), None), name
    if reached and reached.error:
        judgement.cause = carried_on(reached.error, judgement)
    elif reached:
        excuse(judgement, text)
    return reached


def carried_on(first: Judgement, later: Judgement) -> Cause:
    place = first.id if first.table is later.table else f"{first.table.name} {first.id}"
    text = phrase(
        "Error carried on from the printed {name} = {x} ({place}).",
        "Folgefehler aus dem gedruckten {name} = {x} ({place}).",
        name=symbol(first.computed.symbol),
        x=first.printed or 0,
        place=place,
    )
    return Cause("carried", text, first_error=first)

"""Judges the steps of a worked example a second time: from the printed numbers before them."""

from decimal import ROUND_HALF_UP
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from tablegen.checking.asides import with_id
from tablegen.checking.model import Cause, Judgement
from tablegen.checking.verdicts.roundings import OTHER_ROUNDINGS, excuse
from tablegen.formula.evaluation import Change
from tablegen.formula.terms import Term, walk
from tablegen.table.cells import shown_term
from tablegen.table.names import cell_name, table_name
from tablegen.text import join, phrase, symbol

_MOST_MIXES = 4096  # beyond this, only the operands that are all exact, all printed or all unrounded are tried


class _Operand(NamedTuple):
    """A value that the author may have gone on with."""

    value: float
    error: Judgement | None = None  # the first error that it contains


def judge_steps(judgements: list[Judgement]) -> None:
    """Tries each mix of exact, rounded and wrong operands for each step, those without an error first."""
    operands: dict[Term, list[_Operand]] = {}
    printed: dict[Term, float] = {}
    for judgement in judgements:
        cell = judgement.computed
        nearest = [term for term in walk(cell.evaluation.root, stop=operands) if term in operands]
        judgement.operands = {term: printed[term] for term in nearest}
        mixes = _mixes(judgement, [operands[term] for term in nearest])
        error = _explain(judgement, mixes) if judgement.verdict == "deviates" else None
        options = [_Operand(judgement.computed_in_kernel_unit), _Operand(judgement.printed_in_kernel_unit, error)]
        # What the author's calculator showed, before it was rounded for print.
        options += [
            _Operand(mix.value, error) for mix in mixes if judgement.follows_from(mix.value / cell.unit.factor)
        ][-1:]
        step = shown_term(cell.evaluation.root)
        operands[step], printed[step] = list(dict.fromkeys(options)), judgement.printed_in_kernel_unit


def _mixes(judgement: Judgement, options: list[list[_Operand]]) -> list[_Operand]:
    """The step's value for each choice among the options for its operands."""
    if prod(map(len, options)) <= _MOST_MIXES:
        choices = list(product(*options))
    else:
        choices = [tuple(option[min(index, len(option) - 1)] for option in options) for index in range(3)]
    changes = {term: fixed([choice[i].value for choice in choices]) for i, term in enumerate(judgement.operands)}
    values = np.broadcast_to(judgement.computed.evaluation.changed(changes), (len(choices), 1))[:, 0].tolist()
    errors = [next((operand.error for operand in choice if operand.error), None) for choice in choices]
    return sorted(map(_Operand, values, errors), key=lambda mix: mix.error is not None)


def fixed(values: list[float]) -> Change:
    return lambda _: np.array(values)[:, None]


def _explain(judgement: Judgement, mixes: list[_Operand]) -> Judgement | None:
    """Excuses a differing step, or traces it to an earlier error. Gives the first error in it, if there is one."""
    follows = phrase("Follows from the rounded numbers before it.")
    for (mode, text), mix in product({ROUND_HALF_UP: follows, **OTHER_ROUNDINGS}.items(), mixes):
        if judgement.follows_from(mix.value / judgement.computed.unit.factor, mode):
            if mix.error:
                judgement.cause = carried_on(mix.error, judgement)
            else:
                excuse(judgement, text)
            return mix.error
    return judgement


def carried_on(first: Judgement, later: Judgement) -> Cause:
    assert first.table is not None
    is_elsewhere = first.table is not later.table
    words = join(": ", [table_name(first.table) if is_elsewhere else "", cell_name(first.table, first.computed)])
    place = with_id(words, f"{first.table_name} {first.id}" if is_elsewhere else first.id)
    text = phrase(
        "Error carried on from the printed {name} = {x} ({place}).",
        name=symbol(first.computed.symbol),
        x=first.printed or 0,
        place=place,
    )
    return Cause("carried", text, first_error=first)

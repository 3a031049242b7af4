"""Causes that lie in the calculation. Each is tried by changing a term of the record and computing again."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from tablegen.audit.causes.evidence import Hypothesis, Sample
from tablegen.audit.intervals import factor_intervals, most_overlapping
from tablegen.audit.model import Cause, Judgement
from tablegen.audit.verdicts.roundings import comes_out, fingerprint, intermediates, printed_in_kernel_unit
from tablegen.audit.verdicts.steps import carried_on, fixed
from tablegen.formula.evaluation import Change, Evaluation
from tablegen.formula.terms import Constant, Input, Operation, Step, Term, failure_modes
from tablegen.rounding import roundest
from tablegen.table.wording import own_unit
from tablegen.text import Phrase, join, phrase, symbol
from tablegen.units import NO_UNIT

_MOST_CELLS = 16  # of a batch, from which values are proposed; all cells then test them
_MOST_PROPOSALS = 24
_MOST_MIXED = 5
_STRUCTURAL = (0, 1, 2, math.pi, 1e-6)  # numbers that nobody looks up, and so nobody gets wrong


@dataclass(eq=False)
class _Ingredient:
    """One input, coefficient or step, in each batch that has it."""

    name: Phrase
    terms: dict[Evaluation, Term] = field(default_factory=dict)

    @property
    def term(self) -> Term:
        return next(iter(self.terms.values()))


@dataclass
class _Trial:
    kind: str
    text: Phrase
    cost: float
    part: _Ingredient
    value: float
    instead_of: float | None = None  # None changes the part whatever its value


def miscalculations(sample: Sample) -> Iterator[Hypothesis]:
    parts = _parts(sample)
    trials = [*_omissions(sample, parts), *_other_values(sample, [p for p in parts if not isinstance(p.term, Step)])]
    values = np.tile(sample.computed, (len(trials), 1))
    fits = np.zeros(values.shape, dtype=bool)
    differing = [evaluation for evaluation, indices in sample.batches.items() if sample.open[indices].any()]
    hopeful = None  # only a trial that explains some cell is worth trying on the batches that match
    for evaluation in dict.fromkeys([*differing, *sample.batches]):
        if hopeful is None and evaluation not in differing:
            hopeful = ((fits | sample.fit(values)) & sample.open).any(axis=1)
        indices = sample.batches[evaluation]
        rows = [row for row, trial in enumerate(trials) if evaluation in trial.part.terms]
        rows = rows if hopeful is None else [row for row in rows if hopeful[row]]
        if not rows:
            continue
        changes = _changes([trials[row] for row in rows], evaluation)
        cases = [sample.judgements[index].computed.case for index in indices]
        values[np.ix_(rows, indices)] = evaluation.changed(changes, cases)
        if printed := sample.judgements[indices[0]].operands:
            again = evaluation.changed(_from_print(printed, changes), cases)
            fits[rows, indices[0]] = sample.fit(again)[..., indices[0]].any(axis=0)
    fits = (fits & sample.open) | sample.fit(values)
    for trial, own, row in zip(trials, fits, values, strict=True):
        if (own & sample.open).any():
            yield Hypothesis(trial.kind, trial.text, trial.cost, own, sample.changes(row), trial.part.name)


def _from_print(printed: Mapping[Term, float], changes: dict[Term, Change]) -> dict[Term, Change]:
    """The author of a worked example may have gone on from any of the printed numbers. Each mix is a layer."""
    mixes = np.arange(2 ** min(len(printed), _MOST_MIXED))[:, None, None]

    def mixed(bit: int, value: float, then: Change) -> Change:
        return lambda own: then(np.where(mixes >> bit & 1, own, value))

    pairs = enumerate(printed.items())
    return changes | {term: mixed(bit, value, changes.get(term, np.asarray)) for bit, (term, value) in pairs}


def _changes(trials: list[_Trial], evaluation: Evaluation) -> dict[Term, Change]:
    """All trials in one pass: trial i changes row i."""
    new = np.array([trial.value for trial in trials])[:, None]
    old = np.array([np.nan if trial.instead_of is None else trial.instead_of for trial in trials])[:, None]
    terms = [trial.part.terms[evaluation] for trial in trials]

    def change(term: Term) -> Change:
        rows = np.array([other is term for other in terms])[:, None]
        return lambda own: np.where(rows & (np.isnan(old) | (own == old)), new, own)

    return {term: change(term) for term in terms}


def _parts(sample: Sample) -> list[_Ingredient]:
    """Those of the batches with a differing cell. Namesakes within one batch are told apart by their order."""
    parts: dict[tuple[object, int], _Ingredient] = {}
    differing = {evaluation for evaluation, indices in sample.batches.items() if sample.open[indices].any()}
    for evaluation in sorted(sample.batches, key=lambda evaluation: evaluation not in differing):
        seen: Counter[object] = Counter()
        for term in evaluation.terms:
            if isinstance(term, Operation) or (isinstance(term, Constant) and not _is_coefficient(term)):
                continue
            identity = (type(term), term.value if isinstance(term, Constant) else term.symbol)  # type: ignore[attr-defined]
            key = identity, seen[identity]
            seen[identity] += 1
            if key not in parts and evaluation in differing:
                parts[key] = _Ingredient(
                    phrase("{x}", x=term.value) if isinstance(term, Constant) else symbol(str(identity[1]))
                )
            if key in parts:
                parts[key].terms[evaluation] = term
    return list(parts.values())


def _is_coefficient(constant: Constant) -> bool:
    return math.isfinite(constant.value) and constant.value not in _STRUCTURAL


def _omissions(sample: Sample, parts: list[_Ingredient]) -> Iterator[_Trial]:
    operations = [term for evaluation in sample.batches for term in evaluation.terms if isinstance(term, Operation)]
    modes = {step: label for minimum in operations for label, step in failure_modes(minimum).items()}
    factors = {term for product in operations if product.operator in "*/" for term in product.operands}
    added = {term for total in operations if total.operator == "+" for term in total.operands}
    added |= {
        term
        for capped in added
        if isinstance(capped, Operation) and capped.operator == "min"
        for term in capped.operands
    }
    for part in parts:
        term = part.term
        if term in modes:
            text = phrase("Likely the failure mode {x} left out.", "Wohl ohne die Versagensart {x}.", x=modes[term])
            yield _Trial("mode", text, 2.5, part, 1e30)
        if term in factors and getattr(term, "unit", None) in (None, "-"):
            text = phrase("Likely the factor {x} not applied.", "Wohl ohne den Faktor {x}.", x=part.name)
            yield _Trial("factor", text, 4 + 0.25 * isinstance(term, Constant), part, 1.0)
        if term in added and isinstance(term, Step):
            text = phrase("Likely the term {x} not applied.", "Wohl ohne den Anteil {x}.", x=part.name)
            yield _Trial("factor", text, 4.5, part, 0.0)


def _other_values(sample: Sample, parts: list[_Ingredient]) -> list[_Trial]:
    wishes: dict[tuple[_Ingredient, float | None], list[tuple[float, float, int]]] = defaultdict(list)
    for part, old, low, high, index in _candidate_intervals(sample, parts):
        wishes[part, old].append((low, high, index))
        if isinstance(part.term, Input) and len(part.term.origins) > 1:
            wishes[part, None].append((low, high, index))
    proposals = []
    for (part, instead_of), left in wishes.items():
        for _ in range(3):
            if not left:
                break
            low, high, members = most_overlapping([wish[:2] for wish in left])
            earned = sum(sample.bits[left[member][2]] for member in members)
            value, cost = _plausible_value(sample, part, instead_of, low, high)
            cost += 1 + math.log2(len(parts)) + isinstance(part.term, Constant) + (instead_of is None)
            if earned > cost and _is_possible(part, value):
                proposals.append((earned - cost, part, instead_of, value, cost))
            left = [wish for index, wish in enumerate(left) if index not in members]
    proposals.sort(key=lambda proposal: -proposal[0])
    return [
        _Trial("input", _other_value_text(part, instead_of, value), cost, part, value, instead_of)
        for _, part, instead_of, value, cost in proposals[:_MOST_PROPOSALS]
    ]


def _candidate_intervals(
    sample: Sample, parts: list[_Ingredient]
) -> Iterator[tuple[_Ingredient, float, float, float, int]]:
    """For each differing cell and each part: its value, and the interval in which it would give the print."""
    for evaluation, indices in sample.batches.items():
        differing = [index for index in indices if sample.open[index]]
        differing = differing[:: len(differing) // _MOST_CELLS + 1]
        present = [part for part in parts if evaluation in part.terms]
        if not (differing and present):
            continue
        judgements = [sample.judgements[index] for index in differing]
        lows, highs = factor_intervals([{part.terms[evaluation]: True} for part in present], judgements, passes=2)
        for row, column in zip(*np.nonzero((lows > 0) & np.isfinite(highs)), strict=True):
            old = evaluation.value(present[row].terms[evaluation], judgements[column].computed.case)
            low, high = sorted((old * lows[row, column], old * highs[row, column]))
            yield present[row], old, low, high, differing[column]


def _is_possible(part: _Ingredient, value: float) -> bool:
    """Nobody computed with an angle of 158°."""
    steps = [(term, step) for own, term in part.terms.items() for step in own.terms if isinstance(step, Step)]
    return all(
        limit.range.holds(value)
        for term, step in steps
        for limit in step.limits
        if limit.physical and limit.subject is term
    )


def _plausible_value(
    sample: Sample, part: _Ingredient, old: float | None, low: float, high: float
) -> tuple[float, float]:
    """The roundest value that fits, or else one that the specs have for that name; and the cost of naming it."""
    value = roundest(low, high)
    last_digit = float(Decimal(1).scaleb(int(value.normalize().as_tuple().exponent)))
    # Small changes are not much likelier than changes by a tenth or two.
    reach = max(abs(float(value) - (old or 0)), 0.2 * abs(float(value)), last_digit)
    cost = math.log2(2 * reach / last_digit) + 1
    if isinstance(part.term, Input):
        name = part.term.name
        rows = [
            row for spec in sample.table.catalog.specs.values() if name in spec.numeric for row in spec.rows.values()
        ]
        known = {row[name].value for row in rows if isinstance(row[name].value, float)}
        fitting: list[Any] = sorted(other for other in known if low <= other <= high)  # type: ignore[operator]
        if len(fitting) == 1 and math.log2(len(known)) < cost:
            return fitting[0], math.log2(len(known))
    return float(value), cost


def _other_value_text(part: _Ingredient, old: float | None, new: float) -> Phrase:
    if isinstance(part.term, Constant):
        return phrase(
            "Likely computed with the coefficient {new} instead of {old}.",
            "Wohl mit dem Beiwert {new} statt {old} gerechnet.",
            new=new,
            old=part.name,
        )
    unit = own_unit(part.term) or NO_UNIT
    value = join(" ", [phrase("{x}", x=new / unit.factor), "" if unit is NO_UNIT else unit.label])
    instead = phrase(" instead of {x}", " statt {x}", x=old / unit.factor) if old else phrase(" throughout", " überall")
    return phrase(
        "Likely computed with {name} = {value}{instead}.",
        "Wohl mit {name} = {value}{instead} gerechnet.",
        name=part.name,
        value=value,
        instead=instead,
    )


def carried_errors(sample: Sample, misprints: Mapping[str, list[Judgement]]) -> dict[int, Cause]:
    """The cells that come out from another cell's misprint. `misprints` are by fingerprint of the computed value."""
    causes: dict[int, Cause] = {}
    for index in np.flatnonzero(sample.open).tolist():
        judgement = sample.judgements[index]
        cell = judgement.computed
        for step in intermediates(judgement):
            firsts = misprints.get(fingerprint(cell.evaluation.value(step, cell.case)), [])
            for first in sorted(firsts, key=lambda first: -len(first.computed.keys.items() & cell.keys.items()))[:2]:
                value = cell.evaluation.changed({step: fixed([printed_in_kernel_unit(first)])}, [cell.case]).item()
                if index not in causes and comes_out(judgement, value / cell.unit.factor):
                    causes[index] = carried_on(first, judgement)
    return causes

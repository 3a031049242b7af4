"""Finds the likely cause of each differing cell, by rules that know no catalog."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from tablegen.checking.causes.evidence import Hypothesis, Sample, evidence_text
from tablegen.checking.causes.miscalculations import carried_errors, miscalculations
from tablegen.checking.causes.slips import copies, decimal_slips, other_blocks, typo
from tablegen.checking.model import Cause, Comparison, Judgement
from tablegen.checking.verdicts.roundings import fingerprint
from tablegen.text import Phrase, join, phrase

_MOST_DIFFERING = 1500  # beyond this a print is wrong as a whole, and the search would only take long
_RIVAL_BITS = 3  # a second cause this close to the best is named too
_MOST_RIVALS = 2  # more would bury the cause
_CLEAR_TYPO_BITS = 5  # among differing neighbours, a small difference looks like a typo by chance
_MOST_FOR_A_TYPO = 10  # one cell is never strong evidence
_BEATS_A_TYPO = _RIVAL_BITS - 0.5  # the surplus that a cause for one cell needs if a typo explains it too


def diagnose(comparisons: Sequence[Comparison]) -> None:
    """Gives each deviating cell a cause, if only "unexplained". An error may be carried on from another table."""
    misprints = defaultdict(list)
    for judgement in (j for comparison in comparisons for j in comparison.judgements if j.verdict == "deviates"):
        misprints[fingerprint(judgement.computed_in_kernel_unit)].append(judgement)
    for comparison in comparisons:
        undiagnosed = [j for j in comparison.judgements if j.verdict == "deviates" and j.cause is None]
        if 0 < len(undiagnosed) <= _MOST_DIFFERING:
            _diagnose(Sample(comparison), misprints)
        for judgement in undiagnosed:
            judgement.cause = judgement.cause or Cause("unexplained", phrase("unexplained"))


def _diagnose(sample: Sample, misprints: Mapping[str, list[Judgement]]) -> None:
    hypotheses = [*miscalculations(sample), *copies(sample), *other_blocks(sample), *decimal_slips(sample)]
    carried = carried_errors(sample, misprints)
    typos = {index: found for index in sample.still_open() if (found := typo(sample.judgements[index]))}
    outright = sample.bits.copy()
    # A cell that a typo explains cheaply says less for any other cause; one that follows from a misprint says nothing.
    for index, (_, cost) in typos.items():
        sample.bits[index] = min(outright[index], cost + _RIVAL_BITS)
    sample.bits[list(carried)] = 0
    passed_over = _accept_best(sample, hypotheses, typos.keys())
    for index in (index for index in carried if sample.open[index]):
        sample.judgements[index].cause, sample.open[index] = carried[index], False
    differing = {sample.judgements[index].cell for index in sample.still_open()}
    for index, (text, cost) in typos.items():
        surplus = outright[index] - cost
        isolated = sample.table.is_example or all(side[index] not in differing for side in sample.neighbours.values())
        if sample.open[index] and surplus > (0 if isolated else _CLEAR_TYPO_BITS):
            evidence = evidence_text(min(surplus, _MOST_FOR_A_TYPO), 1)
            sample.judgements[index].cause = Cause("digits", text, _with_rivals(evidence, passed_over[index]))


def _accept_best(sample: Sample, hypotheses: list[Hypothesis], typos: Collection[int]) -> dict[int, list[Hypothesis]]:
    """Takes the best cause until none is left. Gives, by cell, those that lost to a typo in that cell alone."""
    passed_over = defaultdict(list)
    while weighed := sorted(filter(None, map(sample.weigh, hypotheses)), key=lambda each: -each.surplus):
        best, *others = weighed
        hypotheses = [each.hypothesis for each in weighed]
        first, *more = np.flatnonzero(best.explained).tolist()
        if not more and first in typos and best.surplus < _BEATS_A_TYPO:
            passed_over[first].append(hypotheses.pop(0))
            continue
        rivals = [
            other.hypothesis
            for other in others
            if best.surplus - other.surplus < _RIVAL_BITS and np.array_equal(other.explained, best.explained)
        ]
        evidence = evidence_text(best.surplus, 1 + len(more), best.group_name, int(best.group.sum()))
        evidence = _with_rivals(evidence, [rival for rival in rivals if rival.subject != best.hypothesis.subject])
        cause = Cause(best.hypothesis.kind, best.hypothesis.text, evidence)
        if best.hypothesis.about:
            best.hypothesis.cost = 0  # once stated, it may as well hold elsewhere in the table
        for index in (first, *more):
            sample.judgements[index].cause, sample.open[index] = cause, False
    return passed_over


def _with_rivals(evidence: Phrase, rivals: list[Hypothesis]) -> Phrase:
    texts = list({rival.subject: rival.text for rival in reversed(rivals)}.values())[::-1][:_MOST_RIVALS]
    return join(" ", [evidence, *(phrase("Or else: {x}", x=text) for text in texts)])

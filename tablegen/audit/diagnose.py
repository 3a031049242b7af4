"""Finds the likely cause of each differing cell, by rules that know no catalog."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from tablegen.audit.evidence import Sample, Weighed, evidence_text
from tablegen.audit.miscalculations import carried_errors, miscalculations
from tablegen.audit.model import Cause, Comparison, Judgement, unexplained
from tablegen.audit.roundings import fingerprint, kernel_value
from tablegen.audit.slips import copies, decimal_slips, typo
from tablegen.text import join, phrase

MOST_DIFFERING = 1500  # beyond this a print is wrong as a whole, and the search would only take long
_RIVAL_BITS = 3  # a second cause this close to the best is named too
_CLEAR_TYPO_BITS = 5


def diagnose(comparisons: Sequence[Comparison]) -> None:
    misprints = defaultdict(list)
    for judgement in (j for comparison in comparisons for j in comparison.judgements if j.verdict == "deviates"):
        misprints[fingerprint(kernel_value(judgement))].append(judgement)
    for comparison in comparisons:
        undiagnosed = [j for j in comparison.judgements if j.verdict == "deviates" and j.cause is None]
        if 0 < len(undiagnosed) <= MOST_DIFFERING:
            _diagnose(Sample(comparison), misprints)
        for judgement in undiagnosed:
            judgement.cause = judgement.cause or unexplained()


def _diagnose(sample: Sample, misprints: Mapping[str, list[Judgement]]) -> None:
    suspicions = [*carried_errors(sample, misprints), *miscalculations(sample), *copies(sample), *decimal_slips(sample)]
    typos = {index: found for index in np.flatnonzero(sample.open) if (found := typo(sample.judgements[index]))}
    outright = sample.bits.copy()
    for index, (_, cost) in typos.items():
        # A cell that a typo explains cheaply says less for any other cause.
        sample.bits[index] = min(outright[index], cost + 3)
    while weighed := sorted(filter(None, map(sample.weigh, suspicions)), key=lambda each: -each.surplus):
        best = weighed[0]
        suspicions = [each.suspicion for each in weighed]
        alone = np.flatnonzero(best.explained)
        if len(alone) == 1 and alone[0] in typos and best.surplus < 3 - 0.5:
            suspicions.remove(best.suspicion)
        else:
            _accept(sample, best, weighed[1:])
    differing = {sample.judgements[index].cell for index in np.flatnonzero(sample.open)}
    for index, (text, cost) in typos.items():
        surplus = outright[index] - cost
        # Among differing neighbours a small difference looks like a typo by chance.
        isolated = sample.table.is_example or all(side[index] not in differing for side in sample.neighbours.values())
        if sample.open[index] and surplus > (0 if isolated else _CLEAR_TYPO_BITS):
            sample.judgements[index].cause = Cause("digits", text, evidence_text(min(surplus, 10), 1))


def _accept(sample: Sample, best: Weighed, others: list[Weighed]) -> None:
    rivals = [
        other.suspicion.text
        for other in others
        if best.surplus - other.surplus < _RIVAL_BITS and np.array_equal(other.explained, best.explained)
    ]
    rivals = [text for text in dict.fromkeys(rivals) if text and text != best.suspicion.text][:2]
    evidence = evidence_text(best.surplus, int(best.explained.sum()), best.group_name, int(best.group.sum()))
    also = [phrase("Fits as well: {x}", "Passt ebenso: {x}", x=text) for text in rivals]
    cause = Cause(best.suspicion.kind, best.suspicion.text, join(" ", [evidence, *also]))
    for index in np.flatnonzero(best.explained):
        judgement = sample.judgements[index]
        judgement.cause = best.suspicion.causes[judgement] if best.suspicion.causes else cause
    sample.open &= ~best.explained

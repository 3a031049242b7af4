"""Cells that were worked out from another cell's misprint."""

import math
from collections.abc import Iterator, Mapping

from tablegen.checking.causes.evidence import LEAST_BITS
from tablegen.checking.causes.sample import Sample
from tablegen.checking.model import Cause, Judgement
from tablegen.checking.verdicts.roundings import fingerprint, intermediates
from tablegen.checking.verdicts.steps import carried_on, fixed

_MOST_MISPRINTS = 2  # with one value, that a cell may have carried on; those that share most keys with it


def carried_errors(sample: Sample, misprints: Mapping[str, list[Judgement]]) -> dict[int, Cause]:
    """The cells that come out from another cell's misprint. `misprints` are by fingerprint of the computed value."""
    causes: dict[int, Cause] = {}
    tries = 0
    for index in sample.still_open():
        judgement = sample.judgements[index]
        for first, value in _from_misprints(judgement, misprints):
            tries += 1
            if judgement.follows_from(value):
                causes[index] = carried_on(first, judgement)
                break
    # Among many tries, a few come out by chance.
    cost = math.log2(tries / len(causes)) if causes else 0
    return {index: cause for index, cause in causes.items() if sample.bits[index] - cost >= LEAST_BITS}


def _from_misprints(
    judgement: Judgement, misprints: Mapping[str, list[Judgement]]
) -> Iterator[tuple[Judgement, float]]:
    """Each misprint of a step on the way to a cell, and the value that the cell would have from it."""
    cell = judgement.computed
    for step in intermediates(judgement):
        firsts = misprints.get(fingerprint(cell.evaluation.value(step, cell.case)), [])
        firsts = sorted(firsts, key=lambda first: -len(first.computed.keys.items() & cell.keys.items()))
        for first in firsts[:_MOST_MISPRINTS]:
            value = cell.evaluation.changed({step: fixed([first.printed_in_kernel_unit])}, [cell.case]).item()
            yield first, value / cell.unit.factor

"""Finds the likely cause of each differing cell, by rules that know no catalog."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from tablegen.checking.causes.carried import carried_errors
from tablegen.checking.causes.evidence import LEAST_BITS, Hypothesis, Scales, Weighed, evidence_text
from tablegen.checking.causes.mirrored_modes import mirrored_modes
from tablegen.checking.causes.miscalculations import miscalculations
from tablegen.checking.causes.other_joints import other_joints
from tablegen.checking.causes.sample import SEVERAL, Sample
from tablegen.checking.causes.slips import copies, decimal_slips, other_blocks, typos
from tablegen.checking.intervals import Mask
from tablegen.checking.model import Cause, Comparison, Judgement
from tablegen.checking.verdicts.roundings import fingerprint
from tablegen.progress import with_progress
from tablegen.rounding import round_to
from tablegen.text import Phrase, join, phrase

_MOST_DIFFERING = 1500  # beyond this a print is wrong as a whole, and the search would only take long
_RIVAL_BITS = 3  # a second cause this close to the best is named too
_MOST_RIVALS = 2  # more would bury the cause
_CARRIED_BITS = 3  # all that the cells which follow from a misprint say for any other cause
_MOST_OF_A_COLUMN = 0.75  # another joint leaves some cells alone, where a mode that both have governs
_FEWEST_SCALED = 5  # fewer cells share a factor by chance
_UNKNOWN = phrase("Unknown: unexplained by anything that was tried.")


def diagnose(comparisons: Sequence[Comparison]) -> None:
    """Gives each deviating cell a cause, if only an unknown one. An error may be carried on from another table."""
    misprints = defaultdict(list)
    for judgement in (j for comparison in comparisons for j in comparison.judgements if j.verdict == "deviates"):
        misprints[fingerprint(judgement.computed_in_kernel_unit)].append(judgement)
    for comparison in with_progress("Looking for causes", comparisons, len(comparisons)):
        undiagnosed = [j for j in comparison.judgements if j.verdict == "deviates" and j.cause is None]
        if len(undiagnosed) <= _MOST_DIFFERING and any(judgement.computed.batch for judgement in undiagnosed):
            _diagnose(Sample(comparison), misprints)
        for judgement in undiagnosed:
            judgement.cause = judgement.cause or Cause("unexplained", _UNKNOWN)


def _diagnose(sample: Sample, misprints: Mapping[str, list[Judgement]]) -> None:
    searches = (miscalculations, mirrored_modes, copies, other_blocks, decimal_slips, typos)
    hypotheses = [hypothesis for search in searches for hypothesis in search(sample)]
    carried = carried_errors(sample, misprints)
    sample.bits[list(carried)] = _CARRIED_BITS / max(len(carried), 1)
    scales = Scales(sample)
    accepted = list(_best_causes(scales, hypotheses))
    puzzling = _puzzling_columns(sample, sample.open & ~sample.only(list(carried)), accepted)
    if others := list(other_joints(sample, puzzling)):
        accepted = list(_best_causes(scales, hypotheses + others))
    # The later entry wins.
    causes = {**dict(_common_factors(sample)), **carried}
    causes |= {index: cause for cause, cells in accepted for index in np.flatnonzero(cells).tolist()}
    for index, cause in causes.items():
        sample.judgements[index].cause = cause


def _best_causes(scales: Scales, hypotheses: list[Hypothesis]) -> Iterator[tuple[Cause, Mask]]:
    """Takes the best cause, with the cells that it explains, until chance could have given what is left."""
    still_open, stated = scales.sample.open.copy(), list[Hypothesis]()
    while (weighed := scales.weigh(hypotheses, still_open, stated)) and weighed[0].surplus >= LEAST_BITS:
        best, *others = weighed
        evidence = join(" ", [evidence_text(best), *(phrase("Or else: {x}", x=x) for x in _rivals(best, others))])
        yield Cause(best.hypothesis.kind, best.hypothesis.text, evidence), best.explained
        still_open &= ~best.explained
        stated += [best.hypothesis] if best.hypothesis.about else []


def _rivals(best: Weighed, others: list[Weighed]) -> list[Phrase]:
    texts = {best.hypothesis.subject: best.hypothesis.text}
    for other in others:
        if best.surplus - other.surplus < _RIVAL_BITS and np.array_equal(other.explained, best.explained):
            texts.setdefault(other.hypothesis.subject, other.hypothesis.text)
    return list(texts.values())[1 : 1 + _MOST_RIVALS]


def _puzzling_columns(sample: Sample, differing: Mask, accepted: list[tuple[Cause, Mask]]) -> Mask:
    """The differing cells of those columns in which no one cause leaves just a few of them."""
    puzzling = sample.only([])
    for column in sample.columns:
        own = column & differing
        # Another joint changes most of a column, and a value or factor can mimic it: a thick plate doubles M_y.
        may_mimic = own.sum() >= _MOST_OF_A_COLUMN * column.sum()
        left = [own & ~cells for cause, cells in accepted if not (may_mimic and cause.kind in ("input", "factor"))]
        if min(cells.sum() for cells in [own, *left]) >= SEVERAL:
            puzzling |= own
    return puzzling


def _common_factors(sample: Sample) -> Iterator[tuple[int, Cause]]:
    """What can be said of a column that is off by one factor, even without a cause."""
    for cells, factor in sample.scaled_columns:
        if len(set(sample.twins[cells].tolist())) >= _FEWEST_SCALED:
            name = sample.column_words(sample.positions[int(cells.argmax())].column_id)
            text = phrase(
                "The column {x} is about {factor} times the computed one.", x=name, factor=round_to(factor, 3)
            )
            cause = Cause("unexplained", _UNKNOWN, text)
            yield from ((index, cause) for index in np.flatnonzero(cells & sample.open).tolist())

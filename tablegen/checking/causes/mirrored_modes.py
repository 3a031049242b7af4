"""A failure mode that was worked with the formula of its counterpart in the other member.

That is right between members of equal strength, so the mistake survives most tests of a spreadsheet.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import permutations

from tablegen.checking.causes.evidence import Hypothesis
from tablegen.checking.causes.sample import Sample
from tablegen.checking.intervals import Floats
from tablegen.formula.definition import calls
from tablegen.formula.evaluation import Change, Evaluation
from tablegen.formula.terms import Step, Term, failure_modes, walk
from tablegen.text import Phrase, phrase, symbol

_KIND_BITS = 4  # rarer than a mode that is left out


def mirrored_modes(sample: Sample) -> Iterator[Hypothesis]:
    tried: dict[Phrase, Floats] = {}
    for evaluation, indices in sample.batches.items():
        cases = [sample.judgements[index].computed.case for index in indices]
        for step, _, arguments in calls(evaluation.terms):
            for text, mode, values in _mirrorings(evaluation, step, arguments):
                changed = evaluation.changed({mode: _replaced_by(values[cases])}, cases)
                tried.setdefault(text, sample.computed.copy())[indices] = changed
    for text, values in tried.items():
        yield Hypothesis("mode", text, _KIND_BITS + math.log2(len(tried)), sample.fit(values), sample.changes(values))


def _replaced_by(values: Floats) -> Change:
    return lambda _: values


def _mirrorings(
    evaluation: Evaluation, call: Step, arguments: Mapping[str, Term]
) -> Iterator[tuple[Phrase, Step, Floats]]:
    """Each mode that reads only one of a pair such as t_1 and t_2, with what the other's formulas give for it."""
    modes = failure_modes(call.body)
    names = permutations(arguments, 2) if modes else ()
    if not (pairs := [(a, b) for a, b in names if a[:-1] == b[:-1] and {a[-1], b[-1]} == {"1", "2"}]):
        return
    reads = {label: set(walk(mode, stop=arguments.values())) for label, mode in modes.items()}
    known = {term: evaluation.values[term] for term in walk(*arguments.values())}
    for own, other in pairs:
        mine, theirs = arguments[own], arguments[other]
        mistaken = [label for label in modes if mine in reads[label] and theirs not in reads[label]]
        for model in (label for label in modes if mistaken and theirs in reads[label] and mine not in reads[label]):
            values = Evaluation(modes[model], evaluation.size, known=known | {theirs: known[mine]}).results
            for label in mistaken:
                text = phrase(
                    "Likely mode {x} worked with the formula of mode {model}, and {own} in place of {other}.",
                    x=label,
                    model=model,
                    own=symbol(own),
                    other=symbol(other),
                )
                yield text, modes[label], values

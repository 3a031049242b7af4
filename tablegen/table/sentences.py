"""The notes that follow from a table's joints: a sentence is said if, and only if, a number rests on it."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from tablegen.catalog.bindings import Definition
from tablegen.catalog.library import library
from tablegen.catalog.schema import JointNode, Node
from tablegen.table.model import Block, Cell, Saying
from tablegen.table.scope import Scope, TableContext
from tablegen.table.wording import values_in, with_all_values
from tablegen.text import Phrase, join

_FEW_WORDS = 4


def gather_sentences(nodes: Sequence[Node], cells: list[Cell], scope: Scope) -> None:
    """Notes the sentences on which these cells rest. They are the cases of the scope."""
    sentences = [sentence for node in nodes if isinstance(node, JointNode) for sentence in node.sentences]
    if not sentences:
        return
    context, evaluation = scope.context, cells[0].evaluation
    has_value = ~np.isnan(evaluation.results)
    through, passing = {sentence.through for sentence in sentences}, {"": has_value}
    for step in evaluation.steps:
        if step.name and step.name in through and isinstance(step.origin, Definition):
            passing[step.name] = passing.get(step.name, np.False_) | (has_value & evaluation.used[step])
    resting_cases = {name: np.flatnonzero(resting).tolist() for name, resting in passing.items()}
    for sentence in sentences:
        if not (cases := resting_cases.get(sentence.through)):
            continue
        context.settings_read.update(context.catalog.settings.get(sentence.convention, ()))
        if sentence.when:
            is_said = scope.truths(scope.number(sentence.when))
            cases = [case for case in cases if is_said[case]]
        if cases:
            saying = context.sentences.setdefault(sentence.text.texts, Saying(sentence))
            saying.cells.update([cells[case] for case in cases])
            if values := values_in(sentence.text, scope):
                saying.values |= dict.fromkeys([values[case] for case in cases])


def method_notes(context: TableContext, blocks: list[Block]) -> list[list[Phrase]]:
    """Gives the sentences of two notes: what the joints and members are, and which conventions hold for them."""
    if not context.sentences:
        return []
    order = ["", *library().conventions]
    sayings = sorted(context.sentences.values(), key=lambda saying: order.index(saying.sentence.convention))
    options = Counter(saying.sentence.convention for saying in sayings)
    joints, method = [], []
    for saying in sayings:
        text = with_all_values(saying.sentence.text, saying.values, in_prose=True)
        if not saying.sentence.convention:
            joints.append(text)
        elif options[saying.sentence.convention] == 1:
            method.append(text)
        elif not all(_repeats(text, place) for place in _whereabouts(saying, blocks)):
            method.append(join(": ", [join("; ", _whereabouts(saying, blocks)), text]))
    return [sentences for sentences in (joints, method) if sentences]


def _repeats(sentence: Phrase, title: Phrase) -> bool:
    """Tells whether a sentence of a few words says no more than a title, as "The holes are predrilled." does."""
    said, named = (text.plain().casefold().rstrip(".").split(",")[0].split() for text in (sentence, title))
    is_alike = said[-len(named) :] == named and ("not" in said) == ("not" in named)
    return is_alike and len(sentence.plain().split()) <= _FEW_WORDS


def _whereabouts(saying: Saying, blocks: list[Block]) -> list[Phrase]:
    """Names the blocks or columns for which a sentence holds, since others follow another option."""
    concerned = [
        (block, column)
        for block in blocks
        for index, column in enumerate(block.columns)
        if any(row.cells[index] in saying.cells for row in block.rows)
    ]
    if len({block for block, _ in concerned}) < len(blocks):
        return list(dict.fromkeys(block.label.title for block, _ in concerned))
    titles = (join(", ", [label.title for label in (*column.spanners[-1:], column.label)]) for _, column in concerned)
    return list(dict.fromkeys(titles))

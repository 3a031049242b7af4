"""Causes that lie in the calculation. Each is tried by changing a term of the record and computing again."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from tablegen.checking.causes.evidence import Hypothesis
from tablegen.checking.causes.sample import Sample
from tablegen.checking.intervals import factor_intervals, most_overlapping
from tablegen.checking.model import CauseKind
from tablegen.formula.evaluation import Change, Evaluation
from tablegen.formula.terms import Constant, Input, Operation, Step, Term, failure_modes
from tablegen.rounding import roundest
from tablegen.table.model import Table
from tablegen.table.wording import shown_unit
from tablegen.text import Phrase, as_phrase, join, phrase, symbol
from tablegen.units import NO_UNIT

_MOST_CELLS = 16  # of a batch, from which values are proposed; all cells then test them
_MOST_PROPOSALS, _MOST_PER_VALUE = 24, 3  # only the most promising values are worth computing the table for
_MOST_MIXED = 5  # printed operands of a step; each one doubles the work
_PASSES = 2  # enough to find a round value
_NEVER_GOVERNS = 1e30
# What each kind of omission costs to state. A named factor is forgotten more readily than a bare number.
_MODE_BITS, _FACTOR_BITS, _CONSTANT_BITS, _TERM_BITS = 1, 1.5, 2, 2.5
_HALF_DIGIT_BITS = 1.25  # by which 55 is rounder than 54
_USUAL_CHANGE = 0.2  # smaller changes of a value are not much likelier than this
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
    """A hypothesis that is still to be computed."""

    kind: CauseKind
    text: Phrase
    cost: float
    part: _Ingredient
    value: float
    instead_of: float | None = None  # None changes the part whatever its value


def miscalculations(sample: Sample) -> Iterator[Hypothesis]:
    """The omissions and other values that give at least one differing cell as it is printed."""
    differing = [evaluation for evaluation, indices in sample.batches.items() if sample.open[indices].any()]
    parts = _ingredients(sample, differing)
    trials = [*_omissions(sample, parts), *_other_values(sample, [p for p in parts if not isinstance(p.term, Step)])]
    values = np.tile(sample.computed, (len(trials), 1))
    fits = np.zeros(values.shape, dtype=bool)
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
            # A step has one case, though a print may show it more than once.
            again = evaluation.changed(_from_print(printed, changes), cases[:1])
            fits[np.ix_(rows, indices)] = sample.fit(again)[..., indices].any(axis=0)
    fits = (fits & sample.open) | sample.fit(values)
    touched = sample.changes(values)
    # An omission is one of all those of its kind that change a differing cell. Another value has been charged so.
    tried = Counter(trial.kind for trial, cells in zip(trials, touched, strict=True) if (cells & sample.open).any())
    for trial, fitting, cells in zip(trials, fits, touched, strict=True):
        if (fitting & sample.open).any():
            cost = trial.cost + (0 if trial.kind == "input" else math.log2(tried[trial.kind] or 1))
            yield Hypothesis(trial.kind, trial.text, cost, fitting, cells, trial.part.name)


def _from_print(printed: Mapping[Term, float], changes: dict[Term, Change]) -> dict[Term, Change]:
    """Adds a layer for each mix of exact and printed operands, as a worked example may go on from either."""
    mixes = np.arange(2 ** min(len(printed), _MOST_MIXED))[:, None, None]

    def mixed(bit: int, value: float, then: Change) -> Change:
        return lambda exact: then(np.where(mixes >> bit & 1, exact, value))

    pairs = enumerate(printed.items())
    return changes | {term: mixed(bit, value, changes.get(term, np.asarray)) for bit, (term, value) in pairs}


def _changes(trials: list[_Trial], evaluation: Evaluation) -> dict[Term, Change]:
    """The changes that make all trials in one pass: trial i changes row i."""
    new = np.array([trial.value for trial in trials])[:, None]
    old = np.array([np.nan if trial.instead_of is None else trial.instead_of for trial in trials])[:, None]
    terms = [trial.part.terms[evaluation] for trial in trials]

    def change(term: Term) -> Change:
        rows = np.array([other is term for other in terms])[:, None]
        return lambda values: np.where(rows & (np.isnan(old) | (values == old)), new, values)

    return {term: change(term) for term in terms}


def _ingredients(sample: Sample, differing: list[Evaluation]) -> list[_Ingredient]:
    """The ingredients of the differing batches. Namesakes within one batch are told apart by their order."""
    parts: dict[tuple[type, float | str, int], _Ingredient] = {}
    headed = symbols_in_headers(sample.table)
    for evaluation in dict.fromkeys([*differing, *sample.batches]):
        seen: Counter[object] = Counter()
        for term in evaluation.terms:
            name = term.value if isinstance(term, Constant) else term.symbol if isinstance(term, Input | Step) else None
            if name is None or name in _STRUCTURAL or not (isinstance(name, str) or math.isfinite(name)):
                continue
            key = type(term), name, seen[type(term), name]
            seen[type(term), name] += 1
            if key not in parts and evaluation in differing:
                parts[key] = _Ingredient(symbol(headed.get(name, name)) if isinstance(name, str) else as_phrase(name))
            if key in parts:
                parts[key].terms[evaluation] = term
    return list(parts.values())


def symbols_in_headers(table: Table) -> dict[str, str]:
    """The symbols under which a table shows its inputs, by their names."""
    return {
        root.symbol: column.label.symbol
        for block in table.blocks
        for row in block.rows[:1]
        for column, cell in zip(block.columns, row.cells, strict=True)
        if cell.role == "input" and cell.batch and column.label.symbol
        if isinstance(root := cell.evaluation.root, Input)
    }


def _omissions(sample: Sample, parts: list[_Ingredient]) -> Iterator[_Trial]:
    operations = [term for evaluation in sample.batches for term in evaluation.terms if isinstance(term, Operation)]
    modes = {step: label for minimum in operations for label, step in failure_modes(minimum).items()}
    factors = {term for product in operations if product.operator in "*/" for term in product.operands}
    added = {term for total in operations if total.operator == "+" for term in total.operands}
    added |= {term for cap in operations if cap.operator == "min" and cap in added for term in cap.operands}
    for part in parts:
        term = part.term
        if term in modes:
            text = phrase("Likely the failure mode {x} left out.", x=modes[term])
            yield _Trial("mode", text, _MODE_BITS, part, _NEVER_GOVERNS)
        if term in factors and getattr(term, "unit", None) in (None, "-"):
            text = phrase("Likely the factor {x} not applied.", x=part.name)
            yield _Trial("factor", text, _CONSTANT_BITS if isinstance(term, Constant) else _FACTOR_BITS, part, 1.0)
        if term in added and isinstance(term, Step):
            text = phrase("Likely the term {x} not applied.", x=part.name)
            yield _Trial("factor", text, _TERM_BITS, part, 0.0)


def _other_values(sample: Sample, parts: list[_Ingredient]) -> list[_Trial]:
    intervals: dict[tuple[_Ingredient, float | None], list[tuple[float, float, int]]] = defaultdict(list)
    for part, old, low, high, index in _candidate_intervals(sample, parts):
        intervals[part, old].append((low, high, index))
        if isinstance(part.term, Input) and len(part.term.origins) > 1:
            intervals[part, None].append((low, high, index))
    tried = Counter((type(part.term), old is None) for part, old in intervals)
    proposals = []
    for (part, instead_of), left in intervals.items():
        for _ in range(_MOST_PER_VALUE):
            if not left:
                break
            low, high, members = most_overlapping([interval[:2] for interval in left])
            earned = sum(sample.bits[left[member][2]] for member in members)
            value, cost = _plausible_value(sample, part.term, instead_of, low, high)
            # To the value add the kind of cause, which of its like it is, and a bit for each unusual choice.
            cost += 1 + math.log2(tried[type(part.term), instead_of is None])
            cost += isinstance(part.term, Constant) + (instead_of is None)
            if earned > cost and _is_possible(part, value):
                proposals.append((earned - cost, part, instead_of, value, cost))
            left = [interval for index, interval in enumerate(left) if index not in members]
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
        lows, highs = factor_intervals([{part.terms[evaluation]: True} for part in present], judgements, _PASSES)
        for row, column in zip(*np.nonzero((lows > 0) & np.isfinite(highs)), strict=True):
            old = evaluation.value(present[row].terms[evaluation], judgements[column].computed.case)
            low, high = sorted((old * lows[row, column], old * highs[row, column]))
            yield present[row], old, low, high, differing[column]


def _is_possible(part: _Ingredient, value: float) -> bool:
    """Whether a value is within the physical limits of every step that reads it, unlike an angle of 158°."""
    steps = [(term, step) for batch, term in part.terms.items() for step in batch.terms if isinstance(step, Step)]
    return all(
        limit.range.holds(value)
        for term, step in steps
        for limit in step.limits
        if limit.physical and limit.subject is term
    )


def _plausible_value(sample: Sample, term: Term, old: float | None, low: float, high: float) -> tuple[float, float]:
    """The roundest value that fits, or else one that the specs have for that name; and the cost of naming it."""
    value = roundest(low, high)
    last_digit = float(Decimal(1).scaleb(int(value.normalize().as_tuple().exponent)))
    reach = max(abs(float(value) - (old or 0)), _USUAL_CHANGE * abs(float(value)), last_digit)
    cost = math.log2(2 * reach / last_digit) + 1
    if len(digits := value.normalize().as_tuple().digits) > 1 and digits[-1] == 5:
        cost -= _HALF_DIGIT_BITS
    if isinstance(term, Input):
        known = sample.spec_values(term.name)
        fitting = [other for other in known if low <= other <= high]
        if len(fitting) == 1 and math.log2(len(known)) < cost:
            return fitting[0], math.log2(len(known))
    return float(value), cost


def _other_value_text(part: _Ingredient, old: float | None, new: float) -> Phrase:
    if isinstance(part.term, Constant):
        return phrase("Likely computed with the coefficient {new} instead of {old}.", new=new, old=part.name)
    unit = shown_unit(part.term) or NO_UNIT
    value = join(" ", [phrase("{x}", x=new / unit.factor), "" if unit is NO_UNIT else unit.label])
    instead = phrase(" instead of {x}", x=old / unit.factor) if old else phrase(" throughout")
    return phrase("Likely computed with {name} = {value}{instead}.", name=part.name, value=value, instead=instead)

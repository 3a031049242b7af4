"""The interval of a parameter within which the printed cells come out."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from tablegen.catalog.bindings import Datum, Keys
from tablegen.checking.intervals import Knob, factor_intervals, most_overlapping
from tablegen.checking.model import Judgement, by_batch
from tablegen.errors import InputError, suggest
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.terms import Input, Step, Term
from tablegen.rounding import roundest
from tablegen.table.wording import shown_unit
from tablegen.units import NO_UNIT, Unit

_PASSES = 5  # to nine digits or so


@dataclass
class Fit:
    """One value of the parameter, moved while all others stay. Numbers are in `unit`."""

    keys: Keys
    unit: Unit
    current: float  # NaN if it differs from cell to cell
    low: float  # 0 where the print sets no lower bound
    high: float  # infinite where it sets no upper one
    satisfied: int
    outliers: list[Judgement]

    @property
    def roundest(self) -> Decimal | None:
        return roundest(self.low, self.high) if self.low > 0 and math.isfinite(self.high) else None

    @property
    def remark(self) -> str:
        if not self.satisfied:
            return "no value gives the print"
        if self.low == 0 and math.isinf(self.high):
            return "the cells do not depend on it"
        return "bounded on one side only" if self.roundest is None else ""


@dataclass
class _Share:
    """The cells that one fit is for, each with the interval that it allows."""

    keys: Keys
    unit: Unit
    values: set[float] = field(default_factory=set)
    intervals: list[tuple[float, float, Judgement]] = field(default_factory=list)


def fit_parameter(judgements: Sequence[Judgement], name: str, by: Sequence[str]) -> list[Fit]:
    """A fit for each spec cell or constant of that name, split further by the names in `by`."""
    # A number that follows from other printed numbers says nothing of its own about the parameter.
    batches = by_batch(j for j in judgements if j.is_compared and j.verdict != "rounding" and not j.first_error)
    shares: dict[object, _Share] = {}
    for evaluation, members in batches.items():
        terms = [term for term in evaluation.terms if isinstance(term, Input | Step) and term.name == name]
        for datum, judgement, value, low, high in _intervals(evaluation, terms, members):
            keys = (datum.keys if datum else {}) | {key: _group(key, datum, judgement) for key in by}
            identity = (None if datum is None or not datum.keys else datum), value if datum else 0, *keys.items()
            share = shares.setdefault(identity, _Share(keys, shown_unit(terms[0]) or NO_UNIT))
            share.values.add(value)
            share.intervals.append((low, high, judgement))
    return [_fit(share) for share in sorted(shares.values(), key=_order)]


def _order(share: _Share) -> list[tuple[float, str]]:
    return [(float(key), "") if key.replace(".", "", 1).isdigit() else (0, key) for key in share.keys.values()]


def _intervals(
    evaluation: Evaluation, terms: list[Input | Step], members: list[Judgement]
) -> Iterator[tuple[Datum | None, Judgement, float, float, float]]:
    """For each cell and each datum that it reads: the value, and the interval that gives the print.

    A cell may read one datum twice, as in a ratio. Then both terms move together.
    """
    readers: dict[Datum | None, dict[Judgement, list[Term]]] = defaultdict(lambda: defaultdict(list))
    for term in terms:
        for judgement in members:
            case = judgement.computed.case
            if evaluation.uses(term, case) and evaluation.value(term, case) > 0:
                readers[term.origin(case) if isinstance(term, Input) else None][judgement].append(term)
    for datum, cells in readers.items():
        knob: Knob = {term: [term in used for used in cells.values()] for term in terms}
        lows, highs = factor_intervals([knob], list(cells), _PASSES)
        for (judgement, used), low, high in zip(cells.items(), lows[0], highs[0], strict=True):
            value = evaluation.value(used[0], judgement.computed.case)
            yield datum, judgement, value, value * low, value * high


def _group(key: str, datum: Datum | None, judgement: Judgement) -> str:
    cell = judgement.computed
    inputs = [t.origin(cell.case) for t in cell.evaluation.terms if isinstance(t, Input)]
    known = {given.name: given.key for given in inputs} | {"table": judgement.table_id} | cell.keys
    known |= datum.keys if datum else {}
    if key not in known:
        raise InputError(f"The cells of {judgement.table_name} have no '{key}' to group by.", suggest(key, known))
    return known[key]


def _fit(share: _Share) -> Fit:
    solvable = [interval for interval in share.intervals if not np.isnan(interval[0])]
    low, high, members = most_overlapping([each[:2] for each in solvable]) if solvable else (math.nan, math.nan, [])
    satisfied = {solvable[index][2] for index in members}
    current = next(iter(share.values)) if len(share.values) == 1 else math.nan
    outliers = [judgement for *_, judgement in share.intervals if judgement not in satisfied]
    # An exact tie puts an end on a round number, which float noise must not move off it.
    current, low, high = (float(f"{value / share.unit.factor:.10g}") for value in (current, low, high))
    return Fit(share.keys, share.unit, current, low, high, len(satisfied), outliers)

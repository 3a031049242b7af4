"""Weighs a suspected cause against the cells of one print.

Nearly any one number can be fitted. So a cause has a cost, the bits that it takes to state it, and each cell that it
explains earns the bits that it would take to state that misprint outright. Only a cause that earns more than it
costs is reported.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, groupby

import numpy as np
from numpy.typing import NDArray

from tablegen.catalog.bindings import join_keys
from tablegen.checking.intervals import FLOAT_NOISE, Floats, Mask
from tablegen.checking.model import CauseKind, Comparison
from tablegen.checking.verdicts.roundings import fingerprint
from tablegen.formula.evaluation import Evaluation
from tablegen.table.model import Cell
from tablegen.text import NO_TEXT, Phrase, literal, phrase

NEIGHBOURS = {"above": (-1, 0), "below": (1, 0), "left": (0, -1), "right": (0, 1)}

_MAGNITUDE_BITS = 3  # to say roughly how large a misprint is
_LEFT_OVER_BITS = 2  # for a differing cell in the group that the cause touches, but does not explain
_REPEAT_BITS = 1.0  # what a cell earns that only repeats another's numbers
_WHOLE, _SEVERAL_KEYS, _RUN = 0, 2, 3  # the cost of confining a cause to a group; one key costs 1
_MOST_KEYS = 3  # a group that needs more is a run
_FAIR_BITS, _STRONG_BITS = 6, 15  # odds of about 60 and 30,000 to 1


@dataclass(eq=False)
class Hypothesis:
    """A cause that is not yet weighed."""

    kind: CauseKind
    text: Phrase
    cost: float
    fits: Mask  # the cells that come out as printed under it
    touches: Mask  # the cells that it changes
    about: Phrase = NO_TEXT  # the input or step, if it is about one

    @property
    def subject(self) -> tuple[str, Phrase]:
        """What it is about. Hypotheses with one subject differ only in a value, and are no rivals."""
        return self.kind, self.about or self.text


@dataclass
class Weighed:
    hypothesis: Hypothesis
    surplus: float
    explained: Mask
    group: Mask
    group_name: Phrase


class Sample:
    """The printed numbers of one table that have a computed value, as arrays."""

    def __init__(self, comparison: Comparison) -> None:
        self.table = comparison.table
        self.judgements = [j for j in comparison.judgements if j.is_compared and j.computed.batch]
        self.low, self.high = np.array([judgement.band for judgement in self.judgements]).T
        self.computed = np.array([judgement.computed_in_kernel_unit for judgement in self.judgements])
        self.printed = (self.low + self.high) / 2
        self.agrees = np.array([judgement.verdict == "match" for judgement in self.judgements])
        self.open = np.array([j.verdict == "deviates" and j.cause is None for j in self.judgements])
        units_off = np.maximum(np.abs(self.printed - self.computed) / (self.high - self.low), 1)
        self.bits = np.log2(2 * units_off) + _MAGNITUDE_BITS
        self.batches: dict[Evaluation, list[int]] = defaultdict(list)
        for index, judgement in enumerate(self.judgements):
            self.batches[judgement.computed.evaluation].append(index)

    def still_open(self) -> list[int]:
        """The indices of the deviating cells that have no cause yet."""
        return np.flatnonzero(self.open).tolist()

    def fit(self, values: Floats) -> Mask:
        nudged = values + np.abs(values) * FLOAT_NOISE
        return np.asarray((self.low <= nudged) & (nudged < self.high))

    def changes(self, values: Floats) -> Mask:
        return ~np.isclose(values, self.computed, rtol=FLOAT_NOISE, atol=0)

    @cached_property
    def positions(self) -> dict[Cell, tuple[int, int, int]]:
        """Block, row and column, counting the columns of results only."""
        positions: dict[Cell, tuple[int, int, int]] = {}
        for number, block in enumerate(self.table.blocks):
            across = [index for index, column in enumerate(block.columns) if column.role == "result"]
            for down, row in enumerate(block.rows):
                positions |= {row.cells[index]: (number, down, place) for place, index in enumerate(across)}
        return positions

    @cached_property
    def neighbours(self) -> dict[str, list[Cell | None]]:
        cells = {position: cell for cell, position in self.positions.items()}
        places = [self.positions.get(judgement.computed, (-1, 0, 0)) for judgement in self.judgements]
        return {
            side: [cells.get((block, row + down, column + across)) for block, row, column in places]
            for side, (down, across) in NEIGHBOURS.items()
        }

    @cached_property
    def groups(self) -> tuple[list[Phrase], Floats, Floats]:
        """The names, costs and members of the groups to which a mistake may be confined."""
        found: dict[bytes, tuple[Phrase, int, Mask]] = {}
        for name, cost, members in self._groups():
            found.setdefault(members.tobytes(), (name, cost, members))
        names, costs, masks = zip(*found.values(), strict=True)
        return list(names), np.array(costs, dtype=float), np.array(masks, dtype=float)

    def _groups(self) -> Iterator[tuple[Phrase, int, Mask]]:
        size = len(self.judgements)
        yield phrase("the table"), _WHOLE, np.ones(size, dtype=bool)
        having: dict[tuple[str, str], Mask] = defaultdict(lambda: np.zeros(size, dtype=bool))
        for index, judgement in enumerate(self.judgements):
            for pair in judgement.computed.keys.items():
                having[pair][index] = True
        differing = [list(self.judgements[index].computed.keys.items()) for index in self.still_open()]
        for count in range(1, _MOST_KEYS + 1):
            chosen = (pairs for keys in differing if count < len(keys) for pairs in combinations(keys, count))
            for pairs in dict.fromkeys(chosen):
                members = np.logical_and.reduce([having[pair] for pair in pairs])
                yield literal(join_keys(dict(pairs))), min(count, _SEVERAL_KEYS), members
        for run in self._runs():
            members = np.zeros(size, dtype=bool)
            members[run] = True
            yield phrase("this run of cells"), _RUN, members

    def _runs(self) -> Iterator[list[int]]:
        """Unbroken stretches of differing cells down a column or along a row."""
        places = [self.positions.get(j.computed, (-1, index, index)) for index, j in enumerate(self.judgements)]
        for line, along in ((2, 1), (1, 2)):
            ordered = sorted(range(len(places)), key=lambda i: (places[i][0], places[i][line], places[i][along]))
            runs = groupby(ordered, key=lambda i: (places[i][0], places[i][line], self.open[i]))
            yield from (list(run) for (*_, differs), run in runs if differs)
        yield from ([index] for index in self.still_open())

    @cached_property
    def _twins(self) -> NDArray[np.intp]:
        numbers = [fingerprint(a) + "/" + fingerprint(b) for a, b in zip(self.computed, self.printed, strict=True)]
        return np.unique(numbers, return_inverse=True)[1]

    def weigh(self, hypothesis: Hypothesis) -> Weighed | None:
        """The hypothesis in the group that suits it best, among those in which no matching cell contradicts it."""
        explains = hypothesis.fits & self.open
        if not explains.any():
            return None
        names, costs, members = self.groups
        repeated = np.minimum(self.bits, _REPEAT_BITS)
        earned = np.where(explains, repeated, -_LEFT_OVER_BITS * (self.open & hypothesis.touches))
        surplus = members @ earned - costs - hypothesis.cost
        for twins in (explains & (self._twins == twin) for twin in np.unique(self._twins[explains])):
            surplus += (members[:, twins] * (self.bits - repeated)[twins]).max(axis=1)
        surplus[members @ (self.agrees & ~hypothesis.fits) > 0] = -np.inf
        best = int(surplus.argmax())
        group = members[best] > 0
        weighed = Weighed(hypothesis, float(surplus[best]), explains & group, group, names[best])
        return weighed if weighed.surplus > 0 else None


def evidence_text(surplus: float, explained: int, group: Phrase | None = None, size: int = 0) -> Phrase:
    strength = phrase("fair") if surplus < _STRONG_BITS else phrase("strong")
    strength = phrase("weak") if surplus < _FAIR_BITS else strength
    if group is None or size == 1:
        return phrase("Evidence {strength}: this cell alone.", strength=strength)
    return phrase(
        "Evidence {strength}: explains {n} of the {size} cells of {group}, and no matching one contradicts it.",
        strength=strength,
        n=explained,
        size=size,
        group=group,
    )

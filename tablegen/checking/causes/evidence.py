"""Weighs a suspected cause against the cells of one print.

Nearly any one number can be fitted. So a cause has a cost, the bits that it takes to single it out among all that
was tried, and each cell that it explains earns the bits that it would take to state that misprint outright. Chance
gives a surplus of n bits about once in 2^n prints.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import combinations, groupby

import numpy as np

from tablegen.catalog.bindings import Keys, join_keys
from tablegen.checking.asides import with_id
from tablegen.checking.causes.sample import Sample
from tablegen.checking.intervals import Floats, Mask
from tablegen.checking.model import CauseKind
from tablegen.text import NO_TEXT, Phrase, phrase

LEAST_BITS = 2.5  # the surplus that a cause needs; tools/planted_errors.py measures how often chance has it
_FAIR_BITS, _STRONG_BITS = 6, 15  # odds of about 60 and 30,000 to 1
_LEFT_OVER_BITS = 1  # for a differing cell in the group that the cause touches, but does not explain
_PATCH_BITS = 2  # for each halving of the share that a miscalculation explains of the deviations in its columns
_SCALING_BITS = 1  # to say that a column is off by one factor
_REPEAT_BITS = 1.0  # what a cell earns that only repeats another's numbers
_MOST_KEYS = 3  # a group that needs more is a run
_SLIPS: tuple[CauseKind, ...] = ("copy", "decimal", "digits")


class _Extent(IntEnum):
    TABLE, CELL, ONE_KEY, SEVERAL_KEYS, RUN = range(5)


# By extent. A calculation serves a whole table, and seldom goes wrong in one cell; a slip happens anywhere.
_CONFINEMENT_BITS = np.array([0, 2, 0, 1, 2])


@dataclass(eq=False)
class Hypothesis:
    """A cause that is not yet weighed."""

    kind: CauseKind
    text: Phrase
    cost: float
    fits: Mask  # the cells that come out as printed under it
    touches: Mask  # the cells that it changes
    about: Phrase = NO_TEXT  # the input or step, if it is about one
    cost_per_cell: float = 0  # of a choice that it leaves to each cell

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
    group_name: Phrase | Keys


class Scales:
    """Knows the groups of a sample to which a mistake may be confined, and weighs hypotheses in them."""

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        found: dict[bytes, tuple[Phrase | Keys, _Extent, Mask]] = {}
        for name, extent, members in _groups(sample):
            found.setdefault(members.tobytes(), (name, extent, members))
        self.names, extents, masks = zip(*found.values(), strict=True)
        self.extents, self.members = np.array(extents), np.array(masks)
        self.log_factorials = np.cumsum(np.log2(np.maximum(np.arange(len(sample.open) + 1), 1)))

    def weigh(self, hypotheses: Sequence[Hypothesis], still_open: Mask, stated: Sequence[Hypothesis]) -> list[Weighed]:
        """Those with a surplus, the best first. What is `stated` for some cells may as well hold for others."""
        # A group is picked among those of its extent, by one of the differing cells that it holds.
        held = self.members[:, still_open].sum(axis=1)
        searched = np.bincount(self.extents, held, minlength=len(_Extent))
        choice = np.log2(np.maximum(searched[self.extents], 1) / np.maximum(held, 1))
        weighed = (self._weigh(each, still_open, choice + each.cost * (each not in stated)) for each in hypotheses)
        return sorted(filter(None, weighed), key=lambda each: -each.surplus)

    def _weigh(self, hypothesis: Hypothesis, still_open: Mask, costs: Floats) -> Weighed | None:
        """The hypothesis in the group that suits it best, among those in which no matching cell contradicts it."""
        explains = hypothesis.fits & still_open
        groups = np.flatnonzero(self.members[:, explains].any(axis=1))
        groups = groups[~(self.members[groups] & self.sample.agrees & ~hypothesis.fits).any(axis=1)]
        if not len(groups):
            return None
        members = self.members[groups]
        hits, misses = (
            members[:, each].sum(axis=1) for each in (explains, still_open & hypothesis.touches & ~explains)
        )
        which = self.log_factorials[hits + misses] - self.log_factorials[hits] - self.log_factorials[misses]
        surplus = self._earned(members, explains) - costs[groups] - which - _LEFT_OVER_BITS * misses
        surplus -= hypothesis.cost_per_cell * hits
        if hypothesis.kind not in _SLIPS and not self.sample.table.is_example:
            surplus -= _CONFINEMENT_BITS[self.extents[groups]] + self._patchiness(members & explains, still_open)
        best = int(surplus.argmax())
        group, name = members[best], self.names[groups[best]]
        return Weighed(hypothesis, float(surplus[best]), explains & group, group, name) if surplus[best] > 0 else None

    def _patchiness(self, explained: Mask, still_open: Mask) -> Floats:
        """What it costs to explain a patch of columns in which most differing cells have some other cause.

        An unknown method gives values close to ours throughout, and some variant of ours meets it here and there.
        """
        columns = np.array(self.sample.columns, dtype=float)
        differing = (explained @ columns.T > 0) @ (columns @ still_open)
        return np.asarray(_PATCH_BITS * np.log2(differing / explained.sum(axis=1)))

    def _earned(self, members: Mask, explains: Mask) -> Floats:
        """The bits of the explained cells in each group. Cells that follow from one another count little."""
        sample, earned, single = self.sample, np.zeros(len(members)), explains.copy()
        is_first = sample.twins == np.arange(len(explains))
        for cells in (column.cells & explains for column in sample.scaled_columns):
            if cells.any():  # they give one factor, which each further number only makes a little more exact
                distinct = np.maximum(members[:, cells & is_first].sum(axis=1), 1)
                earned += (members[:, cells] * (sample.bits[cells] + _SCALING_BITS)).max(axis=1) + np.log2(distinct)
                single &= ~cells
        for twins in (single & (sample.twins == twin) for twin in sorted(set(sample.twins[single].tolist()))):
            count, bits = members[:, twins].sum(axis=1), sample.bits[twins].max()
            earned += np.where(count > 0, bits + (count - 1) * min(bits, _REPEAT_BITS), 0)
        return earned


def _groups(sample: Sample) -> Iterator[tuple[Phrase | Keys, _Extent, Mask]]:
    size = len(sample.judgements)
    yield phrase("the table"), _Extent.TABLE, np.ones(size, dtype=bool)
    yield from ((NO_TEXT, _Extent.CELL, sample.only([index])) for index in sample.still_open())
    having: dict[tuple[str, str], Mask] = defaultdict(lambda: np.zeros(size, dtype=bool))
    for index, judgement in enumerate(sample.judgements):
        for pair in judgement.computed.keys.items():
            having[pair][index] = True
    differing = [list(sample.judgements[index].computed.keys.items()) for index in sample.still_open()]
    for count in range(1, _MOST_KEYS + 1):
        chosen = (pairs for keys in differing if count < len(keys) for pairs in combinations(keys, count))
        for pairs in dict.fromkeys(chosen):
            members = np.logical_and.reduce([having[pair] for pair in pairs])
            yield dict(pairs), _Extent.ONE_KEY if count == 1 else _Extent.SEVERAL_KEYS, members
    yield from ((phrase("this run of cells"), _Extent.RUN, sample.only(run)) for run in _runs(sample))


def _runs(sample: Sample) -> Iterator[list[int]]:
    """Unbroken stretches of differing cells down a column or along a row."""
    down = [(place.block, place.column, place.row) for place in sample.positions]
    along = [(place.block, place.row, place.column) for place in sample.positions]
    for places in (down, along):
        ordered = sorted(range(len(places)), key=places.__getitem__)
        runs = groupby(ordered, key=lambda index: (*places[index][:2], sample.open[index]))
        yield from (list(run) for (*_, differs), run in runs if differs)


def evidence_text(weighed: Weighed) -> Phrase:
    strength = phrase("fair") if weighed.surplus < _STRONG_BITS else phrase("strong")
    strength = phrase("weak") if weighed.surplus < _FAIR_BITS else strength
    if weighed.group.sum() == 1:
        return phrase("Evidence {strength}: this cell alone.", strength=strength)
    return phrase(
        "Evidence {strength}: explains {n} of the {size} cells of {group}, and no matching one contradicts it.",
        strength=strength,
        n=int(weighed.explained.sum()),
        size=int(weighed.group.sum()),
        group=_group_words(weighed.group_name),
    )


def _group_words(group: Phrase | Keys) -> Phrase:
    if isinstance(group, Phrase):
        return group
    words = phrase("this column") if list(group) == ["column"] else phrase("this part of the table")
    return with_id(words, join_keys(group))

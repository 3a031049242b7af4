"""Causes that lie in copying and typing, and need no knowledge of the calculation."""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations

import numpy as np

from tablegen.catalog.bindings import join_keys
from tablegen.checking.causes.evidence import Hypothesis
from tablegen.checking.causes.sample import SEVERAL, Sample
from tablegen.checking.intervals import Mask
from tablegen.checking.model import Judgement
from tablegen.rounding import round_to
from tablegen.table.model import Cell
from tablegen.text import Phrase, phrase

# What each costs to state: the fewer ways there are to make a slip, the cheaper it is.
_SLIP_BITS, _COPY_BITS, _SWAP_BITS, _ONE_DIGIT_BITS, _LENGTH_BITS = 2, 3, 3, 5, 6
_POWERS = (-3, -2, -1, 1, 2, 3)  # as far as from N to kN
_SIDES = {
    "above": phrase("the row above"),
    "below": phrase("the row below"),
    "left": phrase("the column to the left"),
    "right": phrase("the column to the right"),
}


def copies(sample: Sample) -> Iterator[Hypothesis]:
    printed = [float(judgement.printed or 0) for judgement in sample.judgements]
    everywhere = np.ones(len(printed), dtype=bool)
    shown: dict[Cell | None, float] = {cell: float(cell.rounded) for cell in sample.layout if cell.rounded is not None}

    def repeats(cells: Iterable[Cell | None]) -> Mask:
        return np.equal([shown.get(cell, np.nan) for cell in cells], printed)

    fits = {side: repeats(cells) for side, cells in sample.neighbours.items()}
    for side, fitting in fits.items():
        yield Hypothesis("copy", phrase("Likely a copy of {side}.", side=_SIDES[side]), _COPY_BITS, fitting, everywhere)
    by_name = {(place.block, place.row, place.column_id): cell for cell, place in sample.layout.items()}
    names = dict.fromkeys(place.column_id for place in sample.layout.values())
    differing = [(sample.positions[index], printed[index]) for index in sample.still_open()]
    sources = {
        name: repeats(by_name.get((at.block, at.row, name)) for at in sample.positions)
        for name in names
        if any(shown.get(by_name.get((at.block, at.row, name))) == number for at, number in differing)
    }
    naming = math.log2(len(names) or 1)
    for name, fitting in sources.items():
        if all((fitting & sample.open & ~fits[side]).any() for side in ("left", "right")):
            text = phrase("Likely a copy of {side}.", side=phrase("the column {x}", x=sample.column_words(name)))
            yield Hypothesis("copy", text, _COPY_BITS + naming, fitting, everywhere)
    for one, other in _alternating(sample, sources):
        x, y = sample.column_words(one), sample.column_words(other)
        text = phrase("Likely a copy, in some rows of the column {x} and in the others of {y}.", x=x, y=y)
        fitting = sources[one] | sources[other]
        yield Hypothesis("copy", text, _COPY_BITS + 2 * naming, fitting, everywhere, cost_per_cell=1)


def _alternating(sample: Sample, sources: dict[str, Mask]) -> Iterator[tuple[str, str]]:
    """The pairs of columns each of which is needed for several differing cells of some third one."""
    pairs: dict[tuple[str, str], None] = {}
    for column in (column & sample.open for column in sample.columns):
        likely = {name: cells & column for name, cells in sources.items() if (cells & column).sum() >= SEVERAL}
        for one, other in combinations(likely, 2):
            if min((likely[one] & ~likely[other]).sum(), (likely[other] & ~likely[one]).sum()) >= SEVERAL:
                pairs[one, other] = None
    return iter(pairs)


def other_blocks(sample: Sample) -> Iterator[Hypothesis]:
    """The numbers of one block may stand under the title of another."""
    printed = [float(judgement.printed or 0) for judgement in sample.judgements]
    for block in (block for block in sample.table.blocks if block.label.title and len(sample.table.blocks) > 1):
        values = {cell.id: float(cell.rounded) for row in block.rows for cell in row.cells if cell.rounded is not None}
        shown = [values.get(join_keys(j.computed.keys | block.keys), np.nan) for j in sample.judgements]
        text = phrase("Likely the numbers of '{x}'.", x=block.label.title)
        cost = _COPY_BITS + math.log2(len(sample.table.blocks) - 1)
        yield Hypothesis("copy", text, cost, np.equal(shown, printed), np.ones(len(shown), dtype=bool))


def decimal_slips(sample: Sample) -> Iterator[Hypothesis]:
    step = sample.high - sample.low
    cells = [judgement.computed for judgement in sample.judgements]
    ruled = np.array([cell.unit.factor * 10.0 ** -cell.precision.decimals(cell.value) for cell in cells])
    for power in _POWERS:
        factor = 10.0**power
        fits = np.abs(sample.printed - sample.computed * factor) <= (step + ruled * factor) / 2
        text = phrase("Likely a unit or decimal slip: {factor} times the value.", factor=factor)
        yield Hypothesis("decimal", text, _SLIP_BITS, fits & (sample.printed != 0), np.ones(len(step), dtype=bool))


def typos(sample: Sample) -> Iterator[Hypothesis]:
    for index in sample.still_open():
        if found := _typo(sample.judgements[index]):
            yield Hypothesis("digits", *found, sample.only([index]), np.ones(len(sample.open), dtype=bool))


def _typo(judgement: Judgement) -> tuple[Phrase, float] | None:
    """The typing error that turns the right digits into the printed ones, and its cost; None if there is none."""
    right = round_to(judgement.computed.value, judgement.decimals)
    meant, typed = format(right, "f"), judgement.printed_text
    wrong = [index for index, pair in enumerate(zip(meant, typed, strict=False)) if pair[0] != pair[1]]
    if len(meant) == len(typed) and len(wrong) == 1:
        return phrase("Likely one mistyped digit in {x}.", x=right), _ONE_DIGIT_BITS
    if len(meant) == len(typed) and len(wrong) == 2 and sorted(meant) == sorted(typed):
        if "." not in (meant[wrong[0]], meant[wrong[1]]) and not meant[wrong[0] + 1 : wrong[1]].strip("."):
            return phrase("Likely swapped digits in {x}.", x=right), _SWAP_BITS
        return None
    shorter, longer = sorted((meant, typed), key=len)
    if any(longer[:index] + longer[index + 1 :] == shorter for index in range(len(longer)) if longer[index].isdigit()):
        return phrase("Likely mistyped: {x} with a digit more or less.", x=right), _LENGTH_BITS
    return None

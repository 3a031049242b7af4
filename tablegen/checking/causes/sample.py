"""The cells of one print as arrays, and how unlikely each of their deviations is."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.checking.asides import with_id
from tablegen.checking.intervals import FLOAT_NOISE, Floats, Mask, most_overlapping
from tablegen.checking.model import Comparison
from tablegen.checking.verdicts.roundings import fingerprint
from tablegen.classes import cached_property
from tablegen.formula.evaluation import Evaluation
from tablegen.table.model import Cell
from tablegen.table.names import column_name
from tablegen.text import Phrase, phrase

NEIGHBOURS = {"above": (-1, 0), "below": (1, 0), "left": (0, -1), "right": (0, 1)}
SEVERAL = 3  # deviations in one column; fewer make no pattern

_USUAL_DEVIATION = 0.15  # up to this share, one wrong number is about as likely as the next
_MAGNITUDE_BITS = 3  # the most that it takes to say how much smaller or larger than that a deviation is
_MANY = 10  # deviations that tell how large those of a table usually are
_NEARLY_ALL = 0.9  # leaves room for a misprint in a column that is off by one factor


class Position(NamedTuple):
    """Where a cell stands, counting the columns of results only."""

    block: int
    row: int
    column: int
    column_id: str


class ScaledColumn(NamedTuple):
    """Cells that are all off by one factor. Any input to which they are proportional can be fitted to them."""

    cells: Mask
    factor: float


class Sample:
    """The printed numbers of one table that have a computed value."""

    def __init__(self, comparison: Comparison) -> None:
        self.table = comparison.table
        self.judgements = [j for j in comparison.judgements if j.is_compared and j.computed.batch]
        self.low, self.high = np.array([judgement.band for judgement in self.judgements]).T
        self.computed = np.array([judgement.computed_in_kernel_unit for judgement in self.judgements])
        self.printed = (self.low + self.high) / 2
        self.agrees = np.array([judgement.verdict == "match" for judgement in self.judgements])
        self.open = np.array([j.verdict == "deviates" and j.cause is None for j in self.judgements])
        self.bits = _surprise(self.printed, self.computed, self.high - self.low, self.open)
        self.batches: dict[Evaluation, list[int]] = defaultdict(list)
        for index, judgement in enumerate(self.judgements):
            self.batches[judgement.computed.evaluation].append(index)
        self.spec_values = cache(self._spec_values)

    def _spec_values(self, name: str) -> set[float]:
        """The numbers that the catalog's specs have under a name."""
        specs = [spec for spec in self.table.catalog.specs.values() if name in spec.numeric]
        return {x for spec in specs for row in spec.rows.values() if isinstance(x := row[name].value, float)}

    def still_open(self) -> list[int]:
        """The indices of the deviating cells that have no cause yet."""
        return np.flatnonzero(self.open).tolist()

    def fit(self, values: Floats) -> Mask:
        nudged = values + np.abs(values) * FLOAT_NOISE
        return np.asarray((self.low <= nudged) & (nudged < self.high))

    def changes(self, values: Floats) -> Mask:
        return ~np.isclose(values, self.computed, rtol=FLOAT_NOISE, atol=0)

    def column_words(self, column_id: str) -> Phrase:
        """Names a column by its header, in quotation marks."""
        names = (
            column_name(self.table, block, across)
            for block in self.table.blocks
            for across, column in enumerate(block.columns)
            if column.id == column_id
        )
        return with_id(phrase("“{x}”", x=next(names, self.table.label.title)), column_id)

    def only(self, indices: list[int]) -> Mask:
        mask = np.zeros(len(self.judgements), dtype=bool)
        mask[indices] = True
        return mask

    @cached_property
    def layout(self) -> dict[Cell, Position]:
        layout: dict[Cell, Position] = {}
        for number, block in enumerate(self.table.blocks):
            across = [(index, column.id) for index, column in enumerate(block.columns) if column.role == "result"]
            for down, row in enumerate(block.rows):
                layout |= {
                    row.cells[at]: Position(number, down, place, name) for place, (at, name) in enumerate(across)
                }
        return layout

    @cached_property
    def positions(self) -> list[Position]:
        """The position of each cell. One that is no result stands apart from all others."""
        cells = [judgement.computed for judgement in self.judgements]
        return [self.layout.get(cell) or Position(-1, 2 * at, 2 * at, cell.id) for at, cell in enumerate(cells)]

    @cached_property
    def neighbours(self) -> dict[str, list[Cell | None]]:
        cells = {position[:3]: cell for cell, position in self.layout.items()}
        return {
            side: [cells.get((block, row + down, column + across)) for block, row, column, _ in self.positions]
            for side, (down, across) in NEIGHBOURS.items()
        }

    @cached_property
    def columns(self) -> list[Mask]:
        """The columns, each through all blocks."""
        names = np.array([position.column_id for position in self.positions])
        return [names == name for name in dict.fromkeys(names)]

    @cached_property
    def twins(self) -> NDArray[np.intp]:
        """For each cell, the index of the first with the same computed and printed numbers."""
        first: dict[tuple[str, str], int] = {}
        pairs = enumerate(zip(self.computed, self.printed, strict=True))
        return np.array([first.setdefault((fingerprint(a), fingerprint(b)), index) for index, (a, b) in pairs])

    @cached_property
    def scaled_columns(self) -> list[ScaledColumn]:
        return [] if self.table.is_example else list(self._scaled_columns())

    def _scaled_columns(self) -> Iterator[ScaledColumn]:
        blocks = np.array([position.block for position in self.positions])
        for column in (column & (self.computed > 0) for column in self.columns):
            if whole := self._scaled(column):
                yield whole
            else:
                yield from filter(
                    None, (self._scaled(column & (blocks == at)) for at in sorted(set(blocks[column].tolist())))
                )

    def _scaled(self, column: Mask) -> ScaledColumn | None:
        indices = np.flatnonzero(column)
        if self.open[indices].sum() < max(2, len(indices) / 2):
            return None
        ratios = self.printed[indices] / self.computed[indices]
        slack = (self.high - self.low)[indices] / self.computed[indices]  # the factor may have met a rounded value
        *_, members = most_overlapping(list(zip(ratios - slack, ratios + slack, strict=True)))
        if len(members) < _NEARLY_ALL * len(indices):
            return None
        cells = self.only(indices[members].tolist())
        return ScaledColumn(cells, float(self.printed[cells].sum() / self.computed[cells].sum()))


def _surprise(printed: Floats, computed: Floats, last_digit: Floats, deviates: Mask) -> Floats:
    """The bits that it takes to state each printed number outright: chance hits it once in 2^bits tries."""
    units_off = np.maximum(np.abs(printed - computed) / last_digit, 1)
    shares = np.abs(printed - computed)[deviates] / np.maximum(np.abs(computed), last_digit)[deviates]
    # Where many cells are off by little, it is no wonder that one more is.
    share = min(_USUAL_DEVIATION, 2 * float(median(shares))) if len(shares) >= _MANY else _USUAL_DEVIATION
    usual = np.maximum(share * np.abs(computed) / last_digit, 1)
    return np.asarray(np.log2(2 * units_off) + np.minimum(np.abs(np.log2(units_off / usual)), _MAGNITUDE_BITS))

"""A key that is printed once for its block of rows, at the top of it or in the middle."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

from tablegen.errors import InputError
from tablegen.read import Entry

# The places in the table that a printed row could have under a key.
Ranks = Callable[[int, str], Sequence[int]]


class UnclearBlock(InputError):
    """Only an error if the rows turn out to be those of the table."""


def spread_keys(entries: Sequence[Entry], ranks: Ranks) -> list[str]:
    """The key of each row. A block ends where that leaves fewest rows that the table lacks or has in another order."""
    printed = [index for index, entry in enumerate(entries) if entry.text]
    if len(printed) in (0, len(entries)):
        return [entry.text for entry in entries]
    cached = cache(ranks)

    def faults(start: int, end: int, key: str) -> int:
        places = [cached(index, key) for index in range(start, end)]
        known = [own for own in places if own]
        return len(places) - len(known) + sum(max(later) <= min(earlier) for earlier, later in pairwise(known))

    choices = []
    for upper, lower in pairwise(printed):
        first, second = entries[upper].text, entries[lower].text
        starts = range(upper + 1, lower + 1) if first != second else [lower]
        costs = {start: faults(upper, start, first) + faults(start, lower + 1, second) for start in starts}
        choices.append([start for start, cost in costs.items() if cost == min(costs.values())])
    # Under the first row's key at the top, a block that fits better elsewhere is a misprint, unless all are centred.
    bounds = [0, *printed[1:], len(entries)]
    if printed[0] or not all(lower in own for lower, own in zip(printed[1:], choices, strict=True)):
        centred = _centred(entries, printed, choices)
        if printed[0] or all(abs(a + b - 1 - 2 * p) <= 1 for p, (a, b) in zip(printed, pairwise(centred), strict=True)):
            bounds = centred
    return [
        entries[p].text for p, (start, end) in zip(printed, pairwise(bounds), strict=True) for _ in range(end - start)
    ]


def _centred(entries: Sequence[Entry], printed: list[int], choices: list[list[int]]) -> list[int]:
    bounds = [0]
    for (upper, lower), starts in zip(pairwise(printed), choices, strict=True):
        # The middle of an even number of rows is either of two.
        near = [start for start in starts if abs(bounds[-1] + start - 1 - 2 * upper) <= 1] or starts
        if len(near) > 1 and lower == printed[-1]:
            near = [start for start in near if abs(start + len(entries) - 1 - 2 * lower) <= 1] or near
        if len(near) > 1 and printed[0]:
            raise UnclearBlock(
                f"'{entries[lower].text}' is printed once for several rows, and nothing shows at which they begin.",
                "Write it into the first of its rows, merge their cells, or rule the blocks off.",
                entries[lower].place,
            )
        bounds.append(near[-1])
    return [*bounds, len(entries)]

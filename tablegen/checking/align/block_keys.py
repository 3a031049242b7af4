"""A key that is printed once for its block of rows, at the top of it or in the middle."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby, pairwise

from tablegen.errors import InputError
from tablegen.read import Entry

# The places in the table that a printed row could have under a key.
Ranks = Callable[[int, Entry], Sequence[int]]


class UnclearBlock(InputError):
    """Nothing shows where a block begins. It reaches the user only if the rows turn out to be the table's."""


def spread_keys(entries: Sequence[Entry], ranks: Ranks) -> list[Entry]:
    """For each entry of a column, the one that holds the key of its row."""
    printed, guessed = _printed_rows(entries)
    if len(printed) in (0, len(entries)):
        return list(entries)
    cached = cache(ranks)
    choices = [_starts(upper, lower, entries, cached) for upper, lower in pairwise(printed)]

    def fits(starts: list[int]) -> bool:
        return starts[0] == 0 and all(start in choice for start, choice in zip(starts[1:], choices, strict=True))

    starts = next(filter(fits, (guessed, printed)), None) or _centred(entries, printed, choices)
    bounds = list(pairwise([*starts, len(entries)]))
    # Where keys are at the top, a row that fits better under another is a misprint, and must show as one.
    at_top = printed[0] == 0 and not any(entry.span and not entry.is_centred for entry in entries)
    if at_top and not all(_is_middle(row, *ends) for row, ends in zip(printed, bounds, strict=True)):
        bounds = bounds if starts == guessed else list(pairwise([*printed, len(entries)]))
    return [entries[row] for row, (start, end) in zip(printed, bounds, strict=True) for _ in range(start, end)]


def _printed_rows(entries: Sequence[Entry]) -> tuple[list[int], list[int]]:
    """The rows in which keys stand, and those at which the reader took their blocks to begin."""
    printed, guessed = [], []
    for _, run in groupby(range(len(entries)), key=entries.__getitem__):
        rows = [row for row in run if entries[row].text]
        is_guess = bool(rows) and entries[rows[0]].is_centred
        printed += [rows[(len(rows) - 1) // 2]] if is_guess else rows
        guessed += rows[:1] if is_guess else rows
    return printed, guessed


def _starts(upper: int, lower: int, entries: Sequence[Entry], ranks: Ranks) -> list[int]:
    """Where the lower key's block may begin: so that fewest rows are unknown to the table or out of its order."""
    first, second = entries[upper], entries[lower]

    def faults(rows: range, key: Entry) -> int:
        known = [found for row in rows if (found := ranks(row, key))]
        return len(rows) - len(known) + sum(max(later) <= min(earlier) for earlier, later in pairwise(known))

    starts = range(upper + 1, lower + 1) if first.text != second.text else [lower]
    costs = {start: faults(range(upper, start), first) + faults(range(start, lower + 1), second) for start in starts}
    return [start for start, cost in costs.items() if cost == min(costs.values())]


def _is_middle(row: int, start: int, end: int) -> bool:
    """Whether a row is in the middle of its block. Of an even number of rows, two are."""
    return abs(start + end - 1 - 2 * row) <= 1


def _centred(entries: Sequence[Entry], printed: list[int], choices: list[list[int]]) -> list[int]:
    """Where each block begins if its key stands in its middle."""
    starts = [0]
    for (upper, lower), possible in zip(pairwise(printed), choices, strict=True):
        near = [start for start in possible if _is_middle(upper, starts[-1], start)] or possible
        if lower == printed[-1]:
            near = [start for start in near if _is_middle(lower, start, len(entries))] or near
        if len(near) > 1 and printed[0]:
            raise UnclearBlock(
                f"'{entries[lower].text}' is printed once for several rows, and nothing shows at which they begin.",
                "Write it into the first of its rows, merge their cells, or rule the blocks off.",
                entries[lower].place,
            )
        starts.append(near[-1])
    return starts

"""Settles which of several equally likely columns or rows each printed one is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

Item = TypeVar("Item", bound=Hashable)


def best(items: Iterable[Item], score: Callable[[Item], float]) -> list[Item]:
    """Those with the highest score, if that is above zero."""
    scores = {item: score(item) for item in items}
    top = max(scores.values(), default=0)
    return [item for item, own in scores.items() if own == top > 0]


def by_order(
    options: Mapping[int, Sequence[Item]], taken: Mapping[int, Item], order: Sequence[Item]
) -> dict[int, Item]:
    """Where as many are printed as are left to choose from, and all else is in the table's order, so are they."""
    groups: dict[tuple[Item, ...], list[int]] = defaultdict(list)
    used = set(taken.values())
    for position, items in options.items():
        if position not in taken:
            groups[tuple(item for item in items if item not in used)].append(position)
    rank = {item: index for index, item in enumerate(order)}
    settled: dict[int, Item] = {}
    for left, positions in groups.items():
        if len(left) == len(positions):
            trial = {**taken, **settled, **dict(zip(positions, sorted(left, key=rank.__getitem__), strict=True))}
            ranks = [rank[trial[position]] for position in sorted(trial)]
            if ranks == sorted(set(ranks)):
                settled = {position: item for position, item in trial.items() if position not in taken}
    return settled

"""Recognises the numbers on the axes of a chart."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import count, takewhile

from tablegen.read.numbers import values_of
from tablegen.read.printed import Entries, PrintedTable

_FEWEST_TICKS = 3
_TICK_STEPS = ("1", "15", "2", "25", "3", "4", "5")


def ticks_among(numbers: Iterable[str]) -> set[Decimal]:
    """Finds the values that are round multiples of one step in a row, as those on the axis of a chart are."""
    values = {value for number in numbers for value in values_of(number)}
    ordered, ticks = sorted(values), set()
    for step in {high - low for index, low in enumerate(ordered) for high in ordered[index + 1 : index + 9]}:
        if "".join(map(str, step.normalize().as_tuple().digits)) in _TICK_STEPS:
            for first in (value for value in ordered if value % step == 0):
                run = list(takewhile(values.__contains__, (first + n * step for n in count())))
                ticks |= set(run) if len(run) >= _FEWEST_TICKS + bool(first) else set()
    return ticks


def are_ticks(numbers: Sequence[str]) -> bool:
    ticks = ticks_among(numbers)
    return all(not ticks.isdisjoint(values_of(number)) for number in numbers)


def _figures_by_row(rows: Sequence[Entries]) -> list[list[str]]:
    """Gives each figure once, in its lowest row: where a chart's grid has a gap, a tick reads as a merged cell."""
    lowest = {entry: index for index, row in enumerate(rows) for entry in row if entry.is_figure}
    return [[entry.text for entry, at in lowest.items() if at == index] for index in sorted(set(lowest.values()))]


def is_pair_of_axes(table: PrintedTable) -> bool:
    """Tells whether a table of a page is only a column of ticks, over a row of them."""
    figures = _figures_by_row([*table.header, *table.rows]) if table.first.page else []
    if len(figures) < 2 or any(len(row) > 1 for row in figures[:-1]):
        return False
    # A label may cut off the upper ticks, which are then taken for lines of the title.
    upright = [row[0] for row in figures[:-1]]
    ticks = ticks_among([*upright, *(line.text for line in table.title if line.is_figure)])
    return all(not ticks.isdisjoint(values_of(number)) for number in upright) and are_ticks(figures[-1])

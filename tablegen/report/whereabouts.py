"""Names some cells of a table by the blocks, rows or columns that they fill."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from tablegen.table.model import Cell, Table
from tablegen.table.names import row_name
from tablegen.text import NO_TEXT, Phrase, join

MOST_PLACES = 3  # titles; a longer list is no help to a reader
_Way = dict[Phrase, list[Cell]]  # to sort the results under titles


class Whereabouts(NamedTuple):
    titles: list[Phrase]
    is_exact: bool  # no other cell stands under these titles


def whereabouts(table: Table, cells: set[Cell]) -> Whereabouts:
    """Finds the shortest list of titles that leaves some of the table out. It is empty if there is none."""
    found = _among(_by_titles(table), cells)
    if found.is_exact or table.is_chart:
        return found
    by_names = _among([_by_row_names(table)], cells)  # which are long, and slow to make
    return by_names if by_names.is_exact else found


def _among(ways: Iterable[_Way], cells: set[Cell]) -> Whereabouts:
    found = [
        Whereabouts(filled, all(cells.issuperset(way[title]) for title in filled))
        for way in ways
        if all(filled := [title for title, own in way.items() if not cells.isdisjoint(own)]) and len(filled) < len(way)
    ]
    return min(found, key=lambda each: (not each.is_exact, len(each.titles)), default=Whereabouts([], is_exact=False))


def _by_titles(table: Table) -> list[_Way]:
    blocks, rows, columns, groups, grouped = ways = [defaultdict[Phrase, list[Cell]](list) for _ in range(5)]
    for block in table.blocks:
        for across, column in enumerate(block.columns):
            group, title = column.spanners[-1].title if column.spanners else NO_TEXT, column.label.title
            if own := _results(line.cells[across] for line in block.rows):
                blocks[block.label.title] += own
                columns[title] += own
                groups[group] += own
                grouped[join(", ", [group, title])] += own
        for line in block.rows:
            if own := _results(line.cells):
                rows[line.label.title] += own
    return [*ways]


def _by_row_names(table: Table) -> _Way:
    way: _Way = defaultdict(list)
    for block in table.blocks:
        for down, line in enumerate(block.rows):
            if own := _results(line.cells):
                way[NO_TEXT if line.label.title else row_name(table, block, down)] += own
    return way


def _results(cells: Iterable[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell.role == "result" and cell.has_value]

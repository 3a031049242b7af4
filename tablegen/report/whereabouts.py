"""Names some cells of a table by the blocks, rows or columns that they fill."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from tablegen.table.model import Cell, Table
from tablegen.table.names import row_name
from tablegen.text import NO_TEXT, Phrase, join


class Whereabouts(NamedTuple):
    titles: list[Phrase]
    is_exact: bool  # no other cell stands under these titles


def whereabouts(table: Table, cells: Collection[Cell]) -> Whereabouts:
    """Finds the shortest list of titles that leaves some of the table out. It is empty if there is none."""
    ways: dict[int, dict[Phrase, list[bool]]] = defaultdict(lambda: defaultdict(list))
    for block in table.blocks:
        for across, column in enumerate(block.columns):
            group = column.spanners[-1].title if column.spanners else NO_TEXT
            grouped = join(", ", [group, column.label.title])
            for down, line in enumerate(block.rows):
                if (cell := line.cells[across]).role == "result" and cell.has_value:
                    row = NO_TEXT if table.is_chart or line.label.title else row_name(table, block, down)
                    titles = (block.label.title, line.label.title, column.label.title, group, grouped, row)
                    for way, title in enumerate(titles):
                        ways[way][title].append(cell in cells)
    found = [
        Whereabouts(filled, all(all(way[title]) for title in filled))
        for way in ways.values()
        if all(filled := [title for title, is_among in way.items() if any(is_among)]) and len(filled) < len(way)
    ]
    return min(found, key=lambda each: (not each.is_exact, len(each.titles)), default=Whereabouts([], is_exact=False))

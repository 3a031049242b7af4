"""Reads a printed table as values by diameter, whether the diameters run across it or down."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property

from tablegen.checking.parameters.labels import is_diameter
from tablegen.read import Entry, Notation
from tablegen.read.printed import Entries, PrintedTable, as_line, filled, is_heading
from tablegen.read.words import split_units

_SIZE_PREFIX = re.compile(r"[ØøM⌀∅]|[dD][_ ]?1?")
_VALUE = re.compile(r"\W{0,2}\d|[-–—?]$")
_OPEN_RANGE = re.compile(r"[\d.,]+ ?[-–]")
_ROWS_ABOVE_SIZES = 6  # the labels of a drawing may be taken for a header


@dataclass(eq=False)
class Line:
    """The values of one parameter: a row, or a column."""

    labels: Entries
    values: dict[int, Entry]  # by their place along the line
    heading: str = ""  # of its group of rows

    @cached_property
    def texts(self) -> tuple[str, ...]:
        return tuple(label.text for label in self.labels)

    @property
    def units(self) -> list[str]:
        return [unit for text in self.texts for unit in split_units(text)[1]]

    def takes_ends(self, below: "Line") -> bool:
        """Completes the ranges that wrap after their dash, if the row below holds nothing but their ends."""
        starts = {place: self.values.get(place) for place in below.values}
        if not all(start and _OPEN_RANGE.fullmatch(start.text) for start in starts.values()):
            return False
        for place, end in below.values.items():
            self.values[place] = replace(self.values[place], text=self.values[place].text + end.text)
        return True


@dataclass(eq=False)
class SizedBlock:
    """A line of diameters, and the lines that go by it."""

    sizes: Line
    notation: Notation
    above: Entries  # the text since the block before
    lines: list[Line] = field(default_factory=list)

    def diameter(self, place: int) -> float:
        return size_in(self.sizes.values[place], self.notation)


def size_in(entry: Entry, notation: Notation) -> float:
    """Reads `8`, `8 mm`, `Ø8`, `M8` or `d = 8`. Gives 0 for anything else."""
    key = entry.key(notation)
    is_size = key and key.kind == "single" and key.relation in ("", "=")
    return float(key.values[0]) if key and is_size and (not key.name or _SIZE_PREFIX.fullmatch(key.name)) else 0


def _has_number(line: Line) -> bool:
    return any(character.isdigit() for entry in line.values.values() for character in entry.text)


def _row_line(row: Entries, places: Collection[int], heading: str = "") -> Line:
    """A number in a column that has no diameter counts as a value, so that it is not lost among the labels."""
    first = min(places)
    values = {i: entry for i, entry in enumerate(row) if entry.text and (i >= first or entry.is_figure)}
    return Line([entry for entry in filled(row[:first]) if not entry.is_figure], values, heading)


def _sizes(row: Entries, over: list[Entries], notation: Notation, usual: Collection[float] | None) -> Line | None:
    """Reads a row as diameters if it says so, or if its numbers are all among the `usual` ones."""
    sizes = {index: size for index, entry in enumerate(row) if entry.text and (size := size_in(entry, notation))}
    if not sizes or len(set(sizes.values())) < len(sizes) or min(sizes) == 0:
        return None
    line = _row_line(row, sizes)
    if line.values.keys() != sizes.keys():
        return None
    spanners = tuple(dict.fromkeys(above[index].text for above in over[-1:] for index in sizes if above[index].text))
    is_said = is_diameter(line.texts) or not any(entry.is_figure for entry in line.values.values())
    is_headed = usual is not None and (
        is_diameter(spanners) or (len(sizes) > 1 and all(d in usual for d in sizes.values()))
    )
    return line if is_said or is_headed else None


def _joined_over(table: PrintedTable, sizes: Line) -> Entries:
    """Gives the text above the diameters on their page, where they were read as more of the page before."""
    first = next(iter(sizes.values.values()))
    lines = (line for line in table.grid.trail if line.page == first.page)
    return [line for line in lines if line.box and first.box and line.box.bottom >= first.box.top]


def blocks_across(
    table: PrintedTable, usual: Collection[float], before: SizedBlock | None
) -> tuple[list[SizedBlock], Entries]:
    """Gives the blocks with a column for each diameter, and the lines of text among them.

    `before` is a block whose rows may run on at the top of this table.
    """
    rows, blocks, texts = [*table.header, *table.body], list[SizedBlock](), list(table.title)
    said, heading = 0, ""
    for down, row in enumerate(rows):
        sizes = _sizes(row, rows[:down], table.notation, None if blocks or before else usual)
        if sizes:
            blocks.append(SizedBlock(sizes, table.notation, [*texts[said:], *_joined_over(table, sizes)]))
            said, heading = len(texts), ""
            continue
        if before and not blocks:
            blocks.append(SizedBlock(before.sizes, table.notation, []))
        line = _row_line(row, blocks[-1].sizes.values, heading) if blocks and not is_heading(row) else None
        if line and not line.labels and blocks[-1].lines and blocks[-1].lines[-1].takes_ends(line):
            continue
        if line and any(_VALUE.match(entry.text) for entry in line.values.values()):
            blocks[-1].lines.append(line)
        elif any(entry.is_figure for entry in row) or (not blocks and down >= _ROWS_ABOVE_SIZES):
            return [], []
        else:
            texts.append(as_line(row))
            heading = texts[-1].text if blocks and is_heading(row) else heading
    return blocks, texts


def blocks_down(table: PrintedTable) -> tuple[list[SizedBlock], Entries]:
    """Gives the block with a row for each diameter, and the lines of text among them."""
    lines = [
        Line(list(header.entries), {down: row[index] for down, row in enumerate(table.rows) if row[index].text})
        for index, header in table.headers.items()
    ]
    sizes = next((line for line in lines if is_diameter(line.texts[::-1])), None)
    diameters = {size_in(entry, table.notation) for entry in sizes.values.values()} - {0} if sizes else set()
    if not sizes or len(diameters) < len(table.rows):
        return [], []
    others = [line for line in lines if line is not sizes and _has_number(line)]
    texts = [*table.title, *(as_line(row) for row in table.body if is_heading(row))]
    return [SizedBlock(sizes, table.notation, table.title, others)], texts

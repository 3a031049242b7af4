"""Where on a page the tables are: runs of lines with figures, and the header lines above each."""

import re
from dataclasses import dataclass
from statistics import median

from tablegen.read.layout.bounds import (
    MOST_HEADER_LINES,
    ROW_GAP_EM,
    BoundsFinder,
    is_footnote,
    is_prose,
    names_over_figures,
)
from tablegen.read.layout.columns import PdfColumn, find_columns, fit_columns
from tablegen.read.layout.frames import find_frames
from tablegen.read.layout.geometry import BLANK_LINE_EM, FEWEST_ROWS, Ruling
from tablegen.read.layout.lines import PdfLine

_BLOCK_GAP_EM = 6.0  # blocks of one table stand no further apart
_KEY_ROOM_EM = 1.5  # rows with less white space between them have no row of its own there
_FEWEST_HEADER_LINES = 3  # between two runs of rows; fewer with one name each may be a subheading
_SUBHEADING_SIZE = 1.15  # against the rows below
_FEWEST_LONE_FIGURES = 3  # a single line with fewer is a table only under a header that fits it
_OPERATOR = re.compile(r"[·√]|^=|=$| [+−] ")
_SAMPLE_ROWS = 40  # enough to show the columns, and keeps long tables quick


@dataclass
class TableRegion:
    body: list[PdfLine]
    header: list[PdfLine]
    is_framed: bool = False


class _RegionFinder:
    """Finds tables from the bottom up, so that a header line with figures goes to the table below it."""

    def __init__(self, lines: list[PdfLine], ruling: Ruling) -> None:
        self.lines = lines
        self.ruling = ruling
        self.bounds = BoundsFinder(lines, ruling)

    def regions(self) -> list[TableRegion]:
        runs = self._runs()
        found = []
        ceiling = len(self.lines)
        while runs:
            start, end = runs.pop()
            end = min(end, ceiling)
            if end <= start:  # the header of the table below took these lines
                continue
            while runs and self._continues(runs[-1], (start, end)):
                start = runs.pop()[0]
            columns = self._columns(start, end)
            first = self.bounds.header_start(start, self._floor(runs, start), columns)
            data = [line for line in self.lines[start:end] if line.is_data]
            figures = sum(len(line.figures) for line in data)
            names = [line for line in self.lines[first:start] if len(line.phrases) > 1]
            fills_header = names and abs(len(data[0].phrases) - len(names[-1].phrases)) <= 1
            is_table = len(data) > 1 or figures >= _FEWEST_LONE_FIGURES or fills_header
            if is_table and not _are_formulas(self.lines[first:end]):
                found.append((first, start, self.bounds.body_end(end, ceiling, columns)))
                ceiling = first
        return [TableRegion(self.lines[start:end], self.lines[first:start]) for first, start, end in reversed(found)]

    def _floor(self, runs: list[tuple[int, int]], start: int) -> int:
        """Where the rows of the table above end. Shorter runs may be header lines with figures."""
        below = self.lines[start:]
        for begin, end in reversed(runs):
            last, earlier = self.lines[end - 1], self.lines[max(end - MOST_HEADER_LINES, 0) : end]
            alike = sum(_is_row_like(last, [line]) for line in earlier)  # subheadings break a table into short runs
            if max(end - begin, alike) >= FEWEST_ROWS or _is_row_like(last, below):
                return end
        return 0

    def _columns(self, start: int, end: int) -> list[PdfColumn]:
        return find_columns([line for line in self.lines[start:end] if line.is_data], self.ruling.vertical, [])

    def _runs(self) -> list[tuple[int, int]]:
        runs: list[tuple[int, int]] = []
        for index, line in enumerate(self.lines):
            if line.is_data or self._is_key_between_rows(index):
                goes_on = runs and runs[-1][1] == index and self.bounds.gap_em(index) < ROW_GAP_EM
                runs.append((runs.pop()[0] if goes_on else index, index + 1))
        return runs

    def _is_key_between_rows(self, index: int) -> bool:
        """Tells whether a line only holds figures of merged cells, centred between the rows above and below it."""
        if not 0 < index < len(self.lines) - 1:
            return False
        above, line, below = self.lines[index - 1 : index + 2]
        is_squeezed = below.top - above.bottom < _KEY_ROOM_EM * line.size
        return above.is_data and below.is_data and line.figures == line.phrases and is_squeezed

    def _continues(self, upper: tuple[int, int], lower: tuple[int, int]) -> bool:
        """Whether two runs are one table, with only wrapped labels or subheadings between them."""
        above, between, below = self.lines[slice(*upper)], self.lines[upper[1] : lower[0]], self.lines[slice(*lower)]
        gap_em = max(self.bounds.gap_em(index) for index in range(upper[1], lower[0] + 1))
        if gap_em > _BLOCK_GAP_EM or any(line.is_caption for line in between):
            return False
        columns = self._columns(lower[0], min(lower[1], lower[0] + _SAMPLE_ROWS))
        framed = self.bounds.are_joined(above[-1], below[0])
        if not framed and any(map(is_footnote, between)) and not below[0].resembles(above):
            return False
        size = median(line.size for line in below)
        # Wrapped cells reach above and below the line of their row.
        apart = [line for line in between if above[-1].bottom < line.top and line.bottom < below[0].top]
        headings = [line for line in apart if names_over_figures(line, columns) > 1]
        titled = any(is_prose(line, columns) or line.size > _SUBHEADING_SIZE * size for line in between)
        # One long or large line is only a subheading, if rows like the last ones follow it directly.
        if titled and not framed and (headings or len(between) > 1 or not _is_row_like(above[-1], below[:1])):
            return False
        set_off = gap_em > BLANK_LINE_EM
        if set_off and not framed and self._are_ruled_unlike(above[-1], below[0]):
            return False
        like_header = (len(above) < FEWEST_ROWS or len(between) > len(headings)) and not _is_row_like(above[-1], below)
        if headings and (set_off or like_header):
            return False
        spanners = [line for line in apart if names_over_figures(line, columns)]
        if spanners and len(apart) >= _FEWEST_HEADER_LINES and not framed and not below[0].resembles(above):
            return False
        if (set_off or apart) and self._repeats_header([*headings, below[0]], upper, columns):
            return False
        return framed or fit_columns(above, columns)

    def _are_ruled_unlike(self, *rows: PdfLine) -> bool:
        """Tells whether the rules under two rows end in different places, as those of one table do not."""
        one, two = (
            self.ruling.horizontal.between(row.y, row.bottom + row.size, row.phrases[0].x, row.phrases[-1].x)
            for row in rows
        )
        return bool(one and two) and abs(one[0].end - two[0].end) > rows[0].size

    def _repeats_header(self, lines: list[PdfLine], upper: tuple[int, int], columns: list[PdfColumn]) -> bool:
        """Whether one of `lines` heads the rows above as well."""
        start = upper[0]
        while start and self.bounds.gap_em(start) < ROW_GAP_EM and not self.lines[start - 1].is_caption:
            start -= 1
        earlier = [line for line in self.lines[start : upper[1]] if len(line.phrases) > 1]
        first_data = next(line for line in earlier if line.is_data)
        if any(line.text == other.text for line in lines[:-1] for other in earlier if not other.is_data):
            return True
        # A header of figures, such as diameters, is known by the name in its corner above a column of figures.
        corner = lines[-1].phrases[0]
        named = not corner.is_figure and corner.text == first_data.phrases[0].text and columns[0].holds_figures
        return named or (lines[-1].text == first_data.text and not corner.is_figure)


def find_regions(lines: list[PdfLine], ruling: Ruling) -> list[TableRegion]:
    """Finds the tables that a book's rules frame, and between them those that only their figures show."""
    regions, floor = [], 0
    for first, body, end in find_frames(lines, ruling):
        regions += _RegionFinder(lines[floor:first], ruling).regions()
        regions.append(TableRegion(lines[body:end], lines[first:body], is_framed=True))
        floor = end
    return regions + _RegionFinder(lines[floor:], ruling).regions()


def _are_formulas(lines: list[PdfLine]) -> bool:
    """Tells whether lines are typeset mathematics, whose fractions and exponents fall apart into figures."""
    phrases = [phrase for line in lines for phrase in line.phrases]
    terms = [phrase for phrase in phrases if _OPERATOR.search(phrase.text)]
    rows = [line for line in lines if line.is_data and len(line.figures) > 1 and line.figures[-1] not in terms]
    return len(rows) < FEWEST_ROWS and len(terms) >= sum(p.is_figure and p not in terms for p in phrases)


def _is_row_like(line: PdfLine, below: list[PdfLine]) -> bool:
    """Whether a line resembles the rows below it, and so is no header with figures in it."""
    return len(line.figures) > 1 and line.resembles(below[:FEWEST_ROWS])

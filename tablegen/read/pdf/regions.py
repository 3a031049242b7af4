"""Where on a page the tables are: runs of lines with figures, and the header lines above each."""

import re
from dataclasses import dataclass
from statistics import median

from tablegen.read.pdf.columns import PdfColumn, find_columns, fit_columns, overlapped
from tablegen.read.pdf.frames import find_frames
from tablegen.read.pdf.geometry import BLANK_LINE_EM, FEWEST_ROWS, LARGER, LEADING_EM, Ruling
from tablegen.read.pdf.lines import PdfLine

_ROW_GAP_EM = 2.6  # more white space than this ends a run of rows, or a header
_BLOCK_GAP_EM = 6.0  # blocks of one table stand no further apart
_KEY_ROOM_EM = 1.5  # rows with less white space between them have no row of its own there
_PICTURE_EM = 12  # a sketch in a header is no higher
_PROSE_WORDS = 7  # a phrase this long is a sentence rather than a label
_NOTE_WORDS = 4  # a header that opens with a mark has no more
_FEWEST_HEADER_LINES = 3  # between two runs of rows; fewer with one name each may be a subheading
_MOST_HEADER_LINES = 16  # so that it does not swallow the text above it
_HEADER_GAP_EM = 1  # a line further above a complete header is not part of it
_LARGE_TITLE_GAP_EM, _TITLE_GAP_EM = 0.5, 1.3  # tell a title from a spanner; larger type needs less white space
_TITLE_LEADING_EM = 0.6  # titles are set more loosely than cells
_HEADER_ROW_EM = 2  # a rule this near above a line puts the line inside the table
_CLOSING_ROW_EM = 1.5  # text further below the last row is a note
_NOTE_SIZE = 0.95  # against the last row: smaller type is a note too
_SUBHEADING_SIZE, _TITLE_SIZE, _HEADLINE_SIZE = 1.15, 1.2, 1.3  # against the text near by, by rank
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

    def regions(self) -> list[TableRegion]:
        runs = self._runs()
        bounds = []
        ceiling = len(self.lines)
        while runs:
            start, end = runs.pop()
            end = min(end, ceiling)
            if end <= start:  # the header of the table below took these lines
                continue
            while runs and self._continues(runs[-1], (start, end)):
                start = runs.pop()[0]
            columns = self._columns(start, end)
            first = self._header_start(start, self._floor(runs, start), columns)
            data = [line for line in self.lines[start:end] if line.is_data]
            figures = sum(len(line.figures) for line in data)
            names = [line for line in self.lines[first:start] if len(line.phrases) > 1]
            fills_header = names and abs(len(data[0].phrases) - len(names[-1].phrases)) <= 1
            is_table = len(data) > 1 or figures >= _FEWEST_LONE_FIGURES or fills_header
            if is_table and not _are_formulas(self.lines[first:end]):
                bounds.append((first, start, self._body_end(end, ceiling, columns)))
                ceiling = first
        return [TableRegion(self.lines[start:end], self.lines[first:start]) for first, start, end in reversed(bounds)]

    def _floor(self, runs: list[tuple[int, int]], start: int) -> int:
        """Where the rows of the table above end. Shorter runs may be header lines with figures."""
        below = self.lines[start:]
        for begin, end in reversed(runs):
            last, earlier = self.lines[end - 1], self.lines[max(end - _MOST_HEADER_LINES, 0) : end]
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
                goes_on = runs and runs[-1][1] == index and self._gap_em(index) < _ROW_GAP_EM
                runs.append((runs.pop()[0] if goes_on else index, index + 1))
        return runs

    def _is_key_between_rows(self, index: int) -> bool:
        """Tells whether a line only holds figures of merged cells, centred between the rows above and below it."""
        if not 0 < index < len(self.lines) - 1:
            return False
        above, line, below = self.lines[index - 1 : index + 2]
        is_squeezed = below.top - above.bottom < _KEY_ROOM_EM * line.size
        return above.is_data and below.is_data and line.figures == line.phrases and is_squeezed

    def _gap_em(self, index: int) -> float:
        """The white space above a line, or 0 if a vertical rule joins it to the line above."""
        above, below = self.lines[index - 1 : index + 1]
        return 0 if self._framed(above, below) else (below.top - above.bottom) / min(above.size, below.size)

    def _framed(self, above: PdfLine, below: PdfLine) -> bool:
        """Whether a vertical rule inside the table runs from one line to the other."""
        left = min(line.phrases[0].x for line in (above, below))
        right = max(line.phrases[-1].x for line in (above, below))
        return bool(self.ruling.vertical.between(left, right, above.y, below.y))

    def _continues(self, upper: tuple[int, int], lower: tuple[int, int]) -> bool:
        """Whether two runs are one table, with only wrapped labels or subheadings between them."""
        above, between, below = self.lines[slice(*upper)], self.lines[upper[1] : lower[0]], self.lines[slice(*lower)]
        gap_em = max(self._gap_em(index) for index in range(upper[1], lower[0] + 1))
        if gap_em > _BLOCK_GAP_EM or any(line.is_caption for line in between):
            return False
        columns = self._columns(lower[0], min(lower[1], lower[0] + _SAMPLE_ROWS))
        framed = self._framed(above[-1], below[0])
        if not framed and any(map(_is_footnote, between)) and not below[0].resembles(above):
            return False
        size = median(line.size for line in below)
        # Wrapped cells reach above and below the line of their row.
        apart = [line for line in between if above[-1].bottom < line.top and line.bottom < below[0].top]
        headings = [line for line in apart if _names_over_figures(line, columns) > 1]
        titled = any(_is_prose(line, columns) or line.size > _SUBHEADING_SIZE * size for line in between)
        # One long or large line is only a subheading, if rows like the last ones follow it directly.
        if titled and not framed and (headings or len(between) > 1 or not _is_row_like(above[-1], below[:1])):
            return False
        set_off = gap_em > BLANK_LINE_EM
        if set_off and not framed and self._are_ruled_unlike(above[-1], below[0]):
            return False
        like_header = (len(above) < FEWEST_ROWS or len(between) > len(headings)) and not _is_row_like(above[-1], below)
        if headings and (set_off or like_header):
            return False
        spanners = [line for line in apart if _names_over_figures(line, columns)]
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
        while start and self._gap_em(start) < _ROW_GAP_EM and not self.lines[start - 1].is_caption:
            start -= 1
        earlier = [line for line in self.lines[start : upper[1]] if len(line.phrases) > 1]
        first_data = next(line for line in earlier if line.is_data)
        if any(line.text == other.text for line in lines[:-1] for other in earlier if not other.is_data):
            return True
        # A header of figures, such as diameters, is known by the name in its corner above a column of figures.
        corner = lines[-1].phrases[0]
        named = not corner.is_figure and corner.text == first_data.phrases[0].text and columns[0].holds_figures
        return named or (lines[-1].text == first_data.text and not corner.is_figure)

    def _header_start(self, start: int, floor: int, columns: list[PdfColumn]) -> int:
        first = start
        size = self.lines[start].size
        while first > max(floor, start - _MOST_HEADER_LINES):
            line = self.lines[first - 1]
            if self._gap_em(first) >= _ROW_GAP_EM and not (first < start and self._is_above_pictures(first, columns)):
                break
            framed = self._framed(line, self.lines[first])
            if line.is_caption or (
                not framed and (line.phrases[0].size > _HEADLINE_SIZE * size or _is_prose(line, columns))
            ):
                break
            if not framed and _is_footnote(line):
                break
            headed = any(len(below.phrases) > 1 for below in self.lines[first:start])
            is_name = sum(not p.is_figure and columns[0].right < p.x < columns[-1].right for p in line.phrases) > 1
            outside = line.is_data or (not is_name and self._above_top_rule(first - 1, columns))
            if headed and outside and self._gap_em(first) > _HEADER_GAP_EM and line.phrases[0].left < columns[0].right:
                break
            first -= 1
        while first < start and self._is_title(first, columns, size):
            first += 1
        return first

    def _is_above_pictures(self, index: int, columns: list[PdfColumn]) -> bool:
        """Tells whether the white space above a header line holds sketches of the columns, with their names above."""
        line, below = self.lines[index - 1 : index + 1]
        rules = self.ruling.horizontal.between(line.y, below.y, columns[0].x, columns[-1].x)
        is_named = 2 * _names_over_figures(line, columns) >= max(len(columns) - 2, FEWEST_ROWS)
        follows_rows = any(other.is_data for other in self.lines[max(index - 2, 0) : index])
        return (
            is_named
            and not follows_rows
            and len(below.phrases) > 1
            and len(rules) < 2
            and self._gap_em(index) < _PICTURE_EM
        )

    def _full_rules(self, low: float, high: float, columns: list[PdfColumn]) -> bool:
        return bool(self.ruling.horizontal.between(low, high, columns[0].x, columns[-1].x))

    def _above_top_rule(self, index: int, columns: list[PdfColumn]) -> bool:
        line, below = self.lines[index : index + 2]
        roof = line.top - _HEADER_ROW_EM * line.size
        return self._full_rules(line.y, below.y, columns) and not self._full_rules(roof, line.y, columns)

    def _is_title(self, index: int, columns: list[PdfColumn], body_size: float) -> bool:
        line, below = self.lines[index : index + 2]
        if line.is_turned or self._framed(line, below):
            return False
        opening = line.phrases[0]
        if (
            opening.size > _TITLE_SIZE * max(body_size, below.size)
            and opening.left < columns[0].right
            and not line.is_data
        ):
            return True  # also with a remark at the other end of its line
        numbered = len(line.phrases) == 2 and line.figures == line.phrases[:1]
        if len(line.phrases) > 1 and not numbered:
            return False
        is_large = line.size > _TITLE_SIZE * body_size and line.phrases[0].left < columns[0].right
        if is_large or (index and self._wraps_title(index, columns)):
            return True
        if line.phrases[0].left < columns[0].right:
            wraps = below.top - line.bottom < LEADING_EM * line.size and line.phrases[-1].right < columns[-1].left
            return not (wraps and len(overlapped(columns, line.phrases[0].left, line.phrases[-1].right)) < 2)
        widest_gap_em = _LARGE_TITLE_GAP_EM if line.size > LARGER * below.size else _TITLE_GAP_EM
        return self._above_top_rule(index, columns) or self._gap_em(index + 1) > widest_gap_em

    def _wraps_title(self, index: int, columns: list[PdfColumn]) -> bool:
        """Whether a line goes on with the title above it, and is parted from the line below."""
        above, line, below = self.lines[index - 1 : index + 2]
        if above.is_data or self._full_rules(above.y, line.y, columns):
            return False
        close = line.top - above.bottom < _TITLE_LEADING_EM * line.size
        set_off = self._gap_em(index + 1) > self._gap_em(index) + LEADING_EM
        return close and (set_off or self._full_rules(line.y, below.y, columns))

    def _body_end(self, end: int, ceiling: int, columns: list[PdfColumn]) -> int:
        """Extends the body over the wrapped text of its last row, and over closing rows without figures."""
        while end < ceiling:
            above, line = self.lines[end - 1 : end + 1]
            hits = [overlapped(columns, phrase.left, phrase.right) for phrase in line.phrases]
            in_columns = all(len(hit) == 1 for hit in hits) and not line.is_caption
            gap = self._gap_em(end)
            ruled_off = self._full_rules(above.y, line.y, columns)
            closed = self._full_rules(line.y, line.bottom + line.size, columns)
            leading = _TITLE_LEADING_EM if closed or (line.text[0].islower() and hits[0] != [0]) else LEADING_EM
            wraps = gap < leading and not ruled_off and line.size > _NOTE_SIZE * above.size
            row = gap < _CLOSING_ROW_EM and (len(hits) > 1 or bool(line.figures)) and (closed or not ruled_off)
            walled = self.ruling.vertical.between(columns[0].x, columns[-1].x, above.y, line.y)
            is_abreast = above.is_data and line.top < above.bottom and all(len(hit) < 2 for hit in hits)
            if not (walled or is_abreast or (in_columns and (wraps or row))):
                break
            end += 1
        return end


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


def _is_footnote(line: PdfLine) -> bool:
    return line.is_note and len(line.phrases) == 1 and len(line.phrases[0].words) > _NOTE_WORDS


def _is_row_like(line: PdfLine, below: list[PdfLine]) -> bool:
    """Whether a line resembles the rows below it, and so is no header with figures in it."""
    return len(line.figures) > 1 and line.resembles(below[:FEWEST_ROWS])


def _names_over_figures(line: PdfLine, columns: list[PdfColumn]) -> int:
    """How many texts of a line stand over columns of figures, the leading column aside."""
    numeric = [column for column in columns[1:] if column.holds_figures]
    texts = [phrase for phrase in line.phrases if not phrase.is_figure and not phrase.turned]
    return sum(bool(overlapped(numeric, text.left - text.size, text.right + text.size)) for text in texts)


def _is_prose(line: PdfLine, columns: list[PdfColumn]) -> bool:
    numeric = [column for column in columns[1:] if column.holds_figures] or columns[-1:]
    return any(
        len(phrase.words) >= _PROSE_WORDS and phrase.left < columns[0].right and phrase.right > numeric[:2][-1].left
        for phrase in line.phrases
    )

"""How far a table reaches beyond its rows of figures: up through its header, and down over its last lines."""

from tablegen.read.layout.columns import PdfColumn, overlapped
from tablegen.read.layout.geometry import FEWEST_ROWS, LARGER, LEADING_EM, Ruling
from tablegen.read.layout.lines import PdfLine

ROW_GAP_EM = 2.6  # more white space than this ends a run of rows, or a header
_PICTURE_EM = 12  # a sketch in a header is no higher
_PROSE_WORDS = 7  # a phrase this long is a sentence rather than a label
_NOTE_WORDS = 4  # a header that opens with a mark has no more
MOST_HEADER_LINES = 16  # so that it does not swallow the text above it
_HEADER_GAP_EM = 1  # a line further above a complete header is not part of it
_LARGE_TITLE_GAP_EM, _TITLE_GAP_EM = 0.5, 1.3  # tell a title from a spanner; larger type needs less white space
_TITLE_LEADING_EM = 0.6  # titles are set more loosely than cells
_HEADER_ROW_EM = 2  # a rule this near above a line puts the line inside the table
_CLOSING_ROW_EM = 1.5  # text further below the last row is a note
_NOTE_SIZE = 0.95  # against the last row: smaller type is a note too
_TITLE_SIZE, _HEADLINE_SIZE = 1.2, 1.3  # against the text near by


class BoundsFinder:
    """Works on indices into `lines`, which run from top to bottom."""

    def __init__(self, lines: list[PdfLine], ruling: Ruling) -> None:
        self.lines = lines
        self.ruling = ruling

    def gap_em(self, index: int) -> float:
        """The white space above a line, or 0 if a vertical rule joins it to the line above."""
        above, below = self.lines[index - 1 : index + 1]
        return 0 if self.are_joined(above, below) else (below.top - above.bottom) / min(above.size, below.size)

    def are_joined(self, above: PdfLine, below: PdfLine) -> bool:
        """Whether a vertical rule inside the table runs from one line to the other."""
        left = min(line.phrases[0].x for line in (above, below))
        right = max(line.phrases[-1].x for line in (above, below))
        return bool(self.ruling.vertical.between(left, right, above.y, below.y))

    def header_start(self, start: int, floor: int, columns: list[PdfColumn]) -> int:
        """Finds the first line of the header over the rows from `start`. It lies no higher than `floor`."""
        first = start
        size = self.lines[start].size
        while first > max(floor, start - MOST_HEADER_LINES):
            line = self.lines[first - 1]
            if self.gap_em(first) >= ROW_GAP_EM and not (first < start and self._is_above_pictures(first, columns)):
                break
            framed = self.are_joined(line, self.lines[first])
            if line.is_caption or (
                not framed and (line.phrases[0].size > _HEADLINE_SIZE * size or is_prose(line, columns))
            ):
                break
            if not framed and is_footnote(line):
                break
            headed = any(len(below.phrases) > 1 for below in self.lines[first:start])
            is_name = sum(not p.is_figure and columns[0].right < p.x < columns[-1].right for p in line.phrases) > 1
            outside = line.is_data or (not is_name and self._above_top_rule(first - 1, columns))
            if headed and outside and self.gap_em(first) > _HEADER_GAP_EM and line.phrases[0].left < columns[0].right:
                break
            first -= 1
        while first < start and self._is_title(first, columns, size):
            first += 1
        return first

    def _is_above_pictures(self, index: int, columns: list[PdfColumn]) -> bool:
        """Tells whether the white space above a header line holds sketches of the columns, with their names above."""
        line, below = self.lines[index - 1 : index + 1]
        rules = self.ruling.horizontal.between(line.y, below.y, columns[0].x, columns[-1].x)
        is_named = 2 * names_over_figures(line, columns) >= max(len(columns) - 2, FEWEST_ROWS)
        follows_rows = any(other.is_data for other in self.lines[max(index - 2, 0) : index])
        return (
            is_named
            and not follows_rows
            and len(below.phrases) > 1
            and len(rules) < 2
            and self.gap_em(index) < _PICTURE_EM
        )

    def _full_rules(self, low: float, high: float, columns: list[PdfColumn]) -> bool:
        return bool(self.ruling.horizontal.between(low, high, columns[0].x, columns[-1].x))

    def _above_top_rule(self, index: int, columns: list[PdfColumn]) -> bool:
        line, below = self.lines[index : index + 2]
        roof = line.top - _HEADER_ROW_EM * line.size
        return self._full_rules(line.y, below.y, columns) and not self._full_rules(roof, line.y, columns)

    def _is_title(self, index: int, columns: list[PdfColumn], body_size: float) -> bool:
        line, below = self.lines[index : index + 2]
        if line.is_turned or self.are_joined(line, below):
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
        return self._above_top_rule(index, columns) or self.gap_em(index + 1) > widest_gap_em

    def _wraps_title(self, index: int, columns: list[PdfColumn]) -> bool:
        """Whether a line goes on with the title above it, and is parted from the line below."""
        above, line, below = self.lines[index - 1 : index + 2]
        if above.is_data or self._full_rules(above.y, line.y, columns):
            return False
        close = line.top - above.bottom < _TITLE_LEADING_EM * line.size
        set_off = self.gap_em(index + 1) > self.gap_em(index) + LEADING_EM
        return close and (set_off or self._full_rules(line.y, below.y, columns))

    def body_end(self, end: int, ceiling: int, columns: list[PdfColumn]) -> int:
        """Extends the body over the wrapped text of its last row, and over closing rows without figures."""
        while end < ceiling:
            above, line = self.lines[end - 1 : end + 1]
            hits = [overlapped(columns, phrase.left, phrase.right) for phrase in line.phrases]
            in_columns = all(len(hit) == 1 for hit in hits) and not line.is_caption
            gap = self.gap_em(end)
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


def is_footnote(line: PdfLine) -> bool:
    return line.is_note and len(line.phrases) == 1 and len(line.phrases[0].words) > _NOTE_WORDS


def names_over_figures(line: PdfLine, columns: list[PdfColumn]) -> int:
    """How many texts of a line stand over columns of figures, the leading column aside."""
    numeric = [column for column in columns[1:] if column.holds_figures]
    texts = [phrase for phrase in line.phrases if not phrase.is_figure and not phrase.turned]
    return sum(bool(overlapped(numeric, text.left - text.size, text.right + text.size)) for text in texts)


def is_prose(line: PdfLine, columns: list[PdfColumn]) -> bool:
    numeric = [column for column in columns[1:] if column.holds_figures] or columns[-1:]
    return any(
        len(phrase.words) >= _PROSE_WORDS and phrase.left < columns[0].right and phrase.right > numeric[:2][-1].left
        for phrase in line.phrases
    )

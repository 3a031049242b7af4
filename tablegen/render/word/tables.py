"""A layout as a Word table."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from tablegen.catalog.schema import Sketch
from tablegen.render.layout import TONE_FILLS, Box, Layout
from tablegen.render.measure import SKETCH_EMS, column_extents, fit_columns
from tablegen.render.theme import POINTS_PER_MM, Style
from tablegen.render.word.footnotes import WordFootnotes
from tablegen.render.word.markup import TWIPS_PER_MM, paragraph, rule, run, runs, shading, style_id, tag
from tablegen.render.word.styles import SHORT_TABLE_STYLE, TABLE_STYLE, TABLE_TYPE, StyleSheet
from tablegen.text import Phrase, format_number, join

_SIZES = (TABLE_TYPE, 7.5, 6.5)  # pt. Each adds a set of styles, so they are few
_GAPS = (1.0, 0.5)  # ems between columns: where there is room, and at least
_BOLD = 1.05  # how much wider Word's bold headers run than the booklet's semibold ones
MOST_ROWS_OF_SHORT = 26  # a table that is kept on one page
_LIFT_EMS = 10  # the width at which the angles of a lifting point can be read
_DIGIT_EMS = 0.5


def fitting_size(layouts: Sequence[Layout], style: Style, width: float) -> float:
    """Gives the largest type in which all the layouts fit into `width` mm, in half points."""
    extents = [column_extents(layout, style.language)[0] for layout in layouts]
    needed = max((_BOLD * style.theme.breadth * sum(least) + _GAPS[1] * len(least) for least in extents), default=1)
    largest = width * POINTS_PER_MM / needed
    return next((size for size in _SIZES if size <= largest), max(1, math.floor(2 * largest) / 2))


def is_readable(size: float) -> bool:
    return size >= _SIZES[-1]


@dataclass
class WordTable:
    layout: Layout
    style: Style
    width: float  # mm
    size: float  # pt
    sheet: StyleSheet
    footnotes: WordFootnotes
    sketch: Callable[[Sketch, float], str]  # the run that shows it, so many mm wide

    def __post_init__(self) -> None:
        self._em = self.size / POINTS_PER_MM
        scale = self._em * _BOLD * self.style.theme.breadth
        least, natural = ([scale * each for each in side] for side in column_extents(self.layout, self.style.language))
        self._gap = min(_GAPS[0] * self._em, max(0, self.width - sum(least)) / len(least))
        self._widths = [each + self._gap for each in fit_columns(least, natural, self.width - self._gap * len(least))]
        self._wraps = sum(natural) > self.width
        self._digit = _DIGIT_EMS * self._em * self.style.theme.breadth
        self._figures = [self._figure_room(column) for column in range(self.layout.columns)]
        groups = [box for box in self.layout.boxes if box.height > 1 or box.kind == "heading"]
        self._ruled = {box.row for box in groups} | {box.row + box.height for box in groups if box.height > 1}

    def xml(self, title: Phrase, banners: list[Phrase]) -> str:
        """The banners become a row of the header, so that they stand on each page and go wherever the table goes."""
        inset = [tag(side, w=self._gap / 2 * TWIPS_PER_MM, type="dxa") for side in ("left", "right")]
        is_short = self.layout.rows <= MOST_ROWS_OF_SHORT and not self._wraps
        properties = [
            tag("tblStyle", val=style_id(SHORT_TABLE_STYLE if is_short else TABLE_STYLE)),
            tag("tblW", w=self.width * TWIPS_PER_MM, type="dxa"),
            tag("tblLayout", type="fixed"),
            tag("tblCellMar", *inset),
            tag("tblLook", val="0420", firstRow=1, noHBand=0, noVBand=1),
            tag("tblCaption", val=self.style.plain(title)) if title else "",
        ]
        grid = tag("tblGrid", *(tag("gridCol", w=width * TWIPS_PER_MM) for width in self._widths))
        rows = [
            _row("".join(self._cell(box, row) for box in boxes), repeats=row < self.layout.header_rows)
            for row, boxes in self._rows()
        ]
        return tag("tbl", tag("tblPr", *properties), grid, self._banner_row(banners), *rows)

    def _banner_row(self, banners: list[Phrase]) -> str:
        lines = [paragraph(self.sheet.sized("Table Banner", self.size), self._text(line)) for line in banners]
        whole = Box("text", width=self.layout.columns)
        return _row(tag("tc", tag("tcPr", self._extent(whole)), *lines), repeats=True) if lines else ""

    def _rows(self) -> Iterator[tuple[int, list[Box]]]:
        """Gives each row the boxes that begin in it or reach down into it, with no hole between them."""
        starts = {(box.row + down, box.column): box for box in self.layout.boxes for down in range(box.height)}
        for row in range(self.layout.rows):
            boxes, column = [], 0
            while column < self.layout.columns:
                boxes.append(starts.get((row, column)) or Box("text", row=row, column=column))
                column += boxes[-1].width
            yield row, boxes

    def _cell(self, box: Box, row: int) -> str:
        colours, head = self.style.theme.colours, self.layout.header_rows
        # A page may break within a group of rows, so a figure that leads them is repeated rather than merged.
        is_merged = box.height > 1 and (box.row < head or box.kind != "number")
        rules = [
            rule("top", 0.25, colours.muted) if row > head and row in self._ruled else "",
            rule("bottom", 0.5, colours.accent) if row == head - 1 or box.row + box.height == head else "",
        ]
        is_aligned = _is_aligned(box)
        _, inset = self._figures[box.column]
        margins = tag("left", w=inset * TWIPS_PER_MM, type="dxa") + tag("right", w=0, type="dxa")
        properties = [
            self._extent(box),
            tag("vMerge", val="restart" if row == box.row else "continue") if is_merged else "",
            tag("tcBorders", *rules) if any(rules) else "",
            shading(TONE_FILLS[box.tone]) if box.tone else "",
            tag("tcMar", margins) if is_aligned else "",
            tag("vAlign", val="bottom" if row < head else "top" if self._wraps or is_merged else "center"),
        ]
        name = self._figure_style(box) if is_aligned else self.sheet.sized(self._style_of(box), self.size)
        if row == box.row:
            content = self._content(box)
        else:
            content = "" if is_merged else run(self.style.plain(box.texts(self.style.language)[0]), "Muted")
        return tag("tc", tag("tcPr", *properties), paragraph(name, content))

    def _extent(self, box: Box) -> str:
        width = sum(self._widths[box.column : box.column + box.width]) * TWIPS_PER_MM
        return tag("tcW", w=width, type="dxa") + (tag("gridSpan", val=box.width) if box.width > 1 else "")

    def _style_of(self, box: Box) -> str:
        if box.kind in ("spanner", "heading"):
            return "Table Spanner" if box.kind == "spanner" else "Table Group"
        if box.row < self.layout.header_rows:
            return "Table Header Left" if box.left else "Table Header"
        return "Table Label" if box.left else "Table Text"

    def _content(self, box: Box) -> str:
        text = join("\n", box.texts(self.style.language))
        is_key = box.column < self.layout.leading == 1
        is_strong = box.number is not None and (box.tone or is_key)
        content = run(self.style.plain(text), "Emphasised Figure") if is_strong else self._text(text)
        content += self.footnotes.in_cell(box.marks)
        if box.sketch:
            width = _LIFT_EMS if box.sketch.is_lift and box.width > 2 else SKETCH_EMS
            content += run("\n") * bool(content) + self.sketch(box.sketch, round(width * self._em, 1))
        return content

    def _text(self, text: Phrase) -> str:
        return runs(text.runs(self.style.language))

    def _figure_room(self, column: int) -> tuple[float, float]:
        """Gives the digits before the decimal mark of the column's longest figure, and the inset that centres it."""
        numbers = [box.number for box in self.layout.boxes if box.column == column and _is_aligned(box)]
        extents = [_digits(number) for number in numbers if number is not None]
        whole, fraction = map(max, zip((0, 0), *extents, strict=True))
        return whole, max(0, self._widths[column] - _BOLD * (whole + fraction) * self._digit) / 2

    def _figure_style(self, box: Box) -> str:
        """Indents a shorter figure. A decimal tab would look for the mark of the reader's system, not the table's."""
        assert box.number is not None
        lacking = self._figures[box.column][0] - _digits(box.number)[0]
        return self.sheet.indented(self.sheet.sized("Table Figure", self.size), lacking, lacking * self._digit)


def _is_aligned(box: Box) -> bool:
    """Tells whether it is one of a column of figures. Parameters of different kinds are only centred."""
    return box.number is not None and box.width == 1 and not box.datum


def _digits(number: Decimal) -> tuple[float, float]:
    """Measures a figure before and from its decimal mark, in digits. A sign or a separator is half as wide."""
    whole, mark, fraction = format_number(number, grouped=True).partition(".")
    return sum(1 if char.isdigit() else 0.5 for char in whole), len(mark) / 2 + len(fraction)


def _row(cells: str, *, repeats: bool) -> str:
    return tag("tr", tag("trPr", tag("cantSplit"), tag("tblHeader") * repeats), cells)

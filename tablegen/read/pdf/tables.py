"""The tables of one page."""

import math
from collections import defaultdict
from dataclasses import dataclass
from statistics import median

from tablegen.read.pdf.body import body_cells, row_pitch
from tablegen.read.pdf.cells import PdfCell
from tablegen.read.pdf.columns import PdfColumn, find_columns, overlapped, split_at_gutters
from tablegen.read.pdf.geometry import CLEAR_MAJORITY, FEWEST_ROWS, LEADING_EM, Extent, Ruling, turn
from tablegen.read.pdf.heading import header_cells
from tablegen.read.pdf.ink import Glyph, Ink
from tablegen.read.pdf.lines import WIDEST_LABEL_EM, PdfLine, PdfPhrase, find_lines, find_phrases
from tablegen.read.pdf.neighbours import find_divide
from tablegen.read.pdf.regions import SUBHEADING_SIZE, TableRegion, find_regions

_DIGIT_WEIGHT = 20  # the figures give the main direction, even on a page of prose that runs another way
_WATERMARK_SIZE = 1.6  # against the main text; no turned label is this large
_LABEL_GAP_EM = 0.4  # more white space between two lines makes them two labels
_BETWEEN_ROWS_EM = 1.2  # a key centred between two rows is less than a line from either
_OUTER_KEY_EM = 2  # a figure further right of the table is a page number or the like
_MARGIN_EM = 4  # turned text further from the table belongs to the page


@dataclass
class PdfTable:
    cells: list[PdfCell]
    columns: list[PdfColumn]
    header_rows: int
    title: list[str]
    has_caption: bool  # a title that opens a new table, as a running head does not
    angle: int
    lead: list[str]  # all lines between the table before and this one

    @property
    def height(self) -> int:
        return max(cell.bottom for cell in self.cells) + 1


def find_tables(ink: Ink) -> list[PdfTable]:
    """Finds the tables of a page. Text that runs across the main direction gives either more tables or labels."""
    by_angle: dict[int, list[Glyph]] = defaultdict(list)
    for glyph in ink.glyphs:
        by_angle[glyph.angle].append(glyph)
    square = [angle for angle in by_angle if angle % 90 == 0]
    if not square:
        return []
    main = max(square, key=lambda angle: sum(1 + _DIGIT_WEIGHT * glyph.text.isdigit() for glyph in by_angle[angle]))
    usual_size = median(glyph.size for glyph in by_angle[main])
    ruling = Ruling.of(ink.segments, main)
    phrases = find_phrases(by_angle.pop(main), ruling.vertical)
    sideways = []
    for angle, glyphs in by_angle.items():
        turned_ruling = Ruling.of(ink.segments if angle in square else [], angle)
        turned = find_phrases(glyphs, turned_ruling.vertical)
        if angle in square and sum(len(line.figures) > 1 for line in find_lines(turned)) >= FEWEST_ROWS:
            sideways += _tables(turned, turned_ruling, angle)
        else:
            labels = _join_wrapped([p for p in turned if p.size < _WATERMARK_SIZE * usual_size], turned_ruling)
            phrases += [_as_label(label, angle, main) for label in labels]
    return _tables(phrases, ruling, main) + sideways


def _join_wrapped(phrases: list[PdfPhrase], ruling: Ruling) -> list[PdfPhrase]:
    labels: list[PdfPhrase] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.y):
        for index, label in enumerate(labels):
            close = -LEADING_EM < (phrase.top - label.bottom) / phrase.size < _LABEL_GAP_EM
            beneath = label.left < phrase.right and phrase.left < label.right
            if close and beneath and not ruling.horizontal.between(label.y, phrase.y, phrase.x):
                extent = Extent.around(label.extent.corners() + phrase.extent.corners())
                labels[index] = PdfPhrase(label.words + phrase.words, extent)
                break
        else:
            labels.append(phrase)
    return labels


def _as_label(phrase: PdfPhrase, angle: int, main: int) -> PdfPhrase:
    corners = [turn(turn(corner, angle), main) for corner in phrase.extent.corners()]
    extent = Extent.around(corners)
    if angle % 90:  # a slanted header points at its column with its lower end
        foot = max(corners, key=lambda corner: corner[1])[0]
        extent = extent._replace(left=foot - phrase.size / 2, right=foot + phrase.size / 2)
    return PdfPhrase(phrase.words, extent, turned=True)


def _tables(phrases: list[PdfPhrase], ruling: Ruling, angle: int) -> list[PdfTable]:
    lines = find_lines(phrases)
    regions = find_regions(lines, ruling)
    tables: list[PdfTable] = []
    floor = 0
    for index, region in enumerate(regions):
        x = None if region.is_framed else find_divide(region, ruling)
        if x is not None:
            top = regions[index - 1].body[-1].bottom if index else -math.inf
            later = [line.top for each in regions[index + 1 :] for line in (*each.title, *each.header, *each.body)]
            bottom = max(min(later, default=math.inf), region.body[-1].bottom)
            beside = [phrase for phrase in phrases if top < phrase.y < bottom]
            sides = [phrase for phrase in beside if phrase.x < x], [phrase for phrase in beside if phrase.x >= x]
            if all(sides):
                parts = [*sides, [phrase for phrase in phrases if phrase.y >= bottom]]
                return tables + [table for part in parts for table in _tables(part, ruling, angle)]
        tables.append(_table(region, lines[floor : lines.index([*region.header, *region.body][0])], ruling, angle))
        floor = lines.index(region.body[-1]) + 1
    return tables


def _table(region: TableRegion, lead: list[PdfLine], ruling: Ruling, angle: int) -> PdfTable:
    header, body = list(region.header), list(region.body)
    columns = _columns(body, header, ruling)
    while not region.is_framed and len(body) >= FEWEST_ROWS and _heads_columns(body[0], body[1], columns):
        header.append(body.pop(0))
    while not region.is_framed and len(header) > 1 and _is_subheading(header[-1], header[-2], columns, ruling):
        body.insert(0, header.pop())
    body = [split_at_gutters(line, columns) for line in body]
    columns = _columns(body, header, ruling)
    header = [split_at_gutters(line, columns) for line in _without_margin_text(header, columns)]
    _add_empty_columns(columns, header)
    head = header_cells(header, columns, ruling, row_pitch(columns))
    header_rows = max((cell.bottom + 1 for cell in head), default=0)
    cells = body_cells(_without_margin_text(body, columns), columns, ruling)
    for cell in cells:
        cell.top += header_rows
        cell.bottom += header_rows
    has_caption = any(line.is_caption or line.size > SUBHEADING_SIZE * body[0].size for line in region.title)
    title = [line.text for line in region.title]
    return PdfTable(head + cells, columns, header_rows, title, has_caption, angle, [line.text for line in lead])


def _columns(body: list[PdfLine], header: list[PdfLine], ruling: Ruling) -> list[PdfColumn]:
    """Finds the columns of the data lines, and of keys that are centred between those lines."""
    data = [line for line in body if line.is_data] or body
    columns = find_columns(data, ruling.vertical, header)
    reach = columns[0].left - WIDEST_LABEL_EM * data[0].size, columns[-1].right + _OUTER_KEY_EM * data[0].size
    keys = [
        PdfLine([phrase])
        for line in body
        if line not in data and any(abs(line.y - row.y) < _BETWEEN_ROWS_EM * line.size for row in data)
        for phrase in line.phrases
        if not overlapped(columns, phrase.left, phrase.right)
        and (phrase.is_figure or phrase.turned or phrase.right < columns[0].left)
        and reach[0] < phrase.x < reach[1]
    ]
    return find_columns(data + keys, ruling.vertical, header) if keys else columns


def _without_margin_text(lines: list[PdfLine], columns: list[PdfColumn]) -> list[PdfLine]:
    """Drops turned text that runs along the page's edge."""
    left, right = columns[0].left, columns[-1].right
    kept = [
        [p for p in line.phrases if not p.turned or left - _MARGIN_EM * p.size < p.x < right + _MARGIN_EM * p.size]
        for line in lines
    ]
    return [PdfLine(phrases) for phrases in kept if phrases]


def _heads_columns(line: PdfLine, below: PdfLine, columns: list[PdfColumn]) -> bool:
    """Whether the first line with figures is a header: it has spanners, or names above columns of figures."""
    hits = [overlapped(columns, phrase.left, phrase.right) for phrase in line.phrases]
    names = sum(
        not phrase.is_figure and any(columns[index].holds_figures for index in hit)
        for phrase, hit in zip(line.phrases, hits, strict=True)
    )
    sparse = len(line.phrases) < CLEAR_MAJORITY * len(columns) and len(line.phrases) < len(below.phrases)
    return line.is_data and (
        2 * names >= len(line.figures) or (sparse and (hits[0] != [0] or any(len(hit) != 1 for hit in hits)))
    )


def _is_subheading(line: PdfLine, above: PdfLine, columns: list[PdfColumn], ruling: Ruling) -> bool:
    """Whether the last line above the figures opens their first block, or is the start of their first label."""
    if len(line.phrases) > 1 or line.is_turned:
        return False
    if ruling.horizontal.between(above.y, line.y, columns[0].x, columns[-1].x):
        return True
    return line.phrases[0].left < columns[0].right and line.top - above.bottom > _LABEL_GAP_EM * line.size


def _add_empty_columns(columns: list[PdfColumn], header: list[PdfLine]) -> None:
    """Adds the columns that have a header but no values, where one header line names all the other columns."""
    for line in header:
        hits = [overlapped(columns, phrase.left, phrase.right) for phrase in line.phrases]
        if {index for hit in hits for index in hit} == set(range(len(columns))) and all(len(hit) < 2 for hit in hits):
            columns += [PdfColumn(p.left, p.right) for p, hit in zip(line.phrases, hits, strict=True) if not hit]
            columns.sort(key=lambda column: column.left)

"""Finds the tables among phrases that run in one direction, and sets each in rows and columns."""

import math
from itertools import pairwise

from tablegen.read.layout.body import body_cells, row_pitch
from tablegen.read.layout.boxes import find_boxes
from tablegen.read.layout.cells import PdfTable
from tablegen.read.layout.columns import PdfColumn, find_columns, overlapped, split_at_gutters
from tablegen.read.layout.geometry import CLEAR_MAJORITY, FEWEST_ROWS, LABEL_GAP_EM, LARGER, SAME_PLACE_EM, Ruling
from tablegen.read.layout.heading import header_cells
from tablegen.read.layout.lattice import read_lattice
from tablegen.read.layout.lines import WIDEST_LABEL_EM, PdfLine, PdfPhrase, find_lines
from tablegen.read.layout.neighbours import divide
from tablegen.read.layout.regions import TableRegion, find_regions
from tablegen.read.numbers import values_of

_BETWEEN_ROWS_EM = 1.2  # a key centred between two rows is less than a line from either
_OUTER_KEY_EM = 2  # a figure further right of the table is a page number or the like
_CENTRED_EM = 0.5  # a spanner over all but the keys is further from the middle of its table
_MARGIN_EM = 4  # turned text further from the table belongs to the page


def find_tables(phrases: list[PdfPhrase], ruling: Ruling) -> list[PdfTable]:
    """Finds the tables in ruled boxes, each by itself, and then those among the other phrases."""
    tables = []
    for box in find_boxes(phrases, ruling):
        lattice = read_lattice(box, ruling)
        tables += [lattice] if lattice else _open_tables(box.lines, ruling)
        phrases = [phrase for phrase in phrases if not box.extent.holds(phrase.x, phrase.y)]
    return tables + _open_tables(find_lines(phrases), ruling)


def _open_tables(lines: list[PdfLine], ruling: Ruling) -> list[PdfTable]:
    """Finds tables by their lines of figures."""
    return [_table(region, ruling) for part in divide(lines, ruling) for region in find_regions(part, ruling)]


def _table(region: TableRegion, ruling: Ruling) -> PdfTable:
    header, body = list(region.header), list(region.body)
    columns = _columns(body, header, ruling)
    if not region.is_framed:
        lines, end = header + body, len(header) + _count_header_lines(body, columns)
        while end > 1 and (
            _is_subheading(lines[:end], lines[end:], columns, ruling) or _opens_row(*lines[end - 2 : end + 1])
        ):
            end -= 1
        header, body = lines[:end], lines[end:]
    while len(header) > 1 and _is_title_bar(header[0], header[1], columns, ruling):
        del header[0]
    if len(header) == 1 and header[0].size > LARGER * body[0].size:
        header = [] if _is_title_bar(header[0], body[0], columns, ruling) else header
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
    return PdfTable(head + cells, columns, bool(head))


def _columns(body: list[PdfLine], header: list[PdfLine], ruling: Ruling) -> list[PdfColumn]:
    """Finds the columns of the data lines, and of keys that are centred between those lines."""
    data = [line for line in body if line.is_data] or list(body)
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
    if not keys:
        return columns
    for key in [key for key in keys if key.figures and key.extent.right < columns[0].left]:
        # In one line with a row, a key cannot pass for a cell of the next column that is set further left.
        index = min(range(len(data)), key=lambda index: abs(data[index].y - key.y))
        if data[0].y < key.y < data[-1].y and key.extent.right < data[index].extent.left:
            data[index] = PdfLine(key.phrases + data[index].phrases)
            keys.remove(key)
    return find_columns(data + keys, ruling.vertical, header)


def _without_margin_text(lines: list[PdfLine], columns: list[PdfColumn]) -> list[PdfLine]:
    """Drops turned text that runs along the page's edge."""
    left, right = columns[0].left, columns[-1].right
    kept = [
        [p for p in line.phrases if not p.turned or left - _MARGIN_EM * p.size < p.x < right + _MARGIN_EM * p.size]
        for line in lines
    ]
    return [PdfLine(phrases) for phrases in kept if phrases]


def _count_header_lines(body: list[PdfLine], columns: list[PdfColumn]) -> int:
    """Counts the first lines that belong to the header although they hold figures, with the text between them."""
    rows = [index for index, line in enumerate(body) if line.is_data]
    count = 0
    for index, following in pairwise(rows):
        if len(body) - index < FEWEST_ROWS or not _heads_columns(body[index:following], body[following], columns):
            break
        count = following
        while count > index + 1 and (body[count - 1].figures or body[count - 1].bottom > body[following].top):
            count -= 1  # a key or a wrapped label of the first row
    return count


def _heads_columns(lines: list[PdfLine], row: PdfLine, columns: list[PdfColumn]) -> bool:
    """Tells whether a line with figures is a header: it has spanners, or it or the text under it names columns."""
    line = lines[0]
    if row.top < line.bottom and row.extent.right < line.extent.left:  # the keys of a row whose cells have two lines
        return False
    hits = [overlapped(columns, phrase.left, phrase.right) for phrase in line.phrases]
    sparse = len(line.phrases) < CLEAR_MAJORITY * len(columns) and len(line.phrases) < len(row.phrases)
    if sparse and (hits[0] != [0] or any(len(hit) != 1 for hit in hits)):
        return True
    labels = [p for p in row.phrases if not p.is_figure and p.right < line.figures[0].left]
    if labels and _rises(line) and all(p.is_figure or p.right < labels[-1].left for p in line.phrases):
        return True
    wrapped = [other for other in lines if other.top - line.bottom < LABEL_GAP_EM * line.size]
    numeric = [column for column in columns if column.holds_figures]
    names = [p for other in wrapped for p in other.phrases if not p.is_figure and overlapped(numeric, p.left, p.right)]
    names_keys = any(name.right < line.figures[0].left and not name.turned for name in names)
    return 2 * len(names) >= len(line.figures) or (names_keys and not any(char.isdigit() for char in names[0].text))


def _rises(line: PdfLine) -> bool:
    """Tells whether the numbers of a line grow from left to right, as the sizes over a cross table do."""
    values = [values_of(phrase.text) for phrase in line.figures]
    return len(values) > 2 and all(one and two and one[0] < two[0] for one, two in pairwise(values))


def _is_title_bar(line: PdfLine, below: PdfLine, columns: list[PdfColumn], ruling: Ruling) -> bool:
    """Tells whether the first line of a header is a title: it is large, centred on the table or spans its keys."""
    first, last = columns[0].x, columns[-1].x
    if len(line.phrases) > 1 or line.is_turned or ruling.vertical.between(first, last, line.y):
        return False
    (text,) = line.phrases
    underlines = ruling.horizontal.between(line.y, below.y, text.x)
    if not all(rule.spans(first, last) for rule in underlines):
        return False
    rules = ruling.horizontal.between(line.top - line.size, math.inf, first, last)
    left, right = (rules[0].start, rules[0].end) if rules else (columns[0].left, columns[-1].right)
    is_centred = abs((left + right) / 2 - text.x) < _CENTRED_EM * line.size and len(text.words) > 1
    is_flush = text.left < first and (columns[:2][-1].left < text.right or _is_no_corner(text, below, columns))
    return line.size > LARGER * below.size or is_centred or is_flush


def _is_no_corner(text: PdfPhrase, below: PdfLine, columns: list[PdfColumn]) -> bool:
    """Tells whether words over the first column are too far out of line, or too far up, to begin its name."""
    name = below.phrases[0]
    if len(text.words) < 2 or name.text[0] in "[(" or name.text[0].islower():
        return False
    is_aligned = min(abs(name.left - text.left), abs(name.x - text.x), abs(name.right - text.right)) < text.size
    is_outside = text.left + text.size < columns[0].left or columns[0].right + text.size < text.right
    return name.top - text.bottom > LABEL_GAP_EM * text.size or (is_outside and not is_aligned)


def _is_subheading(header: list[PdfLine], body: list[PdfLine], columns: list[PdfColumn], ruling: Ruling) -> bool:
    """Tells whether the last line above the figures opens their first block, or is the start of their first label."""
    above, line = header[-2:]
    if len(line.phrases) > 1 or line.is_turned:
        return False
    (text,) = line.phrases
    later = [other.phrases[0] for other in body if len(other.phrases) == 1 and not other.figures]
    if text.left > columns[0].right and any(abs(other.x - text.x) < SAME_PLACE_EM * text.size for other in later):
        return True
    if ruling.horizontal.between(above.y, line.y, columns[0].x, columns[-1].x):
        return True
    return text.left < columns[0].right and line.top - above.bottom > LABEL_GAP_EM * line.size


def _opens_row(above: PdfLine, line: PdfLine, row: PdfLine) -> bool:
    """Tells whether a line begins the wrapped cells of the first row, whose other cells are centred on their height."""
    return (
        not line.is_turned and not line.is_data and above.bottom <= line.top and row.top < line.bottom and row.is_data
    )


def _add_empty_columns(columns: list[PdfColumn], header: list[PdfLine]) -> None:
    """Adds the columns that have a header but no values, where one header line names all the other columns."""
    for line in header:
        hits = [overlapped(columns, phrase.left, phrase.right) for phrase in line.phrases]
        if {index for hit in hits for index in hit} == set(range(len(columns))) and all(len(hit) < 2 for hit in hits):
            columns += [PdfColumn(p.left, p.right) for p, hit in zip(line.phrases, hits, strict=True) if not hit]
            columns.sort(key=lambda column: column.left)

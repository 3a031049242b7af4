"""Finds the lines of text that belong to a table: those above it, its title among them, and those below it."""

import math

from tablegen.read.layout.cells import PdfTable
from tablegen.read.layout.geometry import BLANK_LINE_EM, LARGER, Extent
from tablegen.read.layout.lines import PdfLine, PdfPhrase

_TITLE_GAP_EM = 3.6  # a title may stand a line further off than a header
_MOST_TITLE_LINES = 6  # so that it does not swallow the text above it
_MOST_INTRODUCTION_LINES = 8  # more running text parts a table from the heading above
_HEADING_SIZE = 1.15  # against the table's text: such a line opens a new table, as a running head does not
_SENTENCE_WORDS = 7  # a shorter line that ends in a full stop may end in an abbreviation


def attach_text(tables: list[PdfTable], lines: list[PdfLine], running_head: list[PdfPhrase]) -> None:
    """Gives each table its lead, title and trail from `lines`, which are in reading order and run as the tables do."""
    lanes = {table: _lane(table, tables) for table in tables}
    for line in lines:
        reached = [table for table in tables if lanes[table].shares_width(line.extent)]
        if any(table.extent.top < line.y < table.extent.bottom for table in reached):
            continue
        below = [table for table in reached if line.y <= table.extent.top]
        above = [table for table in reached if table.extent.bottom <= line.y]
        for table in below:
            if not any(other.extent.bottom <= table.extent.top for other in below):
                table.lead.append(line)
        for table in above:
            if not any(table.extent.bottom <= other.extent.top for other in above):
                table.trail.append(line)
    openings = {table: _opening(table, tables) for table in tables}
    for table, opening in openings.items():
        table.lead = [line for line in table.lead if line not in opening] + opening
        table.title = _without_sentences(opening)
        own = [line for line in opening if line.phrases[0] not in running_head]
        table.has_caption = any(line.is_caption or line.size > _HEADING_SIZE * table.size for line in own)
    titles = {line for opening in openings.values() for line in opening}
    for table in tables:
        table.trail = [line for line in table.trail if line not in titles]


def _lane(table: PdfTable, tables: list[PdfTable]) -> Extent:
    """Returns the strip of the page that a table does not share with one beside it."""
    own = table.extent
    beside = [other.extent for other in tables if other.extent.top < own.bottom and own.top < other.extent.bottom]
    left = max(((other.right + own.left) / 2 for other in beside if other.right <= own.left), default=-math.inf)
    right = min(((own.right + other.left) / 2 for other in beside if own.right <= other.left), default=math.inf)
    return own._replace(left=left, right=right)


def _opening(table: PdfTable, tables: list[PdfTable]) -> list[PdfLine]:
    """Returns the lines from a table's title down to the table."""
    reach = table.extent._replace(left=min([table.extent.left, *(line.extent.left for line in table.lead[-1:])]))
    lines = sorted((line for line in table.lead if reach.shares_width(line.extent)), key=lambda line: line.y)
    near: list[PdfLine] = []
    top, size = table.extent.top, table.size
    for line in reversed(lines):
        if top - line.bottom > _TITLE_GAP_EM * max(size, line.size):
            break
        near.insert(0, line)
        top, size = line.top, line.size
    start = _block_start(near, len(near), table.size)
    if start and not _without_sentences(near[start:]):  # an introduction, with the title above it
        headings = [i for i in range(start) if near[i].is_caption or near[i].size > _HEADING_SIZE * near[-1].size]
        if headings and len(near) - headings[-1] <= _MOST_INTRODUCTION_LINES:
            return near[_block_start(near, headings[-1] + 1, table.size) :]
    if not _without_sentences(near[start:]) or _is_note(near[start], table, tables):
        return []
    return near[start:]


def _block_start(lines: list[PdfLine], end: int, table_size: float) -> int:
    """Returns the index at which the title begins whose last line comes before `end`."""
    start = max(end - 1, 0)
    while start > max(0, end - _MOST_TITLE_LINES) and not lines[start].is_caption:
        above, line = lines[start - 1 : start + 1]
        gap_em = (line.top - above.bottom) / min(above.size, line.size)
        is_heading = line.size > LARGER * table_size
        if above.is_caption or above.size > LARGER * line.size:
            if is_heading and gap_em > BLANK_LINE_EM and not above.is_caption:
                break
        elif (is_heading and line.size > LARGER * above.size) or gap_em > BLANK_LINE_EM or above.is_note:
            break
        start -= 1
    return start


def _is_note(line: PdfLine, table: PdfTable, tables: list[PdfTable]) -> bool:
    """Tells whether a line above a table is a note on the table before."""
    if line.is_caption or line.size > LARGER * table.size:
        return False
    gaps = [line.top - other.extent.bottom for other in tables if line in other.trail]
    return line.is_note or any(2 * gap < table.extent.top - line.bottom for gap in gaps)


def _without_sentences(lines: list[PdfLine]) -> list[PdfLine]:
    """Drops the paragraph of running text with which `lines` end, if they do."""
    if not lines or not lines[-1].text.endswith("."):
        return lines
    start = len(lines)
    while start and abs(lines[start - 1].size - lines[-1].size) < (LARGER - 1) * lines[-1].size:
        start -= 1
    is_prose = any(len(line.text.split()) >= _SENTENCE_WORDS for line in lines[start:])
    if not is_prose or any(line.is_caption for line in lines[start:]):
        return lines
    first = next(i for i in range(start, len(lines)) if len(lines[i].text.split()) >= _SENTENCE_WORDS)
    return lines[:first]

"""Prints of the bundled tables with planted errors, in layouts other than tablegen's own."""

import random
from dataclasses import dataclass, field
from decimal import Decimal

import matplotlib
import xlsxwriter
from helpers import book
from reportlab.lib import colors
from reportlab.lib.pagesizes import A2
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

from tablegen.checking.align import Hints
from tablegen.checking.prints import check_file
from tablegen.report.table_layout import lay_out
from tablegen.table.book import compute_books
from tablegen.text import format_number


def with_errors(*targets):
    """A book in which one result of each table is wrong, and what is printed there, by table and cell."""
    (wrong,) = compute_books(targets)
    chance, planted = random.Random(6), {}
    for table in wrong.tables:
        cell = chance.choice([cell for cell in table.results if cell.has_value])
        step = Decimal(1).scaleb(-cell.precision.decimals(cell.value))
        cell.value = float(cell.rounded + 3 * step)
        cell._rounded = None
        planted[table.id, cell.id] = cell.rounded
    return wrong, planted


def assert_finds_exactly(planted, path, tables):
    """Every result is found once and matches, but for the planted ones, and nothing else is objected to."""
    comparisons, remainder = check_file(path, tables, Hints(), book(tables[0].catalog.name))
    assert [comparison.table.id for comparison in comparisons] == [table.id for table in tables]
    assert not (stray := [(j.id, j.printed_text) for j in remainder.objections]), stray
    judgements = [judgement for comparison in comparisons for judgement in comparison.judgements]
    found = {(j.table.id, j.id): j.printed for j in judgements if j.verdict != "match"}
    assert found == planted, found.items() ^ planted.items()
    assert len(judgements) == sum(cell.has_value for table in tables for cell in table.results)


@dataclass
class Sheet:
    """One block of a table as plain text."""

    titles: list
    rows: list
    header_rows: int
    spans: list = field(default_factory=list)  # top, left, bottom, right


def _plain(text, language):
    return "".join(run.text for run in text.runs(language) if run.position != "sup")


def sheets_of(table, language, keys):
    """`keys` is where a key that holds for several rows stands: top, middle, or merged over them."""
    for number, layout in enumerate(lay_out(table, language)[0]):
        titles = [f"{table.id}: {_plain(table.label.title, language)}"] * (not number)
        rows = [[""] * layout.columns for _ in range(layout.rows)]
        sheet = Sheet([*titles, *filter(None, [_plain(layout.title, language)])], rows, layout.header_rows)
        for box in layout.boxes:
            text = "\n".join(_plain(line, language) for line in box.lines)
            text = text if box.number is None else format_number(box.number, language, grouped=True)
            text = text.partition(" =")[0] if table.is_example and box.column == 1 else text
            is_key = box.height > 1 and box.row >= layout.header_rows
            rows[box.row + (is_key and keys == "middle") * (box.height - 1) // 2][box.column] = text
            if box.width * box.height > 1 and (keys == "merged" or not is_key):
                sheet.spans.append((box.row, box.column, box.row + box.height - 1, box.column + box.width - 1))
        yield sheet


def reportlab_pdf(path, tables, language, keys, *, ruled):
    pdfmetrics.registerFont(TTFont("Sans", f"{matplotlib.get_data_path()}/fonts/ttf/DejaVuSans.ttf"))
    story = []
    for sheet in (sheet for table in tables for sheet in sheets_of(table, language, keys)):
        style = [("FONT", (0, 0), (-1, -1), "Sans", 9), ("ALIGN", (1, 0), (-1, -1), "CENTER")]
        style += [("VALIGN", (0, 0), (-1, -1), "MIDDLE")] + [("GRID", (0, 0), (-1, -1), 0.5, colors.black)] * ruled
        style += [("SPAN", (left, top), (right, bottom)) for top, left, bottom, right in sheet.spans]
        heading = ParagraphStyle("title", fontName="Sans", fontSize=13, leading=20, keepWithNext=True)
        story += [Paragraph(title, heading) for title in sheet.titles]
        story += [Table(sheet.rows, style=style, repeatRows=sheet.header_rows, hAlign="LEFT"), Spacer(1, 30)]
    SimpleDocTemplate(str(path), pagesize=A2).build(story)
    return path


def plain_workbook(path, tables, language, keys, *, ruled):
    """All text, on sheets with names that say nothing."""
    with xlsxwriter.Workbook(path) as workbook:
        look = {"align": "center", "valign": "vcenter", "text_wrap": True, "border": int(ruled)}
        cell, heading = workbook.add_format(look), workbook.add_format({"bold": True, "font_size": 14})
        for table in tables:
            page, top = workbook.add_worksheet(), 0
            page.fit_to_pages(1, 0)
            page.set_landscape()
            page.set_column(0, 1, 45 if table.is_example or table.blocks[0].columns[0].role == "text" else 16)
            page.set_column(2, 30, 16)
            for sheet in sheets_of(table, language, keys):
                page.write_column(top, 0, sheet.titles, heading)
                top += len(sheet.titles) + 1
                for first, left, last, right in sheet.spans:
                    page.merge_range(top + first, left, top + last, right, "", cell)
                for down, row in enumerate(sheet.rows):
                    page.write_row(top + down, 0, row, cell)
                    # In a row that is too low, its rules strike the text out.
                    if ruled and (down < sheet.header_rows or max(map(len, row)) > 16):
                        page.set_row(top + down, 64)
                top += len(sheet.rows) + 2
    return path

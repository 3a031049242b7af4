"""Every kind of file ends in the same printed table."""

import pytest
import xlsxwriter
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

from tablegen.read.printed import text_of
from tablegen.read.tables import read_tables

TITLE, NOTE = "Screws in softwood", "Values hold for dry timber."
ROWS = [
    ["", "Shear", ""],
    ["d [mm]", "thin [kN]", "thick [kN]"],
    ["6", "2,60", "3,25"],
    ["8", "4,00", "5,11"],
    ["10", "6,01", "7,45"],
]


def text_file(path):
    path.write_text("\n".join([TITLE, *map(";".join, ROWS), NOTE]), encoding="utf-8")


def workbook(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.merge_range("B2:C2", "")
        for index, row in enumerate([[TITLE], *ROWS, [NOTE]]):
            sheet.write_row(index, 0, row)


def pdf(path):
    style = [("GRID", (0, 0), (-1, -1), 0.5, "black"), ("SPAN", (1, 0), (2, 0)), ("ALIGN", (0, 0), (-1, -1), "CENTER")]
    SimpleDocTemplate(str(path)).build([Paragraph(TITLE), Table(ROWS, style=style, spaceBefore=20)])


def read(write, folder):
    write(folder / "print")
    (table,) = read_tables(folder / "print", [], None, None).tables
    return table


@pytest.mark.parametrize(("write", "row", "column"), [(text_file, 5, 2), (workbook, 5, "B"), (pdf, 4, 2)])
def test_title_header_tree_numbers_and_places(write, row, column, tmp_path):
    table = read(write, tmp_path)
    assert table.title[-1].text == TITLE
    first, thin, thick = table.spread_headers.values()
    assert (first.texts, thin.texts, thick.texts) == (("d [mm]",), ("Shear", "thin [kN]"), ("Shear", "thick [kN]"))
    assert thin.entries[0] is thick.entries[0] and (thin.name, thin.units) == ("thin", ["kN"])
    assert [entries[1].read(table.notation).digits for entries in table.rows] == ["2.60", "4.00", "6.01"]
    assert (table.rows[1][1].place.row, table.rows[1][1].place.column) == (row, column)


@pytest.mark.parametrize("write", [text_file, workbook])
def test_lone_lines_beneath_are_notes(write, tmp_path):
    notes = read(write, tmp_path).notes
    assert (text_of(notes), notes[0].place.row) == (NOTE, 7)

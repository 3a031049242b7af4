"""What the reader sees is what the audit judges."""

import pytest
import xlsxwriter
from reportlab.pdfgen.canvas import Canvas

import tablegen

ROWS = [["d [mm]", "L [mm]", "Holz-Holz [kN]"], [6, 100, 2.08], [8, 80, 2.59], [8, 100, 3.28]]
CELL = "d=8 L=80 column=timber_timber"


def failing(catalog, path, **options):
    found = tablegen.audit(catalog, against=path, **options)
    rows = found[~found["verdict"].isin(["match", "unprinted"])]
    assert found.attrs["passed"] == (rows.empty and not options)
    return dict(zip(rows["cell"], rows["verdict"], strict=True))


def retyped(page, x, y):
    page.setFillGray(1)
    page.rect(x - 2, y - 3, 30, 15, stroke=0, fill=1)
    page.setFillGray(0)
    page.drawString(x, y, "2.95")


def struck_out(page, x, y):
    page.line(x - 1, y + 4, x + 25, y + 4)


def with_drawn_minus(page, x, y):
    page.rect(x - 6, y + 3, 5, 1, stroke=0, fill=1)


def highlighted(page, x, y):
    page.setFillColorRGB(1, 1, 0, alpha=0.4)
    page.rect(x - 2, y - 3, 30, 15, stroke=0, fill=1)


@pytest.mark.parametrize(
    ("overlay", "fails"), [(retyped, True), (struck_out, True), (with_drawn_minus, True), (highlighted, False)]
)
@pytest.mark.parametrize("column", [1, 2], ids=["key", "result"])
def test_what_lies_over_a_number_of_a_pdf(small, tmp_path, overlay, fails, column):
    page = Canvas(str(tmp_path / "proof.pdf"))
    for down, row in enumerate(ROWS):
        for across, text in enumerate(row):
            page.drawString(80 + 90 * across, 700 - 22 * down, str(text))
    overlay(page, 80 + 90 * column, 700 - 22 * 2)
    page.save()
    found = failing(small, tmp_path / "proof.pdf")
    assert bool(found) == fails and all(cell.startswith("d=8 L=") and "L=100" not in cell for cell in found)


def workbook(path, look=None, hidden=False, value=2.59):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for down, row in enumerate(ROWS):
            sheet.write_row(down, 0, row)
        sheet.write("C3", value, book.add_format(look))
        sheet.set_row(2, options={"hidden": hidden})
    return path


@pytest.mark.parametrize("look", [{"num_format": '"2.95"'}, {"font_strikeout": True}, {"font_color": "white"}])
def test_a_cell_that_shows_something_else_fails(small, tmp_path, look):
    assert failing(small, workbook(tmp_path / "proof.xlsx", look)).keys() == {CELL}


def test_a_hidden_row_is_missing_and_must_not_be_wrong(small, tmp_path):
    path = workbook(tmp_path / "proof.xlsx", hidden=True)
    assert failing(small, path) == failing(small, path, complete=True) == {}
    assert failing(small, workbook(path, hidden=True, value=2.95)) == {CELL: "deviates"}


@pytest.mark.parametrize(("hidden", "fails"), [("timber_timber", False), ("Holz-Holz [kN]", True)])
def test_only_a_row_of_ids_may_be_hidden_in_the_header(small, tmp_path, hidden, fails):
    with xlsxwriter.Workbook(tmp_path / "proof.xlsx") as book:
        sheet = book.add_worksheet()
        for down, row in enumerate([["d", "L", "Holz"], ["", "", hidden], *ROWS[1:]]):
            sheet.write_row(down, 0, row)
        sheet.set_row(1, options={"hidden": True})
    assert bool(failing(small, tmp_path / "proof.xlsx")) == fails

"""One odd cell, or a page break, does not change the columns of a table."""

import pytest
from reportlab.pdfgen.canvas import Canvas

from tablegen.read.files import read_file
from tablegen.read.grid import Obstruction

HEADER = ["L", "Zug", "Kopf", "Scheren"]
ROWS = [[str(80 + 20 * n), f"{8 + n},10", f"{4 + n},38", f"{2 + n},62"] for n in range(8)]
LEFT, WIDTH, TOP, PITCH = 40, 80, 260, 14


def new_canvas(path):
    return Canvas(str(path), (400, 300))


def draw(canvas, rows, align="centre", odd=None, is_ruled=False):
    """Draws a table. `odd` gives another alignment to the cell in some row and column."""
    canvas.setFontSize(9)
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            left, y = LEFT + WIDTH * column, TOP - PITCH * row
            share = {"left": 0, "centre": 0.5, "right": 1}[(odd or {}).get((row, column), align)]
            canvas.drawString(left + 2 + share * (WIDTH - 4 - canvas.stringWidth(text)), y, text)
            if is_ruled:
                canvas.rect(left, y - 4, WIDTH, PITCH)


def tables(canvas, path):
    canvas.save()
    return [grid.texts() for grid in read_file(path).grids]


@pytest.mark.parametrize(
    "codes",
    [
        ["4711 060 080", "4711 080 100", "4711 080 140", "4711 100 160"],
        ["4711 100 120", "4711 100 160", "4711 120 200", "4711 120 240"],
        ["4711 10 12", "4711 10 16", "4711 12 20", "4711 12 24"],
    ],
)
def test_an_article_number_in_groups_is_one_cell(tmp_path, codes):
    rows = [["Art.-Nr.", *HEADER[1:]], *([code, *row[1:]] for code, row in zip(codes, ROWS, strict=False))]
    draw(canvas := new_canvas(tmp_path / "t.pdf"), rows, "left")
    assert tables(canvas, tmp_path / "t.pdf") == [rows]


@pytest.mark.parametrize("is_ruled", [False, True])
@pytest.mark.parametrize(("column", "align"), [(0, "left"), (1, "right"), (2, "left"), (3, "right")])
def test_a_cell_with_another_alignment_stays_in_its_column(tmp_path, column, align, is_ruled):
    draw(canvas := new_canvas(tmp_path / "t.pdf"), [HEADER, *ROWS], odd={(4, column): align}, is_ruled=is_ruled)
    assert tables(canvas, tmp_path / "t.pdf") == [[HEADER, *ROWS]]


def test_a_value_under_another_name_does_not_fill_the_gap_beside_it(tmp_path):
    rows = [[*HEADER[:3], "Druck"], *([*row[:3], ""] for row in ROWS)]
    rows[4][2:] = "", rows[4][2]
    draw(canvas := new_canvas(tmp_path / "t.pdf"), rows, odd={(4, 3): "left"})
    assert tables(canvas, tmp_path / "t.pdf") == [rows]


@pytest.mark.parametrize("is_ruled", [False, True])
@pytest.mark.parametrize(("align", "start"), [("left", 122), ("centre", 139), ("right", 155.5)])
def test_a_correction_beside_a_struck_number_stays_in_its_cell(tmp_path, align, start, is_ruled):
    rows = [HEADER, *map(list, ROWS)]
    rows[3][1] = "10,10 9,10"
    draw(canvas := new_canvas(tmp_path / "t.pdf"), rows, align, is_ruled=is_ruled)
    canvas.line(start, TOP - 3 * PITCH + 3, start + 22, TOP - 3 * PITCH + 3)
    assert tables(canvas, tmp_path / "t.pdf") == [rows]
    (grid,) = read_file(tmp_path / "t.pdf").grids
    assert {e.text: e.obstruction for e in grid.entries() if e.obstruction} == {"10,10 9,10": Obstruction.STRUCK_OUT}


def paged(path, pages, size):
    canvas = new_canvas(path)
    for number, rows in enumerate(pages, 1):
        draw(canvas, rows)
        canvas.setFontSize(size)
        canvas.drawString(LEFT, TOP + 22, "Föhre & Lärche")
        canvas.drawRightString(LEFT + 4 * WIDTH, TOP + 22, f"Datenblatt, Seite {number}")
        canvas.showPage()
    return canvas


@pytest.mark.parametrize("size", [9, 13])
def test_rows_under_a_page_header_join_their_table(tmp_path, size):
    canvas = paged(tmp_path / "t.pdf", [[["Werte"], [], [], HEADER, *ROWS[:2]], ROWS[2:5], ROWS[5:]], size)
    assert tables(canvas, tmp_path / "t.pdf") == [[HEADER, *ROWS]]
    assert "Datenblatt, Seite 3" in [line.text for line in read_file(tmp_path / "t.pdf").lines]

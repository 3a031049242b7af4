"""A PDF with too many cells is refused before it is read, and no other is."""

import pytest
from helpers import run
from reportlab.pdfgen.canvas import Canvas

from tablegen.read import limits
from tablegen.read.files import read_file
from tablegen.read.pdf import document

PROSE = "The values hold for 1 screw in softwood of class C24 with 350 kg/m³ and for 1 shear plane."


@pytest.fixture(autouse=True)
def low_limit(monkeypatch):
    monkeypatch.setattr(limits, "CELLS", limits.CELLS._replace(most=500))


def booklet(path, pages):
    """Each of `pages` is the texts of one row, which is printed ten times."""
    canvas = Canvas(str(path), (600, 220))
    for texts in pages:
        for row in range(10):
            for column, text in enumerate(texts):
                canvas.drawString(30 + 100 * column, 190 - 16 * row, text)
        canvas.showPage()
    canvas.save()
    return path


@pytest.mark.parametrize("row", [["2.59"] * 5, ["8 x 100"] * 5, ["zinc", "steel", "Torx", "8", "2.59"]])
def test_too_many_cells_are_refused_before_the_pages_are_read(tmp_path, monkeypatch, row):
    monkeypatch.setattr(document, "read_ink", lambda file, number: pytest.fail("The file was read."))
    result = run("extract", booklet(tmp_path / "t.pdf", [row] * 11))
    assert result.status == 2 and "t.pdf: The file exceeds the limit of 500 cells" in result.err


@pytest.mark.parametrize("pages", [[["2.59"] * 5] * 10, [["8 x 100"] * 5] * 10, [["2.59"] * 5, [PROSE]] * 10])
def test_words_that_are_no_cells_do_not_count(tmp_path, pages):
    assert sum(len(grid.entries()) for grid in read_file(booklet(tmp_path / "t.pdf", pages)).grids) == 500

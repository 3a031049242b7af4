"""Single pages drawn string by string: positions, odd typesetting, and files that cannot be read."""

import runpy
import sys

import pypdf
import pypdfium2
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from tablegen.errors import InputError
from tablegen.read import limits, read_grids

ROWS = [["L", "Zug", "Kopf"], ["80", "2,59", "4,00"], ["100", "3,28", "4,70"], ["120", "3,41", "5,21"]]


def draw(canvas, rows, top=700):
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            canvas.drawRightString(200 + 70 * column, top - 16 * row, text)


def page(path, rows=ROWS, before=lambda canvas: None, **options):
    canvas = Canvas(str(path), **options)
    before(canvas)
    draw(canvas, rows)
    canvas.showPage()
    canvas.save()
    return path


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("turned", [False, True])
def test_a_box_lies_on_its_text_however_the_page_is_turned(tmp_path, rotation, turned):
    def turn(canvas):
        if turned:
            canvas.translate(800, 0)
            canvas.rotate(90)

    writer = pypdf.PdfWriter(clone_from=page(tmp_path / "upright.pdf", before=turn))
    writer.pages[0].rotate(rotation).mediabox.lower_left = (20, 30)
    writer.write(tmp_path / "t.pdf")
    (grid,) = read_grids(tmp_path / "t.pdf")
    assert grid.texts() == ROWS
    with pypdfium2.PdfDocument(tmp_path / "t.pdf") as document:
        text = document[0].get_textpage()
        assert [[text.get_text_bounded(*entry.box).strip() for entry in row] for row in grid.rows] == ROWS


def test_leader_dots(tmp_path):
    def labels(canvas):
        for row, label in enumerate(["Art", "Holz" + "." * 45, "OSB" + " ." * 21, "Stahl" + "." * 43]):
            canvas.drawString(10, 700 - 16 * row, label)

    (grid,) = read_grids(page(tmp_path / "t.pdf", before=labels))
    assert grid.texts() == [[label, *row] for label, row in zip(["Art", "Holz", "OSB", "Stahl"], ROWS, strict=True)]


def test_overprinted_text_and_a_watermark_change_nothing(tmp_path):
    def extras(canvas):
        draw(canvas, ROWS, top=700.3)
        canvas.saveState()
        canvas.translate(180, 620)
        canvas.rotate(35)
        canvas.setFontSize(50)
        canvas.drawString(0, 0, "ENTWURF 2")
        canvas.restoreState()

    assert read_grids(page(tmp_path / "t.pdf", before=extras))[0].texts() == ROWS


def test_a_long_subheading_stays_in_its_table(tmp_path):
    subheading = "für Nadelholz mit oder auch ohne Vorbohren"
    rows = [*ROWS, ["", "", ""], *ROWS[1:]]
    (grid,) = read_grids(page(tmp_path / "t.pdf", rows, lambda canvas: canvas.drawString(150, 636, subheading)))
    assert grid.texts() == [*ROWS, [subheading, "", ""], *ROWS[1:]]


def test_wrapped_text_among_figures_is_no_new_header(tmp_path):
    def wrapped(canvas):
        draw(canvas, [["", "nur mit", "nur mit"]], top=641)
        draw(canvas, [["140", "", "", "7,5"], ["160", "4,1", "5,3", "7,9"]], top=635)
        draw(canvas, [["", "Scheibe", "Scheibe"]], top=630)

    (grid,) = read_grids(page(tmp_path / "t.pdf", [[*row, row[1]] for row in ROWS], wrapped))
    assert grid.texts()[4] == ["140", "nur mit Scheibe", "nur mit Scheibe", "7,5"]


def named_rows(path, names, *, centred):
    """Sets each name in lines of 10 pt type, which hang from their figures or are centred on them."""
    canvas, y = Canvas(str(path)), 700
    canvas.setFontSize(10)
    for lines, texts in zip([[], *names], [ROWS[0], *ROWS[1:] * 2], strict=False):
        drop = 11 * max(len(lines) - 1, 0)
        for index, line in enumerate(lines):
            canvas.drawString(70, y - 11 * index, line)
        for column, text in enumerate(texts):
            canvas.drawRightString(154 + 50 * column, y - drop / 2 * centred, text)
        y -= drop + 14
    canvas.save()
    return read_grids(path)[0].texts()


@pytest.mark.parametrize(
    "names",
    [
        [["Abstand zum", "Ende"], ["Abstand zum", "Rand"], ["Abstand zum", "Rand, wenn", "vorgebohrt"], ["Dicke"]],
        [["Dicke"], ["Abstand zum", "Ende"], ["Breite"], [], ["Faktor für", "die Dauer"], ["Tiefe"]],
    ],
    ids=["three lines", "two lines over one"],
)
def test_a_name_that_hangs_from_its_figures_stays_in_their_row(tmp_path, names):
    rows = named_rows(tmp_path / "t.pdf", names, centred=False)
    assert [row[:2] for row in rows[1:]] == [[" ".join(n), r[0]] for n, r in zip(names, ROWS[1:] * 2, strict=False)]


def test_names_that_are_centred_close_beside_their_figures_are_a_column(tmp_path):
    names = [["Abstand zum", "Ende"], ["Abstand zum", "Rand"], ["Abstand zur", "Fuge"]]
    rows = named_rows(tmp_path / "t.pdf", names, centred=True)
    assert rows[1:] == [[" ".join(name), *row] for name, row in zip(names, ROWS[1:], strict=True)]


def test_an_empty_column_keeps_its_place(tmp_path):
    rows = [["L", "OSB", "Zug", "Kopf"], *([first, "", *rest] for first, *rest in ROWS[1:])]
    assert read_grids(page(tmp_path / "t.pdf", rows))[0].texts() == rows


def test_a_scan_without_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "rapidocr", None)
    picture = ImageReader(Image.new("L", (20, 20)))
    with pytest.raises(InputError, match=r"page 1: .*no text layer"):
        read_grids(page(tmp_path / "t.pdf", [], lambda canvas: canvas.drawImage(picture, 0, 0, 595, 842)))


def test_bytes_ahead_of_the_pdf_are_passed_over(tmp_path):
    path = page(tmp_path / "t.pdf")
    path.write_bytes(b"Content-Type: application/pdf\r\n\r\n" + path.read_bytes())
    assert read_grids(path)[0].texts() == ROWS


def test_a_locked_file(tmp_path):
    with pytest.raises(InputError, match="locked with a password"):
        read_grids(page(tmp_path / "t.pdf", encrypt="secret"))


@pytest.mark.parametrize("number", [0, 2])
def test_a_page_that_is_not_there(tmp_path, number):
    with pytest.raises(InputError, match=f"no page {number}. Choose one from 1 to 1"):
        read_grids(page(tmp_path / "t.pdf"), number)


@pytest.mark.parametrize("limit", ["PAGES", "PAGE_CONTENT", "PAGE_CHARACTERS", "CELLS"])
def test_limits(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, getattr(limits, limit)._replace(most=0))
    with pytest.raises(InputError, match="exceeds the limit"):
        read_grids(page(tmp_path / "t.pdf"))


@given(
    st.lists(
        st.tuples(
            st.integers(0, 12),
            st.integers(0, 16),
            st.sampled_from(["1,5", "20", "-", "Holz", "d = 8", "Tabelle 1", "[kN]", "a b c d e f g h", "|", "_"]),
            st.sampled_from([0, 0, 0, 0, 90]),
        ),
        min_size=10,
        max_size=70,
    )
)
def test_any_scatter_of_text_and_rules_gives_rectangles(tmp_path_factory, marks):
    def scatter(canvas):
        canvas.setPageSize((420, 300))  # less paper is drawn faster
        canvas.drawString(10, 10, "Seite")
        for column, row, text, angle in marks:
            canvas.saveState()
            canvas.translate(30 + 18 * column, 220 - 7 * row)
            canvas.rotate(angle)
            if text in "|_":
                canvas.line(-2, -3, *((-2, 60) if text == "|" else (150, -3)))
            else:
                canvas.drawString(0, 0, text)
            canvas.restoreState()

    for grid in read_grids(page(tmp_path_factory.getbasetemp() / "scatter.pdf", [], scatter)):
        assert len(set(map(len, grid.rows))) == 1
        assert all(grid.anchor(entry).text for entry in grid.entries() if entry.span)


def test_rows_of_the_icdar_documents(shared):
    def extract(path, number):
        return [row for grid in read_grids(path, int(number)) for row in grid.texts()]

    folder = shared / "pdf-tables"
    found, total = runpy.run_path(str(folder / "score"))["score"](folder, extract)
    assert found / total >= 0.98

"""The text around a PDF's tables: its lines, their order, and which table they belong to."""

import csv
import unicodedata
from collections import Counter

import pypdfium2
from hypothesis import given
from hypothesis import strategies as st
from reportlab.pdfgen.canvas import Canvas

from tablegen.api.extract import extract, extract_csv
from tablegen.read.files import read_file

ROWS = [["L", "Zug", "Kopf"], ["80", "2,59", "4,00"], ["100", "3,28", "4,70"], ["120", "3,41", "5,21"]]


def table(left, top, rows=ROWS):
    return [(left + 50 * c, top - 14 * r, text) for r, row in enumerate(rows) for c, text in enumerate(row)]


def read(path, *pages):
    """Draws pages from (x, y, text) or (x, y, text, size), and reads them."""
    canvas = Canvas(str(path))
    for strings in pages:
        for x, y, text, *size in strings:
            canvas.setFont("Helvetica", *size or [9])
            canvas.drawString(x, y, text)
        canvas.showPage()
    canvas.save()
    return read_file(path)


def texts(entries):
    return [entry.text for entry in entries]


def test_each_table_has_the_lines_above_and_below_it(tmp_path):
    first = [(50, 800, "Katalog 2024"), (50, 740, "Holz-Holz", 12), *table(50, 720), (50, 660, "1) ohne Vorbohren")]
    second = [(50, 620, "Stahl-Holz", 12), *table(50, 600), (50, 540, "2) mit Scheibe"), (500, 30, "17")]
    contents = read(tmp_path / "t.pdf", first + second)
    one, two = contents.grids
    assert (one.title, two.title) == ("Holz-Holz", "Stahl-Holz")
    assert (texts(one.lead), texts(one.trail)) == (["Katalog 2024", "Holz-Holz"], ["1) ohne Vorbohren"])
    assert (texts(two.lead), texts(two.trail)) == (["1) ohne Vorbohren", "Stahl-Holz"], ["2) mit Scheibe", "17"])
    assert contents.lines == one.lead + two.lead + two.trail
    with pypdfium2.PdfDocument(tmp_path / "t.pdf") as document:
        text = document[0].get_textpage()
        assert [text.get_text_bounded(*line.box).strip() for line in contents.lines] == texts(contents.lines)


def test_tables_side_by_side_keep_their_own_lines(tmp_path):
    left = [(50, 740, "Holz-Holz", 12), *table(50, 720), (50, 660, "1) ohne Vorbohren")]
    right = [(300, 740, "Stahl-Holz", 12), *table(300, 720), (300, 660, "2) mit Scheibe")]
    assert [(texts(grid.lead), texts(grid.trail)) for grid in read(tmp_path / "t.pdf", left + right).grids] == [
        (["Holz-Holz"], ["1) ohne Vorbohren"]),
        (["Stahl-Holz"], ["2) mit Scheibe"]),
    ]


def test_a_page_of_two_columns_is_read_column_by_column(tmp_path):
    left = ["Die Werte gelten für Nadelholz", "der Klasse C24 und sind vor der", "Ausführung zu prüfen."]
    right = ["Bei Laubholz ist vorzubohren,", "wie die Zulassung es verlangt."]
    strings = [(x, 700 - 11 * n, text) for x, lines in ((50, left), (200, right)) for n, text in enumerate(lines)]
    contents = read(tmp_path / "t.pdf", [(50, 730, "Hinweise zur Bemessung von Schrauben in Holz", 14), *strings])
    assert not contents.grids
    assert texts(contents.lines) == ["Hinweise zur Bemessung von Schrauben in Holz", *left, *right]


def test_a_mark_stays_with_its_footnote_and_a_value_with_its_name(tmp_path):
    strings = [(50, 700, "a)"), (70, 700, "ohne Vorbohren"), (50, 600, "Abscheren"), (130, 600, "2,59 kN")]
    assert texts(read(tmp_path / "t.pdf", strings).lines) == ["a) ohne Vorbohren", "Abscheren 2,59 kN"]


def test_a_table_over_two_pages_has_the_notes_of_both(tmp_path):
    first = [*table(50, 720), (50, 640, "1) ohne Vorbohren")]
    (grid,) = read(tmp_path / "t.pdf", first, [*table(50, 720, ROWS[1:]), (50, 640, "2) mit Scheibe")]).grids
    assert [(line.page, line.text) for line in grid.trail] == [(1, "1) ohne Vorbohren"), (2, "2) mit Scheibe")]


def test_an_introduction_is_no_title(tmp_path):
    introduction = "Die Werte gelten für Nadelholz und sind vor der Ausführung zu prüfen."
    (grid,) = read(tmp_path / "t.pdf", [(50, 780, "Holz-Holz", 14), (50, 750, introduction), *table(50, 720)]).grids
    assert (grid.title, texts(grid.lead)) == ("Holz-Holz", ["Holz-Holz", introduction])


WORDS = ["1,5", "20", "-", "Holz", "d = 8", "Tabelle 3", "[kN]", "a b c d 4 f g h", "67", "9/16", "|", "_"]
PLACES = st.tuples(st.integers(0, 7), st.integers(0, 11))
MARKS = st.tuples(st.sampled_from(WORDS), st.sampled_from([0, 0, 0, 0, 0, 90, 45]), st.sampled_from([6, 8, 8, 8]))


@given(st.dictionaries(PLACES, MARKS, min_size=8, max_size=60))
def test_no_digit_is_lost_or_doubled(tmp_path_factory, marks):
    path = tmp_path_factory.getbasetemp() / "digits.pdf"
    canvas = Canvas(str(path))
    canvas.drawString(10, 10, "Seite")
    for (column, row), (text, angle, size) in marks.items():
        canvas.saveState()
        canvas.translate(50 + 60 * column, 700 - 13 * row)
        if text in "|_":
            canvas.line(-4, -3, *((-4, 62) if text == "|" else (176, -3)))
        else:
            canvas.rotate(angle)
            canvas.setFont("Helvetica", size)
            canvas.drawString(0, 0, text)
        canvas.restoreState()
    canvas.save()
    contents = read_file(path)
    found = "".join(texts(contents.lines) + [entry.text for grid in contents.grids for entry in grid.entries()])
    drawn = "".join(text for text, _, _ in marks.values())
    assert Counter(filter(str.isdigit, unicodedata.normalize("NFKC", found))) == Counter(filter(str.isdigit, drawn))


def test_extract_gives_the_title(tmp_path):
    read(tmp_path / "t.pdf", [(50, 752, "Holz-Holz", 12), (50, 740, "(Werte in kN)"), *table(50, 720)])
    (frame,) = extract(tmp_path / "t.pdf")
    assert (frame.attrs["title"], frame.to_numpy().tolist()) == ("Holz-Holz\n(Werte in kN)", ROWS)
    printed = extract_csv(tmp_path / "t.pdf", None)
    assert list(csv.reader(printed.splitlines())) == [["Holz-Holz (Werte in kN)", "", ""], *ROWS]

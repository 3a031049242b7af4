"""The comments in a PDF are lines of its text, except those of a marked copy."""

import io

import pypdf
import pytest
from pypdf.generic import DecodedStreamObject, NameObject, read_object
from reportlab.pdfgen.canvas import Canvas

from tablegen.read.files import read_file
from tablegen.render.marking.marks import Mark
from tablegen.render.marking.pdf import mark_pdf

ROWS = [["L", "Zug", "Kopf"], ["80", "2,59", "4,00"], ["100", "3,28", "4,38"], ["120", "3,41", "5,21"]]
BOX = 300, 20, 360, 40
FONT = "/Resources<</Font<</F<</Type/Font /Subtype/Type1 /BaseFont/Helvetica>>>>>>"


def pdf_object(source):
    return read_object(io.BytesIO(source.encode("latin-1")), None)


def commented(path, entries, appearance=None):
    """Writes an empty page, and a page with a table and one annotation beside it."""
    canvas = Canvas(str(path), (400, 240))
    canvas.showPage()
    for row, texts in enumerate(ROWS):
        for column, text in enumerate(texts):
            canvas.drawRightString(100 + 70 * column, 180 - 16 * row, text)
    canvas.save()
    writer = pypdf.PdfWriter(clone_from=path)
    note = pdf_object(f"<</Type/Annot /Rect[{' '.join(map(str, BOX))}] {entries}>>")
    if appearance:
        stream = DecodedStreamObject()
        stream.update(pdf_object(f"<</Subtype/Form /BBox[0 0 60 20] {FONT}>>"))
        stream.set_data(appearance)
        note[NameObject("/AP")] = pypdf.generic.DictionaryObject({NameObject("/N"): writer._add_object(stream)})
    writer.add_annotation(1, note)
    writer.write(path)
    return path


@pytest.mark.parametrize("kind", ["Text", "Highlight", "Underline", "Caret", "Square", "Ink", "Stamp", "FreeText"])
def test_a_comment_is_a_line_with_its_page_and_box(tmp_path, kind):
    contents = read_file(commented(tmp_path / "t.pdf", f"/Subtype/{kind} /Contents(Muss 3,81 kN heißen)"))
    line = contents.lines[-1]  # pdfium may also draw as much of a text box as fits
    assert (line.text, line.page, line.box, line.obstruction) == ("Muss 3,81 kN heißen", 2, BOX, None)
    assert [grid.texts() for grid in contents.grids] == [ROWS]


@pytest.mark.parametrize(
    ("entries", "lines"),
    [
        (r"/Subtype/Text /Contents(Falsch!\r\r3,81)", ["Falsch!", "3,81"]),
        ("/Subtype/Text /RC(<body><p>R &lt; <b>3,81</b></p><p>kN</p></body>)", ["R < 3,81", "kN"]),
        ("/Subtype/Text /T(tablegen) /Contents(3,81)", ["3,81"]),
        ("/Subtype/Text /F 2 /Contents(hidden)", []),
        ("/Subtype/Link /Contents(Table 3.81)", []),
        ("/Subtype/Highlight", []),
    ],
)
def test_what_counts_as_a_comment(tmp_path, entries, lines):
    assert [line.text for line in read_file(commented(tmp_path / "t.pdf", entries)).lines] == lines


def test_a_text_box_that_is_drawn_is_read_once(tmp_path):
    path = commented(tmp_path / "t.pdf", "/Subtype/FreeText /Contents(neu)", b"BT /F 10 Tf 2 5 Td (neu) Tj ET")
    contents = read_file(path)
    assert [entry.text for entry in contents.grids[0].entries() + contents.lines].count("neu") == 1


def test_a_marked_copy_has_only_the_comments_of_its_original(tmp_path):
    path = commented(tmp_path / "t.pdf", "/Subtype/Text /Contents(3,81 kN)")
    original = read_file(path)
    marks = [Mark(entry, "FF9999", "Computed: 2,95 kN") for entry in (original.grids[0].rows[1][1], *original.lines)]
    path.write_bytes(mark_pdf(path, marks))
    assert [line.text for line in read_file(path).lines] == ["3,81 kN"]

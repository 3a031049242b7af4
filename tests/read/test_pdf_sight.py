"""What a reader sees of a PDF is what is read: text that is hidden or defaced never passes as its number."""

import io
from decimal import Decimal
from functools import partial

import pypdf
import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.font_manager import findfont
from matplotlib.textpath import TextPath
from PIL import Image, ImageDraw, ImageFilter, ImageFont
from pypdf.generic import DecodedStreamObject, NameObject, read_object
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from tablegen.api.cores import across_cores
from tablegen.errors import InputError
from tablegen.read.files import read_file
from tablegen.read.grid import Obstruction
from tablegen.read.pdf import document
from tablegen.read.sharing import sharing_pages

ROWS = [
    ["L", "Zug", "Kopf", "Scheren"],
    ["80", "2.59", "4.00", "7.15"],
    ["100", "3.28", "14.38", "7.62"],
    ["120", "3.41", "5.21", "8.06"],
    ["140", "3.97", "6.75", "9.30"],
]
PAGE = 400, 240
SPOT = 2, 2  # the cell that most tests spoil. In Helvetica 10 its digits are 5.56 wide, and its point 2.78
LEFT, RIGHT, BASE = 240 - 25.02, 240, 148
COVERED, CLIPPED, STRUCK_OUT, INVISIBLE = (Obstruction[n] for n in ("COVERED", "CLIPPED", "STRUCK_OUT", "INVISIBLE"))


@pytest.fixture(autouse=True)
def without_ocr(monkeypatch):
    monkeypatch.setattr(document, "is_installed", lambda: False)


def nothing(canvas):
    pass


def table(canvas, rows=ROWS, cell=nothing, spot=SPOT):
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            canvas.saveState()
            if (row, column) == spot:
                cell(canvas)
            canvas.drawRightString(100 + 70 * column, 180 - 16 * row, text)
            canvas.restoreState()


def proof(path, under=nothing, cell=nothing, over=nothing, rows=ROWS, spot=SPOT, font="Helvetica", turned=False):
    canvas = Canvas(str(path), PAGE[::-1] if turned else PAGE)
    if turned:
        canvas.transform(0, 1, -1, 0, PAGE[1], 0)
    canvas.setFont("Helvetica", 10)
    canvas.drawString(80, 205, "Schrauben in Nadelholz")
    for step in (under, lambda canvas: (canvas.setFont(font, 10), table(canvas, rows, cell, spot)), over):
        canvas.saveState()
        step(canvas)
        canvas.restoreState()
    canvas.save()
    return path


def changed(text, spot=SPOT):
    return [[text if (r, c) == spot else old for c, old in enumerate(row)] for r, row in enumerate(ROWS)]


def seen(path):
    """Returns the texts of the only table, and all obstructed texts of the file."""
    contents = read_file(path)
    (grid,) = contents.grids
    assert not contents.pictures
    return grid.texts(), {e.text: e.obstruction for e in grid.entries() + contents.lines if e.obstruction}


def box(left=LEFT - 1, bottom=BASE - 2, width=27, height=11, colour="white", alpha=1):
    return lambda canvas: (canvas.setFillColor(colour, alpha), canvas.rect(left, bottom, width, height, 0, 1))


def line(*ends, colour="black", width=0.6):
    return lambda canvas: (canvas.setStrokeColor(colour), canvas.setLineWidth(width), canvas.line(*ends))


def dot(x, y, radius=0.55):
    return lambda canvas: canvas.circle(x, y, radius, 0, 1)


def dashed(pattern, *ends, width=0.8):
    return both(lambda canvas: canvas.setDash(pattern), line(*ends, width=width))


def typed(text, right=RIGHT, base=BASE, colour="black"):
    return lambda canvas: (canvas.setFillColor(colour, 1), canvas.drawRightString(right, base, text))


def code(instructions):
    return lambda canvas: canvas.addLiteral(instructions)


def frame(left, bottom, width, height):
    return code(f"{left} {bottom} {width} {height} re W n")


def both(*steps):
    return lambda canvas: [step(canvas) for step in steps]


def outlined(text, left, base):
    def draw(canvas):
        path = canvas.beginPath()
        for polygon in TextPath((left, base), text, size=9.5).to_polygons():
            path.moveTo(*polygon[0])
            for point in polygon[1:]:
                path.lineTo(*point)
        canvas.setFillColor("black")
        canvas.drawPath(path, 0, 1)

    return draw


def pictured(rows, left, bottom, pitch=(70, 16), scale=3):
    size = pitch[0] * len(rows[0]), pitch[1] * len(rows)
    image = Image.new("L", (size[0] * scale, size[1] * scale), 255)
    font = ImageFont.truetype(findfont("DejaVu Sans"), 9 * scale)
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            at = (pitch[0] * (c + 1) - 1) * scale, (pitch[1] * (r + 1) - 3) * scale
            ImageDraw.Draw(image).text(at, text, 0, font, "rs")
    return lambda canvas: canvas.drawImage(ImageReader(image), left, bottom, *size)


def photo(left, bottom, width, height):
    image = Image.effect_mandelbrot((200, 150), (-0.8, 0.05, -0.7, 0.15), 200).filter(ImageFilter.GaussianBlur(1))
    return lambda canvas: canvas.drawImage(ImageReader(image), left, bottom, width, height)


def watermark(angle, grey=0.5, alpha=0.25, size=55, mode=0):
    def draw(canvas):
        canvas.translate(90, 120)
        canvas.rotate(angle)
        canvas.setFillGray(grey, alpha)
        canvas.setStrokeGray(grey)
        canvas.setFont("Helvetica-Bold", size)
        canvas.drawString(0, 0, "PROOF 2", mode)

    return draw


def in_form(step, bounds):
    def draw(canvas):
        canvas.beginForm("form", *bounds)
        canvas.setFont("Helvetica", 10)
        step(canvas)
        canvas.endForm()
        canvas.doForm("form")

    return draw


def pdf_object(source):
    return read_object(io.BytesIO(source.encode() + b" "), None)


def edited(path, edit):
    writer = pypdf.PdfWriter(clone_from=path)
    edit(writer, writer.pages[0])
    writer.write(path)
    return path


def annotated(path, entries, appearance=None, rectangle=(LEFT - 1, BASE - 2, RIGHT + 1, BASE + 9)):
    def add(writer, page):
        note = pdf_object(f"<</Type/Annot /F 4 /Rect[{' '.join(map(str, rectangle))}] {entries}>>")
        if appearance:
            form = DecodedStreamObject()
            form.set_data(appearance.encode())
            fonts = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"
            form.update(pdf_object(f"<</Subtype/Form /BBox[0 0 27.02 11] /Resources<<{fonts}>>>>"))
            note[NameObject("/AP")] = pdf_object("<<>>")
            note["/AP"][NameObject("/N")] = writer._add_object(form)
        writer.add_annotation(0, note)

    return edited(path, add)


def add_hidden_layer(writer, page):
    layer = writer._add_object(pdf_object("<</Type/OCG /Name(old)>>"))
    properties = pdf_object("<</OCGs[] /D<</OFF[]>>>>")
    properties["/OCGs"].append(layer)
    properties["/D"]["/OFF"].append(layer)
    writer.root_object[NameObject("/OCProperties")] = properties
    page["/Resources"][NameObject("/Properties")] = pdf_object("<<>>")
    page["/Resources"]["/Properties"][NameObject("/old")] = layer
    for note in page.get("/Annots", []):
        note.get_object()[NameObject("/OC")] = layer


SPOILT = {
    "white box": (COVERED, {"over": box()}),
    "black box": (None, {"over": box(colour="black")}),
    "box over the first digit": (COVERED, {"over": box(width=6.5)}),
    "box over the last digit": (COVERED, {"over": box(RIGHT - 5.5)}),
    "box over the point": (COVERED, {"over": box(LEFT + 11.3, width=2.4)}),
    "8 cut to a 3": (COVERED, {"over": box(RIGHT - 5.5, BASE + 1.8, 2, 3.6)}),
    "picture of another number": (COVERED, {"over": pictured([["19.38"]], LEFT - 2, BASE - 3, (29, 13))}),
    "outlines on a box": (COVERED, {"over": both(box(), outlined("19.38", LEFT - 1, BASE))}),
    "3 drawn to an 8": (COVERED, {"over": outlined("8", LEFT + 13.7, BASE)}),
    "drawn digit before": (COVERED, {"over": outlined("1", LEFT - 6, BASE)}),
    "drawn digit after": (COVERED, {"over": outlined("5", RIGHT, BASE)}),
    "picture of a digit before": (COVERED, {"over": pictured([["2"]], LEFT - 7, BASE - 3, (7, 13))}),
    "first digit clipped": (CLIPPED, {"cell": frame(LEFT + 5.6, 0, 100, 400)}),
    "last digit clipped": (CLIPPED, {"cell": frame(0, 0, RIGHT - 5.6, 400)}),
    "half a digit clipped": (CLIPPED, {"cell": frame(0, 0, RIGHT - 2.8, 400)}),
    "feet clipped": (CLIPPED, {"cell": frame(0, BASE + 2.5, 400, 400)}),
    "all clipped": (CLIPPED, {"cell": frame(0, 0, 10, 10)}),
    "box of a form": (CLIPPED, {"rows": changed(""), "over": in_form(typed("14.38"), (LEFT + 5.6, 0, 400, 400))}),
    "line": (STRUCK_OUT, {"over": line(LEFT, BASE + 3, RIGHT, BASE + 3)}),
    "line under the text": (STRUCK_OUT, {"under": line(LEFT, BASE + 3, RIGHT, BASE + 3)}),
    "orange hairline": (STRUCK_OUT, {"over": line(LEFT, BASE + 4, RIGHT, BASE + 4, colour="orange", width=0.3)}),
    "slanted line": (STRUCK_OUT, {"over": line(LEFT, BASE - 1, RIGHT, BASE + 8, colour="red")}),
    "cross": (None, {"over": both(line(LEFT, BASE - 4, RIGHT, BASE + 11), line(LEFT, BASE + 11, RIGHT, BASE - 4))}),
    "no paint": (INVISIBLE, {"cell": code("3 Tr")}),
    "transparent": (INVISIBLE, {"cell": lambda canvas: canvas.setFillAlpha(0)}),
    "white": (INVISIBLE, {"cell": code("1 g")}),
    "nearly white": (INVISIBLE, {"cell": code("0.97 g")}),
    "colour of its ground": (INVISIBLE, {"under": box(colour="navy"), "cell": lambda c: c.setFillColor("navy")}),
    "tiny": (INVISIBLE, {"cell": lambda canvas: canvas.setFontSize(0.8)}),
}


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("kind", SPOILT)
def test_a_spoilt_number_keeps_its_text_and_is_obstructed(tmp_path, kind, turned):
    obstruction, steps = SPOILT[kind]
    texts, obstructed = seen(proof(tmp_path / "t.pdf", turned=turned, **steps))
    assert texts == ROWS
    assert list(obstructed) == ["14.38"]
    assert obstruction in (None, obstructed["14.38"])


REPLACED = {
    "covered and typed anew": ("14.83", {"over": both(box(), typed("14.83"))}),
    "typed anew as it was": ("14.38", {"over": both(box(), typed("14.38"))}),
    "typed anew a little aside": ("14.38", {"over": both(box(), typed("14.38", RIGHT + 2))}),
    "shorter": ("4.38", {"over": both(box(), typed("4.38", RIGHT + 1.7))}),
    "one digit typed anew": ("19.38", {"over": both(box(LEFT + 5.6, width=5.5), typed("9", LEFT + 11.12))}),
    "invisible over the visible": ("19.38", {"under": typed("19.38"), "cell": code("3 Tr")}),
    "invisible under its like": ("14.38", {"over": typed("14.38"), "cell": code("3 Tr")}),
    "in a form": ("14.83", {"over": in_form(both(box(), typed("14.83")), (0, 0, 400, 400))}),
    "under a watermark": ("14.83", {"over": both(box(), typed("14.83"), watermark(20))}),
    "other words for screen readers": (
        "14.83",
        {"rows": changed(""), "over": both(code("/Span<</ActualText(14.38)>>BDC"), typed("14.83"), code("EMC"))},
    ),
}


@pytest.mark.parametrize("kind", REPLACED)
def test_the_text_that_shows_is_read(tmp_path, kind):
    text, steps = REPLACED[kind]
    assert seen(proof(tmp_path / "t.pdf", **steps)) == (changed(text), {})


GAP = RIGHT - 11.12  # between the 4 and the 3 of 1438
START = RIGHT - 22.24
MINUS = line(START - 5, BASE + 3, START - 1, BASE + 3)
SIGNS = {
    "minus": MINUS,
    "hairline": line(START - 4, BASE + 3, START - 1, BASE + 3, width=0.1),
    "red hyphen": box(START - 3, BASE + 2.4, 2.6, 0.9, "red"),
    "em dash after a space": line(START - 12, BASE + 3, START - 2, BASE + 3),
    "outlined minus": outlined("−", START - 8, BASE),
    "picture of a minus": pictured([["–"]], START - 7, BASE - 3, (7, 13)),
    "minus against a rule": both(MINUS, line(START - 5, 100, START - 5, 200)),
    "minus after a leader": both(MINUS, dashed([0.8, 2], 175, BASE + 0.4, START - 6, BASE + 0.4)),
    "minus on a zebra row": both(box(70, 144, 250, 16, "blue", 0.2), MINUS),
    "point": dot(GAP, BASE + 0.5),
    "small point": dot(GAP, BASE + 0.3, 0.35),
    "grey square point": box(GAP - 0.5, BASE, 1, 1, "grey"),
    "point below": dot(GAP, BASE - 1),
    "point before": dot(START - 1.2, BASE + 0.5),
    "point over an underline": both(dot(GAP, BASE + 0.3), line(START, BASE - 1.5, RIGHT, BASE - 1.5)),
    "point on an underline": both(dot(GAP, BASE + 0.2, 0.7), line(START, BASE - 1, RIGHT, BASE - 1)),
    "minus beside a dotted rule": both(MINUS, dashed([1, 1.5], START - 8, 100.5, START - 8, 200)),
    "minus in a dotted frame": both(MINUS, code("[3 0.4] 0 d 150 144.5 93 14 re S")),
    "comma": line(GAP + 0.2, BASE + 0.6, GAP - 0.4, BASE - 1.6, width=0.7),
}


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("kind", SIGNS)
def test_a_drawn_sign_obstructs_its_number(tmp_path, kind, turned):
    path = proof(tmp_path / "t.pdf", rows=changed("1438"), over=SIGNS[kind], turned=turned)
    assert seen(path) == (changed("1438"), {"1438": COVERED})


@pytest.mark.parametrize("ink", ["0 g", "0.5 g"])
def test_an_opaque_watermark_covers_the_digits_that_it_hides(tmp_path, ink):
    path = proof(tmp_path / "t.pdf", cell=code(ink), spot=(1, 1), over=watermark(20, 0.8, 1))
    texts, obstructed = seen(path)
    assert (texts, obstructed["2.59"], obstructed["100"]) == (ROWS, COVERED, COVERED)


def test_a_number_is_lost_on_a_watermark_of_its_own_grey(tmp_path):
    path = proof(tmp_path / "t.pdf", cell=code("0.7 g"), spot=(1, 1), under=watermark(20, 0.7, 1))
    assert seen(path) == (ROWS, {"2.59": COVERED})


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    ("veil", "is_legible"),
    [
        (box(LEFT - 20, BASE - 5, 60, 6, "silver"), False),  # the feet, and with them the point
        (box(LEFT - 20, BASE + 6, 60, 6, "silver"), True),  # the heads
        (line(LEFT, BASE - 20, LEFT + 14, BASE + 20, colour="silver", width=1.2), True),
        (box(RIGHT - 5.5, BASE + 1.2, 2.6, 4.8, "silver"), False),  # an 8 or a 3
        (box(LEFT - 20, BASE - 20, 25.5, 40, "silver"), False),  # the first digit
        (box(LEFT - 20, BASE + 6, 60, 6, "white"), False),  # nothing tells that a part is missing
    ],
)
def test_a_pale_shape_over_a_number_counts_if_it_leaves_a_doubt(tmp_path, veil, is_legible, turned):
    _, obstructed = seen(proof(tmp_path / "t.pdf", over=veil, turned=turned))
    assert ("14.38" not in obstructed) == is_legible


def test_two_numbers_on_each_other_are_neither(tmp_path):
    texts, obstructed = seen(proof(tmp_path / "t.pdf", over=typed("19.38")))
    assert obstructed == {texts[2][2]: COVERED}


def rules(canvas):
    canvas.grid([30.6 + 70 * column for column in range(5)], [188.2 - 16 * row for row in range(6)])
    canvas.line(70, BASE - 0.7, 320, BASE - 0.7)


HARMLESS = {
    "zebra rows": {"under": both(*(box(70, 176 - 16 * row, 250, 16, "lightblue") for row in (1, 3)))},
    "white on a dark band": {"under": box(colour="navy"), "cell": code("1 g")},
    "watermark over": {"over": watermark(20)},
    "watermark under": {"under": watermark(20, 0.8, 1)},
    "strong watermark": {"over": watermark(20, 0, 0.5)},
    "hollow watermark": {"under": watermark(20, 0.6, mode=1)},
    "opaque hollow watermark over": {"over": both(code("0.6 w"), watermark(20, 0.75, 1, mode=1))},
    "huge watermark": {"over": watermark(0, 0, 0.4, size=160)},
    "small watermark": {"over": both(code("1 0 0 1 115 20 cm"), watermark(20, 0, 0.4, size=11))},
    "underlined link": {"over": both(typed("www.example.org/pages", 200, 40), line(94, 38.9, 200, 38.9))},
    "level watermark": {"over": watermark(0)},
    "pale picture over": {"over": both(lambda canvas: canvas.setFillAlpha(0.2), photo(60, 100, 280, 100))},
    "pale picture under": {"under": both(lambda canvas: canvas.setFillAlpha(0.3), photo(60, 100, 280, 100))},
    "highlight": {"over": box(colour="yellow", alpha=0.4)},
    "underline": {"over": line(LEFT, BASE - 1, RIGHT, BASE - 1)},
    "drawn leader": {"over": dashed([0.8, 2], 175, BASE + 0.4, LEFT - 0.5, BASE + 0.4)},
    "wide leader": {"over": both(*(dot(LEFT - 1.5 - 7 * step, BASE + 0.5) for step in range(6)))},
    "dashed leader": {"over": dashed([4, 3], LEFT - 1, BASE + 3, 175, BASE + 3)},
    "solid leader": {"over": line(175, BASE + 3, LEFT - 2, BASE + 3)},
    "dotted underline": {"over": dashed([0.8, 1.6], LEFT, BASE - 1.2, RIGHT, BASE - 1.2)},
    "dotted upright rule": {"over": dashed([0.8, 2.5], LEFT - 1.5, 100, LEFT - 1.5, 200)},
    "dashed box around": {"over": both(code("[2 2] 0 d"), lambda canvas: canvas.rect(LEFT - 2, BASE - 2, 29, 11))},
    "round box around": {"over": lambda canvas: canvas.roundRect(LEFT - 2, BASE - 2, 29, 11, 2.5)},
    "key of a legend": {"over": line(LEFT - 15, BASE + 3, LEFT - 5, BASE + 3, colour="red")},
    "bullet": {"over": dot(LEFT - 4, BASE + 3.5, 1.2)},
    "close rules": {"over": rules},
    "box around": {"over": lambda canvas: canvas.rect(LEFT - 1, BASE - 2, 27, 11)},
    "light grey": {"cell": code("0.78 g")},
    "light grey under a watermark": {"cell": code("0.7 g"), "over": watermark(20)},
    "printed twice": {"over": typed("14.38", RIGHT + 0.3)},
    "stroked": {"cell": code("0.3 w 2 Tr")},
    "window on a colour": {"rows": changed(""), "over": both(code("7 Tr"), typed("14.38"), box(colour="red"))},
    "tight frame": {"cell": frame(LEFT, BASE - 0.5, 25.1, 8)},
    "white words beside": {"over": both(typed("7.77", 205, colour="white"), typed("1 2 3", 380, colour="white"))},
    "white table below": {"over": both(code("1 g 1 0 0 1 0 -80 cm"), table)},
    "old table under a photo": {"over": both(code("1 0 0 1 0 -90 cm"), table, photo(60, 105, 280, 90))},
    "covered rule": {"under": both(line(RIGHT - 5.56, 100, RIGHT - 5.56, 200), box(200, 90, 50, 112))},
    "white rule": {"under": line(RIGHT - 5.56, 100, RIGHT - 5.56, 200, colour="white")},
}


@pytest.mark.parametrize("kind", HARMLESS)
def test_looks_disturb_nothing(tmp_path, kind):
    assert seen(proof(tmp_path / "t.pdf", **HARMLESS[kind])) == (ROWS, {})


@settings(max_examples=25)
@given(
    st.sampled_from(["Helvetica", "Helvetica-Bold", "Times-Roman", "Times-Italic", "Courier"]),
    st.tuples(st.integers(1, 4), st.integers(1, 3)),
    st.decimals("10.00", "99.99", places=2),
    st.integers(0, 4),
    st.floats(0.6, 1),
)
def test_any_character_that_is_covered_obstructs_its_cell_alone(tmp_path_factory, font, spot, number, place, zoom):
    text = str(number)
    left = 100 + 70 * spot[1] - pdfmetrics.stringWidth(text[place:], font, 10)
    cover = box(left, 178 - 16 * spot[0], pdfmetrics.stringWidth(text[place], font, 10))
    path = proof(tmp_path_factory.getbasetemp() / "any.pdf", rows=changed(text, spot), font=font, over=cover)
    (grid,) = read_file(edited(path, lambda writer, page: page.scale_by(zoom))).grids
    assert [entry for entry in grid.entries() if entry.obstruction] == [grid.rows[spot[0]][spot[1]]]
    assert Decimal(grid.rows[spot[0]][spot[1]].text) == number


def test_a_last_row_under_a_picture_stays_in_its_table(tmp_path):
    texts, obstructed = seen(proof(tmp_path / "t.pdf", over=pictured([["140", "4.97", "6.75", "9.30"]], 31, 113)))
    assert (texts, obstructed) == (ROWS, dict.fromkeys(ROWS[-1], COVERED))


def test_a_line_is_obstructed_in_every_list(tmp_path):
    contents = read_file(proof(tmp_path / "t.pdf", over=line(140, 208, 190, 208)))
    assert [(entry.text, entry.obstruction) for entry in contents.lines] == [("Schrauben in Nadelholz", STRUCK_OUT)]
    assert contents.grids[0].lead[0] is contents.lines[0]


@pytest.mark.parametrize(("over", "expected"), [(nothing, (ROWS, {"14.38": INVISIBLE})), (typed("9.1"), None)])
def test_a_layer_that_is_off(tmp_path, over, expected):
    hidden = both(code("/OC /old BDC"), typed("14.38"), line(234.4, 100, 234.4, 200), code("EMC"))
    path = edited(proof(tmp_path / "t.pdf", rows=changed(""), over=both(hidden, over)), add_hidden_layer)
    assert seen(path) == (expected or (changed("9.1"), {}))


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize(("edge", "columns", "cut"), [(260, 3, []), (304.5, 4, ["7.15", "7.62", "8.06", "9.30"])])
def test_the_crop_box(tmp_path, edge, columns, cut, rotation):
    def crop(writer, page):
        page.rotate(rotation).cropbox = pypdf.generic.RectangleObject([40, 60, edge, 230])

    texts, obstructed = seen(edited(proof(tmp_path / "t.pdf"), crop))
    assert texts == [row[:columns] for row in ROWS]
    assert obstructed == dict.fromkeys(["Scheren", *cut] if cut else [], CLIPPED)


WRITING = "1 g 0 0 28 11 re f 0 g BT /F 10 Tf 1 2 Td (19.38) Tj ET"
QUAD = f"/QuadPoints[{LEFT} {BASE + 9} {RIGHT} {BASE + 9} {LEFT} {BASE - 2} {RIGHT} {BASE - 2}]"


@pytest.mark.parametrize(
    ("entries", "appearance", "text", "obstruction"),
    [
        ("/Subtype/FreeText", WRITING, "19.38", None),
        ("/Subtype/Widget /FT/Tx /T(a) /V(19.38)", WRITING, "19.38", None),
        ("/Subtype/Stamp /Name/Void", None, "14.38", COVERED),
        ("/Subtype/Square /IC[1 1 1] /C[1 1 1]", None, "14.38", COVERED),
        ("/Subtype/Stamp", "1 g 0 0 28 11 re f", "14.38", COVERED),
        (f"/Subtype/StrikeOut /C[1 1 0] {QUAD}", None, "14.38", STRUCK_OUT),
        (f"/Subtype/Line /C[1 0 0] /L[{LEFT} {BASE} {RIGHT} {BASE + 7}]", None, "14.38", STRUCK_OUT),
        (f"/Subtype/Ink /C[1 0 0] /InkList[[{LEFT} {BASE + 2} {RIGHT} {BASE + 5}]]", None, "14.38", STRUCK_OUT),
        (f"/Subtype/Highlight /C[1 0.5 0.5] {QUAD}", None, "14.38", None),
        (f"/Subtype/Underline /C[1 0 0] {QUAD}", None, "14.38", None),
        ("/Subtype/Link /Border[0 0 1]", None, "14.38", None),
    ],
)
def test_annotations(tmp_path, entries, appearance, text, obstruction):
    path = annotated(proof(tmp_path / "t.pdf"), entries, appearance)
    assert seen(path) == (changed(text), {text: obstruction} if obstruction else {})


@pytest.mark.parametrize("right", [240, 240.00006, 240.3])
def test_a_highlight_on_a_text_box(tmp_path, right):
    quad = f"/QuadPoints[{LEFT} {BASE + 9} {right} {BASE + 9} {LEFT} {BASE - 2} {right} {BASE - 2}]"
    path = annotated(proof(tmp_path / "t.pdf"), "/Subtype/FreeText", WRITING)
    annotated(path, f"/Subtype/Highlight /C[1 0.6 0.5] {quad}", rectangle=(LEFT, BASE - 2, right, BASE + 9))
    assert seen(path) == (changed("19.38"), {})


def test_an_annotation_that_may_not_show_does_not_replace_a_number(tmp_path):
    path = edited(annotated(proof(tmp_path / "t.pdf"), "/Subtype/FreeText", WRITING), add_hidden_layer)
    assert seen(path) == (ROWS, {"14.38": COVERED})


def test_a_comment_in_the_margin(tmp_path):
    path = annotated(proof(tmp_path / "t.pdf"), "/Subtype/Text /Contents(1.23)", rectangle=(315, 140, 335, 160))
    assert seen(path) == (ROWS, {})


def misnamed(path, names):
    """Makes a proof whose table is set in a font that gives other `names` to its characters."""
    pdfmetrics.registerFont(TTFont("Sans", findfont("DejaVu Sans")))

    def rename(writer, page):
        pairs = "".join(f"<{code:02X}> <{ord(names(chr(code))):04X}>\n" for code in range(33, 127))
        for font in page["/Resources"]["/Font"].values():
            if "/ToUnicode" in font:
                font["/ToUnicode"].set_data(f"begincmap 94 beginbfchar\n{pairs}endbfchar endcmap".encode())

    prose = both(*(typed("Die Werte gelten je Schraube und Scherfuge.", 300, 90 - 12 * row) for row in range(7)))
    return edited(proof(path, font="Sans", over=prose), rename)


def test_a_font_that_names_its_characters_right(tmp_path):
    assert seen(misnamed(tmp_path / "t.pdf", str)) == (ROWS, {})


@pytest.mark.parametrize(
    "names",
    [
        lambda character: chr(33 + ord(character) * 7 % 94),
        lambda character: chr(0xE000 + ord(character)),
        lambda character: "\ufffd",
        lambda character: character.translate(str.maketrans("0123456789", "abcdefghij")),
        lambda character: character.replace("8", "3"),
        lambda character: character.translate(str.maketrans("27", "72")),
    ],
)
def test_a_scrambled_table_is_not_text(tmp_path, names):
    with pytest.raises(InputError, match=r"page 1: .*do not say which characters"):
        read_file(misnamed(tmp_path / "t.pdf", names))


def scan(path, with_text):
    with pypdfium2.PdfDocument(proof(path).read_bytes()) as original:
        image = original[0].render(3).to_pil().rotate(0.7, fillcolor="white")
    canvas = Canvas(str(path), PAGE)
    canvas.drawImage(ImageReader(image), 0, 0, *PAGE)
    if with_text:
        canvas.addLiteral("3 Tr")
        table(canvas, ROWS * 2)
    canvas.save()
    return path


def cover(path):
    canvas = Canvas(str(path), PAGE)
    both(photo(0, 40, 400, 200), typed("Katalog", 100, 15))(canvas)
    canvas.save()
    return path


@pytest.mark.parametrize(
    ("other", "pages"),
    [
        (lambda path: scan(path, False), [2]),
        (lambda path: scan(path, True), [2]),
        (lambda path: misnamed(path, lambda character: "\ufffd"), [2]),
        (cover, []),
    ],
)
def test_a_page_that_is_not_read_is_named_unless_it_is_a_photo(tmp_path, other, pages):
    path = edited(proof(tmp_path / "t.pdf"), lambda writer, page: writer.append(other(tmp_path / "other.pdf")))
    contents = read_file(path)
    assert [grid.texts() for grid in contents.grids] == [ROWS]
    assert [picture.page for picture in contents.pictures] == pages
    assert all("tablegen[ocr]" in picture.text for picture in contents.pictures)


def test_a_scan_is_not_read_by_the_text_that_another_program_guessed(tmp_path):
    with pytest.raises(InputError, match="no text layer"):
        read_file(scan(tmp_path / "t.pdf", True))


def outlined_table(canvas):
    for row, texts in enumerate(ROWS[1:]):
        for column, text in enumerate(texts):
            outlined(text, 80 + 70 * column, 60 - 16 * row)(canvas)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    ("steps", "point"),
    [
        ({"over": pictured(ROWS, 30, 5)}, (200, 40)),
        ({"over": pictured(ROWS, 30, 5, scale=2)}, (200, 40)),
        ({"over": outlined_table}, (200, 40)),
        ({"over": outlined("14.38", LEFT - 1, BASE), "rows": changed("")}, (230, 151)),
        ({"over": pictured([["160", "4.25", "7.50", "9.95"]], 31, 97)}, (230, 103)),
    ],
)
def test_numbers_that_are_only_drawn_are_named(tmp_path, steps, point, turned):
    (picture,) = read_file(proof(tmp_path / "t.pdf", turned=turned, **steps)).pictures
    x, y = (PAGE[1] - point[1], point[0]) if turned else point
    assert picture.box.left < x < picture.box.right
    assert picture.box.bottom < y < picture.box.top


def test_a_picture_of_words_is_no_table_of_figures(tmp_path):
    words = [["Holz", "Stahl", "OSB"], ["Zug", "Druck", "Kopf"], ["Senk", "Teller", "Voll"], ["Buche", "Eiche", "BSH"]]
    assert seen(proof(tmp_path / "t.pdf", over=pictured(words, 30, 5))) == (ROWS, {})


def booklet(path, last):
    writer = pypdf.PdfWriter()
    for steps in ({}, SPOILT["white box"][1], SPOILT["line"][1]) * 2:
        writer.append(proof(path, **steps))
    writer.append(last)
    writer.write(path)
    return path


def test_other_processes_read_the_same(tmp_path):
    path = booklet(tmp_path / "t.pdf", scan(tmp_path / "last.pdf", False))
    with sharing_pages(partial(across_cores, parallel=True)):
        shared = read_file(path)
    assert repr(shared) == repr(read_file(path))
    assert [entry.page for grid in shared.grids for entry in grid.entries() if entry.obstruction] == [2, 3, 5, 6]


def declare_a_huge_picture(writer, page):
    for picture in page["/Resources"]["/XObject"].values():
        picture.get_object().update(pdf_object("<</Width 20000 /Height 20000>>"))


@pytest.mark.parametrize(
    ("over", "edit", "unit"),
    [
        (nothing, lambda writer, page: page.scale_by(30), "square metres"),
        (photo(0, 0, 50, 50), declare_a_huge_picture, "pixels"),
        (code("0 0 1 1 re f " * 200_001), lambda writer, page: None, "texts, shapes and pictures"),
        (code("BI /W 20000 /H 20000 /BPC 8 /CS /G ID 0 EI"), lambda writer, page: None, "pixels"),
        (code(f"BT ({'1' * 900_000}) Tj ET"), lambda writer, page: None, "characters"),
    ],
)
def test_a_last_page_past_a_limit_is_refused_before_any_is_read(tmp_path, monkeypatch, over, edit, unit):
    path = booklet(tmp_path / "t.pdf", edited(proof(tmp_path / "last.pdf", over=over), edit))
    monkeypatch.setattr(document, "read_ink", lambda file, number: pytest.fail("A page was read."))
    with pytest.raises(InputError, match=f"page 7: .*limit of .* {unit}"):
        read_file(path)


def test_the_pages_of_makers_hide_nothing(shared):
    for path in (shared / "data-sheets").glob("[!e]*.pdf"):
        contents = read_file(path)
        entries = contents.lines + [entry for grid in contents.grids for entry in grid.entries()]
        assert not contents.pictures + [entry for entry in entries if entry.obstruction], path.name

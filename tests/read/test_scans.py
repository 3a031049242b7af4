"""Pages that are read from their pictures. The scans are simulated, and small so that they are read quickly."""

import io
import os
import struct
import sys
import zlib

import numpy as np
import pypdfium2
import pytest
from helpers import run
from PIL import Image, ImageDraw
from pypdf import PdfReader
from reportlab.pdfgen.canvas import Canvas

from tablegen.errors import Place
from tablegen.progress import watching_progress
from tablegen.read import Notation
from tablegen.read.files import read_file
from tablegen.read.grid import Entry
from tablegen.read.printed import Header
from tablegen.read.scan import is_installed
from tools.measure_scans import Scanner, scanned

PAGE = 300, 150
ROWS = [["d [mm]", "L [mm]", "Timber to timber [kN]"], ["6", "100", "2.08"], ["8", "80", "2.59"], ["8", "100", "3.28"]]
OFFICE = Scanner(dpi=200, skew=1.5, blur=0.7, noise=6, quality=70)


@pytest.fixture
def ocr():
    if not is_installed():
        give_up = pytest.fail if os.environ.get("TABLEGEN_REQUIRE_OCR") else pytest.skip
        give_up('the extra is not installed: pip install ".[ocr]"')


def place(row, column):
    """The middle of a cell's baseline, in points."""
    return (50, 110, 210)[column], 100 - 16 * row


def printed(rows=ROWS, dpi=200, title="Timber", note=""):
    file = io.BytesIO()
    canvas = Canvas(file, PAGE)
    canvas.setFont("Helvetica", 9)
    canvas.drawString(30, 122, title)
    canvas.drawString(30, 28, note)
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            canvas.drawCentredString(*place(row, column), text)
    canvas.setLineWidth(0.5)
    canvas.lines([(30, y, 270, y) for y in (112, 95, 46)])
    canvas.save()
    return pypdfium2.PdfDocument(file.getvalue())[0].render(dpi / 72, grayscale=True).to_pil().copy()


def scan(path, image, scanner=OFFICE):
    content = scanned(image, scanner, np.random.default_rng(0))
    if path.suffix == ".pdf":
        Image.open(io.BytesIO(content)).save(path, resolution=scanner.dpi)
    else:
        path.write_bytes(content)
    return path


def verdicts(catalog, path):
    return [row["verdict"] for row in run("audit", catalog, "--against", path, "--format", "csv").rows]


@pytest.mark.parametrize(
    ("name", "scanner", "turn"),
    [
        ("t.pdf", OFFICE, 0),
        ("t.jpg", Scanner(150, -4, 0.6, 8, 50), 0),
        ("t.png", Scanner(300, 3, 0.8, 10, None), 0),
        ("t.jpg", OFFICE, 90),
        ("t.jpg", OFFICE, 180),
    ],
)
def test_a_scan_gives_its_table_however_it_lay_on_the_glass(ocr, tmp_path, name, scanner, turn):
    contents = read_file(scan(tmp_path / name, printed(dpi=scanner.dpi).rotate(turn, expand=True), scanner))
    (grid,) = contents.grids
    assert (grid.texts(), contents.scanned_pages) == (ROWS, [1])
    assert not any(entry.is_uncertain for entry in grid.entries())


def test_a_letter_among_digits_is_uncertain_and_a_header_is_not(ocr, tmp_path):
    rows = [["S", "L", "R"], ["6", "100", "2.44"], ["S", "44", "2.59"], ["0", "100", "3.28"]]
    (grid,) = read_file(scan(tmp_path / "t.jpg", printed(rows))).grids
    assert [(row[0].text, row[0].is_uncertain) for row in grid.rows[1:]] == [("6", False), ("5", True), ("0", False)]
    assert grid.texts()[0] == rows[0] and not grid.rows[2][1].is_uncertain


def test_extract_marks_a_number_that_is_in_doubt(ocr, tmp_path):
    image, (x, y) = printed(), place(2, 2)
    stroke = np.array([x - 12, PAGE[1] - y - 3.3, x + 12, PAGE[1] - y - 3.3]) * OFFICE.dpi / 72
    ImageDraw.Draw(image).line(stroke.tolist(), fill=0, width=1)
    lines = run("extract", scan(tmp_path / "t.jpg", image)).out.splitlines()
    assert lines[-3:] == ["6,100,2.08", "8,80,2.59?", "8,100,3.28"]


@pytest.mark.parametrize(("top", "bottom", "text"), [(-6, 12, "9ᵒ⁾"), (0, 8, "9°")])
def test_a_blurred_footnote_mark_is_no_degree_sign(ocr, top, bottom, text):
    from tablegen.read.scan.networks import Character
    from tablegen.read.scan.raster import PixelBox
    from tablegen.read.scan.words import InkedWord, text_with_superscripts

    characters = [Character("9", 6, 1), Character("°", 20, 1)]
    word = InkedWord(characters, [PixelBox(0, 0, 12, 20), PixelBox(15, top, 25, bottom)])
    assert text_with_superscripts(word, baseline=20, size=29) == text


@pytest.mark.parametrize("drop", [1.5, 3])
def test_a_stroke_with_an_index_is_a_letter_and_one_with_a_unit_stays_a_digit(ocr, tmp_path, drop):
    file = io.BytesIO()
    canvas = Canvas(file, PAGE)
    for row, texts in enumerate([["", "", "R"], *ROWS[1:]]):
        canvas.setFont("Helvetica-Bold", 9)
        for column, text in enumerate(texts):
            canvas.drawCentredString(*place(row, column), text)
    for column, (head, tail, size, rise) in enumerate([("1", "ef", 6.5, -drop), ("1", "mm", 9, 0)]):
        text = canvas.beginText(place(0, column)[0] - 6, place(0, column)[1])
        text.setFont("Helvetica-Bold", 9)
        text.textOut(head)
        text.setFont("Helvetica-Bold", size)
        text.setRise(rise)
        text.textOut(tail)
        text.setRise(0)
        canvas.drawText(text)
    canvas.save()
    pypdfium2.PdfDocument(file.getvalue())[0].render(4, grayscale=True).to_pil().save(tmp_path / "t.png")
    assert read_file(tmp_path / "t.png").grids[0].texts() == [["lef", "1mm", "R"], *ROWS[1:]]


@pytest.mark.parametrize(
    ("text", "name", "is_from_picture", "is_named"),
    [
        ("ler [mm]", "lef", True, True),
        ("ler [mm]", "lef", False, False),
        ("Rv,d", "rvk", True, False),
        ("t1", "t2", True, False),
        ("tef", "ref", True, False),
    ],
)
def test_a_header_in_a_picture_may_have_a_lookalike_in_its_index(text, name, is_from_picture, is_named):
    header = Header((Entry(text, Place("t.png"), is_from_picture=is_from_picture),), Notation.POINT)
    assert bool(header.words.covered_by({name})) == is_named


def test_the_pieces_of_a_faint_rule_are_no_text(ocr, tmp_path):
    image, y = printed(), (PAGE[1] - place(2, 0)[1] - 8) * OFFICE.dpi / 72
    for x in range(90, 740, 20):
        ImageDraw.Draw(image).line((x, y, x + 12, y), fill=60)
    assert read_file(scan(tmp_path / "t.jpg", image)).grids[0].texts() == ROWS


LONG = [["L", "A", "B"], *([str(80 + 20 * n), f"{2.59 + 1.37 * n:.2f}", f"{18.4 - 1.9 * n:.2f}"] for n in range(6))]


def watermarked(path, grey, is_on_top=False, ink=lambda row, column: 0):
    file = io.BytesIO()
    canvas = Canvas(file, (200, 130))

    def watermark():
        canvas.saveState()
        canvas.rotate(25)
        canvas.setFillGray(grey)
        canvas.setFont("Helvetica-Bold", 45)
        canvas.drawString(35, -5, "DRAFT")
        canvas.restoreState()

    def table():
        canvas.setFont("Helvetica", 9)
        for row, texts in enumerate(LONG):
            for column, text in enumerate(texts):
                canvas.setFillGray(ink(row, column))
                canvas.drawRightString(55 + 45 * column, 110 - 15 * row, text)

    for step in (table, watermark) if is_on_top else (watermark, table):
        step()
    canvas.save()
    return read_file(scan(path, pypdfium2.PdfDocument(file.getvalue())[0].render(200 / 72, grayscale=True).to_pil()))


@pytest.mark.parametrize("grey", [0.85, 0.65])
def test_a_watermark_behind_the_text_disturbs_nothing(ocr, tmp_path, grey):
    contents = watermarked(tmp_path / "t.jpg", grey)
    assert [grid.texts() for grid in contents.grids] == [LONG] and not contents.lines
    assert not any(entry.is_uncertain for entry in contents.grids[0].entries())


def test_a_number_as_pale_as_the_watermark_does_not_vanish_with_it(ocr, tmp_path):
    (grid,) = watermarked(tmp_path / "t.jpg", 0.7, ink=lambda *cell: 0.7 * (cell == (3, 1))).grids
    assert [entry for entry in grid.entries() if entry.is_uncertain] == [grid.rows[3][1]]


def test_a_watermark_that_hides_digits_leaves_doubts(ocr, tmp_path):
    contents = watermarked(tmp_path / "t.jpg", 0.8, is_on_top=True)
    assert any(entry.is_uncertain for grid in contents.grids for entry in grid.entries())


def test_a_right_scan_passes_and_the_report_says_that_it_was_a_picture(ocr, small, tmp_path):
    result = run("audit", small, "--against", scan(tmp_path / "t.jpg", printed()))
    assert result.status == 0
    assert "3 of 3 printed numbers match" in result.out and "Read from a picture" in result.out


@pytest.mark.parametrize("name", ["t.pdf", "t.jpg"])
def test_a_wrong_digit_is_not_corrected_and_is_marked_in_its_place(ocr, small, tmp_path, name):
    path = scan(tmp_path / name, printed([*ROWS[:3], ["8", "100", "3.88"]]))
    result = run("audit", small, "--against", path, "-o", tmp_path / "out")
    assert result.status == 1 and "printed 3.88, computed 3.28" in result.out
    (page,) = PdfReader(tmp_path / "out/small/t-marked.pdf").pages
    (box,) = [mark["/Rect"] for mark in page.annotations if mark["/Subtype"] == "/Highlight"]
    left, bottom, right, top = np.array(box, float) * PAGE[0] / float(page.mediabox.width)
    x, y = place(3, 2)
    assert left < x < right < left + 30 and bottom < y + 5 < top < bottom + 16


@pytest.mark.parametrize(
    ("spot", "shade"),
    [((0, -1, 5, 7), 0), ((3, 2, 10, 4), 255), ((-12, 3, 12, 3.6), 0), ((-11, -2, 11, 8), 0)],
    ids=["a blot", "a gap", "a stroke", "all covered"],
)
def test_a_damaged_number_is_unreadable_though_it_was_right(ocr, small, tmp_path, spot, shade):
    image, (x, y) = printed(), place(2, 2)
    left, bottom, right, top = spot
    box = np.array([x + left, PAGE[1] - y - top, x + right, PAGE[1] - y - bottom]) * OFFICE.dpi / 72
    ImageDraw.Draw(image).rectangle(box.tolist(), fill=shade)
    assert verdicts(small, scan(tmp_path / "t.jpg", image)) == ["match", "unreadable", "match"]


@pytest.mark.parametrize(
    ("note", "objections"),
    [
        ("Valid for a density of 420 kg/m³.", ["contradicts"]),
        ("Rax = 1.15", []),
        ("My = 60 mm", []),
        ("DIN EN 1995-1-1/NA 8 3.2", []),
    ],
    ids=["a wrong input", "the start of an equation", "a misread symbol", "a lost point"],
)
def test_a_note_on_a_scan_is_checked_unless_it_is_garbled(ocr, small, tmp_path, note, objections):
    assert verdicts(small, scan(tmp_path / "t.jpg", printed(note=note))) == ["match"] * 3 + objections


def test_a_wrong_unit_on_a_scan_contradicts(ocr, small, tmp_path):
    rows = [["d [mm]", "L [mm]", "Timber to timber [kg]"], *ROWS[1:]]
    assert "contradicts" in verdicts(small, scan(tmp_path / "t.jpg", printed(rows)))


def test_progress_runs_from_start_to_end(ocr, tmp_path):
    shares = []
    with watching_progress(lambda task, done, total: shares.append(done / total)):
        read_file(scan(tmp_path / "t.jpg", printed()))
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1) and len(set(shares)) > 5


@pytest.mark.parametrize("size", [(1, 1), (3000, 2), (400, 300)])
def test_a_blank_picture_has_no_table(ocr, small, tmp_path, size):
    Image.new("L", size, 255).save(tmp_path / "t.png")
    result = run("audit", small, "--against", tmp_path / "t.png")
    assert result.status == 2 and "t.png" in result.err and "table" in result.err


@pytest.mark.parametrize("side", [11_000, 60_000])
def test_a_huge_picture_is_refused_by_its_header(ocr, tmp_path, side):
    Image.new("L", (1, 1)).save(tmp_path / "t.png")
    content = (tmp_path / "t.png").read_bytes()
    header = b"IHDR" + struct.pack(">2I", side, side) + content[24:29]
    (tmp_path / "t.png").write_bytes(content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:])
    result = run("extract", tmp_path / "t.png")
    assert result.status == 2 and "limit of 100,000,000 pixels" in result.err


def test_half_a_picture_is_refused(ocr, tmp_path):
    path = scan(tmp_path / "t.jpg", printed())
    path.write_bytes(path.read_bytes()[:2000])
    result = run("extract", path)
    assert result.status == 2 and "t.jpg: The picture is damaged" in result.err


@pytest.mark.parametrize("name", ["t.pdf", "t.jpg"])
def test_without_the_extra_the_message_names_it(tmp_path, monkeypatch, name):
    monkeypatch.setitem(sys.modules, "rapidocr", None)
    result = run("extract", scan(tmp_path / name, printed()))
    assert result.status == 2 and '"tablegen[ocr]"' in result.err and 'pip install ".[ocr]"' in result.err

"""Bleed, crop marks and CMYK."""

import shutil
import subprocess

import numpy as np
import pypdfium2
import pytest
from helpers import SMALL, run, write_catalog
from PIL import Image
from pypdf import PdfReader
from render.plain_catalog import plain_catalog, theme
from workbooks import Workbook, three_screws

import tablegen
from tablegen.api.options import style_for
from tablegen.render.inks import BLACK, ProcessColour, inks_for
from tablegen.table.book import compute_books

MM = 72 / 25.4
BRAND = (0, 1, 0.83, 0.07)
PRESS = 'paper = "a5"\n[colours]\naccent = "cmyk(0, 100, 83, 7)"\n[press]\nbleed = 3\ncrop_marks = true'
CHART = """title = "Rise"
points = { n = "1:3:1" }
x = { show = "n", title = "n" }
y = { value = "factor * n", title = "Load", unit = "N", digits = 0 }
[[series]]
title = "One"
"""
GRADIENT = """<svg xmlns="http://www.w3.org/2000/svg" width="60" height="20"><linearGradient id="g">
<stop stop-color="#f00"/><stop offset=".5" stop-color="#0f0"/><stop offset="1" stop-color="#00f"/></linearGradient>
<g opacity=".5"><rect width="60" height="20" fill="url(#g)"/><circle r="9" fill="#08f"/></g></svg>"""


@pytest.fixture(scope="module")
def pressed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("press")
    catalog = plain_catalog(folder, **{"charts/rise.toml": CHART})
    options = ["--format", "pdf", "--table-width", 90, "--set", "factor=3", "-o", folder / "out"]
    result = run("build", catalog, "--theme", theme(folder, PRESS), *options)
    assert result.status == 0, result.err
    return folder / "out/plain"


def operations(path):
    return [operation for page in PdfReader(path).pages for operation in page.get_contents().operations]


def has_rgb(path):
    return any(name in path.read_bytes() for name in (b"/ICCBased", b"/DeviceRGB", b"/CalRGB"))


@pytest.mark.parametrize("name", ["plain.pdf", "tables/t.pdf", "charts/rise.pdf"])
def test_no_rgb_is_left(pressed, name):
    operators = {operator for _, operator in operations(pressed / name)}
    assert b"k" in operators and not operators & {b"rg", b"RG", b"cs", b"scn"}
    assert not has_rgb(pressed / name)


def test_text_is_black_alone_or_the_brand_s_own_inks(pressed):
    inks, overprinted, fill, overprints = set(), set(), None, False
    for operands, operator in operations(pressed / "plain.pdf"):
        fill = tuple(map(float, operands)) if operator == b"k" else fill
        overprints = operator != b"Q" and (overprints or operands == ["/Overprint"])
        if operator == b"BT":
            (overprinted if overprints else inks).add(fill)
    assert overprinted == {BLACK}
    assert {each for each in inks if any(each[:3])} == {BRAND}


def test_the_boxes_the_bleed_and_the_marks(pressed):
    page = PdfReader(pressed / "plain.pdf").pages[0]
    sizes = [round(float(side) / MM, 2) for box in (page.trimbox, page.bleedbox) for side in (box.width, box.height)]
    assert sizes == [148, 210, 154, 216]
    assert page["/Resources"]["/ColorSpace"]["/Registration"][:2] == ["/Separation", "/All"]
    # At 4 pixels to the mm, the trim lies 44 pixels in, and the bleed 32.
    grey = np.array(pypdfium2.PdfDocument(pressed / "plain.pdf")[0].render(scale=4 / MM).to_pil().convert("L"))
    assert grey[34, 34] == grey[100, 100] < 150
    assert grey[100, 30] == grey[30, 100] == 255
    assert grey[42:46, 18].min() < 230 and grey[18, 42:46].min() < 230
    assert float(PdfReader(pressed / "tables/t.pdf").pages[0].mediabox.width) == pytest.approx(90 * MM)


@pytest.mark.skipif(not shutil.which("gs"), reason="this needs Ghostscript")
def test_a_red_and_black_table_leaves_the_cyan_plate_empty(pressed):
    command = ["gs", "-q", "-o", "-", "-sDEVICE=inkcov", pressed / "tables/t.pdf"]
    cyan, *others = map(float, subprocess.run(command, capture_output=True, check=True).stdout.split()[:4])
    assert cyan == 0 and all(others)


def test_the_booklet_keeps_its_structure_its_bytes_and_its_audit(tmp_path):
    catalog, look = write_catalog(tmp_path / "small", SMALL), theme(tmp_path, PRESS.replace("a5", "a4"))
    (catalog / "published/timber.csv").unlink()
    [first], [second] = (tablegen.build(catalog, output=tmp_path / n, formats="pdf", theme=look) for n in "ab")
    assert first.read_bytes() == second.read_bytes()
    reader = PdfReader(first)
    assert reader.root_object["/Lang"] == "en" and reader.root_object["/StructTreeRoot"]["/K"]
    assert reader.outline and reader.metadata.title == "Small" and b"/TH" in first.read_bytes()
    assert run("audit", catalog, "--against", first, "--complete").status == 0


@pytest.mark.parametrize(("name", "stays_rgb"), [("logo.png", True), ("logo.jpg", False), ("logo.svg", False)])
def test_only_a_logo_of_rgb_pixels_stays_rgb_and_is_warned_of(tmp_path, name, stays_rgb):
    Image.new("RGB", (60, 20), "navy").save(tmp_path / "logo.png")
    Image.new("CMYK", (60, 20), (255, 0, 0, 0)).save(tmp_path / "logo.jpg")
    (tmp_path / "logo.svg").write_text(GRADIENT, encoding="utf-8")
    look = theme(tmp_path, f'logo = "{name}"\n[press]\ncmyk = true')
    result = run("build", plain_catalog(tmp_path), "--format", "pdf", "--theme", look, "-o", tmp_path / "o")
    assert result.status == 0
    assert ("stays RGB" in result.err) == has_rgb(tmp_path / "o/plain/plain.pdf") == stays_rgb


def test_colours_for_screens_and_for_plates():
    assert [ProcessColour.of(inks) for inks in [(0, 0, 0, 0), (1, 0, 0, 0), BLACK]] == ["#ffffff", "#00aeef", "#231f20"]
    assert inks_for((255, 128, 0), {}) == (0, 0.5, 1, 0)
    assert inks_for((140, 144, 148), {}) == (0, 0, 0, 0.5)  # half way from white to solid black
    assert inks_for((235, 135, 155), {(215, 15, 55): (0, 1, 0.8, 0.1)}) == (0, 0.5, 0.4, 0.05)


def test_a_colour_in_both_forms_and_cmyk_turned_off(tmp_path):
    look = style_for(
        None, None, theme(tmp_path, '[colours]\nink = "#101010 CMYK(0%,0%,0%,95%)"\n[press]\ncmyk = false')
    )
    assert (look.theme.colours.ink, look.theme.colours.ink.inks) == ("#101010", (0, 0, 0, 0.95))
    assert not look.theme.press


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[colours]\naccent = "cmyk(0, 120, 0, 0)"', "row 3.*does not fit 'accent'"),
        ('[colours]\naccent = "cmyk(0,1,0.8,0.1)"', r"(?s)row 3.*nearly white.*cmyk\(0, 100, 80, 10\)"),
        ('[colours]\npalette = ["cmyk(0, 10, 0)"]', "row 3.*does not fit 'palette'"),
        ("[colours]\ntint = [0, 0, 0, 5]", "row 3.*in percent as"),
        ('[colours]\nink = "#000000 cmyk(0,0,0,100)"\naccent = "#000000 cmyk(60,0,0,100)"', "different inks"),
        ("[press]\nbleed = 30", "row 3.*does not fit 'bleed'"),
    ],
)
def test_a_bad_theme_is_refused(tmp_path, text, words):
    with pytest.raises(tablegen.InputError, match=words):
        style_for(None, None, theme(tmp_path, text))


def test_a_catalog_workbook_has_cells_for_the_press(tmp_path):
    workbook = Workbook(tmp_path / "mine.xlsx", three_screws())
    for name, value in {"accent": "0; 100; 83; 7", "bleed [mm]": 3, "crop_marks": "yes"}.items():
        workbook.setting(name, value)
    folder = tablegen.new(tmp_path / "folder", source=workbook.save())
    for book in compute_books([workbook.path, folder]):
        look = style_for(book.catalog, None, None).theme
        assert look.colours.accent.inks == pytest.approx(BRAND)
        assert look.press.model_dump() == {"bleed": 3, "crop_marks": True, "cmyk": True}

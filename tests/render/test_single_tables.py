"""Each table alone, at a chosen width."""

import re
from xml.etree.ElementTree import fromstring

import pytest
from helpers import one_table, pdf_pages, run, snapshot
from PIL import Image, ImageOps
from pypdf import PdfReader
from render.plain_catalog import NAMES, plain_catalog

import tablegen

WIDE = '[[row]]\ntitle = "Load"\n[[column]]\nover = { n = "1:12:1" }\nvalue = "1000 + n"\nunit = "N"\ndigits = 1'


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("single")
    tablegen.build(plain_catalog(folder), output=folder / "out", formats="tables", table_width=85, set={"factor": 3})
    return folder / "out/plain/tables"


def test_each_kind_has_the_width(tables):
    [page] = PdfReader(tables / "t.pdf").pages
    assert float(page.mediabox.width) == pytest.approx(85 / 25.4 * 72)
    assert fromstring((tables / "t.svg").read_bytes()).get("width") == "85mm"
    with Image.open(tables / "t.png") as picture:
        assert picture.width == 1004  # 85 / 25.4 · 300
        assert picture.info["dpi"] == pytest.approx((300, 300), abs=0.01)
        left, top, right, bottom = ImageOps.invert(picture.convert("L")).getbbox()
        assert (left, right) == (0, 1004) and max(top, picture.height - bottom) < 18  # 1.5 mm


def test_its_warnings_go_with_it(tables):
    [text] = pdf_pages(tables / "t.pdf")
    for words in (f"Loads of {NAMES}", "Changed inputs", "120.0", "b) Needs a pilot hole.", "Only a sample."):
        assert words in text
    svg = fromstring((tables / "t.svg").read_bytes())
    assert svg.find("{*}title").text == f"Loads of {NAMES}"
    assert svg.find(".//{*}image") is None and svg.find(".//{*}svg//{*}polygon") is not None  # the sketch


def test_two_builds_give_the_same_bytes(tables, tmp_path):
    options = ["--table-width", "85mm", "--set", "factor=3", "--format", "tables", "-o", tmp_path / "out"]
    assert run("build", plain_catalog(tmp_path), *options).status == 0
    assert snapshot(tmp_path / "out/plain/tables") == snapshot(tables)


@pytest.mark.parametrize(
    ("options", "files"),
    [
        ("--format csv,svg", {"csv/timber.csv"}),
        ("--format csv,svg --table-width 90", {"csv/timber.csv", "tables/timber.svg"}),
        ("--format svg", {"tables/timber.svg"}),
    ],
)
def test_what_is_written(small, tmp_path, options, files):
    assert run("build", small, "-o", tmp_path / "out", *options.split()).status == 0
    assert set(snapshot(tmp_path / "out/small")) == files


def test_a_narrow_width_is_refused_with_the_least_that_works(tmp_path):
    def build(width):
        return run(
            "build", one_table(tmp_path / "c", WIDE), "--format=svg", "--table-width", width, "-o", tmp_path / "o"
        )

    refusal = build(50)
    least = int(re.search(r"c/t needs (\d+) mm", refusal.err)[1])
    assert refusal.status == build(least - 1).status == 2 and not (tmp_path / "o").exists()
    assert least > 12 * 6 * 6 * 0.35 / 2  # twelve figures of six digits' width, in 6 pt
    assert build(least).status == 0


def test_a_long_label_is_not_squeezed_into_many_lines(tmp_path):
    table = f'[[row]]\ntitle = "{"a load on it " * 8}"\n[[column]]\nvalue = "1"\nunit = "N"\ndigits = 0'
    result = run("build", one_table(tmp_path / "c", table), "--table-width", 45, "-o", tmp_path / "o")
    assert result.status == 2 and "too small to read" in result.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        *((f"spax/7.3 --table-width={width}", "is no width") for width in ("0", "-5", "nan", "12cm", "5000")),
        ("spax/7.3 --table-width 90 --format xlsx", "Add tables, svg, png or pdf"),
        ("spax/k_ax --table-width 90", "holds only charts"),
    ],
)
def test_what_cannot_be_done_is_refused(tmp_path, arguments, words):
    result = run("build", *arguments.split(), "-o", tmp_path)
    assert result.status == 2 and words in result.err


def test_a_table_taller_than_any_page_is_refused(tmp_path):
    rows = '[[row]]\nover = { n = "1:1500:1" }\n[[column]]\nshow = "n"\n[[column]]\nvalue = "n"\nunit = "N"\ndigits = 0'
    result = run("build", one_table(tmp_path / "c", rows), "--format", "tables", "-o", tmp_path / "o")
    assert result.status == 2 and "c/t would be" in result.err

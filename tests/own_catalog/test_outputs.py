"""What holds for the files of any catalog: text stays text, the theme arrives, and nothing else is touched."""

import csv
import errno
import io
import json
import shutil
import zipfile
from importlib.resources import files
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pypdfium2
import pytest
from helpers import run
from PIL import Image
from pypdf import PdfReader

import tablegen
from tablegen.errors import InputError
from tablegen.render.csv import guarded

NAMES = ["=1+1", "#panic()", "$x_{"]
SERIF = Path(str(files("matplotlib"))) / "mpl-data" / "fonts" / "ttf" / "DejaVuSerif.ttf"


@pytest.fixture
def mine(my_standard):
    """Its chart needs no table, and its tables `use` other files."""
    return my_standard


def built(mine, **options):
    tablegen.build(mine.path, output=mine.path.parent / "out", lang="en", **options)
    return mine.path.parent / "out" / "mine"


def pages(path):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path.read_bytes())]


def svg_texts(path):
    return ["".join(text.itertext()).strip() for text in ElementTree.parse(path).findall(".//{*}text")]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def colours(image):
    return {colour for _, colour in image.convert("RGB").getcolors(1 << 24)}


def link(path, target):
    try:
        path.symlink_to(target, target.is_dir())
    except OSError:
        pytest.skip("this account may not make symbolic links")
    if not path.is_symlink():
        pytest.skip("this system, like Wine, makes no link and reports no error")


@pytest.mark.parametrize("name", NAMES)
def test_a_name_is_shown_as_it_is(mine, name):
    mine.keep_only("tension")
    mine.edit("articles.csv", "MT 6x100", name)
    mine.edit("catalog.toml", '{ de = "Musterschrauben", en = "Sample screws" }', json.dumps(name))
    mine.write("tables/tension.toml", f'use = "tension"\ntitle = "{name}"')
    series = f'[[series]]\nname = "partial"\ntitle = "{name}"'
    mine.write("charts/shear-over-length.toml", f'use = "shear-over-length"\n{series}')
    out = built(mine, formats="xlsx,pdf,csv,svg")

    workbook = openpyxl.load_workbook(out / "mine.xlsx")
    found = [(sheet.title, c) for sheet in workbook for row in sheet.iter_rows() for c in row if c.value == name]
    assert {cell.data_type for _, cell in found} == {"s"}
    sheets = [sheet for sheet, _ in found]
    assert sheets.count("tension") == 2  # its title, and the article
    assert {workbook.sheetnames[0], "shear-over-length"} <= set(sheets)

    booklet = pages(out / "mine.pdf")
    assert name in booklet[0]
    assert any(f"{name} 100 60 40" in page for page in booklet)
    assert pages(out / "charts/shear-over-length.pdf")[0].count(name) == 3
    assert svg_texts(out / "charts/shear-over-length.svg").count(name) == 3
    with (out / "csv/tension.csv").open(encoding="utf-8-sig", newline="") as file:
        articles = [row["article"] for row in csv.DictReader(file)]
    assert articles[:3] == ["MT 6x80", "'=1+1" if name == "=1+1" else name, "MT 6x140"]


def test_csv_guards_only_what_a_spreadsheet_would_run():
    for text in ("=1+1", "+A1", "-A1", "@SUM(A1)", "-1+1", " =1", "\t=1"):
        assert guarded(text) == "'" + text
    for text in ("-1.5", "+3", "-4,5 %", "-", "–", "#panic()", "$x_{"):
        assert guarded(text) == text


def test_the_theme_reaches_every_output(mine):
    mine.keep_only("tension")
    Image.new("RGB", (90, 30), (0, 200, 0)).save(mine.path / "logo.png")
    shutil.copy(SERIF, mine.path / "house.ttf")
    mine.write(
        "theme.toml",
        'format = 1\npaper = "letter"\nlogo = "logo.png"\nfooter = "Nut & Bolt Ltd"\n'
        '[colours]\naccent = "#aa0055"\npalette = ["#00aa99"]\n[font]\nfiles = ["house.ttf"]\n'
        "[chart]\nsize = [127, 76.2]\ntransparent = true",
    )
    out = built(mine)

    document = pypdfium2.PdfDocument((out / "mine.pdf").read_bytes())
    assert document[0].get_size() == pytest.approx((612, 792), abs=0.1)
    assert {(170, 0, 85), (0, 200, 0)} <= colours(document[0].render(scale=0.5).to_pil())
    assert all("Nut & Bolt Ltd" in page for page in pages(out / "mine.pdf"))
    for path in (out / "mine.pdf", out / "charts/shear-over-length.pdf"):
        fonts = PdfReader(path).pages[0]["/Resources"]["/Font"].values()
        assert any("DejaVuSerif" in font.get_object()["/BaseFont"] for font in fonts)

    sheet = openpyxl.load_workbook(out / "mine.xlsx")["tension"]
    assert (sheet["A1"].font.name, sheet["A1"].font.color.rgb) == ("DejaVu Serif", "FFAA0055")
    assert sheet.page_setup.paperSize == 1  # letter
    with zipfile.ZipFile(out / "mine.xlsx") as package:
        parts = [package.read(name) for name in package.namelist()]
        pictures = [Image.open(io.BytesIO(part)) for part in parts if part.startswith(b"\x89PNG")]
        assert any((0, 200, 0) in colours(picture) for picture in pictures)
        assert any(b"Nut &amp;&amp; Bolt Ltd" in part for part in parts)  # a lone & is a code in a footer
        assert b"00AA99" in package.read("xl/charts/chart1.xml")

    drawing = (out / "charts/shear-over-length.svg").read_text(encoding="utf-8")
    assert "#00aa99" in drawing and "DejaVu Serif" in drawing
    assert PdfReader(out / "charts/shear-over-length.pdf").pages[0].mediabox[2:] == pytest.approx([360, 216])
    with Image.open(out / "charts/shear-over-length.png") as picture:
        assert (0, 170, 153) in colours(picture)
        assert picture.getpixel((picture.width - 1, 0))[3] == 0


@pytest.fixture
def outside(mine, tmp_path):
    """A folder beside the catalog, with files that would be good if they lay inside it."""
    folder = shutil.copytree(mine.path, tmp_path / "outside")
    Image.new("RGB", (9, 3)).save(folder / "logo.png")
    shutil.copy(SERIF, folder / "house.ttf")
    for name in ("tables/_base.toml", "_base.toml"):
        (folder / name).write_text('use = "shear"', encoding="utf-8")
    (folder / "findings.toml").touch()
    return folder


@pytest.mark.parametrize("way", ["../outside", "{absolute}"])
@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("catalog.toml", '"theme.toml"', "'WAY/theme.toml'", "lies outside"),
        ("theme.toml", '# logo = "logo.png"', "logo = 'WAY/logo.png'", "lies outside"),
        ("theme.toml", "[font]", "[font]\nfiles = ['WAY/house.ttf']", "lies outside"),
        ("tables/shear.toml", 'use = "shear"', "use = 'WAY/_base'", "no definition"),
        ("tables/shear.toml", 'use = "shear"', "use = 'shear'\nid = 'WAY/x'", "cannot be an id"),
        ("charts/shear-over-length.toml", "# size", "id = 'WAY/x'\n#", "cannot be an id"),
    ],
)
def test_a_path_cannot_leave_the_folder(mine, outside, tmp_path, way, name, old, new, message):
    mine.edit(name, old, new.replace("WAY", way.format(absolute=outside.as_posix())))
    before = contents(tmp_path)
    with pytest.raises(InputError, match=message):
        built(mine)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    "name",
    [
        *("catalog.toml", "theme.toml", "findings.toml", "screws.csv", "logo.png", "house.ttf"),
        *("tables", "tables/shear.toml", "tables/_base.toml", "charts"),
    ],
)
def test_a_link_cannot_leave_the_folder(mine, outside, tmp_path, name):
    for kept in ("logo.png", "house.ttf"):
        shutil.copy(outside / kept, mine.path)
    mine.write("theme.toml", 'format = 1\nlogo = "logo.png"\n[font]\nfiles = ["house.ttf"]')
    if (mine.path / name).exists():
        (mine.path / name).rename(tmp_path / "moved")
    link(mine.path / name, outside / name)
    with pytest.raises(InputError, match="lies outside"):
        built(mine)
    assert not (tmp_path / "out").exists()


def test_a_copy_does_not_follow_a_link(mine, outside, tmp_path):
    link(mine.path / "logo.png", outside / "logo.png")
    with pytest.raises(InputError, match="lies outside"):
        tablegen.new(tmp_path / "copy", source=mine.path)
    assert not (tmp_path / "copy").exists()


@pytest.mark.parametrize("way", ["../outside", "{absolute}"])
def test_an_svg_logo_cannot_draw_a_file_from_outside(mine, outside, way):
    mine.keep_only()
    Image.new("RGB", (9, 3), (0, 200, 0)).save(outside / "logo.png")
    image = f'<image href="{way.format(absolute=outside.as_posix())}/logo.png" width="90" height="30"/>'
    mine.write("logo.svg", f'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30">{image}</svg>')
    mine.write("theme.toml", 'format = 1\nlogo = "logo.svg"')
    with pytest.raises(InputError, match="logo"):
        built(mine, formats="pdf")


def test_a_file_that_is_open_in_excel_leaves_all_output_as_it_was(mine, tmp_path, monkeypatch):
    mine.keep_only("tension", "shear")
    out = built(mine, formats="csv")
    before = contents(out)
    mine.edit("screws.csv", "11,5", "10,5")
    opened = Path.open

    def as_on_windows(path, mode="r", *arguments, **options):
        if path.name == "tension.csv" and mode not in ("r", "rb"):
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return opened(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", as_on_windows)
    status, _, message = run("build", mine.path, "-o", out.parent, "--format", "csv")
    assert status == 2
    assert "tension.csv: The file cannot be written" in message and "open in Excel" in message
    assert contents(out) == before


def test_a_folder_in_the_place_of_a_file_gets_a_plain_message(mine, tmp_path):
    (tmp_path / "out/mine/csv/tension.csv").mkdir(parents=True)
    status, _, message = run("build", mine.path, "-o", tmp_path / "out", "--format", "csv")
    assert (status, "tension.csv: The file cannot be written" in message) == (2, True)
    assert contents(tmp_path / "out") == {}


def test_output_never_lands_among_the_inputs(mine, tmp_path):
    with pytest.raises(InputError, match="among the inputs"):
        tablegen.build(mine.path, output=tmp_path)

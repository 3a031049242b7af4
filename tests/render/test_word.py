"""`--format docx`: what a layout program finds in the file."""

import re
import time
import zipfile
from xml.etree.ElementTree import fromstring

import docx
import pytest
from helpers import one_table, run
from PIL import Image
from render.plain_catalog import FILES, NAMES, plain_catalog, theme

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def word_file(catalog, *options):
    result = run("build", catalog, "--format", "docx", "-o", catalog.parent / "out", *options)
    assert result.status == 0, result.err
    return catalog.parent / "out" / catalog.name / f"{catalog.name}.docx"


def part(path, name):
    with zipfile.ZipFile(path) as archive:
        return fromstring(archive.read(f"word/{name}.xml"))


def text_of(element):
    return "".join(piece.text for piece in element.iter(f"{W}t")).replace("\u200b", "")


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    folder = tmp_path_factory.mktemp("word")
    Image.new("RGB", (60, 20), "navy").save(folder / "logo.png")
    look = theme(folder, 'paper = "a5"\nlogo = "logo.png"\n[colours]\naccent = "#aa0055"')
    return word_file(plain_catalog(folder), "--lang", "de", "--theme", look, "--set", "factor=3")


def test_the_table_has_a_repeating_header_with_its_banner_and_a_merged_spanner(plain):
    rows = part(plain, "document").find(f".//{W}tbl").findall(f"{W}tr")
    assert [[text_of(cell) for cell in row.iter(f"{W}tc")] for row in rows[-3:]] == [
        ["2", "6,0", "12,0"],
        ["4", "12,0b)", "24,0b)"],
        ["40", "120,0b)", "240,0b)"],
    ]
    assert [row.find(f".//{W}tblHeader") is not None for row in rows] == [True, True, True, False, False, False]
    assert all(row.find(f".//{W}cantSplit") is not None for row in rows)
    assert text_of(rows[0]).startswith("Geänderte Eingaben")
    spanner = rows[1].findall(f"{W}tc")[1]
    assert text_of(spanner).startswith("Shear") and spanner.find(f".//{W}gridSpan").get(f"{W}val") == "2"


def test_all_text_takes_its_look_from_named_styles(plain):
    document, styles = part(plain, "document"), part(plain, "styles")
    assert {look.tag for looks in document.iter(f"{W}rPr") for look in looks} == {f"{W}rStyle"}
    assert all(each.find(f"{W}pPr/{W}pStyle") is not None for each in document.iter(f"{W}p"))
    used = {each.get(f"{W}val") for kind in ("p", "r", "tbl") for each in document.iter(f"{W}{kind}Style")}
    assert {"Subscript", "Heading1", "TableSpanner"} <= used <= {each.get(f"{W}styleId") for each in styles}
    opened = docx.Document(plain)
    assert str(opened.styles["Heading 1"].font.color.rgb) == "AA0055"
    assert round(opened.sections[0].page_width.mm) == 148
    assert styles.find(f".//{W}lang").get(f"{W}val") == "de-DE"


def test_a_figure_is_indented_by_the_digits_that_it_lacks(plain):
    styles = [row.cells[1].paragraphs[0].style for row in docx.Document(plain).tables[0].rows[-3:]]
    # A digit of 8.5 pt type is half an em wide.
    indents = [each.paragraph_format.left_indent for each in styles]
    assert [indent and indent.pt for indent in indents] == [8.5, 4.25, None]


def test_a_note_stands_once_and_further_cells_refer_to_it(plain):
    document = part(plain, "document")
    notes = [text_of(note) for note in part(plain, "footnotes") if not note.get(f"{W}type")]
    assert notes == ["a) Of the header.", "b) Needs a pilot hole."]
    holders = [text_of(each) for each in document.iter(f"{W}p") if each.find(f".//{W}footnoteReference") is not None]
    assert holders == [f"Loads of {NAMES}", "12,0b)"]
    targets = [code.text.split()[1] for code in document.iter(f"{W}instrText") if code.text.startswith(" REF")]
    assert targets == 3 * [document.find(f".//{W}tbl//{W}bookmarkStart").get(f"{W}name")]


def test_two_tables_with_footnotes_do_not_share_the_foot_of_a_page(tmp_path):
    path = word_file(plain_catalog(tmp_path, **{"tables/u.toml": FILES["tables/t.toml"]}))
    titles = [
        each
        for each in docx.Document(path).paragraphs
        if each.style.name.startswith("Heading") and "Loads" in each.text
    ]
    assert [each.paragraph_format.page_break_before for each in titles] == [None, None]
    # The second is short, and so has its notes right under itself.
    under = [each.text for each in docx.Document(path).paragraphs if each.style.name == "Table Note"]
    at_foot = ["".join(note.itertext()).strip("\u200b") for note in part(path, "footnotes")]
    assert (
        [text for text in under if text.startswith("a) ")] == [text for text in at_foot if text.startswith("a) ")] != []
    )


def test_a_sketch_is_described(plain):
    [picture] = part(plain, "document").iterfind(".//{*}docPr")
    assert re.search("Holz|timber", picture.get("descr"))


@pytest.mark.parametrize(
    ("rows", "columns", "paper", "is_cut"), [(2, 24, 210, True), (21, 24, 297, False), (21, 50, 297, True)]
)
def test_a_wide_table_is_cut_or_turned_and_stays_readable(tmp_path, rows, columns, paper, is_cut):
    table = f'rows.d = "6:{5 + rows}"\n[[column]]\nshow = "d"\n[[column]]\nover = {{ n = "1:{columns}" }}\n'
    path = word_file(one_table(tmp_path / "wide", table + 'value = "1000 + n"\nunit = "N"\ndigits = 1'))
    opened = docx.Document(path)
    assert max(round(section.page_width.mm) for section in opened.sections) == paper
    assert (len(opened.tables) > 1) == is_cut
    assert sum(len(table.columns) - 1 for table in opened.tables) == columns
    sizes = [getattr(style, "font", None) and style.font.size for style in opened.styles if style.name != "Table End"]
    assert min(filter(None, sizes)).pt >= 6.5


def test_control_characters_become_spaces(tmp_path):
    changed = {name: text.replace(NAMES, r"A\u000bB\u0001C") for name, text in FILES.items()}
    opened = docx.Document(word_file(plain_catalog(tmp_path, **changed)))
    assert opened.core_properties.title == opened.paragraphs[0].text == "A B C"


def test_a_later_build_gives_the_same_bytes(tmp_path, monkeypatch):
    catalog = plain_catalog(tmp_path)
    first = word_file(catalog).read_bytes()
    monkeypatch.setattr(time, "time", lambda: 2e9)
    assert word_file(catalog).read_bytes() == first


def test_the_files_are_valid(faults, plain, tmp_path):
    assert run("build", "hbs/shear", "hbs/example", "--format", "docx", "-o", tmp_path).status == 0
    assert faults(plain) + faults(tmp_path / "hbs/hbs.docx") == []

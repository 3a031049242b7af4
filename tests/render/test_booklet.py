"""The booklet as a maker prints it: what stands once, what stands on which page, and what a screen reader finds."""

import re

import numpy as np
import pypdf
import pypdfium2
import pytest
from helpers import CATALOGS, SMALL, book, edit, one_table, pdf_pages, run, write_catalog
from hypothesis import given
from hypothesis import strategies as st

import tablegen
from tablegen.formula import FORMULAS
from tablegen.report.booklet import booklet
from tablegen.report.method_words import CAPTIONS, FORMS
from tablegen.table.book import compute_books

DRY = "Keep the timber dry while it is stored, and drive each screw in one go without a pause."
FAMILY = f"""over = "screws"
id = "head-{{d}}"
title = "Head"
notes = ["{DRY} The hole in a steel plate is {{hole}} mm wide, and it is countersunk."]
rows = {{ rho_k = [350, 385, 420] }}
[let]
hole = "d + 1"
[[column]]
name = "head"
title = "Pull-through"
value = "head_pull_through(d_head, f_head, rho_k, rho_a)"
unit = "kN"
digits = 2
"""


def pages_of(folder, **options):
    files = tablegen.build(folder, output=folder.parent / "out", formats="pdf", **options)
    path = next(path for path in files if path.stem == folder.name)
    return path, pdf_pages(path)


@pytest.fixture
def family(tmp_path):
    files = {name: text for name, text in SMALL.items() if "timber" not in name}
    return write_catalog(tmp_path / "family", files | {"tables/head.toml": FAMILY})


def test_what_a_family_shares_stands_once_and_what_differs_stays_with_its_table(family):
    path, pages = pages_of(family)
    text = " ".join(pages)
    assert text.count(DRY) == 1 and f"(1) {DRY}" in text and text.count("Note 1 applies too. See page 2.") == 2
    assert re.search(r"Head, d = 6 mm.* is 7 mm wide.*Head, d = 8 mm.* is 9 mm wide", text.partition(DRY)[2])
    assert text.count("(8.40b)") == 1 and "head-6" not in text
    assert run("audit", family, "--against", path, "--complete").status == 0


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Keep the", "All values are design values. Keep the"),
        ("Keep the", "Computed with f_{head} = 12 N/mm². Keep the"),
        ("20 minutes", "45 minutes"),
    ],
)
def test_a_wrong_shared_note_fails_the_tables_that_refer_to_it(family, old, new):
    table = family / "tables/head.toml"
    edit(table, "in one go", "within 20 minutes")
    right = table.read_text(encoding="utf-8")
    edit(table, old, new)
    path, pages = pages_of(family)
    assert " ".join(pages).count("Keep the") == 1
    table.write_text(right, encoding="utf-8")
    result = run("audit", family, "--against", path, "--format", "csv")
    assert result.status == 1 and {row["verdict"] for row in result.rows} == {"match", "contradicts"}


@given(st.lists(st.sets(st.integers(0, 5)), min_size=1, max_size=5))
def test_each_table_keeps_or_refers_to_all_of_its_notes_and_to_no_other(tmp_path_factory, choices):
    notes = [f"Keep to the rule on {word} in every joint of this kind, whatever the load and the timber." for word in
             ("ends", "edges", "rows", "holes", "washers", "plates")]  # fmt: skip
    body = 'rows.d = [6]\nvalue = "2 * d"\nunit = "mm"\ndigits = 0'
    tables = {
        f"tables/t{n}.toml": f'title = "T{n}"\nnotes = {[notes[i] for i in own]}\n{body}'
        for n, own in enumerate(choices)
    }
    folder = write_catalog(tmp_path_factory.mktemp("notes"), tables | {"catalog.toml": 'format = 1\ntitle = "T"'})
    parts = booklet(compute_books([folder])[0], "en").parts
    shared = [str(note) for part in parts if not part.table for note in part.footnotes]
    for part, own in zip((part for part in parts if part.table), choices, strict=True):
        spans = re.findall(r"(\d+)(?:–(\d+))?", " ".join(map(str, part.closing)))
        referred = [shared[n - 1] for low, high in spans for n in range(int(low), int(high or low) + 1)]
        said = " ".join([*map(str, part.notes), *referred])
        assert [said.count(note) for note in notes] == [index in own for index in range(len(notes))]


def test_a_page_has_the_footnotes_whose_marks_stand_on_it(small):
    rows = "".join(f"8,{length},52,28\n" for length in range(80, 230))
    (small / "articles.csv").write_text(f"d [mm],L [mm],b [mm],A [mm]\n{rows}", encoding="utf-8")
    cells = '[[cell]]\nwhere = "L == 81"\nnote = "Short one."\n[[cell]]\nwhere = "L == 228"\nnote = "Long one."\n'
    edit(small / "tables/timber.toml", "digits = 2\n", f'digits = 2\nnote = "Of the header."\n{cells}')
    (small / "published/timber.csv").unlink()
    path, pages = pages_of(small)
    pages = [page for page in pages if "[kN]" in page]
    assert len(pages) >= 3 and all("a) Of the header." in page and "Timber to timber" in page for page in pages)
    assert [("b) Short one." in page, "c) Long one." in page) for page in pages] == [
        (bool(re.search(r"\b8 81 ", page)), bool(re.search(r"\b8 228 ", page))) for page in pages
    ]
    assert sum("Short one." in page for page in pages) == sum("Long one." in page for page in pages) == 1
    assert run("audit", small, "--against", path, "--complete").status == 0


def test_a_changed_input_stands_over_its_table(small):
    _, pages = pages_of(small, set={"rho_k": 420})
    assert all(re.search(r"Changed inputs: ρ ?k = 420", page) for page in pages)


def test_each_formula_of_the_kernel_has_a_caption():
    kernel = {name for name, formula in FORMULAS.items() if formula.body.__module__.startswith("tablegen.kernel")}
    assert CAPTIONS.keys() | FORMS == kernel


def empty_share(page):
    """Measures the space between the last ink of a page and its foot, against the height between head and foot."""
    rows = np.flatnonzero((np.array(page.render(scale=72 / 25.4 / 8).to_pil().convert("L")) < 245).any(axis=1))
    rows = rows * 8 / (72 / 25.4) ** 2  # mm
    foot = page.get_height() * 25.4 / 72 - 20
    return (foot - rows[rows < foot].max()) / (foot - 21)


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("name", CATALOGS)
def test_a_bundled_booklet_is_short_well_filled_and_free_of_code(name, language, built):
    path = built(name, language) / f"{name}.pdf"
    pages = pypdfium2.PdfDocument(path.read_bytes())
    assert len(pages) <= 30
    assert sum(empty_share(page) >= 1 / 3 for page in pages) <= max(2, len(pages) // 8)
    text = " ".join(pdf_pages(path))
    ids = [table.id for table in book(name).contents if re.search(r"[a-z]{2}.*-|-.*[a-z]{2}", table.id)]
    assert re.findall(r"\S*[_^*]\S*", text) == [] and [each for each in ids if each in text] == []


def elements(node):
    node = node.get_object()
    if isinstance(node, list):
        for child in node:
            yield from elements(child)
    elif isinstance(node, dict) and "/K" in node:
        yield node
        yield from elements(node["/K"])


@pytest.mark.parametrize("file", ["hbs.pdf", "hbs-audit.pdf"])
def test_a_screen_reader_finds_language_headings_headers_and_descriptions(file, built):
    reader = pypdf.PdfReader(built("hbs", "de") / file)
    root = reader.trailer["/Root"]
    assert root["/MarkInfo"]["/Marked"] and root["/Lang"] == "de" and reader.outline and reader.metadata.title
    tagged = list(elements(root["/StructTreeRoot"]["/K"]))
    assert {"/H1", "/Table", "/THead", "/TH", "/TD"} <= {element["/S"] for element in tagged}
    pictures = [element for element in tagged if element["/S"] in ("/Figure", "/Formula")]
    assert all(element.get("/Alt") for element in pictures)
    assert pictures or file == "hbs-audit.pdf"  # whose excerpts have no sketches


def test_a_short_table_that_is_too_wide_is_stacked_and_not_turned(tmp_path):
    table = 'rows = { d = [6, 8] }\nvalue = "d * L"\nunit = "N"\ndigits = 1\n'
    table += '[[column]]\nover = { L = "100:680:20" }'
    folder = one_table(tmp_path / "wide", table)
    path, pages = pages_of(folder)
    assert all(width < height for width, height in (page.get_size() for page in pypdfium2.PdfDocument(path)))
    assert re.search(r" 6 600\.0 720\.0 .* 8 800\.0 .* 6 2,400\.0 .* 5,440\.0", " ".join(pages))
    assert run("audit", folder, "--against", path, "--complete").status == 0


def test_a_long_table_that_is_too_wide_for_any_page_is_cut_and_keeps_its_unit(tmp_path):
    table = 'rows = { d = "6:36" }\nvalue = "d * L"\nunit = "N"\ndigits = 1\n[[column]]\nover = { L = "100:1080:20" }'
    _, pages = pages_of(one_table(tmp_path / "wide", table))
    with_figures = [page for page in pages if re.search(r"\d,\d00\.0", page)]
    assert len(with_figures) >= 2 and all("Values in N" in page for page in with_figures)
    assert re.search(r" 6 600\.0 .* 36 3,600\.0 .* 6 3,600\.0 .* 38,880\.0", " ".join(pages))


def test_a_caption_that_wraps_on_a_later_page_contradicts_no_table(small):
    (small.parent / "theme.toml").write_text('format = 1\npaper = "a5"', encoding="utf-8")
    path, pages = pages_of(small, theme=small.parent / "theme.toml")
    assert "not predrilled" in " ".join(pages) and run("audit", small, "--against", path, "--complete").status == 0


def test_the_starter_names_each_product_once_and_says_nothing_twice(tmp_path):
    folder = tablegen.new(tmp_path / "mine")
    own = '[[product]]\nrows = { thread = "full" }\nname = "Falk VG"\nhead = "cylinder"\n\n[[section]]'
    edit(folder / "catalog.toml", "[[section]]", own)
    products, *chapters = booklet(compute_books([folder])[0], "en").divisions
    assert [str(part.title) for part in products.parts] == ["Partially threaded screws", "Falk VG"]
    parts = [part for chapter in chapters for part in chapter.parts]
    text = " ".join(str(line) for part in parts for line in (*part.footnotes, *part.notes, *part.closing))
    assert "k_rope" not in text and "Predrilled: " not in text and ": Not predrilled" not in text
    assert "Formulas of single tables" not in [str(part.title) for part in parts]


def test_a_pale_accent_gives_a_warning(small):
    (small.parent / "theme.toml").write_text('format = 1\ncolours.accent = "#f2b705"', encoding="utf-8")
    result = run("build", small, "--format", "csv", "-o", small.parent / "out", "--theme", small.parent / "theme.toml")
    assert result.status == 0 and "#f2b705 are hard to read" in result.err


def test_tables_that_share_a_title_are_told_apart_by_reader_and_audit(family):
    for name, factor in (("a", 1), ("b", 2)):
        table = f'title = "Factor"\nrows.n = [2, 3, 4]\nvalue = "{factor} * n"\nunit = "-"\ndigits = 1'
        (family / f"tables/{name}.toml").write_text(table, encoding="utf-8")
    path, pages = pages_of(family)
    assert "Factor, variant 1" in pages[1] and "Factor, variant 2" in pages[1]
    assert run("audit", family, "--against", path, "--complete").status == 0
    (alone,) = tablegen.build(family / "head-8", output=family.parent / "one", formats="pdf", table_width=120)[:1]
    result = run("audit", family, "--against", alone.rename(alone.with_name("proof.pdf")), "--format", "csv")
    assert {(row["table"], row["verdict"]) for row in result.rows} == {("family/head-8", "match")}

"""A long document is set in stretches. It must come out as if it had been set at once."""

import re
import zipfile

import pypdf
import pytest
from helpers import pdf_pages
from render.plain_catalog import FILES, plain_catalog, theme

import tablegen
from tablegen.render.pdf import document, long_document

SIZES = range(10, 310)
NOTE = "Keep the timber dry while it is stored, and drive each screw in one go without a pause."
TABLE = FILES["tables/t.toml"].replace('rows = "sizes"', f'rows = "sizes"\nnotes = ["{NOTE}"]')
LONG = {
    "sizes.csv": "d [mm]\n" + "".join(f"{size / 10}\n" for size in SIZES),
    "tables/t.toml": TABLE,
    "tables/u.toml": TABLE.replace("Loads of", "More (see 5 0 R) of"),
}


def booklet_of(folder, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(document, "_MOST_CELLS_AT_ONCE", 0)
        patch.setattr(long_document, "_STRETCH_CELLS", 600)
        (path,) = tablegen.build(plain_catalog(folder, **LONG), output=folder / "out", formats="pdf", **options)
    return path


@pytest.fixture(scope="module")
def joined(tmp_path_factory):
    return booklet_of(tmp_path_factory.mktemp("joined"))


def tagged(node):
    node = node.get_object()
    if isinstance(node, dict) and "/S" in node:
        yield node
        for child in node.get("/K", ()):
            yield from tagged(child)


def test_each_row_stands_once_and_no_page_within_a_table_is_short(joined):
    rows = [re.findall(r"(\d+(?:\.\d)?) \d+\.\d ?a?\)?b?\)? \d+\.\d", page) for page in pdf_pages(joined)]
    assert [float(d) for page in rows for d in page] == [size / 10 for size in SIZES] * 2
    inner = [len(own) for own in rows if own and float(own[0]) > 1 and float(own[-1]) < 30.9]
    assert len(inner) > 4 and len(set(inner)) == 1


def test_pages_are_numbered_through_and_name_their_table_and_its_notes(joined):
    pages = pdf_pages(joined)
    assert all(f"{number} / {len(pages)}" in page for number, page in enumerate(pages[1:], 2))
    with_rows = [page for page in pages if "[mm]" in page]
    assert sum("(continued)" not in page for page in with_rows) == 2
    assert all("Needs a pilot hole." in page for page in with_rows)
    noted = next(number for number, page in enumerate(pages, 1) if NOTE in page)
    assert " ".join(pages).count(f"See page {noted}.") == 2


def test_bookmarks_and_contents_lead_to_the_tables(joined):
    reader, pages = pypdf.PdfReader(joined, strict=True), pdf_pages(joined)
    marks = [mark for mark in reader.outline if not isinstance(mark, list) and "of =1+1" in mark.title]
    assert len(marks) == 2
    for mark in marks:
        number = reader.get_destination_page_number(mark)
        assert mark.title in pages[number] and re.search(r" 1(\.0)? 2\.5 5\.0 ", pages[number])
        assert re.search(rf"{re.escape(mark.title)}[ .]*{number + 1}\b", pages[1])


def test_each_cell_is_tagged_and_knows_its_page_and_its_headers(joined):
    root = pypdf.PdfReader(joined, strict=True).trailer["/Root"]["/StructTreeRoot"]
    elements, names, parents = list(tagged(root["/K"][0])), root["/IDTree"]["/Names"], root["/ParentTree"]["/Nums"]
    parents = dict(zip(parents[::2], parents[1::2], strict=True))
    assert names[::2] == sorted({element["/ID"] for element in elements if "/ID" in element})
    assert all(element.get("/K") for element in elements if element["/S"] in ("/H1", "/H2"))
    assert any(element.get("/T", "").startswith("More (see 5 0 R)") for element in elements)
    first_cells = [row["/K"][0].get_object() for row in elements if row["/S"] == "/TR"]
    cells = [cell for cell in first_cells if cell["/S"] == "/TD" and "/ColSpan" not in cell["/A"][0]]  # as a foot has
    assert len(cells) == 2 * len(SIZES)
    for cell in cells:
        assert parents[cell["/Pg"]["/StructParents"]].get_object()[cell["/K"][0]] == cell.indirect_reference
        assert set(cell["/A"][0]["/Headers"]) <= set(names[::2])


def test_it_comes_out_the_same_again_and_can_go_to_press(joined, tmp_path):
    assert booklet_of(tmp_path / "again").read_bytes() == joined.read_bytes()
    pressed = booklet_of(tmp_path / "press", theme=theme(tmp_path, "[press]\ncmyk = true\n"))
    assert pdf_pages(pressed) == pdf_pages(joined) and b"/ICCBased" not in pressed.read_bytes()


def test_a_workbook_that_is_packed_from_files_is_the_same_and_leaves_none(small, tmp_path, monkeypatch):
    def built(name):
        return tablegen.build(small, output=tmp_path / name, formats="xlsx")[-1]

    def contents(path):
        with zipfile.ZipFile(path) as archive:
            # Windows ends the lines of a file in its own way, which XML reads alike.
            return {name: archive.read(name).replace(b"\r\n", b"\n") for name in archive.namelist()}

    in_memory = built("a")
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    monkeypatch.setattr("tablegen.render.excel.writer._MOST_CELLS_IN_MEMORY", 0)
    first, second = built("b"), built("c")
    assert contents(first) == contents(in_memory) and first.read_bytes() == second.read_bytes()
    assert list(scratch.iterdir()) == []

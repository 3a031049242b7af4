import re
import struct
import zipfile
from itertools import pairwise
from xml.etree import ElementTree

import openpyxl
import pypdf
import pypdfium2
import pytest
from helpers import CATALOGS, book, pdf_pages

import tablegen
from tablegen.render.theme import Theme

each_catalog = pytest.mark.parametrize("name", CATALOGS)


@each_catalog
def test_build_writes_the_files_of_the_contract(name, built):
    wanted = {f"{name}{ending}" for ending in (".xlsx", ".pdf", "-audit.xlsx", "-audit.pdf", "-audit.html")}
    wanted |= {f"csv/{table.id}.csv" for table in book(name).tables}
    wanted |= {f"charts/{chart.id}.{kind}" for chart in book(name).charts for kind in ("svg", "pdf", "png")}
    assert {path.relative_to(built(name)).as_posix() for path in built(name).rglob("*.*")} == wanted


@each_catalog
@pytest.mark.parametrize("ending", [".pdf", "-audit.pdf"])
def test_every_page_has_the_notice_its_number_embedded_fonts_and_nothing_in_the_margin(name, ending, built):
    path = built(name) / f"{name}{ending}"
    pages = pdf_pages(path)
    assert all("Not a design approval" in page for page in pages)
    assert all(f"{number} / {len(pages)}" in page for number, page in enumerate(pages[1:], 2))
    fonts = [font.get_object() for page in pypdf.PdfReader(path).pages for font in page["/Resources"]["/Font"].values()]
    descriptors = [font["/DescendantFonts"][0].get_object()["/FontDescriptor"] for font in fonts]
    assert all("/FontFile2" in font or "/FontFile3" in font for font in descriptors)
    for page in pypdfium2.PdfDocument(path.read_bytes()):
        text, (width, height) = page.get_textpage(), page.get_size()
        assert not text.get_text_bounded(left=width - 36, right=width, bottom=0, top=height).strip()


@each_catalog
def test_the_booklet_has_a_bookmark_for_each_table_and_chart(name, built):
    outline = pypdf.PdfReader(built(name) / f"{name}.pdf").outline
    assert sum(len(entry) for entry in outline if isinstance(entry, list)) >= len(book(name).contents)


def test_each_language_has_its_words_and_marks(built):
    english, german = (" ".join(pdf_pages(built("spax", lang) / "spax.pdf")) for lang in ("en", "de"))
    assert "1,187 2,088" in english and "53.2 49.4" in english and "Contents" in english
    assert "1.187 2.088" in german and "53,2 49,4" in german and "Inhalt" in german
    assert (built("spax", "de") / "csv/7.1.csv").read_text(encoding="utf-8").count("53.2,49.4") == 1


def test_a_long_table_repeats_its_header_and_its_warnings(built):
    pages = [page for page in pdf_pages(built("hbs") / "hbs.pdf") if "Shear in CLT" in page and "[kN]" in page]
    assert len(pages) >= 2 and all("Lateral face" in page and "Counts more thread" in page for page in pages[:2])


def test_a_sheet_is_laid_out_like_the_print(built):
    workbook = openpyxl.load_workbook(built("spax") / "spax.xlsx", data_only=True, rich_text=True)
    sheet = workbook["7.3"]
    cells = {str(cell.value).removesuffix(".0"): cell for row in sheet.iter_rows() for cell in row}
    assert cells["2218"].data_type == "n" and cells["2218"].number_format.startswith("#,##0")
    assert any(cells["d [mm]"].coordinate in merged and merged.size["columns"] == 7 for merged in sheet.merged_cells)
    assert any(getattr(run, "font", None) and run.font.vertAlign == "subscript" for run in cells["Rk in N"].value)
    assert (
        sheet.freeze_panes == cells["613"].coordinate
        and sheet.print_title_rows
        and sheet.sheet_properties.pageSetUpPr.fitToPage
    )
    links = {cell.hyperlink.location for row in workbook["Contents"].iter_rows() for cell in row if cell.hyperlink}
    assert {link.split("!")[0].strip("'") for link in links} == set(workbook.sheetnames[1:])


@each_catalog
def test_each_chart_is_in_the_workbook_as_excels_own(name, built):
    with zipfile.ZipFile(built(name) / f"{name}.xlsx") as archive:
        assert sum(bool(re.fullmatch(r"xl/charts/chart\d+.xml", n)) for n in archive.namelist()) == len(
            book(name).charts
        )


def test_the_audit_opens_with_a_summary_and_marks_cells_by_more_than_colour(built):
    workbook = openpyxl.load_workbook(built("spax") / "spax-audit.xlsx")
    texts = {
        cell.value
        for row in workbook[next(n for n in workbook.sheetnames if n.startswith("Table 7.14"))].iter_rows()
        for cell in row
    }
    assert (
        workbook.sheetnames[0] == "Summary"
        and "▽\u00a0138.2\u00a0(161.3)" in texts
        and not any(name.startswith("Table 7.13") for name in workbook.sheetnames)
    )
    pages = pdf_pages(built("spax") / "spax-audit.pdf")
    assert "Unsafe as printed" in pages[0] and any("138.2 161.3" in page for page in pages)


def test_chart_values_come_from_the_kernel():
    (spacing,) = tablegen.chart("spax/a2").axes[0].lines
    points = dict(zip(*spacing.get_data(), strict=True))
    assert [points[angle] for angle in (0, 36, 72, 90)] == pytest.approx([2.5, 2.0, 1.5, 1.5])
    ramp, unconfirmed, at_40, at_90 = tablegen.chart("spax/k_ax").axes[0].lines
    assert (at_40.get_xydata().tolist(), at_90.get_xydata().tolist()) == ([[40, 0.922]], [[90, 1.25]])
    assert set(unconfirmed.get_ydata()) == {1} and ramp.get_xdata()[0] == 15
    assert ramp.is_dashed() and unconfirmed.is_dashed() and ramp.get_linestyle() != "-"


def test_a_chart_has_its_exact_size_editable_text_and_truetype_fonts(built):
    charts = built("spax", "de") / "charts"
    svg = ElementTree.parse(charts / "k_ax.svg").getroot()
    assert float(svg.get("width").removesuffix("pt")) == pytest.approx(160 / 25.4 * 72)
    assert {"0,2", "1,25, gedruckt; nicht für Kerto"} <= {text.text for text in svg.iterfind(".//{*}text")}
    (page,) = pypdf.PdfReader(charts / "k_ax.pdf").pages
    assert [float(side) * 25.4 / 72 for side in page.mediabox[2:]] == pytest.approx([160, 85], abs=0.01)
    fonts = [font.get_object()["/DescendantFonts"][0].get_object() for font in page["/Resources"]["/Font"].values()]
    assert fonts and all("/FontFile2" in font["/FontDescriptor"] for font in fonts)
    assert struct.unpack(">I", (charts / "k_ax.png").read_bytes()[16:20])[0] == pytest.approx(160 / 25.4 * 300, abs=1)


def test_neighbours_in_the_palette_differ_in_greyscale():
    def grey(colour):
        return sum(weight * int(colour[at : at + 2], 16) for weight, at in ((0.2126, 1), (0.7152, 3), (0.0722, 5)))

    greys = [grey(colour) for colour in Theme().colours.palette]
    assert all(abs(a - b) > 45 for a, b in pairwise(greys))


def test_a_chart_carries_its_changed_inputs_and_warnings(tmp_path):
    figure = tablegen.chart(tablegen.new(tmp_path / "mine") / "shear-over-length", set={"rho_k": 480}, lang="en")
    text = " ".join(text.get_text() for text in figure.texts)
    assert "Changed inputs: ρ k = 480" in text and "440" in text

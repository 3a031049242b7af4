"""The user's own file comes back with its differing cells marked."""

import zipfile

import openpyxl
import pypdf
import pypdfium2
import pytest
import xlsxwriter
from helpers import run
from reportlab.platypus import SimpleDocTemplate, Table

ROWS = [["d [mm]", "L [mm]", "Holz-Holz [kN]"], [6, 100, 2.08], [8, 80, 2.95], [8, 100, 3.18]]  # for 2.59 and 3.28


@pytest.mark.parametrize("rotation", [0, 90])
def test_a_pdf_gets_a_highlight_on_each_differing_number(small, tmp_path, rotation):
    path = tmp_path / "proof.pdf"
    SimpleDocTemplate(str(path)).build([Table(ROWS)])
    writer = pypdf.PdfWriter(clone_from=path)
    writer.pages[0].rotate(rotation)
    writer.write(path)
    before = path.read_bytes()
    assert run("audit", small, "--against", path, "-o", tmp_path / "out").status == 1
    assert path.read_bytes() == before
    marked = tmp_path / "out/small/proof-marked.pdf"
    text = pypdfium2.PdfDocument(marked.read_bytes())[0].get_textpage()
    highlights = [each.get_object() for each in pypdf.PdfReader(marked).pages[0]["/Annots"]]
    assert [text.get_text_bounded(*each["/Rect"]).strip() for each in highlights] == ["2.95", "3.18"]
    assert "unsafe: printed 2.95, computed 2.59" in highlights[0]["/Contents"]
    assert highlights[0]["/Contents"].endswith("Timber: 8\u00a0×\u00a080, Timber to timber")
    assert highlights[0]["/C"] != highlights[1]["/C"]


@pytest.mark.parametrize(("version", "kept"), [("1.2", "1.3"), ("1.4", "1.4"), ("1.7", "1.7"), ("2.0", "2.0")])
def test_a_pdf_keeps_its_version_if_that_knows_highlights(small, tmp_path, version, kept):
    path = tmp_path / "proof.pdf"
    SimpleDocTemplate(str(path)).build([Table(ROWS)])
    path.write_bytes(f"%PDF-{version}".encode() + path.read_bytes()[8:])
    assert run("audit", small, "--against", path, "-o", tmp_path / "out").status == 1
    assert (tmp_path / "out/small/proof-marked.pdf").read_bytes()[:8].decode() == f"%PDF-{kept}"


@pytest.mark.parametrize("has_note", [False, True])
def test_a_workbook_gets_fills_and_notes_and_keeps_the_rest(small, tmp_path, has_note):
    path = tmp_path / "werte.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet, figures = book.add_worksheet("Werte"), book.add_format({"num_format": "0.00", "bold": True})
        for index, row in enumerate(ROWS):
            sheet.write_row(index, 0, row)
        sheet.write_formula("C3", "=2.9+0.05", figures, 2.95)
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Werte!$C$2:$C$4"})
        sheet.insert_chart("E2", chart)
        if has_note:
            sheet.write_comment("C3", "Von Hand")
    assert run("audit", small, "--against", path, "-o", tmp_path / "out", "--lang", "de").status == 1
    marked = tmp_path / "out/small/werte-marked.xlsx"
    sheet = openpyxl.load_workbook(marked)["Werte"]
    cells = [cell for row in sheet.iter_rows() for cell in row]
    assert [cell.coordinate for cell in cells if cell.comment] == ["C3", "C4"]
    assert [cell.coordinate for cell in cells if cell.fill.patternType] == ["C3", "C4"]
    assert "gedruckt 2,95, berechnet 2,59" in sheet["C3"].comment.text
    assert sheet["C3"].comment.text.startswith("Von Hand") == has_note
    assert (sheet["C3"].value, sheet["C3"].number_format, sheet["C3"].font.b) == ("=2.9+0.05", "0.00", True)
    assert openpyxl.load_workbook(marked, data_only=True)["Werte"]["C3"].value == 2.95
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(marked) as new:
        assert new.read("xl/charts/chart1.xml") == old.read("xl/charts/chart1.xml")
        assert new.read("xl/drawings/vmlDrawing1.vml").count(b'ObjectType="Note"') == 2


def test_the_input_is_never_overwritten(small, tmp_path):
    path = tmp_path / "out/small/small-audit.pdf"
    path.parent.mkdir(parents=True)
    SimpleDocTemplate(str(path)).build([Table(ROWS)])
    before = path.read_bytes()
    result = run("audit", small, "--against", path, "-o", tmp_path / "out")
    assert (result.status, path.read_bytes()) == (2, before)
    assert "would be overwritten" in result.err

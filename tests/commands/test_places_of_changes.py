"""A changed input is named as its reader knows it: by its sheet after a save, and in words in a revision note."""

import openpyxl
from helpers import edit, one_table
from watching import Session
from workbooks import Workbook, three_screws

import tablegen


def test_a_watch_names_the_sheets_that_were_saved(tmp_path):
    workbook = Workbook(tmp_path / "own.xlsx", three_screws())
    workbook.sheets["screws"].title = "Our ETA"
    session = Session(workbook.save(), output=tmp_path / "out")
    workbook.sheets["screws"]["C8"] = 18
    workbook.setting("strength_class", "C24")
    workbook.setting("embedment", "bolt-rule", "conventions")
    workbook.row("tables", 7, member_1="thick_steel")
    workbook.save()
    said = session.wait()
    assert "Sheet 'Our ETA', d = 8 mm, M_y: 20.1 Nm → 18 Nm" in said
    assert "Sheet 'Catalog', strength_class: GL24h → C24" in said
    assert "Sheet 'Conventions', embedment: nail-rule → bolt-rule" in said and "Sheet 'Tables', Shear" in said


def test_a_revision_note_names_no_file_and_no_key(tmp_path):
    table = 'rows = "screws"\nunit = "N"\ndigits = 0\n'
    table += '[[column]]\nname = "pull_out"\ntitle = "Pull"\nvalue = "k * M_y / d"\nlet = { k = 2 }\n'
    old, new = (one_table(tmp_path / name, table, screws="d [mm],M_y [Nm]\n8,20.1\n") for name in ("old", "new"))
    edit(new / "screws.csv", "20.1", "18")
    edit(new / "tables/t.toml", "k = 2", "k = 3")
    tablegen.diff(old, new, output=tmp_path / "note")
    sheet = openpyxl.load_workbook(tmp_path / "note/new/new-diff.xlsx")["Summary"]
    places = [" ".join(cell.value.split()) for cell in sheet["B"] if cell.value]
    assert places == ["In", "Approval, d = 8 mm", "T, Pull"]

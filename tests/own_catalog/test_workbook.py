"""A catalog in one workbook: started, filled in, saved by other programs, built, and turned into a folder."""

import shutil
import subprocess
import zipfile

import openpyxl
import pypdfium2
import pytest
from helpers import pdf_pages, run, snapshot
from workbooks import ARTICLES, PARAMETERS, PRINTED, Workbook, fresh, png, shear, three_screws, values

import tablegen
from tablegen.catalog.catalog import load_catalog
from tablegen.catalog.inheritance import STANDARD
from tablegen.catalog.library import library
from tablegen.catalog.workbook import is_catalog_workbook

KINDS = sorted(path.name for path in (STANDARD / "starters").iterdir())
GREEN = (0, 200, 0)


@pytest.fixture
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Workbook(tmp_path / "mine.xlsx", three_screws())


def logo_of(path):
    return load_catalog(path).source.logo.content


@pytest.mark.parametrize("kind", KINDS)
def test_a_new_workbook_holds_the_values_of_its_starter(kind, tmp_path):
    (tmp_path / "mine.xlsx").write_bytes(fresh("de", kind))
    starter, workbook = STANDARD / "starters" / kind, values(tmp_path / "mine.xlsx")
    listed = {file.path.stem for file in load_catalog(starter).source.tables if "joints" in file.data}
    expected = {key: value for key, value in values(starter).items() if key[0] in listed}
    assert expected and expected.items() <= workbook.items()


@pytest.mark.parametrize(
    ("lang", "notice"), [("en", "Not for design"), ("de", "Nicht für die Bemessung")], ids=["en", "de"]
)
def test_it_builds_says_that_it_is_a_sample_and_passes_its_own_audit(lang, notice, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("new", "mine.xlsx", "--lang", lang).status == 0
    assert run("build", "mine.xlsx", "--format", "pdf").status == 0
    assert all(notice in page for page in pdf_pages(tmp_path / "output/mine/mine.pdf"))
    audit = run("audit", "mine.xlsx", "--against", "output/mine/mine.pdf", "--complete")
    assert audit.status == 0, audit.out


def test_a_list_of_screws_becomes_a_branded_pdf(mine, tmp_path):
    for name, text in {"title": "Nut & Bolt", "notice": "Checked", "footer": "Nut Ltd", "accent": "200; 0; 0"}.items():
        mine.setting(name, text)
    mine.paste(png(GREEN))
    assert run("build", mine.save().name, "--format", "pdf,xlsx").status == 0
    pdf = tmp_path / "output/mine/mine.pdf"
    text = " ".join(pdf_pages(pdf))
    assert all(part in text for part in ("Nut & Bolt", "Checked", "Nut Ltd", "2.08", "2.59", "3.28"))
    assert "Not for design" not in text
    picture = pypdfium2.PdfDocument(pdf.read_bytes())[0].render().to_pil().convert("RGB")
    assert {GREEN, (200, 0, 0)} <= {colour for _, colour in picture.getcolors(10**6)}
    inputs = openpyxl.load_workbook(pdf.with_suffix(".xlsx"))["Inputs"]
    assert "mine.xlsx, Approval" in {cell.value for row in inputs for cell in row}


def test_every_command_takes_it(mine, tmp_path):
    mine.row("charts", 7, chart="c", table="t", x="L", columns="shear")
    mine.save()
    (tmp_path / "print.csv").write_text("d,L,shear\n6,100,2.08\n8,80,2.59\n8,100,3.28\n", encoding="utf-8")
    assert "mine: Sample screws" in run("list", "mine.xlsx").out
    assert run("audit", "mine.xlsx/t", "--against", "print.csv").status == 0
    assert "3.28" in run("explain", "mine.xlsx/t", "d=8", "L=100").out
    assert len(tablegen.diff("mine.xlsx", set={"rho_k": 350})) == 3
    assert run("fit", "mine.xlsx/t", "--against", "print.csv", "--param", "rho_k").status == 0
    assert len(tablegen.compute("mine.xlsx/t").cells) == 3
    curve = tablegen.chart("mine.xlsx/c").axes[0].lines[-1]
    assert list(curve.get_ydata()) == pytest.approx([2.59, 3.28], abs=0.005)


def test_it_is_never_overwritten(mine, tmp_path):
    (tmp_path / "mine").mkdir()
    path = mine.save().rename(tmp_path / "mine" / "mine.xlsx")
    before = snapshot(tmp_path)
    assert "among the inputs" in run("build", path, "-o", tmp_path).err
    assert "already exists" in run("new", path).err
    assert snapshot(tmp_path) == before


def test_it_is_read_as_people_leave_it(tmp_path):
    mine = Workbook(tmp_path / "mine.xlsm", three_screws("de"))
    mine.fill("screws", *[[str(value).replace(".", ",") for value in row] for row in PARAMETERS])
    mine.row("tables", 7, joint="Shear (Abscheren)", washer="FALSCH", Bemerkung="von Hans")
    mine.sheets["articles"].delete_rows(1, 100)  # as when a list is pasted over the whole sheet
    for row in ARTICLES:
        mine.sheets["articles"].append(["Lager" if row is ARTICLES[0] else "Halle 2", *row])
    mine.row("screws", 7, **{"Preis [€]": 0.12, "# Lieferant": "A"})
    for sheet in (mine.sheets[name] for name in ("catalog", "screws", "tables", "conventions")):
        sheet.insert_rows(8)
        sheet.insert_rows(1, 2)
        sheet.insert_cols(1)
        sheet.title += " 2026"
    mine.book.create_sheet("Preise", 0).append(["d [mm]", "Preis [€]"])
    mine.book.move_sheet(mine.sheets["catalog"], 4)
    (tmp_path / "~$mine.xlsm").write_bytes(b"lock")
    assert shear(mine.save()) == PRINTED


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_it_is_read_with_its_formulas_and_logo_after_libreoffice_has_saved_it(mine, suffix, tmp_path_factory):
    mine.row("articles", 9, A="=B9-C9")
    mine.row("tables", 7, washer="=1>2")
    mine.paste(png(GREEN))
    profile = f"-env:UserInstallation={(tmp_path_factory.getbasetemp() / 'office').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", "o", mine.save()], check=True)
    saved = mine.path.parent / "o" / f"mine.{suffix}"
    assert shear(saved) == PRINTED
    assert logo_of(saved) == png(GREEN)


def test_a_logo_that_excel_has_placed_in_its_cell(mine):
    cell = mine.setting("logo", "#VALUE!")
    with zipfile.ZipFile(mine.save()) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    address = f'r="{cell.coordinate}"'.encode()
    parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].replace(address, address + b' vm="1"')
    parts["xl/media/image1.png"] = png(GREEN)
    parts["xl/richData/_rels/richValueRel.xml.rels"] = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="rId1" '
        'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/image" '
        'Target="../media/image1.png"/></Relationships>'
    )
    with zipfile.ZipFile(mine.path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    assert logo_of(mine.path) == png(GREEN)


@pytest.mark.parametrize(
    ("typed", "plates"),
    [(4, ["4"]), ("3,5", ["3.5"]), ("3; 4,5", ["3", "4.5"]), ("3 mm, 5 mm", ["3", "5"]), ("3:5:2", ["3", "5"])],
)
def test_a_cell_holds_one_value_or_several(mine, typed, plates):
    mine.row("tables", 7, member_1="steel", t_steel=typed)
    (joint,) = load_catalog(mine.save()).source.tables[0].data["joints"]
    assert [f"{value:g}" for value in (joint["t_steel"] if plates[1:] else [joint["t_steel"]])] == plates


def test_the_sheet_of_plates_gives_each_diameter_its_own(mine):
    mine.row("tables", 7, member_1="steel")
    for row, (d, plate) in enumerate([(6, 3), (8, 4), (8, 8)], 7):
        mine.row("plates", row, d=d, t_steel=plate)
    cells = tablegen.compute(mine.save() / "t").cells
    assert {(float(d), float(t)) for d, t in zip(cells["d"], cells["t_steel"], strict=True)} == {(6, 3), (8, 4), (8, 8)}


@pytest.mark.parametrize("lang", ["en", "de"])
def test_a_folder_made_from_it_is_the_same_catalog(mine, lang, tmp_path):
    (tmp_path / "brand.png").write_bytes(png(GREEN))
    for name, text in {"logo": "brand.png", "language": lang, "title": 'The "best" \\ screws'}.items():
        mine.setting(name, text)
    mine.row("tables", 8, table="Auszug", joint="withdrawal", member_1="timber", epsilon="45; 90")
    mine.row("tables", 9, joint="steel-tension")
    mine.row("screws", 7, f_tens=11.325)
    assert run("new", "folder", "--from", mine.save()).status == 0
    assert values(tmp_path / "folder") == values(mine.path) and shear(tmp_path / "folder") == PRINTED
    assert [table for table, *_ in values(tmp_path / "folder")][::3] == ["t", "Auszug", "Auszug", "Auszug"]
    assert (tmp_path / "folder/logo.png").read_bytes() == png(GREEN)
    assert (tmp_path / "folder/tables/Auszug.toml").read_text(encoding="utf-8") == (
        'joints = [{ joint = "withdrawal timber", epsilon = [45, 90] }, "steel-tension"]\n'
    )
    assert run("diff", mine.path, "folder", "--lang", "en").out.strip().count("\n") == 1


def test_any_row_of_a_sample_table_can_be_deleted(tmp_path):
    mine = Workbook(tmp_path / "mine.xlsx", fresh("en", "screws"))
    mine.sheets["tables"].delete_rows(
        next(c.row for c in mine.sheets["tables"]["A"] if c.value == "tension-full-thread")
    )
    tables = {file.path.stem: file.data for file in load_catalog(mine.save()).source.tables}
    assert tables["tension-full-thread"]["fastener"] == "full-thread-screw"


def test_the_lists_offer_the_whole_library():
    mine = Workbook(None, fresh("en", "screws"))
    sheet = mine.sheets["tables"]
    offered = {}
    for rule in sheet.data_validations.dataValidation:
        if "!" in rule.formula1:
            name = sheet.cell(6, min(area.min_col for area in rule.sqref)).value
            offered[name] = [cell.value.split()[0] for (cell,) in mine.book["Library"][rule.formula1.split("!")[1]]]
    assert offered["joint"] == list(library().joints) and offered["fastener"] == list(library().fasteners)
    assert offered["member_1"] == list(library().materials)
    chosen = {cell.value for cell in mine.sheets["conventions"]["A"]}
    assert library().conventions.keys() <= chosen


def test_a_catalog_is_told_from_other_workbooks_by_its_content(mine, tmp_path):
    other = openpyxl.Workbook()
    other.active.title = "Catalog"
    other.active.append(["d [mm]", "L [mm]"])
    other.save(tmp_path / "theirs.xlsx")
    assert is_catalog_workbook(mine.save())
    assert not is_catalog_workbook(tmp_path / "theirs.xlsx") and not is_catalog_workbook(tmp_path / "none.xlsx")
    result = run("build", "theirs.xlsx")
    assert result.status == 2 and "theirs.xlsx: This file is no catalog" in result.err

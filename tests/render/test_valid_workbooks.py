"""Every kind of workbook that is written or marked is valid for Microsoft's Open XML SDK. Excel repairs others."""

import re
import zipfile
from xml.etree.ElementTree import fromstring

import openpyxl
import pytest
import xlsxwriter
from helpers import CATALOGS, one_table, run
from PIL import Image

import tablegen

ROWS = [["d [mm]", "L [mm]", "Holz-Holz [kN]"], [6, 100, 2.08], [8, 80, 2.95], [8, 100, 3.18]]  # for 2.59 and 3.28
SHEET, NOTES, STYLES = "xl/worksheets/sheet1.xml", "xl/comments1.xml", "xl/styles.xml"
PHONETIC = '<rPh sb="0" eb="1"><t>x</t></rPh><phoneticPr fontId="0"/>'
EXTENSION = '<extLst><ext uri="{1}" xmlns:e="urn:e"><e:e/></ext></extLst>'
TO_STRICT = {
    "schemas.openxmlformats.org/spreadsheetml/2006/main": "purl.oclc.org/ooxml/spreadsheetml/main",
    "schemas.openxmlformats.org/drawingml/2006/main": "purl.oclc.org/ooxml/drawingml/main",
    "schemas.openxmlformats.org/officeDocument/2006/": "purl.oclc.org/ooxml/officeDocument/",
    'extended-properties(?=")': "extendedProperties",
}


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def rewrite(path, changes, only=None):
    before = parts_of(path)
    after = dict(before)
    for name in [only] if only else before:
        for pattern, replacement in changes.items():
            after[name] = re.sub(pattern, replacement, after[name], flags=re.DOTALL)
    assert after != before
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in after.items():
            archive.writestr(name, text)


def proof(path, furnish=lambda book, sheet: None):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Werte")
        for index, row in enumerate(ROWS):
            sheet.write_row(index, 0, row)
        furnish(book, sheet)
    return path


def with_note(_book, sheet):
    sheet.write_comment("C3", "Von Hand")


def with_table_chart_and_sparkline(book, sheet):
    sheet.add_table("A1:C4", {"columns": [{"header": header} for header in ROWS[0]]})
    sheet.add_sparkline("F1", {"range": "C2:C4"})
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=Werte!$C$2:$C$4"})
    sheet.insert_chart("H2", chart)


def marked(catalog, path):
    result = run("audit", catalog, "--against", path, "-o", path.parent / "out")
    assert result.status == 1, result.err
    return path.parent / "out" / catalog.name / f"{path.stem}-marked.xlsx"


def test_the_validator_finds_an_element_out_of_order(faults, tmp_path):
    path = proof(tmp_path / "a.xlsx", with_note)
    assert faults(path) == []
    rewrite(path, {"<text>": '<text><phoneticPr fontId="0"/>'}, NOTES)
    [fault] = faults(path)
    assert "comments1.xml" in fault and "unexpected child element" in fault


@pytest.mark.parametrize("name", CATALOGS)
def test_a_bundled_catalog_and_its_audit(faults, name, tmp_path):
    assert run("build", name, "--format", "xlsx", "-o", tmp_path).status == 0
    assert faults(tmp_path / name / f"{name}.xlsx") + faults(tmp_path / name / f"{name}-audit.xlsx") == []


def test_a_new_catalog_workbook(faults, tmp_path):
    assert run("new", tmp_path / "mine.xlsx", "--lang", "de").status == 0
    assert faults(tmp_path / "mine.xlsx") == []


@pytest.mark.parametrize("options", ["--lang de", "--values", "--set rho_k=380,420"])
def test_a_starter_with_a_logo(faults, options, tmp_path):
    Image.new("RGB", (60, 20), "navy").save(tmp_path / "logo.png")
    theme = tmp_path / "theme.toml"
    theme.write_text('format = 1\nlogo = "logo.png"\nfooter = "Müller & Söhne <Holz>"\n', encoding="utf-8")
    assert run("new", tmp_path / "mine").status == 0
    result = run(
        "build", tmp_path / "mine", "--format", "xlsx", "--theme", theme, "-o", tmp_path / "o", *options.split()
    )
    assert result.status == 0, result.err
    assert faults(tmp_path / "o/mine/mine.xlsx") == []


@pytest.mark.parametrize(
    "command",
    [
        "build spax/k_ax spax/7.14 --values --format xlsx -o .",
        "audit spax/7.14 --lang de -o .",
        "diff spax/7.3 --set rho_k=420 -o .",
        "sweep embedment_driven d=6,8,20 rho_k=350,420 -o sweep.xlsx",
        "sweep embedment_driven d=6,8,20 rho_k=350,420 --pivot d -o sweep.xlsx",
    ],
)
def test_the_workbooks_of_a_command(faults, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(*command.split()).status == 0
    workbooks = list(tmp_path.rglob("*.xlsx"))
    assert workbooks and [fault for path in workbooks for fault in faults(path)] == []


PROOFS = {
    "table, chart and sparkline": (with_table_chart_and_sparkline, None, {}),
    "note": (with_note, None, {}),
    "phonetic note": (with_note, NOTES, {"</text>": f"{PHONETIC}</text>"}),
    "plain note": (with_note, NOTES, {"<text>.*</text>": f"<text><t>Von Hand</t>{PHONETIC}</text>"}),
    "extended notes": (with_note, NOTES, {"</comments>": f"{EXTENSION}</comments>"}),
    "phonetic sheet": (None, SHEET, {"</sheetData>": '</sheetData><phoneticPr fontId="0"/>'}),
    "prefixes": (None, SHEET, {r"<(/?)(?=\w)": r"<\1x:", "xmlns=": "xmlns:x="}),
    "no fills": (None, STYLES, {'<fills.*</fills>| fillId="0"': ""}),
    "one fill": (None, STYLES, {'<fill><patternFill patternType="gray125"/></fill>': ""}),
    "no cell formats": (None, STYLES, {"<cellXfs.*</cellXfs>": ""}),
    "strict": (None, None, TO_STRICT),
}


@pytest.mark.parametrize(("furnish", "part", "changes"), PROOFS.values(), ids=PROOFS)
def test_a_marked_copy(faults, small, furnish, part, changes, tmp_path):
    path = proof(tmp_path / "proof.xlsx", *filter(None, [furnish]))
    if changes:
        rewrite(path, changes, part)
    copy = marked(small, path)
    assert faults(copy) == []
    parts = {name: fromstring(text) for name, text in parts_of(copy).items() if name in (SHEET, NOTES, STYLES)}
    assert parts[NOTES].tag.removesuffix("comments") == parts[SHEET].tag.removesuffix("worksheet")
    note = "".join(run.text for run in parts[NOTES].iterfind(".//{*}comment[@ref='C3']/{*}text/{*}r/{*}t"))
    assert "computed 2.59" in note and note.startswith("Von Hand") == (furnish is with_note)
    style = parts[STYLES].find("{*}cellXfs")[int(parts[SHEET].find(".//{*}c[@r='C3']").get("s"))]
    assert int(style.get("fillId")) >= 2


def test_a_marked_copy_of_a_marked_copy_from_another_program(faults, small, tmp_path):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save(tmp_path / "proof.xlsx")
    # What the other program gets wrong is not ours to mend.
    before = [fault.partition("/")[2] for fault in faults(tmp_path / "proof.xlsx")]
    twice = marked(small, marked(small, tmp_path / "proof.xlsx"))
    assert [fault.partition("/")[2] for fault in faults(twice)] == before


def test_text_that_looks_like_xml_stays_text_with_and_without_a_subscript(tmp_path):
    table = 'rows = { n = [1] }\nunit = "N"\ndigits = 0\nnotes = ["<r><t>x</t></r>", " a < b & F_{ax} \\u0007</t>"]\n'
    folder = one_table(tmp_path / "c", table + '[[column]]\nvalue = "2 * n"\n')
    path = tablegen.build(folder, output=tmp_path / "out", formats="xlsx")[0]
    texts = [str(cell.value).strip() for cell in openpyxl.load_workbook(path)["t"]["A"]]
    assert "<r><t>x</t></r>" in texts and any(text.startswith("a < b & Fax") and "</t>" in text for text in texts)


def test_a_font_of_the_theme_is_not_tied_to_that_of_excel(small, tmp_path):
    (tmp_path / "look.toml").write_text('format = 1\n[font]\nfamily = "DejaVu Sans"\n', encoding="utf-8")
    tablegen.build(small, output=tmp_path / "out", formats="xlsx", theme=tmp_path / "look.toml")
    with zipfile.ZipFile(tmp_path / "out/small/small.xlsx") as archive:
        texts = [archive.read(name).decode() for name in (STYLES, "xl/sharedStrings.xml")]
    assert all("DejaVu Sans" in text and "<scheme" not in text for text in texts)

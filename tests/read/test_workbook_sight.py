"""One workbook, written as .xlsx and saved by LibreOffice as .xls and .ods, must be read alike in all three."""

import datetime
import io
import shutil
import subprocess
import zipfile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from tablegen.errors import InputError
from tablegen.read import Notation, Span, limits, read_grids, read_records
from tablegen.read.files import read_file
from tablegen.read.grid import Entry, Obstruction
from tablegen.render.marking.marks import Mark
from tablegen.render.marking.workbook import mark_workbook

COVERED, CLIPPED, STRUCK_OUT = Obstruction.COVERED, Obstruction.CLIPPED, Obstruction.STRUCK_OUT
INVISIBLE, HIDDEN, FORMATTED = Obstruction.INVISIBLE, Obstruction.HIDDEN, Obstruction.FORMATTED

# value, format, and then the text, the digits and the unit that a reader sees
FORMATS = [
    (2.8, "General", "2.8", "2.8", ""),
    (2.675, "0.00", "2.68", "2.68", ""),
    (13600.4, "#,##0", "13600", "13600", ""),
    (3280, "0.00,", "3.28", "3.28", ""),
    (3.28, '"1"0.00', "13.28", "13.28", ""),
    (3.28, '0.0"0"', "3.30", "3.30", ""),
    (3.28, '"-"0.00', "-3.28", "-3.28", ""),
    (-3.28, "0.00;0.00", "3.28", "3.28", ""),
    (-3.28, "0.00;[Red]-0.00", "-3.28", "-3.28", ""),
    (328, '0"."00', "3.28", "3.28", ""),
    (3.28, '"4.10"', "4.10", "4.10", ""),
    (3.28, '[>3]"9.99";0.00', "9.99", "9.99", ""),
    (12.34, "[<10]0.00;[<100]0.0;0", "12.3", "12.3", ""),
    (0, '0.0;-0.0;"–"', "–", "", ""),
    (0.25, "0%", "25%", "25", "%"),
    (2.59, '0.00" N"', "2.59 N", "2.59", "N"),
    (2.59, '0.00" lbf"', "2.59 lbf", "2.59", "lbf"),
    (2.59, '0.00" kN a)"', "2.59 kN a)", "2.59", "kN"),
    (11.7, '0.0" N/mm²"', "11.7 N/mm²", "11.7", "N/mm²"),
    (2.59, "0.00 [$kg]", "2.59 kg", "2.59", "kg"),
    (8, '"d = "0" mm"', "d = 8 mm", "8", "mm"),
    (3.28, '"< "0.00', "< 3.28", "", ""),
    (8, '0" x 100"', "8 x 100", "", ""),
    (123456, "000-000", "123-456", "", ""),
    (3.25, "# ?/?", "3 1/4", "", ""),
    (3.28, ";;;", "", "", ""),
    ("3.28", '0;0;0;"1"@', "13.28", "13.28", ""),
    ("3.28", '0;0;0;"4.10"', "4.10", "4.10", ""),
    ("3.28", "@", "3.28", "3.28", ""),
    (3.28, "@", "3.28", "3.28", ""),
    (datetime.date(2028, 3, 1), "m.yy", "2028-03-01", "", ""),
    (True, "General", "TRUE", "", ""),
]
LOOKS = [
    ({}, None),
    ({"font_color": "#FFFFFF"}, INVISIBLE),
    ({"font_color": "#FFFFFF", "bg_color": "#003366"}, None),
    ({"font_color": "#003366", "bg_color": "#003366"}, INVISIBLE),
    ({"font_color": "#C0C0C0"}, None),
    ({"font_size": 1}, INVISIBLE),
    ({"font_strikeout": True}, STRUCK_OUT),
    ({"diag_type": 1}, STRUCK_OUT),
    ({"diag_type": 2}, STRUCK_OUT),
    ({"diag_type": 3}, STRUCK_OUT),
    ({"border": 1}, None),
    ({"num_format": "[White]0.00"}, INVISIBLE),
    ({"num_format": "[Red]0.00"}, None),
    ({"num_format": ";;;"}, INVISIBLE),
    ({"num_format": "# ?/?"}, FORMATTED),
]
WHITE = {"font_color": "#FFFFFF"}
RULES = [
    ({"type": "cell", "criteria": ">", "value": 3}, WHITE, INVISIBLE),
    ({"type": "cell", "criteria": ">", "value": 4}, WHITE, None),
    ({"type": "cell", "criteria": "between", "minimum": 3, "maximum": 4}, {"font_strikeout": True}, STRUCK_OUT),
    ({"type": "formula", "criteria": "=A4=A3"}, WHITE, INVISIBLE),
    ({"type": "formula", "criteria": '=$A$1="x"'}, WHITE, None),
    ({"type": "formula", "criteria": "=ISERROR(A6)"}, WHITE, None),
    ({"type": "formula", "criteria": "=MOD(ROW(),2)=1"}, WHITE | {"bg_color": "#003366"}, None),
    ({"type": "formula", "criteria": "=COUNTIF(A1:A3,1)>0"}, {"bg_color": "#FFFF00"}, None),
    ({"type": "formula", "criteria": "=COUNTIF(A1:A3,3.28)>0"}, WHITE, INVISIBLE),
]


def picture(width, height):
    file = io.BytesIO()
    Image.new("RGB", (width, height), "grey").save(file, "PNG")
    return {"image_data": file}


def write_formats(book):
    sheet = book.add_worksheet("formats")
    sheet.set_column(0, 0, 20)
    for row, (value, code, *_) in enumerate(FORMATS):
        sheet.write(row, 0, value, book.add_format({"num_format": code}))


def write_looks(book):
    sheet = book.add_worksheet("looks")
    for row, (properties, _) in enumerate(LOOKS):
        sheet.write(row, 0, 3.28, book.add_format(properties))
    sheet.write_rich_string("B1", "3,2", book.add_format({"font_script": 1}), "1)")
    sheet.write_rich_string("B2", book.add_format({"font_strikeout": True}), "1", "3,28")
    sheet.write_rich_string("B3", "3,2", book.add_format(WHITE), "8")
    sheet.write_formula("B4", "=A1*2", None, 6.56)
    sheet.write_formula("B5", "=A1/0", None, "#DIV/0!")
    sheet.write("B6", "Scheren\nR  [kN]", book.add_format({"text_wrap": True}))
    sheet.write_comment("B6", "no part of the cell")
    sheet.set_column("C:C", 2)
    sheet.write_column("C1", [13.28, 8])
    sheet.write("C3", 13.28, book.add_format({"shrink": True}))
    sheet.set_column_pixels("D:F", 28)
    for column, name in enumerate(["Verdana", "Arial", "Arial Narrow"], 3):
        for row, size in enumerate(range(7, 18)):
            sheet.write(row, column, 3.28, book.add_format({"font_name": name, "font_size": size}))
    sheet.write_column("G1", ["L [mm]\nd [mm]", "d \\ L", "–", "3,28 kN", "Steel"], book.add_format({"diag_type": 2}))
    sheet.write("G6", "d \\ L", book.add_format({"diag_type": 3}))
    sheet = book.add_worksheet("rules")
    for row, (rule, properties, _) in enumerate(RULES):
        sheet.write(row, 0, 3.28)
        sheet.conditional_format(row, 0, row, 0, rule | {"format": book.add_format(properties)})


def write_hidden(book):
    sheet = book.add_worksheet("hidden")
    for row in range(5):
        sheet.write_row(row, 1, [1, 2, 3])
    sheet.merge_range("A1:A2", 8, book.add_format())
    sheet.merge_range("A3:A4", 10, book.add_format())
    sheet.set_row(0, options={"hidden": True})
    sheet.set_row(2, options={"hidden": True, "level": 1})
    sheet.set_row(3, 1)
    sheet.set_column("C:C", options={"hidden": True})
    secret = book.add_worksheet("secret")
    secret.write("A1", 1)
    secret.hide()


def write_drawings(book):
    sheet = book.add_worksheet("drawings")
    for row in range(8):
        sheet.write_row(row, 0, [3.28, 4.28])
    cell = {"width": 64, "height": 20}
    sheet.insert_textbox("A1", "9.99", cell)
    sheet.insert_image("B2", "patch.png", picture(64, 20))
    sheet.insert_textbox("A3", "", cell | {"fill": {"none": True}})
    sheet.insert_textbox("A4", "DRAFT", cell | {"fill": {"none": True}})
    sheet.insert_textbox("A5", "7.77", cell | {"fill": {"none": True}})
    sheet.insert_image("A6", "icon.png", picture(16, 16))
    sheet.insert_image("C1", "logo.png", picture(100, 100))
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=drawings!$A$1:$A$8"})
    sheet.insert_chart("B8", chart)
    sheet.set_header('&L&"Arial,Bold"&12Design values&RM && P')
    sheet.set_footer("&Cin kN&R&P")


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    with xlsxwriter.Workbook(folder / "all.xlsx") as book:
        for write in (write_formats, write_looks, write_hidden, write_drawings):
            write(book)
    with xlsxwriter.Workbook(folder / "notes.xlsx") as book:
        sheet = book.add_worksheet()
        for row in range(5):
            sheet.write_row(row, 0, [3.28, 4.28, 5.28])
        box = {"visible": True, "width": 160, "height": 80, "x_offset": 2, "y_offset": 2}
        sheet.write_comment("A2", "Wrong\nmust be 3.81", box | {"start_cell": "C5", "author": "Ann"})
        sheet.write_comment("A3", "closed", {"author": "Ann"})
    with xlsxwriter.Workbook(folder / "spec.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["article", "d [mm]", "L [mm]"])
        sheet.write("A2", 123456, book.add_format({"num_format": "000-000"}))
        sheet.write("B2", 8.25, book.add_format({"num_format": "# ?/?"}))
        sheet.write("C2", 80, book.add_format({"num_format": '"1"0" cm"', "font_strikeout": True}))
        sheet.write("A3", "B", book.add_format({"num_format": '"Art. "@'}))
        sheet.write_row("B3", [10, 10])
        sheet.set_row(2, options={"hidden": True})
    return folder


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def workbook(request, written):
    if request.param != "xlsx":
        office = shutil.which("soffice") or pytest.skip("LibreOffice is not installed")
        profile = f"-env:UserInstallation={(written / 'profile').as_uri()}"
        command = [office, profile, "--headless", "--convert-to", request.param, "--outdir", written]
        subprocess.run([*command, *written.glob("*.xlsx")], check=True, capture_output=True, timeout=300)
    return written / f"all.{request.param}"


@pytest.fixture(scope="module")
def sheets(workbook):
    return {grid.rows[0][0].sheet: grid for grid in read_grids(workbook)}


def obstructions(grid, column):
    return [row[column].obstruction for row in grid.rows if row[column].text or row[column].obstruction]


def test_hidden_sheets_are_left_out(sheets, workbook):
    assert list(sheets) == ["formats", "looks", "rules", "hidden", "drawings"]
    assert read_grids(workbook, page=5)[0].texts() == sheets["drawings"].texts()


def test_numbers_are_read_as_displayed(sheets):
    numbers = [(entry.text, entry.read(Notation.POINT)) for entry in sheets["formats"].entries()]
    assert [(text, number.digits, number.unit) for text, number in numbers] == [case[2:] for case in FORMATS]
    assert [entry.text for entry in sheets["formats"].entries() if entry.obstruction] == ["3 1/4", ""]


def test_ink_and_strokes(sheets):
    assert obstructions(sheets["looks"], 0) == [obstruction for _, obstruction in LOOKS]


def test_runs_formulas_and_errors(sheets):
    assert [(row[1].text, row[1].obstruction) for row in sheets["looks"].rows[:6]] == [
        ("3,2¹⁾", None),
        ("13,28", STRUCK_OUT),
        ("3,28", INVISIBLE),
        ("6.56", None),
        ("#DIV/0!", None),
        ("Scheren\nR  [kN]", None),
    ]


def test_a_column_too_narrow_for_its_number(sheets):
    assert obstructions(sheets["looks"], 2) == [CLIPPED, None, None]


def test_the_font_decides_whether_a_number_has_room(sheets):
    wide, usual, narrow = (obstructions(sheets["looks"], column).count(None) for column in (3, 4, 5))
    assert 0 < wide < usual < narrow


def test_a_diagonal_strikes_out_unless_it_parts_two_labels(sheets):
    assert obstructions(sheets["looks"], 6) == [None] * 3 + [STRUCK_OUT] * 3


def test_an_open_note_is_read_as_a_text_box(workbook):
    contents = read_file(workbook.with_stem("notes"))
    assert [(line.text, line.coordinate) for line in contents.lines] == [("Wrong", "C5"), ("must be 3.81", "C5")]
    assert [entry.coordinate for entry in contents.grids[0].entries() if entry.obstruction] == ["C5"]


def test_what_a_marked_copy_adds_is_not_read_though_all_notes_are_open(written, tmp_path):
    (grid,) = read_grids(written / "notes.xlsx")
    marks = [Mark(row[0], "FF9E80", "computed 9.99") for row in grid.rows]
    marked = io.BytesIO(mark_workbook(written / "notes.xlsx", marks))
    with zipfile.ZipFile(marked) as old, zipfile.ZipFile(tmp_path / "open.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"visibility:hidden", b"visibility:visible"))
    assert [line.text for line in read_file(tmp_path / "open.xlsx").lines] == ["Wrong", "must be 3.81", "closed"]


def test_conditional_formats(sheets):
    assert [entry.obstruction for entry in sheets["rules"].entries()] == [case[2] for case in RULES]


def test_hidden_rows_and_columns_are_read_and_known(sheets):
    grid = sheets["hidden"]
    marks = ["".join("H" if entry.obstruction is HIDDEN else "." for entry in row) for row in grid.rows]
    assert marks == [".HHH", "..H.", "HHHH", "HHHH", "..H."]
    assert grid.texts()[2] == ["10", "1", "2", "3"]
    assert grid.rows[3][0].span == Span(2, 0, 3, 0)


def test_only_what_lies_over_a_text_covers_it(sheets):
    found = {entry.coordinate: entry.obstruction for entry in sheets["drawings"].entries() if entry.obstruction}
    assert found == dict.fromkeys(["A1", "B2", "A5", "B8"], COVERED)


def test_text_boxes_headers_and_footers_are_lines(workbook):
    lines = read_file(workbook, page=5).lines
    assert [line.text for line in lines] == ["9.99", "DRAFT", "7.77", "Design values", "M & P", "in kN"]
    assert [line.coordinate for line in lines[:3]] == ["A1", "A4", "A5"]
    assert lines[-1].place.part == "sheet 'drawings', page footer"


def test_a_spec_file_gives_its_values_whatever_they_look_like(workbook):
    records = read_records(workbook.with_stem("spec"))
    assert [list(record.values.values()) for record in records.rows] == [["123456", 8.25, 80], ["B", 10, 10]]


def test_the_marked_copy_shows_the_same_cells(workbook, sheets, tmp_path):
    box, *_, footer = read_file(workbook, page=5).lines
    entries = [sheets["formats"].rows[4][0], sheets["drawings"].rows[0][0], box, footer]
    marks = [Mark(entry, "FF9E80", f"note {number}") for number, entry in enumerate(entries)]
    (tmp_path / "marked.xlsx").write_bytes(mark_workbook(workbook, marks))
    copy = read_grids(tmp_path / "marked.xlsx")
    assert [grid.texts() for grid in copy] == [grid.texts() for grid in sheets.values()]
    assert [entry.span for entry in copy[3].entries()] == [entry.span for entry in sheets["hidden"].entries()]
    book = openpyxl.load_workbook(tmp_path / "marked.xlsx")
    assert (book["formats"]["A5"].comment.text, book["formats"]["A5"].fill.fgColor.rgb) == ("note 0", "FFFF9E80")
    assert book["drawings"]["A1"].comment.text.split("\n\n") == ["note 1", "note 2", "note 3"]


def test_the_cells_of_all_sheets_are_counted_before_any_is_parsed(workbook, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", limits.CELLS._replace(most=len(FORMATS) + 1))
    monkeypatch.setattr("tablegen.read.workbook.sheet.Sheet.__init__", None)
    with pytest.raises(InputError, match="exceeds the limit"):
        read_grids(workbook)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.floats(0, 1, exclude_max=True), st.binary(max_size=4))
def test_a_damaged_file_is_read_or_refused(workbook, share, patch):
    def damaged(content):
        start = int(share * len(content))
        return content[:start] + (patch + content[start + len(patch) :] if patch else b"")

    path = workbook.parent / "damaged"
    if workbook.suffix == ".xls":
        path.write_bytes(damaged(workbook.read_bytes()))
    else:
        with zipfile.ZipFile(workbook) as old, zipfile.ZipFile(path, "w") as new:
            for name in old.namelist():
                new.writestr(name, (damaged if name.endswith(("content.xml", "styles.xml")) else bytes)(old.read(name)))
    try:
        grids = read_grids(path)
    except InputError as error:
        assert error.place and error.remedy
    else:
        assert all(isinstance(entry, Entry) for grid in grids for entry in grid.entries())

import datetime
import time
import zipfile
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter

from tablegen.errors import InputError
from tablegen.read import Notation, Span, detect_notation, limits, read_grids, read_records
from tablegen.read.workbook.formats import show


def save(path, rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(path)
    return path


def rewrite(path, *replacements):
    """Replaces bytes in the parts of a workbook, to get what other programs write."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for old, new in replacements:
        assert any(old in xml for xml in parts.values())
        parts = {name: xml.replace(old, new) for name, xml in parts.items()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    return path


@pytest.mark.parametrize(
    ("value", "number_format", "text", "decimals"),
    [
        ("2.8", "General", "2.8", None),
        ("2.8", "0.00", "2.80", 2),
        ("2.675", "0.00", "2.68", 2),
        ("13600.4", "#,##0", "13600", 0),
        ("13600", "0.0,", "13.6", 1),
        ("13640", "0.00E+00", "13600", -2),
        ("-1.25", "0.0;[Red]\\-0.0", "-1.3", 1),
        ("0", '0.0;-0.0;"–"', "–", None),
        ("0", '_-* #,##0.00_-;-* #,##0.00_-;_-* "-"??_-;_-@_-', "-", None),
        ("12.34", "[<10]0.00;[<100]0.0;0", "12.3", 1),
        ("8", '"d = "0" mm"', "d = 8 mm", 0),
        ("7", "000", "007", 0),
        ("0.25", "0%", "25%", None),
        ("45415", "dd\\.\\ mmm", "2024-05-03", None),
    ],
)
def test_number_formats(value, number_format, text, decimals):
    shown = show(Decimal(value), number_format)
    assert (shown.text, shown.decimals) == (text, decimals)


def test_cells_know_digits_marks_and_place(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.csv") as book:
        book.add_worksheet("Leer")
        sheet = book.add_worksheet("Holz")
        sheet.merge_range("B1:D1", "Tabelle 1")
        sheet.write("B2", 1.187)
        sheet.write_formula("C2", "=1+1.8", book.add_format({"num_format": '0.00" a)"'}), 2.8004)
        sheet.write_rich_string("D2", "3,2", book.add_format({"font_script": 1}), "1")
        hidden = book.add_worksheet()
        hidden.write("A1", 1)
        hidden.hide()
    (grid,) = read_grids(tmp_path / "t.csv")
    assert grid.title == "Holz\nTabelle 1"
    assert grid.rows[0][3].span == Span(0, 1, 0, 3)
    assert detect_notation(grid.entries()) == Notation(",")
    numbers = [entry.read(Notation(",")) for entry in grid.rows[1][1:]]
    assert [(n.digits, n.decimals, n.mark) for n in numbers] == [
        ("1.187", None, ""),
        ("2.80", 2, "a)"),
        ("3.2", 1, "¹"),
    ]
    cell = grid.rows[1][2]
    assert (cell.sheet, cell.coordinate, cell.stored) == ("Holz", "C2", Decimal("2.8004"))
    assert repr(read_grids(tmp_path / "t.csv", page=2)) == repr([grid])


def test_a_formula_without_value_is_an_error(tmp_path):
    with pytest.raises(InputError, match="row 1, column B: This formula was saved without"):
        read_grids(save(tmp_path / "t.xlsx", [[1, "=A1*2"]]))
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        book.add_worksheet().write_row(0, 0, [1, "=A1*2"])
    with pytest.raises(InputError, match="saved with 0"):
        read_grids(tmp_path / "t.xlsx")


def test_records_fill_merged_cells_but_not_blanks(tmp_path):
    rows = [["Schrauben"], ["article", "d [mm]", "L [mm]"], [4711, 8, 80], ["B", None, 100], ["C", None, "120,5"]]
    records = read_records(save(tmp_path / "t.xlsx", rows, ["A1:C1", "B3:B4"]))
    assert [list(record.values.values()) for record in records.rows] == [
        ["4711", 8, 80],
        ["B", 8, 100],
        ["C", None, 120.5],
    ]


def test_a_date_in_a_numeric_column(tmp_path):
    with pytest.raises(InputError, match=r"row 2, column d: .* is a date"):
        read_records(save(tmp_path / "t.xlsx", [["d [mm]"], [datetime.date(2024, 5, 3)]]))


@pytest.mark.parametrize(("from_1904", "text"), [(False, "1904-12-31"), (True, "1909-01-01")])
def test_dates_count_from_the_epoch_of_their_workbook(tmp_path, from_1904, text):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx", {"date_1904": from_1904}) as book:
        book.add_worksheet().write_row(0, 0, [1827, 3_000_000], book.add_format({"num_format": 14}))
    assert read_grids(tmp_path / "t.xlsx")[0].texts() == [[text, "#####"]]


@pytest.mark.parametrize("inline", [False, True])
@pytest.mark.parametrize(
    ("saved", "text"),
    [
        (b"Shear_x000D_\n[kN]", "Shear\n[kN]"),
        (b"_x03b1_ = 45", "α = 45"),
        (b"_xD835__xDEFC_ _xD835_", "\U0001d6fc \ufffd"),
        (b"a_x005F_x000D_b", "a_x000D_b"),
    ],
)
def test_escapes_are_decoded_wherever_text_stands(tmp_path, inline, saved, text):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx", {"constant_memory": inline}) as book:
        sheet = book.add_worksheet("WORDS")
        sheet.write("A1", "WORDS")
        sheet.write_formula("B1", "=A1", None, "WORDS")
        sheet.write_rich_string("C1", "WORDS", book.add_format({"font_script": 1}), "RAISED")
        sheet.write("D1", 1, book.add_format({"num_format": '"WORDS"'}))
    escaped = saved.replace(b"\n", b"&#10;")
    (grid,) = read_grids(rewrite(tmp_path / "t.xlsx", (b"WORDS", escaped), (b"RAISED", b"_x0031_")))
    assert grid.texts() == [[text, text, f"{text}¹", text]]
    assert grid.title == text


def test_strict_open_xml(tmp_path):
    usual, strict = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    path = rewrite(
        save(tmp_path / "t.xlsx", [["d", None], [8, 777]], ["A1:B1"]),
        (usual + b"spreadsheetml/2006/main", strict + b"spreadsheetml/main"),
        (usual + b"officeDocument/2006/relationships", strict + b"officeDocument/relationships"),
        (b't="n"><v>777<', b't="d"><v>2024-03-15<'),
    )
    (grid,) = read_grids(path)
    assert grid.texts() == [["d", ""], ["8", "2024-03-15"]]
    assert grid.rows[0][1].span == Span(0, 0, 0, 1)


def test_flaws_that_do_not_touch_the_table_are_passed_over(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_rich_string("A1", "3,2", book.add_format({"font_script": 1}), "1")
        sheet.write_row("B1", [777, True, False], book.add_format({"align": "center"}))
        sheet.set_row(0, options={"hidden": True})
    path = rewrite(
        tmp_path / "t.xlsx",
        (b'<family val="2"/>', b'<family val="34"/>'),
        (b'horizontal="center"', b'horizontal="middle"'),
        (b"<workbookView ", b'<workbookView unknown="1" '),
        (b"<sheetView ", b'<sheetView unknown="1" '),
        (b"<v>777<", b"<v>NaN<"),
        (b't="b"><v>1<', b't="b"><v>true<'),
    )
    assert read_grids(path)[0].texts() == [["3,2¹", "#NUM!", "TRUE", "FALSE"]]


def test_formulas_that_were_calculated_may_give_0_or_no_text(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        book.add_worksheet().write_row(0, 0, [0, "=A1*2"])
    assert read_grids(rewrite(tmp_path / "t.xlsx", (b' fullCalcOnLoad="1"', b"")))[0].texts() == [["0", "0"]]
    path = rewrite(tmp_path / "t.xlsx", (b"><f>A1*2</f><v>0<", b' t="str"><f>""</f><v><'))
    assert read_grids(path)[0].texts() == [["0"]]


def test_a_range_merged_over_the_whole_sheet_ends_with_the_table(tmp_path):
    path = save(tmp_path / "t.xlsx", [["a", "b"], ["note"]], ["A2:B2"])
    (grid,) = read_grids(rewrite(path, (b'ref="A2:B2"', b'ref="A2:XFD1048576"')))
    assert grid.rows[1][1].span == Span(1, 0, 1, 1)


@pytest.mark.parametrize(
    "damage",
    [
        (b"</sheetData>", b""),
        (b"<v>777<", b"<v>seven<"),
        (b'<c r="A1"', b'<c r="A"'),
        (b'ref="A2:B2"', b'ref="A:B"'),
        (b'sheetId="1"', b'sheetId="one"'),
        (b"<worksheet ", b"<!DOCTYPE worksheet><worksheet "),
    ],
)
def test_a_damaged_workbook_is_refused(tmp_path, damage):
    with pytest.raises(InputError, match="The workbook is damaged"):
        read_grids(rewrite(save(tmp_path / "t.xlsx", [[777]], ["A2:B2"]), damage))


@pytest.mark.parametrize(("part", "program"), [(b"word/document", "Word"), (b"ppt/presentation", "PowerPoint")])
def test_another_office_file_is_to_be_saved_as_pdf(tmp_path, part, program):
    path = rewrite(save(tmp_path / "t.xlsx", [[777]]), (b'Target="xl/workbook.xml"', b'Target="%s.xml"' % part))
    with pytest.raises(InputError, match=f"This is a {program} file. Save it as PDF"):
        read_grids(path)


def test_a_document_type_is_refused_in_utf_16_too(tmp_path):
    path = save(tmp_path / "t.xlsx", [[777]])
    with zipfile.ZipFile(path) as archive:
        xml = archive.read("xl/worksheets/sheet1.xml")
    declared = "<!DOCTYPE worksheet>" + xml[xml.index(b"<worksheet ") :].decode()
    with pytest.raises(InputError, match="The workbook is damaged"):
        read_grids(rewrite(path, (xml, declared.encode("utf-16"))))


def test_a_million_empty_rows_read_at_once(tmp_path):
    empty = b"".join(b'<row r="%d" ht="15"/>' % row for row in range(3, 1_048_577))
    source = save(tmp_path / "t.xlsx", [["a", "b"], [1, 2]])
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(tmp_path / "big.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", empty + b"</sheetData>"))
    start = time.process_time()
    assert read_grids(tmp_path / "big.xlsx")[0].texts() == [["a", "b"], ["1", "2"]]
    assert time.process_time() - start < 2


def test_a_stray_cell_in_the_far_corner_costs_nothing(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", "x")
    (grid,) = read_grids(tmp_path / "t.xlsx")
    assert len(grid.entries()) < 1000
    assert grid.rows[-1][-1].coordinate == "XFD1048576"


@pytest.mark.parametrize("limit", ["UNPACKED_SIZE", "XML_ELEMENTS", "CELLS"])
def test_limits(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, getattr(limits, limit)._replace(most=0))
    with pytest.raises(InputError, match="exceeds the limit"):
        read_grids(save(tmp_path / "t.xlsx", [[1]]))

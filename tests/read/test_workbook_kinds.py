"""What only one kind of workbook can hold, in files that are written here part by part."""

import struct
import zipfile
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles import Color, Font, PatternFill
from xlwt.CompoundDoc import XlsDoc

from tablegen.errors import InputError, Place
from tablegen.read import Entry, Notation, read_grids
from tablegen.read.grid import Obstruction
from tablegen.read.workbook.formats import show, show_as_data

NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text", "style")
)
ONE = 'office:value-type="float" office:value="1"'


def ods(path, rows, styles="", **parts):
    table = f'<office:body><office:spreadsheet><table:table table:name="a/b">{rows}</table:table>'
    content = f"<office:automatic-styles>{styles}</office:automatic-styles>{table}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", f"<office:document-content {NAMESPACES}>{content}</office:document-content>")
        for name, text in parts.items():
            archive.writestr(name, text)
    return path


def row(cell, rows=1, columns=1):
    repeated = f'table:number-columns-repeated="{columns}"'
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell {repeated} {cell}/></table:table-row>'
    )


def entry_of(value, number_format):
    shown = show(Decimal(value), number_format)
    return Entry(shown.text, Place("t"), stored=shown.number, decimals=shown.decimals)


@pytest.mark.parametrize(
    ("words", "unit", "mark"),
    [
        ("kN", "kN", ""),
        (" [kN]", "kN", ""),
        (" (N)", "N", ""),
        (" (a)", "", "(a)"),
        (" kN*", "kN", "*"),
        ("* kN", "kN", "*"),
        (" kN¹⁾", "kN", "¹⁾"),
        (" N/mm2", "N/mm2", ""),
        (" kg/m³", "kg/m³", ""),
        (" short tons", "short tons", ""),
        ("°", "°", ""),
        (" 1)", "", "1)"),
    ],
)
def test_words_of_a_format_are_unit_and_mark(words, unit, mark):
    number = entry_of("2.594", f'0.00"{words}"').read(Notation.COMMA)
    assert (number.digits, number.unit, number.mark) == ("2.59", unit, mark)


@pytest.mark.parametrize("number_format", ['0","000', "0.00*0", "?/16"])
def test_a_display_that_is_no_clear_number_misleads(number_format):
    assert show(Decimal("3280.3"), number_format).is_misleading


@given(st.integers(1, 99_999), st.text("123456789", max_size=2), st.text("0123456789", max_size=2))
def test_digits_that_a_format_adds_are_part_of_the_number(hundredths, ahead, behind):
    digits = f"{hundredths // 100}.{hundredths % 100:02}"
    number_format = f'"{ahead}"0.00"{behind}"'
    assert entry_of(digits, number_format).read(Notation.COMMA).digits == ahead + digits + behind
    assert show_as_data(Decimal(digits), number_format).number == Decimal(digits)


@given(
    st.decimals(-1000, 1000, places=3),
    st.lists(st.sampled_from([*'0#?.,%/;"\\@*_-1 E+', "[>1]", "[Red]", "[$", "]", "General"]), max_size=9).map("".join),
)
def test_any_format_shows_something(value, number_format):
    for shown in (show(value, number_format), show_as_data(value, number_format), show("a", number_format)):
        assert shown.number is None or any(map(str.isdigit, shown.text))


@pytest.mark.parametrize(
    ("ink", "fill", "is_invisible"),
    [
        (Color(theme=0), None, True),
        (Color(indexed=9), None, True),
        (Color(theme=1, tint=0.99), None, True),
        (Color(theme=0, tint=-0.15), None, False),
        (Color(theme=0), Color(theme=3), False),
        (Color(rgb="1F497D"), Color(theme=3), True),  # dark blue in the theme of Office 2007
        (Color(rgb="808080"), Color(theme=0, tint=-0.5), True),
        (None, Color(indexed=8), True),
    ],
)
def test_colours_of_themes_and_palettes(tmp_path, ink, fill, is_invisible):
    book = openpyxl.Workbook()
    cell = book.active.cell(1, 1, 3.28)
    cell.font, cell.fill = Font(color=ink), PatternFill("solid", fill) if fill else PatternFill()
    book.save(tmp_path / "t.xlsx")
    assert (read_grids(tmp_path / "t.xlsx")[0].rows[0][0].obstruction is Obstruction.INVISIBLE) == is_invisible


def test_what_rules_and_table_styles_do_to_a_cell(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        white, longer = book.add_format({"font_color": "white"}), book.add_format({"num_format": '"1"0.00'})
        sheet.add_table("A1:A5", {"columns": [{"header": "R", "header_format": white}]})
        sheet.write_column("A2", [3.28] * 4)
        sheet.conditional_format("A2", {"type": "cell", "criteria": "<", "value": 4, "format": longer})
        sheet.conditional_format("A3", {"type": "top", "value": 1, "format": longer})
        sheet.conditional_format("A4", {"type": "data_bar", "bar_only": True})
        sheet.conditional_format("A5", {"type": "3_color_scale"})
    assert [(entry.text, entry.obstruction) for entry in read_grids(tmp_path / "t.xlsx")[0].entries()] == [
        ("R", None),
        ("13.28", None),
        ("3.28", Obstruction.FORMATTED),
        ("", Obstruction.INVISIBLE),
        ("3.28", None),
    ]


def test_repeats_in_an_ods_file(tmp_path):
    rows = row(ONE, rows=2, columns=3) + row("", rows=1_048_000, columns=16_384)
    assert read_grids(ods(tmp_path / "t.ods", rows))[0].texts() == [["1"] * 3] * 2
    with pytest.raises(InputError, match="exceeds the limit of 1,000,000 cells"):
        read_grids(ods(tmp_path / "t.ods", row(ONE, rows=1_000_000, columns=1_000)))


def test_conditions_in_the_styles_of_an_ods_file(tmp_path):
    styles = """<style:style style:name="cut" style:family="table-cell">
        <style:text-properties style:text-line-through-style="solid"/></style:style>
        <style:style style:name="ce1" style:family="table-cell">
        <style:map style:condition="cell-content()&gt;1" style:apply-style-name="cut"/></style:style>"""
    rows = "".join(row(f'table:style-name="ce1" {ONE.replace("1", value)}') for value in "12")
    (grid,) = read_grids(ods(tmp_path / "t.ods", rows, styles))
    assert [entry.obstruction for entry in grid.entries()] == [None, Obstruction.STRUCK_OUT]


@pytest.mark.parametrize(
    ("cell", "parts", "message"),
    [
        ('table:formula="of:=1+1"', {}, "sheet 'a/b', row 1, column A: This formula was saved without"),
        (ONE, {"META-INF/manifest.xml": "<manifest:encryption-data/>"}, "locked with a password"),
        (ONE, {"mimetype": "application/vnd.oasis.opendocument.text"}, "no spreadsheet"),
        ("", {}, "The workbook is empty"),
    ],
)
def test_unusable_ods_files_name_their_cause(tmp_path, cell, parts, message):
    with pytest.raises(InputError, match=message):
        read_grids(ods(tmp_path / "t.ods", row(cell), **parts))


def test_an_xls_file_of_another_program_and_its_password(tmp_path):
    book = xlwt.Workbook()
    book.dates_1904 = True
    sheet = book.add_sheet("Holz")
    sheet.write(0, 0, 1827, xlwt.easyxf(num_format_str="dd.mm.yy"))
    sheet.write_rich_text(0, 1, ["3,2", ("1", xlwt.easyfont("escapement superscript"))])
    sheet.row(0).set_cell_error(2, "#N/A!")
    sheet.write(0, 3, 2.8, xlwt.easyxf(num_format_str="0.00"))
    book.save(tmp_path / "t.xls")
    assert read_grids(tmp_path / "t.xls")[0].texts() == [["1909-01-01", "3,2¹", "#N/A", "2.80"]]
    records = book.get_biff_data()
    XlsDoc().save(tmp_path / "t.xls", records[:20] + struct.pack("<5H", 0x2F, 6, 0, 1, 1) + records[20:])
    with pytest.raises(InputError, match="locked with a password"):
        read_grids(tmp_path / "t.xls")


def test_text_with_the_ending_of_a_workbook(tmp_path):
    (tmp_path / "t.xls").write_text("d\tR\n8\t3,28\n", encoding="utf-16")
    assert read_grids(tmp_path / "t.xls")[0].texts() == [["d", "R"], ["8", "3,28"]]

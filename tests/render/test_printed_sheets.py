"""The sheet Inputs has the shape of the specs, and every sheet prints one page wide in type that can be read."""

import io
import re

import ironcalc
import openpyxl
import pytest
from helpers import one_table
from input_sheet import input_cell
from openpyxl.utils import column_index_from_string
from workbooks import fresh

import tablegen

TABLE = """rows = "screws"
unit = "N"
digits = 0
[[column]]
show = "d"
[[column]]
value = "k * M_y / d"
[let]
k = { value = 2, basis = "inferred", source = "Fits the print" }
"""
SCREWS = "d [mm],M_y [Nm],basis,source\n6,9.5,stated,=1+1\n8,20.1,inferred,From the shear column\n"


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    return tablegen.build(one_table(folder / "c", TABLE, screws=SCREWS), output=folder / "out", formats="xlsx")[0]


def test_a_parameter_stands_under_its_symbol_and_unit_in_the_row_of_its_diameter(small):
    sheet = openpyxl.load_workbook(small)["Inputs"]
    cell = input_cell(sheet, "My", 8)
    above = [cell.offset(row=-up).value for up in (5, 4, 3, 2, 1, 0)]
    assert above == ["Yield moment", "My", "[Nm]", "stated, inferred", 9.5, 20.1]


def test_basis_and_source_show_without_colour(small):
    sheet = openpyxl.load_workbook(small)["Inputs"]
    notes = {cell.value[:2]: cell.value[3:] for cell in sheet["A"] if "⁾" in str(cell.value)[:2]}
    found = [notes[input_cell(sheet, "My", d).number_format[-3:-1]] for d in (6, 8)]
    assert found == ["stated: =1+1", "inferred: From the shear column"]
    single = input_cell(sheet, "k")
    assert [single.offset(column=n).value for n in range(3)] == [2, "inferred", "Fits the print"] and single.font.i


def test_a_changed_value_is_flagged_and_its_issued_value_stays(small, tmp_path):
    workbook = openpyxl.load_workbook(small)
    cell = input_cell(workbook["Inputs"], "My", 8)
    cell.value = 24
    workbook.save(tmp_path / "changed.xlsx")
    model = ironcalc.load_from_xlsx(str(tmp_path / "changed.xlsx"))
    model.evaluate()
    inputs, table = map(workbook.sheetnames.index, ("Inputs", "t"))
    assert [model.get_cell_value(inputs, cell.row, cell.column + step) for step in (13, 26)] == [20.1, 1]
    assert 6000 in [model.get_cell_value(table, row, 2) for row in range(1, 9)]  # 2 · 24,000 / 8


def printed_type(sheet):
    """The size in points at which 11 pt come out on A4, with Calibri's digits of 7 pixels."""
    widths = {n: d.width for d in sheet.column_dimensions.values() if not d.hidden for n in range(d.min, d.max + 1)}
    area = re.findall(r"\$([A-Z]+)", sheet.print_area or "")
    last = column_index_from_string(area[-1]) if area else sheet.max_column
    paper = (842 if sheet.page_setup.orientation == "landscape" else 595) - 144 * sheet.page_margins.left
    return 11 * min(1, paper / sum(5.25 * widths.get(column, 9) for column in range(1, last + 1)))


def test_every_sheet_prints_one_page_wide_and_legibly(built):
    workbook = openpyxl.load_workbook(built("hbs") / "hbs.xlsx")
    for sheet in workbook:
        setup = sheet.page_setup
        assert sheet.sheet_properties.pageSetUpPr.fitToPage and setup.fitToWidth in (None, 1) and setup.fitToHeight == 0
        assert setup.paperSize == 9 and printed_type(sheet) >= 7.5, sheet.title
    table = workbook["timber"]
    ends = [each.id for each in table.row_breaks.brk]
    assert table.print_title_rows and ends
    diameters = [merged for merged in table.merged_cells.ranges if merged.min_col == 1]
    assert not any(merged.min_row <= end < merged.max_row for merged in diameters for end in ends)


@pytest.mark.parametrize(("lang", "kind"), [("de", "screws"), ("it", "dowels")])
def test_a_new_catalog_workbook_prints_one_page_wide_with_all_that_decides_a_number(lang, kind):
    workbook = openpyxl.load_workbook(io.BytesIO(fresh(lang, kind)))
    for sheet in workbook:
        assert sheet.page_setup.fitToWidth in (None, 1) and printed_type(sheet) >= 7, sheet.title
    (tables,) = (sheet for sheet in workbook if sheet.print_area)
    last = column_index_from_string(re.findall(r"\$([A-Z]+)", tables.print_area)[-1])
    left_out = {cell.value.partition(".")[0] for cell in tables[6][last:]}
    assert left_out <= {"name", "title", "table_title", "table_note", "chapter", "formulas"}


def test_a_spec_is_titled_in_the_language_of_the_workbook_and_not_by_its_file(tmp_path):
    table = 'rows = "my_grades"\nunit = "N"\ndigits = 0\n[[column]]\nvalue = "2 * f_u"\n'
    folder = one_table(tmp_path / "c", table, my_grades="strength_class,f_u [N/mm2]\nS235,360\nS355,490\n")
    path = tablegen.build(folder, output=tmp_path / "out", formats="xlsx", lang="de")[0]
    texts = [cell.value for cell in openpyxl.load_workbook(path)["Eingaben"]["A"]]
    assert texts[4] == "fu (nach: Festigkeitsklasse)" and "Festigkeitsklasse" in texts

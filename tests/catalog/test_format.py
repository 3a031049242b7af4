"""What the catalog format can say."""

import math

import pytest
from helpers import edit, one_table

import tablegen
from tablegen.table.book import compute_books

PLAIN = 'unit = "-"\ndigits = 2\n'


def cells(folder, table, **specs):
    return compute_books([one_table(folder, table, **specs)])[0].tables[0].results


def test_the_small_catalog_gives_the_printed_numbers(small):
    assert tablegen.compute(small / "timber").cells["rounded"].tolist() == [2.08, 2.59, 3.28]


def test_specs_as_german_excel_saves_them(small):
    text = "D [mm];d_head [mm];M_y [Nm];f_ax [N/mm²];f_head [N/mm²]\r\n6;12;9,5;11,7;10,5\r\n8;14,5;20,1;11,7;10,5\r\n"
    (small / "screws.csv").write_bytes(text.encode("cp1252"))
    (small / "~$screws.xlsx").write_bytes(b"lock")
    assert tablegen.compute(small / "timber").cells["rounded"].tolist() == [2.08, 2.59, 3.28]


def test_a_diameter_may_stand_once_for_its_block(small):
    edit(small / "articles.csv", "8,100", ",100")
    assert tablegen.compute(small / "timber").cells["d"].tolist() == [6, 8, 8]


def test_an_empty_spec_cell_gives_a_dash_that_says_why(small):
    edit(small / "screws.csv", "6,12,", "6,,")
    table = tablegen.compute(small / "timber").cells
    assert math.isnan(table["value"][0]) and table["warning"][0] == "No value: d_head is not given."


def test_out_of_range_is_a_dash_also_inside_a_minimum(tmp_path):
    inside, beyond = cells(tmp_path, PLAIN + 'rows = { alpha = [30, 29] }\nvalue = "min(k_ax_en(alpha), 0.5)"')
    assert inside.value == 0.5 and not beyond.has_value and "α ≥ 30" in beyond.gap.plain()


def test_extrapolation_keeps_the_value_and_warns(tmp_path):
    table = PLAIN + 'extrapolate = ["k_ax_en.alpha"]\nrows = { alpha = [30, 0, -5] }\nvalue = "k_ax_en(alpha)"'
    inside, beyond, meaningless = cells(tmp_path, table)
    assert not inside.warnings and beyond.value == pytest.approx(1 / 1.2) and beyond.warnings
    assert not meaningless.has_value


def test_interpolation_has_no_value_beyond_its_rows(tmp_path):
    table = PLAIN + 'rows = { x = [3, 4, 8.5, 14, 15] }\nvalue = "interpolate(k, a=x)"'
    found = cells(tmp_path, table, factors="a [-],k [-]\n4,0.5\n10,0.85\n7,0.7\n14,1\n")
    assert [str(cell.rounded) for cell in found] == ["None", "0.50", "0.78", "1.00", "None"]


def test_at_looks_in_another_row(tmp_path):
    found = cells(tmp_path, PLAIN + 'rows = "s"\nvalue = "k / at(k, d=8)"', s="d [mm],k [-]\n6,3\n8,4\n")
    assert [cell.value for cell in found] == [0.75, 1]


def test_text_chooses_a_branch_row_by_row_and_only_that_branch_counts_for_the_basis(tmp_path):
    table = (
        PLAIN
        + """rows = "s"\nvalue = "a if kind == 'Full' else b"\n[let]\na = 1\nb = { value = 2, basis = "inferred" }"""
    )
    found = cells(tmp_path, table, s="d [mm],kind\n6,full\n8,part\n10,full\n")
    assert [(cell.value, cell.basis) for cell in found] == [(1, "stated"), (2, "inferred"), (1, "stated")]


def test_only_equal_neighbours_merge(tmp_path):
    table = PLAIN + 'value = "min(x, 4)"\n[[row]]\nmerge = true\n[[column]]\nover = { x = [3, 4, 5, 6] }'
    assert [(cell.value, cell.width) for cell in cells(tmp_path, table)] == [(3, 1), (4, 3)]


def test_digits_for_one_cell(tmp_path):
    table = PLAIN + 'rows = { x = [1, 2] }\nvalue = "x / 3"\n[[cell]]\nwhere = "x == 2"\nsignificant = 4'
    assert [str(cell.rounded) for cell in cells(tmp_path, table)] == ["0.33", "0.6667"]


def test_a_check_warns_where_it_is_broken(tmp_path):
    check = 'check = [{ holds = "value <= 13", warning = "{x:1} is too much" }]'
    found = cells(tmp_path, PLAIN + f'rows = {{ x = [13, 14] }}\nvalue = "x"\n{check}')
    assert [[str(warning) for warning in cell.warnings] for cell in found] == [[], ["14.0 is too much"]]


def test_a_family_makes_a_table_for_each_row(tmp_path):
    folder = one_table(tmp_path, PLAIN + 'id = "t-{d}"\nover = "s"\nvalue = "k"', s="d [mm],k [-]\n6,3\n8,4\n")
    assert {table.id: table.results[0].value for table in compute_books([folder])[0].tables} == {"t-6": 3, "t-8": 4}


def test_a_spec_column_replaces_a_standard_definition(tmp_path):
    folder = tablegen.new(tmp_path / "mine")
    before = tablegen.compute(folder / "inclined-full-thread").cells["value"]
    (folder / "friction.csv").write_text("thread,mu [-]\nfull,0.25\n", encoding="utf-8")
    assert (tablegen.compute(folder / "inclined-full-thread").cells["value"] > before).any()


def test_a_name_that_begins_with_a_hash_is_no_comment(tmp_path):
    found = cells(tmp_path, PLAIN + 'rows = "s"\nvalue = "k"', s="name,k [-]\n#panic(),1\n# off,2\nplain,3\n")
    assert [cell.value for cell in found] == [1, 3]

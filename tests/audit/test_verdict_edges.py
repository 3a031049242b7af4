"""The edges of each rule in docs/reference/audit.md, on catalogs small enough to check by hand."""

import re

import openpyxl
import pytest
from helpers import one_table, run, write_catalog

import tablegen

TRUNCATED, OCR = "Truncated instead of rounded.", "Possibly OCR damage."


def column_catalog(folder, values, printed=None, rule="digits = 2", unit="-", value="x"):
    """A table whose row i has the i-th value. `printed` is its print, with a space between the cells."""
    spec = f"i [-],x [{unit}]\n" + "".join(f"{i},{x}\n" for i, x in enumerate(values))
    rows = printed and "i,y\n" + "".join(f"{i},{text}\n" for i, text in enumerate(printed.split()))
    table = f'rows = "s"\n[[column]]\nname = "y"\nvalue = "{value}"\nunit = "{unit}"\n{rule}\n'
    return one_table(folder, table, rows, s=spec)


def verdicts(catalog):
    return " ".join(tablegen.audit(catalog)["verdict"])


@pytest.mark.parametrize(
    ("values", "printed", "rule", "expected"),
    [
        ([6.04, 2.25], "6 2.25", "digits = 2", "deviates match"),
        ([6.04, 2.25, 10], "6 2.25 10", "digits = 2", "deviates match match"),
        ([16.04, 2.25, 2.5], "16.0 2.25 2.50", "digits = 2", "match match match"),
        ([6.14, 2.25, 2.5], "6.1 2.25 2.50", "digits = 2", "deviates match match"),
        ([6.14, 2.31], "6.1 2.3", "digits = 2", "match match"),
        ([16.4, 12.3], "16 12", "digits = 2", "match match"),
        ([6.4, 2], "6 2", "digits = 2", "deviates match"),
        ([6.004, 2.251], "6 2.251", "digits = 2", "match match"),
        ([6.004, 2.254], "6 2.251", "digits = 2", "match deviates"),
        ([6.04, 2.25, ""], "6 2.25 3", "digits = 2", "deviates match unmatched"),
    ],
    ids=["lost", "a whole number's zero is no decimal", "as many digits as the others", "a digit short",
         "as many decimals as the longest", "none at all", "one digit is too few", "no more than the table's",
         "never fewer", "beside a cell with no value"],
)  # fmt: skip
def test_lost_zeros(tmp_path, values, printed, rule, expected):
    assert verdicts(column_catalog(tmp_path, values, printed, rule)) == expected


@pytest.mark.parametrize(
    ("value", "printed", "rule", "expected"),
    [
        (1234, "1230", "digits = -1", "match"),
        (1234, "1240", "digits = -1", "deviates"),
        (12.34, "12.3", "digits = 0", "match"),
        (12.34, "12.0", "digits = 0", "deviates"),
        (2.674901, "2.68", "digits = 2", "rounding"),
        (2.674899, "2.68", "digits = 2", "deviates"),
        (2.675099, "2.67", "digits = 2", "rounding"),
        (2.675101, "2.67", "digits = 2", "deviates"),
        (0.00505, "0.00", "digits = 2", "rounding"),
        (1 / 3, "0.3333333333333333", "digits = 2", "match"),
        (1 / 3, "0.3333433333333333", "digits = 2", "deviates"),
        (0.51, "0", "digits = 0", "rounding"),
    ],
)
def test_the_last_digit_that_counts_and_the_hair_beside_its_tie(tmp_path, value, printed, rule, expected):
    assert verdicts(column_catalog(tmp_path, [value], printed, rule)) == expected


@pytest.mark.parametrize(
    ("value", "stored", "rule", "expected"),
    [
        (6.04, 6, "digits = 2", ("deviates", "6.00")),
        (2.671, 2.671, "digits = 2", ("match", "2.671")),
        (2.671, 2.67123, "digits = 2", ("deviates", "2.67123")),
        (2.671, 2.671234, "digits = 2", ("match", "2.67")),
        (12.3, 12, "digits = 0", ("match", "12")),
        (1234, 1230, "digits = -1", ("match", "1230")),
        (1234, 1240.01, "digits = -1", ("deviates", "1240.01")),
        (1234, 1230.001, "digits = -1", ("match", "1230")),
    ],
)
def test_a_workbook_number_under_general_has_its_tables_decimals_if_nobody_rounded_it(
    tmp_path, value, stored, rule, expected
):
    workbook = openpyxl.Workbook()
    for row in (["i", "y"], [0, stored]):
        workbook.active.append(row)
    (column_catalog(tmp_path, [value], rule=rule) / "published").mkdir()
    workbook.save(tmp_path / "published/t.xlsx")
    (row,) = tablegen.audit(tmp_path).itertuples()
    assert (row.verdict, row.printed) == expected


def test_a_match_has_a_cause_only_where_fewer_decimals_hide_a_difference(tmp_path):
    found = tablegen.audit(column_catalog(tmp_path, [12.84, 12.8, 2.5, 2.841], "12.8 12.8 2.50 2.84"))
    assert found["cause"].tolist() == ["Printed with fewer decimals than its table, which gives 12.84.", "", "", ""]


def test_a_number_where_a_formula_does_not_hold_is_unmatched_with_the_reason(tmp_path):
    catalog = column_catalog(tmp_path, [10, 40, 40, 40], "1.50 1.95 ? -", unit="mm", value="k_90_softwood(x) * x / 10")
    found = tablegen.audit(catalog)
    assert found["verdict"].tolist() == ["match", "unmatched"] and "30" in found["cause"][1]


def test_a_row_that_the_table_lacks_is_unmatched(tmp_path):
    found = tablegen.audit(column_catalog(tmp_path, [1.5, 2.5, 3.5], "1.50 2.50 3.50 4.50"))
    assert found[["verdict", "printed"]].to_numpy().tolist()[3:] == [["unmatched", "4.50"]]


def test_inputs_are_listed_only_where_they_differ_and_no_rounding_excuses_them(tmp_path):
    columns = '[[column]]\nshow = "i"\n[[column]]\nshow = "b"\ndigits = 0\n[[column]]\nname = "y"\nvalue = "x"\n'
    spec = "i [-],b [mm],x [-]\n1,50,1.117\n2,60.7,2.228\n3,70,3.5\n4,,4.5\n5,90,5.5\n"
    printed = "i,b,y\n1,50,1.11\n2,60,2.22\n3,70,3.50\n4,80,4.50\n5,90,5.50\n"
    found = tablegen.audit(one_table(tmp_path, f'rows = "s"\n{columns}unit = "-"\ndigits = 2\n', printed, s=spec))
    assert found.query("verdict != 'match'")[["printed", "verdict"]].to_numpy().tolist() == [
        ["1.11", "rounding"],
        ["60", "deviates"],
        ["2.22", "rounding"],
        ["80", "unmatched"],
    ]
    assert len(found) == 7


def test_a_number_in_a_column_of_text_is_not_judged(tmp_path):
    columns = '[[column]]\nname = "code"\ntext = "7"\n[[column]]\nname = "y"\nvalue = "x"\nunit = "-"\ndigits = 1\n'
    assert verdicts(one_table(tmp_path, "rows = { x = [1, 2] }\n" + columns, "x,code,y\n1,7,1.0\n2,7,2.0\n")) == (
        "match match"
    )


def test_a_merged_number_is_printed_once(tmp_path):
    table = (
        'rows = { x = [1, 2] }\n[[column]]\nover = { k = [1, 2] }\nvalue = "x"\nunit = "-"\ndigits = 1\nmerge = true'
    )
    assert verdicts(one_table(tmp_path, table, "x,k=1,k=2\n1,1.0,\n2,2.0,\n")) == "match match"


def test_a_repeated_print_is_named_and_may_show_a_part(tmp_path):
    write_catalog(column_catalog(tmp_path, [1.5, 2.5], "1.50 2.50"), {"published/t@text.csv": "i,y\n1,2.90\n"})
    found = tablegen.audit(tmp_path)
    assert found[["cell", "verdict"]].to_numpy().tolist()[2:] == [["i=1 column=y print=text", "deviates"]]


def test_one_matching_cell_that_is_not_truncated_outweighs_those_that_may_be(tmp_path):
    catalog = column_catalog(tmp_path, [1.117, 2.228, 3.338, 4.441], "1.11 2.22 3.34 4.44")
    assert verdicts(catalog) == "deviates deviates match match"


@pytest.mark.parametrize(("printed", "low", "high"), [("2.50", 2.495, 2.505), ("0.00", 0, 0.005)])
def test_a_printed_number_stands_for_half_a_digit_to_either_side(tmp_path, printed, low, high):
    (fitted,) = tablegen.fit(column_catalog(tmp_path, [2], printed, unit="kN"), "x").fillna(0).itertuples()
    assert (fitted.low, fitted.high) == pytest.approx((low, high), rel=1e-6)


def test_another_rounding_leaves_the_cause_of_the_first(tmp_path):
    columns = '[[column]]\nname = "a"\nvalue = "a"\n[[column]]\nname = "b"\nvalue = "a + 1.004"'
    table = f'rows = {{ x = [1.114, 2.224] }}\nunit = "-"\ndigits = 2\n[let]\na = "x * 1"\n{columns}'
    found = tablegen.audit(one_table(tmp_path, table, "x,a,b\n1.114,1.11,2.11\n2.224,2.22,3.22\n"))
    assert found["cause"].tolist() == ["", TRUNCATED] * 2


def test_an_intermediate_as_printed_is_taken_in_its_unit(tmp_path):
    columns = '[[column]]\nname = "a"\nvalue = "a"\n[[column]]\nname = "b"\nvalue = "10 * a"'
    table = f'rows = {{ x = [1, 2] }}\nunit = "kN"\ndigits = 2\n[let]\na = "1000 * x / 3"\n{columns}'
    found = tablegen.audit(one_table(tmp_path, table, "x,a,b\n1,0.33,3.30\n2,0.67,6.70\n"))
    assert found["cause"].tolist() == ["", "Computed from a as printed."] * 2


def test_an_intermediate_printed_as_zero(tmp_path):
    columns = '[[column]]\nname = "a"\nvalue = "a"\n[[column]]\nname = "b"\nvalue = "10 * a + x"'
    table = f'rows = {{ x = [1, 2] }}\nunit = "-"\ndigits = 2\n[let]\na = "x / 500"\n{columns}'
    assert verdicts(one_table(tmp_path, table, "x,a,b\n1,0.00,1.00\n2,0.00,2.00\n")) == "match rounding match rounding"


# Worked examples


def example(folder, steps, printed, unit="-"):
    """Steps named a, b, c and so on, which start from x = 1."""
    names = "abcdefghijklmnopqrstuvw"[: len(steps)]
    table = f'unit = "{unit}"\ndigits = 2\n[let]\nx = 1\n' + "".join(
        f'[[step]]\nname = "{name}"\ntitle = "{name}"\nvalue = "{value}"\n'
        for name, value in zip(names, steps, strict=True)
    )
    rows = "".join(f"{name},{text}\n" for name, text in zip(names, printed.split(), strict=True))
    return one_table(folder, table, "step,value\n" + rows)


@pytest.mark.parametrize(("unit", "start"), [("-", "x / 3"), ("kN", "1000 * x / 3")])
@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        ("0.33 6.67 2.22", ""),
        ("0.33 6.60 2.20", "Follows from the rounded numbers before it."),
        ("0.33 6.66 2.22", TRUNCATED),
        ("0.33 6.67 2.23", "Rounded up."),
        ("0.33 8.00 2.67", "Error carried on from the printed b = 8.00 (b ⟨step=b⟩)."),
        ("0.33 8.00 2.66", "Error carried on from the printed b = 8.00 (b ⟨step=b⟩)."),
    ],
)
def test_a_step_says_how_it_came_about(tmp_path, unit, start, printed, cause):
    causes = tablegen.audit(example(tmp_path, [start, "20 * a", "b / 3"], printed, unit))["cause"]
    assert (causes[2] or causes[1]) == cause


@pytest.mark.parametrize(("unit", "start"), [("-", "x / 3"), ("kN", "1000 * x / 3")])
def test_a_step_may_go_on_from_what_the_calculator_showed(tmp_path, unit, start):
    # 0.33 / 7 = 0.04714 is printed as 0.05. Times 1000, that is neither the exact 47.62 nor the printed 50.00.
    assert verdicts(example(tmp_path, [start, "a / 7", "1000 * b"], "0.33 0.05 47.14", unit)) == "match match rounding"


def test_a_step_may_go_on_from_one_that_needed_a_rounded_operand(tmp_path):
    # 7.1 · 0.33 = 2.343, where the exact value is 2.367.
    assert verdicts(example(tmp_path, ["x / 3", "7.1 * a", "10 * b"], "0.33 2.34 23.43")) == "match rounding rounding"


def test_an_error_may_be_a_zero(tmp_path):
    causes = tablegen.audit(example(tmp_path, ["2 * x", "a + 5"], "0.00 5.00"))["cause"]
    assert causes[1].startswith("Error carried on from the printed a = 0")


def test_a_step_that_follows_without_the_error_before_it_is_not_blamed_on_it(tmp_path):
    # 30 · 0.33 + 0.001 b is 9.90 with the right b = 2 and with the wrong 3.
    found = tablegen.audit(example(tmp_path, ["x / 3", "2 * x", "30 * a + b / 1000"], "0.33 3.00 9.90"))
    assert found["verdict"].tolist() == ["match", "deviates", "rounding"]


def test_a_worked_example_has_lost_no_zeros(tmp_path):
    assert verdicts(example(tmp_path, ["x / 3", "6.04 * x"], "0.33 6")) == "match match"


@pytest.mark.parametrize(
    ("count", "total", "verdict"),
    [(12, "3.98", "rounding"), (13, "4.31", "deviates"), (13, "4.29", "rounding"), (13, "4.33", "match")],
)
def test_beyond_twelve_operands_only_all_exact_or_all_printed_is_tried(tmp_path, count, total, verdict):
    # Each operand is 0.3333 exactly and 0.33 in print, so a sum between the two ends needs a mix.
    steps = [f"x / 3 + {index}e-7" for index in range(count)] + [" + ".join("abcdefghijklm"[:count])]
    assert verdicts(example(tmp_path, steps, "0.33 " * count + total)).split()[-1] == verdict


# Findings


def test_findings_are_numbered_by_urgency(tmp_path):
    values = [1.117, 2.228, "", 4, 517, 613, 719]
    found = tablegen.audit(column_catalog(tmp_path, values, "1.11 2.22 3.00 ? 51.70 613.00 791.00", unit="kN"))
    numbered = found.dropna(subset="finding").sort_values("finding", kind="stable")
    assert numbered[["finding", "printed"]].to_numpy().tolist() == [
        [1, "791.00"],  # unsafe
        [2, "3.00"],  # where there should be a dash
        [3, "51.70"],  # further off, but on the safe side
        [4, "?"],
        [5, "1.11"],
        [5, "2.22"],
    ]


@pytest.mark.parametrize(
    ("printed", "numbers"), [("571.00 613.00 971.00", [2, 1]), ("157.00 613.00 179.00", [2, 1])], ids=["high", "low"]
)
def test_of_two_findings_on_one_side_the_larger_comes_first(tmp_path, printed, numbers):
    found = tablegen.audit(column_catalog(tmp_path, [517, 613, 719], printed, unit="kN"))
    assert found["finding"].dropna().tolist() == numbers


def test_a_finding_is_as_urgent_as_its_worst_cell(tmp_path):
    # a is 10 % high. b is 20 % high, and c, which carries that on, 2 %.
    found = tablegen.audit(example(tmp_path, ["7 * x", "10 * x", "b + 90"], "7.70 12.00 102.00"))
    assert found["finding"].tolist() == [2, 1, 1]


def test_one_wrong_input_in_two_places_is_one_finding(tmp_path):
    values = [1.13, 2.71, 3.37, 4.19, 5.83, 6.47, 7.61, 8.93, 9.29, 10.57, 11.41, 12.79]
    factors = [15] * 4 + [12] * 4 + [15] * 4
    printed = " ".join(f"{x * factor:.2f}" for x, factor in zip(values, factors, strict=True))
    catalog = column_catalog(tmp_path, values, printed, "digits = 2\n[let]\nk = 12", value="k * x")
    found = tablegen.audit(catalog).query("verdict == 'deviates'")
    assert len(found) == 8 and found["cause"].str.contains("15 instead of 12").all() and set(found["finding"]) == {1}


def test_the_terminal_gives_each_difference(tmp_path):
    out = run("audit", column_catalog(tmp_path, [5, 8, 0], "6.37 7.13 1.37", unit="kN")).out
    assert "printed 6.37, computed 5.00\u00a0kN (+27.4\u00a0%)" in out
    assert "printed 7.13, computed 8.00\u00a0kN (−10.9\u00a0%)" in out
    assert "printed 1.37, computed 0.00\u00a0kN\n" in out


def test_a_finding_with_cells_on_both_sides_is_unsafe(tmp_path):
    out = run("audit", column_catalog(tmp_path, [2.67509, 3.67491], "2.67 3.68", unit="kN")).out
    assert "rounding, unsafe" in out and "conservative" not in out


@pytest.mark.parametrize(
    ("printed", "notes", "sentence"),
    [
        ("6.37 7.13", ["", ""], None),
        ("6.37? 7.13", [OCR, ""], "Possibly OCR damage in 1 of them."),
        ("6.37? 7.13?", [OCR, OCR], OCR),
    ],
)
def test_a_doubtful_print_is_noted(tmp_path, printed, notes, sentence):
    catalog = column_catalog(tmp_path, [5, 8], printed, rule='digits = 2\nwhen = "x < 0"')
    assert tablegen.audit(catalog)["note"].tolist() == notes
    assert re.findall(r"Possibly OCR[^.]*\.", " ".join(run("audit", catalog).out.split())) == [sentence] * any(notes)


def record(folder, printed, computed, cell="i=0 column=y", table="t", more=""):
    cells = f'[{{ cell = "{cell}", printed = "{printed}", computed = "{computed}" }}]'
    finding = f'[[finding]]\ntable = "{table}"\nnote = "Known."\ncells = {cells}\n{more}'
    return write_catalog(folder, {"findings.toml": finding})


@pytest.mark.parametrize(
    ("value", "printed", "entry", "holds"),
    [
        (5.123, "6.37", ("6.37", "5.12"), True),
        (5.123, "6.37", ("6.37", "5.12", "column=y  i=0"), True),
        (5.123, "6.37", ("6.37", "5.123"), True),
        (5.123, "6.37", ("6.37", "5.124"), False),
        (5.123, "6.37", ("6.37", "5.1"), False),
        (5.123, "6.37", ("6.37", ""), False),
        (5.123, "6.37", ("6.38", "5.12"), False),
        (5.123, "-", ("", "5.12"), False),
        (5.123, "?", ("?", "5.12"), True),
        ("", "6.37", ("6.37", ""), True),
        ("", "6.37", ("6.37", "5.12"), False),
    ],
)
def test_a_recorded_finding_holds_for_its_very_values(tmp_path, value, printed, entry, holds):
    found = tablegen.audit(record(column_catalog(tmp_path, [value, 8], printed + " 8.00"), *entry))
    assert (found["recorded"][0], found["note"][0]) == (holds, "Known." * holds)


def test_a_recorded_finding_may_blame_the_scan(tmp_path):
    catalog = record(column_catalog(tmp_path, [5], "6.37"), "6.37", "5.00", more="ocr = true")
    assert tablegen.audit(catalog)["note"][0] == f"Known. {OCR}"


def test_a_recorded_and_a_new_failure_are_two_findings(tmp_path):
    catalog = record(column_catalog(tmp_path, [5, 8], "? ?"), "?", "5.00")
    result = run("audit", catalog)
    assert tablegen.audit(catalog)["finding"].tolist() == [1, 2]
    assert (result.status, result.out.count("NEW"), result.out.count("Known.")) == (1, 1, 1)


@pytest.mark.parametrize(
    ("unit", "entry", "noted"),
    [
        ("kN", ("4.70", "5.00"), True),
        ("kN", ("4.70", "5.00", "i=0 column=y print=text"), True),
        ("kN", ("5.40", "5.00"), False),
        ("kN", ("5.00", "5.00"), False),
        ("kN", ("4.70", "5.01"), False),
        ("kN", ("?", "5.00"), False),
        ("kN", ("4.70", "", "i=1 column=y"), False),
        ("kN", ("4.70", "5.00", "i=7 column=y"), False),
        ("mm", ("5.40", "5.00"), True),
        ("mm", ("4.70", "5.00"), False),
        ("mm", ("5.00", "5.00"), False),
    ],
)
def test_a_regenerated_value_that_is_less_safe_than_the_print_gets_a_footnote(tmp_path, unit, entry, noted):
    catalog = record(column_catalog(tmp_path, [5, ""], unit=unit), *entry)
    assert (f"The publication prints {entry[0]}." in tablegen.compute(catalog / "t")._repr_html_()) == noted

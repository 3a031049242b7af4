import pytest
from helpers import edit, one_table, run

import tablegen


def audit(folder, values, printed, rule="digits = 2", unit="-"):
    """A table whose row i has the i-th value."""
    spec = "i [-],x [" + unit + "]\n" + "".join(f"{i},{value}\n" for i, value in enumerate(values))
    rows = "i,y\n" + "".join(f"{i},{text}\n" for i, text in enumerate(printed))
    table = f'rows = "s"\n[[column]]\nname = "y"\nvalue = "x"\nunit = "{unit}"\n{rule}\n'
    return tablegen.audit(one_table(folder, table, rows, s=spec))


@pytest.mark.parametrize(
    ("values", "printed", "verdicts"),
    [
        ([2.675, 2.804, 9.8], ["2.68", "2.80", "9.8"], "match match match"),
        ([2.804], ["2.800"], "deviates"),
        ([1000.0], ["1000.01"], "deviates"),
        ([2.67491, 2.6748, 1.001], ["2.68", "2.68", "1.00"], "rounding deviates match"),
        ([1.117, 2.228, 3.331], ["1.11", "2.22", "3.33"], "rounding rounding match"),
        ([1.111, 2.222, 3.338], ["1.12", "2.23", "3.34"], "rounding rounding match"),
        ([1.117, 3.331], ["1.11", "3.33"], "deviates match"),
        ([1.117, 2.228, 3.338], ["1.11", "2.22", "3.34"], "deviates deviates match"),
        ([1.5, 2.5, 3.5, 4.5], ["1.50", "?", "-", ""], "match unreadable unprinted unprinted"),
        ([1.5, ""], ["1.50", "2.00"], "match unmatched"),
    ],
    ids=["match", "more decimals", "no percentage", "near a tie", "truncated", "rounded up", "no support",
         "contradicted", "lost and absent", "no value"],
)  # fmt: skip
def test_verdicts(tmp_path, values, printed, verdicts):
    assert audit(tmp_path, values, printed)["verdict"].tolist() == verdicts.split()


@pytest.mark.parametrize(("rule", "verdict"), [("digits = 0", "deviates"), ("significant = 3", "match")])
def test_trailing_zeros_count_unless_the_table_says_otherwise(tmp_path, rule, verdict):
    assert audit(tmp_path, [13617], ["13600"], rule)["verdict"].tolist() == [verdict]


@pytest.mark.parametrize(
    ("unit", "directions"), [("kN", ["unsafe", "conservative"]), ("mm", ["conservative", "unsafe"])]
)
def test_more_capacity_and_less_distance_are_unsafe(tmp_path, unit, directions):
    assert audit(tmp_path, [5, 5], ["5.40", "4.70"], unit=unit)["direction"].tolist() == directions


def test_a_coarser_print_matches_but_says_so(tmp_path):
    (row,) = audit(tmp_path, [2.84], ["2.8"]).itertuples()
    assert (row.verdict, row.printed) == ("match", "2.8") and "2.84" in row.cause


def test_an_intermediate_used_as_printed(tmp_path):
    columns = '[[column]]\nname = "a"\nvalue = "a"\n[[column]]\nname = "b"\nvalue = "10 * a"'
    table = f'rows = {{ x = [1, 2, 3] }}\nunit = "-"\ndigits = 2\n[let]\na = "x / 3"\n{columns}'
    found = tablegen.audit(one_table(tmp_path, table, "x,a,b\n1,0.33,3.30\n2,0.67,6.70\n3,1.00,10.00\n"))
    assert found["verdict"].tolist() == ["match", "rounding", "match", "rounding", "match", "match"]


EXAMPLE = 'unit = "-"\ndigits = 2\n[let]\nx = 1\n' + "".join(
    f'[[step]]\nname = "{name}"\ntitle = "{name}"\nvalue = "{value}"\n'
    for name, value in {"a": "x / 3", "b": "30 * a", "c": "b + 5", "e": "2 * c"}.items()
)


@pytest.mark.parametrize(
    ("printed", "verdicts", "findings"),
    [
        ("0.33 10.00 15.00 30.00", "match match match match", 0),
        ("0.33 9.90 14.90 29.80", "match rounding rounding rounding", 1),
        ("0.33 12.00 17.00 34.00", "match deviates deviates deviates", 1),
        ("0.33 12.00 15.00 31.70", "match deviates match deviates", 2),
    ],
)
def test_a_worked_example_counts_one_mistake_once(tmp_path, printed, verdicts, findings):
    rows = "step,value\n" + "".join(f"{name},{text}\n" for name, text in zip("abce", printed.split(), strict=True))
    found = tablegen.audit(one_table(tmp_path, EXAMPLE, rows))
    assert found["verdict"].tolist() == verdicts.split() and found["finding"].nunique() == findings
    assert ("step=b" in found["cause"][3]) == printed.endswith("34.00")


def test_a_recorded_finding_changes_the_status_and_never_the_verdict(small):
    edit(small / "published/timber.csv", "2.59", "2.95")
    assert run("audit", small).status == 1
    entry = run("audit", small, "--format", "toml").out
    (small / "findings.toml").write_text(entry.replace('note = ""', 'note = "Known."'), encoding="utf-8")
    result = run("audit", small, "--format", "csv")
    assert result.status == 0 and run("audit", small, "--strict").status == 1
    assert (result.rows[1]["verdict"], result.rows[1]["note"]) == ("deviates", "Known.")
    assert "swapped digits" in result.rows[1]["cause"]


@pytest.mark.parametrize(
    ("file", "old", "new"), [("published/timber.csv", "2.95", "2.96"), ("articles.csv", "52,28", "52,27")]
)
def test_a_recorded_finding_excuses_no_new_error(small, file, old, new):
    edit(small / "published/timber.csv", "2.59", "2.95")
    (small / "findings.toml").write_text(run("audit", small, "--format", "toml").out, encoding="utf-8")
    edit(small / file, old, new)
    assert run("audit", small).status == 1


@pytest.mark.parametrize("precision", ["significant = 3", "digits = -2"])
@pytest.mark.parametrize(("printed", "verdict"), [(13600, "match"), (13601, "rounding"), (13650, "deviates")])
def test_a_digit_beyond_those_of_the_table_has_to_be_right(tmp_path, precision, printed, verdict):
    table = f'rows = {{ n = [1] }}\nunit = "N"\n{precision}\n[[column]]\nname = "R"\nvalue = "13601 * n"'
    assert tablegen.audit(one_table(tmp_path, table, f"n,R\n1,{printed}\n")).verdict.item() == verdict

"""Any change of a printed number counts, and a change of a spec is said once.

The capacities are f_ax · d · b: 11.5 · 6 · 48 = 3312 N, 11 · 8 · 37.5 = 3300 N and 11 · 8 · 60 = 5280 N.
"""

import openpyxl
import pytest
from helpers import edit, run, write_catalog
from watching import Session
from workbooks import Workbook, three_screws

import tablegen

TABLE = """title = "Pull"
rows = "articles"
[[column]]
name = "thread"
show = "b"
unit = "mm"
digits = 1
[[column]]
name = "R"
title = "Withdrawal"
value = "withdrawal(d, b, f_ax, 350, 350, k_ax=1)"
unit = "kN"
digits = 2
"""
FILES = {
    "catalog.toml": 'format = 1\ntitle = "Screws"\n[spec.articles]\nkey = ["d", "L"]\n',
    "screws.csv": "d [mm],f_ax [N/mm2]\n6,11.5\n8,11\n",
    "articles.csv": "d [mm],L [mm],b [mm],A [mm]\n6,80,48,30\n8,60,37.5,20\n8,100,60,40\n",
    "tables/pull.toml": TABLE,
}


def revisions(tmp_path, file, old, new):
    before, after = (write_catalog(tmp_path / name, FILES) for name in ("old", "new"))
    edit(after / file, old, new)
    return before, after


def said_after(tmp_path, *edits, files=FILES):
    own = write_catalog(tmp_path / "own", files)
    session = Session(own, output=tmp_path / "out")
    for file, old, new in edits:
        edit(own / file, old, new)
    return session.wait()


def test_fewer_digits_change_the_printed_capacities(tmp_path):
    said = said_after(tmp_path, ("tables/pull.toml", "digits = 2", "digits = 1"))
    assert (
        "3 values changed in 1 table: 1 fell, 1 rose, 1 written differently. "
        "Lower capacities or larger least distances: 1.\n  Pull\n"
        "    b = 48.0 mm, Withdrawal: 3.31 kN → 3.3 kN (−0.3 %)\n"
        "    b = 60.0 mm, Withdrawal: 5.28 kN → 5.3 kN (+0.4 %)\n"
        "    b = 37.5 mm, Withdrawal: 3.30 kN → 3.3 kN\n"
    ) in said


def test_another_unit_is_compared_by_amount(tmp_path):
    old, new = revisions(tmp_path, "tables/pull.toml", '"kN"\ndigits = 2', '"N"\ndigits = 0')
    changes = tablegen.diff(old, new, output=tmp_path / "note")
    assert changes["change"].tolist() == ["rose", "notation", "notation"] and not changes["stricter"].any()
    assert changes.loc[0, ["old", "new", "unit"]].tolist() == [3310, 3312, "N"]
    sheet = openpyxl.load_workbook(tmp_path / "note/new/new-diff.xlsx")["pull"]
    marked = ["".join(str(cell.value).split()) for row in sheet.iter_rows() for cell in row]
    assert "△3312(3310)" in marked


def test_an_input_that_is_shown_with_other_digits_counts_but_is_no_lower_capacity(tmp_path):
    changes = tablegen.diff(*revisions(tmp_path, "tables/pull.toml", "digits = 1", "digits = 0"))
    assert changes[["change", "old", "new"]].values.tolist()[0] == ["rose", 37.5, 38]
    assert len(changes) == 3 and not changes["stricter"].any()


def test_the_convention_of_rounding_changes_cells(tmp_path):
    result = run("diff", Workbook(tmp_path / "own.xlsx", three_screws()).save(), "--set", "rounding=tenths")
    text = " ".join(result.out.split())
    assert "3 cells change and 0 stay" in text and "2.08 kN 2.1 kN +1.0 %" in text


def test_a_percentage_is_that_of_the_numbers_beside_it(tmp_path):
    # 11.45 · 6 · 48 = 3297.6 N is 0.43 % less, and 3.30 is 0.30 % less than 3.31.
    old, new = revisions(tmp_path, "screws.csv", "11.5", "11.45")
    assert "3.31 kN 3.30 kN −0.3 %" in " ".join(run("diff", old, new).out.split())
    assert tablegen.diff(old, new)["percent"].tolist() == [-0.435]


@pytest.mark.parametrize(
    ("old", "new", "lines"),
    [
        ("8,100,60", "8,110,60", ["Input articles d=8 L=100, L: 100 mm → 110 mm"]),
        (
            "8,100,60,40",
            "8,110,60,50",
            ["Input articles d=8 L=100, L: 100 mm → 110 mm", "Input articles d=8 L=100, A: 40 mm → 50 mm"],
        ),
        ("8,60,37.5,20\n", "", ["Input articles, whole row: d = 8 mm, L = 60 mm → –"]),
        ("6,80,48,30\n8,60,37.5,20", "8,60,37.5,20\n6,80,48,30", []),
        (
            "8,60,37.5,20",
            "6,90,50,40",
            [
                "Input articles, whole row: d = 8 mm, L = 60 mm → –",
                "Input articles, whole row: – → d = 6 mm, L = 90 mm",
            ],
        ),
        ("A [mm]", "grip [mm]", ["Input articles, whole column: A → grip"]),
        (
            "A [mm]\n6,80,48,30",
            "grip [mm]\n6,80,48,31",
            ["Input articles, whole column: A → –", "Input articles, whole column: – → grip"],
        ),
    ],
    ids=["length", "length and more", "row gone", "sorted", "other article", "renamed", "other column"],
)
def test_a_change_of_a_spec_is_said_once(tmp_path, old, new, lines):
    said = said_after(tmp_path, ("articles.csv", old, new))
    assert [line for line in said.splitlines() if line.startswith("Input")] == lines


def test_a_column_is_named_before_any_value(tmp_path):
    said = said_after(
        tmp_path, ("articles.csv", "48", "50"), ("screws.csv", "]\n6,11.5\n8,11", "],x\n6,11.5,a\n8,11,b")
    )
    assert said.index("Input screws, whole column: – → x") < said.index("b: 48 mm → 50 mm")


def test_a_new_warning_ends_its_line(tmp_path):
    table = (
        TABLE.replace('"withdrawal(d, b,', '"withdrawal(d, 50,') + 'check = [{ holds = "d < 9", warning = "Thick." }]'
    )
    said = said_after(tmp_path, ("tables/pull.toml", "d < 9", "d < 7"), files=FILES | {"tables/pull.toml": table})
    assert "2 values changed in 1 table: 2 with other warnings." in said
    assert "b = 37.5 mm, Withdrawal: 4.40 kN, also in 1 more row. New warning: Thick.\n" in said

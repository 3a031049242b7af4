"""Wherever a sheet states a parameter, it is compared with the approval."""

import pytest
import typst

import tablegen

# Withdrawal is 11.5 d b, and pull-through 10 d_head².
LOADS = """Screws in C24
d [mm];L [mm];b [mm];Withdrawal [kN];Head pull-through [kN]
6;80;48;3.31;1.44
6;100;60;4.14;1.44
8;100;60;5.52;2.25
8;140;80;7.36;2.25
"""
APPROVAL = "d [mm];6;8\ndh [mm];12;15\nfax,k [N/mm2];11.5;11.5\nfhead,k [N/mm2];10;10\nrho_a [kg/m3];350;350\n"
LISTS = {
    "across": "d [mm];6;8\ndh [mm];12;15\nfax,k [N/mm2];11.5;{}",
    "one row": "d [mm];6;8\nfax,k [N/mm2];11.5;{}",
    "with names": "Nominal diameter;d;mm;6;8\nHead diameter;dh;mm;12;15\nWithdrawal parameter;fax,k;N/mm2;11.5;{}",
    "down": "d [mm];dh [mm];fax,k [N/mm2]\n6;12;11.5\n8;15;{}",
    "for all diameters": "Withdrawal parameter;fax,k;{} N/mm²",
    "in a sentence": "Computed with fax,k = {} N/mm².",
}


def audit(folder, sheet, name="sheet.csv"):
    (folder / name).write_bytes(sheet.encode() if isinstance(sheet, str) else sheet)
    (folder / "approval.csv").write_text(APPROVAL, encoding="utf-8")
    found = tablegen.audit(folder / name, approval=folder / "approval.csv")
    assert (found.verdict == "match").sum() == 8
    return [(row.verdict, row.direction) for row in found.itertuples() if row.verdict != "match"]


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize("listed", LISTS.values(), ids=LISTS)
def test_a_list_under_the_loads_is_compared(tmp_path, listed, gap):
    assert audit(tmp_path, LOADS + gap + listed.format("13.5")) == [("contradicts", "unsafe")]
    assert audit(tmp_path, LOADS + gap + listed.format("11.5")) == []


def test_a_list_in_the_columns_of_the_loads_of_a_pdf_is_compared(tmp_path):
    title, *rows = (LOADS + LISTS["with names"].format("10.5")).splitlines()
    cells = ", ".join(f'"{cell}"' for row in rows for cell in row.split(";"))
    sheet = typst.compile(f"#set text(size: 8pt)\n{title}\n#table(columns: 5, {cells})".encode())
    assert audit(tmp_path, sheet, "sheet.pdf") == [("contradicts", "conservative")]


def test_a_right_list_does_not_hide_a_wrong_one(tmp_path):
    sheet = f"{LISTS['across'].format('13.5')}\n\n{LOADS}\n{LISTS['across'].format('11.5')}"
    assert audit(tmp_path, sheet) == [("contradicts", "unsafe")]


def test_a_column_of_the_load_table_is_compared(tmp_path):
    title, *rows = LOADS.splitlines()
    sheet = "\n".join([title, *map(";".join, zip(rows, ["dh [mm]", "12", "12", "15", "16"], strict=True))])
    assert audit(tmp_path, sheet) == [("contradicts", "unsafe")]


@pytest.mark.parametrize("note", ["In LVL fax,k = 15 N/mm².", "If the holes are predrilled, fax,k = 15 N/mm²."])
def test_a_value_for_another_case_is_not(tmp_path, note):
    assert audit(tmp_path, f'{LOADS}\n"{note}"') == []

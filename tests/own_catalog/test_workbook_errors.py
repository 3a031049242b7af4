"""A mistake in a catalog workbook is named by sheet and cell, with a remedy that can be followed there."""

import re

import openpyxl
import pytest
from helpers import run
from workbooks import Workbook, png, three_screws

import tablegen

OF_A_FOLDER = re.compile(r"\.toml|\.csv|\[let\]|\[spec|key '")


@pytest.fixture
def mine(tmp_path):
    return Workbook(tmp_path / "mine.xlsx", three_screws())


def refusal(mine):
    result = run("build", mine.save(), "--format", "csv", "-o", mine.path.parent / "output")
    assert result.status == 2 and not (mine.path.parent / "output").exists()
    assert not OF_A_FOLDER.search(result.err), result.err
    return result.err


@pytest.mark.parametrize(
    ("sheet", "row", "name", "typed", "words"),
    [
        ("screws", 8, "M_y", "20 Nm", "is no number"),
        ("screws", 8, "M_y", 20100, "row 'accept'"),
        ("screws", 8, "f_ax", "=C8", "saved without its value"),
        ("screws", 8, "d", 6, "duplicate"),
        ("articles", 9, "d", 10, "Sheet 'Approval' has no row for d = 10"),
        ("articles", 6, "L", "L", "as in L [mm]"),
        ("tables", 7, "joint", "sheer", "Did you mean 'shear'"),
        ("tables", 7, "member_2", None, "this row names 1"),
        ("tables", 7, "member_1", "Stahl", "Did you mean 'steel'"),
        ("tables", 7, "washer", "perhaps", "neither yes nor no"),
        ("tables", 7, "alpha", "0,90", "one number or two"),
        ("tables", 7, "table", "a/b", "cannot be the name"),
        ("tables", 7, "embedment", "nail", "Did you mean 'nail-rule'"),
        ("tables", 6, "epsilon", "epsilom [°]", "Nothing reads the column"),
        ("tables", 6, "t_steel", "t_steel [kN]", "does not fit"),
    ],
)
def test_a_wrong_cell(mine, sheet, row, name, typed, words):
    cell = mine.cell(sheet, row, name)
    cell.value = typed
    error = refusal(mine)
    assert words in error
    assert re.search(
        rf"sheet '{cell.parent.title}', (cell {cell.coordinate}|row {row}, column {cell.column_letter})", error
    )


@pytest.mark.parametrize(
    ("name", "typed", "words"),
    [
        ("title", None, "has no title"),
        ("accent", "blue", "is no colour"),
        ("logo", "absent.png", "is not a file here"),
        ("rho_lvl [kg/m³]", "heavy", "is no number"),
    ],
)
def test_a_wrong_setting(mine, name, typed, words):
    cell = mine.setting(name, typed)
    error = refusal(mine)
    assert f"sheet 'Catalog', cell {cell.coordinate}" in error and words in error


def test_a_joint_whose_parameter_is_missing(mine):
    mine.sheets["screws"].delete_cols(3)
    assert "sheet 'Tables', cell C7: 'shear timber-timber' needs" in refusal(mine)


def test_a_value_in_a_column_without_a_name(mine):
    mine.sheets["tables"]["AZ7"] = 45
    assert "cell AZ7: '45' stands in a column without a name" in refusal(mine)


def test_two_fasteners_in_one_table(mine):
    mine.row("tables", 7, fastener="screw")
    mine.row("tables", 8, fastener="nail", joint="steel-tension")
    assert "cell B8: 'fastener' holds for the whole table" in refusal(mine)


def test_hidden_conventions_do_not_pass_for_the_defaults(mine):
    mine.sheets["conventions"].sheet_state = "hidden"
    assert "'Rechenregeln' or 'Convenzioni' is missing, empty or hidden" in refusal(mine)


def test_a_copy_of_a_sheet_is_not_taken_for_it(mine):
    mine.book.copy_worksheet(mine.sheets["screws"])
    assert "sheet 'Approval Copy', cell A4: This sheet has the same mark" in refusal(mine)


def test_two_pictures_are_no_logo(mine):
    mine.paste(png("red"))
    mine.paste(png("blue"))
    assert "sheet 'Catalog': This sheet has 2 pictures" in refusal(mine)


def test_a_later_format(mine):
    mine.sheets["catalog"]["A4"] = "# tablegen 2: catalog"
    assert "Update tablegen" in refusal(mine)


def test_an_unusual_value_can_be_insisted_on(mine):
    mine.row("screws", 8, M_y=20100)
    mine.setting("accept", "M_y")
    assert run("list", mine.save()).status == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("a.ods", "written as .xlsx"),
        ("a.xlsx --from hbs", "Leave out the ending"),
        ("a --kind rivets", "nails, screws"),
    ],
)
def test_what_new_cannot_do(arguments, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run("new", *arguments.split())
    assert result.status == 2 and words in result.err and not any(tmp_path.iterdir())


def test_an_article_of_an_unknown_diameter_is_blamed_and_explain_names_the_sheet(tmp_path):
    path = tablegen.new(tmp_path / "mine.xlsx")
    shown = str(tablegen.explain(path / "tension", d=8, L=100, column="withdrawal"))
    assert "Approval, row 8" in shown and "Articles, row 10" in shown
    workbook = openpyxl.load_workbook(path)
    workbook["Articles"]["B8"] = 5
    workbook.save(path)
    result = run("build", path, "--format", "csv", "-o", tmp_path / "out")
    assert result.status == 2 and "sheet 'Articles', cell B8" in result.err


def test_a_changed_choice_is_named_in_words(tmp_path):
    path = tablegen.new(tmp_path / "mine.xlsx")
    shown = str(tablegen.compute(path / "shear", set={"strength_class": "GL24h"}, lang="de"))
    assert "Geänderte Eingaben: Festigkeitsklasse GL24h" in shown

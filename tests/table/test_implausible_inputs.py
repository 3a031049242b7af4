"""Slips of unit and decimal place, on every way in."""

import warnings

import numpy as np
import openpyxl
import pytest
from helpers import CATALOGS, book, edit, one_table, pdf_pages, run
from hypothesis import given
from hypothesis import strategies as st
from input_sheet import input_cell

import tablegen
from tablegen import InputError, InputWarning, kernel
from tablegen.formula import FORMULAS
from tablegen.formula.plausibility import ranges_of_name, ranges_of_parameter

NEWTONS = 'unit = "N"\ndigits = 0\n'


ANGLES = {"alpha", "epsilon", "theta"}  # beyond their range a joint has no value


@pytest.fixture
def starter(tmp_path):
    return tablegen.new(tmp_path / "mine")


def test_every_input_of_the_kernel_and_the_starter_has_a_usual_range(starter):
    inputs = {(name, quantity.unit) for formula in FORMULAS.values() for name, quantity in formula.parameters.items()}
    assert [pair for pair in inputs if all(usual.beside for usual in ranges_of_parameter(*pair))] == []
    tables = book(starter).contents
    numbers = {datum.name for table in tables for datum in table.data_read if isinstance(datum.value, float)}
    assert (
        len(numbers) > 20
        and [name for name in numbers - ANGLES if not ranges_of_name(name, None, of_screws=True)] == []
    )


@pytest.mark.parametrize("name", CATALOGS)
def test_no_bundled_input_is_implausible(name):
    assert [doubt for table in book(name).contents for doubt in table.doubts] == []


@pytest.mark.parametrize(
    ("table", "setting", "words"),
    [
        ("shear", "M_y=20000", "Was 20000 Nmm meant, which is 20 Nm?"),
        ("shear", "M_y=2", "for d = 6 mm the usual range is 3.17 to 63.2 Nm"),  # 30 and 600 · 6^2.6
        ("shear", "b=90", "for L = 80 mm"),
        ("shear", "k_rope=100", "Was 100 % meant, which is 1?"),
        ("shear", "f_h=150", "Was 15 N/mm² meant?"),
        ("shear", "t_min=3", "Was 3 cm meant"),
        ("shear", "rho_max=4400", "150 to 1500 kg/m³"),
        ("tension", "d_head=40", "for d = 6 mm the usual range is 6 to 36 mm"),
        ("tension", "f_tens=110", "for d = 6 mm"),
        ("tension", "gamma_M2=12.5", "Was 1.25 meant?"),
        ("tension", "rho_a=350,35", "rho_a = 35 kg/m³"),
        ("inclined-full-thread", "mu=30", "which is 0.3?"),
        ("inclined-full-thread", "l_ef_2=690", "for L = 160 mm"),
        ("tension-full-thread", "l_ef_1=800", "for L = 160 mm"),
        ("tension", "t_2=300", "for L = 80 mm"),
        ("tension", "R_head=3", "Was 3 kN meant"),
        ("compression-full-thread", "R_ki_2=150kN", "for d = 8 mm"),
        ("tension-full-thread", "b=80", "for L = 160 mm the usual range is 96 to 160 mm"),
    ],
)
def test_an_implausible_setting_is_refused_unless_accepted(starter, tmp_path, table, setting, words):
    name, arguments = setting.partition("=")[0], ["build", starter / table, "-o", tmp_path / "out", "--format", "csv"]
    refused = run(*arguments, "--set", setting)
    assert refused.status == 2 and words in refused.err and f"--accept {name}" in refused.err
    assert not (tmp_path / "out").exists()
    assert run(*arguments, "--set", setting, "--accept", name).status == 0


def test_an_accepted_setting_is_still_marked(starter):
    with pytest.warns(InputWarning, match="rho_a = 35"):
        cells = tablegen.compute(starter / "tension", set={"rho_a": 35}, accept="rho_a").cells
    marked = cells[cells.warning.str.contains("implausible")]
    assert set(marked.column) == {"withdrawal", "head", "timber_timber"}
    assert marked.value.iloc[0] == pytest.approx(11.5 * 6 * 48 * 10**0.8 / 1000)
    with pytest.raises(InputError, match="accepted, but not set"):
        tablegen.compute(starter / "tension", set={"rho_a": 35}, accept=["rho_k"])


def test_a_setting_that_makes_a_stored_number_implausible_is_refused(tmp_path):
    table = f'value = "annex_shear(d, 15, moment)"\n{NEWTONS}[let]\nd = 8\nmoment = 20000'
    with pytest.raises(InputError, match=r"--set d: moment = 20000 Nmm .* for d = 3 mm.* Check d = 3"):
        tablegen.compute(one_table(tmp_path, table) / "t", set={"d": 3})


@pytest.mark.parametrize(
    ("value", "rest", "name"),
    [
        ("withdrawal(8, 100, 11, dense, 350, 1)", "[let]\ndense = 4800", "dense"),
        ("withdrawal(8, 100, 11, dense, 350, 1)", "rows = { dense = [480, 4800] }", "dense"),
        ("withdrawal(8, 100, 11, dense, 350, 1)", '[let]\ndense = "48 * 100"', "dense"),
        ("withdrawal(8, 100, 11, 350, 35, 1)", "", "rho_a"),
        ("at(withdrawal(8, 100, f_ax, 350, 350, 1), f_ax=110)", "", "f_ax"),
        ("withdrawal(8, 100, f_ax, 350, 350, 1)", "[let]\nf_ax = 1.2", "f_ax"),
        ("withdrawal(8, 100, grip, 350, 350, 1)", "[let]\ngrip = 1.5", "grip"),
        ("f_ax_hardwood * 800", "[let]\nf_ax_hardwood = 3.5", "f_ax_hardwood"),
        ("f_head * 225", "[let]\nf_head = 2.8", "f_head"),
        ("f_head * 225", "[let]\nf_head = 80", "f_head"),
        ("f_head_panel * 225", "[let]\nf_head_panel = 0.8", "f_head_panel"),
        ("f_c_90 * 900", "[let]\nf_c_90 = 0.8", "f_c_90"),
        ("annex_shear(8, embedment_driven(rho_k, 8), 20000)", "[let]\nrho_k = 3500", "rho_k"),
        ("withdrawal(8, b, 11, 350, 350, 1)", "[let]\nb = 500\n[[row]]\nover = { L = [80] }", "b"),
        ("1000 * (1 + mu)", "[let]\nmu = 25", "mu"),
        ("f_tens", '[let]\nd = 8\nf_tens = { value = 200, unit = "kN" }\n[[column]]\nwhen = "d > 1"', "f_tens"),
        ("900", 'check = [{ holds = "value < N_max", warning = "x" }]\n[let]\nN_max = 1.3e7', "N_max"),
    ],
)
def test_a_stored_slip_builds_with_one_warning_whatever_its_name(tmp_path, value, rest, name):
    folder = one_table(tmp_path / "c", f'value = "{value}"\n{NEWTONS}{rest}')
    result = run("build", folder, "-o", tmp_path / "out", "--format", "csv")
    (warning,) = [line for line in result.err.splitlines() if line.startswith("Warning: ")]
    assert result.status == 0 and f": {name} = " in warning and "t.toml" in warning
    assert "is implausible" in (tmp_path / "out/c/csv/t.csv").read_text(encoding="utf-8")
    edit(folder / "catalog.toml", "title", f'accept = ["{name}"]\ntitle')
    assert "implausible" not in run("build", folder, "-o", tmp_path / "out", "--format", "csv").err
    assert "implausible" not in (tmp_path / "out/c/csv/t.csv").read_text(encoding="utf-8")


def test_the_warning_stands_on_the_page_and_the_chart(starter, tmp_path):
    edit(starter / "catalog.toml", "[let]\n", "[let]\nk_rope = 0.5\nf_h = 150\n")
    with pytest.warns(InputWarning):
        tablegen.build(starter / "shear", starter / "shear-over-length", output=tmp_path / "out", lang="de")
    assert "150 N/mm² ist unplausibel" in " ".join(pdf_pages(tmp_path / "out/mine/mine.pdf"))
    assert "unplausibel" in (tmp_path / "out/mine/charts/shear-over-length.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "value",
    [
        "johansen_single_shear(14, 300, 1200, embedment_predrilled(800, 14), 30, 80000, 55000, 1)",
        "withdrawal(20, 3000, 42, 730, 730, 1)",
        "staple_shear(annex_shear(1.5, embedment_osb(1.5, 9), yield_moment_staple(1.5)), 45)",
        "johansen_double_shear(30, 200, 400, 20, 20, yield_moment(1000, 30), 0, 0)",
        "head_pull_through(0, 10, 290, 350)",
        "annex_shear(4, 18, yield_moment(1770, 4))",
    ],
)
def test_a_real_extreme_gets_no_warning(tmp_path, value):
    assert tablegen.compute(one_table(tmp_path, f'value = "{value}"\n{NEWTONS}') / "t").cells.warning.item() == ""


@given(st.sampled_from(["rho_k", "rho_a", "f_ax", "d"]), st.sampled_from([1e-3, 0.01, 100, 1e3]))
def test_the_kernel_warns_of_a_slip_and_still_computes(name, factor):
    inputs = {"d": 8, "l_ef": 100, "f_ax": 11, "rho_k": 350, "rho_a": 350, "k_ax": 1}
    with warnings.catch_warnings(action="error"):
        assert kernel.withdrawal(**inputs) == 8800
    with pytest.warns(InputWarning, match=f"{name} = .* is implausible"):
        assert kernel.withdrawal(**inputs | {name: np.array([1, factor]) * inputs[name]})[0] == 8800


def test_the_kernel_warns_once_and_of_relations():
    with pytest.warns(InputWarning, match="M_y = 20 Nmm .* Was 20 Nm meant") as caught:
        kernel.johansen_steel_plate(8, 80, 6, 15, 20, 0, 0)
    assert len(caught) == 1 and caught[0].filename == __file__
    with pytest.warns(InputWarning, match="for d = 4 mm"):
        kernel.annex_shear([4, 12], 15, [50_000, 50_000])
    with warnings.catch_warnings(action="error"):
        kernel.annex_shear([4, 12], 15, [3000, 50_000])


def test_a_sweep_refuses_a_typed_slip_and_marks_the_odd_corners_of_a_grid(tmp_path):
    result = run("sweep", "annex_shear", "d=8", "f_h=15", "M_y=900")
    assert (result.status, result.out) == (2, "") and "for d = 8 mm" in result.err and "--accept M_y" in result.err
    assert run("sweep", "annex_shear", "d=8", "f_h=15", "M_y=900", "--accept", "M_y").rows[0]["reason"]
    grid = run("sweep", "annex_shear", "d=4,12", "f_h=15", "M_y=3000,50000")
    assert ["implausible" in row["reason"] for row in grid.rows] == [False, True, True, False]
    assert all(row["value"] for row in grid.rows) and "Warning: " in grid.err
    (tmp_path / "cases.csv").write_text("rho_k,d\n350,8\n35,8\n550,8\n", encoding="utf-8")
    listed = run("sweep", "embedment_driven", "--cases", tmp_path / "cases.csv")
    assert [row["reason"][:20] for row in listed.rows] == ["", "rho_k is implausible", "Timber above 500 kg/"]


def test_the_live_workbook_refuses_an_implausible_input(small, tmp_path):
    (path,) = [
        path for path in tablegen.build(small, output=tmp_path / "out", formats="xlsx") if "audit" not in path.name
    ]
    sheet = openpyxl.load_workbook(path)["Inputs"]
    limits = {str(rule.sqref): rule for rule in sheet.data_validations.dataValidation}

    def bounds(*key):
        rule = limits[input_cell(sheet, *key).coordinate]
        return float(rule.formula1), float(rule.formula2)

    assert bounds("ρk") == (150, 1500)
    assert bounds("My", 8) == pytest.approx((0.03 * 8**2.6, 0.6 * 8**2.6))
    assert bounds("b", 8, 80) == (0.5, 80)
    assert bounds("dhead", 6) == (6, 36)


def test_a_name_with_another_meaning_raises_no_alarm(tmp_path):
    lets = 'b = 240\nA = 300\nL = 200\nmu = 1.6\nrho = { value = 7850, unit = "kg/m3" }'
    table = one_table(tmp_path, f'value = "mu * rho * (b + A) / L"\n{NEWTONS}[let]\n{lets}') / "t"
    assert tablegen.compute(table, set={"b": 280}).cells.warning.item() == ""


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("11,5;10;11", "1,15;10;11", "11.5 N/mm²"),
        ("11,5;10;11", "11,5;1;11", "10 N/mm²"),
        ("6;24;15", "6;240;15", "for d = 6 mm the usual range is 9 to 120 mm"),
    ],
)
def test_a_slipped_decimal_mark_in_a_spec_warns_and_builds(starter, tmp_path, old, new, words):
    edit(starter / "screws.csv", old, new)
    result = run("build", starter / "tension", "-o", tmp_path / "out", "--format", "csv")
    assert result.status == 0
    assert words in result.err


def test_the_weakest_nail_is_plausible():
    # EN 1995-1-1 (8.25) and (8.26) for C14: 20 and 70 times 290² / 10⁶.
    for name, value in {"f_ax": 1.682, "f_head": 5.887}.items():
        assert not any(usual.excludes(value) for usual in ranges_of_name(name, "N/mm²", of_screws=True))


def test_a_setting_that_only_looks_like_a_slipped_decimal_mark_warns_and_is_taken(small, tmp_path):
    result = run("build", small, "--format", "csv", "--set", "f_ax=1.2", "-o", tmp_path / "out")
    assert result.status == 0 and "f_ax = 1.2 N/mm² is implausible" in result.err

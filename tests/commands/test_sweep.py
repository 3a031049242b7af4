import openpyxl
import pytest
from helpers import run

import tablegen


def test_a_grid_with_reasons_for_what_is_out_of_range():
    rows = run("sweep", "embedment_driven", "d=1,20", "rho_k=310:330:10").rows
    assert [(row["d"], row["rho_k"]) for row in rows] == [
        (d, rho) for d in ("1", "20") for rho in ("310", "320", "330")
    ]
    assert float(rows[0]["value"]) == pytest.approx(25.42) and rows[0]["reason"] == ""
    assert rows[3]["value"] == "" and "d <= 14" in rows[3]["reason"]


def test_a_range_keeps_its_end_and_its_decimals():
    assert tablegen.sweep("k_ax_approval", alpha="0.1:0.3:0.1")["alpha"].tolist() == [0.1, 0.2, 0.3]


def test_cases_in_their_own_units_with_their_names_and_the_governing_mode(tmp_path):
    cases = "name;d [mm];t_1;t_2;M_y [Nm];F_ax [kN]\n=1+1;8;48;52;20,1;2,3825\nblank;8;;52;20,1;0\n"
    (tmp_path / "cases.csv").write_text(cases, encoding="cp1252")
    fixed = ["f_h_1=16.918", "f_h_2=16.918", "rope_cap=1"]
    first, second = run("sweep", "johansen_single_shear", *fixed, "--cases", tmp_path / "cases.csv").rows
    assert (first["name"], first["M_y"], round(float(first["value"]), -1), first["mode"]) == (
        "'=1+1",
        "20100",
        3280,
        "f",
    )
    assert (second["value"], second["reason"]) == ("", "t_1 is not given")
    over_itself = run(
        "sweep", "johansen_single_shear", *fixed, "--cases", tmp_path / "cases.csv", "-o", tmp_path / "cases.csv"
    )
    assert over_itself.status == 2 and (tmp_path / "cases.csv").read_text(encoding="cp1252") == cases


def test_pivoted_to_excel_and_plotted(tmp_path):
    grid = ["embedment_predrilled", "d=10,20", "rho_k=400,500,600"]
    assert run("sweep", *grid, "--pivot", "d", "-o", tmp_path / "s.xlsx", "--plot", tmp_path / "s.svg").status == 0
    header, first, *_ = openpyxl.load_workbook(tmp_path / "s.xlsx").active.values
    assert header[:3] == ("rho_k", "d=10", "d=20") and first[:3] == pytest.approx((400, 29.52, 26.24))
    assert "d = 20" in (tmp_path / "s.svg").read_text(encoding="utf-8")


def test_more_cases_than_a_block(tmp_path):
    assert run("sweep", "yield_moment", "f_u=200.025:1200:0.025", "d=1,2", "-o", tmp_path / "s.csv").status == 0
    lines = (tmp_path / "s.csv").read_text(encoding="utf-8").splitlines()
    assert len(lines) == 80001 and lines[-2] == "1200,1,360,"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("embedment d=8", "Did you mean"),
        ("embedment_driven d=8", "lacks rho_k"),
        ("embedment_driven d=8 rho=350", "Did you mean 'rho_k'"),
        ("embedment_driven d=8 rho_k=400:300:10", "never reaches"),
        ("embedment_driven d=8 rho_k=nan", "no number"),
        ("embedment_driven d=1:100000 rho_k=1:100000", "10,000,000,000"),
        ("embedment_driven d=1:2000 rho_k=1:1000 -o big.xlsx", "1,048,575"),
        ("embedment_driven d=8 rho_k=350 -o s.txt", "csv, xlsx"),
        ("embedment_driven d=8 rho_k=350 --pivot L", "not swept"),
    ],
)
def test_refusals(arguments, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run("sweep", *arguments.split())
    assert (result.status, result.out) == (2, "") and words in result.err and not any(tmp_path.iterdir())

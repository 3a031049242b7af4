"""A chart's axes and the last word of a wrapped note are no faults of the table before them."""

from decimal import Decimal

import pytest
import typst
from against.proofs import report_of

import tablegen
from tablegen.checking.ticks import ticks_among

# The screws starter's values, which tests/own_catalog holds against a hand calculation.
TABLE = """
Shear: partially threaded screws
#table(columns: 3, stroke: none, "d [mm]", "L [mm]", "steel_thin [kN]",
  "8", "100", "3.87", "8", "140", "4.31", "8", "200", "4.31")
"""


@pytest.mark.parametrize(
    ("before", "passes"),
    [("The index k marks a characteristic value and d a", True), ("Each number above is a", False)],
)
def test_a_last_word_is_read_with_the_line_before(tmp_path, before, passes):
    note = f"{before} \\ design value."
    (tmp_path / "proof.pdf").write_bytes(typst.compile(f"{TABLE}\n{note}".encode()))
    verdicts = {judgement.verdict for judgement in report_of(tmp_path / "proof.pdf", "starter/shear").judgements}
    assert (verdicts <= {"match", "unprinted"}) is passes


def test_a_chart_does_not_continue_the_table_before_it(tmp_path):
    folder = tablegen.new(tmp_path / "mine")
    chart = 'title = "Over the length"\ntable = "shear"\nx = "L"\ncolumns = ["timber_timber"]'
    (folder / "charts/shear-over-length.toml").write_text(chart, encoding="utf-8")
    targets = [folder / "shear", folder / "shear-over-length"]
    tablegen.build(*targets, output=tmp_path / "out", formats="pdf")
    assert tablegen.audit(targets[0], against=tmp_path / "out/mine/mine.pdf", complete=True).attrs["passed"]


def test_tall_braces_and_an_axis_that_the_legend_cuts_are_no_faults(tmp_path):
    files = {
        "catalog.toml": 'format = 1\ntitle = "Mine"\n[let]\nrho_k = 350',
        "screws.csv": "d [mm],d_core [mm],M_y [Nm],f_ax [N/mm2],rho_a [kg/m3],f_tens [kN]\n"
        "5,3.4,5.4,12,350,7.9\n8,5.4,20,11.7,350,20",
        "articles.csv": "d [mm],L [mm],b [mm]\n5,60,30\n8,100,60\n8,200,80",
        "tables/plates.toml": 'joints = [{ joint = "shear steel-timber", t_steel = [2, 6, 8] }]',
        "charts/curves.toml": 'table = "plates"\nx = "t_steel"\ncolumns = ["shear_steel_timber"]',
    }
    for name, text in files.items():
        (tmp_path / "mine" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "mine" / name).write_text(text, encoding="utf-8")
    tablegen.build(tmp_path / "mine", output=tmp_path / "out", formats="pdf")
    assert tablegen.audit(tmp_path / "mine", against=tmp_path / "out/mine/mine.pdf", complete=True).attrs["passed"]


@pytest.mark.parametrize(
    ("numbers", "ticks"),
    [("0 30 60 90", "0 30 60 90"), ("0 30 60 120", "0 30 60"), ("30 60 90", ""), ("0 7 14 21", "")],
)
def test_ticks_run_on_as_long_as_their_step_holds(numbers, ticks):
    assert ticks_among(numbers.split()) == set(map(Decimal, ticks.split()))


@pytest.mark.parametrize(
    ("title", "passes"), [("Shear capacity over the \\ length of the screw", True), ("More \\ on these values", False)]
)
def test_a_charts_notes_are_its_own_although_its_title_wraps(tmp_path, title, passes):
    folder = tablegen.new(tmp_path / "mine")
    chart = (
        'title = "Shear capacity over the length of the screw"\ntable = "shear"\nx = "L"\ncolumns = ["timber_timber"]'
    )
    (folder / "charts/shear-over-length.toml").write_text(chart, encoding="utf-8")
    (tmp_path / "proof.pdf").write_bytes(typst.compile(f"{TABLE}\n{title}\n\nThe values hold for C30.".encode()))
    assert tablegen.audit(folder / "shear", against=tmp_path / "proof.pdf").attrs["passed"] is passes

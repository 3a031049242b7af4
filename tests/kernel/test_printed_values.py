"""The example in each formula's docstring, and more values for its other branches: from print, or by hand."""

import csv
import doctest

import pytest

from tablegen import kernel as k
from tablegen.formula import FORMULAS
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.terms import Input, failure_modes
from tablegen.rounding import round_to

# No value from print or from an example may be called implausible.
pytestmark = pytest.mark.filterwarnings("error")

HBS = 16.917980  # f_h for 385 kg/m³ and d = 8
SPAX = 15.379949  # for 350 kg/m³ and d = 8
DOWEL, M_DOWEL = 25.256, 69070.88  # 350 kg/m³, d = 12, f_u = 360
TO_DESIGN = 0.8 / 1.3

CASES = [
    # HBS data sheet, 8 × 100 and 8 × 80.
    ("johansen_single_shear", (8, 28, 52, HBS, HBS, 20100, 2382.5, 1), 1e-3, "2.59"),
    ("johansen_single_shear", (8, 48, 52, HBS, HBS, 20100, 2382.5, 1), 1e-3, "3.28"),
    # SPAX design guide.
    ("buckling", (8, 4.8, 1000, 350, 45), 1 / 1100, "9.42"),  # Tab. 7.17
    ("head_pull_through_panel", (15.1, 8, 11.9), 1, "400"),
    ("annex_shear_thick_plate", (8, SPAX, 20000), 1 / 2218.465, "1.414"),
    ("required_thickness", (8, SPAX, SPAX * 410 / 350, 20000), 1, "50.9"),
    ("withdrawal_plain", (6, 1, 9.8, 1), 1, "58.8"),
    ("buckling", (10, 6.1, 1000, 350, 90), 1 / 1100, "16.6"),  # 29 225 N · κ 0.624
    # Eurocode 5 lecture notes.
    ("two_hinge_timber", (12, DOWEL, DOWEL, M_DOWEL), TO_DESIGN / 1000, "4.58"),
    ("two_hinge_thin_plate", (12, DOWEL, M_DOWEL), TO_DESIGN / 1000, "4.58"),
    ("two_hinge_thick_plate", (12, DOWEL, M_DOWEL), TO_DESIGN / 1000, "6.48"),
    ("effective_number_dowels", (10, 60, 12, 80), 1, "9.58"),  # Tab. 13-2
    ("splitting_thickness", (5, 350), 1, "35.0"),  # Tab. 11-1
    ("splitting_thickness_sensitive", (5, 350), 1, "70.0"),
    ("two_hinge_timber", (12, 17.21, 58.08, 69070), 1e-1, "763"),  # example 13-2: 7631 N from an unrounded f_h
    # ASSY transport anchors, d = 10 with 145 mm of thread.
    ("inclined_pull", (10038.5, 5210.4, 20), 1e-3, "8.75"),
    ("hinged_head_shear", (10, 170, 14.384074, 36000, 14500, 0.9, 1.3, 1.3), 1, "5210"),
    ("lifted_mass", (7436, 30, 1.0, 10), 1, "644"),
    # By hand.
    ("johansen_double_shear", (8, 100, 10, 15, 15, 20000, 0, 1), 1, "600"),  # h: 0.5 · 15 · 10 · 8
    ("johansen_thin_plate", (8, 20, 15, 20000, 0, 1), 1, "960"),  # a: 0.4 · 15 · 20 · 8
    ("johansen_thick_plate", (8, 40, 15, 20000, 0, 1), 1, "2662"),  # d: 4800 · (√2.41667 − 1)
    ("between_plates", (8, 4.04, 1000, 2000), 1, "1010"),
    ("hinged_head_shear", (10, 90, 13, 39000, 13000, 0.9, 1.3, 1.3), 1, "3240"),  # a: 0.4 · 90 · 10 · 9
    ("embedment_driven", (350, 1), 1, "28.700"),
    ("embedment_driven_nail", (350, 1), 1, "28.700"),
    ("embedment_osb", (4, 12), 1, "31.58"),  # 65 · 0.37893 · 1.28209
    ("embedment_plywood", (400, 4), 1, "29.03"),  # 44 · 0.65975
    ("embedment_plywood_predrilled", (400, 10), 1, "39.60"),
    ("grain_angle_divisor", (1.5, 45), 1, "1.250"),
    ("embedment_at_angle", (25, 1.5, 45), 1, "20.00"),
    ("k_ax_en", (45,), 1, "0.9091"),
    ("withdrawal_strength_en", (9, 100, 350), 1, "11.86"),  # 0.52 / 3 · 0.63096 · 108.456
    ("withdrawal_en", (6, 4, 100, 350, 90), 1, "6537"),  # 14.5272 · 600 · 0.75
    ("nail_axial", (4, 40, 6, 8, 10), 1, "640"),
    ("two_hinge_panel", (4, 25, 5000, 0.8), 1, "920"),
    ("required_thickness_middle", (10, 30, 10, 30000), 1, "23.0"),
    ("required_thickness_between_thin_plates", (10, 30, 30000), 1, "32.53"),
    ("rope_effect", (1000, 2000, 0.15), 1, "150"),
    ("reinforced_bearing", (100, 200, 1000, 1.5, 2, 4, 9000, 7000), 1e-3, "88.0"),
    ("spacing_crossed", (8, 36), 1, "16.0"),
    ("spacing_crossed", (8, 90), 1, "12.0"),
    ("dowel_loaded_end", (10,), 1, "80"),
    ("dowel_loaded_edge", (12, 10), 1, "36"),
    ("sling_angle_limit", (14000, 13000), 1, "0.0"),
    ("head_pull_through_panel", (6, 8, 10), 1, "288"),  # 8 · 36
    ("nail_axial", (4, 20, 6, 8, 10), 1, "480"),  # 6 · 4 · 20
    ("nail_axial_smooth", (4, 50, 2.5, 20, 3, 8, 9), 1, "500"),  # 2.5 · 4 · 50
    ("staple_axial", (2, 40, 3, 20, 2.5, 12, 9), 1, "240"),  # 3 · 2 · 40
    ("staple_axial", (2, 60, 3, 20, 2.5, 12, 9), 1, "316"),  # 2.5 · 2 · 20 + 9 · 2 · 12
    ("penetration_factor_smooth", (4, 60), 1, "1.000"),
    ("penetration_factor_profiled", (4, 40), 1, "1.000"),
    ("withdrawal", (8, 50, 10, 350, 350, 0.5), 1, "2000"),  # 0.5 · 10 · 8 · 50
    ("withdrawal_en", (9, 6, 100, 350, 45), 1, "9705"),  # 11.8614 · 900 / 1.1
    ("k_ax_approval", (90,), 1, "1.000"),
    ("effective_number_dowels", (2, 240, 12, 0), 1, "2.00"),  # 1.866 · 1.114 is more than n
    ("effective_number_axial_approval", (2,), 1, "1.866"),  # 2^0.9 is more than 1.8
    ("reinforced_bearing", (100, 200, 1000, 1.5, 2, 4, 6000, 7000), 1, "84000"),  # 60 000 + 4 · 6000
    ("reinforced_bearing", (100, 200, 400, 1.5, 2, 4, 9000, 7000), 1, "80000"),  # 100 · 400 · 2
    ("interaction_linear", (300, 500, 300, 1000), 1, "0.900"),
    ("staple_shear", (300, 30), 1, "600"),
    ("staple_shear", (300, 29.9), 1, "420"),  # 0.7 · 600
    ("thin_member_factor", (50, 40), 1, "1.00"),
    ("rope_effect", (1000, 2000, 1), 1, "500"),
    ("spacing", (8, 30, 5, 0, 5), 1, "60.0"),  # (5 + 2.5) · 8
    ("dowel_unloaded_end", (10, 30), 1, "40.0"),
    ("dowel_unloaded_end", (16, 0), 1, "56.0"),  # 3.5 · 16
    ("bolt_unloaded_end", (12, 20), 1, "48.0"),
]


@pytest.mark.parametrize(("name", "arguments", "scale", "printed"), CASES)
def test_formula_gives_the_printed_number(name, arguments, scale, printed):
    value = getattr(k, name)(*arguments) * scale
    assert format(round_to(value, len(printed.partition(".")[2])), "f") == printed


@pytest.mark.parametrize("formula", FORMULAS.values(), ids=FORMULAS)
def test_every_formula_shows_an_example_and_its_source(formula):
    test = doctest.DocTestParser().get_doctest(formula.description, dict(FORMULAS), formula.name, None, 0)
    assert any(f"{formula.name}(" in example.source and example.want for example in test.examples), "no example"
    assert "# " in formula.description.partition(">>>")[2], "no comment that names the source"
    assert not doctest.DocTestRunner().run(test).failed


def test_double_shear_examples_mode_by_mode(shared):
    with (shared / "outside" / "double-shear-examples.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 12
    for row in rows:
        d = float(row["d_mm"])
        f_h = [
            k.embedment_at_angle(
                k.embedment_predrilled(float(row[f"rho{i}"]), d), k.k_90_softwood(d), float(row[f"alpha{i}_deg"])
            )
            for i in (1, 2)
        ]
        thicknesses = float(row["t1_mm"]), float(row["t2_mm"])
        root = k.johansen_double_shear(
            Input("d", values=d), *thicknesses, *f_h, k.yield_moment(float(row["f_u"]), d), 0, 0
        )
        mode = failure_modes(root.body)[row["quantity"][-1]]
        # The authors round f_h first, which moves their results by up to 0.5 %.
        assert Evaluation(mode, 1).results[0] == pytest.approx(float(row["published"]), rel=0.005), row

"""Each formula against a number that a publication prints, or that is worked out by hand beside it."""

import csv
import doctest

import pytest

from tablegen import kernel as k
from tablegen.formula import FORMULAS
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.terms import Input, failure_modes
from tablegen.rounding import round_to

HBS = 16.917980  # f_h for 385 kg/m³ and d = 8
SPAX = 15.379949  # for 350 kg/m³ and d = 8
DOWEL, M_DOWEL = 25.256, 69070.88  # 350 kg/m³, d = 12, f_u = 360
TO_DESIGN = 0.8 / 1.3

CASES = [
    # HBS data sheet, 8 × 100 and 8 × 80.
    ("johansen_single_shear", (8, 28, 52, HBS, HBS, 20100, 2382.5, 1), 1e-3, "2.59"),
    ("johansen_steel_plate", (8, 96, 4, HBS, 20100, 5252.8, 1), 1e-3, "4.00"),
    ("johansen_thin_plate", (8, 96, HBS, 20100, 5252.8, 1), 1e-3, "4.00"),
    ("johansen_thick_plate", (8, 92, HBS, 20100, 5252.8, 1), 1e-3, "5.11"),
    ("withdrawal", (8, 52, 11.7, 385, 350, 1), 1e-3, "5.25"),
    ("head_pull_through", (14.5, 10.5, 385, 350), 1e-3, "2.38"),
    ("withdrawal_narrow_face", (8, 52), 1e-3, "3.70"),
    ("effective_number_axial_approval", (3,), 1, "2.70"),
    # SPAX design guide.
    ("head_pull_through_panel", (15.1, 8, 12), 1, "1824"),  # Tab. 7.16
    ("head_pull_through_panel", (15.1, 8, 11.9), 1, "400"),
    ("annex_shear", (8, SPAX, 20000), 1, "2218"),
    ("annex_shear_thick_plate", (8, SPAX, 20000), 1 / 2218.465, "1.414"),
    ("required_thickness", (8, SPAX, SPAX * 410 / 350, 20000), 1, "50.9"),
    ("required_thickness_thin_plate", (8, SPAX, 20000), 1, "50.1"),
    ("required_thickness_thick_plate", (8, SPAX, 20000), 1, "58.6"),
    ("effective_number_nails", (5, 0.85), 1, "3.9"),
    ("effective_number_axial", (20,), 1, "14.8"),
    ("strength_from_density", (80, 380), 1, "11.552"),
    ("withdrawal_plain", (6, 1, 9.8, 1), 1, "58.8"),
    ("head_pull_through_plain", (15.1, 9.8), 1, "2234"),
    ("k_ax_approval", (40,), 1, "0.922"),
    ("design_value_steel", (17000, 1.3), 1, "13077"),
    ("buckling", (10, 6.1, 1000, 350, 90), 1 / 1100, "16.6"),  # 29 225 N · κ 0.624
    # Eurocode 5 lecture notes.
    ("yield_moment", (600, 2), 1, "1091"),
    ("embedment_predrilled", (425, 16), 1, "29.27"),
    ("two_hinge_timber", (12, DOWEL, DOWEL, M_DOWEL), TO_DESIGN / 1000, "4.58"),
    ("two_hinge_thin_plate", (12, DOWEL, M_DOWEL), TO_DESIGN / 1000, "4.58"),
    ("two_hinge_thick_plate", (12, DOWEL, M_DOWEL), TO_DESIGN / 1000, "6.48"),
    ("effective_number_dowels", (4, 60, 12, 20), 1, "3.02"),
    ("splitting_thickness", (6, 380), 1, "45.6"),
    ("splitting_thickness_sensitive", (6, 380), 1, "91.2"),
    ("design_value", (13445, 0.8, 1.3), 1, "8274"),
    ("effective_number_dowels", (10, 60, 12, 80), 1, "9.58"),  # Tab. 13-2
    ("splitting_thickness", (5, 350), 1, "35.0"),  # Tab. 11-1
    ("splitting_thickness_sensitive", (5, 350), 1, "70.0"),
    ("two_hinge_timber", (12, 17.21, 58.08, 69070), 1e-1, "763"),  # example 13-2: 7631 N from an unrounded f_h
    # ASSY transport anchors, d = 10 with 145 mm of thread.
    ("embedment_narrow_face", (10,), 1, "6.32"),
    ("inclined_pull", (10038.5, 5210.4, 20), 1e-3, "8.75"),
    ("hinged_head_shear", (10, 170, 14.384074, 36000, 14500, 0.9, 1.3, 1.3), 1, "5210"),
    ("permissible_force", (10038.5, 1.35), 1e-3, "7.44"),
    ("lifted_mass", (7436, 30, 1.0, 10), 1, "644"),
    # By hand.
    ("embedment_driven", (350, 1), 1, "28.700"),
    ("embedment_driven_nail", (350, 1), 1, "28.700"),
    ("embedment_osb", (4, 12), 1, "31.58"),  # 65 · 0.37893 · 1.28209
    ("embedment_osb_predrilled", (10, 32), 1, "25.12"),  # 50 · 0.25119 · 2
    ("embedment_plywood", (400, 4), 1, "29.03"),  # 44 · 0.65975
    ("embedment_plywood_predrilled", (400, 10), 1, "39.60"),
    ("k_90_softwood", (12,), 1, "1.530"),
    ("k_90_lvl", (12,), 1, "1.480"),
    ("grain_angle_divisor", (1.5, 45), 1, "1.250"),
    ("embedment_at_angle", (25, 1.5, 45), 1, "20.00"),
    ("embedment_screw_at_angle", (17, 60), 1, "12.36"),  # 17 / (0.625 + 0.75)
    ("k_ax_en", (45,), 1, "0.9091"),
    ("withdrawal_strength_en", (9, 100, 350), 1, "11.86"),  # 0.52 / 3 · 0.63096 · 108.456
    ("withdrawal_en", (6, 4, 100, 350, 90), 1, "6537"),  # 14.5272 · 600 · 0.75
    ("nail_axial", (4, 40, 6, 8, 10), 1, "640"),
    ("washer_area", (58, 14), 1, "2488"),
    ("washer_bearing", (2000, 2.5), 1, "15000"),
    ("two_hinge_panel", (4, 25, 5000, 0.8), 1, "920"),
    ("required_thickness_middle", (10, 30, 10, 30000), 1, "23.0"),
    ("required_thickness_between_thin_plates", (10, 30, 30000), 1, "32.53"),
    ("between_plates", (8, 5, 1000, 2000), 1, "1250"),
    ("thin_member_factor", (30, 40), 1, "0.75"),
    ("rope_effect", (1000, 2000, 0.15), 1, "150"),
    ("reinforced_bearing", (100, 200, 1000, 1.5, 2, 4, 9000, 7000), 1e-3, "88.0"),
    ("design_value_annex", (2200, 0.8, 1.1), 1, "1600"),
    ("k_mod_joint", (0.9, 0.4), 1, "0.600"),
    ("interaction", (3, 5, 4, 10), 1, "0.520"),
    ("spacing", (8, 60, 5, 7, 0), 1, "68.0"),
    ("spacing_crossed", (8, 36), 1, "16.0"),
    ("spacing_crossed", (8, 90), 1, "12.0"),
    ("dowel_spacing_along", (12, 60), 1, "48.0"),
    ("dowel_loaded_end", (10,), 1, "80"),
    ("dowel_loaded_end", (16,), 1, "112"),
    ("dowel_loaded_edge", (12, 90), 1, "48"),
    ("dowel_loaded_edge", (12, 10), 1, "36"),
    ("sling_angle_limit", (14000, 13000), 1, "0.0"),
    ("head_pull_through_panel", (6, 8, 10), 1, "288"),  # 8 · 36
    ("nail_axial", (4, 20, 6, 8, 10), 1, "480"),  # 6 · 4 · 20
    ("nail_axial_smooth", (4, 50, 2.5, 20, 3, 8, 9), 1, "500"),  # 2.5 · 4 · 50
    ("nail_axial_smooth", (4, 80, 3, 20, 2.5, 8, 9), 1, "776"),  # 2.5 · 4 · 20 + 9 · 64
    ("staple_axial", (2, 40, 3, 20, 2.5, 12, 9), 1, "240"),  # 3 · 2 · 40
    ("staple_axial", (2, 60, 3, 20, 2.5, 12, 9), 1, "316"),  # 2.5 · 2 · 20 + 9 · 2 · 12
    ("penetration_factor_smooth", (4, 44), 1, "0.750"),  # 44 / 16 − 2
    ("penetration_factor_smooth", (4, 60), 1, "1.000"),
    ("penetration_factor_profiled", (4, 30), 1, "0.750"),  # 30 / 8 − 3
    ("penetration_factor_profiled", (4, 40), 1, "1.000"),
    ("withdrawal_plain", (6, 65, 9.8, 0.922), 1, "3524"),  # 58.8 · 65 · 0.922
    ("withdrawal", (8, 50, 10, 350, 350, 0.5), 1, "2000"),  # 0.5 · 10 · 8 · 50
    ("withdrawal_en", (9, 6, 100, 350, 45), 1, "9705"),  # 11.8614 · 900 / 1.1
    ("k_ax_en", (30,), 1, "0.8696"),  # 1 / (0.9 + 0.25)
    ("k_ax_approval", (90,), 1, "1.000"),
    ("yield_moment_staple", (2,), 1, "1200"),  # 150 · 8
    ("k_90_hardwood", (12,), 1, "1.080"),  # 0.9 + 0.18
    ("effective_number_dowels", (2, 240, 12, 0), 1, "2.00"),  # 1.866 · 1.114 is more than n
    ("effective_number_axial_approval", (2,), 1, "1.866"),  # 2^0.9 is more than 1.8
    ("reinforced_bearing", (100, 200, 1000, 1.5, 2, 4, 6000, 7000), 1, "84000"),  # 60 000 + 4 · 6000
    ("reinforced_bearing", (100, 200, 400, 1.5, 2, 4, 9000, 7000), 1, "80000"),  # 100 · 400 · 2
    ("interaction_linear", (3, 5, 3, 10), 1, "0.900"),
    ("staple_shear", (300, 30), 1, "600"),
    ("staple_shear", (300, 29.9), 1, "420"),  # 0.7 · 600
    ("thin_member_factor", (50, 40), 1, "1.00"),
    ("rope_effect", (1000, 2000, 1), 1, "500"),
    ("spacing", (8, 30, 5, 0, 5), 1, "60.0"),  # (5 + 2.5) · 8
    ("spacing_crossed", (10, 54), 1, "17.500"),  # 2.5 · 0.7 · 10
    ("dowel_unloaded_end", (10, 30), 1, "40.0"),
    ("dowel_unloaded_end", (16, 0), 1, "56.0"),  # 3.5 · 16
    ("dowel_unloaded_end", (16, 31), 1, "57.7"),  # 112 · 0.51504
    ("bolt_unloaded_end", (12, 20), 1, "48.0"),
    ("bolt_unloaded_end", (12, 60), 1, "74.4"),  # (1 + 5.196) · 12
    ("narrow_face_thickness", (8,), 1, "80"),
    ("sling_force", (6500, 60), 1, "13000"),
    ("sling_angle_limit", (6500, 13000), 1, "60.0"),
]


@pytest.mark.parametrize(("name", "arguments", "scale", "printed"), CASES)
def test_formula_gives_the_printed_number(name, arguments, scale, printed):
    value = getattr(k, name)(*arguments) * scale
    assert format(round_to(value, len(printed.partition(".")[2])), "f") == printed


@pytest.mark.parametrize("formula", [f for f in FORMULAS.values() if ">>>" in f.description], ids=lambda f: f.name)
def test_the_example_in_the_docstring(formula):
    example = doctest.DocTestParser().get_doctest(formula.description, dict(FORMULAS), formula.name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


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

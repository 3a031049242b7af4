"""Each joint, material and option against a hand calculation, in N and mm. conftest.py has the fastener."""

from math import pi, sqrt

import pytest

FULL, ANNEX = {"fastener": "full-thread-screw", "b": 190, "A": 100}, {"method": "german-annex"}
DOWEL, BOLT = {"fastener": "dowel", "alpha": 0}, {"fastener": "bolt", "alpha": 0}
NAIL = {"fastener": "nail", "d": 4, "L": 100, "A": 40, "d_head": 9, "M_y": 6000, "f_ax": None, "f_head": None}
PROFILED = NAIL | {"fastener": "profiled-nail", "b": 50, "f_ax": 6, "f_head": 10, "f_tens": 7000}

F_H = 0.082 * 350 * 10**-0.3  # (8.15): 14.38
F_H_0 = 0.082 * 0.9 * 350  # (8.32): 25.83
F_H_NAIL = 0.082 * 350 * 4**-0.3  # 18.93
THREAD, HEAD = 10 * 10 * 80, 10 * 20**2  # 8000 and 4000
ROOT_HALF = sqrt(0.5)


def hinges(f_h, f_h_other=None, d=10, M_y=30000):
    """(8.6f)"""
    beta = (f_h_other or f_h) / f_h
    return 1.15 * sqrt(2 * beta / (1 + beta)) * sqrt(2 * M_y * f_h * d)


def one_hinge(t, f_h, f_h_other):
    """(8.6d)"""
    beta = f_h_other / f_h
    root = sqrt(2 * beta * (1 + beta) + 4 * beta * (2 + beta) * 30000 / (f_h * 10 * t**2))
    return 1.05 * f_h * t * 10 / (2 + beta) * (root - beta)


def buckled(angle):
    N_pl, c_h = pi * 9 * 1000, 0.31 * 350 * (90 + angle) / 180
    slenderness = sqrt(N_pl / sqrt(c_h * 210000 * pi * 6**4 / 64))
    k = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    return N_pl / (k + sqrt(k**2 - slenderness**2))


THIN, THICK = hinges(F_H) + THREAD / 4, sqrt(2) * hinges(F_H) + THREAD / 4  # (8.9b), (8.10e)
OSB, PLY = 65 * 10**-0.7 * 20**0.1, 0.11 * 500 * 10**-0.3
LENGTH = sqrt(30000 / (F_H_0 * 10))
# At 45°, 141.4 mm of the screw lie in the first 100 mm of timber, and 58.6 mm in the rest. (8.38) divides by 1.1.
TILTED = 10 * 10 * (200 - 100 * sqrt(2)) / 1.1
THICK_A = {"A": 100}

CASES = [
    # Shear of a screw.
    ("shear timber-timber", THICK_A, hinges(F_H) + HEAD / 4),
    ("shear timber-timber", {"A": 30}, one_hinge(30, F_H, F_H) + HEAD / 4),
    ("shear softwood-glulam", THICK_A, hinges(F_H, F_H * 1.1) + HEAD / 4),
    ("shear clt-clt", THICK_A, hinges(F_H) + HEAD / 4),
    ("shear clt-clt_narrow", THICK_A | {"L": 300, "clt_narrow_face": "approval"}, hinges(F_H, 20 / sqrt(10)) + HEAD / 4),
    ("shear lvl-lvl", THICK_A, hinges(F_H * 480 / 350) + 20 * 400 / 4),
    ("shear lvl-lvl_edge", THICK_A | {"lvl_edge": "approval"}, hinges(F_H * 480 / 350, F_H * 320 / 350) + 8000 / 4),
    ("shear hardwood-hardwood", THICK_A | {"predrilling": "predrilled"}, hinges(0.082 * 0.9 * 530) + 25 * 400 / 4),
    ("shear osb-timber", {}, one_hinge(20, OSB, F_H) + 8 * 400 / 4),
    ("shear particleboard-timber", {}, one_hinge(20, OSB, F_H) + 8 * 400 / 4),
    ("shear plywood-timber", {}, one_hinge(20, PLY, F_H) + 8 * 400 / 4),
    ("shear thin_steel-timber", {}, THIN),
    ("shear thick_steel-timber", {}, THICK),
    ('{ joint = "shear steel-timber", t_steel = [3, 6, 12] }', {}, [THIN, THIN + 0.2 * (THICK - THIN), THICK]),
    ('{ joint = "shear timber-timber", washer = true }', THICK_A, hinges(F_H) + THREAD / 4),
    ("shear timber-timber", FULL, hinges(F_H) + 10 * 10 * 90 / 4),
    ("shear timber-timber-timber", {"A": 100, "t_middle": 70, "L": 270}, hinges(F_H) + HEAD / 4),
    ("shear timber-timber-timber", {"A": 80, "t_middle": 40, "shear_planes": "both"}, F_H * 40 * 10),  # 2 × (8.7h)
    # Its conventions.
    ("shear timber-timber", THICK_A | {"diameter": "core"}, hinges(0.082 * 350 * 6.6**-0.3, d=6.6) + HEAD / 4),
    ("shear timber-timber", THICK_A | {"embedment": "by-diameter"}, hinges(F_H_0 / 1.5) + HEAD / 4),
    ("shear timber-timber", NAIL | {"fastener": "screw", "f_ax": 10, "f_head": 10, "embedment": "by-diameter", "d_core": 3, "rope_effect": "none"}, hinges(F_H_NAIL, d=4, M_y=6000)),
    ('{ joint = "shear timber-timber", alpha_1 = 0 }', THICK_A | {"embedment": "bolt-rule"}, hinges(F_H_0, F_H_0 / 1.5) + HEAD / 4),
    ("shear timber-timber", THICK_A | {"predrilling": "predrilled"}, hinges(F_H_0) + HEAD / 4),
    ("shear timber-timber", THICK_A | {"rope_effect": "thread"}, hinges(F_H) + THREAD / 4),
    ("shear thin_steel-timber", {"f_tens": 6000}, hinges(F_H) + 6000 / 4),
    ("shear thin_steel-timber", {"f_tens": 6000, "rope_effect": "timber"}, THIN),
    ("shear thin_steel-timber", {"L": 45, "b": 40}, 0.4 * F_H * 40 * 10),
    ("shear thin_steel-timber", {"L": 45, "b": 40, "penetration": "without-tip"}, 0.4 * F_H * 30 * 10),
    (
        '{ joint = "shear steel-timber", t_steel = 7.5 }',
        {"L": 30, "b": 20, "rope_effect": "none", "intermediate_plates": "limiting-plates"},
        (0.4 * F_H * 25 * 10 + F_H * 20 * 10) / 2,  # (8.9a) with 25 mm, and (8.10c) with 20 mm
    ),
    (
        '{ joint = "shear timber-timber", epsilon = 0 }',
        THICK_A | {"L": 300, "end_grain": "approval", "angle_factor": "approval"},
        hinges(F_H, F_H / 2.5) + 0.3 * THREAD / 4,
    ),
    ("shear timber-timber", THICK_A | {"method": "two-hinge"}, hinges(F_H)),
    ("shear timber-timber", ANNEX | {"A": 30}, hinges(F_H) / 1.15 * 30 / (1.15 * (sqrt(2) + 2) * sqrt(3000 / F_H))),
    ("shear timber-timber", ANNEX | {"A": 30, "thin_members": "left-to-reader"}, hinges(F_H) / 1.15),
    # Dowels and bolts.
    ("shear timber-timber", DOWEL, hinges(F_H_0)),
    ("shear timber-timber", DOWEL | {"M_y": None, "f_u": 360, "A": 80}, hinges(F_H_0, M_y=0.3 * 360 * 10**2.6)),
    ("shear hardwood-hardwood", DOWEL | {"alpha": 90}, hinges(0.082 * 0.9 * 530 / 1.05)),
    ("shear lvl-lvl", DOWEL | {"alpha": 90}, hinges(0.082 * 0.9 * 480 / 1.45)),
    ("shear timber-timber-timber", DOWEL | {"t_middle": 20}, 0.5 * F_H_0 * 20 * 10),
    ("shear timber-steel-timber", DOWEL | {"t_steel": 3}, 2.3 * sqrt(30000 * F_H_0 * 10)),
    ("shear timber-steel-timber", DOWEL | {"t_steel": 10, "A": 10}, F_H_0 * 10 * 10),
    ("shear thin_steel-timber-thin_steel", DOWEL, hinges(F_H_0)),
    ("shear thick_steel-timber-thick_steel", DOWEL, 2.3 * sqrt(30000 * F_H_0 * 10)),
    ("shear thick_steel-timber-thick_steel", DOWEL | {"t_middle": 30}, 0.5 * F_H_0 * 30 * 10),
    ("shear timber-timber", BOLT, hinges(F_H_0)),
    ("shear timber-timber", BOLT | {"rope_effect": "weakest"}, 1.25 * hinges(F_H_0)),  # the washer would give 1147
    ("tension timber-timber", BOLT, 3 * 2.5 * pi * (900 - 121) / 4),
    ("thickness timber-timber", DOWEL | {"length_rounding": "nearest"}, [1.15 * (sqrt(2) + 2) * LENGTH] * 2),
    ("thickness timber-timber-timber", DOWEL, [43, 36]),  # 42.3 and 35.1
    ("thickness timber-steel-timber", DOWEL, 50),  # 4.6 · 10.78
    ('{ joint = "thickness steel-timber", t_steel = [5, 7.5, 10] }', DOWEL, [43, 46, 50]),
    # Nails: the rope effect is at most 15 % and 50 %.
    ("withdrawal timber", NAIL, 2.45 * 4 * 60),
    ("withdrawal timber", NAIL | {"L": 80}, 2.45 * 4 * 40 * 0.5),
    ("head timber", NAIL, 8.575 * 81 + 2.45 * 4 * 40),
    ("shear timber-timber", NAIL, hinges(F_H_NAIL, d=4, M_y=6000) + 2.45 * 4 * 60 / 4),
    ("shear timber-timber", NAIL | {"L": 140}, 1.15 * hinges(F_H_NAIL, d=4, M_y=6000)),
    ("withdrawal timber", PROFILED | {"rho_k": 420}, 6 * 4 * 50),
    ("shear thin_steel-timber", PROFILED, hinges(F_H_NAIL, d=4, M_y=6000) + 6 * 4 * 50 / 4),
    # Along the axis.
    ("withdrawal timber", {}, THREAD),
    ("withdrawal glulam", {}, THREAD * 1.1**0.8),
    ("withdrawal glulam", {"density": "never-raised"}, THREAD),
    ("withdrawal timber", {"A": 150}, 10 * 10 * 50),
    ("withdrawal timber", {"A": 150, "partial_thread": "whole"}, THREAD),
    ('{ joint = "withdrawal timber", epsilon = 45 }', {}, THREAD / 1.1),
    ('{ joint = "withdrawal timber", epsilon = [0, 45] }', {"angle_factor": "approval"}, [0.3 * THREAD, THREAD]),
    ("withdrawal timber", {"f_tens": 6000, "steel_tension": "capped"}, 6000),
    ("withdrawal hardwood", {"predrilling": "predrilled"}, 2 * THREAD),
    ("withdrawal lvl", {}, 1.5 * THREAD),
    ("withdrawal lvl", {"lvl": "as-timber"}, THREAD * (480 / 350) ** 0.8),
    ("withdrawal lvl_edge", {"lvl_edge": "approval"}, THREAD),
    ("withdrawal clt_narrow", {"clt_narrow_face": "approval"}, 20 * 10**0.8 * 80**0.9),
    ("withdrawal-head-side timber", FULL, 10 * 10 * 90),
    ("withdrawal-head-side timber", FULL | {"full_thread": "whole-shank"}, 10 * 10 * 100),
    ("withdrawal timber", FULL | {"full_thread": "half"}, 10 * 10 * 95),
    ("withdrawal timber", FULL | {"full_thread": "whole"}, 10 * 10 * 190),
    ("head timber", {}, HEAD),
    ('{ joint = "head timber", washer = true }', {}, 10 * 30**2),
    ('{ joint = "head timber", washer = true }', {"washers": "own-parameter", "f_head_washer": 9, "d_washer_max": 28}, 9 * 28**2),
    ("head osb", {}, 8 * 400),
    ("head osb", {"t_panel": 10}, 400),
    ('{ joint = "head osb", t_panel = [20, 22] }', {"panel_head": "approval"}, [f * 400 * (380 / 350) ** 0.8 for f in (8, 10)]),
    ("steel-tension", {}, 30000),
    ("tension timber-timber", {}, HEAD),
    ("tension thick_steel-timber", {}, THREAD),
    ("tension thick_steel-timber", {"f_tens": 6000}, 6000),
    ("compression timber", FULL, [19000, buckled(90), buckled(90)]),
    ("compression timber", FULL | {"buckling": "declared", "F_ki": 20000}, [19000, 20000, 19000]),
    # Inclined and crossed.
    ("inclined timber-timber", FULL, TILTED * ROOT_HALF),
    ("inclined timber-timber", FULL | {"mu": 0.25}, TILTED * 1.25 * ROOT_HALF),
    ("inclined timber-timber", FULL | {"inclined_screws": "along-screw"}, 100 * (70 * sqrt(2) - 10) / 1.1 * ROOT_HALF),
    ("inclined thick_steel-timber", FULL, 100 * (200 - 10 * sqrt(2)) / 1.1 * ROOT_HALF),
    ("inclined-parts timber-timber", FULL, [TILTED, TILTED * ROOT_HALF, 30000 * ROOT_HALF]),
    ("crossed timber-timber", FULL, 2**0.9 * TILTED * ROOT_HALF),
    ("crossed timber-timber", FULL | {"n_pairs": 4, "crossed_pairs": "by-pairs"}, 2 * 4**0.9 * TILTED * ROOT_HALF),
    (
        "crossed-parts timber-timber",
        FULL | {"n_pairs": 4, "crossed_pairs": "by-pairs-approval"},
        [7.2 * ROOT_HALF * capacity for capacity in (TILTED, buckled(45), 30000)],
    ),
    # Distances, at 0° and then at 90°: EN 1995-1-1 Tab. 8.2, 8.4 and 8.5.
    ("spacing timber", {}, [120, 50, 150, 100, 50, 50, 50, 50, 100, 100, 100, 50]),
    ("spacing lvl", {}, [150, 70, 200, 150, 70, 70, 70, 70, 150, 150, 120, 70]),
    ("spacing timber", NAIL, [40, 20, 60, 40, 20, 20, 20, 20, 40, 40, 28, 20]),
    ("spacing timber", {"predrilling": "predrilled", "spacing": "nail-rule"}, [50, 30, 120, 70, 30, 30, 40, 40, 70, 70, 70, 30]),
    ("spacing timber", {"predrilling": "predrilled"}, [50, 40, 80, 40, 30, 30, 40, 40, 80, 70, 40, 30]),
    ("spacing timber", {"fastener": "bolt"}, [50, 40, 80, 40, 30, 30, 40, 40, 80, 70, 40, 30]),
    ("spacing timber", {"fastener": "dowel"}, [50, 30, 80, 40, 30, 30, 30, 30, 80, 80, 40, 30]),
    ("spacing clt", {"clt_spacing": "approval", "alpha": 0}, [40, 25, 60, 60, 60, 25]),
    ("spacing clt_narrow", {"clt_spacing": "approval", "alpha": 0}, [100, 40, 120, 70, 60, 30]),
]  # fmt: skip


def values(table):
    return [cell.value * cell.unit.factor for cell in table.results]


@pytest.mark.parametrize(("joint", "changes", "expected"), CASES, ids=[case[0] for case in CASES])
def test_characteristic_value(table_of, joint, changes, expected):
    assert values(table_of(joint, **changes)) == pytest.approx(expected if isinstance(expected, list) else [expected])


@pytest.mark.parametrize(
    ("joint", "changes", "expected"),
    [
        ("shear thin_steel-timber", {}, 0.8 * THIN / 1.3),
        ("shear osb-timber", {}, sqrt(0.8 * 0.55) * (one_hinge(20, OSB, F_H) + 800) / 1.3),
        ("head particleboard", {}, 0.45 * 3200 / 1.3),
        ("shear timber-timber", ANNEX | THICK_A, 0.8 * hinges(F_H) / 1.15 / 1.1),
        ('"steel-tension", "head timber"', {}, [30000 / 1.25, 0.8 * HEAD / 1.3]),
        ("tension thick_steel-timber", {"f_tens": 7000}, 0.8 * THREAD / 1.3),  # the steel has the lower R_k
        ("compression timber", FULL, [0.8 * 19000 / 1.3, buckled(90) / 1.1, 0.8 * 19000 / 1.3]),
        ("crossed timber-timber", FULL, 2**0.9 * 0.8 * TILTED / 1.3 * ROOT_HALF),
    ],
)
def test_design_value_for_a_medium_term_load_in_service_class_2(table_of, joint, changes, expected):
    table = table_of(joint, set={"service_class": "2", "duration": "medium"}, **changes)
    assert values(table) == pytest.approx(expected if isinstance(expected, list) else [expected])
    assert all(cell.symbol.endswith("d") for cell in table.results)

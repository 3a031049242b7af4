"""The lifting joints against hand calculations.

The anchor has d = 10, b = 100 and t_pen = 120. So F_ax,Rk = 10 · 10 · 100 = 10 000 N at right angles to the grain,
F_ax,Rd = 0.9 / 1.3 times that = 6923 N, and N = 6923 / 1.35 = 5128 N. With φ g = 13 m/s², that lifts 394.5 kg.
"""

import pytest

from tablegen.catalog.library import library
from tablegen.errors import InputError
from tablegen.table.book import compute_books
from tests.helpers import edit, write_catalog

FILES = {
    "catalog.toml": """format = 1
title = "Anchors"
fastener = "anchor"
[let]
rho_k = { value = 350, unit = "kg/m3" }
rho_clt = { value = 350, unit = "kg/m3" }
rho_lvl = { value = 480, unit = "kg/m3" }
service_class = { value = 1, unit = "-" }
duration = { text = "short" }
phi = { value = 1.3, unit = "-" }
""",
    "screws.csv": """d [mm],d_core [mm],M_y [Nm],f_ax [N/mm2],f_tens [kN],rho_a [kg/m3],N_max [kN],gamma_M_y [-]
10,6.4,36,10,26,350,13,1.3
""",
    "articles.csv": "d [mm],L [mm],b [mm],t_pen [mm]\n10,200,100,120\n",
}
BY_ANGLE = {"angle_factor": "approval", "n_pen": 4}
RECESS = {"recess": "approval"}
NARROW = {"clt_narrow_face": "approval"}
MARKED = {"lifting_limits": "marked"}
OPINION = {
    "anchor_shear": "expert-opinion", "embedment": "nail-rule", "diameter": "outer", "rope_effect": "thread",
    "angle_factor": "approval", "anchor_thread": "any-angle", "clt_narrow_face": "end-grain", "b": 145, "t_pen": 170,
}  # fmt: skip


@pytest.fixture
def folder(tmp_path):
    return write_catalog(tmp_path, FILES)


def table(folder, joint, **settings):
    options = [f'{name} = "{settings.pop(name)}"' for name in settings.keys() & library().conventions.keys()]
    write_catalog(folder, {"tables/t.toml": "\n".join([f'joints = ["{joint}"]', "[conventions]", *options])})
    return compute_books([str(folder)], settings)[0].contents[0]


def cell(folder, joint, beta, **settings):
    (only,) = table(folder, joint, beta=beta, **settings).results
    return only


@pytest.mark.parametrize(
    ("joint", "beta", "settings", "mass"),
    [
        ("lift-axial timber", 0, {}, 394.5),
        ("lift-axial clt", 0, {}, 394.5),
        ("lift-axial timber", 30, {}, 325.4),  # 394.5 · cos 30° / (1.2 cos² 60° + sin² 60°)
        ("lift-axial timber", 60, BY_ANGLE, 151.2),  # 394.5 · cos 60° · (0.3 + 0.7 · 30 / 45)
        ("lift-axial timber", 0, {"t_pen": 80}, 315.6),  # only 80 mm of the thread lie in the timber
        ("lift-axial timber", 0, {"f_tens": 6}, 273.5),  # 6000 / 1.25 / 1.35 / 13
        ("lift-axial timber", 30, {"N_max": 4}, 266.5),  # 4000 · cos 30° / 13
        ("lift-axial timber", 0, {"lifted_load": "pair"}, 789.0),
        ("lift-axial timber", 0, {"duration": "medium"}, 350.6),  # k_mod = 0.8
        ("lift-axial clt_narrow", 0, NARROW, 314.1),  # F_ax,Rk = 20 · 10^0.8 · 100^0.9 = 7962 N
        # The layer may run across: 60° from the vertical is 30° to its grain, so k_ax = 0.767 and F_ax,Rk = 11 117 N.
        ("lift-axial clt_narrow", 60, {**BY_ANGLE, "clt_narrow_face": "end-grain", "b": 145, "t_pen": 170}, 219.3),
        # d_ef = 7.04 and f_h = 26.68 / 1.456 = 18.33; mode b is 3505 N, F_v,Rd = 2427 N and F_Ed = 3239 N.
        ("lift-inclined timber", 45, {}, 130.5),
        ("lift-inclined timber", 0, {}, 394.5),
        ("lift-inclined timber", 45, {"N_max": 2}, 108.8),  # 2000 · cos 45° / 13
        # f_h = 6.325; mode b is 2454 N, F_v,Rd = 2 / 3 · 1699 N, F_ax,Rd = 5512 N and F_Ed = 1299 N.
        ("lift-inclined clt_narrow", 60, {**NARROW, "diameter": "outer"}, 37.0),
        ("lift-recess timber", 60, RECESS, 394.5),
        ("lift-recess timber", 60, {**RECESS, "N_max": 8}, 307.7),  # 8000 · cos 60° / 13
        ("lift-recess clt_narrow", 30, {**RECESS, **NARROW}, 314.1),
    ],
)
def test_loads(folder, joint, beta, settings, mass):
    assert cell(folder, joint, beta, **settings).value == pytest.approx(mass, abs=0.06)


@pytest.mark.parametrize(
    ("joint", "beta", "settings", "forces"),
    [
        ("lift-axial-forces timber", 0, {}, [10, 5.128]),
        ("lift-inclined-forces timber", 45, {}, [3.239, 2.399]),
        ("lift-recess-forces timber", 60, {**RECESS, "N_max": 8}, [6.923, 4]),
    ],
)
def test_forces(folder, joint, beta, settings, forces):
    results = table(folder, joint, beta=beta, **settings).results
    assert [each.value for each in results] == pytest.approx(forces, abs=0.0006)


def test_the_expert_opinion_gives_the_printed_loads(folder):
    # Würth ASSY anchor load tables, d = 10, l_g = 145
    assert cell(folder, "lift-inclined timber", 45, **OPINION).rounded == 264
    assert str(list(table(folder, "lift-inclined-forces clt_narrow", beta=60, **OPINION).results)[1].rounded) == "1.38"


@pytest.mark.parametrize(
    ("joint", "beta", "settings", "reason"),
    [
        ("lift-inclined timber", 61, {}, "at most 60°"),
        ("lift-inclined timber", 50, {"beta_max": 45}, "at most 45°"),
        ("lift-axial timber", 0, {"b": 59}, "at least 6 d of thread"),
        ("lift-axial timber", 60, {}, "too short"),  # 100 · sin 30° < 6 d
        ("lift-axial clt_narrow", 0, {**NARROW, "t_pen": 99}, "embedment of 10 d"),
        ("lift-axial clt_narrow", 0, {}, "no rule for the narrow face"),
        ("lift-recess timber", 0, {}, "bears on a recess"),
        ("lift-axial lvl_edge", 0, {"lvl": "as-timber", "lvl_edge": "approval"}, "edge of LVL"),
        ("lift-axial osb", 0, {}, "in a panel"),
        ("lift-axial steel", 0, {}, "no rule for this joint"),
    ],
)
def test_what_nothing_covers_has_a_dash_and_a_reason(folder, joint, beta, settings, reason):
    found = cell(folder, joint, beta, **settings)
    assert not found.has_value and reason in found.gap.plain()


@pytest.mark.parametrize(
    ("joint", "beta", "settings", "mass", "warning"),
    [
        ("lift-axial timber", 0, {"N_max": 5}, 394.5, "exceeds the 5 kN"),
        ("lift-inclined timber", 0, {"N_max": 5}, 394.5, "exceeds the 5 kN"),
        ("lift-recess timber", 60, {**RECESS, "N_max": 8}, 394.5, "8 kN from β = 50.1°"),  # acos(5128 / 8000)
        ("lift-recess timber", 65, RECESS, 394.5, "beyond"),
        ("lift-axial timber", 0, {"f_tens": 6}, 394.5, "breaks first"),
    ],
)
def test_limits_that_are_only_marked(folder, joint, beta, settings, mass, warning):
    found = cell(folder, joint, beta, **settings, **MARKED)
    assert found.value == pytest.approx(mass, abs=0.06)
    assert warning in " ".join(each.plain() for each in found.warnings)


def test_the_dynamic_factor_has_no_default(folder):
    edit(folder / "catalog.toml", 'phi = { value = 1.3, unit = "-" }\n', "")
    with pytest.raises(InputError, match="needs phi"):
        table(folder, "lift-axial timber")


@pytest.mark.parametrize(
    ("file", "old", "new", "reason"),
    [("screws.csv", ",13,", ",,", "is not given"), ("catalog.toml", '"anchor"', '"screw"', "only a lifting anchor")],
)
def test_no_load_without_an_anchor_and_its_coupling(folder, file, old, new, reason):
    edit(folder / file, old, new)
    assert {reason in each.gap.plain() for each in table(folder, "lift-axial timber").results} == {True}


def test_each_block_may_have_its_own_dynamic_factor(folder):
    edit(folder / "catalog.toml", 'phi = { value = 1.3, unit = "-" }\n', "")
    definition = 'joints = [{ joint = "lift-axial timber", beta = 0 }]\nblock = [{ over = { phi = [1, 2] } }]\n'
    results = compute_books([str(write_catalog(folder, {"tables/t.toml": definition}))])[0].contents[0].results
    assert [each.rounded for each in results] == [513, 256]


def test_a_sketch_is_drawn_once_for_all_sling_angles(folder):
    loads = table(folder, "lift-axial timber").blocks[0].columns[-5:]
    assert {column.label.sketch for column in loads} == {None}
    assert {column.spanners[-1].sketch.kind for column in loads} == {"lift-axial"}

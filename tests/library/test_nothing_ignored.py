"""What a catalog or a setting says is honoured, or else gives a dash, a warning or a refusal."""

import pytest
from helpers import edit

from tablegen.errors import InputError, InputWarning
from tablegen.table.book import compute_books

NAIL = {"fastener": "nail", "d": 4, "L": 100, "A": 40, "d_head": 9, "M_y": 6000, "f_ax": None, "f_head": None}
LASTING = {"service_class": 1, "duration": "permanent"}
DESIGN = '{ joint = "withdrawal timber", design_value = true }'


@pytest.mark.parametrize("joints", ["withdrawal timber", '"withdrawal timber", "shear osb-timber"', DESIGN])
def test_a_fixed_k_mod_refuses_a_class_and_a_duration(table_of, joints):
    with pytest.raises(InputError, match=r"k_mod is given by .*catalog\.toml.*does not follow service_class"):
        table_of(joints, k_mod=0.8, set=LASTING)


def test_a_k_mod_that_is_set_refuses_them_too(table_of):
    with pytest.raises(InputError, match="k_mod is given by --set k_mod"):
        table_of('"withdrawal timber", "head osb"', set=LASTING | {"k_mod": 0.9})


def test_a_fixed_k_mod_stands_in_the_heading(table_of):
    table = table_of(DESIGN, k_mod=0.8)
    assert table.blocks[0].columns[-1].label.title.plain().split() == ["Withdrawal,", "k_mod", "=", "0.8"]
    assert table.results[0].value == pytest.approx(0.8 * 8 / 1.3)


@pytest.mark.parametrize(
    ("joint", "declared", "newtons"),
    [
        ("withdrawal timber", {"f_ax": 1.5}, 1.5 * 4 * 60),
        ("withdrawal timber", {"f_ax": 1.5, "rho_k": 420}, 1.5 * 4 * 60),
        ("withdrawal timber", {"f_ax": 1.5, "rho_k": 315}, 0.81 * 1.5 * 4 * 60),
        ("withdrawal timber", {"f_ax": 4, "rho_a": None}, 2.45 * 4 * 60),
        ("head timber", {"f_ax": 1.5, "f_head": 5}, 5 * 81 + 1.5 * 4 * 40),
        ("head timber", {"f_head": 5}, 5 * 81 + 2.45 * 4 * 40),
    ],
)
def test_a_smooth_nail_takes_what_is_declared(table_of, joint, declared, newtons):
    table = table_of(joint, **NAIL | declared)
    assert table.results[0].value == pytest.approx(newtons / 1000)
    assert "the nail's declared" in str(table.notes[0]) and "very nail" not in str(table.results[0].warnings)


def test_a_declared_value_above_the_standards_has_a_footnote(table_of):
    (cell,) = table_of("withdrawal timber", **NAIL | {"f_ax": 4}).results
    assert cell.value == pytest.approx(4 * 4 * 60 / 1000) and "very nail" in " ".join(map(str, cell.warnings))


def test_an_empty_cell_leaves_a_smooth_nail_the_standards_value(catalog_of):
    catalog = catalog_of("withdrawal timber", **NAIL)
    (catalog / "nails.csv").write_text("d [mm],f_ax [N/mm2]\n4,\n")
    (table,) = compute_books([catalog])[0].tables
    assert table.results[0].value == pytest.approx(2.45 * 4 * 60 / 1000) and "declared" not in str(table.notes[0])


@pytest.mark.parametrize(
    ("joint", "changes"),
    [
        ("withdrawal timber", NAIL),
        ("shear timber-timber", NAIL),
        ("tension timber-timber", NAIL | {"fastener": "profiled-nail", "f_ax": 6, "f_head": 10}),
        ("shear timber-timber", {"fastener": "dowel"}),
        ("thickness timber-timber", {"fastener": "bolt"}),
        ("thickness timber-steel-timber", {}),
        ("spacing timber", {}),
    ],
)
def test_end_grain_for_the_whole_catalog_is_a_dash_where_no_rule_covers_it(table_of, joint, changes):
    cells = table_of(joint, epsilon=0, **changes).results
    assert cells and all(not cell.has_value and "right angles to the grain" in str(cell.gap) for cell in cells)


def test_the_angle_at_the_tip_does_not_bear_on_the_head(table_of):
    assert table_of("head timber", epsilon=0, **NAIL).results[0].has_value


def test_a_joint_with_an_angle_of_its_own_says_so(table_of):
    with pytest.warns(InputWarning, match="catalog.toml.*epsilon does not hold for 'inclined'"):
        table_of("inclined timber-timber", epsilon=0)


def test_the_least_thickness_holds_for_dowels(table_of):
    (cell,) = table_of("shear timber-timber", fastener="dowel", t_min=61).results
    assert "required 61 mm" in " ".join(map(str, cell.warnings))


@pytest.mark.parametrize(("duration", "is_allowed"), [("permanent", False), ("lang", False), ("medium", True)])
def test_a_smooth_nail_carries_no_lasting_load_along_its_axis(table_of, duration, is_allowed):
    joints = '"shear timber-timber", "withdrawal timber", "head timber", "tension timber-timber"'
    shear, *axial = table_of(joints, set=LASTING | {"duration": duration}, **NAIL).results
    assert shear.has_value
    assert all(cell.has_value if is_allowed else "no permanent or long-term" in str(cell.gap) for cell in axial)


def test_that_holds_for_a_duration_in_the_catalog_and_not_for_profiled_nails(catalog_of):
    catalog = catalog_of(f'"withdrawal timber", {DESIGN}', service_class=1, **NAIL | {"f_ax": 2})
    edit(catalog / "catalog.toml", "[let]", '[let]\nduration = { text = "long" }')
    assert [cell.has_value for cell in compute_books([catalog])[0].tables[0].results] == [True, False]
    edit(catalog / "catalog.toml", '"nail"', '"profiled-nail"')
    assert all(cell.has_value for cell in compute_books([catalog])[0].tables[0].results)


@pytest.mark.parametrize(("member", "other"), [("lvl", "lvl_edge"), ("clt", "clt_narrow")])
def test_a_screw_along_the_grain_is_not_in_the_face(table_of, member, other):
    joints = f'{{ joint = "withdrawal {member}", epsilon = [0, 29, 30] }}'
    with pytest.warns(InputWarning, match=f"name the member {other}"):
        cells = table_of(joints, angle_factor="approval").results
    assert [cell.has_value for cell in cells] == [False, False, True]

"""The names that the first release took as settings. Each expected value is worked out by hand."""

from functools import cache

import pytest

import tablegen
from tablegen.catalog.catalog import load_catalog
from tablegen.catalog.targets import find_target
from tablegen.errors import InputError, InputWarning
from tablegen.table.book import compute_book

DRIVEN = "block=driven row={} alpha={} d={}"
SETTINGS = [
    ("hbs/timber", "R_timber=3kN", {"d=8 L=100 column=timber_timber": 3}),
    # f_h = 21.09; mode j is 2069 N, and a quarter of the head's 4070 N is added, in each of two planes.
    ("hbs/lvl-shear", "t_tip=20", {"d=8 L=200 column=lvl_lvl_lvl": 6.174}),
    ("hbs/lvl-tension", "R_ax_lvl=6000", {"d=8 L=200 column=withdrawal_edge": 6 / 1.5}),
    ("hbs/spacing-timber", "k_0=6", {DRIVEN.format("a_1", 0, 8): (6 + 7) * 8}),
    ("hbs/spacing-timber", "k_cos=3", {DRIVEN.format("a_1", 0, 8): 8 * 8, DRIVEN.format("a_1", 0, 4): 10 * 4}),
    ("hbs/spacing-timber", "k_cos_thin=3", {DRIVEN.format("a_1", 0, 8): 12 * 8, DRIVEN.format("a_1", 0, 4): 8 * 4}),
    ("hbs/spacing-timber", "k_sin=3", {DRIVEN.format("a_4_t", 90, 8): (5 + 3) * 8}),
    ("hbs/spacing-timber", "k_sin_thin=3", {DRIVEN.format("a_4_t", 90, 4): (5 + 3) * 4}),
    ("hbs/spacing-timber", "k_c=1", {DRIVEN.format("a_1", 0, 8): 6 * 8, DRIVEN.format("a_1", 0, 4): 6 * 4}),
    ("hbs/spacing-timber", "k_s=1", {DRIVEN.format("a_2", 90, 8): (5 + 1) * 8}),
    ("hbs/spacing-timber", "d_thin=4", {DRIVEN.format("a_1", 0, 4): (5 + 7) * 4}),
    ("hbs/spacing-lvl", "rule=predrilled", {"row=a_1 alpha=0 d=8": (4 + 1) * 8}),
    ("hbs/spacing-clt", "distance=a_1", {"row=a_2 d=8 column=lateral": 4 * 8}),
    # F_v = 2/3 · 0.4 · 170 · 10 · 6.32 · 0.9 / 1.3 = 1983.5 N, beside F_ax = 10 · 10 · 145 · 0.9 / 1.3 = 10038 N.
    ("assy/d10-lg145-inclined-side", "face=narrow", {"beta=60 column=F_Ed": 2.2756}),
    ("assy/d10-lg145-recess-side", "F_ax_Rk=13", {"column=F_ax_Rd": 13 * 0.9 / 1.3}),  # a bare number is in kN
    ("ec5/13-5", "F_v_Rk=13000", {"phi=0 d=10 column=F": 13 * 0.8 / 1.3}),
    # 1.15 · 4 · √(M_y / (f_h d)), with M_y = 0.3 · 360 · 10^2.6 = 42996 Nmm.
    ("ec5/13-8", "f_h_phi=20", {"phi=45 d=10 column=t": 67.446}),
    ("ec5/13-9", "t_req=80", {"phi=0 d=10 column=t": 80}),
    ("spax/7.2", "t_req=40", {"rho_k=350 d=8": 40}),
    ("spax/7.3", "R_k=1000", {"rho_k=350 d=8": 1000}),
]
loaded = cache(load_catalog)


def values(name, setting=""):
    path, ids = find_target(name)
    settings = dict([setting.split("=")]) if setting else {}
    (table,) = compute_book(loaded(path).with_settings(settings, ids), ids).tables
    assert table.settings == list(settings)
    return {frozenset(cell.id.split()): cell.value for cell in table.results if cell.has_value}


def in_column(cells, name):
    return {keys: value for keys, value in cells.items() if f"column={name}" in keys}


@pytest.mark.parametrize(("table", "setting", "expected"), SETTINGS, ids=[f"{t} {s}" for t, s, _ in SETTINGS])
def test_a_released_name_has_its_meaning(table, setting, expected):
    found = values(table, setting)
    assert {cell: found[frozenset(cell.split())] for cell in expected} == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    ("table", "setting", "changed", "kept"),
    [
        ("hbs/timber", "R_timber=3kN", "timber_timber", "timber_timber_washer"),
        ("hbs/clt-shear", "t_1=30", "clt_timber", "clt_panel_clt"),
    ],
)
def test_a_released_name_leaves_the_other_columns_alone(table, setting, changed, kept):
    before, after = values(table), values(table, setting)
    assert in_column(after, changed) != in_column(before, changed)
    assert in_column(after, kept) == in_column(before, kept) != {}


def test_a_name_that_only_chose_footnotes_is_accepted_with_a_warning():
    with pytest.warns(InputWarning, match="--set tip_side: This changes nothing"):
        assert values("hbs/clt-tension", "tip_side=narrow") == values("hbs/clt-tension")


@pytest.mark.parametrize(("setting", "advice"), [("rule=clt_narrow", "hbs/spacing-clt"), ("distance=a_1", "its own")])
def test_a_refusal_names_the_successor(setting, advice):
    with pytest.raises(InputError, match=advice):
        values("hbs/spacing-lvl", setting)


def test_a_released_name_can_be_fitted():
    fits = tablegen.fit("hbs/spacing-timber", "k_0", by=["block", "row"]).set_index("group")
    assert fits.roundest["block=driven row=a_3_t"] == 10  # EN 1995-1-1 Tab. 8.2

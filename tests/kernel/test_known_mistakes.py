"""Mistakes that other Eurocode 5 code has made."""

import numpy as np
import pytest
from helpers import one_table
from hypothesis import given
from hypothesis import strategies as st

import tablegen
from tablegen import InputError
from tablegen import kernel as k
from tablegen.formula import FORMULAS
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.terms import Input

# The properties hold for implausible inputs too.
pytestmark = pytest.mark.filterwarnings("ignore::tablegen.errors.InputWarning")

d, t, f_h = st.floats(3, 14), st.floats(5, 400), st.floats(5, 40)
moment, force = st.floats(1e3, 2e5), st.floats(0, 5e4)


@given(d, t, t, f_h, f_h, moment, force)
def test_swapping_the_members_changes_nothing(d, t_1, t_2, f_1, f_2, M_y, F_ax):
    one_way = k.johansen_single_shear(d, t_1, t_2, f_1, f_2, M_y, F_ax, 1)
    assert k.johansen_single_shear(d, t_2, t_1, f_2, f_1, M_y, F_ax, 1) == pytest.approx(one_way, rel=1e-10)


@pytest.mark.parametrize("cap", [0, 0.15, 1])
def test_the_rope_effect_is_capped(cap):
    two_hinges = 1.15 * (2 * 36000 * 15 * 10) ** 0.5
    assert k.johansen_single_shear(10, 200, 200, 15, 15, 36000, 24000, cap) == pytest.approx((1 + cap) * two_hinges)
    assert k.johansen_double_shear(10, 200, 200, 15, 15, 36000, 24000, cap) == pytest.approx((1 + cap) * two_hinges)
    assert k.johansen_steel_plate(10, 200, 5, 15, 36000, 24000, cap) == pytest.approx((1 + cap) * two_hinges)


def test_driven_and_predrilled_are_not_swapped():
    assert (k.embedment_driven(350, 8), k.embedment_predrilled(350, 8)) == pytest.approx((15.380, 26.404), abs=5e-4)


@pytest.mark.parametrize(
    ("formula", "arguments", "mode"),
    [
        *((k.johansen_single_shear, (8, t_1, t_2, 15, 15, 20000, 0, 1), mode) for t_1, t_2, mode in
          [(5, 100, "a"), (100, 5, "b"), (25, 25, "c"), (30, 100, "d"), (100, 30, "e"), (100, 100, "f")]),
        *((k.johansen_double_shear, (8, t_1, t_2, 15, 15, 20000, 0, 1), mode) for t_1, t_2, mode in
          [(5, 100, "g"), (100, 10, "h"), (30, 100, "j"), (100, 100, "k")]),
        *((k.johansen_steel_plate, (8, t, t_steel, 15, 20000, 0, 1), mode) for t, t_steel, mode in
          [(20, 2, "a"), (100, 4, "b"), (10, 8, "c"), (40, 8, "d"), (100, 8, "e"), (100, 6, "b/e")]),
    ],
)  # fmt: skip
def test_every_mode_governs_somewhere(formula, arguments, mode):
    assert Evaluation(formula(Input("d", values=arguments[0]), *arguments[1:]), 1).governing_modes() == [mode]


@given(d, t, f_h, moment, force)
def test_a_plate_is_continuous_from_thin_to_thick(d, t, f_h, M_y, F_ax):
    def at(share):
        return k.johansen_steel_plate(d, t, share * d, f_h, M_y, F_ax, 1)

    assert at(0.1) == pytest.approx(at(0.5 + 1e-9), rel=1e-7)
    assert at(3) == pytest.approx(at(1 - 1e-9), rel=1e-7)
    assert at(0.75) == pytest.approx((at(0.5) + at(1)) / 2)


def test_no_formula_takes_an_angle_beyond_a_right_one():
    angles = [
        quantity for formula in FORMULAS.values() for quantity in formula.parameters.values() if quantity.unit == "°"
    ]
    assert len(angles) > 10 and all((quantity.range.low, quantity.range.high) == (0, 90) for quantity in angles)
    with pytest.raises(k.OutOfRange, match="alpha = 91"):
        k.buckling(8, 4.8, 1000, 350, 91)


@pytest.mark.parametrize("t_1", [-40, 0, np.nan, np.inf])
def test_an_impossible_thickness_is_refused_by_name(t_1):
    with pytest.raises(k.OutOfRange, match="t_1"):
        k.johansen_single_shear(8, t_1, 60, 15, 15, 20000, 0, 1)


def test_the_rope_effect_is_never_on_by_default():
    with pytest.raises(InputError, match="lacks F_ax, rope_cap"):
        k.johansen_single_shear(8, 40, 60, 15, 15, 20000)


def test_a_call_leaves_its_arguments_alone():
    thicknesses = np.array([20.0, 60.0])
    k.johansen_single_shear(8, thicknesses, 60, 15, 15, 20000, 0, 1)
    assert thicknesses.tolist() == [20, 60]


def test_a_full_thread_is_not_limited_by_its_head():
    cells = tablegen.compute("spax/example-1").cells.set_index("step")["rounded"]
    # The example prints 2234 N for the head, and goes on with the 14 700 N of the thread under it.
    assert {2234, 14700, 3675} <= set(cells)


def test_no_design_strength_hides_in_a_characteristic_capacity():
    stocky = k.buckling(10, 6, 1, 350, 90)  # too weak to buckle, so the squash load itself
    assert stocky == pytest.approx(np.pi * 36 / 4)


def test_buckling_sets_in_at_a_slenderness_of_a_fifth():
    # N_pl = 1555.09 N and N_ki = 38 072 N, so λ = 0.2021, k = 0.52094 and κ = 0.99893.
    assert k.buckling(10, 6, 55, 350, 90) == pytest.approx(1553.4, abs=0.05)


@pytest.mark.parametrize(("ratio", "exponent"), [
    (lambda: k.yield_moment(400, 20) / k.yield_moment(400, 10), 2.6),
    (lambda: k.embedment_driven(350, 8) / k.embedment_driven(350, 4), -0.3),
    (lambda: k.withdrawal(8, 50, 10, 700, 350, 1) / 4000, 0.8),
])  # fmt: skip
def test_exponents(ratio, exponent):
    assert np.log2(ratio()) == pytest.approx(exponent)


def test_a_misspelt_input_is_an_error_with_the_nearest_name():
    with pytest.raises(InputError, match="Did you mean 'rho_k'"):
        k.embedment_driven(rho=350, d=8)


@pytest.mark.parametrize(
    "value",
    [
        "design_value_annex(two_hinge_timber(8, 15, 15, 20000), 0.8, 1.1)",
        "design_value_annex(2 * johansen_double_shear(8, 40, 40, 15, 15, 20000, 0, 0), 0.8, 1.1)",
        "design_value(annex_shear(8, 15, 20000), 0.8, 1.3)",
    ],
)
def test_the_two_methods_cannot_be_mixed_in_a_catalog(tmp_path, value):
    with pytest.raises(InputError, match="from one method"):
        tablegen.compute(one_table(tmp_path, f'value = "{value}"\nunit = "N"\ndigits = 0') / "t")


@pytest.mark.parametrize("gamma_M", [1.1, [1.0, 1.1, 1.3]])
def test_the_annex_factor_is_refused_outside_its_method(gamma_M):
    with pytest.raises(k.OutOfRange, match=r"gamma_M = 1\.1"):
        k.design_value(1000, 0.8, gamma_M)

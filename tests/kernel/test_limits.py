"""Every limit of the kernel, written down from its source and tried on both sides.

"Lecture" is Vorlesung Holzbau I, Teil 2, and "SPAX" that maker's design guide of 01.2013. The standards and approvals
were not at hand: what is marked "from memory" has not been checked against them. A limit marked "chosen" is this
project's, and no publication states it.
"""

import math
import re
from typing import NamedTuple

import pytest

from tablegen import kernel
from tablegen.errors import InputWarning
from tablegen.formula import FORMULAS

HAIR, HUGE = 1e-6, 1e6


class Sides(NamedTuple):
    inside: list[float]
    outside: list[float]


def between(low, high):
    return Sides([low, high], [low - HAIR, high + HAIR])


def at_least(low):
    return Sides([low, HUGE], [low - HAIR, math.inf])


def positive_up_to(high):
    return Sides([HAIR, high], [0, high + HAIR])


POSITIVE = Sides([HAIR, HUGE], [0, -1, math.inf])

# Where an input has any meaning, by its name, and a typical value.
PHYSICAL = {
    name: (sides, typical)
    for names, sides, typical in [
        ("d d_outer", POSITIVE, 8),  # a power of two, so that its multiples are exact
        ("d_core d_inner", POSITIVE, 5),
        ("t t_1 t_2 t_req t_steel t_pen l_ef l_ef_1 l_ef_2 a_1 b B A", POSITIVE, 96),
        ("rho_k rho_a", POSITIVE, 350),
        ("f_ax f_ax_1 f_head f_c_90 f_c_90_d f_u f_y", POSITIVE, 10),
        ("f_h f_h_0 f_h_1 f_h_2 f_h_90 f_h_other f_h_side", POSITIVE, 15),
        ("M_y F_ax_Rd F_v_Rd F_leg F_thin F_thick N_max R_ax_d R_ki_d", POSITIVE, 5000),
        ("c k_0 k_90 k_c_90 k_ef", POSITIVE, 1),
        ("F_ax F_ax_Ed F_v_Ed F_d N N_z R_k", at_least(0), 1000),
        ("k_cos k_sin", at_least(0), 1),  # Lecture Tab. 11-3 has distances without either term
        ("d_head", at_least(0), 15),  # SPAX counts a cylinder head as 0
        ("n", at_least(1), 4),
        ("alpha alpha_k beta theta", between(0, 90), 60),  # Lecture Tab. 13-3; SPAX, above Diagramm 6.1
        ("k_ax", positive_up_to(1.25), 1),  # SPAX, under Diagramm 7.1: 1.25 at 90°
        ("k_mod k_mod_1 k_mod_2", positive_up_to(1.1), 0.8),  # SPAX Tab. 4.3: 1.10 for instantaneous loads
        ("rope_cap", between(0, 1), 1),  # Lecture (10.9): from 0 for dowels to 1 for screws
        ("gamma_M gamma_M_y gamma_G phi", at_least(1), 1.3),  # the ASSY tables start at φ = 1.0
        ("g", between(9.8, 10), 10),  # chosen: 9.81, or the 10 that the ASSY tables imply
    ]
    for name in names.split()
}

# Where a formula holds, by an input or the ratio of two. This takes the place of the input's physical range.
VALID = {
    (name, label): sides
    for names, label, sides in [
        # Lecture 11.1.1 and (11.5): beyond these, nails need predrilling.
        ("embedment_driven_nail", "d", positive_up_to(6)),
        ("embedment_driven_nail", "rho_k", positive_up_to(500)),
        # Lecture Tab. 11-2.
        ("effective_number_nails", "k_ef", between(0.5, 1)),
        # Lecture (11.19), (11.20) and Tab. 11-8.
        ("penetration_factor_smooth", "t_pen/d", at_least(8)),
        ("penetration_factor_profiled", "t_pen/d", at_least(6)),
        ("strength_from_density", "rho_k", positive_up_to(500)),
        # Lecture 13.1: dowels of 6 to 30 mm. Yield moment and embedment serve thinner fasteners as well.
        ("dowel_spacing_along dowel_loaded_end dowel_unloaded_end", "d", between(6, 30)),
        ("bolt_unloaded_end dowel_loaded_edge", "d", between(6, 30)),
        ("yield_moment k_90_softwood k_90_lvl k_90_hardwood", "d", positive_up_to(30)),
        ("embedment_predrilled embedment_osb_predrilled embedment_plywood_predrilled", "d", positive_up_to(30)),
        # Lecture (13.2) has 2 to 20. A single dowel is let through.
        ("effective_number_dowels", "n", between(1, 20)),
        # Lecture (15.4), (15.5) and 15.3.1.
        ("withdrawal_strength_en withdrawal_en", "d", between(6, 12)),
        ("withdrawal_strength_en withdrawal_en", "l_ef/d", at_least(6)),
        ("withdrawal_en", "d_core/d", between(0.6, 0.75)),
        ("k_ax_en withdrawal_en", "alpha", between(30, 90)),
        # From memory of screw approvals, which end at 14 mm. The publications at hand print screws up to 12 mm, and in
        # the narrow face from 6 mm. For nails, the lecture ends these rules at 6 or 8 mm.
        ("embedment_driven embedment_osb embedment_plywood", "d", positive_up_to(14)),
        ("splitting_thickness splitting_thickness_sensitive", "d", positive_up_to(14)),
        ("withdrawal_narrow_face embedment_narrow_face narrow_face_thickness", "d", between(6, 14)),
        # From memory of EN 1995-1-1 6.1.5. SPAX Holzbau-Report 3B uses 1.75.
        ("reinforced_bearing", "k_c_90", between(1, 1.75)),
        # From memory of EN 1995-1-1 Tab. 2.3, with 1.2 for LVL and 1.0 in accidents. SPAX has the annex's 1.1.
        ("design_value", "gamma_M", Sides([1, 1.2, HUGE], [1 - HAIR, 1 + HAIR, 1.1, 1.2 - HAIR])),
        ("design_value_annex", "gamma_M", Sides([1, 1.1, HUGE], [1 - HAIR, 1 + HAIR, 1.1 - HAIR])),
        # Geometry.
        ("washer_area", "d_inner/d_outer", positive_up_to(1)),
        ("buckling", "d_core/d", positive_up_to(1)),
        # Chosen: the force grows without bound towards 90°.
        ("sling_force", "beta", between(0, 85)),
        # Physical: only a capacity above zero has a rope effect.
        ("rope_effect", "R_k", POSITIVE),
    ]
    for name in names.split()
}

# These cannot go to their own extremes, since a ratio ties them to a diameter that is limited.
TIED = {("withdrawal_strength_en", "l_ef"), ("withdrawal_en", "l_ef"), ("withdrawal_en", "d_core")}


def arguments_with(name, label, value):
    """Typical arguments, but for one input or ratio. The ratios that are not being tried stay as they are."""
    arguments = {parameter: PHYSICAL[parameter][1] for parameter in FORMULAS[name].parameters}
    if name == "embedment_driven_nail":
        arguments["d"] = 4
    numerator, _, denominator = label.partition("/")
    if denominator:
        return arguments | {numerator: value * arguments[denominator]}
    in_ratios = {part for formula, ratio in VALID if formula == name and "/" in ratio for part in ratio.split("/")}
    if label in in_ratios and 0 < value < math.inf:
        arguments |= {part: arguments[part] * value / arguments[label] for part in in_ratios}
    return arguments | {label: value}


@pytest.mark.filterwarnings("ignore::tablegen.errors.InputWarning")  # a limit lies far from any usual value
@pytest.mark.parametrize("name", FORMULAS)
def test_a_formula_holds_up_to_each_limit_and_refuses_beyond_it(name):
    formula = getattr(kernel, name)
    limits = {parameter: PHYSICAL[parameter][0] for parameter in formula.parameters}
    limits |= {label: sides for (listed, label), sides in VALID.items() if listed == name}
    for label, sides in limits.items():
        for value in sides.inside if (name, label) not in TIED else ():
            assert math.isfinite(formula(**arguments_with(name, label, value))), (label, value)
        for value in [*sides.outside, math.nan]:
            with pytest.raises(kernel.OutOfRange, match=refusal(label, value)):
                formula(**arguments_with(name, label, value))


def refusal(label, value):
    """A ratio that is zero or no number is refused by the name of its numerator."""
    subject = label if 0 < value < math.inf else label.partition("/")[0]
    return re.escape(f": {subject} = ")


@pytest.mark.filterwarnings("error")
def test_driving_into_timber_that_is_too_dense_gives_a_warning():
    kernel.embedment_driven(500, 8)  # Lecture 11.3.2
    with pytest.warns(InputWarning, match="predrilled"):
        kernel.embedment_driven(500 + HAIR, 8)


def test_the_lists_have_every_limit_of_the_kernel_and_nothing_else():
    assert {(name, label) for name, formula in FORMULAS.items() for label in formula.valid} <= set(VALID)
    assert [name for name, formula in FORMULAS.items() if formula.caveat and formula.caveat.unless] == [
        "embedment_driven"
    ]
    assert {name for name, _ in VALID} <= set(FORMULAS)
    assert {parameter for formula in FORMULAS.values() for parameter in formula.parameters} == set(PHYSICAL)

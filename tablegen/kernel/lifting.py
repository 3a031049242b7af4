"""Screws as lifting anchors. beta is the angle between the sling and the vertical."""

import numpy as np

from tablegen.formula import Caveat, Value, at_most, formula, governing, step
from tablegen.formula.operators import acos, cos, sin
from tablegen.kernel.quantities import (
    Angle,
    Capacity,
    Diameter,
    Embedment,
    Force,
    Gravity,
    Modification,
    SafetyFactor,
    Thickness,
    YieldMoment,
)
from tablegen.locale import translatable

# With γ_M,y = γ_M the two-hinge term is 1 / √k_mod times the standard's, which is 1.054 for k_mod = 0.9.
_NOT_THE_EUROCODE = Caveat(
    "The shear capacity follows the expert opinions on ASSY anchors, not EN 1995-1-1: the yield moment has a partial "
    "factor of its own, and no k_{mod}. With k_{mod} = 0.9 this gives up to about 5 % more than (8.9) with (2.17), and "
    "with a lower k_{mod} more still."
)


@formula(
    "F_v,Rd",
    unit="N",
    source=translatable("Expert opinions on ASSY transport anchors (2014), section 5"),
    caveat=_NOT_THE_EUROCODE,
)
def hinged_head_shear(
    d: Diameter,
    t_1: Thickness,
    f_h: Embedment,
    M_y: YieldMoment,
    F_ax: Force,
    k_mod: Modification,
    gamma_M: SafetyFactor,
    gamma_M_y: SafetyFactor,
) -> Value:
    """Design shear capacity of a screw whose head is free to turn, from the design strengths of timber and steel.

    >>> # By hand: f_h,d = 9, so mode b is 1.15 · √(2 · 30000 · 10 · 9) + 9000 / 4
    >>> round(hinged_head_shear(10, 170, 13, 39000, 13000, 0.9, 1.3, 1.3))
    4922
    """
    f_h_d = step("f_h,d", k_mod * f_h / gamma_M, "N/mm²")
    johansen = step("J_b", 1.15 * np.sqrt(2 * (M_y / gamma_M_y) * d * f_h_d), "N")
    rope = step("F_rope", k_mod * F_ax / (4 * gamma_M), "N")
    return governing(a=0.4 * t_1 * d * f_h_d, b=johansen + np.minimum(rope, johansen))


@formula("F_Ed", unit="N", source="EN 1995-1-1:2004 (8.28)")
def inclined_pull(F_ax_Rd: Capacity, F_v_Rd: Capacity, beta: Angle) -> Value:
    """The design sling force that uses up an upright screw in tension and shear together.

    >>> round(inclined_pull(3000, 4000, 30))  # By hand: 1 / √(0.75 / 3000² + 0.25 / 4000²)
    3179
    """
    return 1 / np.sqrt((cos(beta) / F_ax_Rd) ** 2 + (sin(beta) / F_v_Rd) ** 2)


@formula("N", unit="N", source="EN 1990:2002 (6.10)")
def permissible_force(F_d: Force, gamma_G: SafetyFactor) -> Value:
    """The force from self-weight whose design value is F_d.

    >>> round(permissible_force(10040, 1.35), -1)  # Würth ASSY anchor load tables, d = 10, l_g = 145: 7.44 kN
    7440.0
    """
    return F_d / gamma_G


@formula("m", unit="kg", source=translatable("statics"))
def lifted_mass(N: Force, beta: Angle, phi: SafetyFactor, g: Gravity) -> Value:
    """Mass that one sling with the force N lifts, under the dynamic factor phi.

    >>> round(lifted_mass(7436, 30, 1.3, 10))  # Würth ASSY anchor load tables, d = 10, l_g = 145, axial at 60°
    495
    """
    return N * cos(beta) / (phi * g)


@formula("N_sling", unit="N", source=translatable("statics"), valid={"beta": at_most(85)})
def sling_force(N_z: Force, beta: Angle) -> Value:
    """Force in a sling whose vertical part is N_z.

    >>> round(sling_force(6500, 60))  # By hand: 6500 / 0.5
    13000
    """
    return N_z / cos(beta)


@formula("β_max", unit="°", source=translatable("statics"))
def sling_angle_limit(N_z: Force, N_max: Capacity) -> Value:
    """The sling angle from which a vertical part N_z takes the sling force above N_max.

    >>> round(sling_angle_limit(6500, 13000), 1)  # By hand: cos 60° = 6500 / 13000
    60.0
    """
    return acos(np.minimum(1, N_z / N_max))

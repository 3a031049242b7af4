"""Screws in compression: buckling in the timber, and the reinforcement of a bearing."""

import numpy as np

from tablegen.formula import Value, at_most, between, formula, governing, step
from tablegen.kernel.quantities import Angle, Capacity, Count, Density, Diameter, Factor, Length, Strength

_E_STEEL = 210000
_IMPERFECTION = 0.49  # buckling curve c


@formula("F_ki,Rk", unit="N", source="ETA; EN 1993-1-1:2005 (6.49)", valid={"d_core/d": at_most(1)})
def buckling(d: Diameter, d_core: Diameter, f_y: Strength, rho_k: Density, alpha: Angle) -> Value:
    """Buckling capacity of a screw bedded in timber, at the angle alpha to the grain.

    >>> round(buckling(10, 6.1, 1000, 410, 90) / 1.1)  # SPAX Holzbau-Report 3B, with γ_M1 = 1.1
    17119
    """
    N_pl = step("N_pl", np.pi * d_core**2 / 4 * f_y, "N")
    c_h = step("c_h", (0.19 + 0.012 * d) * rho_k * (90 + alpha) / 180, "N/mm²")
    inertia = step("I", np.pi * d_core**4 / 64, "mm⁴")
    N_ki = step("N_ki", np.sqrt(c_h * _E_STEEL * inertia), "N")
    slenderness = step("λ", np.sqrt(N_pl / N_ki), "-")
    k = step("k", 0.5 * (1 + _IMPERFECTION * (slenderness - 0.2) + slenderness**2), "-")
    kappa = step("κ_c", np.where(slenderness <= 0.2, 1, 1 / (k + np.sqrt(k**2 - slenderness**2))), "-")
    return kappa * N_pl


@formula("R_90,d", unit="N", source="ETA", valid={"k_c_90": between(1, 1.75)})
def reinforced_bearing(
    B: Length,
    l_ef_1: Length,
    l_ef_2: Length,
    k_c_90: Factor,
    f_c_90_d: Strength,
    n: Count,
    R_ax_d: Capacity,
    R_ki_d: Capacity,
) -> Value:
    """Design capacity of a bearing reinforced by n screws, at 45° to 90° to the grain.

    l_ef_1 is the effective length at the contact face, l_ef_2 that in the plane of the screw tips.

    >>> round(reinforced_bearing(200, 330, 700, 1.75, 1.85, 15, 36144, 17119))  # SPAX Holzbau-Report 3B
    259000
    """
    timber = step("R_c,90,d", k_c_90 * B * l_ef_1 * f_c_90_d, "N")
    return governing(pushing=timber + n * R_ax_d, buckling=timber + n * R_ki_d, tips=B * l_ef_2 * f_c_90_d)

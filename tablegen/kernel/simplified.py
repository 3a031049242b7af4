"""Shear capacity from the two-hinge mode alone, with the thicknesses that this mode requires.

It comes in two families. The `annex_*` capacities have no factor 1.15 and go with `design_value_annex`; the
`two_hinge_*` capacities have it and go with `design_value`. The required thicknesses serve both.
"""

import numpy as np

from tablegen.formula import Value, formula, step
from tablegen.formula.operators import root_of
from tablegen.kernel.quantities import (
    ANNEX,
    EUROCODE,
    Angle,
    Capacity,
    Diameter,
    Embedment,
    Factor,
    Force,
    RopeCap,
    Thickness,
    YieldMoment,
)
from tablegen.locale import translatable

_NA = "DIN EN 1995-1-1/NA"


def _hinge_force(M_y: Value, f_h: Value, d: Value) -> Value:
    return np.sqrt(2 * M_y * f_h * d)


def _hinge_length(M_y: Value, f_h: Value, d: Value) -> Value:
    return np.sqrt(M_y / (f_h * d))


def _unequal_members(beta: Value) -> Value:
    return np.sqrt(2 * beta / (1 + beta))


@formula("R_k", unit="N", source=f"{_NA}:2010 (NA.110), (NA.113)", method=ANNEX)
def annex_shear(d: Diameter, f_h: Embedment, M_y: YieldMoment) -> Value:
    """Capacity per shear plane of a nail or screw between timbers, or under a thin steel plate.

    >>> round(annex_shear(8, 15.38, 20000))  # SPAX design guide 01.2013, Tab. 7.3
    2218
    """
    return _hinge_force(M_y, f_h, d)


@formula("R_k", unit="N", source=f"{_NA} 8.2.4", method=ANNEX)
def annex_shear_timber(d: Diameter, f_h_1: Embedment, f_h_2: Embedment, M_y: YieldMoment) -> Value:
    """Capacity per shear plane between timbers of different embedment strengths.

    >>> round(annex_shear_timber(10, 15, 30, 30000))  # By hand: √(4 / 3) · √(2 · 30000 · 15 · 10)
    3464
    """
    return _unequal_members(step("β", f_h_2 / f_h_1, "-")) * _hinge_force(M_y, f_h_1, d)


@formula("R_k", unit="N", source=f"{_NA}:2010 (NA.108)", method=ANNEX)
def annex_shear_thick_plate(d: Diameter, f_h: Embedment, M_y: YieldMoment) -> Value:
    """Capacity per shear plane under a thick or inner steel plate.

    >>> round(annex_shear_thick_plate(10, 15, 30000))  # By hand: √2 · √(2 · 30000 · 15 · 10) = √2 · 3000
    4243
    """
    return root_of(2, like=d) * _hinge_force(M_y, f_h, d)


@formula("F_v,Rk", unit="N", source="EN 1995-1-1:2004 (8.6f), (8.7k)", method=EUROCODE)
def two_hinge_timber(d: Diameter, f_h_1: Embedment, f_h_2: Embedment, M_y: YieldMoment) -> Value:
    """Capacity per shear plane between timbers, without rope effect.

    >>> round(two_hinge_timber(16, 29.27, 29.27, 145930))  # Vorlesung Holzbau I, example 13-1
    13445
    """
    return 1.15 * _unequal_members(step("β", f_h_2 / f_h_1, "-")) * _hinge_force(M_y, f_h_1, d)


@formula("F_v,Rk", unit="N", source="EN 1995-1-1:2004 (8.9b), (8.12k)", method=EUROCODE)
def two_hinge_thin_plate(d: Diameter, f_h: Embedment, M_y: YieldMoment) -> Value:
    """Capacity per shear plane with thin outer steel plates, without rope effect.

    >>> round(two_hinge_thin_plate(5, 17.71, 13790))  # Vorlesung Holzbau I, example 15-2
    1797
    """
    return 1.15 * _hinge_force(M_y, f_h, d)


@formula("F_v,Rk", unit="N", source="EN 1995-1-1:2004 (8.10e), (8.11h)", method=EUROCODE)
def two_hinge_thick_plate(d: Diameter, f_h: Embedment, M_y: YieldMoment) -> Value:
    """Capacity per shear plane with an inner or a thick outer steel plate, without rope effect.

    >>> round(two_hinge_thick_plate(24, 23.68, 348970), -1)  # Vorlesung Holzbau I, example 14-2: 32391 N
    32390.0
    """
    return 2.3 * np.sqrt(M_y * f_h * d)


@formula("F_v,Rk", unit="N", source=translatable("DIN EN 1995-1-1/NA 8.3.1.3, × 1.15"), method=EUROCODE)
def two_hinge_panel(d: Diameter, f_h: Embedment, M_y: YieldMoment, A: Factor) -> Value:
    """Capacity per shear plane of a nail through a panel, with the panel's f_h and its tabulated factor A.

    >>> round(two_hinge_panel(3.8, 63.49, 5790, 0.8))  # Vorlesung Holzbau I, example 11-2
    1538
    """
    return 1.15 * A * _hinge_force(M_y, f_h, d)


@formula("F_v,Rk", unit="N", source="EN 1995-1-1:2004 8.4 (5)")
def staple_shear(F_leg: Capacity, theta: Angle) -> Value:
    """Capacity of a staple from that of one leg, taken as a nail. theta is the angle between crown and grain.

    >>> round(staple_shear(300, 20))  # By hand: 2 · 300 · 0.7
    420
    """
    return 2 * F_leg * np.where(theta >= 30, 1, 0.7)


@formula("t_req", unit="mm", source=f"{_NA}:2010 (NA.103), (NA.104)")
def required_thickness(d: Diameter, f_h: Embedment, f_h_other: Embedment, M_y: YieldMoment) -> Value:
    """Thickness that the member with f_h needs in single shear, or as a side member in double shear.

    >>> round(required_thickness(3.8, 29.98, 63.49, 5790), 1)  # Vorlesung Holzbau I, example 11-2
    29.9
    """
    beta = step("β", f_h_other / f_h, "-")
    return 1.15 * (2 * np.sqrt(beta / (1 + beta)) + 2) * _hinge_length(M_y, f_h, d)


@formula("t_req", unit="mm", source=f"{_NA} 8.2.4")
def required_thickness_middle(d: Diameter, f_h: Embedment, f_h_side: Embedment, M_y: YieldMoment) -> Value:
    """Thickness that the middle member, with f_h, needs in double shear.

    >>> round(required_thickness_middle(12, 58.08, 17.21, 69070), 1)  # Vorlesung Holzbau I, example 13-2
    21.9
    """
    beta = step("β", f_h / f_h_side, "-")
    return 1.15 * (4 / np.sqrt(1 + beta)) * _hinge_length(M_y, f_h, d)


@formula("t_req", unit="mm", source=f"{_NA}:2010 (NA.112)")
def required_thickness_thin_plate(d: Diameter, f_h: Embedment, M_y: YieldMoment) -> Value:
    """Thickness that timber needs under one thin steel plate.

    >>> round(required_thickness_thin_plate(8, 15.38, 20000), 1)  # SPAX design guide 01.2013, Tab. 7.12
    50.1
    """
    return 1.15 * (2 + root_of(2, like=d)) * _hinge_length(M_y, f_h, d)


@formula("t_req", unit="mm", source=f"{_NA} 8.2.5")
def required_thickness_between_thin_plates(d: Diameter, f_h: Embedment, M_y: YieldMoment) -> Value:
    """Thickness that timber needs between two thin steel plates.

    >>> round(required_thickness_between_thin_plates(12, 25.256, 69070), 1)  # Vorlesung Holzbau I, Tab. 13-10
    49.1
    """
    return 1.15 * 2 * root_of(2, like=d) * _hinge_length(M_y, f_h, d)


@formula("t_req", unit="mm", source=f"{_NA}:2010 (NA.109)")
def required_thickness_thick_plate(d: Diameter, f_h: Embedment, M_y: YieldMoment) -> Value:
    """Thickness that timber needs beside an inner or a thick outer steel plate.

    >>> round(required_thickness_thick_plate(8, 15.38, 20000), 1)  # SPAX design guide 01.2013, Tab. 7.12
    58.6
    """
    return 4.6 * _hinge_length(M_y, f_h, d)


@formula("k_t", unit="-", source=f"{_NA} 8.2.4 (NA.2)")
def thin_member_factor(t: Thickness, t_req: Thickness) -> Value:
    """Reduction of the capacity where a member is thinner than required.

    >>> round(thin_member_factor(30, 40), 2)  # By hand: 30 / 40
    0.75
    """
    return np.minimum(1, t / t_req)


@formula("ΔR_k", unit="N", source="EN 1995-1-1:2004 8.2.2 (2)")
def rope_effect(R_k: Capacity, F_ax: Force, rope_cap: RopeCap) -> Value:
    """What the axial capacity adds to the shear capacity R_k.

    >>> round(rope_effect(917.5, 370, 0.15), 1)  # Vorlesung Holzbau I, example 11-1
    92.5
    """
    return np.minimum(F_ax / 4, rope_cap * R_k)

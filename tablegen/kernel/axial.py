"""Capacities along the axis: withdrawal, head pull-through and washers."""

import numpy as np

from tablegen.formula import Value, at_least, at_most, between, formula, governing, step
from tablegen.formula.operators import cos, sin
from tablegen.kernel.quantities import (
    IN_NARROW_FACE,
    Angle,
    AngleFactor,
    Area,
    Density,
    Diameter,
    Factor,
    HeadDiameter,
    Length,
    Strength,
    Thickness,
)

_A1 = "EN 1995-1-1:2004+A1:2008"


@formula("F_ax,Rk", unit="N", source=f"{_A1} (8.40a)")
def withdrawal(d: Diameter, l_ef: Length, f_ax: Strength, rho_k: Density, rho_a: Density, k_ax: AngleFactor) -> Value:
    """Withdrawal capacity of a thread whose f_ax is declared for the density rho_a.

    >>> round(withdrawal(8, 52, 11.7, 385, 350, 1), -1)  # Rothoblaas HBS data sheet, 8 × 100 in timber: 5.25 kN
    5250.0
    """
    return k_ax * f_ax * d * l_ef * step("k_ρ", (rho_k / rho_a) ** 0.8, "-")


@formula("F_head,Rk", unit="N", source=f"{_A1} (8.40b)")
def head_pull_through(d_head: HeadDiameter, f_head: Strength, rho_k: Density, rho_a: Density) -> Value:
    """Pull-through capacity of a head or washer whose f_head is declared for the density rho_a.

    >>> round(head_pull_through(14.5, 10.5, 385, 350), -1)  # Rothoblaas HBS data sheet, 8 × 100 in timber: 2.38 kN
    2380.0
    """
    return f_head * d_head**2 * step("k_ρ", (rho_k / rho_a) ** 0.8, "-")


@formula("f_k", unit="N/mm²", source="DIN EN 1995-1-1/NA 8.3.2", valid={"rho_k": at_most(500)})
def strength_from_density(c: Factor, rho_k: Density) -> Value:
    """Withdrawal or pull-through parameter that grows with the square of the density; c is 80 for 80·10⁻⁶ ρ².

    >>> round(strength_from_density(80, 380), 3)  # SPAX design guide 01.2013, Tab. 7.14
    11.552
    """
    return c * 1e-6 * rho_k**2


@formula("F_ax,Rk", unit="N", source="EN 1995-1-1:2004 (8.23a)")
def withdrawal_plain(d: Diameter, l_ef: Length, f_ax: Strength, k_ax: AngleFactor) -> Value:
    """Withdrawal capacity with an f_ax that already holds for the timber at hand.

    >>> round(withdrawal_plain(6, 65, 9.8, 0.922))  # SPAX design guide 01.2013, under Diagramm 7.1
    3524
    """
    return k_ax * f_ax * d * l_ef


@formula("F_head,Rk", unit="N", source="EN 1995-1-1:2004 (8.23b)")
def head_pull_through_plain(d_head: HeadDiameter, f_head: Strength) -> Value:
    """Pull-through capacity with an f_head that already holds for the member at hand.

    >>> round(head_pull_through_plain(15.1, 9.8))  # SPAX design guide 01.2013, Tab. 7.16
    2234
    """
    return f_head * d_head**2


@formula("F_head,Rk", unit="N", source="ETA")
def head_pull_through_panel(d_head: HeadDiameter, f_head: Strength, t: Thickness) -> Value:
    """Pull-through capacity in a wood-based panel of the thickness t. Under 12 mm it is at most 400 N.

    >>> round(head_pull_through_panel(15.1, 8, 12))  # SPAX design guide 01.2013, Tab. 7.16
    1824
    """
    return np.where(t < 12, np.minimum(f_head * d_head**2, 400), f_head * d_head**2)


@formula("F_ax,Rk", unit="N", source="EN 1995-1-1:2004 (8.23)")
def nail_axial(d: Diameter, t_pen: Length, f_ax: Strength, d_head: HeadDiameter, f_head: Strength) -> Value:
    """Axial capacity of a profiled nail.

    >>> round(nail_axial(4, 40, 8.152, 10, 11.552), 1)  # Vorlesung Holzbau I, example 11-3
    1155.2
    """
    return governing(withdrawal=f_ax * d * t_pen, head=f_head * d_head**2)


@formula("F_ax,Rk", unit="N", source="EN 1995-1-1:2004 (8.24)")
def nail_axial_smooth(
    d: Diameter, t_pen: Length, f_ax: Strength, t: Length, f_ax_1: Strength, d_head: HeadDiameter, f_head: Strength
) -> Value:
    """Axial capacity of a smooth nail. t and f_ax_1 belong to the member under the head.

    >>> round(nail_axial_smooth(4, 80, 3, 20, 2.5, 8, 9))  # By hand: min(3 · 4 · 80, 2.5 · 4 · 20 + 9 · 8²)
    776
    """
    return governing(withdrawal=f_ax * d * t_pen, head=f_ax_1 * d * t + f_head * d_head**2)


@formula("k_pen", unit="-", source="EN 1995-1-1:2004 8.3.2 (7)", valid={"t_pen/d": at_least(8)})
def penetration_factor_smooth(d: Diameter, t_pen: Length) -> Value:
    """Reduction of f_ax for a smooth nail that reaches less than 12 d into the timber.

    >>> round(penetration_factor_smooth(4, 44), 3)  # By hand: 44 / 16 − 2
    0.75
    """
    return np.minimum(1, t_pen / (4 * d) - 2)


@formula("k_pen", unit="-", source="EN 1995-1-1:2004 8.3.2 (7)", valid={"t_pen/d": at_least(6)})
def penetration_factor_profiled(d: Diameter, t_pen: Length) -> Value:
    """Reduction of f_ax for a profiled nail that reaches less than 8 d into the timber.

    >>> round(penetration_factor_profiled(4, 30), 3)  # By hand: 30 / 8 − 3
    0.75
    """
    return np.minimum(1, t_pen / (2 * d) - 3)


@formula("F_ax,Rk", unit="N", source="Vorlesung Holzbau I (12.3)")
def staple_axial(
    d: Diameter, t_pen: Length, f_ax: Strength, t: Length, f_ax_1: Strength, b: Length, f_head: Strength
) -> Value:
    """Axial capacity of one leg of a resin-coated staple, with the width b of crown that is counted for that leg.

    t and f_ax_1 belong to the member under the crown.

    >>> round(staple_axial(1.53, 40, 2.888, 20, 2.45, 12, 8.575), 1)  # Vorlesung Holzbau I, example 12-2
    176.7
    """
    return governing(withdrawal=f_ax * d * t_pen, head=f_ax_1 * d * t + f_head * d * b)


@formula("f_ax,k", unit="N/mm²", source=f"{_A1} (8.39)", valid={"d": between(6, 12), "l_ef/d": at_least(6)})
def withdrawal_strength_en(d: Diameter, l_ef: Length, rho_k: Density) -> Value:
    """Withdrawal strength of a screw without a declared value. Its core must be 0.6 d to 0.75 d.

    >>> round(withdrawal_strength_en(7, 70, 350), 1)  # Vorlesung Holzbau I, example 15-2
    13.9
    """
    return 0.52 * d**-0.5 * l_ef**-0.1 * rho_k**0.8


@formula("F_ax,Rk", unit="N", source=f"{_A1} (8.38), (8.40)", valid={"d_core/d": between(0.6, 0.75)})
def withdrawal_en(d: Diameter, d_core: Diameter, l_ef: Length, rho_k: Density, alpha: Angle) -> Value:
    """Withdrawal capacity of one screw without a declared f_ax.

    >>> round(withdrawal_en(7, 4.5, 70, 350, 90))  # Vorlesung Holzbau I, example 15-2
    5976
    """
    k_d = step("k_d", np.minimum(d / 8, 1), "-")
    return withdrawal_strength_en(d, l_ef, rho_k) * d * l_ef * k_d * k_ax_en(alpha)


@formula("k_ax", unit="-", source=f"{_A1} (8.38)", valid={"alpha": at_least(30)})
def k_ax_en(alpha: Angle) -> Value:
    """Factor on withdrawal for the angle between screw and grain, after the standard.

    >>> round(k_ax_en(30), 4)  # By hand: 1 / (1.2 · 0.75 + 0.25)
    0.8696
    """
    return 1 / (1.2 * cos(alpha) ** 2 + sin(alpha) ** 2)


@formula("k_ax", unit="-", source="ETA")
def k_ax_approval(alpha: Angle) -> Value:
    """Factor on withdrawal for the angle between screw and grain, as screw approvals give it.

    >>> round(k_ax_approval(40), 3)  # SPAX design guide 01.2013, under Diagramm 7.1
    0.922
    """
    return np.minimum(1, 0.3 + 0.7 * alpha / 45)


@formula("F_ax,Rk", unit="N", source="ETA", valid={"d": between(6, 14)}, caveat=IN_NARROW_FACE)
def withdrawal_narrow_face(d: Diameter, l_ef: Length) -> Value:
    """Withdrawal capacity of a thread in the narrow face of CLT.

    >>> round(withdrawal_narrow_face(8, 52), -1)  # Rothoblaas HBS data sheet, 8 × 100 in CLT: 3.70 kN
    3700.0
    """
    return 20 * d**0.8 * l_ef**0.9


@formula("A", unit="mm²", source="EN 1995-1-1:2004 8.5.2", valid={"d_inner/d_outer": at_most(1)})
def washer_area(d_outer: Diameter, d_inner: Diameter) -> Value:
    """Bearing area of a round washer.

    >>> round(washer_area(58, 14))  # Vorlesung Holzbau I, Tab. 13-11
    2488
    """
    return np.pi * (d_outer**2 - d_inner**2) / 4


@formula("F_ax,Rk", unit="N", source="EN 1995-1-1:2004 8.5.2 (2)")
def washer_bearing(A: Area, f_c_90: Strength) -> Value:
    """Tension that a bolt can pass into the timber under its washer.

    >>> round(washer_bearing(2000, 2.5))  # By hand: 3 · 2.5 · 2000
    15000
    """
    return 3 * f_c_90 * A

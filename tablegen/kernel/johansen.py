"""Shear capacity as the least of all failure modes."""

import numpy as np

from tablegen.formula import Value, formula, governing, step
from tablegen.kernel.quantities import EUROCODE, Capacity, Diameter, Embedment, Force, RopeCap, Thickness, YieldMoment


def _with_rope(label: str, johansen: Value, rope: Value, rope_cap: Value) -> Value:
    johansen = step(f"J_{label}", johansen, "N")
    return johansen + np.minimum(rope, rope_cap * johansen)


def _rope(F_ax: Value) -> Value:
    return step("F_rope", F_ax / 4, "N")


def _one_hinge(d: Value, t_1: Value, f_h_1: Value, beta: Value, M_y: Value) -> Value:
    root = np.sqrt(2 * beta * (1 + beta) + 4 * beta * (2 + beta) * M_y / (f_h_1 * d * t_1**2))
    return 1.05 * f_h_1 * t_1 * d / (2 + beta) * (root - beta)


def _two_hinges(d: Value, f_h_1: Value, beta: Value, M_y: Value) -> Value:
    return 1.15 * np.sqrt(2 * beta / (1 + beta)) * np.sqrt(2 * M_y * f_h_1 * d)


@formula("F_v,Rk", unit="N", source="EN 1995-1-1:2004 (8.6)", method=EUROCODE)
def johansen_single_shear(
    d: Diameter,
    t_1: Thickness,
    t_2: Thickness,
    f_h_1: Embedment,
    f_h_2: Embedment,
    M_y: YieldMoment,
    F_ax: Force,
    rope_cap: RopeCap,
) -> Value:
    """Capacity in single shear between timber or panels. rope_cap is 1 for screws and 0 for dowels.

    >>> # Rothoblaas HBS data sheet, worked example: 4.81 kN
    >>> round(johansen_single_shear(10, 60, 120, 15.82, 15.82, 35800, 3770, 1), -1)
    4810.0
    """
    beta = step("β", f_h_2 / f_h_1, "-")
    r = step("r", t_2 / t_1, "-")
    rope = _rope(F_ax)
    root_c = np.sqrt(beta + 2 * beta**2 * (1 + r + r**2) + beta * beta**2 * r**2)
    root_e = np.sqrt(2 * beta**2 * (1 + beta) + 4 * beta * (1 + 2 * beta) * M_y / (f_h_1 * d * t_2**2))
    return governing(
        a=f_h_1 * t_1 * d,
        b=f_h_2 * t_2 * d,
        c=_with_rope("c", f_h_1 * t_1 * d / (1 + beta) * (root_c - beta * (1 + r)), rope, rope_cap),
        d=_with_rope("d", _one_hinge(d, t_1, f_h_1, beta, M_y), rope, rope_cap),
        e=_with_rope("e", 1.05 * f_h_1 * t_2 * d / (1 + 2 * beta) * (root_e - beta), rope, rope_cap),
        f=_with_rope("f", _two_hinges(d, f_h_1, beta, M_y), rope, rope_cap),
    )


@formula("F_v,Rk", unit="N", source="EN 1995-1-1:2004 (8.7)", method=EUROCODE)
def johansen_double_shear(
    d: Diameter,
    t_1: Thickness,
    t_2: Thickness,
    f_h_1: Embedment,
    f_h_2: Embedment,
    M_y: YieldMoment,
    F_ax: Force,
    rope_cap: RopeCap,
) -> Value:
    """Capacity per shear plane in double shear. Member 1 lies on both sides, member 2 in the middle.

    >>> # By hand: mode k is 1.15 · √(2 · 30000 · 15 · 10) + 2000 / 4
    >>> round(johansen_double_shear(10, 200, 200, 15, 15, 30000, 2000, 1))
    3950
    """
    beta = step("β", f_h_2 / f_h_1, "-")
    rope = _rope(F_ax)
    return governing(
        g=f_h_1 * t_1 * d,
        h=0.5 * f_h_2 * t_2 * d,
        j=_with_rope("j", _one_hinge(d, t_1, f_h_1, beta, M_y), rope, rope_cap),
        k=_with_rope("k", _two_hinges(d, f_h_1, beta, M_y), rope, rope_cap),
    )


@formula("F_v,thin", unit="N", source="EN 1995-1-1:2004 (8.9)", method=EUROCODE)
def johansen_thin_plate(
    d: Diameter, t: Thickness, f_h: Embedment, M_y: YieldMoment, F_ax: Force, rope_cap: RopeCap
) -> Value:
    """Capacity in single shear under a steel plate of at most 0.5 d, which lets the fastener turn.

    >>> # Rothoblaas HBS data sheet, 8 × 100 in timber: 4.00 kN
    >>> round(johansen_thin_plate(8, 96, 16.918, 20100, 5253, 1), -1)
    4000.0
    """
    return governing(
        a=0.4 * f_h * t * d,
        b=_with_rope("b", 1.15 * np.sqrt(2 * M_y * f_h * d), _rope(F_ax), rope_cap),
    )


@formula("F_v,thick", unit="N", source="EN 1995-1-1:2004 (8.10)", method=EUROCODE)
def johansen_thick_plate(
    d: Diameter, t: Thickness, f_h: Embedment, M_y: YieldMoment, F_ax: Force, rope_cap: RopeCap
) -> Value:
    """Capacity in single shear under a steel plate of at least d, which clamps the fastener.

    >>> # Rothoblaas HBS data sheet, 8 × 100 in timber: 5.11 kN
    >>> round(johansen_thick_plate(8, 92, 16.918, 20100, 5253, 1), -1)
    5110.0
    """
    rope = _rope(F_ax)
    return governing(
        c=f_h * t * d,
        d=_with_rope("d", f_h * t * d * (np.sqrt(2 + 4 * M_y / (f_h * d * t**2)) - 1), rope, rope_cap),
        e=_with_rope("e", 2.3 * np.sqrt(M_y * f_h * d), rope, rope_cap),
    )


@formula("F_v,Rk", unit="N", source="EN 1995-1-1:2004 8.2.3 (1)")
def between_plates(d: Diameter, t_steel: Thickness, F_thin: Capacity, F_thick: Capacity) -> Value:
    """The thin plate's value up to 0.5 d, the thick plate's from d, and a straight line in between.

    >>> round(between_plates(8, 5, 1000, 2000))  # By hand: 1000 + 1000 · (5 − 4) / 4
    1250
    """
    return _blend(d, t_steel, F_thin, F_thick)


@formula("F_v,Rk", unit="N", source="EN 1995-1-1:2004 (8.9), (8.10)", method=EUROCODE)
def johansen_steel_plate(
    d: Diameter, t: Thickness, t_steel: Thickness, f_h: Embedment, M_y: YieldMoment, F_ax: Force, rope_cap: RopeCap
) -> Value:
    """Capacity in single shear under a steel plate of any thickness; t is the penetration into the timber.

    >>> # Rothoblaas HBS data sheet, 8 × 100 in timber: 4.00 kN
    >>> round(johansen_steel_plate(8, 96, 4, 16.918, 20100, 5253, 1), -1)
    4000.0
    """
    thin = johansen_thin_plate(d, t, f_h, M_y, F_ax, rope_cap)
    thick = johansen_thick_plate(d, t, f_h, M_y, F_ax, rope_cap)
    return _blend(d, t_steel, thin, thick)


def _blend(d: Value, t_steel: Value, thin: Value, thick: Value) -> Value:
    between = thin + (thick - thin) * (t_steel - 0.5 * d) / (0.5 * d)
    return np.where(t_steel <= 0.5 * d, thin, np.where(t_steel >= d, thick, between))


@formula("F_v,Rk", unit="N", source="EN 1995-1-1:2004 (8.11)", method=EUROCODE)
def johansen_inner_plate(
    d: Diameter, t: Thickness, f_h: Embedment, M_y: YieldMoment, F_ax: Force, rope_cap: RopeCap
) -> Value:
    """Capacity per shear plane with a steel plate of any thickness between two timbers of the thickness t.

    >>> # By hand: mode g is 20 · 40 · 10 · (√(2 + 4 · 20000 / (20 · 10 · 40²)) − 1) = 8000 · 0.5
    >>> round(johansen_inner_plate(10, 40, 20, 20000, 0, 0))
    4000
    """
    rope = _rope(F_ax)
    return governing(
        f=f_h * t * d,
        g=_with_rope("g", f_h * t * d * (np.sqrt(2 + 4 * M_y / (f_h * d * t**2)) - 1), rope, rope_cap),
        h=_with_rope("h", 2.3 * np.sqrt(M_y * f_h * d), rope, rope_cap),
    )


@formula("F_v,thin", unit="N", source="EN 1995-1-1:2004 (8.12)", method=EUROCODE)
def johansen_thin_outer_plates(
    d: Diameter, t: Thickness, f_h: Embedment, M_y: YieldMoment, F_ax: Force, rope_cap: RopeCap
) -> Value:
    """Capacity per shear plane of a timber of the thickness t between two steel plates of at most 0.5 d.

    >>> round(johansen_thin_outer_plates(10, 100, 15, 30000, 0, 0))  # By hand: mode k is 1.15 · √(2 · 30000 · 15 · 10)
    3450
    """
    return governing(
        j=0.5 * f_h * t * d,
        k=_with_rope("k", 1.15 * np.sqrt(2 * M_y * f_h * d), _rope(F_ax), rope_cap),
    )


@formula("F_v,thick", unit="N", source="EN 1995-1-1:2004 (8.13)", method=EUROCODE)
def johansen_thick_outer_plates(
    d: Diameter, t: Thickness, f_h: Embedment, M_y: YieldMoment, F_ax: Force, rope_cap: RopeCap
) -> Value:
    """Capacity per shear plane of a timber of the thickness t between two steel plates of at least d.

    >>> round(johansen_thick_outer_plates(10, 100, 20, 20000, 0, 0))  # By hand: mode m is 2.3 · √(20000 · 20 · 10)
    4600
    """
    return governing(
        l=0.5 * f_h * t * d,
        m=_with_rope("m", 2.3 * np.sqrt(M_y * f_h * d), _rope(F_ax), rope_cap),
    )

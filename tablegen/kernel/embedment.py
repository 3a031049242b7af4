"""Embedment strengths, and the yield moment that works against them."""

from tablegen.formula import Caveat, Value, at_most, between, formula
from tablegen.formula.operators import cos, sin
from tablegen.kernel.quantities import IN_NARROW_FACE, Angle, Density, Diameter, Embedment, Factor, Strength, Thickness

_TOO_DENSE_TO_DRIVE = Caveat("Timber above 500 kg/m³ has to be predrilled.", unless={"rho_k": at_most(500)})


@formula("M_y,Rk", unit="Nmm", source="EN 1995-1-1:2004 (8.14), (8.30)", valid={"d": at_most(30)})
def yield_moment(f_u: Strength, d: Diameter) -> Value:
    """Yield moment of a round nail, bolt or dowel. Screws have theirs from their approval.

    >>> round(yield_moment(600, 2))  # Vorlesung Holzbau I, Tab. 11-4
    1091
    """
    return 0.3 * f_u * d**2.6


@formula("M_y,Rk", unit="Nmm", source="EN 1995-1-1/A2:2014 (8.29)")
def yield_moment_staple(d: Diameter) -> Value:
    """Yield moment of one leg of a staple whose wire has a tensile strength of at least 800 N/mm².

    >>> round(yield_moment_staple(2))  # By hand: 150 · 2³
    1200
    """
    return 150 * d**3


@formula("f_h,k", unit="N/mm²", source="EN 1995-1-1:2004 (8.15)", valid={"d": at_most(14)}, caveat=_TOO_DENSE_TO_DRIVE)
def embedment_driven(rho_k: Density, d: Diameter) -> Value:
    """Embedment strength of timber without predrilling. Screw approvals extend it beyond the diameters of nails.

    >>> round(embedment_driven(385, 10), 2)  # Rothoblaas HBS data sheet, worked example
    15.82
    """
    return 0.082 * rho_k * d**-0.3


@formula("f_h,k", unit="N/mm²", source="EN 1995-1-1:2004 (8.15)", valid={"d": at_most(6), "rho_k": at_most(500)})
def embedment_driven_nail(rho_k: Density, d: Diameter) -> Value:
    """Embedment strength for a nail or staple without predrilling, within the limits that allow driving it.

    >>> round(embedment_driven_nail(380, 3.4), 2)  # Vorlesung Holzbau I, example 11-1
    21.59
    """
    return embedment_driven.body(rho_k, d)


@formula("f_h,k", unit="N/mm²", source="EN 1995-1-1:2004 (8.16), (8.32)", valid={"d": at_most(30)})
def embedment_predrilled(rho_k: Density, d: Diameter) -> Value:
    """Embedment strength of timber in a predrilled hole; for bolts and dowels, along the grain.

    >>> round(embedment_predrilled(425, 16), 2)  # Vorlesung Holzbau I, example 13-1
    29.27
    """
    return 0.082 * (1 - 0.01 * d) * rho_k


@formula("k_90", unit="-", source="EN 1995-1-1:2004 (8.33)", valid={"d": at_most(30)})
def k_90_softwood(d: Diameter) -> Value:
    """Ratio of the embedment strengths along and across the grain, in softwood.

    >>> round(k_90_softwood(12), 3)  # Vorlesung Holzbau I, Tab. 13-4 at 90°
    1.53
    """
    return 1.35 + 0.015 * d


@formula("k_90", unit="-", source="EN 1995-1-1:2004 (8.33)", valid={"d": at_most(30)})
def k_90_lvl(d: Diameter) -> Value:
    """Ratio of the embedment strengths along and across the grain, in LVL.

    >>> round(k_90_lvl(12), 3)  # By hand: 1.30 + 0.18
    1.48
    """
    return 1.30 + 0.015 * d


@formula("k_90", unit="-", source="EN 1995-1-1:2004 (8.33)", valid={"d": at_most(30)})
def k_90_hardwood(d: Diameter) -> Value:
    """Ratio of the embedment strengths along and across the grain, in hardwood.

    >>> round(k_90_hardwood(12), 3)  # By hand: 0.90 + 0.18
    1.08
    """
    return 0.90 + 0.015 * d


@formula("k_α", unit="-", source="EN 1995-1-1:2004 (8.31)")
def grain_angle_divisor(k_90: Factor, alpha: Angle) -> Value:
    """Divisor of the embedment strength for a force at the angle alpha to the grain.

    >>> round(grain_angle_divisor(1.53, 70), 3)  # Vorlesung Holzbau I, example 13-2
    1.468
    """
    return k_90 * sin(alpha) ** 2 + cos(alpha) ** 2


@formula("f_h,α,k", unit="N/mm²", source="EN 1995-1-1:2004 (8.31)")
def embedment_at_angle(f_h_0: Embedment, k_90: Factor, alpha: Angle) -> Value:
    """Embedment strength for a bolt or dowel whose force acts at the angle alpha to the grain.

    >>> round(embedment_at_angle(25.26, 1.53, 70), 2)  # Vorlesung Holzbau I, example 13-2
    17.21
    """
    return f_h_0 / grain_angle_divisor(k_90, alpha)


@formula("f_h,α,k", unit="N/mm²", source="ETA")
def embedment_screw_at_angle(f_h_90: Embedment, alpha: Angle) -> Value:
    """Embedment strength for a screw whose axis lies at the angle alpha to the grain.

    >>> round(embedment_screw_at_angle(17, 60), 2)  # By hand: 17 / (2.5 · 0.25 + 0.75)
    12.36
    """
    return f_h_90 / (2.5 * cos(alpha) ** 2 + sin(alpha) ** 2)


@formula("f_h,k", unit="N/mm²", source="ETA", valid={"d": between(6, 14)}, caveat=IN_NARROW_FACE)
def embedment_narrow_face(d: Diameter) -> Value:
    """Embedment strength for a screw in the narrow face of CLT.

    >>> round(embedment_narrow_face(10), 2)  # Expert opinion on ASSY transport anchors (2014, d = 10), section 5
    6.32
    """
    return 20 * d**-0.5


@formula("f_h,k", unit="N/mm²", source="EN 1995-1-1:2004 (8.22)", valid={"d": at_most(14)})
def embedment_osb(d: Diameter, t: Thickness) -> Value:
    """Embedment strength of OSB or particleboard without predrilling.

    >>> round(embedment_osb(2, 28), 1)  # Vorlesung Holzbau I, example 12-1
    55.8
    """
    return 65 * d**-0.7 * t**0.1


@formula("f_h,k", unit="N/mm²", source="EN 1995-1-1:2004 (8.37)", valid={"d": at_most(30)})
def embedment_osb_predrilled(d: Diameter, t: Thickness) -> Value:
    """Embedment strength of OSB or particleboard in a drilled hole.

    >>> round(embedment_osb_predrilled(10, 32), 2)  # By hand: 50 · 0.25119 · 2
    25.12
    """
    return 50 * d**-0.6 * t**0.2


@formula("f_h,k", unit="N/mm²", source="EN 1995-1-1:2004 (8.20)", valid={"d": at_most(14)})
def embedment_plywood(rho_k: Density, d: Diameter) -> Value:
    """Embedment strength of plywood without predrilling.

    >>> round(embedment_plywood(350, 1.53), 1)  # Vorlesung Holzbau I, example 12-2
    33.9
    """
    return 0.11 * rho_k * d**-0.3


@formula("f_h,k", unit="N/mm²", source="EN 1995-1-1:2004 (8.36)", valid={"d": at_most(30)})
def embedment_plywood_predrilled(rho_k: Density, d: Diameter) -> Value:
    """Embedment strength of plywood in a drilled hole, at any angle to the face grain.

    >>> round(embedment_plywood_predrilled(600, 3.8), 2)  # Vorlesung Holzbau I, example 11-2
    63.49
    """
    return 0.11 * (1 - 0.01 * d) * rho_k

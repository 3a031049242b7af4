"""Least spacings, distances and thicknesses. alpha is the angle between force and grain."""

import numpy as np

from tablegen.formula import Value, at_most, between, formula
from tablegen.formula.operators import cos, sin
from tablegen.kernel.quantities import Angle, Density, Diameter, Factor, Multiple

_DOWELS = "EN 1995-1-1:2004 Tab. 8.5"
_DOWEL_SIZES = {"d": between(6, 30)}


@formula("a", unit="mm", source="EN 1995-1-1:2004 Tab. 8.2–8.4")
def spacing(d: Diameter, alpha: Angle, k_0: Factor, k_cos: Multiple, k_sin: Multiple) -> Value:
    """A least distance in the form that the tables for nails, staples, screws and bolts share.

    >>> round(spacing(8, 60, 5, 7, 0), 1)  # By hand: (5 + 7 · 0.5) · 8
    68.0
    """
    return (k_0 + k_cos * cos(alpha) + k_sin * sin(alpha)) * d


@formula("a_2", unit="mm", source="abZ, ETA")
def spacing_crossed(d: Diameter, alpha_k: Angle) -> Value:
    """Spacing of two screws that cross at the angle alpha_k.

    >>> round(spacing_crossed(10, 54), 3)  # By hand: 2.5 · (1 − 0.3) · 10
    17.5
    """
    return np.maximum(1.5, 2.5 * (1 - alpha_k / 180)) * d


@formula("a_1", unit="mm", source=_DOWELS, valid=_DOWEL_SIZES)
def dowel_spacing_along(d: Diameter, alpha: Angle) -> Value:
    """Spacing of dowels along the grain.

    >>> round(dowel_spacing_along(12, 60), 1)  # By hand: (3 + 2 · 0.5) · 12
    48.0
    """
    return (3 + 2 * cos(alpha)) * d


@formula("a_3,t", unit="mm", source=_DOWELS, valid=_DOWEL_SIZES)
def dowel_loaded_end(d: Diameter) -> Value:
    """Distance of a bolt or dowel from the loaded end.

    >>> round(dowel_loaded_end(16))  # By hand: max(7 · 16, 80)
    112
    """
    return np.maximum(7 * d, 80)


@formula("a_3,c", unit="mm", source="EN 1995-1-1/A2:2014 Tab. 8.5", valid=_DOWEL_SIZES)
def dowel_unloaded_end(d: Diameter, alpha: Angle) -> Value:
    """Distance of a dowel from the unloaded end.

    >>> round(dowel_unloaded_end(16, 31), 1)  # By hand: 7 · 16 · 0.515
    57.7
    """
    return np.where(alpha <= 30, np.maximum(3.5 * d, 40), dowel_loaded_end(d) * sin(alpha))


@formula("a_3,c", unit="mm", source="EN 1995-1-1:2004 Tab. 8.4", valid=_DOWEL_SIZES)
def bolt_unloaded_end(d: Diameter, alpha: Angle) -> Value:
    """Distance of a bolt from the unloaded end.

    >>> round(bolt_unloaded_end(12, 60), 1)  # By hand: (1 + 6 · 0.866) · 12
    74.4
    """
    return np.maximum(4, 1 + 6 * sin(alpha)) * d


@formula("a_4,t", unit="mm", source=_DOWELS, valid=_DOWEL_SIZES)
def dowel_loaded_edge(d: Diameter, alpha: Angle) -> Value:
    """Distance of a bolt or dowel from the loaded edge.

    >>> round(dowel_loaded_edge(12, 90))  # By hand: (2 + 2) · 12
    48
    """
    return np.maximum((2 + 2 * sin(alpha)) * d, 3 * d)


@formula("t", unit="mm", source="EN 1995-1-1:2004 (8.18)", valid={"d": at_most(14)})
def splitting_thickness(d: Diameter, rho_k: Density) -> Value:
    """Least thickness of timber that takes a nail or screw without predrilling.

    >>> round(splitting_thickness(6, 380), 1)  # Vorlesung Holzbau I, Tab. 11-1
    45.6
    """
    return np.maximum(7 * d, (13 * d - 30) * rho_k / 400)


@formula("t", unit="mm", source="EN 1995-1-1:2004 (8.19)", valid={"d": at_most(14)})
def splitting_thickness_sensitive(d: Diameter, rho_k: Density) -> Value:
    """Least thickness of a species that splits easily, for a nail or screw without predrilling.

    >>> round(splitting_thickness_sensitive(6, 380), 1)  # Vorlesung Holzbau I, Tab. 11-1
    91.2
    """
    return np.maximum(14 * d, (13 * d - 30) * rho_k / 200)


@formula("t_CLT", unit="mm", source="ETA", valid={"d": between(6, 14)})
def narrow_face_thickness(d: Diameter) -> Value:
    """Least thickness of a CLT panel that takes a screw in its narrow face.

    >>> round(narrow_face_thickness(8))  # By hand: 10 · 8
    80
    """
    return 10 * d

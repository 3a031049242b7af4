"""The effective number of fasteners in a row or group."""

import numpy as np

from tablegen.formula import Value, at_most, between, formula, step
from tablegen.kernel.quantities import Angle, Count, Diameter, Factor, Length


@formula("n_ef", unit="-", source="EN 1995-1-1:2004 (8.17)", valid={"k_ef": between(0.5, 1)})
def effective_number_nails(n: Count, k_ef: Factor) -> Value:
    """Effective number of nails or slender screws in a row along the grain.

    >>> round(effective_number_nails(5, 0.85), 1)  # SPAX design guide 01.2013, Tab. 5.1
    3.9
    """
    return n**k_ef


@formula("n_ef", unit="-", source="EN 1995-1-1:2004 (8.34), (8.35)", valid={"n": at_most(20)})
def effective_number_dowels(n: Count, a_1: Length, d: Diameter, alpha: Angle) -> Value:
    """Effective number of bolts or dowels in a row, for a force at the angle alpha to the grain.

    >>> round(effective_number_dowels(4, 60, 12, 20), 2)  # Vorlesung Holzbau I, Tab. 13-2
    3.02
    """
    along = step("n_ef,0", np.minimum(n, n**0.9 * (a_1 / (13 * d)) ** 0.25), "-")
    return along + (n - along) * alpha / 90


@formula("n_ef", unit="-", source="EN 1995-1-1:2004 (8.41)")
def effective_number_axial(n: Count) -> Value:
    """Effective number of screws that are loaded along their axes together.

    >>> round(effective_number_axial(20), 1)  # SPAX design guide 01.2013, Tab. 5.2
    14.8
    """
    return n**0.9


@formula("n_ef", unit="-", source="ETA")
def effective_number_axial_approval(n: Count) -> Value:
    """Effective number of screws that are loaded along their axes together, as some approvals allow it.

    >>> round(effective_number_axial_approval(3), 2)  # Rothoblaas HBS data sheet, worked example
    2.7
    """
    return np.maximum(n**0.9, 0.9 * n)

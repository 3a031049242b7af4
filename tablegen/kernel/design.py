"""From characteristic to design values, and the check under tension and shear together."""

import numpy as np

from tablegen.formula import Value, at_least, formula
from tablegen.kernel.quantities import ANNEX, EUROCODE, Capacity, Force, Modification, SafetyFactor


@formula(
    "R_d", unit="N", source="EN 1995-1-1:2004 (2.17)", valid={"gamma_M": at_least(1.2, or_exactly=1)}, method=EUROCODE
)
def design_value(R_k: Force, k_mod: Modification, gamma_M: SafetyFactor) -> Value:
    """Design capacity where the timber fails. γ_M is 1 in accidental combinations; 1.1 is for `design_value_annex`.

    >>> round(design_value(13445, 0.8, 1.3))  # Vorlesung Holzbau I, example 13-1
    8274
    """
    return k_mod * R_k / gamma_M


@formula(
    "R_d", unit="N", source="DIN EN 1995-1-1/NA 8.2.4", valid={"gamma_M": at_least(1.1, or_exactly=1)}, method=ANNEX
)
def design_value_annex(R_k: Force, k_mod: Modification, gamma_M: SafetyFactor) -> Value:
    """Design capacity for the shear capacities of the German annex, which have no factor 1.15.

    >>> round(design_value_annex(2200, 0.8, 1.1))  # By hand: 0.8 · 2200 / 1.1
    1600
    """
    return design_value.body(R_k, k_mod, gamma_M)


@formula("R_d", unit="N", source="EN 1993-1-1:2005 6.1")
def design_value_steel(R_k: Force, gamma_M: SafetyFactor) -> Value:
    """Design capacity where the steel breaks or buckles, which load duration and moisture do not change.

    >>> round(design_value_steel(17000, 1.3))  # SPAX design guide 01.2013, Tab. 7.15
    13077
    """
    return R_k / gamma_M


@formula("k_mod", unit="-", source="EN 1995-1-1:2004 (2.6)")
def k_mod_joint(k_mod_1: Modification, k_mod_2: Modification) -> Value:
    """k_mod of a joint between two materials.

    >>> round(k_mod_joint(0.9, 0.4), 3)  # By hand: √0.36
    0.6
    """
    return np.sqrt(k_mod_1 * k_mod_2)


@formula("η", unit="-", source="EN 1995-1-1:2004 (8.28)")
def interaction(F_ax_Ed: Force, F_ax_Rd: Capacity, F_v_Ed: Force, F_v_Rd: Capacity) -> Value:
    """Utilisation under tension and shear together. It may reach 1.

    >>> round(interaction(300, 500, 400, 1000), 3)  # By hand: 0.6² + 0.4²
    0.52
    """
    return (F_ax_Ed / F_ax_Rd) ** 2 + (F_v_Ed / F_v_Rd) ** 2


@formula("η", unit="-", source="EN 1995-1-1:2004 (8.27)")
def interaction_linear(F_ax_Ed: Force, F_ax_Rd: Capacity, F_v_Ed: Force, F_v_Rd: Capacity) -> Value:
    """Utilisation of a smooth nail or a staple under tension and shear together. It may reach 1.

    >>> round(interaction_linear(50, 122, 135, 234), 2)  # Vorlesung Holzbau I, example 12-2
    0.99
    """
    return F_ax_Ed / F_ax_Rd + F_v_Ed / F_v_Rd

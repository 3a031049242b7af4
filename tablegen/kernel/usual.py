"""The usual range of every input of the kernel and of the standard tables, and the relations among them.

Each leaves room for any real fastener and timber, from balsa ply to beech LVL and from a staple to a threaded rod.
"""

from functools import partial

from tablegen.formula.plausibility import USUAL_RANGES, Reach, UsualRange

_BELOW_ONE = 1 - 1e-8


def _usual(
    names: str, unit: str, low: float, high: float, *, beside: str = "", power: float = 1, thread: str = "",
    reach: Reach = "everywhere", only_warns: bool = False,
) -> None:  # fmt: skip
    """Registers a range. A spec is refused if a column whose name ends in ! here lies outside it.

    No name may gain that mark, and no marked range may narrow, since stored specs must go on loading.
    """
    stops = tuple(name[:-1] for name in names.split() if name.endswith("!"))
    listed = tuple(names.replace("!", "").split())
    USUAL_RANGES.append(UsualRange(listed, unit, low, high, beside, power, thread, reach, stops, only_warns))


# Sizes.
_usual("d!", "mm", 1, 40)
_usual("d_core", "mm", 0.5, 40)
_usual("d_head d_washer d_inner d_outer", "mm", 1, 300)
_usual("L!", "mm", 5, 4000, reach="screw tables")
_usual("l_ef l_ef_1 l_ef_2 l_ef_45 t_pen t_1 t_2 t_1_45 t_2_45", "mm", 0.5, 4000)
_usual("t t_req a_1 B b", "mm", 0.5, 10_000, reach="formulas")
_usual("t_steel", "mm", 0.5, 100)
_usual("t_panel!", "mm", 3, 100)
_usual("t_min!", "mm", 10, 300)
_usual("A", "mm²", 20, 1e6, reach="formulas")
_usual("alpha alpha_k beta theta", "°", 0, 180, reach="formulas")  # over 90° a formula has no value anyway

# Timber and steel.
_usual("rho_k! rho_a! rho_max!", "kg/m³", 150, 1500)
_usual("f_h f_h_0 f_h_1 f_h_2 f_h_90 f_h_other f_h_side", "N/mm²", 1, 120)
_usual("f_ax! f_ax_1", "N/mm²", 0.5, 60)
_usual("f_head!", "N/mm²", 0.5, 80)
_usual("f_head_panel!", "N/mm²", 0.5, 40)
_usual("f_c_90 f_c_90_d", "N/mm²", 0.3, 20)
_usual("f_y! f_u", "N/mm²", 150, 2000)
_usual("M_y!", "Nmm", 100, 5e6)

# Forces: those of one fastener, then those of a joint.
_usual("f_tens N_max", "N", 200, 1.5e6)
_usual("F_ax F_leg F_thin F_thick R_ax_d R_ki_d", "N", 20, 1e6, reach="formulas")
_usual("R_ax R_ax_1 R_ax_2 R_ax_45 R_push R_head R_ki R_t R_v", "N", 20, 1.5e6, reach="screw tables")
_usual("R_k F_d N N_z F_ax_Rd F_v_Rd", "N", 20, 5e6, reach="formulas")
_usual("F_ax_Ed F_v_Ed", "N", 0, 5e6, reach="formulas")

# Factors.
_usual("k_mod! k_mod_panel k_mod_1 k_mod_2", "-", 0.1, 1.1)
_usual("gamma_M gamma_M1 gamma_M2 gamma_M_y gamma_G", "-", 1, 5)
_usual("phi", "-", 1, 5, reach="formulas")
_usual("k_ax k_ax_45", "-", 0.1, 1.25)
_usual("rope_cap k_rope splits_easily", "-", 0, 1)
_usual("mu", "-", 0, 0.8, reach="screw tables")
_usual("mu", "-", 0, 2.5)  # elsewhere it may be a shape factor for snow
_usual("n_pen!", "-", 2, 20)
_usual("n_pair", "-", 1, 2)
_usual("n_pairs", "-", 1, 100, reach="screw tables")
_usual("k_90 k_c_90", "-", 0.9, 2.5)
_usual("k_ef", "-", 0.5, 1)
_usual("A", "-", 0.5, 1.5, reach="formulas")
_usual("c", "-", 10, 200, reach="formulas")
_usual("n", "-", 1, 1000, reach="formulas")
_usual("k_0 k_cos k_sin", "-", 0, 40, reach="formulas")
_usual("g", "m/s²", 9.8, 10, reach="formulas")

# Relations.
_usual("M_y!", "Nmm", 30, 600, beside="d", power=2.6)  # 0.3 f_u d^2.6, with f_u from 100 to 2000 N/mm²
_usual("f_tens!", "N", 50, 1200, beside="d", power=2)
_usual("R_ki R_ki_1 R_ki_2", "N", 0, 1200, beside="d", power=2, reach="screw tables")
_usual("d_core!", "mm", 0.3, _BELOW_ONE, beside="d")
_usual("d_head! d_countersunk! d_flange! d_washer!", "mm", 1, 6, beside="d")
_usual("b! l_ef l_ef_45 t_pen t_1 t_2", "mm", 0, 1, beside="L", reach="screw tables")
_usual("A! t_panel", "mm", 0, _BELOW_ONE, beside="L", reach="screw tables")
_usual("b", "mm", 0.6, 1, beside="L", thread="full", reach="screw tables")

# Slips by a factor of ten. These never refuse a setting, since scripts have set such values.
_advised = partial(_usual, only_warns=True)
_advised("rho_max_lvl rho_max_hardwood", "kg/m³", 150, 1500)
# The weakest is a smooth nail in C14, with 1.68 and 5.89 N/mm². A tenth of a screw's parameter lies below that.
_advised("f_ax f_ax_1", "N/mm²", 1.6, 60)
_advised("f_ax_lvl f_ax_hardwood", "N/mm²", 4.5, 60)
_advised("f_head", "N/mm²", 4, 60)
_advised("f_head_panel", "N/mm²", 4, 40)
_advised("f_c_90", "N/mm²", 1, 18)
_advised("n_pen_narrow", "-", 2, 20)
_advised("k_edge", "-", 1, 5, reach="screw tables")
_advised("F_ki", "N", 40, 600, beside="d", power=2, reach="screw tables")
_advised("N_max", "N", 25, 500, beside="d", power=2, reach="screw tables")
_advised("t_min", "mm", 1.5, 20, beside="d", reach="screw tables")
_advised("d_hole", "mm", 0.9, 3, beside="d", reach="screw tables")
_advised("d_washer_max", "mm", 1, 9, beside="d", reach="screw tables")

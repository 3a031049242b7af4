"""The parameters that describe a product, in the order of their table."""

from typing import NamedTuple

from tablegen.text import Phrase, phrase


class ParameterKind(NamedTuple):
    title: Phrase
    symbol: str
    unit: str  # the kernel's


KINDS = {
    "d": ParameterKind(phrase("Diameter"), "d", "mm"),
    "d_core": ParameterKind(phrase("Core diameter"), "d_core", "mm"),
    "d_shank": ParameterKind(phrase("Shank diameter"), "d_shank", "mm"),
    "d_head": ParameterKind(phrase("Head diameter"), "d_head", "mm"),
    "d_washer": ParameterKind(phrase("Washer diameter"), "d_washer", "mm"),
    "d_hole": ParameterKind(phrase("Hole in the washer"), "d_hole", "mm"),
    "t_washer": ParameterKind(phrase("Washer thickness"), "t_washer", "mm"),
    "L": ParameterKind(phrase("Length"), "L", "mm"),
    "b": ParameterKind(phrase("Thread length"), "b", "mm"),
    "M_y": ParameterKind(phrase("Yield moment"), "M_y,k", "Nmm"),
    "f_tens": ParameterKind(phrase("Tensile capacity"), "f_tens,k", "N"),
    "f_u": ParameterKind(phrase("Tensile strength"), "f_u,k", "N/mm²"),
    "f_y": ParameterKind(phrase("Yield strength"), "f_y,k", "N/mm²"),
    "F_ki": ParameterKind(phrase("Buckling capacity"), "F_ki,k", "N"),
    "f_ax": ParameterKind(phrase("Withdrawal parameter"), "f_ax,k", "N/mm²"),
    "f_head": ParameterKind(phrase("Pull-through parameter"), "f_head,k", "N/mm²"),
    "f_head_washer": ParameterKind(phrase("Pull-through parameter, washer"), "f_head,k", "N/mm²"),
    "rho_a": ParameterKind(phrase("Associated density"), "rho_a", "kg/m³"),
    "rho_max": ParameterKind(phrase("Highest density"), "rho_max", "kg/m³"),
    "f_head_panel": ParameterKind(phrase("Pull-through parameter, panels"), "f_head,k", "N/mm²"),
    "f_ax_hardwood": ParameterKind(phrase("Withdrawal parameter, hardwood"), "f_ax,k", "N/mm²"),
    "f_head_hardwood": ParameterKind(phrase("Pull-through parameter, hardwood"), "f_head,k", "N/mm²"),
    "rho_a_hardwood": ParameterKind(phrase("Associated density, hardwood"), "rho_a", "kg/m³"),
    "rho_max_hardwood": ParameterKind(phrase("Highest density, hardwood"), "rho_max", "kg/m³"),
    "f_ax_lvl": ParameterKind(phrase("Withdrawal parameter, LVL"), "f_ax,k", "N/mm²"),
    "f_head_lvl": ParameterKind(phrase("Pull-through parameter, LVL"), "f_head,k", "N/mm²"),
    "rho_a_lvl": ParameterKind(phrase("Associated density, LVL"), "rho_a", "kg/m³"),
    "rho_max_lvl": ParameterKind(phrase("Highest density, LVL"), "rho_max", "kg/m³"),
    "t_min": ParameterKind(phrase("Least timber thickness"), "t_min", "mm"),
    "N_max": ParameterKind(phrase("Permitted force on the coupling"), "N_max", "N"),
}
PROFILE_LENGTH = phrase("Length of the profile")  # what a nail has for a thread
RANGED = ("L", "b")  # differ from article to article, and are shown from least to most

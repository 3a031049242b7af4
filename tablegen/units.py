"""The units that specs and tables may use, and their worth in the kernel's N, mm, kg/m³ and degrees."""

import re

from tablegen.classes import frozen
from tablegen.errors import InputError, Place, suggest


@frozen
class Unit:
    label: str
    kernel: str  # the label of the kernel's unit of the same dimension
    factor: float

    def to_kernel(self, value: float) -> float:
        # 20.1 Nm is 20100 Nmm, not the float just beside it.
        return value if self.factor == 1 else float(f"{value * self.factor:.15g}")


_FACTORS: dict[str, dict[str, float]] = {
    "-": {"%": 0.01},
    "mm": {"cm": 10, "m": 1000},
    "mm²": {"cm²": 100, "m²": 1e6},
    "mm³": {"cm³": 1e3},
    "mm⁴": {"cm⁴": 1e4},
    "N": {"kN": 1e3, "MN": 1e6},
    "Nmm": {"Ncm": 10, "Nm": 1e3, "kNmm": 1e3, "kNcm": 1e4, "kNm": 1e6},
    "N/mm": {"kN/m": 1, "kN/mm": 1e3},
    "N/mm²": {"MPa": 1, "GPa": 1e3, "kN/cm²": 10, "kN/m²": 1e-3},
    "kg/m³": {"g/cm³": 1e3},
    "°": {},
    "kg": {"t": 1e3},
    "m/s²": {},
    "m/min": {},
}
UNITS = {
    label: Unit(label, kernel, factor)
    for kernel, others in _FACTORS.items()
    for label, factor in {kernel: 1, **others}.items()
}
NO_UNIT = UNITS["-"]
LOADS = frozenset(["N", "kg"])  # the kernel units in which a capacity can be given
_POUND_FORCE, _KILOPOND = 4.4482216152605, 9.80665  # N
_FOREIGN = {
    label.casefold(): Unit(label, kernel, factor)
    for kernel, factor, labels in [
        ("N", 10, "daN"),
        ("N", _KILOPOND, "kp kgf"),
        ("N", _POUND_FORCE, "lb lbf lbs"),
        ("N", 1000 * _POUND_FORCE, "kip kips"),
        ("N/mm", 0.1, "N/cm"),
        ("N/mm", 100, "kN/cm"),
        ("N/mm", 0.001, "N/m"),
        ("mm", 25.4, "in inch inches Zoll"),
    ]
    for label in labels.split()
}
_ALIASES = {"": "-", "1": "-", "–": "-", "deg": "°", "grad": "°", "degrees": "°", "º": "°"}


def _spelling(text: str) -> str:
    return re.sub(r"[\s^·*]", "", text).translate(str.maketrans("²³⁴", "234")).casefold()


_BY_SPELLING = {_spelling(label): unit for label, unit in UNITS.items()} | {
    alias: UNITS[label] for alias, label in _ALIASES.items()
}


def find_unit(text: str) -> Unit | None:
    """Finds a unit as people type it: `N/mm2`, `n/mm^2`, `deg`."""
    return _BY_SPELLING.get(_spelling(text))


def find_printed_unit(text: str) -> Unit | None:
    """Finds a unit of a print, which may also be one that no catalog uses."""
    return find_unit(text) or _FOREIGN.get(_spelling(text))


def parse_unit(text: str, place: Place | None = None) -> Unit:
    unit = find_unit(text)
    if unit is None:
        raise InputError(f"'{text}' is not a known unit.", suggest(text, UNITS, most=len(UNITS)), place)
    return unit


def units_like(kernel: str) -> str:
    """Lists the units of one dimension, for a remedy."""
    return ", ".join(label for label, unit in UNITS.items() if unit.kernel == kernel)

"""The engineering. Each formula takes numbers or arrays in N, mm, kg/m³ and degrees, and refuses what is out of range.

Every formula that `tablegen list --formulas` shows is an attribute of this module.
"""

from tablegen.formula import FORMULAS, Formula, OutOfRange
from tablegen.kernel import (  # noqa: F401 (importing a topic registers its formulas)
    axial,
    compression,
    design,
    embedment,
    groups,
    johansen,
    lifting,
    simplified,
    spacings,
    usual,
)

__all__ = ["OutOfRange", *FORMULAS]


def __getattr__(name: str) -> Formula:
    if name in FORMULAS:
        return FORMULAS[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

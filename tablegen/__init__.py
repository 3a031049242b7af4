"""Regenerate and audit load tables of timber fasteners.

The public API is what this module exports, and the formulas in `tablegen.kernel`.
"""

from importlib import import_module

# Loading a subpackage binds its name here. That has to happen before the function `audit` takes the name, not after.
import_module("tablegen.audit")

from tablegen.api import audit, build, chart, compute, diff, explain, extract, fit, new, sweep  # noqa: E402
from tablegen.api import list_contents as list  # noqa: E402, F401 (left out of __all__, where it would hide the builtin)
from tablegen.errors import InputError, InputWarning  # noqa: E402

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "InputWarning",
    "audit",
    "build",
    "chart",
    "compute",
    "diff",
    "explain",
    "extract",
    "fit",
    "new",
    "sweep",
]


def __getattr__(name: str) -> object:
    if name == "kernel":
        return import_module("tablegen.kernel")
    raise AttributeError(f"module 'tablegen' has no attribute {name!r}")

"""Regenerate and audit load tables of timber fasteners.

The public API is what this module exports, and the formulas in `tablegen.kernel`.
"""

from importlib import import_module

TYPE_CHECKING = False  # as in typing, which is slow to import
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tablegen.api import audit, build, chart, compute, diff, explain, extract, fit, new, sweep
    from tablegen.api import list_contents as list  # noqa: F401
    from tablegen.errors import InputError, InputWarning

__version__ = "0.1.0"
# `list` is left out, where it would hide the builtin.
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

# Loading a subpackage binds its name here, once. That name is needed for the function `audit`.
import_module("tablegen.audit")
globals().pop("audit", None)


def __getattr__(name: str) -> object:
    """Imports on first use, because the command line can catch Ctrl-C only once this module has run."""
    if name == "kernel":
        return import_module("tablegen.kernel")
    if name in ("InputError", "InputWarning"):
        return getattr(import_module("tablegen.errors"), name)
    if name in (*__all__, "list"):
        return getattr(import_module("tablegen.api"), "list_contents" if name == "list" else name)
    raise AttributeError(f"module 'tablegen' has no attribute {name!r}")


def __dir__() -> "Sequence[str]":
    return sorted({*globals(), *__all__, "list", "kernel"})

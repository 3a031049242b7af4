"""Regenerate and audit load tables of timber fasteners.

The public API is what this module exports, and the formulas in `tablegen.kernel`.
"""

from importlib import import_module

TYPE_CHECKING = False  # as in typing, which is slow to import
if TYPE_CHECKING:
    from collections.abc import Sequence

    from tablegen.api.audit import audit
    from tablegen.api.build import build
    from tablegen.api.chart import chart
    from tablegen.api.compute import compute
    from tablegen.api.contents import list_contents as list  # noqa: F401
    from tablegen.api.diff import diff
    from tablegen.api.explain import explain
    from tablegen.api.extract import extract
    from tablegen.api.fit import fit
    from tablegen.api.new import new
    from tablegen.api.sweep import sweep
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


def __getattr__(name: str) -> object:
    """Imports on first use, because the command line can catch Ctrl-C only once this module has run."""
    if name == "kernel":
        return import_module("tablegen.kernel")
    if name in ("InputError", "InputWarning"):
        return getattr(import_module("tablegen.errors"), name)
    if name == "list":
        return import_module("tablegen.api.contents").list_contents
    if name in __all__:
        return getattr(import_module(f"tablegen.api.{name}"), name)
    raise AttributeError(f"module 'tablegen' has no attribute {name!r}")


def __dir__() -> "Sequence[str]":
    return sorted({*globals(), *__all__, "list", "kernel"})

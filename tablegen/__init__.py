"""Regenerate and audit load tables of timber fasteners."""

__version__ = "0.1.0"

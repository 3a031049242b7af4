"""The library of joints, materials, fasteners and conventions, and how a table is made from it."""

from tablegen.catalog.library.entries import library

__all__ = ["library"]

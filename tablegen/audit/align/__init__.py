"""Lays printed tables over computed ones, by their titles, headers and row keys and never by their results.

grids -> sections -> for each a table, its columns and its rows -> readings
"""

from tablegen.audit.align.file import align_file
from tablegen.audit.align.options import Hints

__all__ = ["Hints", "align_file"]

"""Lays printed tables over computed ones, by their titles, headers and row keys and never by their results.

grids -> sections -> for each a table, its columns and its rows -> readings
"""

from tablegen.audit.match.file import match_file
from tablegen.audit.match.options import Hints

__all__ = ["Hints", "match_file"]

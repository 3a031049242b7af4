"""Reads files as people save them: first into grids of entries, and these into printed tables or records."""

from tablegen.read.files import read_grids
from tablegen.read.grid import Entry, Span
from tablegen.read.notation import detect_notation
from tablegen.read.numbers import Notation, PrintedNumber
from tablegen.read.records import read_records

__all__ = ["Entry", "Notation", "PrintedNumber", "Span", "detect_notation", "read_grids", "read_records"]

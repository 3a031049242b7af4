"""Files as people save them, turned into grids of text; and numbers as they are printed."""

from tablegen.read.files import read_grids
from tablegen.read.grid import Box, Entry, Grid, Span
from tablegen.read.keys import Key, split_key
from tablegen.read.numbers import Notation, Printed, detect_notation, read_number
from tablegen.read.records import Column, Record, Records, read_records

__all__ = [
    "Box",
    "Column",
    "Entry",
    "Grid",
    "Key",
    "Notation",
    "Printed",
    "Record",
    "Records",
    "Span",
    "detect_notation",
    "read_grids",
    "read_number",
    "read_records",
    "split_key",
]

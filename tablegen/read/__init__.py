"""Files as people save them, turned into grids of text; and numbers as they are printed."""

from tablegen.read.files import read_grids
from tablegen.read.grid import Box, Entry, Grid, Span
from tablegen.read.keys import Key, split_key
from tablegen.read.numbers import Notation, Printed, detect_notation, read_number
from tablegen.read.records import FileRecord, RecordColumn, RecordFile, read_records

__all__ = [
    "Box",
    "Entry",
    "FileRecord",
    "Grid",
    "Key",
    "Notation",
    "Printed",
    "RecordColumn",
    "RecordFile",
    "Span",
    "detect_notation",
    "read_grids",
    "read_number",
    "read_records",
    "split_key",
]

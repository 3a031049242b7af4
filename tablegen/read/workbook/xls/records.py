"""Goes through the records of an .xls file ahead of xlrd: counts the filled cells, and keeps what xlrd passes over."""

import io
from pathlib import Path
from struct import Struct
from typing import NamedTuple

from xlrd.compdoc import CompDoc

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.workbook.sheet import locked_error

HEADER, FOOTER, CONTINUE, OBJECT, DRAWING, RULE_GROUP, RULE, TEXT = 0x14, 0x15, 0x3C, 0x5D, 0xEC, 0x1B0, 0x1B1, 0x1B6
NOTE = 0x1C
_BEGIN, _END, _SHEET, _PASSWORD, _NUMBERS = 0x809, 0x0A, 0x85, 0x2F, 0xBD
_CELLS = {0x06, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E}
_KEPT = {HEADER, FOOTER, CONTINUE, OBJECT, DRAWING, RULE_GROUP, RULE, TEXT, NOTE}
# xlrd would make a cell of each formatted blank, and is stricter than Excel about objects, notes and links.
_WITHHELD = {0xBE, 0x201, NOTE, 0x1B8, 0x800, OBJECT, DRAWING, TEXT, RULE_GROUP, RULE}
_UNUSED = b"\xff\x7f"
_BYTES_PER_NUMBER = 6
_HEAD = Struct("<HH")


class BiffRecord(NamedTuple):
    kind: int
    body: bytes


def workbook_stream(content: bytes, path: Path) -> bytearray:
    container = CompDoc(content, logfile=io.StringIO())
    if any(entry.name == "EncryptedPackage" for entry in container.dirlist):
        raise locked_error(path)
    for name in ("Workbook", "Book"):
        memory, start, length = container.locate_named_stream(name)
        if memory:
            return bytearray(memory[start : start + length])
    remedy = "Save the table as .xlsx or CSV, or export it as PDF."
    raise InputError("This is an Office file, but no workbook.", remedy, Place(path))


def sift(stream: bytearray, path: Path) -> list[list[BiffRecord]]:
    """Returns the kept records of each worksheet, and marks in the stream those that xlrd is not to read."""
    starts: list[int] = []
    kept: dict[int, list[BiffRecord]] = {}
    position = depth = count = sheet = 0
    while position + _HEAD.size <= len(stream):
        kind, length = _HEAD.unpack_from(stream, position)
        body = position + _HEAD.size
        if kind in _CELLS or kind == _NUMBERS:
            count += length // _BYTES_PER_NUMBER - 1 if kind == _NUMBERS else 1
            limits.CELLS.check(count, path)
        elif kind == _BEGIN:  # a chart begins anew inside its sheet
            depth, sheet = depth + 1, sheet if depth else position
        elif kind == _END:
            depth -= 1
        elif kind == _PASSWORD:
            raise locked_error(path)
        elif kind == _SHEET and stream[body + 5] == 0:  # else it is a chart or a macro
            starts.append(int.from_bytes(stream[body : body + 4], "little"))
        elif kind in _KEPT and depth == 1 and sheet:
            kept.setdefault(sheet, []).append(BiffRecord(kind, bytes(stream[body : body + length])))
        elif not kind and not depth:  # padding
            break
        if kind in _WITHHELD:
            stream[position : position + len(_UNUSED)] = _UNUSED
        position = body + length
    return [kept.get(start, []) for start in starts]

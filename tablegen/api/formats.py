"""Which files a build is asked for."""

import re

from tablegen.api import Names, choose
from tablegen.classes import frozen
from tablegen.errors import InputError

FORMATS = ("xlsx", "pdf", "csv", "svg", "png", "docx", "tables")
_PICTURES = frozenset({"svg", "png", "pdf"})
_WIDEST_MM = 1000  # a poster; more is a slip of the unit


@frozen
class Wanted:
    formats: frozenset[str]
    table_kinds: frozenset[str] = frozenset()  # in which each table is written alone
    table_width: float | None = None  # mm

    @classmethod
    def of(cls, formats: Names, table_width: float | str | None) -> "Wanted":
        names = formats.split(",") if isinstance(formats, str) else formats
        chosen = frozenset(choose(name.strip(), FORMATS, "--format") for name in names)
        width = None if table_width is None else _millimetres(table_width)
        kinds = _PICTURES if "tables" in chosen else chosen & _PICTURES if width else frozenset()
        if width and not kinds:
            raise InputError("--table-width is for tables as pictures.", "Add tables, svg, png or pdf to --format.")
        return cls(chosen, kinds, width)


def _millimetres(given: float | str) -> float:
    found = re.fullmatch(r"\s*(\d+(?:[.,]\d+)?)\s*(?:mm)?\s*", str(given))
    width = float(found[1].replace(",", ".")) if found else 0
    if not 0 < width <= _WIDEST_MM:
        raise InputError(f"'{given}' is no width for --table-width.", f"Give it in mm, up to {_WIDEST_MM}: 120.")
    return width

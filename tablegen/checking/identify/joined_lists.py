"""Parts a list of parameters from the load table under which it stands, where both were read as one table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, takewhile

from tablegen.checking.identify.labels import size_in
from tablegen.checking.identify.stated import LISTED, PARAMETERS, labels_of
from tablegen.checking.identify.words import input_named
from tablegen.read.printed import Entries, PrintedTable, filled, is_heading
from tablegen.read.words import split_units
from tablegen.units import find_unit

_LONE_NUMBER = re.compile(r"(?<![\w,/])\d")  # as in `Washer Ø 25 mm`, which names a group of articles
_FEWEST_HEADED = 2  # columns of parameters; one may be among those of a load table


def with_list_apart(table: PrintedTable) -> list[PrintedTable]:
    """Gives the table, and after it the list if it has one."""
    names = list(map(_name_of, table.body))
    articles = (down for down, row in enumerate(table.body) if not names[down] and _has_size(row))
    start = next(articles, len(names))
    header = next((down for down in range(start, len(names)) if _heads_parameters(table.body[down])), None)
    listed = _listed_across(names, start) if header is None else _listed_down(table.body, header)
    if not listed:
        return [table]
    rows = [table.body[down] for down in listed]
    loads = replace(table, body=[row for down, row in enumerate(table.body) if down not in listed])
    header_rows = int(header is not None)
    return [loads, replace(table, title=[], notes=[], header=rows[:header_rows], body=rows[header_rows:])]


def _has_size(row: Entries) -> bool:
    """Tells the row of an article, which has its size in one of its first two cells and its loads after that."""
    return any(entry.is_figure or size_in(entry.text) for entry in filled(row)[:-1][:2])


def _name_of(row: Entries) -> str:
    """Gives the input that a row is labelled as, if it has a value and a unit or is a pure number."""
    labels = labels_of(row)
    values = [entry for entry in filled(row) if entry.text[0].isdigit()]
    if not values or any(_LONE_NUMBER.search(split_units(text)[0]) for text in labels):
        return ""
    name = input_named(labels)
    has_unit = any(split_units(text)[1] or find_unit(text) for text in labels) or not values[0].text[-1].isdigit()
    return name if has_unit or name == "d" or len(values) == 1 else ""


def _listed_across(names: Sequence[str], start: int) -> list[int]:
    """Finds the runs of labelled rows that give a parameter. A tensile capacity alone is a result."""
    runs = [list(run) for is_named, run in groupby(range(start, len(names)), lambda d: bool(names[d])) if is_named]
    listing = [run for run in runs if any(names[down] in LISTED and names[down] != "f_tens" for down in run)]
    sizes = [down for down in range(start, listing[0][0]) if names[down] == "d"][-1:] if listing else []
    rows = [down for run in listing for down in run]
    return rows if any(names[down] == "d" for down in rows) else [*sizes, *rows]


def _heads_parameters(row: Entries) -> bool:
    names = [input_named((entry.text,)) for entry in filled(row)]
    is_header = not any(entry.is_figure for entry in row) and "d" in names and "L" not in names
    return is_header and sum(name in PARAMETERS for name in names) >= _FEWEST_HEADED


def _listed_down(rows: Sequence[Entries], header: int) -> list[int]:
    """Finds a header of parameters and the rows that have values in its columns only."""

    def is_under(down: int) -> bool:
        return not is_heading(rows[down]) and all(
            a.text for a, b in zip(rows[header], rows[down], strict=True) if b.text
        )

    below = list(takewhile(is_under, range(header + 1, len(rows))))
    return [header, *below] if below else []

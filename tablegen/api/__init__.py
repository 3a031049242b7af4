"""One module for each command, with its public function and its work. The command line calls nothing else.

A target is a bundled catalog, a catalog folder or a catalog workbook, whole or with a table: "spax", "spax/7.3".
`set` changes inputs, as --set does: {"rho_k": 420}, {"rho_k": [350, 420]}. Bad input raises `InputError`, and so does
an implausible setting unless `accept` names it. Implausible numbers in a catalog give an `InputWarning`.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.errors import InputError
from tablegen.render.csv import csv_text

if TYPE_CHECKING:
    from pandas import DataFrame

File = str | PathLike[str]
Names = str | Sequence[str]


def as_path(file: File | None) -> Path | None:
    return None if file is None else Path(file)


def choose(given: str, choices: Sequence[str], option: str) -> str:
    if given.lower() not in choices:
        raise InputError(f"'{given}' is no choice for {option}.", f"Choose from: {', '.join(choices)}.")
    return given.lower()


def as_frame(records: Iterable[Mapping[str, object]], fields: list[str] | None = None) -> DataFrame:
    from pandas import DataFrame  # which the command line does without

    return DataFrame(list(records), columns=fields)


def as_text(records: Iterable[Mapping[str, object]], kind: str, fields: Sequence[str] = ()) -> str:
    """Writes the records as "json" or "csv". `fields` is the header for when there are none."""
    listed = list(records)
    if kind == "json":
        return "[\n" + ",\n".join(json.dumps(record) for record in listed) + "\n]\n"
    return csv_text([list(listed[0] if listed else fields), *(list(record.values()) for record in listed)])

"""Reads an approval file. What it cannot read is refused or named, since a missing parameter would be fitted."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from tablegen.checking.identify.labels import diameter_in
from tablegen.checking.identify.sheet import Parameter
from tablegen.checking.identify.stated import PARAMETERS, Lines, labels_of, parameters_in
from tablegen.checking.identify.words import input_named
from tablegen.errors import InputError, Place
from tablegen.read import Entry, detect_notation
from tablegen.read.files import read_file
from tablegen.text import phrase


@dataclass
class Approval:
    parameters: dict[str, Parameter] = field(default_factory=dict)
    passed_over: list[str] = field(default_factory=list)  # the rows or columns of numbers that were not understood


def read_approval(path: Path) -> Approval:
    grids, approval = read_file(path, None).grids, Approval()
    notation = detect_notation([e for grid in grids for e in grid.entries()], "Write it without a mark for thousands.")
    for grid in grids:
        rows = [[grid.anchor(entry) for entry in row] for row in grid.rows]
        parameters = parameters_in(rows, notation, phrase("in {file}", file=path.name))
        read = {entry for parameter in parameters.values() for entry in parameter.entries.values()}
        ways: tuple[Lines, Lines] = (rows, list(zip(*rows, strict=True)))
        lines = max(ways, key=lambda way: sum(input_named(labels_of(line)) in PARAMETERS for line in way))
        _refuse_broken_values(lines, read)
        approval.parameters |= parameters
        approval.passed_over += _passed_over(lines, read)
    if not approval.parameters:
        remedy = (
            "Give a row or a column of diameters `d`, and beside it M_y, f_ax, f_head and the like, each with its unit."
        )
        raise InputError("No parameter of a fastener was found in this file.", remedy, Place(path))
    return approval


def _refuse_broken_values(lines: Lines, read: set[Entry]) -> None:
    understood = [line for line in lines if not read.isdisjoint(line)]
    positions = sorted({index for line in understood for index, entry in enumerate(line) if entry in read})
    unread = (line[index] for line in understood for index in positions if line[index] not in read)
    if broken := next((entry for entry in unread if not entry.is_number and re.search(r"^#|\d", entry.text)), None):
        remedy = "Write one number there, or leave it empty."
        raise InputError(f"'{broken.text}' cannot be read as a value.", remedy, broken.place)


def _passed_over(lines: Lines, read: set[Entry]) -> list[str]:
    return [
        label
        for line in lines
        if read.isdisjoint(line) and input_named(labels_of(line)) not in ("d", "other")
        if any(re.match(r"[≥≤<>~ ]*\d", entry.text) for entry in line)
        if not any(diameter_in(entry.text) for entry in line)
        for label in labels_of(line)[-1:]
    ]

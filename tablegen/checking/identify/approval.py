"""Reads an approval file. What it cannot read is refused or named, since a missing parameter would be fitted."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

from tablegen.checking.identify.labels import diameter_in
from tablegen.checking.identify.sheet import ALL, DataSheet, Parameter
from tablegen.checking.identify.stated import PARAMETERS, Lines, labels_of, parameters_in
from tablegen.checking.identify.words import input_named
from tablegen.checking.model import Objection
from tablegen.checking.surroundings.directions import worst_direction
from tablegen.errors import InputError, Place
from tablegen.read import Entry, detect_notation
from tablegen.read.files import read_file
from tablegen.text import Phrase, phrase, symbol

_LESS_IS_UNSAFE = ("rho_a", "d_hole", "gamma_M")  # a capacity falls as they rise


@dataclass
class Approval:
    parameters: dict[str, Parameter] = field(default_factory=dict)
    passed_over: list[str] = field(default_factory=list)  # the rows or columns of numbers that were not understood


def take_approval(sheet: DataSheet, path: Path) -> None:
    """Lets the approval go before the sheet. Where the two differ, the sheet is wrong."""
    approval = read_approval(path)
    sheet.passed_over = approval.passed_over
    for name, parameter in approval.parameters.items():
        if all(parameter.at(d) is None for d in sheet.diameters):
            sizes = ", ".join(f"{d:g}" for d in sheet.diameters)
            raise InputError(
                f"It gives {name} for none of the sheet's diameters, {sizes} mm.",
                "Check that it is the right approval. If these are not the diameters, name their column: "
                '--column "HEADER=d". `tablegen extract` shows the headers as they were read.',
                Place(path),
            )
        printed = sheet.parameters.get(name, Parameter({}, Phrase()))
        for entry, direction in _differing(sheet, name, parameter).items():
            cause = phrase("{file} gives another value for {x}.", file=path.name, x=symbol(name))
            sheet.remainder.objections.append(Objection(cause, direction).to(entry, None))
        others = {d: value for d in sheet.diameters if parameter.at(d) is None and (value := printed.at(d))}
        sheet.parameters[name] = replace(parameter, values=parameter.values | others)


def _differing(sheet: DataSheet, name: str, approved: Parameter) -> dict[Entry, str]:
    """Finds the entries that give the parameter another value, each with its direction."""
    are_unsafe = defaultdict(list)
    for printed in (each for each in sheet.printed_values if each.name == name):
        for value in map(approved.at, sheet.diameters if printed.d == ALL else [printed.d]):
            if value is not None and not math.isclose(value, printed.value):
                are_unsafe[printed.entry].append((printed.value < value) == name.startswith(_LESS_IS_UNSAFE))
    return {entry: worst_direction(each) for entry, each in are_unsafe.items()}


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

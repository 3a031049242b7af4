"""Sorts the results of a sheet's tables into columns, each with the joints that it may be."""

import math
import re
from collections.abc import Sequence
from functools import cache

from tablegen.catalog.fields import Named
from tablegen.catalog.library.choices import joint_of
from tablegen.checking.identify.headings import PASSES_THROUGH, LoadHeading
from tablegen.checking.identify.sheet import DataSheet, JointReading, Load, LoadColumn
from tablegen.checking.identify.tables import PrintedResult, TableReader
from tablegen.checking.identify.words import has, materials_in
from tablegen.checking.model import Objection
from tablegen.errors import Place
from tablegen.read import Notation
from tablegen.text import Phrase, phrase
from tablegen.units import UNITS

_NOT_CHARACTERISTIC = phrase("Permissible loads and masses rest on safety factors that the sheet does not give.")
JOINT_WITH = re.compile(r" (washer|design)\b")


def gather(sheet: DataSheet, results: dict[TableReader, list[PrintedResult]], notation: Notation) -> None:
    """Sorts the results into columns. Those with the same readings are one series, unless they share their inputs."""
    heading_of = cache(LoadHeading)
    first_titles = next(iter(results)).titles
    parts: dict[object, int] = {}
    homes: dict[tuple[object, ...], LoadColumn] = {}
    taken: dict[LoadColumn, dict[object, tuple[TableReader, int]]] = {}
    for reader, result in ((reader, each) for reader, found in results.items() for each in found):
        if result.unit is None or "d" not in result.inputs:
            continue
        titles = tuple(dict.fromkeys((*result.headings, *reader.titles, *_general(first_titles, reader.titles))))
        has_plate = "t_steel" in result.inputs and _is_under_steel(result, reader)
        heading = heading_of(result.labels, titles, sheet.fasteners[0], has_plate, frozenset(result.inputs))
        named = reader.by_user.get(result.index)
        readings = _as_named(named, heading) if named else heading.readings
        load = Load(
            result.entry, result.entry.read(notation), _completed(heading.inputs | result.inputs, sheet.fasteners[0])
        )
        if flaw := _flaw(load.inputs):
            sheet.remainder.objections.append(Objection(flaw, verdict="unchecked").to(result.entry, None))
            sheet.remainder.numbers.update({"unchecked": 1})
            continue
        key = load.article, tuple(sorted((heading.inputs | result.of_its_column).items()))
        home = (reader, result.index, result.labels, readings, result.unit)
        if home not in homes:
            alike = (c for c in sheet.columns if (c.readings, c.unit) == (readings, result.unit))
            free = (
                c
                for c in alike
                if taken[c].get(key, (reader, result.index)) == (reader, result.index) or taken[c][key][0] is not reader
            )
            part = parts.setdefault(tuple(header.texts for header in reader.headers.values()), len(parts))
            homes[home] = next(free, None) or LoadColumn(list(result.labels[::-1]), readings, result.unit, part)
            homes[home].labels = _common_labels(homes[home].labels, result.labels)
            if homes[home] not in taken:
                sheet.columns.append(homes[home])
            if (
                result.unit not in UNITS.values()
                or result.unit.kernel == "kg"
                or any(has("permissible", text) for text in heading.labels)
            ):
                homes[home].obstacle = _NOT_CHARACTERISTIC
        homes[home].loads.append(load)
        taken.setdefault(homes[home], {})[key] = reader, result.index


def _common_labels(known: list[str], labels: Sequence[str]) -> list[str]:
    """Names a series by what its columns share, or else by the first and the last of them."""
    if shared := [text for text in known if text in labels]:
        return shared
    return [f"{known[-1].partition(' … ')[0]} … {labels[0]}"] if known and labels else known


def _completed(inputs: dict[str, float], fastener: str) -> dict[str, float]:
    """Works out a screw's or nail's length from its penetration B, or else what B leaves under the head."""
    if inputs.get("A", 0) >= inputs.get("L", math.inf):  # the least thickness of a timber that holds all of the screw
        inputs = {name: value for name, value in inputs.items() if name != "A"}
    if fastener in PASSES_THROUGH or "B" not in inputs:
        return inputs
    under_head = next((inputs[name] for name in ("A", "t_panel", "t_steel") if name in inputs), 0)
    return ({"A": inputs["L"] - inputs["B"]} if "L" in inputs else {"L": under_head + inputs["B"]}) | inputs


def _flaw(inputs: dict[str, float]) -> Phrase:
    """Says why no fastener has these sizes. It is empty if one may."""
    length = inputs.get("L", math.inf)
    if min(inputs["d"], length, inputs.get("b", 1)) <= 0:
        return phrase("A size in its row is zero.")
    if inputs.get("b", 0) > length:
        return phrase("In its row, the thread is longer than the fastener.")
    return Phrase()


def _general(first: Sequence[str], own: Sequence[str]) -> Sequence[str]:
    """Gives the titles of the sheet's first table, which also hold for one that has a subtitle at most."""
    return first if len(own) < 2 else ()


def _is_under_steel(result: PrintedResult, reader: TableReader) -> bool:
    """A plate's thickness in the row belongs to the columns that name steel, or to all if the title does."""
    named = [name for text in result.labels for name in materials_in(text)]
    return "steel" in named or (not named and any("steel" in materials_in(text) for text in reader.titles))


def _as_named(role: str, heading: LoadHeading) -> tuple[JointReading, ...]:
    joint, extras = JOINT_WITH.sub("", role), JOINT_WITH.findall(role)
    name, entry, _ = joint_of(Named(joint, Place("--column")))
    angles = ["theta"] if name.startswith(("inclined", "crossed")) else ["alpha", "epsilon"]
    is_design = "design" in extras or heading.is_design
    return tuple(
        JointReading(joint, result.name, "washer" in extras, angle, (), is_design)
        for result in entry.result
        for angle in angles
    )

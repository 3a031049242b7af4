"""Sorts the results of a sheet's tables into columns, each with the joints that it may be."""

import math
import re
from collections.abc import Iterator, Sequence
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
from tablegen.units import UNITS, Unit

_NOT_CHARACTERISTIC = phrase("Permissible loads and masses rest on safety factors that the sheet does not give.")
JOINT_WITH = re.compile(r" (washer|design)\b")


def gather(sheet: DataSheet, results: dict[TableReader, list[PrintedResult]], notation: Notation) -> None:
    """Sorts the results into columns. Those with the same readings are one series, unless they share their inputs."""
    columns, fastener = _Columns(sheet.columns), sheet.fasteners[0]
    for reader, result, heading in _headed(results, fastener):
        load = Load(result.entry, result.entry.read(notation), _completed(heading.inputs | result.inputs, fastener))
        if flaw := _flaw(load.inputs):
            sheet.remainder.objections.append(Objection(flaw, verdict="unchecked").to(result.entry, None))
            sheet.remainder.numbers.update({"unchecked": 1})
        else:
            columns.add(load, reader, result, heading)


def _headed(
    results: dict[TableReader, list[PrintedResult]], fastener: str
) -> Iterator[tuple[TableReader, PrintedResult, LoadHeading]]:
    """Yields the results that have a unit and a diameter, each with what its headers and titles say."""
    heading_of = cache(LoadHeading)
    first_titles = next(iter(results)).titles
    for reader, found in results.items():
        for result in (each for each in found if each.unit and "d" in each.inputs):
            titles = tuple(dict.fromkeys((*result.headings, *reader.titles, *_general(first_titles, reader.titles))))
            has_plate = "t_steel" in result.inputs and _is_under_steel(result, reader)
            yield reader, result, heading_of(result.labels, titles, fastener, has_plate, frozenset(result.inputs))


class _Columns:
    """Finds or opens the load column for each printed column."""

    def __init__(self, columns: list[LoadColumn]) -> None:
        self._columns = columns
        self._parts: dict[object, int] = {}  # the number of each set of headers
        self._homes: dict[object, LoadColumn] = {}  # of each printed column
        self._printed_in: dict[tuple[LoadColumn, object], tuple[TableReader, int]] = {}  # by column and inputs

    def add(self, load: Load, reader: TableReader, result: PrintedResult, heading: LoadHeading) -> None:
        assert result.unit
        named = reader.by_user.get(result.index)
        readings = _as_named(named, heading) if named else heading.readings
        inputs = load.article, tuple(sorted((heading.inputs | result.of_its_column).items()))
        printed = reader, result.index, result.labels, readings, result.unit
        if printed not in self._homes:
            part = self._parts.setdefault(tuple(header.texts for header in reader.headers.values()), len(self._parts))
            alike = (each for each in self._columns if (each.readings, each.unit) == (readings, result.unit))
            column = next((each for each in alike if self._has_room(each, inputs, reader, result.index)), None)
            if column is None:
                column = LoadColumn(list(result.labels[::-1]), readings, result.unit, part)
                self._columns.append(column)
            column.labels = _common_labels(column.labels, result.labels)
            if not _is_characteristic(result.unit, heading):
                column.obstacle = _NOT_CHARACTERISTIC
            self._homes[printed] = column
        self._homes[printed].loads.append(load)
        self._printed_in[self._homes[printed], inputs] = reader, result.index

    def _has_room(self, column: LoadColumn, inputs: object, reader: TableReader, index: int) -> bool:
        """Two columns of one table with the same inputs differ in something unknown, and so are no series."""
        other_reader, other_index = self._printed_in.get((column, inputs), (reader, index))
        return other_reader is not reader or other_index == index


def _is_characteristic(unit: Unit, heading: LoadHeading) -> bool:
    is_permissible = any(has("permissible", text) for text in heading.labels)
    return unit in UNITS.values() and unit.kernel != "kg" and not is_permissible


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

"""Sorts the inputs of a workbook into the shape of the catalog: a table for each spec, and lists of single values."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from tablegen.catalog.bindings import Datum
from tablegen.catalog.library import library
from tablegen.catalog.schema import JointNode
from tablegen.catalog.specs import Spec
from tablegen.catalog.workbook.sheets import sheet_name_of
from tablegen.classes import frozen
from tablegen.errors import CellPlace, Place
from tablegen.render.document import Part, numbered_title
from tablegen.table.model import Table
from tablegen.table.products.kinds import KINDS
from tablegen.text import NO_TEXT, Phrase, join, literal, phrase, symbol
from tablegen.units import NO_UNIT, Unit

_SIZES = {"d", "L", "b"}  # which lists of articles have too
_LONG_SPEC = 25  # rows; a longer one goes behind the shorter ones
# Words by which the rows of specs are commonly found. Any other is the author's own, and stays in that language.
_KEY_NAMES = {
    "anchor": phrase("Anchor"),
    "article": phrase("Article"),
    "bolt": phrase("Bolt"),
    "distance": phrase("Distance"),
    "duration": phrase("Load duration"),
    "face": phrase("Face"),
    "fastener": phrase("Fastener"),
    "head": phrase("Head"),
    "hoisting": phrase("Hoist"),
    "product": phrase("Product"),
    "rule": phrase("Rule"),
    "service_class": phrase("Service class"),
    "size": phrase("Size"),
    "steel": phrase("Steel"),
    "strength_class": phrase("Strength class"),
    "thread": phrase("Thread"),
    "timber": phrase("Timber"),
}

Readers = Mapping[Datum, Sequence[Table]]


@frozen
class InputHeading:
    name: str
    symbol: Phrase
    unit: Unit | None
    meaning: Phrase

    @property
    def unit_text(self) -> Phrase:
        return literal(f"[{self.unit.label}]") if self.unit and self.unit is not NO_UNIT else NO_TEXT


@dataclass
class SpecGroup:
    title: Phrase
    holder: str
    keys: list[InputHeading]
    parameters: list[InputHeading]
    rows: list[tuple[Mapping[str, str], dict[str, Datum]]]  # the keys of each, and its inputs by name


@dataclass
class ListGroup:
    title: Phrase
    holder: str
    lines: list[tuple[InputHeading, list[Datum]]]  # several values where a table runs over them


def holder_of(place: Place) -> str:
    """Names the file in which an input stands, and in a catalog workbook the sheet."""
    return Path(place.file).name + (f", {place.sheet}" if isinstance(place, CellPlace) else "")


def key_name(name: str, *, is_number: bool) -> Phrase:
    """Heads a column of keys: with a symbol, unless the name is made of words."""
    is_symbol = is_number and len(symbol(name).runs("en")[0].text) <= 2
    return symbol(name) if is_symbol else _KEY_NAMES.get(name) or literal(name.replace("_", " ").capitalize())


def key_text(key: str) -> Phrase:
    """Sets a key such as `a_3_t` as a symbol, and one such as `slow_crane` as words."""
    return symbol(key) if re.fullmatch(r"[^\W\d](_\w{1,3})+", key) else literal(key.replace("_", " "))


def table_title(table: Table) -> Phrase:
    return numbered_title(Part(table.label.title, table.id))


class InputGroups:
    def __init__(self, readers: Readers, units: Mapping[Datum, Unit | None]) -> None:
        self._readers, self._units = readers, units
        tables = list(dict.fromkeys(table for each in readers.values() for table in each))
        self._specs = {holder_of(spec.place): spec for table in tables for spec in table.catalog.specs.values()}
        self._shared = {let for table in tables for let in table.catalog.about.let.values()}
        self._of_joints = {
            table: {
                name for node in table.definition.descendants() if isinstance(node, JointNode) for name in node.inputs
            }
            for table in tables
        }

    def in_order(self) -> list[SpecGroup | ListGroup]:
        """Gives the products' parameters, what all tables share, the other specs, and what single tables define."""
        of_specs: dict[str, list[Datum]] = defaultdict(list)
        of_tables: dict[tuple[Table, ...], list[Datum]] = defaultdict(list)
        for datum, tables in self._readers.items():
            if datum.keys and holder_of(datum.place) in self._specs:
                of_specs[holder_of(datum.place)].append(datum)
            else:
                of_tables[() if datum.basis == "set" or datum in self._shared else tuple(tables)].append(datum)
        specs = [self._spec_group(self._specs[holder], data) for holder, data in sorted(of_specs.items())]
        groups = [(self._rank(spec), spec) for spec in specs]
        lists = [(4 if tables else 1, self._list_group(tables, data)) for tables, data in of_tables.items()]
        ranked: list[tuple[int, SpecGroup | ListGroup]] = [*groups, *lists]
        return [group for _, group in sorted(ranked, key=lambda pair: pair[0])]

    @staticmethod
    def _rank(spec: SpecGroup) -> int:
        if any(each.name in KINDS.keys() - _SIZES for each in spec.parameters):
            return 0
        return 3 if len(spec.rows) > _LONG_SPEC else 2

    def _quantity(self, datum: Datum) -> InputHeading:
        """Words a name only where it is certain that the catalog means the same by it."""
        name, unit, tables = datum.name, self._units[datum], self._readers[datum]
        entry = tables[0].catalog.about.parameter.get(name)
        kind = KINDS.get(entry.like.text if entry and entry.like else name)
        is_of_joint = any(name in self._of_joints[table] for table in tables)
        meaning = entry.title if entry else NO_TEXT
        if kind and unit and unit.kernel == kind.unit and (datum.keys or is_of_joint or name not in _SIZES):
            meaning = meaning or kind.title
        if is_of_joint and name in library().inputs:
            meaning = meaning or library().inputs[name].meaning
        return InputHeading(name, symbol(entry.symbol if entry and entry.symbol else name), unit, meaning)

    def _spec_group(self, spec: Spec, data: list[Datum]) -> SpecGroup:
        rows: dict[tuple[int, tuple[str, ...], int], tuple[Mapping[str, str], dict[str, Datum]]] = {}
        for datum in data:
            # A table that sees a spec in its own way has data of its own, which get a further row.
            places = ((datum.place.row or 0, tuple(datum.keys.values()), copy) for copy in range(len(data)))
            free = next(place for place in places if place not in rows or datum.name not in rows[place][1])
            rows.setdefault(free, (datum.keys, {}))[1][datum.name] = datum
        first, used = next(iter(spec.rows.values())), {datum.name: datum for datum in data}
        keys = [
            InputHeading(name, key_name(name, is_number=name in spec.numeric), first[name].unit, NO_TEXT)
            for name in spec.key
        ]
        names = [name for name in dict.fromkeys([*spec.columns, *used]) if name in used and name not in spec.key]
        parameters = [self._quantity(used[name]) for name in names]
        title = sheet_name_of(spec.name) or _by_keys(parameters, keys)
        return SpecGroup(title, holder_of(spec.place), keys, parameters, [rows[place] for place in sorted(rows)])

    def _list_group(self, tables: tuple[Table, ...], data: list[Datum]) -> ListGroup:
        lines: dict[object, list[Datum]] = defaultdict(list)
        for datum in data:
            lines[datum.name, self._units[datum], datum.basis, datum.source].append(datum)
        title = table_title(tables[0]) if tables else phrase("For all tables")
        if len(tables) > 1:
            title = phrase("{title}, and {n} more", title=title, n=len(tables) - 1)
        holders = ", ".join(dict.fromkeys(holder_of(datum.place) for datum in data if datum.basis != "set"))
        return ListGroup(title, holders, [(self._quantity(each[0]), each) for each in lines.values()])


def _by_keys(parameters: list[InputHeading], keys: list[InputHeading]) -> Phrase:
    """Titles a spec by what it holds, since its name is that of a file, and has no translation."""
    values, names = (join(", ", (each.symbol for each in headings)) for headings in (parameters, keys))
    return phrase("{values} (by: {keys})", values=values, keys=names) if values else names

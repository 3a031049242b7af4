"""Finds the specs that list products by diameter, and the rows that belong to each product."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from tablegen.catalog.bindings import Datum
from tablegen.catalog.specs import Spec, SpecRow
from tablegen.classes import frozen
from tablegen.table.model import Book
from tablegen.table.products.names import ParameterNames

_METRIC_THREAD = re.compile(r"M ?(\d+(?:\.\d+)?)")


@frozen(eq=False)
class SizedSpec:
    """A spec whose rows each have a diameter."""

    spec: Spec
    diameter: str  # the name of that column

    @property
    def is_by_diameter(self) -> bool:
        """Whether it has one row for each product and diameter, and so is no list of articles."""
        return self.diameter in self.spec.key and self.spec.numeric.isdisjoint({*self.spec.key} - {self.diameter})

    @property
    def product_keys(self) -> list[str]:
        keys = self.spec.key if self.diameter in self.spec.key else ()
        return [name for name in keys if name != self.diameter and name not in self.spec.numeric]


@frozen(eq=False)
class ProductRows:
    """The rows of one product."""

    keys: dict[str, Datum]  # the texts that tell it from the others in the same specs
    rows: dict[SizedSpec, list[SpecRow]]


def diameter_of(datum: Datum) -> float | None:
    """Reads 8, or M8."""
    if isinstance(datum.value, float):
        return round(datum.value, 9)
    found = _METRIC_THREAD.fullmatch(datum.key)
    return float(found[1]) if found else None


def product_rows(book: Book, names: ParameterNames) -> Iterator[ProductRows]:
    sized = [SizedSpec(spec, name) for spec in book.catalog.specs.values() if (name := _diameter_column(spec, names))]
    for family in _families(sized, book):
        yield from _members(family)


def _diameter_column(spec: Spec, names: ParameterNames) -> str:
    if "d" in spec.numeric:
        return "d"
    for name in spec.key:
        if (
            names.kind_of(name) == "d"
            if name in spec.numeric
            else all(diameter_of(r[name]) for r in spec.rows.values())
        ):
            return name
    return ""


def _families(sized: list[SizedSpec], book: Book) -> list[list[SizedSpec]]:
    """Joins the specs that a table reads together. Two that give the same parameter are of different products."""
    headers = {id(place): each for each in sized for place in each.spec.headers.values()}
    family = {each: [each] for each in sized}
    for table in book.contents:
        read = dict.fromkeys(headers.get(id(datum.unit_place)) for datum in table.data_read)
        for one, other in combinations((each for each in sized if each in read), 2):
            joined = [each for each in sized if each in family[one] or each in family[other]]
            if one.diameter == other.diameter and not _has_rivals(joined):
                family |= dict.fromkeys(joined, joined)
    return [members for each, members in family.items() if each is members[0]]


def _has_rivals(specs: list[SizedSpec]) -> bool:
    columns = [name for each in specs if each.is_by_diameter for name in each.spec.columns if name in each.spec.numeric]
    return len(set(columns)) < len(columns)


def _members(family: list[SizedSpec]) -> Iterator[ProductRows]:
    """Splits a family by the texts in the key of the spec that has most of them."""
    leader = max(family, key=lambda each: (len(each.product_keys), each.is_by_diameter))
    kinds = {_kind(row, leader.product_keys): row for row in leader.spec.rows.values()}
    grouped: dict[SizedSpec, dict[tuple[str, ...], list[SpecRow]]] = {each: defaultdict(list) for each in family}
    shared = {each: [name for name in leader.product_keys if name in each.spec.headers] for each in family}
    for each in family:
        for row in each.spec.rows.values():
            grouped[each][_kind(row, shared[each])].append(row)
    for row in kinds.values():
        keys = {name: row[name] for name in leader.product_keys}
        yield ProductRows(keys, {each: grouped[each][_kind(row, shared[each])] for each in family})


def _kind(row: SpecRow, names: list[str]) -> tuple[str, ...]:
    return tuple(row[name].key.casefold() for name in names)

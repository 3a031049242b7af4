"""A product, with its parameters by diameter."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import field, replace
from decimal import Decimal

from tablegen.catalog.bindings import Datum
from tablegen.catalog.drawings import OwnDrawing
from tablegen.catalog.schema import HeadShape, ProductShape
from tablegen.classes import cached_property, frozen
from tablegen.table.model import Table
from tablegen.table.products.kinds import RANGED
from tablegen.text import NO_TEXT, Phrase, format_number
from tablegen.units import Unit


@frozen(eq=False)
class ProductParameter:
    name: str  # in the catalog
    kind: str  # among KINDS; empty for one that only the catalog knows
    title: Phrase
    symbol: str
    unit: Unit
    values: dict[float, list[Datum]]  # by diameter in mm

    @property
    def data(self) -> list[Datum]:
        return [datum for data in self.values.values() for datum in data]

    @property
    def is_ranged(self) -> bool:
        return self.kind in RANGED

    @cached_property
    def _decimals(self) -> int:
        return 0 if self.is_ranged else max(-int(self._exact(datum).as_tuple().exponent) for datum in set(self.data))

    def _exact(self, datum: Datum) -> Decimal:
        return Decimal(format_number(kernel_value(datum) / self.unit.factor))

    def shown(self, datum: Datum) -> Decimal:
        """Gives a value in the parameter's unit, unrounded, with as many decimals as the finest of them has."""
        return self._exact(datum) + Decimal(0).scaleb(-self._decimals)

    def at(self, diameter: float) -> list[Datum]:
        """Gives what a table of parameters shows: one value, the ends of a range, or each value that was set."""
        data = sorted({datum.value: datum for datum in self.values.get(diameter, [])}.values(), key=kernel_value)
        return list(dict.fromkeys(data[:1] + data[-1:])) if self.is_ranged else data


def kernel_value(datum: Datum) -> float:
    assert isinstance(datum.value, float)
    return datum.value


@frozen
class Looks:
    """What is known of a product's looks."""

    shape: ProductShape = "none"
    full_thread: bool = False
    heads: tuple[HeadShape, ...] = ()  # none if the catalog does not say
    picture: OwnDrawing | None = None


@frozen(eq=False)
class Product:
    name: Phrase
    diameter: ProductParameter
    parameters: list[ProductParameter]
    source: Phrase = NO_TEXT  # if the catalog names one for the whole product
    looks: Looks = Looks()
    tables: list[Table] = field(default_factory=list)  # that read it

    def as_read_by(self, tables: Collection[Table]) -> Product:
        """Leaves out the parameters and diameters that none of these tables reads."""
        own = [table for table in self.tables if table in tables]
        read = set().union(*(table.data_read for table in own))
        parameters = [_among(parameter, read, self.diameter.values) for parameter in self.parameters]
        # A condition on the diameter reads them all, and a constant belongs to them all. Neither shows which are used.
        used = {d for each in parameters for d, data in each.values.items() if any(datum.keys for datum in data)}
        diameters = used or _among(self.diameter, read, self.diameter.values).values.keys()
        kept = [_among(parameter, read, diameters) for parameter in parameters]
        diameter = _among(self.diameter, set(self.diameter.data), diameters)
        return replace(self, diameter=diameter, parameters=[each for each in kept if each.values], tables=own)


def _among(parameter: ProductParameter, data: Collection[Datum], diameters: Collection[float]) -> ProductParameter:
    values = {d: [datum for datum in own if datum in data] for d, own in parameter.values.items() if d in diameters}
    return replace(parameter, values={d: own for d, own in values.items() if own})

"""Finds the products of a catalog, and their parameters by diameter."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import lru_cache

from tablegen.catalog.bindings import Datum
from tablegen.catalog.schema import ProductEntry
from tablegen.table.model import Book, Table
from tablegen.table.names import told_apart
from tablegen.table.products.families import ProductRows, diameter_of, product_rows
from tablegen.table.products.kinds import KINDS, PROFILE_LENGTH
from tablegen.table.products.looks import kind_of_fastener, looks_of, own_name
from tablegen.table.products.model import Product, ProductParameter
from tablegen.table.products.names import ParameterNames
from tablegen.text import Phrase, join, literal

__all__ = ["Product", "ProductParameter", "literal", "products_in", "products_of"]

Values = dict[str, dict[float, list[Datum]]]  # by name and diameter


def products_in(book: Book) -> list[Product]:
    """Gives the products as far as the book's tables read them."""
    tables = set(book.contents)
    return [read for product in products_of(book) if (read := product.as_read_by(tables)).parameters]


@lru_cache(maxsize=4)  # a booklet asks for its pages, and again for each table
def products_of(book: Book) -> list[Product]:
    """Gives the products with all that the catalog has of them, those that it declares first."""
    names, entries = ParameterNames(book), book.catalog.about.product
    found = list(product_rows(book, names))
    made: list[Product | None] = []
    specific = [entry for entry in entries if entry.spec or entry.rows or entry.tables]
    for entry in entries:
        picked = [each for each in found if _picks(entry, each)]
        if entry not in specific:  # it holds for the products that have no entry of their own
            picked = [each for each in picked if not any(_picks(other, each) for other in specific)]
        made += [_from_specs(each, entry, book, names, is_alone=len(picked) == 1) for each in picked]
        made += [_from_tables(entry, book, names)] if entry.tables else []
    rest = [each for each in found if not any(_picks(entry, each) for entry in entries)]
    made += [_from_specs(each, ProductEntry.of(), book, names, is_alone=True) for each in rest]
    products = [product for product in made if product and product.parameters]
    titles = told_apart([product.name for product in products])
    return [replace(product, name=title) for product, title in zip(products, titles, strict=True)]


def _picks(entry: ProductEntry, found: ProductRows) -> bool:
    keys = {name: datum.key.casefold() for name, datum in found.keys.items()}
    is_in_spec = not entry.spec or any(each.spec.name == entry.spec.text for each in found.rows)
    return not entry.tables and is_in_spec and all(keys.get(n) == text.casefold() for n, text in entry.rows.items())


def _from_specs(
    found: ProductRows, entry: ProductEntry, book: Book, names: ParameterNames, *, is_alone: bool
) -> Product | None:
    values: Values = defaultdict(lambda: defaultdict(list))
    for sized, rows in found.rows.items():
        for row in (row for row in rows if diameter_of(row[sized.diameter])):
            for name in (name for name in row if name in sized.spec.numeric or name == sized.diameter):
                values[name][diameter_of(row[sized.diameter]) or 0] += [row[name]] * (row[name].value is not None)
    own = {datum for rows in found.rows.values() for row in rows for datum in row.values()}
    tables = [table for table in book.contents if not own.isdisjoint(table.data_read)]
    constants = [let for let in book.catalog.about.let.values() if isinstance(let, Datum)]
    title = entry.name if entry.name and is_alone else join(", ", [entry.name, own_name(found)])
    product = _product(title, next(iter(found.rows)).diameter, values, constants, entry, names)
    return product and _with_looks(product, entry, kind_of_fastener(found, tables), tables, book)


def _from_tables(entry: ProductEntry, book: Book, names: ParameterNames) -> Product | None:
    """Makes a product of the diameters and constants that some tables read."""
    tables = [table for table in book.contents if any(fnmatchcase(table.id, each.text) for each in entry.tables)]
    read = sorted({datum for table in tables for datum in table.data_read}, key=lambda datum: str(datum.place))
    values: Values = {"d": {diameter_of(datum) or 0: [] for datum in read if datum.name == "d"}}
    for datum in (datum for datum in read if datum.name == "d"):
        values["d"][diameter_of(datum) or 0].append(datum)
    product = _product(entry.name, "d", values, [datum for datum in read if not datum.keys], entry, names)
    return product and _with_looks(product, entry, kind_of_fastener(ProductRows({}, {}), tables), tables, book)


def _product(
    name: Phrase, diameter: str, values: Values, constants: list[Datum], entry: ProductEntry, names: ParameterNames
) -> Product | None:
    """`constants` hold for every diameter."""
    sizes = values.pop(diameter, {})
    general: dict[str, list[Datum]] = defaultdict(list)
    for datum in constants:
        if isinstance(datum.value, float) and datum.name not in (*values, diameter):
            general[datum.name].append(datum)
    values = values | {each: dict.fromkeys(sizes, data) for each, data in general.items()}
    wanted = [each.text for each in entry.parameters] or list(values)
    parameters = [p for each in wanted if each in values and (p := _parameter(each, values[each], sizes, names))]
    return (
        Product(name, names.diameter(diameter, sizes), sorted(parameters, key=lambda each: _rank(each, names)))
        if sizes
        else None
    )


def _parameter(
    name: str, values: dict[float, list[Datum]], sizes: Iterable[float], names: ParameterNames
) -> ProductParameter | None:
    parameter = names.parameter(name, {d: data for d, data in values.items() if data})
    if not parameter or parameter.kind == "d":
        return None
    if setting := [datum for datum in names.book.catalog.settings.get(name, ()) if isinstance(datum.value, float)]:
        # Some lengths that were set pick among the articles, which then stand for them.
        kept = {d: values.get(d, []) * parameter.is_ranged + setting for d in sorted(sizes)}
        return replace(parameter, values=kept)
    is_single = all(len({datum.value for datum in data}) == 1 for data in parameter.values.values())
    return parameter if is_single or parameter.is_ranged else None


def _rank(parameter: ProductParameter, names: ParameterNames) -> tuple[int, int]:
    """Orders parameters by their kind, and else as the catalog declares them. Lengths come before strengths."""
    kinds, declared = list(KINDS), list(names.entries)
    kind = parameter.kind or ("b" if parameter.unit.kernel == "mm" else kinds[-1])
    return kinds.index(kind), declared.index(parameter.name) if parameter.name in declared else -1


def _with_looks(product: Product, entry: ProductEntry, fastener: str, tables: list[Table], book: Book) -> Product:
    looks = looks_of(entry, fastener, book.catalog)
    is_nail = looks.shape.endswith("nail")
    parameters = [
        replace(each, title=PROFILE_LENGTH) if is_nail and each.title == KINDS["b"].title else each
        for each in product.parameters
    ]
    name = product.name or book.catalog.about.title
    return replace(product, name=name, source=entry.source, parameters=parameters, looks=looks, tables=tables)

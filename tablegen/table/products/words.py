"""What stands under the table of a product's parameters. A booklet prints it, and an audit knows it again."""

from tablegen.catalog.bindings import Datum
from tablegen.catalog.catalog import Catalog
from tablegen.table.products.model import Product
from tablegen.text import NO_TEXT, Phrase, join, phrase

SCHEMATIC = phrase("The drawings are schematic and not to scale.")
ANY_HEAD = phrase("The shape of the head is not shown.")


def footnote_on(datum: Datum) -> Phrase:
    """Says that a value is not the approval's."""
    if datum.basis == "inferred":
        return join(" ", [phrase("Inferred, not stated."), datum.source])
    return phrase("Changed for this edition.") if datum.basis == "set" else NO_TEXT


def source_line(product: Product, catalog: Catalog) -> Phrase:
    data = (datum for parameter in product.parameters for datum in parameter.data)
    stated = dict.fromkeys(datum.source for datum in data if datum.source and not footnote_on(datum))
    sources = product.source or join("; ", dict.fromkeys([catalog.about.approval, *stated]))
    return phrase("Source: {x}", x=sources) if sources else NO_TEXT

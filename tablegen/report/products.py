"""The pages that introduce the products: for each a drawing, and its parameters by diameter."""

import math
from collections import defaultdict

from tablegen.catalog.bindings import Datum
from tablegen.render.document import Drawing, Part
from tablegen.render.layout import Box, Layout
from tablegen.render.sketches.products import DRAWING_MM, own_width, product_svg
from tablegen.report.table_layout import Footnotes
from tablegen.table.model import Book
from tablegen.table.products import Product, ProductParameter, products_in
from tablegen.table.products.words import ANY_HEAD, SCHEMATIC, footnote_on, source_line
from tablegen.text import DASH, Language, Phrase, as_phrase, join, literal, phrase, symbol
from tablegen.units import NO_UNIT

_ROOM = 72  # characters for the values of one row, with two between neighbours
_LEADING = 3  # columns: name, symbol and unit
_DRAWN = ("d", "d_core", "d_shank", "d_head", "d_washer", "d_hole", "t_washer", "L", "b")
_SHAPES = {
    "screw": phrase("partially threaded screw"),
    "anchor": phrase("lifting anchor with its coupling"),
    "nail": phrase("smooth nail"),
    "profiled-nail": phrase("profiled nail"),
    "dowel": phrase("dowel"),
    "bolt": phrase("bolt with nut and washers"),
    "washer": phrase("washer"),
}
_HEADS = {
    "countersunk": phrase("countersunk head"),
    "pan": phrase("pan head"),
    "washer": phrase("washer head"),
    "cylinder": phrase("cylinder head"),
    "hexagon": phrase("hexagon head"),
}


def product_parts(book: Book, language: Language) -> list[Part]:
    parts, is_said = [], False
    for product in products_in(book):
        looks, footnotes = product.looks, Footnotes()
        is_schematic = looks.shape != "none" and not looks.picture
        layouts = [_layout(product, diameters, footnotes) for diameters in _side_by_side(product)]
        has_any_head = is_schematic and looks.shape == "screw" and not looks.heads
        drawn = join(" ", [SCHEMATIC if is_schematic and not is_said else "", ANY_HEAD if has_any_head else ""])
        closing = [text for text in (source_line(product, book.catalog), drawn) if text]
        parts.append(
            Part(product.name, layouts=layouts, footnotes=footnotes.lines(), closing=closing, drawing=_drawing(product))
        )
        is_said = is_said or is_schematic
    return parts


def tabulated(book: Book) -> set[Datum]:
    """Gives the data that these pages show. A length is not among them, as they give only its range."""
    parameters = (each for product in products_in(book) for each in product.parameters if not each.is_ranged)
    return {datum for parameter in parameters for datum in parameter.data}


def _side_by_side(product: Product) -> list[list[float]]:
    """Splits the diameters into tables of about equal width."""
    diameters = list(product.diameter.values)
    boxes = (_value(each, diameter) for each in product.parameters for diameter in diameters)
    widest = max(len(text.plain()) for box in boxes for text in box.texts("en"))
    size = math.ceil(len(diameters) / math.ceil(len(diameters) / max(_ROOM // (max(widest, 3) + 2), 1)))
    return [diameters[start : start + size] for start in range(0, len(diameters), size)]


def _layout(product: Product, diameters: list[float], footnotes: Footnotes) -> Layout:
    sizes = [product.diameter.values[diameter][0] for diameter in diameters]
    heads = [as_phrase(size.written if isinstance(size.value, float) else size.key) for size in sizes]
    rows = [
        [Box("header", [text], left=index < _LEADING) for index, text in enumerate([*_names(product.diameter), *heads])]
    ]
    for parameter in (each for each in product.parameters if any(map(each.at, diameters))):
        names = [Box("text", [text], left=True) for text in _names(parameter)]
        values = [_value(parameter, diameter) for diameter in diameters]
        notes = [tuple(map(footnote_on, parameter.at(diameter))) for diameter in diameters]
        # What holds for the whole row is marked once, at its name.
        is_alike = len({frozenset(each) for each in notes if each}) == 1
        for box, each in zip([names[0]] * len(values) if is_alike else values, notes, strict=True):
            box.marks = footnotes.marks(*each) or box.marks
        rows.append(names + values)
    for down, row in enumerate(rows):
        for across, box in enumerate(row):
            box.row, box.column = down, across
    return Layout([box for row in rows for box in row], header_rows=1, leading=_LEADING)


def _names(parameter: ProductParameter) -> list[Phrase]:
    unit = parameter.unit
    return [parameter.title, symbol(parameter.symbol), literal("" if unit is NO_UNIT else f"[{unit.label}]")]


def _value(parameter: ProductParameter, diameter: float) -> Box:
    data = parameter.at(diameter)
    numbers = [parameter.shown(datum) for datum in data]
    if len(numbers) == 1:
        is_as_written = data[0].unit in (None, parameter.unit)
        return Box("number", [as_phrase(numbers[0])], numbers[0], datum=data[0] if is_as_written else None)
    return Box("text", [join(DASH if parameter.is_ranged else "; ", map(as_phrase, numbers)) or literal(DASH)])


def _drawing(product: Product) -> Drawing | None:
    looks = product.looks
    if picture := looks.picture:
        return Drawing(lambda _: picture.svg, own_width(picture), phrase("Drawing: {x}.", x=product.name))
    if looks.shape == "none":
        return None
    drawn = [each for each in (product.diameter, *product.parameters) if each.kind in _DRAWN]
    symbols = defaultdict(list)
    for parameter in drawn:
        symbols[parameter.kind].append(parameter.symbol)
    shape = phrase("fully threaded screw") if looks.shape == "screw" and looks.full_thread else _SHAPES[looks.shape]
    description = phrase(
        "Drawing: {x}. Dimensions: {names}.",
        x=join(", ", [shape, *(_HEADS[head] for head in looks.heads)]),
        names=join("; ", (join(" ", [each.title, symbol(each.symbol)]) for each in drawn)),
    )
    return Drawing(lambda style: product_svg(looks, dict(symbols), style.theme), DRAWING_MM, description)

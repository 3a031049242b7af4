"""What a product is called and what it looks like, as far as its catalog tells."""

from collections.abc import Sequence

from tablegen.catalog.catalog import Catalog
from tablegen.catalog.library import library
from tablegen.catalog.schema import JointNode, ProductEntry, ProductShape
from tablegen.table.model import Table
from tablegen.table.products.families import ProductRows
from tablegen.table.products.model import Looks
from tablegen.text import NO_TEXT, Phrase, Run, as_phrase, join

_SHAPES: dict[str, ProductShape] = {
    "screw": "screw", "full-thread-screw": "screw", "anchor": "anchor", "nail": "nail",
    "profiled-nail": "profiled-nail", "dowel": "dowel", "bolt": "bolt",
}  # fmt: skip


def _fastener_in_key(name: str, text: str) -> str:
    """Gives the kind of fastener that the text in a key column picks, if it is one of the library's."""
    if name not in ("fastener", "thread"):
        return ""
    texts = {kind: kind if name == "fastener" else each.thread for kind, each in library().fasteners.items()}
    return next((kind for kind in texts if texts[kind] == text.casefold()), "")


def _fasteners_of(table: Table) -> set[str]:
    """Gives the kinds of fastener that a table is computed for, or else those that its sketches show."""
    catalog, nodes = table.catalog, table.definition.descendants()
    if any(isinstance(node, JointNode) for node in nodes):
        named = {node.fastener.text for node in nodes if node.fastener}
        return named or {catalog.about.fastener.text if catalog.about.fastener else "screw"}
    sketches = [node.sketch for node in nodes if node.sketch]
    return {"anchor" if s.is_lift else "full-thread-screw" if s.full_thread else s.fastener for s in sketches}


def kind_of_fastener(found: ProductRows, tables: Sequence[Table]) -> str:
    """Gives the library's kind of fastener, or nothing if the catalog leaves it open."""
    keyed = {_fastener_in_key(name, datum.key) for name, datum in found.keys.items()} - {""}
    kinds = keyed or set().union(*map(_fasteners_of, tables))
    return kinds.pop() if len(kinds) == 1 else ""


def looks_of(entry: ProductEntry, fastener: str, catalog: Catalog) -> Looks:
    shape = entry.shape or _SHAPES.get(fastener, "none")
    full_thread = fastener == "full-thread-screw" if entry.full_thread is None else entry.full_thread
    return Looks(
        shape, full_thread, tuple(entry.head), catalog.drawings.get(entry.drawing.text) if entry.drawing else None
    )


def own_name(found: ProductRows) -> Phrase:
    """Gives the words that tell a product from the others in its specs."""
    rows = [row for each, rows in found.rows.items() if each.is_by_diameter for row in rows]

    def written(column: str) -> Phrase:
        texts = {row[column].value for row in rows if column in row}
        return text if len(texts) == 1 and isinstance(text := texts.pop(), Phrase) else NO_TEXT

    def in_words(name: str) -> Phrase:
        datum = found.keys[name]
        kind = _fastener_in_key(name, datum.key)
        title = _capitalised(library().fasteners[kind].title.filled([])) if kind else as_phrase(datum.value or "")
        return written(f"{name}_name") or title

    return written("name") or written("product_name") or join(", ", map(in_words, found.keys))


def _capitalised(text: Phrase) -> Phrase:
    return Phrase.of(*((Run(first.text[0].upper() + first.text[1:]), *rest) for first, *rest in text.versions))

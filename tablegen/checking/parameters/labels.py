"""Tells which parameter the labels of a row or column name: in the booklet's words, or in a maker's."""

from collections.abc import Iterable
from functools import cache, lru_cache

from tablegen.checking.identify.words import input_named, materials_in
from tablegen.read import Notation
from tablegen.read.words import Words, squashed, words_of
from tablegen.table.products import Product, ProductParameter
from tablegen.table.products.kinds import KINDS
from tablegen.text import LANGUAGES, Phrase, design_symbol, symbol

_LONGEST_SYMBOL = 6  # letters, as in f_head,k
_SUFFIXES = {"lvl": "lvl", "hardwood": "hardwood", "osb": "panel", "particleboard": "panel", "plywood": "panel"}


@lru_cache(maxsize=1024)
def _names(text: Phrase) -> frozenset[str]:
    return frozenset(squashed(text.plain(language)) for language in LANGUAGES)


def _title_length(words: Words, title: Phrase, own_symbol: str) -> int:
    """Counts the words that a title takes up, if it begins the labels and no more than a symbol follows."""
    covered = words.covered_by(_names(title))
    rest = set(range(len(words.tokens))) - covered - words.covered_by(_names(symbol(own_symbol)))
    is_symbol = all(len(words.tokens[index]) <= _LONGEST_SYMBOL for index in rest) and len(rest) <= 1
    return len(covered) if 0 in covered and is_symbol else 0


@cache
def kind_named(texts: tuple[str, ...]) -> str:
    """Gives the kind of parameter, or the name of another input, or nothing."""
    words = words_of(texts, Notation.POINT)
    lengths = {name: _title_length(words, kind.title, kind.symbol) for name, kind in KINDS.items()}
    named = max(lengths, key=lengths.__getitem__) if any(lengths.values()) else input_named(texts)
    return _in_material(named, texts)


def _in_material(kind: str, texts: Iterable[str]) -> str:
    materials = (material.partition("_")[0] for text in texts for material in materials_in(text))
    special = (f"{kind}_{_SUFFIXES.get(material)}" for material in materials)
    return next((name for name in special if name in KINDS), kind)


def is_diameter(texts: tuple[str, ...]) -> bool:
    return bool(texts) and kind_named(texts) == "d"


def parameters_named(texts: tuple[str, ...], heading: str, product: Product) -> list[ProductParameter]:
    """Gives the parameters that the labels may mean. There are several if they do not say which head it is."""
    if not texts:
        return []
    words = words_of(texts, Notation.POINT)
    lengths = {each: _title_length(words, each.title, each.symbol) for each in product.parameters}
    longest = max(lengths.values())
    kind = _in_material(kind_named(texts), [heading])
    titled = [each for each, length in lengths.items() if length == longest > 0]
    if titled and not any(kind.startswith(f"{each.kind}_") for each in titled if each.kind):
        return titled
    alike = [each for each in product.parameters if kind and each.kind == kind]
    return alike or [each for each in product.parameters if _names(symbol(each.name)) & {*map(squashed, texts)}]


def has_other_symbol(texts: tuple[str, ...], parameter: ProductParameter, product: Product) -> bool:
    """Tells whether a label is the symbol of the design value, or of another parameter of the product."""
    rivals = {design_symbol(parameter.symbol), *(each.symbol for each in product.parameters)} - {parameter.symbol}
    printed, own = set(map(squashed, texts)), _names(symbol(parameter.symbol))
    return any(printed & _names(symbol(rival)) - own for rival in rivals)

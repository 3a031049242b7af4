"""Holds the symbols in a title, header or row label against those of the cells under them."""

import re
from collections.abc import Iterable

from tablegen.checking.model import Objection
from tablegen.checking.surroundings.situations import level_of, levels_of, wrong_level
from tablegen.checking.surroundings.subjects import Subject
from tablegen.checking.vocabulary import any_of
from tablegen.read import Notation
from tablegen.read.words import squashed, words_of
from tablegen.text import join, phrase, symbol

# Makers write R or F, with or without a comma before the last index.
_RESISTANCE = re.compile(
    r"(?<!\w)[RF][_ ]?(?:(?P<kind>(?i:v|la|ax|head|kopf|tens|t|ki|c))[, ]?)?(?:\w{1,5},)*(?P<level>[RE]?[kd])\b"
)
_SHEAR = ("v", "la")
# What each index may also be called. Pull-through is an axial capacity too, but not every axial one is pull-through.
_FITS = {"v": _SHEAR, "la": _SHEAR, "head": ("head", "kopf", "ax"), "ax": ("ax", "t"), "tens": ("tens", "t", "ax")}
_HEAD_WORDS = re.compile(any_of("head"), re.IGNORECASE)


def wrong_symbol(text: str, subject: Subject) -> Objection | None:
    """Objects to the symbol of another quantity, or of a design value over characteristic ones."""
    names = {cell.symbol for cell in subject.cells if cell.symbol}
    printed = list(_RESISTANCE.finditer(text))
    levels = set(filter(None, (level_of(f"_{found['level']}") for found in printed)))
    if objection := wrong_level(levels, levels_of(subject.cells)):
        return objection
    if not names or subject.known.table.is_example:
        return None
    if _is_other_failure(printed, names, subject) or _is_other_symbol(text, names, subject):
        return Objection(phrase("The numbers are {x}.", x=join("; ", map(symbol, sorted(names)))))
    return None


def _is_other_failure(printed: Iterable[re.Match[str]], names: set[str], subject: Subject) -> bool:
    kinds = [found["kind"] if (found := _RESISTANCE.match(name)) else None for name in names]
    if None in kinds:
        return False
    fitting = {other for kind in kinds for other in _FITS.get(str(kind), (kind, "ax"))}
    if any(_HEAD_WORDS.search(label.plain()) for label in (*subject.names, *subject.known.title)):
        fitting |= {"head", "kopf"}
    return any(found["kind"] and found["kind"].lower() not in fitting for found in printed)


def _is_other_symbol(text: str, names: set[str], subject: Subject) -> bool:
    """Tells whether the text has the symbol of other cells, or their own with another index, in place of their own."""
    words = words_of((text,), Notation.POINT)
    keys = {squashed(name) for name in names}
    if len(names) > 1 or not keys.isdisjoint(words.runs):
        return False
    (name,), (key,) = names, keys
    others = {cell.symbol for cell in subject.known.table.results if "_" in cell.symbol}
    rivals = {squashed(other) for other in others if not (_RESISTANCE.match(other) and _RESISTANCE.match(name))}
    shape = re.sub(r"\d", "0", key)[:-1]
    has_index = "0" in shape and not _RESISTANCE.match(name)
    return any(t in rivals or (has_index and re.sub(r"\d", "0", t)[:-1] == shape) for t in words.tokens)

"""Loads vocabulary.toml, the words by which a print is understood."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.locale import LANGUAGES

_RAISED = re.compile(r"(?<=m)\^?([²³])|\^\{?[-−\w.,]+\)?\}?|[⁰¹²³⁴-⁹⁺⁻⁽⁾ᵃ-ᶻʰ-ʸⁱⁿˡ-ˣ]+\)?")
_SIGNS = str.maketrans({"−": "-", "‐": "-", "‑": "-", "⌀": "Ø", "∅": "Ø", "ø": "Ø"})
_INDEX = re.compile(r"(?<=_)\{([^{}]*)\}")
_FULL_STOP = re.compile(r"(?<=[.!?])(?<!\b[zeiu]\.)(?<!\b[zeiu]\.\w\.)(?<!\b[zeiu]\. \w\.)(?<!Tab\.)\s+(?=[A-ZÄÖÜ])")
# A dot between spaces also parts the items of a list, where the next one is a `name = value` too.
_EQUATION = re.compile(r"√|= (?:min|max)? ?\{|= [^=]*?[\w)] [·/+−] (?!\S+ ?[=≤≥])[\w(]|= [^=]* (?:if|für|wenn) ")
STRENGTH_CLASS = re.compile(r"(?<![\w-])(?:[CD] ?\d\d|GL ?\d\d ?[hc])\b(?![/.,]\d)")


@dataclass(frozen=True, eq=False)
class Wording:
    """The ways in which all languages say one thing."""

    name: str
    pattern: str
    rank: int = 0

    @cached_property
    def regex(self) -> re.Pattern[str]:
        return re.compile(rf"\b(?:{self.pattern})", re.IGNORECASE)


class QuantityWords(NamedTuple):
    wording: Wording
    symbols: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Contrast:
    """Situations that exclude each other, such as a thin plate and a thick one."""

    name: str
    options: tuple[Wording, ...]
    is_mixed: bool


@lru_cache(maxsize=16384)
def plain(text: str) -> str:
    """Frees a text of footnote marks, line breaks and the variants of its signs."""
    text = _RAISED.sub(lambda found: found[1] or " ", _INDEX.sub(r"\1", text))
    text = unicodedata.normalize("NFKC", text)
    return " ".join(text.translate(_SIGNS).replace("<=", "≤").replace(">=", "≥").split())


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _wording(name: str, entry: Mapping[str, Any]) -> Wording:
    return Wording(name, "|".join(entry[language] for language in LANGUAGES if language in entry), entry.get("rank", 0))


@cache
def word(name: str) -> Wording:
    return _wording(name, _data()["words"][name])


def says(name: str, text: str) -> bool:
    """Tells whether a text has one of the words under this name."""
    return bool(word(name).regex.search(text))


@cache
def quantities() -> list[QuantityWords]:
    return [QuantityWords(_wording(name, q), tuple(q["symbols"])) for name, q in _data()["quantities"].items()]


@lru_cache(maxsize=4096)
def quantity_named(text: str) -> QuantityWords | None:
    """Finds the quantity that a text names first."""
    found = [(m.start(), -m.end(), i) for i, q in enumerate(quantities()) if (m := q.wording.regex.search(text))]
    return quantities()[min(found)[2]] if found else None


@cache
def contrasts() -> list[Contrast]:
    return [
        Contrast(
            c.get("name", ""), tuple(_wording(*option) for option in c["option"].items()), c.get("is_mixed", False)
        )
        for c in _data()["contrast"]
    ]


def contrast_named(name: str) -> Contrast:
    return next(contrast for contrast in contrasts() if contrast.name == name)


@lru_cache(maxsize=65536)
def options_in(contrast: Contrast, text: str) -> dict[Wording, str]:
    """Finds the options that a text names, each with its words. Words count for the first option that has them."""
    found = {}
    for option in contrast.options:
        whole_words = re.compile(rf"{option.regex.pattern}\w*", re.IGNORECASE)
        if match := whole_words.search(text):
            found[option] = match[0].strip("-– ")
            text = whole_words.sub(lambda words: words[0][-1] if words[0][-1] in "-–" else " ", text)
    return found


def class_densities(name: str) -> list[int]:
    """Gives the densities that the editions of the standards have for a strength class, if they know it."""
    return _data()["strength_classes"].get(name.replace(" ", ""), [])


def sentences(text: str) -> list[str]:
    """Splits a text at its full stops, but not at those of abbreviations."""
    return _FULL_STOP.split(text)


def is_equation(text: str) -> bool:
    """Tells whether a text has a formula, and not only values such as `d = 8 mm`."""
    return bool(_EQUATION.search(" ".join(text.split())))

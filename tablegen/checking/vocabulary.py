"""Loads vocabulary.toml, the words by which a print is understood."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import field, fields
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.checking.plain_text import WORD, plain
from tablegen.classes import cached_property, frozen
from tablegen.locale import LANGUAGES
from tablegen.read.words import squashed

# A dot between spaces also parts the items of a list, where the next one is a `name = value` too.
_EQUATION = r"√|= (?:min|max)? ?\{|= [^=]*?[\w)] [·/+−] (?!\S+ ?[=≤≥])[\w(]"
_SHORT_CLAIM = 8  # words, as in `One screw, predrilled, service class 1.`
_LONGEST_ITEM = 4  # words, as in `medium-term load duration`
STEEL_GRADE = re.compile(r"\bS ?\d{3}(?!\d)")
BOLT_GRADE = re.compile(r"(?<![\d.])\d{1,2}\.\d(?![.,]?\d| ?(?:mm|k?N))")
STRENGTH_CLASS = re.compile(r"(?<![\w-])(?:[CD] ?\d\d|GL ?\d\d ?[hc])\b(?![/.,]\d)")


@frozen(eq=False)
class Wording:
    """The ways in which all languages say one thing."""

    name: str
    pattern: str
    rank: int = 0
    is_special: bool = False
    is_implied: bool = False
    needs: str = ""
    values: Mapping[str, list[float]] = field(default_factory=dict)

    @cached_property
    def regex(self) -> re.Pattern[str]:
        return re.compile(rf"\b(?:{self.pattern})", re.IGNORECASE)

    @cached_property
    def whole_words(self) -> re.Pattern[str]:
        """Matches to the end of the last word, of which the pattern may have only the stem."""
        return re.compile(rf"\b(?:{self.pattern})\w*", re.IGNORECASE)


class QuantityWords(NamedTuple):
    wording: Wording
    symbols: tuple[str, ...]
    less_is_unsafe: bool


@frozen(eq=False)
class Contrast:
    """Situations that exclude each other, such as a thin plate and a thick one."""

    name: str
    options: tuple[Wording, ...]
    is_mixed: bool = False
    is_of_members: bool = False
    is_of_product: bool = False


class DesignCode(NamedTuple):
    wording: Wording
    of: str  # the name of the words for its material, unless that is timber


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _wording(name: str, entry: Mapping[str, Any]) -> Wording:
    pattern = "|".join(entry[language] for language in LANGUAGES if language in entry)
    return Wording(name, pattern, **_traits(Wording, entry))


def _traits(kind: type[Wording | Contrast], entry: Mapping[str, Any]) -> dict[str, Any]:
    """Picks what an entry gives for the optional fields of a class."""
    return {each.name: entry[each.name] for each in fields(kind) if each.name in entry.keys() - {"name"}}


@cache
def word(name: str) -> Wording:
    return _wording(name, _data()["words"][name])


def any_of(name: str) -> str:
    """Gives the words under this name as one group, for a larger pattern."""
    return f"(?:{word(name).pattern})"


@cache
def names_of(key: str) -> frozenset[str]:
    """Gives the squashed names that are listed under a key, if any are."""
    return frozenset(map(squashed, _data()["names"].get(key, ())))


def says(name: str, text: str) -> bool:
    """Tells whether a text has one of the words under this name."""
    return bool(word(name).regex.search(text))


def is_conditional(text: str) -> bool:
    """Tells whether a text speaks of other cases than the table's, or of how to get their values."""
    return says("other_case", text) or says("conversion", text)


def without_provisos(text: str) -> str:
    """Takes out `unless stated otherwise`, under which a sentence holds all the same."""
    return word("proviso").regex.sub("", text)


@cache
def design_codes() -> list[DesignCode]:
    return [DesignCode(_wording(name, code), code.get("of", "")) for name, code in _data()["design_codes"].items()]


@cache
def quantities() -> list[QuantityWords]:
    return [
        QuantityWords(_wording(name, q), tuple(q["symbols"]), q.get("less_is_unsafe", False))
        for name, q in _data()["quantities"].items()
    ]


@lru_cache(maxsize=4096)
def symbol_key(name: str) -> str:
    """Gives the form in which symbols are compared. Only that of a single letter keeps its case."""
    return name if len(name) == 1 and name.isascii() else squashed(name)


@cache
def _by_symbol() -> dict[str, QuantityWords]:
    return {symbol_key(symbol): quantity for quantity in reversed(quantities()) for symbol in quantity.symbols}


def quantity_of(symbol: str) -> QuantityWords | None:
    return _by_symbol().get(symbol_key(symbol))


@lru_cache(maxsize=4096)
def quantity_named(text: str) -> QuantityWords | None:
    """Finds the quantity that a text names first."""
    found = [(m.start(), -m.end(), i) for i, q in enumerate(quantities()) if (m := q.wording.regex.search(text))]
    return quantities()[min(found)[2]] if found else None


@cache
def contrasts() -> list[Contrast]:
    return [
        Contrast(c.get("name", ""), tuple(_wording(*option) for option in c["option"].items()), **_traits(Contrast, c))
        for c in _data()["contrast"]
    ]


def contrast_named(name: str) -> Contrast:
    return next(contrast for contrast in contrasts() if contrast.name == name)


@lru_cache(maxsize=65536)
def options_in(contrast: Contrast, text: str) -> dict[Wording, str]:
    """Finds the options that a text names, each with its words. Words count for the first option that has them."""
    found = {}
    for option in contrast.options:
        whole_words = option.whole_words
        if match := whole_words.search(text):
            found[option] = match[0].strip("-– ")
            text = whole_words.sub(lambda words: words[0][-1] if words[0][-1] in "-–" else " ", text)
    return found


@lru_cache(maxsize=8192)
def situations_in(text: str) -> frozenset[Wording]:
    """Finds the options of all contrasts that a text names."""
    return frozenset(option for contrast in contrasts() for option in options_in(contrast, plain(text)))


@cache
def _contrast_of() -> dict[Wording, Contrast]:
    return {option: contrast for contrast in contrasts() for option in contrast.options}


def option_named(name: str) -> Wording:
    return next(option for option in _contrast_of() if option.name == name)


def names_option(text: str, option: Wording) -> bool:
    return option in options_in(_contrast_of()[option], plain(text))


def without_options(contrast: Contrast, text: str) -> str:
    for words in options_in(contrast, text).values():
        text = text.replace(words, " ")
    return text


@lru_cache(maxsize=8192)
def without_situations(text: str) -> str:
    """Takes out the words of all situations, so that the `not` of `not predrilled` negates nothing else."""
    for contrast in contrasts():
        text = without_options(contrast, text)
    return text


def grade_strengths(name: str) -> list[int]:
    return _data()["steel_grades"].get(name.replace(" ", ""), [])


def is_claim(sentence: str) -> bool:
    """Tells whether a sentence says what the numbers are for, in a verb or as a list of assumptions."""
    items = re.split(r", |; ", sentence)
    is_list = len(items) > 1 and all(len(WORD.findall(item)) <= _LONGEST_ITEM for item in items)
    return is_list or says("claim", sentence) or says("definition", sentence)


def is_short(sentence: str) -> bool:
    """Tells whether a sentence is so short that it can only be an assumption, such as `Timber: C24 or better`."""
    return len(sentence.split()) <= _SHORT_CLAIM and not says("suitable", sentence)


def class_densities(name: str) -> list[int]:
    """Gives the densities that the editions of the standards have for a strength class, if they know it."""
    return _data()["strength_classes"].get(name.replace(" ", ""), [])


def is_equation(text: str) -> bool:
    """Tells whether a text has a formula, and not only values such as `d = 8 mm`."""
    return bool(re.search(f"{_EQUATION}|= [^=]* {any_of('if')} ", " ".join(text.split())))

"""Cuts a sentence into words, and tells those that decide what it says, by meanings.toml."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from tablegen.locale import LANGUAGES

NUMBER_FAMILY = "number"
_AMOUNT = r"(?= (?:(?:the|den|der|les|i) )?(?:\S+ = )?\d| d\b)"
_FIGURE = r"(?P<figure>\d+(?:[.,]\d+)*)(?:(?P<percent> ?%)|[/⁄](?P<divisor>[1-9]\d?)\b)?"
_WORD = re.compile(r"[^\W\d]\w*")
_STEM = 5  # letters, after which a word's forms may differ


class Meaning(NamedTuple):
    family: str  # whose options exclude each other
    option: str


class SentenceWord(NamedTuple):
    """A word or figure, or several words that have one meaning."""

    text: str
    meaning: Meaning | None = None
    matters: tuple[str, ...] = ()  # if it is only "added" or "dropped"

    @property
    def key(self) -> Meaning | str:
        return self.meaning or stem_of(self.text)

    @property
    def is_figure(self) -> bool:
        return self.text[0].isdigit()


def stem_of(word: str) -> str:
    return word.lower().removesuffix("s")[:_STEM]


def stems_in(sentence: str) -> set[str]:
    return set(map(stem_of, _WORD.findall(sentence)))


@cache
def _entries() -> tuple[re.Pattern[str], dict[str, SentenceWord]]:
    """Gives one pattern for all words, and what the name of each of its groups stands for."""
    families = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    patterns, meant = [], dict[str, SentenceWord]()
    for family, entries in families.items():
        for name, entry in entries.items():
            words = "|".join(entry[language] for language in LANGUAGES if language in entry).replace("#", _AMOUNT)
            group = f"entry{len(meant)}"
            signs = f"|{entry['signs']}" if "signs" in entry else ""
            patterns.append(rf"(?P<{group}>(?:{words})(?!\w){signs})")
            meant[group] = SentenceWord(name, Meaning(family, entry.get("means", name)), (*entry.get("matters", ()),))
    return re.compile("|".join([*patterns, _FIGURE, _WORD.pattern])), meant


def negation() -> SentenceWord:
    return words_in("not")[0]


@lru_cache(maxsize=4096)
def words_in(sentence: str) -> tuple[SentenceWord, ...]:
    return tuple(_words(sentence))


def _words(sentence: str) -> Iterator[SentenceWord]:
    pattern, meant = _entries()
    lowered = "".join(letter.lower()[0] for letter in sentence).replace("-", " ")  # of the same length
    for found in pattern.finditer(lowered):
        text = sentence[found.start() : found.end()]
        if found["figure"]:
            yield SentenceWord(text, Meaning(NUMBER_FAMILY, _value(found)))
        else:
            yield meant[found.lastgroup]._replace(text=text) if found.lastgroup else SentenceWord(text)


def _value(found: re.Match[str]) -> str:
    """Gives `0.25` for `0,25`, `25 %` and `1/4`, as for `a quarter`."""
    figure = found["figure"].replace(",", ".")
    if figure.count(".") > 1:  # a clause
        return figure
    divisor = 100 if found["percent"] else int(found["divisor"] or 1)
    return f"{round(float(figure) / divisor, 3):g}"

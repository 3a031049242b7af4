"""Compares labels whatever their case, spacing, subscripts, footnote marks and decimal mark."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from tablegen.read import Notation
from tablegen.read.numbers import read_text
from tablegen.text import LANGUAGES, Phrase
from tablegen.units import UNITS, find_unit

POINT, COMMA = Notation("."), Notation(",")
FOREIGN_FORCE = re.compile(r"daN|kp|kgf|lbf?|lbs|kips?")

_RAISED = re.compile(r"[⁰¹²³⁴-⁹⁺⁻⁽⁾ᵃ-ᶻʰ-ʸⁱⁿˡ-ˣ]+\)?|\^[-−\d.,]+|\(\w\)")
_PLAIN_MARKS = re.compile(r"(?<!\S)(?:\w\))+")
_SQUARE = re.compile(r"\[([^\[\]]*)\]")
_ROUND_OR_IN = re.compile(r"\(([^()]+)\)|(?<!\S)(?:in|IN|In|/) +([^\s,;:()]+)")
_TIMES = re.compile(r"(?<=\d)\s*x\s*(?=\d)")
_TOKEN = re.compile(r"(?:[^\W\d_]|\?)(?:[\w?]|,(?=\w))*|\d+(?:[.,'’\u2009\u202f]\d+)*|[<>]")
_GREEK = {chr(code): unicodedata.name(chr(code)).split()[-1].lower() for code in range(ord("α"), ord("ω") + 1)}
_SPELT = str.maketrans(
    _GREEK
    | dict.fromkeys("ø⌀∅", " d ")
    | {"λ": "lambda", "ä": "ae", "ö": "oe", "ü": "ue", "≤": "<", "≥": ">", "{": "", "}": ""}
)
_LONGEST_LABEL = 60  # tokens
_SHORTEST_WORD, _SHORTEST_STEM = 3, 5
_FILLERS = frozenset(["the", "and", "for", "der", "die", "das", "des", "und", "fuer", "von"])


def _is_unit(text: str, *, bare: bool = False) -> bool:
    """A lone `t`, `m` or `n` is more often a symbol."""
    if bare and len(text) == 1:
        return text in "N°%"
    return bool(FOREIGN_FORCE.fullmatch(text)) or (find_unit(text) is not None and text not in ("", "1"))


@lru_cache(maxsize=16384)
def split_units(text: str) -> tuple[str, tuple[str, ...]]:
    """The text without its units, and those units: `R [kN]`, `R (kN)`, `R in kN`, `R / kN`, or `kN` alone."""
    rest, _, last = text.rpartition("\n" if "\n" in text else " ")
    units: list[str] = []
    if _is_unit(last, bare=True) and last not in "-–" and not re.search(r"(?:\d|\b[iI][nN]|/)\s*$", rest):
        text, units = rest, [last]

    def take(found: re.Match[str]) -> str:
        inside = next(filter(None, found.groups()), "").strip()
        if found.re is not _SQUARE and not _is_unit(inside, bare=True):
            return found[0]
        units.extend([inside] if inside and not inside.isdigit() else [])
        return " "

    return _ROUND_OR_IN.sub(take, _SQUARE.sub(take, text)).strip(), tuple(units)


def number_token(value: object) -> str:
    """Fenced, so that 1 and 2 never join to 12."""
    return f"#{float(str(value)):.10g};"


@lru_cache(maxsize=16384)
def tokens_of(text: str, notation: Notation = POINT) -> tuple[str, ...]:
    text = _RAISED.sub(" ", split_units(text)[0])
    text = text if "(" in text else _PLAIN_MARKS.sub(" ", text)
    text = _TIMES.sub(" ", unicodedata.normalize("NFKC", text).casefold().translate(_SPELT))
    tokens = []
    for token in _TOKEN.findall(text)[:_LONGEST_LABEL]:
        number = read_text(token, notation) if token[0].isdigit() else None
        tokens.append(number_token(number.digits) if number and number.digits else re.sub("[_,]", "", token))
    return tuple(tokens)


def squashed(text: str, notation: Notation = POINT) -> str:
    return "".join(tokens_of(text, notation))


def shown(text: Phrase, language: str) -> str:
    return "".join(run.text for run in (text.de if language == "de" else text.en) if run.position != "sup")


@dataclass(frozen=True)
class Words:
    """What a header, a row's label or a title says."""

    tokens: tuple[str, ...]

    @cached_property
    def runs(self) -> dict[str, set[int]]:
        """Each stretch of tokens, joined: programs disagree on where a symbol or a wrapped word has its spaces."""
        runs: dict[str, set[int]] = {}
        for start in range(len(self.tokens)):
            for end in range(start + 1, min(len(self.tokens), start + _LONGEST_LABEL) + 1):
                runs.setdefault("".join(self.tokens[start:end]), set()).update(range(start, end))
        return runs

    @cached_property
    def numbers(self) -> set[str]:
        return {token for token in self.tokens if token[0] == "#"}


@lru_cache(maxsize=4096)
def words_of(texts: tuple[str, ...], notation: Notation) -> Words:
    return Words(tuple(token for text in texts for token in tokens_of(text, notation)))


@dataclass(eq=False)
class KnownNames:
    """All that a column, a row or a table may be called."""

    whole: set[str] = field(default_factory=set)
    titles: set[str] = field(default_factory=set)  # its own, not those of its group
    tokens: set[str] = field(default_factory=set)
    lengths: dict[str, int] = field(default_factory=dict)  # of the whole names, in tokens

    def add(self, name: Phrase | str, *, title: bool = False) -> None:
        texts = [(name, POINT)] if isinstance(name, str) else []
        if isinstance(name, Phrase):
            texts = [(shown(name, language), COMMA if language == "de" else POINT) for language in LANGUAGES]
        for text, notation in texts:
            # Excel saves a question mark for each letter that Windows-1252 lacks.
            for spelling in {text, text.encode("cp1252", "replace").decode("cp1252")}:
                if tokens := tokens_of(spelling, notation):
                    self.whole.add("".join(tokens))
                    self.titles.update(["".join(tokens)] * title)
                    self.tokens.update(tokens)
                    self.lengths["".join(tokens)] = len(tokens)

    @cached_property
    def numbers(self) -> set[str]:
        return {token for token in self.tokens if token[0] == "#"}

    def contradicts(self, words: Words) -> bool:
        """`d = 14` is not `d = 12`, however alike the rest may be."""
        return bool(self.numbers) and not words.numbers <= self.numbers

    def covered(self, words: Words) -> set[int]:
        return {index for name in self.whole & words.runs.keys() for index in words.runs[name]}

    def score(self, words: Words) -> float:
        """How much of the words it accounts for. Single words of a longer name count less than a whole name."""
        covered = self.covered(words)
        others = [token for index, token in enumerate(words.tokens) if index not in covered and _is_telling(token)]
        loose = sum(self._has(token) for token in others)
        if not covered and 2 * loose < max(len(others), 1):
            return 0
        # LVL–LVL covers all of LVL–LVL–LVL too, so among equals the longer name wins.
        length = sum(self.lengths[name] for name in self.lengths.keys() & words.runs.keys())
        return len(covered) + 0.6 * loose + 0.25 * (not self.titles.isdisjoint(words.runs)) + 0.001 * length

    def _has(self, token: str) -> bool:
        if token in self.tokens or token[0] == "#" or len(token) < _SHORTEST_STEM:
            return token in self.tokens
        # German joins its words: Gewindeauszug, Auszug des Gewindes.
        return any(token in own or own in token for own in self.tokens if len(own) >= _SHORTEST_STEM)


def _is_telling(token: str) -> bool:
    return len(token) >= _SHORTEST_WORD and token not in _FILLERS and token not in UNITS

"""The words and units of a label, freed of its case, spacing, subscripts, footnote marks and decimal mark."""

import re
import unicodedata
from collections.abc import Set
from decimal import Decimal
from functools import lru_cache

from tablegen.classes import cached_property, frozen
from tablegen.read.numbers import Notation, read_text
from tablegen.units import find_printed_unit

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
_LONGEST_LABEL = 60  # tokens; what goes on beyond is prose
_LONGEST_SYMBOL = 6  # characters, with its index
# Letters that recognition takes for each other in small type. No digit is among them, and neither are k and d.
_LOOKALIKES = {letter: group for group in ("frt", "ce", "ijl", "gq", "hn", "uv") for letter in group}


def _is_unit(text: str) -> bool:
    """Whether a text outside square brackets is a unit. A lone `t`, `m` or `n` is more often a symbol."""
    if len(text) == 1:
        return text in "N°%"
    return text.casefold() not in ("", "in") and bool(find_printed_unit(text))


@lru_cache(maxsize=16384)
def split_units(text: str) -> tuple[str, tuple[str, ...]]:
    """The text without its units, and those units: `R [kN]`, `R (kN)`, `R in kN`, `R / kN`, or `kN` alone."""
    rest, _, last = text.rpartition("\n" if "\n" in text else " ")
    units: list[str] = []
    if _is_unit(last) and last not in "-–" and not re.search(r"(?:\d|\b[iI][nN]|/)\s*$", rest):
        text, units = rest, [last]

    def take(found: re.Match[str]) -> str:
        inside = next(filter(None, found.groups()), "").strip()
        if found.re is not _SQUARE and not _is_unit(inside):
            return found[0]
        units.extend([inside] if inside and not inside.isdigit() else [])
        return " "

    return _ROUND_OR_IN.sub(take, _SQUARE.sub(take, text)).strip(), tuple(units)


def number_token(value: str | float | Decimal) -> str:
    """A number as a token. It is fenced, so that 1 and 2 never join to 12."""
    return f"#{float(value):.10g};"


def is_number_token(token: str) -> bool:
    return token[0] == "#"


@lru_cache(maxsize=16384)
def tokens_of(text: str, notation: Notation = Notation.POINT) -> tuple[str, ...]:
    text = _RAISED.sub(" ", split_units(text)[0])
    text = text if "(" in text else _PLAIN_MARKS.sub(" ", text)
    text = _TIMES.sub(" ", unicodedata.normalize("NFKC", text).casefold().translate(_SPELT))
    tokens = []
    for token in _TOKEN.findall(text)[:_LONGEST_LABEL]:
        number = read_text(token, notation) if token[0].isdigit() else None
        tokens.append(number_token(number.digits) if number and number.digits else re.sub("[_,]", "", token))
    return tuple(tokens)


def squashed(text: str, notation: Notation = Notation.POINT) -> str:
    """All tokens of a text joined: the form in which names are compared."""
    return "".join(tokens_of(text, notation))


def _with_other_index(token: str) -> list[str]:
    """The symbols that may have been read as this one, with one wrong letter in their index: `lef` for `ler`."""
    places = range(1, len(token)) if len(token) <= _LONGEST_SYMBOL and not is_number_token(token) else ()
    return [token[:at] + letter + token[at + 1 :] for at in places for letter in _LOOKALIKES.get(token[at], "")]


@frozen
class Words:
    """What a header, a row's label or a title says."""

    tokens: tuple[str, ...]
    is_from_picture: bool = False

    @cached_property
    def runs(self) -> dict[str, set[int]]:
        """Each stretch of tokens, joined: programs disagree on where a symbol or a wrapped word has its spaces."""
        runs: dict[str, set[int]] = {}
        for start in range(len(self.tokens)):
            for end in range(start + 1, min(len(self.tokens), start + _LONGEST_LABEL) + 1):
                runs.setdefault("".join(self.tokens[start:end]), set()).update(range(start, end))
        for index, token in enumerate(self.tokens if self.is_from_picture else ()):
            for symbol in _with_other_index(token):
                runs.setdefault(symbol, {index})
        return runs

    @cached_property
    def numbers(self) -> set[str]:
        return set(filter(is_number_token, self.tokens))

    def covered_by(self, names: Set[str]) -> set[int]:
        """The indices of the tokens that are part of one of these squashed names."""
        return {index for name in self.runs.keys() & names for index in self.runs[name]}


@lru_cache(maxsize=4096)
def words_of(texts: tuple[str, ...], notation: Notation) -> Words:
    return Words(tuple(token for text in texts for token in tokens_of(text, notation)))

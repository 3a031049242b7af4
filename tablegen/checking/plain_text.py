"""Frees a printed text of its typography, and splits it into sentences."""

import re
import unicodedata
from functools import lru_cache

_RAISED = re.compile(r"(?<=m)\^?([²³])|\^\{?[-−\w.,]+\)?\}?|[⁰¹²³⁴-⁹⁺⁻⁽⁾ᵃ-ᶻʰ-ʸⁱⁿˡ-ˣ]+\)?")
_SIGNS = str.maketrans({"−": "-", "‐": "-", "‑": "-", "⌀": "Ø", "∅": "Ø", "ø": "Ø"})
_EXPONENT = re.compile(r"⁻?[⁰¹²³⁴-⁹]+[.,][⁰¹²³⁴-⁹]+")  # it becomes an operator, since it is no footnote mark
_INDEX = re.compile(r"(?<=_)\{([^{}]*)\}")
_ABBREVIATED = r"(?<!\b[zeiu]\.)(?<!\b[zeiu]\.\w\.)(?<!\b[zeiu]\. \w\.)(?<!Tab\.)(?<!\b(?:p\.|ad) e[sx]\.)"
_FULL_STOP = re.compile(rf"(?<=[.!?]){_ABBREVIATED}\s+(?=[A-ZÄÖÜÀÈÉα-ω])")
# How a footnote or an item of a list begins: `2)`, `(a)`, `²⁾`, `**`.
FOOTNOTE_START = re.compile(r"^(?:[(⁽]?(?:\w{1,2}|\*+)[)⁾]|⁽?[¹²³⁴-⁹ᵃ-ᶻ]|[*†•]+)\s*")
WORD = re.compile(r"[^\W\d_]{3,}")


@lru_cache(maxsize=16384)
def plain(text: str) -> str:
    """Frees a text of footnote marks, line breaks and the variants of its signs."""
    text = _RAISED.sub(lambda found: found[1] or " ", _EXPONENT.sub("*", _INDEX.sub(r"\1", text)))
    text = unicodedata.normalize("NFKC", text)
    return " ".join(text.translate(_SIGNS).replace("<=", "≤").replace(">=", "≥").split())


def sentences(text: str) -> list[str]:
    """Splits a text at its full stops, but not at those of abbreviations."""
    return _FULL_STOP.split(text)

"""Numbers as they are printed: decimal mark, grouping, trailing zeros, dashes and footnote marks."""

from __future__ import annotations

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from enum import StrEnum
from functools import lru_cache
from typing import Literal

from tablegen.classes import cached_property, frozen
from tablegen.errors import InputError

DASHES = "-‐‑‒–—―−"
_PLAIN_GROUPING = "'’ʼ´ \u00a0\u2007\u2009\u200a\u202f"
# A plain `1)` needs a space before it: in `3,21)` nobody can tell where the number ends.
_ONE_MARK = (
    r"(?:\s*(?:[*†‡?]|[⁽(]?[⁰¹²³⁴-⁹ᵃ-ᶻʰ-ʸⁱⁿˡ-ˣ][⁾)]?|\(?[a-zA-Z]\)|\([0-9*]{1,2}\)|\*\)|\[[0-9a-z]{1,2}\])"
    r"|\s+[0-9]{1,2}\))"
)
_MARK = rf"(?P<mark>(?:{_ONE_MARK}(?:,?{_ONE_MARK}){{0,5}})?)"
_NUMBER = re.compile(
    rf"(?P<sign>[+{re.escape(DASHES)}]?)\s?(?P<body>[.,]?[0-9](?:[0-9.,{_PLAIN_GROUPING}]*?[0-9])??)"
    rf"(?:[eE](?P<exponent>[-+]?[0-9]{{1,2}}))?{_MARK}"
)
_DASH = re.compile(rf"(?:[{re.escape(DASHES)}]+|\./\.){_MARK}")
_ANY_UNIT = r"[\[(](?:N|[^\W\d]{2}[^\])]*)[\])]|(?![xX]$)[^\s0-9.,*?†‡(\[⁽](?:[^0-9]|(?<=m)[234])*?(?!(?<=m)[²³⁴])"
# Only workbooks need it, and it is slow to compile.
_WITH_WORDS = (
    rf"(?:[^\W\d][\w,]* *=|[Ø⌀ø∅+]|(?P<ahead>[€$£]|[kM]?N|kg|lbf?))? *"
    rf"(?P<digits>(?:[{re.escape(DASHES)}] ?)?[0-9]+(?:\.[0-9]+)?)"
    rf"(?:\s*(?P<newtons>\(N\))|(?:(?P<first>{_ONE_MARK})??\s*(?P<unit>{_ANY_UNIT}))??){_MARK}"
)
_LONGEST_NUMBER = 60
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)
_FLOAT = Context(prec=15)  # the digits that a binary number keeps
_MOST_MEANT_DIGITS = 9  # with more, the zeros or nines after them may be chance


class Notation(StrEnum):
    """The decimal mark with which a table writes its numbers. The other mark groups thousands."""

    POINT = "."
    COMMA = ","

    @classmethod
    def named(cls, word: str) -> Notation:
        if word not in ("point", "comma", ".", ","):
            raise InputError(f"'{word}' is no decimal mark.", "Use --decimal point or --decimal comma.")
        return cls.POINT if word in ("point", ".") else cls.COMMA


def _body_pattern(decimal: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<group>[{other}{_PLAIN_GROUPING}])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    # `03.05` is what is left of a date, so leading zeros are for whole numbers only.
    return re.compile(rf"(?P<whole>{grouped}|[0-9]+$|[1-9][0-9]*|0|)(?:[{decimal}](?P<fraction>[0-9]+))?")


_BODIES = {Notation.POINT: _body_pattern(".", ","), Notation.COMMA: _body_pattern(",", ".")}


@frozen
class PrintedNumber:
    """What one entry says. Unless `kind` is "number", `digits` is empty and `value` is NaN."""

    kind: Literal["number", "dash", "blank", "text"]
    digits: str = ""
    decimals: int | None = None
    mark: str = ""  # of a footnote, or a `?` for digits that are in doubt
    unit: str = ""  # if one stands in the entry itself

    @cached_property
    def value(self) -> Decimal:
        return Decimal(self.digits or "NaN")

    @cached_property
    def significant(self) -> int:
        """How many digits it has, without leading zeros."""
        return len(self.value.as_tuple().digits)


def read_text(text: str, notation: Notation) -> PrintedNumber:
    """What a text says. A number with a single reading, as `2.80` has, gets it under either notation."""
    if not text:
        return PrintedNumber("blank")
    if readings := readings_of(text):
        return readings.get(notation) or next(iter(readings.values()))
    if dash := _DASH.fullmatch(text):
        return PrintedNumber("dash", mark=dash["mark"].strip())
    return PrintedNumber("text")


@lru_cache(maxsize=8192)
def readings_of(text: str) -> dict[Notation, PrintedNumber]:
    """The number that a text is under each notation that allows it: `1.187` has two readings, `2.80` one."""
    number = _NUMBER.fullmatch(text) if len(text) <= _LONGEST_NUMBER else None
    if not number:
        return {}
    readings = {}
    for notation, pattern in _BODIES.items():
        body = pattern.fullmatch(number["body"])
        if not body or (body["group"] and number["exponent"]):
            continue
        whole = body["whole"].replace(body["group"] or "", "") or "0"
        sign = "" if number["sign"] in ("", "+") else "-"
        fraction = f".{body['fraction']}" if body["fraction"] else ""
        digits = fixed_digits(_without_binary_noise(Decimal(f"{sign}{whole}{fraction}e{number['exponent'] or 0}")))
        readings[notation] = PrintedNumber("number", digits, len(digits.partition(".")[2]), number["mark"].strip())
    return readings


def values_of(text: str) -> list[Decimal]:
    """The values that a text may have, under any notation."""
    return [reading.value for reading in readings_of(text).values()]


def _without_binary_noise(value: Decimal) -> Decimal:
    """Takes `0.5600000000000001`, as a program writes a rounded number, for 0.56."""
    _, digits, exponent = value.as_tuple()
    if len(digits) <= _FLOAT.prec or int(exponent) >= 0:
        return value
    short = _FLOAT.normalize(value)
    return short if len(short.as_tuple().digits) <= _MOST_MEANT_DIGITS else value


def fixed_digits(value: Decimal, decimals: int | None = None) -> str:
    """Canonical digits, rounded half up as Excel shows them. Zero has no sign."""
    if decimals is not None:
        value = value.quantize(Decimal(1).scaleb(-decimals), context=_EXACT)
    return format(value if value else value.copy_abs(), "f")


def words_beside(shown: str) -> PrintedNumber | None:
    """Splits what a number format shows, such as `d = 8 mm` or `2.80 kN a)`, into digits, unit and mark.

    Returns None if the words make something else of the number, as in `< 2.80` or `8 x 100`.
    """
    parts = re.fullmatch(_WITH_WORDS, shown) if len(shown) <= _LONGEST_NUMBER else None
    if not parts or (parts["ahead"] and parts["unit"]):
        return None
    unit = (parts["ahead"] or parts["newtons"] or parts["unit"] or "").strip("[]() ")
    digits = re.sub(f"^[{re.escape(DASHES)}] ?", "-", parts["digits"])
    return PrintedNumber("number", digits, mark=((parts["first"] or "") + parts["mark"]).strip(), unit=unit)

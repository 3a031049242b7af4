"""Numbers as they are printed: decimal mark, grouping, trailing zeros, dashes and footnote marks."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import Literal

from tablegen.errors import InputError
from tablegen.read.grid import Entry

DASHES = "-‐‑‒–—―−"
_NAMES = {".": "point", ",": "comma"}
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
_DASH = re.compile(rf"(?:[{re.escape(DASHES)}]{{1,3}}|\./\.){_MARK}")
_LONGEST_NUMBER = 60
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


def _body_pattern(decimal: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<group>[{other}{_PLAIN_GROUPING}])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    # `03.05` is what is left of a date, so leading zeros are for whole numbers only.
    return re.compile(rf"(?P<whole>{grouped}|[0-9]+$|[1-9][0-9]*|0|)(?:[{decimal}](?P<fraction>[0-9]+))?")


_BODIES = {".": _body_pattern(".", ","), ",": _body_pattern(",", ".")}


@dataclass(frozen=True)
class Notation:
    """How a table writes its numbers. The mark that is not the decimal one groups thousands."""

    decimal_mark: Literal[".", ","] = "."

    @property
    def name(self) -> str:
        return _NAMES[self.decimal_mark]


@dataclass(frozen=True)
class Printed:
    """What one cell says. Unless `kind` is "number", `digits` is empty and `value` is NaN."""

    kind: Literal["number", "dash", "blank", "text"]
    digits: str = ""
    decimals: int | None = None
    mark: str = ""

    @property
    def value(self) -> Decimal:
        return Decimal(self.digits or "NaN")


def detect_notation(entries: Iterable[Entry], decimal: str | None = None) -> Notation:
    """The decimal mark that `decimal` ("point" or "comma") names, or else the one that the whole table bears out."""
    if decimal is not None:
        if decimal not in ("point", "comma", ".", ","):
            raise InputError(f"'{decimal}' is no decimal mark.", "Use --decimal point or --decimal comma.")
        return Notation("." if decimal in ("point", ".") else ",")
    witnesses: dict[str, list[Entry]] = {".": [], ",": []}
    doubtful = None
    for entry in entries:
        readings = readings_of(entry.text) if entry.number is None else {}
        if len(readings) == 1:
            witnesses[next(iter(readings))].append(entry)
        elif doubtful is None and len(set(readings.values())) == 2:
            doubtful = entry
    few, many = sorted(witnesses.values(), key=len)
    # A stray `7.3` among many decimal commas is a clause or a slip, and does not reopen the question.
    if doubtful and len(many) <= 10 * len(few):
        raise _ambiguity(doubtful, witnesses)
    return Notation("," if len(witnesses[","]) > len(witnesses["."]) else ".")


def _ambiguity(entry: Entry, witnesses: dict[str, list[Entry]]) -> InputError:
    readings = readings_of(entry.text)
    if witnesses["."]:
        cause = f"the table has both '{witnesses['.'][0].text}' and '{witnesses[','][0].text}'"
    else:
        cause = "no other number in the table shows which is meant"
    return InputError(
        f"'{entry.text}' is {readings['.'].digits} with a decimal point but {readings[','].digits} "
        f"with a decimal comma, and {cause}.",
        "Settle it with --decimal point|comma.",
        entry.place,
    )


def read_number(entry: Entry, notation: Notation) -> Printed:
    """The number in a cell. One that has a single reading, as `2.80` has, gets it under either notation."""
    if entry.number is not None:
        digits = fixed_digits(entry.number, entry.decimals)
        return Printed("number", digits, entry.decimals, _format_mark(entry.text))
    return read_text(entry.text, notation)


def read_text(text: str, notation: Notation) -> Printed:
    if not text:
        return Printed("blank")
    if readings := readings_of(text):
        return readings.get(notation.decimal_mark) or next(iter(readings.values()))
    if dash := _DASH.fullmatch(text):
        return Printed("dash", mark=dash["mark"].strip())
    return Printed("text")


@lru_cache(maxsize=8192)
def readings_of(text: str) -> dict[str, Printed]:
    """The number that a text is under each decimal mark which can explain it."""
    number = _NUMBER.fullmatch(text) if len(text) <= _LONGEST_NUMBER else None
    if not number:
        return {}
    readings = {}
    for decimal_mark, pattern in _BODIES.items():
        body = pattern.fullmatch(number["body"])
        if not body or (body["group"] and number["exponent"]):
            continue
        whole = re.sub("[^0-9]", "", body["whole"]) or "0"
        sign = "" if number["sign"] in ("", "+") else "-"
        fraction = f".{body['fraction']}" if body["fraction"] else ""
        digits = fixed_digits(Decimal(f"{sign}{whole}{fraction}e{number['exponent'] or 0}"))
        readings[decimal_mark] = Printed("number", digits, len(digits.partition(".")[2]), number["mark"].strip())
    return readings


def fixed_digits(value: Decimal, decimals: int | None = None) -> str:
    """Canonical digits, rounded half up as Excel shows them. Zero has no sign."""
    if decimals is not None:
        value = value.quantize(Decimal(1).scaleb(-decimals), context=_EXACT)
    return format(value if value else value.copy_abs(), "f")


def _format_mark(shown: str) -> str:
    """A number format such as `0.00" a)"` puts a footnote mark on a numeric cell."""
    number = _NUMBER.fullmatch(shown) if len(shown) <= _LONGEST_NUMBER else None
    return number["mark"].strip() if number else ""

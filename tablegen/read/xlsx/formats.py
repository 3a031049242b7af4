"""What Excel shows for a number under a number format, always with a decimal point and without grouping."""

import operator
import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from openpyxl.utils.datetime import WINDOWS_EPOCH

from tablegen.read.numbers import fixed_digits

# Workbooks name these by number only (ECMA-376, 18.8.30). Grouping and currency do not matter here.
BUILT_IN = {
    **dict.fromkeys([1, 3, 5, 6, 37, 38], "0"),
    **dict.fromkeys([2, 4, 7, 8, 39, 40], "0.00"),
    **dict.fromkeys([*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)], "yyyy-mm-dd"),
    **dict.fromkeys([41, 42], '0;-0;"-"'),
    **dict.fromkeys([43, 44], '0.00;-0.00;"-"'),
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    48: "0.0E+0",
}
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|\.?[0#?][0#?,.]*(?:E[-+][0#]+)?|.', re.IGNORECASE | re.DOTALL)
_PLACEHOLDER = re.compile(r"General|\.?[0#?].*", re.IGNORECASE)
_CONDITION = re.compile(r"\[(<>|[<>]=?|=)(-?\d+(?:\.\d+)?)\]")
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}


class Shown(NamedTuple):
    text: str
    number: Decimal | None = None  # None where the cell does not show its value as a plain number
    decimals: int | None = None


def show(value: Decimal, number_format: str, epoch: datetime = WINDOWS_EPOCH) -> Shown:
    """`epoch` is the day from which the workbook counts its dates."""
    tokens, signed = _section(value, _sections(number_format))
    if any(token.lower() in ("d", "m", "y", "h", "s") for token in tokens):
        return Shown(_date(value, epoch))
    slots = [index for index, token in enumerate(tokens) if _PLACEHOLDER.fullmatch(token)]
    if "@" in tokens or len(slots) > 1:  # fractions and article numbers such as 000-000
        return Shown(fixed_digits(value), value)
    if not slots or (not value and not tokens[slots[0]].strip("?#") and _literal(tokens).strip(" ?#")):
        return Shown(_literal([token for index, token in enumerate(tokens) if index not in slots]).strip())
    placeholder = tokens[slots[0]]
    value = value.scaleb(2 * tokens.count("%") - 3 * (len(placeholder) - len(placeholder.rstrip(","))))
    decimals = _decimals(value, placeholder)
    digits = fixed_digits(value if signed else value.copy_abs(), decimals)
    if not placeholder.strip("0"):
        digits = digits.zfill(len(placeholder))
    text = (_literal(tokens[: slots[0]]) + digits + _literal(tokens[slots[0] + 1 :])).strip()
    return Shown(text) if "%" in tokens else Shown(text, value, decimals)


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:255] or "General"):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections[:3]


def _section(value: Decimal, sections: list[list[str]]) -> tuple[list[str], bool]:
    """The part of a format that applies, and whether the sign is still to be written."""
    conditions = [next(filter(None, map(_CONDITION.fullmatch, tokens)), None) for tokens in sections]
    if any(conditions):
        for tokens, condition in zip(sections, conditions, strict=True):
            if not condition or _COMPARE.get(condition[1], operator.ne)(value, Decimal(condition[2])):
                return tokens, "-" not in _literal(tokens)
        return ["General"], True
    if value < 0 and len(sections) > 1 and "@" not in sections[1]:
        return sections[1], False
    return sections[2 if not value and len(sections) > 2 and "@" not in sections[2] else 0], True


def _decimals(value: Decimal, placeholder: str) -> int | None:
    if placeholder.lower() == "general":
        return None
    mantissa, scientific, _ = placeholder.upper().partition("E")
    places = len(re.findall("[0#?]", mantissa.partition(".")[2]))
    return min(places - value.adjusted() if scientific else places, 30)


def _literal(tokens: list[str]) -> str:
    return "".join(
        token[1:].removesuffix('"') if token[0] in '"\\' else token for token in tokens if token[0] not in "[_*"
    )


def _date(serial: Decimal, epoch: datetime) -> str:
    if not 0 <= serial < (datetime.max - epoch).days:
        return "#####"
    return (epoch + timedelta(seconds=round(serial * 86_400))).isoformat(" ").removesuffix(" 00:00:00")

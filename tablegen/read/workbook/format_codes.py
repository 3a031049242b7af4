"""Cuts a number format such as `0.00" kN";[Red]-0.00` into its sections, and picks the one that applies."""

import operator
import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property, lru_cache

from tablegen.classes import frozen
from tablegen.read.workbook.looks import GENERAL, Colour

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
    12: "# ?/?",
    13: "# ??/??",
    48: "0.0E+0",
}
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
INKS = {
    "black": "000000",
    "white": "FFFFFF",
    "red": "FF0000",
    "green": "00FF00",
    "blue": "0000FF",
    "yellow": "FFFF00",
    "magenta": "FF00FF",
    "cyan": "00FFFF",
}
_NUMBERED_INKS = {f"color{number}": ink for number, ink in enumerate(INKS.values(), 1)}
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|\.?[0#?][0#?,.]*(?:E[-+][0#]+)?|.', re.IGNORECASE | re.DOTALL)
_PLACEHOLDER = re.compile(r"General|@|\.?[0#?].*", re.IGNORECASE)
_DATE_PART = re.compile(r"[dmyhs]|\[(?:h+|m+|s+)\]", re.IGNORECASE)
_CONDITION = re.compile(r"\[(<>|[<>]=?|=) *(-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)\]")
_CURRENCY = re.compile(r"\[\$([^-\]]*).*")
_OWN_INK = re.compile(r"\[#([0-9A-F]{6})\]")  # not Excel's: the reader of .ods writes it, where any colour may stand
_LONGEST_FORMAT = 255  # Excel's limit


@frozen
class FormatSection:
    tokens: list[str]

    @cached_property
    def slots(self) -> list[int]:
        """The indices of the tokens that stand for digits."""
        return [index for index, token in enumerate(self.tokens) if _PLACEHOLDER.fullmatch(token)]

    @cached_property
    def is_bare(self) -> bool:
        return len(self.tokens) == len(self.slots) == 1

    @cached_property
    def is_date(self) -> bool:
        return any(map(_DATE_PART.fullmatch, self.tokens))

    @cached_property
    def scale(self) -> int:
        """The power of ten by which percent signs and commas after the last digit multiply the value."""
        last = self.tokens[self.slots[-1]] if self.slots else ""
        return 2 * self.tokens.count("%") - 3 * len("".join(re.findall(r",+(?=\.|$)", last)))

    @cached_property
    def condition(self) -> re.Match[str] | None:
        return next(filter(None, map(_CONDITION.fullmatch, self.tokens)), None)

    @cached_property
    def ink(self) -> Colour | None:
        for token in (token for token in self.tokens if token[0] == "["):
            name, own = token[1:-1].lower().replace(" ", ""), _OWN_INK.fullmatch(token)
            if ink := own[1] if own else INKS.get(name) or _NUMBERED_INKS.get(name):
                return ink
        return None


_GENERAL = FormatSection([GENERAL])


def section_for_number(value: Decimal, number_format: str) -> tuple[FormatSection, bool]:
    """Returns the section that applies, and whether the sign is still to be written."""
    sections = _number_sections(number_format)
    if any(section.condition for section in sections):
        for index, section in enumerate(sections):
            # Of three sections, a second one without a condition keeps its usual one.
            usual = ("<", "0") if index == 1 and len(sections) > 2 else None
            test = section.condition.groups() if section.condition else usual
            if not test or COMPARISONS[test[0]](value, Decimal(test[1])):
                return section, "-" not in literal(section.tokens)
        return _GENERAL, True
    if value < 0 and len(sections) > 1:
        return sections[1], False
    return sections[2 if not value and len(sections) > 2 else 0], True


def section_for_text(number_format: str) -> FormatSection | None:
    sections = _sections(number_format)
    return sections[-1] if len(sections) > 3 or "@" in sections[-1].tokens else None


def literal(tokens: Iterable[str]) -> str:
    """Returns the characters that these tokens show as they stand."""
    shown = []
    for token in tokens:
        if token[0] in '"\\':
            shown.append(token[1:].removesuffix('"') if token[0] == '"' else token[1:])
        elif token[0] not in "[_*":
            shown.append(token)
        elif currency := _CURRENCY.fullmatch(token):
            shown.append(currency[1])
    return "".join(shown)


@lru_cache(maxsize=256)
def _number_sections(number_format: str) -> list[FormatSection]:
    return [section for section in _sections(number_format)[:3] if "@" not in section.tokens] or [_GENERAL]


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[FormatSection]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:_LONGEST_FORMAT] or GENERAL):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return [FormatSection(tokens) for tokens in sections[:4]]

"""What Excel shows for a value under a number format, always with a decimal point and without grouping."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from tablegen.read.numbers import fixed_digits, readings_of, words_beside
from tablegen.read.workbook.format_codes import FormatSection, literal, section_for_number, section_for_text
from tablegen.read.workbook.looks import Colour
from tablegen.read.workbook.sheet import EPOCH_1900

ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
_MOST_DECIMALS = 30  # Excel's limit


class Shown(NamedTuple):
    text: str
    number: Decimal | None = None  # None where the text is to be read as if it had been typed
    decimals: int | None = None
    is_misleading: bool = False  # it shows another number than the cell holds, and that one cannot be read
    ink: Colour | None = None


def show(value: Decimal | str, number_format: str, epoch: datetime = EPOCH_1900) -> Shown:
    """Returns what a cell displays. `epoch` is the day from which the workbook counts its dates."""
    if isinstance(value, str):
        section = None if value in ERRORS else section_for_text(number_format)
        if section is None:
            return Shown(value)
        return Shown("".join(value if t == "@" else literal([t]) for t in section.tokens).strip(), ink=section.ink)
    section, is_signed = section_for_number(value, number_format)
    shown = _number(value, section, is_signed, epoch)
    return shown._replace(ink=section.ink) if section.ink else shown


def show_as_data(value: Decimal | str, number_format: str, epoch: datetime = EPOCH_1900) -> Shown:
    """Returns what a spec file takes from a cell: its value, whatever words or digits the format sets around it."""
    if isinstance(value, str):
        return Shown(value)
    section, is_signed = section_for_number(value, re.sub(r"\[\$[^\]]*\]", "", number_format))
    if section.is_date or not section.slots:
        return Shown(_number(value, section, is_signed, epoch).text)
    if len(section.slots) > 1:
        return Shown(fixed_digits(value), value)
    return _in_one_slot(value, section, is_signed)


def _number(value: Decimal, section: FormatSection, is_signed: bool, epoch: datetime) -> Shown:
    if section.is_date:
        return Shown(_date(value, epoch))
    if section.is_bare and is_signed:
        return _in_one_slot(value, section, is_signed)
    if not section.slots:
        return _reread(literal(section.tokens).strip())
    if "/" in section.tokens:
        return _fraction(value, section, is_signed)
    if len(section.slots) > 1:
        return _reread(_digit_by_digit(value, section, is_signed))
    shown = _in_one_slot(value, section, is_signed)
    if any(re.fullmatch(r"\*[0-9]", token) for token in section.tokens):  # fills the cell with a digit
        return shown._replace(is_misleading=True)
    if shown.number is None:
        return shown
    beside, digits = words_beside(shown.text), fixed_digits(shown.number, shown.decimals)
    return shown if beside and beside.digits.lstrip("0") == digits.lstrip("0") else _reread(shown.text)


def _reread(text: str) -> Shown:
    """Takes the number from the text, to which the format has added digits, a sign or words of its own."""
    if beside := words_beside(text):
        return Shown(text, Decimal(beside.digits), len(beside.digits.partition(".")[2]))
    return Shown(text, is_misleading=len(set(readings_of(text).values())) > 1)


def _in_one_slot(value: Decimal, section: FormatSection, is_signed: bool) -> Shown:
    (slot,) = section.slots
    placeholder, before, after = section.tokens[slot], section.tokens[:slot], section.tokens[slot + 1 :]
    if not value and not placeholder.strip("?#") and literal(before + after).strip():
        return Shown(literal(before + after).strip())
    value = value.scaleb(section.scale)
    decimals = _decimals(value, placeholder)
    digits = fixed_digits(value if is_signed else value.copy_abs(), decimals)
    if not placeholder.strip("0"):
        digits = digits.zfill(len(placeholder))
    text = digits if section.is_bare else (literal(before) + digits + literal(after)).strip()
    return Shown(text) if "%" in section.tokens else Shown(text, value, decimals)


def _decimals(value: Decimal, placeholder: str) -> int | None:
    if placeholder.lower() in ("general", "@"):
        return None
    mantissa, scientific, _ = placeholder.upper().partition("E")
    places = len(re.findall("[0#?]", mantissa.partition(".")[2]))
    return min(places - value.adjusted() if scientific else places, _MOST_DECIMALS)


def _digit_by_digit(value: Decimal, section: FormatSection, is_signed: bool) -> str:
    """Fills a format such as `000-000` or `0"."00`, in which other characters stand between the digits."""
    pieces: list[str] = []
    places: list[int] = []  # the indices of the pieces that take a digit
    whole_places = None
    for index, token in enumerate(section.tokens):
        if index not in section.slots and token != ".":
            pieces.append(literal([token]))
            continue
        for character in re.findall("[0#?.]", token):
            if character != ".":
                places.append(len(pieces))
            elif whole_places is None:
                whole_places = len(places)
            pieces.append(character if character in "0." else "")
    ahead, behind = places[:whole_places], places[len(places[:whole_places]) :]
    whole, _, fraction = fixed_digits(abs(value).scaleb(section.scale), len(behind)).partition(".")
    whole = whole.lstrip("0")
    for place, digit in [*zip(reversed(ahead), reversed(whole), strict=False), *zip(behind, fraction, strict=True)]:
        pieces[place] = digit
    pieces.insert(ahead[0] if ahead else 0, whole[: max(0, len(whole) - len(ahead))])
    return ("-" * (is_signed and value < 0) + "".join(pieces)).strip()


def _fraction(value: Decimal, section: FormatSection, is_signed: bool) -> Shown:
    bar = section.tokens.index("/")
    ahead = [slot for slot in section.slots if slot < bar]
    tail = re.match(r"([1-9][0-9]*|[0#?]+)(.*)", "".join(literal([token]) for token in section.tokens[bar + 1 :]))
    if not ahead or not tail:
        return _reread(_digit_by_digit(value, section, is_signed))
    exact = Fraction(abs(value))
    if tail[1].isdigit() and int(tail[1]):
        numerator, denominator = round(exact * int(tail[1])), int(tail[1])
    else:
        numerator, denominator = exact.limit_denominator(10 ** len(tail[1]) - 1).as_integer_ratio()
    whole, numerator = divmod(numerator, denominator) if len(ahead) > 1 else (0, numerator)
    figures = f"{whole or ''} {numerator}/{denominator}".strip() if numerator else str(whole)
    text = (literal(section.tokens[: ahead[0]]) + "-" * (is_signed and value < 0) + figures + tail[2]).strip()
    return Shown(text, is_misleading=True) if numerator else _reread(text)


def _date(serial: Decimal, epoch: datetime) -> str:
    if not 0 <= serial < (datetime.max - epoch).days:
        return "#####"
    return (epoch + timedelta(seconds=round(serial * 86_400))).isoformat(" ").removesuffix(" 00:00:00")

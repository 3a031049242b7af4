"""The values that an axis runs through: `6,8,10` or `310:480:10`."""

from decimal import Decimal, InvalidOperation

from tablegen.errors import InputError, Place

MAX_VALUES = 10_000


def is_range(text: str) -> bool:
    return text.count(":") in (1, 2) and all(parse_number(part) is not None for part in text.split(":"))


def parse_number(text: str) -> Decimal | None:
    try:
        number = Decimal(text.strip().replace(",", "."))
    except InvalidOperation:
        return None
    return number if number.is_finite() and abs(number.adjusted()) < 100 else None


def range_steps(text: str, place: Place | None = None, most: int = MAX_VALUES) -> tuple[Decimal, Decimal, int]:
    """Reads a range into first value, step and number of values. It includes both ends; the default step is 1."""
    start, stop, step = [parse_number(part) or Decimal(0) for part in [*text.split(":"), "1"][:3]]
    if step == 0 or (stop - start) / step < 0:
        raise InputError(f"The range {text} never reaches its end.", "Write first:last:step, as in 0:90:15.", place)
    count = int((stop - start) / step) + 1
    if count > most:
        raise InputError(f"The range {text} has {count:,} values; the limit is {most:,}.", "Take a wider step.", place)
    return start, step, count


def range_values(text: str, place: Place | None = None) -> list[float]:
    start, step, count = range_steps(text, place)
    return [float(start + index * step) for index in range(count)]


def split_values(text: str) -> list[str]:
    """Splits at semicolons if there are any, which leaves the comma free as a decimal mark; else at commas."""
    return [part.strip() for part in text.split(";" if ";" in text else ",") if part.strip()]

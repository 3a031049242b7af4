"""The values that an axis runs through: `6,8,10` or `310:480:10`."""

from decimal import Decimal, InvalidOperation

import numpy as np
from numpy.typing import ArrayLike, NDArray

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


def range_values(text: str, place: Place, most: int = MAX_VALUES) -> NDArray[np.float64]:
    """Lists the values of a range. It includes both ends; the default step is 1."""
    start, stop, step = [parse_number(part) or Decimal(0) for part in [*text.split(":"), "1"][:3]]
    if step == 0 or (stop - start) / step < 0:
        raise InputError(f"The range {text} never reaches its end.", "Write first:last:step, as in 0:90:15.", place)
    count = int((stop - start) / step) + 1
    if count > most:
        raise InputError(f"The range {text} has {count:,} values; the limit is {most:,}.", "Take a wider step.", place)
    decimals = max(0, *(-int(number.as_tuple().exponent) for number in (start, step)))
    return np.round(float(start) + np.arange(count, dtype=np.float64) * float(step), decimals) + 0.0  # not -0


def numbers_in(text: str, place: Place, examples: str, most: int = MAX_VALUES) -> NDArray[np.float64]:
    """Reads a list of numbers and ranges. The `examples` are the remedy for anything else."""
    values: list[ArrayLike] = [[]]
    for part in split_values(text):
        if is_range(part):
            values.append(range_values(part, place, most))
        elif (number := parse_number(part)) is not None:
            values.append([float(number)])
        else:
            raise InputError(f"'{part}' is no number.", examples, place)
    return np.concatenate(values)


def split_values(text: str) -> list[str]:
    """Splits at semicolons if there are any, which leaves the comma free as a decimal mark; else at commas."""
    return [part.strip() for part in text.split(";" if ";" in text else ",") if part.strip()]

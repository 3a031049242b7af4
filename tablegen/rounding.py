"""Rounding as a person does it: once, half up, in decimal."""

from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache

from tablegen.classes import frozen

_ROOMY = Context(prec=400)  # any float can be rounded to any place


def to_decimal(value: float) -> Decimal:
    """Cuts to twelve digits: enough to keep 2234.498 under its tie, few enough to put 5.2649999… on its tie."""
    return Decimal(f"{value + 0.0:.12g}")


@cache
def _last_digit(decimals: int) -> Decimal:
    return Decimal(1).scaleb(-decimals)


def round_to(value: float, decimals: int, mode: str = ROUND_HALF_UP) -> Decimal:
    rounded = to_decimal(value).quantize(_last_digit(decimals), mode, _ROOMY)
    return _ROOMY.plus(rounded if decimals >= 0 else rounded.quantize(Decimal(1), context=_ROOMY))


@frozen
class Precision:
    """How a number is printed: to so many decimals, to so many significant digits, or as short as it goes."""

    digits: int | None = None
    significant: int | None = None

    def decimals(self, value: float) -> int:
        """Gives the place of the last digit that counts; -2 is hundreds."""
        if self.significant is not None:
            # 9.996 has three digits as 10.0, so the leading place is that of the rounded value.
            rounded = round_to(value, self.significant - 1 - to_decimal(value).adjusted())
            return self.significant - 1 - (rounded.adjusted() if rounded else 0)
        if self.digits is not None:
            return self.digits
        return max(0, -int(Decimal(f"{value:.6g}").as_tuple().exponent))

    def round(self, value: float) -> Decimal:
        return round_to(value, self.decimals(value))


SHORTEST = Precision()


def roundest(low: float, high: float) -> Decimal:
    """Finds the number with the fewest digits from `low` to `high`; of several, the one nearest the middle."""
    middle = (low + high) / 2
    leading = to_decimal(max(abs(low), abs(high))).adjusted()
    for decimals in range(-leading - 1, -leading + 12):
        # A closing 5 is rounder than any other digit in its place.
        for candidate in (round_to(middle, decimals), round_to(middle * 2, decimals) / 2):
            if low <= candidate <= high:
                return Decimal(format(candidate.normalize(), "f"))
    return to_decimal(middle)

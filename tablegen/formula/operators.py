"""What each recorded operator does to numbers. A missing value (NaN) spreads through all of them."""

from collections.abc import Callable
from functools import reduce
from operator import add, mul, sub

import numpy as np

from tablegen.formula.definition import Value
from tablegen.formula.terms import Numbers, Term, operation

# Cuts the float noise that would tip a value over a tie or a whole number. Excel gets the same cut.
NOISE_DIGITS = 9
Operator = Callable[..., Numbers]


def _test(compare: Operator) -> Operator:
    return lambda left, right: np.where(np.isnan(left + right), np.nan, compare(left, right))


def _round_half_up(value: Numbers, digits: Numbers) -> Numbers:
    scale = 10.0**digits
    return np.sign(value) * np.floor(np.round(np.abs(value) * scale, NOISE_DIGITS) + 0.5) / scale


def _finite(function: Operator) -> Operator:
    """Makes an infinite result a missing one, as Excel does. Infinity would drop out of a minimum."""

    def checked(*operands: Numbers) -> Numbers:
        result = function(*operands)
        return result + result * 0.0

    return checked


def _power(base: Numbers, exponent: Numbers) -> Numbers:
    # NumPy takes NaN to the power of 0, and 1 to the power of NaN, as 1.
    return np.power(base, exponent) + (base * 0.0 + exponent * 0.0)


OPERATORS: dict[str, Operator] = {
    # Most operands are one number for all cases, for which the signs are ten times as quick as NumPy's functions.
    "+": add,
    "-": sub,
    "*": mul,
    "/": _finite(np.true_divide),
    "^": _finite(_power),
    "neg": np.negative,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "exp": _finite(np.exp),
    "ln": _finite(np.log),
    "min": lambda *operands: reduce(np.minimum, operands),
    "max": lambda *operands: reduce(np.maximum, operands),
    "sin": lambda angle: np.sin(np.radians(angle)),
    "cos": lambda angle: np.cos(np.radians(angle)),
    "tan": lambda angle: np.tan(np.radians(angle)),
    "asin": lambda ratio: np.degrees(np.arcsin(ratio)),
    "acos": lambda ratio: np.degrees(np.arccos(ratio)),
    "atan": lambda ratio: np.degrees(np.arctan(ratio)),
    "round": _round_half_up,
    "ceil": lambda value: np.ceil(np.round(value, NOISE_DIGITS)),
    "floor": lambda value: np.floor(np.round(value, NOISE_DIGITS)),
    "<": _test(np.less),
    "<=": _test(np.less_equal),
    ">": _test(np.greater),
    ">=": _test(np.greater_equal),
    "==": _test(np.equal),
    "!=": _test(np.not_equal),
    "and": _test(np.logical_and),
    "or": _test(np.logical_or),
    "not": lambda truth: np.where(np.isnan(truth), np.nan, truth == 0),
    "given": lambda value: np.where(np.isnan(value), 0.0, 1.0),
    "if": lambda truth, then, otherwise: np.where(np.isnan(truth), np.nan, np.where(truth != 0, then, otherwise)),
}


def _in_degrees(operator: str) -> Callable[[Value], Value]:
    return lambda value: operation(operator, value) if isinstance(value, Term) else OPERATORS[operator](value)


sin, cos, acos = map(_in_degrees, ("sin", "cos", "acos"))


def root_of(number: float, *, like: Value) -> Value:
    """Takes the root of a plain number. Beside a term it stays a root, so that the record reads √2, not 1.414."""
    return operation("sqrt", number) if isinstance(like, Term) else np.sqrt(number)

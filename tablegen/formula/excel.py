"""Prints a record as an Excel formula, in functions that Excel 2016 and LibreOffice both have."""

import math
from collections.abc import Callable, Iterable

from tablegen.formula.operators import NOISE_DIGITS
from tablegen.formula.terms import Constant, Limit, Operation, Term

Reference = Callable[[Term], str]

_INFIX = {
    "<": ("<", 0), "<=": ("<=", 0), ">": (">", 0), ">=": (">=", 0), "==": ("=", 0), "!=": ("<>", 0),
    "+": ("+", 1), "-": ("-", 1), "*": ("*", 2), "/": ("/", 2), "^": ("^", 3),
}  # fmt: skip
_PATTERNS = {
    "neg": "(-({}))",
    "given": "ISNUMBER(0+({}))",
    "ceil": f"(-INT(-ROUND({{}},{NOISE_DIGITS})))",
    "floor": f"INT(ROUND({{}},{NOISE_DIGITS}))",
    **{name: f"{name.upper()}(RADIANS({{}}))" for name in ("sin", "cos", "tan")},
    **{name: f"DEGREES({name.upper()}({{}}))" for name in ("asin", "acos", "atan")},
}


def excel_formula(body: Term, limits: Iterable[Limit], reference: Reference) -> str:
    """Prints a formula without its `=`. Out of range it gives #N/A, which MIN passes on; text would drop out."""
    tests = dict.fromkeys(test for limit in limits for test in _tests(limit, reference))
    text = _print(body, reference)
    condition = f"AND({','.join(tests)})" if len(tests) > 1 else "".join(tests)
    return f"IF({condition},{text},NA())" if tests else text


def _tests(limit: Limit, reference: Reference) -> Iterable[str]:
    if isinstance(limit.subject, Constant) and limit.range.holds(limit.subject.value):
        return
    subject, valid = _print(limit.subject, reference, 1), limit.range
    ends = []
    if valid.low > -math.inf:
        ends.append(f"{subject}{'>' if valid.excludes_low else '>='}{_number(valid.low)}")
    if valid.high < math.inf:
        ends.append(f"{subject}<={_number(valid.high)}")
    yield from ends if valid.also is None else [f"OR({subject}={_number(valid.also)},AND({','.join(ends)}))"]


def _number(value: float) -> str:
    if math.isnan(value):
        return "NA()"
    if value == math.pi:
        return "PI()"
    text = f"{value:.15G}"
    return f"({text})" if value < 0 else text


def _print(term: Term, reference: Reference, binding: int = 0) -> str:
    """Prints a term. `binding` is how tightly the surrounding operator holds its operand."""
    if isinstance(term, Constant):
        return _number(term.value)
    if not isinstance(term, Operation):
        return reference(term)
    if term.operator in _INFIX:
        sign, strength = _INFIX[term.operator]
        chains = term.operator in "+-*/"
        left = _print(term.operands[0], reference, strength if chains else strength + 1)
        text = left + sign + _print(term.operands[1], reference, strength + 1)
        return f"({text})" if strength < binding else text
    operands = ",".join(_print(operand, reference) for operand in term.operands)
    return _PATTERNS.get(term.operator, term.operator.upper() + "({})").format(operands)

"""Prints a record as readable maths: first a small tree that any renderer can set, then that tree as one line."""

import math
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from tablegen.formula.terms import Constant, Operation, Term
from tablegen.locale import number_marks
from tablegen.text import DASH, Language, Phrase, Run, format_number, join, literal, phrase, split_symbol, symbol

# A list, so that it is JSON as it stands. Its first item is the kind:
# symbol (letter, subscript), number, text, sign, function (its name), row (parts), brackets, fraction, power, root,
# stack (name, alternatives), cases (pairs of value and condition).
Maths = list[Any]
Leaf = Callable[[Term], Maths | Term]

_SIGNS = {
    "or": ("∨", 0), "and": ("∧", 1), "<": ("<", 2), "<=": ("≤", 2), ">": (">", 2), ">=": ("≥", 2), "==": ("=", 2),
    "!=": ("≠", 2), "+": ("+", 3), "-": ("−", 3), "*": ("·", 4),
}  # fmt: skip
_FENCES = {"ceil": ("⌈", "⌉"), "floor": ("⌊", "⌋"), "abs": ("|", "|")}
_PRODUCT, _ATOM = 4, 6


def symbol_maths(name: str) -> Maths:
    return ["symbol", *split_symbol(name)]


def number_maths(value: float | Decimal, language: Language) -> Maths:
    if math.isnan(value):
        return ["text", DASH]
    if value == math.pi:
        return symbol_maths("pi")
    if 0 < abs(float(value)) < 1e-3:
        exponent = 3 * math.floor(math.log10(abs(float(value))) / 3)
        mantissa = number_maths(float(value) / 10.0**exponent, language)
        power = ["power", ["number", "10"], ["number", f"−{-exponent}"]]
        return power if mantissa[1] == "1" else ["brackets", row(mantissa, ["sign", "·"], power)]
    return ["number", format_number(value, language).replace("-", "−")]


def row(*parts: Maths) -> Maths:
    return ["row", list(parts)]


def call_maths(function: Maths, arguments: Iterable[Maths], language: Language) -> Maths:
    separator = ["text", "; " if number_marks(language)[1] == "," else ", "]
    return row(function, ["brackets", row(*[part for argument in arguments for part in (separator, argument)][1:])])


def to_maths(term: Term, leaf: Leaf, language: Language, binding: int = 0) -> Maths:
    """Turns a term into maths. `leaf` shows an input or a step: as maths, or as another term in its place."""
    term = _simplified(term)
    if isinstance(term, Constant):
        return _signed(number_maths(term.value, language), binding)
    if not isinstance(term, Operation):
        shown = leaf(term)
        return to_maths(shown, leaf, language, binding) if isinstance(shown, Term) else _signed(shown, binding)
    maths, strength = _operation(term, lambda operand, tight: to_maths(operand, leaf, language, tight), language)
    return ["brackets", maths] if strength < binding else maths


def _simplified(term: Term) -> Term:
    """Drops the `1 ·` and `+ 0 · x` that plain numbers leave in a general formula."""
    if not (isinstance(term, Operation) and term.operator in ("*", "+")):
        return term
    left, right = map(_simplified, term.operands)
    for side, other in ((left, right), (right, left)):
        if isinstance(side, Constant) and side.value == (term.operator == "*"):
            return other
        if isinstance(side, Constant) and side.value == 0:
            return side
    return term


def _signed(maths: Maths, binding: int) -> Maths:
    return ["brackets", maths] if binding > 2 and maths[0] == "number" and maths[1].startswith("−") else maths


def _operation(term: Operation, show: Callable[[Term, int], Maths], language: Language) -> tuple[Maths, int]:
    operator, operands = term.operator, term.operands
    if operator in _SIGNS:
        sign, strength = _SIGNS[operator]
        left, right = show(operands[0], strength), show(operands[1], strength + (operator == "-"))
        return row(left, ["sign", sign], right), strength
    if operator == "/":
        return ["fraction", show(operands[0], 0), show(operands[1], 0)], _PRODUCT
    if operator == "^" and isinstance(base := operands[0], Operation) and base.operator in ("sin", "cos", "tan"):
        function = ["power", ["function", base.operator], show(operands[1], 0)]
        return call_maths(function, [show(base.operands[0], 0)], language), _ATOM - 1
    if operator == "^":
        return ["power", show(operands[0], _ATOM), show(operands[1], 0)], _ATOM - 1
    if operator == "neg":
        return row(["text", "−"], show(operands[0], _PRODUCT)), 3
    if operator == "sqrt":
        return ["root", show(operands[0], 0)], _ATOM - 1
    if operator in ("min", "max"):
        return ["stack", operator, [show(operand, 0) for operand in operands]], _PRODUCT
    if operator in _FENCES:
        opening, closing = _FENCES[operator]
        return row(["text", opening], show(operands[0], 0), ["text", closing]), _ATOM
    if operator == "if":
        return ["cases", _cases(term, show, language)], 0
    return call_maths(["function", operator], [show(operand, 0) for operand in operands], language), _ATOM - 1


def _cases(term: Term, show: Callable[[Term, int], Maths], language: Language) -> list[list[Maths]]:
    when, otherwise = phrase("if").plain(language), phrase("otherwise").plain(language)
    cases = []
    while isinstance(term, Operation) and term.operator == "if":
        condition, then, term = term.operands
        cases.append([show(then, 1), row(["text", f"{when} "], show(condition, 0))])
    return [*cases, [show(term, 1), ["text", otherwise]]]


def linear(maths: Maths) -> Phrase:
    """Sets maths on one line, for a terminal or a cell."""
    kind, *parts = maths
    if kind == "symbol":
        return symbol("_".join(parts))
    if kind == "sign":
        return literal(f" {parts[0]} ")
    if kind == "row":
        return join("", map(linear, parts[0]))
    if kind == "brackets":
        return join("", ["(", linear(parts[0]), ")"])
    if kind == "fraction":
        over = linear(parts[0]) if _is_product(parts[0]) else _tight(parts[0])
        return join(" / ", [over, _tight(parts[1])])
    if kind == "power":
        exponent = literal(linear(parts[1]).plain().replace("_", "\u2009"))  # a raised run cannot be lowered again
        raised = (Run(exponent.plain() if parts[1][0] in ("number", "symbol") else f"({exponent})", "sup"),)
        return linear(parts[0]) + Phrase.of(raised)
    if kind == "root":
        return literal("√") + (linear(parts[0]) if parts[0][0] == "number" else linear(["brackets", parts[0]]))
    if kind == "stack":
        return join("", [parts[0], "(", join("; ", map(linear, parts[1])), ")"])
    if kind == "cases":
        return join("; ", (join(" ", map(linear, case)) for case in parts[0]))
    return literal(parts[0])


def _is_product(maths: Maths) -> bool:
    if maths[0] != "row":
        return maths[0] not in ("cases", "fraction")
    return all(part[1] == "·" if part[0] == "sign" else part[0] != "row" or _is_product(part) for part in maths[1])


def _tight(maths: Maths) -> Phrase:
    loose = maths[0] in ("fraction", "cases") or (maths[0] == "row" and any(part[0] == "sign" for part in maths[1]))
    return linear(["brackets", maths] if loose else maths)


def phrase_maths(text: Phrase, language: Language) -> Maths:
    parts: list[Maths] = []
    for run in text.runs(language):
        if run.position == "sub" and parts and parts[-1][0] == "text":
            before = parts.pop()[1]
            parts += [["text", before[:-1]], ["symbol", before[-1], run.text]]
        else:
            parts.append(["text", run.text])
    return row(*parts)

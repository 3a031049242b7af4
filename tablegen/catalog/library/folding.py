"""Pastes rules into an expression, and leaves out what the choices made have decided already."""

import ast
import operator
from collections.abc import Callable

from tablegen.formula.syntax import function_name

# Stands for a capacity that never governs, such as that of a head on a steel plate.
UNLIMITED = "unlimited"
_SAME_OF_SAME = ("min", "max", "k_mod_joint")
_COMPARISONS = {
    ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge,
    ast.Eq: operator.eq, ast.NotEq: operator.ne,
}  # fmt: skip

Meaning = Callable[[str], ast.expr]


class Lacking(Exception):
    """A name has no meaning, since the catalog does not give that input."""

    def __init__(self, name: str) -> None:
        self.name = name


def number_in(tree: ast.expr) -> float | None:
    return float(tree.value) if isinstance(tree, ast.Constant) and isinstance(tree.value, int | float) else None


def folded(tree: ast.expr, meaning: Meaning) -> ast.expr:
    """Gives a new tree with each name replaced by its meaning. A branch that is not taken is never looked at."""
    match tree:
        case ast.Name():
            return tree if tree.id == UNLIMITED else meaning(tree.id)
        case ast.Constant():
            return tree
        case ast.IfExp():
            test = folded(tree.test, meaning)
            if (truth := number_in(test)) is not None:
                return folded(tree.body if truth else tree.orelse, meaning)
            return ast.IfExp(test, folded(tree.body, meaning), folded(tree.orelse, meaning))
        case ast.BoolOp():
            return _connected(tree, meaning)
        case ast.UnaryOp():
            operand = folded(tree.operand, meaning)
            is_decided = isinstance(tree.op, ast.Not) and number_in(operand) is not None
            return ast.Constant(int(not number_in(operand))) if is_decided else ast.UnaryOp(tree.op, operand)
        case ast.BinOp():
            return _arithmetic(folded(tree.left, meaning), tree.op, folded(tree.right, meaning))
        case ast.Compare():
            return _compared([folded(side, meaning) for side in (tree.left, *tree.comparators)], tree.ops)
        case ast.Call():
            return _called(tree, meaning)
    return tree


def _is_unlimited(tree: ast.expr) -> bool:
    return isinstance(tree, ast.Name) and tree.id == UNLIMITED


def _connected(tree: ast.BoolOp, meaning: Meaning) -> ast.expr:
    deciding = isinstance(tree.op, ast.Or)
    undecided = []
    for operand in (folded(value, meaning) for value in tree.values):
        if (truth := number_in(operand)) is None:
            undecided.append(operand)
        elif bool(truth) == deciding:
            return ast.Constant(int(deciding))
    if len(undecided) > 1:
        return ast.BoolOp(tree.op, undecided)
    return undecided[0] if undecided else ast.Constant(int(not deciding))


def _arithmetic(left: ast.expr, sign: ast.operator, right: ast.expr) -> ast.expr:
    if isinstance(sign, ast.Add | ast.Sub) and number_in(right) == 0:
        return left
    if isinstance(sign, ast.Mult) and number_in(left) == 1:
        return right
    return ast.BinOp(left, sign, right)


def _compared(sides: list[ast.expr], signs: list[ast.cmpop]) -> ast.expr:
    numbers = [float("inf") if _is_unlimited(side) else number_in(side) for side in sides]
    if len(sides) == 2 and (None not in numbers or float("inf") in numbers):
        return ast.Constant(int(_COMPARISONS[type(signs[0])](numbers[0] or 0, numbers[1] or 0)))
    return ast.Compare(sides[0], signs, sides[1:])


def _called(call: ast.Call, meaning: Meaning) -> ast.expr:
    name = function_name(call)
    try:
        arguments = [folded(argument, meaning) for argument in call.args]
    except Lacking:
        if name == "given":
            return ast.Constant(0)
        raise
    if name == "min":
        arguments = [argument for argument in arguments if not _is_unlimited(argument)] or arguments
    if any(map(_is_unlimited, arguments)):
        return ast.Name(UNLIMITED)
    if name in _SAME_OF_SAME:
        distinct = list({ast.dump(argument): argument for argument in arguments}.values())
        if len(distinct) == 1:
            return distinct[0]
        arguments = distinct
    keywords = [ast.keyword(keyword.arg, folded(keyword.value, meaning)) for keyword in call.keywords]
    return ast.Call(call.func, arguments, keywords)

"""Turns a parsed expression into a record, for many cases at once.

Only numbers are recorded. Text chooses between branches and spec rows while recording, and is gone afterwards.
"""

import ast
import math
from collections.abc import Mapping, Sequence
from typing import Protocol

from tablegen.errors import InputError, Place
from tablegen.formula.definition import FORMULAS
from tablegen.formula.modes import in_mode
from tablegen.formula.syntax import BINARY, COMPARISONS, function_name
from tablegen.formula.terms import Constant, Input, Step, Term, as_term, operation, unit_of
from tablegen.text import Phrase, literal
from tablegen.units import units_like

CaseTexts = tuple[Phrase, ...]  # one for all cases, or one for each
Recorded = Term | CaseTexts
CONSTANTS = {"pi": math.pi}

_SAME_UNIT = ("+", "-", "min", "max", *COMPARISONS.values())


class Resolver(Protocol):
    """What the names in an expression stand for."""

    def resolve(self, name: str) -> Recorded: ...

    def under(self, bindings: Mapping[str, Recorded], tree: ast.expr) -> Recorded:
        """Records the expression with some names bound anew."""

    def interpolate(self, column: str, key: str, position: Term) -> Term: ...

    def truths(self, condition: Term) -> Sequence[bool]: ...

    def header_of(self, name: str) -> Place | None: ...


class MixedCases(Exception):
    """The cases take different branches, so each kind needs a record of its own."""

    def __init__(self, truths: Sequence[bool]) -> None:
        self.truths = truths


def record(node: ast.expr, names: Resolver) -> Recorded:
    match node:
        case ast.Name():
            return as_term(CONSTANTS[node.id]) if node.id in CONSTANTS else names.resolve(node.id)
        case ast.Call():
            return _call(node, names)
        case ast.BinOp():
            return _checked(BINARY[type(node.op)], [number(node.left, names), number(node.right, names)])
        case ast.Constant(value=int(value) | float(value)):
            return as_term(value)
        case ast.Constant(value=str(text)):
            return (literal(text),)
        case ast.UnaryOp():
            return _unary(node.op, number(node.operand, names))
        case ast.BoolOp():
            return _connect("and" if isinstance(node.op, ast.And) else "or", node.values, names)
        case ast.Compare(ops=[comparison]):
            return _compare(COMPARISONS[type(comparison)], node.left, node.comparators[0], names)
        case ast.Compare():
            links = zip([node.left, *node.comparators], node.ops, node.comparators, strict=False)
            return _connect("and", [ast.Compare(left, [op], [right]) for left, op, right in links], names)
    assert isinstance(node, ast.IfExp)
    return _choose(node, names)


def number(node: ast.expr, names: Resolver) -> Term:
    value = record(node, names)
    if isinstance(value, Term):
        return value
    raise not_a_number(ast.unparse(node), names)


def not_a_number(name: str, names: Resolver) -> InputError:
    remedy = f"A column of numbers needs its unit in the header, as in `{name} [mm]`, or `{name} [-]` for none."
    return InputError(f"{name} is text, but a number is needed.", remedy, names.header_of(name))


def require_unit(term: Term, unit: str, purpose: str) -> None:
    """Refuses a term of another dimension, and points at the header or definition that gave it."""
    found = unit_of(term)
    if found is None or found == unit:
        return
    origin = term.origin(0) if isinstance(term, Input) else None
    name = term.symbol if isinstance(term, Input | Step) else "The value"
    raise InputError(
        f"{name} is in [{origin.unit.label if origin else found}], but {purpose} needs a unit like [{unit}].",
        f"Correct the unit, and the numbers with it. Units that fit: {units_like(unit)}.",
        origin.unit_place if origin else None,
    )


def _checked(operator: str, terms: Sequence[Term]) -> Term:
    if operator in _SAME_UNIT and (unit := next(filter(None, map(unit_of, terms)), None)):
        for term in terms:
            require_unit(term, unit, f"the other side of '{operator}'")
    return operation(operator, *terms)


def _unary(operator: ast.unaryop, term: Term) -> Term:
    if isinstance(operator, ast.Not):
        return as_term(not term.value) if isinstance(term, Constant) else operation("not", term)
    if isinstance(operator, ast.USub):
        return as_term(-term.value) if isinstance(term, Constant) else -term
    return term


def _connect(operator: str, nodes: Sequence[ast.expr], names: Resolver) -> Term:
    deciding = operator == "or"
    joined = None
    for node in nodes:
        term = number(node, names)
        if not isinstance(term, Constant):
            joined = term if joined is None else operation(operator, joined, term)
        elif bool(term.value) == deciding:
            return as_term(deciding)
    return as_term(not deciding) if joined is None else joined


def _alike(truths: Sequence[bool]) -> bool:
    if len(set(truths)) > 1:
        raise MixedCases(truths)
    return truths[0]


def _compare(operator: str, left_node: ast.expr, right_node: ast.expr, names: Resolver) -> Term:
    left, right = record(left_node, names), record(right_node, names)
    if isinstance(left, Term) and isinstance(right, Term):
        return _checked(operator, [left, right])
    if isinstance(left, Term) or isinstance(right, Term) or operator not in ("==", "!="):
        raise not_a_number(ast.unparse(right_node if isinstance(left, Term) else left_node), names)
    size = max(len(left), len(right))
    equal = [_folded(left, case) == _folded(right, case) for case in range(size)]
    return as_term(_alike(equal) == (operator == "=="))


def _folded(texts: CaseTexts, case: int) -> str:
    return texts[case if len(texts) > 1 else 0].plain().casefold()


def _choose(node: ast.IfExp, names: Resolver) -> Recorded:
    condition = number(node.test, names)
    if isinstance(condition, Constant):
        return record(node.body if condition.value else node.orelse, names)
    then, otherwise = record(node.body, names), record(node.orelse, names)
    if isinstance(then, Term) and isinstance(otherwise, Term):
        return operation("if", condition, then, otherwise)
    return then if _alike(names.truths(condition)) else otherwise


def _call(node: ast.Call, names: Resolver) -> Recorded:
    name, keywords = function_name(node), {keyword.arg or "": keyword.value for keyword in node.keywords}
    if name == "at":
        return names.under({key: record(value, names) for key, value in keywords.items()}, node.args[0])
    if name == "interpolate":
        ((key, position),) = keywords.items()
        return names.interpolate(ast.unparse(node.args[0]), key, number(position, names))
    if name == "mode":
        return in_mode(number(node.args[0], names), ast.unparse(node.args[1]).strip("'"))
    if name not in FORMULAS:
        return _checked(name, [number(argument, names) for argument in node.args])
    formula = FORMULAS[name]
    arguments = [number(argument, names) for argument in formula.bind(node.args, keywords)]
    for (parameter, quantity), argument in zip(formula.parameters.items(), arguments, strict=True):
        require_unit(argument, quantity.unit, f"{parameter} of {name}")
    return formula.record(arguments)

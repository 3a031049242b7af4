"""The grammar of a catalog's expressions. They are parsed and walked, and never run as Python."""

import ast
import re
import warnings
from functools import lru_cache

from tablegen.classes import frozen
from tablegen.errors import InputError, Place, suggest, within
from tablegen.formula.definition import FORMULAS
from tablegen.lookalikes import first_lookalike, lookalike_error, with_plain_spaces

MAX_LENGTH = 2000
MAX_DEPTH = 60
_MOST_SHOWN = 120  # characters of an expression in a message

BINARY = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
# The least and the most operands of each function. `at` and `interpolate` take keywords besides.
FUNCTIONS = {
    **dict.fromkeys(["sqrt", "abs", "exp", "ln", "sin", "cos", "tan", "asin", "acos", "atan"], (1, 1)),
    **dict.fromkeys(["ceil", "floor", "given", "at", "interpolate"], (1, 1)),
    "min": (2, 30), "max": (2, 30), "round": (2, 2), "mode": (2, 2),
}  # fmt: skip
_ALLOWED = (
    ast.Constant, ast.BinOp, ast.UnaryOp, ast.USub, ast.UAdd, ast.Not, ast.BoolOp, ast.And,
    ast.Or, ast.Compare, ast.IfExp, ast.Call, ast.keyword, *BINARY, *COMPARISONS,
)  # fmt: skip
_TEXT = re.compile(r"'[^']*'" r'|"[^"]*"')
_WHAT_IS_ALLOWED = (
    "An expression may hold numbers with a decimal point, 'text', names, + - * / **, comparisons, "
    "`a if condition else b`, and the functions that `tablegen list --formulas` shows."
)


@frozen(eq=False)
class Expression:
    text: str
    tree: ast.expr
    names: frozenset[str]
    place: Place | None


def parse(text: str, place: Place | None = None) -> Expression:
    with within(place, f"In `{text if len(text) <= _MOST_SHOWN else text[: _MOST_SHOWN - 3] + '...'}`: "):
        return Expression(text, *_checked(text), place)


def function_name(call: ast.Call) -> str:
    assert isinstance(call.func, ast.Name)  # `parse` lets nothing else be called
    return call.func.id


@lru_cache(maxsize=4096)
def _checked(text: str) -> tuple[ast.expr, frozenset[str]]:
    if len(text) > MAX_LENGTH:
        raise InputError(f"{len(text)} characters are more than {MAX_LENGTH}.", "Give its parts names under [let].")
    text = with_plain_spaces(text, _TEXT)
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(" ".join(text.strip().splitlines()), mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        if lookalike := first_lookalike(_TEXT.sub("", text)):
            raise lookalike_error("{} is not allowed.", lookalike) from None
        raise InputError("this is not a complete expression.", _WHAT_IS_ALLOWED) from None
    names: set[str] = set()
    _check(tree, names, depth=0)
    return tree, frozenset(names)


def _check(node: ast.AST, names: set[str], depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"it nests more than {MAX_DEPTH} deep.", "Give its parts names under [let].")
    if isinstance(node, ast.Name):
        names.add(node.id)
        return
    if isinstance(node, ast.BitXor):
        raise InputError("^ is not allowed.", "Write a power as **.")
    if not isinstance(node, _ALLOWED) or (isinstance(node, ast.Constant) and not _is_plain(node.value)):
        raise InputError(f"`{ast.unparse(node) or type(node).__name__}` is not allowed.", _WHAT_IS_ALLOWED)
    if isinstance(node, ast.Call):
        _check_call(node)
    for child in [*node.args, *node.keywords] if isinstance(node, ast.Call) else ast.iter_child_nodes(node):
        _check(child, names, depth + 1)


def _is_plain(value: object) -> bool:
    return isinstance(value, str) or (isinstance(value, int | float) and abs(value) < 1e300)


def _check_call(call: ast.Call) -> None:
    keywords = {keyword.arg or "": keyword for keyword in call.keywords}
    if not isinstance(call.func, ast.Name) or "" in keywords or len(keywords) < len(call.keywords):
        raise InputError(f"`{ast.unparse(call)}` is not allowed.", _WHAT_IS_ALLOWED)
    name = call.func.id
    if name in FORMULAS:
        FORMULAS[name].bind(call.args, keywords)
    elif name not in FUNCTIONS:
        raise InputError(f"the function '{name}' is not allowed or not known.", suggest(name, [*FUNCTIONS, *FORMULAS]))
    elif name == "at":
        if len(call.args) != 1 or not keywords:
            raise InputError("at takes one value and at least one binding.", "For example: at(M_y, d=8).")
    elif name == "interpolate":
        if len(call.args) != 1 or len(keywords) != 1 or not isinstance(call.args[0], ast.Name):
            raise InputError("interpolate takes a spec column and its key.", "For example: interpolate(k_ef, a=8.5).")
    elif keywords or not FUNCTIONS[name][0] <= len(call.args) <= FUNCTIONS[name][1]:
        least, most = FUNCTIONS[name]
        count = str(least) if least == most else f"{least} to {most}"
        raise InputError(f"{name} takes {count} values, without names.", "Check its brackets and commas.")

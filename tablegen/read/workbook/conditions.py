"""Works out whether the condition of a conditional format holds: comparisons, arithmetic and the commonest tests."""

import ast
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache

from tablegen.read.workbook.formats import ERRORS
from tablegen.read.workbook.sheet import FormatRule, Position, Sheet, column_letters, position_of

Value = Decimal | str | bool | None  # None is an empty cell

_TOKEN = re.compile(
    r'\s*(?:(?P<text>"(?:[^"]|"")*")|(?P<cell>\$?[A-Z]{1,3}\$?\d+)(?![\w(])'
    r"|(?P<sign><>|=(?<![<>]=))|(?P<plain>[A-Z]+|[\d.]+|[<>]=?|[-+*/(),])|(?P<other>.))"
)
_LONGEST_CONDITION = 500  # characters
_OPERATORS: dict[type, Callable] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_FUNCTIONS: dict[str, Callable[..., Value]] = {
    "TRUE": lambda: True,
    "FALSE": lambda: False,
    "AND": lambda *values: all(values),
    "OR": lambda *values: any(values),
    "NOT": operator.not_,
    "ABS": lambda value: abs(value or Decimal()),
    "MOD": lambda value, divisor: (value % divisor + divisor) % divisor,
    "LEN": lambda value: Decimal(len("" if value is None else str(value))),
    "TRIM": lambda value: "" if value is None else str(value).strip(),
    "ISEVEN": lambda value: not int(value) % 2,
    "ISODD": lambda value: bool(int(value) % 2),
    "ISBLANK": lambda value: value is None,
    "ISNUMBER": lambda value: isinstance(value, Decimal),
    "ISTEXT": lambda value: isinstance(value, str) and value not in ERRORS,
    "ISERROR": lambda value: value in ERRORS,
    "ISNA": lambda value: value == "#N/A",
}


def comparison(origin: Position, sign: str, *operands: str) -> str:
    """Writes a rule on a cell's own value as a formula. `sign` is `<`, `<>` and so on, `between` or `not between`."""
    cell = f"{column_letters(origin[1])}{origin[0]}"
    if sign.endswith("between"):
        low, high = operands[:2]
        between = f"OR(AND({cell}>=({low}),{cell}<=({high})),AND({cell}<=({low}),{cell}>=({high})))"
        return between if sign == "between" else f"NOT({between})"
    return f"{cell}{sign}({operands[0]})"


def holds(rule: FormatRule, sheet: Sheet, position: Position) -> bool | None:
    """Tells whether the rule applies to a cell. Returns None if its formula is beyond what is worked out here."""
    tree = _parsed(rule.condition)
    try:
        return None if tree is None else bool(_Evaluator(sheet, rule.origin, position).value(tree))
    except (ArithmeticError, LookupError, TypeError, ValueError, RecursionError):
        return None


@lru_cache(maxsize=1024)
def _parsed(formula: str) -> ast.expr | None:
    """Respells a formula for Python's parser. The tree is only walked, and never run."""
    words = []
    for token in _TOKEN.finditer(formula.strip()):
        if token["other"] or len(formula) > _LONGEST_CONDITION:
            return None
        if token["text"]:
            words.append(repr(token["text"][1:-1].replace('""', '"')))
        elif token["cell"]:
            words.append(f"cell[{token['cell']!r}]")
        else:
            words.append(token["plain"] or {"=": "==", "<>": "!="}[token["sign"]])
    try:
        return ast.parse(" ".join(words), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        return None


class _Evaluator:
    def __init__(self, sheet: Sheet, origin: Position, position: Position) -> None:
        self.sheet, self.origin, self.position = sheet, origin, position

    def value(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(value=constant):
                return constant if isinstance(constant, str) else Decimal(repr(constant))
            case ast.Subscript(slice=ast.Constant(value=str(address))):
                cell = self.sheet.cells.get(self._moved(address))
                if cell and cell.value in ("TRUE", "FALSE"):
                    return cell.value == "TRUE"
                return cell.value if cell else None
            case ast.Name(id=name):
                return _FUNCTIONS[name]()
            case ast.Call(func=ast.Name(id="ROW" | "COLUMN" as name), args=[]):
                return Decimal(self.position[name == "COLUMN"])
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return _FUNCTIONS[name](*map(self.value, arguments))
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -self._number(operand)
            case ast.BinOp(left=left, op=sign, right=right):
                return _OPERATORS[type(sign)](self._number(left), self._number(right))
            case ast.Compare(left=left, ops=[sign], comparators=[right]):
                first, second = self.value(left), self.value(right)
                return _OPERATORS[type(sign)](_rank(first, second), _rank(second, first))
        raise ValueError(node)

    def _number(self, node: ast.expr) -> Decimal:
        return Decimal(self.value(node) or 0)

    def _moved(self, address: str) -> Position:
        """Moves an address from the rule's origin to this cell, but for its parts that have a `$`."""
        row, column = position_of(address)
        down, across = (here - there for here, there in zip(self.position, self.origin, strict=True))
        return row + down * ("$" not in address[1:]), column + across * (address[0] != "$")


def _rank(value: Value, other: Value) -> tuple[int, Decimal | str]:
    """Orders as Excel does: numbers, then text of either case, then truth values. An empty cell is 0 or no text."""
    if value is None:
        value = "" if isinstance(other, str) else False if isinstance(other, bool) else Decimal()
    if isinstance(value, bool):
        return 2, Decimal(value)
    return (1, value.casefold()) if isinstance(value, str) else (0, value)

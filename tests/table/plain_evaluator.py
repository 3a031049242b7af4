"""Works out one cell at a time, straight from the text of its expressions: no record, no batch, nothing shared.

It borrows from the product only the list of a table's rows and columns, and the bodies of the kernel's formulas.
"""

import ast
import math
import operator
import warnings
from contextlib import nullcontext
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from itertools import pairwise
from unittest.mock import patch

import numpy as np

from tablegen.catalog.bindings import Datum, Definition
from tablegen.catalog.specs import Spec
from tablegen.formula import FORMULAS, OutOfRange
from tablegen.text import Phrase, literal

NAN = math.nan
ARITHMETIC = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
COMPARISONS = {
    ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge, ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}  # fmt: skip
FUNCTIONS = {
    "min": min, "max": max, "sqrt": math.sqrt, "abs": abs, "exp": math.exp, "ln": math.log,
    "sin": lambda x: math.sin(math.radians(x)), "cos": lambda x: math.cos(math.radians(x)),
    "tan": lambda x: math.tan(math.radians(x)), "asin": lambda x: math.degrees(math.asin(x)),
    "acos": lambda x: math.degrees(math.acos(x)), "atan": lambda x: math.degrees(math.atan(x)),
    "ceil": lambda x: math.ceil(round(x, 9)), "floor": lambda x: math.floor(round(x, 9)),
    "round": lambda x, digits: half_up(x, int(digits)),
}  # fmt: skip


def half_up(number, digits):
    return Decimal(f"{number:.12g}").quantize(Decimal(1).scaleb(-digits), ROUND_HALF_UP)


def applied(function, *numbers):
    """A missing value spreads, and so does a result that does not exist."""
    try:
        return NAN if any(map(math.isnan, numbers)) else float(function(*numbers))
    except (ArithmeticError, ValueError):
        return NAN


@dataclass
class Trail:
    """What was met on the way to a value."""

    clauses: set = field(default_factory=set)
    refused: list = field(default_factory=list)  # ranges, or the names of missing inputs
    extrapolated: list = field(default_factory=list)
    caveats: list = field(default_factory=list)


class Evaluator:
    def __init__(self, catalog, bindings, waived, trail=None, mode=None):
        self.catalog, self.bindings, self.waived, self.mode = catalog, bindings, waived, mode
        self.trail, self.known = trail or Trail(), {}

    @cached_property
    def aside(self):
        """For conditions, keys and texts, which leave no trail."""
        return Evaluator(self.catalog, self.bindings, self.waived)

    def source(self, name):
        """The datum, definition or rebound value that a name stands for."""
        bound = self.bindings.get(name)
        if bound is not None and not isinstance(bound, Spec):
            return bound
        specs = list(self.catalog.specs.values())
        known = {*self.bindings, *(column for spec in specs for column in spec.columns)}
        having = [bound] if bound else [spec for spec in specs if name in spec.columns and set(spec.key) <= known]
        spec = max(having, key=lambda spec: len(spec.key))
        keys = [self.aside.name(key) for key in spec.key]
        return spec.rows[tuple(str(key).casefold() if isinstance(key, Phrase) else round(key, 9) for key in keys)][name]

    def name(self, name):
        """Worked out once for this cell; a worked example would else take exponential time."""
        if name not in self.known:
            self.known[name] = self.worked_out(name)
        return self.known[name]

    def worked_out(self, name):
        source = math.pi if name == "pi" else self.source(name)
        if isinstance(source, Definition):
            return self(source.expression.tree)
        if not isinstance(source, Datum):
            return source() if callable(source) else source
        if source.value is None and source.unit:
            self.trail.refused.append(source.name)
        return source.value if source.value is not None else NAN if source.unit else Phrase()

    def __call__(self, node):
        match node:
            case ast.Constant(value=value):
                return literal(value) if isinstance(value, str) else float(value)
            case ast.Name(id=name):
                return self.name(name)
            case ast.BinOp():
                return applied(ARITHMETIC.get(type(node.op), math.pow), self(node.left), self(node.right))
            case ast.UnaryOp():
                function = {ast.Not: operator.not_, ast.USub: operator.neg, ast.UAdd: operator.pos}[type(node.op)]
                operand = self(node.operand)
                return not operand if isinstance(operand, bool) else applied(function, operand)
            case ast.BoolOp():
                return self.connect(isinstance(node.op, ast.Or), node.values)
            case ast.Compare(ops=[comparison]):
                left, right = self(node.left), self(node.comparators[0])
                if isinstance(left, Phrase):
                    return COMPARISONS[type(comparison)](str(left).casefold(), str(right).casefold())
                return applied(COMPARISONS[type(comparison)], left, right)
            case ast.Compare():
                return self.connect(False, links(node))
            case ast.IfExp():
                truth = self(node.test)
                return NAN if math.isnan(truth) else self(node.body if truth else node.orelse)
        return self.call(node.func.id, node.args, {keyword.arg: keyword.value for keyword in node.keywords})

    def connect(self, deciding, nodes):
        """A comparison of texts, which is a bool here, decides at once."""
        numbers = []
        for node in nodes:
            value = self(node)
            if value is deciding:
                return deciding
            numbers += [] if isinstance(value, bool) else [value]
        return applied(lambda *truths: (any if deciding else all)(truths), *numbers) if numbers else not deciding

    def call(self, name, nodes, keywords):
        if name == "given":
            return float(not math.isnan(self(nodes[0])))
        if name == "at":
            rebound = {key: lambda node=node: self(node) for key, node in keywords.items()}
            return Evaluator(self.catalog, self.bindings | rebound, self.waived, self.trail, self.mode)(nodes[0])
        if name == "mode":
            return Evaluator(self.catalog, self.bindings, self.waived, self.trail, nodes[1].value)(nodes[0])
        if name == "interpolate":
            ((key, node),) = keywords.items()
            spec = next(spec for spec in self.catalog.specs.values() if spec.key == (key,))
            points = sorted((row[key].value, row[nodes[0].id].value) for row in spec.rows.values())
            return float(np.interp(self(node), *zip(*points, strict=True), left=NAN, right=NAN))
        if name in FUNCTIONS:
            return applied(FUNCTIONS[name], *map(self, nodes))
        formula = FORMULAS[name]
        written = dict(zip(formula.parameters, nodes, strict=False)) | keywords
        return self.formula(formula, {parameter: self(written[parameter]) for parameter in formula.parameters})

    def formula(self, formula, inputs):
        self.trail.clauses.add(formula.source)
        holds = not any(map(math.isnan, inputs.values()))
        limits = [(name, quantity.range, False) for name, quantity in formula.parameters.items()]
        limits += [(label, valid, f"{formula.name}.{label}" in self.waived) for label, valid in formula.valid.items()]
        for label, valid, is_waived in limits:
            name, _, divisor = label.partition("/")
            subject = applied(operator.truediv, inputs[name], inputs.get(divisor, 1))
            if not math.isnan(subject) and not valid.holds(subject):
                (self.trail.extrapolated if is_waived else self.trail.refused).append(valid.describe(label).plain())
                holds = holds and is_waived
        if not holds:
            return NAN
        if formula.caveat and not all(valid.holds(inputs[name]) for name, valid in formula.caveat.unless.items()):
            self.trail.caveats.append(formula.caveat.text.plain())

        def governing(**modes):
            return modes.get(self.mode, min(modes.values()))

        forced = patch("tablegen.kernel.johansen.governing", governing) if self.mode else nullcontext()
        try:
            with forced, warnings.catch_warnings(action="ignore"):
                return float(formula.body(*map(np.float64, inputs.values())))
        except OutOfRange as inner:
            self.trail.refused.append(inner.remedy.removeprefix("It holds for ").removesuffix("."))
            return NAN

    def breaks(self, node):
        """Whether a check is broken: by any of the parts that `and` joins."""
        if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
            return any(map(self.breaks, node.values))
        if isinstance(node, ast.Compare) and len(node.ops) > 1:
            return any(map(self.breaks, links(node)))
        return self.aside(node) == 0

    def shown(self, name, digits):
        value, unit = self.aside.name(name), self.source(name).unit
        if isinstance(value, Phrase) or math.isnan(value):
            return value if isinstance(value, Phrase) else "–"
        number = value / (unit.factor if unit else 1)
        return half_up(number, int(digits)) if digits else Decimal(f"{number:.6g}")


def links(comparison):
    sides = pairwise([comparison.left, *comparison.comparators])
    return [ast.Compare(left, [op], [right]) for (left, right), op in zip(sides, comparison.ops, strict=True)]

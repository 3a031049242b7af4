"""Computes the cells that one kind of row and one kind of column have in common."""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import compress
from operator import attrgetter

import numpy as np

from tablegen.catalog.bindings import Definition, Keys
from tablegen.catalog.schema import JointNode, Need, Node, TableDefinition
from tablegen.errors import InputError, within
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.recording import require_unit
from tablegen.formula.syntax import Expression
from tablegen.formula.terms import NO_VALUE, Input, NamedTerm, Operation, Step, Term, operation
from tablegen.rounding import SHORTEST, Precision
from tablegen.table.design_situation import DESIGN_SETTINGS, note_fixed_factors
from tablegen.table.doubts import question
from tablegen.table.expansion import first_set, role_of
from tablegen.table.gaps import missing
from tablegen.table.model import Batch, Cell
from tablegen.table.scope import Case, Scope, TableContext, holding, in_scopes, name_step
from tablegen.table.sentences import gather_sentences
from tablegen.table.wording import fill, shown_unit
from tablegen.text import Phrase, design_symbol, phrase
from tablegen.units import NO_UNIT


def wants_design(context: TableContext, nodes: Sequence[Node]) -> Expression | None:
    """Gives the expression for design values, if they are asked for and these nodes have one."""
    design = first_set(node.design for node in nodes) if DESIGN_SETTINGS & context.catalog.settings.keys() else None
    return design if design and design.text != "value" else None


class Recipe:
    """What the nodes around a cell say about it: its column first, then its row, block and table."""

    def __init__(self, table: TableDefinition, block: Node, rows: tuple[Node, ...], columns: tuple[Node, ...]) -> None:
        self.table = table
        # A label takes nothing from the results around it.
        labels = [path[::-1] for path in (columns, rows) if role_of(path) != "result"]
        self.nodes = nodes = labels[0] if labels else (*columns[::-1], *rows[::-1], block, table)
        self.role = role_of(nodes)
        self.text = first_set(node.text for node in nodes)
        self.expression = first_set(node.value if self.role == "result" else node.show for node in nodes)
        self.place = self.expression.place if self.expression else table.title[0].place
        self.symbol = first_set(node.symbol for node in nodes) or ""
        self.unit = first_set(node.unit for node in nodes)
        self.unsafe = first_set(node.unsafe for node in nodes)
        rounded = (Precision(n.digits, n.significant) for n in nodes if n.digits is not None or n.significant)
        self.precision = next(rounded, SHORTEST)
        # An author's own formula may mean an empty cell as a dash. A joint has `when` for those that are meant.
        self.is_joint = any(isinstance(node, JointNode) for node in nodes)

    def needs(self, scope: Scope) -> list[Need]:
        if self.role != "result":
            return []
        needs = [need for node in self.nodes for need in node.needs]
        if wants_design(scope.context, self.nodes) or any(node.design_value for node in self.nodes):
            more = (need for node in self.nodes if isinstance(node, JointNode) for need in node.design_needs)
            needs += [need for need in more if all(map(scope.knows, need.holds.names))]
        return needs


def compute_cells(recipe: Recipe, cases: list[Case], keys: list[Keys], context: TableContext) -> list[Cell]:
    if recipe.text:
        return [Cell("text", *pair) for pair in zip(keys, fill(recipe.text, context, cases), strict=True)]
    if recipe.role == "input" and recipe.expression:
        expression, name = recipe.expression, recipe.symbol
    else:
        cases, expression, name = _as_result(recipe, cases, context)
    cells = [Cell(recipe.role, cell_keys, precision=recipe.precision, symbol=name) for cell_keys in keys]
    for indices, (scope, recorded) in in_scopes(context, cases, lambda at: (at, _record(recipe, expression, name, at))):
        group = [cells[index] for index in indices]
        if isinstance(recorded, Term):
            evaluation = scope.evaluate(recorded)
            _fill_numbers(recipe, group, evaluation)
            if recipe.role == "result":
                question(scope, evaluation, group, recipe.place)
                _note_gaps(recipe, [cell for cell in group if not cell.has_value and not cell.gap], evaluation, context)
                _note_needs(recipe, group, scope)
                note_fixed_factors(scope, evaluation)
                gather_sentences(recipe.nodes, group, scope)
        else:
            for cell, text in zip(group, recorded * (len(group) // len(recorded)), strict=True):
                cell.role, cell.text = "text", text
    if recipe.role == "result":
        _apply_checks(recipe, cells, cases, context)
        _apply_cell_rules(recipe.table, cells, cases, context)
    return cells


def _as_result(recipe: Recipe, cases: list[Case], context: TableContext) -> tuple[list[Case], Expression, str]:
    """Chooses a result's expression and symbol, and binds `value` for its checks and its design value."""
    if not (recipe.expression and recipe.unit and recipe.precision != SHORTEST):
        key = "value" if not recipe.expression else "digits" if recipe.unit else "unit"
        raise InputError(f"A result has no `{key}`.", "Give it to the column, the row or the table.", recipe.place)
    name = recipe.symbol
    value = Definition("value", recipe.expression, symbol=name or "value")
    cases = [case | {"value": value} for case in cases]
    design = wants_design(context, recipe.nodes)
    context.has_design_values |= design is not None
    return (cases, design, design_symbol(name)) if design else (cases, value.expression, name)


def _record(recipe: Recipe, expression: Expression, name: str, scope: Scope) -> Term | tuple[Phrase, ...]:
    conditions = [scope.number(node.when) for node in recipe.nodes if node.when]
    if not all(any(scope.truths(condition)) for condition in conditions):
        return NO_VALUE
    needs = [scope.number(need.holds) for need in recipe.needs(scope)]
    if not all(any(scope.truths(need)) for need in needs):
        return NO_VALUE
    term = scope.number(expression) if recipe.role == "result" else scope.record(expression)
    if not isinstance(term, Term):
        return term
    if unit := recipe.unit:
        with within(expression.place):
            require_unit(term, unit.kernel, f"a cell in [{unit.label}]")
    is_named = isinstance(term, Step) and term.origin is not None
    if recipe.role == "result" and not is_named:
        shown = name or (term.symbol if isinstance(term, Step | Input) else "")
        term = name_step(term, Definition("", expression, unit, shown))
    for condition in (*conditions, *needs):
        term = operation("if", condition, term, NO_VALUE)
    return term


def shown_term(root: Term) -> Term:
    """Strips a cell's term of the conditions under which it is shown."""
    while len(root.operands) == 3 and root.operands[2] is NO_VALUE and not isinstance(root, Step):
        root = root.operands[1]
    return root


def _fill_numbers(recipe: Recipe, cells: list[Cell], evaluation: Evaluation) -> None:
    term = shown_term(evaluation.root)
    unit = recipe.unit or shown_unit(term) or NO_UNIT
    unsafe = recipe.unsafe or ("lower" if unit.kernel == "mm" else "higher")
    batch = Batch(evaluation, cells)
    values = np.where(np.isfinite(evaluation.results), evaluation.results / unit.factor, np.nan).tolist()
    own_symbol = term.symbol if isinstance(term, NamedTerm) else ""
    for case, (cell, mode) in enumerate(zip(cells, evaluation.governing_modes(), strict=True)):
        cell.batch, cell.case, cell.value, cell.mode = batch, case, values[case], mode
        cell.unit, cell.unsafe = unit, unsafe
        cell.symbol = cell.symbol or own_symbol
    _note_inferred(cells, evaluation)
    _note_limits(cells, evaluation)


def _note_inferred(cells: list[Cell], evaluation: Evaluation) -> None:
    for term in evaluation.named:
        origins = term.origins if isinstance(term, Input) else (term.origin,) if term.origin else ()
        if "inferred" in map(attrgetter("basis"), origins):
            for case in evaluation.cases_using(term):
                origin, inferred = origins[case if len(origins) > 1 else 0], cells[case].inferred
                if origin.basis == "inferred" and origin not in inferred:
                    inferred.append(origin)


def _note_limits(cells: list[Cell], evaluation: Evaluation) -> None:
    for limit, beyond in evaluation.breaches():
        is_shown = evaluation.used[shown_term(evaluation.root)]  # a dash that `when` asks for needs no reason
        enforced = evaluation.enforces(limit)
        if enforced:
            text = phrase("No value: the formula holds for {range}.", range=limit.describe())
        else:
            text = phrase("Beyond the formula's range {range}.", range=limit.describe())
        for cell in (cells[case] for case in np.flatnonzero(beyond & is_shown)):
            if enforced and not cell.has_value:
                cell.gap = cell.gap or text
            elif not enforced and cell.has_value:
                cell.warn(text)
    for text, concerned in evaluation.broken_caveats():
        for case in np.flatnonzero(concerned):
            cells[case].warn(text)


def _note_gaps(recipe: Recipe, cells: list[Cell], evaluation: Evaluation, context: TableContext) -> None:
    """Says what is missing, for each dash that no `when` asked for."""
    term = shown_term(evaluation.root)
    for cell in (cell for cell in cells if term is not NO_VALUE and math.isnan(evaluation.value(term, cell.case))):
        if evaluation.uses(term, cell.case):
            cell.gap = missing(evaluation, term, cell.case, context, is_slip=recipe.is_joint)


def _note_needs(recipe: Recipe, cells: list[Cell], scope: Scope) -> None:
    """Gives the reason for each dash that a need asks for, unless the layout has no value there anyway."""
    if all(cell.has_value for cell in cells) or not (needs := recipe.needs(scope)):
        return
    is_open = np.full(len(cells), True)
    for when in (node.when for node in recipe.nodes if node.when):
        is_open &= scope.truths(scope.number(when))
    for need in needs:
        if not is_open.any():
            return
        evaluation = scope.evaluate(scope.number(need.holds))
        unmet = np.flatnonzero(is_open & ~(np.abs(evaluation.results) > 0)).tolist()
        reasons = fill(need.reason, scope.context, [scope.cases[case] for case in unmet])
        for case, reason in zip(unmet, reasons, strict=True):
            if evaluation.results[case] != 0:
                cells[case].gap = missing(evaluation, evaluation.root, case, scope.context, is_slip=recipe.is_joint)
                continue
            cells[case].gap = reason
            if need.remedy:
                scope.context.doubts[f"{need.holds.place}: {reasons[0]} {need.remedy}"] = None
        is_open[unmet] = False


def _apply_checks(recipe: Recipe, cells: list[Cell], cases: list[Case], context: TableContext) -> None:
    is_shown = [cell.has_value for cell in cells]
    cells, cases = list(compress(cells, is_shown)), list(compress(cases, is_shown))
    for check in (check for node in recipe.nodes[::-1] for check in node.check):
        if breaching := list(_breaching(check.holds, cells, cases, context)):
            warnings = fill(check.warning, context, [cases[index] for index in breaching])
            for index, warning in zip(breaching, warnings, strict=True):
                cells[index].warn(warning)


def _breaching(holds: Expression, cells: list[Cell], cases: list[Case], context: TableContext) -> Iterator[int]:
    """Finds the cells that break a check. A limit without a value does not excuse those that `and` joins to it."""
    for indices, (scope, term) in in_scopes(context, cases, lambda at: (at, at.number(holds))):
        evaluation = scope.evaluate(term)
        question(scope, evaluation, [cells[index] for index in indices], holds.place)
        broken = reduce(np.logical_or, [evaluation.values[part] == 0 for part in _conjuncts(term)])
        if broken.any():
            yield from (indices[case] for case in np.flatnonzero(evaluation.spread(broken)))


def _conjuncts(term: Term) -> list[Term]:
    if isinstance(term, Operation) and term.operator == "and":
        return [part for operand in term.operands for part in _conjuncts(operand)]
    return [term]


def _apply_cell_rules(table: TableDefinition, cells: list[Cell], cases: list[Case], context: TableContext) -> None:
    for rule in table.cell:
        chosen = [index for index, truth in enumerate(holding(rule.where, cases, context)) if truth]
        for index, note in zip(chosen, fill(rule.note, context, [cases[index] for index in chosen]), strict=True):
            if rule.digits is not None or rule.significant:
                cells[index].precision = Precision(rule.digits, rule.significant)
            if note:
                cells[index].notes.append(note)

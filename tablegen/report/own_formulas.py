"""What a catalog works out by expressions of its own, as its booklet shows it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from tablegen.catalog.schema import JointNode
from tablegen.formula import FORMULAS
from tablegen.formula.maths import symbol_maths
from tablegen.formula.terms import Constant, Input, Operation, Step, Term
from tablegen.render.document import Equation, Part, numbered_title
from tablegen.report.equations import equals, right_side, table_equations
from tablegen.report.method_words import FORMS, STANDARD_SYMBOLS
from tablegen.table.cells import shown_term
from tablegen.table.model import Cell, Table
from tablegen.table.names import is_table_number, title_of
from tablegen.text import Language, Phrase, Run, join, literal, phrase, split_symbol
from tablegen.units import NO_UNIT

_MOST_NAMED = 3  # tables, beside an equation


def own_formulas(table: Table, language: Language) -> list[Equation]:
    """Gives what a table works out by the catalog's own expressions. A worked example has more in its rows."""
    # The notes say in words how the library joins its formulas.
    library = _made_by_library(table)

    def is_own(step: Step) -> bool:
        return bool(step.origin) and library.isdisjoint(
            map(id, (step.origin, getattr(step.origin, "expression", None)))
        )

    def is_shown(step: Term) -> bool:
        assert isinstance(step, Step)
        return (is_own(step) and _has_arithmetic(step)) or (bool(step.origin) and step.formula in FORMS)

    def is_renamed(step: Term) -> bool:
        """Tells whether a reader would look in vain for its symbol among the standard's formulas."""
        assert isinstance(step, Step)
        return is_own(step) and bool(step.formula) and _stem(step.symbol) != _stem(FORMULAS[step.formula].symbol)

    if not table.definition.formulas:
        return []
    return table_equations(table, language, is_shown, is_renamed, _is_coefficient)


def _stem(name: str) -> tuple[str, str]:
    """Gives the letter and first index by which a reader knows f_h,2 for f_h,k. Capacities are called F or R."""
    letter, indices = split_symbol(name)
    return "F" if letter == "R" else letter, indices.partition(",")[0]


def example_line(cell: Cell, language: Language) -> Equation:
    """Gives the formula that stands in a row of a worked example."""
    step = shown_term(cell.evaluation.root)
    if not isinstance(step, Step):
        return Equation(symbol_maths(cell.symbol))
    right = right_side(step, language, as_number=_is_coefficient)
    return Equation(equals(symbol_maths(cell.symbol), right.maths), quotes=right.quotes)


def gathered(formulas: Mapping[Table, Sequence[Equation]], language: Language) -> list[Equation]:
    """Lists each equation once, beside the tables that rest on it."""
    users: dict[str, dict[Table, Equation]] = defaultdict(dict)
    for table, equations in formulas.items():
        for equation in equations:
            users[repr(equation.maths)].setdefault(table, equation)
    grouped: dict[Phrase, list[Equation]] = defaultdict(list)
    for found in users.values():
        first = next(iter(found.values()))
        is_alike = all(equation.applies_to == first.applies_to for equation in found.values())
        label = join(": ", [_names(list(found), language), first.applies_to if is_alike else ""])
        grouped[label].append(replace(first, applies_to=label))
    return [equation for equations in grouped.values() for equation in equations]


def _names(tables: list[Table], language: Language) -> Phrase:
    if all(is_table_number(table.id) for table in tables):
        numbers = ", ".join(table.id for table in tables)
        return phrase("Tables {numbers}", numbers=numbers) if tables[1:] else phrase("Table {n}", n=numbers)
    names = list(dict.fromkeys(numbered_title(Part(title_of(table), table.id)) for table in tables))
    if len(names) > _MOST_NAMED:  # the titles of a family differ only after a colon
        names = list(dict.fromkeys(_before_colon(name, language) for name in names))
    return join("; ", names if len(names) <= _MOST_NAMED else [names[0], literal("…"), names[-1]])


def _before_colon(title: Phrase, language: Language) -> Phrase:
    first, *_ = title.runs(language) or [Run("")]
    words, colon, _ = first.text.partition(":")
    return literal(words.strip()) if colon else title


def _made_by_library(table: Table) -> set[int]:
    nodes = (node for node in table.definition.descendants() if isinstance(node, JointNode))
    return {id(made) for node in nodes for made in (*node.made, node.value, node.design) if made}


def inputs_to_name(table: Table, shown: Sequence[Equation], language: Language) -> set[str]:
    """Names the inputs that go into a table's values, and do not only choose a branch or a limit.

    It leaves out a coefficient whose number stands in a title or note, in one of the `shown` equations, or in a row of
    a worked example.
    """
    reached = {batch.evaluation.root for batch in table.batches("result")}
    reached = {root for root in reached if table.is_example or not isinstance(shown_term(root), Input)}
    pending = list(reached)
    for term in pending:
        is_choice = isinstance(term, Operation) and term.operator == "if"
        below = {term.body} if isinstance(term, Step) else set(term.operands[is_choice:])
        pending += below - reached
        reached |= below
    inputs, library = [term for term in reached if isinstance(term, Input)], _made_by_library(table)
    # The notes give the library's factors in words.
    worded = {each for each in inputs if id(each.origin(0)) in library and each.origin(0).unit in (None, NO_UNIT)}
    lines = [example_line(cell, language) for cell in table.results] if table.is_example else []
    quoted = {name for equation in (*shown, *lines) for name in equation.quotes}
    texts = (*table.definition.title, *table.definition.notes)
    quoted |= {placeholder.partition(":")[0] for text in texts for placeholder in text.placeholders}
    kept = (each for each in inputs if table.is_example or each not in worded)
    return {each.name for each in kept if not (each.name in quoted and _is_coefficient(each))}


def _is_coefficient(term: Term) -> bool:
    """Tells whether an input is a plain number that only the catalog has a name for, as the 10 of 10 d."""
    if not isinstance(term, Input) or len(set(term.origins)) != 1 or _is_kernels(term.name):
        return False
    datum = term.origin(0)
    return datum.unit is NO_UNIT and isinstance(datum.value, float) and datum.basis in ("stated", "standard")


@cache
def _is_kernels(name: str) -> bool:
    """Tells whether a name is that of a formula's input, with or without more indices."""
    known = {STANDARD_SYMBOLS.get(each, each) for formula in FORMULAS.values() for each in formula.parameters}
    return any(name == each or ("_" in each and name.startswith(each)) for each in known)


def _has_arithmetic(step: Step) -> bool:
    """Tells whether a step does more than hand names to the kernel's formulas."""
    read = step.arguments if step.formula else [step.body]
    unnamed = (term for term in read if isinstance(term, Step) and not term.origin and not term.name)
    unsaid = Operation | Constant if step.formula else Operation  # a cell that is just a number shows it itself
    return step.formula in FORMS or any(isinstance(t, unsaid) for t in read) or any(map(_has_arithmetic, unnamed))

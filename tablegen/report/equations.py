"""The equations behind a table, read off its records."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple, TypeGuard

from tablegen.catalog.bindings import Definition
from tablegen.catalog.schema import JointNode
from tablegen.formula import FORMULAS, Formula
from tablegen.formula.definition import calls
from tablegen.formula.maths import Maths, call_maths, number_maths, phrase_maths, row, symbol_maths, to_maths
from tablegen.formula.terms import Input, Operation, Step, Term, failure_modes, walk
from tablegen.render.document import Equation
from tablegen.render.words import clause
from tablegen.report.method_words import STANDARD_SYMBOLS
from tablegen.report.whereabouts import MOST_PLACES, whereabouts
from tablegen.table.cells import shown_term
from tablegen.table.model import Batch, Table
from tablegen.text import Language, Phrase, join, phrase

_LONGEST_INLINE = 18  # operations; a longer formula is shown as a call, and spelt out once

Picker = Callable[[Term], bool]


class RightSide(NamedTuple):
    """What a step of a catalog is equal to."""

    maths: Maths
    source: Phrase  # the clauses that it draws on
    steps: list[Step]  # the named ones that it reads
    quotes: frozenset[str]  # the inputs that stand in it by their value


def equals(*sides: Maths) -> Maths:
    return row(*[part for side in sides for part in (["sign", "="], side)][1:])


def standard_symbol(name: str) -> Maths:
    return symbol_maths(STANDARD_SYMBOLS.get(name, name))


def step_symbol(step: Step, language: Language) -> Maths:
    name = symbol_maths(step.symbol)
    return row(name, ["brackets", phrase_maths(step.qualifier, language)]) if step.qualifier else name


@cache
def is_long(formula: Formula) -> bool:
    terms = walk(formula.in_symbols().body)
    return any(map(failure_modes, terms)) or sum(isinstance(term, Operation) for term in terms) > _LONGEST_INLINE


def _is_defined(term: Term) -> TypeGuard[Step]:
    return isinstance(term, Step) and isinstance(term.origin, Definition) and term.qualifier is None


def _original(term: Term) -> Term:
    """Finds the input or step for which a step is only another name, as in t_1 = A."""
    while _is_defined(term) and term.origin.basis != "inferred":  # the notes name an inferred one
        if not (isinstance(term.body, Input) or _is_defined(term.body)):
            break
        term = term.body
    return term


def right_side(
    step: Step, language: Language, *, is_brief: bool = False, as_number: Picker = lambda term: False
) -> RightSide:
    """If it is to be brief, it passes over each step that only renames something.

    `as_number` picks the inputs that stand there by their value.
    """
    sources: list[str] = []
    quoted: set[str] = set()
    read: list[Step] = []
    uses: Counter[Term] = Counter()

    def spelt_out(term: Step) -> Maths | Term:
        sources.append(term.source)
        if not (term.formula and is_long(FORMULAS[term.formula])):
            uses.update(named_operands(term.body))
            return term.body
        arguments = [to_maths(argument, leaf, language) for argument in term.arguments]
        return call_maths(symbol_maths(FORMULAS[term.formula].symbol), arguments, language)

    def leaf(term: Term) -> Maths | Term:
        term = _original(term) if is_brief else term
        if isinstance(term, Input) and as_number(term):
            quoted.add(term.name)
            return number_maths(term.origin(0).value, language)
        if isinstance(term, Input):
            return symbol_maths(term.symbol)
        assert isinstance(term, Step)
        if term.origin is None and term.qualifier is None and not term.name and (term.formula or uses[term] < 2):
            return spelt_out(term)
        if term.origin or not term.name:  # else it is a number that at(...) gives the name
            read.append(term)
        return step_symbol(term, language)

    right = spelt_out(step)
    right = to_maths(right, leaf, language) if isinstance(right, Term) else right
    return RightSide(right, join("; ", map(clause, dict.fromkeys(sources))), read, frozenset(quoted))


def named_operands(term: Term) -> Iterator[Term]:
    if isinstance(term, Operation):
        for operand in term.operands:
            yield from named_operands(operand)
    else:
        yield term


def table_equations(
    table: Table,
    language: Language,
    is_shown: Picker = lambda step: True,
    is_shown_if_read: Picker = lambda step: False,
    as_number: Picker = lambda term: False,
) -> list[Equation]:
    """Lists the equations of the results, then those they rest on. A worked example has its steps in its rows."""
    batches = table.batches("result")
    in_rows = {shown_term(batch.evaluation.root) for batch in batches} if table.is_example else set()
    found: dict[str, dict[str, tuple[Equation, list[Batch]]]] = defaultdict(dict)
    depths: dict[str, int] = {}
    shown: set[tuple[str, str]] = set()
    # An author's own names may stand in the notes. The library's serve any joint, and so often only rename an input.
    is_brief = any(isinstance(node, JointNode) for node in table.definition.descendants())
    known: dict[Step, RightSide] = {}
    for batch in batches:
        root = shown_term(batch.evaluation.root)
        pending = {root: 0} if isinstance(root, Step) else {}
        queue, on_the_page = list(pending), set[Step]()
        for step in queue:
            if step not in known:
                known[step] = right_side(step, language, is_brief=is_brief, as_number=as_number)
            right, source, read, quotes = known[step]
            for other in (other for other in read if other not in pending):
                pending[other] = pending[step] + 1
                queue.append(other)
            is_wanted = is_shown(step) or (step in on_the_page and is_shown_if_read(step))
            on_the_page.update(read if is_wanted or step in in_rows else ())
            if step.qualifier is None and step not in in_rows and right != symbol_maths(step.symbol):
                left = symbol_maths(step.symbol) if step.symbol else phrase_maths(phrase("Value"), language)
                equation = Equation(equals(left, right), source, quotes=quotes)
                shown.update([(step.symbol, repr(right))] if is_wanted else [])
                found[step.symbol].setdefault(repr(right), (equation, []))[1].append(batch)
                depths[step.symbol] = max(depths.get(step.symbol, 0), pending[step])

    def is_varied(name: str, users: list[Batch]) -> bool:
        """Tells whether the symbol stands for something else in other cells, be it only for an input."""
        others = (term for batch in batches if batch not in users for term in batch.evaluation.terms)
        return len(found[name]) > 1 or any(
            isinstance(t, Input | Step) and t.symbol == name and t not in known for t in others
        )

    return [
        replace(equation, applies_to=_applies_to(table, users)) if is_varied(name, users) else equation
        for name in sorted(found, key=depths.__getitem__)
        for right, (equation, users) in found[name].items()
        if (name, right) in shown
    ]


def _applies_to(table: Table, batches: list[Batch]) -> Phrase:
    titles = whereabouts(table, {cell for batch in batches for cell in batch.cells}).titles
    return join("; ", titles if len(titles) <= MOST_PLACES else [*titles[: MOST_PLACES - 1], "…"])


def long_formulas(table: Table) -> list[Formula]:
    """Lists the formulas that the table's equations show only as a call."""
    terms = (term for batch in table.batches("result") for term in batch.evaluation.terms)
    used = list(dict.fromkeys(formula for _, formula, _ in calls(terms) if is_long(formula)))
    inner = {called for formula in used for _, called, _ in calls(walk(formula.in_symbols().body))}
    return [formula for formula in used if formula not in inner]


def formula_equations(formula: Formula, language: Language) -> Iterator[Equation]:
    """Spells out a kernel formula in its own symbols, step by step."""
    root = formula.in_symbols()
    head = call_maths(symbol_maths(formula.symbol), map(standard_symbol, formula.parameters), language)

    def leaf(term: Term) -> Maths:
        assert isinstance(term, Input | Step)
        return standard_symbol(term.symbol)

    yield Equation(equals(head, to_maths(root.body, leaf, language)), clause(formula.source))
    for step in (term for term in walk(root.body) if isinstance(term, Step)):
        yield Equation(equals(symbol_maths(step.symbol), to_maths(step.body, leaf, language)), clause(step.source))

"""The method section of a booklet: each formula once, in the standard's symbols."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from tablegen.catalog.schema import JointNode
from tablegen.formula import FORMULAS, Formula
from tablegen.formula.maths import Maths, symbol_maths, to_maths
from tablegen.formula.terms import Input, Operation, Step, Term
from tablegen.render.document import Equation, Part, numbered_title
from tablegen.render.words import clause
from tablegen.report.equations import equals, named_operands, table_equations
from tablegen.report.method_words import CAPTIONS, FORMS, MEANINGS, STANDARD_SYMBOLS
from tablegen.table.cells import shown_term
from tablegen.table.model import Table
from tablegen.text import NO_TEXT, Language, Phrase, Run, join, literal, phrase, symbol
from tablegen.units import NO_UNIT

_MOST_NAMED = 3  # tables, beside an equation


def method_parts(tables: Sequence[Table], language: Language) -> list[Part]:
    shown = [table for table in tables if table.definition.formulas]
    called = {formula for table in shown for formula in _called(table)}
    # In the order of the captions, which is that of a calculation.
    formulas = [FORMULAS[name] for name in dict.fromkeys([*CAPTIONS, *FORMULAS]) if FORMULAS[name] in called]
    equations = [equation for formula in formulas for equation in _spelt_out(formula, language)]
    symbols = {_symbol(term) for formula in formulas for term in _named(formula)}
    legend = join("; ", (join("\u00a0", [symbol(name), words]) for name, words in MEANINGS.items() if name in symbols))
    lead = [phrase("In N, mm, kg/m³ and degrees."), phrase("Symbols: {list}.", list=legend) if legend else NO_TEXT]
    parts = [
        Part(phrase("Formulas"), lead=[text for text in lead if text], equations=equations),
        Part(phrase("Formulas of single tables"), equations=_own_equations(shown, language)),
    ]
    return [part for part in parts if part.equations]


def example_equations(table: Table, language: Language) -> list[Equation]:
    """Gives what a worked example works out besides its rows."""
    return _of_table(table, language) if table.is_example and table.definition.formulas else []


def _called(table: Table) -> Iterator[Formula]:
    """Yields the formulas through which a value of the table passes, but not those that these call in turn."""
    for batch in table.batches("result"):
        evaluation = batch.evaluation
        reached, seen = [evaluation.root], {evaluation.root}
        for term in reached:
            is_call = isinstance(term, Step) and term.formula
            if isinstance(term, Step) and is_call and term.formula not in FORMS and evaluation.used[term].any():
                yield FORMULAS[term.formula]
            below = (term.arguments if is_call else [term.body]) if isinstance(term, Step) else term.operands
            reached += [other for other in dict.fromkeys(below) if other not in seen]
            seen.update(below)


@cache
def _named(formula: Formula) -> list[Input | Step]:
    """Lists its steps and inputs from the result down: first what the result reads, then what that reads."""
    found: list[Input | Step] = [formula.in_symbols()]
    for term in found:
        read = named_operands(term.body) if isinstance(term, Step) else ()
        found += [each for each in dict.fromkeys(read) if isinstance(each, Input | Step) and each not in found]
    return found


def _symbol(term: Input | Step) -> str:
    return STANDARD_SYMBOLS.get(term.symbol, term.symbol)


def _spelt_out(formula: Formula, language: Language) -> Iterator[Equation]:
    def leaf(term: Term) -> Maths:
        assert isinstance(term, Input | Step)
        return symbol_maths(_symbol(term))

    caption = CAPTIONS.get(formula.name, symbol(formula.symbol))
    for step in (term for term in _named(formula) if isinstance(term, Step)):
        yield Equation(equals(leaf(step), to_maths(step.body, leaf, language)), clause(formula.source), caption)


def _own_equations(tables: Sequence[Table], language: Language) -> list[Equation]:
    """Lists what the catalog works out by expressions of its own, each once, beside the tables that rest on it."""
    users: dict[str, dict[Table, Equation]] = defaultdict(dict)
    for table in tables:
        for equation in () if table.is_example else _of_table(table, language):
            users[repr(equation.maths)].setdefault(table, equation)
    grouped: dict[Phrase, list[Equation]] = defaultdict(list)
    for found in users.values():
        first = next(iter(found.values()))
        is_alike = all(equation.applies_to == first.applies_to for equation in found.values())
        label = join(": ", [_names(list(found), language), first.applies_to if is_alike else ""])
        grouped[label].append(replace(first, applies_to=label))
    return [equation for equations in grouped.values() for equation in equations]


def _names(tables: list[Table], language: Language) -> Phrase:
    parts = [Part(table.label.title, table.id) for table in tables]
    if all(part.is_numbered for part in parts):
        numbers = ", ".join(part.id for part in parts)
        return phrase("Tables {numbers}", numbers=numbers) if parts[1:] else phrase("Table {number}", number=numbers)
    names = list(dict.fromkeys(map(numbered_title, parts)))
    if len(names) > _MOST_NAMED:  # the titles of a family differ only after a colon
        names = list(dict.fromkeys(_before_colon(name, language) for name in names))
    return join("; ", names if len(names) <= _MOST_NAMED else [names[0], literal("…"), names[-1]])


def _before_colon(title: Phrase, language: Language) -> Phrase:
    first, *_ = title.runs(language) or [Run("")]
    words, colon, _ = first.text.partition(":")
    return literal(words.strip()) if colon else title


def _of_table(table: Table, language: Language) -> list[Equation]:
    # The notes say in words how the library joins its formulas.
    library = _made_by_library(table)

    def is_shown(step: Term) -> bool:
        assert isinstance(step, Step)
        is_own = library.isdisjoint(map(id, (step.origin, getattr(step.origin, "expression", None))))
        return bool(step.symbol and step.origin) and ((is_own and _has_arithmetic(step)) or step.formula in FORMS)

    return table_equations(table, language, is_shown, lambda term: not table.is_example and _is_coefficient(term))


def _made_by_library(table: Table) -> set[int]:
    nodes = (node for node in table.definition.descendants() if isinstance(node, JointNode))
    return {id(made) for node in nodes for made in (*node.made, node.value, node.design) if made}


def inputs_in_formulas(table: Table) -> set[str]:
    """Names the inputs that go into a table's values as symbols, and do not only choose a branch or a limit."""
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
    return {each.name for each in inputs if table.is_example or not (_is_coefficient(each) or each in worded)}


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
    return step.formula in FORMS or any(isinstance(t, Operation) for t in read) or any(map(_has_arithmetic, unnamed))

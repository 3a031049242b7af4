"""The method section of a booklet: each formula once, in the standard's symbols."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from tablegen.formula import FORMULAS, Formula
from tablegen.formula.maths import Maths, to_maths
from tablegen.formula.terms import Input, Step, Term
from tablegen.render.document import Equation, Part
from tablegen.render.words import clause
from tablegen.report.equations import equals, named_operands, standard_symbol
from tablegen.report.method_words import CAPTIONS, FORMS, MEANINGS, STANDARD_SYMBOLS
from tablegen.report.own_formulas import gathered
from tablegen.table.model import Table
from tablegen.text import NO_TEXT, Language, join, phrase, symbol


def method_parts(own: Mapping[Table, Sequence[Equation]], language: Language) -> list[Part]:
    """`own` has the catalog's own formulas, for each table of the booklet."""
    called = {formula for table in own if table.definition.formulas for formula in _called(table)}
    of_tables = gathered({table: equations for table, equations in own.items() if not table.is_example}, language)
    # In the order of the captions, which is that of a calculation.
    formulas = [FORMULAS[name] for name in dict.fromkeys([*CAPTIONS, *FORMULAS]) if FORMULAS[name] in called]
    equations = [equation for formula in formulas for equation in _spelt_out(formula, language)]
    symbols = {STANDARD_SYMBOLS.get(term.symbol, term.symbol) for formula in formulas for term in _named(formula)}
    legend = join("; ", (join("\u00a0", [symbol(name), words]) for name, words in MEANINGS.items() if name in symbols))
    lead = [phrase("In N, mm, kg/m³ and degrees."), phrase("Symbols: {list}.", list=legend) if legend else NO_TEXT]
    parts = [
        Part(phrase("Formulas"), lead=[text for text in lead if text], equations=equations),
        Part(phrase("Formulas of single tables"), equations=of_tables),
    ]
    return [part for part in parts if part.equations]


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


def _spelt_out(formula: Formula, language: Language) -> Iterator[Equation]:
    def leaf(term: Term) -> Maths:
        assert isinstance(term, Input | Step)
        return standard_symbol(term.symbol)

    caption = CAPTIONS.get(formula.name, symbol(formula.symbol))
    for step in (term for term in _named(formula) if isinstance(term, Step)):
        yield Equation(equals(leaf(step), to_maths(step.body, leaf, language)), clause(formula.source), caption)

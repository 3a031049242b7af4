"""Holds a stated γ_M against the one with which the table's design values are computed."""

from tablegen.catalog.bindings import Datum
from tablegen.checking.model import Objection, direction_of
from tablegen.checking.statements import Statement
from tablegen.checking.surroundings.declared import numbers_behind
from tablegen.checking.surroundings.subjects import Subject
from tablegen.checking.surroundings.values import agrees, weigh
from tablegen.checking.vocabulary import says, symbol_key
from tablegen.read.numbers import values_of
from tablegen.table.model import Table
from tablegen.text import join, phrase, symbol


def is_partial_factor(name: str) -> bool:
    return symbol_key(name).startswith(symbol_key("gamma_M"))


def _factors(table: Table) -> list[Datum]:
    """Gives those of the table's rule for design values, or if it has none, all of its catalog."""
    names = {name for node in table.definition.descendants() if node.design for name in node.design.names}
    return [d for d in numbers_behind(table, sorted(names or table.catalog.about.let)) if is_partial_factor(d.name)]


def _printed_name(datum: Datum) -> str:
    """A print calls `gamma_M_shear` just γ_M."""
    return "_".join(datum.name.split("_")[:2])


def weigh_partial_factor(statement: Statement, text: str, subject: Subject) -> Objection | bool:
    """Gives an objection if the factor is false, True if it is true, and False if the table cannot tell."""
    outcome, printed = weigh(statement, subject, is_note=True), values_of(statement.numbers[0])
    if outcome is True or statement.relation != "=" or not printed:
        return outcome
    factors = _factors(subject.known.table)
    named = [datum for datum in factors if symbol_key(_printed_name(datum)) == symbol_key(statement.name)]
    # Prints often leave out the index that tells the steel's factor from the timber's.
    possible = factors if says("steel", text) else [] if outcome else named
    if any(agrees(number, datum.written) for number in statement.numbers for datum in possible):
        return True
    if outcome or not named:
        return outcome
    true = sorted({datum.written for datum in named})
    values = join("; ", (phrase("{x}", x=value) for value in true))
    cause = phrase("The table holds for {name} = {x}.", name=symbol(_printed_name(named[0])), x=values)
    return Objection(cause, direction_of(min(printed) < true[0]))

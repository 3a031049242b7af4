"""Holds an angle to the grain against the one at which the table's screws stand."""

import re
from collections.abc import Iterator

from tablegen.checking.model import Objection, direction_of
from tablegen.checking.plain_text import plain, sentences
from tablegen.checking.statements import AND, NUMBER, TO, Statement, statements_in
from tablegen.checking.surroundings.catalog_words import formulas_of, spellings
from tablegen.checking.surroundings.subjects import Subject
from tablegen.checking.vocabulary import is_claim, says, symbol_key, word
from tablegen.read.numbers import values_of
from tablegen.text import join, phrase

SCREW_ANGLE = "screw_angle"
_DIRECTIONS = {"along_grain": "0", "across_grain": "90"}
_RIGHT_ANGLE = 90
_FULL_HOLD_FROM = 45  # degrees; from here on, approvals give a thread all of its capacity
_DEGREES = re.compile(rf"({NUMBER})(?: ?°|(?=(?: ?[-–] ?| {TO} )\d+ ?°))")


def _directions(text: str) -> Iterator[Statement]:
    """Reads `parallel to the grain` as 0°, and `at right angles` as 90°."""
    for name, degrees in _DIRECTIONS.items():
        if found := word(name).regex.search(text):
            yield Statement("", (), "=", (degrees,), "°", span=found.span(), is_in_words=True).about(SCREW_ANGLE)


def _lettered(text: str) -> list[Statement]:
    """Finds the statements such as `α = 45°`, which do not say what the angle is of."""
    return [each for each in statements_in(text) if each.unit == "°" and says("grain_angle", each.name)]


def with_screw_angles(text: str, subject: Subject) -> list[Statement]:
    """Gives the statements of a text. An angle to the grain that nothing else explains is that of the screw."""
    found = list(statements_in(text))
    lettered, directions = _lettered(text), list(_directions(text))
    if not (lettered or directions) or not subject.are_loads or subject.known.table.is_example:
        return found
    if says("force", text) or says("not_the_screw", text):
        return found
    labels = spellings(subject.known.all_labels)
    if not any(_lettered(label) for label in labels):
        free = [each for each in lettered if not subject.facts(each.symbols) and not _is_of_force(each, subject)]
        found = [each.about(SCREW_ANGLE) if each in free else each for each in found]
    return found if lettered or any(any(_directions(label)) for label in labels) else found + directions


def _is_of_force(statement: Statement, subject: Subject) -> bool:
    """Tells whether the print says somewhere that this letter is the angle of the force."""
    lines = (line for part in subject.print.parts for line in (*part.printed.title, *part.printed.notes))
    clauses = (clause for line in lines for clause in re.split(r"[;.] ", plain(line.text)))
    return any(says("force", each) and statement.name in map(symbol_key, re.findall(r"\w+", each)) for each in clauses)


def is_any_angle_right(statement: Statement, subject: Subject) -> bool:
    """Tells whether it is the angle of the force, to which the embedment strength of the table's screws is blind."""
    if statement.unit != "°" or not says("grain_angle", statement.name) or subject.facts(statement.symbols):
        return False
    return _is_of_force(statement, subject) and "embedment_driven" in formulas_of(subject.cells)


def _true_angles(subject: Subject) -> set[float]:
    """Finds the screw's angles: those that its formulas get, and those that the table's words give it."""
    angles = {fact.value for fact in subject.facts([symbol_key(SCREW_ANGLE)])}
    for text in (*spellings(subject.labels), *subject.known.sentences):
        stated = [each for each in statements_in(text) if each.name == SCREW_ANGLE and each.relation == "="]
        if says("fastener", text) and not (says("force", text) or says("not_the_screw", text)):
            stated += _directions(text)
        angles |= {float(value) for each in stated for number in each.numbers for value in values_of(number)}
    return angles


def weigh_screw_angle(statement: Statement, text: str, subject: Subject) -> Objection | bool:
    """Gives an objection if the angle is false, True if it is true, and False if the table cannot tell."""
    true = _true_angles(subject)
    if not true or (statement.relation not in ("=", "range") and not is_claim(text)):
        return False
    # `45° to 90°` and `30° ≤ α ≤ 90°` claim all angles between.
    printed = {float(value) for number in (*statement.numbers, *_DEGREES.findall(text)) for value in values_of(number)}
    is_too_flat = min(printed, default=_RIGHT_ANGLE) < min(*true, _FULL_HOLD_FROM)
    if not printed or (not printed.isdisjoint(true) and (not is_too_flat or says("not_the_screw", text))):
        return True
    if statement.relation == "≥" and not is_too_flat:
        return True
    degrees = join("; ", (phrase("{x}", x=angle) + "°" for angle in sorted(true)))
    cause = phrase("The screws of this table stand at {x} to the grain. If the force is meant, say so.", x=degrees)
    return Objection(cause, direction_of(True) if true == {_RIGHT_ANGLE} else "")


def misnamed_angle(text: str) -> Objection | None:
    """Objects to an angle whose words say another than its number, as in `α = 0° (normal to the grain)`."""
    for clause in (clause for sentence in sentences(text) for clause in re.split(rf"[,;] | {AND} ", sentence)):
        numbers = {number for each in _lettered(clause) if each.relation == "=" for number in each.numbers}
        directions = list(_directions(clause))
        is_of_other = says("fastener", clause) or says("not_the_screw", clause)
        if len(numbers) == len(directions) == 1 and not is_of_other and numbers != set(directions[0].numbers):
            words = clause[slice(*directions[0].span)]
            return Objection(phrase("'{x}' is {angle}°.", x=words, angle=directions[0].numbers[0]))
    return None

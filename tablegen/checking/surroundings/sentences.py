"""Reads one passage sentence by sentence, and holds each against its subject."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from tablegen.checking.align.expected import ExpectedColumn
from tablegen.checking.model import Objection
from tablegen.checking.plain_text import FOOTNOTE_START, plain, sentences
from tablegen.checking.statements import Statement
from tablegen.checking.surroundings.angles import (
    SCREW_ANGLE,
    is_any_angle_right,
    misnamed_angle,
    weigh_screw_angle,
    with_screw_angles,
)
from tablegen.checking.surroundings.limits import wrong_limit
from tablegen.checking.surroundings.partial_factors import is_partial_factor, weigh_partial_factor
from tablegen.checking.surroundings.passages import Passage, results_of
from tablegen.checking.surroundings.rules import wrong_design_rule, wrong_standard
from tablegen.checking.surroundings.sibling_titles import title_of_sibling
from tablegen.checking.surroundings.situations import Role, names_other_member, wrong_situation
from tablegen.checking.surroundings.subjects import Subject
from tablegen.checking.surroundings.symbols import wrong_symbol
from tablegen.checking.surroundings.values import is_garbled, weigh
from tablegen.checking.vocabulary import (
    any_of,
    is_claim,
    is_conditional,
    is_equation,
    is_short,
    quantity_named,
    quantity_of,
    says,
    without_provisos,
    without_situations,
)
from tablegen.read import Notation
from tablegen.read.words import split_units, squashed, words_of
from tablegen.table.model import Table
from tablegen.text import join, phrase, symbol

_LEGEND = re.compile(
    rf"(?:^|[;,.] )(?P<name>[^\W\d][\w,]*)(?: ?[=:] | {any_of('is')} )"
    r"(?P<words>[^\W\d][^=;,·√*+]{3,})(?=[;,]|$)"
)
_PROSE = re.compile(r"(?:[^\W\d_]{3,}\W+){4}")
_FULL_LINE = 0.7  # against the next: a line that is shorter had room for more


class PassageOutcome(NamedTuple):
    """What comes of holding a passage against one subject."""

    objections: dict[str, Objection]  # by the words at fault
    rests: list[str]  # its sentences, without the numbers that were checked


def with_whole_sentences(passages: Sequence[Passage]) -> list[Passage]:
    """Joins the lines of a note that wraps on a page."""
    joined: list[Passage] = []
    for index, passage in enumerate(passages):
        last, entry = joined[-1] if joined else None, passage.entry
        # Skew enlarges the boxes in a picture, so the space between them shows no end of a paragraph.
        has_ended = entry.is_from_picture and len(passages[index - 1].entry.text) < _FULL_LINE * len(entry.text)
        if last and last.entry.box and entry.box and not has_ended and _runs_on(last, passage):
            one, two = last.entry.box, entry.box
            box = type(one)(*map(min, one[:2], two[:2]), *map(max, one[2:], two[2:]))
            text, is_uncertain = f"{last.entry.text} {entry.text}", last.entry.is_uncertain or entry.is_uncertain
            joined[-1] = replace(last, entry=replace(last.entry, text=text, box=box, is_uncertain=is_uncertain))
        else:
            joined.append(passage)
    return joined


def _runs_on(above: Passage, below: Passage) -> bool:
    one, two, text = above.entry.box, below.entry.box, above.entry.text
    if not one or not two or above.role != "note" or below.name or above.entry.page != below.entry.page:
        return False
    height = two.top - two.bottom
    is_beneath = abs(one.bottom - two.top) < height and abs(one.left - two.left) < 2 * height
    is_open = text.endswith((";", ",", "=")) or (not text.endswith(".") and bool(_PROSE.search(text)))
    return is_beneath and is_open and not FOOTNOTE_START.match(below.entry.text) and below.role != "title"


def with_legends(passages: Sequence[Passage]) -> Iterator[Passage]:
    """Adds what a note says that a header means, as in `B = thread length`, as one more header of that column."""
    for passage in passages:
        yield passage
        is_note = passage.role == "note" and len(passage.subjects) == 1
        for legend in _LEGEND.finditer(plain(passage.entry.text)) if is_note else ():
            subject = passage.subjects[0]
            for part in subject.print.parts[:1]:
                for index, column in part.columns.expected.items():
                    if plain(part.columns.headers[index].name) == legend["name"]:
                        cells = results_of(part, part.rows, [index])
                        names = [text for cell in cells[:1] for text in subject.known.column_words[cell]]
                        entry = replace(passage.entry, text=legend[0].lstrip(";,. "))
                        meant = replace(subject, cells=cells, names=names)
                        yield Passage(entry, "label", [meant], f"legend of {column.id}", [column], is_explained=True)


def read_passage(passage: Passage, subject: Subject | None, tables: Sequence[Table]) -> PassageOutcome:
    text = passage.entry.text
    parts = sentences(text) if passage.role == "note" else [text]
    if subject is None:
        return PassageOutcome({}, [plain(part) for part in parts])
    if passage.is_swapped:
        return PassageOutcome({text: _holds(passage.columns[0])}, [])
    if any(split_units(text)[0] == c.id or squashed(text) in c.names.whole for c in passage.columns):
        return PassageOutcome({}, [])
    read = PassageOutcome({}, [])
    for words in parts:
        objection, rest = _read(without_provisos(plain(words)), passage, subject, tables)
        if objection:
            read.objections[" ".join(words.split())] = objection
        else:
            read.rests.append(rest)
    return read


def _read(text: str, passage: Passage, subject: Subject, tables: Sequence[Table]) -> tuple[Objection | None, str]:
    role, table, rest = passage.role, subject.known.table, text
    for statement in with_screw_angles(text, subject):
        if passage.entry.is_from_picture and not passage.name and role != "title" and is_garbled(statement, subject):
            continue
        if table.is_example and statement.relation != "=" and is_equation(text):  # the condition of a branch
            continue
        outcome = _weigh(statement, text, subject, is_note=role == "note")
        if isinstance(outcome, Objection) and outcome.direction == "conservative" and says("safe_side", text):
            continue
        if isinstance(outcome, Objection) and (role != "note" or _speaks_of_table(statement, text, subject)):
            return outcome, ""
        start, end = statement.span
        rest = rest[:start] + " " * (end - start) + rest[end:] if outcome is True else rest
    if passage.columns and (objection := _wrong_input(text, passage) or _unknown_number(rest, passage)):
        return objection, ""
    if table.is_example or (passage.columns and role != "label"):
        return None, rest
    return next(filter(None, _objections(text, role, subject, tables)), None), rest


def _objections(text: str, role: Role, subject: Subject, tables: Sequence[Table]) -> Iterator[Objection | None]:
    """Tries each check of a sentence's words in turn."""
    yield wrong_situation(text, subject, role)
    if role == "note" and not is_conditional(text):  # advice in one clause leaves the other a claim
        yield from (wrong_situation(part, subject, role) for part in text.split("; ")[1:] if says("claim", part))
    yield misnamed_angle(text)
    yield wrong_standard(text, subject.known)
    yield wrong_design_rule(text, subject.known)
    yield wrong_limit(text, subject) if role == "note" else wrong_symbol(text, subject)
    yield title_of_sibling(text, subject.known, tables) if role == "title" else None


def _weigh(statement: Statement, text: str, subject: Subject, *, is_note: bool) -> Objection | bool:
    if statement.name == SCREW_ANGLE:
        return weigh_screw_angle(statement, text, subject)
    if is_any_angle_right(statement, subject):
        return True
    if is_partial_factor(statement.name):
        return weigh_partial_factor(statement, text, subject)
    return weigh(statement, subject, is_note=is_note)


def _speaks_of_table(statement: Statement, sentence: str, subject: Subject) -> bool:
    """Tells whether a value in a note is claimed for the table, and not given for another case or another part."""
    if is_partial_factor(statement.name):  # advice on design values is what it is there for
        return not says("other_case", sentence)
    if is_conditional(sentence) or (statement.name == "rho_k" and says("panel", sentence)):
        return False
    if not quantity_of(statement.name) and names_other_member(sentence, subject):
        return False  # a parameter of the screw in another material
    start = statement.span[0]
    clause = re.split(r"[,;] ", sentence[:start])[-1] + re.split(r"[,;] ", sentence[start:])[0]
    if says("negation", without_situations(clause)) and says("claim", clause):
        return False  # `The values do not hold for ...`
    is_advice = says("advice", without_situations(sentence))
    if statement.relation == "class" or (statement.is_in_words and statement.name in ("d", "L", "l_g")):
        is_assumed = is_claim(sentence) or (statement.relation == "class" and is_short(sentence))
        return is_assumed and not is_advice and not says("other_part", sentence)
    return statement.name in ("rho_k", "t_steel") or says("claim", sentence) or not is_advice


def _wrong_input(text: str, passage: Passage) -> Objection | None:
    """Objects to a header that calls a column of inputs by another length's name."""
    column, named = passage.columns[0], quantity_named(split_units(text)[0])
    true = quantity_of(column.id) if len(passage.columns) == 1 and column.role == "input" else None
    if true and named and len({quantity.wording.name.partition("_")[0] for quantity in (true, named)}) > 1:
        return _holds(column)
    return None


def _holds(column: ExpectedColumn) -> Objection:
    return Objection(phrase("The column holds {x}.", x=join(" ", [column.labels[0].title, symbol(column.id)])))


def _unknown_number(rest: str, passage: Passage) -> Objection | None:
    """Leaves no number in a header unchecked."""
    known = {number for column in passage.columns for number in column.names.numbers}
    if passage.is_explained or any(words_of((rest,), notation).numbers <= known for notation in Notation):
        return None
    return Objection(phrase("The catalog's header has no such number. Leave it out."), "", "unchecked")

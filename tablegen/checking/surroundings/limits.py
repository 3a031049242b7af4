"""Holds the limits of use that a note sets, such as a least penetration, against the catalog's."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from tablegen.checking.model import Objection, direction_of
from tablegen.checking.plain_text import sentences
from tablegen.checking.statements import AND, NUMBER, PER_DIAMETER, statements_in
from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.checking.surroundings.declared import UNKNOWN, possible_warnings
from tablegen.checking.surroundings.subjects import Subject
from tablegen.checking.vocabulary import names_option, option_named, says, situations_in, symbol_key, word
from tablegen.read.numbers import values_of
from tablegen.text import Phrase, join, phrase, symbol

_LENGTH = re.compile(rf"({NUMBER}) ?(?:[·x×*] ?)?(mm|cm|d)1?(?![\w/]| ?/)")
_SUBJECT_WORDS = ("penetration", "thickness", "other_size")
_MM_PER_CM = 10


class _Limit(NamedTuple):
    topic: str
    value: float
    unit: str  # mm, d or kg/m3

    def amount(self, diameter: float) -> float:
        return self.value * diameter if self.unit == PER_DIAMETER else self.value


def _limits_in(sentence: str) -> Iterator[_Limit]:
    """Finds the least penetration, the least thickness, and the density from which to predrill."""
    if not says("demand", sentence):
        return
    for stated in statements_in(sentence) if names_option(sentence, option_named("predrilled")) else ():
        if stated.name == "rho_k" and stated.relation in ("beyond", "≥"):
            yield from (_Limit("predrilling", float(value), stated.unit) for value in values_of(stated.numbers[0])[:1])
    for found in _LENGTH.finditer(sentence):
        is_greatest = re.search(rf"(?i)(?:≤|\b(?:{word('at_most').pattern})) ?$", sentence[: found.start()])
        topic = _topic(sentence, found)
        for value in values_of(found[1])[:1] if topic and not is_greatest else ():
            is_cm = found[2] == "cm"
            yield _Limit(topic, float(value) * (_MM_PER_CM if is_cm else 1), "mm" if is_cm else found[2])


def _topic(sentence: str, length: re.Match[str]) -> str:
    """Tells from the nearest word what a length is of. One in another clause counts only if it came before."""
    start, end = length.span()
    clause_end = end + len(re.split(rf"[,;] | {AND} ", sentence[end:])[0])
    near = [
        (max(start - found.end(), found.start() - end), name)
        for name in _SUBJECT_WORDS
        for found in word(name).regex.finditer(sentence[:clause_end])
    ]
    topic = min(near, default=(0, ""))[1]
    if topic == "thickness" and says("panel", sentence):
        topic = "panel thickness"
    return "" if topic == "other_size" or ("thickness" in topic and says("steel", sentence)) else topic


def _catalog_limits(subject: Subject, printed: str) -> Iterator[tuple[_Limit, Phrase]]:
    """Yields the limits of the table's notes and checks, but not those for a special situation that it is not in."""
    known = subject.known
    present = situations_in(printed).union(*map(situations_in, spellings(known.all_labels)))
    for note in (*known.notes, *possible_warnings(known.table)):
        for sentence in (s for text in spellings([note]) for s in sentences(text) if says("demand", s)):
            kept = [
                clause
                for clause in sentence.split("; ")
                if not any(option.is_special and option not in present for option in situations_in(clause))
            ]
            yield from ((limit, note) for limit in _limits_in("; ".join(kept)))


def wrong_limit(sentence: str, subject: Subject) -> Objection | None:
    """Objects to another limit than the catalog has for the same thing, and to one that the printed cells break."""
    for limit in _limits_in(sentence) if not says("other_case", sentence) else ():
        true = [pair for pair in _catalog_limits(subject, sentence) if pair[0].topic == limit.topic]
        diameters = _diameters(sentence, subject)
        threads = {fact.value for fact in subject.facts([symbol_key("l_ef")])} if limit.topic == "penetration" else ()
        if any(_is_same(limit, other, diameters) or other.value == float(UNKNOWN) for other, _ in true):
            continue
        if len(threads) == 1 and {limit.amount(d) for d in diameters} == threads:
            continue
        if true:
            is_less = any(limit.amount(d) < min(other.amount(d) for other, _ in true) for d in diameters)
            cause = phrase("The catalog has '{x}'.", x=true[0][1])
            return Objection(cause, direction_of(is_less != (limit.topic == "predrilling")))
        if limit.topic == "penetration" and says("thread", sentence) and (short := _too_short(limit, subject)):
            return Objection(phrase("The table holds for {name} = {x}.", name=symbol("l_ef"), x=short), "conservative")
    return None


def _diameters(sentence: str, subject: Subject) -> set[float]:
    """Gives those that the sentence names, or else those of the printed cells."""
    named = {
        float(v) for each in statements_in(sentence) if each.name == "d" for n in each.numbers for v in values_of(n)
    }
    return named or {fact.value for fact in subject.facts(["d"])} or {1}


def _is_same(one: _Limit, other: _Limit, diameters: set[float]) -> bool:
    return all(math.isclose(one.amount(d), other.amount(d)) for d in diameters)


def _too_short(limit: _Limit, subject: Subject) -> Phrase | None:
    """Finds a length of thread under the limit, for which a value is printed without a warning."""
    diameters = {fact.cell: fact.value for fact in subject.facts(["d"])}
    threads = (fact for fact in subject.facts([symbol_key("l_ef")]) if not fact.cell.warnings)
    short = [fact.value for fact in threads if fact.value < limit.amount(diameters.get(fact.cell, 0))]
    return join(" ", [phrase("{x}", x=min(short)), "mm"]) if short else None

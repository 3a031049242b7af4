"""Holds the words of a title, header or note against the situation that the table was computed for."""

import re
from collections.abc import Collection, Iterable, Sequence, Set
from typing import Literal

from tablegen.checking.model import Objection, direction_of
from tablegen.checking.surroundings.subjects import Subject, options_of, spellings
from tablegen.checking.vocabulary import Contrast, Wording, contrast_named, contrasts, options_in, says, sentences
from tablegen.read.words import is_number_token, squashed, tokens_of
from tablegen.table.model import Cell, Table
from tablegen.text import Phrase, join, literal, phrase
from tablegen.units import LOADS

# A heading stands above the title, and may speak of several tables. A label heads columns or rows.
Role = Literal["title", "heading", "label", "note"]

_LEVELS = {"design": phrase("design values"), "characteristic": phrase("characteristic values")}
_SHORT_CLAIM = 8  # words, as in `One screw, predrilled, service class 1.`
_ALIKE = 0.6  # the share of their words by which two titles are of one family
_FEWEST_QUOTED = 3  # words; a shorter title may occur in any text
_LOAD_KINDS = LOADS | {"N/mm"}


def level_of(symbol: str) -> Wording | None:
    """Tells from its index whether a symbol is that of a characteristic or a design value."""
    index = re.search(r"[_,][RE]?([kd])$", symbol)
    name = {"k": "characteristic", "d": "design"}[index[1]] if index else ""
    return next((option for option in contrast_named("level").options if option.name == name), None)


def levels_of(cells: Iterable[Cell]) -> set[Wording]:
    """Gives the levels of the loads among the cells, or none if one of them does not show its own."""
    levels = {level_of(name) for name in {cell.symbol for cell in cells if cell.unit.kernel in _LOAD_KINDS}}
    return set() if None in levels else set(filter(None, levels))


def wrong_level(printed: Collection[Wording], levels: Collection[Wording]) -> Objection | None:
    if not printed or not levels or not set(printed).isdisjoint(levels):
        return None
    cause = phrase("The numbers are {x}.", x=join("; ", (_LEVELS[level.name] for level in levels)))
    return Objection(cause, _direction(printed, levels))


def wrong_situation(text: str, subject: Subject, role: Role) -> Objection | None:
    """Objects to a text that names another face, plate, material or the like than the table's."""
    for contrast in contrasts():
        printed = options_in(contrast, text)
        if not printed or (role == "note" and not _is_claim(text, contrast)):
            continue
        if contrast.name == "level":
            cells = subject.known.table.results if role == "note" else subject.cells
            objection = wrong_level(printed, levels_of(cells))
        else:
            objection = _wrong_option(text, contrast, subject, role)
        if objection:
            return objection
    return None


def _without(contrast: Contrast, text: str) -> str:
    for words in options_in(contrast, text).values():
        text = text.replace(words, " ")
    return text


def _is_claim(sentence: str, contrast: Contrast) -> bool:
    """Tells whether a sentence says what the numbers are for, and not what to do in other cases."""
    rest = sentence
    for each in contrasts():
        rest = _without(each, rest)
    is_formula = contrast.name == "level" and "=" in rest
    if contrast.is_mixed or is_formula or says("condition", rest):
        return False
    if any(clause and not _without(contrast, clause).strip(" .") for clause in sentence.split(", ")):
        return True  # an item in a list of assumptions
    if says("advice", rest):
        return False
    return says("claim", sentence) or (contrast.name != "material" and len(sentence.split()) <= _SHORT_CLAIM)


def _wrong_option(text: str, contrast: Contrast, subject: Subject, role: Role) -> Objection | None:
    printed, true = options_in(contrast, text).keys(), _true_options(contrast, subject, role)
    allowed = true.keys() | _harmless_options(contrast, subject, role)
    if role == "title" and _is_title_with_other_option(text, contrast, subject):
        true, is_wrong = options_of(contrast, subject.known.title), True
    else:
        is_lenient = role == "note" or contrast.name == "material"
        is_strict = role in ("title", "label") and not contrast.is_mixed
        is_wrong = printed.isdisjoint(allowed if is_lenient else true) or (is_strict and not printed <= allowed)
    if not true or not is_wrong:
        return None
    is_load = any(cell.unit.kernel in _LOAD_KINDS for cell in subject.cells)
    cause = phrase("The table is for: {x}.", x=join("; ", true.values()))
    return Objection(cause, _direction(printed - true.keys() or printed, true) if is_load else "")


def _true_options(contrast: Contrast, subject: Subject, role: Role) -> dict[Wording, Phrase]:
    """Finds what the catalog says of the subject: in the text's own place, else in its labels, else in its notes."""
    sources = [subject.names] if role == "label" else []
    sources += [subject.known.all_labels if role in ("note", "heading") else subject.labels]
    found = next(filter(None, (options_of(contrast, phrases) for phrases in sources)), {})
    if found or contrast.name == "material":
        return found
    said = (sentence for note in spellings(subject.known.notes) for sentence in sentences(note))
    return options_of(contrast, (literal(s) for s in said if options_in(contrast, s) and _is_claim(s, contrast)))


def _harmless_options(contrast: Contrast, subject: Subject, role: Role) -> Set[Wording]:
    """Finds what a text may name besides: a title all that the table has, and a note all that its notes have."""
    known, is_material = subject.known, contrast.name == "material"
    if role == "label":
        return options_of(contrast, known.title if is_material else ()).keys()
    return options_of(contrast, known.all_labels + (known.notes if role == "note" or is_material else [])).keys()


def _is_title_with_other_option(text: str, contrast: Contrast, subject: Subject) -> bool:
    """Tells whether a text is the table's title in all but one option, which may well occur elsewhere in the table."""

    def rest(title: str) -> str:
        return squashed(re.sub(r"\bin\b", "", _without(contrast, title)))

    printed = options_in(contrast, text).keys()
    return any(
        (true := options_in(contrast, title).keys()) - printed and printed - true and rest(title) in rest(text)
        for title in spellings(subject.known.title[:1])
    )


def _direction(printed: Collection[Wording], true: Collection[Wording]) -> str:
    """A reader errs on the unsafe side who takes the numbers for a situation that gives less."""
    ranks = [[option.rank for option in options] for options in (printed, true)]
    return direction_of(min(ranks[0]) < max(ranks[1])) if all(map(all, ranks)) else ""


def title_of_sibling(text: str, table: Table, others: Sequence[Table]) -> Objection | None:
    """Objects to the title of another table, and to one with the words that set a similar table apart."""
    for language, title in enumerate(spellings([table.label.title])):
        for other in others:
            versions = spellings([other.label.title])
            rival = versions[language % len(versions)]
            if _quotes_only(text, rival, title) or _leans_to(text, rival, title):
                cause = phrase("These words belong to {id}. The catalog has '{x}'.", id=other.id, x=table.label.title)
                return Objection(cause, direction_against(table.results, other.results))
    return None


def _quotes_only(text: str, rival: str, title: str) -> bool:
    printed, theirs, ours = map(squashed, (text, rival, title))
    return len(tokens_of(rival)) >= _FEWEST_QUOTED and theirs in printed and ours not in printed and theirs not in ours


def _leans_to(text: str, rival: str, title: str) -> bool:
    """Tells whether a text has all words that only the rival has, and none that only the title has."""
    printed, theirs, ours = (set(tokens_of(each)) for each in (text, rival, title))
    is_alike = len(ours & theirs) >= _ALIKE * min(len(ours), len(theirs)) or theirs <= printed
    is_apart = ours - theirs and not all(map(is_number_token, theirs - ours))
    return bool(is_alike and is_apart and theirs - ours <= printed and printed.isdisjoint(ours - theirs))


def direction_against(printed: Iterable[Cell], claimed: Iterable[Cell]) -> str:
    """Tells on which side a reader errs who takes the printed cells for the claimed ones of the same ids."""
    values = {cell.id: cell.value for cell in claimed}
    return direction_between((cell, values[cell.id]) for cell in printed if cell.id in values)


def direction_between(pairs: Iterable[tuple[Cell, float]]) -> str:
    sides = {(c.value > true) == (c.unsafe == "higher") for c, true in pairs if c.value > true or c.value < true}
    return direction_of(any(sides)) if sides else ""

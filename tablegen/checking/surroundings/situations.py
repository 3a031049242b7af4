"""Holds the words of a title, header or note against the situation that the table was computed for."""

import re
from collections.abc import Collection, Iterable, Set
from typing import Literal

from tablegen.checking.model import Objection, direction_of
from tablegen.checking.surroundings.catalog_words import formula_names, formulas_of, options_of, spellings
from tablegen.checking.surroundings.directions import direction_if
from tablegen.checking.surroundings.subjects import LOAD_KINDS, Subject
from tablegen.checking.vocabulary import (
    Contrast,
    Wording,
    contrast_named,
    contrasts,
    is_claim,
    is_conditional,
    is_short,
    options_in,
    says,
    symbol_key,
    without_options,
    without_situations,
    word,
)
from tablegen.read.words import squashed
from tablegen.table.model import Cell
from tablegen.text import Phrase, join, literal, phrase, symbol

# A heading stands above the title, and may speak of several tables. A label heads columns or rows.
Role = Literal["title", "heading", "label", "note"]

# For the options that a calculation can show without a word of the catalog.
_OPTION_WORDS = {
    "permissible": phrase("permissible loads"),
    "design": phrase("design values"),
    "characteristic": phrase("characteristic values"),
    "rope": phrase("with the rope effect"),
    "no_rope": phrase("without the rope effect"),
}


def level_of(name: str) -> Wording | None:
    """Tells from its index whether a symbol is that of a characteristic or a design value."""
    index = re.search(r"[_,][RE]?([kd])$", name)
    level = {"k": "characteristic", "d": "design"}[index[1]] if index else ""
    return next((option for option in contrast_named("level").options if option.name == level), None)


def levels_of(cells: Iterable[Cell]) -> set[Wording]:
    """Gives the levels of the loads among the cells, or none if one of them does not show its own."""
    loads = [cell for cell in cells if cell.unit.kernel in LOAD_KINDS]
    levels = {level_of(name) for name in {cell.symbol for cell in loads}}
    if levels == {None} and "permissible_force" in formulas_of(loads):
        # A permissible load has the factors of a design value in it, and a print may say so.
        return {option for option in contrast_named("level").options if option.name in ("permissible", "design")}
    return set() if None in levels else set(filter(None, levels))


def wrong_level(printed: Collection[Wording], levels: Collection[Wording]) -> Objection | None:
    if not printed or not levels or not set(printed).isdisjoint(levels):
        return None
    names = [words for name, words in _OPTION_WORDS.items() if any(level.name == name for level in levels)]
    cause = phrase("The numbers are {x}.", x=join("; ", names[:1] if _OPTION_WORDS["permissible"] in names else names))
    return Objection(cause, _direction(printed, levels))


def wrong_situation(text: str, subject: Subject, role: Role) -> Objection | None:
    """Objects to a text that names another face, plate, material or the like than the table's."""
    # `The values also hold for ...` is wrong only where they are too high for it.
    extends = role == "note" and says("also", text) and says("claim", text)
    text = word("also").regex.sub("", text) if extends else text
    for contrast in contrasts():
        printed = options_in(contrast, text)
        if not printed or (role == "note" and not _is_claim(text, contrast, is_marked=subject.is_marked)):
            continue
        if contrast.name == "level":
            cells = subject.known.table.results if role == "note" else subject.cells
            objection = wrong_level(printed, levels_of(cells))
        else:
            objection = _wrong_option(text, contrast, subject, role) or _unmentioned(text, contrast, subject, role)
        if objection and (not extends or objection.direction == "unsafe"):
            return objection
    return None


def names_other_member(text: str, subject: Subject) -> bool:
    """Tells whether a text names a material that none of the table's joints has."""
    return any(
        not option.is_implied and option not in options_of(contrast, subject.known.all_labels)
        for contrast in contrasts()
        if contrast.is_of_members
        for option in options_in(contrast, text)
    )


def _is_claim(sentence: str, contrast: Contrast, *, is_marked: bool = False) -> bool:
    """Tells whether a sentence says what the numbers are for, and not what to do in other cases."""
    rest = without_situations(sentence)
    is_formula = contrast.name == "level" and "=" in rest
    if (
        contrast.is_mixed
        or is_formula
        or is_conditional(rest)
        or (contrast.is_of_product and _is_of_other_product(rest))
    ):
        return False
    if any(clause and not without_options(contrast, clause).strip(" .") for clause in sentence.split(", ")):
        return True  # an item in a list of assumptions
    if says("advice", rest):
        return False
    if contrast.is_of_members:
        return says("claim", sentence)
    return is_claim(sentence) or is_marked or contrast.is_of_product or is_short(sentence)


def _is_of_other_product(text: str) -> bool:
    return says("offer", text) or (says("accessory", text) and not says("fastener", text))


def _unmentioned(text: str, contrast: Contrast, subject: Subject, role: Role) -> Objection | None:
    """Objects to a special situation, such as end grain or hardwood, of which the catalog has no word."""
    printed = options_in(contrast, text)
    if not any(option.is_special for option in printed):
        return None
    rest = without_situations(text)
    if contrast.is_of_product and (len(printed) > 1 or _is_of_other_product(rest)):
        return None
    if (role == "heading" and not contrast.is_of_product) or not subject.are_loads or says("advice", rest):
        return None
    is_known = subject.known.mentions if role in ("note", "heading") else subject.known.is_in
    for option, words in printed.items():
        if option.is_special and not is_known(option):
            cause = phrase("The catalog says nothing of '{x}'. If it is true, add it to the table's notes.", x=words)
            return Objection(cause, _direction([option], ()))
    return None


def _wrong_option(text: str, contrast: Contrast, subject: Subject, role: Role) -> Objection | None:
    printed, true = options_in(contrast, text).keys(), _true_options(contrast, subject, role)
    is_tried = any(option.needs for option in contrast.options)
    allowed = true.keys() | (() if is_tried else _harmless_options(contrast, subject, role))
    if role == "title" and _is_title_with_other_option(text, contrast, subject):
        true, is_wrong = options_of(contrast, subject.known.title), True
    else:
        is_lenient = role == "note" or contrast.is_of_members
        is_strict = role in ("title", "label") and not contrast.is_mixed
        others = {option for option in printed - allowed if not option.is_implied}
        is_wrong = printed.isdisjoint(allowed if is_lenient else true) or (is_strict and bool(others))
    if not true or not is_wrong:
        return None
    wrong = {option: words for option, words in options_in(contrast, text).items() if option not in true}
    cause = phrase("Not '{wrong}', but: {x}.", wrong=join("; ", wrong.values()), x=join("; ", true.values()))
    by_rank = _direction(wrong or printed, true) if subject.are_loads else ""
    claimed = [(name, values[0]) for option in wrong for name, values in option.values.items()]
    changes = ((fact, value) for name, value in claimed for fact in subject.facts([symbol_key(name)]))
    return Objection(cause, by_rank or direction_if(changes))


def _true_options(contrast: Contrast, subject: Subject, role: Role) -> dict[Wording, Phrase]:
    """Finds what the catalog says of the subject: in the text's own place, else in its labels, notes or calculation."""
    if effective := _effective_option(contrast, subject):
        return effective
    sources = [subject.names] if role == "label" else []
    sources += [subject.known.all_labels if role in ("note", "heading") else subject.labels]
    found = next(filter(None, (options_of(contrast, phrases) for phrases in sources)), {})
    if role == "label" and not contrast.is_of_members and _is_of_other_cells(found.keys(), contrast, subject):
        return {}
    if found or contrast.is_of_members:
        return found
    claims = [literal(s) for s in subject.known.sentences if options_in(contrast, s) and _is_claim(s, contrast)]
    return options_of(contrast, claims) or _computed_options(contrast, subject)


def _is_of_other_cells(options: Set[Wording], contrast: Contrast, subject: Subject) -> bool:
    """Tells whether the title names special options for the sake of other columns or rows, as in `... and pairs`."""
    known = subject.known
    if not options or not all(o.is_special for o in options) or options_of(contrast, known.labels(subject.cells)):
        return False
    return options <= options_of(contrast, known.labels(known.table.results)).keys()


def _effective_option(contrast: Contrast, subject: Subject) -> dict[Wording, Phrase]:
    """Tries whether the argument that an option needs adds to any result, as the cap of the rope effect may."""
    for option in (option for option in contrast.options if option.needs):
        if facts := subject.facts([symbol_key(option.needs)]):
            if direction_if((fact, 0) for fact in facts):
                return {option: _OPTION_WORDS[option.name]}
            if not any(fact.value for fact in facts):
                return {rival: _OPTION_WORDS[rival.name] for rival in contrast.options if rival is not option}
    return {}


def _computed_options(contrast: Contrast, subject: Subject) -> dict[Wording, Phrase]:
    """Finds the options that the formulas name, or that the values of an input stand for."""
    found = {} if contrast.is_mixed else options_of(contrast, formula_names(subject.cells))
    for option in contrast.options:
        for name, values in option.values.items():
            if used := {fact.value for fact in subject.facts([symbol_key(name)])}.intersection(values):
                found[option] = join(" = ", [symbol(name), phrase("{x}", x=min(used))])
    return found


def _harmless_options(contrast: Contrast, subject: Subject, role: Role) -> Set[Wording]:
    """Finds what a text may name besides: a title all that the table has, and a note all that its notes have."""
    known = subject.known
    if role == "label":
        return options_of(contrast, known.title if contrast.is_of_members else ()).keys()
    return options_of(
        contrast, known.all_labels + (known.own_notes if role == "note" or contrast.is_of_members else [])
    ).keys()


def _is_title_with_other_option(text: str, contrast: Contrast, subject: Subject) -> bool:
    """Tells whether a text is the table's title in all but one option, which may well occur elsewhere in the table."""

    def rest(title: str) -> str:
        return squashed(re.sub(r"\bin\b", "", without_options(contrast, title)))

    printed = options_in(contrast, text).keys()
    return any(
        (true := options_in(contrast, title).keys()) - printed and printed - true and rest(title) in rest(text)
        for title in spellings(subject.known.title[:1])
    )


def _direction(printed: Collection[Wording], true: Collection[Wording]) -> str:
    """A reader errs on the unsafe side who takes the numbers for a situation that gives less."""
    ranks = [[option.rank for option in options] for options in (printed, true)]
    if true and all(map(all, ranks)):
        return direction_of(min(ranks[0]) < max(ranks[1]))
    # A special option is weaker or stronger than whatever is usual.
    return next((direction_of(option.rank == 1) for option in printed if option.is_special and option.rank), "")

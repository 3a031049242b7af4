"""Holds the rules that a print cites against the catalog's: its standard, its design value and its n_ef."""

import re
import unicodedata
from typing import NamedTuple

from tablegen.checking.model import Objection, direction_of
from tablegen.checking.plain_text import plain, sentences
from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.checking.surroundings.table_facts import TableFacts
from tablegen.checking.vocabulary import design_codes, says
from tablegen.formula.terms import sources
from tablegen.locale import LANGUAGES
from tablegen.text import join, phrase, symbol

_EFFECTIVE_NUMBER = r"\bn[_ ]?\{?eff?\}?"
_RULE = re.compile(
    rf"{_EFFECTIVE_NUMBER} ?= ?(?:(?P<factor>\d+(?:[.,]\d+)?) ?[·*×x]? ?)?n(?: ?\^?[{{(]?(?P<power>0[.,]\d+)[}})]?)?"
    r"(?=[.,;)]+(?: |$)|$| [^\W\d]{2})"
)
_TERM = r"(?:k_?mod|[RF][\w,]*k|γ_?M)\b"
_DESIGN_RULE = re.compile(rf"\b[RF][\w,]*d ?= ?({_TERM}(?: ?[·*×/]? ?{_TERM})+)(?! ?[·*×/(])")
_GROUP = 10  # screws, for which two rules are compared


class _Rule(NamedTuple):
    """n_ef = factor · n^power."""

    factor: float = 1
    power: float = 1

    @property
    def effective(self) -> float:
        return self.factor * float(_GROUP**self.power)


def wrong_standard(sentence: str, known: TableFacts) -> Objection | None:
    """Objects to a sentence that bases the numbers on another standard than the catalog and its formulas do."""
    printed = [code for code in design_codes() if code.wording.regex.search(sentence)]
    if not printed or says("other_case", sentence) or says("withdrawn", sentence):
        return None
    table = known.table
    clauses = {text for batch in table.batches("result") for text in sources(batch.evaluation.terms).values()}
    texts = " ".join([*spellings([table.catalog.about.code, *known.title]), *clauses])
    true = {code: found[0] for code in design_codes() if (found := code.wording.regex.search(texts))}
    cited = {code for code in printed if any(map(code.wording.regex.search, known.sentences))}
    # The standard for steel is wrong only where a sentence bases the numbers on it, and is not about steel.
    cited |= {code for code in printed if code.of and (says(code.of, sentence) or not says("claim", sentence))}
    if not true or any(code in true or code in cited for code in printed):
        return None
    return Objection(phrase("The table follows {x}.", x=join("; ", true.values())))


def wrong_design_rule(sentence: str, known: TableFacts) -> Objection | None:
    """Objects to a design value that is multiplied by γ_M or divided by k_mod, or that lacks k_mod for timber."""
    for rule in (found[1].replace(" ", "").replace("_", "") for found in _DESIGN_RULE.finditer(sentence)):
        designs = [node.design.text for node in known.table.definition.descendants() if node.design]
        may_be_steel = not designs or says("steel", sentence) or any("design_value_steel" in text for text in designs)
        if re.search(r"(?:^|[·*×])γM|/kmod", rule) or ("/γM" in rule and "kmod" not in rule and not may_be_steel):
            right = join(" ", [symbol("k_mod"), symbol("R_k"), "/", symbol("gamma_M")])
            return Objection(phrase("A design value is {x}.", x=right), "unsafe")
    return None


def _rules_in(text: str) -> list[_Rule]:
    found = _RULE.finditer(" ".join(unicodedata.normalize("NFKC", text).split()))
    return [_Rule(*(float((number or "1").replace(",", ".")) for number in rule.groups())) for rule in found]


def wrong_effective_number(text: str, known: TableFacts) -> Objection | None:
    """Objects to another rule for n_ef than the table's notes have. The text must still have its exponents."""
    for sentence in sentences(text):
        printed = _rules_in(sentence)
        if not printed or any(says(name, plain(sentence)) for name in ("other_case", "across_grain")):
            continue
        notes = [note for note in known.notes if re.search(_EFFECTIVE_NUMBER, note.plain())]
        true = [rule for note in notes for language in LANGUAGES for rule in _rules_in(note.plain(language))]
        # A note that names n_ef without a rule says at least that not all screws count.
        if notes and (set(printed).isdisjoint(true) if true else printed == [_Rule()]):
            is_more = printed[0].effective > max((rule.effective for rule in true), default=0)
            return Objection(phrase("The catalog has '{x}'.", x=notes[0]), direction_of(is_more))
    return None

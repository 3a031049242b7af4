"""The catalog's phrases and formulas as plain words, to hold a print's words against."""

from __future__ import annotations

from collections.abc import Iterable

from tablegen.checking.plain_text import plain
from tablegen.checking.vocabulary import Contrast, Wording, options_in
from tablegen.formula.definition import calls
from tablegen.locale import LANGUAGES
from tablegen.table.model import Cell
from tablegen.text import Phrase, literal


def spellings(phrases: Iterable[Phrase]) -> list[str]:
    """Gives the plain text of the phrases in every language."""
    versions = (runs for text in phrases for runs in text.versions)
    # A raised digit is part of a unit or a formula, and any other raised text is a footnote mark.
    return [plain("".join(r.text for r in runs if r.position != "sup" or r.text.isdigit())) for runs in versions]


def formulas_of(cells: Iterable[Cell]) -> set[str]:
    evaluations = {cell.evaluation for cell in cells if cell.batch}
    return {step.formula for evaluation in evaluations for step, *_ in calls(evaluation.terms)}


def formula_names(cells: Iterable[Cell]) -> list[Phrase]:
    """Gives the names of the formulas behind the cells as words, such as `johansen double shear`."""
    return [literal(name.replace("_", " ")) for name in sorted(formulas_of(cells))]


def options_of(contrast: Contrast, phrases: Iterable[Phrase]) -> dict[Wording, Phrase]:
    """Finds the options that the catalog's phrases name, each with its words in every language."""
    found: dict[Wording, Phrase] = {}
    for text in phrases:
        named = [options_in(contrast, spelling) for spelling in spellings([text])]
        for option, words in (pair for options in named for pair in options.items()):
            if option not in found:
                translated = [options.get(option, words) for options in named]
                found[option] = literal(*translated) if len(named) == len(LANGUAGES) else literal(words)
    return found

"""Objects to the formulas whose figures or signs are not the catalog's."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from tablegen.checking.align import AlignedFile
from tablegen.checking.model import Objection, Remainder
from tablegen.checking.surroundings.booklet_sections import reading_order
from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.checking.surroundings.loose_numbers import figures
from tablegen.checking.surroundings.method.expected import ExpectedFormula, MethodOf, marks_in
from tablegen.checking.surroundings.method.printed import MarkedLine, formula_lines, letters_of, shared_out
from tablegen.locale import LANGUAGES, number_marks, translations
from tablegen.read import Entry
from tablegen.table.model import Book, Table
from tablegen.text import Language, Phrase, join, phrase

NOT_CHECKED = phrase("The formulas were not checked, since they cannot be read as text.")


class _Difference(NamedTuple):
    formula: ExpectedFormula
    lines: Sequence[MarkedLine]
    added: Counter[str]
    lost: Counter[str]  # from the equations that are printed
    left_out: int  # equations


class CheckedMethod(NamedTuple):
    remainder: Remainder
    captions: list[str]  # as they should be
    lines: set[Entry]  # that were compared, and so need no other check


def check_method(aligned: AlignedFile, book: Book, heading: Entry, method_of: MethodOf) -> CheckedMethod:
    """Checks the section that begins with `heading`."""
    contents, start = aligned.file.contents, reading_order(heading)
    formulas = _formulas_for(aligned, book, heading, method_of)
    captions, lines = [formula.label for formula in formulas], formula_lines(contents, start, formulas)
    if not formulas or not lines or any(page >= start[0] for page in contents.scanned_pages):
        return CheckedMethod(Remainder(remarks=[NOT_CHECKED]), captions, set())
    differences = list(map(_difference, formulas, shared_out(lines, formulas)))
    compared = [line.entry for each in differences for line in each.lines]
    remainder = Remainder() if _is_only_rearranged(differences) else _judged(differences)
    remainder.numbers["input"] += sum(len(figures(line.text)) for line in compared)
    return CheckedMethod(remainder, captions, set(compared))


def _formulas_for(aligned: AlignedFile, book: Book, heading: Entry, method_of: MethodOf) -> Sequence[ExpectedFormula]:
    """Gives the formulas of the tables and charts that the file shows, in the language of its heading."""
    placed = {part.expected.table for part in aligned.search.placed.values()}
    text = letters_of(" ".join(line.text for line in aligned.file.contents.lines))

    def is_shown(table: Table) -> bool:
        titles = spellings([table.label.title]) if table.is_chart else ()
        return table in placed or any(letters_of(title) in text for title in titles)

    return method_of(list(filter(is_shown, book.contents)), LANGUAGES[translations("Method").index(heading.text)])


def _judged(differences: Sequence[_Difference]) -> Remainder:
    remainder = Remainder()
    for each in (each for each in differences if each.added or each.lost):
        remainder.objections.append(Objection(_cause(each)).to(_line_at_fault(each), None))
    if absent := [each.formula.caption for each in differences if each.left_out]:
        remainder.remarks.append(phrase("Equations that are not in the print as text: {x}", x=join("; ", absent)))
    return remainder


def _difference(formula: ExpectedFormula, lines: Sequence[MarkedLine]) -> _Difference:
    printed = sum((line.marks for line in lines), Counter[str]())
    lost, left_out = formula.marks - printed, 0
    for marks in sorted(formula.marks_by_equation, key=Counter.total, reverse=True):
        if marks <= lost:
            lost, left_out = lost - marks, left_out + 1
    # A caption may be in other words, and an equation be given in words.
    lost -= marks_in(formula.label)
    del lost["="]
    return _Difference(formula, lines, printed - formula.marks, lost, left_out)


def _is_only_rearranged(differences: Sequence[_Difference]) -> bool:
    """Tells whether whole equations stand in another order, as in two columns, with all their marks."""
    printed = sum((line.marks for each in differences for line in each.lines), Counter[str]())
    expected = sum((each.formula.marks for each in differences), Counter[str]())
    return printed == expected and any("=" in each.added for each in differences)


def _line_at_fault(difference: _Difference) -> Entry:
    """Prefers a line with an added mark, and among those one that is no piece of the formula as it should be."""
    formula = difference.formula
    right = letters_of(" ".join([formula.label, *formula.texts]))
    ranks = [(not line.marks & difference.added, letters_of(line.entry.text) in right) for line in difference.lines]
    return difference.lines[ranks.index(min(ranks))].entry


def _cause(difference: _Difference) -> Phrase:
    formula = difference.formula
    printed, right = (_listed(marks, formula.language) for marks in (difference.added, difference.lost))
    if printed and right:
        return phrase(
            "The catalog's formula '{name}' has {right} in place of {printed}.",
            name=formula.caption, right=right, printed=printed)  # fmt: skip
    if printed:
        return phrase("The print adds {x} to the catalog's formula '{name}'.", name=formula.caption, x=printed)
    return phrase("The print lacks {x} of the catalog's formula '{name}'.", name=formula.caption, x=right)


def _listed(marks: Counter[str], language: Language) -> str:
    return "; ".join(mark.replace(".", number_marks(language)[1]) for mark in marks)

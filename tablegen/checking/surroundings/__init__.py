"""Checks what stands around the numbers: titles, headers, symbols, units, row names and notes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tablegen.checking.align import AlignedFile
from tablegen.checking.align.titles import formula_headings
from tablegen.checking.model import Remainder
from tablegen.checking.sight import is_out_of_sight, numbers_among
from tablegen.checking.surroundings.booklet_sections import (
    lost_notes,
    method_heading,
    method_start,
    with_numbered_notes,
    without_method,
)
from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.checking.surroundings.checker import PassageChecker
from tablegen.checking.surroundings.footnotes import lost_warnings, to_marked_columns
from tablegen.checking.surroundings.other_columns import check_other_columns
from tablegen.checking.surroundings.passages import PrintTexts, outer_passages
from tablegen.checking.surroundings.row_names import RowNames
from tablegen.checking.surroundings.sentences import with_legends, with_whole_sentences
from tablegen.checking.surroundings.units import settle_units
from tablegen.progress import with_progress
from tablegen.read import Entry
from tablegen.read.printed import Entries, PrintedTable, filled
from tablegen.read.words import squashed
from tablegen.table.model import Book

if TYPE_CHECKING:
    from tablegen.checking.surroundings.method.expected import MethodOf


def check_surroundings(
    aligned: AlignedFile, book: Book, scraps: dict[PrintedTable, Entries], method_of: MethodOf | None = None
) -> Remainder:
    """Adds the objections to each comparison, and converts its numbers. Gives what belongs to no table.

    `book` is the whole catalog, and `scraps` are the lines of text that were taken for tables. With `method_of`,
    the formulas of a booklet are checked too.
    """
    of_method, captions, in_formulas = _check_method(aligned, book, scraps, method_of)
    texts = [PrintTexts(each) for each in aligned.prints]
    by_part = {part: each for each in texts for part in each.print.parts}
    sections = [*spellings(chart.label.title for chart in book.charts), *formula_headings()]
    in_place = list(outer_passages(aligned, by_part, scraps, set(map(squashed, sections))))
    outer = without_method(with_numbered_notes(in_place), method_start(aligned))
    passages = [p for p in (*outer, *(p for each in texts for p in each.passages())) if not is_out_of_sight(p.entry)]
    checker = PassageChecker(book, [passage.entry for passage in outer])
    checker.remainder += of_method
    unquoted = [
        passage
        for passage, before in zip(passages, [None, *passages], strict=False)
        if passage.entry not in in_formulas and not checker.is_quotation(passage, before)
    ]
    to_check = list(with_legends([*map(to_marked_columns, with_whole_sentences(unquoted))]))
    for passage in with_progress("Checking titles and notes", to_check, len(to_check)):
        checker.check(passage)
    for passage in with_whole_sentences(passages):
        checker.check_exponents(passage)
    for each in texts:
        comparison = each.print.comparison
        about = [p for p in unquoted if len(p.subjects) == 1 and p.subjects[0].print is each.print and not p.name]
        comparison.objections += settle_units(each.print, sorted(about, key=lambda p: len(p.subjects[0].cells)))
        objected = {judgement.entry for judgement in comparison.objections}
        comparison.objections += [j for j in RowNames(each).objections() if j.entry not in objected]
        comparison.objections += check_other_columns(each)
        notes = [p.entry.text for p in passages if not p.subjects or any(s.print is each.print for s in p.subjects)]
        comparison.lost_warnings = lost_warnings(each.whole, notes)
    for subject, number in lost_notes(in_place):
        subject.print.comparison.lost_warnings.append(number)
    checker.check_quotations(passages, _objected(aligned, checker.remainder))
    checker.check_wording(passages, aligned.file.contents.lines, captions, _objected(aligned, checker.remainder))
    return checker.remainder


def _check_method(
    aligned: AlignedFile, book: Book, scraps: dict[PrintedTable, Entries], method_of: MethodOf | None
) -> tuple[Remainder, list[str], set[Entry]]:
    """Checks the formulas of a booklet. What was read as a table but is made of their pieces joins the scraps."""
    if not method_of or not (heading := method_heading(aligned)):
        return Remainder(), [], set()
    from tablegen.checking.surroundings.method.judging import check_method

    checked = check_method(aligned, book, heading, method_of)
    for table in (table for table in aligned.file.tables if table not in aligned.search.placed):
        entries = [entry for row in (*table.header, *table.body) for entry in filled(row)]
        if not checked.lines.isdisjoint(entries) and checked.lines.issuperset(numbers_among(entries)):
            scraps[table] = entries
    return checked


def _objected(aligned: AlignedFile, remainder: Remainder) -> Entries:
    """Gives the texts that are known to be wrong, so that one mistake is not told twice."""
    objections = [*remainder.objections, *(j for each in aligned.prints for j in each.comparison.objections)]
    return [j.entry for j in objections if j.entry and j.verdict != "unchecked"]

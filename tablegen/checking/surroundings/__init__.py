"""Checks what stands around the numbers: titles, headers, symbols, units, row names and notes."""

import re
from functools import cached_property

from tablegen.checking.align import AlignedFile
from tablegen.checking.align.titles import gives_id
from tablegen.checking.model import Objection, Remainder
from tablegen.checking.sight import is_out_of_sight
from tablegen.checking.surroundings.footnotes import lost_warnings
from tablegen.checking.surroundings.loose_numbers import OUTSIDE_TABLES, LooseNumbers, figures
from tablegen.checking.surroundings.other_columns import check_other_columns
from tablegen.checking.surroundings.passages import Passage, PrintTexts, outer_passages
from tablegen.checking.surroundings.quotations import Quotations
from tablegen.checking.surroundings.row_names import RowNames
from tablegen.checking.surroundings.sentences import Reading, read_passage, with_legends, with_whole_sentences
from tablegen.checking.surroundings.subjects import TableFacts, spellings
from tablegen.checking.surroundings.units import settle_units
from tablegen.locale import translations
from tablegen.read.printed import Entries, PrintedTable
from tablegen.read.words import squashed
from tablegen.table.model import Book, Table
from tablegen.text import Phrase, join, phrase

_APPROVAL = re.compile(r"ETA[- ]?(\d\d/\d{4})")


def check_surroundings(aligned: AlignedFile, book: Book, scraps: dict[PrintedTable, Entries]) -> Remainder:
    """Adds the objections to each comparison, and converts its numbers. Gives what belongs to no table.

    `book` is the whole catalog, and `scraps` are the lines of text that were taken for tables.
    """
    texts = [PrintTexts(each) for each in aligned.prints]
    by_part = {part: each for each in texts for part in each.print.parts}
    sections = [*spellings(chart.label.title for chart in book.charts), *translations("Appendix")]
    outer = list(outer_passages(aligned, by_part, scraps, set(map(squashed, sections))))
    passages = [p for p in (*outer, *(p for each in texts for p in each.passages())) if not is_out_of_sight(p.entry)]
    checker = _Checker(book, [passage.entry for passage in outer])
    unquoted = [passage for passage in passages if not checker.is_quotation(passage)]
    for passage in with_legends(with_whole_sentences(unquoted)):
        checker.check(passage)
    for each in texts:
        comparison = each.print.comparison
        about = [p for p in unquoted if len(p.subjects) == 1 and p.subjects[0].print is each.print and not p.name]
        comparison.objections += settle_units(each.print, sorted(about, key=lambda p: len(p.subjects[0].cells)))
        objected = {judgement.entry for judgement in comparison.objections}
        comparison.objections += [j for j in RowNames(each).objections() if j.entry not in objected]
        comparison.objections += check_other_columns(each)
        notes = [p.entry.text for p in passages if not p.subjects or any(s.print is each.print for s in p.subjects)]
        comparison.lost_warnings = lost_warnings(each.whole, notes)
    return checker.remainder


class _Checker:
    """Goes through the passages of a file, and files each objection with its table."""

    def __init__(self, book: Book, lines: Entries) -> None:
        self.book, self.lines, self.remainder = book, lines, Remainder()
        self._quotations: dict[Table, Quotations] = {}

    @cached_property
    def _general(self) -> list[Phrase]:
        """What the catalog says apart from its tables."""
        about = self.book.catalog.about
        texts = [about.title, about.subtitle, about.publication, about.approval, about.code, about.notice]
        charts = [text for known in map(TableFacts, self.book.charts) for text in (*known.all_labels, *known.notes)]
        return [*texts, *about.introduction, *(chapter.title for chapter in self.book.chapters), *charts]

    @cached_property
    def _general_quotations(self) -> Quotations:
        return Quotations(self._general)

    @cached_property
    def _all_quotations(self) -> Quotations:
        tables = map(TableFacts, self.book.tables)
        return Quotations([*self._general, *(text for known in tables for text in (*known.title, *known.notes))])

    @cached_property
    def _loose(self) -> LooseNumbers:
        return LooseNumbers(self.book.contents, self._all_quotations, self.lines)

    def _of(self, known: TableFacts) -> Quotations:
        if known.table not in self._quotations:
            self._quotations[known.table] = Quotations([*known.title, *known.notes])
        return self._quotations[known.table]

    def is_quotation(self, passage: Passage) -> bool:
        """Tells whether a line outside the tables is word for word the catalog's, and if so counts its numbers."""
        text = passage.entry.text
        if passage.name:
            return False
        sources = [self._of(subject.known) for subject in passage.subjects]
        if passage.role != "title":
            sources += [self._general_quotations if len(passage.subjects) == 1 else self._all_quotations]
        found = any(source.has(text) for source in sources)
        self.remainder.numbers["input"] += len(figures(text)) * found
        return found

    def check(self, passage: Passage) -> None:
        readings = [self._read(passage, index) for index in range(len(passage.subjects))]
        if readings and all(reading.objections for reading in readings):
            comparison = passage.subjects[0].print.comparison
            for words, objection in readings[0].objections.items():
                comparison.objections.append(objection.to(passage.entry, comparison.table, passage.name, words))
        rests = min((reading.rests for reading in readings), key=lambda rests: len("".join(rests)), default=None)
        rests = read_passage(passage, None, ()).rests if rests is None else rests
        rests = [] if passage.name else rests  # headers and labels have been checked to their last number
        loose = [rest for rest in rests if self._loose.look_like_results(passage.entry, rest, passage.subjects)]
        if loose:
            self.remainder.objections.append(OUTSIDE_TABLES.to(passage.entry, None))
        total, unchecked = len(figures(passage.entry.text)), sum(len(figures(rest)) for rest in loose)
        left = min(total, sum(len(figures(rest)) for rest in rests))
        self.remainder.numbers.update({"input": total - left, "no result": left - unchecked, "unchecked": unchecked})

    def _read(self, passage: Passage, index: int) -> Reading:
        subject, text = passage.subjects[index], passage.entry.text
        reading = read_passage(passage, subject, self.book.tables)
        if not reading.objections and not passage.name:
            found = self._changed_numbers(text, subject.known) or self._other_name(passage, subject.known)
            reading = Reading({text: found}, []) if found else reading
        return reading

    def _changed_numbers(self, text: str, known: TableFacts) -> Objection | None:
        changed = self._of(known).compare(text)
        changed = self._general_quotations.compare(text) if changed is None else changed
        if not changed:
            return None
        pairs = [phrase("{right} in place of {printed}", right=right, printed=printed) for printed, right in changed]
        return Objection(phrase("The catalog has this text with {x}.", x=join("; ", pairs)))

    def _other_name(self, passage: Passage, known: TableFacts) -> Objection | None:
        """Objects to the number of another approval, and to a title with the id of another table."""
        text, table = passage.entry.text, known.table
        if printed := set(_APPROVAL.findall(text)):
            true = set(_APPROVAL.findall(" ".join(spellings([*self._general, *known.title, *known.notes]))))
            if true and printed.isdisjoint(true) and self.book.catalog.about.approval:
                return Objection(phrase("The catalog has '{x}'.", x=self.book.catalog.about.approval))
        others = [other for other in self.book.tables if passage.role == "title" and gives_id(text, other.id)]
        if others and table not in others and (others[0].id[0].isdigit() or "-" in others[0].id):
            return Objection(phrase("The catalog has '{x}'.", x=join(" ", [table.id, table.label.title])))
        return None

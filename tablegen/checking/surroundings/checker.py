"""Goes through the passages of a file, and files each objection with its table."""

import re
from collections.abc import Sequence
from functools import cache

from tablegen.checking.align.titles import gives_id
from tablegen.checking.asides import with_id
from tablegen.checking.model import Objection, Remainder
from tablegen.checking.plain_text import WORD, plain
from tablegen.checking.sight import is_out_of_sight
from tablegen.checking.surroundings.booklet_sections import reading_order
from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.checking.surroundings.loose_numbers import OUTSIDE_TABLES, LooseNumbers, figures
from tablegen.checking.surroundings.passages import Passage
from tablegen.checking.surroundings.quotations import Quotations, misquoted
from tablegen.checking.surroundings.rules import wrong_effective_number
from tablegen.checking.surroundings.sentences import PassageOutcome, read_passage
from tablegen.checking.surroundings.subjects import Subject
from tablegen.checking.surroundings.table_facts import TableFacts
from tablegen.checking.vocabulary import contrasts, options_in, says, without_provisos
from tablegen.classes import cached_property
from tablegen.read import Entry
from tablegen.read.printed import Entries
from tablegen.table.model import Book, Table
from tablegen.table.names import table_name
from tablegen.text import Phrase, phrase

_APPROVAL = re.compile(r"ETA[- ]?(\d\d/\d{4})")


def _upheld(passage: Passage, outcomes: Sequence[PassageOutcome]) -> dict[str, tuple[Subject, Objection]]:
    """Gives the objections to a passage, by their words, that none of its subjects speaks against."""
    pairs = list(zip(passage.subjects, outcomes, strict=True))
    if passage.scope == "one":
        pairs = pairs[:1] if all(outcome.objections for outcome in outcomes) else []
    found = {words: (subject, each) for subject, o in reversed(pairs) for words, each in o.objections.items()}
    if passage.scope == "each":
        return found
    return {words: pair for words, pair in found.items() if not any(_confirms(words, *other) for other in pairs)}


def _confirms(sentence: str, subject: Subject, outcome: PassageOutcome) -> bool:
    """Tells whether a table has a number or a situation that a sentence names, and nothing against it."""
    if sentence in outcome.objections:
        return False
    named = {option for c in contrasts() if not c.is_mixed for option in options_in(c, plain(sentence))}
    has_true_number = without_provisos(plain(sentence)) not in outcome.rests
    return has_true_number or any(not option.is_implied and subject.known.mentions(option) for option in named)


def _is_within(line: Entry, text: Entry) -> bool:
    """Tells whether a line is a text, or one of those that it was joined from."""
    return line.page == text.page and line.text in text.text


class PassageChecker:
    """Holds passages against a catalog. What belongs to no table, and the count of numbers, go into `remainder`."""

    def __init__(self, book: Book, lines: Entries) -> None:
        self.book, self.lines, self.remainder = book, lines, Remainder()
        self._tables = book.tables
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
        return Quotations([*self._general, *(text for known in self._facts for text in (*known.title, *known.notes))])

    @cached_property
    def _facts(self) -> list[TableFacts]:
        return list(map(TableFacts, self._tables))

    @cached_property
    def _loose(self) -> LooseNumbers:
        return LooseNumbers(self.book.contents, self._all_quotations, self.lines)

    def _of(self, known: TableFacts) -> Quotations:
        if known.table not in self._quotations:
            self._quotations[known.table] = Quotations([*known.title, *known.notes])
        return self._quotations[known.table]

    def is_quotation(self, passage: Passage, before: Passage | None) -> bool:
        """Tells whether a line outside the tables is word for word the catalog's, and if so counts its numbers.

        The last words of a sentence may be too few to tell, and are then read with the line `before`.
        """
        text = passage.entry.text
        if passage.name:
            return False
        sources = [self._of(subject.known) for subject in passage.subjects]
        if passage.role != "title":
            sources += [self._general_quotations if len(passage.subjects) == 1 else self._all_quotations]
        lines = [text, f"{before.entry.text} {text}"] if before and passage.entry.page and not before.name else [text]
        if passage.scope == "each" and passage.subjects:
            found = all(any(source.has(line) for line in lines) for source in sources[:-1])
        else:
            found = any(source.has(line) for line in lines for source in sources)
        self.remainder.numbers["input"] += len(figures(text)) * found
        return found

    def check_exponents(self, passage: Passage) -> None:
        """Checks what differs from a quotation only in its raised figures."""
        found = [wrong_effective_number(passage.entry.text, subject.known) for subject in passage.subjects]
        if found and found[0] and all(found):
            comparison = passage.subjects[0].print.comparison
            comparison.objections.append(found[0].to(passage.entry, comparison.table, passage.name))

    def check(self, passage: Passage) -> None:
        outcomes = [self._read(passage, index) for index in range(len(passage.subjects))]
        for words, (subject, objection) in _upheld(passage, outcomes).items():
            comparison = subject.print.comparison
            if passage.scope == "each" and sum(words in outcome.objections for outcome in outcomes) > 1:
                # One mistake in a shared note is one finding, and none of its tables is more to blame.
                self.remainder.objections.append(objection.to(passage.entry, None, words=words))
            else:
                comparison.objections.append(objection.to(passage.entry, comparison.table, passage.name, words))
        outcomes = outcomes or [read_passage(passage, None, ())]
        # A header or label has been checked to its last number.
        rests = [] if passage.name else min((each.rests for each in outcomes), key=lambda rests: len("".join(rests)))
        loose = [rest for rest in rests if self._loose.look_like_results(passage.entry, rest, passage.subjects)]
        if loose:
            self.remainder.objections.append(OUTSIDE_TABLES.to(passage.entry, None))
        total, unchecked = len(figures(passage.entry.text)), sum(len(figures(rest)) for rest in loose)
        left = min(total, sum(len(figures(rest)) for rest in rests))
        self.remainder.numbers.update({"input": total - left, "no result": left - unchecked, "unchecked": unchecked})

    def check_quotations(self, passages: Sequence[Passage], objected: Entries) -> None:
        """Objects to a changed number in a sentence of the catalog, whichever tables it speaks of."""
        lines = sorted(
            (passage.entry for passage in passages if passage.entry.box and not passage.name), key=reading_order
        )
        found = self._all_quotations.misquoted_among([line.text for line in lines]) if lines else ()
        for index, changes in dict(found).items():
            line = lines[index]
            if not any(_is_within(line, other) for other in objected):
                self.remainder.objections.append(misquoted(changes).to(line, None))

    def check_wording(
        self, passages: Sequence[Passage], lines: Entries, captions: list[str], objected: Entries
    ) -> None:
        """Objects to a changed word in a sentence of the catalog, or in one of the `captions` of its formulas."""
        notes = [passage for passage in passages if not passage.name]
        lines = list(dict.fromkeys([*(p.entry for p in notes), *(e for e in lines if not is_out_of_sight(e))]))
        if not any(WORD.search(line.text) for line in lines):
            return
        from tablegen.checking.surroundings.prose.judging import CatalogProse

        spelt = cache(lambda text: spellings([text]))
        of_tables = {k.table: [each for text in (*k.title, *k.notes) for each in spelt(text)] for k in self._facts}
        prose = CatalogProse([*spellings(self._general), *map(plain, captions)], of_tables, self._labels)
        certain = (p for p in notes if p.role == "note" and (p.scope == "each" or len(p.subjects) == 1))
        for judgement in prose.objections(lines, {p.entry: [s.known.table for s in p.subjects] for p in certain}):
            if not any(judgement.entry and _is_within(judgement.entry, other) for other in objected):
                self.remainder.objections.append(judgement)

    def _labels(self) -> list[str]:
        return spellings({label for known in self._facts for label in known.all_labels})

    def _read(self, passage: Passage, index: int) -> PassageOutcome:
        subject, text = passage.subjects[index], passage.entry.text
        outcome = read_passage(passage, subject, self._tables)
        if not outcome.objections and not passage.name:
            found = self._changed_numbers(text, subject.known) or self._other_name(passage, subject.known)
            outcome = PassageOutcome({text: found}, []) if found else outcome
        return outcome

    def _changed_numbers(self, text: str, known: TableFacts) -> Objection | None:
        changed = self._of(known).compare(text)
        changed = self._general_quotations.compare(text) if changed is None else changed
        return misquoted(changed) if changed else None

    def _other_name(self, passage: Passage, known: TableFacts) -> Objection | None:
        """Objects to the number of another approval, and to a title with the id of another table."""
        text, table = passage.entry.text, known.table
        if printed := set(_APPROVAL.findall(text)):
            true = set(_APPROVAL.findall(" ".join(spellings([*self._general, *known.title, *known.notes]))))
            # A pointer to another page may be about another product.
            is_pointer = says("trade", text) and any(number in line.text for line in self.lines for number in true)
            if true and printed.isdisjoint(true) and not is_pointer and self.book.catalog.about.approval:
                return Objection(phrase("The catalog has '{x}'.", x=self.book.catalog.about.approval))
        others = [other for other in self._tables if passage.role == "title" and gives_id(text, other.id)]
        if others and table not in others and (others[0].id[0].isdigit() or "-" in others[0].id):
            return Objection(phrase("The catalog has '{x}'.", x=with_id(table_name(table), table.id)))
        return None

"""Finds the tables that a booklet's sections speak of: its numbered notes, and its method."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from tablegen.checking.align import AlignedFile
from tablegen.checking.align.titles import formula_headings
from tablegen.checking.plain_text import plain
from tablegen.checking.surroundings.passages import Passage
from tablegen.checking.surroundings.subjects import Subject
from tablegen.locale import translatable, translations
from tablegen.read import Entry
from tablegen.text import Phrase, literal

_REFERENCES = translatable("Notes {numbers} apply too."), translatable("Note {numbers} applies too.")
_NUMBER = re.compile(r"\((\d{1,3})\) ")
_RANGE = re.compile(r"(\d{1,3})(?: ?[-–] ?(\d{1,3}))?")
_LEAST_INDENT, _GREATEST_INDENT = 0.7, 2.5  # in heights of a line


@cache
def _reference() -> re.Pattern[str]:
    wordings = (re.escape(plain(text)).split(r"\{numbers\}") for each in _REFERENCES for text in translations(each))
    return re.compile("|".join(rf"{before}[\d, –-]+{after}" for before, after in wordings))


def _references(passages: Sequence[Passage]) -> dict[int, dict[Subject, None]]:
    """Gives the tables that refer to each note. There are none where only tables refer to it that are not audited."""
    referrers: dict[int, dict[Subject, None]] = defaultdict(dict)
    for passage, following in zip(passages, [*passages[1:], None], strict=False):
        # It stands under its table. On a page without tables, it is not known under which.
        if passage.scope != "one" or len(passage.subjects) > 2:
            continue
        text = plain(passage.entry.text)
        # A reference may wrap on to the next line.
        for found in _reference().finditer(f"{text} {plain(following.entry.text)}" if following else text):
            for low, high in _RANGE.findall(found[0]) if found.start() < len(text) else ():
                for number in range(int(low), int(high or low) + 1):
                    referrers[number] |= dict.fromkeys(passage.subjects[:1])
    return referrers


def with_numbered_notes(passages: Sequence[Passage]) -> list[Passage]:
    """Gives each numbered note the tables that refer to it. One that no line refers to keeps those of its place."""
    referrers = _references(passages)
    notes: dict[Entry, Passage] = {}
    number, begun, last = 0, None, None
    for passage in sorted((p for p in passages if p.entry.box), key=lambda p: reading_order(p.entry)):
        line, start = passage.entry, _NUMBER.match(passage.entry.text)
        if start:
            number, begun = int(start[1]), line if int(start[1]) in referrers else None
        if begun and (start or (last and passage.role != "title" and _continues(line, last, begun))):
            notes[line], last = replace(passage, role="note", subjects=list(referrers[number]), scope="each"), line
    return [notes.get(passage.entry, passage) for passage in passages]


def lost_notes(passages: Sequence[Passage]) -> Iterator[tuple[Subject, Phrase]]:
    """Yields each table that refers to a numbered note which the file lacks, with that number."""
    printed = {int(start[1]) for passage in passages if (start := _NUMBER.match(passage.entry.text))}
    for number, subjects in _references(passages).items():
        yield from ((subject, literal(f"({number})")) for subject in subjects if number not in printed)


def method_heading(aligned: AlignedFile) -> Entry | None:
    """Finds the line with which the method section begins, after the last table."""
    last_page = max((table.first.page or 0 for table in aligned.search.placed), default=0)
    lines = (line for line in aligned.file.contents.lines if line.box and (line.page or 0) >= last_page)
    headings = (
        heading
        for heading, following in pairwise(sorted(lines, key=reading_order))
        if heading.text in translations("Method") and following.text in formula_headings()
    )
    return next(headings, None)


def method_start(aligned: AlignedFile) -> tuple[int, float] | None:
    """Gives the place of that line in the reading order."""
    heading = method_heading(aligned)
    return reading_order(heading) if heading else None


def without_method(passages: Sequence[Passage], start: tuple[int, float] | None) -> list[Passage]:
    """Takes the subjects from the method section, whose captions name the cases of all tables."""
    return [replace(p, subjects=[]) if start and reading_order(p.entry) >= start else p for p in passages]


def reading_order(line: Entry) -> tuple[int, float]:
    return line.page or 0, -line.box.top if line.box else 0


def _continues(line: Entry, last: Entry, first: Entry) -> bool:
    """Tells whether a line is more of a note: just below its last line, or indented on the next page."""
    assert line.box and last.box and first.box
    height, indent = line.box.top - line.box.bottom, line.box.left - first.box.left
    if line.page == last.page:
        return last.box.bottom - line.box.top < height and abs(indent) < _GREATEST_INDENT * height
    return not last.text.endswith(".") and _LEAST_INDENT * height < indent < _GREATEST_INDENT * height

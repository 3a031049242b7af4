"""Finds the tables that a booklet's sections speak of: its numbered notes, and its method."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from tablegen.checking.align.titles import formula_headings
from tablegen.checking.surroundings.passages import Passage
from tablegen.checking.surroundings.subjects import Subject
from tablegen.checking.vocabulary import plain
from tablegen.locale import translatable, translations
from tablegen.read import Entry

_REFERENCES = translatable("Notes {numbers} apply too."), translatable("Note {numbers} applies too.")
_NUMBER = re.compile(r"\((\d{1,3})\) ")
_RANGE = re.compile(r"(\d{1,3})(?: ?[-–] ?(\d{1,3}))?")
_LEAST_INDENT, _GREATEST_INDENT = 0.7, 2.5  # in heights of a line


@cache
def _reference() -> re.Pattern[str]:
    wordings = (re.escape(plain(text)).split(r"\{numbers\}") for each in _REFERENCES for text in translations(each))
    return re.compile("|".join(rf"{before}[\d, –-]+{after}" for before, after in wordings))


def with_numbered_notes(passages: Sequence[Passage]) -> list[Passage]:
    """Gives each numbered note the tables that refer to it. One that no line refers to keeps those of its place."""
    referrers: dict[int, dict[Subject, None]] = defaultdict(dict)
    for passage, following in zip(passages, [*passages[1:], None], strict=False):
        text = plain(passage.entry.text)
        # It stands under its table. On a page without tables, it is not known under which.
        referrer = passage.subjects[:1] if passage.scope == "one" and len(passage.subjects) <= 2 else []
        # A reference may wrap on to the next line.
        for found in _reference().finditer(f"{text} {plain(following.entry.text)}" if following else text):
            for low, high in _RANGE.findall(found[0]) if found.start() < len(text) else ():
                for number in range(int(low), int(high or low) + 1):
                    referrers[number] |= dict.fromkeys(referrer)
    notes: dict[Entry, Passage] = {}
    number, begun, last = 0, None, None
    for passage in sorted((p for p in passages if p.entry.box), key=lambda p: _reading_order(p.entry)):
        line, start = passage.entry, _NUMBER.match(passage.entry.text)
        if start and int(start[1]) in referrers:
            number, begun = int(start[1]), line
        elif not (begun and last and _continues(line, last, begun)):
            continue
        notes[line], last = replace(passage, role="note", subjects=list(referrers[number]), scope="each"), line
    return [notes.get(passage.entry, passage) for passage in passages]


def without_method(passages: Sequence[Passage], last_table_page: int) -> list[Passage]:
    """Takes the subjects from the method section at the end, whose captions name the cases of all tables."""
    lines = sorted((passage.entry for passage in passages if passage.entry.box), key=_reading_order)
    starts = [
        _reading_order(heading)
        for heading, following in pairwise(lines)
        if heading.text in translations("Method") and following.text in formula_headings()
        if (heading.page or 0) >= last_table_page
    ]
    return [replace(p, subjects=[]) if starts and _reading_order(p.entry) >= starts[0] else p for p in passages]


def _reading_order(line: Entry) -> tuple[int, float]:
    return line.page or 0, -line.box.top if line.box else 0


def _continues(line: Entry, last: Entry, first: Entry) -> bool:
    """Tells whether a line hangs under the number of a note: just below its last line, or on the next page."""
    assert line.box and last.box and first.box
    height = line.box.top - line.box.bottom
    is_next = last.box.bottom - line.box.top < height if line.page == last.page else not last.text.endswith(".")
    return is_next and _LEAST_INDENT < (line.box.left - first.box.left) / height < _GREATEST_INDENT

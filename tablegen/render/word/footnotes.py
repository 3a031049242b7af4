"""The footnotes of tables as Word's own, under the letters that they have in every other output."""

from collections.abc import Iterable

from tablegen.render.layout import FOOTNOTE_MARK
from tablegen.render.word.markup import bookmark, field, paragraph, run, run_of, runs, tag, words
from tablegen.text import Language, Phrase, Run

_REFERENCE = "footnote reference"
# The footnote's own mark has no width, and its letter is text. So the letter outlasts a program that renumbers
# footnotes, and LibreOffice does not show it twice.
_UNSEEN = "\u200b"
SEPARATORS = {"separator": -1, "continuationSeparator": 0}  # Word wants these two among the notes


class WordFootnotes:
    """The first mark of a note in the body of a table holds it. The others are cross-references to that one."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._notes: list[str] = []
        self._waiting: dict[str, tuple[Run, ...]] = {}
        self._bookmarks: dict[str, str] = {}

    def begin_part(self, footnotes: Iterable[Phrase], marks: Iterable[str]) -> list[Phrase]:
        """Takes the notes to which the marks refer, and gives back those that concern the whole part."""
        used, others = set(FOOTNOTE_MARK.findall("".join(marks))), []
        self._waiting, self._bookmarks = {}, {}
        for note in footnotes:
            mark = note.plain(self._language).partition(" ")[0]
            if mark in used:
                self._waiting[mark] = note.runs(self._language)
            else:
                others.append(note)
        return others

    def held_above(self, marks: Iterable[str]) -> str:
        """Holds the notes of a header in the line above it. A row that repeats cannot hold a footnote."""
        waiting = [mark for mark in dict.fromkeys(FOOTNOTE_MARK.findall("".join(marks))) if mark in self._waiting]
        return "".join(map(self._reference, waiting))

    def in_cell(self, marks: str) -> str:
        return "".join(map(self._in_cell, FOOTNOTE_MARK.findall(marks)))

    def _in_cell(self, mark: str) -> str:
        if mark in self._bookmarks:
            return field(rf"REF {self._bookmarks[mark]} \h", mark, _REFERENCE)
        if mark not in self._waiting:
            return run(mark, _REFERENCE)
        reference, number = self._reference(mark), len(self._notes)
        self._bookmarks[mark] = f"_Ref{number:09}"
        # Headings take the odd numbers.
        return bookmark(2 * number, self._bookmarks[mark], run(mark, _REFERENCE)) + reference

    def _reference(self, mark: str) -> str:
        first, *rest = self._waiting.pop(mark)
        text = runs([Run(first.text.removeprefix(mark), first.position), *rest])
        number = len(self._notes) + 1
        lead = run(_UNSEEN, _REFERENCE) + run(mark, _REFERENCE)
        self._notes.append(tag("footnote", paragraph("footnote text", lead, text), id=number))
        return run_of(tag("footnoteReference", customMarkFollows=1, id=number), words(_UNSEEN), style=_REFERENCE)

    def xml(self) -> str:
        lines = [
            tag("footnote", paragraph("footnote text", run_of(tag(kind))), type=kind, id=number)
            for kind, number in SEPARATORS.items()
        ]
        return "".join([*lines, *self._notes])

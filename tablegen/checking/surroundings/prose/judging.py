"""Objects to each printed sentence that is nearly the catalog's, but says something else."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache

from tablegen.checking.model import Judgement
from tablegen.checking.surroundings.prose.changes import NEAR, SentencePair, WordChange
from tablegen.checking.surroundings.prose.meanings import stems_in
from tablegen.checking.surroundings.prose.printed import PrintedSentence, clauses, letters, sentences_of
from tablegen.checking.surroundings.quotations import misquoted
from tablegen.read import Entry
from tablegen.table.model import Table

_BETWEEN_LABELS = re.compile(r"[,:;] ")
_SOMEWHAT_NEAR = NEAR / 2  # the share of stems that makes a closer look worth its time


class CatalogProse:
    """The sentences of a catalog in all languages: those of each table, and the `general` ones.

    `labels` gives the titles of its blocks, columns and rows, which are many and seldom needed.
    """

    def __init__(
        self, general: Iterable[str], of_tables: Mapping[Table, Iterable[str]], labels: Callable[[], Iterable[str]]
    ) -> None:
        self._labels = cache(lambda: {letters(piece) for label in labels() for piece in _BETWEEN_LABELS.split(label)})
        cut = cache(lambda text: {each: letters(each) for each in clauses(text)})
        self._general = {each: key for text in general for each, key in cut(text).items()}
        self._own = {
            table: {each: key for text in texts for each, key in cut(text).items()}
            for table, texts in of_tables.items()
        }
        self._all = self._general | {each: key for own in self._own.values() for each, key in own.items()}
        self._known = set(self._all.values())
        self._stems = cache(stems_in)

    def objections(self, lines: Iterable[Entry], tables_of: Mapping[Entry, Sequence[Table]]) -> Iterator[Judgement]:
        """`tables_of` gives the tables that a line is a note of, where that is known."""
        sentences = list(sentences_of(lines))
        printed: dict[Table, set[str]] = defaultdict(set)
        for sentence in sentences:
            for table in tables_of.get(sentence.lines[0], ()):
                printed[table].add(letters(sentence.text))
        open_ends = {letters(each.text) for each in sentences if not each.text.endswith(".")}
        in_catalog = cache(lambda text: self._changes(text, self._all))
        for sentence in sentences:
            key, tables = letters(sentence.text), tables_of.get(sentence.lines[0], ())
            if key not in self._known:
                changes = in_catalog(sentence.text)
            else:
                changes = self._changes(sentence.text, self._displaced_by(key, tables, printed))
            if not changes or any(start and start + key in self._known for start in open_ends):  # cut by a page's end
                continue
            if sentence.text.endswith(".") or not self._is_made_of_labels(sentence.text):
                yield _objection(sentence, changes)

    def _is_made_of_labels(self, text: str) -> bool:
        pieces = filter(None, map(letters, _BETWEEN_LABELS.split(text)))
        return all(piece in self._labels() for piece in pieces)

    def _displaced_by(self, key: str, tables: Sequence[Table], printed: Mapping[Table, set[str]]) -> list[str]:
        """Gives the sentences that tables lack, if a sentence of other tables stands under them."""
        if any(key in self._own[table].values() for table in tables) or key in self._general.values():
            return []
        return [each for table in tables for each, its in self._own[table].items() if its not in printed[table]]

    def _changes(self, text: str, candidates: Collection[str]) -> list[WordChange]:
        """Compares a sentence with the candidate that is most like it."""
        stems = self._stems(text)
        alike = (
            each
            for each in (candidates if stems else ())
            if 2 * len(stems & self._stems(each)) >= _SOMEWHAT_NEAR * (len(stems) + len(self._stems(each)))
        )
        near = [pair for each in alike if (pair := SentencePair(text, each)).is_near]
        return max(near, key=lambda pair: (pair.likeness, not pair.changes)).changes if near else []


def _objection(sentence: PrintedSentence, changes: Sequence[WordChange]) -> Judgement:
    changed = letters(changes[0].printed)
    line = next((line for line in sentence.lines if changed in letters(line.text)), sentence.lines[0])
    return misquoted([(f"'{each.printed}'", f"'{each.right}'") for each in changes]).to(line, None, words=sentence.text)

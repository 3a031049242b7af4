"""Compares a printed sentence with one of the catalog, word by word."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from tablegen.checking.surroundings.prose.meanings import (
    NUMBER_FAMILY,
    Meaning,
    SentenceWord,
    negation,
    stem_of,
    words_in,
)
from tablegen.classes import cached_property
from tablegen.read.numbers import values_of

NEAR = 0.75  # the share of their other words that two sentences have in common, if one is a version of the other
_FEWEST_COMMON = 3  # words; fewer agree by chance, unless they are all that a sentence has
_FEWEST_FOR_FIGURE = 6  # a shorter sentence only states a value, which may be that of another table
_SHORTEST_CONTENT = 5  # letters; shorter words are mostly articles and auxiliaries
_LONGEST_SYMBOL = 4  # letters, as in `kmod`; short words are as common
_MOST_CONTENT = 2  # words in one place; more are a clause that was put in another way
_STOPS = (".", ";", "!")
_NEGATED = re.compile(r"(?i)(?:un|in|im|non)(\w{5,})")

Words = Sequence[SentenceWord]


class WordChange(NamedTuple):
    printed: str  # each with the words on both sides of it
    right: str


def _with_prefixes_apart(words: Words, others: Words) -> list[SentenceWord]:
    """Reads `independent` as `not dependent`, if the other sentence has `depends`."""
    stems = {stem_of(word.text) for word in others}
    apart: list[SentenceWord] = []
    for word in words:
        found = None if word.meaning or stem_of(word.text) in stems else _NEGATED.fullmatch(word.text)
        if found and stem_of(found[1]) in stems:
            apart += [negation()._replace(text=word.text[: found.start(1)] + "-"), *words_in(found[1])]
        else:
            apart.append(word)
    return apart


def _in_common(one: Sequence[Meaning | str], other: Sequence[Meaning | str]) -> int:
    return sum(block.size for block in SequenceMatcher(None, one, other, autojunk=False).get_matching_blocks())


def _meanings(words: Words) -> Counter[Meaning]:
    return Counter(word.meaning for word in words if word.meaning)


def _content(words: Words) -> int:
    return sum(not word.meaning and len(word.text) >= _SHORTEST_CONTENT for word in words)


class SentencePair:
    """A printed sentence, and one of the catalog of which it may be a version."""

    def __init__(self, printed: str, ours: str) -> None:
        self._is_closed = printed.endswith(_STOPS) and ours.endswith(_STOPS)
        self._printed = _with_prefixes_apart(words_in(printed), words_in(ours))
        self._ours = _with_prefixes_apart(words_in(ours), words_in(printed))
        self._others = [[word.key for word in words if not word.meaning] for words in (self._printed, self._ours)]
        self._common = _in_common(*self._others)

    @property
    def is_near(self) -> bool:
        if self._is_closed and self._common and self._others[0] == self._others[1]:
            return True
        if not self._common or 2 * self._common < NEAR * sum(map(len, self._others)):
            return False
        runs = (self._printed[start : start + size] for start, _, size in self._matcher.get_matching_blocks())
        shared = [word for run in runs for word in run if not word.is_figure]
        # Symbols and units alone make no sentence.
        return len(shared) >= _FEWEST_COMMON and any(len(word.text) > _LONGEST_SYMBOL for word in shared)

    @cached_property
    def _matcher(self) -> SequenceMatcher[Meaning | str]:
        return SequenceMatcher(None, [w.key for w in self._printed], [w.key for w in self._ours], autojunk=False)

    @property
    def likeness(self) -> float:
        return self._matcher.ratio()

    @cached_property
    def changes(self) -> list[WordChange]:
        return list(self._changes())

    def _changes(self) -> Iterator[WordChange]:
        for kind, start, end, our_start, our_end in self._matcher.get_opcodes():
            printed, ours = self._printed[start:end], self._ours[our_start:our_end]
            # A page may cut a sentence short, and other text may run on from a title.
            is_cut = not self._is_closed and (start == len(self._printed) or our_start == len(self._ours))
            if kind == "equal" or is_cut or max(map(_content, (printed, ours))) > _MOST_CONTENT * (kind == "replace"):
                continue
            if self._is_exchanged(printed, ours) or self._is_added_or_dropped(printed, ours):
                yield WordChange(_excerpt(self._printed, start, end), _excerpt(self._ours, our_start, our_end))

    def _is_exchanged(self, printed: Words, ours: Words) -> bool:
        new = [word for word in printed if word.meaning and word.meaning not in _meanings(ours)]
        old = [word for word in ours if word.meaning and word.meaning not in _meanings(printed)]
        pairs = [(a, b) for a in new for b in old if a.meaning and b.meaning and a.meaning.family == b.meaning.family]
        is_one_figure = len(printed) == len(ours) == 1 and self._common >= _FEWEST_FOR_FIGURE
        return any(
            not (a.is_figure and b.is_figure)
            or (is_one_figure and set(values_of(a.text)).isdisjoint(values_of(b.text)))
            for a, b in pairs
            if not self._is_moved_number(a, b)
        )

    def _is_moved_number(self, new: SentenceWord, old: SentenceWord) -> bool:
        """Tells `1 screw` for `one screw`, and the like, from another number where the words have changed places."""
        is_number = new.meaning is not None and new.meaning.family == NUMBER_FAMILY
        return is_number and new.meaning in _meanings(self._ours) and old.meaning in _meanings(self._printed)

    def _is_added_or_dropped(self, printed: Words, ours: Words) -> bool:
        """A word that has only moved within the sentence is neither."""
        now, before = _meanings(self._printed), _meanings(self._ours)
        return any("added" in word.matters and word.meaning in now - before for word in printed) or any(
            "dropped" in word.matters and word.meaning in before - now for word in ours
        )


def _excerpt(words: Words, start: int, end: int) -> str:
    start -= start > 1 and words[start - 2].text.endswith("-")
    end += end < len(words) and words[end].text.endswith("-")
    return " ".join(word.text for word in words[max(start - 1, 0) : end + 1]).replace("- ", "")

"""How well printed words name a column, a row or a table, and which of several equally good ones is meant."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from tablegen.checking.vocabulary import names_of
from tablegen.classes import cached_property
from tablegen.locale import number_marks
from tablegen.read import Notation
from tablegen.read.words import Words, is_number_token, tokens_of
from tablegen.text import LANGUAGES, Phrase
from tablegen.units import UNITS

Item = TypeVar("Item", bound=Hashable)

_SHORTEST_WORD, _SHORTEST_STEM = 3, 5  # shorter ones agree by chance
# A word that is part of a whole name scores 1. Each of these is smaller than the one before, and settles its ties.
_LOOSE_WORD, _OWN_TITLE, _LONGER_NAME = 0.6, 0.25, 0.001


@dataclass(eq=False)
class KnownNames:
    """All that a column, a row or a table may be called."""

    whole: dict[str, int] = field(default_factory=dict)  # each squashed name, with its length in tokens
    titles: set[str] = field(default_factory=set)  # its own, not those of its group
    tokens: set[str] = field(default_factory=set)

    def add(self, name: Phrase | str, *, title: bool = False) -> None:
        for text, notation in [(name, Notation.POINT)] if isinstance(name, str) else _translations(name):
            # Excel saves a question mark for each letter that Windows-1252 lacks.
            for spelling in {text, text.encode("cp1252", "replace").decode("cp1252")}:
                if tokens := tokens_of(spelling, notation):
                    self.whole["".join(tokens)] = len(tokens)
                    self.titles.update(["".join(tokens)] * title)
                    self.tokens.update(tokens)

    @cached_property
    def numbers(self) -> set[str]:
        return set(filter(is_number_token, self.tokens))

    def contradicts(self, words: Words) -> bool:
        """Whether the words hold another number: `d = 14` is not `d = 12`, however alike the rest may be."""
        return bool(self.numbers) and not words.numbers <= self.numbers

    def is_titled(self, words: Words) -> bool:
        return not self.titles.isdisjoint(words.runs)

    def score(self, words: Words) -> float:
        """How many of the words these names account for. Zero if they are no whole name and mostly unknown."""
        covered = words.covered_by(self.whole.keys())
        others = [token for index, token in enumerate(words.tokens) if index not in covered and _is_telling(token)]
        loose = sum(map(self._has, others))
        if not covered and loose < max(len(others), 1) / 2:
            return 0
        # LVL–LVL covers all of LVL–LVL–LVL too, so among equals the longer name wins.
        length = sum(self.whole[name] for name in self.whole.keys() & words.runs.keys())
        return len(covered) + _LOOSE_WORD * loose + _OWN_TITLE * self.is_titled(words) + _LONGER_NAME * length

    def _has(self, token: str) -> bool:
        if token in self.tokens or is_number_token(token) or len(token) < _SHORTEST_STEM:
            return token in self.tokens
        # German joins its words: Gewindeauszug, Auszug des Gewindes.
        return any(token in known or known in token for known in self.tokens if len(known) >= _SHORTEST_STEM)


def _translations(name: Phrase) -> Iterable[tuple[str, Notation]]:
    for language in LANGUAGES:
        text = "".join(run.text for run in name.runs(language) if run.position != "sup")
        yield text, Notation.COMMA if number_marks(language)[1] == "," else Notation.POINT


def _is_telling(token: str) -> bool:
    return len(token) >= _SHORTEST_WORD and token not in names_of("filler words") and token not in UNITS


def best(items: Iterable[Item], score: Callable[[Item], float]) -> list[Item]:
    """The items with the highest score, if that is above zero."""
    scores = {item: score(item) for item in items}
    top = max(scores.values(), default=0)
    return [item for item in scores if scores[item] == top > 0]


def by_order(
    options: Mapping[int, Sequence[Item]], taken: Mapping[int, Item], order: Sequence[Item]
) -> dict[int, Item]:
    """Settles positions that share their options by the table's order.

    It takes as many positions as options, and everything that is already taken has to keep that order too.
    """
    groups: dict[tuple[Item, ...], list[int]] = defaultdict(list)
    used = set(taken.values())
    for position, items in options.items():
        if position not in taken:
            groups[tuple(item for item in items if item not in used)].append(position)
    rank = {item: index for index, item in enumerate(order)}
    settled: dict[int, Item] = {}
    for left, positions in groups.items():
        if len(left) == len(positions):
            trial = {**taken, **settled, **dict(zip(positions, sorted(left, key=rank.__getitem__), strict=True))}
            ranks = [rank[trial[position]] for position in sorted(trial)]
            if ranks == sorted(set(ranks)):
                settled = {position: item for position, item in trial.items() if position not in taken}
    return settled

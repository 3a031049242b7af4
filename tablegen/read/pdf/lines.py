"""Words to phrases, the smallest things that can be a cell, and phrases to lines."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import TypeVar

from tablegen.read.numbers import DASHES, readings_of
from tablegen.read.pdf.geometry import Extent, Rules
from tablegen.read.pdf.words import Word

_NUMERAL = re.compile(rf"[{re.escape(DASHES)}+$€£<>(]*[.,]?\d[\d.,']*[%°)*†‡⁰¹²³⁴-⁹⁽⁾ᵃ-ᶻ]*")
_NO_VALUE = re.compile(rf"[{re.escape(DASHES)}]{{1,3}}|\.{{2,3}}|[…:†‡#]|n[./]?a\.?", re.IGNORECASE)
_MEASURE = re.compile(r"[^\w=]*\d[^A-Za-z=]*(?:[x×]\s*\d[^A-Za-z]*)?(?:k?N|[mc]?m|kg|k?Nm+|N/mm.|[a-z]\))?")
_NOTE_MARK = re.compile(r"\(?\w{1,2}\)|[⁰¹²³⁴-⁹⁽⁾)]+|\d+\.|[-–—]")
_THOUSANDS = re.compile(r"\D*[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?[\D¹²³]*")
_CAPTION = re.compile(
    r"(?:tab(?:le|elle|leau|ella)?|tafel|exhibit|fig(?:ure)?|abb(?:ildung)?|bild)\.? ?[A-Z]{0,3}[-.]?\d", re.I
)
_SAME_LINE_EM = 0.3


@dataclass(eq=False)
class Phrase:
    words: list[Word]
    extent: Extent
    turned: bool = False  # a label that runs in another direction than its table

    @classmethod
    def of(cls, words: list[Word]) -> Phrase:
        top = min(word.baseline - 0.8 * word.size for word in words)
        bottom = max(word.baseline + 0.2 * word.size for word in words)
        return cls(words, Extent(words[0].left, top, max(word.right for word in words), bottom))

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @cached_property
    def size(self) -> float:
        return max(word.size for word in self.words)

    @cached_property
    def is_figure(self) -> bool:
        """A number, or what stands in place of one."""
        text = self.text
        return not self.turned and bool(_MEASURE.fullmatch(text) or _NO_VALUE.fullmatch(text) or readings_of(text))

    @property
    def left(self) -> float:
        return self.extent.left

    @property
    def right(self) -> float:
        return self.extent.right

    @property
    def x(self) -> float:
        return (self.extent.left + self.extent.right) / 2

    @property
    def y(self) -> float:
        return (self.extent.top + self.extent.bottom) / 2


@dataclass(eq=False)
class Line:
    phrases: list[Phrase]  # from left to right

    @cached_property
    def y(self) -> float:
        return median(phrase.y for phrase in self.phrases)

    @cached_property
    def size(self) -> float:
        return median(phrase.size for phrase in self.phrases)

    @cached_property
    def figures(self) -> list[Phrase]:
        return [phrase for phrase in self.phrases if phrase.is_figure]

    @property
    def top(self) -> float:
        return min(phrase.extent.top for phrase in self.phrases)

    @property
    def bottom(self) -> float:
        return max(phrase.extent.bottom for phrase in self.phrases)

    @property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @property
    def is_turned(self) -> bool:
        return any(phrase.turned for phrase in self.phrases)

    @property
    def is_caption(self) -> bool:
        wordy = len(self.figures) < 2 or any(len(phrase.words) > 3 for phrase in self.phrases[1:])
        return wordy and bool(_CAPTION.match(self.phrases[0].text))

    @cached_property
    def is_data(self) -> bool:
        """Has a figure beside something else, and is no numbered heading, list item or footnote."""
        if len(self.phrases) < 2 or not self.figures or self.is_caption:
            return False
        if self.figures == self.phrases[:1]:
            return len(self.phrases) > 2 and not _NOTE_MARK.fullmatch(self.phrases[0].text)
        # Numbers in running text fall apart from their neighbours too, but stay close to them.
        wide_gaps = any(right.left - left.right > 0.9 * self.size for left, right in pairwise(self.phrases))
        return wide_gaps or 2 * len(self.figures) >= len(self.phrases)


Placed = TypeVar("Placed", Word, Phrase)


def _group_by_level(items: Iterable[tuple[float, Placed]]) -> list[list[Placed]]:
    groups: list[list[Placed]] = []
    first = previous = 0.0
    for level, item in sorted(items, key=lambda pair: pair[0]):
        reach = _SAME_LINE_EM * min(item.size, groups[-1][0].size) if groups else -1
        # Baselines that all but coincide stay together, even where a neighbouring column opened the group.
        if not groups or (level - first > reach and level - previous > reach / 4):
            groups.append([])
            first = level
        groups[-1].append(item)
        previous = level
    return [sorted(group, key=lambda item: item.left) for group in groups]


def find_lines(phrases: Iterable[Phrase]) -> list[Line]:
    return [Line(group) for group in _group_by_level((phrase.y, phrase) for phrase in phrases)]


def find_phrases(words: list[Word], vertical: Rules) -> list[Phrase]:
    phrases: list[Phrase] = []
    lines = _group_by_level((word.baseline, word) for word in words)
    widest_grouping_em = 0.65 if _groups_with_typewriter_spaces(lines) else 0.4
    for line in lines:
        y = line[0].baseline - 0.3 * line[0].size
        in_grid = len(vertical.between(-1e9, 1e9, y)) > 3
        groups = [[line[0]]]
        for word in line[1:]:
            last = groups[-1][-1]
            gap = (word.left - last.right) / max(word.size, last.size)
            if gap < -0.35 or vertical.between(last.right - 0.3 * last.size, word.left + 0.3 * word.size, y):
                groups.append([word])
            elif gap < 0.05:
                groups[-1][-1] = Word(last.text + word.text, last.left, word.right, last.baseline, last.size)
            elif word.text == ".":  # all that a long label left of its leader
                continue
            elif _one_phrase(groups[-1], word, gap, widest_grouping_em) or (
                in_grid and _justified_in_cell(last, word, y, vertical)
            ):
                groups[-1].append(word)
            else:
                groups.append([word])
        phrases += map(Phrase.of, groups)
    return phrases


def is_numeral(word: Word) -> bool:
    return bool(_NUMERAL.fullmatch(word.text))


def is_typewriter_space(last: Word, word: Word) -> bool:
    widths = [(each.right - each.left) / len(each.text) for each in (last, word)] + [word.left - last.right]
    return max(widths) - min(widths) < 0.02 * word.size


def _groups_with_typewriter_spaces(lines: list[list[Word]]) -> bool:
    """In a fixed-width font, `1 250` is one number only if single spaces never part columns on the page."""
    pairs = [
        (last, word)
        for line in lines
        for last, word in pairwise(line)
        if is_numeral(last) and is_numeral(word) and is_typewriter_space(last, word)
    ]
    grouped = all(_THOUSANDS.fullmatch(f"{last.text} {word.text}") for last, word in pairs)
    return grouped and any(len(last.text) < 3 for last, _ in pairs)


def _one_phrase(words: list[Word], word: Word, gap_em: float, widest_grouping_em: float) -> bool:
    last = words[-1]
    if last.text.endswith("]") and word.text.startswith("["):
        return False
    values = [is_numeral(each) or bool(_NO_VALUE.fullmatch(each.text)) for each in (last, word)]
    if is_numeral(last) and is_numeral(word):
        grouped = _THOUSANDS.fullmatch(" ".join(each.text for each in (*words, word)))
        remark = word.text.endswith(")") or last.text.endswith(",") or any(not is_numeral(each) for each in words)
        return gap_em < (widest_grouping_em if grouped else 0.4 if remark else 0)
    if is_typewriter_space(last, word):
        return not all(values)
    return gap_em < (0.45 if any(values) else 0.75)


def _justified_in_cell(last: Word, word: Word, y: float, vertical: Rules) -> bool:
    """Justified text in a narrow ruled cell has gaps as wide as those between columns."""
    reach = 12 * word.size
    enclosed = vertical.between(last.left - reach, last.left, y) and vertical.between(word.right, word.right + reach, y)
    return bool(enclosed) and last.text[-1].isalpha() and word.text[0].islower() and len(word.text) > 1

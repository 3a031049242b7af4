"""Joins words into phrases, the smallest things that can be a cell, and phrases into lines."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from statistics import median
from typing import TypeVar

from tablegen.read.layout.geometry import ALIGNED_EM, KERNING_EM, Extent, Rules
from tablegen.read.layout.ink import Glyph
from tablegen.read.layout.words import TOUCHING_EM, Word, find_words
from tablegen.read.numbers import DASHES, readings_of

_NUMERAL = re.compile(rf"[{re.escape(DASHES)}+$€£<>(]*[.,]?\d[\d.,']*[%°)*†‡⁰¹²³⁴-⁹⁽⁾ᵃ-ᶻ]*")
_NO_VALUE = re.compile(rf"[{re.escape(DASHES)}]+|\.{{2,3}}|[…:†‡#]|n[./]?a\.?", re.IGNORECASE)
_UNIT = r"k?N|[mc]?m|kg|k?Nm+|kN/m.?|N/mm.|[kMG]Pa|lbf?s?\.?|kips?|[pk]s[if]|in\.?|ft\.?|ga\.?"
_MEASURE = re.compile(rf"[^\w=]*\d[^A-Za-z=]*(?:[x×]\s*\d[^A-Za-z]*)?(?:(?:{_UNIT})[*†‡⁰¹²³⁴-⁹⁽⁾]*|[a-z]\))?")
_NOTE_MARK = re.compile(r"\(?\w{1,2}\)|[⁰¹²³⁴-⁹⁽⁾)]+|\d+\.|[-–—]")
_NOTE = re.compile(
    r"[*†‡⁰¹²³⁴-⁹⁽ᵃ-ᶻ]|\(?\w\) |(?:notes?|source|anmerkung(?:en)?|hinweise?|quelle|remarques?|nota|fonte)"
    r"\b\s?\d?\s?:",
    re.IGNORECASE,
)
_COUNT = re.compile(r"\(\d{1,2}\)")  # of the nails in "(4) 0.148 x 3"
_ARTICLE_NUMBER = re.compile(r"(?=(?:\d+ )?0\d\d)\d+(?: \d+)+")  # no value starts as "0165 36 80" or "5151 010" do
_TYPED_RULE = re.compile("-{4,}")
_THOUSANDS = re.compile(r"\D*[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?[\D¹²³]*")
_CAPTION = re.compile(
    r"(?:tab(?:le|elle|leau|ella)?|tafel|exhibit|fig(?:ure)?|abb(?:ildung)?|bild)\.? ?[A-Z]{0,3}[-.]?\d", re.I
)
_ASCENT_EM, _DESCENT_EM = 0.8, 0.2  # how a usual font divides its size at the baseline
_MIDDLE_EM = 0.3  # halfway between the two, above the baseline
_COINCIDENT = 1 / 4  # of the tolerance of a line: baselines this near each other are never parted
_NUMBER_GAP_EM, _VALUE_GAP_EM, _TEXT_GAP_EM = 0.4, 0.45, 0.75  # widest space in a number, beside one, between words
_TYPEWRITER_SPACE_EM = 0.65  # fixed-width fonts have spaces of 0.6
_FIXED_WIDTH_EM = 0.02  # their characters and spaces differ only by rounding
GUTTER_EM = 0.9  # wider than any space in running text
WIDEST_LABEL_EM = 12  # about 25 letters, as many as a cell of a table holds in a line
_MOST_LABEL_WORDS = 3  # more words after "Table 1" are its caption, even with figures among them
_FEWEST_GRID_RULES = 4  # fewer may be a border and a line between two columns of text


def _extent(word: Word) -> Extent:
    return Extent(
        word.left, word.baseline - _ASCENT_EM * word.size, word.right, word.baseline + _DESCENT_EM * word.size
    )


class PdfPhrase:
    """Words that stand close together. A turned phrase is a label that runs in another direction than its table."""

    def __init__(self, words: list[Word], extent: Extent | None = None, turned: bool = False) -> None:
        self.words, self.turned = words, turned
        self.extent = extent or _extent(words[0])
        if len(words) > 1 and not extent:
            self.extent = Extent.of(map(_extent, words))._replace(left=words[0].left)
        self.left, self.top, self.right, self.bottom = self.extent
        self.x, self.y = (self.left + self.right) / 2, (self.top + self.bottom) / 2
        self.text = " ".join([word.text for word in words])
        self.size = max([word.size for word in words])

    @cached_property
    def is_figure(self) -> bool:
        """Whether it is a number, or a sign that stands in place of one."""
        text = self.text
        return not self.turned and bool(_MEASURE.fullmatch(text) or _NO_VALUE.fullmatch(text) or readings_of(text))

    @property
    def is_caption(self) -> bool:
        return bool(_CAPTION.match(self.text))


class PdfLine:
    """The phrases at one height, from left to right."""

    def __init__(self, phrases: list[PdfPhrase]) -> None:
        self.phrases = phrases
        self.figures = [phrase for phrase in phrases if phrase.is_figure]
        self.y = median([phrase.y for phrase in phrases])
        self.size = median([phrase.size for phrase in phrases])
        self.extent = Extent.of([phrase.extent for phrase in phrases]) if len(phrases) > 1 else phrases[0].extent
        self.top, self.bottom = self.extent.top, self.extent.bottom
        self.text = " ".join([phrase.text for phrase in phrases])
        self.is_turned = any(phrase.turned for phrase in phrases)

    def resembles(self, others: list[PdfLine]) -> bool:
        """Whether one of `others` has as many phrases and as many figures."""
        return any((len(self.phrases), len(self.figures)) == (len(o.phrases), len(o.figures)) for o in others)

    @property
    def is_caption(self) -> bool:
        wordy = len(self.figures) < 2 or any(len(phrase.words) > _MOST_LABEL_WORDS for phrase in self.phrases[1:])
        return wordy and self.phrases[0].is_caption

    @property
    def is_note(self) -> bool:
        return not self.is_data and bool(_NOTE.match(self.text))

    def is_level_with(self, phrase: PdfPhrase) -> bool:
        return abs(phrase.y - self.y) < ALIGNED_EM * self.size

    @cached_property
    def is_data(self) -> bool:
        """Whether it has a figure beside something else, and is no numbered heading, list item or footnote."""
        if len(self.phrases) < 2 or not self.figures or self.is_caption:
            return False
        if self.figures == self.phrases[:1]:
            return len(self.phrases) > 2 and not _NOTE_MARK.fullmatch(self.phrases[0].text)
        # Numbers in running text fall apart from their neighbours too, but stay close to them.
        wide_gaps = any(right.left - left.right > GUTTER_EM * self.size for left, right in pairwise(self.phrases))
        return wide_gaps or 2 * len(self.figures) >= len(self.phrases)


Placed = TypeVar("Placed", Word, PdfPhrase)


def _group_by_level(items: Iterable[tuple[float, Placed]]) -> list[list[Placed]]:
    groups: list[list[Placed]] = []
    first = previous = 0.0
    for level, item in sorted(items, key=lambda pair: pair[0]):
        reach = ALIGNED_EM * min(item.size, groups[-1][0].size) if groups else -1
        # The second test matters where a neighbouring column opened the group.
        if not groups or (level - first > reach and level - previous > reach * _COINCIDENT):
            groups.append([])
            first = level
        groups[-1].append(item)
        previous = level
    return [sorted(group, key=lambda item: item.left) for group in groups]


def find_lines(phrases: Iterable[PdfPhrase]) -> list[PdfLine]:
    return [PdfLine(group) for group in _group_by_level((phrase.y, phrase) for phrase in phrases)]


def find_phrases(glyphs: list[Glyph], vertical: Rules) -> list[PdfPhrase]:
    phrases: list[PdfPhrase] = []
    lines = _group_by_level((word.baseline, word) for word in find_words(glyphs, vertical))
    lines = [line for line in lines if not all(_TYPED_RULE.fullmatch(word.text) for word in line)]
    widest_grouping_em = _TYPEWRITER_SPACE_EM if _groups_with_typewriter_spaces(lines) else _NUMBER_GAP_EM
    for line in lines:
        y = line[0].baseline - _MIDDLE_EM * line[0].size
        in_grid = len(vertical.between(-math.inf, math.inf, y)) >= _FEWEST_GRID_RULES
        groups = [[line[0]]]
        for word in line[1:]:
            last = groups[-1][-1]
            gap = (word.left - last.right) / max(word.size, last.size)
            ruled = vertical.between(last.right - ALIGNED_EM * last.size, word.left + ALIGNED_EM * word.size, y)
            if gap < -KERNING_EM or ruled:
                groups.append([word])
            elif gap < TOUCHING_EM:
                groups[-1][-1] = replace(last, text=last.text + word.text, right=word.right)
            elif word.text == ".":  # the last dot of a leader after a long label
                continue
            elif _one_phrase(groups[-1], word, gap, widest_grouping_em) or (
                in_grid and _justified_in_cell(last, word, y, vertical)
            ):
                groups[-1].append(word)
            else:
                groups.append([word])
        phrases += map(PdfPhrase, groups)
    return phrases


def is_numeral(word: Word) -> bool:
    return bool(_NUMERAL.fullmatch(word.text))


def is_typewriter_space(last: Word, word: Word) -> bool:
    widths = [(each.right - each.left) / len(each.text) for each in (last, word)] + [word.left - last.right]
    return max(widths) - min(widths) < _FIXED_WIDTH_EM * word.size


def _groups_with_typewriter_spaces(lines: list[list[Word]]) -> bool:
    """Whether a fixed-width page groups thousands, as in `1 250`, and never parts columns by a single space."""
    neighbours = (pair for line in lines for pair in pairwise(line))
    pairs = [pair for pair in neighbours if all(map(is_numeral, pair)) and is_typewriter_space(*pair)]
    grouped = all(_THOUSANDS.fullmatch(f"{last.text} {word.text}") for last, word in pairs)
    return grouped and any(len(last.text) < 3 for last, _ in pairs)


def _one_phrase(words: list[Word], word: Word, gap_em: float, widest_grouping_em: float) -> bool:
    last = words[-1]
    if gap_em > GUTTER_EM or (last.text.endswith("]") and word.text.startswith("[")):
        return False
    values = [is_numeral(each) or bool(_NO_VALUE.fullmatch(each.text)) for each in (last, word)]
    if is_numeral(last) and is_numeral(word):
        grouped = _THOUSANDS.fullmatch(" ".join(each.text for each in (*words, word)))
        remark = word.text.endswith(")") or last.text.endswith(",") or any(not is_numeral(each) for each in words)
        is_code = _ARTICLE_NUMBER.fullmatch(" ".join(each.text for each in (*words, word)))
        is_joined = remark or is_code or _COUNT.fullmatch(last.text)
        return gap_em < (widest_grouping_em if grouped else _NUMBER_GAP_EM if is_joined else 0)
    if is_typewriter_space(last, word):
        return not all(values)
    return gap_em < (_VALUE_GAP_EM if any(values) else _TEXT_GAP_EM)


def _justified_in_cell(last: Word, word: Word, y: float, vertical: Rules) -> bool:
    """Whether two words are justified text in one ruled cell, whose gaps can be as wide as those between columns."""
    flows_on = last.text[-1].isalpha() and word.text[0].islower() and len(word.text) > 1
    return flows_on and vertical.enclose(last.left, word.right, y, WIDEST_LABEL_EM * word.size - word.right + last.left)

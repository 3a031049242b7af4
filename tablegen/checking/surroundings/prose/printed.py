"""Puts the lines of a print together into sentences, wherever its columns and hyphens break them."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tablegen.checking.plain_text import FOOTNOTE_START, plain
from tablegen.checking.surroundings.booklet_sections import reading_order
from tablegen.read import Entry

# Other abbreviations may end a sentence, since the catalog's is cut there too.
_END = re.compile(r"(?i)(?<=[.;!?])(?<!\bmin\.)(?<!\bmind\.)(?<!\bmax\.) ")
_HYPHENATED = re.compile(r"(?i)[^\W\d](?<!\bnon)-$")
_EQUATION = re.compile(r"\S+ = .*[·√+(](?:[^.]|\.\d)*")  # that has its line to itself
_NO_LETTERS = re.compile(r"[\W\d_]+")
_GREATEST_GAP, _GREATEST_INDENT = 0.9, 3  # between the lines of a paragraph, in heights of a line
_SAME_TYPE = 0.8  # the smaller height against the greater; under that, one line is a heading


class PrintedSentence(NamedTuple):
    text: str
    lines: list[Entry]  # over which it runs


def clauses(text: str) -> list[str]:
    """Cuts a plain text at its full stops and semicolons."""
    return _END.split(text)


def letters(sentence: str) -> str:
    """Gives the form in which sentences are alike that differ only in their figures and typography."""
    return _NO_LETTERS.sub(lambda found: "".join(sign for sign in found[0] if sign in "≤≥<>"), sentence.casefold())


def sentences_of(lines: Iterable[Entry]) -> Iterator[PrintedSentence]:
    for paragraph in _paragraphs(lines):
        text, spans = "", []
        for line in paragraph:
            words = plain(line.text) if text else FOOTNOTE_START.sub("", plain(line.text))
            text = text[:-1] if _HYPHENATED.search(text[-5:]) else f"{text} " if text else ""
            spans.append((len(text), len(text) + len(words), line))
            text += words
        start = 0
        for clause in clauses(text):
            end = start + len(clause)
            if over := [line for first, last, line in spans if first < end and last > start]:
                yield PrintedSentence(clause, over)
            start = end + 1


def _paragraphs(lines: Iterable[Entry]) -> list[list[Entry]]:
    paragraphs: list[list[Entry]] = []
    on_page: list[list[Entry]] = []
    for line in sorted(lines, key=reading_order):
        on_page = on_page if on_page and line.box and on_page[0][0].page == line.page else []
        if above := next((each for each in reversed(on_page) if _follows(line, each[-1])), None):
            above.append(line)
        else:
            paragraphs.append([line])
            on_page.append(paragraphs[-1])
    return paragraphs


def _follows(line: Entry, last: Entry) -> bool:
    if not line.box or not last.box:
        return False
    low, high = sorted(box.top - box.bottom for box in (line.box, last.box))
    is_beneath = -low / 2 < last.box.bottom - line.box.top < _GREATEST_GAP * low
    is_in_column = abs(line.box.left - last.box.left) < _GREATEST_INDENT * low
    begins_anew = FOOTNOTE_START.match(line.text) or _EQUATION.fullmatch(line.text)
    return is_beneath and is_in_column and low > _SAME_TYPE * high and not begins_anew

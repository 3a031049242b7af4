"""Which table the text above a section speaks of."""

from __future__ import annotations

import re
from collections.abc import Sequence

from tablegen.audit.align.expected import ExpectedTable
from tablegen.audit.align.sections import filled, text_of
from tablegen.audit.align.ties import best
from tablegen.audit.align.words import COMMA, POINT, words_of
from tablegen.read.grid import Grid

_CAPTION = re.compile(r"^(?:tab(?:le|elle)?|tafel)\.?[\s_-]*(?=\d)")
LINES_READ = 20


def _gives_id(line: str, identifier: str) -> bool:
    """Notes mention other tables too, so an id counts only where a caption has it."""
    words = _CAPTION.sub("", line.casefold()).split() or [""]
    if identifier[0].isdigit() and words[0].rstrip(":.") == identifier:
        return True
    return words[-1] == identifier and (
        len(words) == 1 or bool(re.search(r"[^\W\d_]{2}.*[-_]|[-_].*[a-z]{2}", identifier))
    )


def _title_length(outline: ExpectedTable, lines: Sequence[str]) -> int:
    """How many words of the first line the table's title takes up, with those that it wraps on to."""
    lengths = [0]
    for notation in (POINT, COMMA):
        covered = outline.title.covered(words_of(tuple(lines), notation))
        if covered and min(covered) < min(len(words_of(tuple(lines[:1]), notation).tokens), 6):
            lengths.append(len(covered))
    return max(lengths)


def named(title: Sequence[str], outlines: Sequence[ExpectedTable]) -> list[ExpectedTable]:
    """The tables whose title or id stands nearest above."""
    for start in reversed(range(max(len(title) - LINES_READ, 0), len(title))):
        scores = {
            outline: _title_length(outline, title[start : start + 2])
            + 1.5 * _gives_id(title[start], outline.table.id.casefold())
            for outline in outlines
        }
        if found := best(outlines, scores.__getitem__):
            return found
    return []


def is_contents(grid: Grid, outlines: Sequence[ExpectedTable]) -> bool:
    """Whether the rows list the tables themselves, so that their figures are page numbers."""
    if len(outlines) < 2 or len(grid.rows[0]) > 3:
        return False
    labels = [text_of(row) for row in grid.rows[: 2 * LINES_READ] if len(filled(row)) > 1]
    titles = {name for outline in outlines for name in outline.title.whole}
    listed = [not titles.isdisjoint(words_of((label,), mark).runs) for label in labels for mark in (POINT, COMMA)]
    return sum(listed) > max(2, len(listed) / 4)


def suggested(title: Sequence[str], outlines: Sequence[ExpectedTable]) -> list[ExpectedTable]:
    """For a title in other words: the one table that shares all that any other shares with it, and more."""
    tokens = {token for line in title[-3:] for token in words_of((line,), POINT).tokens}
    shared = {outline: tokens & outline.title.tokens for outline in outlines}
    return [
        outline
        for outline, own in shared.items()
        if len(own) > 1 and all(other < own for rival, other in shared.items() if rival is not outline)
    ]

"""Which table the text above a printed table speaks of."""

import re
from collections.abc import Sequence

from tablegen.checking.align.expected import ExpectedTable
from tablegen.checking.align.names import best
from tablegen.checking.vocabulary import any_of
from tablegen.locale import translations
from tablegen.read import Notation
from tablegen.read.words import Words, words_of

_CAPTION = re.compile(rf"^{any_of('caption')}\.?[\s_-]*(?=\d)")
LINES_READ = 20  # a drawing with its legend may stand between title and table
NEAREST_LINES = 3  # a title, and the subtitles that state its inputs
_LONGEST_PREFIX = 6  # words before a title, as in `Table 7.3 (continued):`
_ID_SCORE = 1.5  # an id says more than a title of one word, and less than a longer one


def formula_headings() -> list[str]:
    """Gives the headings under which a booklet or workbook has its formulas, whose figures are no rows."""
    return [*translations("Appendix"), *translations("Formulas"), *translations("Formulas of single tables")]


def gives_id(line: str, identifier: str) -> bool:
    """Whether a line has the id where a caption would. Notes mention the ids of other tables too."""
    words = _CAPTION.sub("", line.casefold()).split() or [""]
    identifier = identifier.casefold()
    if identifier[0].isdigit() and words[0].rstrip(":.") == identifier:
        return True
    return words[-1] == identifier and (
        len(words) == 1 or bool(re.search(r"[^\W\d_]{2}.*[-_]|[-_].*[a-z]{2}", identifier))
    )


def _title_length(table: ExpectedTable, words: Words, first_line: Words) -> int:
    """How many of the words the table's title takes up, if it begins early in their first line."""
    covered = words.covered_by(table.titles)
    return len(covered) if covered and min(covered) < min(len(first_line.tokens), _LONGEST_PREFIX) else 0


def named(title: Sequence[str], tables: Sequence[ExpectedTable]) -> list[ExpectedTable]:
    """The tables whose title or id stands nearest above. A title may wrap on to a second line."""
    for start in reversed(range(max(len(title) - LINES_READ, 0), len(title))):
        lines = tuple(title[start : start + 2])
        if len(tables) == 1 and gives_id(lines[0], tables[0].id):
            return list(tables)  # without rivals, its title need not be put into every language
        readings = [(words_of(lines, notation), words_of(lines[:1], notation)) for notation in Notation]
        scores = {
            table: max(_title_length(table, *words) for words in readings) + _ID_SCORE * gives_id(lines[0], table.id)
            for table in tables
        }
        if found := best(tables, scores.__getitem__):
            return found
    return []


def suggested(title: Sequence[str], tables: Sequence[ExpectedTable]) -> list[ExpectedTable]:
    """The one table that has several words in common with a title, among them all that any rival has."""
    tokens = {token for line in title[-NEAREST_LINES:] for token in words_of((line,), Notation.POINT).tokens}
    shared = {table: tokens & table.title_names.tokens for table in tables}
    return [
        table
        for table, common in shared.items()
        if len(common) > 1 and all(other < common for rival, other in shared.items() if rival is not table)
    ]

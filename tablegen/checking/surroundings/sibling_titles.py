"""Objects to a title that belongs to another table of the catalog."""

from collections.abc import Iterable, Sequence, Set
from itertools import filterfalse

from tablegen.checking.asides import with_id
from tablegen.checking.model import Objection
from tablegen.checking.surroundings.catalog_words import spellings
from tablegen.checking.surroundings.directions import direction_between
from tablegen.checking.surroundings.table_facts import TableFacts
from tablegen.read.words import is_number_token, squashed, tokens_of
from tablegen.table.model import Cell, Table
from tablegen.table.names import table_name
from tablegen.text import phrase

_ALIKE = 0.6  # the share of their words by which two titles are of one family
_FEWEST_QUOTED = 3  # words; a shorter title may occur in any text


def title_of_sibling(text: str, known: TableFacts, others: Sequence[Table]) -> Objection | None:
    """Objects to the title of another table, and to one with the words that set a similar table apart."""
    table = known.table
    for language, title in enumerate(spellings([table.label.title])):
        for other in others:
            versions = spellings([other.label.title])
            rival = versions[language % len(versions)]
            if _quotes_only(text, rival, title) or _leans_to(text, rival, title, known.tokens):
                name = with_id(phrase("“{x}”", x=table_name(other)), other.id)
                cause = phrase("These words belong to {id}. The catalog has '{x}'.", id=name, x=table.label.title)
                return Objection(cause, _direction_against(table.results, other.results))
    return None


def _quotes_only(text: str, rival: str, title: str) -> bool:
    printed, theirs, ours = map(squashed, (text, rival, title))
    return len(tokens_of(rival)) >= _FEWEST_QUOTED and theirs in printed and ours not in printed and theirs not in ours


def _leans_to(text: str, rival: str, title: str, own_words: Set[str]) -> bool:
    """Tells whether a text has all words that only the rival has, and none that only the title has."""
    printed, theirs, ours = (set(tokens_of(each)) for each in (text, rival, title))
    is_alike = len(ours & theirs) >= _ALIKE * min(len(ours), len(theirs)) or theirs <= printed
    only_theirs, only_ours = (set(filterfalse(is_number_token, words)) for words in (theirs - ours, ours - theirs))
    if not is_alike or not only_theirs or not only_theirs <= printed or not only_ours.isdisjoint(printed):
        return False
    # It is that of a product, whatever size goes with it. One of its words, such as `plus`, may occur by chance.
    is_name = len(only_theirs) > 1 and not only_theirs <= own_words
    return is_name or (bool(ours - theirs) and theirs - ours <= printed and printed.isdisjoint(ours - theirs))


def _direction_against(printed: Iterable[Cell], claimed: Iterable[Cell]) -> str:
    """Tells on which side a reader errs who takes the printed cells for the claimed ones of the same ids."""
    values = {cell.id: cell.value for cell in claimed}
    return direction_between((cell, values[cell.id]) for cell in printed if cell.id in values)

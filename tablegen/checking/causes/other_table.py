"""Tables of one family have the same rows and columns, so a file without a title can be taken for the wrong one."""

from collections import Counter
from collections.abc import Sequence

from tablegen.checking.model import Comparison, Judgement
from tablegen.errors import InputError, Place
from tablegen.table.model import Table

_FEWEST_NUMBERS = 7  # fewer may well all be misprints
_NEARLY_ALL = 0.8  # leaves room for misprints, and for cells that twin tables share
_MOST_TWINS_NAMED = 3


def refuse_other_table(comparison: Comparison, others: Sequence[Table]) -> None:
    """Refuses an untitled print in which hardly a number agrees, unless one cause accounts for that."""
    printed = [j for j in comparison.judgements if j.printed is not None and j.cell and j.cell.role == "result"]
    differing = [judgement for judgement in printed if judgement.verdict != "match"]
    if comparison.is_named or len(printed) < _FEWEST_NUMBERS or len(differing) < _NEARLY_ALL * len(printed):
        return
    twins = [table.name for table in others if _share_that_agrees(printed, table) >= _NEARLY_ALL]
    causes = Counter(j.cause.text for j in differing if j.cause and j.cause.kind != "unexplained")
    if not twins and max(causes.values(), default=0) >= _NEARLY_ALL * len(differing):
        return
    why = f"they are those of {' or '.join(twins[:_MOST_TWINS_NAMED])}" if twins else "no one cause explains them"
    raise InputError(
        f"This has the rows and columns of {comparison.table.name}, but looks like another table: "
        f"{len(differing)} of its {len(printed)} numbers differ, and {why}.",
        f"If it is {comparison.table.name} all the same, write '{comparison.table.id}' above it, or name the file so.",
        Place(comparison.source or ""),
    )


def _share_that_agrees(printed: Sequence[Judgement], table: Table) -> float:
    values = {cell.id: cell.value for cell in table.results}
    return sum(j.computed.id in values and j.follows_from(values[j.computed.id]) for j in printed) / len(printed)

"""One section laid over one table, and how well the two agree in all but their results."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from tablegen.audit.align.block_keys import UnclearBlock
from tablegen.audit.align.columns import Columns, match_columns
from tablegen.audit.align.expected import ExpectedRow, ExpectedTable
from tablegen.audit.align.options import Override
from tablegen.audit.align.rows import PrintedRow, match_rows
from tablegen.audit.align.sections import Section
from tablegen.audit.align.words import words_of
from tablegen.read import Notation


@dataclass(eq=False)
class Alignment:
    section: Section
    outline: ExpectedTable
    columns: Columns
    notation: Notation
    rows: list[PrintedRow] = field(default_factory=list)
    obstacle: UnclearBlock | None = None

    @property
    def places(self) -> set[tuple[ExpectedRow, str]]:
        """The rows and columns of the table that it prints."""
        ids = [self.columns.slots[index].id for index in self.columns.results]
        return {(row.line, name) for row in self.rows if row.line for name in ids}

    @property
    def lacks_first_key(self) -> bool:
        keys = [index for index, slot in self.columns.slots.items() if slot.is_key and slot.role == "input"]
        return not all(self.section.data[0][index].text for index in keys)

    @cached_property
    def row_share(self) -> float:
        results = self.columns.results
        printed = sum(bool(row.line) or any(row.entries[index].is_figure for index in results) for row in self.rows)
        found = sum(bool(row.line) for row in self.rows)
        return 1.0 if self.obstacle else found / max(printed, 1)

    @property
    def column_share(self) -> float:
        return len(self.columns.results) / max(len(self.columns.results) + len(self.columns.strangers), 1)

    @property
    def is_by_position(self) -> bool:
        return self.columns.by_position.issuperset(self.columns.results)

    @property
    def is_plausible(self) -> bool:
        """A print may have more rows than the catalog, so it is enough that it has half of the catalog's."""
        lines = len({line for line, _ in self.places})
        if self.rows and all(row.by_position for row in self.rows):
            results = sum(slot.role == "result" for slot in self.outline.slots.values())
            return self.column_share == 1 and not self.is_by_position and 2 * len(self.columns.results) > results
        if self.is_by_position:
            return self.row_share == self.column_share == 1
        enough_rows = self.row_share >= 0.5 or 2 * lines >= len(self.outline.lines) > 1
        return enough_rows and (3 * self.column_share >= 1 or bool(self.columns.by_user))

    @cached_property
    def quality(self) -> float:
        """Tables with the same rows and headers come out exactly equal."""
        if self.columns.are_ids and self.row_share == self.column_share == 1:
            return 1
        known = total = 0.0
        for index in self.section.numeric - set(self.columns.ignored):
            words, slot = words_of(self.columns.headers[index], self.notation), self.columns.slots.get(index)
            total += 1
            known += (1 + len(slot.names.covered(words)) / max(len(words.tokens), 1)) / 2 if slot else 0
        rows = 0.6 if self.obstacle else self.row_share  # rows that could not be told do not speak for this table
        return round(rows * self.column_share * known / max(total, 1), 6)


def fit_section(
    section: Section, outline: ExpectedTable, notation: Notation, overrides: Sequence[Override], *, by_shape: bool
) -> Alignment:
    """Without a column of results it has no rows."""
    fit = Alignment(section, outline, match_columns(section, outline, notation, overrides, by_shape=by_shape), notation)
    if fit.columns.results:
        lay_rows([fit])
    return fit


def lay_rows(run: Sequence[Alignment]) -> None:
    """Matches the rows of sections that follow each other and have the same columns."""
    first = run[0]
    try:
        rows = iter(match_rows([fit.section for fit in run], first.outline, first.columns, first.notation))
    except UnclearBlock as error:
        first.obstacle = error
        return
    for fit in run:
        fit.rows, fit.obstacle = list(islice(rows, len(fit.section.data))), None

"""One printed table laid over one computed table, and how well the two agree in all but their results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, islice

from tablegen.checking.align.block_keys import UnclearBlock
from tablegen.checking.align.columns import ColumnMap, align_columns
from tablegen.checking.align.expected import ExpectedRow, ExpectedTable
from tablegen.checking.align.options import Override
from tablegen.checking.align.rows import AlignedRow, align_rows
from tablegen.classes import cached_property
from tablegen.read.printed import PrintedTable

FEWEST_COLUMNS = 1 / 3  # of the printed results; a maker's page may have many that the catalog lacks
_FEWEST_ROWS = 0.5  # of the printed rows, or of the table's, since a print may have more than the catalog
_UNCLEAR_ROWS = 0.6  # the share for rows that could not be told: plausible, but behind a table that knows them


@dataclass(eq=False)
class Alignment:
    printed: PrintedTable
    expected: ExpectedTable
    columns: ColumnMap
    rows: list[AlignedRow] = field(default_factory=list)
    obstacle: UnclearBlock | None = None
    is_named: bool = False  # by the table's title or id, and not only by its rows and columns

    @property
    def places(self) -> set[tuple[ExpectedRow, str]]:
        """The rows and column ids of the table that are printed here."""
        ids = [self.columns.expected[index].id for index in self.columns.results]
        return {(row.expected, name) for row in self.rows if row.expected for name in ids}

    @property
    def lacks_first_key(self) -> bool:
        keys = [index for index in self.columns.keys if self.columns.expected[index].role == "input"]
        return not all(self.printed.rows[0][index].text for index in keys)

    @cached_property
    def row_share(self) -> float:
        """The share of the printed rows that were found in the table."""
        results = self.columns.results
        rows = [row for row in self.rows if row.expected or any(row.entries[index].is_figure for index in results)]
        return 1.0 if self.obstacle else sum(bool(row.expected) for row in rows) / max(len(rows), 1)

    @property
    def column_share(self) -> float:
        """The share of the printed columns of results that were found in the table."""
        return len(self.columns.results) / max(len(self.columns.results) + len(self.columns.strangers), 1)

    @property
    def is_by_position(self) -> bool:
        return self.columns.by_position.issuperset(self.columns.results)

    @property
    def is_plausible(self) -> bool:
        """Whether enough was found to take it for this table. What rests on position alone has to be complete."""
        if self.rows and all(row.by_position for row in self.rows):
            has_most = len(self.columns.results) > len(self.expected.results) / 2
            return self.column_share == 1 and not self.is_by_position and has_most
        if self.is_by_position:
            return self.row_share == self.column_share == 1
        found, total = len({row.expected for row in self.rows} - {None}), len(self.expected.rows)
        enough_rows = self.row_share >= _FEWEST_ROWS or (total > 1 and found >= _FEWEST_ROWS * total)
        return enough_rows and (self.column_share >= FEWEST_COLUMNS or bool(self.columns.by_user))

    @cached_property
    def quality(self) -> float:
        """From 0 to 1. It is rounded, so that tables with the same rows and headers come out exactly equal."""
        if self.columns.are_ids and self.row_share == self.column_share == 1:
            return 1
        numeric = self.printed.numeric - {*self.columns.ignored, *self.columns.others}
        # A column earns one half for being found, and the other for the words of its header.
        earned = sum((1 + self.known_words(index)) / 2 for index in numeric if index in self.columns.expected)
        rows = _UNCLEAR_ROWS if self.obstacle else self.row_share
        return round(rows * self.column_share * earned / max(len(numeric), 1), 6)

    def known_words(self, index: int) -> float:
        """The share of a header's words that are names of its column."""
        words = self.columns.headers[index].words
        return len(words.covered_by(self.columns.expected[index].names.whole.keys())) / max(len(words.tokens), 1)


def align(printed: PrintedTable, table: ExpectedTable, overrides: Sequence[Override], *, by_shape: bool) -> Alignment:
    """Aligns the columns, and the rows too if there is a column of results."""
    alignment = Alignment(printed, table, align_columns(printed, table, overrides, by_shape=by_shape))
    if alignment.columns.results:
        lay_rows([alignment])
    if alignment.rows and not alignment.row_share:
        return next((each for each in _with_keys_swapped(alignment) if each.row_share == 1), alignment)
    return alignment


def _with_keys_swapped(alignment: Alignment) -> Iterator[Alignment]:
    """Tries each two columns of keys under the header of the other, as `L` over the diameters."""
    columns = alignment.columns
    for one, two in combinations((i for i in columns.keys if columns.expected[i].role == "input"), 2):
        expected = columns.expected | {one: columns.expected[two], two: columns.expected[one]}
        trial = Alignment(
            alignment.printed, alignment.expected, replace(columns, expected=expected, swapped=(one, two))
        )
        lay_rows([trial])
        yield trial


def lay_rows(run: Sequence[Alignment]) -> None:
    """Aligns the rows of printed tables that follow each other and have the same columns."""
    try:
        rows = iter(align_rows([part.printed for part in run], run[0].expected, run[0].columns))
    except UnclearBlock as error:
        run[0].obstacle = error
        return
    for part in run:
        part.rows, part.obstacle = list(islice(rows, len(part.printed.rows))), None

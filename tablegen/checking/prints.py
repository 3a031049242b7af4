"""Audits a file from beginning to end: aligns it, checks what stands around its numbers, and judges them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.checking.accounting import account_for_tables
from tablegen.checking.align import AlignedPrint, Hints, align_file
from tablegen.checking.model import Comparison, Remainder, Report, name_as_printed
from tablegen.checking.scraps import find_scraps
from tablegen.checking.sight import check_sight
from tablegen.checking.surroundings import check_surroundings
from tablegen.checking.verdicts import judge
from tablegen.read import Entry
from tablegen.read.printed import text_of
from tablegen.table.model import Book, Cell, Table
from tablegen.table.names import row_name
from tablegen.text import Phrase, join

if TYPE_CHECKING:
    from tablegen.checking.surroundings.method.expected import MethodOf


def check_file(
    path: Path,
    tables: Sequence[Table],
    hints: Hints,
    whole: Book,
    *,
    is_published: bool = False,
    copy: str = "",
    method_of: MethodOf | None = None,
) -> tuple[list[Comparison], Remainder]:
    """Judges the prints of `tables` in a file, and accounts for all else in it. `whole` has all of their catalog.

    `copy` names the place where a publication repeats a table.
    """
    parameters, among = None, []
    if not is_published:
        from tablegen.checking.parameters import ParameterTables  # with the words for makers' sheets

        parameters, among = ParameterTables(whole), whole.tables
    aligned = align_file(path, tables, hints, among=among, quietly=is_published, others=parameters)
    remainder = parameters.check(aligned) if parameters else Remainder()
    scraps = find_scraps(aligned, whole)
    remainder += check_surroundings(aligned, whole, scraps, method_of)
    for each in aligned.prints:
        each.comparison.copy = "-".join(filter(None, [copy, each.comparison.copy]))
        each.comparison.objections += check_sight(each)
        each.comparison = judge(each.comparison)
        name_as_printed(each.comparison.judgements, dict(_printed_names(each)))
    return [each.comparison for each in aligned.prints], remainder + account_for_tables(aligned, whole, scraps)


def _printed_names(aligned: AlignedPrint) -> Iterator[tuple[Entry, Phrase]]:
    """Names the entries of a print by their row and column, if some judgement has no cell to name it by."""
    for part in aligned.parts if any(j.cell is None for j in aligned.comparison.judgements) else ():
        for row in part.rows:
            name: Phrase | str = text_of(row.naming.values())
            if known := row.expected:
                name = row_name(aligned.comparison.table, known.block, known.block.rows.index(known.row))
            for index in part.printed.columns:
                yield row.entries[index], join(", ", [name, part.columns.name(index)])


def report_on(book: Book, comparisons: list[Comparison], remainder: Remainder, about: Cell | None = None) -> Report:
    """Finds the causes of what deviates, and the tables without a print. `about` a cell, only its cause is needed."""
    deviating = [j.cell for comparison in comparisons for j in comparison.judgements if j.verdict == "deviates"]
    if deviating and (about is None or about in deviating):
        from tablegen.checking.causes import diagnose

        diagnose(comparisons)
    found = {comparison.table for comparison in comparisons if comparison.source}
    return Report(book.catalog, comparisons, [table for table in book.tables if table not in found], remainder)

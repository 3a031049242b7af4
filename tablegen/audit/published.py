"""Audits a catalog against the prints in its own published/ folder."""

from __future__ import annotations

from pathlib import Path

from tablegen.audit.align import Hints, align_file
from tablegen.audit.causes import diagnose
from tablegen.audit.model import Matching, Report
from tablegen.audit.verdicts import judge
from tablegen.catalog.catalog import DATA_SUFFIXES, files_in
from tablegen.errors import InputError, Place, suggest
from tablegen.table.book import table_ids
from tablegen.table.model import Book


def published_files(book: Book) -> list[Path]:
    return files_in(book.catalog.folder, book.catalog.folder / "published", DATA_SUFFIXES)


def published_matchings(book: Book) -> list[Matching]:
    """`ID.csv` is the print of a table, and `ID@NAME.csv` a place where the publication repeats it."""
    prints: dict[str, list[Path]] = {}
    for path in published_files(book):
        prints.setdefault(path.stem.partition("@")[0], []).append(path)
    strangers = prints.keys() - {table.id for table in book.tables}
    known = table_ids(book.catalog) if strangers else []
    for identifier in sorted(strangers - set(known)):
        raise InputError(
            f"There is no table '{identifier}' for this print, so it would go unchecked.",
            f"Rename or remove the file. {suggest(identifier, known)}",
            Place(prints[identifier][0]),
        )
    matchings = []
    for table in book.tables:
        if table.id not in prints:
            matchings.append(Matching(table, None, []))
        for path in prints.get(table.id, ()):
            for matching in align_file(path, [table], Hints(), quietly=True):
                matching.copy = "-".join(filter(None, [path.stem.partition("@")[2], matching.copy]))
                matchings.append(matching)
    return matchings


def report_on(book: Book, matchings: list[Matching]) -> Report:
    comparisons = [judge(matching) for matching in matchings]
    diagnose(comparisons)
    found = {matching.table for matching in matchings if matching.source}
    return Report(book.catalog, comparisons, not_found=[table for table in book.tables if table not in found])

"""Audits a catalog against the prints in its own published/ folder."""

from pathlib import Path

from tablegen.catalog.catalog import data_files
from tablegen.checking.align import Hints, align_file
from tablegen.checking.causes import diagnose
from tablegen.checking.model import Comparison, Report
from tablegen.checking.verdicts import judge
from tablegen.errors import InputError, Place, suggest
from tablegen.table.book import table_ids
from tablegen.table.model import Book


def published_files(book: Book) -> list[Path]:
    folder, ids = book.catalog.folder, {table.id for table in book.tables}
    return data_files(folder, folder / "published", lambda name: name.partition("@")[0] in ids)


def published_comparisons(book: Book) -> list[Comparison]:
    """Aligns each print: `ID.csv` is that of a table, and `ID@NAME.csv` a place where the publication repeats it."""
    prints: dict[str, list[Path]] = {}
    for path in published_files(book):
        prints.setdefault(path.stem.partition("@")[0], []).append(path)
    strangers = prints.keys() - {table.id for table in book.tables}
    known = table_ids(book.catalog) if strangers else []
    if (identifier := min(strangers - set(known), default=None)) is not None:
        raise InputError(
            f"There is no table '{identifier}' for this print, so it would go unchecked.",
            f"Rename or remove the file. {suggest(identifier, known)}",
            Place(prints[identifier][0]),
        )
    comparisons = []
    for table in book.tables:
        if table.id not in prints:
            comparisons.append(Comparison(table, None))
        for path in prints.get(table.id, ()):
            for comparison in align_file(path, [table], Hints(), quietly=True):
                comparison.copy = "-".join(filter(None, [path.stem.partition("@")[2], comparison.copy]))
                comparisons.append(comparison)
    return comparisons


def report_on(book: Book, aligned: list[Comparison]) -> Report:
    """Judges the comparisons, and finds the causes."""
    comparisons = list(map(judge, aligned))
    diagnose(comparisons)
    found = {comparison.table for comparison in comparisons if comparison.source}
    return Report(book.catalog, comparisons, not_found=[table for table in book.tables if table not in found])

"""Audits a catalog against the prints in its own published/ folder."""

from pathlib import Path

from tablegen.catalog.folder import data_files
from tablegen.checking.align import Hints
from tablegen.checking.model import Comparison, Remainder, Report
from tablegen.checking.prints import check_file, report_on
from tablegen.checking.verdicts import judge
from tablegen.errors import InputError, Place, suggest
from tablegen.progress import watching_progress
from tablegen.table.book import table_ids
from tablegen.table.model import Book, Cell


def published_files(book: Book) -> list[Path]:
    folder, ids = book.catalog.path, {table.id for table in book.tables}
    return data_files(folder, folder / "published", lambda name: name.partition("@")[0] in ids)


def audit_published(book: Book, about: Cell | None = None) -> Report:
    """Audits each print: `ID.csv` is that of a table, and `ID@NAME.csv` a place where the publication repeats it."""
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
    comparisons, remainder = [], Remainder()
    for table in book.tables:
        if table.id not in prints:
            comparisons.append(judge(Comparison(table, None)))
        for path in prints.get(table.id, ()):
            found, rest = check_file(path, [table], Hints(), book, is_published=True, copy=path.stem.partition("@")[2])
            comparisons, remainder = comparisons + found, remainder + rest
    with watching_progress(lambda *_: None):  # this is part of a longer job, which shows its own
        return report_on(book, comparisons, remainder, about)

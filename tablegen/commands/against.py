"""tablegen audit --against"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from tablegen.audit.match import Hints, match_file
from tablegen.audit.model import Report
from tablegen.audit.published import report_on
from tablegen.catalog.targets import TargetName, find_targets
from tablegen.errors import InputError
from tablegen.table.book import compute_book, compute_books


def audit_against(targets: Sequence[TargetName], path: Path, hints: Hints) -> Report:
    if not targets or len(find_targets(targets)) > 1:
        raise InputError(
            "--against needs exactly one catalog.", f"Name it, or one of its tables: hbs/timber --against {path.name}"
        )
    (book,) = compute_books(targets)
    if not book.tables:
        raise InputError("A chart has no printed numbers to audit.", "Name a table.")
    whole = compute_book(book.catalog) if find_targets(targets)[0].tables else book
    return report_on(book, match_file(path, book.tables, hints, among=whole.tables))

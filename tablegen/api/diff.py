"""tablegen diff"""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.api import File, Names, as_frame, as_text
from tablegen.api.options import language_for, style_for, warning_of_fallbacks
from tablegen.api.output import refuse_catalog_folder, write_files
from tablegen.catalog.settings import Setting, given_settings
from tablegen.catalog.targets import find_target
from tablegen.errors import InputError
from tablegen.progress import progress_stage, report_progress
from tablegen.render.csv import csv_bytes
from tablegen.render.text import part_text
from tablegen.report.records import DIFF_FIELDS, diff_records
from tablegen.report.revision_note import cell_list, revision_document, summary
from tablegen.table.book import compute_books
from tablegen.table.revision import Revision, compare_books

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_IN_PDF, _MOST_IN_TERMINAL = 120, 40  # listed cells; the marked tables and the CSV have all


def diff(
    old: File,
    new: File | None = None,
    *,
    set: Mapping[str, Setting] | None = None,
    accept: Names = (),
    output: File | None = None,
    lang: str | None = None,
    theme: File | None = None,
) -> DataFrame:
    """Lists the cells that change, lowered capacities first. With `output`, also writes the revision note."""
    revision = compare(old, new, set, accept)
    if output is not None:
        write_revision_note(revision, Path(output), lang, theme)
    with warning_of_fallbacks(revision.new.catalog, language_for(lang)):
        return as_frame(diff_records(revision, language_for(lang)), DIFF_FIELDS)


def revision_as_text(revision: Revision, kind: str, lang: str | None) -> str:
    language = language_for(lang, revision.new.catalog)
    with warning_of_fallbacks(revision.new.catalog, language):
        if kind != "text":
            return as_text(diff_records(revision, language), kind, DIFF_FIELDS)
        parts = [summary(revision, with_ids=True), *cell_list(revision, _MOST_IN_TERMINAL, with_ids=True)]
        return "\n\n".join(part_text(part, language) for part in parts) + "\n"


def compare(old: File, new: File | None, changes: Mapping[str, Setting] | None, accept: Names) -> Revision:
    settings = given_settings(changes, accept)
    if new is None and not settings:
        raise InputError("There is nothing to compare with.", "Name a second catalog, or change an input with --set.")
    first, second = find_target(old), find_target(old if new is None else new)
    # A table named on one side only is meant for both.
    sides = [
        [side.path / name for name in side.tables or other.tables] or [side.path]
        for side, other in ((first, second), (second, first))
    ]
    with progress_stage("computing the old tables", 0, 45):
        (before,) = compute_books(sides[0], None, report_progress)
    with progress_stage("computing the new tables", 45, 90):
        (after,) = compute_books(sides[1], settings, report_progress)
    revision = compare_books(before, after)
    report_progress("", 1, 1)
    return revision


def write_revision_note(revision: Revision, output: Path, lang: str | None, theme: File | None) -> list[Path]:
    from tablegen.render.excel.workbook import workbook_bytes
    from tablegen.render.pdf.document import pdf_job

    catalog = revision.new.catalog
    style, folder = style_for(catalog, lang, theme), output / catalog.name
    for book in (revision.old, revision.new):
        refuse_catalog_folder(folder, book.catalog.path)
    with warning_of_fallbacks(catalog, style.language):
        rows = [list(record.values()) for record in diff_records(revision, style.language)]
        contents = {"csv": csv_bytes([DIFF_FIELDS, *rows])}
        with progress_stage("workbook", 10, 50):
            contents["xlsx"] = workbook_bytes(revision_document(revision, style.language), style)
        with progress_stage("PDF", 50, 99):
            contents["pdf"] = pdf_job(revision_document(revision, style.language, _MOST_IN_PDF), style)()
    report_progress("", 1, 1)
    return write_files({folder / f"{catalog.name}-diff.{kind}": content for kind, content in contents.items()})

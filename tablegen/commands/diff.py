"""tablegen diff"""

from __future__ import annotations

from pathlib import Path

from tablegen.catalog.settings import Given
from tablegen.catalog.targets import TargetName, find_target
from tablegen.commands.options import style_for
from tablegen.commands.output import refuse_catalog_folder, write_files
from tablegen.errors import InputError
from tablegen.render.records import DIFF_FIELDS, diff_records
from tablegen.render.revision_note import revision_document
from tablegen.render.text_csv import csv_bytes
from tablegen.table.book import compute_books
from tablegen.table.revision import Revision, compare_books

_MOST_IN_PDF = 120  # listed cells; the marked tables show all


def diff(old: TargetName, new: TargetName | None, settings: Given) -> Revision:
    if new is None and not settings:
        raise InputError("There is nothing to compare with.", "Name a second catalog, or change an input with --set.")
    first, second = find_target(old), find_target(old if new is None else new)
    # A table named on one side only is meant for both.
    sides = [
        [own.folder / name for name in own.tables or other.tables] or [own.folder]
        for own, other in ((first, second), (second, first))
    ]
    return compare_books(compute_books(sides[0])[0], compute_books(sides[1], settings)[0])


def write_revision_note(revision: Revision, output: Path, lang: str | None, theme: Path | None) -> list[Path]:
    from tablegen.render.excel.workbook import workbook_bytes
    from tablegen.render.pdf import pdf_job

    catalog = revision.new.catalog
    style, folder = style_for(catalog, lang, theme), output / catalog.name
    for book in (revision.old, revision.new):
        refuse_catalog_folder(folder, book.catalog.folder)
    rows = [DIFF_FIELDS, *(list(record.values()) for record in diff_records(revision, style.language))]
    contents = {
        "csv": csv_bytes(rows),
        "xlsx": workbook_bytes(revision_document(revision, style.language), style),
        "pdf": pdf_job(revision_document(revision, style.language, _MOST_IN_PDF), style)(),
    }
    return write_files({folder / f"{catalog.name}-diff.{kind}": content for kind, content in contents.items()})

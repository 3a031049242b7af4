"""tablegen audit"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from tablegen.audit.model import FAILURES, Report
from tablegen.audit.published import published_matchings, report_on
from tablegen.catalog.targets import TargetName
from tablegen.commands.options import style_for
from tablegen.commands.output import refuse_catalog_folder, write_files
from tablegen.errors import InputError
from tablegen.table.book import compute_books


def audit_published(targets: Sequence[TargetName]) -> list[Report]:
    books = compute_books(targets)
    reports = [report_on(book, published_matchings(book)) for book in books]
    for book, report in zip(books, reports, strict=True):
        if not book.tables:
            raise InputError("A chart has no printed numbers to audit.", "Name a table.")
        if len(report.not_found) == len(book.tables) and not (book.catalog.folder / "published").is_dir():
            raise InputError(
                f"{book.catalog.name} has no printed numbers to audit.",
                f"Give a file with --against, or put the tables into {book.catalog.folder / 'published'}.",
            )
    return reports


def has_failed(reports: Sequence[Report], *, strict: bool) -> bool:
    return any(j.verdict in FAILURES if strict else j.is_new_failure for report in reports for j in report.judgements)


def write_reports(reports: Sequence[Report], output: Path, lang: str | None, theme: Path | None) -> list[Path]:
    from tablegen.render.audit_report import audit_document
    from tablegen.render.excel.workbook import workbook_bytes
    from tablegen.render.pdf import pdf_job

    files = {}
    for report in reports:
        name, style = report.catalog.name, style_for(report.catalog, lang, theme)
        refuse_catalog_folder(output / name, report.catalog.folder)
        sheets, pages = (audit_document(report, style.language, explained=flag) for flag in (False, True))
        files[output / name / f"{name}-audit.xlsx"] = workbook_bytes(sheets, style)
        files[output / name / f"{name}-audit.pdf"] = pdf_job(pages, style)()
    sources = [comparison.matching.source for report in reports for comparison in report.comparisons]
    return write_files(files, keep=sources)

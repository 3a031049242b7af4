"""tablegen audit"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from tablegen.audit.match import Hints
from tablegen.audit.model import FAILURES, Report
from tablegen.audit.published import published_matchings, report_on
from tablegen.catalog.targets import TargetName
from tablegen.commands.against import audit_against
from tablegen.commands.options import style_for
from tablegen.commands.output import refuse_catalog_folder, write_files
from tablegen.errors import InputError
from tablegen.table.book import compute_books
from tablegen.text import Language


def audit(targets: Sequence[TargetName], against: Path | None, hints: Hints) -> list[Report]:
    if against is not None:
        return [audit_against(targets, against, hints)]
    if hints != Hints():
        raise InputError("--column, --decimal and --page describe a file.", "Name it with --against.")
    return audit_published(targets)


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


def remarks(reports: Sequence[Report], language: Language, against: Path | None) -> list[str]:
    """How the prints were matched, for output that has no room to say so."""
    from tablegen.render.audit_report import not_found

    lines = []
    for report in reports:
        for comparison in report.comparisons:
            lines += [f"{comparison.table.name}: {text.plain(language)}" for text in comparison.matching.remarks]
        lines += [f"{report.catalog.name}: {not_found(report).plain(language)}"] * bool(against and report.not_found)
    return lines


def write_reports(
    reports: Sequence[Report], output: Path, lang: str | None, theme: Path | None, against: Path | None = None
) -> list[Path]:
    from tablegen.render.audit_report import audit_document
    from tablegen.render.excel.workbook import workbook_bytes
    from tablegen.render.marking import marked_copy
    from tablegen.render.pdf import pdf_job

    files = {}
    for report in reports:
        name, style = report.catalog.name, style_for(report.catalog, lang, theme)
        refuse_catalog_folder(output / name, report.catalog.folder)
        sheets, pages = (audit_document(report, style.language, explained=flag) for flag in (False, True))
        files[output / name / f"{name}-audit.xlsx"] = workbook_bytes(sheets, style)
        files[output / name / f"{name}-audit.pdf"] = pdf_job(pages, style)()
        if against and (copy := marked_copy(report, against, style.language)):
            files[output / name / copy[0]] = copy[1]
    sources = [comparison.matching.source for report in reports for comparison in report.comparisons]
    return write_files(files, keep=sources)

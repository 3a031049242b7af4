"""tablegen audit"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.api import File, Names, as_frame, as_path, as_text
from tablegen.api.cores import across_cores
from tablegen.api.options import language_for, style_for, warning_of_fallbacks
from tablegen.api.output import refuse_catalog_folder, write_files
from tablegen.catalog.catalog import load_catalog
from tablegen.catalog.settings import Given, Setting, given_settings
from tablegen.catalog.targets import Target, TargetName, find_targets, is_sheet
from tablegen.checking.align import Hints
from tablegen.checking.causes.other_table import refuse_other_table
from tablegen.checking.model import NUMBER_KINDS, Report
from tablegen.checking.omissions import name_omissions
from tablegen.checking.prints import check_file, report_on
from tablegen.checking.published import audit_published, published_files
from tablegen.classes import frozen
from tablegen.errors import InputError
from tablegen.locale import Language
from tablegen.progress import with_progress
from tablegen.read.sharing import sharing_pages
from tablegen.report.audit_text import AuditText, audit_text, findings_toml, joined
from tablegen.report.audit_words import not_found, numbers_line
from tablegen.report.records import Record, audit_records
from tablegen.table.book import compute_book, require_read
from tablegen.table.model import Book, Chapter
from tablegen.text import join

if TYPE_CHECKING:
    from pandas import DataFrame

ColumnIds = Mapping[str | int, str]

_MOST_FILES = 4  # of an audit: PDF, workbook, web page and marked copy


@frozen
class PrintSource:
    """Where the printed numbers come from: a file of the user's, or else published/. And what to expect of them."""

    against: Path | None = None
    hints: Hints = field(default_factory=Hints)
    settings: Given = field(default_factory=dict)  # for which they were printed
    must_be_complete: bool = False
    approval: Path | None = None  # for a sheet without a catalog

    @classmethod
    def of(
        cls, against: File | None, columns: ColumnIds | Sequence[str] | None, decimal: str | None, page: int | None
    ) -> PrintSource:
        """Takes `columns` as a mapping of headers to ids, or as a list of HEADER=ID."""
        if isinstance(columns, Mapping):
            columns = [f"{'#' * isinstance(column, int)}{column}={name}" for column, name in columns.items()]
        return cls(as_path(against), Hints(tuple(columns or ()), decimal, page))

    def expecting(
        self, settings: Mapping[str, Setting] | None, accept: Names, complete: bool, approval: File | None
    ) -> PrintSource:
        return replace(
            self, settings=given_settings(settings, accept), must_be_complete=complete, approval=as_path(approval)
        )


@dataclass
class Audited:
    """One catalog's audit, in forms that can be handed from one process to another."""

    text: AuditText
    records: list[Record]
    toml: str
    remarks: list[str]
    passes: bool
    passes_strictly: bool  # with no regard to findings.toml
    numbers: dict[str, int]
    files: dict[Path, bytes]
    prints: list[Path | None]
    method: list[str]


def audit(
    *targets: File,
    against: File | None = None,
    columns: ColumnIds | None = None,
    decimal: str | None = None,
    page: int | None = None,
    output: File | None = None,
    lang: str | None = None,
    theme: File | None = None,
    set: Mapping[str, Setting] | None = None,
    accept: Names = (),
    complete: bool = False,
    approval: File | None = None,
) -> DataFrame:
    """Audits the targets, and gives a row for every cell. `attrs["remarks"]` says how the print was aligned.

    `against` is a CSV file, workbook or PDF to audit instead of published/, and `columns` maps its headers to column
    ids or to "ignore". With `output`, also writes the audit files and a marked copy of a PDF or workbook. `set` gives
    the inputs that the print was made for. `attrs["passed"]` is false where the command would exit with 1, which with
    `complete` it also does for what the print lacks. `attrs["numbers"]` counts the printed numbers by kind.

    A target may also be a maker's sheet for which there is no catalog. Its method is then found from its numbers, with
    the parameters in the file `approval` and in `set`, and `attrs["method"]` says what was found.
    """
    source = PrintSource.of(against, columns, decimal, page).expecting(set, accept, complete, approval)
    audits = audit_catalogs(targets, source, as_path(output), lang, as_path(theme))
    frame = as_frame(record for audited in audits for record in audited.records)
    frame.attrs["remarks"] = [remark for audited in audits for remark in audited.remarks]
    frame.attrs["method"] = [text for audited in audits for text in audited.method]
    frame.attrs["passed"] = all(audited.passes for audited in audits)
    frame.attrs["numbers"] = {kind: sum(audited.numbers[kind] for audited in audits) for kind in NUMBER_KINDS}
    return frame


def audits_as_text(audits: Sequence[Audited], kind: str) -> str:
    if kind == "text":
        return joined([audited.text for audited in audits]) + "\n"
    if kind == "toml":
        return "".join(audited.toml for audited in audits) + "\n"
    return as_text((record for audited in audits for record in audited.records), kind)


def audit_catalogs(
    targets: Sequence[TargetName],
    source: PrintSource,
    output: Path | None,
    lang: str | None,
    theme: Path | None,
    *,
    with_records: bool = True,
    parallel: bool = False,
) -> list[Audited]:
    sheets = [Path(target) for target in targets if is_sheet(target)]
    if (sheets and (len(targets) > 1 or source.against or source.must_be_complete)) or (source.approval and not sheets):
        raise InputError(
            "A maker's sheet is audited alone, and only it takes --approval. --against and --complete need a catalog.",
            "Write: tablegen audit sheet.pdf --approval parameters.csv",
        )
    found = [Target(sheets[0])] if sheets else find_targets(targets)
    if source.against and (not targets or len(found) > 1):
        example = f"hbs/timber --against {source.against.name}"
        raise InputError("--against needs exactly one catalog.", f"Name it, or one of its tables: {example}")
    if source.settings and len(found) > 1:
        raise InputError("--set needs exactly one catalog.", "Name the one whose print was made for these inputs.")
    source = replace(source, against=sheets[0]) if sheets else source
    audit_one = partial(_audit, _report_for_sheet if sheets else report_for, source, output, lang, theme, with_records)
    # With one catalog the cores are free for the pages of its print.
    sharing = partial(across_cores, parallel=True) if parallel and len(found) == 1 else None
    with sharing_pages(sharing), across_cores(audit_one, found, parallel=parallel) as results:
        audits = list(with_progress("Auditing", results, len(found)))
    if files := {path: content for audited in audits for path, content in audited.files.items()}:
        write_files(files, keep=[source.approval, *sheets, *(path for audited in audits for path in audited.prints)])
    return audits


def report_for(target: Target, source: PrintSource, fitted: str = "") -> Report:
    if source.against is None and source.hints != Hints():
        raise InputError("--column, --decimal and --page describe a file.", "Name it with --against.")
    catalog = load_catalog(target.path).with_former_names([fitted] if fitted else [])
    # The notes are needed to check those of a file, and a catalog's published/ has none.
    book = compute_book(
        catalog.with_settings(source.settings, target.tables), target.tables, numbers_only=not source.against
    )
    require_read(source.settings, book.settings, [catalog.names()], book.fixed_factors)
    if not book.tables:
        raise InputError("A chart has no printed numbers to audit.", "Name a table.")
    if source.against:
        from tablegen.api.expected_method import expected_formulas

        whole = _with_other_tables(book) if target.tables else book
        checked = check_file(source.against, book.tables, source.hints, whole, method_of=expected_formulas)
        report = report_on(book, *checked)
        if len(report.comparisons) == 1:
            refuse_other_table(report.comparisons[0], whole.tables)
    elif published_files(book):
        report = audit_published(book)
    else:
        raise InputError(
            f"{book.catalog.name} has no printed numbers to audit.",
            "Give a file with --against"
            + ("." if catalog.path.is_file() else f", or put the tables into {catalog.path / 'published'}."),
        )
    if source.against or source.must_be_complete:
        name_omissions(report, must_be_complete=source.must_be_complete)
    return report


def _with_other_tables(book: Book) -> Book:
    """Computes all of a book's catalog, since a file may hold other tables of it. Settings may not suit those."""
    try:
        whole = compute_book(book.catalog)
    except InputError:
        if not book.catalog.settings:
            raise
        whole = compute_book(replace(book.catalog, settings={}))
    wanted = {table.id: table for table in book.tables}
    return Book(book.catalog, [Chapter(c.title, [wanted.get(t.id, t) for t in c.tables]) for c in whole.chapters])


def remarks(report: Report, language: Language, source: PrintSource) -> list[str]:
    """Says how the prints were aligned and what they lack, for output that has no room for it."""
    texts = [join(": ", [c.table.name, text]) for c in report.comparisons for text in c.remarks] + report.omissions
    general = [*report.remainder.remarks]
    general += [numbers_line(report), not_found(report)] if source.against or source.must_be_complete else []
    texts += [join(": ", [report.catalog.name, text]) for text in general if text]
    return [text.plain(language) for text in texts]


def _report_for_sheet(target: Target, source: PrintSource) -> Report:
    from tablegen.checking.identify.identified import identify_sheet
    from tablegen.checking.identify.judging import report_on_sheet

    return report_on_sheet(identify_sheet(target.path, source.approval, source.hints, source.settings))


def _audit(
    make_report: Callable[[Target, PrintSource], Report],
    source: PrintSource,
    output: Path | None,
    lang: str | None,
    theme: Path | None,
    with_records: bool,
    target: Target,
) -> Audited:
    report = make_report(target, source)
    language = language_for(lang, report.catalog)
    with warning_of_fallbacks(report.catalog, language):
        return Audited(
            audit_text(report, language),
            list(audit_records(report, language)) if with_records else [],
            findings_toml(report),
            remarks(report, language, source),
            report.passes(),
            report.passes(strict=True),
            {kind: report.remainder.numbers[kind] for kind in NUMBER_KINDS},
            _files(report, source, output, lang, theme) if output else {},
            [comparison.source for comparison in report.comparisons],
            [text.plain(language) for text in report.method],
        )


def _files(
    report: Report, source: PrintSource, output: Path, lang: str | None, theme: Path | None
) -> dict[Path, bytes]:
    from tablegen.api.audit_files import audit_files
    from tablegen.report.marks import marked_copy

    name, style = report.catalog.name, style_for(report.catalog, lang, theme)
    refuse_catalog_folder(output / name, report.catalog.path)

    def made_files() -> Iterator[tuple[str, bytes]]:
        yield from ((file, made if isinstance(made, bytes) else made()) for file, made in audit_files(report, style))
        if source.against and (copy := marked_copy(report, source.against, style.language)):
            yield copy

    files = with_progress("Writing the reports", made_files(), _MOST_FILES)
    return {output / name / file: content for file, content in files}

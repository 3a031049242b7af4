"""tablegen build"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from tablegen.audit.model import Report
from tablegen.audit.published import published_files, published_matchings, report_on
from tablegen.catalog.settings import Setting
from tablegen.catalog.targets import TargetName
from tablegen.commands.options import Progress, choose, silently, style_for
from tablegen.commands.output import refuse_catalog_folder, write_files
from tablegen.errors import InputError
from tablegen.render.audit_report import audit_document
from tablegen.render.booklet import booklet
from tablegen.render.charts import chart_bytes, draw
from tablegen.render.excel.workbook import workbook_bytes
from tablegen.render.pdf import pdf_job
from tablegen.render.plot import plot_of
from tablegen.render.text_csv import csv_bytes, table_rows
from tablegen.render.theme import Style
from tablegen.table.book import compute_books
from tablegen.table.model import Book

FORMATS = ("xlsx", "pdf", "csv", "svg", "png")
Made = bytes | Callable[[], bytes]  # what is left to call runs outside Python, on another core


@dataclass
class Built:
    paths: list[Path]
    reports: list[Report]
    unaudited: list[Book]  # have a print, but were built under other inputs


def build(
    targets: Sequence[TargetName],
    output: Path,
    *,
    lang: str | None,
    formats: Sequence[str],
    settings: Mapping[str, Setting],
    theme: Path | None,
    values: bool,
    progress: Progress = silently,
) -> Built:
    wanted = {choose(name.strip(), FORMATS, "--format") for name in formats}
    progress("Computing", 0, 1)
    books = compute_books(targets, settings)
    for name, count in Counter(book.catalog.name.casefold() for book in books).items():
        if count > 1:
            raise InputError(
                f"Two catalogs are called '{name}', and would share a folder.", "Build them one at a time."
            )
    styles = [style_for(book.catalog, lang, theme) for book in books]
    printed = [book for book in books if wanted & {"xlsx", "pdf"} and book.tables and published_files(book)]
    reports = {book: report_on(book, published_matchings(book)) for book in printed if not book.settings}
    files: dict[Path, bytes | Future[bytes]] = {}
    with ThreadPoolExecutor(1) as typesetter:
        for done, (book, style) in enumerate(zip(books, styles, strict=True)):
            folder = output / book.catalog.name
            refuse_catalog_folder(folder, book.catalog.folder)
            for name, made in _files(book, reports.get(book), style, wanted, live=not values):
                progress(f"{book.catalog.name}/{name}", done, len(books))
                files[folder / name] = made if isinstance(made, bytes) else typesetter.submit(made)
        contents = {path: made if isinstance(made, bytes) else made.result() for path, made in files.items()}
    return Built(write_files(contents), list(reports.values()), [book for book in printed if book.settings])


def _files(
    book: Book, report: Report | None, style: Style, wanted: set[str], *, live: bool
) -> Iterator[tuple[str, Made]]:
    name, charts = book.catalog.name, {}
    if report and "pdf" in wanted:
        yield f"{name}-audit.pdf", pdf_job(audit_document(report, style.language, explained=True), style)
    for chart in book.charts if wanted & {"svg", "pdf", "png"} else ():
        plot = plot_of(chart, style.theme)
        figure = draw(plot, style)
        drawn = {kind: chart_bytes(figure, style, kind) for kind in ("svg", "pdf", "png") if kind in wanted | {"svg"}}
        charts[chart] = drawn["svg"].decode(), plot.size[0]
        yield from ((f"charts/{chart.id}.{kind}", content) for kind, content in drawn.items() if kind in wanted)
    if wanted & {"pdf", "xlsx"}:
        document = booklet(book, style.language)
        if "pdf" in wanted:
            yield f"{name}.pdf", pdf_job(document, style, charts)
        if "xlsx" in wanted:
            yield f"{name}.xlsx", workbook_bytes(document, style, live=live)
    if report and "xlsx" in wanted:
        yield f"{name}-audit.xlsx", workbook_bytes(audit_document(report, style.language, explained=False), style)
    for table in book.tables if "csv" in wanted else ():
        yield f"csv/{table.id}.csv", csv_bytes(table_rows(table, style.language))

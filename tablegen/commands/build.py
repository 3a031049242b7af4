"""tablegen build"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path

from tablegen.audit.model import Report, tally
from tablegen.audit.published import published_comparisons, published_files, report_on
from tablegen.catalog.settings import Given
from tablegen.catalog.targets import Target, TargetName, find_targets
from tablegen.commands.cores import across_cores
from tablegen.commands.options import Progress, choose, silently, style_for
from tablegen.commands.output import refuse_catalog_folder, write_files
from tablegen.errors import InputError
from tablegen.render.audit_report import audit_document, with_explanations
from tablegen.render.booklet import booklet
from tablegen.render.charts import chart_files, draw
from tablegen.render.excel.workbook import workbook_bytes
from tablegen.render.pdf import pdf_job
from tablegen.render.plot import plot_of
from tablegen.render.text_csv import csv_bytes, table_rows
from tablegen.render.theme import Style
from tablegen.table.book import compute_target, require_read
from tablegen.table.model import Book

FORMATS = ("xlsx", "pdf", "csv", "svg", "png")
Made = bytes | Callable[[], bytes]  # what is left to call runs outside Python, on another core


@dataclass(frozen=True)
class Order:
    """What to build of each target."""

    output: Path
    formats: Sequence[str]
    lang: str | None
    settings: Given
    theme: Path | None
    values: bool


@dataclass
class Built:
    """One catalog's files, and what there is to say of them."""

    name: str
    files: dict[Path, bytes]
    remark: str
    settings_read: list[str]
    names: set[str]


def build(
    targets: Sequence[TargetName], order: Order, progress: Progress = silently, *, parallel: bool = False
) -> list[Built]:
    """Nothing is written until everything is made."""
    order = replace(order, formats=[choose(name.strip(), FORMATS, "--format") for name in order.formats])
    found = find_targets(targets)
    names = [target.folder.resolve().name for target in found]
    for name in (name for name, count in Counter(map(str.casefold, names)).items() if count > 1):
        raise InputError(f"Two catalogs are called '{name}', and would share a folder.", "Build them one at a time.")
    for name, target in product(names, found):
        refuse_catalog_folder(order.output / name, target.folder)
    built: list[Built] = []
    # A bar cannot be handed to another process, so several catalogs count as a step each.
    make = partial(_make, order, progress if len(found) == 1 else silently)
    with across_cores(make, found, parallel=parallel) as results:
        for name in names:
            progress(name, len(built), len(found))
            built.append(next(results))
    require_read(order.settings, [name for own in built for name in own.settings_read], [own.names for own in built])
    write_files({path: content for own in built for path, content in own.files.items()})
    return built


def _make(order: Order, progress: Progress, target: Target) -> Built:
    book, wanted = compute_target(target, order.settings), set(order.formats)
    name, style = book.catalog.name, style_for(book.catalog, order.lang, order.theme)
    is_printed = wanted & {"xlsx", "pdf"} and book.tables and published_files(book)
    report = report_on(book, published_comparisons(book)) if is_printed and not book.settings else None
    files: dict[str, bytes | Future[bytes]] = {}
    with ThreadPoolExecutor(1) as typesetter:
        for path, made in _files(book, report, style, wanted, live=not order.values):
            progress(path, len(files), max(4 + 3 * len(book.charts), len(files) + 1))
            files[path] = made if isinstance(made, bytes) else typesetter.submit(made)
    contents = {
        order.output / name / path: own if isinstance(own, bytes) else own.result() for path, own in files.items()
    }
    unaudited = "With other inputs it is not audited against its print." if is_printed else ""
    return Built(name, contents, _verdicts(report) if report else unaudited, book.settings, book.catalog.names())


def _verdicts(report: Report) -> str:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in tally(report.judgements).most_common())
    new = sum(judgement.is_new_failure for judgement in report.judgements)
    return f"Audit: {counts}" + (f"; {new} not in findings.toml." if new else ".")


def _files(
    book: Book, report: Report | None, style: Style, wanted: set[str], *, live: bool
) -> Iterator[tuple[str, Made]]:
    name, charts = book.catalog.name, {}
    if report:
        audit = audit_document(report, style.language)
        if "pdf" in wanted:
            yield f"{name}-audit.pdf", pdf_job(with_explanations(audit, report, style.language), style)
        if "xlsx" in wanted:
            yield f"{name}-audit.xlsx", workbook_bytes(audit, style)
    for chart in book.charts if wanted & {"svg", "pdf", "png"} else ():
        plot = plot_of(chart, style.theme)
        drawn = chart_files(draw(plot, style), style, wanted)
        charts[chart] = drawn["svg"].decode(), plot.size[0]
        yield from ((f"charts/{chart.id}.{kind}", content) for kind, content in drawn.items() if kind in wanted)
    if wanted & {"pdf", "xlsx"}:
        document = booklet(book, style.language)
        if "pdf" in wanted:
            yield f"{name}.pdf", pdf_job(document, style, charts)
        if "xlsx" in wanted:
            yield f"{name}.xlsx", workbook_bytes(document, style, live=live)
    for table in book.tables if "csv" in wanted else ():
        yield f"csv/{table.id}.csv", csv_bytes(table_rows(table, style.language))

"""tablegen build"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import product
from pathlib import Path

from tablegen.api import File, Names, choose
from tablegen.api.audit_files import Made, audit_files
from tablegen.api.cores import across_cores
from tablegen.api.options import silently, style_for
from tablegen.api.output import refuse_catalog_folder, write_files
from tablegen.catalog.settings import Given, Setting, given_settings
from tablegen.catalog.targets import Target, TargetName, find_targets, name_of
from tablegen.checking.model import Report, tally
from tablegen.checking.published import audit_published, published_files
from tablegen.errors import InputError
from tablegen.progress import Progress
from tablegen.render.charts.drawing import chart_files, draw
from tablegen.render.csv import csv_bytes
from tablegen.render.excel.workbook import workbook_bytes
from tablegen.render.pdf.document import pdf_job
from tablegen.render.theme import Style
from tablegen.report.booklet import booklet
from tablegen.report.plots import plot_of
from tablegen.report.table_csv import table_rows
from tablegen.table.book import compute_target, require_read
from tablegen.table.model import Book, FixedFactor

FORMATS = ("xlsx", "pdf", "csv", "svg", "png")


@dataclass(frozen=True)
class BuildOptions:
    """What to build of each target."""

    output: Path
    formats: Names
    lang: str | None
    settings: Mapping[str, Setting] | None
    accept: Names
    theme: File | None
    values: bool


@dataclass
class Built:
    """One catalog's files, and what there is to say of them."""

    name: str
    files: dict[Path, bytes]
    remark: str
    settings_read: list[str]
    names: set[str]
    fixed_factors: list[FixedFactor]


def build(
    *targets: File,
    output: File = "output",
    lang: str | None = None,
    formats: Names = "xlsx,pdf,csv,svg,png",
    set: Mapping[str, Setting] | None = None,
    accept: Names = (),
    theme: File | None = None,
    values: bool = False,
) -> list[Path]:
    """Writes the files of each target under `output`, and returns their paths."""
    options = BuildOptions(Path(output), formats, lang, set, accept, theme, values)
    return [path for built in build_catalogs(targets, options) for path in built.files]


def build_catalogs(
    targets: Sequence[TargetName], options: BuildOptions, progress: Progress = silently, *, parallel: bool = False
) -> list[Built]:
    """Builds each target, and writes nothing until everything is made."""
    settings = given_settings(options.settings, options.accept)
    formats = options.formats.split(",") if isinstance(options.formats, str) else options.formats
    wanted = {choose(name.strip(), FORMATS, "--format") for name in formats}
    found = find_targets(targets)
    names = [name_of(target.path) for target in found]
    if name := next((name for name, count in Counter(map(str.casefold, names)).items() if count > 1), ""):
        raise InputError(f"Two catalogs are called '{name}', and would share a folder.", "Build them one at a time.")
    for name, target in product(names, found):
        refuse_catalog_folder(options.output / name, target.path)
    built: list[Built] = []
    # A bar cannot be handed to another process, so several catalogs count as a step each.
    make = partial(_make, options, settings, wanted, progress if len(found) == 1 else silently)
    with across_cores(make, found, parallel=parallel) as results:
        for name in names:
            progress(name, len(built), len(found))
            built.append(next(results))
    read = [name for catalog in built for name in catalog.settings_read]
    fixed = [factor for catalog in built for factor in catalog.fixed_factors]
    require_read(settings, read, [catalog.names for catalog in built], fixed)
    write_files({path: content for catalog in built for path, content in catalog.files.items()})
    return built


def _make(options: BuildOptions, settings: Given, wanted: set[str], progress: Progress, target: Target) -> Built:
    book = compute_target(target, settings)
    name, style = book.catalog.name, style_for(book.catalog, options.lang, options.theme)
    is_printed = wanted & {"xlsx", "pdf"} and book.tables and published_files(book)
    report = audit_published(book) if is_printed and not book.settings else None
    files: dict[str, bytes | Future[bytes]] = {}
    with ThreadPoolExecutor(1) as typesetter:
        for path, made in _files(book, report, style, wanted, live=not options.values):
            progress(path, len(files), max(4 + 3 * len(book.charts), len(files) + 1))
            files[path] = made if isinstance(made, bytes) else typesetter.submit(made)
    contents = {
        options.output / name / path: made if isinstance(made, bytes) else made.result() for path, made in files.items()
    }
    unaudited = "With other inputs it is not audited against its print." if is_printed else ""
    remark = _verdicts(report) if report else unaudited
    return Built(name, contents, remark, book.settings, book.catalog.names(), book.fixed_factors)


def _verdicts(report: Report) -> str:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in tally(report.judgements).most_common())
    new = sum(judgement.is_new_failure for judgement in report.judgements)
    return f"Audit: {counts}" + (f"; {new} not in findings.toml." if new else ".")


def _files(
    book: Book, report: Report | None, style: Style, wanted: set[str], *, live: bool
) -> Iterator[tuple[str, Made]]:
    name, charts = book.catalog.name, {}
    if report:
        yield from audit_files(report, style, wanted)
    document = booklet(book, style.language) if wanted & {"pdf", "xlsx"} else None
    plots = {part.id: part.plot for part in document.parts if part.plot} if document else {}
    for chart in book.charts if wanted & {"svg", "pdf", "png"} else ():
        plot = plots.get(chart.id) or plot_of(chart)
        drawn = chart_files(draw(plot, style), style, wanted)
        charts[plot] = drawn["svg"].decode(), (plot.size or style.theme.chart.size)[0]
        yield from ((f"charts/{chart.id}.{kind}", content) for kind, content in drawn.items() if kind in wanted)
    if document and "pdf" in wanted:
        yield f"{name}.pdf", pdf_job(document, style, charts)
    if document and "xlsx" in wanted:
        yield f"{name}.xlsx", workbook_bytes(document, style, live=live)
    for table in book.tables if "csv" in wanted else ():
        yield f"csv/{table.id}.csv", csv_bytes(table_rows(table, style.language))

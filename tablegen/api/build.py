"""tablegen build. The writers and the audit are imported where they are needed, which a CSV file spares."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.api import File, Names
from tablegen.api.cores import across_cores
from tablegen.api.formats import Wanted
from tablegen.api.options import silently, style_for, warning_of_fallbacks
from tablegen.api.output import refuse_catalog_folder, write_files
from tablegen.catalog.settings import Given, Setting, given_settings
from tablegen.catalog.targets import Target, TargetName, find_targets, name_of
from tablegen.classes import frozen
from tablegen.errors import InputError
from tablegen.progress import Progress, progress_stage, report_progress
from tablegen.render.csv import csv_bytes
from tablegen.render.theme import Style
from tablegen.report.table_csv import table_rows
from tablegen.table.book import compute_target, require_read
from tablegen.table.model import Book, FixedFactor

if TYPE_CHECKING:
    from tablegen.checking.model import Report


@frozen
class BuildOptions:
    """What to build of each target."""

    output: Path
    formats: Names
    lang: str | None
    settings: Mapping[str, Setting] | None
    accept: Names
    theme: File | None
    values: bool
    table_width: float | str | None = None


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
    table_width: float | None = None,
) -> list[Path]:
    """Writes the files of each target under `output`, and returns their paths.

    Further formats are "docx", and "tables" for each table alone. `table_width` is the width of those in mm.
    """
    options = BuildOptions(Path(output), formats, lang, set, accept, theme, values, table_width)
    return [path for built in build_catalogs(targets, options) for path in built.files]


def build_catalogs(
    targets: Sequence[TargetName], options: BuildOptions, progress: Progress = silently, *, parallel: bool = False
) -> list[Built]:
    """Builds each target, and writes nothing until everything is made."""
    settings = given_settings(options.settings, options.accept)
    wanted = Wanted.of(options.formats, options.table_width)
    found = targets_to_build(targets, options.output)
    make, watchers = partial(_make, options, settings, wanted), _watchers(found, progress)
    with across_cores(make, found, parallel=parallel, watchers=watchers) as results:
        built = list(results)
    read = [name for catalog in built for name in catalog.settings_read]
    fixed = [factor for catalog in built for factor in catalog.fixed_factors]
    require_read(settings, read, [catalog.names for catalog in built], fixed)
    write_files({path: content for catalog in built for path, content in catalog.files.items()})
    return built


def targets_to_build(targets: Sequence[TargetName], output: Path) -> list[Target]:
    """Finds the targets, and makes sure that each has an output folder to itself."""
    found = find_targets(targets)
    names = [name_of(target.path) for target in found]
    if name := next((name for name, count in Counter(map(str.casefold, names)).items() if count > 1), ""):
        raise InputError(f"Two catalogs are called '{name}', and would share a folder.", "Build them one at a time.")
    for name, target in product(names, found):
        refuse_catalog_folder(output / name, target.path)
    return found


def _watchers(targets: Sequence[Target], progress: Progress) -> list[Progress]:
    """Gives a watcher for each target. Together they tell `progress` how far all of them are."""
    percents = [0] * len(targets)

    def watch(index: int, task: str, done: int, total: int) -> None:
        percents[index] = max(percents[index], 100 * done // total)
        progress(f"{name_of(targets[index].path)}: {task}", sum(percents), 100 * len(targets))

    return [partial(watch, index) for index in range(len(targets))]


def _make(options: BuildOptions, settings: Given, wanted: Wanted, target: Target) -> Built:
    with progress_stage("computing", 0, 15):
        book = compute_target(target, settings, report_progress)
    with progress_stage("auditing", 15, 25):
        style, report = style_for(book.catalog, options.lang, options.theme), audit_for(book, wanted)
    files = make_files(book, style, report, options, wanted)
    remark = " ".join(filter(None, [_replaced(book, target, files), audit_remark(book, report, wanted)]))
    return Built(book.catalog.name, files, remark, book.settings, book.catalog.names(), book.fixed_factors)


def _replaced(book: Book, target: Target, files: Mapping[Path, bytes]) -> str:
    """Says so if a few tables take the place of files that may have held the whole catalog."""
    whole = [path.name for path in files if path.stem == path.parent.name == book.catalog.name and path.exists()]
    return f"Only what you named is now in {' and '.join(whole)}." if whole and target.tables else ""


def make_files(
    book: Book,
    style: Style,
    report: Report | None,
    options: BuildOptions,
    wanted: Wanted,
    *,
    only_audit: bool = False,
) -> dict[Path, bytes]:
    with warning_of_fallbacks(book.catalog, style.language):
        files = {}
        if not wanted.formats <= {"csv"}:
            from tablegen.api.build_files import rendered_files

            files = rendered_files(book, style, report, wanted, live=not options.values, only_audit=only_audit)
        with progress_stage("CSV files" if "csv" in wanted.formats else "finishing", 97, 100):
            for table in book.tables if "csv" in wanted.formats and not only_audit else ():
                files[f"csv/{table.id}.csv"] = csv_bytes(table_rows(table, style.language))
    return {options.output / book.catalog.name / path: content for path, content in files.items()}


def audit_for(book: Book, wanted: Wanted) -> Report | None:
    if book.settings or not _is_printed(book, wanted):
        return None
    from tablegen.checking.published import audit_published

    return audit_published(book)


def _is_printed(book: Book, wanted: Wanted) -> bool:
    if not (wanted.formats & {"xlsx", "pdf"} and book.tables):
        return False
    from tablegen.checking.published import published_files

    return bool(published_files(book))


def audit_remark(book: Book, report: Report | None, wanted: Wanted) -> str:
    if report is None:
        return "With other inputs it is not audited against its print." if _is_printed(book, wanted) else ""
    from tablegen.checking.model import tally

    counts = ", ".join(f"{count} {verdict}" for verdict, count in tally(report.judgements).most_common())
    new = sum(judgement.is_new_failure for judgement in report.judgements)
    return f"Audit: {counts}" + (f"; {new} not in findings.toml." if new else ".")

"""The commands that make tables: list, build, sweep, diff and new."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tablegen.cli.console import print_records, progress_bar, say, say_written, settings_of, values_of
from tablegen.cli.parameters import Accept, DataFormat, Decimal, Lang, Settings, Targets, ThemeFile
from tablegen.cli.streams import print_csv

_MOST_CHANGES_SHOWN = 40


def list_contents(
    targets: Targets = None,
    formulas: Annotated[bool, Option("--formulas", help="List the kernel's formulas instead.")] = False,
    lang: Lang = None,
) -> None:
    """List catalogs with their tables and charts, or the formulas."""
    from tablegen.commands.formulas import formula_records
    from tablegen.commands.options import language_for
    from tablegen.render.records import contents_records
    from tablegen.render.terminal import columns, wrapped
    from tablegen.table.book import compute_books

    for own in formula_records() if formulas else ():
        print(f"{own['formula']}({own['inputs']}) -> {own['symbol']} [{own['unit']}]")
        valid = f" Holds for {own['valid']}." if own["valid"] else ""
        print(wrapped(f"{own['description']}{valid} Source: {own['source']}", "    "))
    for book in () if formulas else compute_books(targets or []):
        language = language_for(lang, book.catalog)
        print(f"{book.catalog.name}: {book.catalog.about.title.plain(language)}")
        print(*columns([list(own.values()) for own in contents_records([book], language)], "  "), sep="\n")


def build(
    targets: Targets = None,
    output: Annotated[Path, Option("-o", "--output", metavar="DIR", help="Each catalog gets a folder in it.")] = Path(
        "output"
    ),
    lang: Lang = None,
    formats: Annotated[str, Option("--format", metavar="LIST", help="What to write.")] = "xlsx,pdf,csv,svg,png",
    settings: Settings = None,
    accept: Accept = None,
    theme: ThemeFile = None,
    values: Annotated[bool, Option("--values", help="Plain numbers in the workbook, not formulas.")] = False,
) -> None:
    """Write the workbook, booklet, CSV files, charts and audit of each catalog."""
    from tablegen.commands import build as command

    order = command.Order(output, formats.split(","), lang, settings_of(settings, accept), theme, values)
    with progress_bar() as progress:
        built = command.build(targets or [], order, progress, parallel=True)
    for own in built:
        say(f"Wrote {len(own.files)} file{'s' * (len(own.files) != 1)} to {output / own.name}. {own.remark}".strip())


def sweep(
    formula: Annotated[str, Argument(metavar="FORMULA", help="See `tablegen list --formulas`.")],
    values: Annotated[list[str] | None, Argument(metavar="[NAME=VALUES]...", help="d=6,8,10 rho_k=310:480:10")] = None,
    cases: Annotated[Path | None, Option(metavar="FILE", help="A CSV file or workbook with one case to a row.")] = None,
    output: Annotated[Path | None, Option("-o", "--output", metavar="FILE", help=".csv or .xlsx; else stdout.")] = None,
    pivot: Annotated[str | None, Option(metavar="NAME", help="A column for each value of this input.")] = None,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Also draw a chart: .svg, .pdf or .png.")] = None,
    x: Annotated[str | None, Option("--x", metavar="NAME", help="The chart's x axis. Default: the longest.")] = None,
    decimal: Decimal = None,
    accept: Accept = None,
    lang: Lang = None,
    theme: ThemeFile = None,
) -> None:
    """Compute one formula over a grid or a list of cases, in N, mm, kg/m³ and degrees."""
    from tablegen.commands import sweep as command
    from tablegen.commands.options import silently, style_for
    from tablegen.commands.output import Content, write_files
    from tablegen.table.sweep import plan_sweep

    planned = plan_sweep(formula, values_of(values), cases, decimal, accept)
    files: dict[Path, Content] = {}
    with progress_bar() as progress:
        if plot:
            files[plot] = command.plot_content(planned, plot, x, style_for(None, lang, theme))
        if output:
            files[output] = command.file_content(planned, output, pivot, progress)
        else:
            blocks = command.blocks_of(planned, pivot, silently if sys.stdout.isatty() else progress)
            print_csv(command.csv_chunks(blocks), is_ascii=lambda: command.is_ascii(planned))
        paths = write_files(files, keep=[cases])
    say_written(paths)


def diff(
    old: Annotated[str, Argument(metavar="OLD", help="A catalog, or one table of it.")],
    new: Annotated[str | None, Argument(metavar="[NEW]", help="Its next revision. Default: OLD under --set.")] = None,
    settings: Settings = None,
    accept: Accept = None,
    kind: DataFormat = "text",
    output: Annotated[Path | None, Option("-o", "--output", metavar="DIR", help="Write the revision note.")] = None,
    lang: Lang = None,
    theme: ThemeFile = None,
) -> None:
    """Show which inputs and cells change between two revisions, lowered capacities first."""
    from tablegen.commands import diff as command
    from tablegen.commands.options import choose, language_for
    from tablegen.render.records import DIFF_FIELDS, diff_records
    from tablegen.render.revision_note import cell_list, summary
    from tablegen.render.terminal import part_text

    kind = choose(kind, ("text", "csv", "json"), "--format")
    revision = command.diff(old, new, settings_of(settings, accept))
    language = language_for(lang, revision.new.catalog)
    paths = command.write_revision_note(revision, output, lang, theme) if output else []
    if kind == "text":
        parts = [summary(revision), *cell_list(revision, _MOST_CHANGES_SHOWN)]
        print(*(part_text(part, language) for part in parts), sep="\n\n")
    else:
        print_records(diff_records(revision, language), kind, DIFF_FIELDS)
    say_written(paths)


def new(
    folder: Annotated[Path, Argument(metavar="DIR", help="A folder that is new or empty.")],
    source: Annotated[str | None, Option("--from", metavar="CATALOG", help="Copy this catalog instead.")] = None,
) -> None:
    """Start a catalog of your own."""
    from tablegen.commands import new as command

    paths = command.new(folder, source)
    say(f'Wrote {len(paths)} files to {folder}. Edit its CSV files, then run: tablegen build "{folder}"')

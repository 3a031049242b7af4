"""The commands that make tables: list, build, sweep, diff and new."""

import sys
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tablegen.api import choose
from tablegen.cli.console import print_result, progress_bar, say, say_error, say_written, values_of
from tablegen.cli.parameters import (
    Accept,
    Approval,
    ColumnOption,
    DataFormat,
    DecimalOption,
    Lang,
    Page,
    SetOption,
    TargetArguments,
    ThemeOption,
)
from tablegen.cli.streams import print_csv
from tablegen.locale import LANGUAGES

OutputFolder = Annotated[
    Path, Option("-o", "--output", metavar="DIR", help="Write into this folder. Each catalog gets a folder in it.")
]


def list_contents(
    targets: TargetArguments = None,
    formulas: Annotated[bool, Option("--formulas", help="List the kernel's formulas instead.")] = False,
    library: Annotated[bool, Option("--library", help="List joints, materials and conventions instead.")] = False,
    lang: Lang = None,
) -> None:
    """List catalogs with their tables and charts, the library of joints, or the formulas."""
    from tablegen.api.contents import contents_lines

    print(*contents_lines(targets or [], formulas, library, lang), sep="\n")


def build(
    targets: TargetArguments = None,
    output: OutputFolder = Path("output"),
    lang: Lang = None,
    formats: Annotated[
        str, Option("--format", metavar="LIST", help="The files to write. Add docx for Word, tables for single tables.")
    ] = "xlsx,pdf,csv,svg,png",
    table_width: Annotated[
        str | None, Option(metavar="MM", help="Write each table alone as SVG, PNG and PDF, this wide.")
    ] = None,
    settings: SetOption = None,
    accept: Accept = None,
    theme: ThemeOption = None,
    values: Annotated[bool, Option("--values", help="Write plain numbers into the workbook, not formulas.")] = False,
    watch: Annotated[bool, Option("--watch", help="Build again after each save, and say what changed.")] = False,
) -> None:
    """Write the workbook, booklet, CSV files, charts and audit of each catalog."""
    from tablegen.api.build import BuildOptions, build_catalogs

    options = BuildOptions(output, formats, lang, values_of(settings), accept or (), theme, values, table_width)
    if watch:
        from tablegen.api.options import silently
        from tablegen.api.watch import Listener, Watch

        bar = progress_bar if sys.stderr.isatty() else lambda: nullcontext(silently)  # a log is for the changes
        Watch(targets or [], options, Listener(partial(print, flush=True), say, say_error, bar)).run()
    with progress_bar() as progress:
        catalogs = build_catalogs(targets or [], options, progress, parallel=True)
    for built in catalogs:
        count = len(built.files)
        say(f"Wrote {count} file{'s' * (count != 1)} to {output / built.name}. {built.remark}".strip())


def sweep(
    formula: Annotated[str, Argument(metavar="FORMULA", help="See `tablegen list --formulas`.")],
    values: Annotated[list[str] | None, Argument(metavar="[NAME=VALUES]...", help="d=6,8,10 rho_k=310:480:10")] = None,
    cases: Annotated[Path | None, Option(metavar="FILE", help="A CSV file or workbook with one case to a row.")] = None,
    output: Annotated[
        Path | None,
        Option("-o", "--output", metavar="FILE", help="Write to this .csv or .xlsx file, not to the terminal."),
    ] = None,
    pivot: Annotated[str | None, Option(metavar="NAME", help="Give each value of this input a column.")] = None,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Also draw a chart: .svg, .pdf or .png.")] = None,
    x: Annotated[
        str | None,
        Option("--x", metavar="NAME", help="The input on the chart's x axis. Default: the one with the most values."),
    ] = None,
    decimal: DecimalOption = None,
    accept: Accept = None,
    lang: Lang = None,
    theme: ThemeOption = None,
) -> None:
    """Compute one formula over a grid or a list of cases, in N, mm, kg/m³ and degrees."""
    from tablegen.api import sweep as command
    from tablegen.api.options import silently
    from tablegen.api.output import Content, write_files

    planned = command.plan_sweep(formula, values_of(values), cases, decimal, accept)
    files: dict[Path, Content] = {}
    with progress_bar() as progress:
        if plot:
            files[plot] = command.plot_content(planned, plot, x, lang, theme)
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
    settings: SetOption = None,
    accept: Accept = None,
    kind: DataFormat = "text",
    output: Annotated[
        Path | None, Option("-o", "--output", metavar="DIR", help="Write a note on the changes into this folder.")
    ] = None,
    lang: Lang = None,
    theme: ThemeOption = None,
) -> None:
    """Show which inputs and cells change between two revisions, lowered capacities first."""
    from tablegen.api.diff import compare, revision_as_text, write_revision_note

    kind = choose(kind, ("text", "csv", "json"), "--format")
    revision = compare(old, new, values_of(settings), accept or ())
    text = revision_as_text(revision, kind, lang)
    paths = write_revision_note(revision, output, lang, theme) if output else []
    print_result(text, kind)
    say_written(paths)


def new(
    folder: Annotated[Path, Argument(metavar="DIR|FILE.xlsx", help="A new or empty folder, or a new workbook.")],
    source: Annotated[
        str | None,
        Option("--from", metavar="CATALOG|SHEET", help="Start from this catalog or data sheet, not from a sample."),
    ] = None,
    kind: Annotated[
        str | None, Option(metavar="screws|nails|dowels|anchors", help="The fasteners of the sample. Default: screws.")
    ] = None,
    lang: Annotated[
        str | None, Option(metavar="|".join(LANGUAGES), help="The language of a workbook's sheets and help.")
    ] = None,
    approval: Approval = None,
    settings: SetOption = None,
    columns: ColumnOption = None,
    decimal: DecimalOption = None,
    page: Page = None,
) -> None:
    """Start a catalog of your own."""
    from tablegen.api.audit import PrintSource
    from tablegen.api.new import start_catalog

    of_sheet = PrintSource.of(None, columns, decimal, page).expecting(values_of(settings), (), False, approval)
    paths = start_catalog(folder, source, kind, lang, of_sheet)
    done = (
        f"{folder}. Fill in its sheets" if paths == [folder] else f"{len(paths)} files to {folder}. Edit its CSV files"
    )
    say(f'Wrote {done}, then run: tablegen build "{folder}"')

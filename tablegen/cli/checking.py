"""The commands that check tables: audit, explain, fit and extract."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from tablegen.cli.console import assignments, print_records, say, say_written, settings_of
from tablegen.cli.parameters import Accept, Against, DataFormat, Decimal, Lang, Settings, Target, Targets, ThemeFile
from tablegen.cli.streams import print_csv

Columns = Annotated[
    list[str] | None,
    Option(
        "--column", metavar="HEADER=ID", help="What a column of the file is, by header, number or letter; or =ignore."
    ),
]
Page = Annotated[int | None, Option("--page", metavar="N", min=1, help="Only this page or sheet of the file.")]


def audit(
    targets: Targets = None,
    against: Against = None,
    columns: Columns = None,
    decimal: Decimal = None,
    page: Page = None,
    kind: Annotated[
        str, Option("--format", metavar="text|csv|json|toml", help="toml: entries for findings.toml.")
    ] = "text",
    strict: Annotated[bool, Option("--strict", help="Exit with 1 for recorded findings too.")] = False,
    output: Annotated[
        Path | None,
        Option("-o", "--output", metavar="DIR", help="Write the audit files, and a marked copy of a PDF or workbook."),
    ] = None,
    lang: Lang = None,
    theme: ThemeFile = None,
) -> None:
    """Compare every printed number with its recomputed value."""
    from tablegen.audit.align import Hints
    from tablegen.commands import audit as command
    from tablegen.commands.options import choose
    from tablegen.render.audit_text import joined

    kind = choose(kind, ("text", "csv", "json", "toml"), "--format")
    source = command.Source(against, Hints(tuple(columns or ()), decimal, page))
    as_records = kind in ("csv", "json")
    audited = command.audit(targets or [], source, output, lang, theme, with_records=as_records, parallel=True)
    if as_records:
        print_records((record for own in audited for record in own.records), kind)
    else:
        print(joined([own.text for own in audited]) if kind == "text" else "".join(own.toml for own in audited))
    for remark in (remark for own in audited for remark in own.remarks if kind != "text"):
        say(remark)
    say_written([path for own in audited for path in own.files])
    raise Exit(int(any(own.failures if strict else own.new_failures for own in audited)))


def explain(
    table: Annotated[str, Argument(metavar="TABLE", help="A catalog with a table: hbs/timber.")],
    selection: Annotated[list[str] | None, Argument(metavar="NAME=VALUE...", help="d=8 L=100 column=head")] = None,
    output: Annotated[Path | None, Option("-o", "--output", metavar="FILE.pdf", help="Write it as a sheet.")] = None,
    settings: Settings = None,
    accept: Accept = None,
    lang: Lang = None,
    theme: ThemeFile = None,
) -> None:
    """Show how one cell comes about, step by step."""
    from tablegen.commands.explain import Explanation
    from tablegen.table.findings import split_id

    explanation = Explanation(
        table, assignments(split_id(" ".join(selection or ()))), settings_of(settings, accept), lang, theme
    )
    paths = [explanation.save(output)] if output else []
    print(explanation)
    say_written(paths)


def fit(
    target: Target,
    param: Annotated[str, Option(metavar="NAME", help="The input to fit.")],
    by: Annotated[list[str] | None, Option(metavar="NAME", help="Fit anew for each value of this.")] = None,
    against: Against = None,
    columns: Columns = None,
    decimal: Decimal = None,
    page: Page = None,
    kind: DataFormat = "text",
) -> None:
    """Find the interval of a parameter within which the printed cells come out."""
    from tablegen.audit.align import Hints
    from tablegen.commands import fit as command
    from tablegen.commands.audit import Source
    from tablegen.commands.options import choose
    from tablegen.render.records import FIT_FIELDS, fit_records
    from tablegen.render.terminal import fit_text

    kind = choose(kind, ("text", "csv", "json"), "--format")
    source = Source(against, Hints(tuple(columns or ()), decimal, page))
    fits, remarks = command.fit(target, source, param, [name for names in by or () for name in names.split(",")])
    for remark in remarks:
        say(remark)
    if kind != "text":
        print_records(fit_records(param, fits), kind, FIT_FIELDS)
    if not fits:
        (print if kind == "text" else say)(f"The print of {target} does not depend on {param}.")
    elif kind == "text":
        print(fit_text(param, fits))


def extract(
    file: Annotated[Path, Argument(metavar="FILE", help="A PDF, workbook or CSV file.")],
    page: Page = None,
) -> None:
    """Print the tables of a file as CSV, with their cells as printed."""
    from tablegen.read import read_grids
    from tablegen.render.text_csv import csv_text

    grids = read_grids(file, page)
    text = "\n".join(csv_text(grid.texts()) for grid in grids)
    print_csv([text], is_ascii=text.isascii)
    if not grids:
        say(f"No table was found in {file}.")

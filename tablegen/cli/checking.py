"""The commands that check tables: audit, explain, fit and extract."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from tablegen.api import choose
from tablegen.cli.console import assignments, print_result, say, say_written, values_of
from tablegen.cli.parameters import (
    Accept,
    Against,
    Approval,
    ColumnOption,
    DataFormat,
    DecimalOption,
    Lang,
    Page,
    SetOption,
    TargetArgument,
    TargetArguments,
    ThemeOption,
)


def audit(
    targets: TargetArguments = None,
    against: Against = None,
    approval: Approval = None,
    columns: ColumnOption = None,
    decimal: DecimalOption = None,
    page: Page = None,
    kind: Annotated[
        str,
        Option(
            "--format",
            metavar="text|csv|json|toml",
            help="How to print the result. toml gives entries for findings.toml.",
        ),
    ] = "text",
    strict: Annotated[bool, Option("--strict", help="Fail on the findings that findings.toml records too.")] = False,
    complete: Annotated[
        bool, Option("--complete", help="Fail on a missing table, row, column, value or safety footnote too.")
    ] = False,
    settings: SetOption = None,
    accept: Accept = None,
    output: Annotated[
        Path | None,
        Option(
            "-o", "--output", metavar="DIR", help="Write the report, and a marked copy of your file, into this folder."
        ),
    ] = None,
    lang: Lang = None,
    theme: ThemeOption = None,
) -> None:
    """Compare every printed number with its recomputed value, and check what stands around it.

    A TARGET may also be a maker's sheet (PDF, workbook or CSV) without a catalog. Its method is then found first.
    """
    from tablegen.api.audit import PrintSource, audit_catalogs, audits_as_text

    kind, source = (
        choose(kind, ("text", "csv", "json", "toml"), "--format"),
        PrintSource.of(against, columns, decimal, page),
    )
    source = source.expecting(values_of(settings), accept or (), complete, approval)
    as_records = kind in ("csv", "json")
    audits = audit_catalogs(targets or [], source, output, lang, theme, with_records=as_records, parallel=True)
    print_result(audits_as_text(audits, kind), kind)
    for remark in (remark for audited in audits for remark in (*audited.method, *audited.remarks) if kind != "text"):
        say(remark)
    say_written([path for audited in audits for path in audited.files])
    raise Exit(int(not all(audited.passes_strictly if strict else audited.passes for audited in audits)))


def explain(
    table: Annotated[str, Argument(metavar="TABLE", help="A catalog with a table: hbs/timber.")],
    selection: Annotated[list[str] | None, Argument(metavar="NAME=VALUE...", help="d=8 L=100 column=head")] = None,
    output: Annotated[
        Path | None, Option("-o", "--output", metavar="FILE.pdf", help="Write the steps into this PDF file.")
    ] = None,
    settings: SetOption = None,
    accept: Accept = None,
    lang: Lang = None,
    theme: ThemeOption = None,
) -> None:
    """Show how one cell comes about, step by step."""
    from tablegen.api.explain import explain, split_id

    cell = " ".join(f"{name}={value}" for name, value in assignments(split_id(" ".join(selection or ()))).items())
    explanation = explain(table, cell, set=values_of(settings), accept=accept or (), lang=lang, theme=theme)
    paths = [explanation.save(output)] if output else []
    print(explanation)
    say_written(paths)


def fit(
    target: TargetArgument,
    param: Annotated[str, Option(metavar="NAME", help="The input to fit.")],
    by: Annotated[list[str] | None, Option(metavar="NAME", help="Fit separately for each value of this input.")] = None,
    against: Against = None,
    columns: ColumnOption = None,
    decimal: DecimalOption = None,
    page: Page = None,
    kind: DataFormat = "text",
) -> None:
    """Find the interval of a parameter within which the printed cells come out."""
    from tablegen.api.audit import PrintSource
    from tablegen.api.fit import fit_print, fits_as_text

    kind, source = choose(kind, ("text", "csv", "json"), "--format"), PrintSource.of(against, columns, decimal, page)
    fits, remarks = fit_print(target, source, param, [name for names in by or () for name in names.split(",")])
    for remark in remarks:
        say(remark)
    print_result(fits_as_text(param, fits, kind), kind)
    if not fits:
        (print if kind == "text" else say)(f"The print of {target} does not depend on {param}.")


def extract(
    file: Annotated[Path, Argument(metavar="FILE", help="A PDF, scan, workbook or CSV file.")],
    page: Page = None,
) -> None:
    """Print the tables of a file as CSV, with their cells as printed."""
    from tablegen.api.extract import extract_csv

    print_result(text := extract_csv(file, page), "csv")
    if not text:
        say(f"No table was found in {file}.")

"""The arguments and options that several commands take."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tablegen.locale import LANGUAGES

_TARGET = "A bundled catalog (spax, hbs, assy, ec5) or your folder or workbook, whole or with a table: spax/7.3."

TargetArgument = Annotated[str, Argument(metavar="TARGET", help=_TARGET)]
TargetArguments = Annotated[list[str] | None, Argument(metavar="[TARGET]...", help=f"{_TARGET} Default: all bundled.")]
Lang = Annotated[
    str | None,
    Option(
        "--lang", metavar="|".join(LANGUAGES), help="The language to write in. Default: the catalog's first language."
    ),
]
ThemeOption = Annotated[
    Path | None, Option("--theme", metavar="FILE", help="Take the colours, font, logo and paper from this theme.")
]
SetOption = Annotated[
    list[str] | None,
    Option("--set", metavar="NAME=VALUE", help="Change an input: rho_k=420, a list 350,420 or a range 0:90:5."),
]
DecimalOption = Annotated[
    str | None,
    Option("--decimal", metavar="point|comma", help="The file's decimal mark, if its numbers do not show it."),
]
Against = Annotated[
    Path | None,
    Option("--against", metavar="FILE", help="Take the printed numbers from this PDF, workbook or CSV file."),
]
DataFormat = Annotated[str, Option("--format", metavar="text|csv|json", help="How to print the result.")]
Accept = Annotated[
    list[str] | None, Option("--accept", metavar="NAME", help="Accept this input, though its value is implausible.")
]
ColumnOption = Annotated[
    list[str] | None,
    Option(
        "--column",
        metavar="HEADER=ID",
        help=(
            "What a column of the file is, by header, number or letter; or =ignore. In a sheet without a catalog, "
            "ID is a joint or an input."
        ),
    ),
]
Page = Annotated[int | None, Option("--page", metavar="N", min=1, help="Read only this page or sheet of the file.")]
Approval = Annotated[
    Path | None, Option(metavar="FILE", help="The parameters of the approval, for a maker's sheet without a catalog.")
]

"""The commands of the command line. Each command imports what it needs when it runs, so that --help stays quick."""

import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from tablegen import __version__
from tablegen.cli import checking, publishing
from tablegen.cli.console import say_error, saying_warnings, showing_slow_reading
from tablegen.errors import InputError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
app.command("list")(publishing.list_contents)
for _command in (
    publishing.build, checking.audit, checking.explain, checking.fit, checking.extract,
    publishing.sweep, publishing.diff, publishing.new,
):  # fmt: skip
    app.command()(_command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"tablegen {__version__}")
        raise typer.Exit


@app.callback()
def _tablegen(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Regenerate and audit load tables of timber fasteners.

    Exit status: 0 fine, 1 an audit has a new finding, 2 bad input.
    """


def run(arguments: Sequence[str] | None = None) -> None:
    try:
        try:
            with saying_warnings(), showing_slow_reading():
                app(arguments, prog_name="tablegen", windows_expand_args=False)
        finally:
            sys.stdout.flush()  # at exit it would be too late to report a failure
    except (InputError, OSError) as error:
        say_error(error)
        sys.exit(2)

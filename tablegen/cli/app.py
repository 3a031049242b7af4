"""The command line. Each command imports what it needs when it runs, so that --help stays quick."""

from __future__ import annotations

import atexit
import gc
import os
import signal
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from tablegen import __version__
from tablegen.cli import checking, publishing
from tablegen.cli.console import say, use_utf8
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


def main() -> None:
    """The program: `run`, in a process that is set up for it."""
    use_utf8()
    # A run is short and its records stay alive throughout, so looking for garbage only costs time.
    gc.disable()
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here is linear algebra
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that staged files are removed
    run()


def run(arguments: Sequence[str] | None = None) -> None:
    try:
        app(arguments, prog_name="tablegen", windows_expand_args=False)
    except InputError as error:
        say(f"Error: {error}")
        sys.exit(2)
    except BrokenPipeError:
        # The reader has seen enough. Python would complain once more when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        say(
            f"Error: {error.filename or 'A file'} cannot be used: {error.strerror}. Check its name and who may read it."
        )
        sys.exit(2)

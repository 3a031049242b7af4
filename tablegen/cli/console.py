"""Data goes to stdout; messages and progress go to stderr."""

import re
import sys
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tablegen.cli.streams import print_csv
from tablegen.errors import InputError, InputWarning, is_disk_full
from tablegen.progress import Progress, watching_progress

_PATIENCE = 1.5  # seconds of work that need no word in a log


def say(message: str) -> None:
    print(message, file=sys.stderr)


def say_error(error: InputError | OSError) -> None:
    say(f"Error: {error if isinstance(error, InputError) else _explained(error)}")


def _explained(error: OSError) -> str:
    if is_disk_full(error):
        return f"A working file cannot be written: {error.strerror}. Make room on the disk of the temporary folder."
    return f"{error.filename or 'A file'} cannot be used: {error.strerror}. Check its name and who may read it."


@contextmanager
def saying_warnings() -> Iterator[None]:
    """Prints warnings as plain messages, without the line of code that Python would show."""
    with warnings.catch_warnings(action="default", category=InputWarning):
        warnings.showwarning = lambda message, *_, **__: say(f"Warning: {message}")
        yield


def say_written(paths: Sequence[Path]) -> None:
    for path in paths:
        say(f"Wrote {path}")


def print_result(text: str, kind: str) -> None:
    if kind == "csv":
        print_csv([text], is_ascii=text.isascii)
    else:
        sys.stdout.write(text)


def assignments(items: Sequence[str] | None) -> dict[str, str]:
    """Reads arguments of the form NAME=VALUE."""
    pairs: dict[str, str] = {}
    for item in items or ():
        name, equals, value = (part.strip() for part in item.partition("="))
        if not (name and equals):
            raise InputError(f"'{item}' is not of the form NAME=VALUE.", "Write it without spaces, as in rho_k=420.")
        if name in pairs:
            raise InputError(f"'{name}' is given twice.", "Give it once.")
        pairs[name] = value
    return pairs


def values_of(items: Sequence[str] | None) -> dict[str, str]:
    """Reads assignments, and says so where a comma that parts two values may be meant as a decimal mark."""
    pairs = assignments(items)
    for name, text in pairs.items():
        if found := re.fullmatch(r"(\d+),(\d{1,2})", text):
            meant = f"If you meant one number with a decimal comma, write {found[1]}.{found[2]}."
            say(f"Note: {name} takes the two values {found[1]} and {found[2]}. {meant}")
    return pairs


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Shows progress as a bar on a terminal, and in a log as a line for each tenth of the work."""
    if not sys.stderr.isatty():
        tenths, start = [0], time.monotonic()

        def log(task: str, done: int, total: int) -> None:
            if tenths[-1] < 10 * done // total < 10 and time.monotonic() - start > _PATIENCE:
                tenths.append(10 * done // total)
                say(f"{100 * done // total:3d} % {task}")

        yield log
        return
    from rich.console import Console
    from rich.progress import BarColumn, TaskProgressColumn, TextColumn
    from rich.progress import Progress as Bar

    # Without a thread of its own, which would be unsafe to fork.
    columns = BarColumn(), TaskProgressColumn(), TextColumn("{task.description}", markup=False)
    with Bar(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False, auto_refresh=False) as bar:
        identifier = bar.add_task("")
        yield lambda task, done, total: bar.update(
            identifier, description=task, completed=done, total=total, refresh=True
        )


@contextmanager
def showing_slow_reading() -> Iterator[None]:
    """Shows a bar on a terminal while a reader reports progress. It is gone again before any result is printed."""
    bars: list[Progress] = []

    def show(task: str, done: int, total: int) -> None:
        if done == total:
            bars.clear()
            open_bar.close()
        elif sys.stderr.isatty():
            if not bars:
                bars.append(open_bar.enter_context(progress_bar()))
            bars[0](task, done, total)

    with ExitStack() as open_bar, watching_progress(show):
        yield

"""Standard output and standard error, where they lead to a file or a pipe."""

import io
import os
import stat
import sys
from collections.abc import Callable, Iterable
from typing import Any, TextIO

from tablegen.errors import InputError, is_disk_full

_CLOSED_PIPE_STATUS = 141  # what a shell reports for a program that SIGPIPE ended
_STDOUT = 1


class _Outlet(io.FileIO):
    """Ends the command when a write fails. Typer would turn the OSError of a closed pipe into exit status 1."""

    _has_failed = False

    def write(self, data: Any) -> int:
        if self._has_failed:
            return len(data)  # Python flushes again at exit
        try:
            return super().write(data)
        except OSError as error:
            self._has_failed = True
            # Windows reports a closed pipe as an invalid argument.
            if isinstance(error, ConnectionError) or (_is_pipe(self.fileno()) and not is_disk_full(error)):
                sys.exit(_CLOSED_PIPE_STATUS)
            if self.fileno() != _STDOUT:
                sys.exit(2)
            remedy = "Make room on the disk, or send it elsewhere." if is_disk_full(error) else "Send it elsewhere."
            raise InputError(f"The output is incomplete: {error.strerror}.", remedy) from None


def set_up_streams() -> None:
    sys.stdout, sys.stderr = _set_up(sys.stdout, sys.__stdout__), _set_up(sys.stderr, sys.__stderr__)


def _set_up(stream: TextIO | None, original: TextIO | None) -> TextIO:
    if stream is None:  # a program without a console
        return io.TextIOWrapper(io.FileIO(os.devnull, "w"), "utf-8", "replace")
    if stream is not original or not isinstance(stream, io.TextIOWrapper):
        return stream  # a program that embeds this one has put it there
    if stream.isatty():
        stream.reconfigure(errors="replace")
        return stream
    stream.flush()
    outlet = io.BufferedWriter(_Outlet(stream.fileno(), "w", closefd=False))
    # Windows would write in its code page, which has no Greek letters.
    return io.TextIOWrapper(outlet, "utf-8", "replace", line_buffering=stream.line_buffering or stream.write_through)


def print_csv(chunks: Iterable[str], *, is_ascii: Callable[[], bool]) -> None:
    """Prints CSV. It begins with the mark by which Excel knows UTF-8, if it needs that and may start a file."""
    if _may_begin_a_file() and not is_ascii():
        sys.stdout.write("\N{BYTE ORDER MARK}")
    sys.stdout.writelines(chunks)


def _may_begin_a_file() -> bool:
    try:
        descriptor = sys.stdout.fileno()
    except OSError:
        return False
    status = os.fstat(descriptor)
    if stat.S_ISREG(status.st_mode):
        return status.st_size == 0  # `>>` appends
    # PowerShell's `>` is a pipe, which it reads in the console's code page unless the mark says otherwise.
    return sys.platform == "win32" and _is_pipe(descriptor)


def _is_pipe(descriptor: int) -> bool:
    return stat.S_ISFIFO(os.fstat(descriptor).st_mode)

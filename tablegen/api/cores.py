"""Gives each catalog a process of its own. What no worker can do is done in this process.

Only the command line asks for workers. Windows starts a process by importing the main script again, which a user's
script or notebook need not survive. They are fed through plain pipes, because the standard pools need semaphores, which
some systems lack, and can hang when a worker is killed while it hands back its result.
"""

import gc
import multiprocessing
import os
import signal
import sys
import tempfile
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path
from threading import Thread
from typing import Any, NamedTuple, TypeVar

from tablegen.api.interrupts import shielding_new_processes
from tablegen.errors import InputError, InputWarning
from tablegen.progress import Progress, watching_progress

Job = TypeVar("Job")
Result = TypeVar("Result")

_MOST_WORKERS = 8  # each holds a catalog and its files in memory


class _Step(NamedTuple):
    """What a worker says of its job before the result."""

    task: str
    done: int
    total: int


@contextmanager
def across_cores(
    work: Callable[[Job], Result], jobs: Sequence[Job], *, parallel: bool, watchers: Sequence[Progress] = ()
) -> Iterator[Iterator[Result]]:
    """Does the work for each job, and gives the results in the order of the jobs.

    `watchers` has one for each job, which is told in this process what progress the job reports.
    """
    count = min(len(jobs), os.cpu_count() or 1, _MOST_WORKERS) if parallel and _can_start_python() else 1
    connections: list[Connection] = []
    with ExitStack() as cleanup:
        with suppress(OSError):  # the system allows no more processes
            while count > 1 and len(connections) < count:
                connections.append(_start_worker(cleanup))
        yield _results(work, jobs, connections, watchers)


def _start_worker(cleanup: ExitStack) -> Connection:
    """Starts a worker. It writes only to a temporary folder, so it can be killed at any moment."""
    near, far = multiprocessing.Pipe()
    cleanup.enter_context(near)
    with far, shielding_new_processes():
        folder = cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        worker = multiprocessing.Process(target=_serve, args=(far, folder), daemon=True)
        worker.start()
        cleanup.callback(worker.join)
        cleanup.callback(worker.kill)
    return near


def _can_start_python() -> bool:
    """Tells whether sys.executable is Python. A frozen or embedding program would start anew instead of a worker."""
    is_python = Path(sys.executable or "").name.lower().startswith(("python", "pypy"))
    return is_python and not getattr(sys, "frozen", False) and not multiprocessing.current_process().daemon


def _results(
    work: Callable[[Job], Result], jobs: Sequence[Job], idle: list[Connection], watchers: Sequence[Progress]
) -> Iterator[Result]:
    waiting = deque(range(len(jobs)))
    busy: dict[Any, int] = {}
    outcomes: dict[int, tuple[Result | InputError, list[Warning]]] = {}
    for index, job in enumerate(jobs):
        while True:
            while idle and waiting:
                connection, assigned = idle.pop(), waiting.popleft()
                with suppress(OSError):  # the worker has died
                    connection.send((work, jobs[assigned], bool(watchers)))
                    busy[connection] = assigned
            if index in outcomes or not busy or (index not in waiting and index not in busy.values()):
                break
            answering: list[Any] = wait(list(busy))
            for connection in answering:
                running = busy.pop(connection)
                with suppress(EOFError, OSError):
                    if isinstance(message := connection.recv(), _Step):
                        busy[connection] = running
                        watchers[running](*message)
                    else:
                        outcomes[running] = message
                        idle.append(connection)
        if index not in outcomes:
            with watching_progress(watchers[index]) if watchers else nullcontext():
                outcomes[index] = work(job), []
        outcome, warned = outcomes.pop(index)
        for warning in warned:
            warnings.warn(warning, stacklevel=1)
        if isinstance(outcome, InputError):
            raise outcome
        yield outcome


def _serve(connection: Connection, temporary_folder: str) -> None:
    tempfile.tempdir = temporary_folder
    gc.disable()
    os.environ.setdefault("RAYON_NUM_THREADS", "1")  # the other cores are busy, so Typst's threads would only wait
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # On any other error the worker ends. The parent then does the job itself, and meets the error if it is real.
    with suppress(Exception):
        Thread(target=_end_with_parent, daemon=True).start()
        while True:
            work, job, is_watched = connection.recv()
            telling = watching_progress(lambda *step: connection.send(_Step(*step))) if is_watched else nullcontext()
            with warnings.catch_warnings(record=True, action="default", category=InputWarning) as caught, telling:
                try:
                    outcome = work(job)
                except InputError as error:
                    outcome = error
            connection.send((outcome, [warning.message for warning in caught]))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)

"""Gives each catalog a process of its own.

Only the command line asks for this. Windows starts a process by importing the main script again, which a user's
script or notebook need not survive.
"""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from threading import Thread
from typing import TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


@contextmanager
def across_cores(work: Callable[[Job], Result], jobs: Sequence[Job], *, parallel: bool) -> Iterator[Iterator[Result]]:
    """The results in the order of the jobs."""
    workers = min(len(jobs), os.cpu_count() or 1, 8) if parallel else 1
    if workers < 2:
        yield map(work, jobs)
        return
    pool = ProcessPoolExecutor(workers, initializer=_start_worker)
    try:
        yield pool.map(work, jobs)
    except BaseException:
        for child in multiprocessing.active_children():
            child.kill()  # they write nothing, so nothing is lost
        raise
    finally:
        pool.shutdown()


def _start_worker() -> None:
    gc.disable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)

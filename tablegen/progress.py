"""Lets slow work deep in a reader say how far it is, to whoever watches."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Progress = Callable[[str, int, int], None]  # the task, how much of it is done, and how much there is

_watcher: ContextVar[Progress | None] = ContextVar("watcher", default=None)


def report_progress(task: str, done: int, total: int) -> None:
    if watcher := _watcher.get():
        watcher(task, done, total)


@contextmanager
def watching_progress(watcher: Progress) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)

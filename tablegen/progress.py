"""Lets slow work say how far it is, to whoever watches."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import TypeVar

Item = TypeVar("Item")
Progress = Callable[[str, int, int], None]  # the task, how much of it is done, and how much there is

_PATIENCE = 0.5  # seconds; for less, a bar would only flicker

_watcher: ContextVar[Progress | None] = ContextVar("watcher", default=None)


def report_progress(task: str, done: int, total: int) -> None:
    if watcher := _watcher.get():
        watcher(task, done, total)


def with_progress(task: str, items: Iterable[Item], total: int) -> Iterator[Item]:
    """Yields the items, and reports how many are done once that takes long."""
    start, is_long = monotonic(), False
    for done, item in enumerate(items):
        if is_long := monotonic() - start > _PATIENCE:
            report_progress(task, done, total)
        yield item
    if is_long:
        report_progress(task, total, total)


@contextmanager
def watching_progress(watcher: Progress) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def progress_stage(task: str, start: int, end: int) -> Iterator[None]:
    """Lets the block stand for so many percent of the work. What it reports is scaled to that, under this name."""
    outer = _watcher.get()

    def scaled(_task: str, done: int, total: int) -> None:
        if outer:
            outer(task, start + (end - start) * done // total, 100)

    scaled(task, 0, 1)
    with watching_progress(scaled):
        yield

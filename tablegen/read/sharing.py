"""Lets a reader give its pages to other processes, if whoever called for the reading allows that."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Protocol, TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


class Sharing(Protocol):
    """Has the work done for each job, and gives the results in the order of the jobs."""

    def __call__(
        self, work: Callable[[Job], Result], jobs: Sequence[Job], /
    ) -> AbstractContextManager[Iterator[Result]]: ...


_sharing: ContextVar[Sharing | None] = ContextVar("sharing", default=None)


def allowed_sharing() -> Sharing | None:
    return _sharing.get()


@contextmanager
def sharing_pages(sharing: Sharing | None) -> Iterator[None]:
    token = _sharing.set(sharing)
    try:
        yield
    finally:
        _sharing.reset(token)

"""The error that bad input raises, the warning about doubtful input, and the wording that goes with them."""

import errno
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from difflib import get_close_matches
from pathlib import Path

from tablegen.classes import frozen


@frozen
class Place:
    """Where in a user's file something stands. Rows count from 1, as in Excel and in a text editor."""

    file: Path | str
    row: int | None = None
    column: str | int | None = None
    part: str | None = None  # a sheet, a page or a TOML key

    def __str__(self) -> str:
        parts = [str(self.file), self.part]
        if self.row is not None:
            parts.append(f"row {self.row}")
        if self.column is not None:
            parts.append(f"column {self.column}")
        return ", ".join(part for part in parts if part)


@frozen
class CellPlace(Place):
    """A sheet or cell of a catalog that is one workbook. `column` is the name in the header, if it is known."""

    sheet: str = ""
    letters: str = ""

    @property
    def address(self) -> str:
        return f"{self.letters}{self.row}" if self.letters and self.row else ""

    def __str__(self) -> str:
        cell = f"cell {self.address}" if self.address else f"row {self.row}" if self.row else ""
        name = f" ({self.column})" if self.address and self.column not in (None, self.letters) else ""
        return ", ".join(filter(None, [str(self.file), self.sheet and f"sheet '{self.sheet}'", cell])) + name


def worded_for(place: Place | None, *, folder: str, workbook: str) -> str:
    """Chooses the words that suit the form of the catalog in which the place lies."""
    return workbook if isinstance(place, CellPlace) else folder


_surroundings: ContextVar[tuple[Place | None, str]] = ContextVar("surroundings", default=(None, ""))


class _Within:
    # A class, since a generator takes three times as long, and every name in every expression passes through here.
    def __init__(self, place: Place | None, lead: str) -> None:
        self._surroundings = place or _surroundings.get()[0], lead

    def __enter__(self) -> None:
        self._token = _surroundings.set(self._surroundings)

    def __exit__(self, *_: object) -> None:
        _surroundings.reset(self._token)


def within(place: Place | None, lead: str = "") -> AbstractContextManager[None]:
    """Gives the errors that arise in the block this place, unless they name one, and these opening words."""
    return _Within(place, lead)


class InputError(ValueError):
    """Something the user gave us cannot be used. The command line shows it and exits with status 2."""

    def __init__(self, problem: str, remedy: str = "", place: Place | None = None) -> None:
        around, lead = _surroundings.get()
        self.problem, self.remedy, self.place = lead + problem, remedy, place or around
        super().__init__(self.problem, self.remedy, self.place)

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}{self.problem} {self.remedy}".strip()


class InputWarning(UserWarning):
    """A number was computed, but from an input that is implausible or breaks a condition of use."""


def suggest(name: str, known: Iterable[str], most: int = 12) -> str:
    """Words the remedy for a misspelt name: the nearest valid one, or else the choices."""
    names = list(dict.fromkeys(known))
    by_folded = {candidate.casefold(): candidate for candidate in names}
    close = get_close_matches(name.casefold(), by_folded, n=1)
    if close:
        return f"Did you mean '{by_folded[close[0]]}'?"
    if not names:
        return "There is none to choose from."
    return f"Choose from: {', '.join(names[:most])}{', ...' if len(names) > most else '.'}"


def is_disk_full(error: OSError) -> bool:
    """Tells whether the disk is full, the user's quota spent, or the file as large as is allowed."""
    return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def refusing_depth(place: Place) -> Iterator[None]:
    """Refuses definitions that are each within their limits, but rest on one another too deeply to follow."""
    try:
        yield
    except RecursionError:
        raise InputError("The definitions rest on one another too deeply.", "Shorten their chain.", place) from None

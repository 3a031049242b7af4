"""Tells when the files of a catalog have been saved.

It polls, and does not ask the system for events, as watchfiles does. A catalog has a few dozen files, so a look takes
about a millisecond. Events do not arrive from many network drives, and a save by Excel is a burst of them, after which
one has to look at the files anyway.

A file is opened only once it is at rest: on Windows, Excel cannot move aside a file that is being read.
"""

import hashlib
import stat
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tablegen.catalog.folder import possible_inputs

_REST = 0.15  # seconds without a change, after which a save counts as complete
_LONG_REST = 1.5  # for a file that is gone, empty or locked, as it is in the middle of a save
_COARSEST_CLOCK = 2.5  # FAT and some servers keep a file's time to 2 s, so a second save within them may not show

_UNREADABLE = b"unreadable"

Digests = Mapping[Path, bytes]  # of the files that exist


class _Stamp(NamedTuple):
    size: int
    modified: int
    changed: int
    number: int


class InputFiles:
    """The files that a catalog may read, and what they held when its last build began."""

    def __init__(self, catalog: Path) -> None:
        self.digests: dict[Path, bytes] = {}
        self._catalog = catalog
        self._named: set[Path] = set()  # themes, logos, fonts and drawings, also those that are missing
        self._stamps: dict[Path, _Stamp] = {}
        self._touched: set[Path] = set()  # since their digests were taken
        self._recent: set[Path] = set()  # may change again without a new stamp
        self._since: float | None = None  # the last change of a stamp
        self.is_build_owed = False  # whatever the files hold
        self.is_any_save_enough = False  # for the next build, even one that changes nothing
        self.saved: list[Path] = []  # the files for whose sake the build is due

    def are_saved(self, now: float) -> bool:
        """Looks at the files, and tells whether a build is due. The first one always is."""
        stamps, is_first = self._look(), self._since is None
        if self._since is None or stamps != self._stamps:
            self._touched |= differing(stamps, self._stamps)
            self._stamps, self._since = stamps, now
        rest = _LONG_REST if is_first else now - self._since
        is_whole = all(path in stamps and stamps[path].size for path in self._touched)
        if rest < (_REST if is_whole else _LONG_REST):
            return False
        is_final = rest >= _COARSEST_CLOCK
        suspects = self._touched | (self._recent if is_final else set())
        digests = {path: digest for path, digest in self.digests.items() if path not in suspects}
        digests |= {path: _digest(path) for path in suspects & stamps.keys()}
        locked = {path for path in suspects if digests.get(path) == _UNREADABLE}
        if locked and rest < _LONG_REST:
            return False
        self._recent = locked if is_final else self._recent | suspects
        changed = differing(digests, self.digests) | (self._touched if self.is_any_save_enough else set())
        saved = [] if is_first else sorted(changed)
        is_due = is_first or self.is_build_owed or bool(saved)
        self.digests, self.saved, self._touched, self.is_build_owed = digests, saved, set(), False
        self.is_any_save_enough &= not is_due
        return is_due

    def include(self, path: Path) -> None:
        """Takes note of a file that the build is about to read."""
        self._named.add(path)
        if path not in self._stamps and (stamp := _stamp(path)):
            self._stamps[path], self.digests[path] = stamp, _digest(path)
            self._recent.add(path)

    def have_moved(self) -> bool:
        """Tells whether a file was saved since the build began. Another is then owed, even if the save is undone."""
        self.is_build_owed = self.is_build_owed or self._look() != self._stamps
        return self.is_build_owed

    def _look(self) -> dict[Path, _Stamp]:
        paths: Iterable[Path] = [self._catalog, *self._named]
        with suppress(OSError):  # a drive that is away for a moment has no files
            paths = [*paths, *possible_inputs(self._catalog)]
        return {path: stamp for path in paths if (stamp := _stamp(path))}


def differing(these: Mapping[Path, object], others: Mapping[Path, object]) -> set[Path]:
    return {path for path in {*these, *others} if these.get(path) != others.get(path)}


def _stamp(path: Path) -> _Stamp | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    is_file = stat.S_ISREG(status.st_mode)
    return _Stamp(status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino) if is_file else None


def _digest(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except OSError:
        return _UNREADABLE

"""Builds one catalog again, and says what came of it."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from tablegen.api import File
from tablegen.api.audit_files import audit_name
from tablegen.api.build import BuildOptions, audit_for, audit_remark, make_files
from tablegen.api.formats import Wanted
from tablegen.api.options import style_for
from tablegen.api.watch.inputs import Digests, InputFiles, differing
from tablegen.api.watch.outputs import OutputFiles
from tablegen.catalog.targets import Target, name_of
from tablegen.checking.model import Report
from tablegen.classes import frozen
from tablegen.errors import InputError, InputWarning, Place
from tablegen.progress import Progress, watching_progress
from tablegen.report.change_text import value_changes, verdict_changes
from tablegen.table.model import Book
from tablegen.table.products import products_of
from tablegen.tomlfile import noting_named_files

_RETRY_INTERVAL = 1.0  # seconds between two attempts on an output that is held open
_MOST_NAMED = 3  # files in one line


@frozen
class Listener:
    tell: Callable[[str], None]  # what has changed
    say: Callable[[str], None]  # any other message
    fail: Callable[[InputError | OSError], None]
    progress: Callable[[], AbstractContextManager[Progress]]


@frozen
class _Edition:
    """A build that succeeded."""

    book: Book
    report: Report | None
    files: dict[Path, bytes]
    warnings: set[str]
    digests: Digests | None  # of its inputs; None if one was saved meanwhile
    named_by_catalog: set[Path]
    named_by_theme: set[Path]


class WatchedCatalog:
    def __init__(
        self,
        target: Target,
        options: BuildOptions,
        wanted: Wanted,
        compute: Callable[[WatchedCatalog], Book],
        listener: Listener,
    ) -> None:
        self.target = target
        self.inputs = InputFiles(target.path)
        self.outputs = OutputFiles(options.output / name_of(target.path))
        self._options, self._wanted, self._compute, self._listener = options, wanted, compute, listener
        self._is_workbook = target.path.is_file()
        self._last: _Edition | None = None
        self._last_attempt = 0.0
        self.is_building = False  # it stays so after Ctrl-C

    @property
    def book(self) -> Book | None:
        return self._last.book if self._last else None

    def rebuild(self) -> None:
        if self.inputs.saved:
            self._listener.tell(f"\n{time.strftime('%H:%M:%S')} {_listed(self.inputs.saved)} changed.")
        try:
            with _gathering_warnings() as warned:
                self.is_building = True
                self._build(warned)
                self.is_building = False
        except Exception as error:
            self.is_building = False
            if self.inputs.have_moved():
                return  # a half-written file can cause any error, and its build follows
            if not isinstance(error, InputError | OSError):
                raise
            self.inputs.is_any_save_enough = True  # the cause may lie elsewhere, as a full disk does
            self._listener.fail(error)
            if self._last:
                self._listener.say(f"{self.outputs.folder} still holds the last good build.")
        finally:
            products_of.cache_clear()  # it would keep several earlier books in memory

    def write_waiting(self, now: float) -> None:
        if self.outputs.waiting and now - self._last_attempt >= _RETRY_INTERVAL:
            self._last_attempt = now
            try:
                written, removed = self.outputs.retry()
            except (InputError, OSError):
                return  # the user knows that it waits
            for verb, paths in (("Wrote", written), ("Removed", removed)):
                for path in paths:
                    self._listener.say(f"{verb} {path}, which is free again.")

    def _build(self, warned: list[str]) -> None:
        last, options, tell = self._last, self._options, self._listener.tell
        if self._is_workbook and not self.target.path.is_file():
            raise InputError("The workbook is gone.", "Save it under this name again.", Place(self.target.path))
        is_same_book, is_same_print, is_same_theme = self._unaffected()
        kept = last if is_same_book else None
        with self._noting() as named_by_catalog:
            book = kept.book if kept else self._compute(self)
        with self._noting(options.theme) as named_by_theme:
            style = style_for(book.catalog, options.lang, options.theme)
        if self.inputs.have_moved():
            return
        if last:
            tell("\n".join(value_changes(last.book, book, style.language)))
        said = self._say_new(warned, last.warnings if last else set())
        report = kept.report if kept and is_same_print else audit_for(book, self._wanted)
        if last and (lines := verdict_changes(last.report, report, style.language)):
            tell("\n".join(lines))
        earlier = kept.files if kept and is_same_theme else {}
        audit = self.outputs.folder / audit_name(book.catalog)
        files = {path: content for path, content in earlier.items() if path.with_suffix("") != audit}
        with self._listener.progress() as progress, watching_progress(progress):
            files |= make_files(book, style, report, options, self._wanted, only_audit=bool(earlier))
        self._say_new(warned, said)
        digests = None if self.inputs.have_moved() else dict(self.inputs.digests)
        written, removed = self.outputs.update(files)
        standing = {*warned, *(kept.warnings if kept else ())}
        named_by_catalog = kept.named_by_catalog if kept else named_by_catalog
        self._last = _Edition(book, report, files, standing, digests, named_by_catalog, named_by_theme)
        self._say_written(written, removed, audit_remark(book, report, self._wanted))

    def _unaffected(self) -> tuple[bool, bool, bool]:
        """Tells which still are as in the last good build: the computed book, the prints, and the theme."""
        last = self._last
        if last is None or last.digests is None:
            return False, False, False
        changed = differing(self.inputs.digests, last.digests)
        prints = {path for path in changed if path.parent == self.target.path / "published"}
        theme = changed & last.named_by_theme
        of_catalog = changed - prints - theme or changed & last.named_by_catalog
        return not of_catalog, not prints, not theme

    @contextmanager
    def _noting(self, given: File | None = None) -> Iterator[set[Path]]:
        """Watches the given file, and each that a file names within the block, from before it is read."""
        named: set[Path] = set()

        def note(path: Path) -> None:
            named.add(path)
            self.inputs.include(path)

        if given:
            note(Path(given))
        with noting_named_files(note):
            yield named

    def _say_new(self, warned: list[str], known: set[str]) -> set[str]:
        for text in dict.fromkeys(warned):
            if text not in known:
                self._listener.say(f"Warning: {text}")
        return known.union(warned)

    def _say_written(self, written: list[Path], removed: list[Path], remark: str) -> None:
        say, folder = self._listener.say, self.outputs.folder
        count = f"{len(written)} file{'s' * (len(written) != 1)}"
        is_current = not (written or self.outputs.waiting)
        say(f"{f'{folder} is up to date.' if is_current else f'Wrote {count} to {folder}.'} {remark}".strip())
        if removed:
            say(f"Removed {_listed(removed)}, which the catalog no longer gives.")
        for path in self.outputs.waiting:
            say(f"{path} is open in another program or write-protected, and out of date. It follows once it is free.")


@contextmanager
def _gathering_warnings() -> Iterator[list[str]]:
    """Gathers every warning, also those that Python would hold back because it has shown them before."""
    warned: list[str] = []
    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = lambda message, *_, **__: warned.append(str(message))
        yield warned


def _listed(paths: Sequence[Path]) -> str:
    more = len(paths) - _MOST_NAMED
    return ", ".join(map(str, paths[:_MOST_NAMED])) + f" and {more} more" * (more > 0)

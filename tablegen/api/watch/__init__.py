"""tablegen build --watch"""

import gc
import time
from collections.abc import Sequence
from typing import NoReturn

from tablegen.api.build import BuildOptions, targets_to_build
from tablegen.api.formats import Wanted
from tablegen.api.options import language_for
from tablegen.api.watch.rebuilding import Listener, WatchedCatalog
from tablegen.catalog.settings import given_settings
from tablegen.catalog.targets import TargetName
from tablegen.table.book import compute_target, require_read_in
from tablegen.table.model import Book

__all__ = ["Listener", "Watch"]

_INTERVAL = 0.2  # seconds between two looks at the files


class Watch:
    """Builds each catalog at the first step, and again at the step at which a save of it has come to rest."""

    def __init__(self, targets: Sequence[TargetName], options: BuildOptions, listener: Listener) -> None:
        """Refuses a wrong command line, which no save can put right."""
        self._settings = given_settings(options.settings, options.accept)
        wanted = Wanted.of(options.formats, options.table_width)
        language_for(options.lang)
        self._listener = listener
        self._catalogs = [
            WatchedCatalog(target, options, wanted, self._compute, listener)
            for target in targets_to_build(targets, options.output)
        ]

    def run(self) -> NoReturn:
        try:
            while True:
                # The command line switches the collector off, and records refer to one another in circles.
                gc.collect(2 if self.step(time.monotonic()) else 0)
                time.sleep(_INTERVAL)
        finally:
            for catalog in (catalog for catalog in self._catalogs if catalog.is_building):
                self._listener.say(f"Stopped before {catalog.outputs.folder} was brought up to date.")
            for path in (path for catalog in self._catalogs for path in catalog.outputs.waiting):
                self._listener.say(f"{path} was never free to be replaced, and is still out of date.")

    def step(self, now: float) -> bool:
        """Looks at the files once, and does what is due. Tells whether that was a build."""
        due = [catalog for catalog in self._catalogs if catalog.inputs.are_saved(now)]
        if due and self._settings:  # another catalog may now read the setting for which one was refused
            due = [catalog for catalog in self._catalogs if catalog in due or not catalog.book]
        for catalog in due:
            catalog.rebuild()
        for catalog in self._catalogs:
            catalog.write_waiting(now)
        if due and not any(catalog.inputs.is_build_owed for catalog in due):
            self._listener.say("Watching for changes. Ctrl+C ends.")
        return bool(due)

    def _compute(self, catalog: WatchedCatalog) -> Book:
        """Computes a catalog. As in a single build, it is enough that one of the catalogs reads a setting."""
        books = [compute_target(catalog.target, self._settings)]
        for other in self._catalogs:
            if other is not catalog and self._settings.keys() - {name for book in books for name in book.settings}:
                books.append(other.book or compute_target(other.target, self._settings))
        require_read_in(books, self._settings)
        return books[0]

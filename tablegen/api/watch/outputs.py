"""Keeps a catalog's output folder like that of a fresh build, touching as little as it can."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from tablegen.api.interrupts import uninterrupted
from tablegen.api.output import HeldFileError, write_files


class OutputFiles:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.waiting: list[Path] = []  # are to be replaced or removed, but another program holds them
        self._wanted: Mapping[Path, bytes] = {}
        self._own: dict[Path, bytes] = {}  # what this watch has put there, and so may remove

    def update(self, files: Mapping[Path, bytes]) -> tuple[list[Path], list[Path]]:
        """Makes the folder hold these files. Returns those that it wrote, and those that it removed."""
        done = self._settle(files, [*(self._own.keys() - files.keys()), *files])
        self._wanted = files
        return done

    def retry(self) -> tuple[list[Path], list[Path]]:
        return self._settle(self._wanted, self.waiting)

    def _settle(self, files: Mapping[Path, bytes], paths: list[Path]) -> tuple[list[Path], list[Path]]:
        outdated = {path: files[path] for path in paths if path in files and not _holds(path, files[path])}
        held = []
        with uninterrupted():
            while outdated:
                try:
                    write_files(outdated)
                    break
                except HeldFileError as error:
                    assert error.place
                    held.append(Path(error.place.file))
                    del outdated[held[-1]]
            self._own |= {path: files[path] for path in paths if path in files and path not in held}
            removed = []
            for path in sorted(set(paths) - files.keys()):
                try:
                    removed += [path] * self._remove(path, files)
                except PermissionError:
                    held.append(path)
            self.waiting = held
        return list(outdated), removed

    def _remove(self, path: Path, files: Mapping[Path, bytes]) -> bool:
        """Removes the output of what is gone from the catalog, unless someone has changed it since."""
        # Where capitals do not count, a table renamed from `Shear` to `shear` still has the same file.
        namesakes = (other for other in files if str(other).casefold() == str(path).casefold())
        is_gone = not path.is_file() or any(other.exists() and path.samefile(other) for other in namesakes)
        is_own = not is_gone and path.read_bytes() == self._own[path]
        if is_own:
            path.unlink()
            with suppress(OSError):  # it still holds files
                path.parent.rmdir()
        del self._own[path]
        return is_own


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False

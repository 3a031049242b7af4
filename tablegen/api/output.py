"""Writes files whole or not at all."""

import os
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from tablegen.api.interrupts import uninterrupted
from tablegen.errors import InputError, Place, is_disk_full

Content = bytes | Iterable[bytes]


class HeldFileError(InputError):
    """A file may not be replaced, most likely because Windows keeps it for a program that has it open."""


def write_files(files: Mapping[Path, Content], keep: Iterable[Path | None] = ()) -> list[Path]:
    """Replaces all the files or none. `keep` are inputs, which must survive."""
    kept = {path.resolve() for path in keep if path}
    new_folders: set[Path] = set()
    try:
        for path in files:
            with _reporting_failure(path):
                _require_replaceable(path, kept)
                new_folders.update(folder for folder in path.parents if not folder.exists())
        for path, content in files.items():
            with _reporting_failure(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                with _beside(path, "part").open("wb") as file:
                    file.writelines([content] if isinstance(content, bytes) else content)
        with uninterrupted():
            _swap_in(files)
    except BaseException:
        with uninterrupted():
            _remove(Path.unlink, (_beside(path, "part") for path in files))
            _remove(Path.rmdir, sorted(new_folders, reverse=True))
        raise
    return list(files)


def _swap_in(paths: Collection[Path]) -> None:
    """Sets all old files aside before the new ones come in, since Windows moves no file that is held open."""
    moves = [(path, path, _beside(path, "old")) for path in paths if os.path.lexists(path)]
    moves += [(path, _beside(path, "part"), path) for path in paths]
    with ExitStack() as undo:
        for path, source, target in moves:
            with _reporting_failure(path):
                source.replace(target)
            undo.callback(target.replace, source)
        undo.pop_all()
    _remove(Path.unlink, (_beside(path, "old") for path in paths))


def _beside(path: Path, ending: str) -> Path:
    return path.parent / f".{path.name}.{os.getpid()}.{ending}"


def _remove(remove: Callable[[Path], None], paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            remove(path)


@contextmanager
def _reporting_failure(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "Make room on the disk" if is_disk_full(error) else "If it is open in Excel or a viewer, close it"
        raise (HeldFileError if isinstance(error, PermissionError) else InputError)(
            f"The file cannot be written: {str(error.strerror).rstrip('.')}.",
            f"{remedy} and run again; or choose another place with -o.",
            Place(path),
        ) from None


def _require_replaceable(path: Path, kept: set[Path]) -> None:
    if path.resolve() in kept:
        raise InputError("This is an input, and would be overwritten.", "Choose another place with -o.", Place(path))
    if path.exists():
        path.open("r+b").close()  # a folder or a write-protected file could be moved aside, but must stay


def refuse_catalog_folder(folder: Path, catalog: Path) -> None:
    """Refuses to write among a catalog's inputs, where a workbook would replace one or be read as a spec."""
    inputs = [catalog.parent, catalog.resolve().parent] if catalog.is_file() else [catalog, catalog / "published"]
    if folder.resolve() in map(Path.resolve, inputs):
        raise InputError(f"The output would land among the inputs in {inputs[0]}.", "Choose another folder with -o.")

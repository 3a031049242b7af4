"""Writes files whole or not at all."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from tablegen.errors import InputError, Place

Content = bytes | Iterable[bytes]


def write_files(files: Mapping[Path, Content], keep: Iterable[Path | None] = ()) -> list[Path]:
    """No file is replaced until all are written beside their places. `keep` are inputs, which must survive."""
    kept = {path.resolve() for path in keep if path}
    staged = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in files}
    current = Path()
    try:
        for current in files:
            _require_replaceable(current, kept)
        for current, content in files.items():
            current.parent.mkdir(parents=True, exist_ok=True)
            with staged[current].open("wb") as file:
                file.writelines([content] if isinstance(content, bytes) else content)
        for current in files:
            staged[current].replace(current)
    except OSError as error:
        raise InputError(
            f"The file cannot be written: {error.strerror}.",
            "If it is open in Excel or a viewer, close it and run again; or choose another place with -o.",
            Place(current),
        ) from None
    finally:
        for path in staged.values():
            with suppress(OSError):
                path.unlink()
    return list(files)


def _require_replaceable(path: Path, kept: set[Path]) -> None:
    if path.resolve() in kept:
        raise InputError("This is an input, and would be overwritten.", "Choose another place with -o.", Place(path))
    if path.exists():
        path.open("r+b").close()  # Windows refuses this while Excel has the file open


def refuse_catalog_folder(folder: Path, catalog: Path) -> None:
    """A workbook written there would be read as a spec the next time, or replace one."""
    if folder.resolve() in (catalog.resolve(), catalog.resolve() / "published"):
        raise InputError(f"The output would land among the inputs in {catalog}.", "Choose another folder with -o.")

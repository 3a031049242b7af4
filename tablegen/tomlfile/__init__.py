"""A TOML file that a user wrote, checked against a model, with errors that name the line."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Self

from tablegen.errors import InputError, Place
from tablegen.read.encoding import decode
from tablegen.tomlfile.lines import KeyPath, key_lines
from tablegen.tomlfile.located import Origin, TomlTable, located
from tablegen.tomlfile.parsing import parse_toml
from tablegen.tomlfile.validation import as_written

MAX_BYTES = 2_000_000

_note_named: ContextVar[Callable[[Path], None] | None] = ContextVar("note_named", default=None)


# Many tables of a catalog use one base file.
@lru_cache(maxsize=64)
def _read(text: str, path: Path, used_at: Place | None) -> TomlTable:
    data, understood = parse_toml(text, path)
    lines = {} if used_at else key_lines(understood)

    def locate(key_path: KeyPath) -> Place:
        keys = [step for step in key_path if isinstance(step, str)]
        key = f"key '{keys[-1]}'" if keys else None
        if used_at:
            return replace(used_at, part=key and f"{key} of the standard definition")
        return Place(path, lines[key_path], part=key)

    return located(data, Origin(locate, ()))


class TomlFile:
    def __init__(self, path: Path, used_at: Place | None = None) -> None:
        """Reads the file. Users cannot edit a standard definition, so its values are placed at `used_at`."""
        self.path = path
        self.used_at = used_at
        try:
            if path.stat().st_size > MAX_BYTES:
                raise InputError(f"The file is larger than {MAX_BYTES // 10**6} MB.", "Split it.", Place(path))
            self.data = _read(decode(path.read_bytes(), path, "Save it as 'UTF-8'."), path, used_at)
        except OSError as error:
            raise InputError(f"The file cannot be read: {error.strerror}.", "Check its name.", Place(path)) from None
        except RecursionError:
            raise InputError("Its tables or lists nest too deeply.", "Check its brackets.", Place(path)) from None

    @classmethod
    def holding(cls, data: TomlTable, path: Path) -> Self:
        """Stands in for a file that does not exist, with values that were written elsewhere."""
        file = cls.__new__(cls)
        file.path, file.used_at, file.data = path, None, data
        return file

    @classmethod
    def of_text(cls, text: str, path: Path) -> Self:
        """Stands in for a file that has not been written."""
        return cls.holding(_read(text, path, None), path)

    def place(self, *key_path: str | int) -> Place:
        return self.data.place(*key_path)

    def require_format(self, newest: int) -> None:
        version, place = self.data.get("format"), self.place("format")
        if version is None:
            raise InputError("The format version is missing.", f"Begin with `format = {newest}`.", place)
        if type(version) is not int or version < 1:
            raise InputError(
                f"{as_written(version)} is no format version: that is a whole number from 1, without quotes.",
                f"Write `format = {newest}`.",
                place,
            )
        if version > newest:
            raise InputError(
                f"This is format {version}; this tablegen reads up to {newest}.", "Update tablegen.", place
            )


@contextmanager
def noting_named_files(note: Callable[[Path], None]) -> Iterator[None]:
    """Tells of each file that a user's file names within the block, before it is read. All of them pass `inside`."""
    token = _note_named.set(note)
    try:
        yield
    finally:
        _note_named.reset(token)


def inside(folder: Path, path: Path, place: Place | None = None) -> Path:
    """Gives the path back, or refuses it if it leads out of the folder, as `..` or a link may."""
    if note := _note_named.get():
        note(path)
    if not path.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"'{path}' lies outside {folder}.", "Copy the file into that folder.", place or Place(path))
    return path

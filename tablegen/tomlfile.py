"""A TOML file that a user wrote, checked against a model, with errors that name the line."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from tablegen.errors import InputError, Place, suggest
from tablegen.read.encoding import decode

MAX_BYTES = 2_000_000
_KEY = re.compile(r'(?m)(?:^|[\s{,.\["])([\w-]+)(?="?\s*(?:=|\]|\.\w+\s*=))')


class Strict(BaseModel):
    """A misspelt key is an error, and no value is quietly turned into another type."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)


Model = TypeVar("Model", bound=Strict)


# Many tables of a catalog use one base file. Nobody changes what this returns.
_parsed = lru_cache(maxsize=64)(tomllib.loads)


class TomlFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            if path.stat().st_size > MAX_BYTES:
                raise InputError(f"The file is larger than {MAX_BYTES // 10**6} MB.", "Split it.", Place(path))
            self.text = re.sub(r"\r\n?", "\n", decode(path.read_bytes(), path))
            self.data = _parsed(self.text)
        except InputError as error:
            raise InputError(error.problem, error.remedy.replace("CSV UTF-8", "UTF-8"), error.place) from None
        except OSError as error:
            raise InputError(f"The file cannot be read: {error.strerror}.", "Check its name.", Place(path)) from None
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            problem, _, position = str(error).partition(" (at ")
            raise InputError(
                f"This is not valid TOML: {problem}.",
                'Text needs "straight" quotes, a number needs a decimal point, and a key may stand only once.',
                Place(path, *map(int, re.findall(r"\d+", position))),  # type: ignore[arg-type]
            ) from None

    @cached_property
    def _key_offsets(self) -> dict[str, int]:
        """Where each key first stands."""
        return {found[1]: found.start(1) for found in reversed(list(_KEY.finditer(self.text)))}

    def place(self, key: str, value: object = None) -> Place:
        """The line on which a key is set: by its text if it has one, else the first line with that key."""
        start = self.text.find(f'"{value}"') if isinstance(value, str) else -1
        start = start if start >= 0 else self._key_offsets.get(key, -1)
        return Place(self.path, self.text.count("\n", 0, start) + 1 if start >= 0 else None, part=f"key '{key}'")

    def require_format(self, newest: int) -> None:
        version = self.data.get("format")
        if not isinstance(version, int) or version < 1:
            raise InputError("The format version is missing.", f"Begin with `format = {newest}`.", Place(self.path, 1))
        if version > newest:
            raise InputError(
                f"This is format {version}; this tablegen reads up to {newest}.",
                "Update tablegen.",
                self.place("format"),
            )

    def validate(self, model: type[Model], data: dict[str, Any] | None = None) -> Model:
        try:
            return model.model_validate(self.data if data is None else data, context=self)
        except ValidationError as failure:
            # A misspelt key also makes its right spelling go missing; the misspelling says more.
            error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
        if isinstance(own := error.get("ctx", {}).get("error"), InputError):
            raise own
        key = next((part for part in reversed(error["loc"]) if isinstance(part, str)), "")
        place = self.place(key, None if error["type"] == "extra_forbidden" else error["input"])
        if error["type"] == "extra_forbidden":
            raise InputError(f"'{key}' is not a known key here.", suggest(key, _keys(model, error["loc"]), 30), place)
        if error["type"] == "missing":
            raise InputError(f"'{key}' is missing.", f"Add `{key} = ...`.", Place(self.path))
        raise InputError(f"{str(error['input'])[:80]} does not fit '{key}'.", f"{error['msg']}.", place)


def _keys(model: type[Strict], path: tuple[int | str, ...]) -> list[str]:
    """The keys of the model that holds the last part of the path."""
    for part in path[:-1]:
        if part in model.model_fields:
            model = next(_models_in(model.model_fields[str(part)].annotation), model)
    return list(model.model_fields)


def _models_in(annotation: Any) -> Iterator[type[Strict]]:
    if isinstance(annotation, type) and not hasattr(annotation, "__args__") and issubclass(annotation, Strict):
        yield annotation
    for inner in getattr(annotation, "__args__", ()):
        yield from _models_in(inner)


def inside(folder: Path, path: Path, place: Place | None = None) -> Path:
    """The path, unless it leads out of the folder, as `..` or a link may."""
    if not path.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"'{path}' lies outside {folder}.", "Copy the file into that folder.", place or Place(path))
    return path

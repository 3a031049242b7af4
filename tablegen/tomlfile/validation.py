"""Checks a TOML table against a model, with errors that name the line."""

import json
from collections.abc import Callable, Iterator
from functools import cache
from typing import Self, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, model_validator

from tablegen.errors import InputError, suggest
from tablegen.tomlfile.lines import KeyPath
from tablegen.tomlfile.located import Origin, TomlTable

_LONGEST_SHOWN = 80  # characters of a value in a message


class Strict(BaseModel):
    """A misspelt key is an error, and no value is quietly turned into another type."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)

    @classmethod
    def of(cls, **values: object) -> Self:
        """Makes one from values that no file holds, and that so need no check. It shares its defaults with others."""
        return cls._blank().model_copy(update=values)

    @classmethod
    @cache
    def _blank(cls) -> Self:
        return cls.model_construct()  # which is slow, as it copies each default

    @model_validator(mode="wrap")
    @classmethod
    def _keep_track_of_table(
        cls, table: object, validate_fields: Callable[[object], Self], info: ValidationInfo
    ) -> Self:
        """Notes which table is being validated, since pydantic tells a field's validator only its key."""
        open_tables = [] if info.context is None else info.context
        open_tables.append(table)
        try:
            return validate_fields(table)
        finally:
            open_tables.pop()


Model = TypeVar("Model", bound=Strict)


def field_origin(info: ValidationInfo, key: str | None = None) -> Origin:
    """Tells where a field of the table that is being validated was written."""
    assert info.context
    return info.context[-1].origins[key or info.field_name]


def as_written(value: object) -> str:
    """Writes a value for a message, with the quotes that tell "2" from 2."""
    return json.dumps(value, ensure_ascii=False, default=str, separators=(", ", " = "))[:_LONGEST_SHOWN]


def validate(model: type[Model], table: TomlTable) -> Model:
    try:
        return model.model_validate(table, context=[])
    except ValidationError as failure:
        # A misspelt key also makes its right spelling go missing; the misspelling says more.
        error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
    if isinstance(cause := error.get("ctx", {}).get("error"), InputError):
        raise cause
    key = next((part for part in reversed(error["loc"]) if isinstance(part, str)), "")
    place = table.place(*error["loc"])
    if error["type"] == "extra_forbidden":
        raise InputError(f"'{key}' is not a known key here.", suggest(key, _keys(model, error["loc"]), 30), place)
    if error["type"] == "missing":
        raise InputError(f"'{key}' is missing.", f"Add `{key} = ...`.", place)
    remedy = "It takes keys with values, as in { key = ... }" if error["type"] == "model_type" else error["msg"]
    raise InputError(f"{as_written(error['input'])} does not fit '{key}'.", f"{remedy}.", place)


def _keys(model: type[Strict], path: KeyPath) -> list[str]:
    """Gives the keys of the model that holds the last part of the path."""
    for part in path[:-1]:
        if part in model.model_fields:
            model = next(_models_in(model.model_fields[str(part)].annotation), model)
    return list(model.model_fields)


def _models_in(annotation: object) -> Iterator[type[Strict]]:
    if isinstance(annotation, type) and not hasattr(annotation, "__args__") and issubclass(annotation, Strict):
        yield annotation
    for inner in getattr(annotation, "__args__", ()):
        yield from _models_in(inner)

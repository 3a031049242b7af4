"""TOML tables and arrays that know where each of their values was written, also after several files are merged."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from tablegen.errors import Place
from tablegen.tomlfile.lines import KeyPath

_CONTAINERS = dict | list


class Origin(NamedTuple):
    """A key path in a file."""

    locate: Callable[[KeyPath], Place]
    path: KeyPath

    @classmethod
    def at(cls, place: Place) -> Origin:
        """Makes the origin of a value that stands at one place with all its parts, as in a cell."""
        return cls(lambda _: place, ())

    def place(self) -> Place:
        return self.locate(self.path)


class TomlTable(dict[str, Any]):
    """Is never changed once made, because many tables may use one base file."""

    def __init__(self, origin: Origin, entries: Iterable[tuple[str, object, Origin]] = ()) -> None:
        self.origin = origin
        self.origins: dict[str, Origin] = {}
        for key, value, written_at in entries:
            self[key], self.origins[key] = value, written_at

    def entries(self) -> list[tuple[str, object, Origin]]:
        return [(key, value, self.origins[key]) for key, value in self.items()]

    def overlaid(self, other: TomlTable) -> TomlTable:
        """Joins the keys of both tables. Where both have a key, that of `other` counts."""
        return self._with(other.origin, other, other.origins)

    def with_value(self, key: str, value: object, origin: Origin | None = None) -> TomlTable:
        return self._with(self.origin, {key: value}, {key: origin or self.origins.get(key, self.origin)})

    def _with(self, origin: Origin, values: Mapping[str, object], origins: dict[str, Origin]) -> TomlTable:
        table = TomlTable(origin)
        table.update({**self, **values})
        table.origins = self.origins | origins
        return table

    def without(self, *keys: str) -> TomlTable:
        table = self._with(self.origin, {}, {})
        for key in self.keys() & keys:
            del table[key], table.origins[key]
        return table

    def origin_of(self, *path: str | int) -> Origin:
        """Tells where the value at this path was written, or else where the table is that lacks it."""
        value: Any = self
        origin = self.origin
        for step in path:
            if not isinstance(value, TomlTable | TomlArray) or step not in value.origins:
                break
            origin, value = value.origins[step], value[step]  # type: ignore[index]
        return origin

    def place(self, *path: str | int) -> Place:
        return self.origin_of(*path).place()


class TomlArray(list[Any]):
    def __init__(self, entries: Iterable[tuple[object, Origin]]) -> None:
        self.origins: dict[int, Origin] = {}
        for index, (value, origin) in enumerate(entries):
            self.append(value)
            self.origins[index] = origin

    @classmethod
    def of_tables(cls, tables: Iterable[TomlTable]) -> TomlArray:
        return cls((table, table.origin) for table in tables)

    def entries(self) -> list[tuple[object, Origin]]:
        return list(zip(self, self.origins.values(), strict=True))


def one_or_many(value: object, origin: Origin) -> list[tuple[object, Origin]]:
    """Gives the items of an array, or else the single value, each with its origin."""
    return value.entries() if isinstance(value, TomlArray) else [(value, origin)]


def located(value: Any, origin: Origin) -> Any:
    """Rebuilds what tomllib gave, with a TomlTable for each dict and a TomlArray for each list."""
    if not isinstance(value, _CONTAINERS):
        return value
    locate, path = origin
    if isinstance(value, list):
        origins = [Origin(locate, (*path, index)) for index in range(len(value))]
        return TomlArray(zip(map(located, value, origins), origins, strict=True))
    origins = [Origin(locate, (*path, key)) for key in value]
    return TomlTable(origin, zip(value, map(located, value.values(), origins), origins, strict=True))

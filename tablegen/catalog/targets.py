"""What a TARGET names: a bundled catalog or a folder, whole or with one of its tables."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from tablegen.errors import InputError, suggest

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the catalogs inside the package; in a checkout they lie beside it.
BUNDLED = _PACKAGE / "specs" if (_PACKAGE / "specs").is_dir() else _PACKAGE.parent / "specs"

TargetName = str | PathLike[str]


class Target(NamedTuple):
    folder: Path
    tables: tuple[str, ...] = ()  # none means all


def bundled() -> dict[str, Path]:
    return {path.parent.name: path.parent for path in sorted(BUNDLED.glob("*/catalog.toml"))}


def find_target(name: TargetName) -> Target:
    """Finds a catalog by name. A folder of the user's comes before a bundled catalog."""
    if not isinstance(name, str | PathLike):
        raise InputError(f"{name!r} is no target.", 'Give each as an argument of its own: "spax", "hbs/timber".')
    path = Path(name)
    if path.name == "catalog.toml":
        path = path.parent
    if folder := _catalog_at(path):
        return Target(folder)
    if path.name and (folder := _catalog_at(path.parent)):
        return Target(folder, (path.name,))
    if path.is_dir():
        raise InputError(f"The folder {path} has no catalog.toml.", "Start a catalog with `tablegen new DIR`.")
    raise InputError(
        f"'{path}' is neither a catalog folder nor a bundled catalog.", suggest((path.parts or [""])[0], bundled())
    )


def find_targets(names: Sequence[TargetName]) -> list[Target]:
    """Finds each catalog once, with all that is asked of it. No name at all means every bundled catalog."""
    wanted: dict[Path, Target] = {}
    for target in [find_target(name) for name in names] or [Target(folder) for folder in bundled().values()]:
        before = wanted.get(target.folder.resolve(), target)
        tables = tuple(dict.fromkeys(before.tables + target.tables)) if before.tables and target.tables else ()
        wanted[target.folder.resolve()] = Target(target.folder, tables)
    return list(wanted.values())


def _catalog_at(path: Path) -> Path | None:
    return path if (path / "catalog.toml").is_file() else bundled().get(str(path).lower())

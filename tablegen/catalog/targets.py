"""What a TARGET names: a bundled catalog, a folder or a workbook, whole or with one of its tables."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from tablegen.errors import InputError, Place, suggest

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the catalogs inside the package; in a checkout they lie beside it.
BUNDLED = _PACKAGE / "specs" if (_PACKAGE / "specs").is_dir() else _PACKAGE.parent / "specs"

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".ods", ".xls")
_FILE_SUFFIXES = (".pdf", ".csv", ".xlsx", ".xls", ".ods", ".png", ".jpg")

TargetName = str | PathLike[str]


class Target(NamedTuple):
    path: Path
    tables: tuple[str, ...] = ()  # none means all


def name_of(catalog: Path) -> str:
    """Gives the name under which a catalog's output is written."""
    return catalog.stem if catalog.is_file() else catalog.resolve().name


def bundled() -> dict[str, Path]:
    return {path.parent.name: path.parent for path in sorted(BUNDLED.glob("*/catalog.toml"))}


def is_sheet(name: object) -> bool:
    """Tells whether a name is that of a maker's sheet: any file that is no catalog."""
    path = Path(name) if isinstance(name, str | PathLike) else None
    if path is None or not path.is_file() or path.suffix.lower() == ".toml":
        return False
    from tablegen.catalog.workbook import is_catalog_workbook

    return not (path.suffix.lower() in WORKBOOK_SUFFIXES and is_catalog_workbook(path))


def find_target(name: TargetName) -> Target:
    """Finds a catalog by name. The user's own comes before a bundled one. A file is looked into when it is loaded."""
    if not isinstance(name, str | PathLike):
        raise InputError(f"{name!r} is no target.", 'Give each as an argument of its own: "spax", "hbs/timber".')
    path = Path(name)
    if path.name == "catalog.toml":
        path = path.parent
    if found := _catalog_at(path):
        return Target(found)
    if path.name and (found := _catalog_at(path.parent)):
        return Target(found, (path.name,))
    if path.is_dir():
        raise InputError(f"The folder {path} has no catalog.toml.", "Start a catalog with `tablegen new DIR`.")
    if path.suffix.lower() in _FILE_SUFFIXES and not path.exists():
        alike = [file.name for file in path.parent.glob("*") if path.stem.casefold() in file.name.casefold()]
        remedy = f"Did you mean '{min(alike, key=len)}'?" if alike else "Check its name and folder."
        raise InputError("There is no such file.", f"{remedy} Put a name with spaces in quotation marks.", Place(path))
    known = [*bundled(), *(book.name for book in sorted(Path().glob("[!~.]*.xlsx")) if book.stem in path.parts)]
    problem = f"'{path}' is neither a catalog folder or workbook nor a bundled catalog."
    raise InputError(problem, suggest((path.parts or [""])[0], known))


def find_targets(names: Sequence[TargetName]) -> list[Target]:
    """Finds each catalog once, with all that is asked of it. No name at all means every bundled catalog."""
    wanted: dict[Path, Target] = {}
    for target in [find_target(name) for name in names] or [Target(folder) for folder in bundled().values()]:
        before = wanted.get(target.path.resolve(), target)
        tables = tuple(dict.fromkeys(before.tables + target.tables)) if before.tables and target.tables else ()
        wanted[target.path.resolve()] = Target(target.path, tables)
    return list(wanted.values())


def _catalog_at(path: Path) -> Path | None:
    is_catalog = (path / "catalog.toml").is_file() or (path.suffix.lower() in WORKBOOK_SUFFIXES and path.is_file())
    return path if is_catalog else bundled().get(str(path).lower())

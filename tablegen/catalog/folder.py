"""Finds and reads the files of a catalog that is a folder."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from tablegen.catalog.names import unbound
from tablegen.catalog.schema import FORMAT, About, KnownDeviation, KnownDeviations, SpecOptions, TableDefinition
from tablegen.catalog.source import Source
from tablegen.catalog.specs import Spec, load_spec
from tablegen.errors import InputError, Place
from tablegen.tomlfile import TomlFile, inside
from tablegen.tomlfile.validation import validate

_DATA_SUFFIXES = (".csv", ".xlsx")
# People keep such files beside a catalog as the originals of its data, so they count only where nothing else serves.
_SPARE_SUFFIXES = (".xls", ".ods")


def read_folder(folder: Path) -> Source:
    main = TomlFile(inside(folder, folder / "catalog.toml"))
    main.require_format(FORMAT)
    return Source(main, _definition_files(folder, "tables"), _definition_files(folder, "charts"))


def possible_inputs(catalog: Path) -> list[Path]:
    """Lists the files that count just by lying in the catalog's folder, its prints among them."""
    data = [
        path for folder in ("", "published") for path in _visible(catalog / folder, _DATA_SUFFIXES + _SPARE_SUFFIXES)
    ]
    definitions = [path for kind in ("tables", "charts") for path in _visible(catalog / kind, [".toml"])]
    return [catalog / "catalog.toml", catalog / "findings.toml", *data, *definitions]


def _visible(folder: Path, suffixes: Collection[str]) -> list[Path]:
    """Lists a folder's files, without hidden ones and Excel's lock files."""
    paths = folder.iterdir() if folder.is_dir() else ()
    return [path for path in paths if path.suffix.lower() in suffixes and not path.name.startswith((".", "~$"))]


def files_in(catalog: Path, folder: Path, suffixes: Collection[str]) -> list[Path]:
    """Lists a folder's visible files in natural order."""
    wanted = _visible(inside(catalog, folder), suffixes) if folder.is_dir() else []
    return sorted(
        (inside(catalog, path) if path.is_symlink() else path for path in wanted), key=lambda path: _natural(path.stem)
    )


def data_files(catalog: Path, folder: Path, is_wanted: Callable[[str], bool]) -> list[Path]:
    """Lists a folder's CSV and .xlsx files, and the .xls and .ods files of the wanted names that those leave open."""
    paths = files_in(catalog, folder, _DATA_SUFFIXES + _SPARE_SUFFIXES)
    taken = {path.stem for path in paths if path.suffix.lower() not in _SPARE_SUFFIXES}
    return [
        path
        for path in paths
        if path.suffix.lower() not in _SPARE_SUFFIXES or (path.stem not in taken and is_wanted(path.stem))
    ]


def _natural(name: str) -> list[tuple[int, str]]:
    """Makes a sort key by which 7.3b comes before 7.12."""
    return [(int(digits or -1), rest) for digits, rest in re.findall(r"(\d*)(\D*)", name)]


def _definition_files(folder: Path, kind: str) -> list[TomlFile]:
    return [TomlFile(path) for path in files_in(folder, folder / kind, [".toml"]) if not path.name.startswith("_")]


def specs_in(
    folder: Path,
    about: About,
    tables: list[TableDefinition],
    expected: Collection[str],
    usual_keys: Mapping[str, Sequence[str]],
) -> dict[str, Spec]:
    swept = {axis.spec for table in tables for node in table.descendants() for axis in node.over}
    specs: dict[str, Spec] = {}
    for path in data_files(folder, folder, lambda name: name in {*about.spec, *swept, *usual_keys}):
        if path.stem in specs:
            raise InputError(f"{specs[path.stem].label} holds the same spec.", "Remove one of the two.", Place(path))
        options = about.spec.get(path.stem, SpecOptions.of())
        specs[path.stem] = load_spec(path, options, expected, usual_keys.get(path.stem, ()))
    for path in data_files(folder, folder, lambda _: True):
        if path.stem not in specs and (lacking := unbound(about.let, specs, tables)):
            with suppress(InputError):  # then it is no spec, and the name that is lacking will be reported
                spec = load_spec(path, SpecOptions.of(), expected)
                specs |= {path.stem: spec} if lacking & spec.headers.keys() else {}
    return specs


def findings_in(folder: Path) -> list[KnownDeviation]:
    path = folder / "findings.toml"
    return validate(KnownDeviations, TomlFile(inside(folder, path)).data).finding if path.exists() else []

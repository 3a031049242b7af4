"""tablegen new"""

import warnings
from collections.abc import Mapping
from pathlib import Path

from tablegen.api import File, choose
from tablegen.api.audit import ColumnIds, PrintSource
from tablegen.api.options import language_for
from tablegen.api.output import write_files
from tablegen.catalog.catalog import load_catalog
from tablegen.catalog.inheritance import STANDARD
from tablegen.catalog.settings import Setting
from tablegen.catalog.targets import WORKBOOK_SUFFIXES, find_target, is_sheet
from tablegen.errors import InputError, InputWarning, Place
from tablegen.tomlfile import inside

_STARTERS = STANDARD / "starters"


def new(
    folder: File,
    *,
    source: File | None = None,
    kind: str | None = None,
    lang: str | None = None,
    approval: File | None = None,
    set: Mapping[str, Setting] | None = None,
    columns: ColumnIds | None = None,
    decimal: str | None = None,
    page: int | None = None,
) -> Path:
    """Starts a catalog with samples of one `kind`, as a folder or as one .xlsx workbook. It never overwrites.

    With `source`, the folder holds that catalog instead. If that is a maker's sheet, it holds the method that `audit`
    finds for it, under the same `approval`, `set`, `columns`, `decimal` and `page`. `lang` is the language of a
    workbook's sheets and help.
    """
    start_catalog(
        Path(folder),
        source,
        kind,
        lang,
        PrintSource.of(None, columns, decimal, page).expecting(set, (), False, approval),
    )
    return Path(folder)


def start_catalog(
    path: Path, source: File | None, kind: str | None, lang: str | None, of_sheet: PrintSource
) -> list[Path]:
    if of_sheet != PrintSource() and not is_sheet(source):
        raise InputError(
            "--approval, --set, --column, --decimal and --page describe a maker's sheet.", "Name it with --from."
        )
    is_workbook = path.suffix.lower() in WORKBOOK_SUFFIXES
    is_empty_folder = not is_workbook and path.is_dir() and not any(path.iterdir())
    if path.exists() and not is_empty_folder:
        remedy = "Choose another name." if is_workbook else "Name a new or empty folder."
        raise InputError("This already exists, and nothing is overwritten.", remedy, Place(path))
    if source is not None and is_workbook:
        raise InputError("--from makes a folder, and no workbook.", f"Leave out the ending: tablegen new {path.stem}")
    if source is not None and kind:
        raise InputError("--from takes the fasteners as they are in its source.", "Give no --kind.")
    if is_workbook:
        return write_files({path: _workbook(path, _starter(kind), lang)})
    if lang:
        raise InputError("--lang is for a workbook.", "A folder's language is set in its catalog.toml.")
    if source is not None and is_sheet(source):
        return write_files({path / name: text.encode() for name, text in _from_sheet(Path(source), of_sheet).items()})
    origin, tables = (_starter(kind), ()) if source is None else find_target(source)
    if tables:
        raise InputError("--from copies a whole catalog.", f"Write --from {origin.name}.")
    files = _from_workbook(origin) if origin.is_file() else _visible_files(origin)
    return write_files({path / name: content for name, content in files.items()})


def _starter(kind: str | None) -> Path:
    kinds = sorted(path.parent.name for path in _STARTERS.glob("*/catalog.toml"))
    return _STARTERS / choose(kind or "screws", kinds, "--kind")


def _visible_files(folder: Path) -> dict[str, bytes]:
    names = [path.relative_to(folder) for path in sorted(folder.rglob("*")) if path.is_file()]
    visible = [name for name in names if not any(part.startswith((".", "~$")) for part in name.parts)]
    return {name.as_posix(): inside(folder, folder / name).read_bytes() for name in visible}


def _workbook(path: Path, starter: Path, lang: str | None) -> bytes:
    from tablegen.render.excel.forms import forms_bytes
    from tablegen.render.theme import Style, Theme
    from tablegen.report.catalog_workbook import catalog_forms

    if path.suffix.lower() != ".xlsx":
        raise InputError("A new workbook is written as .xlsx.", "End the name with that.", Place(path))
    language = language_for(lang)
    return forms_bytes(catalog_forms(starter, language), Style(language, Theme()))


def _from_workbook(workbook: Path) -> dict[str, bytes]:
    from tablegen.api.options import style_for
    from tablegen.render.catalog_folder import folder_files

    catalog = load_catalog(workbook)
    return folder_files(catalog, style_for(catalog, None, None).theme.logo)


def _from_sheet(sheet: Path, source: PrintSource) -> dict[str, str]:
    from tablegen.checking.identify.draft_prints import published_prints
    from tablegen.checking.identify.identified import identify_sheet
    from tablegen.checking.identify.judging import left_out

    found = identify_sheet(sheet, source.approval, source.hints, source.settings)
    reasons = [reason.plain() for _, reason in left_out(found)]
    if not found.method.reproduced:
        raise InputError(" ".join(reasons[:1]), "`tablegen audit` on this file says more.", Place(sheet))
    for reason in reasons:
        warnings.warn(f"{sheet}: Left out. {reason}", InputWarning, stacklevel=2)
    return found.draft.files() | published_prints(found)

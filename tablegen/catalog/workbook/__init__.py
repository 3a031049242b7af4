"""Reads a catalog that is one workbook as the files that a folder would hold. Each value keeps its sheet and cell."""

from pathlib import Path

from tablegen.catalog.schema import LOGO_SUFFIXES
from tablegen.catalog.source import Source
from tablegen.catalog.workbook.about import AboutSheet, conventions_on
from tablegen.catalog.workbook.charts import charts_on
from tablegen.catalog.workbook.forms import FormRow, written
from tablegen.catalog.workbook.sheets import SHEET_NAMES, catalog_sheets, grids_of, mark_on
from tablegen.catalog.workbook.specs import spec_sheets
from tablegen.catalog.workbook.tables import only_row, read_tables, rows_by_name, table_of
from tablegen.errors import CellPlace, InputError
from tablegen.read.files import load_bytes
from tablegen.read.grid import Picture
from tablegen.text import LANGUAGES
from tablegen.tomlfile import TomlFile
from tablegen.tomlfile.located import TomlTable


def is_catalog_workbook(path: Path) -> bool:
    """Tells by its content whether a file is a catalog. One that cannot be read is none."""
    try:
        return any(map(mark_on, grids_of(load_bytes(path), path)))
    except InputError:
        return False


def read_catalog_workbook(path: Path) -> Source:
    content = load_bytes(path)
    sheets = catalog_sheets(grids_of(content, path), path)
    specs = spec_sheets(sheets)
    front = AboutSheet(sheets["catalog"], {entry.text for grid in specs.values() for entry in grid.entries()})
    form = read_tables(sheets["tables"])
    tables = rows_by_name(form, "table")
    charts = charts_on(sheets["charts"], list(tables)) if "charts" in sheets else {}
    conventions = conventions_on(sheets["conventions"])
    about = front.about().with_value("conventions", conventions, conventions.origin)
    about = about.with_value(*written("section", _sections(tables, charts), form.place))
    theme = front.theme()
    return Source(
        TomlFile.holding(about, path / "catalog.toml"),
        [
            TomlFile.holding(table_of(rows, form.units), path / "tables" / f"{name}.toml")
            for name, rows in tables.items()
        ],
        [TomlFile.holding(chart, path / "charts" / f"{name}.toml") for name, chart in charts.items()],
        specs,
        TomlFile.holding(theme, path),
        None if "logo" in theme else _logo(content, front.place),
    )


def _sections(tables: dict[str, list[FormRow]], charts: dict[str, TomlTable]) -> list[dict[str, object]]:
    """Keeps the tables in the order of their rows. One without a chapter stays in that of the table above.

    The charts come last, in a chapter of their own.
    """
    chapters: list[tuple[object, list[str]]] = []
    for name, rows in tables.items():
        title = only_row(rows, "chapter").wording("chapter")
        if not chapters or title not in ("", chapters[-1][0]):
            chapters.append((title, []))
        chapters[-1][1].append(name)
    if charts:
        chapters.append(({language: SHEET_NAMES["charts"].plain(language) for language in LANGUAGES}, list(charts)))
    return [{"title": title, "tables": names} for title, names in chapters]


def _logo(content: bytes, place: CellPlace) -> Picture | None:
    from tablegen.read.workbook.pictures import pictures_on

    pictures = pictures_on(place.sheet, content, place)
    if len(pictures) > 1:
        remedy = "Leave only the logo on it, or give the name of the logo's file."
        raise InputError(f"This sheet has {len(pictures)} pictures.", remedy, place)
    if pictures and pictures[0].suffix not in LOGO_SUFFIXES:
        problem = f"The picture on this sheet is stored as {pictures[0].suffix}, which cannot be the logo."
        raise InputError(problem, "Insert it from a PNG or JPEG file.", place)
    return pictures[0] if pictures else None

"""What a new catalog workbook says: the data of a starter folder, with lists and help from the library."""

from pathlib import Path

from tablegen.catalog.folder import files_in, read_folder
from tablegen.catalog.workbook.sheets import SHEET_NAMES
from tablegen.locale import Language
from tablegen.read.records import read_records
from tablegen.render.form import FormSheet, Listed
from tablegen.report.catalog_workbook.about import about_sheet, conventions_sheet
from tablegen.report.catalog_workbook.charts import charts_sheet
from tablegen.report.catalog_workbook.lists import Lists
from tablegen.report.catalog_workbook.specs import empty_plates_sheet, spec_sheet
from tablegen.report.catalog_workbook.tables import tables_sheet
from tablegen.tomlfile import TomlFile
from tablegen.tomlfile.located import TomlTable

_MORE_ROWS = 5  # that a list offers of a spec, for those that the user adds


def catalog_forms(starter: Path, language: Language) -> list[FormSheet]:
    lists, source = Lists(language), read_folder(starter)
    about = source.main.data
    theme = TomlFile(starter / about["theme"]).data
    tables, charts = ({file.path.stem: file.data for file in files} for files in (source.tables, source.charts))
    specs = {path.stem: read_records(path) for path in files_in(starter, starter, [".csv"])}
    data = {"plates": empty_plates_sheet(lists)} | {
        name: spec_sheet(name, it, _standard(about, name), lists) for name, it in specs.items()
    }
    tabulated: dict[str, Listed | None] = {column.name: None for it in specs.values() for column in it.columns}
    tabulated |= {
        it.columns[0].name: Listed(data[name].name, 0, len(it.rows) + _MORE_ROWS) for name, it in specs.items()
    }
    sheets = [
        about_sheet(about, theme, tabulated, lists),
        *data.values(),
        tables_sheet(tables, about.get("section", []), lists),
        charts_sheet(charts, lists),
        conventions_sheet(about.get("conventions", {}), lists),
    ]
    order = list(SHEET_NAMES.values())
    sheets.sort(key=lambda sheet: order.index(sheet.name) if sheet.name in order else len(order))
    return [*sheets, lists.sheet()]


def _standard(about: TomlTable, spec: str) -> str:
    return next(iter(about.get("spec", {}).get(spec, {}).get("standard", {}).values()), "")

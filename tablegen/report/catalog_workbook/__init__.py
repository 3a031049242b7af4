"""What a new catalog workbook says: the data of a starter folder, with lists and help from the library."""

from pathlib import Path

from tablegen.catalog.folder import files_in, read_folder
from tablegen.catalog.workbook.sheets import SHEET_NAMES
from tablegen.locale import Language
from tablegen.read.records import read_records
from tablegen.render.form import FormSheet
from tablegen.report.catalog_workbook.about import about_sheet, conventions_sheet
from tablegen.report.catalog_workbook.charts import charts_sheet
from tablegen.report.catalog_workbook.lists import Lists
from tablegen.report.catalog_workbook.specs import empty_plates_sheet, spec_sheet
from tablegen.report.catalog_workbook.tables import tables_sheet
from tablegen.tomlfile import TomlFile


def catalog_forms(starter: Path, language: Language) -> list[FormSheet]:
    lists, source = Lists(language), read_folder(starter)
    about = source.main.data
    theme = TomlFile(starter / about["theme"]).data
    tables, charts = ({file.path.stem: file.data for file in files} for files in (source.tables, source.charts))
    specs = {path.stem: read_records(path) for path in files_in(starter, starter, [".csv"])}
    tabulated = {column.name for records in specs.values() for column in records.columns}
    sheets = {
        "catalog": about_sheet(about, theme, tabulated, lists),
        "plates": empty_plates_sheet(lists),
        **{name: spec_sheet(name, records, lists) for name, records in specs.items()},
        "tables": tables_sheet(tables, about.get("section", []), lists),
        "charts": charts_sheet(charts, lists),
        "conventions": conventions_sheet(about.get("conventions", {}), lists),
    }
    order = [name.plain() for name in SHEET_NAMES.values()]
    usual = sorted(
        (each for each in sheets.values() if each.name.plain() in order),
        key=lambda each: order.index(each.name.plain()),
    )
    return [*usual, *(each for each in sheets.values() if each not in usual), lists.sheet()]

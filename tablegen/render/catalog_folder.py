"""Writes out a catalog that was read from a workbook as the files of a folder."""

import csv
import io
from decimal import Decimal

from tablegen.catalog.catalog import Catalog
from tablegen.locale import Language, number_marks
from tablegen.read.grid import Grid, Picture
from tablegen.read.records import RETYPE_NUMBER, records_in
from tablegen.render.csv import encoded_for_excel, guarded
from tablegen.text import format_number
from tablegen.tomlfile import TomlFile
from tablegen.tomlfile.writing import toml_text

_THEME = "theme.toml"


def folder_files(catalog: Catalog, logo: Picture | None) -> dict[str, bytes]:
    source, language = catalog.source, catalog.about.languages[0]
    assert source.theme
    logos = {f"logo{logo.suffix}": logo.content} if logo else {}
    theme = source.theme.data.with_value("logo", f"logo{logo.suffix}") if logo else source.theme.data
    texts = {
        "catalog.toml": toml_text({**source.main.data, "theme": _THEME}, ("conventions", "let", "product", "section")),
        _THEME: toml_text(theme, ("colours", "press")),
        **{f"tables/{file.path.name}": _table(file) for file in source.tables},
        **{f"charts/{file.path.name}": toml_text(file.data) for file in source.charts},
    }
    specs = {
        f"{name}.csv": _csv(grid, list(catalog.specs[name].headers), language) for name, grid in source.sheets.items()
    }
    return {name: text.encode() for name, text in texts.items()} | specs | logos


def _table(file: TomlFile) -> str:
    joints = [entry["joint"] if len(entry) == 1 else entry for entry in file.data["joints"]]
    return toml_text({**file.data, "joints": joints}, ("conventions", "let", "block"))


def _csv(grid: Grid, names: list[str], language: Language) -> bytes:
    """Writes a sheet's records so that Excel opens them, as it is set up where the catalog's language is spoken."""
    records = records_in(grid, names, ambiguity_remedy=RETYPE_NUMBER)
    file = io.StringIO()
    writer = csv.writer(file, delimiter=";" if number_marks(language)[1] == "," else ",", lineterminator="\n")
    writer.writerow(each.name if each.unit is None else f"{each.name} [{each.unit}]" for each in records.columns)
    writer.writerows([_cell(value, language) for value in row.values.values()] for row in records.rows)
    return encoded_for_excel(file.getvalue())


def _cell(value: float | str | None, language: Language) -> str:
    if not isinstance(value, float):
        return guarded(value or "")
    text = format_number(Decimal(f"{value:.15g}"), language)
    # 1,125 might be read as a thousand and more.
    return text + "0" * (len(text.partition(number_marks(language)[1])[2]) == 3)

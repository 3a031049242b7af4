"""The sheet Charts, with a row for each chart."""

from collections.abc import Mapping

from tablegen.catalog.workbook.sheets import SHEET_NAMES, mark
from tablegen.render.form import Field, FormColumn, FormRow, FormSheet
from tablegen.report.catalog_workbook.lists import Lists, translation_into
from tablegen.report.catalog_workbook.tables import texts_of
from tablegen.text import phrase
from tablegen.tomlfile.located import TomlTable

_COLUMNS = {
    "chart": (phrase("Name of the chart"), 23),
    "table": (phrase("The table that it draws"), 23),
    "x": (phrase("What runs along the x axis, such as L"), 20),
    "columns": (phrase("The names of the table's columns, with semicolons between them"), 36),
    "title": (phrase("Your own heading of the chart"), 44),
}


def charts_sheet(charts: Mapping[str, TomlTable], lists: Lists) -> FormSheet:
    records = [
        {"chart": name}
        | {key: text for each in chart.items() if each[0] in _COLUMNS for key, text in texts_of(*each, lists).items()}
        for name, chart in charts.items()
    ]
    used = dict.fromkeys(key for record in records for key in record)
    columns = [FormColumn(label, key, width, Field(is_text=True)) for key, (label, width) in _COLUMNS.items()]
    columns += [
        FormColumn(translation_into(key.partition(".")[2]), key, 44, Field(is_text=True)) for key in used if "." in key
    ]
    rows: list[FormRow] = [[Field(record.get(str(each.key)), is_text=True) for each in columns] for record in records]
    advice = [phrase("Optional. One row for each chart, which draws columns of a table.")]
    return FormSheet(SHEET_NAMES["charts"], phrase("The charts"), advice, columns, rows, mark("charts"))

"""The sheet Charts, with a row for each chart, read as the files under charts/ would be."""

from tablegen.catalog.workbook.forms import FormRow, read_form, table_at, written
from tablegen.catalog.workbook.tables import rows_by_name
from tablegen.errors import InputError, suggest
from tablegen.read.grid import Grid
from tablegen.tomlfile.located import TomlTable


def charts_on(grid: Grid, tables: list[str]) -> dict[str, TomlTable]:
    form = read_form(grid, ["chart"], ["table", "x", "columns", "title"])
    charts = {}
    for name, (row, *others) in rows_by_name(form, "chart").items():
        if others or name.casefold() in map(str.casefold, tables):
            place = (others[0] if others else row)["chart"].place
            raise InputError("Each chart needs a name that no other chart or table has.", "Give it one.", place)
        charts[name] = _chart(row, tables)
    return charts


def _chart(row: FormRow, tables: list[str]) -> TomlTable:
    entries = [written("title", row.wording("title"), row["title"].place)] if row.is_filled("title") else []
    wanted = row.required("table").text()
    table = next((name for name in tables if name.casefold() == wanted.casefold()), None)
    if table is None:
        remedy = f"Name another, or delete this chart's row. {suggest(wanted, tables)}"
        raise InputError(f"There is no table '{wanted}' to draw.", remedy, row["table"].place)
    entries.append(written("table", table, row["table"].place))
    entries.append(written("x", row.required("x").text(), row["x"].place))
    if row["columns"]:
        entries.append(written("columns", row["columns"].words(), row["columns"].place))
    return table_at(row["chart"].place, entries)

"""The sheet Tables, with a row for each joint, read as the files under tables/ would be."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tablegen.catalog.library import library
from tablegen.catalog.workbook.about import option_in
from tablegen.catalog.workbook.cells import TypedCell
from tablegen.catalog.workbook.forms import OF_THE_TABLE, Form, FormRow, Written, read_form, table_at, written
from tablegen.errors import InputError
from tablegen.read.grid import Grid
from tablegen.tomlfile.located import Origin, TomlArray, TomlTable
from tablegen.units import Unit

MEMBERS = ("member_1", "member_2", "member_3")
_OF_ALL_ROWS = ("chapter", "fastener", "formulas", "blocks", "block_title")  # of a table
_TEXTS = ("title", "note")
# It becomes a file's name in the output, and in a folder that is made from the workbook.
_NAME = re.compile(r"[^\W_](?:[\w.,+ -]{0,78}\w)?")


def read_tables(grid: Grid) -> Form:
    choices = [*library().inputs, *library().conventions, *_TEXTS]
    optional = [*_OF_ALL_ROWS, *MEMBERS, "washer", "name", "results", "show", *choices]
    form = read_form(grid, ["table", "joint"], [*optional, *(OF_THE_TABLE + name for name in choices)])
    if not form.rows:
        raise InputError("The catalog has no tables.", "Add a row with a table's name and a joint.", form.place)
    return form


def rows_by_name(form: Form, column: str) -> dict[str, list[FormRow]]:
    """Gathers the rows of each table or chart. A row without a name belongs to the one above."""
    groups: dict[str, list[FormRow]] = {}
    spellings: dict[str, str] = {}
    name = ""
    for row in form.rows:
        if row[column] or not name:
            name = row.required(column).text()
            name = spellings.setdefault(name.casefold(), name)
        if not _NAME.fullmatch(name):
            remedy = f"Use letters, digits, spaces, dots and hyphens. The heading of the {column} may have any sign."
            raise InputError(f"'{name}' cannot be the name of a {column}.", remedy, row[column].place)
        groups.setdefault(name, []).append(row)
    return groups


def table_of(rows: list[FormRow], units: dict[str, Unit]) -> TomlTable:
    """Gives what the file of one table would hold."""
    place, entries = rows[0]["table"].place, list[Written]()
    if cell := only_row(rows, "fastener")["fastener"]:
        entries.append(written("fastener", cell.choice(library().fasteners, "fastener"), cell.place))
    if cell := only_row(rows, "formulas")["formulas"]:
        entries.append(written("formulas", cell.truth(), cell.place))
    if cell := only_row(rows, "blocks")["blocks"]:
        title = only_row(rows, "block_title").wording("block_title")
        entries.append(written("block", [{"over": cell.text()} | ({"title": title} if title else {})], cell.place))
    shared: dict[str, list[Written]] = {"conventions": [], "let": []}
    for column in dict.fromkeys(name.partition(".")[0] for name in rows[0].cells if name.startswith(OF_THE_TABLE)):
        for name, value, origin in _choice(only_row(rows, column), column, units):
            if isinstance(value, list):
                remedy = f"Give one value, or the list in a column '{name}' beside each joint."
                raise InputError(f"'{column}' takes no list.", remedy, origin.place())
            group = entries if name in _TEXTS else shared["conventions" if name in library().conventions else "let"]
            group.append(("notes" if name == "note" else name, value, origin))
    entries += [(key, table_at(place, group), Origin.at(place)) for key, group in shared.items() if group]
    joints = [_joint(row, units) for row in rows if row["joint"] or not _only_heads_its_table(row, rows)]
    return table_at(place, [*entries, ("joints", TomlArray.of_tables(joints), Origin.at(place))])


def only_row(rows: list[FormRow], column: str) -> FormRow:
    """Finds the row that gives what holds for all of them. It may be repeated, but not contradicted."""
    first, *others = [row for row in rows if row.is_filled(column)] or rows[:1]
    for row in others:
        if row.wording(column) != first.wording(column):
            raise InputError(
                f"'{column}' holds for the whole table, and row {first.place.row} gives another.",
                "Empty one of the two cells, or begin a new table here by giving it a name.",
                row[column].place,
            )
    return first


def _only_heads_its_table(row: FormRow, rows: list[FormRow]) -> bool:
    filled = [name for name, cell in row.cells.items() if cell]
    return row is not rows[-1] and all(name.startswith(("table", *_OF_ALL_ROWS)) for name in filled)


def _joint(row: FormRow, units: dict[str, Unit]) -> TomlTable:
    cell = row.required("joint")
    name = cell.choice(library().joints, "joint")
    members = [_material(member) for member in _members(row, name)]
    entries = [written("joint", f"{name} {'-'.join(members)}".strip(), cell.place)]
    if row["washer"] and row["washer"].truth():
        entries.append(written("washer", True, row["washer"].place))
    for column in dict.fromkeys(name.partition(".")[0] for name in row.cells if not name.startswith(OF_THE_TABLE)):
        entries += _choice(row, column, units)
    if row["name"]:
        entries.append(written("name", re.sub(r"[^\w.-]+", "_", row["name"].text()), row["name"].place))
    if row["show"]:
        entries.append(written("show", row["show"].text(), row["show"].place))
    if row["results"]:
        entries.append(written("results", row["results"].words(), row["results"].place))
    return table_at(cell.place, entries)


def _members(row: FormRow, joint: str) -> list[TypedCell]:
    # A lone member may stand in the second column, since it is often the one at the tip.
    given, counts = [row[name] for name in MEMBERS if row[name]], library().joints[joint].member_counts
    if len(given) not in counts:
        raise InputError(
            f"'{joint}' takes {' or '.join(map(str, counts))} members, and this row names {len(given)}.",
            "Choose them from the lists, from the head to the tip." if any(counts) else "Empty the members' cells.",
            (given[-1] if len(given) > counts[-1] else next(row[name] for name in MEMBERS if not row[name])).place,
        )
    return given


def _material(cell: TypedCell) -> str:
    materials = library().materials
    others = {other: name for name, material in materials.items() for other in material.other_names}
    return others.get(cell.text().casefold()) or cell.choice(materials, "material")


def _choice(row: FormRow, column: str, units: dict[str, Unit]) -> Iterator[Written]:
    """Reads a text, an input or a convention. Any other column, and an empty cell, give nothing."""
    name, cell = column.removeprefix(OF_THE_TABLE), row[column]
    if name in _TEXTS and row.is_filled(column):
        yield written(name, row.wording(column), cell.place)
    elif name in library().conventions and cell:
        yield written(name, option_in(cell, name), cell.place)
    elif name in library().inputs and cell:
        yield written(name, _values(cell, units.get(column, library().inputs[name].unit)), cell.place)


def _values(cell: TypedCell, unit: Unit) -> float | list[float] | str:
    if re.fullmatch(r"[A-Za-z]\w*", cell.text()):
        return cell.text()  # the name of a spec's column
    bare = re.sub(rf"(?<=\d) ?{re.escape(unit.label)}(?=[;,]|$)", "", cell.entry.text)  # people type 45° and 3 mm
    numbers = [unit.to_kernel(number) for number in replace(cell, entry=replace(cell.entry, text=bare)).numbers()]
    return numbers if numbers[1:] or ";" in cell.text() else numbers[0]  # "90;" is a series of one

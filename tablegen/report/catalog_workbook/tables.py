"""The sheet Tables, with a row for each joint."""

from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase

from tablegen.catalog.library import library
from tablegen.catalog.workbook.cells import NO, YES
from tablegen.catalog.workbook.forms import OF_THE_TABLE
from tablegen.catalog.workbook.sheets import SHEET_NAMES, mark
from tablegen.catalog.workbook.tables import MEMBERS
from tablegen.render.form import Choices, Field, FormColumn, FormRow, FormSheet
from tablegen.report.catalog_workbook.lists import Lists, meaning_of, translation_into
from tablegen.report.catalog_workbook.specs import SPARE_COLUMNS
from tablegen.text import Phrase, format_number, phrase
from tablegen.tomlfile.located import TomlTable

Texts = dict[str, str]  # of one row, by column
_JOINT = ["table", "fastener", "joint", *MEMBERS]
_OFFERED = ["washer", "alpha", "epsilon", "t_steel"]
_WORDED = [
    "name",
    "title",
    "note",
    "table_title",
    "block_title",
    "table_note",
    "chapter",
    "formulas",
]  # decide no number
_HEADINGS = ["title", "table_title", "chapter"]  # are offered even where the starter has none
_COLUMNS = {
    "table": (phrase("Name of the table; if empty, the one above"), 23),
    "fastener": (phrase("Fastener of the table, if not the catalog's"), 38),
    "joint": (phrase("Joint"), 38),
    "member_1": (phrase("Member under the head, or the only one"), 22),
    "member_2": (phrase("Second member"), 18),
    "member_3": (phrase("Third member, in double shear"), 18),
    "washer": (phrase("With a washer"), 11),
    "title": (phrase("Your own heading of the joint"), 26),
    "table_title": (phrase("Your own heading of the table"), 40),
    "chapter": (phrase("A chapter that begins here"), 28),
    "name": (phrase("Name of the column, for charts and explain"), 16),
    "results": (phrase("Only these results of the joint"), 16),
    "show": (phrase("A length to show, instead of the capacity"), 16),
    "formulas": (phrase("Formulas under the table (if empty: yes)"), 14),
    "blocks": (phrase("A block for each row of the sheet with this mark"), 18),
    "block_title": (phrase("Heading of each block"), 24),
    "note": (phrase("Footnote of the joint"), 40),
    "table_note": (phrase("Note under the table"), 40),
}


def tables_sheet(tables: Mapping[str, TomlTable], sections: Sequence[TomlTable], lists: Lists) -> FormSheet:
    records = [
        row for name, chapter in _in_order(tables, sections) for row in _rows(name, tables[name], chapter, lists)
    ]
    filled = [key for record in records for key in record]
    used = dict.fromkeys(
        [*_JOINT, *(key for key in ("show", "results") if key in filled), *_OFFERED, *filled, *_HEADINGS]
    )
    inputs = [key for key in used if key.partition(".")[0] not in _WORDED]
    worded = [key for name in _WORDED for key in used if key.partition(".")[0] == name]
    further = Field(None, lists.listed("input", "convention"))
    spare = FormColumn(phrase("A further input or convention: choose it below"), further, 18, Field(is_text=True))
    keys = [*inputs, *[""] * SPARE_COLUMNS, *sorted(worded, key=lambda key: (_WORDED.index(key.split(".")[0]), key))]
    columns = [_column(key, lists) if key else spare for key in keys]
    rows: list[FormRow] = [
        [Field(record.get(key), is_text=not _choices(key, lists)) for key in keys] for record in records
    ]
    advice = [
        phrase("One row for each joint, which becomes a column of its table. Delete the rows that you do not want."),
        phrase("Several values with semicolons between them, as in 0; 90, give a column for each."),
    ]
    return FormSheet(SHEET_NAMES["tables"], phrase("The tables"), advice, columns, rows, mark("tables"))


def _in_order(names: Mapping[str, object], sections: Sequence[TomlTable]) -> Iterator[tuple[str, TomlTable | str]]:
    """Yields the names as the sections order them, the first of each with the section's title."""
    left = list(names)
    for section in [*sections, {"title": "", "tables": ["*"]}]:
        title = section["title"]
        for pattern in section.get("tables", ()):
            for name in [name for name in left if fnmatchcase(name, pattern)]:
                left.remove(name)
                yield name, title
                title = ""


def _rows(name: str, table: TomlTable, chapter: TomlTable | str, lists: Lists) -> Iterator[Texts]:
    first = {"table": name} | texts_of("chapter", chapter, lists)
    shared = {key: table[key] for key in ("fastener", "title", "notes") if key in table}
    shared |= {**table.get("let", {}), **table.get("conventions", {})}
    for key, value in shared.items():
        first |= texts_of({"fastener": key, "notes": "table_note"}.get(key, OF_THE_TABLE + key), value, lists)
    first |= texts_of("formulas", table["formulas"], lists) if "formulas" in table else {}
    for block in (block for block in table.get("block", ()) if isinstance(block.get("over"), str)):
        first |= {"blocks": block["over"]} | texts_of("block_title", block.get("title", ""), lists)
    for entry in table.get("joints") or dict.fromkeys(_joints_within(table)):
        keys = {"joint": entry} if isinstance(entry, str) else dict(entry)
        keys["joint"], _, members = keys["joint"].partition(" ")
        keys |= dict(zip(MEMBERS, filter(None, members.split("-")), strict=False))
        yield first | {column: text for each in keys.items() for column, text in texts_of(*each, lists).items()}
        # What decides the numbers is repeated, so that any row can be deleted or moved.
        first = {
            key: text
            for key, text in first.items()
            if key.partition(".")[0] not in ("chapter", "table_title", "table_note")
        }


def _joints_within(node: TomlTable) -> Iterator[str]:
    """Yields the joints of a table that has a layout of its own. A workbook gives them the usual one."""
    yield from [node["joint"]] if "joint" in node else ()
    for child in (child for key in ("block", "row", "column") for child in node.get(key, ())):
        yield from [child] if isinstance(child, str) else _joints_within(child)


def texts_of(column: str, value: object, lists: Lists) -> Texts:
    """Writes a value of a starter's file as the text of its cell, and any translations as those of theirs."""
    if isinstance(value, list):
        parts = [texts_of(column, item, lists) for item in value]
        between = " " if column.endswith("note") else "; "
        end = ";" if len(value) == 1 and column in library().inputs else ""
        return {
            key: between.join(part.get(key, part[column]) for part in parts) + end for each in parts for key in each
        }
    if isinstance(value, bool):
        return {column: (YES if value else NO).plain(lists.language)}
    if isinstance(value, int | float):
        return {column: format_number(value, lists.language)}
    assert isinstance(value, str | dict)
    if kind := _kind(column):
        return {column: lists.item(kind, str(value))}
    columns = [column, *(f"{column}.{other}" for other in lists.others)]
    return {key: text for key, text in zip(columns, lists.versions(value), strict=True) if text}


def _kind(column: str) -> str:
    return "material" if column in MEMBERS else column if column in ("joint", "fastener") else ""


def _choices(column: str, lists: Lists) -> Choices | None:
    if convention := library().conventions.get(column.removeprefix(OF_THE_TABLE)):
        return list(convention.options)
    if column in ("washer", "formulas"):
        return [word.plain(lists.language) for word in (YES, NO)]
    return lists.listed(kind) if (kind := _kind(column)) else None


def _column(key: str, lists: Lists) -> FormColumn:
    (stem, _, language), choices = key.partition("."), _choices(key, lists)
    name, blank = stem.removeprefix(OF_THE_TABLE), Field(None, choices, is_text=not choices)
    if stem in _COLUMNS:
        label, width = _COLUMNS[stem]
        return FormColumn(translation_into(language) if language else label, key, width, blank)
    is_input = name in library().inputs
    meaning: Phrase = meaning_of(name) if is_input else library().conventions[name].title
    label = meaning if name == stem else phrase("For the whole table: {meaning}", meaning=meaning)
    return FormColumn(label, key.replace(name, lists.item("input", name)) if is_input else key, 22, blank)

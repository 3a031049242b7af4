"""The sheets of the approval's parameters, the articles and the plates."""

from tablegen.catalog.library import library
from tablegen.catalog.workbook.sheets import SHEET_NAMES, mark
from tablegen.read.records import RecordColumn, RecordFile
from tablegen.render.form import Field, FormColumn, FormRow, FormSheet
from tablegen.report.catalog_workbook.lists import Lists, meaning_of, translation_into
from tablegen.text import Phrase, literal, phrase
from tablegen.units import find_unit

SPARE_COLUMNS = 2
_WIDTH = 19  # characters: enough for a header with its unit, and for the words of its label
_UNITS = phrase("A unit in a header may be changed, as from Nm to Nmm. A row that begins with # is left out.")
_WORDS = {
    "screws": (
        phrase("The approval's parameters"),
        phrase("One row for each diameter. The sample numbers are made up: replace ALL of them from your approval."),
    ),
    "articles": (
        phrase("The articles"),
        phrase("One row for each article, in place of the samples. Its diameter needs a row among the parameters."),
    ),
    "plates": (
        phrase("Steel plates that change with the diameter"),
        phrase("Optional. One row for each diameter and plate; they serve the joints that give no t_steel."),
    ),
}
_FURTHER = {"timber": phrase("Strength classes"), "hoists": phrase("Hoists")}
_LABELS = {
    "fastener": phrase("Fastener"),
    "strength_class": phrase("Strength class"),
    "service_class": phrase("Service class"),
    "duration": phrase("Load duration"),
    "basis": phrase("Basis"),
    "source": phrase("Source"),
    "thread": phrase("Partial or full thread"),
    "article": phrase("Name or number of the article"),
}


def spec_sheet(name: str, records: RecordFile, standard: str, lists: Lists) -> FormSheet:
    """`standard` names the standard from which the values come, if any."""
    cited = {"basis": "standard", "source": standard} if standard else {}
    columns = [*records.columns, *(RecordColumn(key, None, records.columns[0].place) for key in cited)]
    rows: list[FormRow] = [
        [Field((record.values | cited)[column.name], is_text=column.unit is None) for column in columns]
        + [Field()] * SPARE_COLUMNS
        for record in records.rows
    ]
    return _sheet(name, list(map(_column, columns)), rows, lists)


def empty_plates_sheet(lists: Lists) -> FormSheet:
    names = library().keys["plates"]
    columns = [FormColumn(meaning_of(name), lists.item("input", name), _WIDTH, Field()) for name in names]
    return _sheet("plates", columns, [], lists)


def _sheet(name: str, columns: list[FormColumn], rows: list[FormRow], lists: Lists) -> FormSheet:
    spare = FormColumn(phrase("A further input: choose it below"), Field(None, lists.listed("input")), _WIDTH, Field())
    # The parameters of nails or dowels have a file of their own name, and the place of those of screws.
    role = "screws" if name not in SHEET_NAMES and "d" in library().keys.get(name, ()) else name
    sheet_name = SHEET_NAMES.get(role, _FURTHER.get(name, literal(name)))
    title, *advice = _WORDS.get(role, [sheet_name])
    return FormSheet(sheet_name, title, [*advice, _UNITS], columns + [spare] * SPARE_COLUMNS, rows, mark(name))


def label_of(name: str) -> Phrase:
    return _LABELS.get(name) or meaning_of(name)


def _column(column: RecordColumn) -> FormColumn:
    stem, _, language = column.name.partition(".")
    label = translation_into(language) if language else label_of(stem)
    if unit := column.unit is not None and find_unit(column.unit):
        return FormColumn(label, f"{column.name} [{unit.label}]", max(_WIDTH, len(column.name) + 10), Field())
    threads = list(dict.fromkeys(each.thread for each in library().fasteners.values() if each.thread))
    choices = {"thread": threads, "fastener": list(library().fasteners)}.get(column.name)
    return FormColumn(label, column.name, _WIDTH if choices else 22, Field(None, choices, is_text=True))

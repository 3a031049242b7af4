"""A spec: one CSV file, workbook or sheet of product or material data, whose rows are found by their key."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import cast

from tablegen.catalog.bindings import Basis, Datum, join_keys
from tablegen.catalog.schema import SpecOptions
from tablegen.catalog.source import sheet_place
from tablegen.classes import cached_property, frozen
from tablegen.errors import CellPlace, InputError, Place, suggest, worded_for
from tablegen.locale.fallback import untranslated
from tablegen.read.grid import Grid
from tablegen.read.records import RETYPE_NUMBER, FileRecord, RecordColumn, RecordFile, read_records, records_in
from tablegen.text import LANGUAGES, Phrase, in_each_language, literal
from tablegen.units import Unit, parse_unit

SpecRow = dict[str, Datum]
KeyValue = float | str | None
_ABOUT_THE_ROW = ("basis", "source")
_TRANSLATED = re.compile(rf"(.+)\.({'|'.join(LANGUAGES)})")


@frozen(eq=False)
class Spec:
    name: str
    place: Place
    key: tuple[str, ...]
    rows: dict[tuple[KeyValue, ...], SpecRow]
    headers: dict[str, Place]
    numeric: frozenset[str]

    @property
    def label(self) -> str:
        """What a message calls it."""
        return f"Sheet '{self.place.sheet}'" if isinstance(self.place, CellPlace) else Path(self.place.file).name

    @cached_property
    def columns(self) -> list[str]:
        """The names of the columns that are no key, and so can be looked up."""
        return [name for name in self.headers if name not in self.key]


def key_value(value: float | Phrase | None) -> KeyValue:
    """Normalises a key, so that letter case and the noise of arithmetic do not count."""
    if isinstance(value, Phrase):
        return value.plain().casefold()
    return None if value is None or value != value else round(value, 9)


def load_spec(path: Path, options: SpecOptions, expected: Collection[str], usual_key: Sequence[str] = ()) -> Spec:
    """Reads a spec. Unless the options name its key, that is what it has of the `usual_key`, or its first column."""
    remedy = f'Settle it with decimal = "point" or "comma" under [spec.{path.stem}] in catalog.toml.'
    records = read_records(path, [*expected, *options.key, *_ABOUT_THE_ROW], options.decimal, ambiguity_remedy=remedy)
    return _spec(path.stem, Place(path), records, options, usual_key)


def sheet_spec(
    name: str, grid: Grid, options: SpecOptions, expected: Collection[str], usual_key: Sequence[str]
) -> Spec:
    """Reads a spec that is one sheet of a catalog workbook."""
    records = records_in(grid, [*expected, *_ABOUT_THE_ROW], ambiguity_remedy=RETYPE_NUMBER)
    return _spec(name, sheet_place(grid), records, options, usual_key)


def _spec(spec: str, place: Place, records: RecordFile, options: SpecOptions, usual_key: Sequence[str]) -> Spec:
    headers = {
        _TRANSLATED.sub(r"\1", column.name): _header_place(column)
        for column in records.columns
        if column.name not in _ABOUT_THE_ROW
    }
    if not records.rows or not headers:
        remedy = worded_for(place, folder="Add them under the header, or remove the file.", workbook="Add them.")
        raise InputError("The spec has no rows.", remedy, place)
    key = tuple(options.key) or tuple(name for name in usual_key if name in headers) or (next(iter(headers)),)
    for name in [*key, *options.inferred, *options.standard, *options.accept]:
        if name not in headers:
            raise InputError(
                f"The column '{name}' is missing; catalog.toml names it under [spec.{spec}].",
                f"Add it, or correct its name. {suggest(name, headers)}",
                replace(place, row=records.columns[0].place.row),
            )
    units = {c.name: parse_unit(c.unit, _header_place(c)) for c in records.columns if c.unit is not None}
    rows: dict[tuple[KeyValue, ...], SpecRow] = {}
    for record in _with_first_key_filled(records.rows, key):
        row = _row(record, place, headers, units, options, key)
        identity = tuple(key_value(row[name].value) for name in key)
        if identity in rows:
            raise InputError(
                f"This row is a duplicate: {join_keys(row[key[0]].keys)} also stands in row "
                f"{rows[identity][key[0]].place.row}.",
                worded_for(
                    place,
                    folder=f"Delete one, or name the columns that tell them apart under [spec.{spec}] key in "
                    "catalog.toml. If the file is a spare copy, move it: each CSV file and workbook in this folder "
                    "is a spec.",
                    workbook="Delete one, or begin it with # to leave it out.",
                ),
                row[key[0]].place,
            )
        rows[identity] = row
    return Spec(spec, place, key, rows, headers, frozenset(units))


def _header_place(column: RecordColumn) -> Place:
    return replace(column.place, column=column.name)


def _with_first_key_filled(records: list[FileRecord], key: tuple[str, ...]) -> list[FileRecord]:
    """Fills in a first key that is written once for each block of rows, but not a single forgotten one."""
    name = key[0]
    written = [record.values[name] for record in records if record.values.get(name) is not None]
    if len(key) == 1 or records[0].values.get(name) is None or any(a == b for a, b in pairwise(written)):
        return records
    filled = records[:1]
    for record in records[1:]:
        above = {name: filled[-1].values[name]} if record.values[name] is None else {}
        filled.append(replace(record, values=record.values | above))
    return filled


def _row(
    record: FileRecord,
    spec_place: Place,
    headers: dict[str, Place],
    units: dict[str, Unit],
    options: SpecOptions,
    key: tuple[str, ...],
) -> SpecRow:
    row_basis = str(record.values.get("basis") or "stated").casefold()
    if row_basis not in ("stated", "standard", "inferred"):
        place = replace(spec_place, row=record.row, column="basis")
        raise InputError(f"'{row_basis}' is no basis.", "Write stated, standard or inferred.", place)
    keys: dict[str, str] = {}
    row, row_source = {}, _text(record, "source", headers[key[0]]) or options.source
    for name, header in headers.items():
        # A key is not inferred with its row, but it can come from a standard, as the density of a class does.
        basis = cast(Basis, "stated" if name in key and row_basis == "inferred" else row_basis)
        source = row_source
        if name in options.inferred:
            basis, source = "inferred", options.inferred[name]
        elif name in options.standard:
            basis, source = "standard", options.standard[name]
        number = record.values.get(name)
        value = units[name].to_kernel(number) if isinstance(number, float) else _text(record, name, header)
        place = replace(header, row=record.row, column=name)
        if value is None and name in key:
            raise InputError(f"{name} is empty, but rows are found by it.", "Fill it in.", place)
        row[name] = Datum(name, value, units.get(name), place, basis, source, keys, header, name in options.accept)
    keys.update({name: row[name].key for name in key})
    return row


def _text(record: FileRecord, name: str, header: Place) -> Phrase | None:
    """Reads a column of text, or its translations such as `name.en` and `name.de`."""
    columns = [("en", name), *((language, f"{name}.{language}") for language in LANGUAGES)]
    texts = {language: str(text) for language, column in columns if (text := record.values.get(column))}
    if not any(record.values.get(column) for _, column in columns[1:]):
        return literal(texts["en"]) if texts else None
    versions = in_each_language(texts)
    place = replace(header, row=record.row, column=name)
    return replace(literal(*versions), untranslated=untranslated(texts, versions[0], place))

"""Reads a maker's sheet: its load columns, its stated parameters, and all its other numbers."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from tablegen.catalog.fields import Named
from tablegen.catalog.library.choices import joint_of
from tablegen.checking.accounting import account_for_pictures
from tablegen.checking.align.options import IGNORE, Hints, Override
from tablegen.checking.identify.columns import JOINT_WITH, gather
from tablegen.checking.identify.headings import PASSES_THROUGH, fasteners_in
from tablegen.checking.identify.joined_lists import with_list_apart
from tablegen.checking.identify.labels import NUMBER, classes_in, densities_in, k_mod_in, steel_strength_in
from tablegen.checking.identify.sheet import ALL, DataSheet, Parameter, PrintedValue
from tablegen.checking.identify.stated import PARAMETERS, parameters_in, parameters_in_text
from tablegen.checking.identify.tables import ROW_INPUTS, SIZE, PrintedResult, TableReader, with_figures_in_header
from tablegen.checking.identify.words import has, materials_in
from tablegen.checking.model import Objection
from tablegen.checking.sight import is_out_of_sight, numbers_among, objection_to
from tablegen.errors import InputError, Place
from tablegen.read import Entry, Notation, detect_notation
from tablegen.read.printed import PrintedTable
from tablegen.read.tables import PrintedFile, read_tables
from tablegen.text import phrase

_NOT_A_LOAD = phrase(
    'This number was not recognised as a result or an input. Say what its column is with --column "HEADER=JOINT", '
    'or take it out with --column "HEADER=ignore".'
)
_NO_DIAMETER = phrase('No diameter was found for this result. Name its column with --column "HEADER=d".')
_RUNNING_TEXT = re.compile(r"[^\W\d]{4}\.( |$)|.{100}")
_COLUMN_ROLES = (SIZE, *ROW_INPUTS, *PARAMETERS, IGNORE)


def recognise(path: Path, hints: Hints) -> DataSheet:
    file = read_tables(path, [], hints.page, hints.decimal)
    overrides = [_override(text, path, file) for text in hints.columns]
    readers = [
        TableReader(table, {i: each.id for each in overrides for i in each.find(table)})
        for whole in map(with_figures_in_header, file.tables)
        for table in with_list_apart(whole)
    ]
    results = {reader: list(reader.results()) for reader in readers}
    loaded = [reader for reader in readers if any(each.unit and "d" in each.inputs for each in results[reader])]
    lists = _parameter_lists(r.printed for r in readers if r not in loaded or _lists_parameters(r))
    loaded = [reader for reader in loaded if reader.printed not in lists]
    if not loaded:
        raise _no_load_table(path, [each for found in results.values() for each in found])
    titles = [line.text for line in file.tables[0].title[:2]] + list(loaded[0].titles)
    sheet = DataSheet(path, _title(loaded[0], path), fasteners_in([*loaded[0].titles[::-1], *titles]), [])
    _take_lists(sheet, lists.values())
    entries = [each.entry for reader in loaded for each in results[reader] if each.unit]
    inputs = [entry for reader in loaded for entry in reader.inputs_read]
    notation = loaded[0].notation if hints.decimal else _notation(entries, inputs)
    for reader in (reader for reader in loaded if reader.notation != notation):
        reader.notation = notation  # an unstated unit goes by the size of the numbers
        results[reader] = list(reader.results())
    gather(sheet, {reader: results[reader] for reader in loaded}, notation)
    _take_statements(sheet, loaded, _text_lines(file), notation)
    for reader in readers:
        _account_for(sheet, reader, results[reader] if reader.printed not in lists else [], is_loaded=reader in loaded)
    account_for_pictures(file.contents, sheet.remainder)
    return sheet


def _no_load_table(path: Path, results: Sequence[PrintedResult]) -> InputError:
    if any(each.unit for each in results):
        lack = 'It has results, but no diameter for them. Name its column with --column "HEADER=d".'
    elif any("d" in each.inputs for each in results):
        lack = 'It has diameters, but no results in kN or N. Name a column with --column "HEADER=JOINT".'
    else:
        lack = "It needs a header, a diameter for each row, and results in kN or N. --column says what a column is."
    remedy = f"{lack} `tablegen extract` shows what is read."
    return InputError("No load table of a fastener was found in this file.", remedy, Place(path))


def _override(text: str, path: Path, file: PrintedFile) -> Override:
    """Reads HEADER=ROLE, where the role is an input, `size`, `ignore` or a joint."""
    header, _, role = (part.strip() for part in text.rpartition("="))
    if role not in _COLUMN_ROLES:
        try:
            joint_of(Named(JOINT_WITH.sub("", role), Place(f"--column {text}")))
        except InputError as error:
            roles = ", ".join(_COLUMN_ROLES)
            remedy = f'{error.remedy} Write a joint, as in "HEADER=shear timber-timber", or one of: {roles}.'
            raise InputError(error.problem, remedy, error.place) from None
    override = Override(header, role)
    if not any(map(override.find, file.tables)):
        raise InputError(
            f"The sheet has no column '{header}' for --column.",
            "Give its header, number or letter; `tablegen extract` shows them.",
            Place(path),
        )
    return override


def _notation(results: list[Entry], inputs: list[Entry]) -> Notation:
    """Results such as 2.178 leave the decimal mark open, and a size such as 5,0 × 60 may settle it."""
    try:
        return detect_notation(results)
    except InputError:
        sizes = [replace(entry, text=each) for entry in inputs for each in re.findall(NUMBER, entry.text)]
        return detect_notation([*results, *sizes])


def _title(reader: TableReader, path: Path) -> str:
    """Takes the topmost of the lines over the table, short of any running text."""
    above = (text for text in reader.titles if text != reader.printed.first.sheet)
    lines = list(takewhile(lambda text: not _RUNNING_TEXT.search(text), above))
    return lines[-1] if lines else path.stem


def _text_lines(file: PrintedFile) -> list[Entry]:
    lines = [*(line for table in file.tables for line in (*table.title, *table.notes)), *file.lines]
    return [line for line in dict.fromkeys(lines) if not is_out_of_sight(line)]


def _lists_parameters(reader: TableReader) -> bool:
    """Tells whether what looks like forces in a table are parameters: a tensile capacity among others, or f_ax."""
    listed = _parameter_lists([reader.printed]).get(reader.printed, {})
    if len(listed) > 1:
        return not any(role in ("L", SIZE) for role in reader.roles.values())
    entries = {entry for name, each in listed.items() if name != "f_tens" for entry in each.entries.values()}
    return bool(entries) and all(result.entry in entries for result in reader.results())


def _parameter_lists(tables: Iterable[PrintedTable]) -> dict[PrintedTable, dict[str, Parameter]]:
    found = {t: parameters_in([*t.header, *t.body], t.notation, phrase("on the sheet")) for t in tables}
    return {table: parameters for table, parameters in found.items() if parameters}


def _take_lists(sheet: DataSheet, lists: Iterable[dict[str, Parameter]]) -> None:
    for name, listed in (pair for parameters in lists for pair in parameters.items()):
        sheet.printed_values += [PrintedValue(name, d, listed.values[d], entry) for d, entry in listed.entries.items()]
        sheet.parameters.setdefault(name, listed).values |= listed.values


def _take_statements(sheet: DataSheet, loaded: Sequence[TableReader], lines: list[Entry], notation: Notation) -> None:
    """Takes what titles and notes state for the whole sheet, and moves parameters from the rows to their diameters."""
    in_text, printed = parameters_in_text(lines, sheet.diameters, notation)
    sheet.parameters = in_text | sheet.parameters
    sheet.printed_values += [*printed, *(value for reader in loaded for value in reader.printed_values())]
    source = phrase("on the sheet")
    notes = " ".join(line.text for reader in loaded for line in reader.printed.notes)
    context = " ".join(line.text for line in lines)
    densities = densities_in(context) | densities_in(notes)
    sheet.strength_classes = classes_in(" ".join([context, *(column.heading for column in sheet.columns)]))
    materials = {name for reader in loaded for text in reader.titles for name in materials_in(text)}
    woods = materials & {"timber", "clt", "lvl"}
    unqualified = f"rho_{woods.pop()}" if woods in ({"clt"}, {"lvl"}) else "rho_k"
    for name, density in densities.items():
        sheet.parameters.setdefault(unqualified if name == "rho" else name, Parameter({ALL: density}, source))
    for load in (load for column in sheet.columns for load in column.loads):
        if "rho" in load.inputs:
            load.inputs.setdefault(unqualified, load.inputs.pop("rho"))
        for name in load.inputs.keys() & set(PARAMETERS):
            sheet.parameters.setdefault(name, Parameter({}, source)).values[load.inputs["d"]] = load.inputs.pop(name)
    factors = {k_mod for line in lines if has("duration", line.text) and (k_mod := k_mod_in(line.text, context))}
    if len(factors) == 1:
        sheet.parameters.setdefault("k_mod", Parameter({ALL: factors.pop()}, source))
    if (strength := steel_strength_in(context)) and _is_of_plain_steel(sheet):
        sheet.parameters["f_u"] = Parameter({ALL: strength}, source)
    _take_conventions(sheet, loaded, lines, notes)


def _take_conventions(sheet: DataSheet, loaded: Sequence[TableReader], lines: list[Entry], notes: str) -> None:
    if any(has("no_rope", line.text) for line in lines):
        sheet.conventions["rope_effect"] = "none"
    drilling = {
        "none" if has("not_predrilled", text) else "predrilled"
        for r in loaded
        for text in r.titles
        if has("predrilled", text)
    }
    if len(drilling) == 1 or (not drilling and has("not_predrilled", notes)):
        sheet.conventions["predrilling"] = drilling.pop() if drilling else "none"
    if any(has("per_plane", line.text) for line in lines):
        sheet.conventions["shear_planes"] = "each"


def _is_of_plain_steel(sheet: DataSheet) -> bool:
    """A grade on a sheet of screws or nails is that of the plate."""
    return sheet.fasteners[0] in PASSES_THROUGH and not sheet.parameters.keys() & {"f_u", "M_y"}


def _account_for(sheet: DataSheet, reader: TableReader, results: list[PrintedResult], *, is_loaded: bool) -> None:
    """Counts the numbers of a table that are no loads, and objects to those that may be results all the same."""
    remainder = sheet.remainder
    numbers = set(numbers_among(entry for row in reader.printed.rows for entry in row))
    loads = {each.entry for each in results if is_loaded and each.unit and "d" in each.inputs}
    is_table = is_loaded or len(reader.rows) > 1
    strays = {
        each.entry: each
        for each in results
        if each.entry not in loads
        and each.entry.is_figure
        and is_table
        and (is_loaded or each.unit or len(reader.printed.numeric) > 1)
    }
    for entry, result in strays.items():
        remainder.objections.append(
            Objection(_NO_DIAMETER if result.unit else _NOT_A_LOAD, verdict="unchecked").to(entry, None)
        )
    inputs = reader.inputs_read & numbers if is_loaded else set()
    texts = (
        [*inputs, *(entry for row in reader.printed.header for entry in row), *reader.printed.title]
        if is_loaded
        else []
    )
    for entry in dict.fromkeys(texts):
        if (
            entry.text
            and not is_out_of_sight(entry)
            and (entry.obstruction or entry.is_figure)
            and (objection := objection_to(entry))
        ):
            remainder.objections.append(objection.to(entry, None))
    remainder.numbers.update(
        {"input": len(inputs), "unchecked": len(strays), "no result": len(numbers - loads - inputs - strays.keys())}
    )

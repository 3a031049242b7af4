"""Audits a maker's sheet against the catalog that was drafted from it, by the ordinary rules."""

from __future__ import annotations

import csv
import io
import warnings
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from tablegen.catalog.catalog import catalog_of
from tablegen.catalog.library import library
from tablegen.catalog.library.folding import number_in
from tablegen.catalog.settings import Given
from tablegen.catalog.source import Source
from tablegen.checking.align import Hints
from tablegen.checking.causes import diagnose
from tablegen.checking.identify.approval import read_approval
from tablegen.checking.identify.draft import Draft
from tablegen.checking.identify.method import ColumnMethod, Method, identify
from tablegen.checking.identify.recognition import recognise
from tablegen.checking.identify.sheet import DataSheet, Load, LoadColumn, Parameter
from tablegen.checking.identify.stated import apply_settings
from tablegen.checking.identify.wording import beyond_the_standard, method_paragraphs, misstatements, nearest_account
from tablegen.checking.model import Comparison, Objection, Pairing, Report, name_as_printed
from tablegen.checking.verdicts import judge
from tablegen.errors import InputError, InputWarning, Place
from tablegen.read import Entry
from tablegen.read.delimited import read_delimited
from tablegen.table.book import compute_book
from tablegen.table.model import Book, Cell, Label, Table
from tablegen.text import Phrase, literal, phrase, symbol
from tablegen.tomlfile import TomlFile

_NO_CELL = phrase("Its row lacks a size or a thickness that the joint needs.")


@dataclass(eq=False)
class Identified:
    sheet: DataSheet
    method: Method
    draft: Draft
    book: Book

    def cells(self, column: ColumnMethod) -> Iterator[tuple[Load, Table, Cell | None]]:
        """Finds the cell of each load by its keys, and never by its value."""
        drafted = self.draft.columns[column]
        table = next(table for table in self.book.tables if table.id == drafted.table)
        own = {
            frozenset(cell.keys.items()): cell
            for cell in table.cells()
            if cell.role == "result" and cell.keys["column"] == drafted.name
        }
        names = {name for keys in own for name, _ in keys}
        for position, load in enumerate(column.column.loads):
            keys = self.draft.keys_of(column, position)
            yield load, table, own.get(frozenset((name, keys.get(name, "")) for name in names))


def identify_sheet(path: Path, approval: Path | None, hints: Hints, settings: Given) -> Identified:
    sheet = recognise(path, hints)
    if approval:
        _take_approval(sheet, approval)
    apply_settings(sheet, settings)
    _bind_to_stated(sheet)
    method = identify(sheet)
    draft = Draft(method)
    return Identified(sheet, method, draft, _book(draft, path))


def _take_approval(sheet: DataSheet, path: Path) -> None:
    """The approval goes before the sheet. Where the two differ, the sheet is wrong."""
    approval = read_approval(path)
    sheet.passed_over = approval.passed_over
    for name, parameter in approval.parameters.items():
        if all(parameter.at(d) is None for d in sheet.diameters):
            sizes = ", ".join(f"{d:g}" for d in sheet.diameters)
            raise InputError(
                f"It gives {name} for none of the sheet's diameters, {sizes} mm.",
                "Check that it is the right approval.",
                Place(path),
            )
        printed = sheet.parameters.get(name)
        for d, entry in printed.entries.items() if printed else ():
            approved = {parameter.at(each) for each in sheet.diameters if d in (0, each)} - {None}
            if printed and any(abs(value / printed.values[d] - 1) > 1e-9 for value in approved if value):
                cause = phrase("{file} gives another value for {x}.", file=path.name, x=symbol(name))
                direction = (
                    "unsafe"
                    if (printed.values[d] > min(filter(None, approved))) != name.startswith("rho_a")
                    else "conservative"
                )
                sheet.remainder.objections.append(Objection(cause, direction).to(entry, None))
        others = {d: value for d in sheet.diameters if printed and parameter.at(d) is None and (value := printed.at(d))}
        sheet.parameters[name] = replace(parameter, values=parameter.values | others)


def _bind_to_stated(sheet: DataSheet) -> None:
    """A parameter that is stated for panels or LVL rules out the conventions that would pass over it."""
    in_panels = sheet.parameters.get("f_head_panel")
    is_usual = in_panels and _is_as_in_approvals(in_panels, sheet)
    for name, is_bound in {"panel_head": in_panels and not is_usual, "lvl": "f_ax_lvl" in sheet.parameters}.items():
        if is_bound:
            sheet.conventions.setdefault(name, library().conventions[name].default)


def _is_as_in_approvals(in_panels: Parameter, sheet: DataSheet) -> bool:
    """Tells whether the option `approval` of `panel_head` takes just this parameter for all panels of the sheet."""
    rules = library().conventions["panel_head"].options["approval"].rules
    usual = {name: number_in(rule.value.tree) or 0 for name, rule in rules.items() if rule.value}
    thickest = max(load.inputs.get("t_panel", 0) for column in sheet.columns for load in column.loads)
    return set(in_panels.values.values()) == {usual["f_head_usual"]} and thickest <= usual["t_usual_max"]


def _book(draft: Draft, path: Path) -> Book:
    texts = draft.files()
    toml = {name: TomlFile.of_text(text, path / name) for name, text in texts.items() if name.endswith(".toml")}
    lists = {
        name[:-4]: read_delimited(text.encode(), Path(name)) for name, text in texts.items() if name.endswith(".csv")
    }
    main = toml.pop("catalog.toml")
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # the report has them at their cells
            catalog = catalog_of(Source(main, list(toml.values()), [], lists), path)
            return compute_book(catalog) if toml else Book(catalog, [])
    except InputError as error:  # its place and remedy are those of files that the user does not have
        remedy = (
            'Check that number on the sheet. If its column is something else, say so with --column "HEADER=ignore".'
        )
        raise InputError(error.problem, remedy, Place(path)) from None


def report_on_sheet(found: Identified) -> Report:
    method, sheet = found.method, found.sheet
    remainder = sheet.remainder
    comparisons = {table: Comparison(table, sheet.path) for table in found.book.tables}
    names: dict[Entry, str] = {}
    for each in method.reproduced:
        _head_as_printed(found, each)
        names |= {load.entry: _printed_name(load, each.column) for load in each.column.loads}
        for load, table, cell in found.cells(each):
            why = method.unproven.get(load) or (Phrase() if cell else _NO_CELL)
            comparisons[table].pairings.append(
                Pairing(cell, load.entry, load.number, _place_name(load, each.column), obstacle=why)
            )
    for column, reason in left_out(found):
        objection = Objection(reason, verdict="unchecked")
        remainder.objections += [objection.to(load.entry, None, _place_name(load, column)) for load in column.loads]
        names |= {load.entry: _printed_name(load, column) for load in column.loads}
        remainder.numbers["unchecked"] += len(column.loads)
    judged = [judge(comparison) for comparison in comparisons.values()]
    for comparison in judged:
        # The draft has every size in every column, of which the sheet need not.
        comparison.judgements = [judgement for judgement in comparison.judgements if judgement.verdict != "unprinted"]
        remainder.numbers.update("unchecked" if j.verdict == "unchecked" else "result" for j in comparison.judgements)
    diagnose(judged)
    notes = list(dict.fromkeys(note for table in found.book.tables for note in table.notes))
    misstated = misstatements(method)
    report = Report(found.book.catalog, judged, remainder=remainder, method=method_paragraphs(method, notes, misstated))
    report.method_warnings = [*misstated, *beyond_the_standard(method)]
    name_as_printed(report.judgements, names)
    return report


def _head_as_printed(found: Identified, column: ColumnMethod) -> None:
    """Gives drafted columns the sheet's own headings, by which its reader finds them. A series keeps its values."""
    drafted = found.draft.columns[column]
    table = next(table for table in found.book.tables if table.id == drafted.table)
    table.label = replace(table.label, title=literal(found.sheet.title))
    heading = Label(literal(column.column.heading))
    for each in (each for block in table.blocks for each in block.columns if each.keys.get("column") == drafted.name):
        is_series = len(each.keys) > 1
        each.label, each.spanners = (each.label, (heading,)) if is_series else (heading, ())


def left_out(found: Identified) -> Iterator[tuple[LoadColumn, Phrase]]:
    """Yields the columns that the method does not give, each with the reason."""
    tried = {each.column: each for each in found.method.columns}
    for column in found.sheet.columns:
        if column not in tried:
            yield (
                column,
                column.obstacle
                or phrase(
                    'No joint of the library was found for “{heading}”. Name one with --column "HEADER=JOINT".',
                    heading=column.heading,
                ),
            )
        elif not tried[column].is_reproduced:
            yield column, nearest_account(tried[column])


def _place_name(load: Load, column: LoadColumn) -> str:
    sizes = " ".join(f"{name}={value:g}" for name, value in zip(("d", "L"), load.article, strict=False))
    return f"{sizes} {column.heading}"


def _printed_name(load: Load, column: LoadColumn) -> str:
    return ", ".join(filter(None, [" × ".join(f"{size:g}" for size in load.article), column.heading]))


def published_prints(found: Identified) -> dict[str, str]:
    """Writes the numbers as they are printed, under the keys and ids of the drafted tables."""
    printed: dict[Table, dict[Cell, list[str]]] = defaultdict(lambda: defaultdict(list))
    for load, table, cell in (each for column in found.method.reproduced for each in found.cells(column)):
        digits = (
            load.number.digits
            if load.number.decimals is not None or not load.number.digits
            else format(load.number.value, "f")
        )
        if cell and (digits or "?") not in printed[table][cell]:
            printed[table][cell].append(digits or "?")
    return {
        f"published/{table.id}{f'@{copy + 1}' if copy else ''}.csv": _print(
            table, {cell: texts[copy] for cell, texts in cells.items() if len(texts) > copy}
        )
        for table, cells in printed.items()
        for copy in range(max(map(len, cells.values()), default=0))
    }


def _print(table: Table, printed: dict[Cell, str]) -> str:
    rows = [
        row.keys
        | {column.id: printed[cell] for column, cell in zip(block.columns, row.cells, strict=True) if cell in printed}
        for block in table.blocks
        for row in block.rows
        if not printed.keys().isdisjoint(row.cells)
    ]
    file = io.StringIO()
    writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return file.getvalue()

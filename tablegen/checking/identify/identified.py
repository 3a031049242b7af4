"""Takes a maker's sheet from its file to a computed catalog."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tablegen.catalog.catalog import catalog_of
from tablegen.catalog.library import library
from tablegen.catalog.library.folding import number_in
from tablegen.catalog.settings import Given
from tablegen.catalog.source import Source
from tablegen.checking.align import Hints
from tablegen.checking.identify.approval import take_approval
from tablegen.checking.identify.draft import Draft
from tablegen.checking.identify.method import ColumnMethod, Method, identify
from tablegen.checking.identify.recognition import recognise
from tablegen.checking.identify.settings import apply_settings
from tablegen.checking.identify.sheet import DataSheet, Load, Parameter
from tablegen.errors import InputError, InputWarning, Place
from tablegen.read.delimited import read_delimited
from tablegen.table.book import compute_book
from tablegen.table.model import Book, Cell, Table
from tablegen.tomlfile import TomlFile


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
        take_approval(sheet, approval)
    apply_settings(sheet, settings)
    _bind_to_stated(sheet)
    method = identify(sheet)
    draft = Draft(method)
    return Identified(sheet, method, draft, _book(draft, path))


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

"""The commands as functions. Each imports what it needs when it is called, so that `import tablegen` stays quick.

A target is a bundled catalog or a catalog folder, whole or with a table: "spax", "spax/7.3". `set` changes inputs,
as --set does: {"rho_k": 420}, {"rho_k": [350, 420]}. Bad input raises `InputError`, and so does an
implausible setting unless `accept` names it. Implausible numbers in a catalog give an `InputWarning`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tablegen.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from tablegen.catalog.settings import Given, Setting
    from tablegen.commands.explain import Explanation
    from tablegen.commands.view import TableView

File = str | PathLike[str]
Names = str | Sequence[str]


def _frame(records: Iterable[Mapping[str, Any]], columns: list[str] | None = None) -> DataFrame:
    from pandas import DataFrame

    return DataFrame(list(records), columns=columns)


def _path(file: File | None) -> Path | None:
    return None if file is None else Path(file)


def _settings(settings: Mapping[str, Setting] | None, accept: Names) -> Given:
    from tablegen.catalog.settings import given_settings

    return given_settings(settings, accept)


def list_contents(*targets: File, formulas: bool = False, lang: str | None = None) -> DataFrame:
    """The tables and charts of the targets, or the kernel's formulas."""
    from tablegen.commands.formulas import formula_records
    from tablegen.commands.options import language_for
    from tablegen.render.records import contents_records
    from tablegen.table.book import compute_books

    return _frame(formula_records() if formulas else contents_records(compute_books(targets), language_for(lang)))


def build(
    *targets: File,
    output: File = "output",
    lang: str | None = None,
    formats: str | Sequence[str] = "xlsx,pdf,csv,svg,png",
    set: Mapping[str, Setting] | None = None,
    accept: Names = (),
    theme: File | None = None,
    values: bool = False,
) -> list[Path]:
    """Writes the files of each target under `output`, and returns their paths."""
    from tablegen.commands import build as command

    kinds = formats.split(",") if isinstance(formats, str) else formats
    order = command.Order(Path(output), kinds, lang, _settings(set, accept), _path(theme), values)
    return [path for built in command.build(targets, order) for path in built.files]


def audit(
    *targets: File,
    against: File | None = None,
    columns: Mapping[str | int, str] | None = None,
    decimal: str | None = None,
    page: int | None = None,
    output: File | None = None,
    lang: str | None = None,
    theme: File | None = None,
) -> DataFrame:
    """A row for every cell, with its verdict. `attrs["remarks"]` says how the print was matched.

    `against` is a CSV file, workbook or PDF to audit instead of published/, and `columns` maps its headers to column
    ids or to "ignore". With `output`, also writes the audit files and a marked copy of a PDF or workbook.
    """
    from tablegen.audit.align import Hints
    from tablegen.commands import audit as command

    source = command.Source(_path(against), Hints.of(columns, decimal, page))
    audited = command.audit(targets, source, _path(output), lang, _path(theme))
    frame = _frame(record for own in audited for record in own.records)
    frame.attrs["remarks"] = [remark for own in audited for remark in own.remarks]
    return frame


def explain(
    table: File,
    cell: str = "",
    /,
    *,
    set: Mapping[str, Setting] | None = None,
    accept: Names = (),
    lang: str | None = None,
    theme: File | None = None,
    **selection: object,
) -> Explanation:
    """One cell, step by step. Select it by keywords, or by its id from an audit."""
    from tablegen.commands.explain import Explanation
    from tablegen.table.findings import split_id

    pairs = dict(pair.partition("=")[::2] for pair in split_id(cell))
    return Explanation(table, pairs | selection, _settings(set, accept), lang, _path(theme))


def fit(
    target: File,
    param: str,
    *,
    by: str | Sequence[str] = (),
    against: File | None = None,
    columns: Mapping[str | int, str] | None = None,
    decimal: str | None = None,
    page: int | None = None,
) -> DataFrame:
    """The intervals of a parameter that the print allows; no rows if the print does not depend on it.

    `against`, `columns`, `decimal` and `page` are those of `audit`.
    """
    from tablegen.audit.align import Hints
    from tablegen.commands import fit as command
    from tablegen.commands.audit import Source
    from tablegen.render.records import FIT_FIELDS, fit_records

    source = Source(_path(against), Hints.of(columns, decimal, page))
    fits, remarks = command.fit(target, source, param, [by] if isinstance(by, str) else by)
    frame = _frame(fit_records(param, fits), FIT_FIELDS)
    frame.attrs["remarks"] = remarks
    return frame


def extract(file: File, *, page: int | None = None) -> list[DataFrame]:
    """The tables of a PDF, workbook or CSV file, with their cells as printed."""
    from pandas import DataFrame

    from tablegen.read import read_grids

    return [DataFrame(grid.texts()) for grid in read_grids(Path(file), page)]


def sweep(
    formula: str,
    /,
    *,
    cases: File | None = None,
    pivot: str | None = None,
    decimal: str | None = None,
    accept: Names = (),
    **values: Setting,
) -> DataFrame:
    """A formula over every combination of the values, or over the rows of `cases`."""
    from pandas import DataFrame, concat

    from tablegen.commands.sweep import MAX_IN_MEMORY, blocks_of
    from tablegen.table.sweep import plan_sweep, refuse_more

    planned = plan_sweep(formula, values, _path(cases), decimal, accept)
    refuse_more(planned.size, MAX_IN_MEMORY, "A sweep into a DataFrame")
    return concat(map(DataFrame, blocks_of(planned, pivot)), ignore_index=True)


def diff(
    old: File,
    new: File | None = None,
    *,
    set: Mapping[str, Setting] | None = None,
    accept: Names = (),
    output: File | None = None,
    lang: str | None = None,
    theme: File | None = None,
) -> DataFrame:
    """The cells that change, lowered capacities first. With `output`, also writes the revision note."""
    from tablegen.commands import diff as command
    from tablegen.commands.options import language_for
    from tablegen.render.records import DIFF_FIELDS, diff_records

    revision = command.diff(old, new, _settings(set, accept))
    if output is not None:
        command.write_revision_note(revision, Path(output), lang, _path(theme))
    return _frame(diff_records(revision, language_for(lang)), DIFF_FIELDS)


def new(folder: File, *, source: File | None = None) -> Path:
    """Starts a catalog: a small template, or a copy of `source`. It never overwrites."""
    from tablegen.commands import new as command

    command.new(Path(folder), source)
    return Path(folder)


def compute(
    table: File, *, set: Mapping[str, Setting] | None = None, accept: Names = (), lang: str | None = None
) -> TableView:
    """One regenerated table, without writing a file."""
    from tablegen.commands.options import language_for, one_table
    from tablegen.commands.view import TableView

    book, computed = one_table(table, _settings(set, accept))
    return TableView(computed, language_for(lang, book.catalog))


def chart(
    name: File,
    *,
    set: Mapping[str, Setting] | None = None,
    accept: Names = (),
    lang: str | None = None,
    theme: File | None = None,
) -> Figure:
    """One chart of a catalog, as a matplotlib figure."""
    from tablegen.commands.options import one_table, style_for
    from tablegen.render.charts import draw
    from tablegen.render.plot import plot_of

    book, computed = one_table(name, _settings(set, accept))
    if not computed.is_chart:
        raise InputError(f"{computed.name} is a table.", "`tablegen.list()` shows the charts.")
    style = style_for(book.catalog, lang, _path(theme))
    return draw(plot_of(computed, style.theme), style)

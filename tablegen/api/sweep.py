"""tablegen sweep"""

from __future__ import annotations

import codecs
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tablegen.api import File, Names, as_path, choose
from tablegen.api.options import silently, style_for
from tablegen.api.output import Content
from tablegen.catalog.settings import Setting
from tablegen.formula.definition import calls
from tablegen.formula.terms import walk
from tablegen.progress import Progress
from tablegen.render.csv import csv_text
from tablegen.render.excel.limits import MAX_COLUMNS, MAX_ROWS
from tablegen.table.sweep import CaseColumns, Sweep, plan_sweep, refuse_more
from tablegen.text import format_number

if TYPE_CHECKING:
    from pandas import DataFrame

_MOST_IN_MEMORY = 20_000_000  # cases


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
    """Computes a formula over every combination of the values, or over the rows of `cases`."""
    from pandas import DataFrame, concat

    planned = plan_sweep(formula, values, as_path(cases), decimal, accept)
    refuse_more(planned.size, _MOST_IN_MEMORY, "A sweep into a DataFrame")
    return concat(map(DataFrame, blocks_of(planned, pivot)), ignore_index=True)


def blocks_of(sweep: Sweep, pivot: str | None, progress: Progress = silently) -> Iterator[CaseColumns]:
    """Refuses at once what it cannot do, and computes only when iterated."""
    if pivot is not None:
        return iter([_pivoted(sweep, pivot)])

    def reporting() -> Iterator[CaseColumns]:
        done = 0
        for block in sweep.blocks():
            done += len(block["value"])
            progress("Sweeping", done, sweep.size)
            yield block

    return reporting()


def _pivoted(sweep: Sweep, name: str) -> CaseColumns:
    refuse_more(sweep.size, MAX_ROWS, "A pivoted sweep")
    across, others, values = sweep.along(name)
    refuse_more(len(across), MAX_COLUMNS - len(others), "A row of a pivoted sweep")
    reasons = others.pop("reason")
    results = {f"{name}={format_number(key)}": values[:, index] for index, key in enumerate(across.tolist())}
    return others | results | {"reason": reasons}


def file_content(sweep: Sweep, path: Path, pivot: str | None, progress: Progress) -> Content:
    if choose(path.suffix.lstrip("."), ("csv", "xlsx"), "the ending of -o") == "csv":
        chunks = csv_chunks(blocks_of(sweep, pivot, progress))
        return chain([] if is_ascii(sweep) else [codecs.BOM_UTF8], map(str.encode, chunks))
    refuse_more(sweep.size, MAX_ROWS - 1, "An Excel sheet")
    from tablegen.render.excel.columns import columns_workbook

    return columns_workbook(blocks_of(sweep, pivot, progress), sweep.formula.name)


def plot_content(sweep: Sweep, path: Path, x: str | None, lang: str | None, theme: Path | None) -> bytes:
    from tablegen.api.build_files import in_theme_inks
    from tablegen.render.charts.drawing import chart_files, draw
    from tablegen.report.plots import sweep_plot

    style = style_for(None, lang, theme)
    kind = choose(path.suffix.lstrip("."), ("svg", "pdf", "png"), "the ending of --plot")
    return in_theme_inks(chart_files(draw(sweep_plot(sweep, x), style), style, [kind])[kind], kind, style)


def is_ascii(sweep: Sweep) -> bool:
    """Tells whether the sweep's CSV will be plain ASCII, which has to be known before its first line."""
    columns = {name: column for axis in sweep.axes for name, column in axis.items()}
    given = chain(columns, *(column.tolist() for column in columns.values() if column.dtype == object))
    if not all(str(text).isascii() for text in given):
        return False
    # Of the reasons, only a caveat has other characters. Whether one occurs takes a run through the cases to tell.
    if not any(formula.caveat and formula.caveat.unless for _, formula, _ in calls(walk(sweep.formula.in_symbols()))):
        return True
    return all("".join(block["reason"].tolist()).isascii() for block in sweep.blocks())


def csv_chunks(blocks: Iterable[CaseColumns]) -> Iterator[str]:
    for number, block in enumerate(blocks):
        if number == 0:
            yield csv_text([list(block)])
        yield "\n".join(map(",".join, zip(*map(_texts, block.values()), strict=True))) + "\n"


def _texts(column: NDArray[np.generic]) -> Sequence[str]:
    """Formats a column, each distinct value once: the inputs of a grid have few."""
    if column.dtype == object:
        items = column.tolist()
        texts = {item: csv_text([[item, ""]])[:-2] for item in set(items)}
        return [texts[item] for item in items]
    distinct, indices = np.unique(column, return_inverse=True)
    shown = [repr(value).removesuffix(".0") if value == value else "" for value in distinct.tolist()]
    return np.array(shown, dtype=object)[indices].tolist()

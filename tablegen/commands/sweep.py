"""tablegen sweep"""

from __future__ import annotations

import codecs
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tablegen.commands.options import Progress, choose, silently
from tablegen.commands.output import Content
from tablegen.errors import InputError, suggest
from tablegen.formula.terms import Step, walk
from tablegen.render.text_csv import csv_text
from tablegen.render.theme import Style
from tablegen.table.sweep import Columns, Sweep, refuse_more
from tablegen.text import Phrase, format_number, join, phrase, symbol

EXCEL_ROWS, EXCEL_COLUMNS = 1_048_576, 16_384
MAX_IN_MEMORY = 20_000_000
_MOST_LINES, _MOST_POINTS = 12, 100_000


def blocks_of(sweep: Sweep, pivot: str | None, progress: Progress = silently) -> Iterator[Columns]:
    """Refuses at once what it cannot do, and computes only when iterated."""
    if pivot is not None:
        return iter([_pivoted(sweep, pivot)])

    def reporting() -> Iterator[Columns]:
        done = 0
        for block in sweep.blocks():
            done += len(block["value"])
            progress("Sweeping", done, sweep.size)
            yield block

    return reporting()


def _along(sweep: Sweep, name: str) -> tuple[NDArray[Any], Columns, NDArray[np.float64]]:
    """The values of one axis, the other inputs, and the results with that axis across."""
    swept = [next(iter(axis)) for axis in sweep.axes if len(axis) == 1]
    if name not in swept:
        raise InputError(f"'{name}' is not swept on the command line.", suggest(name, swept))
    index = next(index for index, axis in enumerate(sweep.axes) if name in axis)
    across = sweep.axes[index][name]
    whole = replace(sweep, axes=[*sweep.axes[:index], *sweep.axes[index + 1 :], sweep.axes[index]]).whole()
    others = {key: whole[key][:: len(across)] for axis in sweep.axes for key in axis if key != name}
    reasons = ["; ".join(dict.fromkeys(filter(None, row))) for row in whole["reason"].reshape(-1, len(across))]
    return across, others | {"reason": np.array(reasons, dtype=object)}, whole["value"].reshape(-1, len(across))


def _pivoted(sweep: Sweep, name: str) -> Columns:
    refuse_more(sweep.size, EXCEL_ROWS, "A pivoted sweep")
    across, others, values = _along(sweep, name)
    refuse_more(len(across), EXCEL_COLUMNS - len(others), "A row of a pivoted sweep")
    reasons = others.pop("reason")
    results = {f"{name}={format_number(key)}": values[:, index] for index, key in enumerate(across.tolist())}
    return others | results | {"reason": reasons}


def file_content(sweep: Sweep, path: Path, pivot: str | None, progress: Progress) -> Content:
    if choose(path.suffix.lstrip("."), ("csv", "xlsx"), "the ending of -o") == "csv":
        chunks = csv_chunks(blocks_of(sweep, pivot, progress))
        return chain([] if is_ascii(sweep) else [codecs.BOM_UTF8], map(str.encode, chunks))
    refuse_more(sweep.size, EXCEL_ROWS - 1, "An Excel sheet")
    return _workbook(blocks_of(sweep, pivot, progress), sweep)


def is_ascii(sweep: Sweep) -> bool:
    """Whether its CSV will be, which has to be known before the first line is written."""
    columns = {name: column for axis in sweep.axes for name, column in axis.items()}
    given = chain(columns, *(column.tolist() for column in columns.values() if column.dtype == object))
    if not all(str(text).isascii() for text in given):
        return False
    # Of the reasons, only a caveat has other characters. Whether one occurs takes a run through the cases to tell.
    formulas = (term.formula for term in walk(sweep.formula.in_symbols()) if isinstance(term, Step) and term.formula)
    if not any(formula.caveat and formula.caveat.unless for formula in formulas):
        return True
    return all("".join(block["reason"].tolist()).isascii() for block in sweep.blocks())


def csv_chunks(blocks: Iterable[Columns]) -> Iterator[str]:
    for number, block in enumerate(blocks):
        if number == 0:
            yield csv_text([list(block)])
        yield "\n".join(map(",".join, zip(*map(_texts, block.values()), strict=True))) + "\n"


def _texts(column: NDArray[Any]) -> Sequence[str]:
    """Each distinct value is formatted once: the inputs of a grid have few."""
    if column.dtype == object:
        items = column.tolist()
        texts = {item: csv_text([[item, ""]])[:-2] for item in set(items)}
        return [texts[item] for item in items]
    distinct, indices = np.unique(column, return_inverse=True)
    shown = [repr(value).removesuffix(".0") if value == value else "" for value in distinct.tolist()]
    return np.array(shown, dtype=object)[indices].tolist()


def _workbook(blocks: Iterator[Columns], sweep: Sweep) -> bytes:
    import xlsxwriter

    from tablegen.render.excel.writer import CREATED

    file = io.BytesIO()
    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    # XlsxWriter leaves its working files behind if it is stopped. As a context manager it would first pack them all.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        book = xlsxwriter.Workbook(file, options | {"tmpdir": folder})
        book.set_properties({"created": CREATED})
        sheet, first = book.add_worksheet(sweep.formula.name[:31]), next(blocks)
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(first) - 2, 13)
        sheet.set_column(len(first) - 1, len(first) - 1, 44)
        sheet.write_row(0, 0, list(first), book.add_format({"bold": True, "bottom": 1}))
        rows = (
            row
            for block in chain([first], blocks)
            for row in zip(*(own.tolist() for own in block.values()), strict=True)
        )
        for number, row in enumerate(rows, 1):
            for column, item in enumerate(row):
                if item == item and item != "":
                    (sheet.write_string if isinstance(item, str) else sheet.write_number)(number, column, item)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None  # the OSError that it wraps
    return file.getvalue()


def plot_content(sweep: Sweep, path: Path, x: str | None, style: Style) -> bytes:
    """Over `x`, or else over the input with the most values; a line for each combination of the others."""
    from tablegen.render.charts import chart_files, draw
    from tablegen.render.plot import Line, Plot, palette_colour

    kind = choose(path.suffix.lstrip("."), ("svg", "pdf", "png"), "the ending of --plot")
    refuse_more(sweep.size, _MOST_POINTS, "A plot")
    name = x or next(iter(max(sweep.axes, key=lambda axis: (len(axis) == 1) * len(next(iter(axis.values()))))))
    across, others, values = _along(sweep, name)
    if len(values) > _MOST_LINES:
        raise InputError(
            f"The plot would have {len(values)} lines; {_MOST_LINES} can be told apart.", "Fix more inputs."
        )
    varying = {key: own.tolist() for key, own in others.items() if key != "reason" and len(set(own.tolist())) > 1}
    lines = [
        Line(
            join(", ", (phrase("{name} = {x}", name=symbol(key), x=own[index]) for key, own in varying.items())),
            across.tolist(),
            row.tolist(),
            palette_colour(style.theme, index),
        )
        for index, row in enumerate(values)
    ]
    formula = sweep.formula
    titles = _axis_title(name, formula.parameters[name].unit), _axis_title(formula.symbol, formula.unit)
    width, height = style.theme.chart.size
    remarks = list(sweep.said.values())
    return chart_files(draw(Plot(*titles, lines, (width, height), remarks=remarks), style), style, [kind])[kind]


def _axis_title(name: str, unit: str) -> Phrase:
    return join(" ", [symbol(name), "" if unit == "-" else f"[{unit}]"])

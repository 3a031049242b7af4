"""Results as flat records: the rows of CSV and JSON output, and of the API's DataFrames."""

import math
from collections.abc import Iterable, Iterator, Mapping

from tablegen.catalog.bindings import join_keys
from tablegen.checking.fit import Fit
from tablegen.checking.model import Report
from tablegen.table.model import Book, Cell, Table
from tablegen.table.names import title_of
from tablegen.table.revision import Revision
from tablegen.text import Language, join

Record = Mapping[str, object]
DIFF_FIELDS = [
    "table",
    "cell",
    "change",
    "old",
    "new",
    "unit",
    "percent",
    "stricter",
    "old_mode",
    "new_mode",
    "warning",
]
FIT_FIELDS = ["parameter", "group", "current", "low", "high", "roundest", "unit", "cells", "outliers", "remark"]


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _rounded(cell: Cell | None) -> float | None:
    return None if cell is None or cell.rounded is None else float(cell.rounded)


def audit_records(report: Report, language: Language) -> Iterator[Record]:
    numbers = {judgement: number for number, found in enumerate(report.findings(), 1) for judgement in found.judgements}
    for judgement in report.judgements:
        cell = judgement.cell
        yield {
            "table": judgement.table_name or report.catalog.name,
            "cell": judgement.id,
            "printed": judgement.printed_text,
            "computed": _finite(cell.value) if cell else None,
            "unit": cell.unit.label if cell else "",
            "verdict": judgement.verdict,
            "direction": judgement.direction,
            "basis": cell.basis if cell else "stated",
            "cause": judgement.cause.phrase.plain(language) if judgement.cause else "",
            "warning": join(" ", cell.warnings).plain(language) if cell and cell.warnings else "",
            "note": judgement.note.plain(language),
            "mode": cell.mode if cell else "",
            "finding": numbers.get(judgement),
            "recorded": judgement.known is not None,
        }


def cell_records(table: Table, language: Language) -> Iterator[Record]:
    for cell in (cell for cell in table.cells() if cell.role == "result"):
        keys = {name: float(key) if key.replace(".", "", 1).isdigit() else key for name, key in cell.keys.items()}
        yield keys | {
            "value": _finite(cell.value),
            "rounded": _rounded(cell),
            "unit": cell.unit.label,
            "mode": cell.mode,
            "basis": cell.basis,
            "warning": join(" ", [*cell.warnings, cell.gap]).plain(language),
            "note": join(
                " ", [*cell.notes, *(cell.batch.caveats([cell]) if cell.batch and table.caveats else ())]
            ).plain(language),
        }


def contents_records(books: Iterable[Book], language: Language) -> Iterator[Record]:
    for book in books:
        for table in book.contents:
            kind = "chart" if table.is_chart else "example" if table.is_example else "table"
            cells = sum(cell.has_value for cell in table.results)
            yield {"target": table.name, "kind": kind, "cells": cells, "title": title_of(table).plain(language)}


def diff_records(revision: Revision, language: Language) -> Iterator[Record]:
    for change in revision.cells:
        values = [
            change.table.name,
            change.id,
            change.kind,
            None if change.old_number is None else float(change.old_number),
            _rounded(change.new),
            change.cell.unit.label,
            None if change.share is None else round(100 * change.share, 3),
            change.is_stricter,
            change.old.mode if change.old else "",
            change.new.mode if change.new else "",
            join(" ", change.cell.warnings).plain(language),
        ]
        yield dict(zip(DIFF_FIELDS, values, strict=True))


def fit_records(parameter: str, fits: Iterable[Fit]) -> Iterator[Record]:
    for fit in fits:
        values = [
            parameter,
            join_keys(fit.keys),
            _finite(fit.current),
            _finite(fit.low) or None,
            _finite(fit.high),
            None if fit.roundest is None else float(fit.roundest),
            fit.unit.label,
            fit.satisfied,
            "; ".join(f"{judgement.table_id} {judgement.id}" for judgement in fit.outliers),
            fit.remark,
        ]
        yield dict(zip(FIT_FIELDS, values, strict=True))

"""tablegen fit"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tablegen.api import File, Names, as_frame, as_text
from tablegen.api.audit import ColumnIds, PrintSource, remarks, report_for
from tablegen.catalog.targets import TargetName, find_target
from tablegen.checking.fit import Fit, fit_parameter
from tablegen.errors import InputError, suggest
from tablegen.report.fit_text import fit_text
from tablegen.report.records import FIT_FIELDS, fit_records

if TYPE_CHECKING:
    from pandas import DataFrame


def fit(
    target: File,
    param: str,
    *,
    by: Names = (),
    against: File | None = None,
    columns: ColumnIds | None = None,
    decimal: str | None = None,
    page: int | None = None,
) -> DataFrame:
    """Finds the intervals of a parameter that the print allows; no rows if the print does not depend on it.

    `against`, `columns`, `decimal` and `page` are those of `audit`.
    """
    source = PrintSource.of(against, columns, decimal, page)
    fits, said = fit_print(target, source, param, [by] if isinstance(by, str) else by)
    frame = as_frame(fit_records(param, fits), FIT_FIELDS)
    frame.attrs["remarks"] = said
    return frame


def fits_as_text(parameter: str, fits: Sequence[Fit], kind: str) -> str:
    if kind == "text":
        return fit_text(parameter, fits) + "\n" if fits else ""
    return as_text(fit_records(parameter, fits), kind, FIT_FIELDS)


def fit_print(
    target: TargetName, source: PrintSource, parameter: str, by: Sequence[str]
) -> tuple[list[Fit], list[str]]:
    """Fits the parameter, if any printed cell reads it. Also gives the remarks on how the print was aligned."""
    report = report_for(find_target(target), source, parameter)
    known = sorted(report.catalog.names().union(*(entry.all_names for entry in report.catalog.former)))
    if parameter not in known:
        raise InputError(f"{report.catalog.name} has no parameter '{parameter}'.", suggest(parameter, known))
    return fit_parameter(report.judgements, parameter, by), remarks(report, "en", source)

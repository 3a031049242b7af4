"""tablegen fit"""

from __future__ import annotations

from collections.abc import Sequence

from tablegen.audit.fit import Fit, fit_parameter
from tablegen.audit.model import Report
from tablegen.errors import InputError, suggest


def fit(report: Report, parameter: str, by: Sequence[str]) -> list[Fit]:
    """No fit at all means that no printed cell reads the parameter."""
    known = sorted(report.catalog.names())
    if parameter not in known:
        raise InputError(f"{report.catalog.name} has no parameter '{parameter}'.", suggest(parameter, known))
    return fit_parameter(report.judgements, parameter, by)

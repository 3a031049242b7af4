"""tablegen fit"""

from __future__ import annotations

from collections.abc import Sequence

from tablegen.audit.fit import Fit, fit_parameter
from tablegen.catalog.targets import TargetName, find_target
from tablegen.commands.audit import Source, remarks, report_for
from tablegen.errors import InputError, suggest


def fit(target: TargetName, source: Source, parameter: str, by: Sequence[str]) -> tuple[list[Fit], list[str]]:
    """The fits, of which there is none if no printed cell reads the parameter; and how the print was matched."""
    report = report_for(find_target(target), source)
    known = sorted(report.catalog.names())
    if parameter not in known:
        raise InputError(f"{report.catalog.name} has no parameter '{parameter}'.", suggest(parameter, known))
    return fit_parameter(report.judgements, parameter, by), remarks(report, "en", source)

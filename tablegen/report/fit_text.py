"""The intervals of a fit, for the terminal."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR

from tablegen.catalog.bindings import join_keys
from tablegen.checking.fit import Fit
from tablegen.render.text import columns
from tablegen.report.audit_words import difference
from tablegen.rounding import round_to
from tablegen.text import DASH, format_number


def fit_text(parameter: str, fits: Sequence[Fit]) -> str:
    rows: list[Sequence[object]] = [
        [f"{parameter} [{fits[0].unit.label}]", "now", "from", "to", "roundest", "cells", ""]
    ]
    outliers = []
    for fit in fits:
        group = join_keys(fit.keys) or "all"
        # Inwards, so that every value of the printed interval does fit.
        ends = [_end(fit.low, fit, ROUND_CEILING), _end(fit.high, fit, ROUND_FLOOR)]
        current = format_number(fit.current) if math.isfinite(fit.current) else DASH
        cells = f"{fit.satisfied} of {fit.satisfied + len(fit.outliers)}"
        rows.append([group, current, *ends, DASH if fit.roundest is None else fit.roundest, cells, fit.remark])
        outliers += [f"  {group}: {j.table_name} {j.id}: {difference(j)}" for j in fit.outliers]
    return "\n".join([*columns(rows), *(["", "Cells that no common value satisfies:", *outliers] if outliers else [])])


def _end(value: float, fit: Fit, mode: str) -> str:
    if not 0 < value < math.inf:
        return DASH
    width = min(fit.high - fit.low, value / 1000)
    return format(round_to(value, 2 - math.floor(math.log10(width)) if width > 0 else 6, mode), "f")

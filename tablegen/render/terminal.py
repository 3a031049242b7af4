"""Parts and fits as plain text."""

from __future__ import annotations

import math
import shutil
import textwrap
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR

from tablegen.audit.fit import Fit
from tablegen.catalog.bindings import join_keys
from tablegen.render.audit_words import difference
from tablegen.render.document import Part
from tablegen.render.layout import Layout
from tablegen.rounding import round_to
from tablegen.text import DASH, Language, Phrase, format_number, join


def wrapped(text: str, indent: str = "") -> str:
    width = max(60, min(shutil.get_terminal_size((120, 24)).columns, 140) - 1)
    return textwrap.fill(
        text, width, initial_indent=indent, subsequent_indent=indent + "  " * bool(indent), break_on_hyphens=False
    )


def columns(rows: Sequence[Sequence[object]], indent: str = "") -> list[str]:
    texts = [["" if item is None else str(item) for item in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return [indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in texts]


def _layout_lines(layout: Layout, language: Language) -> list[str]:
    rows = [[""] * layout.columns for _ in range(layout.rows)]
    for box in layout.boxes:
        rows[box.row][box.column] = join(" ", [*box.texts(language), box.marks]).plain(language)
    return [*filter(None, [layout.title.plain(language)]), *columns(rows, "  ")]


def part_text(part: Part, language: Language) -> str:
    def paragraphs(texts: Sequence[Phrase]) -> list[str]:
        return [wrapped(text.plain(language)) for text in texts if text]

    equations = []
    for item in part.equations:
        source = f"    [{item.source.plain(language)}]" if item.source else ""
        first, *others = item.lines
        first = join(": ", [item.applies_to.plain(language), first])
        equations += [f"  {first}{source}", *(f"     {line}" for line in others)]
    sections = [
        paragraphs([part.title, part.subtitle, *part.lead, *part.banners]),
        *(_layout_lines(layout, language) for layout in part.layouts),
        paragraphs([*part.footnotes, *part.notes]),
        equations,
        paragraphs([*part.conclusion, *part.closing]),
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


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
        outliers += [f"  {group}: {j.table.name} {j.id}: {difference(j)}" for j in fit.outliers]
    return "\n".join([*columns(rows), *(["", "Cells that no common value satisfies:", *outliers] if outliers else [])])


def _end(value: float, fit: Fit, mode: str) -> str:
    if not 0 < value < math.inf:
        return DASH
    width = min(fit.high - fit.low, value / 1000)
    return format(round_to(value, 2 - math.floor(math.log10(width)) if width > 0 else 6, mode), "f")

"""Parts and reports as plain text."""

from __future__ import annotations

import json
import math
import shutil
import textwrap
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR

from tablegen.audit.fit import Fit
from tablegen.audit.model import VERDICTS, Report, tally
from tablegen.catalog.bindings import join_keys
from tablegen.formula.maths import linear
from tablegen.render.audit_report import cell_lines, difference, headline, not_found, reasons, recomputed, verdict_text
from tablegen.render.document import Part
from tablegen.render.layout import Layout
from tablegen.rounding import round_to
from tablegen.text import DASH, Language, Phrase, format_number, join, phrase

_MOST_CELLS = 6  # of a finding
_MOST_TABLES = 6  # of a warning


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
    return columns(rows, "  ")


def part_text(part: Part, language: Language) -> str:
    def paragraphs(texts: Sequence[Phrase]) -> list[str]:
        return [wrapped(text.plain(language)) for text in texts if text]

    equations = []
    for item in part.equations:
        source = f"    [{item.source.plain(language)}]" if item.source else ""
        equations.append(f"  {linear(item.maths)}{source}")
        equations += [f"     {linear(item.then)}"] if item.then else []
    sections = [
        paragraphs([part.title, *part.lead, *part.banners]),
        *(_layout_lines(layout, language) for layout in part.layouts),
        equations,
        paragraphs([*part.conclusion, *part.closing]),
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def audit_text(reports: Sequence[Report], language: Language) -> str:
    """The counts of all catalogs, then all their findings with the unsafe ones first, then breached limits."""
    return "\n".join(_audit_lines(reports, language))


def _audit_lines(reports: Sequence[Report], language: Language) -> Iterator[str]:
    def line(text: Phrase, indent: str = "") -> str:
        return wrapped(text.plain(language), indent)

    groups = {report: report.groups() for report in reports}
    counts = [[report.catalog.name, *(tally(report.judgements)[verdict] for verdict in VERDICTS)] for report in reports]
    yield from columns([["", *(name.plain(language) for name in VERDICTS.values())], *counts])
    for report in reports:
        yield ""
        yield line(join(": ", [report.catalog.name, headline(report, groups[report])]))
        for comparison in report.comparisons:
            yield from (line(join(": ", [comparison.table.name, text]), "  ") for text in comparison.matching.remarks)
        yield from (line(text, "  ") for text in (not_found(report), report.catalog.about.notice) if text)
    for group in sorted((group for own in groups.values() for group in own), key=lambda group: group.urgency):
        new = phrase("NEW", "NEU") if any(judgement.is_new_failure for judgement in group.judgements) else ""
        yield ""
        yield line(join("  ", [verdict_text(group), group.first.table.name, new]))
        yield from (line(text, "    ") for text in (*cell_lines(group, _MOST_CELLS), *reasons(group)))
    for report in reports:
        yield from _breach_lines(report, language)


def _breach_lines(report: Report, language: Language) -> Iterator[str]:
    places: dict[Phrase, list[str]] = {}
    for table, warning, cells in report.breaches():
        places.setdefault(warning, []).append(f"{table.name} ({len(cells)})")
    for warning, tables in places.items():
        shown = ", ".join(tables[:_MOST_TABLES]) + (", ..." if len(tables) > _MOST_TABLES else "")
        yield ""
        yield wrapped(phrase("! warning  {x}", "! Warnung  {x}", x=shown).plain(language))
        yield wrapped(warning.plain(language), "    ")


def findings_toml(reports: Sequence[Report]) -> str:
    """Entries for findings.toml, for the cells that have none."""
    lines = []
    for group in (group for report in reports for group in report.groups()):
        for table in dict.fromkeys(j.table for j in group.judgements if j.finding is None):
            lines += [
                f"# {table.catalog.name}",
                "[[finding]]",
                f"table = {json.dumps(table.id)}",
                'note = ""',
                "cells = [",
            ]
            for judgement in (j for j in group.judgements if j.table is table and j.finding is None):
                cell, value = judgement.cell, recomputed(judgement)
                finest = (
                    cell.rounded
                    if cell and cell.has_value and cell.precision.decimals(cell.value) > judgement.decimals
                    else value
                )
                texts = judgement.id, judgement.printed_text, "" if finest is None else format(finest, "f")
                lines.append("  {{ cell = {}, printed = {}, computed = {} }},".format(*map(json.dumps, texts)))
            lines += ["]", ""]
    return "\n".join(lines)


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

"""An audit for the terminal, and as entries for findings.toml."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tablegen.checking.model import VERDICTS, Finding, Judgement, Report, tally
from tablegen.render.text import columns, wrapped
from tablegen.report.audit_words import (
    cell_lines,
    general_remarks,
    headline,
    numbers_line,
    reasons,
    recomputed,
    verdict_text,
)
from tablegen.text import Language, Phrase, join, phrase

_MOST_CELLS = 6  # of a finding
_MOST_TABLES = 6  # of a warning


@dataclass
class AuditText:
    """The paragraphs of one catalog."""

    header: list[str]
    counts: list[object]
    summary: str
    findings: list[tuple[tuple[int, bool, float], str]]  # each with its urgency
    breaches: list[str]
    method: str


def joined(texts: Sequence[AuditText]) -> str:
    """Joins the counts of all catalogs, their findings with the unsafe ones first, and their breached limits."""
    counts = "\n".join(columns([texts[0].header, *(text.counts for text in texts)]))
    findings = sorted((finding for text in texts for finding in text.findings), key=lambda finding: finding[0])
    breaches = [breach for text in texts for breach in text.breaches]
    return "\n\n".join(
        [
            *filter(None, (text.method for text in texts)),
            counts,
            *(text.summary for text in texts),
            *(paragraph for _, paragraph in findings),
            *breaches,
        ]
    )


def audit_text(report: Report, language: Language) -> AuditText:
    def paragraph(first: Phrase, others: Sequence[Phrase]) -> str:
        indented = [wrapped(text.plain(language), "    ") for text in others if text]
        return "\n".join([wrapped(first.plain(language)), *indented])

    groups, counted, name = report.findings(), tally(report.judgements), report.catalog.name
    remarks = [join(": ", [c.table.name, text]) for c in report.comparisons for text in c.remarks]
    return AuditText(
        ["", *(verdict.plain(language) for verdict in VERDICTS.values())],
        [name, *(counted[verdict] for verdict in VERDICTS)],
        paragraph(
            join(": ", [name, headline(report, groups)]),
            [numbers_line(report), *remarks, *general_remarks(report), report.catalog.about.notice],
        ),
        [(g.urgency, paragraph(_title(g), [*cell_lines(g, _MOST_CELLS), *reasons(g)])) for g in groups],
        [paragraph(title, [warning]) for title, warning in _breaches(report)],
        paragraph(phrase("{name}: the method found", name=name), report.method) if report.method else "",
    )


def _title(group: Finding) -> Phrase:
    new = phrase("NEW") if any(judgement.is_new_failure for judgement in group.judgements) else ""
    return join("  ", [verdict_text(group), group.first.table_name, new])


def _breaches(report: Report) -> Iterator[tuple[Phrase, Phrase]]:
    places: dict[Phrase, list[str]] = {}
    for table, warning, cells in report.breaches():
        places.setdefault(warning, []).append(f"{table.name} ({len(cells)})")
    for warning, tables in places.items():
        shown = ", ".join(tables[:_MOST_TABLES]) + (", ..." if len(tables) > _MOST_TABLES else "")
        yield phrase("! warning  {x}", x=shown), warning


def findings_toml(report: Report) -> str:
    """Entries for the cells that have none."""
    entries = []
    for group in report.findings():
        new = [judgement for judgement in group.judgements if judgement.known is None]
        for table in dict.fromkeys(judgement.table for judgement in new if judgement.table):
            cells = "".join(_recorded(judgement) for judgement in new if judgement.table is table)
            entries.append(
                f'# {table.name}\n[[finding]]\ntable = {_quoted(table.id)}\nnote = ""\ncells = [\n{cells}]\n\n'
            )
    return "".join(entries)


def _recorded(judgement: Judgement) -> str:
    cell, value = judgement.cell, recomputed(judgement)
    if cell and cell.has_value and cell.precision.decimals(cell.value) > judgement.decimals:
        value = cell.rounded
    texts = judgement.id, judgement.printed_text, "" if value is None else format(value, "f")
    return "  {{ cell = {}, printed = {}, computed = {} }},\n".format(*map(_quoted, texts))


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)

"""The audit as a workbook: the answer, every cell of every finding, and each table with findings as it was printed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from tablegen.checking.model import VERDICTS, Comparison, Finding, Judgement, Report, excess, tally
from tablegen.render.document import Division, Document, Part
from tablegen.render.layout import Box, listing
from tablegen.report.assumptions import inferred_note
from tablegen.report.audit_answer import answer, reservations
from tablegen.report.audit_report import audit_about, limit_parts, method_parts
from tablegen.report.audit_words import (
    PRINTED_AGAIN,
    as_printed,
    numbers_line,
    reasons,
    recomputed,
    sign,
    tone,
    verdict_text,
)
from tablegen.report.cell_names import whereabouts
from tablegen.report.excerpts import COMPUTED, DIFFERENCE, PRINTED
from tablegen.report.parts import bare_part
from tablegen.rounding import round_to
from tablegen.table.model import Cell
from tablegen.table.names import table_name
from tablegen.text import DASH, NO_TEXT, Language, Phrase, join, literal, phrase
from tablegen.units import NO_UNIT

_KEY = phrase(
    "The table as printed. In a marked cell the recomputed value follows in brackets. ▲ differs on the unsafe side, "
    "▽ on the conservative side, ≈ another rounding, ? unreadable, × no recomputed value, ≠ not as it looks, "
    "○ unchecked. · is not in the print."
)
Line = list[Box | Phrase | Decimal | int]


def audit_workbook(report: Report, language: Language) -> Document:
    findings = report.findings()
    marked = [
        c for c in report.comparisons if any(j.cell and j.verdict not in ("match", "unprinted") for j in c.judgements)
    ]
    parts = [_summary(report, findings, language), *_findings(findings), *limit_parts(report), *method_parts(report)]
    return audit_about(report, [Division(NO_TEXT, [*parts, *(_marked(each, language) for each in marked)])])


def _print_name(comparison: Comparison) -> Phrase:
    again = PRINTED_AGAIN if comparison.copy else ""
    return join(" · ", [table_name(comparison.table), again])


def _summary(report: Report, findings: Sequence[Finding], language: Language) -> Part:
    def counts(name: Phrase, judgements: Iterable[Judgement]) -> Line:
        counted = tally(judgements)
        return [name, *(counted[verdict] or Box("text", [literal("·")]) for verdict in VERDICTS)]

    said = answer(report, findings)
    rows = [counts(_print_name(comparison), comparison.judgements) for comparison in report.comparisons]
    return Part(
        said.title,
        phrase("Summary").plain(language),
        subtitle=join(" ", said.sentences),
        lead=[*reservations(report), numbers_line(report)],
        layouts=[listing([phrase("Table"), *VERDICTS.values()], [counts(phrase("All"), report.judgements), *rows])],
    )


def _findings(findings: Sequence[Finding]) -> list[Part]:
    rows = [_line(number, finding, j) for number, finding in enumerate(findings, 1) for j in finding.judgements]
    headers = [phrase("No."), phrase("Verdict"), phrase("Table"), phrase("Where"), PRINTED, COMPUTED, phrase("Unit")]
    headers += [DIFFERENCE + " [%]", phrase("Cause")]
    return [Part(phrase("Findings"), layouts=[listing(headers, rows)])] if rows else []


def _line(number: int, finding: Finding, judgement: Judgement) -> Line:
    table, cell = judgement.table, None if judgement.is_objection else judgement.cell
    value, share = recomputed(judgement) if cell else None, excess(judgement)
    return [
        number,
        Box("text", [verdict_text(Finding([judgement]))], left=True, tone=tone(judgement)),
        table_name(table) if table else NO_TEXT,
        whereabouts(judgement),
        as_printed(judgement) if judgement.printed is None else judgement.printed,
        judgement.right if value is None else value,
        literal(cell.unit.label if cell and cell.unit is not NO_UNIT else ""),
        NO_TEXT if share is None else round_to(100 * share, 2),
        join(" ", reasons(finding)) if judgement is finding.first else NO_TEXT,
    ]


def _marked(comparison: Comparison, language: Language) -> Part:
    table = comparison.table
    judged = {j.cell.id: j for j in sorted(comparison.judgements, key=lambda j: j.verdict != "match") if j.cell}

    def overlay(cell: Cell) -> Box | None:
        judgement = judged.get(cell.id)
        if judgement is None or judgement.verdict == "unprinted":
            return Box("text", [literal("·")]) if cell.role == "result" and cell.has_value else None
        if judgement.verdict == "match":
            return Box("number", number=judgement.printed)
        value = recomputed(judgement)
        printed = "" if judgement.printed is None else judgement.printed
        text = phrase("{sign}\u00a0{a}\u00a0({b})", sign=sign(judgement), a=printed, b=DASH if value is None else value)
        return Box("text", [text], tone=tone(judgement))

    part = bare_part(table, language, overlay, with_notes=False)
    closing = [text for text in (_KEY, inferred_note(table)) if text]
    return replace(part, title=_print_name(comparison), id="", closing=closing)

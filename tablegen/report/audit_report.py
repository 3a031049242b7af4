"""The audit as a document: a summary, the findings, and each table with findings as it was printed."""

from collections.abc import Iterable
from dataclasses import replace

from tablegen.checking.model import VERDICTS, Comparison, Finding, Judgement, Report, tally
from tablegen.render.document import Division, Document, Part
from tablegen.render.layout import Box, Tone, listing
from tablegen.report.assumptions import inferred_note
from tablegen.report.audit_words import (
    cell_lines,
    general_remarks,
    headline,
    numbers_line,
    reasons,
    recomputed,
    sign,
    verdict_text,
)
from tablegen.report.explanation import explanation
from tablegen.report.parts import about, bare_part
from tablegen.table.model import Cell
from tablegen.text import DASH, Language, Phrase, join, literal, phrase

MOST_EXPLAINED = 60
_TONES: dict[str, Tone] = {"unsafe": "unsafe", "conservative": "safe"}
_KEY = phrase(
    "The table as printed. In a marked cell the recomputed value follows in brackets. ▲ differs on the unsafe side, "
    "▽ on the conservative side, ≈ another rounding, ? unreadable, × no recomputed value, ≠ not as it looks, "
    "○ unchecked. · is not in the print."
)


def audit_document(report: Report, language: Language) -> Document:
    groups = report.findings()
    marked = [
        c for c in report.comparisons if any(j.cell and j.verdict not in ("match", "unprinted") for j in c.judgements)
    ]
    method = [Part(phrase("The method found"), lead=report.method)] if report.method else []
    divisions = [
        Division(Phrase(), [*method, _summary(report, groups), *_findings(groups), *_breaches(report)]),
        Division(phrase("Tables with findings"), [_marked(c, language) for c in marked]),
    ]
    title = phrase("Audit: the print beside its recomputation")
    return about(report.catalog, title, divisions)


def with_explanations(document: Document, report: Report, language: Language) -> Document:
    """Appends one cell of each finding, step by step, as the PDF has it."""
    firsts = [g.first for g in report.findings() if g.first.verdict == "deviates" and g.first.computed.batch]
    sheets = [explanation(j.table, j.computed, [j], language) for j in firsts[:MOST_EXPLAINED] if j.table]
    appendix = [Division(phrase("One cell of each finding"), sheets)] if sheets else []
    return replace(document, divisions=[*document.divisions, *appendix])


def _print_name(comparison: Comparison) -> str:
    return "@".join(filter(None, [comparison.table.id, comparison.copy]))


def _summary(report: Report, groups: list[Finding]) -> Part:
    def counts(name: Phrase, judgements: Iterable[Judgement]) -> list[Phrase | int | Box]:
        counted = tally(judgements)
        return [name, *(counted[verdict] or Box("text", [literal("·")]) for verdict in VERDICTS)]

    clean = [c for c in report.comparisons if all(j.verdict == "match" for j in c.judgements)]
    rows = [counts(literal(_print_name(c)), c.judgements) for c in report.comparisons if c not in clean]
    if clean:
        name = phrase("Tables that match throughout: {n}", n=len(clean))
        rows.append(counts(name, (judgement for comparison in clean for judgement in comparison.judgements)))
    rows.append(counts(phrase("All"), report.judgements))
    remarks = [join(": ", [_print_name(c), remark]) for c in report.comparisons for remark in c.remarks]
    return Part(
        phrase("Summary"),
        lead=[headline(report, groups), numbers_line(report)],
        layouts=[listing([phrase("Table"), *VERDICTS.values()], rows)],
        notes=[*general_remarks(report), *remarks],
        closing=[phrase("Match throughout: {x}", x=", ".join(map(_print_name, clean)))] * bool(clean),
    )


def _findings(groups: list[Finding]) -> list[Part]:
    rows: list[list[Box | int]] = [
        [
            number,
            Box("text", [literal(group.first.table_id), verdict_text(group)], left=True, tone=_tone(group)),
            Box("text", [*cell_lines(group), *reasons(group)], left=True),
        ]
        for number, group in enumerate(groups, 1)
    ]
    headers = [
        phrase("No."),
        phrase("Table and verdict"),
        phrase("Cells, likely cause and notes"),
    ]
    return [Part(phrase("Findings"), layouts=[listing(headers, rows)])] if rows else []


def _breaches(report: Report) -> list[Part]:
    rows = [[literal(table.id), len(cells), warning] for table, warning, cells in report.breaches()]
    headers = [phrase("Table"), phrase("Cells"), phrase("Warning")]
    lead = phrase("A number can be computed correctly and still break a limit.")
    return [Part(phrase("Limits"), lead=[lead], layouts=[listing(headers, rows)])] if rows else []  # type: ignore[arg-type]


def _tone(group: Finding) -> Tone:
    return _TONES[group.direction] if group.direction and group.first.verdict != "rounding" else "other"


def _marked(comparison: Comparison, language: Language) -> Part:
    table = comparison.table
    judged = {j.cell.id: j for j in sorted(comparison.judgements, key=lambda j: j.verdict != "match") if j.cell}

    def as_printed(cell: Cell) -> Box | None:
        judgement = judged.get(cell.id)
        if judgement is None or judgement.verdict == "unprinted":
            return Box("text", [literal("·")]) if cell.role == "result" and cell.has_value else None
        if judgement.verdict == "match":
            return Box("number", number=judgement.printed)
        value = recomputed(judgement)
        printed = "" if judgement.printed is None else judgement.printed
        text = phrase("{sign}\u00a0{a}\u00a0({b})", sign=sign(judgement), a=printed, b=DASH if value is None else value)
        return Box("text", [text], tone=_tone(Finding([judgement])))

    part = bare_part(table, language, as_printed, with_notes=False)
    return replace(part, id=_print_name(comparison), closing=[text for text in (_KEY, inferred_note(table)) if text])

"""The audit as a PDF: a first page with the answer and the worst findings, and then each finding with its cause."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from tablegen.checking.asides import for_page
from tablegen.checking.model import Comparison, Finding, Gravity, Judgement, Report
from tablegen.render.document import Division, Document, Part
from tablegen.render.layout import listing
from tablegen.report.audit_answer import reservations
from tablegen.report.audit_first_page import MOST_RESERVATIONS, Numbered, by_side, first_page, worst_cells
from tablegen.report.audit_words import (
    GRAVITIES,
    breaches_by_warning,
    cause_sentences,
    small_print,
    some_tables,
)
from tablegen.report.excerpts import excerpts
from tablegen.report.parts import about
from tablegen.table.names import table_name
from tablegen.text import NO_TEXT, Language, Phrase, join, phrase

_MOST_ROUNDINGS = 3  # they fail no audit, so the worst will do
_MOST_SHOWN = 60  # findings with their piece of the table; beyond that a print is wrong as a whole


def audit_document(report: Report, language: Language) -> Document:
    findings = report.findings()
    numbered = list(enumerate(findings, 1))
    errors = [each for each in numbered if each[1].gravity is not Gravity.ROUNDING]
    prints = {judgement: comparison for comparison in report.comparisons for judgement in comparison.judgements}
    notes = reservations(report)
    page, told = first_page(report, findings, notes, language)
    divisions = [Division(NO_TEXT, [page])]
    detailed = [each for each in errors[:_MOST_SHOWN] if each[0] not in told]
    for gravity, alike in groupby(detailed, key=lambda each: each[1].gravity):
        divisions.append(Division(GRAVITIES[gravity], [_finding(*each, prints) for each in alike]))
    rest = [
        *_overview(phrase("Further findings"), by_side(errors[_MOST_SHOWN:])),
        *_roundings(numbered[len(errors) :]),
        *limit_parts(report),
        *[Part(phrase("What this audit does not cover"), notes=notes)] * (len(notes) > MOST_RESERVATIONS),
        *method_parts(report),
    ]
    return audit_about(report, [*divisions, Division(phrase("Further notes") if errors else NO_TEXT, rest)])


def audit_about(report: Report, divisions: list[Division]) -> Document:
    document = about(report.catalog, phrase("Audit of the printed numbers"), divisions)
    files = {comparison.source for comparison in report.comparisons if comparison.source}
    own = [file.name for file in files if file.parent != report.catalog.path / "published"]
    audited = [(phrase("Audited file"), join(", ", sorted(own)))] if own else []
    return replace(document, facts=[*audited, *document.facts])


def method_parts(report: Report) -> list[Part]:
    return [Part(phrase("The method found"), lead=list(map(for_page, report.method)))] if report.method else []


def limit_parts(report: Report) -> list[Part]:
    found = breaches_by_warning(report)
    rows = [[warning, for_page(some_tables(list(tables))), sum(tables.values())] for warning, tables in found.items()]
    layout = listing([phrase("Warning"), phrase("Table"), phrase("Values")], rows)  # type: ignore[arg-type]
    lead = phrase("A number can be computed correctly and still break a limit.")
    return [Part(phrase("Limits"), lead=[lead], layouts=[layout])] if rows else []


def _overview(title: Phrase, findings: Sequence[Numbered]) -> list[Part]:
    return [Part(title, layouts=[worst_cells(findings)])] if findings else []


def _roundings(findings: Sequence[Numbered]) -> list[Part]:
    if not findings:
        return []
    numbers: dict[Phrase, list[str]] = defaultdict(list)
    findings, others = findings[:_MOST_ROUNDINGS], len(findings[_MOST_ROUNDINGS:])
    for number, finding in findings:
        for text in cause_sentences(finding):
            numbers[for_page(text)].append(str(number))
    notes = [join(": ", [join(" ", [phrase("No."), ", ".join(each)]), text]) for text, each in numbers.items()]
    return [Part(GRAVITIES[Gravity.ROUNDING], layouts=[worst_cells(findings)], notes=[*notes, _elsewhere(others)])]


def _elsewhere(count: int) -> Phrase:
    return phrase("The audit workbook lists {n} more.", n=count) if count else NO_TEXT


def _finding(number: int, finding: Finding, prints: Mapping[Judgement, Comparison]) -> Part:
    table = finding.first.table
    layouts, left_out = excerpts(finding, prints)
    return Part(
        join(" · ", [phrase("Finding {n}", n=number), table_name(table) if table else ""]),
        lead=[for_page(join(" ", cause_sentences(finding)))],
        layouts=layouts,
        closing=[for_page(join(" ", [_elsewhere(left_out), *small_print(finding)]))],
    )

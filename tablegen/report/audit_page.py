"""The audit as one web page: the answer, the findings with links to their cells, and every table as printed."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from tablegen.checking.asides import for_page
from tablegen.checking.model import Finding, Gravity, Judgement, Report
from tablegen.render.document import Division
from tablegen.render.html.model import ActiveBox, Filter, Link, PagePart, WebPage
from tablegen.render.layout import Layout
from tablegen.report.audit_answer import answer, reservations
from tablegen.report.audit_first_page import Numbered, by_side, worst_cells
from tablegen.report.audit_page_tables import PrintedPart, is_marked, tags_of
from tablegen.report.audit_page_workings import Workings
from tablegen.report.audit_report import audit_about
from tablegen.report.audit_words import (
    GRAVITIES,
    cause_sentences,
    difference,
    name_within,
    numbers_line,
    sign,
    small_print,
    tone,
)
from tablegen.report.table_layout import Footnotes
from tablegen.table.model import Table
from tablegen.table.names import table_name
from tablegen.text import NO_TEXT, Language, join, phrase

Anchors = Mapping[Judgement, str]

_MOST_IN_ANSWER = 30  # rows, which is more than the first page of the PDF has room for
_FILTERS = {"unsafe": phrase("Unsafe"), "new": phrase("New"), "unchecked": phrase("Unchecked")}
_KEY = phrase(
    "A number without a sign matches. In a marked cell the calculated value follows in brackets. ▲\u00a0differs on the "
    "unsafe side, ▽\u00a0on the safe side, ≈\u00a0another rounding, ?\u00a0unreadable, ×\u00a0no calculated value, "
    "≠\u00a0not as it looks, ○\u00a0unchecked. ·\u00a0is not in the print."
)
_INSTRUCTIONS = phrase(
    "Click a result to see its derivation. By keyboard: Tab to a table, arrow keys to a cell, Enter to open, "
    "Escape to close."
)


def audit_page(report: Report, language: Language) -> WebPage:
    numbered, prints = list(enumerate(report.findings(), 1)), list(_prints(report, language))
    anchors = {judgement: anchor for printed in prints for judgement, anchor in printed.anchors.items()}
    divisions = [
        Division(GRAVITIES[gravity], [_finding(*each, anchors) for each in alike])
        for gravity, alike in groupby(numbered, key=lambda each: each[1].gravity)
    ]
    if report.method:
        method = PagePart(NO_TEXT, lead=list(map(for_page, report.method)))
        divisions.append(Division(phrase("The method found"), [method]))
    for title, are_repeated in ((phrase("The tables as printed"), False), (phrase("Where tables are repeated"), True)):
        divisions.append(Division(title, [each.part for each in prints if each.is_repetition == are_repeated]))
    document = replace(audit_about(report, divisions), introduction=[_KEY])
    counts = Counter(tag for judgement in filter(is_marked, report.judgements) for tag in tags_of(judgement))
    filters = [Filter(tag, label, counts[tag]) for tag, label in _FILTERS.items()]
    return WebPage(_answer(report, numbered, anchors), document, filters, _INSTRUCTIONS)


def _prints(report: Report, language: Language) -> Iterator[PrintedPart]:
    workings, seen = Workings(language), Counter[Table]()
    for number, comparison in enumerate((each for each in report.comparisons if each.source), 1):
        seen[comparison.table] += bool(comparison.copy)
        again = phrase("printed again ({n})", n=seen[comparison.table]) if comparison.copy else ""
        yield PrintedPart(comparison, join(" – ", [table_name(comparison.table), again]), f"t{number}", workings)


def _answer(report: Report, numbered: Sequence[Numbered], anchors: Anchors) -> PagePart:
    """Says what the first page of the PDF says."""
    said, footnotes = answer(report, [finding for _, finding in numbered]), Footnotes()
    rows = by_side(numbered)
    layouts = [_corrections(rows[:_MOST_IN_ANSWER], anchors, footnotes)] if rows else []
    more = len(rows) - _MOST_IN_ANSWER
    return PagePart(
        said.title,
        tone=said.tone,
        lead=[join(" ", said.sentences)],
        layouts=layouts,
        footnotes=[*[phrase("More such findings follow below: {n}.", n=more)] * (more > 0), *footnotes.lines()],
        closing=[*reservations(report), numbers_line(report)],
    )


def _corrections(findings: Sequence[Numbered], anchors: Anchors, footnotes: Footnotes) -> Layout:
    """Lists each finding by its worst cell, with a link in place of its number."""
    targets = (anchors.get(finding.worst, _anchor(number)) for number, finding in findings)
    has_headings = any(finding.gravity is not Gravity.UNSAFE for _, finding in findings)
    boxes = []
    for box in worst_cells(findings, footnotes).boxes:
        if box.kind == "heading" and has_headings:
            boxes.append(replace(box, width=box.width - 1))
        elif box.column == 1 and box.row:
            boxes.append(ActiveBox("text", box.lines, row=box.row, left=True, target=next(targets)))
        elif box.column:
            boxes.append(replace(box, column=box.column - 1))
    return Layout(boxes, header_rows=1, leading=1)


def _anchor(number: int) -> str:
    return f"f{number}"


def _finding(number: int, finding: Finding, anchors: Anchors) -> PagePart:
    table, tags = finding.first.table, tags_of(*finding.judgements)
    name = join(": ", [phrase("Finding {n}", n=number), table_name(table) if table else ""])
    return PagePart(
        join("\u00a0", [sign(finding.worst), name]),
        links=[Link(name_within(finding, j), anchors.get(j, ""), difference(j)) for j in finding.judgements],
        notes=[for_page(join(" ", cause_sentences(finding)))],
        closing=[for_page(join(" ", small_print(finding)))],
        anchor=_anchor(number),
        tags=tags,
        tone=tone(finding.worst),
        badge=_FILTERS["new"] if "new" in tags else NO_TEXT,
    )

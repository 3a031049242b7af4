"""The first page of an audit: whether anything is unsafe, where, by how much, and what should be printed."""

import math
from collections.abc import Iterator, Sequence

from tablegen.checking.asides import for_page
from tablegen.checking.model import Finding, Gravity, Judgement, Report
from tablegen.render.document import Part
from tablegen.render.layout import TONE_FILLS, Box, Layout
from tablegen.render.measure import ems
from tablegen.report.audit_answer import answer
from tablegen.report.audit_words import (
    GRAVITIES,
    and_more,
    as_computed,
    causes,
    numbers_line,
    some_tables,
    tone,
)
from tablegen.report.cell_names import table_name, whereabouts
from tablegen.report.excerpts import COMPUTED, DIFFERENCE, PRINTED, quoted, share_box
from tablegen.report.table_layout import Footnotes
from tablegen.text import NO_TEXT, Language, Phrase, join, phrase

# Lines that the first page has for findings and reservations, on A4 or letter; and the ems of a line in each place.
_ROOM, _LEAST_FINDINGS = 45, 3
_EMS_OF_WHERE, _EMS_OF_WORDS, _EMS_OF_NOTE = 35, 14, 62
MOST_RESERVATIONS = 8  # on the first page; all of a longer list stand behind the findings
_FEW_TABLES = 3  # so many are named, and more are counted
_CALM = "#dcefdc"
_MISREAD = phrase("The print may have been misread from its scan. Look at the original.")
_INFERRED = phrase("The right value rests on an input that was inferred from the print. Have it confirmed.")

Numbered = tuple[int, Finding]


def first_page(
    report: Report, findings: Sequence[Finding], errors: Sequence[Numbered], notes: list[Phrase], language: Language
) -> Part:
    said = answer(report, findings)
    if len(notes) > MOST_RESERVATIONS:
        more = phrase("Further points stand at the end of this report: {n}.", n=len(notes) - MOST_RESERVATIONS + 1)
        notes = [*notes[: MOST_RESERVATIONS - 1], more]
    room = _ROOM - sum(_lines(note, _EMS_OF_NOTE, language) for note in notes)
    shown = list(_fitting(errors, room, language))
    footnotes, key = Footnotes(), []
    layouts = [worst_cells(shown, footnotes)] if shown else []
    if len(shown) < len(errors):
        unsafe = sum(finding.gravity is Gravity.UNSAFE for _, finding in errors[len(shown) :])
        more = phrase(
            "Findings that follow besides these: {n}, of them {unsafe} unsafe.",
            n=len(errors) - len(shown),
            unsafe=unsafe,
        )
        key.append(more)
    if any(finding.gravity is Gravity.UNSAFE for finding in findings):
        notes = [phrase("Unsafe means more capacity, or less distance, than the calculation gives."), *notes]
    return Part(
        said.title,
        lead=[join(" ", said.sentences)],
        verdict_fill=TONE_FILLS.get(said.tone, _CALM),
        layouts=layouts,
        footnotes=[*key, *footnotes.lines()],
        notes=notes,
        closing=[join(" ", [_audited(report), numbers_line(report)])],
    )


def _audited(report: Report) -> Phrase:
    tables = list(dict.fromkeys(comparison.table for comparison in report.comparisons if comparison.source))
    if report.method or not tables:
        return NO_TEXT
    return phrase(
        "Tables audited: {x}.", x=for_page(some_tables(tables)) if len(tables) <= _FEW_TABLES else len(tables)
    )


def _lines(text: Phrase, width: float, language: Language) -> int:
    return math.ceil(ems(text, language) / width)


def _fitting(errors: Sequence[Numbered], room: float, language: Language) -> Iterator[Numbered]:
    before = None
    for number, finding in errors:
        worst = finding.worst
        lines = sum(_lines(text, _EMS_OF_WHERE, language) for text in _where(finding))
        if worst.is_objection:
            words = _lines(quoted(worst), _EMS_OF_WORDS, language), _lines(_remedy(finding), _EMS_OF_WORDS, language)
            lines = max(lines, *words)
        room -= lines + 0.5 + 1.5 * (finding.gravity is not before)  # with the padding, and its heading
        if room < 0 and number > _LEAST_FINDINGS:
            return
        yield number, finding
        before = finding.gravity


def _where(finding: Finding) -> list[Phrase]:
    worst, others = finding.worst, len(finding.judgements) - 1
    more = join("", ["(", and_more(others), ")"]) if others else ""
    lines = [table_name(worst.table) if worst.table else NO_TEXT, join(" ", [whereabouts(worst), more])]
    return [line for line in lines if line]


def _remedy(finding: Finding) -> Phrase:
    return for_page(join(" ", [cause.text for cause in causes(finding)]))


def worst_cells(findings: Sequence[Numbered], footnotes: Footnotes | None = None) -> Layout:
    """Lists each finding by its worst cell."""
    headers = [phrase("No."), phrase("Where"), PRINTED, COMPUTED, DIFFERENCE]
    boxes = [Box("header", [header], column=across, left=across == 1) for across, header in enumerate(headers)]
    down, before = 1, None
    for number, finding in findings:
        if finding.gravity not in (before, Gravity.ROUNDING):
            boxes.append(Box("heading", [GRAVITIES[finding.gravity]], row=down, width=len(headers), left=True))
            down += 1
        worst = finding.worst
        line = [Box("text", [phrase("{x}", x=number)]), Box("text", _where(finding), left=True)]
        if worst.is_objection:
            line += [
                Box("text", [quoted(worst)], tone=tone(worst)),
                Box("text", [_remedy(finding)], width=2, left=True),
            ]
        else:
            misread, inferred = (footnotes.marks(doubt) for doubt in _doubts(worst)) if footnotes else ("", "")
            line += [Box("text", [quoted(worst)], marks=misread), Box("text", [as_computed(worst)], marks=inferred)]
            line.append(share_box(worst))
        for across, box in enumerate(line):
            box.row, box.column = down, across
        boxes += line
        down, before = down + 1, finding.gravity
    return Layout(boxes, header_rows=1)


def _doubts(worst: Judgement) -> tuple[Phrase, Phrase]:
    """Says what is unsure about the printed number, and about the computed one."""
    return (
        _MISREAD if worst.may_be_ocr and worst.is_compared else NO_TEXT,
        _INFERRED if worst.cell and worst.cell.inferred else NO_TEXT,
    )

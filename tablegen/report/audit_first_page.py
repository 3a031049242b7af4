"""The first page of an audit: whether anything is unsafe, where, by how much, and what should be printed."""

import math
from collections import defaultdict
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
    cause_sentences,
    causes,
    numbers_line,
    small_print,
    some_tables,
    tone,
)
from tablegen.report.cell_names import whereabouts
from tablegen.report.excerpts import COMPUTED, DIFFERENCE, PRINTED, quoted, share_box
from tablegen.report.table_layout import Footnotes
from tablegen.table.names import table_name
from tablegen.text import NO_TEXT, Language, Phrase, join, phrase

# Lines that the first page has for findings and reservations, on A4 or letter; and the ems of a line in each place.
_ROOM, _LEAST_ROWS = 45, 3
_EMS_OF_WHERE, _EMS_OF_WHERE_BESIDE_WORDS, _EMS_OF_WORDS, _EMS_OF_NOTE = 35, 24, 13, 62
MOST_RESERVATIONS = 8  # on the first page; all of a longer list stand behind the findings
_FEW_TABLES = 3  # so many are named, and more are counted
_CALM = "#dcefdc"
_MISREAD = phrase("The print may have been misread from its scan. Look at the original.")
_INFERRED = phrase("The right value rests on an input that was inferred from the print. Have it confirmed.")

Numbered = tuple[int, Finding]


def by_side(findings: Sequence[Numbered]) -> list[Numbered]:
    """Gives the rows of an overview, the worst first. A finding has one for each gravity of its errors."""
    sides: dict[tuple[Gravity, int], list[Judgement]] = defaultdict(list)
    for number, finding in findings:
        for judgement in finding.judgements:
            if judgement.gravity is not Gravity.ROUNDING:
                sides[judgement.gravity, number].append(judgement)
    return [(number, Finding(judgements)) for (_, number), judgements in sorted(sides.items())]


def first_page(
    report: Report, findings: Sequence[Finding], notes: list[Phrase], language: Language
) -> tuple[Part, set[int]]:
    """Also gives the numbers of the findings of which the page says all that there is to say."""
    said, rows = answer(report, findings), by_side(list(enumerate(findings, 1)))
    if len(notes) > MOST_RESERVATIONS:
        more = phrase("Further points stand at the end of this report: {n}.", n=len(notes) - MOST_RESERVATIONS + 1)
        notes = [*notes[: MOST_RESERVATIONS - 1], more]
    room = _ROOM - sum(_lines(note, _EMS_OF_NOTE, language) for note in notes)
    shown = list(_fitting(rows, room, language))
    footnotes, key = Footnotes(), []
    layouts = [worst_cells(shown, footnotes)] if shown else []
    if others := {number for number, _ in rows} - {number for number, _ in shown}:
        unsafe = sum(findings[number - 1].gravity is Gravity.UNSAFE for number in others)
        key.append(
            phrase("Findings that follow besides these: {n}, of them {unsafe} unsafe.", n=len(others), unsafe=unsafe)
        )
    if any(finding.gravity is Gravity.UNSAFE for finding in findings):
        notes = [phrase("Unsafe means more capacity, or less distance, than the calculation gives."), *notes]
    page = Part(
        said.title,
        lead=[join(" ", said.sentences)],
        verdict_fill=TONE_FILLS.get(said.tone, _CALM),
        layouts=layouts,
        footnotes=[*key, *footnotes.lines()],
        notes=notes,
        closing=[join(" ", [_audited(report), numbers_line(report)])],
    )
    return page, {number for number, _ in shown if _is_told_by_its_row(findings[number - 1])}


def _is_told_by_its_row(finding: Finding) -> bool:
    """Tells whether a finding is one text, with no piece of a table and no words besides its remedy."""
    only, *others = finding.judgements
    said = [*cause_sentences(finding), *small_print(finding)]
    is_remedy = said == [cause.text for cause in causes(finding)]
    return only.is_objection and not others and is_remedy


def _audited(report: Report) -> Phrase:
    tables = list(dict.fromkeys(comparison.table for comparison in report.comparisons if comparison.source))
    if report.method or not tables:
        return NO_TEXT
    return phrase(
        "Tables audited: {x}.", x=for_page(some_tables(tables)) if len(tables) <= _FEW_TABLES else len(tables)
    )


def _lines(text: Phrase, width: float, language: Language) -> int:
    return math.ceil(ems(text, language) / width)


def _fitting(rows: Sequence[Numbered], room: float, language: Language) -> Iterator[Numbered]:
    width = _EMS_OF_WHERE_BESIDE_WORDS if any(_is_worded(row.worst) for _, row in rows) else _EMS_OF_WHERE
    before = None
    for count, (number, finding) in enumerate(rows):
        worst = finding.worst
        lines = sum(_lines(text, width, language) for text in _where(finding))
        if _is_worded(worst):
            lines = max(lines, *(_lines(text, _EMS_OF_WORDS, language) for text in (quoted(worst), _remedy(finding))))
        room -= lines + 0.5 + 1.5 * (finding.gravity is not before)  # with the padding, and its heading
        if room < 0 and count >= _LEAST_ROWS:
            return
        yield number, finding
        before = finding.gravity


def _is_worded(judgement: Judgement) -> bool:
    """Tells whether its row has a sentence in place of the right value."""
    return judgement.is_objection and not judgement.right


def _where(finding: Finding) -> list[Phrase]:
    worst, others = finding.worst, len(finding.judgements) - 1
    lines = [table_name(worst.table) if worst.table else NO_TEXT, join(" · ", [whereabouts(worst), and_more(others)])]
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
        if _is_worded(worst):
            line += [
                Box("text", [quoted(worst)], left=True, tone=tone(worst), wraps_at=_EMS_OF_WORDS),
                Box("text", [_remedy(finding)], width=2, left=True, wraps_at=_EMS_OF_WORDS),
            ]
        else:
            misread, inferred = (footnotes.marks(doubt) for doubt in _doubts(worst)) if footnotes else ("", "")
            line += [
                Box("text", [quoted(worst)], marks=misread),
                Box("text", [worst.right or as_computed(worst)], marks=inferred),
            ]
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

"""What is said about each differing cell, whatever the kind of file."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from tablegen.audit.model import Finding, Judgement, Report
from tablegen.read import Entry
from tablegen.render.audit_words import difference, reasons, verdict_text
from tablegen.text import Language, join, phrase

AUTHOR = "tablegen"
# Most urgent first. Stronger than the fills of the report, as they must stand out from the user's own colours.
_COLOURS = {"unsafe": "FF9E80", "other": "FFE066", "conservative": "9CCBF5"}


@dataclass(frozen=True)
class Mark:
    entry: Entry
    colour: str  # RRGGBB
    comment: str


def marks_of(report: Report, language: Language) -> list[Mark]:
    """One for each place in the file; a merged cell may stand for several."""
    differing: dict[Entry, list[Judgement]] = defaultdict(list)
    for judgement in report.judgements:
        if judgement.entry and judgement.verdict not in ("match", "unprinted"):
            differing[judgement.entry].append(judgement)
    marks = []
    for entry, judgements in differing.items():
        kinds = [j.direction if j.verdict == "deviates" else "other" for j in judgements]
        comment = "\n\n".join(_comment(judgement, language) for judgement in judgements)
        marks.append(Mark(entry, _COLOURS[min(kinds, key=list(_COLOURS).index)], comment))
    return marks


def _comment(judgement: Judgement, language: Language) -> str:
    alone, cause = Finding([judgement]), judgement.cause
    # A group names only the cause of its first error, but this cell is seen by itself.
    carried = [phrase("Cause: {x}", "Ursache: {x}", x=cause.phrase)] if cause and cause.first_error else []
    lines = [
        join(": ", [verdict_text(alone), difference(judgement)]),
        *(carried or reasons(alone)),
        join(" ", [judgement.table.name, judgement.id]),
    ]
    return "\n".join(line.plain(language) for line in lines)

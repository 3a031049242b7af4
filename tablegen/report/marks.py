"""A copy of the user's own PDF or workbook, and what is said in it about each differing cell."""

from collections import defaultdict
from pathlib import Path

from tablegen.checking.model import Finding, Judgement, Report
from tablegen.read import Entry
from tablegen.render.marking.marks import Mark
from tablegen.report.audit_words import difference, reasons, verdict_text
from tablegen.table.names import cell_name, table_name
from tablegen.text import NO_TEXT, Language, join

# Most urgent first. Stronger than the fills of the report, as they must stand out from the user's own colours.
_COLOURS = {"unsafe": "FF9E80", "other": "FFE066", "conservative": "9CCBF5"}


def marked_copy(report: Report, source: Path, language: Language) -> tuple[str, bytes] | None:
    """Makes the marked copy, and gives its name and content. A text file can hold no marks, and gives None."""
    marks = _marks(report, language)
    entry = next((judgement.entry for judgement in report.judgements if judgement.entry), None)
    if entry and entry.page:
        from tablegen.render.marking.pdf import mark_pdf

        return f"{source.stem}-marked.pdf", mark_pdf(source, marks)
    if entry and entry.sheet:
        from tablegen.render.marking.workbook import mark_workbook

        suffix = ".xlsm" if source.suffix.lower() == ".xlsm" else ".xlsx"
        return f"{source.stem}-marked{suffix}", mark_workbook(source, marks)
    return None


def _marks(report: Report, language: Language) -> list[Mark]:
    """Makes one mark for each place in the file. A merged cell may stand for several results."""
    differing: dict[Entry, list[Judgement]] = defaultdict(list)
    for judgement in report.judgements:
        if judgement.entry and _has_place(judgement.entry) and judgement.verdict not in ("match", "unprinted"):
            differing[judgement.entry].append(judgement)
    marks = []
    for entry, judgements in differing.items():
        kinds = [j.direction if j.direction and j.verdict != "rounding" else "other" for j in judgements]
        comment = "\n\n".join(_comment(judgement, language) for judgement in judgements)
        marks.append(Mark(entry, _COLOURS[min(kinds, key=list(_COLOURS).index)], comment))
    return marks


def _has_place(entry: Entry) -> bool:
    """Tells whether a mark can be put on an entry. None can on a sheet's header or a text box."""
    return bool(entry.box or (entry.sheet and entry.place.row and entry.place.column))


def _comment(judgement: Judgement, language: Language) -> str:
    alone, table, cell = Finding([judgement]), judgement.table, judgement.cell
    where = join(": ", [table_name(table), cell_name(table, cell)]) if table and cell else NO_TEXT
    lines = [join(": ", [verdict_text(alone), difference(judgement)]), *reasons(alone), where]
    return "\n".join(line.plain(language) for line in lines if line)

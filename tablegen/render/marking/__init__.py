"""A copy of the user's own PDF or workbook, with each differing cell highlighted and commented."""

from __future__ import annotations

from pathlib import Path

from tablegen.audit.model import Report
from tablegen.render.marking.marks import marks_of
from tablegen.text import Language


def marked_copy(report: Report, source: Path, language: Language) -> tuple[str, bytes] | None:
    """Its file name and content; None for a text file, which can hold no marks."""
    marks = marks_of(report, language)
    entry = next((judgement.entry for judgement in report.judgements if judgement.entry), None)
    if entry and entry.page:
        from tablegen.render.marking.pdf import mark_pdf

        return f"{source.stem}-marked.pdf", mark_pdf(source, marks)
    if entry and entry.sheet:
        from tablegen.render.marking.workbook import mark_workbook

        suffix = ".xlsm" if source.suffix.lower() == ".xlsm" else ".xlsx"
        return f"{source.stem}-marked{suffix}", mark_workbook(source, marks)
    return None

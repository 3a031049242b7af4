"""An audit for the terminal, and as entries for findings.toml."""

import json
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tablegen.catalog.targets import bundled
from tablegen.checking.asides import for_page
from tablegen.checking.model import VERDICTS, Comparison, Finding, Gravity, Judgement, Report, tally
from tablegen.render.text import columns, wrapped
from tablegen.report.audit_answer import answer, gaps, grounds
from tablegen.report.audit_words import (
    as_computed,
    as_printed,
    breaches_by_warning,
    cause_sentences,
    cell_lines,
    numbers_line,
    recomputed,
    small_print,
    some_tables,
    verdict_text,
)
from tablegen.table.names import table_name
from tablegen.text import NO_TEXT, Language, Phrase, join, phrase

_MOST_CELLS = 4  # of a finding
_FEW_PRINTS = 3  # of more, those that were matched word for word are only counted


@dataclass
class AuditText:
    """The paragraphs of one catalog."""

    header: list[str]
    counts: list[object]
    summary: str
    findings: list[tuple[tuple[int, bool, bool, float], str]]  # each with its urgency
    breaches: list[str]
    method: str
    matching: str


def joined(texts: Sequence[AuditText]) -> str:
    """Joins the answers and counts of all catalogs, their findings with the worst first, and what is of less weight."""
    counts = "\n".join(columns([texts[0].header, *(text.counts for text in texts)]))
    findings = sorted((finding for text in texts for finding in text.findings), key=lambda finding: finding[0])
    breaches = [breach for text in texts for breach in text.breaches]
    return "\n\n".join(
        [
            *(text.summary for text in texts),
            counts,
            *(paragraph for _, paragraph in findings),
            *breaches,
            *filter(None, (each for text in texts for each in (text.method, text.matching))),
        ]
    )


def audit_text(report: Report, language: Language) -> AuditText:
    def paragraph(first: Phrase, others: Sequence[Phrase]) -> str:
        indented = [wrapped(text.plain(language), "    ") for text in others if text]
        return "\n".join([wrapped(first.plain(language)), *indented])

    def finding_text(finding: Finding) -> str:
        cells = cell_lines(finding, 1 if finding.gravity is Gravity.ROUNDING else _MOST_CELLS)
        why = join(" ", [*cause_sentences(finding), *small_print(finding)])
        way = _way_to_explain(report, finding.worst).plain(language)  # not wrapped, so that it can be copied
        return paragraph(_title(report, finding), [*cells, why]) + (f"\n    {way}" if way else "")

    findings, counted, name = report.findings(), tally(report.judgements), report.catalog.name
    said = answer(report, findings)
    notes, matching = [*grounds(report), *report.remainder.remarks, *report.omissions, *gaps(report)], _matching(report)
    return AuditText(
        ["", *(verdict.plain(language) for verdict in VERDICTS.values())],
        [name, *(counted[verdict] for verdict in VERDICTS)],
        paragraph(
            join(": ", [name, said.title]),
            [join(" ", said.sentences), numbers_line(report), *notes, report.catalog.about.notice],
        ),
        [(finding.worst.urgency, finding_text(finding)) for finding in findings],
        [paragraph(title, [warning]) for title, warning in _breaches(report)],
        paragraph(phrase("{name}: the method found", name=name), report.method) if report.method else "",
        paragraph(phrase("{name}: how the print was matched", name=name), matching) if matching else "",
    )


def _matching(report: Report) -> list[Phrase]:
    plain = [comparison for comparison in report.comparisons if _is_matched_word_for_word(comparison)]
    counted = plain if len(plain) > _FEW_PRINTS else []
    lines = [join(": ", [c.table.name, text]) for c in report.comparisons if c not in counted for text in c.remarks]
    count = phrase("In {n} tables all columns are named as in the catalog.", n=len(counted))
    return [*lines, count] if counted else lines


def _is_matched_word_for_word(comparison: Comparison) -> bool:
    """Tells whether the only remark is the first, on where the table stands, and that pairs no header with an id."""
    return len(comparison.remarks) == 1 and "→" not in str(comparison.remarks[0])


def _title(report: Report, finding: Finding) -> Phrase:
    table = finding.first.table
    where = join(": ", [report.catalog.name, table_name(table) if table else ""])
    return join("  ", [verdict_text(finding), where, phrase("NEW") if finding.is_new else ""])


def _way_to_explain(report: Report, judgement: Judgement) -> Phrase:
    """Gives the command that explains a cell. A maker's sheet has no catalog for it to read."""
    table, cell = judgement.table, judgement.cell
    if report.method or table is None or cell is None or cell.role != "result" or judgement.is_objection:
        return NO_TEXT
    catalog = report.catalog
    target = catalog.name if catalog.path in bundled().values() else catalog.path.as_posix()
    settings = [f"{name}={','.join(datum.key for datum in catalog.settings[name])}" for name in table.settings]
    words = [f"{target}/{table.id}", *(f"{name}={key}" for name, key in cell.keys.items())]
    command = shlex.join(["tablegen", "explain", *words, *(word for each in settings for word in ("--set", each))])
    return phrase(
        "`{command}` shows why not {a} but {b}.", command=command, a=as_printed(judgement), b=as_computed(judgement)
    )


def _breaches(report: Report) -> Iterator[tuple[Phrase, Phrase]]:
    for warning, tables in breaches_by_warning(report).items():
        where = join(": ", [report.catalog.name, for_page(some_tables(list(tables)))])
        yield phrase("! warning  {x}", x=join("", [where, f" ({sum(tables.values())})"])), warning


def findings_toml(report: Report) -> str:
    """Entries for the cells that have none."""
    entries = []
    for finding in report.findings():
        new = [judgement for judgement in finding.judgements if judgement.known is None]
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

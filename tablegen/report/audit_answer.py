"""What an audit comes to: whether anything is unsafe, and what the reader must know before relying on that."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tablegen.checking.asides import for_page
from tablegen.checking.model import Finding, Gravity, Judgement, Report, excess
from tablegen.render.layout import Tone
from tablegen.report.assumptions import changes_note
from tablegen.report.audit_words import is_incomplete, percent, some_tables
from tablegen.table.names import table_name
from tablegen.text import NO_TEXT, Phrase, join, phrase


class Answer(NamedTuple):
    title: Phrase
    tone: Tone  # none if all is well
    sentences: list[Phrase]


def answer(report: Report, findings: Sequence[Finding]) -> Answer:
    """Says what is the worst that was found, and how much there is of each kind."""
    found: dict[Gravity, list[Judgement]] = defaultdict(list)
    for judgement in (judgement for finding in findings for judgement in finding.judgements):
        found[judgement.gravity].append(judgement)
    matches = sum(judgement.verdict == "match" for judgement in report.judgements)
    printed = sum(map(_is_printed_number, report.judgements))
    agreeing = phrase("{matches} of {printed} printed numbers match the calculation.", matches=matches, printed=printed)
    sentences = [*_counts(found), agreeing if printed else NO_TEXT, _novelty(findings)]
    sentences += map(for_page, report.method_warnings)
    sentences += [phrase("What the print lacks is listed below.")] * bool(report.omissions)
    title, tone = _headline(report, found, any(judgement.is_compared for judgement in report.judgements))
    return Answer(title, tone, list(filter(None, sentences)))


def _is_printed_number(judgement: Judgement) -> bool:
    if judgement.verdict == "unchecked" and judgement.entry:
        return judgement.entry.is_figure
    return judgement.verdict == "unmatched" or (judgement.cell is not None and judgement.verdict != "unprinted")


def _headline(report: Report, found: dict[Gravity, list[Judgement]], is_judged: bool) -> tuple[Phrase, Tone]:
    if found[Gravity.UNSAFE]:
        return phrase("Unsafe as printed"), "unsafe"
    if found[Gravity.DOUBTFUL]:
        return phrase("Wrong as printed, and possibly unsafe"), "unsafe"
    if not is_judged:
        return phrase("The print could not be judged"), "other"
    if found[Gravity.UNJUDGED]:
        return phrase("Part of the print could not be judged"), "other"
    if is_incomplete(report):
        return phrase("Not passed: the print is incomplete"), "other"
    if report.omissions and any(each.lost_warnings and not each.copy for each in report.comparisons):
        return phrase("No number is unsafe, but a safety footnote is missing"), "other"
    if found[Gravity.CONSERVATIVE]:
        return phrase("Nothing is unsafe, but the print has errors"), "safe"
    if report.method:
        return phrase("Passed: the numbers follow one method"), ""
    if found[Gravity.ROUNDING]:
        return phrase("Passed: nothing differs but by rounding"), ""
    return phrase("Passed: every printed number matches"), ""


def _counts(found: dict[Gravity, list[Judgement]]) -> Iterator[Phrase]:
    """Counts each gravity once, as the rows of the first page are grouped."""
    yield from _unsafe(found[Gravity.UNSAFE])
    yield _doubtful(found[Gravity.DOUBTFUL])
    yield _conservative(found[Gravity.CONSERVATIVE])
    if n := len(found[Gravity.UNJUDGED]):
        yield phrase("One entry could not be checked.") if n == 1 else phrase("{n} entries could not be checked.", n=n)
    if rounded := found[Gravity.ROUNDING]:
        size = _largest(rounded)
        yield (
            phrase("One number differs through rounding{x}.", x=size)
            if len(rounded) == 1
            else phrase("{n} numbers differ through rounding{x}.", n=len(rounded), x=size)
        )


def _unsafe(judgements: Sequence[Judgement]) -> Iterator[Phrase]:
    results = [judgement for judgement in judgements if judgement.verdict == "deviates"]
    n, size = len(judgements), _largest(results)
    if len(results) < n:
        yield (
            phrase("In one place the page contradicts the calculation, on the unsafe side.")
            if n == 1
            else phrase("In {n} places the page contradicts the calculation, on the unsafe side.", n=n)
        )
        if len(results) == 1:
            yield phrase("One of them is a result, which is wrong{x}.", x=size)
        elif results:
            yield phrase("{n} of them are results, which are wrong{x}.", n=len(results), x=size)
    elif n == 1:
        yield phrase("One number is on the unsafe side{x}.", x=size)
    elif n:
        yield phrase("{n} numbers are on the unsafe side{x}.", n=n, x=size)


def _doubtful(judgements: Sequence[Judgement]) -> Phrase:
    if not (n := len(judgements)):
        return NO_TEXT
    if all(judgement.verdict == "unmatched" for judgement in judgements):
        return (
            phrase("One number stands where the calculation gives none.")
            if n == 1
            else phrase("{n} numbers stand where the calculation gives none.", n=n)
        )
    return (
        phrase("In one place the page is wrong, and possibly unsafe.")
        if n == 1
        else phrase("In {n} places the page is wrong, and possibly unsafe.", n=n)
    )


def _conservative(judgements: Sequence[Judgement]) -> Phrase:
    if not (n := len(judgements)):
        return NO_TEXT
    if all(judgement.verdict == "deviates" for judgement in judgements):
        return (
            phrase("One number is wrong on the safe side.")
            if n == 1
            else phrase("{n} numbers are wrong on the safe side.", n=n)
        )
    return (
        phrase("In one place the page is wrong on the safe side.")
        if n == 1
        else phrase("In {n} places the page is wrong on the safe side.", n=n)
    )


def _largest(judgements: Sequence[Judgement]) -> Phrase:
    shares = [abs(share) for share in map(excess, judgements) if share is not None]
    if not shares:
        return NO_TEXT
    size = percent(max(shares), signed=False)
    return phrase(", by {x}", x=size) if len(judgements) == 1 else phrase(", by up to {x}", x=size)


def _novelty(findings: Sequence[Finding]) -> Phrase:
    """Tells what is new, if anything was known before."""
    failing = [finding for finding in findings if finding.gravity is not Gravity.ROUNDING]
    new = sum(finding.is_new for finding in failing)
    if not any(judgement.known for finding in failing for judgement in finding.judgements):
        return NO_TEXT
    return phrase("New findings: {n}.", n=new) if new else phrase("All findings were known before this audit.")


def reservations(report: Report) -> list[Phrase]:
    """Lists what the answer does not cover: other inputs, what is missing or was left out, and what is inferred."""
    tables = dict.fromkeys(comparison.table for comparison in report.comparisons)
    settings = [name for name in report.catalog.settings if any(name in table.settings for table in tables)]
    cautions = [join(": ", [table_name(c.table), text]) for c in report.comparisons for text in c.cautions]
    texts = [
        changes_note(report.catalog, settings),
        *grounds(report),
        *report.remainder.remarks,
        *cautions,
        *report.omissions,
        *gaps(report),
    ]
    return [for_page(text) for text in texts if text]


def grounds(report: Report) -> Iterator[Phrase]:
    """Says how far the matches can be relied on."""
    matches = [judgement for judgement in report.judgements if judgement.verdict == "match"]
    if report.method:
        yield phrase("No calculation came with this sheet, so its method was worked out from its own numbers.")
    if inferred := sum(bool(judgement.computed.inferred) for judgement in matches):
        yield phrase(
            "Of the matches, {n} rest on values that were inferred from the print. They show that it is consistent, "
            "not that it is right.",
            n=inferred,
        )
    if coarse := sum(judgement.cause is not None for judgement in matches):
        yield phrase("Matches that hold only because the print has fewer decimals than the table: {n}.", n=coarse)
    if breaching := {cell for _, _, cells in report.breaches() for cell in cells}:
        yield phrase("Values that break a limit, even where they are computed correctly: {n}.", n=len(breaching))


def gaps(report: Report) -> Iterator[Phrase]:
    """Says what the catalog has and the print has not."""
    if report.not_found:
        yield phrase("Not found in the print: {x}", x=some_tables(report.not_found))
    printed = [comparison for comparison in report.comparisons if comparison.source]
    lacking = sum(j.verdict == "unprinted" for comparison in printed for j in comparison.judgements)
    if lacking and not report.omissions:
        yield phrase("Computed values that the printed tables do not show: {n}.", n=lacking)
    if is_incomplete(report):
        yield phrase("The print is not complete, so the audit does not pass.")

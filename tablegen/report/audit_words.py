"""How an audit is put into words, wherever they are shown."""

from collections import Counter
from decimal import Decimal

from tablegen.checking.model import DIRECTIONS, VERDICTS, Finding, Judgement, Report, excess, location
from tablegen.report.assumptions import with_unit
from tablegen.rounding import round_to
from tablegen.text import DASH, Phrase, join, literal, phrase

_MOST_CELLS_NAMED = 4
_SIGNS = {
    "rounding": "≈",
    "unreadable": "?",
    "unmatched": "×",
    "contradicts": "≠",
    "unchecked": "○",
    "unsafe": "▲",
    "conservative": "▽",
}


def headline(report: Report, groups: list[Finding]) -> Phrase:
    printed = [judgement for judgement in report.judgements if judgement.verdict != "unprinted"]
    printed = [judgement for judgement in printed if judgement.cell or judgement.verdict == "unmatched"]
    matches = [judgement for judgement in printed if judgement.verdict == "match"]
    deviating = [group for group in groups if group.first.verdict == "deviates"]
    coarse = sum(judgement.cause is not None for judgement in matches)
    fewer = phrase(" Matches that hold only because the print has fewer decimals than the table: {n}.", n=coarse)
    counts = phrase(
        "{matches} of {printed} printed numbers match their recomputed value. Of these matches, {inferred} rest on an "
        "inferred input and show consistency only. Findings that differ beyond rounding: {findings}, of them "
        "{unsafe} on the unsafe side.",
        matches=len(matches),
        printed=len(printed),
        inferred=sum(bool(judgement.computed.inferred) for judgement in matches),
        findings=len(deviating),
        unsafe=sum(group.direction == "unsafe" for group in deviating),
    )
    contradicting = [group for group in groups if group.first.verdict == "contradicts"]
    against = phrase(
        " Contradictions around the numbers: {n}, of them {unsafe} on the unsafe side.",
        n=len(contradicting),
        unsafe=sum(group.direction == "unsafe" for group in contradicting),
    )
    return join("", [counts, fewer if coarse else "", against if contradicting else ""])


def numbers_line(report: Report) -> Phrase:
    """Says how many of the printed numbers are of each kind."""
    numbers = report.remainder.numbers
    counts = phrase(
        "Numbers in the print: {results} judged results, {inputs} checked inputs, {others} that are no results, "
        "{unchecked} unchecked.",
        results=numbers["result"],
        inputs=numbers["input"],
        others=numbers["no result"],
        unchecked=numbers["unchecked"],
    )
    elsewhere = phrase("In tables that were not asked for: {n}.", n=numbers["other table"])
    return join(" ", [counts, elsewhere if numbers["other table"] else ""])


def general_remarks(report: Report) -> list[Phrase]:
    """Lists what is said of the file as a whole, and of all that it lacks."""
    is_incomplete = report.must_be_complete and (report.omissions or report.not_found)
    verdict = phrase("The print is not complete, so the audit does not pass.") if is_incomplete else Phrase()
    return [*filter(None, [*report.remainder.remarks, *report.omissions, not_found(report), verdict])]


def not_found(report: Report) -> Phrase:
    names = ", ".join(table.id for table in report.not_found)
    return phrase("Not found in the print: {x}", x=names) if names else Phrase()


def sign(judgement: Judgement) -> str:
    return _SIGNS[judgement.direction if judgement.verdict == "deviates" else judgement.verdict]


def verdict_text(group: Finding) -> Phrase:
    mark = _SIGNS[group.direction if group.first.verdict == "deviates" else group.first.verdict]
    return join(" ", [mark, join(", ", [VERDICTS[group.first.verdict], DIRECTIONS.get(group.direction, "")])])


def recomputed(judgement: Judgement) -> Decimal | None:
    """Rounds the computed value to the printed digits."""
    cell = judgement.cell
    if cell is None or judgement.printed is None or not cell.has_value:
        return cell.rounded if cell else None
    return round_to(cell.value, judgement.decimals)


def difference(judgement: Judgement) -> Phrase:
    """Sets the two values side by side: `printed 17, computed 18 mm (−5.6 %)`."""
    if judgement.is_objection:
        return phrase("printed '{x}'", x=judgement.printed_text) if judgement.printed_text else Phrase()
    value, share = recomputed(judgement), excess(judgement)
    computed = literal(DASH) if value is None else with_unit(phrase("{x}", x=value), judgement.computed.unit)
    printed = judgement.printed_text if judgement.printed is None else judgement.printed
    text = phrase("printed {a}, computed {b}", a=printed, b=computed)
    return text if share is None else join("", [text, " (", percent(share), ")"])


def percent(share: float) -> Phrase:
    return phrase(
        "{sign}{x}\u00a0%",
        sign="−" if share < 0 else "+",
        x=round_to(abs(share) * 100, 1 if abs(share) >= 0.001 else 2),
    )


def _name(judgement: Judgement, group: Finding) -> str:
    """Names a cell by its id. What is no plain deviation is easier found by its place in the file."""
    name = judgement.id if judgement.table is group.first.table else f"{judgement.table_id} {judgement.id}"
    place = location(judgement.entry) if judgement.entry and judgement.is_objection else ""
    return f"{name} ({place})" if place and place != judgement.id else name


def cell_lines(group: Finding, most: int = _MOST_CELLS_NAMED) -> list[Phrase]:
    shown = group.judgements if len(group.judgements) <= most + 1 else group.judgements[:most]
    lines = [join(": ", [_name(judgement, group), difference(judgement)]) for judgement in shown]
    more = len(group.judgements) - len(shown)
    return [*lines, phrase("and {n} more", n=more)] if more else lines


def reasons(group: Finding) -> list[Phrase]:
    found = [j.cause for j in group.judgements if j.cause and not j.cause.first_error]
    causes = {cause.text: cause for cause, _ in reversed(Counter(found).most_common())}.values()
    carried = sum(bool(j.cause and j.cause.first_error) for j in group.judgements)
    lines = list(dict.fromkeys(phrase("Cause: {x}", x=cause.phrase) for cause in causes))
    if carried:
        lines.append(phrase("Later cells that carry this error on: {n}.", n=carried))
    lines += [phrase("Note: {x}", x=note) for note in group.notes]
    if any(j.cell and j.cell.inferred and not j.is_objection for j in group.judgements):
        lines.append(phrase("Rests on an inferred input."))
    return lines

"""How an audit is put into words, wherever they are shown."""

from collections import Counter
from decimal import Decimal

from tablegen.checking.model import DIRECTIONS, VERDICTS, Finding, Judgement, Report, excess
from tablegen.report.assumptions import with_unit
from tablegen.rounding import round_to
from tablegen.text import DASH, Phrase, join, literal, phrase

_MOST_CELLS_NAMED = 4
_SIGNS = {"rounding": "≈", "unreadable": "?", "unmatched": "×", "unsafe": "▲", "conservative": "▽"}


def headline(report: Report, groups: list[Finding]) -> Phrase:
    printed = [judgement for judgement in report.judgements if judgement.verdict != "unprinted"]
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
    return counts + fewer if coarse else counts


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


def cell_lines(group: Finding, most: int = _MOST_CELLS_NAMED) -> list[Phrase]:
    shown = group.judgements if len(group.judgements) <= most + 1 else group.judgements[:most]
    lines = [
        join(": ", [j.id if j.table is group.first.table else f"{j.table.id} {j.id}", difference(j)]) for j in shown
    ]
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
    if any(judgement.cell and judgement.cell.inferred for judgement in group.judgements):
        lines.append(phrase("Rests on an inferred input."))
    return lines

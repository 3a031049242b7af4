"""How a finding is put into words, wherever they are shown."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal

from tablegen.checking.asides import for_page, with_id
from tablegen.checking.model import DIRECTIONS, VERDICTS, Cause, Finding, Gravity, Judgement, Report, excess
from tablegen.render.layout import Tone
from tablegen.report.assumptions import with_unit
from tablegen.report.cell_names import place_in_file, whereabouts
from tablegen.rounding import round_to
from tablegen.table.model import Table
from tablegen.table.names import table_name
from tablegen.text import DASH, NO_TEXT, Phrase, as_phrase, join, literal, phrase

_MOST_CELLS_NAMED = 4
_MOST_TABLES_NAMED = 3
_SIGNS = {
    "rounding": "≈",
    "unreadable": "?",
    "unmatched": "×",
    "contradicts": "≠",
    "unchecked": "○",
    "unsafe": "▲",
    "conservative": "▽",
}
GRAVITIES = {
    Gravity.UNSAFE: phrase("Unsafe"),
    Gravity.DOUBTFUL: phrase("Wrong, and possibly unsafe"),
    Gravity.CONSERVATIVE: phrase("Wrong, but on the safe side"),
    Gravity.UNJUDGED: phrase("Not checked"),
    Gravity.ROUNDING: phrase("Differences in rounding"),
}
PRINTED_AGAIN = phrase("where the table is printed again")
_TONES: dict[Gravity, Tone] = {Gravity.UNSAFE: "unsafe", Gravity.CONSERVATIVE: "safe"}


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


def is_incomplete(report: Report) -> bool:
    return report.must_be_complete and bool(report.omissions or report.not_found)


def not_found(report: Report) -> Phrase:
    """Lists the tables without a print by their ids, for a script."""
    names = ", ".join(table.id for table in report.not_found)
    return phrase("Not found in the print: {x}", x=names) if names else Phrase()


def some_tables(tables: Sequence[Table]) -> Phrase:
    shown = tables if len(tables) <= _MOST_TABLES_NAMED + 1 else tables[:_MOST_TABLES_NAMED]
    return join("; ", [*(with_id(table_name(table), table.id) for table in shown), and_more(len(tables) - len(shown))])


def breaches_by_warning(report: Report) -> dict[Phrase, dict[Table, int]]:
    """Counts for each warning its cells in each table."""
    found: dict[Phrase, dict[Table, int]] = defaultdict(dict)
    for table, warning, cells in report.breaches():
        found[warning][table] = len(cells)
    return found


def and_more(count: int) -> Phrase:
    return phrase("and {n} more", n=count) if count else NO_TEXT


def sign(judgement: Judgement) -> str:
    return _SIGNS[judgement.direction if judgement.verdict == "deviates" else judgement.verdict]


def tone(judgement: Judgement) -> Tone:
    return _TONES.get(judgement.gravity, "other")


def verdict_text(finding: Finding) -> Phrase:
    verdict, direction = finding.first.verdict, finding.direction
    mark = _SIGNS[direction if verdict == "deviates" else verdict]
    return join(" ", [mark, join(", ", [VERDICTS[verdict], DIRECTIONS.get(direction, "")])])


def recomputed(judgement: Judgement) -> Decimal | None:
    """Rounds the computed value to the printed digits."""
    cell = judgement.cell
    if cell is None or judgement.printed is None or not cell.has_value:
        return cell.rounded if cell else None
    return round_to(cell.value, judgement.decimals)


def as_printed(judgement: Judgement) -> Phrase:
    return as_phrase(judgement.printed_text if judgement.printed is None else judgement.printed)


def as_computed(judgement: Judgement) -> Phrase:
    """Gives what should be printed, with its unit."""
    value = recomputed(judgement)
    return literal(DASH) if value is None else with_unit(value, judgement.computed.unit)


def difference(judgement: Judgement) -> Phrase:
    """Sets the two values side by side: `printed 17, computed 18 mm (−5.6 %)`."""
    if judgement.is_objection:
        return phrase("printed '{x}'", x=judgement.printed_text) if judgement.printed_text else Phrase()
    text = phrase("printed {a}, computed {b}", a=as_printed(judgement), b=as_computed(judgement))
    share = excess(judgement)
    return text if share is None else join("", [text, " (", percent(share), ")"])


def percent(share: float, *, signed: bool = True) -> Phrase:
    return phrase(
        "{sign}{x}\u00a0%",
        sign=("−" if share < 0 else "+") * signed,
        x=round_to(abs(share) * 100, 1 if abs(share) >= 0.001 else 2),
    )


def name_within(finding: Finding, judgement: Judgement) -> Phrase:
    """Names a cell of a finding, with its table if that is not the finding's own."""
    if judgement.right and judgement.entry:  # the finding's cause names it
        return place_in_file(judgement.entry)
    other = judgement.table if judgement.table is not finding.first.table else None
    return join(": ", [table_name(other) if other else "", whereabouts(judgement)])


def cell_lines(finding: Finding, most: int = _MOST_CELLS_NAMED) -> list[Phrase]:
    shown = finding.leading(most + 1 if len(finding.judgements) == most + 1 else most)
    is_mixed = len({judgement.gravity for judgement in finding.judgements}) > 1  # its verdict is not that of each cell
    lines = [
        join(": ", [verdict_text(Finding([each])) if is_mixed else "", name_within(finding, each), difference(each)])
        for each in shown
    ]
    return [*lines, *filter(None, [and_more(len(finding.judgements) - len(shown))])]


def causes(finding: Finding) -> list[Cause]:
    """Lists the distinct causes. Where all cells only carry an error on, that is their cause."""
    found = [j.cause for j in finding.judgements if j.cause and not j.cause.first_error]
    found = found or [j.cause for j in finding.judgements[:1] if j.cause]
    return list({_identity(cause): cause for cause, _ in reversed(Counter(found).most_common())}.values())


def _identity(cause: Cause) -> Phrase:
    return cause.phrase if cause.kind == "unexplained" else cause.text


def cause_sentences(finding: Finding) -> list[Phrase]:
    """Says why, in the audit's words and in those of the catalog's author. Asides for the terminal stay in."""
    found = causes(finding)
    sentences = [cause.evidence if cause.kind == "unexplained" else cause.text for cause in found]
    is_noted = any(judgement.known and judgement.known.note for judgement in finding.judgements)
    if any(cause.kind == "unexplained" for cause in found) and not is_noted:
        sentences.insert(0, phrase("The cause is unknown."))
    carried = sum(bool(judgement.first_error) for judgement in finding.judgements[1:])
    later = phrase("Later cells that carry this error on: {n}.", n=carried) if carried else NO_TEXT
    return list(filter(None, [*sentences, *finding.notes, later]))


def small_print(finding: Finding) -> list[Phrase]:
    """Says how far a finding can be relied on."""
    evidence = [cause.evidence for cause in causes(finding) if cause.kind != "unexplained" and cause.evidence]
    is_inferred = any(j.cell and j.cell.inferred and not j.is_objection for j in finding.judgements)
    return [*evidence, *[phrase("Rests on an inferred input.")] * is_inferred]


def reasons(finding: Finding) -> list[Phrase]:
    """Gives the cause and the small print, for a page."""
    return [for_page(text) for text in (*cause_sentences(finding), *small_print(finding))]

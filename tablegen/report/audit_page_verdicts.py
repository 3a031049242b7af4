"""What the audit's web page says of one cell above its derivation: the verdict, both values and the cause."""

from collections.abc import Sequence
from functools import cache

from tablegen.checking.asides import for_page
from tablegen.checking.model import VERDICTS, Finding, Judgement, excess
from tablegen.render.html.model import Content, Highlight, Panel, PanelTable, Paragraphs, Varying
from tablegen.render.words import mode_name
from tablegen.report.assumptions import with_unit
from tablegen.report.audit_page_workings import unit_after
from tablegen.report.audit_words import as_printed, percent, recomputed, tone, verdict_text
from tablegen.table.model import Cell, Table
from tablegen.table.names import column_name, position, row_name, table_name
from tablegen.text import DASH, NO_TEXT, Language, Phrase, format_number, join, phrase
from tablegen.units import Unit


class VerdictPanel:
    """One panel for a whole print, with a case for each cell.

    A phrase is made in every language, which takes too long for thousands of cells. So their numbers are plain text.
    """

    def __init__(self, table: Table, name: Phrase, language: Language) -> None:
        self._table = table
        self._language = language
        self._columns: list[list[Content]] = [[] for _ in range(7)]
        title, verdict, printed, exact, rule, rounded, remarks = map(Varying, self._columns)
        facts = [(phrase("Verdict"), verdict), (phrase("Printed"), printed), (phrase("Calculated"), exact)]
        self._panel = Panel(title, [Paragraphs((name,)), PanelTable([], [*facts, (rule, rounded)]), remarks])

    def __len__(self) -> int:
        return len(self._columns[0])

    def add(self, cell: Cell, judgements: Sequence[Judgement]) -> tuple[Panel, int]:
        """Adds a case. A merged cell may have several judgements, of which the first is set out."""
        first = judgements[0] if judgements else None
        judged = first.computed if first else cell  # in the unit of the print
        remarks = [*(_remarks(first) if first else ()), *(text for other in judgements[1:] for text in _also(other))]
        remarks += [judged.gap, _governed(judged.mode), *judged.warnings, *judged.notes]
        values = self._printed(first), *self._computed(judged, first)
        case = self._name(cell), _verdict(first, cell), *values, Paragraphs(tuple(remarks))
        for column, content in zip(self._columns, case, strict=True):
            column.append(content)
        return self._panel, len(self) - 1

    def _printed(self, judgement: Judgement | None) -> str:
        if judgement is None or judgement.printed is None:
            return judgement.printed_text if judgement else DASH
        return format_number(judgement.printed, self._language) + unit_after(judgement.computed.unit)

    def _computed(self, cell: Cell, judgement: Judgement | None) -> tuple[str, Phrase, str]:
        """Gives the value, how it is rounded, and what that makes of it."""
        rounded = recomputed(judgement) if judgement else cell.rounded
        if rounded is None:
            return DASH, phrase("Rounded"), DASH
        decimals = judgement.decimals if judgement and judgement.is_compared else cell.precision.decimals(cell.value)
        exact, unit = format_number(float(f"{cell.value:.8g}"), self._language), unit_after(cell.unit)
        return exact + unit, _rounding(decimals, cell.unit), format_number(rounded, self._language) + unit

    def _name(self, cell: Cell) -> Content:
        where = position(self._table, cell)
        assert where is not None
        row, column = row_name(self._table, where.block, where.row), column_name(self._table, where.block, where.column)
        return (row, ", ", column) if row and column else row or column or table_name(self._table)


@cache
def _rounding(decimals: int, unit: Unit) -> Phrase:
    return phrase("Rounded once, half up, to {x}", x=with_unit(10.0**-decimals, unit))


@cache
def _governed(mode: str) -> Phrase:
    return phrase("Governed by {x}.", x=mode_name(mode)) if mode else NO_TEXT


def _verdict(judgement: Judgement | None, cell: Cell) -> Content:
    if judgement is None:
        return VERDICTS["unprinted"] if cell.has_value else phrase("The table has no value here.")
    if judgement.verdict == "match":
        return VERDICTS[judgement.verdict]
    finding, share = Finding([judgement]), excess(judgement)
    return Highlight(join(", ", [verdict_text(finding), "" if share is None else percent(share)]), tone(judgement))


def _remarks(judgement: Judgement) -> list[Phrase]:
    cause = [phrase("Cause: {x}", x=for_page(judgement.cause.phrase))] if judgement.cause else []
    return [*cause, judgement.note] if judgement.known or judgement.doubtful else cause


def _also(judgement: Judgement) -> list[Phrase]:
    """Words a further verdict on a merged cell."""
    return [
        phrase("Printed: {x} ({verdict}).", x=as_printed(judgement), verdict=verdict_text(Finding([judgement]))),
        *_remarks(judgement),
    ]

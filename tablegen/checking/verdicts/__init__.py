"""Gives every printed number exactly one verdict. There is no tolerance: only named ways of rounding."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from tablegen.checking.model import Cause, Comparison, Judgement, Pairing
from tablegen.checking.verdicts.roundings import excuse_roundings
from tablegen.checking.verdicts.steps import judge_steps
from tablegen.read import PrintedNumber
from tablegen.rounding import Precision, round_to
from tablegen.table.findings import COPY, identity, less_safe, recorded_cells, still_computed
from tablegen.table.model import Cell
from tablegen.text import phrase

# A workbook cell under General with this many decimals more than its table is a value that nobody rounded.
_UNROUNDED = 4


def judge(comparison: Comparison) -> Comparison:
    """The comparison with a judgement for each result, and for each input or stray number that is wrong."""
    table, judgements = comparison.table, []
    by_cell: dict[Cell | None, list[Judgement]] = defaultdict(list)
    most_decimals = _decimals_if_zeros_lost(comparison)
    for pairing in comparison.pairings:
        if judgement := _judged(comparison, pairing, most_decimals):
            by_cell[pairing.cell].append(judgement)
    for cell in table.cells():
        found = by_cell.get(cell, [])
        if cell.role != "result":
            judgements += [judgement for judgement in found if judgement.verdict in ("deviates", "unmatched")]
        elif found or not cell.has_value or cell.covered or comparison.copy:
            judgements += found
        else:
            judgements.append(Judgement(table, cell.id, cell, "unprinted"))
    judgements += by_cell[None]
    results = [j for j in judgements if j.verdict in ("match", "deviates") and j.computed.role == "result"]
    if any(judgement.verdict == "deviates" for judgement in results):
        (judge_steps if table.is_example else excuse_roundings)(results)
    recorded = recorded_cells(table)
    for judgement in (j for j in judgements if recorded and j.verdict != "unprinted"):
        for known, entry in recorded.get(identity(judgement.id), ()):
            if entry.printed == judgement.printed_text and still_computed(entry, judgement.cell):
                judgement.known = known
    return replace(comparison, judgements=judgements)


def _decimals_if_zeros_lost(comparison: Comparison) -> dict[Precision, int]:
    """The most decimals printed for each precision, if no result ends in a zero after the decimal mark.

    A sheet under General that was saved as text has `6` for 6.00, and that must not pass for any value near 6.
    """
    most: dict[Precision, int] = {}
    for cell, number in ((pairing.cell, pairing.number) for pairing in comparison.pairings):
        if cell and cell.role == "result":
            if comparison.table.is_example or (number.decimals and number.digits.endswith("0")):
                return {}
            most[cell.precision] = max(most.get(cell.precision, 0), number.decimals or 0)
    return most


def _judged(comparison: Comparison, pairing: Pairing, most_decimals: dict[Precision, int]) -> Judgement | None:
    cell, printed = pairing.cell, pairing.number
    if printed.kind in ("blank", "dash") or (cell and cell.role == "text"):
        return None
    identifier = (cell.id if cell else pairing.label) + (COPY + comparison.copy if comparison.copy else "")
    judgement = Judgement(comparison.table, identifier, cell, "unreadable", entry=pairing.entry)
    if printed.kind == "text":
        return judgement if cell and cell.has_value else None
    judgement.printed, judgement.doubtful = printed.value, "?" in printed.mark
    if cell is None or not cell.has_value:
        judgement.verdict = "unmatched"
        judgement.cause = Cause("no value", cell.gap) if cell and cell.gap else None
        return judgement
    judgement.printed, judgement.decimals = _as_printed(printed, cell, most_decimals)
    rounded = round_to(cell.value, judgement.decimals)
    judgement.verdict = "match" if rounded == judgement.printed else "deviates"
    if judgement.verdict == "deviates":
        judgement.direction = "unsafe" if less_safe(cell, judgement.printed, rounded) else "conservative"
    elif judgement.decimals < cell.precision.decimals(cell.value) and cell.rounded != judgement.printed:
        text = phrase("Printed with fewer decimals than its table, which gives {x}.", x=cell.rounded or Decimal(0))
        judgement.cause = Cause("coarse", text)
    return judgement


def _as_printed(number: PrintedNumber, cell: Cell, most_decimals: dict[Precision, int]) -> tuple[Decimal, int]:
    """The printed number, and the place of its last digit that counts."""
    value, decimals, ruled = number.value, number.decimals, cell.precision.decimals(cell.value)
    if decimals is None:
        stored = max(0, -int(value.normalize().as_tuple().exponent))
        decimals = max(0, ruled if stored >= ruled + _UNROUNDED else max(stored, ruled))
        value = round_to(float(value), decimals)
    elif most_decimals and cell.role == "result":
        decimals = max(decimals, min(most_decimals[cell.precision], ruled))
    return value, ruled if cell.precision.significant or ruled < 0 else decimals

"""Gives every printed number exactly one verdict. There is no tolerance: only named ways of rounding."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from tablegen.audit.model import Cause, Comparison, Judgement, Pairing
from tablegen.audit.verdicts.roundings import excuse_roundings
from tablegen.audit.verdicts.steps import judge_steps
from tablegen.catalog.schema import KnownDeviation, RecordedCell
from tablegen.rounding import Precision, round_to
from tablegen.table.findings import COPY, identity, less_safe, recorded_cells, still_computed
from tablegen.table.model import Cell
from tablegen.text import phrase

# A workbook cell under General with this many decimals more than its table is a value that nobody rounded.
_UNROUNDED = 4


def judge(comparison: Comparison) -> Comparison:
    read: dict[Cell | None, list[Pairing]] = defaultdict(list)
    for pairing in _with_lost_zeros(comparison):
        read[pairing.cell].append(pairing)
    judgements = []
    for cell in comparison.table.cells():
        own = [judgement for pairing in read.get(cell, ()) if (judgement := _judged(comparison, pairing))]
        if cell.role != "result":
            judgements += [judgement for judgement in own if judgement.verdict in ("deviates", "unmatched")]
        elif own or not cell.has_value or cell.covered or comparison.copy:
            judgements += own
        else:
            judgements.append(Judgement(comparison.table, cell.id, cell, "unprinted"))
    judgements += [judgement for pairing in read.get(None, ()) if (judgement := _judged(comparison, pairing))]
    results = [j for j in judgements if j.verdict in ("match", "deviates") and j.computed.role == "result"]
    if any(judgement.verdict == "deviates" for judgement in results):
        (judge_steps if comparison.table.is_example else excuse_roundings)(results)
    _annotate(judgements, recorded_cells(comparison.table))
    return replace(comparison, judgements=judgements)


def _with_lost_zeros(comparison: Comparison) -> list[Pairing]:
    """A sheet under General that was saved as text has `6` for 6.00: its decimals vary, and none ends in 0."""
    results = [(own.cell, own.number) for own in comparison.pairings if own.cell and own.cell.role == "result"]
    if comparison.table.is_example or any(printed.decimals and printed.digits.endswith("0") for _, printed in results):
        return comparison.pairings
    most: dict[Precision, int] = defaultdict(int)
    for cell, printed in results:
        most[cell.precision] = max(most[cell.precision], printed.decimals or 0)

    def restored(own: Pairing) -> Pairing:
        cell, decimals = own.cell, own.number.decimals
        if not (cell and cell.role == "result" and cell.has_value and decimals is not None):
            return own
        meant = min(most[cell.precision], cell.precision.decimals(cell.value))
        return replace(own, number=replace(own.number, decimals=meant)) if meant > decimals else own

    return list(map(restored, comparison.pairings))


def _judged(comparison: Comparison, pairing: Pairing) -> Judgement | None:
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
    judgement.printed, judgement.decimals = _as_printed(printed.value, printed.decimals, cell)
    rounded = round_to(cell.value, judgement.decimals)
    judgement.verdict = "match" if rounded == judgement.printed else "deviates"
    if judgement.verdict == "deviates":
        judgement.direction = "unsafe" if less_safe(cell, judgement.printed, rounded) else "conservative"
    elif judgement.decimals < cell.precision.decimals(cell.value) and cell.rounded != judgement.printed:
        text = phrase(
            "Printed with fewer decimals than its table, which gives {x}.",
            "Mit weniger Stellen gedruckt als die Tabelle, die {x} ergibt.",
            x=cell.rounded or Decimal(0),
        )
        judgement.cause = Cause("coarse", text)
    return judgement


def _as_printed(value: Decimal, decimals: int | None, cell: Cell) -> tuple[Decimal, int]:
    """The printed number, and the place of its last digit that counts."""
    ruled = cell.precision.decimals(cell.value)
    if decimals is None:
        own = max(0, -int(value.normalize().as_tuple().exponent))
        decimals = max(0, ruled if own >= ruled + _UNROUNDED else max(own, ruled))
        value = round_to(float(value), decimals)
    return value, ruled if cell.precision.significant or ruled < 0 else decimals


def _annotate(
    judgements: list[Judgement], recorded: dict[frozenset[str], list[tuple[KnownDeviation, RecordedCell]]]
) -> None:
    for judgement in judgements if recorded else ():
        for finding, entry in recorded.get(identity(judgement.id), ()):
            same = entry.printed == judgement.printed_text and still_computed(entry, judgement.cell)
            if same and judgement.verdict != "unprinted":
                judgement.known = finding

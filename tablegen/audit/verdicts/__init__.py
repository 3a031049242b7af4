"""Gives every printed number exactly one verdict. There is no tolerance: only named ways of rounding."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from tablegen.audit.model import Cause, Comparison, Judgement, Matching, Reading
from tablegen.audit.verdicts.roundings import excuse_roundings
from tablegen.audit.verdicts.steps import judge_steps
from tablegen.catalog.schema import KnownDeviation, RecordedCell
from tablegen.rounding import Precision, round_to
from tablegen.table.findings import COPY, identity, less_safe, recorded_cells, still_computed
from tablegen.table.model import Cell
from tablegen.text import phrase

# A workbook cell under General with this many decimals more than its table is a value that nobody rounded.
_UNROUNDED = 4


def judge(matching: Matching) -> Comparison:
    read: dict[Cell | None, list[Reading]] = defaultdict(list)
    for reading in _with_lost_zeros(matching):
        read[reading.cell].append(reading)
    judgements = []
    for cell in matching.table.cells():
        own = [judgement for reading in read.get(cell, ()) if (judgement := _judged(matching, reading))]
        if cell.role != "result":
            judgements += [judgement for judgement in own if judgement.verdict in ("deviates", "unmatched")]
        elif own or not cell.has_value or cell.covered or matching.copy:
            judgements += own
        else:
            judgements.append(Judgement(matching.table, cell.id, cell, "unprinted"))
    judgements += [judgement for reading in read.get(None, ()) if (judgement := _judged(matching, reading))]
    results = [j for j in judgements if j.verdict in ("match", "deviates") and j.computed.role == "result"]
    if any(judgement.verdict == "deviates" for judgement in results):
        (judge_steps if matching.table.is_example else excuse_roundings)(results)
    _annotate(judgements, recorded_cells(matching.table))
    return Comparison(matching, judgements)


def _with_lost_zeros(matching: Matching) -> list[Reading]:
    """A sheet under General that was saved as text has `6` for 6.00: its decimals vary, and none ends in 0."""
    results = [(own.cell, own.printed) for own in matching.readings if own.cell and own.cell.role == "result"]
    if matching.table.is_example or any(printed.decimals and printed.digits.endswith("0") for _, printed in results):
        return matching.readings
    most: dict[Precision, int] = defaultdict(int)
    for cell, printed in results:
        most[cell.precision] = max(most[cell.precision], printed.decimals or 0)

    def restored(own: Reading) -> Reading:
        cell, decimals = own.cell, own.printed.decimals
        if not (cell and cell.role == "result" and cell.has_value and decimals is not None):
            return own
        meant = min(most[cell.precision], cell.precision.decimals(cell.value))
        return replace(own, printed=replace(own.printed, decimals=meant)) if meant > decimals else own

    return list(map(restored, matching.readings))


def _judged(matching: Matching, reading: Reading) -> Judgement | None:
    cell, printed = reading.cell, reading.printed
    if printed.kind in ("blank", "dash") or (cell and cell.role == "text"):
        return None
    identifier = (cell.id if cell else reading.label) + (COPY + matching.copy if matching.copy else "")
    judgement = Judgement(matching.table, identifier, cell, "unreadable", entry=reading.entry)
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

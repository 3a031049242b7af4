"""Gives every printed number exactly one verdict. There is no tolerance: only named ways of rounding."""

import re
from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from tablegen.checking.model import Cause, Comparison, Judgement, Objection, Pairing, direction_of
from tablegen.checking.sight import objection_to
from tablegen.checking.verdicts.roundings import excuse_roundings
from tablegen.checking.verdicts.steps import judge_steps
from tablegen.read import PrintedNumber
from tablegen.read.grid import Obstruction
from tablegen.rounding import Precision, round_to
from tablegen.table.findings import COPY, identity, less_safe, recorded_cells, still_computed
from tablegen.table.model import Cell
from tablegen.text import phrase

# A workbook cell under General with this many decimals more than its table is a value that nobody rounded.
_UNROUNDED = 4
_FEWEST_DIGITS = 2  # `1` for 0.56 is no way of rounding a load
_MOST_DIGITS = 10  # the rest of a number that a program wrote unrounded is noise
_NO_ROW = phrase("The table has no such row. Check its label and its keys.")
_NO_NUMBER = phrase("This is not one number. Print one number in each cell, with no letter in it.")


def judge(comparison: Comparison) -> Comparison:
    """The comparison with a judgement for each result, and for each input or stray number that is wrong."""
    table, judgements = comparison.table, []
    by_cell: dict[Cell | None, list[Judgement]] = defaultdict(list)
    usual = _usual_digits(comparison)
    for pairing in comparison.pairings:
        if judgement := _judged(comparison, pairing, usual):
            by_cell[pairing.cell].append(judgement)
    for cell in table.cells():
        found = by_cell.get(cell, [])
        if cell.role != "result":
            judgements += [judgement for judgement in found if judgement.verdict != "match"]
        elif found or not cell.has_value or cell.covered or comparison.copy:
            judgements += found
        else:
            judgements.append(Judgement(table, cell.id, cell, "unprinted"))
    judgements += by_cell[None] + comparison.objections
    results = [j for j in judgements if j.verdict in ("match", "deviates") and j.computed.role == "result"]
    if any(judgement.verdict == "deviates" for judgement in results):
        (judge_steps if table.is_example else excuse_roundings)(results)
    recorded = recorded_cells(table)
    texts = {entry.printed for entries in recorded.values() for _, entry in entries}
    for judgement in (j for j in judgements if texts and j.verdict != "unprinted" and j.printed_text in texts):
        for known, entry in recorded.get(identity(judgement.id), ()):
            if entry.printed == judgement.printed_text and still_computed(entry, judgement.cell):
                judgement.known = known
    return replace(comparison, judgements=judgements)


class _Digits(NamedTuple):
    """How finely a print gives the results of one precision."""

    decimals: int  # the most that one of them has
    significant: int  # the fewest that one with so many decimals has
    keeps_zeros: bool  # at the end of a number, after the decimal mark


def _usual_digits(comparison: Comparison) -> dict[Precision, _Digits]:
    numbers = defaultdict(list)
    for pairing in comparison.pairings if not comparison.table.is_example else ():
        if pairing.cell and pairing.cell.role == "result" and pairing.number.digits and not pairing.is_foreign:
            numbers[pairing.cell.precision].append(pairing.number)
    keeps_zeros = any(number.decimals and number.digits.endswith("0") for found in numbers.values() for number in found)
    usual = {}
    for precision, found in numbers.items():
        most = max(number.decimals or 0 for number in found)
        fewest = min(number.significant for number in found if (number.decimals or 0) == most)
        usual[precision] = _Digits(most, fewest, keeps_zeros)
    return usual


def _judged(comparison: Comparison, pairing: Pairing, usual: dict[Precision, _Digits]) -> Judgement | None:
    cell, printed, entry = pairing.cell, pairing.number, pairing.entry
    if printed.kind in ("blank", "dash") or (cell and cell.role == "text"):
        return None
    identifier = (cell.id if cell else pairing.label) + (COPY + comparison.copy if comparison.copy else "")
    judgement = Judgement(comparison.table, identifier, cell, "unreadable", entry=entry)
    objection = objection_to(entry) if entry.obstruction is not Obstruction.HIDDEN else None
    is_result = cell is not None and cell.has_value and cell.role == "result"
    if printed.kind == "text" and not is_result and not objection:
        if not re.search(r"\d", entry.text) and not (cell and cell.has_value and entry.text != "?"):
            return None
        objection = Objection(_NO_NUMBER, verdict="unchecked")
    if objection := objection or (Objection(pairing.obstacle, verdict="unchecked") if pairing.obstacle else None):
        return replace(objection.to(entry, comparison.table, identifier), cell=cell)
    if printed.kind == "text":
        return judgement
    judgement.doubtful = "?" in printed.mark
    if cell is None or not cell.has_value:
        judgement.printed, judgement.verdict = printed.value, "unmatched"
        judgement.cause = Cause("no value", reason) if (reason := cell.gap if cell else _NO_ROW) else None
        return judgement
    if pairing.is_foreign and pairing.unit:
        value = cell.value * cell.unit.factor / pairing.unit.factor
        cell = judgement.cell = replace(cell, value=value, unit=pairing.unit, precision=Precision(printed.decimals))
    judgement.printed, judgement.decimals = _as_printed(printed, cell, usual)
    rounded = round_to(cell.value, judgement.decimals)
    judgement.verdict = "match" if rounded == judgement.printed else "deviates"
    if judgement.verdict == "deviates":
        judgement.direction = direction_of(less_safe(cell, judgement.printed, rounded))
    elif entry.obstruction is Obstruction.HIDDEN:
        return None  # a reader does not see it, so it counts as missing
    elif judgement.decimals < cell.precision.decimals(cell.value) and cell.rounded != judgement.printed:
        text = phrase("Printed with fewer decimals than its table, which gives {x}.", x=cell.rounded or Decimal(0))
        judgement.cause = Cause("coarse", text)
    return judgement


def _as_printed(number: PrintedNumber, cell: Cell, usual: dict[Precision, _Digits]) -> tuple[Decimal, int]:
    """Gives the printed number, and the place of its last digit that counts.

    A result that is shorter than the others has lost its zeros: `6` stands for 6.00, and not for any value near 6.
    """
    value, decimals, ruled = number.value, number.decimals, cell.precision.decimals(cell.value)
    significant = number.significant
    if decimals is not None and (surplus := min(significant - _MOST_DIGITS, decimals)) > 0:
        decimals -= surplus
        value = round_to(float(value), decimals)
    elif decimals is None:
        stored = max(0, -int(value.normalize().as_tuple().exponent))
        decimals = max(0, ruled if stored >= ruled + _UNROUNDED else max(stored, ruled))
        value = round_to(float(value), decimals)
    elif cell.role == "result" and (others := usual.get(cell.precision)):
        if significant < _FEWEST_DIGITS:
            decimals = max(decimals, ruled)
        elif not others.keeps_zeros or significant < others.significant:
            decimals = max(decimals, min(others.decimals, ruled))
    return value, ruled if cell.precision.significant or ruled < 0 else decimals

"""Settles in which unit each number is printed, and objects to the texts that say another."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from tablegen.checking.align import AlignedPrint
from tablegen.checking.align.expected import ExpectedColumn
from tablegen.checking.align.rows import unit_of_keys
from tablegen.checking.model import Judgement, Objection, Pairing, StatedUnit, direction_of
from tablegen.checking.plain_text import plain, sentences
from tablegen.checking.surroundings.passages import Passage
from tablegen.checking.vocabulary import any_of, is_conditional, says, symbol_key
from tablegen.read import Entry, Notation
from tablegen.read.words import split_units, words_of
from tablegen.rounding import round_to
from tablegen.table.model import Cell
from tablegen.text import Phrase, phrase
from tablegen.units import LOADS, NO_UNIT, Unit, find_printed_unit, units_like

_CLAIM = re.compile(
    rf"(?:(?<!\w)(?i:{any_of('in_unit')}) +[\[(]?|[\[(])"
    r"(?P<unit>[A-Za-z]+(?:/[a-z]+[23]?)?)(?:[\])]|(?=[\s.,;:]|$))"
)
_SYMBOL_ALONE = re.compile(r"(?:^|\s)(\w{1,2}|\w+[_,][\w,]+)$")
_NEWTONS_PER_KG = 10  # near enough to tell the direction
_NO_UNITS = ("a", "in", "t", "m", "n")  # after `in` or in brackets these are words or marks, unless they end the text


class _Claim(NamedTuple):
    """A unit that a title or note gives for some columns."""

    passage: Passage
    stated: StatedUnit
    unit: Unit
    columns: set[ExpectedColumn]


def settle_units(aligned: AlignedPrint, passages: Iterable[Passage]) -> Iterator[Judgement]:
    """Converts the numbers that are printed in another unit. Where they fit only without, that unit is wrong."""
    comparison = aligned.comparison
    columns = {column for part in aligned.parts for column in part.columns.expected.values() if column.cells}
    claims = [claim for passage in passages for claim in _claims(passage, columns)]
    column_of = {cell: column for column in columns for cell in column.cells} if claims else {}
    groups: dict[tuple[object, str, Unit], list[Pairing]] = defaultdict(list)
    for pairing in comparison.pairings:
        if (cell := pairing.cell) and cell.has_value and pairing.number.kind == "number":
            fitting = (c for c in claims if column_of.get(cell) in c.columns and c.unit.kernel == cell.unit.kernel)
            pairing.stated_unit = pairing.stated_unit or next((c.stated for c in fitting if _covers(c, cell)), None)
            if (stated := pairing.stated_unit) and _differs(stated.name, cell.unit):
                source = None if stated.entry is pairing.entry else stated.entry
                groups[source, stated.name, cell.unit].append(pairing)
    wrong: dict[Entry, Objection] = {}
    for (_, name, unit), pairings in groups.items():
        if objection := _settle(pairings, name, unit):
            wrong |= {pairing.stated_unit.entry: objection for pairing in pairings if pairing.stated_unit}
    converted = dict.fromkeys(f"{p.unit.label} → {p.cell.unit.label}" for p in comparison.pairings if p.cell and p.unit)
    for said in (comparison.remarks, comparison.cautions) if converted else ():
        said.append(phrase("Converted: {x}", x="; ".join(converted)))
    units = _units_in_print(aligned, column_of) if claims else {}
    for claim in claims:
        found = [unit for column in claim.columns for unit in units.get(column, ())]
        if found and not any(_is_same(claim.unit, unit) for unit in found):
            cell = next(cell for column in claim.columns if units.get(column) for cell in column.cells)
            wrong.setdefault(claim.stated.entry, _wrong_unit(claim.unit, found[0], cell))
    wrong |= dict(_wrong_key_units(aligned))
    return (objection.to(entry, comparison.table) for entry, objection in wrong.items())


def _covers(claim: _Claim, cell: Cell) -> bool:
    return cell.role != "result" or any(cell in subject.cell_set for subject in claim.passage.subjects)


def _is_same(one: Unit, other: Unit) -> bool:
    return (one.kernel, one.factor) == (other.kernel, other.factor)


def _differs(name: str, unit: Unit) -> bool:
    stated = find_printed_unit(name)
    return stated is None or not _is_same(stated, unit)


def _kind(unit: Unit) -> object:
    return LOADS if unit.kernel in LOADS else unit.kernel


def _claims(passage: Passage, columns: set[ExpectedColumn]) -> Iterator[_Claim]:
    for sentence in sentences(plain(passage.entry.text)):
        start = 0
        for found in _CLAIM.finditer(sentence) if not is_conditional(sentence) else ():
            unit, is_last = find_printed_unit(found["unit"]), not sentence[found.end() :].strip(" .,;")
            is_word = found["unit"] in _NO_UNITS and not (is_last and found[0][0] not in "(")
            if unit and unit is not NO_UNIT and not is_word:
                words = re.split(r"[;:(]\s*(?=\S)|, ", sentence[start : found.start()])[-1]
                words += " values" if ":" in found[0] else ""  # `Unit: kN` speaks of all
                is_note = passage.role == "note" and not (is_last and found.start() == 0)  # `In kN.` speaks of all
                meant = _meant(words.strip(), unit, columns, is_note=is_note)
                yield _Claim(passage, StatedUnit(found["unit"], passage.entry), unit, meant)
                start = found.end()


def _meant(words: str, unit: Unit, columns: set[ExpectedColumn], *, is_note: bool) -> set[ExpectedColumn]:
    """Finds the columns that the words before a unit speak of."""

    def having(kind: object) -> set[ExpectedColumn]:
        return {column for column in columns if any(_kind(cell.unit) == kind for cell in column.cells)}

    if alone := _SYMBOL_ALONE.search(words):
        key = symbol_key(alone[1])
        named = {c for c in columns if key in (symbol_key(c.id), *(symbol_key(cell.symbol) for cell in c.cells[:1]))}
        if named or not alone[1].isalpha() or len(alone[1]) == 1:
            return named
    if says("weight", words) or says("trade", words):
        return set()
    tokens = words_of((words,), Notation.POINT)
    if is_note and (named := {c for c in having(_kind(unit)) if c.names.is_titled(tokens)}):
        return named
    loads = having(LOADS) | having("N/mm") if says("load", words) else set()
    lengths = having("mm") if says("length", words) else set()
    if loads or lengths:
        return (loads | lengths) & having(_kind(unit)) or loads | lengths
    if says("load", words) or says("length", words) or (is_note and not says("values", words)):
        return set()
    results = {column for column in columns if column.role == "result"}
    return having(_kind(unit)) or (results if says("values", words) else set())


def _settle(pairings: list[Pairing], name: str, unit: Unit) -> Objection | None:
    """Converts the numbers under one stated unit, or gives the objection to it."""
    stated = find_printed_unit(name)
    cells = [pairing.cell for pairing in pairings if pairing.cell]
    is_convertible = stated is not None and stated.kernel == unit.kernel

    def fitting(factor: float) -> int:
        return sum(_fits(pairing, cell.value * factor) for pairing, cell in zip(pairings, cells, strict=True))

    as_stated = fitting(unit.factor / stated.factor) if stated and is_convertible else 0
    if (as_it_stands := fitting(1)) > as_stated and as_it_stands >= len(pairings) / 2:
        return _wrong_unit(stated, unit, cells[0])
    obstacle = phrase(
        "It is in {unit}, which cannot be converted. Give it in: {x}.", unit=name, x=units_like(unit.kernel)
    )
    most_decimals = max(len(pairing.number.digits.partition(".")[2]) for pairing in pairings)
    for pairing in pairings:
        if stated and is_convertible:
            _convert(pairing, stated, unit, most_decimals)
        else:
            pairing.obstacle = obstacle
    return None


def _fits(pairing: Pairing, value: float) -> bool:
    printed, decimals = pairing.number.value, pairing.number.decimals
    decimals = max(0, -int(printed.normalize().as_tuple().exponent)) if decimals is None else decimals
    if pairing.cell and pairing.cell.precision.significant:
        decimals = min(decimals, pairing.cell.precision.decimals(value))
    return bool(printed) and abs(round_to(value, decimals) - printed) <= Decimal(1).scaleb(-decimals)


def _convert(pairing: Pairing, stated: Unit, unit: Unit, most_decimals: int) -> None:
    """Moves the decimal mark and keeps the digits. Under General the longest number shows how many count."""
    number, shift = pairing.number, math.log10(stated.factor / unit.factor)
    pairing.unit = stated
    if not math.isclose(shift, round(shift), abs_tol=1e-9):
        pairing.number = replace(number, decimals=most_decimals if number.decimals is None else number.decimals)
        pairing.is_foreign = True
        return
    decimals = most_decimals if number.decimals is None and shift > 0 else number.decimals
    digits = format(number.value.scaleb(round(shift)), "f")
    pairing.number = replace(number, digits=digits, decimals=None if decimals is None else decimals - round(shift))


def _wrong_unit(stated: Unit | None, true: Unit, cell: Cell) -> Objection:
    def newtons(unit: Unit) -> float:
        return unit.factor * (_NEWTONS_PER_KG if unit.kernel == "kg" else 1)

    direction = ""
    if stated and cell.role == "result" and _kind(stated) == _kind(true) and newtons(stated) != newtons(true):
        direction = direction_of((newtons(stated) > newtons(true)) == (cell.unsafe == "higher"))
    return Objection(_in_unit(true), direction)


def _in_unit(unit: Unit) -> Phrase:
    return phrase("The numbers have no unit.") if unit is NO_UNIT else phrase("The numbers are in {x}.", x=unit.label)


def _units_in_print(aligned: AlignedPrint, column_of: dict[Cell, ExpectedColumn]) -> dict[ExpectedColumn, list[Unit]]:
    units: dict[ExpectedColumn, dict[Unit, None]] = defaultdict(dict)
    for pairing in aligned.comparison.pairings:
        if pairing.cell in column_of and pairing.cell and pairing.cell.has_value and not pairing.obstacle:
            units[column_of[pairing.cell]][pairing.unit or pairing.cell.unit] = None
    for part in aligned.parts:
        for index in part.columns.keys:
            if unit := unit_of_keys(part.printed, part.expected, part.columns, index):
                units[part.columns.expected[index]][unit] = None
    return {column: list(found) for column, found in units.items()}


def _wrong_key_units(aligned: AlignedPrint) -> Iterator[tuple[Entry, Objection]]:
    """Objects to the unit over a column of keys, or over a row of them such as `d [mm]`, if they are in another."""
    for part in aligned.parts:
        for index, column in part.columns.expected.items():
            if not part.columns.headers[index].units:
                continue
            of_keys = unit_of_keys(part.printed, part.expected, part.columns, index) if column.is_key else None
            known = [of_keys] if of_keys else _units_in_labels(column)
            for entry in part.columns.headers[index].entries if known else ():
                is_of_keys = of_keys or column.is_swept_by(entry.text)
                for stated in filter(None, map(find_printed_unit, split_units(entry.text)[1])):
                    alike = [unit for unit in known if unit.kernel == stated.kernel]
                    is_of_results = not is_of_keys and any(c.unit.kernel == stated.kernel for c in column.cells[:1])
                    if alike and not is_of_results and not any(_is_same(stated, unit) for unit in alike):
                        yield entry, Objection(_in_unit(alike[0]))


def _units_in_labels(column: ExpectedColumn) -> list[Unit]:
    units = [*map(find_printed_unit, column.units_in_titles), *(label.unit for label in column.labels)]
    return list(dict.fromkeys(filter(None, units)))

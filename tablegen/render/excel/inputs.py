"""The sheet of inputs, on which every live formula ends."""

import math
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

import numpy as np

from tablegen.catalog.bindings import Datum, join_keys
from tablegen.errors import CellPlace, Place
from tablegen.formula.terms import Input
from tablegen.render.excel.writer import RULE, Worksheet, Writer, quoted
from tablegen.render.words import BASES
from tablegen.table.model import Cell, Table
from tablegen.table.wording import expected_units
from tablegen.text import DASH, Phrase, as_phrase, join, literal, phrase
from tablegen.units import NO_UNIT, Unit

_FIRST_ROW = 5
# Of one sum, to keep its formula within Excel's length; beyond that, the rows between them count too.
_MOST_RANGES = 100
_VALUE, _ISSUED, _CHANGED = 2, 4, 5
_COLUMNS = [
    (phrase("Input"), 14),
    (phrase("For"), 30),
    (phrase("Value"), 11),
    (phrase("Unit"), 9),
    (phrase("As issued"), 12),
    (phrase("Changed"), 13),
    (phrase("Basis"), 12),
    (phrase("File"), 32),
    (phrase("Source"), 70),
]
IMPLAUSIBLE_CHANGE = 10**7  # what such a change counts as: more than a sheet has rows, so that a sum shows it
_ADVICE = phrase("Change a framed value, and the tables and charts follow. Grey values are keys of other inputs.")
_IMPLAUSIBLE = phrase("Implausible")
_FIXED = phrase("Other inputs were looked up by this value. To change it, edit the catalog and build again.")


class Inputs:
    def __init__(self, writer: Writer, tables: Sequence[Table]) -> None:
        self.writer = writer
        self.name = writer.sheet_name(writer.style.plain(phrase("Inputs")))
        self._fixed = {datum for table in tables for datum in table.lookup_keys}
        self._units: dict[Datum, Unit | None] = {}
        for batch in (batch for table in tables for batch in table.batches("result", "input")):
            expected = expected_units(batch.evaluation.terms)
            for term in (term for term in batch.evaluation.terms if isinstance(term, Input)):
                for datum in term.origins:
                    self._units[datum] = datum.unit or self._units.get(datum) or expected.get(term)
        self._shared = {let for table in tables for let in table.catalog.about.let.values()}
        self._usual = usual_bounds(tables)
        self._rows = {datum: _FIRST_ROW + index for index, datum in enumerate(self._ordered())}

    def _ordered(self) -> list[Datum]:
        """Orders the inputs: shared constants, then the specs column by column, then what single tables define."""
        groups: dict[tuple[str, str], int] = {}
        for datum in self._units:
            groups.setdefault((_holder(datum.place), datum.name), len(groups))

        def order(datum: Datum) -> tuple[object, ...]:
            holder = _holder(datum.place)
            rank = 0 if datum.basis == "set" or datum in self._shared else 1 if datum.keys else 2
            return rank, datum in self._fixed, holder, groups[holder, datum.name], datum.place.row or 0

        return sorted(self._units, key=order)

    def changeable(self, cell: Cell) -> frozenset[Datum]:
        """Gives the inputs behind a cell that can be changed on the sheet."""
        terms = cell.evaluation.terms if cell.batch else ()
        return frozenset(term.origin(cell.case) for term in terms if isinstance(term, Input)) - self._fixed

    def reference(self, datum: Datum) -> str | None:
        return f"{quoted(self.name)}!$C${self._rows[datum] + 1}" if datum in self._rows else None

    def changes_to(self, table: Table) -> str:
        """Writes a formula that counts the changed inputs among those of this table."""
        rows = sorted(self._rows[datum] + 1 for datum in table.data_read if datum in self._rows)
        runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])]
        if len(runs) > _MOST_RANGES:
            runs = [rows]
        return f"SUM({','.join(f'{quoted(self.name)}!$F${run[0]}:$F${run[-1]}' for run in runs) or 0})"

    def write(self) -> None:
        writer, sheet = self.writer, self.writer.add_working_sheet(self.name, _ADVICE)
        for column, (title, width) in enumerate(_COLUMNS):
            sheet.set_column(column, column, width)
            align = "right" if column in (_VALUE, _ISSUED, _CHANGED) else "left"
            writer.text(sheet, _FIRST_ROW - 1, column, title, bold=True, bottom=1, align=align, indent=1)
        sheet.freeze_panes(_FIRST_ROW, 0)
        sheet.repeat_rows(_FIRST_ROW - 1)
        for datum, row in self._rows.items():
            self._write_row(sheet, row, datum)

    def _write_row(self, sheet: Worksheet, row: int, datum: Datum) -> None:
        writer, unit, place = self.writer, self._units[datum], datum.place
        where = ", ".join(map(str, filter(None, [_holder(place), place.row])))
        table = place.sheet if isinstance(place, CellPlace) else Path(place.file).stem
        applies = join_keys(datum.keys) or ("" if datum in self._shared or datum.basis == "set" else table)
        texts = [literal(datum.name), literal(applies), None, literal(unit.label if unit else ""), None, None]
        for column, text in enumerate([*texts, BASES[datum.basis], literal(where), datum.source or Phrase()]):
            if text:
                writer.text(sheet, row, column, text, indent=1)
        grey = writer.format(font_color=writer.colours.muted, align="right", indent=1)
        framed = writer.format(
            border=1, border_color=RULE, bg_color="#fffbe6", font_color="#0000c0", align="right", indent=1
        )
        value = DASH if datum.value is None else float(f"{datum.written:.15g}")
        sheet.write(row, _VALUE, value, grey if datum in self._fixed else framed)
        sheet.write(row, _ISSUED, value, grey)
        flag = writer.format(num_format='"●";;', align="right", indent=1)
        sheet.write_formula(row, _CHANGED, f"=IF(C{row + 1}=E{row + 1},0,1)", flag, 0)
        if datum in self._fixed and value != DASH:
            rule = {"validate": "decimal", "criteria": "==", "value": value}
            sheet.data_validation(row, _VALUE, row, _VALUE, rule | {"error_message": writer.style.plain(_FIXED)})
        elif datum in self._usual:
            self._guard(sheet, row, datum)

    def _guard(self, sheet: Worksheet, row: int, datum: Datum) -> None:
        """Refuses a typed value outside the usual range. A pasted one gets past that, and is flagged instead."""
        unit, plain = self._units[datum], self.writer.style.plain
        low, high = (float(f"{end / (datum.unit.factor if datum.unit else 1):.10g}") for end in self._usual[datum])
        cell, label = f"C{row + 1}", unit.label if unit and unit is not NO_UNIT else ""
        message = phrase(
            "The usual range is {low} to {high}. Check the unit and the decimal mark. To insist, paste the value.",
            low=float(f"{low:.4g}"),
            high=join(" ", [as_phrase(float(f"{high:.4g}")), label]),
        )
        title = plain(_IMPLAUSIBLE)
        rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high, "error_title": title}
        sheet.data_validation(row, _VALUE, row, _VALUE, rule | {"error_message": plain(message)})
        outside = f"AND(ISNUMBER({cell}),{cell}<>0,OR({cell}<{low:.10G},{cell}>{high:.10G}))"
        flag = self.writer.format(num_format=f'[>1]"{title}";[>0]"●";""', align="right", indent=1)
        sheet.write_formula(row, _CHANGED, f"=IF({cell}=E{row + 1},0,IF({outside},{IMPLAUSIBLE_CHANGE},1))", flag, 0)


def _holder(place: Place) -> str:
    """Names the file in which an input stands, and in a catalog workbook the sheet."""
    return Path(place.file).name + (f", {place.sheet}" if isinstance(place, CellPlace) else "")


def usual_bounds(tables: Sequence[Table]) -> dict[Datum, tuple[float, float]]:
    """Finds for each given number the narrowest usual range among its uses, with the other inputs as issued."""
    bounds: dict[Datum, tuple[float, float]] = {}
    for inspection in (inspection for table in tables for inspection in table.inspections):
        if isinstance(inspection.term, Input):
            ends = np.broadcast_arrays(*inspection.usual.bounds(inspection.beside), inspection.term.values)[:2]
            for case, (low, high) in enumerate(zip(*(np.atleast_1d(end).tolist() for end in ends), strict=True)):
                datum = inspection.term.origin(case)
                before = bounds.get(datum, (-math.inf, math.inf))
                bounds[datum] = (max(before[0], low), min(before[1], high)) if low <= high else before
    # An accepted value can be typed in again.
    issued = {datum: datum.value for datum in bounds if isinstance(datum.value, float)}
    bounds |= {datum: (min(bounds[datum][0], value), max(bounds[datum][1], value)) for datum, value in issued.items()}
    return {datum: (low, high) for datum, (low, high) in bounds.items() if low <= high < math.inf}

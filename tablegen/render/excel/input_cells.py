"""The cell of one input, with its value as issued and a flag that shows whether it was changed."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
from xlsxwriter.utility import xl_rowcol_to_cell

from tablegen.catalog.bindings import Datum
from tablegen.formula.terms import Input
from tablegen.render.excel.sheet import Worksheet
from tablegen.render.excel.writer import RULE, Writer
from tablegen.table.model import Table
from tablegen.text import DASH, Phrase, as_phrase, join, phrase
from tablegen.units import NO_UNIT, Unit

COLUMNS = 12
# The sheet stands three times side by side: the inputs, their values as issued, and the hidden flags.
ISSUED, FLAGS = COLUMNS + 1, 2 * (COLUMNS + 1)
IMPLAUSIBLE_CHANGE = 10**7  # what such a change counts as: more than a sheet has inputs, so that a sum shows it
_IMPLAUSIBLE = phrase("Implausible")
_FIXED = phrase("Other inputs were looked up by this value. To change it, edit the catalog and build again.")


class InputCells:
    def __init__(self, writer: Writer, tables: Sequence[Table], units: Mapping[Datum, Unit | None]) -> None:
        self.writer, self._units = writer, units
        self.fixed = {datum for table in tables for datum in table.lookup_keys}
        self._usual = usual_bounds(tables)

    def write(self, sheet: Worksheet, row: int, column: int, datum: Datum, mark: str = "") -> None:
        """`mark` follows the figure as part of its format, so that the cell stays a number."""
        writer = self.writer
        look = {"align": "center", "valign": "vcenter", "italic": datum.basis == "inferred"}
        look |= {"num_format": f'General" {mark}"'} if mark else {}
        grey = writer.format(font_color=writer.colours.muted, **look)
        framed = writer.format(border=1, border_color=RULE, bg_color="#fffbe6", font_color="#0000c0", **look)
        value = DASH if datum.value is None else float(f"{datum.written:.15g}")
        sheet.write(row, column, value, grey if datum in self.fixed else framed)
        sheet.write(row, column + ISSUED, value, grey)
        change = "1"
        if datum in self.fixed and value != DASH:
            rule = {"validate": "decimal", "criteria": "==", "value": value}
            sheet.data_validation(row, column, row, column, rule | {"error_message": writer.style.plain(_FIXED)})
        elif datum in self._usual:
            change = self._guard(sheet, row, column, datum)
        cell, issued = xl_rowcol_to_cell(row, column), xl_rowcol_to_cell(row, column + ISSUED)
        sheet.write_formula(row, column + FLAGS, f"=IF({cell}={issued},0,{change})", None, 0)

    def _guard(self, sheet: Worksheet, row: int, column: int, datum: Datum) -> str:
        """Refuses a typed value outside the usual range. A pasted one gets past that, so this gives what it counts."""
        unit, plain = self._units[datum], self.writer.style.plain
        low, high = (float(f"{end / (datum.unit.factor if datum.unit else 1):.10g}") for end in self._usual[datum])
        cell, label = xl_rowcol_to_cell(row, column), unit.label if unit and unit is not NO_UNIT else ""
        message = _usual_range(float(f"{low:.4g}"), float(f"{high:.4g}"), label)
        title = plain(_IMPLAUSIBLE)
        rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high, "error_title": title}
        sheet.data_validation(row, column, row, column, rule | {"error_message": plain(message)})
        outside = f"AND(ISNUMBER({cell}),{cell}<>0,OR({cell}<{low:.10G},{cell}>{high:.10G}))"
        return f"IF({outside},{IMPLAUSIBLE_CHANGE},1)"

    def show_changes(self, sheet: Worksheet, last_row: int) -> None:
        flag = xl_rowcol_to_cell(0, FLAGS)
        for least, sign, fill, ink in ((IMPLAUSIBLE_CHANGE, "‼", "#b3261e", "#ffffff"), (1, "●", "#f8c9c4", "#000000")):
            look = {"num_format": f'"{sign} "General', "bold": True, "bg_color": fill, "font_color": ink}
            rule = {"type": "formula", "criteria": f"={flag}>={least}", "format": self.writer.book.add_format(look)}
            sheet.conditional_format(0, 0, last_row, COLUMNS - 1, rule | {"stop_if_true": True})


@lru_cache(maxsize=256)  # the inputs of a column mostly share theirs
def _usual_range(low: float, high: float, unit: str) -> Phrase:
    return phrase(
        "The usual range is {low} to {high}. Check the unit and the decimal mark. To insist, paste the value.",
        low=low,
        high=join(" ", [as_phrase(high), unit]),
    )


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

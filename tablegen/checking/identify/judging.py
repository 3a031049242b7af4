"""Audits a maker's sheet against the catalog that was drafted from it, by the ordinary rules."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from tablegen.checking.causes import diagnose
from tablegen.checking.identify.identified import Identified
from tablegen.checking.identify.method import ColumnMethod, Method
from tablegen.checking.identify.sheet import Load, LoadColumn
from tablegen.checking.identify.wording import (
    beyond_the_standard,
    likely_slip,
    method_paragraphs,
    misstatements,
    nearest_account,
)
from tablegen.checking.model import Cause, Comparison, Objection, Pairing, Report, name_as_printed
from tablegen.checking.verdicts import judge
from tablegen.read import Entry
from tablegen.table.model import Label
from tablegen.text import Phrase, literal, phrase

_NO_CELL = phrase("Its row lacks a size or a thickness that the joint needs.")


def report_on_sheet(found: Identified) -> Report:
    method, sheet = found.method, found.sheet
    remainder = sheet.remainder
    comparisons = {table: Comparison(table, sheet.path) for table in found.book.tables}
    names: dict[Entry, str] = {}
    for each in method.reproduced:
        _head_as_printed(found, each)
        names |= {load.entry: _printed_name(load, each.column) for load in each.column.loads}
        for load, table, cell in found.cells(each):
            why = method.unproven.get(load) or (Phrase() if cell else _NO_CELL)
            comparisons[table].pairings.append(
                Pairing(cell, load.entry, load.number, _place_name(load, each.column), obstacle=why)
            )
    for column, reason in left_out(found):
        objection = Objection(reason, verdict="unchecked")
        remainder.objections += [objection.to(load.entry, None, _place_name(load, column)) for load in column.loads]
        names |= {load.entry: _printed_name(load, column) for load in column.loads}
        remainder.numbers["unchecked"] += len(column.loads)
    judged = [judge(comparison) for comparison in comparisons.values()]
    for comparison in judged:
        # The draft has every size in every column, of which the sheet need not.
        comparison.judgements = [judgement for judgement in comparison.judgements if judgement.verdict != "unprinted"]
        remainder.numbers.update("unchecked" if j.verdict == "unchecked" else "result" for j in comparison.judgements)
    _name_the_slip(method, judged)
    diagnose(judged)
    notes = list(dict.fromkeys(note for table in found.book.tables for note in table.notes))
    misstated = misstatements(method)
    report = Report(found.book.catalog, judged, remainder=remainder, method=method_paragraphs(method, notes, misstated))
    report.method_warnings = [*misstated, *beyond_the_standard(method)]
    name_as_printed(report.judgements, names)
    return report


def _name_the_slip(method: Method, judged: list[Comparison]) -> None:
    """Gives the numbers that the sheet's slip accounts for their cause. Misprints among them are left to the search."""
    if method.slip is None:
        return
    count = sum(len(each.column.loads) for each in method.columns)
    evidence = phrase("That gives {n} of the sheet's {count} numbers.", n=len(method.slipped), count=count)
    cause = Cause("input" if method.slip.kind == "other timber" else "factor", likely_slip(method.slip), evidence)
    entries = {load.entry for load in method.slipped}
    for judgement in (judgement for comparison in judged for judgement in comparison.judgements):
        if judgement.verdict == "deviates" and judgement.entry in entries:
            judgement.cause = cause


def _head_as_printed(found: Identified, column: ColumnMethod) -> None:
    """Gives drafted columns the sheet's own headings, by which its reader finds them. A series keeps its values."""
    drafted = found.draft.columns[column]
    table = next(table for table in found.book.tables if table.id == drafted.table)
    table.label = replace(table.label, title=literal(found.sheet.title))
    heading = Label(literal(column.column.heading))
    for each in (each for block in table.blocks for each in block.columns if each.keys.get("column") == drafted.name):
        is_series = len(each.keys) > 1
        each.label, each.spanners = (each.label, (heading,)) if is_series else (heading, ())


def left_out(found: Identified) -> Iterator[tuple[LoadColumn, Phrase]]:
    """Yields the columns that the method does not give, each with the reason."""
    tried = {each.column: each for each in found.method.columns}
    for column in found.sheet.columns:
        if column not in tried:
            yield (
                column,
                column.obstacle
                or phrase(
                    'No joint of the library was found for “{heading}”. Name one with --column "HEADER=JOINT".',
                    heading=column.heading,
                ),
            )
        elif not tried[column].is_reproduced:
            yield column, nearest_account(tried[column])


def _place_name(load: Load, column: LoadColumn) -> str:
    sizes = " ".join(f"{name}={value:g}" for name, value in zip(("d", "L"), load.article, strict=False))
    return f"{sizes} {column.heading}"


def _printed_name(load: Load, column: LoadColumn) -> str:
    return ", ".join(filter(None, [" × ".join(f"{size:g}" for size in load.article), column.heading]))

"""The tables of the audit's web page: each as it was printed, and behind each cell its verdict and derivation."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import accumulate

from tablegen.checking.asides import for_page
from tablegen.checking.model import Comparison, Finding, Gravity, Judgement
from tablegen.render.html.model import (
    ActiveBox,
    PagePart,
    Tags,
)
from tablegen.render.layout import Layout
from tablegen.report.assumptions import inferred_note
from tablegen.report.audit_page_verdicts import VerdictPanel
from tablegen.report.audit_page_workings import Workings, unit_after
from tablegen.report.audit_words import recomputed, sign, tone, verdict_text
from tablegen.report.parts import bare_part
from tablegen.table.model import Cell
from tablegen.text import DASH, Phrase, format_number, join, literal

_ABSENT = literal("·")


def is_marked(judgement: Judgement) -> bool:
    return judgement.verdict not in ("match", "unprinted")


def tags_of(*judgements: Judgement) -> Tags:
    """Names the filters under which any of them shows."""
    marked = list(filter(is_marked, judgements))
    holds = {
        "unsafe": any(judgement.gravity is Gravity.UNSAFE for judgement in marked),
        "new": any(judgement.is_new_failure for judgement in marked),
        "unchecked": any(judgement.gravity is Gravity.UNJUDGED for judgement in marked),
    }
    return frozenset(tag for tag, is_held in holds.items() if is_held)


class PrintedPart:
    """One print of one table. `anchors` leads from each marked judgement to its cell, if it has one."""

    def __init__(self, comparison: Comparison, name: Phrase, anchor: str, workings: Workings) -> None:
        self.anchors: dict[Judgement, str] = {}
        self.is_repetition = bool(comparison.copy)
        self._comparison = comparison
        self._anchor = anchor
        self._workings = workings
        self._verdicts = VerdictPanel(comparison.table, name, workings.language)
        self._judged: dict[str, list[Judgement]] = defaultdict(list)
        for judgement in comparison.judgements:
            if judgement.cell:
                self._judged[judgement.cell.id].append(judgement)
        self.part = self._part(name)

    def _part(self, name: Phrase) -> PagePart:
        comparison, table = self._comparison, self._comparison.table
        paired = {pairing.cell for pairing in comparison.pairings}
        part = bare_part(table, self._workings.language, self._box, with_notes=False)
        signs = [sign(judgement) for judgement in comparison.judgements if is_marked(judgement)]
        return PagePart(
            name,
            subtitle=part.subtitle,
            banners=part.banners,
            layouts=[shown for layout in part.layouts if (shown := _printed_rows(layout, paired))],
            footnotes=part.footnotes,
            closing=[*map(for_page, comparison.cautions), inferred_note(table)],
            anchor=self._anchor,
            tags=tags_of(*self.anchors),
            badge=join("   ", (f"{mark}\u00a0{signs.count(mark)}" for mark in dict.fromkeys(signs))),
        )

    def _box(self, cell: Cell) -> ActiveBox | None:
        if cell.role == "text":
            return None
        found = [judgement for part in (cell, *cell.merged) for judgement in self._judged.get(part.id, ())]
        marked = sorted(filter(is_marked, found), key=lambda judgement: judgement.urgency)
        if not marked and (cell.role != "result" or not (cell.has_value or cell.gap)):
            return None
        shown = marked or [judgement for judgement in found if judgement.verdict == "match"][:1]
        first = shown[0] if shown else None
        if marked:
            box = self._marked_box(marked, cell)
            self.anchors.update(dict.fromkeys(marked, box.anchor))
        elif first is None:
            box = ActiveBox("number", [_ABSENT if cell.has_value else literal(DASH)])
        elif first.computed.unit is cell.unit:
            box = ActiveBox("number", number=first.printed)
        else:
            box = ActiveBox("number", [literal(self._figure(first.printed, first, cell))])
        judged = first.computed if first else cell
        box.cell, box.panels = cell, [self._verdicts.add(cell, shown)]
        box.panels += [self._workings.of(judged)] if judged.batch else []
        return box

    def _marked_box(self, marked: Sequence[Judgement], cell: Cell) -> ActiveBox:
        first, mark = marked[0], sign(marked[0])
        printed = first.printed_text if first.printed is None else self._figure(first.printed, first, cell)
        lines = [
            mark if printed == mark else f"{mark}\u00a0{printed}",
            f"({self._figure(recomputed(first), first, cell)})",
        ]
        box = ActiveBox("number", list(map(literal, lines)), tone=tone(first), tags=tags_of(*marked))
        box.anchor, box.hint = f"{self._anchor}-{len(self._verdicts) + 1}", verdict_text(Finding([first]))
        return box

    def _figure(self, number: Decimal | None, judgement: Judgement, cell: Cell) -> str:
        """Writes a number like its neighbours, but with its unit if the print has another than the column."""
        unit = "" if judgement.computed.unit is cell.unit else unit_after(judgement.computed.unit)
        return DASH if number is None else format_number(number, self._workings.language, grouped=True) + unit


def _printed_rows(layout: Layout, paired: Collection[Cell | None]) -> Layout | None:
    """Leaves out the rows that a print does not have, with their headings. Gives None if it has none."""
    results = [box for box in layout.boxes if isinstance(box, ActiveBox) and box.cell]
    printed = [box for box in results if box.cell and any(cell in paired for cell in (box.cell, *box.cell.merged))]
    if results and not printed:
        return None
    lacking = _rows_of(results) - _rows_of(printed)
    headings = {box.row for box in layout.boxes if box.kind == "heading"}
    for row in sorted(headings, reverse=True):
        below = next((other for other in range(row + 1, layout.rows) if other not in lacking), None)
        if below is None or (below in headings and row + 1 not in headings):
            lacking.add(row)
    tops = list(accumulate((row not in lacking for row in range(layout.rows)), initial=0))
    for box in layout.boxes:
        box.row, box.height = tops[box.row], tops[box.row + box.height] - tops[box.row]
    return replace(layout, boxes=[box for box in layout.boxes if box.height])


def _rows_of(boxes: Sequence[ActiveBox]) -> set[int]:
    return {row for box in boxes for row in range(box.row, box.row + box.height)}

"""The tables of the audit's web page: each as it was printed, and behind each cell its verdict and derivation."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from tablegen.checking.asides import for_page
from tablegen.checking.model import Comparison, Finding, Gravity, Judgement
from tablegen.render.html.model import (
    PageBox,
    PagePart,
    Tags,
)
from tablegen.report.assumptions import inferred_note
from tablegen.report.audit_page_verdicts import VerdictPanel
from tablegen.report.audit_page_workings import Workings, unit_after
from tablegen.report.audit_words import recomputed, sign, tone, verdict_text
from tablegen.report.parts import bare_part
from tablegen.table.model import Block, Cell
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
        shown = replace(table, blocks=self._repeated_blocks()) if comparison.copy else table
        part = bare_part(shown, self._workings.language, self._box, with_notes=False)
        signs = [sign(judgement) for judgement in comparison.judgements if is_marked(judgement)]
        return PagePart(
            name,
            subtitle=part.subtitle,
            banners=part.banners,
            layouts=part.layouts,
            footnotes=part.footnotes,
            closing=[*map(for_page, comparison.cautions), inferred_note(table)],
            anchor=self._anchor,
            tags=tags_of(*self.anchors),
            badge=join("   ", (f"{mark}\u00a0{signs.count(mark)}" for mark in dict.fromkeys(signs))),
        )

    def _repeated_blocks(self) -> list[Block]:
        """Keeps the rows that a repeated print has, where no merged cell ties them to others."""
        blocks = []
        for block in self._comparison.table.blocks:
            rows = [row for row in block.rows if any(cell.id in self._judged for cell in row.cells)]
            is_tied = any(cell.height > 1 for row in block.rows for cell in row.cells)
            blocks += [block if is_tied else replace(block, rows=rows)] if rows else []
        return blocks

    def _box(self, cell: Cell) -> PageBox | None:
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
            box = PageBox("number", [_ABSENT if cell.has_value else literal(DASH)])
        elif first.computed.unit is cell.unit:
            box = PageBox("number", number=first.printed)
        else:
            box = PageBox("number", [literal(self._figure(first.printed, first, cell))])
        judged = first.computed if first else cell
        box.panels = [self._verdicts.add(cell, shown)]
        box.panels += [self._workings.of(judged)] if judged.batch else []
        return box

    def _marked_box(self, marked: Sequence[Judgement], cell: Cell) -> PageBox:
        first, mark = marked[0], sign(marked[0])
        printed = first.printed_text if first.printed is None else self._figure(first.printed, first, cell)
        lines = [
            mark if printed == mark else f"{mark}\u00a0{printed}",
            f"({self._figure(recomputed(first), first, cell)})",
        ]
        box = PageBox("number", list(map(literal, lines)), tone=tone(first), tags=tags_of(*marked))
        box.anchor, box.hint = f"{self._anchor}-{len(self._verdicts) + 1}", verdict_text(Finding([first]))
        return box

    def _figure(self, number: Decimal | None, judgement: Judgement, cell: Cell) -> str:
        """Writes a number like its neighbours, but with its unit if the print has another than the column."""
        unit = "" if judgement.computed.unit is cell.unit else unit_after(judgement.computed.unit)
        return DASH if number is None else format_number(number, self._workings.language, grouped=True) + unit

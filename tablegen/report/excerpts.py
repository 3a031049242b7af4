"""The piece of a table that a finding is about, with what is printed beside what is computed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import takewhile

from tablegen.checking.model import Comparison, Finding, Judgement, excess
from tablegen.render.layout import Box, Layout, listing
from tablegen.report.audit_words import PRINTED_AGAIN, as_printed, name_within, percent, recomputed, sign, tone
from tablegen.report.cell_names import place_in_file
from tablegen.table.blocks import caption
from tablegen.table.model import Block, Cell
from tablegen.table.names import column_name, position, row_label, table_name
from tablegen.text import DASH, NO_TEXT, Phrase, join, literal, phrase
from tablegen.units import NO_UNIT

_MOST_CELLS, _WINDOW_ROWS = 16, 10  # of a finding that is shown whole, and of a larger one; the workbook has all
_MOST_TEXTS = 4  # of a finding about words, or about numbers that were not judged
_MOST_COLUMNS = 4  # side by side, as each takes two or three
_MOST_LEADING = 4
_FEW_ROWS = 2  # up to so many, each is shown between its neighbours
_LONGEST_QUOTE = 160  # characters

PRINTED, COMPUTED, DIFFERENCE = phrase("Printed"), phrase("Should be"), phrase("Difference")


def excerpts(finding: Finding, prints: Mapping[Judgement, Comparison]) -> tuple[list[Layout], int]:
    """Lays out the cells of a finding, and counts those that it has no room for."""
    shown = finding.leading(_MOST_TEXTS) if finding.first.is_objection else _window(finding)
    pieces: dict[tuple[Comparison, Block], dict[tuple[int, int], Judgement]] = defaultdict(dict)
    loose = []
    for judgement in shown:
        table, cell = judgement.table, judgement.cell
        at = position(table, cell) if table and cell and not judgement.is_objection else None
        if at is None or pieces[prints[judgement], at.block].setdefault(at[1:], judgement) is not judgement:
            loose.append(judgement)
    layouts = []
    for (comparison, block), marked in pieces.items():
        columns = sorted({across for _, across in marked})
        for start in range(0, len(columns), _MOST_COLUMNS):
            layout = _Excerpt(comparison, block, marked, columns[start : start + _MOST_COLUMNS]).layout()
            layout.title = NO_TEXT if start else _title(finding, comparison, block, list(marked.values()))
            layouts.append(layout)
    return [*layouts, *([_listed(finding, loose)] if loose else [])], len(finding.judgements) - len(shown)


def _window(finding: Finding) -> list[Judgement]:
    """Takes all cells of a small finding. Of a large one it takes a few rows and columns, with the worst cell."""
    if len(finding.judgements) <= _MOST_CELLS:
        return finding.judgements
    rows, columns, taken = set[object](), set[object](), set[Judgement]()
    for judgement in (finding.worst, *finding.judgements):
        at = position(judgement.table, judgement.cell) if judgement.table and judgement.cell else None
        row, column = ((at.block, at.row), (at.block, at.column)) if at else (judgement, None)
        if len(rows | {row}) <= _WINDOW_ROWS and len(columns | {column}) < _MOST_COLUMNS:
            rows.add(row)
            columns.add(column)
            taken.add(judgement)
    return [judgement for judgement in finding.judgements if judgement in taken]


def quoted(judgement: Judgement) -> Phrase:
    """Gives what is printed, cut short if it is a whole paragraph."""
    text = " ".join(judgement.printed_text.split())
    if judgement.printed is not None:
        return as_printed(judgement)
    return literal(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE].rsplit(" ", 1)[0] + " …")


def share_box(judgement: Judgement) -> Box:
    share = excess(judgement)
    words = join("\u00a0", [sign(judgement), NO_TEXT if share is None else percent(share)])
    return Box("text", [words], tone=tone(judgement))


def _title(finding: Finding, comparison: Comparison, block: Block, judgements: Sequence[Judgement]) -> Phrase:
    table, entries = comparison.table, [j.entry for j in judgements if j.entry and (j.entry.page or j.entry.sheet)]
    parts = [
        table_name(table) if table is not finding.first.table else "",
        block.label.title if len(table.blocks) > 1 else "",
        PRINTED_AGAIN if comparison.copy else "",
        *dict.fromkeys(place_in_file(entry, exactly=len(entries) == 1) for entry in entries),
    ]
    return join(" · ", parts)


def _listed(finding: Finding, judgements: Sequence[Judgement]) -> Layout:
    rows = [[name_within(finding, j), Box("text", [quoted(j)], left=True, tone=tone(j))] for j in judgements]
    return listing([phrase("Where"), PRINTED], rows)  # type: ignore[arg-type]


def _figure(value: Decimal | None) -> Box:
    return Box("number", [literal(DASH)] if value is None else [], value)


class _Excerpt:
    def __init__(
        self, comparison: Comparison, block: Block, marked: Mapping[tuple[int, int], Judgement], columns: list[int]
    ) -> None:
        self.table, self.block, self.columns = comparison.table, block, columns
        self.marked = {at: judgement for at, judgement in marked.items() if at[1] in columns}
        self.judged = {j.cell: j for j in comparison.judgements if j.cell and j.printed is not None}
        self.rows = self._rows()
        self.is_titled = any(block.rows[down].label.title or block.rows[down].label.symbol for down in self.rows)
        leading = len(list(takewhile(lambda column: column.role != "result", block.columns)))
        self.leading = 1 if self.is_titled else min(leading, _MOST_LEADING)
        self.headers = [PRINTED, COMPUTED, *[DIFFERENCE] * (len(columns) < _MOST_COLUMNS)]

    def _rows(self) -> list[int]:
        """Takes the rows concerned, and if they are few, their printed neighbours, by which a slip is seen."""
        own, rows = {down for down, _ in self.marked}, self.block.rows
        is_slip = any(judgement.is_compared for judgement in self.marked.values())
        if len(own) > _FEW_ROWS or self.table.is_example or not is_slip:
            return sorted(own)
        near = {down + step for down in own for step in (-1, 1) if 0 <= down + step < len(rows)}
        return sorted(own | {down for down in near if any(rows[down].cells[at] in self.judged for at in self.columns)})

    def layout(self) -> Layout:
        boxes = list(self._header())
        top = down = max(box.row + box.height for box in boxes)
        width, before = self.leading + len(self.columns) * len(self.headers), NO_TEXT
        for index in self.rows:
            row = self.block.rows[index]
            if (group := join(", ", map(caption, row.spanners))) and group != before:
                boxes.append(Box("heading", [group], row=down, width=width, left=True))
                down += 1
            line = [*self._naming(index), *(box for across in self.columns for box in self._pair(index, across))]
            for across, box in enumerate(line):
                box.row, box.column = down, across
            boxes += line
            down, before = down + 1, group
        return Layout(boxes, top, self.leading)

    def _header(self) -> Iterator[Box]:
        names = [column_name(self.table, self.block, across) for across in self.columns]
        level, span = int(any(names)), len(self.headers)
        for across, column in enumerate(self.block.columns[: self.leading]):
            lines = [] if self.is_titled else [caption(column.label)]
            yield Box("header", lines, column=across, height=level + 1, left=self.is_titled or column.role == "text")
        for number, (across, name) in enumerate(zip(self.columns, names, strict=True)):
            first, unit = self.leading + number * span, self._unit(self.rows, [across])
            if level:
                yield Box("spanner", [name], column=first, width=span)
            for at, words in enumerate(self.headers):
                lines = [words, unit] if unit and words is not DIFFERENCE else [words]
                yield Box("header", lines if len(names) > 1 else [join(" ", lines)], row=level, column=first + at)

    def _unit(self, rows: Sequence[int], columns: Sequence[int]) -> Phrase:
        """Gives the unit of some cells, if they have the same."""
        units = {self._cell(down, across).unit for down in rows for across in columns}
        return literal(f"[{units.pop().label}]") if len(units) == 1 and NO_UNIT not in units else NO_TEXT

    def _cell(self, down: int, across: int) -> Cell:
        """Gives the cell in the unit in which it was judged."""
        judgement = self.marked.get((down, across))
        return judgement.computed if judgement else self.block.rows[down].cells[across]

    def _naming(self, down: int) -> Iterator[Box]:
        row = self.block.rows[down]
        if self.is_titled:
            is_headed = all(self._unit(self.rows, [across]) for across in self.columns)
            yield Box(
                "text", [join(" ", [row_label(row), "" if is_headed else self._unit([down], self.columns)])], left=True
            )
            return
        for cell in row.cells[: self.leading]:
            yield Box("text", [cell.text], left=True) if cell.role == "text" else _figure(cell.rounded)

    def _pair(self, down: int, across: int) -> list[Box]:
        cell = self.block.rows[down].cells[across]
        if own := self.marked.get((down, across)):
            printed = Box("text", [quoted(own)]) if own.printed is None else _figure(own.printed)
            printed.tone, printed.marks = tone(own), "" if DIFFERENCE in self.headers else sign(own)
            boxes = [printed, _figure(recomputed(own)), share_box(own)]
        elif other := self.judged.get(cell):
            mark = [] if other.verdict == "match" else [literal(sign(other))]
            boxes = [_figure(other.printed), _figure(recomputed(other)), Box("text", mark)]
        else:
            boxes = [Box("text"), _figure(cell.rounded), Box("text")]
        return boxes[: len(self.headers)]

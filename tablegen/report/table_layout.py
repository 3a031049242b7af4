"""Places a table's headers and cells on a grid."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from string import ascii_lowercase

from tablegen.formula.maths import linear
from tablegen.render.layout import Box, Layout
from tablegen.render.words import mode_name
from tablegen.report.own_formulas import example_line
from tablegen.table.blocks import caption
from tablegen.table.model import Block, Cell, Label, Row, Table
from tablegen.text import DASH, Language, Phrase, Run, join, literal, phrase, symbol
from tablegen.units import NO_UNIT

# Shows a cell in another way than as its own value: as printed, say.
Overlay = Callable[[Cell], Box | None]


class Footnotes:
    """Letters the notes of one table in the order in which they are met."""

    def __init__(self) -> None:
        self._letters: dict[Phrase, str] = {}

    def marks(self, *notes: Phrase) -> str:
        for note in filter(None, notes):
            rounds, index = divmod(len(self._letters), 26)
            self._letters.setdefault(note, ascii_lowercase[index] + (str(rounds) if rounds else ""))
        return "".join(f"{self._letters[note]})" for note in dict.fromkeys(notes) if note)

    def lines(self) -> list[Phrase]:
        return [join(" ", [f"{letter})", note]) for note, letter in self._letters.items()]


def lay_out(
    table: Table, language: Language, overlay: Overlay | None = None, *, with_notes: bool = True
) -> tuple[list[Layout], list[Phrase]]:
    """Lays out each block, and collects the footnotes of them all."""
    footnotes = Footnotes()

    def box_of(cell: Cell) -> Box:
        box = (overlay and overlay(cell)) or _value_box(cell)
        governs = table.definition.modes and cell.role == "result" and cell.mode
        mode = phrase("Governed by {x}.", x=mode_name(cell.mode)) if governs else Phrase()
        box.marks = footnotes.marks(*cell.warnings, *(cell.notes if with_notes else ()), cell.gap, mode)
        return box

    if table.is_example:
        layouts = [_example(block, language, box_of, footnotes) for block in table.blocks]
    else:
        layouts = [_block(block, box_of, footnotes) for block in table.blocks]
    return layouts, [*filter(None, [table.label.note]), *footnotes.lines()]


def _value_box(cell: Cell) -> Box:
    if cell.role == "text":
        return Box("text", [cell.text])
    return Box("number", [] if cell.has_value else [literal(DASH)], cell.rounded, cell=cell)


def _block(block: Block, box_of: Callable[[Cell], Box], footnotes: Footnotes) -> Layout:
    leading = next((index for index, column in enumerate(block.columns) if column.role == "result"), 0)
    title = _block_title(block, footnotes)
    boxes = list(_header(block, leading, footnotes))
    header_rows = max(box.row + box.height for box in boxes)
    for down, line in _rows_with_headings(block.rows, boxes, footnotes):
        for across, cell in enumerate(line.cells):
            if not cell.covered:
                box = box_of(cell)
                box.row, box.column, box.width, box.height = down, across, cell.width, cell.height
                box.left = box.kind == "text" and across < leading
                boxes.append(box)
    return Layout(boxes, header_rows, leading, title, block.label.sketch, footnotes.marks(block.label.note))


def _block_title(block: Block, footnotes: Footnotes) -> Phrase:
    marks = footnotes.marks(block.label.note)
    return caption(block.label) + (Phrase.of((Run(marks, "sup"),)) if marks else "")


def _rows_with_headings(rows: Sequence[Row], boxes: list[Box], footnotes: Footnotes) -> Iterator[tuple[int, Row]]:
    """Numbers the rows on from the header in `boxes`, and adds a heading to them wherever a group of rows begins."""
    down, width = max(box.row + box.height for box in boxes), max(box.column + box.width for box in boxes)
    before: tuple[Label, ...] = ()
    for line in rows:
        for label in (label for label in line.spanners if label not in before):
            marks = footnotes.marks(label.note)
            boxes.append(Box("heading", [caption(label)], marks=marks, row=down, width=width, left=True))
            down += 1
        yield down, line
        down, before = down + 1, line.spanners


def _header(block: Block, leading: int, footnotes: Footnotes) -> Iterator[Box]:
    levels = max(len(column.spanners) for column in block.columns)
    for level in range(levels):
        spanners = [column.spanners[level] if level < len(column.spanners) else None for column in block.columns]
        for label, members in groupby(enumerate(spanners), key=lambda pair: pair[1]):
            spanned = [index for index, _ in members]
            if label is not None:
                box = Box("spanner", [caption(label)], marks=footnotes.marks(label.note), sketch=label.sketch)
                box.row, box.column, box.width = level, spanned[0], len(spanned)
                box.datum = None if label.symbol or label.unit else label.datum
                yield box
    sketched = any(column.label.sketch for column in block.columns)
    for across, column in enumerate(block.columns):
        label, top = column.label, len(column.spanners)
        unit = f"[{label.unit.label}]" if label.unit and label.unit is not NO_UNIT else ""
        below = [line for line in (symbol(label.symbol) if label.symbol else Phrase(), literal(unit)) if line]
        box = Box("header", [label.title] if label.title else [], marks=footnotes.marks(label.note), row=top)
        box.column, box.height, box.left = across, levels + 1 - top, column.role == "text" and across < leading
        if sketched and label.sketch:
            box.sketch = label.sketch
            yield Box("header", below, row=levels + 1, column=across)
        else:
            box.lines, box.height = [*box.lines, *below], box.height + sketched
            box.datum = None if below else label.datum
        yield box


def _example(block: Block, language: Language, box_of: Callable[[Cell], Box], footnotes: Footnotes) -> Layout:
    headers = [phrase("Step"), phrase("Formula"), phrase("Value"), phrase("Unit")]
    boxes = [Box("header", [header], column=index, left=index != 2) for index, header in enumerate(headers)]
    title = _block_title(block, footnotes)
    for down, line in _rows_with_headings(block.rows, boxes, footnotes):
        cell = line.cells[-1]
        formula = example_line(cell, language)
        unit = literal("" if cell.unit is NO_UNIT else cell.unit.label)
        row_boxes = [
            Box("text", [line.label.title], marks=footnotes.marks(line.label.note), left=True),
            Box("text", [replace(linear(formula.maths), quotes_inputs=bool(formula.quotes))], left=True),
            box_of(cell),
            Box("text", [unit], left=True),
        ]
        for across, box in enumerate(row_boxes):
            box.row, box.column = down, across
        boxes += row_boxes
    return Layout(boxes, header_rows=1, leading=1, title=title, title_marks=footnotes.marks(block.label.note))

"""A table as boxes on a grid. Excel, PDF, HTML and the terminal all set this one layout."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal

from tablegen.catalog.bindings import Datum
from tablegen.catalog.schema import Sketch
from tablegen.table.model import Cell
from tablegen.text import NO_TEXT, Language, Phrase, format_number, literal

BoxKind = Literal["spanner", "header", "heading", "text", "number", "repeat"]  # the last only within the PDF
Tone = Literal["", "unsafe", "safe", "other"]
TONE_FILLS = {"unsafe": "#f8d3c4", "safe": "#d5e6f5", "other": "#f3e7bd"}
BANNER_FILL, BANNER_BAR = "#fbf1d5", "#c9860a"
FOOTNOTE_MARK = re.compile(r"[a-z]\d*\)")  # in `Box.marks`, and at the start of its footnote


@dataclass
class Box:
    kind: BoxKind
    lines: list[Phrase] = field(default_factory=list)
    number: Decimal | None = None
    marks: str = ""  # of footnotes
    row: int = 0
    column: int = 0
    width: int = 1
    height: int = 1
    left: bool = False  # set flush left
    wraps_at: float = math.inf  # ems, which is all that its words ask for, so that other columns keep theirs
    tone: Tone = ""
    cell: Cell | None = None  # whose value it shows
    datum: Datum | None = None  # a header that is this number
    sketch: Sketch | None = None

    def texts(self, language: Language) -> list[Phrase]:
        return self.lines if self.number is None else [literal(format_number(self.number, language, grouped=True))]


@dataclass(eq=False)
class Layout:
    boxes: list[Box]
    header_rows: int
    leading: int = 0  # columns that say which row it is
    title: Phrase = NO_TEXT
    sketch: Sketch | None = None
    title_marks: str = ""  # those of footnotes, with which `title` ends

    @cached_property
    def is_sketched(self) -> bool:
        return any(box.sketch for box in self.boxes)

    @cached_property
    def has_paragraphs(self) -> bool:
        return any(len(box.lines) > 1 for box in self.boxes if box.row >= self.header_rows)

    @cached_property
    def columns(self) -> int:
        return max(box.column + box.width for box in self.boxes)

    @cached_property
    def rows(self) -> int:
        return max(box.row + box.height for box in self.boxes)


def listing(headers: Sequence[Phrase], rows: Sequence[Sequence[Box | Phrase | Decimal | int]]) -> Layout:
    """Lays out a plain list under one header row."""
    boxes = []
    for down, items in enumerate(rows, 1):
        for across, item in enumerate(items):
            box = item if isinstance(item, Box) else _plain_box(item)
            box.row, box.column = down, across
            boxes.append(box)
    flush = {box.column for box in boxes if box.left and any(box.lines)}
    heads = [Box("header", [header], column=index, left=index in flush) for index, header in enumerate(headers)]
    return Layout([*heads, *boxes], header_rows=1)


def _plain_box(item: Phrase | Decimal | int) -> Box:
    return Box("text", [item], left=True) if isinstance(item, Phrase) else Box("number", number=Decimal(item))

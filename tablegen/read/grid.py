"""A table as it stands in a file, whatever the file's format."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import field, replace
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from tablegen.classes import cached_property, frozen
from tablegen.errors import Place
from tablegen.read.keys import Key, split_key
from tablegen.read.numbers import Notation, PrintedNumber, fixed_digits, read_text, readings_of, words_beside
from tablegen.units import find_unit

_NUMBER_WITH_UNIT = re.compile(r"\d[\d.,]* ?(?:k?N|mm|kg)")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")

MARK_AUTHOR = "tablegen"  # of the comments in a marked copy, which are no part of the print


class Span(NamedTuple):
    """A merged range as indices into `Grid.rows`, both ends included. Its text stands in the top left entry."""

    top: int
    left: int
    bottom: int
    right: int


class PageBox(NamedTuple):
    """A rectangle in a PDF page's own coordinates, before its /Rotate: the /Rect of an annotation."""

    left: float
    bottom: float
    right: float
    top: float


class Obstruction(StrEnum):
    """Why a reader does not see the text or number that the file holds at some place."""

    COVERED = "covered"  # by a box, a picture, other text or an annotation
    CLIPPED = "clipped"  # in part, by a frame or the edge of the page
    STRUCK_OUT = "struck out"
    INVISIBLE = "invisible"  # without ink, in the colour of its ground, or on a layer that is switched off
    HIDDEN = "hidden"  # in a row or column of a workbook that is hidden
    FORMATTED = "formatted"  # its number format shows another number than the cell holds


@frozen(eq=False)
class Entry:
    """One cell or line of a file: the text that a reader sees, the number that it says, and where it stands.

    Only a file's reader knows how the text came about. All later steps take text and number from here.
    """

    text: str
    place: Place
    span: Span | None = None  # set on every entry of a merged range
    stored: Decimal | None = None  # the number that a workbook's numeric cell shows, unrounded
    decimals: int | None = None  # what its number format shows; None under General
    sheet: str | None = None
    page: int | None = None  # from 1
    box: PageBox | None = None
    is_centred: bool = False  # its span is a guess from where it stands between the rows
    obstruction: Obstruction | None = None
    is_from_picture: bool = False
    is_uncertain: bool = False  # it was read from a picture, and some character may be another

    @property
    def coordinate(self) -> str:
        """The address in a workbook, such as `C7`."""
        return f"{self.place.column}{self.place.row}"

    @cached_property
    def readings(self) -> dict[Notation, PrintedNumber]:
        """The number as printed, under each notation that allows it. A workbook's may have a unit from its format."""
        if self.stored is None:
            return readings_of(self.text)
        digits = fixed_digits(self.stored, self.decimals)
        beside = (self.text != digits and words_beside(self.text)) or PrintedNumber("number")
        return dict.fromkeys(Notation, PrintedNumber("number", digits, self.decimals, beside.mark, beside.unit))

    @property
    def is_number(self) -> bool:
        return self.stored is not None or bool(self.readings)

    @cached_property
    def is_figure(self) -> bool:
        """Whether it looks like a value of a table: a number, with or without a unit, or a `?` for a lost one."""
        return self.is_number or self.text == "?" or bool(_NUMBER_WITH_UNIT.fullmatch(self.text))

    def key(self, notation: Notation) -> Key | None:
        return split_key(self.text, notation)

    def read(self, notation: Notation) -> PrintedNumber:
        """What the entry says under the notation of its table. A number may have its unit beside it."""
        printed = self.readings.get(notation) or next(iter(self.readings.values()), None)
        printed = printed or read_text(self.text, notation)
        key = self.key(notation) if printed.kind == "text" else None
        if key and key.kind == "single" and key.unit and find_unit(key.unit) and not (key.name or key.relation):
            return replace(key.numbers[0], unit=key.unit)
        return printed


@frozen
class Grid:
    """A rectangle of entries."""

    rows: list[list[Entry]]
    title: str = ""
    delimiter: str | None = None  # of a text file
    cell_counts: dict[int, int] = field(default_factory=dict)  # of a text file's rows as written, by row number
    lead: list[Entry] = field(default_factory=list)  # a PDF's lines of text since the table before, or the page's top
    trail: list[Entry] = field(default_factory=list)  # those below it, up to the next table's title or the page's foot

    def entries(self) -> list[Entry]:
        return [entry for row in self.rows for entry in row]

    def texts(self) -> list[list[str]]:
        return [[entry.text for entry in row] for row in self.rows]

    def anchor(self, entry: Entry) -> Entry:
        """The entry that holds the text of the merged range that `entry` lies in; else `entry` itself."""
        return self.rows[entry.span.top][entry.span.left] if entry.span else entry


class Picture(NamedTuple):
    """A picture as it is stored, in a file of its own or within a workbook."""

    content: bytes
    suffix: str  # in lower case, with its dot
    place: Place


@frozen
class FileContents:
    """All that a file shows."""

    grids: list[Grid]
    lines: list[Entry] = field(default_factory=list)  # all text outside the grids, their leads and trails included
    pictures: list[Entry] = field(default_factory=list)  # not read, but may hold a table; the text says what to do
    scanned_pages: list[int] = field(default_factory=list)  # read from their picture

    def with_entries(self, change: Callable[[Entry], Entry]) -> "FileContents":
        """Returns a copy with each cell and line changed. A line that stands in several lists stays one entry."""
        once = cache(change)

        def changed(entries: list[Entry]) -> list[Entry]:
            return list(map(once, entries))

        grids = [
            replace(grid, rows=list(map(changed, grid.rows)), lead=changed(grid.lead), trail=changed(grid.trail))
            for grid in self.grids
        ]
        return replace(self, grids=grids, lines=changed(self.lines))


def tidy(text: str) -> str:
    """Text without what a reader cannot see: outer and no-break spaces, zero-width marks, decomposed umlauts."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).replace("\u00a0", " ")
    return text.strip()

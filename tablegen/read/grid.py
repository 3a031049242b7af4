"""A table as it stands in a file, whatever the file's format."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from tablegen.errors import Place

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")


class Span(NamedTuple):
    """A merged range as indices into `Grid.rows`, both ends included. Its text stands in the top left entry."""

    top: int
    left: int
    bottom: int
    right: int


class Box(NamedTuple):
    """A rectangle in a PDF page's own coordinates, before its /Rotate: the /Rect of an annotation."""

    left: float
    bottom: float
    right: float
    top: float


@dataclass(frozen=True, slots=True)
class Entry:
    """One cell: its text as printed, and where it stands."""

    text: str
    place: Place
    span: Span | None = None  # set on every entry of a merged range
    number: Decimal | None = None  # a workbook's numeric cell, unrounded
    decimals: int | None = None  # what its number format shows; None under General
    sheet: str | None = None
    page: int | None = None  # from 1
    box: Box | None = None
    is_centred: bool = False  # its span is a guess from where it stands between the rows

    @property
    def coordinate(self) -> str:
        """The address in a workbook, such as `C7`."""
        return f"{self.place.column}{self.place.row}"


@dataclass(frozen=True)
class Grid:
    """A rectangle of entries."""

    rows: list[list[Entry]]
    title: str = ""
    delimiter: str | None = None  # of a text file
    cell_counts: dict[int, int] = field(default_factory=dict)  # of a text file's rows as written, by row number
    lead: list[str] = field(default_factory=list)  # a PDF's lines of text since the table before, or the page's top

    def entries(self) -> list[Entry]:
        return [entry for row in self.rows for entry in row]

    def texts(self) -> list[list[str]]:
        return [[entry.text for entry in row] for row in self.rows]

    def anchor(self, entry: Entry) -> Entry:
        """The entry that holds the text of the merged range that `entry` lies in; else `entry` itself."""
        return self.rows[entry.span.top][entry.span.left] if entry.span else entry


def tidy(text: str) -> str:
    """Text without what a reader cannot see: outer and no-break spaces, zero-width marks, decomposed umlauts."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).replace("\u00a0", " ")
    return text.strip()

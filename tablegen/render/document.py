"""A document as a list of parts. The booklet, the audit, the revision note and an explanation are each one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from tablegen.catalog.schema import Sketch
from tablegen.classes import frozen
from tablegen.formula.maths import Maths, linear
from tablegen.render.layout import Layout
from tablegen.render.plot import Plot
from tablegen.render.theme import Style
from tablegen.table.model import Table
from tablegen.table.names import is_table_number
from tablegen.text import NO_TEXT, Phrase, join


@frozen
class Equation:
    maths: Maths
    source: Phrase = NO_TEXT
    applies_to: Phrase = NO_TEXT  # what it is for; equations in a run share theirs
    then: Maths | None = None  # a second line, with the numbers put in
    quotes: frozenset[str] = frozenset()  # the inputs that stand in it by their value

    @cached_property
    def lines(self) -> list[Phrase]:
        """Without fractions, for a terminal or a cell."""
        return [linear(maths) for maths in (self.maths, self.then) if maths]


@frozen
class Drawing:
    """A picture that stands before a part's tables, such as a product with its dimensions."""

    svg: Callable[[Style], str]
    width: float  # mm
    description: Phrase  # for those who cannot see it


@dataclass
class Part:
    """A titled stretch of a PDF, and a sheet of a workbook."""

    title: Phrase
    id: str = ""
    subtitle: Phrase = NO_TEXT
    banners: list[Phrase] = field(default_factory=list)
    lead: list[Phrase] = field(default_factory=list)
    layouts: list[Layout] = field(default_factory=list)
    footnotes: list[Phrase] = field(default_factory=list)
    notes: list[Phrase] = field(default_factory=list)
    equations: list[Equation] = field(default_factory=list)
    conclusion: list[Phrase] = field(default_factory=list)
    closing: list[Phrase] = field(default_factory=list)
    refers_to: Part | None = None  # at the end of `closing`; the PDF adds the page
    verdict_fill: str = ""  # the colour of a box around title and lead
    sketch: Sketch | None = None
    drawing: Drawing | None = None
    table: Table | None = None  # whose formulas a live workbook gives
    plot: Plot | None = None


@dataclass
class Division:
    title: Phrase
    parts: list[Part]


@dataclass
class Document:
    title: Phrase
    subtitle: Phrase
    divisions: list[Division]
    facts: list[tuple[Phrase, Phrase]] = field(default_factory=list)
    introduction: list[Phrase] = field(default_factory=list)
    banner: Phrase = NO_TEXT
    banner_holds_throughout: bool = True  # else only some parts have it, and it stays out of the footer
    notice: Phrase = NO_TEXT
    has_cover: bool = False  # a title page and contents; without, the first part begins on page 1

    @property
    def parts(self) -> list[Part]:
        return [part for division in self.divisions for part in division.parts]


def numbered_title(part: Part) -> Phrase:
    return join(" ", [part.id if is_table_number(part.id) else "", part.title])


def sketch_width(sketch: Sketch) -> float:
    """Gives the width in mm of a sketch beside a table's notes."""
    return 50 if sketch.is_lift else 26

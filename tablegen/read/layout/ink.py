"""What a page draws: glyphs and straight lines, in the page's own coordinates."""

from dataclasses import dataclass, field
from typing import NamedTuple

from tablegen.read.grid import Obstruction, PageBox
from tablegen.read.layout.geometry import Segment

UNKNOWN = "\ufffd"


class Glyph(NamedTuple):
    """One character, in the frame of its own direction."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    angle: int
    font: tuple[int, float]  # which one, and how far it is condensed


class ObstructedWord(NamedTuple):
    box: PageBox
    obstruction: Obstruction


class PdfComment(NamedTuple):
    """One line of a note that a viewer shows beside the page or on a click."""

    text: str
    box: PageBox


class HiddenWord(NamedTuple):
    """A word of which nothing can be seen, and that no other text replaces."""

    glyphs: list[Glyph]
    box: PageBox
    obstruction: Obstruction
    has_stand_in: bool  # a picture or drawing shows something in its place


@dataclass
class Ink:
    glyphs: list[Glyph] = field(default_factory=list)  # in the order of drawing
    segments: list[Segment] = field(default_factory=list)
    paper: PageBox | None = None  # the crop box
    has_large_picture: bool = False
    has_scan: bool = False  # that picture shows something on blank paper
    obstructed: list[ObstructedWord] = field(default_factory=list)  # among `glyphs`, but not seen as they are
    hidden: list[HiddenWord] = field(default_factory=list)  # not among `glyphs`
    is_scrambled: bool = False  # the fonts draw other characters than they name
    drawn_figures: list[PageBox] = field(default_factory=list)  # words in pictures or outlines that look like numbers
    comments: list[PdfComment] = field(default_factory=list)

    def __getstate__(self) -> dict[str, object]:
        """Hands the glyphs to another process as plain tuples, which is several times faster."""
        return vars(self) | {"glyphs": list(map(tuple, self.glyphs))}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        self.glyphs = list(map(Glyph._make, self.glyphs))

"""What a page draws: glyphs and straight lines, in the page's own coordinates."""

from dataclasses import dataclass, field
from typing import NamedTuple

from tablegen.read.pdf.geometry import Segment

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


@dataclass
class Ink:
    glyphs: list[Glyph] = field(default_factory=list)  # in the order of drawing
    segments: list[Segment] = field(default_factory=list)
    has_pictures: bool = False

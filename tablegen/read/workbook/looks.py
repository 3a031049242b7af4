"""How a cell or a run of its text is set, as far as that decides what a reader sees."""

from dataclasses import replace
from functools import cached_property
from typing import Literal, NamedTuple

from tablegen.classes import frozen

Colour = str  # RRGGBB
UNKNOWN: Colour = ""  # of a gradient or a pattern, or left to the program
BLACK, WHITE = "000000", "FFFFFF"
GENERAL, BLANK_FORMAT = "General", ";;;"

Across = Literal["left", "center", "right"]
Down = Literal["top", "center", "bottom"]
# By the words of .xlsx and .ods.
ACROSS: dict[str, Across] = {
    "left": "left",
    "start": "left",
    "center": "center",
    "centerContinuous": "center",
    "right": "right",
    "end": "right",
}
DOWN: dict[str, Down] = {"top": "top", "justify": "top", "center": "center", "middle": "center"}

_FAINTEST_INK = 20  # of 255, in the channel that differs most. F2F2F2 on white is lost in print, and D9D9D9 is not
_SMALLEST_TYPE = 3  # points


class Restyle(NamedTuple):
    """What a font, a run of text or a conditional format changes. None leaves a property as it is."""

    number_format: str | None = None
    ink: Colour | None = None
    ground: Colour | None = None
    size: float | None = None
    is_struck: bool | None = None
    is_raised: bool | None = None
    typeface: str | None = None
    diagonals: int | None = None


UNCHANGED = Restyle()


@frozen
class Look:
    number_format: str = GENERAL
    ink: Colour = BLACK
    ground: Colour | None = None  # None without a fill
    size: float = 11  # points
    is_struck: bool = False
    is_raised: bool = False
    typeface: str = ""
    diagonals: int = 0  # borders that run through the cell, from corner to corner
    across: Across | None = None  # None sets numbers right and text left
    down: Down = "bottom"
    wraps: bool = False
    is_fitted: bool = False  # shrunk or turned, so that its width is not that of its characters

    def restyled(self, restyle: Restyle) -> "Look":
        changes = {name: value for name, value in restyle._asdict().items() if value is not None}
        return replace(self, **changes) if changes else self

    @cached_property
    def is_invisible(self) -> bool:
        ground = WHITE if self.ground is None else self.ground
        if self.size < _SMALLEST_TYPE:
            return True
        if UNKNOWN in (self.ink, ground):
            return False
        pairs = zip(bytes.fromhex(self.ink), bytes.fromhex(ground), strict=True)
        return max(abs(ink - paper) for ink, paper in pairs) < _FAINTEST_INK

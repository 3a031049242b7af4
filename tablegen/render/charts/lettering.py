"""Measures and wraps the text on a chart, in the fonts of the theme."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from tablegen.render.charts.scene import SCRIPT_SIZE, Text
from tablegen.render.theme import Style
from tablegen.text import Phrase, Run, join

if TYPE_CHECKING:
    from matplotlib.ft2font import FT2Font

LEADING = 1.3


@cache
def _fonts(files: tuple[Path, ...], families: tuple[str, ...]) -> "list[FT2Font]":
    """Opens the plain face of each family."""
    from matplotlib.ft2font import FT2Font

    faces = sorted((FT2Font(str(file)) for file in files), key=lambda face: face.style_flags.value)
    return [next(face for face in faces if face.family_name == family) for family in families]


@cache
def _advance(char: str, files: tuple[Path, ...], families: tuple[str, ...]) -> float:
    from matplotlib.ft2font import LoadFlags

    font = next((font for font in _fonts(files, families) if font.get_char_index(ord(char))), None)
    return font.load_char(ord(char), LoadFlags.NO_SCALE).horiAdvance / font.units_per_EM if font else 1


@dataclass(frozen=True)
class Lettering:
    style: Style
    size: float
    files: tuple[Path, ...]

    def width(self, text: Phrase) -> float:
        families = tuple(self.style.theme.families)
        return self.size * sum(
            _advance(char, self.files, families) * (SCRIPT_SIZE if run.position else 1)
            for run in text.runs(self.style.language)
            for char in run.text
        )

    def wrapped(self, text: Phrase, width: float) -> list[Phrase]:
        """Breaks at spaces, and within a word only if it is longer than a line."""
        lines, used = [Phrase()], 0.0
        for word in self._words(text):
            whole = Phrase.of(tuple(word))
            for piece in [word] if self.width(whole) <= width else ([char] for char in word):
                extent = self.width(Phrase.of(tuple(piece)))
                if used and used + extent > width:
                    lines, used = [*lines, Phrase()], 0
                kept = piece if used or piece[0].text != " " else piece[1:]
                lines[-1] = join("", [lines[-1], *(Phrase.of((char,)) for char in kept)])
                used += self.width(Phrase.of(tuple(kept)))
        return [line for line in lines if line]

    def _words(self, text: Phrase) -> list[list[Run]]:
        """Splits a text into words of single characters, each with the space before it."""
        words: list[list[Run]] = []
        for run in text.runs(self.style.language):
            for char in re.sub(r"[\t\n\r]", " ", run.text):
                if char == " " or not words:
                    words.append([])
                words[-1].append(Run(char, run.position))
        return words

    def text(self, text: Phrase, x: float, baseline: float, anchor: float = 0) -> Text:
        """`anchor` is the share of the text that lies left of x."""
        width, style = self.width(text), self.style
        return Text(text.runs(style.language), x - anchor * width, baseline, width, self.size, style.theme.colours.ink)

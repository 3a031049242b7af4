"""Measures and wraps the text on a chart, in the fonts of the theme."""

import re

from tablegen.classes import frozen
from tablegen.render.charts.scene import SCRIPT_SIZE, Text
from tablegen.render.fonts import Advances
from tablegen.render.theme import Style
from tablegen.text import Phrase, Run, join

LEADING = 1.3


@frozen
class Lettering:
    style: Style
    size: float
    advances: Advances

    def width(self, text: Phrase) -> float:
        runs = text.runs(self.style.language)
        return self.size * sum(
            self.advances[c] * (SCRIPT_SIZE if run.position else 1) for run in runs for c in run.text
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

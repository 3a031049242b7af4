"""Reads the names of fonts and the widths of their characters."""

import io
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from fontTools.ttLib import TTFont


class FontFile:
    def __init__(self, path: Path) -> None:
        self._font = TTFont(io.BytesIO(path.read_bytes()), lazy=True)  # so that Windows lets the file be replaced
        self.family: str = self._font["name"].getBestFamilyName()
        self.slant_and_weight: int = self._font["head"].macStyle & 3  # 0 for the plain face

    @cached_property
    def _glyphs(self) -> dict[int, str]:
        return self._font.getBestCmap() or {}

    def advance(self, char: str) -> float | None:
        """Gives a character's width in ems, if the font has it."""
        glyph = self._glyphs.get(ord(char))
        return self._font["hmtx"][glyph][0] / self._font["head"].unitsPerEm if glyph else None


class Advances(dict[str, float]):
    """The width of each character in ems, in the first of the families that has it."""

    def __init__(self, files: Sequence[Path], families: Sequence[str]) -> None:
        plain_first = sorted(map(FontFile, files), key=lambda font: font.slant_and_weight)
        self._fonts = [next(font for font in plain_first if font.family == family) for family in families]

    def __missing__(self, char: str) -> float:
        self[char] = next((width for font in self._fonts if (width := font.advance(char)) is not None), 1)
        return self[char]

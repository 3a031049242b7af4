"""Reads the glyphs that a page holds, whether or not they can be seen."""

import math
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import closing, contextmanager
from ctypes import c_double, c_float
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from tablegen.read import limits
from tablegen.read.pdf.geometry import Point
from tablegen.read.pdf.ink import UNKNOWN, Glyph
from tablegen.read.pdf.objects import Handle, PageObject
from tablegen.read.pdf.sightings import Sighting, is_private

_WIDEST_GLYPH_EM = 5  # a wider one is from a bitmap font with a unit of its own
_USUAL_GLYPH_EM = 0.5  # the width of a digit
_SHIFT, _SHIFTS = 211.7, 8  # further than any glyph is wide; pdfium compares a text with fewer neighbours than this
_NOISE = 0.005  # points; pdfium computes in single precision
_OVERHANG_EM = 0.3  # ink ends nearer to the advance, or else the listed width is that of another glyph
_DECIMALS = 3
_ASCII = range(0x20, 0x7F)
_LINE_END_HYPHEN = 2  # pdfium's code for it
# Word embeds the Symbol font with its codes moved into Unicode's private area.
_SYMBOL_FONT = {0xF000 + code: chr(code) for code in range(0x20, 0x40)} | {
    0xF000 + ord(code): letter
    for code, letter in zip("abcdefghjklmnpqrstwyDFS£³°±´¸×·", "αβχδεφγηϕκλμνπθρστωψΔΦΣ≤≥°±×÷·•", strict=True)
}


class _Style(NamedTuple):
    """What the glyphs of one text object share."""

    font: Handle
    face: tuple[int, float]
    size: float
    em_width: float
    angle: int
    cos: float
    sin: float


def read_glyphs(page: pdfium.PdfPage, texts: list[PageObject], path: Path) -> list[Sighting]:
    """Returns the glyphs of the page's text objects, in the order of drawing."""
    for text in texts:
        _drop_actual_text(text)
    with _pulled_apart(texts) as shifts, closing(page.get_textpage()) as text_page:
        indices = _characters_by_owner(text_page.raw, texts, path)
        return [
            drawn
            for owner, text in enumerate(texts)
            if indices[owner] and (style := _style(text))
            for drawn in _glyphs(text_page.raw, indices[owner], style, owner, shifts[owner])
        ]


def _drop_actual_text(text: PageObject) -> None:
    """Removes the words that a tagged PDF gives to screen readers, which pdfium would return for those drawn."""
    for index in range(raw.FPDFPageObj_CountMarks(text.handle)):
        raw.FPDFPageObjMark_RemoveParam(text.handle, raw.FPDFPageObj_GetMark(text.handle, index), b"ActualText")


@contextmanager
def _pulled_apart(texts: list[PageObject]) -> Iterator[list[float]]:
    """Moves texts up and to the right by different lengths for a while, and yields those lengths.

    Of two equal characters in one place pdfium returns only the first, which may be the one that is covered.
    """
    shifts = [index % _SHIFTS * _SHIFT for index in range(len(texts))]

    def move(sign: int) -> None:
        for text, shift in zip(texts, shifts, strict=True):
            a, b, c, d, _, _ = text.outer
            step = sign * shift / (a * d - b * c)
            raw.FPDFPageObj_Transform(text.handle, 1, 0, 0, 1, (d - c) * step, (a - b) * step)

    move(1)
    yield shifts
    move(-1)


def _address(handle: Handle) -> bytes:
    return bytes(handle)


def _characters_by_owner(text_page: Handle, texts: list[PageObject], path: Path) -> list[list[tuple[int, int]]]:
    """Returns the index and code of each text's characters, without the spaces and line ends that pdfium adds."""
    count = raw.FPDFText_CountChars(text_page)
    owned: dict[bytes, list[tuple[int, int]]] = {_address(text.handle): [] for text in texts}
    found = 0
    for index in range(count):
        code = raw.FPDFText_GetUnicode(text_page, index)
        if code > ord(" ") or not raw.FPDFText_IsGenerated(text_page, index):
            owned.get(_address(raw.FPDFText_GetTextObject(text_page, index)), []).append((index, code))
            found += 1
            if found > limits.PAGE_CHARACTERS.most:
                break
    limits.PAGE_CHARACTERS.check(found, path)
    return list(owned.values())


def _style(text: PageObject) -> _Style | None:
    nominal, transform = c_float(), text.transform()
    raw.FPDFTextObj_GetFontSize(text.handle, nominal)
    stretch = math.hypot(transform.a, transform.b)
    size = abs(nominal.value * transform.determinant) / stretch if stretch else 0
    if not 0 < size < math.inf:
        return None
    angle = (round(math.degrees(math.atan2(transform.b, transform.a))) + (180 if nominal.value < 0 else 0)) % 360
    font, em_width = raw.FPDFTextObj_GetFont(text.handle), abs(nominal.value) * stretch
    face = int.from_bytes(_address(font)), round(em_width / size, 2)
    return _Style(font, face, size, em_width, angle, math.cos(math.radians(angle)), math.sin(math.radians(angle)))


def _glyphs(
    text_page: Handle, characters: list[tuple[int, int]], style: _Style, owner: int, shift: float
) -> list[Sighting]:
    font, face, size, em_width, angle, cos, sin = style
    x, y, left, right, bottom, top = (c_double() for _ in range(6))
    loose, listed = raw.FS_RECTF(), c_float()
    glyphs: list[Sighting] = []
    spelling, last, reach = "", None, 0.0
    for index, code in characters:
        raw.FPDFText_GetCharOrigin(text_page, index, x, y)
        raw.FPDFText_GetCharBox(text_page, index, left, right, bottom, top)
        box = left.value - shift, bottom.value - shift, right.value - shift, top.value - shift
        origin: Point = x.value - shift, y.value - shift
        is_named = 0 < code <= sys.maxunicode and not raw.FPDFText_HasUnicodeMapError(text_page, index)
        letter = chr(code) if is_named or code in _ASCII else UNKNOWN
        if box == last:  # a ligature comes letter by letter, and a character beyond 16 bits in two halves
            spelling += letter
            first = glyphs[-1].glyph
            glyphs[-1].glyph = first._replace(text=_text(spelling), right=first.left + reach)
            continue
        spelling, last = letter, box
        # The loose box ends at the advance or at the ink, whichever is further. The font's own list of widths goes
        # by character, and so cannot tell a superscript digit from an ordinary one.
        raw.FPDFText_GetLooseCharBox(text_page, index, loose)
        far = (loose.right if cos > 0 else loose.left) * cos + (loose.top if sin > 0 else loose.bottom) * sin
        ink = (right if cos > 0 else left).value * cos + (top if sin > 0 else bottom).value * sin
        width = reach = far - x.value * cos - y.value * sin
        if (angle % 90 or far - ink < _NOISE) and is_named:
            raw.FPDFFont_GetGlyphWidth(font, code, 1, listed)
            width = listed.value * em_width
            if not width or (not angle % 90 and abs(width - reach) > _OVERHANG_EM * em_width):
                width = reach
        start = round(origin[0] * cos + origin[1] * sin, _DECIMALS)
        baseline = round(origin[0] * sin - origin[1] * cos, _DECIMALS)
        em = width / _USUAL_GLYPH_EM if width > _WIDEST_GLYPH_EM * size else size
        glyphs.append(
            Sighting(Glyph(_text(letter), start, start + width, baseline, em, angle, face), box, owner, is_named)
        )
    return glyphs


@cache
def _text(spelling: str) -> str:
    text = spelling.encode("utf-16", "surrogatepass").decode("utf-16", "replace").translate(_SYMBOL_FONT)
    if text >= "\ufb00":  # ligatures and the italic letters of formulas
        return unicodedata.normalize("NFKC", text)
    return "-" if text in ("\u00ad", chr(_LINE_END_HYPHEN)) else text if text.isprintable() or is_private(text) else " "

"""Reads the glyphs that a page holds, whether or not they can be seen."""

import math
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import closing, contextmanager
from ctypes import c_float, create_string_buffer
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from tablegen.read import limits
from tablegen.read.layout.ink import UNKNOWN, Glyph
from tablegen.read.pdf.camera import Floats
from tablegen.read.pdf.characters import Characters
from tablegen.read.pdf.objects import Handle, PageObject, address
from tablegen.read.pdf.sightings import Sighting, is_private

_WIDEST_GLYPH_EM = 5  # a wider one is from a bitmap font with a unit of its own
_USUAL_GLYPH_EM = 0.5  # the width of a digit
_SHIFT, _SHIFTS = 211.7, 8  # further than any glyph is wide; pdfium compares a text with fewer neighbours than this
_NOISE = 0.005  # points; pdfium computes in single precision
_OVERHANG_EM = 0.3  # ink ends nearer to the advance, or else the listed width is that of another glyph
_DECIMALS = 3
_LONGEST_FONT_NAME = 128  # bytes, as PDF limits a name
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


def read_glyphs(page: pdfium.PdfPage, texts: list[PageObject], path: Path) -> list[Sighting]:
    """Returns the glyphs of the page's text objects, in the order of drawing."""
    for text in texts:
        _drop_actual_text(text)
    styles = [_style(text) for text in texts]
    owner_at = {address(text.handle): index for index, text in enumerate(texts) if styles[index]}
    with _pulled_apart(texts) as shifts, closing(page.get_textpage()) as text_page:
        characters = Characters(text_page.raw)
        limits.PAGE_CHARACTERS.check(len(characters.indices), path)
        owners = np.array([owner_at.get(each, -1) for each in characters.text_objects()], int)
        order = np.argsort(owners, kind="stable")[np.count_nonzero(owners < 0) :]
        characters.indices, owners = characters.indices[order], owners[order]
        own_styles = [style for owner in owners.tolist() if (style := styles[owner])]
        return _sightings(characters, owners.tolist(), own_styles, np.array(shifts)[owners, None])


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


def _style(text: PageObject) -> _Style | None:
    nominal, transform = c_float(), text.transform()
    raw.FPDFTextObj_GetFontSize(text.handle, nominal)
    stretch = math.hypot(transform.a, transform.b)
    size = abs(nominal.value * transform.determinant) / stretch if stretch else 0
    if not 0 < size < math.inf:
        return None
    angle = (round(math.degrees(math.atan2(transform.b, transform.a))) + (180 if nominal.value < 0 else 0)) % 360
    font, em_width = raw.FPDFTextObj_GetFont(text.handle), abs(nominal.value) * stretch
    face = address(font), round(em_width / size, 2)
    return _Style(font, face, size, em_width, angle)


def _is_for_formulas(font: Handle) -> bool:
    """In such a font, a glyph without a name is no letter, but such as a piece of a tall brace."""
    name = create_string_buffer(_LONGEST_FONT_NAME)
    raw.FPDFFont_GetBaseFontName(font, name, len(name))
    return b"Math" in name.value


def _sightings(characters: Characters, owners: list[int], styles: list[_Style], shifts: Floats) -> list[Sighting]:
    codes, boxes = characters.codes(), characters.boxes() - shifts
    are_named = (codes > 0) & (codes <= sys.maxunicode) & ~characters.lack_a_name()
    angles = np.array([style.angle for style in styles], int)
    cos, sin = np.cos(np.radians(angles)), np.sin(np.radians(angles))

    def far_end(sides: Floats) -> Floats:
        return np.where(cos > 0, sides[:, 2], sides[:, 0]) * cos + np.where(sin > 0, sides[:, 3], sides[:, 1]) * sin

    x, y = (characters.origins() - shifts).T
    starts, far = x * cos + y * sin, far_end(characters.loose_boxes() - shifts)
    # The font's own list of widths goes by character, and so cannot tell a superscript digit from an ordinary one.
    # It is asked only where the loose box may end at the paint and not at the advance.
    overhang = are_named & ((angles % 90 > 0) | (far - far_end(boxes) < _NOISE))
    places = np.column_stack([starts.round(_DECIMALS), (x * sin - y * cos).round(_DECIMALS), far - starts])
    sightings: list[Sighting] = []
    spelling, first_reach = "", 0.0
    for owner, style, code, is_named, box, (start, baseline, reach), may_overhang in zip(
        owners, styles, *(each.tolist() for each in (codes, are_named, boxes, places, overhang)), strict=True
    ):
        letter = chr(code) if is_named or (code in _ASCII and not _is_for_formulas(style.font)) else UNKNOWN
        if sightings and (last := sightings[-1]).box == box and last.owner == owner:
            spelling += letter  # a ligature comes letter by letter, and a character beyond 16 bits in two halves
            last.glyph = last.glyph._replace(text=_text(spelling), right=last.glyph.left + first_reach)
            continue
        spelling, first_reach = letter, reach
        width = _listed_width(style, code, reach) if may_overhang else reach
        em = width / _USUAL_GLYPH_EM if width > _WIDEST_GLYPH_EM * style.size else style.size
        glyph = Glyph(_text(letter), start, start + width, baseline, em, style.angle, style.face)
        sightings.append(Sighting(glyph, box, owner, is_named))
    return sightings


def _listed_width(style: _Style, code: int, reach: float) -> float:
    """Returns the width that the font lists for a character, or its `reach` if that cannot be this glyph's."""
    listed = c_float()
    raw.FPDFFont_GetGlyphWidth(style.font, code, 1, listed)
    width = listed.value * style.em_width
    is_of_another = not style.angle % 90 and abs(width - reach) > _OVERHANG_EM * style.em_width
    return reach if is_of_another or not width else width


@cache
def _text(spelling: str) -> str:
    text = spelling.encode("utf-16", "surrogatepass").decode("utf-16", "replace").translate(_SYMBOL_FONT)
    if text >= "\ufb00":  # ligatures and the italic letters of formulas
        return unicodedata.normalize("NFKC", text)
    return "-" if text in ("\u00ad", chr(_LINE_END_HYPHEN)) else text if text.isprintable() or is_private(text) else " "

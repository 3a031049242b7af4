"""What a page draws: glyphs and straight lines, in the page's own coordinates."""

import math
import unicodedata
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFGraphicState, PDFPageInterpreter, PDFResourceManager, PDFStackT
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import LITERALS_FLATE_DECODE, PDFStream, stream_value
from pdfminer.utils import MATRIX_IDENTITY, Matrix, PathSegment, apply_matrix_pt

from tablegen.read import limits
from tablegen.read.pdf.geometry import Extent, Point, Segment, turn

UNKNOWN = "\ufffd"
_THICKEST_RULE = 3.0  # anything thicker is a filled area
_OVERHANG = 1  # a glyph that starts this far off the paper still shows
_WIDEST_GLYPH_EM = 5  # a wider one is from a bitmap font with a unit of its own
_USUAL_GLYPH_EM = 0.5  # the width of a digit
# Word embeds the Symbol font with its codes moved into Unicode's private area.
_SYMBOL_FONT = {0xF000 + code: chr(code) for code in range(0x20, 0x40)} | {
    0xF000 + ord(code): letter
    for code, letter in zip("abcdefghjklmnpqrstwyDFS£³°±´¸×·", "αβχδεφγηϕκλμνπθρστωψΔΦΣ≤≥°±×÷·•", strict=True)
}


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


def read_ink(page: PDFPage, resources: PDFResourceManager, path: Path) -> Ink:
    recorder = _InkRecorder(resources, Extent.around([page.mediabox[:2], page.mediabox[2:]]), path)
    # Without the page's /Rotate and origin, so that positions are those that an annotation needs.
    _LimitedInterpreter(resources, recorder).render_contents(page.resources, page.contents, MATRIX_IDENTITY)
    return recorder.ink


class _LimitedInterpreter(PDFPageInterpreter):
    def execute(self, streams: Sequence[object]) -> None:
        assert isinstance(self.device, _InkRecorder)
        for stream in streams:
            self.device.count_content(_unpacked_size(stream_value(stream)))
        super().execute(streams)

    def do_Do(self, xobjid_arg: PDFStackT) -> None:
        super().do_Do(xobjid_arg)
        self.device.set_ctm(self.ctm)  # pdfminer leaves the device with the matrix of the embedded form


def _unpacked_size(stream: PDFStream) -> int:
    """Measures a stream without unpacking more than the limit allows."""
    filters = [name for name, _ in stream.get_filters()]
    if stream.rawdata and not stream.decipher and filters and filters[0] in LITERALS_FLATE_DECODE:
        try:
            return len(zlib.decompressobj().decompress(stream.rawdata, limits.PAGE_CONTENT.most * limits.MEGABYTE + 1))
        except zlib.error:
            pass  # pdfminer mends some of these
    return len(stream.get_data())


class _InkRecorder(PDFTextDevice):
    def __init__(self, resources: PDFResourceManager, paper: Extent, path: Path) -> None:
        super().__init__(resources)
        self.ink = Ink()
        self._paper = paper
        self._path = path
        self._content_size = 0

    def count_content(self, size: int) -> None:
        self._content_size += size
        limits.PAGE_CONTENT.check(self._content_size / limits.MEGABYTE, self._path)

    def render_image(self, name: str, stream: PDFStream) -> None:
        self.ink.has_pictures = True

    def render_char(
        self, matrix: Matrix, font: PDFFont, fontsize: float, scaling: float, rise: float, cid: int, *_: object
    ) -> float:
        advance = font.char_width(cid) * fontsize * scaling
        a, b, c, d, _e, _f = matrix
        origin = apply_matrix_pt(matrix, (0, rise))
        stretch = math.hypot(a, b)
        size = abs(fontsize * (a * d - b * c)) / stretch if stretch else 0
        (x, y), paper = origin, self._paper
        if size > 0 and paper.left - _OVERHANG <= x <= paper.right and paper.top - _OVERHANG <= y <= paper.bottom:
            width = abs(advance) * stretch
            if width > _WIDEST_GLYPH_EM * size:
                size = width / _USUAL_GLYPH_EM
            angle = (round(math.degrees(math.atan2(b, a))) + (180 if fontsize * scaling < 0 else 0)) % 360
            left, baseline = turn(origin, angle)
            face = id(font), round(fontsize * scaling * stretch / size, 2)
            self.ink.glyphs.append(Glyph(_text(font, cid), left, left + width, baseline, size, angle, face))
            limits.PAGE_CHARACTERS.check(len(self.ink.glyphs), self._path)
        return advance

    def paint_path(
        self, graphicstate: PDFGraphicState, stroke: bool, fill: bool, evenodd: bool, path: Sequence[PathSegment]
    ) -> None:
        outlines: list[list[Point]] = []
        for operator, *operands in path:
            if operator == "m" or not outlines:
                outlines.append([])
            if operands:
                outlines[-1].append(apply_matrix_pt(self.ctm or MATRIX_IDENTITY, (operands[-2], operands[-1])))
            else:
                outlines[-1] += outlines[-1][:1]
        pen = graphicstate.linewidth if stroke else 0
        for outline in filter(None, outlines):
            left, low, right, high = Extent.around(outline)
            if high - low <= min(_THICKEST_RULE, right - left):
                self.ink.segments.append(((left, (low + high) / 2), (right, (low + high) / 2), high - low + pen))
            elif right - left <= _THICKEST_RULE:
                self.ink.segments.append((((left + right) / 2, low), ((left + right) / 2, high), right - left + pen))
            elif stroke:
                self.ink.segments += [(one, two, pen) for one, two in pairwise(outline)]


def _text(font: PDFFont, cid: int) -> str:
    try:
        text = font.to_unichr(cid).translate(_SYMBOL_FONT)
    except PDFUnicodeNotDefined:
        return UNKNOWN
    if text >= "\ufb00":  # ligatures and the italic letters of formulas
        return unicodedata.normalize("NFKC", text)
    return "-" if text == "\u00ad" else text if text.isprintable() else " "

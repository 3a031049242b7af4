"""What annotations and form fields do to a page, beyond what pdfium's picture shows of them."""

import ctypes
import html
import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from tablegen.read.grid import MARK_AUTHOR, Obstruction, PageBox, tidy
from tablegen.read.layout.geometry import Extent, around
from tablegen.read.layout.ink import ObstructedWord, PdfComment
from tablegen.read.pdf.objects import Handle

_WRITTEN = raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_STAMP
# Where one of these has no stored appearance, pdfium draws nothing, but other viewers make one up.
_MADE_UP = raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_POLYGON, raw.FPDF_ANNOT_POLYLINE
# The text of these describes them to a screen reader, or repeats that of another annotation.
_WITHOUT_COMMENT = raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_POPUP
_LINE_END_TAG, _TAG = re.compile(r"</p>|<br\b[^<>]*>"), re.compile(r"<[^<>]*>")
_LINE_PIECES = 200  # a line across a page is then cut into pieces narrower than a digit


def has_written_annotations(page: pdfium.PdfPage) -> bool:
    """Returns whether annotations may hold text, with none on a layer: pdfium draws those even if it is off."""
    on_layers = [raw.FPDFAnnot_HasKey(handle, b"OC") for handle, kind in _annotations(page) if kind in _WRITTEN]
    return bool(on_layers) and not any(on_layers)


def annotated_areas(page: pdfium.PdfPage) -> list[ObstructedWord]:
    """Returns the areas that are marked to be struck out or removed, or that only other viewers draw over."""
    areas = []
    for handle, kind in _annotations(page):
        is_drawn = _is_drawn(handle)
        is_filled_field = kind == raw.FPDF_ANNOT_WIDGET and raw.FPDFAnnot_HasKey(handle, b"V")
        if kind in (raw.FPDF_ANNOT_STRIKEOUT, raw.FPDF_ANNOT_REDACT):
            areas += [ObstructedWord(_middle(box), Obstruction.STRUCK_OUT) for box in _boxes(handle)]
        elif kind == raw.FPDF_ANNOT_LINE and not is_drawn:
            areas += [ObstructedWord(box, Obstruction.STRUCK_OUT) for box in _line_pieces(handle)]
        elif (kind in _MADE_UP or is_filled_field) and not is_drawn:
            areas += [ObstructedWord(box, Obstruction.COVERED) for box in _boxes(handle)]
    return areas


def field_areas(page: pdfium.PdfPage) -> list[ObstructedWord]:
    """Returns the areas of form fields, which pdfium draws only once they are made part of the page."""
    fields = [_boxes(handle)[0] for handle, kind in _annotations(page) if kind == raw.FPDF_ANNOT_WIDGET]
    return [ObstructedWord(box, Obstruction.COVERED) for box in fields]


def read_comments(page: pdfium.PdfPage, is_flattened: bool) -> list[PdfComment]:
    """Returns the lines of the comments. A text box that flattening has made part of the page is not read twice."""
    comments = []
    for handle, kind in _annotations(page):
        is_own = kind == raw.FPDF_ANNOT_HIGHLIGHT and _string(handle, b"T") == MARK_AUTHOR
        is_on_page = is_flattened and kind == raw.FPDF_ANNOT_FREETEXT and _is_drawn(handle)
        if not (kind in _WITHOUT_COMMENT or is_own or is_on_page):
            text = _string(handle, b"Contents") or _without_tags(_string(handle, b"RC"))
            box = PageBox(*around(_boxes(handle)))
            comments += [PdfComment(line, box) for line in map(tidy, text.splitlines()) if line]
    return comments


def _is_drawn(handle: Handle) -> bool:
    is_for_print_only = raw.FPDFAnnot_GetFlags(handle) & raw.FPDF_ANNOT_FLAG_NOVIEW
    return bool(raw.FPDFAnnot_HasKey(handle, b"AP")) and not is_for_print_only


def _string(handle: Handle, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(handle, key, None, 0)
    buffer = ctypes.create_string_buffer(size)
    raw.FPDFAnnot_GetStringValue(handle, key, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), size)
    return buffer.raw.decode("utf-16-le", errors="replace").replace("\0", "")


def _without_tags(rich_text: str) -> str:
    return html.unescape(_TAG.sub("", _LINE_END_TAG.sub("\n", rich_text)))


def _annotations(page: pdfium.PdfPage) -> Iterator[tuple[Handle, int]]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        if handle := raw.FPDFPage_GetAnnot(page, index):
            try:
                if not raw.FPDFAnnot_GetFlags(handle) & raw.FPDF_ANNOT_FLAG_HIDDEN:
                    yield handle, raw.FPDFAnnot_GetSubtype(handle)
            finally:
                raw.FPDFPage_CloseAnnot(handle)


def _boxes(handle: Handle) -> list[PageBox]:
    """Returns the lines of text that an annotation marks, or else its rectangle."""
    boxes, quad, rectangle = [], raw.FS_QUADPOINTSF(), raw.FS_RECTF()
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(handle)):
        raw.FPDFAnnot_GetAttachmentPoints(handle, index, quad)
        boxes.append(Extent.around([(quad.x1, quad.y1), (quad.x2, quad.y2), (quad.x3, quad.y3), (quad.x4, quad.y4)]))
    raw.FPDFAnnot_GetRect(handle, rectangle)
    whole = Extent.around([(rectangle.left, rectangle.top), (rectangle.right, rectangle.bottom)])
    return [PageBox(*box) for box in boxes or [whole]]


def _middle(box: PageBox) -> PageBox:
    """Shrinks the box of a line of text, which reaches into the lines above and below."""
    margin = min(box.right - box.left, box.top - box.bottom) / 4
    return PageBox(box.left + margin, box.bottom + margin, box.right - margin, box.top - margin)


def _line_pieces(handle: Handle) -> list[PageBox]:
    start, end = raw.FS_POINTF(), raw.FS_POINTF()
    if not raw.FPDFAnnot_GetLine(handle, start, end):
        return []
    points = np.linspace((start.x, start.y), (end.x, end.y), _LINE_PIECES).tolist()
    return [PageBox(*Extent.around(ends)) for ends in pairwise(points)]

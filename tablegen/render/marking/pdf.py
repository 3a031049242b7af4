"""Highlights with comments, added to a PDF whose pages stay as they are."""

import io
import logging
import re
from collections.abc import Sequence
from pathlib import Path

from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Highlight
from pypdf.constants import AnnotationFlag
from pypdf.generic import ArrayObject, FloatObject, NameObject, TextStringObject

from tablegen.errors import InputError, Place
from tablegen.read.files import is_picture
from tablegen.read.grid import MARK_AUTHOR
from tablegen.render.marking.marks import Mark
from tablegen.render.marking.picture import picture_as_pdf

# Without a handler, pypdf's remarks on harmless flaws of a file would reach the user's screen.
logging.getLogger("pypdf").addHandler(logging.NullHandler())

_MARGIN = 1.0  # points
_FIRST_WITH_HIGHLIGHTS = "%PDF-1.3"


def mark_pdf(source: Path, marks: Sequence[Mark]) -> bytes:
    """Returns the marked copy of a PDF, or of a picture file as a PDF."""
    content = source.read_bytes()
    pages = picture_as_pdf(content, source) if is_picture(content) else content
    file = io.BytesIO()
    try:
        reader = PdfReader(io.BytesIO(pages))
        writer = PdfWriter(clone_from=reader)
        writer.pdf_header = _header(reader)
        for mark in marks:
            assert mark.entry.page
            writer.add_annotation(mark.entry.page - 1, _highlight(mark))
        writer.write(file)
    except Exception as error:  # pypdf meets a damaged or protected file with errors of every kind
        raise InputError(
            "No marked copy can be made of this PDF: it is protected or damaged.",
            "Export it again without protection, or audit it without -o.",
            Place(source),
        ) from error
    return file.getvalue()


def _header(reader: PdfReader) -> str:
    """Gives the copy's PDF version. pypdf would write 1.3, whatever the pages hold."""
    is_version = re.fullmatch(r"%PDF-\d\.\d", reader.pdf_header)
    return max(reader.pdf_header, _FIRST_WITH_HIGHLIGHTS) if is_version else _FIRST_WITH_HIGHLIGHTS


def _highlight(mark: Mark) -> Highlight:
    box = mark.entry.box
    assert box
    left, bottom, right, top = box.left - _MARGIN, box.bottom - _MARGIN, box.right + _MARGIN, box.top + _MARGIN
    corners = ArrayObject(map(FloatObject, (left, top, right, top, left, bottom, right, bottom)))
    highlight = Highlight(rect=(left, bottom, right, top), quad_points=corners, highlight_color=mark.colour)
    highlight.flags = AnnotationFlag.PRINT
    highlight[NameObject("/Contents")] = TextStringObject(mark.comment)
    highlight[NameObject("/T")] = TextStringObject(MARK_AUTHOR)
    return highlight

"""Highlights with comments, added to a PDF whose pages stay as they are."""

from __future__ import annotations

import io
import logging
from collections.abc import Sequence
from pathlib import Path

from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Highlight
from pypdf.constants import AnnotationFlag
from pypdf.generic import ArrayObject, FloatObject, NameObject, TextStringObject

from tablegen.errors import InputError, Place
from tablegen.render.marking.marks import AUTHOR, Mark

# Without a handler, pypdf's remarks on harmless flaws of a file would reach the user's screen.
logging.getLogger("pypdf").addHandler(logging.NullHandler())

_MARGIN = 1.0  # points


def mark_pdf(source: Path, marks: Sequence[Mark]) -> bytes:
    file = io.BytesIO()
    try:
        writer = PdfWriter(clone_from=PdfReader(source))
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


def _highlight(mark: Mark) -> Highlight:
    box = mark.entry.box
    assert box
    left, bottom, right, top = box.left - _MARGIN, box.bottom - _MARGIN, box.right + _MARGIN, box.top + _MARGIN
    corners = ArrayObject(map(FloatObject, (left, top, right, top, left, bottom, right, bottom)))
    highlight = Highlight(rect=(left, bottom, right, top), quad_points=corners, highlight_color=mark.colour)
    highlight.flags = AnnotationFlag.PRINT
    highlight[NameObject("/Contents")] = TextStringObject(mark.comment)
    highlight[NameObject("/T")] = TextStringObject(AUTHOR)
    return highlight

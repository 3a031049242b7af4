"""Tells how much a shape looks like a digit or a letter, by the standard fonts that pdfium carries."""

import string
from contextlib import closing
from ctypes import c_ushort
from functools import cache
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from pypdfium2 import raw

from tablegen.read.pdf.camera import SAMPLE_SHAPE, Flags, Floats, PageCamera, Pixels, sample
from tablegen.read.pdf.objects import page_objects

CHARACTERS = string.digits + string.ascii_letters + "!#$%&()*+/<=>?@[]{}"  # those that have a shape of their own
DIGITS = slice(len(string.digits))
_FONTS = (
    b"Helvetica",
    b"Helvetica-Bold",
    b"Helvetica-Oblique",
    b"Times-Roman",
    b"Times-Bold",
    b"Times-Italic",
    b"Courier",
)
_SIZE, _PITCH = 10, 14  # points
_SHIFTS = np.array([(x, y, x, y) for x in (-1, -0.5, 0, 0.5) for y in (-0.5, 0, 0.5)])  # pdfium snaps glyphs to pixels


def likeness(stencil: Pixels, boxes: Floats, angle: int, *, at_a_glance: bool = False) -> NDArray[np.float32]:
    """Returns, for the shape in each box, its best correlation with each of CHARACTERS in any font, at `angle`.

    At a glance, only one position of each box is tried.
    """
    shifts = _SHIFTS.mean(axis=0, keepdims=True) if at_a_glance else _SHIFTS
    shapes = _features(sample(stencil, (boxes[:, None] + shifts).reshape(-1, 4), angle))
    return (shapes @ _models().T).reshape(len(boxes), -1, len(CHARACTERS)).max(axis=1)


def distinctness(digit: int, veil: Flags) -> float:
    """Returns how much a digit differs from the one most like it outside a `veil`, which is a grid over its box.

    The two digits that are most alike in full view have 1.
    """
    models = _models().reshape(len(_FONTS), len(CHARACTERS), -1)[:, DIGITS]
    differences = ((models[:, :, None] - models[:, None]) ** 2).mean(axis=0)
    rows, columns = (np.arange(new) * old // new for new, old in zip(SAMPLE_SHAPE, veil.shape, strict=True))
    is_open, is_other = ~veil[np.ix_(rows, columns)].ravel(), ~np.eye(len(differences), dtype=bool)
    return float((differences[digit, is_other[digit]] @ is_open).min() / differences[is_other].sum(axis=1).min())


def _features(shapes: NDArray[np.number]) -> NDArray[np.float32]:
    """Blurs shapes, so that the weight and the exact course of a stroke matter less, and scales them to length 1."""
    blurred = np.pad(shapes.astype(np.float32), ((0, 0), (1, 1), (1, 1)))
    blurred = blurred[:, :-2] + blurred[:, 1:-1] + blurred[:, 2:]
    blurred = blurred[:, :, :-2] + blurred[:, :, 1:-1] + blurred[:, :, 2:]
    flat = blurred.reshape(len(shapes), -1)
    flat -= flat.mean(axis=1, keepdims=True)
    return flat / np.maximum(np.linalg.norm(flat, axis=1, keepdims=True), 1)


@cache
def _models() -> NDArray[np.float32]:
    with closing(pdfium.PdfDocument.new()) as document:
        page = document.new_page(_PITCH * (len(CHARACTERS) + 2), _PITCH * (len(_FONTS) + 2))
        for row, font in enumerate(_FONTS, 1):
            for column, character in enumerate(CHARACTERS, 1):
                text = raw.FPDFPageObj_NewTextObj(document, font, _SIZE)
                raw.FPDFText_SetText(text, (c_ushort * 2)(ord(character), 0))
                raw.FPDFPageObj_Transform(text, 1, 0, 0, 1, _PITCH * column, _PITCH * row)
                raw.FPDFPage_InsertObject(page, text)
        camera = PageCamera(page, _SIZE / 3)
        boxes = camera.to_pixels(np.array([text.bounds() for text in page_objects(page, Path())]))
        return _features(sample(~camera.picture(), boxes))

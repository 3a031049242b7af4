"""Checks a page whose annotations and form fields were made part of it, so that their text can be read."""

import numpy as np
import pypdfium2 as pdfium

from tablegen.read.layout.ink import ObstructedWord
from tablegen.read.pdf.camera import USUAL_SIZE, PageCamera, Samples

_SAME_PICTURE = 64  # of 255 greys; flattening smooths the edges of an annotation differently


def look_alike(page: pdfium.PdfPage, flat: pdfium.PdfPage, fields: list[ObstructedWord]) -> bool:
    """Returns whether flattening has kept the page's looks outside its fields. It loses inherited fonts, for one."""
    camera = PageCamera(page, USUAL_SIZE)
    one, two = camera.picture().astype(np.int16), PageCamera(flat, USUAL_SIZE).picture().astype(np.int16)
    if one.shape != two.shape:
        return False
    differences = np.abs(one - two)
    for field in fields:
        left, top, right, bottom = camera.to_pixels(np.array(field.box)).clip(1, max(one.shape)).astype(int)
        differences[top - 1 : bottom + 2, left - 1 : right + 2] = 0
    spots = np.nonzero(differences >= _SAME_PICTURE)
    return _is_near(one, two, *spots) and _is_near(two, one, *spots)


def _is_near(one: Samples, two: Samples, rows: Samples, columns: Samples) -> bool:
    """Returns whether each of these pixels lies between its neighbours in the other picture, as on a moved edge."""
    padded = np.pad(two, 1, mode="edge")
    near = np.array([padded[rows + down, columns + right] for down in range(3) for right in range(3)])
    greys = one[rows, columns]
    return bool((np.abs(greys - greys.clip(near.min(axis=0), near.max(axis=0))) < _SAME_PICTURE).all())

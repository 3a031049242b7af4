"""The objects that pdfium makes of a page, with those inside forms, in the order of drawing."""

from collections.abc import Iterator
from ctypes import c_float
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from tablegen.read import limits
from tablegen.read.pdf.geometry import Extent, Point

Handle = Any  # one of pdfium's pointers


class Transform(NamedTuple):
    """A PDF matrix."""

    a: float = 1
    b: float = 0
    c: float = 0
    d: float = 1
    e: float = 0
    f: float = 0

    @property
    def determinant(self) -> float:
        return self.a * self.d - self.b * self.c

    def apply(self, x: float, y: float) -> Point:
        return self.a * x + self.c * y + self.e, self.b * x + self.d * y + self.f


class PageObject(NamedTuple):
    handle: Handle
    kind: int  # one of pdfium's FPDF_PAGEOBJ_ constants
    outer: Transform  # from the form that holds it to the page

    def transform(self) -> Transform:
        """Returns the matrix from the object's own coordinates to the page's."""
        own, (a, b, c, d, _, _) = raw.FS_MATRIX(), self.outer
        raw.FPDFPageObj_GetMatrix(self.handle, own)
        linear = own.a * a + own.b * c, own.a * b + own.b * d, own.c * a + own.d * c, own.c * b + own.d * d
        return Transform(*linear, *self.outer.apply(own.e, own.f))

    def bounds(self) -> Extent:
        sides = c_float(), c_float(), c_float(), c_float()
        raw.FPDFPageObj_GetBounds(self.handle, *sides)
        return Extent.around(self.outer.apply(*corner) for corner in Extent(*(s.value for s in sides)).corners())


def page_objects(page: pdfium.PdfPage, path: Path) -> list[PageObject]:
    """Returns the texts, paths, pictures and shadings of a page. A form is replaced by what it holds."""
    total = 0

    def walk(holder: Handle, count: int, member: Any, outer: Transform) -> Iterator[PageObject]:
        nonlocal total
        total += count
        limits.PAGE_OBJECTS.check(total, path)
        for index in range(count):
            handle = member(holder, index)
            found = PageObject(handle, raw.FPDFPageObj_GetType(handle), outer)
            if found.kind != raw.FPDF_PAGEOBJ_FORM:
                yield found
            elif (inner := found.transform()).determinant:
                yield from walk(handle, raw.FPDFFormObj_CountObjects(handle), raw.FPDFFormObj_GetObject, inner)

    return list(walk(page.raw, raw.FPDFPage_CountObjects(page), raw.FPDFPage_GetObject, Transform()))

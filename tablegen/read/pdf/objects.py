"""The objects that pdfium makes of a page, with those inside forms, in the order of drawing."""

import sys
from collections.abc import Callable, Iterator
from ctypes import c_float, c_uint
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from tablegen.read import limits
from tablegen.read.layout.geometry import Extent, Point

Handle = Any  # one of pdfium's pointers


def address(handle: Handle) -> int:
    return int.from_bytes(handle, sys.byteorder)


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
    form: "PageObject | None"

    def transform(self) -> Transform:
        """Returns the matrix from the object's own coordinates to the page's."""
        own, (a, b, c, d, _, _) = raw.FS_MATRIX(), self.outer
        raw.FPDFPageObj_GetMatrix(self.handle, own)
        if self.form is None:
            return Transform(own.a, own.b, own.c, own.d, own.e, own.f)
        linear = own.a * a + own.b * c, own.a * b + own.b * d, own.c * a + own.d * c, own.c * b + own.d * d
        return Transform(*linear, *self.outer.apply(own.e, own.f))

    def bounds(self) -> Extent:
        sides = c_float(), c_float(), c_float(), c_float()
        raw.FPDFPageObj_GetBounds(self.handle, *sides)
        return Extent.around(self.outer.apply(*corner) for corner in Extent(*(s.value for s in sides)).corners())

    def grey(self) -> float:
        """Returns the lightness of the colour that fills the object, from 0 to 255."""
        red, green, blue, alpha = c_uint(), c_uint(), c_uint(), c_uint()
        raw.FPDFPageObj_GetFillColor(self.handle, red, green, blue, alpha)
        return 0.3 * red.value + 0.59 * green.value + 0.11 * blue.value

    def may_clip(self, box: Extent) -> bool:
        """Returns whether the object or a form around it has a frame other than a rectangle around `box`."""
        clip, x, y = raw.FPDFPageObj_GetClipPath(self.handle), c_float(), c_float()
        for path in range(raw.FPDFClipPath_CountPaths(clip)):
            corners = set()
            for index in range(raw.FPDFClipPath_CountPathSegments(clip, path)):
                raw.FPDFPathSegment_GetPoint(raw.FPDFClipPath_GetPathSegment(clip, path, index), x, y)
                corners.add(self.outer.apply(x.value, y.value))
            frame = Extent.around(corners or [(0, 0)])
            if corners != set(frame.corners()) or Extent.around([*corners, *box.corners()]) != frame:
                return True
        return self.form is not None and self.form.may_clip(box)


def page_objects(page: pdfium.PdfPage, path: Path) -> list[PageObject]:
    """Returns the texts, paths, pictures and shadings of a page. A form is replaced by what it holds."""
    total = 0

    def walk(
        holder: Handle, count: int, member: Callable[[Handle, int], Handle], outer: Transform, form: PageObject | None
    ) -> Iterator[PageObject]:
        nonlocal total
        total += count
        limits.PAGE_OBJECTS.check(total, path)
        for index in range(count):
            handle = member(holder, index)
            found = PageObject(handle, raw.FPDFPageObj_GetType(handle), outer, form)
            if found.kind != raw.FPDF_PAGEOBJ_FORM:
                yield found
            elif (inner := found.transform()).determinant:
                yield from walk(handle, raw.FPDFFormObj_CountObjects(handle), raw.FPDFFormObj_GetObject, inner, found)

    return list(walk(page.raw, raw.FPDFPage_CountObjects(page), raw.FPDFPage_GetObject, Transform(), None))

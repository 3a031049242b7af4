"""Takes pictures of a page, with or without some of its objects."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from pypdfium2 import raw

from tablegen.read.grid import PageBox
from tablegen.read.pdf.objects import PageObject

Pixels = NDArray[np.uint8]
Floats = NDArray[np.float64]
Samples = NDArray[np.signedinteger]
Flags = NDArray[np.bool_]

FAINTEST = 16  # of 255 greys; a smaller difference gets lost in print
PALE_STROKE = 40  # of the same; a thin line is seen even in orange or green
SAMPLE_SHAPE = 16, 12  # rows and columns of one glyph: about one for each pixel of a digit
USUAL_SIZE = 10  # points, where the size of the text is not known
_PIXELS_PER_EM = 20  # a decimal point then has four pixels
_LEAST_SCALE = 1.5  # for footnotes on a page of large type
_MOST_PIXELS = 40_000_000
_WHITE, _BLACK = 255, 0


class PageCamera:
    """Shows what lies within the crop box, without the page's /Rotate."""

    def __init__(self, page: pdfium.PdfPage, text_size: float) -> None:
        self._page = page
        self.left_out: list[PageObject] = []  # of the pictures: the watermarks
        self.paper = PageBox(*page.get_bbox())
        width, height = max(self.paper.right - self.paper.left, 1), max(self.paper.top - self.paper.bottom, 1)
        self.scale = min(max(_PIXELS_PER_EM / text_size, _LEAST_SCALE), math.sqrt(_MOST_PIXELS / (width * height)))
        self._shape = math.ceil(height * self.scale), math.ceil(width * self.scale)
        self._scales = np.array([self._shape[1] / width, -self._shape[0] / height] * 2)
        self._origin = np.array([self.paper.left, self.paper.top] * 2)

    def picture(self, without: Sequence[PageObject] = ()) -> Pixels:
        """Returns the greys of the page with its annotations."""
        return self.whole_picture([*without, *self.left_out])

    def whole_picture(self, without: Sequence[PageObject] = ()) -> Pixels:
        """Returns the same with what is left out of the other pictures."""
        with _switched_off(without):
            return self._render(_WHITE, raw.FPDF_ANNOT)

    def stencil(self, without: Sequence[PageObject]) -> Pixels:
        """Returns how much paint lies on each pixel, whatever its colour."""
        with _switched_off([*without, *self.left_out]):
            # On a transparent ground pdfium would place the glyphs differently, by a part of a pixel.
            on_white, on_black = self._render(_WHITE, 0), self._render(_BLACK, 0)
        np.maximum(on_white, on_black, out=on_white)  # in place, since new memory for a page takes time
        on_white -= on_black
        return np.invert(on_white, out=on_white)

    def to_pixels(self, boxes: Floats) -> Floats:
        """Turns rows of left, bottom, right and top on the page into left, top, right and bottom in a picture."""
        return ((boxes - self._origin) * self._scales)[..., [0, 3, 2, 1]]

    def to_page(self, box: Sequence[float]) -> PageBox:
        return PageBox(*(np.array(box)[[0, 3, 2, 1]] / self._scales + self._origin).tolist())

    def _render(self, ground: int, flags: int) -> Pixels:
        height, width = self._shape
        pixels = np.full(self._shape, ground, np.uint8)
        bitmap = raw.FPDFBitmap_CreateEx(width, height, raw.FPDFBitmap_Gray, pixels.ctypes.data, width)
        if not bitmap:
            raise pdfium.PdfiumError("The page cannot be drawn.")
        try:
            upright = -raw.FPDFPage_GetRotation(self._page) % 4
            raw.FPDF_RenderPageBitmap(bitmap, self._page, 0, 0, width, height, upright, flags)
        finally:
            raw.FPDFBitmap_Destroy(bitmap)
        return pixels


@contextmanager
def _switched_off(objects: Sequence[PageObject]) -> Iterator[None]:
    for each in objects:
        raw.FPDFPageObj_SetIsActive(each.handle, False)
    yield
    for each in objects:
        raw.FPDFPageObj_SetIsActive(each.handle, True)


class Sampler:
    """Takes an even grid of pixels from each box, turned back by `angle`. Beyond the picture they are 0."""

    def __init__(self, shape: tuple[int, ...], boxes: Floats, angle: int = 0, step: int = 1) -> None:
        """`step` thins the grid out."""
        row_count, column_count = SAMPLE_SHAPE[::-1] if angle % 180 else SAMPLE_SHAPE
        rows, row_exists = _steps(boxes[:, 1], boxes[:, 3], row_count // step, shape[0])
        columns, column_exists = _steps(boxes[:, 0], boxes[:, 2], column_count // step, shape[1])
        self._places = (rows * shape[1])[:, :, None] + columns[:, None, :]
        is_inside = row_exists.all() and column_exists.all()
        self._exists = None if is_inside else row_exists[:, :, None] & column_exists[:, None, :]
        self._angle = angle

    def take(self, picture: NDArray[np.integer]) -> Samples:
        """Returns the samples in a type that also holds their differences."""
        samples = picture.take(self._places).astype(np.promote_types(picture.dtype, np.int16), copy=False)
        return np.rot90(samples if self._exists is None else samples * self._exists, -self._angle // 90, (1, 2))


def sample(picture: NDArray[np.integer], boxes: Floats, angle: int = 0, step: int = 1) -> Samples:
    return Sampler(picture.shape, boxes, angle, step).take(picture)


def _steps(low: Floats, high: Floats, count: int, length: int) -> tuple[NDArray[np.intp], Flags]:
    at = np.floor(low[:, None] + (high - low)[:, None] * ((np.arange(count) + 0.5) / count))
    return at.clip(0, length - 1).astype(np.intp), (at >= 0) & (at < length)

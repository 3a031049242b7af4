"""The picture of a page in shades of grey, from a picture file or from a PDF."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageOps

from tablegen.errors import InputError, Place
from tablegen.read import limits

_LONG_SIDE = 842  # points: a picture file is taken as a page as long as A4, as its own resolution is often made up
_PDF_DPI = 300
_MOST_RENDERED_PIXELS = 36e6  # A2 at that resolution


class PagePicture(NamedTuple):
    grey: np.ndarray
    to_page: np.ndarray  # 3 × 3, from its pixels to the page's own coordinates


def page_size(image: Image.Image) -> tuple[float, float]:
    """Returns the width and height, in points, of the page that a picture file stands for."""
    return image.width * _LONG_SIDE / max(image.size), image.height * _LONG_SIDE / max(image.size)


def picture_of_image(image: Image.Image) -> PagePicture:
    width, height = page_size(image)
    to_page = np.array([[width / image.width, 0, 0], [0, -height / image.height, height], [0, 0, 1]])
    return PagePicture(np.asarray(image.convert("L")), to_page)


def picture_of_page(page: pdfium.PdfPage) -> PagePicture:
    """Renders a page as a viewer shows it."""
    width, height = page.get_size()
    scale = min(_PDF_DPI / 72, math.sqrt(_MOST_RENDERED_PIXELS / (width * height)))
    bitmap = page.render(scale, grayscale=True)
    to_page = bitmap.get_posconv(page).to_page
    origin, across, down = (np.array(to_page(x, y)) for x, y in ((0, 0), (bitmap.width, 0), (0, bitmap.height)))
    steps = np.column_stack([(across - origin) / bitmap.width, (down - origin) / bitmap.height, origin])
    return PagePicture(np.array(bitmap.to_pil().convert("L")), np.vstack([steps, [0, 0, 1]]))


def open_images(content: bytes, path: Path, chosen: int | None = None) -> Iterator[tuple[int, Image.Image]]:
    """Gives the chosen page of a picture file, or all, with its number: upright, opaque, and in grey or RGB."""
    with _decoding(path):
        image = Image.open(io.BytesIO(content), formats=["PNG", "JPEG", "TIFF"])
        count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1  # other frames are previews
    if chosen is None:
        limits.PAGES.check(count, path)
    elif not 1 <= chosen <= count:
        remedy = f"Choose one from 1 to {count}." if count > 1 else "Leave out --page."
        raise InputError(f"The picture has no page {chosen}.", remedy, Place(path))
    for number in [chosen] if chosen else range(1, count + 1):
        with _decoding(path):
            image.seek(number - 1)
            limits.PICTURE_PIXELS.check(image.width * image.height, path)
            shown = _with_square_pixels(image, path)
        yield number, shown


@contextmanager
def _decoding(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of flaws in the metadata, and of sizes within our limit
            yield
    except InputError:
        raise
    except Image.DecompressionBombError:
        limits.PICTURE_PIXELS.check(math.inf, path)
    except Exception as error:  # Pillow meets a damaged file with errors of every kind
        raise InputError("The picture is damaged.", "Scan or save it again.", Place(path)) from error


def _with_square_pixels(image: Image.Image, path: Path) -> Image.Image:
    """Decodes a picture. A fax has twice as many pixels to the inch across as down."""
    across, down = map(float, image.info.get("dpi", (1, 1)))
    shown = _opaque(ImageOps.exif_transpose(image))
    if shown.size == image.size and down > 0 and 1.5 < across / down < 2.5:
        limits.PICTURE_PIXELS.check(image.width * image.height * across / down, path)
        return shown.resize((shown.width, round(shown.height * across / down)))
    return shown


def _opaque(image: Image.Image) -> Image.Image:
    if image.mode.startswith(("I", "F")):  # converting would cut off all shades above 255
        shades = np.asarray(image, np.float32)
        return Image.fromarray((np.maximum(shades, 0) * (255 / max(shades.max(), 1))).astype(np.uint8))
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")
    return image.convert("L" if image.mode in ("1", "L") else "RGB")

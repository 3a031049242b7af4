"""A picture file as a PDF, which can carry highlights with comments."""

import io
from pathlib import Path

from pypdf import PdfWriter

from tablegen.read.scan.pictures import open_images, page_size

_JPEG_QUALITY = 90  # keeps small type sharp


def picture_as_pdf(content: bytes, path: Path) -> bytes:
    """Returns a PDF with one page for each of the picture's, in the size to which its entries' boxes refer."""
    writer = PdfWriter()
    for _, image in open_images(content, path):
        page = io.BytesIO()
        image.save(page, "PDF", resolution=72 * image.width / page_size(image)[0], quality=_JPEG_QUALITY)
        writer.append(page)
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()

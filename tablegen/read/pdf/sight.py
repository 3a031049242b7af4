"""Finds what a reader sees on a page."""

from pypdfium2 import raw

from tablegen.read.pdf.ink import Ink
from tablegen.read.pdf.objects import page_objects
from tablegen.read.pdf.opening import PdfFile
from tablegen.read.pdf.strokes import read_segments
from tablegen.read.pdf.text_layer import read_glyphs


def read_ink(file: PdfFile, number: int) -> Ink:
    with file.page(number) as page:
        objects = page_objects(page, file.path)
        drawn = read_glyphs(page, [each for each in objects if each.kind == raw.FPDF_PAGEOBJ_TEXT], file.path)
        left, bottom, right, top = page.get_bbox()
        return Ink(
            [
                glyph
                for glyph, box, _ in drawn
                if box[2] >= left and box[0] <= right and box[3] >= bottom and box[1] <= top
            ],
            read_segments(objects, file.path),
            any(each.kind == raw.FPDF_PAGEOBJ_IMAGE for each in objects),
        )

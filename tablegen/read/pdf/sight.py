"""Finds what a reader sees on a page."""

from statistics import median

from pypdfium2 import raw

from tablegen.read.pdf.camera import PageCamera
from tablegen.read.pdf.ink import Ink
from tablegen.read.pdf.objects import page_objects
from tablegen.read.pdf.opening import PdfFile
from tablegen.read.pdf.strokes import read_segments, seen_parts
from tablegen.read.pdf.text_layer import read_glyphs


def read_ink(file: PdfFile, number: int) -> Ink:
    with file.page(number) as page:
        objects = page_objects(page, file.path)
        texts = [each for each in objects if each.kind == raw.FPDF_PAGEOBJ_TEXT]
        drawn = read_glyphs(page, texts, file.path)
        segments = read_segments(objects, file.path)
        camera = PageCamera(page, median([each.glyph.size for each in drawn] or [10]), file.path)
        left, bottom, right, top = camera.paper
        return Ink(
            [g for g, box, _ in drawn if box[2] >= left and box[0] <= right and box[3] >= bottom and box[1] <= top],
            seen_parts(segments, camera.picture(without=texts), camera),
            any(each.kind == raw.FPDF_PAGEOBJ_IMAGE for each in objects),
        )

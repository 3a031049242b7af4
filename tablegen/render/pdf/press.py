"""Makes a finished PDF fit for a press, as the theme asks: CMYK, bleed and crop marks.

The templates know nothing of this, except that a colour at the paper's edge overhangs it by the widest bleed.
"""

import io
import warnings
from collections.abc import Iterator
from itertools import product

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, NumberObject

from tablegen.errors import InputWarning
from tablegen.render.pdf.separation import CMYK, Separator, content_of, entry, numbers
from tablegen.render.theme import POINTS_PER_MM, Press, Theme

_LEAST_OFFSET, _CLEARANCE, _MARK, _BORDER = (mm * POINTS_PER_MM for mm in (2, 1, 5, 2))  # from the trim outwards
_HAIRLINE = 0.25
_REGISTRATION = "/Registration"


def pressed(pdf: bytes, theme: Theme, *, is_trimmed: bool) -> bytes:
    """Only a PDF that `is_trimmed` gets bleed and crop marks. A table or chart is placed on another's page."""
    reader, separator = PdfReader(io.BytesIO(pdf)), Separator(theme.colours.known_inks())
    for page in _pages(reader):
        if theme.press.cmyk:
            separator.separate(page)
        if is_trimmed:
            _enlarge(page, theme.press)
    if separator.leaves_rgb:
        problem = "The logo, or a picture of a product, stays RGB in the CMYK booklet."
        remedy = "Give it as an SVG without pixels or as a CMYK JPEG, or have the print shop convert it."
        warnings.warn(f"{problem} {remedy}", InputWarning, stacklevel=2)
    # Cloning takes along only what is still referred to, and so leaves the RGB profile behind.
    writer, file = PdfWriter(clone_from=reader), io.BytesIO()
    writer.pdf_header = reader.pdf_header
    writer.write(file)
    return file.getvalue()


def _pages(reader: PdfReader) -> Iterator[DictionaryObject]:
    """Yields the pages themselves. What the reader lists are copies, and changes to those would be lost."""
    for copy in reader.pages:
        page = copy.indirect_reference and copy.indirect_reference.get_object()
        assert isinstance(page, DictionaryObject)
        yield page


def _enlarge(page: DictionaryObject, press: Press) -> None:
    """Lets the paper grow around the page. Its origin stays, so that links and bookmarks keep their places."""
    (*_, width, height), bleed = map(float, page.get("/MediaBox", ())), press.bleed * POINTS_PER_MM
    offset = max(bleed, _LEAST_OFFSET) + _CLEARANCE
    paper = offset + _MARK + _BORDER if press.crop_marks else bleed
    for name, margin in {"/TrimBox": 0, "/BleedBox": bleed, "/MediaBox": paper}.items():
        page[NameObject(name)] = numbers([-margin, -margin, width + margin, height + margin])
    clip = f"q {-bleed:.4f} {-bleed:.4f} {width + 2 * bleed:.4f} {height + 2 * bleed:.4f} re W n\n"
    marks = _crop_marks(width, height, offset) if press.crop_marks else ""
    content_of(page).set_data(clip.encode() + content_of(page).get_data() + f"\nQ\n{marks}".encode())
    if press.crop_marks:
        entry(entry(page, "/Resources"), "/ColorSpace")[NameObject(_REGISTRATION)] = _on_all_plates()


def _crop_marks(width: float, height: float, offset: float) -> str:
    lines = []
    for (x, across), (y, up) in product([(0, -1), (width, 1)], [(0, -1), (height, 1)]):
        lines.append(f"{x + across * offset:.4f} {y:.4f} m {x + across * (offset + _MARK):.4f} {y:.4f} l")
        lines.append(f"{x:.4f} {y + up * offset:.4f} m {x:.4f} {y + up * (offset + _MARK):.4f} l")
    return f"/Artifact BMC q {_REGISTRATION} CS 1 SCN {_HAIRLINE} w {' '.join(lines)} S Q EMC\n"


def _on_all_plates() -> ArrayObject:
    look = {"/FunctionType": NumberObject(2), "/Domain": numbers([0, 1]), "/N": NumberObject(1)}
    look |= {"/C0": numbers([0] * 4), "/C1": numbers([1] * 4)}
    function = DictionaryObject({NameObject(key): value for key, value in look.items()})
    return ArrayObject([NameObject("/Separation"), NameObject("/All"), CMYK, function])

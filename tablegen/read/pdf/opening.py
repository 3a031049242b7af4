"""Opens a PDF with pdfium, for one thread at a time."""

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from threading import RLock

import pypdfium2 as pdfium
from pypdfium2 import raw

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.pdf.objects import page_objects

_PDFIUM = RLock()  # pdfium must not run in two threads at once, even on different files
_THUMBNAIL = 20  # pixels
_SQUARE_METRES = (0.0254 / 72) ** 2  # of a square point
_HEAVY_PAGE = 1_000_000  # bytes of drawing instructions; fewer hardly make too many objects


class PdfFile:
    """An open PDF. Its pages count from 1."""

    def __init__(self, document: pdfium.PdfDocument, content: bytes, path: Path) -> None:
        self.path = path
        self.content = content
        self._document = document

    def page_numbers(self, chosen: int | None) -> range:
        """Returns the number of the chosen page, or those of all pages."""
        count = len(self._document)
        if chosen is None:
            limits.PAGES.check(count, self.path)
            return range(1, count + 1)
        if not 1 <= chosen <= count:
            raise InputError(f"The PDF has no page {chosen}.", f"Choose one from 1 to {count}.", Place(self.path))
        return range(chosen, chosen + 1)

    def check_limits(self, numbers: range) -> dict[int, int]:
        """Refuses a page that is too large before any is read, so that nobody waits for the refusal of the last.

        Returns the bytes of each page's drawing instructions.
        """
        # Imported late, since a process that only looks at pages has no use for pypdf, which is slow to import.
        from tablegen.read.pdf.unpacking import StreamGauge

        gauge, sizes = StreamGauge(self.content, self.path), {}
        for number in numbers:
            with self._naming(number):
                limits.PAGE_AREA.check(math.prod(self._document.get_page_size(number - 1)) * _SQUARE_METRES, self.path)
                sizes[number] = gauge.check_page(number)
            if sizes[number] > _HEAVY_PAGE:
                with self.page(number) as page:
                    page_objects(page, self.path)
        return sizes

    @contextmanager
    def page(self, number: int) -> Iterator[pdfium.PdfPage]:
        """Loads a page afresh, so that it has none of the changes that an earlier look made to its objects."""
        with self._naming(number), closing(self._document[number - 1]) as page:
            yield page

    @contextmanager
    def _naming(self, number: int) -> Iterator[None]:
        """Adds the page to the place of a refusal."""
        try:
            yield
        except InputError as error:
            raise InputError(error.problem, error.remedy, Place(self.path, part=f"page {number}")) from None

    @contextmanager
    def flat_page(self, number: int) -> Iterator[pdfium.PdfPage]:
        """Loads a page from a copy of the file, with its annotations and form fields made part of it."""
        with closing(pdfium.PdfDocument(self.content)) as copy:
            with closing(copy[number - 1]) as page:
                page.render(scale=_THUMBNAIL / max(page.get_size())).close()  # makes the appearances that are missing
                page.set_mediabox(*page.get_bbox())  # flattening forgets a box that the page inherits
                raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
            with closing(copy[number - 1]) as page:
                yield page


@contextmanager
def open_pdf(content: bytes, path: Path) -> Iterator[PdfFile]:
    with _PDFIUM:
        try:
            with closing(pdfium.PdfDocument(content)) as document:
                yield PdfFile(document, content, path)
        except pdfium.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise InputError("The PDF is locked with a password.", "Save a copy without it.", Place(path)) from None
            raise InputError("The PDF is damaged.", "Export or download it again.", Place(path)) from error

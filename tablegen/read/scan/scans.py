"""The pages of one file that are read from their pictures. The heavy libraries are imported with the first of them."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from tablegen.read.grid import Entry, FileContents
from tablegen.read.layout.ink import Ink

if TYPE_CHECKING:
    from tablegen.read.pdf.opening import PdfFile
    from tablegen.read.scan.page import ScannedPage
    from tablegen.read.scan.pictures import PagePicture


class Scans:
    """Gives the ink of pages for the layout, and afterwards puts the entries back where they stand on those pages."""

    def __init__(self) -> None:
        self._pages: dict[int, ScannedPage] = {}

    def read_pdf_page(self, file: PdfFile, number: int) -> Ink:
        from tablegen.read.scan.pictures import picture_of_page

        with file.page(number) as page:
            picture = picture_of_page(page)
        return self.read(picture, number)

    def read(self, picture: PagePicture, number: int) -> Ink:
        from tablegen.read.scan.page import read_picture

        self._pages[number] = read_picture(picture, number)
        return self._pages[number].ink

    def placed(self, contents: FileContents) -> FileContents:
        """Moves the entries of scanned pages from their straightened sheets to the pages, and marks uncertain ones."""
        if not self._pages:
            return contents

        def placed(entry: Entry) -> Entry:
            return self._pages[entry.page].placed(entry) if entry.page in self._pages else entry

        return replace(contents.with_entries(placed), scanned_pages=sorted(self._pages))

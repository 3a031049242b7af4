"""How large an input may be. Each limit lies far above real use; docs/reference/reading-files.md states them."""

from pathlib import Path
from typing import NamedTuple

from tablegen.errors import InputError, Place


class SizeLimit(NamedTuple):
    most: int
    unit: str
    remedy: str

    def check(self, amount: float, path: Path) -> None:
        if amount > self.most:
            raise InputError(f"The file exceeds the limit of {self.most:,} {self.unit}.", self.remedy, Place(path))


MEGABYTE = 1_000_000
_SMALLER_FILE = "Save the tables that you need in a file of their own."

FILE_SIZE = SizeLimit(200, "MB", _SMALLER_FILE)
TEXT_SIZE = SizeLimit(20, "MB of text", _SMALLER_FILE)
UNPACKED_SIZE = SizeLimit(200, "MB when unpacked", _SMALLER_FILE)
CELLS = SizeLimit(1_000_000, "cells", _SMALLER_FILE)
XML_ELEMENTS = SizeLimit(5_000_000, "XML elements in one part of a workbook", _SMALLER_FILE)
PAGES = SizeLimit(1_000, "pages", "Choose one with --page, or save the pages that you need as a PDF of their own.")
PAGE_CONTENT = SizeLimit(20, "MB of drawing instructions on one page", "Export the table without the drawings.")
PAGE_CHARACTERS = SizeLimit(100_000, "characters on one page", "Print the table on several pages.")
PAGE_OBJECTS = SizeLimit(200_000, "texts, shapes and pictures on one page", PAGE_CONTENT.remedy)
PAGE_POINTS = SizeLimit(1_000_000, "points in the shapes of one page", PAGE_CONTENT.remedy)
PICTURE_PIXELS = SizeLimit(100_000_000, "pixels in one picture", "Save it with a lower resolution, such as 300 dpi.")
PAGE_AREA = SizeLimit(4, "square metres for one page", "Print the table on smaller pages.")

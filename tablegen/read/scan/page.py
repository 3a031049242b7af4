"""Reads the picture of a page, and puts what was found in it back where it stands on that page."""

from dataclasses import replace

import numpy as np

from tablegen.classes import frozen
from tablegen.progress import report_progress
from tablegen.read.grid import Entry, PageBox
from tablegen.read.layout.geometry import Extent, Point
from tablegen.read.layout.ink import Ink
from tablegen.read.scan.contrast import find_contrast
from tablegen.read.scan.glyphs import POINTS_PER_PIXEL, as_ink, on_sheet
from tablegen.read.scan.networks import detect_text
from tablegen.read.scan.pictures import PagePicture
from tablegen.read.scan.raster import Pixels
from tablegen.read.scan.reading import is_upside_down, read_snippets
from tablegen.read.scan.rules import SeenRule, find_rules
from tablegen.read.scan.snippets import PageInk
from tablegen.read.scan.straighten import straighten
from tablegen.read.scan.strays import doubt_watermarked, read_strays
from tablegen.read.scan.symbols import restore_letters
from tablegen.read.scan.watermarks import Watermark, lift_watermark


@frozen
class ScannedPage:
    ink: Ink  # on a straightened sheet of its own
    doubts: list[Point]  # the middle of each uncertain word on that sheet
    to_page: np.ndarray  # 3 × 3, from the sheet to the page

    def placed(self, entry: Entry) -> Entry:
        """Returns an entry that was laid out from `ink` with its box on the page, and says whether it is uncertain."""
        if not entry.box:
            return entry
        left, bottom, right, top = entry.box
        is_uncertain = any(left <= x <= right and bottom <= y <= top for x, y in self.doubts)
        corners = self.to_page @ np.array([[left, left, right, right], [bottom, top, bottom, top], [1, 1, 1, 1]])
        box = PageBox(*Extent.around(corners[:2].T.tolist()))
        return replace(entry, box=box, is_from_picture=True, is_uncertain=is_uncertain)


def read_picture(picture: PagePicture, number: int) -> ScannedPage:
    task = f"Reading page {number} from its picture"
    report_progress(task, 0, 1)
    try:
        sheet = straighten(picture.grey)
        ink, rules, watermark = _find_ink(sheet.grey)
        if is_upside_down(ink):
            sheet = sheet.upside_down()
            ink, rules, watermark = _find_ink(sheet.grey)
        lines, unread = read_snippets(ink, task)
        lines += read_strays(lines, unread, ink)
        lines += doubt_watermarked(lines, watermark) if watermark else []
        restore_letters([word for line in lines for word in line])
    finally:
        report_progress(task, 1, 1)
    doubts = [on_sheet(word.box.x, word.box.y) for line in lines for word in line if word.is_uncertain]
    to_pixels = np.diag([1 / POINTS_PER_PIXEL, -1 / POINTS_PER_PIXEL, 1])
    return ScannedPage(as_ink(lines, rules), doubts, picture.to_page @ sheet.to_original @ to_pixels)


def _find_ink(grey: Pixels) -> tuple[PageInk, list[SeenRule], Watermark | None]:
    grey, watermark = lift_watermark(grey)
    strips = detect_text(grey)
    contrast = find_contrast(grey, strips)
    rules, ruled = find_rules(contrast, strips)
    return PageInk(contrast, ruled, strips), rules, watermark

"""Finds the text of watermarks: pale, large or slanted, and across other text."""

from collections import defaultdict

import numpy as np

from tablegen.read.layout.geometry import WATERMARK_SIZE
from tablegen.read.pdf.camera import PageCamera
from tablegen.read.pdf.objects import PageObject
from tablegen.read.pdf.sightings import Sighting, as_rows

MOST_CONTRAST = 140  # of 255 greys; black at half its strength leaves the text under it legible
_MOST_STYLES = 8  # each costs a picture of the page
_MOST_TRIED = 500  # glyphs of one style, of which one must lie across other text


def find_watermarks(sightings: list[Sighting], texts: list[PageObject], camera: PageCamera) -> set[int]:
    """Returns the indices of the texts that are watermarks."""
    suspects = _across_other_text(sightings)
    if not suspects:
        return set()
    picture = camera.picture().astype(np.int16)
    found: set[int] = set()
    for owners in suspects:
        darkening = camera.picture(without=[texts[owner] for owner in owners]) - picture
        # An opaque one lightens the text and the rules that it crosses, but mostly it lies on paper.
        is_mostly_pale = 2 * np.count_nonzero(darkening < -MOST_CONTRAST) < np.count_nonzero(darkening > 0)
        if (
            darkening.any()
            and darkening.max() <= MOST_CONTRAST
            and (is_mostly_pale or darkening.min() >= -MOST_CONTRAST)
        ):
            found |= owners
    return found


def _across_other_text(sightings: list[Sighting]) -> list[set[int]]:
    """Returns the texts of each large or slanted style of which a glyph lies across an ordinary one."""
    upright = [each.glyph.size for each in sightings if not each.glyph.angle % 90]
    if not upright:
        return []
    large = WATERMARK_SIZE * float(np.median(upright))
    styles: dict[tuple[int, int, int], list[Sighting]] = defaultdict(list)
    ordinary = []
    for each in sightings:
        glyph = each.glyph
        if glyph.size >= large or glyph.angle % 90:
            styles[glyph.font[0], round(glyph.size), glyph.angle].append(each)
        else:
            ordinary.append(each.box)
    if not styles:
        return []
    x, y = as_rows(ordinary).reshape(-1, 2, 2).mean(axis=1).T

    def lies_across(glyphs: list[Sighting]) -> bool:
        tried = glyphs[:: 1 + len(glyphs) // _MOST_TRIED]
        left, bottom, right, top = as_rows(each.box for each in tried).T[..., None]
        return bool(((left < x) & (x < right) & (bottom < y) & (y < top)).any())

    return [{each.owner for each in glyphs} for glyphs in styles.values() if lies_across(glyphs)][:_MOST_STYLES]

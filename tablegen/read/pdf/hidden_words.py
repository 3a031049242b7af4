"""Brings the words that a page hides or obstructs together with its tables."""

from dataclasses import replace

import numpy as np

from tablegen.read.grid import Entry, FileContents
from tablegen.read.layout.cells import PdfTable
from tablegen.read.layout.geometry import Extent
from tablegen.read.layout.ink import HiddenWord, Ink, ObstructedWord
from tablegen.read.layout.page import tables_of

_STAND_IN_REACH_EM = 5  # a table's title, or its last row or column, lies this near to the rest of it


def with_hidden_cells(ink: Ink) -> Ink:
    """Adds the hidden words that leave a gap in a table, or for which something else stands near one."""
    tables = tables_of(ink) if ink.hidden and not ink.is_scrambled else []
    added = [word for word in ink.hidden if any(_belongs_to(word, table, angle) for angle, table in tables)]
    return replace(
        ink,
        glyphs=ink.glyphs + [glyph for word in added for glyph in word.glyphs],
        obstructed=ink.obstructed + [ObstructedWord(word.box, word.obstruction) for word in added],
    )


def _belongs_to(word: HiddenWord, table: PdfTable, angle: int) -> bool:
    extent = Extent(*word.box).turned(angle)
    if word.has_stand_in:
        return table.extent.meets(extent, _STAND_IN_REACH_EM * word.glyphs[0].size)
    places = [extent._replace(left=column.left, right=column.right) for column in table.columns]
    places = [place for place in places if place.meets(extent) and place.meets(table.extent)]
    is_gap = len(places) == 1 and not any(cell.extent.meets(places[0]) for cell in table.cells)
    return is_gap and word.glyphs[0].angle == angle


def with_obstructions(contents: FileContents, words: dict[int, list[ObstructedWord]]) -> FileContents:
    """Gives each entry the obstruction of the first of its page's `words` that lies in its box."""
    if not any(words.values()):
        return contents
    middles = {page: np.reshape([word.box for word in on], (-1, 2, 2)).mean(axis=1) for page, on in words.items()}

    def marked(entry: Entry) -> Entry:
        if entry.text and entry.box and entry.page and words.get(entry.page):
            points = middles[entry.page]
            is_inside = ((points >= entry.box[:2]) & (points <= entry.box[2:])).all(axis=1)
            if is_inside.any():
                return replace(entry, obstruction=words[entry.page][is_inside.argmax()].obstruction)
        return entry

    return contents.with_entries(marked)

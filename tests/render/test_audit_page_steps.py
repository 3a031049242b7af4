"""The web page stores one derivation for many cells. Put together, each must be what `explain` gives for that cell."""

import json
import re
from html import unescape

from helpers import book

from tablegen.render.html.inline import mathml, text_html
from tablegen.render.html.panels import Pieces
from tablegen.report.audit_page_workings import Workings
from tablegen.report.explanation import Working


def characters(html):
    return re.sub(r"<[^>]*>|\s", "", html.replace("&nbsp;", ""))


def differing(cells, language):
    workings, pieces = Workings(language), Pieces(language)
    numbers = [pieces.number(workings.of(cell)[0]) for cell in cells]
    stored = json.loads(pieces.json())

    def filled(number, case):
        piece = stored[number] if isinstance(stored[number], str) else stored[number][case]
        return re.sub(r"<#(\d+)>", lambda hole: filled(int(hole[1]), case), piece)

    for cell, number in zip(cells, numbers, strict=True):
        alone, html = Working(cell, language), filled(number, cell.case)
        boxes = [box for layout in (alone.inputs(), *alone.modes()) for box in layout.boxes if box.row]
        expected = [text_html(text, language) for box in boxes for text in box.lines]
        expected += ["=".join(map(mathml, alone.sides(step))) for step in alone.steps]
        shown = re.sub(r"<thead>.*?</thead>|<small>.*?</small>|<h2>.*?</h2>|<p>.*", "", html)
        if unescape(characters(shown)) != unescape(characters("".join(expected))):
            yield cell.id, characters(shown), characters("".join(expected))


def test_a_shared_derivation_is_that_of_each_of_its_cells():
    cells = [cell for table in book("hbs").tables for cell in table.results if cell.has_value][::19]
    assert len(cells) > 100 and list(differing(cells, "de")) == []

"""A document as the JSON that the Typst template sets."""

import math
from collections.abc import Callable

from tablegen.catalog.schema import Sketch
from tablegen.render.document import Document
from tablegen.render.measure import ems
from tablegen.render.pdf.grid import RichText, rich
from tablegen.render.pdf.long_document import PlacedPart, long_pdf
from tablegen.render.pdf.part import MM_PER_EM, Charts, PageArea, PartSetter
from tablegen.render.sketch_words import sketch_description
from tablegen.render.sketches import sketch_svg
from tablegen.render.theme import PAPER_MM, Style
from tablegen.render.typesetting import logo_name, template_colours, typeset
from tablegen.text import Phrase, phrase

_MARGIN_MM = 17
_CONTENTS_LINE_MM = 4.9
_MOST_CELLS_AT_ONCE = 10_000  # for which Typst takes about 300 MB


def pdf_job(document: Document, style: Style, charts: Charts | None = None) -> Callable[[], bytes]:
    """Prepares everything, and leaves only Typst's share, which can run on another core."""
    theme, sketches = style.theme, dict[Sketch, int]()

    def text(words: Phrase) -> RichText:
        return rich(words, style.language)

    banner = document.banner if document.banner_holds_throughout else None
    footer = [line for line in (theme.footer, banner, document.notice) if line]
    width, height = PAPER_MM[theme.paper]
    room = (width - 2 * _MARGIN_MM - 18) / theme.breadth
    footer_lines = sum(math.ceil(ems(line, style.language) * MM_PER_EM / room) for line in footer)
    head, foot = 24 if theme.logo else 21, min(20 + 4.6 * max(footer_lines - 2, 0), 60)
    upright = PageArea(width - 2 * _MARGIN_MM, height - head - foot)
    sideways = PageArea(height - 2 * _MARGIN_MM, width - head - foot)
    parts = document.parts
    setter = PartSetter(parts, style, charts or {}, upright, sideways, lambda s: sketches.setdefault(s, len(sketches)))
    entries = [
        PlacedPart(setter.data(part), "" if index else text(division.title), 2 if division.title else 1)
        for division in document.divisions
        for index, part in enumerate(division.parts)
    ]
    chapters = sum(bool(division.title) for division in document.divisions)
    data = {
        "language": style.language,
        "paper": (width, height),
        "margin": _MARGIN_MM,
        "head": head,
        "foot": foot,
        "fonts": theme.families,
        "colours": template_colours(theme),
        "logo": logo_name(theme),
        "footer": list(map(text, footer)),
        "cover": document.has_cover,
        "title": text(document.title),
        "plain_title": style.plain(document.title),
        "subtitle": text(document.subtitle),
        "facts": [[text(name), text(value)] for name, value in document.facts],
        "banner": text(document.banner),
        "introduction": list(map(text, document.introduction)),
        "contents": text(phrase("Contents")),
        # Contents that would not fit on a page name the chapters alone. The bookmarks have every table.
        "contents_depth": 1 if chapters > 2 and (len(parts) + chapters) * _CONTENTS_LINE_MM > upright.height else 2,
        "continued": text(phrase("continued")),
        "see_page": text(phrase("See page")),
        "sketches": [sketch_data(sketch, style) for sketch in sketches],
    }
    if is_long(document):
        return lambda: long_pdf(data, entries, theme)
    return lambda: typeset("document.typ", data | {"front": True, "entries": entries}, theme)


def is_long(document: Document) -> bool:
    return sum(len(layout.boxes) for part in document.parts for layout in part.layouts) > _MOST_CELLS_AT_ONCE


def sketch_data(sketch: Sketch, style: Style) -> dict[str, str]:
    colours = style.theme.colours
    return {"svg": sketch_svg(sketch, colours.ink, colours.accent), "alt": style.plain(sketch_description(sketch))}

"""One table alone, at an exact width, as SVG, PNG or PDF."""

import base64
import math
import re
from typing import Literal

from tablegen.catalog.schema import Sketch
from tablegen.render.document import Part, numbered_title, sketch_width
from tablegen.render.measure import column_extents
from tablegen.render.pdf.document import sketch_data
from tablegen.render.pdf.grid import RichText, grid_data, height_mm, rich, type_size
from tablegen.render.png import PRINT_PPI, with_resolution
from tablegen.render.theme import PAPER_MM, POINTS_PER_MM, Style
from tablegen.render.typesetting import template_colours, typeset
from tablegen.render.xml_text import escaped
from tablegen.text import Phrase, join

PictureKind = Literal["svg", "png", "pdf"]
PICTURE_KINDS: tuple[PictureKind, ...] = ("svg", "png", "pdf")

_MARGINS_MM = 34  # of the booklet's pages
_NARROWEST_MM = 40  # for the title and the notes
_SMALLEST_TYPE = 6  # pt, as in the densest of makers' brochures
_MOST_LINES, _LONG_LINE_EMS, _GAP_EMS = 1.7, 24, 0.6  # a cell's text takes two lines, unless these are long
_SMALL_TYPE = 6.5  # pt
_LARGEST_NOTES = 8  # pt
_SIZE = re.compile(r' (?:width|height)="[^"]*"')
_SIZE_IN_POINTS = re.compile(r'(width|height)="([\d.]+)pt"')
_EMBEDDED_SVG = re.compile(r'<image ([^>]*?)xlink:href="data:image/svg\+xml;base64,([^"]*)"([^>]*?)/>')


def least_width(part: Part, style: Style) -> int:
    """Gives the width in whole mm at which the table's type is just large enough to read."""
    return max(_NARROWEST_MM, math.ceil(_SMALLEST_TYPE / _type_size(part, style, 1)))


def usual_width(part: Part, style: Style) -> float:
    """Gives the width of the booklet's text, or more if the table needs it."""
    return max(PAPER_MM[style.theme.paper][0] - _MARGINS_MM, least_width(part, style))


def table_height(part: Part, style: Style, width: float) -> float:
    """Estimates the height of the part's tables in mm."""
    room, size = width / style.theme.breadth, _type_size(part, style, width)
    return sum(height_mm(layout, style.language, room, size) for layout in part.layouts)


def _type_size(part: Part, style: Style, width: float) -> float:
    """Makes the type small before a row's words wrap, and smaller still before they take many lines."""
    room, sizes = width / style.theme.breadth, []
    for layout in part.layouts:
        least, natural = column_extents(layout, style.language)
        wrapped = [max(a, min(b / _MOST_LINES, _LONG_LINE_EMS)) for a, b in zip(least, natural, strict=True)]
        unwrapped_size, wrapped_size = (
            room * POINTS_PER_MM / sum(each + _GAP_EMS for each in ems) for ems in (natural, wrapped)
        )
        sizes += [type_size(layout, style.language, room), max(unwrapped_size, _SMALL_TYPE), wrapped_size]
    return min(sizes)


def table_picture(part: Part, style: Style, width: float, kind: PictureKind) -> bytes:
    """Sets the part's tables with their words, but without its equations. `width` is in mm."""
    data = _data(part, style, width) | {"transparent": kind == "svg"}
    # Typst rounds pixels up or down, so the resolution is made to give a whole number of them.
    pixels = round(width / 25.4 * PRINT_PPI)
    made = typeset("table.typ", data, style.theme, kind, ppi=pixels / width * 25.4)
    if kind == "svg":
        title, words = numbered_title(part), join(" ", [*part.banners, *part.footnotes, *part.notes])
        return _for_layout_programs(made.decode(), style.plain(title), style.plain(words)).encode()
    return with_resolution(made) if kind == "png" else made


def _data(part: Part, style: Style, width: float) -> dict[str, object]:
    language, theme, sketches = style.language, style.theme, dict[Sketch, int]()

    def texts(lines: list[Phrase]) -> list[RichText]:
        return [rich(line, language) for line in lines if line]

    def sketch(wanted: Sketch) -> int:
        return sketches.setdefault(wanted, len(sketches))

    room, size = width / theme.breadth, _type_size(part, style, width)
    return {
        "layouts": [grid_data(layout, language, room, size, sketch) for layout in part.layouts],
        "sketch": sketch(part.sketch) if part.sketch else None,
        "sketch_width": min(sketch_width(part.sketch), width / 3) if part.sketch else 0,
        "sketches": [sketch_data(each, style) for each in sketches],
        "width": width,
        "language": language,
        "fonts": theme.families,
        "colours": template_colours(theme),
        "note_size": min(size, _LARGEST_NOTES),
        "title": rich(numbered_title(part), language),
        "plain_title": style.plain(numbered_title(part)),
        "subtitle": rich(part.subtitle, language),
        "banners": texts(part.banners),
        "lead": texts(part.lead),
        "notes": texts([*part.footnotes, *part.notes]),
        "closing": texts(part.closing),
    }


def _for_layout_programs(svg: str, title: str, description: str) -> str:
    """Gives the size in mm, says in text what the outlines of the letters show, and unpacks the sketches."""
    svg = _SIZE_IN_POINTS.sub(_in_mm, svg, count=2)
    title, description = escaped(title), escaped(description)
    svg = _EMBEDDED_SVG.sub(_unpacked, svg)
    return svg.replace(">", f' role="img"><title>{title}</title><desc>{description}</desc>', 1)


def _in_mm(size: re.Match[str]) -> str:
    return f'{size[1]}="{round(float(size[2]) / POINTS_PER_MM, 3):g}mm"'


def _unpacked(image: re.Match[str]) -> str:
    """Draws a sketch in place, since not every program shows an SVG that is a picture within an SVG."""
    placing, encoded, size = image.groups()
    root, _, content = base64.b64decode(encoded).decode().partition(">")
    content = re.sub(r'( id="|url\(#|href="#)', rf"\1at{image.start()}-", content)  # one sketch may stand twice
    return f"<g {placing}>{_SIZE.sub('', root)}{size}>{content}</g>"

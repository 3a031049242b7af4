"""A document as the JSON that the Typst template sets."""

import math
from collections.abc import Callable, Mapping

from tablegen.catalog.schema import Sketch
from tablegen.render.document import Document, Equation, Part, numbered_title, sketch_width
from tablegen.render.measure import ems
from tablegen.render.pdf.grid import SMALLEST_TYPE, RichText, grid_data, rich, type_size
from tablegen.render.plot import Plot
from tablegen.render.sketches import sketch_svg
from tablegen.render.theme import PAPER_MM, Style
from tablegen.render.typesetting import logo_name, typeset
from tablegen.text import Language, Phrase, literal, phrase

_MARGIN_MM = 17
_ROWS_ON_A_PAGE, _MOST_REPEATED = 50, 8
_MM_PER_EM = 2.9  # of an equation
_MOST_LINES_KEPT = 30  # a shorter part stays on one page with its notes

Charts = Mapping[Plot, tuple[str, float]]  # the SVG of each chart, and its width in mm


def pdf_job(document: Document, style: Style, charts: Charts | None = None) -> Callable[[], bytes]:
    """Prepares everything, and leaves only Typst's share, which can run on another core."""
    theme, sketches = style.theme, dict[str, int]()

    def text(words: Phrase) -> RichText:
        return rich(words, style.language)

    def sketch(wanted: Sketch) -> int:
        return sketches.setdefault(sketch_svg(wanted, theme.colours.ink, theme.colours.accent), len(sketches))

    divisions = [
        {"title": text(division.title), "parts": [_part(part, style, charts or {}, sketch) for part in division.parts]}
        for division in document.divisions
    ]
    banner = document.banner if document.banner_holds_throughout else None
    footer = [line for line in (theme.footer, banner, document.notice) if line]
    room = (PAPER_MM[theme.paper][0] - 2 * _MARGIN_MM - 18) / theme.breadth
    footer_lines = sum(math.ceil(ems(line, style.language) * _MM_PER_EM / room) for line in footer)
    data = {
        "language": style.language,
        "paper": PAPER_MM[theme.paper],
        "margin": _MARGIN_MM,
        "fonts": theme.families,
        "colours": theme.colours.model_dump(exclude={"palette"}),
        "logo": logo_name(theme),
        "footer": list(map(text, footer)),
        "foot": min(20 + 4.6 * max(footer_lines - 2, 0), 60),
        "cover": document.has_cover,
        "title": text(document.title),
        "plain_title": style.plain(document.title),
        "subtitle": text(document.subtitle),
        "facts": [[text(name), text(value)] for name, value in document.facts],
        "banner": text(document.banner),
        "introduction": list(map(text, document.introduction)),
        "contents": text(phrase("Contents")),
        "continued": text(phrase("continued")),
        "divisions": divisions,
        "sketches": list(sketches),
    }
    return lambda: typeset("document.typ", data, theme)


def _part(part: Part, style: Style, charts: Charts, sketch: Callable[[Sketch], int]) -> dict[str, object]:
    language, breadth = style.language, style.theme.breadth
    upright, sideways = (side - 2 * _MARGIN_MM for side in PAPER_MM[style.theme.paper])

    def size_at(width: float) -> float:
        return min((type_size(layout, language, width / breadth) for layout in part.layouts), default=SMALLEST_TYPE)

    def texts(lines: list[Phrase]) -> list[RichText]:
        return [rich(line, language) for line in lines if line]

    size = size_at(upright)
    width, size = (upright, size) if size >= SMALLEST_TYPE else (sideways, size_at(sideways))
    layouts = [grid_data(layout, language, width / breadth, size, sketch) for layout in part.layouts]
    # The warnings of a table that runs over pages belong on each of them.
    repeats = len(layouts) == 1 and part.layouts[0].rows > _ROWS_ON_A_PAGE and len(part.footnotes) <= _MOST_REPEATED
    for layout in layouts:
        layout["foot"] = texts(part.footnotes) if repeats else []
    svg, chart_width = charts[part.plot] if part.plot else (None, 0)
    lines = sum(layout.rows + 1 for layout in part.layouts) + len(part.notes + part.footnotes + part.lead)
    equations = _equation_lines(part.equations, language, width, paired=not part.conclusion)
    low_page = width != upright or style.theme.paper == "a5"
    keep = lines <= _MOST_LINES_KEPT / (1 + low_page) and all(layout["keep"] for layout in layouts)
    return {
        "title": rich(numbered_title(part), language),
        "aside": texts([part.subtitle, literal("" if part.is_numbered else part.id)]),
        **{name: texts(getattr(part, name)) for name in ("banners", "lead", "notes", "conclusion", "closing")},
        "footnotes": [] if repeats else texts(part.footnotes),
        "layouts": layouts,
        "equations": equations,
        "sketch": sketch(part.sketch) if part.sketch else None,
        "sketch_width": sketch_width(part.sketch) if part.sketch else 0,
        "chart": part.drawing.svg(style) if part.drawing else svg,
        "chart_width": min(part.drawing.width if part.drawing else chart_width, width),
        "landscape": width != upright,
        "keep": keep,
        "whole": keep and lines + 1.7 * len(equations) + 12 * bool(svg) <= _MOST_LINES_KEPT + 8 * bool(part.sketch),
    }


def _equation_lines(
    equations: list[Equation], language: Language, width_mm: float, *, paired: bool
) -> list[list[dict[str, object]]]:
    """Puts equations on lines. Two short ones share a line, unless they are read from top to bottom."""
    lines: list[list[dict[str, object]]] = []
    has_room = False
    for item in equations:
        data: dict[str, object] = {"maths": item.maths, "then": item.then}
        data |= {"source": rich(item.source, language), "applies_to": rich(item.applies_to, language)}
        extent = max(ems(line, language) for line in item.lines) * _MM_PER_EM / width_mm
        is_short = data["short"] = paired and not item.applies_to and extent < (0.29 if item.source else 0.44)
        data["may_overflow"] = extent > 0.5
        if is_short and has_room:
            lines[-1].append(data)
        else:
            lines.append([data])
        has_room = is_short and len(lines[-1]) == 1
    return lines

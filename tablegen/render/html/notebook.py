"""A part as HTML with MathML, for a notebook. It has no style sheet, so each cell brings its own look."""

from collections.abc import Iterable
from functools import partial

from tablegen.render.document import Equation, Part, numbered_title
from tablegen.render.html.inline import mathml, text_html
from tablegen.render.html.table import box_html, table_html
from tablegen.render.layout import TONE_FILLS, Box
from tablegen.text import Language, Phrase


def _dress(language: Language, box: Box) -> tuple[str, str]:
    fill = f";background:{TONE_FILLS[box.tone]};color:#000" if box.tone else ""
    align = "left" if box.left else "center" if box.width > 1 else "right"
    return f' style="text-align:{align}{fill}"', box_html(box, language)


def _equation(equation: Equation, language: Language) -> str:
    lines = [f'<math displaystyle="true">{mathml(maths)}</math>' for maths in (equation.maths, equation.then) if maths]
    left = "<br>".join(filter(None, [text_html(equation.applies_to, language), *lines]))
    source = text_html(equation.source, language)
    return f'<tr><td style="text-align:left">{left}</td><td><small>{source}</small></td></tr>'


def part_html(part: Part, language: Language) -> str:
    def paragraphs(texts: Iterable[Phrase], tag: str) -> str:
        return "".join(f"<p><{tag}>{text_html(text, language)}</{tag}></p>" for text in texts if text)

    equations = "".join(_equation(equation, language) for equation in part.equations)
    return "".join(
        [
            f"<div><h4>{text_html(numbered_title(part), language)}</h4>",
            paragraphs([part.subtitle, *part.lead], "span"),
            paragraphs(part.banners, "strong"),
            *(table_html(layout, language, partial(_dress, language)) for layout in part.layouts),
            paragraphs([*part.footnotes, *part.notes], "small"),
            f"<table>{equations}</table>" if equations else "",
            paragraphs(part.conclusion, "strong"),
            paragraphs(part.closing, "small"),
            "</div>",
        ]
    )

"""A part as HTML with MathML, for a notebook."""

from collections.abc import Iterable
from html import escape
from itertools import groupby

from tablegen.formula.maths import Maths
from tablegen.render.document import Equation, Part, numbered_title
from tablegen.render.layout import TONE_FILLS, Box, Layout
from tablegen.text import Language, Phrase


def _text(text: Phrase, language: Language) -> str:
    # Jupyter would set what stands between two dollar signs as TeX, unless an element parts them.
    runs = [(escape(run.text).replace("$", "<span>$</span>"), run.position) for run in text.runs(language)]
    return "".join(f"<{position}>{words}</{position}>" if position else words for words, position in runs)


def _mathml(maths: Maths) -> str:
    def element(tag: str, children: Iterable[Maths]) -> str:
        return f"<{tag}>{''.join(map(_mathml, children))}</{tag}>"

    kind, *parts = maths
    if kind == "symbol":
        letter = f"<mi>{escape(parts[0])}</mi>"
        return f"<msub>{letter}<mtext>{escape(parts[1])}</mtext></msub>" if parts[1] else letter
    if kind in ("fraction", "power", "root"):
        return element({"fraction": "mfrac", "power": "msup", "root": "msqrt"}[kind], parts)
    if kind == "row":
        return element("mrow", parts[0])
    if kind == "brackets":
        return element("mrow", [["sign", "("], parts[0], ["sign", ")"]])
    if kind == "stack":
        listed = [part for item in parts[1] for part in (["sign", ";"], item)][1:]
        return element("mrow", [["function", parts[0]], ["brackets", ["row", listed]]])
    if kind == "cases":
        rows = "".join(f"<mtr>{element('mtd', [value])}{element('mtd', [when])}</mtr>" for value, when in parts[0])
        return f"<mrow><mo>{{</mo><mtable>{rows}</mtable></mrow>"
    tag = {"number": "mn", "sign": "mo", "function": "mi"}.get(kind, "mtext")
    return f"<{tag}>{escape(parts[0]).replace(' ', '&nbsp;')}</{tag}>"


def _cell(box: Box, tag: str, language: Language) -> str:
    fill = f";background:{TONE_FILLS[box.tone]};color:#000" if box.tone else ""
    align = "left" if box.left else "center" if box.width > 1 else "right"
    marks = f"<sup>{box.marks}</sup>" if box.marks else ""
    content = "<br>".join(_text(text, language) for text in box.texts(language)) + marks
    return f'<{tag} colspan="{box.width}" rowspan="{box.height}" style="text-align:{align}{fill}">{content}</{tag}>'


def _table(layout: Layout, language: Language) -> str:
    rows = groupby(sorted(layout.boxes, key=lambda box: (box.row, box.column)), key=lambda box: box.row)
    lines = (
        "".join(_cell(box, "th" if row < layout.header_rows else "td", language) for box in boxes)
        for row, boxes in rows
    )
    caption = f"<caption>{_text(layout.title, language)}</caption>" if layout.title else ""
    return f"<table>{caption}{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def _equation(equation: Equation, language: Language) -> str:
    lines = [f'<math displaystyle="true">{_mathml(maths)}</math>' for maths in (equation.maths, equation.then) if maths]
    left = "<br>".join(filter(None, [_text(equation.applies_to, language), *lines]))
    return f'<tr><td style="text-align:left">{left}</td><td><small>{_text(equation.source, language)}</small></td></tr>'


def part_html(part: Part, language: Language) -> str:
    def paragraphs(texts: Iterable[Phrase], tag: str) -> str:
        return "".join(f"<p><{tag}>{_text(text, language)}</{tag}></p>" for text in texts if text)

    equations = "".join(_equation(equation, language) for equation in part.equations)
    return "".join(
        [
            f"<div><h4>{_text(numbered_title(part), language)}</h4>",
            paragraphs([part.subtitle, *part.lead], "span"),
            paragraphs(part.banners, "strong"),
            *(_table(layout, language) for layout in part.layouts),
            paragraphs([*part.footnotes, *part.notes], "small"),
            f"<table>{equations}</table>" if equations else "",
            paragraphs(part.conclusion, "strong"),
            paragraphs(part.closing, "small"),
            "</div>",
        ]
    )

"""A scene as SVG, whose text stays editable."""

from collections.abc import Sequence

from tablegen.render.charts.scene import SCRIPT_SIZE, SHIFT, Element, Patch, Position, Scene, Stroke, Text
from tablegen.render.inks import PAPER
from tablegen.render.theme import Theme
from tablegen.render.xml_text import escaped


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def scene_svg(scene: Scene, theme: Theme) -> str:
    width, height = f"{scene.width:.6f}", f"{scene.height:.6f}"
    families = ", ".join(f"'{family}'" for family in theme.families)
    paper = "" if theme.chart.transparent else f'<rect width="{width}" height="{height}" fill="{PAPER}"/>'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" '
        f'font-family="{escaped(families)}, sans-serif" fill="none" stroke-linejoin="round" role="img">',
        f"<desc>{escaped(scene.description)}</desc>{paper}",
        *(_element(element, scene.height) for element in scene.elements),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _element(element: Element, height: float) -> str:
    def points(positions: Sequence[Position]) -> str:
        return " ".join(f"{_number(x)},{_number(height - y)}" for x, y in positions)

    match element:
        case Stroke(positions, colour, width, dashes, opacity):
            look = f' stroke-dasharray="{" ".join(map(_number, dashes))}"' if dashes else ""
            look += f' stroke-opacity="{opacity}"' if opacity < 1 else ""
            return f'<polyline points="{points(positions)}" stroke="{colour}" stroke-width="{_number(width)}"{look}/>'
        case Patch(positions, fill, outline, width, opacity):
            look = f' stroke="{outline}" stroke-width="{_number(width)}"' if width else ""
            look += f' fill-opacity="{opacity}"' if opacity < 1 else ""
            return f'<polygon points="{points(positions)}" fill="{fill}"{look}/>'
        case Text():
            place = f'x="{_number(element.left)}" y="{_number(height - element.baseline)}"'
            look = f'font-size="{_number(element.size)}" fill="{element.colour}" xml:space="preserve"'
            return f"<text {place} {look}>{_spans(element)}</text>"


def _spans(text: Text) -> str:
    spans, shift = [], 0.0
    for run in text.runs:
        look = f' dy="{_number((shift - SHIFT[run.position]) * text.size)}"' if shift != SHIFT[run.position] else ""
        look += f' font-size="{_number(SCRIPT_SIZE * text.size)}"' if run.position else ""
        spans.append(f"<tspan{look}>{escaped(run.text)}</tspan>" if look else escaped(run.text))
        shift = SHIFT[run.position]
    return "".join(spans)

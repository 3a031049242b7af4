"""The few pieces of WordprocessingML that all others are made of. All text passes through `escaped`."""

from collections.abc import Iterable

from tablegen.render.theme import POINTS_PER_MM
from tablegen.render.xml_text import escaped
from tablegen.text import Run

TWIPS_PER_POINT = 20
TWIPS_PER_MM = TWIPS_PER_POINT * POINTS_PER_MM
SHIFTED = {"sub": "Subscript", "sup": "Superscript"}  # the character style of each position


def tag(element: str, /, *children: str, **attributes: str | float) -> str:
    """Writes an element of Word's namespace. Its measures are whole numbers."""
    written = "".join(
        f' w:{key}="{escaped(value) if isinstance(value, str) else round(value)}"' for key, value in attributes.items()
    )
    content = "".join(children)
    return f"<w:{element}{written}>{content}</w:{element}>" if content else f"<w:{element}{written}/>"


def style_id(name: str) -> str:
    return name.title().replace(" ", "").replace(".", "_")


def run_of(*content: str, style: str = "") -> str:
    return tag("r", tag("rPr", tag("rStyle", val=style_id(style))) if style else "", *content)


def words(text: str) -> str:
    lines = (line and f'<w:t xml:space="preserve">{escaped(line)}</w:t>' for line in text.split("\n"))
    return tag("br").join(lines)


def run(text: str, style: str = "") -> str:
    return run_of(words(text), style=style)


def runs(pieces: Iterable[Run]) -> str:
    return "".join(run(piece.text, SHIFTED.get(piece.position, "")) for piece in pieces)


def paragraph(style: str, *content: str, breaks: str = "") -> str:
    """`breaks` says how it begins a page or ends a section."""
    return tag("p", tag("pPr", tag("pStyle", val=style_id(style)), breaks), *content)


def field_start(instruction: str, style: str = "") -> str:
    code = f'<w:instrText xml:space="preserve"> {instruction} </w:instrText>'
    steps = (tag("fldChar", fldCharType="begin"), code, tag("fldChar", fldCharType="separate"))
    return "".join(run_of(step, style=style) for step in steps)


def field_end(style: str = "") -> str:
    return run_of(tag("fldChar", fldCharType="end"), style=style)


def field(instruction: str, shown: str, style: str = "") -> str:
    return field_start(instruction, style) + run(shown, style) + field_end(style)


def bookmark(number: int, name: str, content: str) -> str:
    return tag("bookmarkStart", id=number, name=name) + content + tag("bookmarkEnd", id=number)


def rule(side: str, points: float, colour: str, space: float = 0) -> str:
    return tag(side, val="single", sz=8 * points, space=space, color=colour.lstrip("#"))


def shading(colour: str) -> str:
    return tag("shd", val="clear", color="auto", fill=colour.lstrip("#"))

"""A layout as an HTML table, with headers that a screen reader can follow."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from tablegen.render.html.inline import text_html
from tablegen.render.layout import Box, Layout
from tablegen.text import Language, format_number

Dress = Callable[[Box], tuple[str, str]]  # gives a box's attributes, each after a space, and its content


def box_html(box: Box, language: Language) -> str:
    marks = f"<sup>{box.marks}</sup>" if box.marks else ""
    if box.number is not None:
        return format_number(box.number, language, grouped=True) + marks
    return "<br>".join(text_html(text, language) for text in box.lines) + marks


def table_html(
    layout: Layout,
    language: Language,
    dress: Dress,
    attributes: str = "",
    body: Callable[[list[Box]], str] | None = None,
) -> str:
    """Sets a table. Rows that a merged cell ties together are one body, to which `body` gives its attributes."""

    def cell(box: Box) -> str:
        scope = _scope(box, layout)
        tag, (own, content) = "th" if scope else "td", dress(box)
        spans = (f' colspan="{box.width}"' if box.width > 1 else "") + (f' rowspan="{box.height}"' * (box.height > 1))
        return f"<{tag}{scope}{spans}{own}>{content}</{tag}>"

    def rows(boxes: list[Box]) -> str:
        cells = {row: "".join(map(cell, found)) for row, found in groupby(boxes, key=lambda box: box.row)}
        end = max((box.row + box.height for box in boxes), default=0)
        return "".join(f"<tr>{cells.get(row, '')}</tr>" for row in range(min(cells, default=0), end))

    boxes = sorted(layout.boxes, key=lambda box: (box.row, box.column))
    head = rows([box for box in boxes if box.row < layout.header_rows])
    bodies = groupby(_tied([box for box in boxes if box.row >= layout.header_rows]), key=body or (lambda _: ""))
    set_bodies = "".join(f"<tbody{own}>{''.join(map(rows, tied))}</tbody>" for own, tied in bodies)
    caption = f"<caption>{text_html(layout.title, language)}</caption>" if layout.title else ""
    return f"<table{attributes}>{caption}<thead>{head}</thead>{set_bodies}</table>"


def _scope(box: Box, layout: Layout) -> str:
    if box.row < layout.header_rows:
        return ' scope="col"'
    return ' scope="row"' if box.kind == "heading" or box.column < layout.leading else ""


def _tied(boxes: Sequence[Box]) -> Iterator[list[Box]]:
    """Parts the boxes wherever no merged cell reaches from one row into the next."""
    tied: list[Box] = []
    end = 0
    for box in boxes:
        if tied and box.row >= end:
            yield tied
            tied = []
        tied.append(box)
        end = max(end, box.row + box.height)
    if tied:
        yield tied

"""A part as plain text."""

import shutil
import textwrap
from collections.abc import Sequence

from tablegen.render.document import Part
from tablegen.render.layout import Layout
from tablegen.text import Language, Phrase, join


def wrapped(text: str, indent: str = "") -> str:
    width = max(60, min(shutil.get_terminal_size((120, 24)).columns, 140) - 1)
    return textwrap.fill(
        text, width, initial_indent=indent, subsequent_indent=indent + "  " * bool(indent), break_on_hyphens=False
    )


def columns(rows: Sequence[Sequence[object]], indent: str = "") -> list[str]:
    texts = [["" if item is None else str(item) for item in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return [indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in texts]


def _layout_lines(layout: Layout, language: Language) -> list[str]:
    rows = [[""] * layout.columns for _ in range(layout.rows)]
    for box in layout.boxes:
        rows[box.row][box.column] = join(" ", [*box.texts(language), box.marks]).plain(language)
    return [*filter(None, [layout.title.plain(language)]), *columns(rows, "  ")]


def part_text(part: Part, language: Language) -> str:
    def paragraphs(texts: Sequence[Phrase]) -> list[str]:
        return [wrapped(text.plain(language)) for text in texts if text]

    equations = []
    for item in part.equations:
        source = f"    [{item.source.plain(language)}]" if item.source else ""
        first, *others = item.lines
        first = join(": ", [item.applies_to.plain(language), first])
        equations += [f"  {first}{source}", *(f"     {line}" for line in others)]
    sections = [
        paragraphs([part.title, part.subtitle, *part.lead, *part.banners]),
        *(_layout_lines(layout, language) for layout in part.layouts),
        paragraphs([*part.footnotes, *part.notes]),
        equations,
        paragraphs([*part.conclusion, *part.closing]),
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)

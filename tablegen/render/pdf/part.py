"""A part as the JSON that the Typst template sets: how its page lies, and what of it stays together."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from typing import NamedTuple, cast

from tablegen.catalog.schema import Sketch
from tablegen.render.document import Equation, Part, numbered_title, sketch_width
from tablegen.render.layout import FOOTNOTE_MARK, Layout
from tablegen.render.measure import column_extents, ems
from tablegen.render.pdf.cutting import PartData
from tablegen.render.pdf.grid import SMALLEST_TYPE, TYPE_SIZE, grid_data, height_mm, rich, type_size
from tablegen.render.plot import Plot
from tablegen.render.stacking import in_pieces
from tablegen.render.theme import POINTS_PER_MM, Style
from tablegen.text import Phrase

MM_PER_EM = 2.9  # of notes and equations
_NOTE_LINE_MM, _EQUATION_MM, _TITLE_MM, _SKETCH_GAP_MM = 3.5, 7, 8, 4
_LEADING_SKETCH = 1.25
_MOST_KEPT = 0.45  # of a page. A higher part may break, so that the page before it is filled
_ROOM_TO_BEGIN, _MOST_LEAD_LINES = 0.22, 6  # of a page, for a part that may break; and besides for its lead
_MOST_ROWS_ON_A_PAGE = 70
_CAPTION_SHARE = 0.33  # of the width, beside equations

Charts = Mapping[Plot, tuple[str, float]]  # the SVG of each chart, and its width in mm


class PageArea(NamedTuple):
    """What is within a page's margins, in mm."""

    width: float
    height: float


@dataclass
class PartSetter:
    parts: Sequence[Part]  # all of the document
    style: Style
    charts: Charts
    upright: PageArea
    sideways: PageArea
    sketch: Callable[[Sketch], int]

    def __post_init__(self) -> None:
        self._numbers = {id(part): number for number, part in enumerate(self.parts)}

    def data(self, part: Part) -> PartData:
        language, number = self.style.language, self._numbers[id(part)]
        part = replace(
            part, layouts=in_pieces(part.layouts, partial(self._fits, self.upright), partial(self._fits, self.sideways))
        )
        area = self.upright if self._type_size(part, self.upright.width) >= SMALLEST_TYPE else self.sideways
        sketch_mm, beside = self._place_of_sketch(part, area.width)
        width = area.width - (sketch_mm + _SKETCH_GAP_MM) * (beside in ("tables", "all"))
        size, room = self._type_size(part, width), width / self.style.theme.breadth
        heights = [height_mm(layout, language, room, size) for layout in part.layouts]
        picture = self._picture(part, area.width)
        equations = self._equations(part, area.width)
        prose = [*part.banners, *part.lead, *part.footnotes, *part.notes, *part.conclusion, *part.closing]
        lead_lines = sum(self._lines(text, area.width) for text in part.lead)
        height = _TITLE_MM + sum(heights) + _NOTE_LINE_MM * sum(self._lines(text, area.width) for text in prose)
        height += _EQUATION_MM * len(part.equations)
        is_whole = height <= _MOST_KEPT * area.height
        marks = {
            found[0]: n for n, note in enumerate(part.footnotes) if (found := FOOTNOTE_MARK.match(note.plain(language)))
        }
        is_by_page = bool(marks and part.layouts) and not is_whole

        def footnotes_of(text: str) -> list[int]:
            return [marks[mark] for mark in FOOTNOTE_MARK.findall(text) if mark in marks] if is_by_page else []

        def tag(text: str) -> object:
            return (number, found) if (found := footnotes_of(text)) else None

        layouts = [
            {
                **grid_data(layout, language, room, size, self.sketch, tag),
                "keep": own <= _MOST_KEPT * area.height * 0.7,
                "title_marks": footnotes_of(layout.title_marks),
            }
            for layout, own in zip(part.layouts, heights, strict=True)
        ]
        unmarked = [n for n in range(len(part.footnotes)) if n not in marks.values()]
        texts = ("banners", "lead", "footnotes", "notes", "conclusion", "closing")
        data = {
            "number": number,
            "title": rich(numbered_title(part), language),
            "subtitle": rich(part.subtitle, language),
            **{
                name: [rich(text, language) for text in getattr(part, name) if text or name == "footnotes"]
                for name in texts
            },
            "layouts": layouts,
            "equations": equations,
            "picture": picture,
            "sketch": self.sketch(part.sketch) if part.sketch else None,
            "sketch_width": sketch_mm,
            "sketch_beside": beside,
            "unmarked": unmarked,
            "most_footnotes": self._most_footnotes(part, unmarked, footnotes_of, width) if is_by_page else None,
            "refers_to": self._numbers.get(id(part.refers_to)),
            "is_table": bool(part.table),
            "is_prose": not (part.layouts or picture or part.equations),
            "verdict_fill": part.verdict_fill,
            "landscape": area is self.sideways,
            "width": width,
            "whole": is_whole,
            "room": _ROOM_TO_BEGIN * area.height + _NOTE_LINE_MM * min(lead_lines, _MOST_LEAD_LINES),
        }
        return cast(PartData, data)

    def _place_of_sketch(self, part: Part, width: float) -> tuple[float, str]:
        """Gives its width, and what it stands beside: the tables where they leave room, and else the notes."""
        if not part.sketch:
            return 0, ""
        usual = sketch_width(part.sketch)
        if not part.layouts or not self._has_room(part, width - usual - _SKETCH_GAP_MM):
            return usual, "notes"
        if sum(height_mm(layout, self.style.language, width - usual, TYPE_SIZE) for layout in part.layouts) > usual / 2:
            return usual, "tables"
        # A table of a row or two is lower than its sketch, which then leads the part, and stands beside the notes too.
        large = _LEADING_SKETCH * usual
        return large if self._has_room(part, width - large - _SKETCH_GAP_MM) else usual, "all"

    def _type_size(self, part: Part, width: float) -> float:
        room = width / self.style.theme.breadth
        return min((type_size(layout, self.style.language, room) for layout in part.layouts), default=TYPE_SIZE)

    def _fits(self, area: PageArea, layout: Layout) -> bool:
        return type_size(layout, self.style.language, area.width / self.style.theme.breadth) >= SMALLEST_TYPE

    def _has_room(self, part: Part, width: float) -> bool:
        """Tells whether the tables fit this width in full size, with no row wrapped."""
        room = width / self.style.theme.breadth * POINTS_PER_MM / TYPE_SIZE
        extents = (column_extents(layout, self.style.language)[1] for layout in part.layouts)
        return all(sum(natural) + 0.55 * len(natural) <= room for natural in extents)

    def _lines(self, text: Phrase, width: float) -> int:
        return math.ceil(ems(text, self.style.language) * MM_PER_EM * self.style.theme.breadth / width)

    def _picture(self, part: Part, width: float) -> dict[str, object] | None:
        if part.drawing:
            svg, wanted, description = part.drawing.svg(self.style), part.drawing.width, part.drawing.description
        elif part.plot:
            (svg, wanted), description = self.charts[part.plot], part.plot.description
        else:
            return None
        return {"svg": svg, "width": min(wanted, width), "alt": self.style.plain(description)}

    def _most_footnotes(
        self, part: Part, unmarked: list[int], footnotes_of: Callable[[str], list[int]], width: float
    ) -> list[int]:
        """Finds the footnotes of the page that would have most lines of them, wherever the tables break."""
        rows: list[set[int]] = []
        for layout in part.layouts:
            own: list[set[int]] = [set() for _ in range(layout.rows)]
            for box in (box for box in layout.boxes if box.marks):
                own[box.row].update(footnotes_of(box.marks))
            above = set(footnotes_of(layout.title_marks)).union(unmarked, *own[: layout.header_rows])
            rows += [row | above for row in own]
        lines = [self._lines(note, width) for note in part.footnotes]
        starts = range(max(len(rows) - _MOST_ROWS_ON_A_PAGE, 0) + 1)
        pages = (set[int]().union(*rows[start : start + _MOST_ROWS_ON_A_PAGE]) for start in starts)
        return sorted(max(pages, key=lambda numbers: sum(lines[number] for number in numbers)))

    def _equations(self, part: Part, width: float) -> list[dict[str, object]]:
        """Groups the equations by what they are for."""
        language = self.style.language
        is_captioned = any(equation.applies_to for equation in part.equations)
        room = width * (1 - _CAPTION_SHARE if is_captioned else 1)
        return [
            {
                "caption": rich(caption, language),
                "source": rich(source, language),
                "is_captioned": is_captioned,
                # Equations that lead to a conclusion are read from top to bottom.
                "lines": self._equation_lines(list(group), room, paired=not part.conclusion),
            }
            for (caption, source), group in groupby(part.equations, key=lambda each: (each.applies_to, each.source))
        ]

    def _equation_lines(
        self, equations: list[Equation], width: float, *, paired: bool
    ) -> list[list[dict[str, object]]]:
        lines: list[list[dict[str, object]]] = []
        has_room = False
        for item in equations:
            extent = max(ems(line, self.style.language) for line in item.lines) * MM_PER_EM / width
            alt, *then_alt = map(self.style.plain, item.lines)
            data: dict[str, object] = {"maths": item.maths, "then": item.then, "may_overflow": extent > 0.5}
            data |= {"alt": alt, "then_alt": "".join(then_alt)}
            is_short = paired and extent < 0.38
            if is_short and has_room:
                lines[-1].append(data)
            else:
                lines.append([data])
            has_room = is_short and len(lines[-1]) == 1
        return lines

"""Sets a long document a stretch at a time, since Typst holds some 25 KB for each cell until it has set the last.

A frame has what needs the whole: the cover, the contents, the bookmarks, and for each further page its foot with the
page number. The pages of the stretches are then laid into it.
"""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypedDict

from tablegen.progress import report_progress
from tablegen.render.pdf.cutting import PartData, RowPlace, as_trial, before, cells_of, has_even_rows, onward, row_after
from tablegen.render.pdf.joining import joined
from tablegen.render.theme import Theme
from tablegen.render.typesetting import forget_layouts, report_of, typeset_with_report

_STRETCH_CELLS = 4000  # about ten pages, and 150 MB
_TASK = "Setting the pages"
_PART_CELLS = 40  # what a part's title and notes weigh


class PlacedPart(NamedTuple):
    part: PartData
    chapter: object  # the title of the chapter that it opens, or ""
    level: int  # of its heading


class _PageReport(TypedDict):
    """What the template tells of each page."""

    sideways: bool
    headings: list[float]  # how far from the top, in points
    parts: list[int]  # those that begin on it
    rows: list[tuple[int, int]]  # of a trial


def long_pdf(data: Mapping[str, object], entries: Sequence[PlacedPart], theme: Theme) -> bytes:
    return _Stretches(data, theme).pdf(entries)


class _Stretches:
    def __init__(self, data: Mapping[str, object], theme: Theme) -> None:
        self._data, self._theme = data, theme
        self._pages_of_parts: dict[int, int] = {}
        self._rows_on_a_page: dict[int, int] = {}  # by part
        self._pages_before = 0
        self._has_front = not data["cover"]  # a title without a cover shares its page with the first part

    def pdf(self, entries: Sequence[PlacedPart]) -> bytes:
        headings = list(_headings(entries))
        # The contents are as long with all headings on one page.
        self._pages_before = len(self._try(self._frame([(False, [(0, *heading) for heading in headings])]))) - 1
        waiting, total = deque(entries), _weight(entries)
        stretches, pages = [], list[_PageReport]()
        while waiting:
            report_progress(_TASK, max(total - _weight(waiting), 0), total)
            pdf, own = self._set(self._stretch(self._next_stretch(waiting)))
            for number, page in enumerate(own, self._pages_before + 1):
                self._pages_of_parts |= dict.fromkeys(page["parts"], number)
            stretches.append(pdf)
            pages += own
            self._pages_before, self._has_front = self._pages_before + len(own), False
        named = iter(headings)
        blanks = [(page["sideways"], [(down, *next(named)) for down in page["headings"]]) for page in pages]
        whole = joined(self._set(self._frame(blanks))[0], stretches)
        report_progress(_TASK, total, total)
        return whole

    def _next_stretch(self, waiting: deque[PlacedPart]) -> list[PlacedPart]:
        """Takes whole parts. One that no stretch could hold is cut where a page ends anyway."""
        taken: list[PlacedPart] = []
        while waiting and _weight([*taken, waiting[0]]) <= _STRETCH_CELLS:
            taken.append(waiting.popleft())
        if not waiting or _weight([waiting[0]]) <= _STRETCH_CELLS:
            return taken
        entry = waiting[0]
        end = row_after(entry.part, max(_STRETCH_CELLS - _weight(taken), _STRETCH_CELLS // 3))
        table, row = self._last_page_break(taken, entry, end)
        if row < 2 and not table:  # its rows are so wide that cutting would gain nothing
            return [*taken, waiting.popleft()]
        waiting[0] = PlacedPart(onward(entry.part, (table, row)), "", entry.level)
        return [*taken, entry._replace(part=before(entry.part, (table, row)))]

    def _last_page_break(self, above: Sequence[PlacedPart], entry: PlacedPart, end: RowPlace) -> RowPlace:
        """Finds the last row up to `end` that begins a page, by trial unless the part's pages are known to be alike."""
        if rows := self._rows_on_a_page.get(entry.part["number"]):
            return 0, end[1] // rows * rows
        trial = [each._replace(part=as_trial(each.part, marks_rows=False)) for each in above]
        trial.append(entry._replace(part=as_trial(before(entry.part, end), marks_rows=True)))
        starts = [min(page["rows"]) for page in self._try(self._stretch(trial)) if page["rows"]]
        if len(starts) > 2 and has_even_rows(entry.part):  # the first page has the title too
            self._rows_on_a_page[entry.part["number"]] = starts[-1][1] - starts[-2][1]
        return starts[-1] if len(starts) > 1 else end

    def _stretch(self, entries: Sequence[PlacedPart]) -> dict[str, object]:
        stretch = {"pages_before": self._pages_before, "pages_of_parts": self._pages_of_parts}
        return {**self._data, "entries": entries, "front": self._has_front, "stretch": stretch}

    def _frame(self, blanks: Sequence[object]) -> dict[str, object]:
        return {**self._data, "entries": [], "front": self._data["cover"], "blanks": blanks}

    def _set(self, data: object) -> tuple[bytes, list[_PageReport]]:
        made = typeset_with_report("document.typ", data, self._theme)
        forget_layouts()
        return made

    def _try(self, data: object) -> list[_PageReport]:
        pages: list[_PageReport] = report_of("document.typ", data, self._theme)
        forget_layouts()
        return pages


def _weight(entries: Sequence[PlacedPart]) -> int:
    return sum(cells_of(entry.part) + _PART_CELLS for entry in entries)


def _headings(entries: Sequence[PlacedPart]) -> Iterator[tuple[int, object]]:
    for part, chapter, level in entries:
        if chapter:
            yield 1, chapter
        yield level, part["title"]

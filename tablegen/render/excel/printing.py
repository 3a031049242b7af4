"""Prints a sheet one page wide, and breaks its pages between blocks of rows."""

from collections.abc import Sequence

from tablegen.render.excel.sheet import Worksheet
from tablegen.render.theme import PAPER_MM, POINTS_PER_MM

ROW_POINTS = 15
_PAPER_CODES = {"letter": 1, "a3": 8, "a4": 9, "a5": 11}
_SIDE, _TOP, _FOOT = 0.55, 0.6, 0.85  # inches
_LEAST_UPRIGHT_SCALE = 0.72  # 11 pt then print as 8 pt
_WIDEST_SHEET = 190  # characters that print as 8 pt across a turned A4
_RESERVE = 0.95  # of a page's height, since programs measure columns, and so the scale, a little differently
_MOST_BREAKS = 1023  # that Excel takes


def set_up_page(sheet: Worksheet, paper: str) -> None:
    sheet.set_paper(_PAPER_CODES[paper])
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(_SIDE, _SIDE, _TOP, _FOOT)


def narrowed(widths: Sequence[float], least: Sequence[float]) -> list[float]:
    """Takes the same share of its slack from each column, whose text then wraps, so that the sheet prints legibly."""
    slack = [max(0, width - floor) for width, floor in zip(widths, least, strict=True)]
    share = min(1, max(0, sum(widths) - _WIDEST_SHEET) / (sum(slack) or 1))
    return [width - share * spare for width, spare in zip(widths, slack, strict=True)]


class Pages:
    """Turns the paper if the columns would print too small on it, and keeps blocks of rows on one page."""

    def __init__(self, sheet: Worksheet, paper: str, widths: Sequence[float]) -> None:
        self._sheet = sheet
        across, down = (side * POINTS_PER_MM for side in PAPER_MM[paper])
        needed = sum(7 * width + 5 for width in widths) * 72 / 96
        if (across - 2 * 72 * _SIDE) / needed < _LEAST_UPRIGHT_SCALE:
            across, down = down, across
            sheet.set_landscape()
        self._scale = min(1, (across - 2 * 72 * _SIDE) / needed)
        self._height = _RESERVE * (down - 72 * (_TOP + _FOOT)) / self._scale
        self._breaks: list[int] = []
        self._row, self._used, self._repeated = 0, 0.0, 0.0

    def repeat(self, first: int, end: int) -> None:
        """Prints the rows from `first` up to `end` on each further page."""
        self._sheet.repeat_rows(first, end - 1)
        self._repeated = self._points(first, end)

    def keep_together(self, first: int, end: int) -> None:
        """Starts a page at the row `first`, if the rows up to `end` would else be parted. Their heights must be set."""
        before, needed = self._points(self._row, first), self._points(first, end)
        self._used = self._on_last_page(self._used + before)
        # The first block stays with the title, and one that is longer than a page is parted anyway.
        is_worth_it = self._row > 0 and (needed + self._repeated <= self._height or self._used > self._height / 1.5)
        if self._used + needed > self._height and is_worth_it and len(self._breaks) < _MOST_BREAKS:
            self._breaks.append(first)
            self._sheet.set_h_pagebreaks(self._breaks)
            self._used = self._repeated
        self._row, self._used = end, self._on_last_page(self._used + needed)

    def _on_last_page(self, points: float) -> float:
        return points % (self._height / _RESERVE)

    def _points(self, first: int, end: int) -> float:
        return sum(self._sheet.heights.get(row, ROW_POINTS) for row in range(first, end))

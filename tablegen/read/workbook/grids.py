"""Makes one grid of each visible sheet, and lines of the text that stands outside its cells."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import product

from tablegen.errors import Place
from tablegen.read import limits
from tablegen.read.grid import Entry, FileContents, Grid, Obstruction, Span, tidy
from tablegen.read.workbook.formats import Shown, show_as_data
from tablegen.read.workbook.sheet import Area, Position, Sheet, column_letters
from tablegen.read.workbook.sight import Sight

Seen = dict[Position, tuple[Shown, Obstruction | None]]

_LONGEST_GAP = 20  # empty rows or columns, so that a stray cell in a far corner makes no huge grid
_BLANK = Shown(""), None


def contents_of(sheets: Iterable[Sheet], *, as_data: bool) -> FileContents:
    """With `as_data`, each cell gives its value, whatever hides or disguises it."""
    contents, size = FileContents([]), 0
    for sheet in sheets:
        contents.lines.extend(_lines(sheet))
        seen = _values(sheet) if as_data else _sights(sheet)
        filled = [position for position, (shown, _) in seen.items() if shown.text]
        if filled:
            filled += [position for position, (_, obstruction) in seen.items() if obstruction]
            rows, columns = _kept(row for row, _ in filled), _kept(column for _, column in filled)
            size += len(rows) * len(columns)
            limits.CELLS.check(size, sheet.path)
            contents.grids.append(_grid(sheet, seen, rows, columns))
    return contents


def _values(sheet: Sheet) -> Seen:
    cells = sheet.cells.items()
    return {at: (_tidy(show_as_data(value, look.number_format, sheet.epoch)), None) for at, (value, look, _) in cells}


def _sights(sheet: Sheet) -> Seen:
    sight = Sight(sheet)
    seen = ((position, *sight.of(position)) for position in sheet.cells)
    return {position: (_tidy(shown), obstruction) for position, shown, obstruction in seen}


def _tidy(shown: Shown) -> Shown:
    text = tidy(shown.text)
    return shown if text == shown.text else shown._replace(text=text)


def _lines(sheet: Sheet) -> Iterator[Entry]:
    """Gives each line of the text boxes at the cell under the box's corner, and those of headers and footers."""
    texts = [
        (shape.text, sheet.place(sheet.rows.number_at(shape.frame.top), sheet.columns.number_at(shape.frame.left)))
        for shape in sheet.shapes
        if shape.text
    ]
    for margin, text in dict.fromkeys(sheet.margins):
        texts.append((text, Place(sheet.path, part=f"sheet '{sheet.name}', page {margin}")))
    for text, place in texts:
        lines = (line for line in map(tidy, text.splitlines()) if any(map(str.isalnum, line)))
        yield from (Entry(line, place, sheet=sheet.name) for line in lines)


def _kept(used: Iterable[int]) -> list[int]:
    """Returns the row or column numbers from 1 to the last used one, with long empty stretches cut short."""
    kept = [0]
    for number in sorted(set(used)):
        kept += [*range(kept[-1] + 1, min(number, kept[-1] + 1 + _LONGEST_GAP)), number]
    return kept[1:]


def _merges(sheet: Sheet, rows: list[int], columns: list[int]) -> dict[Position, tuple[Span, Area]]:
    merges: dict[Position, tuple[Span, Area]] = {}
    covered = 0
    for area in sheet.merged:
        span = Span(
            bisect_left(rows, area.top),
            bisect_left(columns, area.left),
            bisect_right(rows, area.bottom) - 1,
            bisect_right(columns, area.right) - 1,
        )
        inside = list(product(rows[span.top : span.bottom + 1], columns[span.left : span.right + 1]))
        covered += len(inside)
        limits.CELLS.check(covered, sheet.path)
        merges.update(dict.fromkeys(inside, (span, area)))
    return merges


def _grid(sheet: Sheet, seen: Seen, rows: list[int], columns: list[int]) -> Grid:
    merges = _merges(sheet, rows, columns)
    hidden_rows = {row for row in rows if sheet.rows.hides(row, row)}
    hidden_columns = {column for column in columns if sheet.columns.hides(column, column)}
    letters, part = {column: column_letters(column) for column in columns}, f"sheet '{sheet.name}'"

    def entry(row: int, column: int) -> Entry:
        span, area = merges.get((row, column), (None, None))
        # LibreOffice keeps what a merge covers.
        is_covered = span is not None and (row, column) != (rows[span.top], columns[span.left])
        shown, obstruction = _BLANK if is_covered else seen.get((row, column), _BLANK)
        if area:
            is_hidden = sheet.rows.hides(area.top, area.bottom) or sheet.columns.hides(area.left, area.right)
        else:
            is_hidden = row in hidden_rows or column in hidden_columns
        return Entry(
            shown.text,
            Place(sheet.path, row, letters[column], part),
            span,
            stored=shown.number,
            decimals=shown.decimals,
            sheet=sheet.name,
            obstruction=Obstruction.HIDDEN if is_hidden else obstruction,
        )

    entries = [[entry(row, column) for column in columns] for row in rows]
    return Grid(entries, _title(sheet.name, entries))


def _title(name: str, rows: list[list[Entry]]) -> str:
    """Joins the sheet's name and the lone cells above the first row that has several."""
    lines = [name]
    for row in rows:
        texts = [entry.text for entry in row if entry.text]
        if len(texts) > 1:
            return "\n".join(lines)
        lines += texts
    return name

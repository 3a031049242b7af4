"""Accounts for ink that was not read as text: in a table it is a dash, or something unreadable."""

from statistics import median

from tablegen.read.scan.raster import DIGIT_HEIGHT, PixelBox
from tablegen.read.scan.snippets import PageInk, Snippet
from tablegen.read.scan.watermarks import Watermark
from tablegen.read.scan.words import DIGIT_EM, SeenWord

_DASH_SHAPE = 1.7  # a hyphen is this much wider than high
_DASH_LIFTS = 0.15, 0.75  # of a digit's height above the baseline
_HYPHEN_DIGITS, _EN_DASH_DIGITS = 0.5, 1.15  # the widest of each
_SPECK_DIGITS = 0.4  # anything smaller in both directions is dust
_NEIGHBOUR_ROWS_DIGITS = 7  # about three rows
_MOST_CELL_WORDS = 2  # a number and its unit or mark; more are running text
_FEWEST_NEIGHBOURS = 2  # numbers in the row and in the column, for a place to be a cell
_DIGIT_LIKE = dict(zip("OoIlZSsB", "00112558", strict=True))
_LARGEST_BLOT_DIGITS = 25  # larger ink is a picture, or the edge of the scan


def read_strays(lines: list[list[SeenWord]], unread: list[Snippet], ink: PageInk) -> list[list[SeenWord]]:
    """Returns the dashes of a page, and a `?` for each cell with other ink. A word that it touches is uncertain."""
    words = [word for line in lines for word in line if not word.angle]
    figures = _figures(lines)
    for word in (line[0] for line in lines if len(line) == 1 and line[0].text in _DIGIT_LIKE):
        if _is_amid(word.box, figures):
            word.text, word.is_uncertain = _DIGIT_LIKE[word.text], True
    in_tables = [snippet for snippet in unread if _is_in_line_with(snippet.box, figures)]
    dashes = {snippet: dash for snippet in in_tables if (dash := _dash(snippet, words, ink))}
    found = list(dashes.values())
    blots = [snippet.box for snippet in unread if snippet not in dashes] + ink.drawings
    for blot in blots:
        if _SPECK_DIGITS < max(blot.width, blot.height) / DIGIT_HEIGHT < _LARGEST_BLOT_DIGITS:
            known = figures + list(dashes.values())
            for cell in _cells_under(blot, known, [word for word in known if not word.box.overlaps(blot)]):
                there = [word for word in words + found if word.box.overlaps(cell.box)]
                for word in there:
                    word.is_uncertain |= word.box.grown(word.size / 2, 0).overlaps(blot)
                found += [] if there else [cell]
    return [[word] for word in found]


def doubt_watermarked(lines: list[list[SeenWord]], watermark: Watermark) -> list[list[SeenWord]]:
    """Doubts the words that are as pale as the watermark on them. Returns a `?` for each empty cell under it."""
    words = [word for line in lines for word in line]
    figures = _figures(lines)
    found: list[SeenWord] = []
    for cell in (cell for piece in watermark.pieces for cell in _cells_under(piece, figures, figures)):
        if watermark.touches(cell.box) and not any(word.box.overlaps(cell.box) for word in words + found):
            found += [cell] if _is_amid(cell.box, figures) else []
    for word in words:
        word.is_uncertain |= watermark.may_have_taken(word.box)
    return [[word] for word in found]


def _figures(lines: list[list[SeenWord]]) -> list[SeenWord]:
    """Returns the level numbers that were surely read, and that stand as those of a cell do."""
    words = (word for line in lines if len(line) <= _MOST_CELL_WORDS for word in line)
    return [word for word in words if word.text[0].isdigit() and not (word.angle or word.is_uncertain)]


def _is_in_line_with(box: PixelBox, figures: list[SeenWord]) -> bool:
    """Tells whether a number stands in the same row, or near by in the same column."""
    near = box.grown(0, _NEIGHBOUR_ROWS_DIGITS * DIGIT_HEIGHT)
    return any(word.box.shared_height(box) > 0 or word.box.overlaps(near) for word in figures)


def _is_amid(box: PixelBox, figures: list[SeenWord]) -> bool:
    """Tells whether numbers stand above and below a place, which then is no header."""
    near = box.grown(0, _NEIGHBOUR_ROWS_DIGITS * DIGIT_HEIGHT)
    is_in_row = any(word.box.shared_height(box) > 0 for word in figures)
    return is_in_row and len({word.box.y < box.y for word in figures if word.box.overlaps(near)}) == 2


def _dash(snippet: Snippet, words: list[SeenWord], ink: PageInk) -> SeenWord | None:
    """Reads flat strokes that stand alone, halfway up a line of text."""
    box = snippet.box
    if snippet.has_letters or any(column.width < _DASH_SHAPE * column.height for column in snippet.columns):
        return None
    low, high = _DASH_LIFTS
    row = [word for word in words if low < (word.baseline - box.y) / (DIGIT_EM * word.size) < high]
    if not row or not ink.is_isolated(snippet):
        return None
    nearest = min(row, key=lambda word: abs(word.box.x - box.x))
    widths = [column.width / (DIGIT_EM * nearest.size) for column in snippet.columns]
    text = "".join("-" if width < _HYPHEN_DIGITS else "–" if width < _EN_DASH_DIGITS else "—" for width in widths)
    upright = PixelBox(box.left, round(nearest.baseline - DIGIT_EM * nearest.size), box.right, round(nearest.baseline))
    return SeenWord(text, upright, nearest.baseline, nearest.size)


def _cells_under(blot: PixelBox, in_rows: list[SeenWord], in_columns: list[SeenWord]) -> list[SeenWord]:
    """Returns a `?` for each place in a blot where a row and a column of numbers cross."""
    level = [word for word in in_rows if word.box.shared_height(blot) > min(word.box.height, blot.height) / 2]
    near = blot.grown(0, _NEIGHBOUR_ROWS_DIGITS * DIGIT_HEIGHT)
    plumb = [word for word in in_columns if word.box.overlaps(near)]
    cells = []
    for row in _aligned(level, is_row=True):
        for column in _aligned(plumb, is_row=False):
            top, bottom = round(median(w.box.top for w in row)), round(median(w.box.bottom for w in row))
            left, right = round(median(w.box.left for w in column)), round(median(w.box.right for w in column))
            baseline, size = median(word.baseline for word in row), median(word.size for word in row)
            cells.append(SeenWord("?", PixelBox(left, top, right, bottom), baseline, size, is_uncertain=True))
    return cells


def _aligned(words: list[SeenWord], *, is_row: bool) -> list[list[SeenWord]]:
    """Groups words into rows or columns, and keeps those that are long enough."""
    groups: list[list[SeenWord]] = []
    shared = PixelBox.shared_height if is_row else PixelBox.shared_width
    for word in sorted(words, key=lambda word: word.box.y if is_row else word.box.x):
        if not groups or shared(groups[-1][0].box, word.box) <= 0:
            groups.append([])
        groups[-1].append(word)
    return [group for group in groups if len(group) >= _FEWEST_NEIGHBOURS]

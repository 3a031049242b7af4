"""The looks of an .xls workbook's cells."""

from xlrd import Book
from xlrd.formatting import XF, Font

from tablegen.read.workbook.format_codes import BUILT_IN
from tablegen.read.workbook.looks import BLACK, GENERAL, UNCHANGED, UNKNOWN, Across, Colour, Down, Look, Restyle

TWIPS_PER_POINT = 20
_ACROSS: dict[int, Across] = {1: "left", 2: "center", 3: "right", 6: "center"}
_DOWN: dict[int, Down] = {0: "top", 1: "center", 3: "top"}
_SOLID = _SUPERSCRIPT = 1


def look_of(style: XF, book: Book) -> Look:
    fill, alignment, border = style.background, style.alignment, style.border
    ground = colour_of(fill.pattern_colour_index, book, UNKNOWN) if fill.fill_pattern == _SOLID else UNKNOWN
    return Look(
        number_format_of(style.format_key, book),
        ground=ground if fill.fill_pattern else None,
        across=_ACROSS.get(alignment.hor_align),
        down=_DOWN.get(alignment.vert_align, "bottom"),
        wraps=bool(alignment.text_wrapped),
        is_fitted=bool(alignment.shrink_to_fit or alignment.rotation),
        diagonals=border.diag_up + border.diag_down if border.diag_line_style else 0,
    ).restyled(font_of(style.font_index, book))


def font_of(index: int, book: Book) -> Restyle:
    if index >= len(book.font_list):
        return UNCHANGED
    font: Font = book.font_list[index]
    return Restyle(
        ink=colour_of(font.colour_index, book, BLACK),
        size=font.height / TWIPS_PER_POINT or None,
        is_struck=bool(font.struck_out),
        is_raised=font.escapement == _SUPERSCRIPT,
        typeface=font.name,
    )


def colour_of(index: int, book: Book, automatic: Colour) -> Colour:
    channels = book.colour_map.get(index)
    return bytes(channels).hex().upper() if channels else automatic


def number_format_of(key: int, book: Book) -> str:
    return BUILT_IN.get(key) or getattr(book.format_map.get(key), "format_str", None) or GENERAL

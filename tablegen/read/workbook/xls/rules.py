"""The conditional formats of an .xls sheet ([MS-XLS] 2.4.42 and 2.5.95)."""

from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from xlrd import Book
from xlrd.biffh import unpack_unicode
from xlrd.formula import FMLA_TYPE_COND_FMT, decompile_formula

from tablegen.read.workbook.conditions import comparison
from tablegen.read.workbook.looks import BLACK, UNCHANGED, UNKNOWN, Restyle
from tablegen.read.workbook.sheet import Area, FormatRule, Position
from tablegen.read.workbook.xls.records import RULE, RULE_GROUP, BiffRecord
from tablegen.read.workbook.xls.styles import colour_of, number_format_of

_SIGNS = dict(enumerate(["between", "not between", "=", "<>", ">", "<", ">=", "<="], 1))
_COMPARES_VALUE = 1
_HAS_FORMAT, _HAS_FONT, _HAS_ALIGNMENT, _HAS_BORDER, _HAS_FILL = (1 << bit for bit in range(25, 30))
_KEEPS_PATTERN, _KEEPS_GROUND = 1 << 16, 1 << 18
_FONT_BYTES, _ALIGNMENT_BYTES, _BORDER_BYTES = 118, 8, 8
_STRIKE = 0x80


def format_rules(records: list[BiffRecord], book: Book) -> Iterator[FormatRule]:
    areas: list[Area] = []
    for kind, body in records:
        if kind == RULE_GROUP:
            ranges = iter_unpack("<4H", body[14:])
            areas = [Area(top + 1, left + 1, bottom + 1, right + 1) for top, bottom, left, right in ranges]
        elif kind == RULE and areas:
            origin = areas[0].top, areas[0].left
            yield FormatRule(areas, origin, _condition(body, origin, book), _restyle(body, book), is_final=True)


def _condition(body: bytes, origin: Position, book: Book) -> str:
    kind, sign, first, second = unpack_from("<BBHH", body)
    end = len(body) - second
    formulas = [_formula(code, origin, book) for code in (body[end - first : end], body[end:])]
    return comparison(origin, _SIGNS[sign], *formulas) if kind == _COMPARES_VALUE else formulas[0]


def _formula(code: bytes, origin: Position, book: Book) -> str:
    try:
        return decompile_formula(book, code, len(code), FMLA_TYPE_COND_FMT, origin[0] - 1, origin[1] - 1) or ""
    except Exception:  # xlrd knows only some formulas, and fails on the others in many ways
        return ""


def _restyle(body: bytes, book: Book) -> Restyle:
    flags, more = unpack_from("<IH", body, 6)
    restyle, position = UNCHANGED, 12
    if flags & _HAS_FORMAT:
        is_spelt_out = more & 1
        code = unpack_unicode(body, position + 2) if is_spelt_out else number_format_of(body[position + 1], book)
        restyle = Restyle(code)
        position += unpack_from("<H", body, position)[0] if is_spelt_out else 2
    if flags & _HAS_FONT:
        style, ink, unchanged = unpack_from("<I8xi4xI", body, position + 68)
        restyle = restyle._replace(
            ink=None if ink < 0 else colour_of(ink, book, BLACK),
            is_struck=None if unchanged & _STRIKE else bool(style & _STRIKE),
        )
        position += _FONT_BYTES
    position += _ALIGNMENT_BYTES * bool(flags & _HAS_ALIGNMENT) + _BORDER_BYTES * bool(flags & _HAS_BORDER)
    if flags & _HAS_FILL and not flags & _KEEPS_GROUND:
        pattern, colours = unpack_from("<HH", body, position)
        is_solid = flags & _KEEPS_PATTERN or pattern >> 10 == 1
        restyle = restyle._replace(ground=colour_of(colours >> 7 & 0x7F, book, UNKNOWN) if is_solid else UNKNOWN)
    return restyle

"""The looks of an .xlsx workbook's cells. openpyxl's own classes would refuse it for a flaw that Excel passes over."""

import colorsys
import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from openpyxl.styles.colors import COLOR_INDEX

from tablegen.read.workbook.format_codes import BUILT_IN
from tablegen.read.workbook.looks import ACROSS, BLACK, DOWN, GENERAL, UNCHANGED, UNKNOWN, WHITE, Colour, Look, Restyle
from tablegen.read.workbook.sheet import TextRun
from tablegen.read.workbook.xlsx.package import Package, is_set, unescape

# In the order by which cells name them, which is not that of the theme.
_THEME_COLOURS = ("lt1", "dk1", "lt2", "dk2", *(f"accent{number}" for number in range(1, 7)), "hlink", "folHlink")
_SYSTEM_COLOURS = {64: BLACK, 65: WHITE}
_HEX = re.compile("[0-9A-Fa-f]{6}$")
_NONE = Element("none")


class Styles:
    def __init__(self, package: Package) -> None:
        root, theme = (next(iter(package.linked(package.main, kind)), _NONE) for kind in ("styles", "theme"))
        self._theme = {0: WHITE, 1: BLACK}
        for index, name in enumerate(_THEME_COLOURS):
            for colour in theme.iterfind(f"*/{{*}}clrScheme/{{*}}{name}/*"):
                self._theme[index] = _hex(colour.get("lastClr") or colour.get("val", ""))
        palette = [colour.get("rgb", "") for colour in root.iterfind("{*}colors/{*}indexedColors/*")]
        self._palette = dict(enumerate(map(_hex, palette or COLOR_INDEX))) | _SYSTEM_COLOURS
        self._codes = BUILT_IN | {
            int(code.attrib["numFmtId"]): unescape(code.get("formatCode")) for code in root.iterfind("{*}numFmts/*")
        }
        self._fonts = dict(enumerate(map(self._font, root.iterfind("{*}fonts/*"))))
        self._grounds = dict(enumerate(self._ground(fill, "fgColor") for fill in root.iterfind("{*}fills/*")))
        self._diagonals = dict(enumerate(map(_diagonals, root.iterfind("{*}borders/*"))))
        self.looks = dict(enumerate(map(self._look, root.iterfind("{*}cellXfs/{*}xf"))))
        self.restyles = dict(enumerate(map(self.restyle, root.iterfind("{*}dxfs/{*}dxf"))))

    def runs(self, item: Element) -> list[TextRun]:
        """Reads a shared or inline string."""
        if len(item) == 1 and item[0].tag.endswith("}t"):
            return [TextRun(unescape(item[0].text), UNCHANGED)]
        runs = [TextRun(unescape(plain.text), UNCHANGED) for plain in item.iterfind("{*}t")]
        for run in item.iterfind("{*}r"):
            font = run.find("{*}rPr")
            restyle = UNCHANGED if font is None else self._font(font)
            if font is not None:  # it replaces the cell's font wholly
                is_struck, is_raised = bool(restyle.is_struck), bool(restyle.is_raised)
                restyle = restyle._replace(ink=restyle.ink or UNKNOWN, is_struck=is_struck, is_raised=is_raised)
            runs.append(TextRun(unescape(run.findtext("{*}t")), restyle))
        return runs

    def restyle(self, differences: Element) -> Restyle:
        """Reads what a conditional format changes."""
        font, fill, code = (differences.find(f"{{*}}{name}") for name in ("font", "fill", "numFmt"))
        restyle = UNCHANGED if font is None else self._font(font)
        if code is not None:
            number_format = unescape(code.get("formatCode")) or self._codes.get(int(code.get("numFmtId", 0)), GENERAL)
            restyle = restyle._replace(number_format=number_format)
        return restyle if fill is None else restyle._replace(ground=self._ground(fill, "bgColor"))

    def _look(self, style: Element) -> Look:
        alignment = next(style.iterfind("{*}alignment"), _NONE)
        look = Look(
            self._codes.get(int(style.get("numFmtId", 0)), GENERAL),
            across=ACROSS.get(alignment.get("horizontal", "")),
            down=DOWN.get(alignment.get("vertical", ""), "bottom"),
            wraps=is_set(alignment, "wrapText"),
            is_fitted=is_set(alignment, "shrinkToFit") or alignment.get("textRotation", "0") != "0",
            diagonals=self._diagonals.get(int(style.get("borderId", 0)), 0),
        )
        look = look.restyled(self._fonts.get(int(style.get("fontId", 0)), UNCHANGED))
        return replace(look, ground=self._grounds.get(int(style.get("fillId", 0))))

    def _font(self, font: Element) -> Restyle:
        colour, size, strike, script = (font.find(f"{{*}}{name}") for name in ("color", "sz", "strike", "vertAlign"))
        points = re.fullmatch(r"\d+(?:\.\d+)?", "" if size is None else size.get("val", ""))
        return Restyle(
            ink=None if colour is None else self._colour(colour, BLACK),
            size=(float(points[0]) or None) if points else None,
            is_struck=None if strike is None else is_set(strike, "val", default=True),
            is_raised=None if script is None else script.get("val") == "superscript",
            typeface=next((name.get("val") for name in font.iterfind("{*}name")), None),
        )

    def _ground(self, fill: Element, solid: str) -> Colour | None:
        """`solid` names the colour of a solid fill, which is another in a conditional format than in a cell."""
        pattern = fill.find("{*}patternFill")
        if pattern is None:
            return UNKNOWN if len(fill) else None
        kind, colour = pattern.get("patternType"), pattern.find(f"{{*}}{solid}")
        if kind == "none" or (kind is None and (solid == "fgColor" or colour is None)):
            return None
        return self._colour(colour, UNKNOWN) if kind in ("solid", None) and colour is not None else UNKNOWN

    def _colour(self, colour: Element, automatic: Colour) -> Colour:
        if "theme" in colour.attrib:
            plain = self._theme.get(int(colour.attrib["theme"]), UNKNOWN)
        elif "indexed" in colour.attrib:
            plain = self._palette.get(int(colour.attrib["indexed"]), automatic)
        else:
            plain = _hex(colour.attrib["rgb"]) if "rgb" in colour.attrib else automatic
        return plain and _tinted(plain, float(colour.get("tint", 0)))


def _diagonals(border: Element) -> int:
    is_drawn = any(line.get("style", "none") != "none" for line in border.iterfind("{*}diagonal"))
    return is_set(border, "diagonalUp") + is_set(border, "diagonalDown") if is_drawn else 0


def _hex(text: str) -> Colour:
    found = _HEX.search(text)
    return found[0].upper() if found else UNKNOWN


def _tinted(colour: Colour, tint: float) -> Colour:
    """Lightens or darkens a colour (ECMA-376, 18.8.19)."""
    hue, light, saturation = colorsys.rgb_to_hls(*(channel / 255 for channel in bytes.fromhex(colour)))
    light = min(1, max(0, light * (1 + tint) if tint < 0 else light * (1 - tint) + tint))
    return bytes(round(255 * channel) for channel in colorsys.hls_to_rgb(hue, light, saturation)).hex().upper()

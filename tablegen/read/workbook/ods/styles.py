"""The styles of an .ods file, each with what it inherits, and the text that they are applied to."""

import re
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element

from tablegen.read.workbook.looks import ACROSS, DOWN, GENERAL, UNCHANGED, UNKNOWN, Colour, Look, Restyle
from tablegen.read.workbook.ods.names import NUMBER, STYLE, TEXT, local, points
from tablegen.read.workbook.ods.number_styles import number_format
from tablegen.read.workbook.sheet import TextRun

Properties = dict[str, str]  # by the attribute's name without its namespace

_WHITESPACE = {f"{TEXT}s": " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}
_WRAPPERS = (f"{TEXT}span", f"{TEXT}a")
_MOST_SPACES = 100
_USUAL_SIZE = 10  # points


class OdsStyles:
    def __init__(self) -> None:
        self._styles: dict[tuple[str, str | None], Element] = {}  # by family and name; a family's default has none
        self._number_styles: dict[str, Element] = {}
        self._shown_names: dict[str, str] = {}
        self.properties, self.look = cache(self._properties), cache(self._look)

    def add(self, styles: Element) -> None:
        for style in styles:
            name = style.get(f"{STYLE}name")
            if style.tag.startswith(NUMBER):
                self._number_styles[name or ""] = style
            elif family := style.get(f"{STYLE}family"):
                self._styles[family, name] = style
                self._shown_names[style.get(f"{STYLE}display-name", "")] = name or ""

    def conditions(self, name: str) -> list[Element]:
        style = self._styles.get(("table-cell", name))
        return [] if style is None else style.findall(f"{STYLE}map")

    def restyle(self, name: str) -> Restyle:
        """Returns what a cell style changes when a condition applies it."""
        name = name if ("table-cell", name) in self._styles else self._shown_names.get(name, name)
        return self._restyle(self._properties("table-cell", name, until="Default"))

    def runs(self, parent: Element, *, with_fields: bool = True) -> list[TextRun]:
        """Reads the paragraphs of a cell or shape. Fields are page numbers, dates and the like."""
        runs = []
        for paragraph in parent.findall(f"{TEXT}p"):
            runs += [TextRun("\n", UNCHANGED), *self._runs(paragraph, {}, with_fields)]
        return runs[1:]

    def _runs(self, element: Element, properties: Properties, with_fields: bool) -> Iterator[TextRun]:
        restyle = self._restyle(properties) if properties else UNCHANGED
        if element.text:
            yield TextRun(element.text, restyle)
        for child in element:
            if child.tag in _WHITESPACE:
                yield TextRun(_WHITESPACE[child.tag] * min(int(child.get(f"{TEXT}c", 1)), _MOST_SPACES), restyle)
            elif child.tag in _WRAPPERS or (with_fields and child.tag.startswith(TEXT)):
                own = self.properties("text", child.get(f"{TEXT}style-name", ""))
                yield from self._runs(child, properties | own, with_fields)
            if child.tail:
                yield TextRun(child.tail, restyle)

    def _properties(self, family: str, name: str, until: str | None = None) -> Properties:
        """Gathers a style's properties and those of its ancestors, or of those that come before the style `until`."""
        names = [name]
        while (family, names[-1]) in self._styles:
            parent = self._styles[family, names[-1]].get(f"{STYLE}parent-style-name")
            if parent is None or parent in (*names, until):
                break
            names.append(parent)
        properties: Properties = {}
        for ancestor in reversed([*names] if until else [*names, None]):
            style = self._styles.get((family, ancestor), Element("none"))
            for part in (style, *(child for child in style if child.tag.endswith("-properties"))):
                own = {local(key): value for key, value in part.attrib.items()}
                properties |= own | ({"color": UNKNOWN} if own.get("use-window-font-color") == "true" else {})
        return properties

    def _look(self, name: str) -> Look:
        properties = self.properties("table-cell", name)
        is_aligned = properties.get("text-align-source") != "value-type"
        return Look(
            ink=UNKNOWN,  # the automatic colour is white on a dark ground
            size=_USUAL_SIZE,
            across=ACROSS.get(properties.get("text-align", "")) if is_aligned else None,
            down=DOWN.get(properties.get("vertical-align", ""), "bottom"),
            wraps=properties.get("wrap-option") == "wrap",
            is_fitted=properties.get("shrink-to-fit") == "true" or properties.get("rotation-angle", "0") != "0",
        ).restyled(self._restyle(properties))

    def _restyle(self, properties: Properties) -> Restyle:
        number_style = self._number_styles.get(properties.get("data-style-name", ""))
        code = None if number_style is None else number_format(number_style, self._number_styles)
        strike = properties.get("text-line-through-type") or properties.get("text-line-through-style")
        position = properties.get("text-position")
        diagonals = [properties[name] for name in ("diagonal-tl-br", "diagonal-bl-tr") if name in properties]
        return Restyle(
            code or (GENERAL if "data-style-name" in properties else None),
            ink=None if "color" not in properties else _colour(properties["color"]) or UNKNOWN,
            ground=_colour(properties.get("background-color", "")),
            size=points(properties.get("font-size")) or None,
            is_struck=None if strike is None else strike != "none",
            is_raised=None if position is None else bool(re.match("super|[1-9]", position)),
            # LibreOffice numbers the names of a font that it lists twice.
            typeface=properties.get("font-name", properties.get("font-family", "")).strip("'0123456789") or None,
            diagonals=sum("none" not in line for line in diagonals) if diagonals else None,
        )


def _colour(text: str) -> Colour | None:
    return text[1:].upper() if re.fullmatch("#[0-9A-Fa-f]{6}", text) else None

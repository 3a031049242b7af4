"""The pictures, charts, shapes and text boxes of an .xlsx sheet."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from openpyxl.xml.functions import localname

from tablegen.read.scripts import superscript
from tablegen.read.workbook.sheet import LEAST_OPACITY, Frame, Shape, Sheet
from tablegen.read.workbook.xlsx.package import is_set

_UNITS_PER_POINT = 12_700
_WHOLLY = 100_000  # shares are given in thousandths of a percent
_OBJECTS = ("sp", "pic", "graphicFrame", "grpSp")
_FILLS = ("solidFill", "gradFill", "pattFill", "blipFill", "grpFill")
_OUTLINES = ("line", "Connector", "Brace", "Bracket", "bracePair", "bracketPair", "arc")


def shapes(drawing: Element, sheet: Sheet) -> Iterator[Shape]:
    for anchor in _children(drawing):
        if frame := _anchored_frame(anchor, sheet):
            for drawn in _children(anchor):
                yield from _shapes(drawn, frame)


def _children(parent: Element) -> Iterator[Element]:
    """Excel wraps what older programs do not know, and gives them a stand-in, which is left out here."""
    for child in parent:
        yield from child.iterfind("{*}Choice/*") if localname(child) == "AlternateContent" else [child]


def _anchored_frame(anchor: Element, sheet: Sheet) -> Frame | None:
    def corner(name: str) -> tuple[float, float] | None:
        marker = anchor.find(f"{{*}}{name}")
        if marker is None:
            return None
        row, down, column, across = (
            float(marker.findtext(f"{{*}}{n}") or 0) for n in ("row", "rowOff", "col", "colOff")
        )
        top, left = sheet.rows.start(int(row) + 1), sheet.columns.start(int(column) + 1)
        return top + down / _UNITS_PER_POINT, left + across / _UNITS_PER_POINT

    start, size = corner("from") or _pair(anchor, "pos", "y", "x"), _pair(anchor, "ext", "cy", "cx")
    end = corner("to") or (start and size and (start[0] + size[0], start[1] + size[1]))
    return Frame(*start, *end) if start and end else None


def _pair(parent: Element, path: str, down: str, across: str) -> tuple[float, float] | None:
    found = parent.find(f"{{*}}{path}")
    if found is None:
        return None
    return float(found.get(down, 0)) / _UNITS_PER_POINT, float(found.get(across, 0)) / _UNITS_PER_POINT


def _shapes(drawn: Element, frame: Frame) -> Iterator[Shape]:
    kind = localname(drawn)
    if kind not in _OBJECTS or is_set(drawn.find("*/{*}cNvPr"), "hidden"):
        return
    if kind == "grpSp":
        for member in _children(drawn):
            yield from _shapes(member, _member_frame(member, drawn, frame))
    else:
        yield Shape(frame, _is_opaque(drawn), "\n".join(map(_paragraph, drawn.iterfind("{*}txBody/{*}p"))))


def _member_frame(member: Element, group: Element, frame: Frame) -> Frame:
    units = _box(group, "grpSpPr/{*}xfrm/{*}chOff", "grpSpPr/{*}xfrm/{*}chExt")
    own = _box(member, "*/{*}xfrm/{*}off", "*/{*}xfrm/{*}ext")
    return own.mapped(units, frame) if own and units else frame


def _box(parent: Element, corner: str, extent: str) -> Frame | None:
    start, size = _pair(parent, corner, "y", "x"), _pair(parent, extent, "cy", "cx")
    return Frame(*start, start[0] + size[0], start[1] + size[1]) if start and size else None


def _is_opaque(drawn: Element) -> bool:
    if localname(drawn) != "sp":
        shares = drawn.iterfind("{*}blipFill/*/{*}alphaModFix")
        return all(_share(share.get("amt", "100%")) >= LEAST_OPACITY for share in shares)
    properties = {localname(child): child for child in drawn.iterfind("{*}spPr/*")}
    form = properties["prstGeom"].get("prst", "") if "prstGeom" in properties else ""
    if "noFill" in properties or any(outline in form for outline in _OUTLINES):
        return False
    if fills := [properties[name] for name in _FILLS if name in properties]:
        return all(_share(share.get("val", "100%")) >= LEAST_OPACITY for share in fills[0].iterfind(".//{*}alpha"))
    return any(style.get("idx", "0") != "0" for style in drawn.iterfind("{*}style/{*}fillRef"))


def _share(text: str) -> float:
    return float(text[:-1]) / 100 if text.endswith("%") else float(text) / _WHOLLY


def _paragraph(paragraph: Element) -> str:
    texts = []
    for run in paragraph:
        text = "\n" if localname(run) == "br" else run.findtext("{*}t") or ""
        is_raised = any(_share(font.get("baseline", "0")) > 0 for font in run.iterfind("{*}rPr"))
        texts.append(superscript(text) if is_raised else text)
    return "".join(texts)

"""The namespaces of OpenDocument, as ElementTree writes them ahead of a name, and its lengths."""

import re

OFFICE, TABLE, TEXT, STYLE, DRAW, NUMBER, FO, SVG = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "drawing", "datastyle", "xsl-fo-compatible", "svg-compatible")
)
CREATOR = "{http://purl.org/dc/elements/1.1/}creator"
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"

_POINTS = {"pt": 1, "pc": 12, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "px": 0.75}
_LENGTH = re.compile(rf"(-?(?:\d+\.?\d*|\.\d+))({'|'.join(_POINTS)})")


def points(length: str | None) -> float | None:
    found = _LENGTH.fullmatch(length or "")
    return float(found[1]) * _POINTS[found[2]] if found else None


def local(name: str) -> str:
    return name.rpartition("}")[2]

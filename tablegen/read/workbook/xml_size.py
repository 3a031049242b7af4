"""Checks the XML of a workbook's part before it is parsed."""

from pathlib import Path

from tablegen.read import limits


def checked_xml(xml: bytes, path: Path) -> bytes:
    if b"<!DOCTYPE" in xml.replace(b"\0", b""):  # a part may be in UTF-16
        raise ValueError("a workbook has no document type, whose entities could swell past every limit")
    limits.XML_ELEMENTS.check(xml.count(b"<") - xml.count(b"</"), path)
    return xml

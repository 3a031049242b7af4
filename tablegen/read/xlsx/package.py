"""The parts of a workbook's zip archive that its sheets share."""

from __future__ import annotations

import posixpath
import re
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.scripts import superscript
from tablegen.read.xlsx.formats import BUILT_IN, EPOCH_1900, EPOCH_1904

# Formatting a whole column can leave a million of these, and cutting them out is far quicker than parsing them.
_EMPTY_CELL = re.compile(rb'<c r="[^<>]*/>')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


class Package:
    def __init__(self, archive: ZipFile, path: Path) -> None:
        self.archive = archive
        self.path = path
        limits.UNPACKED_SIZE.check(sum(part.file_size for part in archive.infolist()) / limits.MEGABYTE, path)
        main = self._main_part()
        book = self._parse(archive.read(main))
        related = self._relations(main)
        by_kind = dict(related.values())
        self.sheets: dict[str, str] = {}  # the part of each visible worksheet, by name
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            kind, part = related[next(value for key, value in sheet.items() if key.endswith("}id"))]
            if kind == "worksheet" and sheet.get("state", "visible") == "visible":
                self.sheets[unescape(sheet.attrib["name"])] = part
        self.awaits_calculation = any(
            calculation.get("fullCalcOnLoad") in ("1", "true") for calculation in book.iterfind("{*}calcPr")
        )
        from_1904 = any(each.get("date1904") in ("1", "true") for each in book.iterfind("{*}workbookPr"))
        self.epoch = EPOCH_1904 if from_1904 else EPOCH_1900
        self.strings = [rich_text(item) for item in self._optional(by_kind.get("sharedStrings"))]
        styles = self._optional(by_kind.get("styles"))
        codes = BUILT_IN | {
            int(code.attrib["numFmtId"]): unescape(code.attrib["formatCode"])
            for code in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        self.formats = {
            index: codes.get(int(style.get("numFmtId", 0)), "General")
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        }

    def sheet(self, name: str) -> Element:
        xml = self.archive.read(self.sheets[name])
        xml = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", xml))
        limits.CELLS.check(xml.count(b"</c>") + xml.count(b":c>"), self.path)
        return self._parse(xml)

    def _main_part(self) -> str:
        names = self.archive.namelist()
        main = dict(self._relations("").values()).get("officeDocument", "") if "_rels/.rels" in names else ""
        if not main.endswith(".xml") or main.startswith(("word/", "ppt/")):
            kind = "an OpenDocument file (.ods)" if "content.xml" in names else "an archive, but no .xlsx workbook"
            raise InputError(f"This is {kind}.", "Save the table as .xlsx or CSV.", Place(self.path))
        return main

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that `part` refers to, by id."""
        folder, name = posixpath.split(part)  # names in a zip archive have slashes on every system
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self._parse(self.archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
        }

    def _optional(self, part: str | None) -> Element:
        return self._parse(self.archive.read(part)) if part in self.archive.namelist() and part else Element("none")

    def _parse(self, xml: bytes) -> Element:
        if b"<!DOCTYPE" in xml:
            raise ValueError("a workbook has no document type, whose entities could swell past every limit")
        limits.XML_ELEMENTS.check(xml.count(b"<") - xml.count(b"</"), self.path)
        return fromstring(xml)


def rich_text(item: Element) -> str:
    text = unescape(item.findtext("{*}t") or "")
    for run in item.iterfind("{*}r"):
        raised = run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
        part = unescape(run.findtext("{*}t") or "")
        text += superscript(part) if raised else part
    return text.replace("\r\n", "\n")


def unescape(text: str) -> str:
    """Decodes the UTF-16 units that a workbook writes as `_x000D_`, and makes Windows line breaks plain ones."""
    units = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace").replace("\r\n", "\n")

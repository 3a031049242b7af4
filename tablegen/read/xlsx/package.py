"""A workbook's zip archive: checks the size of each part, and reads the parts that the sheets share."""

import re
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from openpyxl.cell.text import Text
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.packaging.workbook import WorkbookPackage
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.utils import escape
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS
from openpyxl.xml.functions import localname

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.scripts import superscript
from tablegen.read.xlsx.formats import BUILT_IN

# Formatting a whole column can leave a million of these, and cutting them out is far quicker than parsing them.
_EMPTY_CELL = re.compile(rb'<c r="[^<>]*/>')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
# Strict Open XML differs by its namespaces, which openpyxl does not know.
_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": SHEET_MAIN_NS.encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": REL_NS.encode(),
}
# openpyxl validates all that it is given, slowly and more strictly than Excel. These elements keep only these children.
_NEEDED = {
    "workbook": ("workbookPr", "sheets"),
    "styleSheet": ("numFmts", "cellXfs"),
    "xf": (),
    "rPr": ("vertAlign",),
}


class Package:
    def __init__(self, archive: ZipFile, path: Path) -> None:
        self.archive = archive
        self.path = path
        limits.UNPACKED_SIZE.check(sum(part.file_size for part in archive.infolist()) / limits.MEGABYTE, path)
        main = self._main_part()
        xml = self.read(main)
        # openpyxl takes this attribute for true where it is left out.
        self.awaits_calculation = bool(re.search(rb"""\sfullCalcOnLoad\s*=\s*["'](1|true)""", xml))
        book = WorkbookPackage.from_tree(_needed(xml))
        self.epoch = MAC_EPOCH if book.properties.date1904 else WINDOWS_EPOCH
        links = get_dependents(self, get_rels_path(main)).to_dict()
        self.sheets: dict[str, str] = {  # the part of each visible worksheet, by name
            unescape(sheet.name): links[sheet.id].target
            for sheet in book.sheets
            if links[sheet.id].Type == f"{REL_NS}/worksheet" and sheet.state == "visible"
        }
        self.strings = [rich_text(item) for item in _needed(self._linked(main, "sharedStrings"))]
        styles = Stylesheet.from_tree(_needed(self._linked(main, "styles")))
        codes = BUILT_IN | {number: unescape(code) for number, code in styles.custom_formats.items()}
        self.formats = {index: codes.get(style.numFmtId, "General") for index, style in enumerate(styles.cellXfs.xf)}

    def read(self, part: str) -> bytes:
        """The XML of a part, within the limits and without empty cells. openpyxl reads the archive through this."""
        xml = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", self.archive.read(part)))
        if b"<!DOCTYPE" in xml:
            raise ValueError("a workbook has no document type, whose entities could swell past every limit")
        limits.CELLS.check(xml.count(b"</c>") + xml.count(b":c>"), self.path)
        limits.XML_ELEMENTS.check(xml.count(b"<") - xml.count(b"</"), self.path)
        for strict, usual in _STRICT.items():
            xml = xml.replace(strict, usual)
        return xml

    def sheet(self, name: str) -> Element:
        return _needed(self.read(self.sheets[name]))

    def _main_part(self) -> str:
        names = self.archive.namelist()
        main = self._target("", "officeDocument") if "_rels/.rels" in names else ""
        if not main.endswith(".xml") or main.startswith(("word/", "ppt/")):
            kind = "an OpenDocument file (.ods)" if "content.xml" in names else "an archive, but no .xlsx workbook"
            raise InputError(f"This is {kind}.", "Save the table as .xlsx or CSV.", Place(self.path))
        return main

    def _target(self, part: str, kind: str) -> str:
        links = get_dependents(self, get_rels_path(part))
        return next((link.target for link in links.find(f"{REL_NS}/{kind}")), "")

    def _linked(self, part: str, kind: str) -> bytes:
        """The XML of a part that a workbook may lack."""
        target = self._target(part, kind)
        return self.read(target) if target in self.archive.namelist() else b"<none/>"


def _needed(xml: bytes) -> Element:
    root = fromstring(xml)
    for tag, children in _NEEDED.items():
        for element in list(root.iter(f"{{{SHEET_MAIN_NS}}}{tag}")):
            element[:] = [child for child in element if localname(child) in children]
    return root


def rich_text(item: Element) -> str:
    """The text of a shared or inline string, with its raised runs as superscripts."""
    if len(item) == 1 and item[0].tag.endswith("}t"):  # most strings are plain, and this is ten times as quick
        return unescape(item[0].text)
    string = Text.from_tree(item)
    text = unescape(string.plain)
    for run in string.formatted:
        raised = run.font and run.font.vertAlign == "superscript"
        text += superscript(unescape(run.text)) if raised else unescape(run.text)
    return text.replace("\r\n", "\n")


def unescape(text: str | None) -> str:
    """Decodes the UTF-16 units that a workbook writes as `_x000D_`, and makes Windows line breaks plain ones."""
    if text and "_x" in text:
        text = escape.unescape(text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return (text or "").replace("\r\n", "\n")

"""A workbook's zip archive: finds its parts, and reads each within the limits."""

import re
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.packaging.workbook import WorkbookPackage
from openpyxl.utils import escape
from openpyxl.xml.constants import DRAWING_NS, REL_NS, SHEET_DRAWING_NS, SHEET_MAIN_NS
from openpyxl.xml.functions import localname

from tablegen.errors import InputError, Place
from tablegen.read.workbook.sheet import EPOCH_1900, EPOCH_1904
from tablegen.read.workbook.xml_size import checked_xml

# Formatting a whole column can leave a million of these, and cutting them out is far quicker than parsing them.
_EMPTY_CELL = re.compile(rb'<c r="[^<>]*(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)')
# The empty rows that are this near the top keep their heights, by which a picture's place is found.
_BYTES_KEPT_WHOLE = 500_000
# Strict Open XML differs by its namespaces, which openpyxl does not know.
_STRICT = {
    "spreadsheetml/main": SHEET_MAIN_NS,
    "officeDocument/relationships": REL_NS,
    "drawingml/main": DRAWING_NS,
    "drawingml/spreadsheetDrawing": SHEET_DRAWING_NS,
}
_STRICT_START = b"http://purl.oclc.org/ooxml/"
# openpyxl validates all that it is given, slowly and more strictly than Excel.
_NEEDED_OF_WORKBOOK = ("workbookPr", "sheets")
_OTHER_PROGRAMS = {"word": "Word", "ppt": "PowerPoint"}  # by the folder of the main part


class Package:
    def __init__(self, archive: ZipFile, path: Path) -> None:
        self.archive = archive
        self.path = path
        self.main = self._main_part()
        xml = self.read(self.main)
        # openpyxl takes this attribute for true where it is left out.
        self.awaits_calculation = bool(re.search(rb"""\sfullCalcOnLoad\s*=\s*["'](1|true)""", xml))
        root = fromstring(xml)
        root[:] = [child for child in root if localname(child) in _NEEDED_OF_WORKBOOK]
        book = WorkbookPackage.from_tree(root)
        self.epoch = EPOCH_1904 if book.properties.date1904 else EPOCH_1900
        links = get_dependents(self, get_rels_path(self.main)).to_dict()
        self.sheets: dict[str, str] = {  # the part of each visible worksheet, by name
            unescape(sheet.name): links[sheet.id].target
            for sheet in book.sheets
            if links[sheet.id].Type == f"{REL_NS}/worksheet" and sheet.state == "visible"
        }

    def read(self, part: str) -> bytes:
        """Returns the XML of a part, within the limits and without empty cells. openpyxl reads through this."""
        xml = _EMPTY_CELL.sub(b"", self.archive.read(part))
        xml = checked_xml(xml[:_BYTES_KEPT_WHOLE] + _EMPTY_ROW.sub(b"", xml[_BYTES_KEPT_WHOLE:]), self.path)
        for strict, usual in _STRICT.items() if _STRICT_START in xml else ():
            xml = xml.replace(_STRICT_START + strict.encode(), usual.encode())
        return xml

    def linked(self, part: str, kind: str) -> list[Element]:
        """Parses the parts of one kind that a part refers to."""
        return [fromstring(xml) for xml in self.unparsed(part, kind)]

    def unparsed(self, part: str, kind: str) -> list[bytes]:
        names = self.archive.namelist()
        return [self.read(target) for target in self.targets(part, kind) if target in names]

    def _main_part(self) -> str:
        main = next(iter(self.targets("", "officeDocument")), "")
        if program := _OTHER_PROGRAMS.get(main.partition("/")[0]):
            raise InputError(f"This is a {program} file.", f"Save it as PDF in {program}.", Place(self.path))
        if not main.endswith(".xml"):
            kind = "a binary workbook (.xlsb)" if main.endswith(".bin") else "an archive, but no .xlsx workbook"
            raise InputError(f"This is {kind}.", "Save the table as .xlsx or CSV.", Place(self.path))
        return main

    def targets(self, part: str, kind: str) -> list[str]:
        if get_rels_path(part) not in self.archive.namelist():
            return []
        return [link.target for link in get_dependents(self, get_rels_path(part)).find(f"{REL_NS}/{kind}")]


def is_set(element: Element | None, attribute: str, *, default: bool = False) -> bool:
    """Reads a truth value. An element that is absent has none set."""
    return element is not None and element.get(attribute, str(int(default))) in ("1", "true")


def unescape(text: str | None) -> str:
    """Decodes the UTF-16 units that a workbook writes as `_x000D_`, and makes Windows line breaks plain ones."""
    if text and "_x" in text:
        text = escape.unescape(text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return (text or "").replace("\r\n", "\n")

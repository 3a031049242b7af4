"""The pictures that were pasted into a sheet, as the workbook stores them."""

import io
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from tablegen.errors import InputError, Place
from tablegen.read.grid import Picture
from tablegen.read.workbook.document import workbook_format
from tablegen.read.workbook.ods.names import DRAW, TABLE

_LINK = "{http://www.w3.org/1999/xlink}href"
_PICTURES_IN_CELLS = "xl/richData/richValueRel.xml"


def pictures_on(sheet: str, content: bytes, place: Place) -> list[Picture]:
    """Gives the different pictures on a sheet of a workbook that `read_sheets` has accepted."""
    if workbook_format(content) == "xls":
        raise InputError("Pictures in an .xls workbook are not read.", "Save it as .xlsx.", place)
    path = Path(place.file)
    with ZipFile(io.BytesIO(content)) as archive:
        parts = _ods_parts(archive, sheet) if workbook_format(content) == "ods" else _xlsx_parts(archive, sheet, path)
        pictures = []
        for part in parts:
            if part not in archive.namelist():
                remedy = "Insert it again, without a link to its file."
                raise InputError("A picture on this sheet is not stored in the workbook.", remedy, place)
            pictures.append(Picture(archive.read(part), PurePosixPath(part).suffix.lower(), place))
    return list(dict.fromkeys(pictures))


def _xlsx_parts(archive: ZipFile, sheet: str, path: Path) -> Iterator[str]:
    from openpyxl.packaging.relationship import get_dependents, get_rels_path
    from openpyxl.xml.constants import REL_NS

    from tablegen.read.workbook.xlsx.package import Package

    package = Package(archive, path)
    for drawing in package.targets(package.sheets[sheet], "drawing"):
        for blip in fromstring(package.read(drawing)).iterfind(".//{*}pic/{*}blipFill/{*}blip"):
            link = get_dependents(package, get_rels_path(drawing)).to_dict().get(blip.get(f"{{{REL_NS}}}embed"))
            yield link.target if link else ""
    # Excel's "Place in Cell" marks the cell, and keeps the pictures of all sheets in one list.
    if b' vm="' in package.read(package.sheets[sheet]):
        yield from package.targets(_PICTURES_IN_CELLS, "image")


def _ods_parts(archive: ZipFile, sheet: str) -> Iterator[str]:
    for table in fromstring(archive.read("content.xml")).iter(f"{TABLE}table"):
        for frame in table.iter(f"{DRAW}frame") if table.get(f"{TABLE}name") == sheet else ():
            # Any further image of a frame stands in for the first, and that of a chart is only its preview.
            if len(frame) and frame[0].tag == f"{DRAW}image":
                yield frame[0].get(_LINK, "")

"""Tells a workbook's format from its content, and reads it. Each format's library is imported only for its files."""

import io
from pathlib import Path
from typing import Literal
from zipfile import BadZipFile, ZipFile

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.grid import FileContents
from tablegen.read.workbook.grids import contents_of
from tablegen.read.workbook.sheet import Sheet


def read_workbook(content: bytes, path: Path, page: int | None, *, as_data: bool = False) -> FileContents:
    """With `as_data`, each cell gives its value, whatever hides or disguises it."""
    contents = contents_of(read_sheets(content, path, page), as_data=as_data)
    if not contents.grids and page is None:
        raise InputError("The workbook is empty.", "Put the table on a visible sheet.", Place(path))
    return contents


def workbook_format(content: bytes) -> Literal["xlsx", "xls", "ods"]:
    if not content.startswith(b"PK"):
        return "xls"
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            return "ods" if {"content.xml", "encrypted-package"} & set(archive.namelist()) else "xlsx"
    except BadZipFile:
        return "xlsx"


def read_sheets(content: bytes, path: Path, page: int | None = None) -> list[Sheet]:
    """Returns the visible sheets, or the one of them that `page` picks."""
    try:
        kind = workbook_format(content)
        if kind == "xls":
            from tablegen.read.workbook.xls.sheets import read_xls

            return read_xls(content, path, page)
        with ZipFile(io.BytesIO(content)) as archive:
            limits.UNPACKED_SIZE.check(sum(part.file_size for part in archive.infolist()) / limits.MEGABYTE, path)
            if kind == "ods":
                from tablegen.read.workbook.ods.sheets import read_ods

                return read_ods(archive, path, page)
            from tablegen.read.workbook.xlsx.sheets import read_xlsx

            return read_xlsx(archive, path, page)
    except InputError:
        raise
    except Exception as error:  # zipfile, openpyxl and xlrd meet a damaged file with errors of every kind
        raise InputError("The workbook is damaged.", "Open it in Excel and save it again.", Place(path)) from error

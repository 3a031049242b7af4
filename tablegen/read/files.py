"""Tells a file's format from its content and hands it to the right reader."""

import re
from pathlib import Path

from tablegen.errors import InputError, Place
from tablegen.read import limits
from tablegen.read.delimited import read_delimited
from tablegen.read.grid import FileContents, Grid

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # a zip archive, and the container of .xls
_PDF_START = re.compile(rb"%PDF-\d\.\d")
_MOST_BYTES_AHEAD = 1024
_PICTURE_STARTS = b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*"  # PNG, JPEG, and TIFF in both byte orders


def read_grids(path: Path, page: int | None = None) -> list[Grid]:
    return read_file(path, page).grids


def read_file(path: Path, page: int | None = None, *, as_data: bool = False) -> FileContents:
    """Reads a text file, workbook, PDF or picture. `page` counts from 1; in a workbook it picks a sheet.

    With `as_data`, the cells of a workbook give their values, whatever hides or disguises them.
    """
    content = load_bytes(path)
    if not content.strip():
        raise InputError("The file is empty.", "Save the table into it.", Place(path))
    # These readers are imported late, because most commands read nothing but small CSV files.
    if is_workbook(content):
        from tablegen.read.workbook.document import read_workbook

        return read_workbook(content, path, page, as_data=as_data)
    if is_picture(content):
        from tablegen.read.scan.picture_file import read_picture_file

        return read_picture_file(content, path, page)
    if _is_pdf(content):
        from tablegen.read.pdf.document import read_pdf

        return read_pdf(content, path, page)
    if page not in (None, 1):
        raise InputError(f"A text file has no page {page}.", "Leave out --page.", Place(path))
    return FileContents([read_delimited(content, path)])


def is_workbook(content: bytes) -> bool:
    return content.startswith(_WORKBOOK_STARTS)


def is_picture(content: bytes) -> bool:
    return content.startswith(_PICTURE_STARTS)


def _is_pdf(content: bytes) -> bool:
    """Viewers pass over some bytes ahead of a PDF's start. A text file that only quotes that start has no objects."""
    start = _PDF_START.search(content[:_MOST_BYTES_AHEAD])
    return start is not None and (not start.start() or b"endobj" in content)


def load_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("This is a folder.", "Name a CSV file, a workbook, a PDF or a picture.", Place(path))
        limits.FILE_SIZE.check(path.stat().st_size / limits.MEGABYTE, path)
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError("There is no such file.", "Check its name and folder.", Place(path)) from None
    except OSError as error:
        raise InputError(
            f"The file cannot be opened ({error.strerror}).",
            "Check that you may read it and that no other program holds it open.",
            Place(path),
        ) from None

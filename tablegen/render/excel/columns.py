"""A sweep as one plain sheet, written row by row so that its size does not matter."""

import io
from collections.abc import Iterator
from itertools import chain
from tempfile import TemporaryDirectory

import xlsxwriter

from tablegen.render.excel.limits import MAX_SHEET_NAME
from tablegen.render.excel.printing import set_up_page
from tablegen.render.excel.writer import CREATED
from tablegen.table.sweep import CaseColumns


def columns_workbook(blocks: Iterator[CaseColumns], name: str) -> bytes:
    file = io.BytesIO()
    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    # XlsxWriter leaves its working files behind if it is stopped. As a context manager it would first pack them all.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        book = xlsxwriter.Workbook(file, options | {"tmpdir": folder})
        book.set_properties({"created": CREATED})
        sheet, first = book.add_worksheet(name[:MAX_SHEET_NAME]), next(blocks)
        sheet.freeze_panes(1, 0)
        set_up_page(sheet, "a4")
        sheet.set_landscape()
        sheet.repeat_rows(0)
        sheet.set_column(0, len(first) - 2, 13)
        sheet.set_column(len(first) - 1, len(first) - 1, 44)
        sheet.write_row(0, 0, list(first), book.add_format({"bold": True, "bottom": 1}))
        listed = ([column.tolist() for column in block.values()] for block in chain([first], blocks))
        rows = (row for columns in listed for row in zip(*columns, strict=True))
        for number, row in enumerate(rows, 1):
            for column, item in enumerate(row):
                if item == item and item != "":
                    (sheet.write_string if isinstance(item, str) else sheet.write_number)(number, column, item)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None  # the OSError that it wraps
    return file.getvalue()

"""An .xls or .ods file in a catalog's folder is data only where no CSV or .xlsx serves."""

import csv

import xlwt
from helpers import run

from tablegen.catalog.catalog import load_catalog


def as_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for row, cells in enumerate(csv.reader(path.read_text(encoding="utf-8").splitlines())):
        for column, text in enumerate(cells):
            sheet.write(row, column, text)
    book.save(path.with_suffix(".xls"))
    path.unlink()


def test_specs_and_prints_may_be_xls_files(small):
    before = run("audit", small, "--format", "csv")
    for path in list(small.rglob("*.csv")):
        as_xls(path)
    assert {spec.label[-4:] for spec in load_catalog(small).specs.values()} == {".xls"}
    assert run("audit", small, "--format", "csv") == before


def test_originals_and_notes_beside_the_data_are_passed_over(small):
    before = run("audit", small, "--format", "csv")
    for path in list(small.rglob("*.csv")):
        for name in (f"{path.stem}.ods", "notes.xls"):
            path.with_name(name).write_bytes(b"PK\x03\x04 no workbook")
    assert run("audit", small, "--format", "csv") == before

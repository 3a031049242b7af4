"""The bundled tables as ReportLab, a spreadsheet and LibreOffice set them."""

import shutil
import subprocess
from functools import cache

import pytest
from against.prints import assert_finds_exactly, plain_workbook, reportlab_pdf, with_errors
from helpers import CATALOGS, book

# Of the many tables of one make, a few.
TARGETS = {name: [name] for name in CATALOGS} | {
    "assy": [f"assy/d{d}-lg145-{kind}-side" for d in (10, 12) for kind in ("axial", "inclined", "recess")]
    + ["assy/applications", "assy/spacing-timber", "assy/d10-lg60-text"],
    "ec5": [f"ec5/{table}" for table in ("11-1", "11-4", "13-2", "13-4", "13-6", "13-7", "k-factors", "example-13-2")],
}
LAYOUTS = [("de", "merged", True), ("en", "middle", False), ("de", "top", False)]
# The catalogs with keys that hold for several rows come in every layout.
CASES = [(name, *layout) for name in ("hbs", "spax") for layout in LAYOUTS] + [
    ("assy", *LAYOUTS[0]),
    ("ec5", *LAYOUTS[1]),
]
each_case = pytest.mark.parametrize(("name", "language", "keys", "ruled"), CASES)


@cache
def misprinted(name):
    return with_errors(*TARGETS[name])


def check(name, path):
    wrong, planted = misprinted(name)
    ids = {table.id for table in wrong.tables}
    assert_finds_exactly(planted, path, [table for table in book(name).tables if table.id in ids])


@pytest.fixture(scope="module")
def workbooks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbooks")
    for name, language, keys, ruled in CASES:
        plain_workbook(folder / f"{name}-{keys}.xlsx", misprinted(name)[0].tables, language, keys, ruled=ruled)
    return folder


@pytest.fixture(scope="module")
def exported(workbooks):
    office = shutil.which("soffice") or pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(workbooks / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "pdf", "--outdir", workbooks, *workbooks.glob("*.xlsx")]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return workbooks


@each_case
def test_reportlab(name, language, keys, ruled, tmp_path):
    check(name, reportlab_pdf(tmp_path / "proof.pdf", misprinted(name)[0].tables, language, keys, ruled=ruled))


@each_case
def test_workbook(name, language, keys, ruled, workbooks):
    check(name, workbooks / f"{name}-{keys}.xlsx")


@each_case
def test_libreoffice(name, language, keys, ruled, exported):
    check(name, exported / f"{name}-{keys}.pdf")

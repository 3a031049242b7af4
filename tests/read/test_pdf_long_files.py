"""A long PDF shows its progress, and the command line gives its pages to other processes."""

import os

import pytest
from helpers import run
from reportlab.pdfgen.canvas import Canvas

import tablegen
from tablegen.api import audit, cores
from tablegen.errors import InputError
from tablegen.progress import watching_progress
from tablegen.read import limits, read_grids

ROWS = [["d [mm]", "L [mm]", "Timber to timber [kN]"], ["6", "100", "2.08"], ["8", "80", "2.59"], ["8", "100", "3.28"]]


def booklet(path, pages):
    """The table stands on the last page."""
    canvas = Canvas(str(path), (400, 150))
    for _ in range(pages - 1):
        canvas.drawString(30, 100, "Preface")
        canvas.showPage()
    for row, texts in enumerate(ROWS):
        for column, text in enumerate(texts):
            canvas.drawCentredString((50, 130, 260)[column], 100 - 16 * row, text)
    canvas.save()
    return path


@pytest.mark.parametrize(("pages", "steps"), [(2, []), (6, [0, 1, 2, 3, 4, 5, 6])])
def test_only_a_long_file_reports_its_pages(tmp_path, pages, steps):
    reports = []
    with watching_progress(lambda *report: reports.append(report)):
        read_grids(booklet(tmp_path / "t.pdf", pages))
    assert list(dict.fromkeys(reports)) == [("Reading t.pdf", step, pages) for step in steps]


def test_a_refusal_ends_the_progress(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "PAGE_CHARACTERS", limits.PAGE_CHARACTERS._replace(most=20))
    reports = []
    with watching_progress(lambda *report: reports.append(report[1:])), pytest.raises(InputError, match="page 6"):
        read_grids(booklet(tmp_path / "t.pdf", 6))
    assert reports[-2:] == [(4, 6), (6, 6)]


def test_only_the_command_line_shares_out_the_pages_of_a_print(tmp_path, monkeypatch, small):
    shared = []

    def across_cores(work, jobs, *, parallel):
        shared.extend(page for job in jobs if isinstance(job, range) for page in job)
        return cores.across_cores(work, jobs, parallel=parallel)

    monkeypatch.setattr(audit, "across_cores", across_cores)
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    path = booklet(tmp_path / "t.pdf", 6)
    assert tablegen.audit(small, against=path).attrs["passed"] and not shared
    result = run("audit", small, "--against", path, "--format", "csv")
    assert [row["verdict"] for row in result.rows] == ["match"] * 3 and shared == [1, 2, 3, 4, 5, 6]

"""What tablegen builds is read back, table for table and cell for cell."""

from functools import cache

import pytest
from against.prints import assert_finds_exactly, with_errors
from helpers import CATALOGS, book, run

import tablegen
from tablegen.api.options import style_for
from tablegen.render.csv import csv_bytes
from tablegen.render.excel.workbook import workbook_bytes
from tablegen.render.pdf.document import pdf_job
from tablegen.report.booklet import booklet
from tablegen.report.sheets import sheets
from tablegen.report.table_csv import table_rows
from tablegen.table.model import Book, Chapter


@cache
def misprinted(name):
    """Without its charts, which take long to draw."""
    wrong, planted = with_errors(name)
    chapters = [Chapter(c.title, [table for table in c.tables if not table.is_chart]) for c in wrong.chapters]
    return Book(wrong.catalog, chapters), planted


@pytest.mark.parametrize(("kind", "language"), [("pdf", "de"), ("live", "de"), ("values", "en")])
@pytest.mark.parametrize("name", CATALOGS)
def test_planted_errors_are_found_and_all_else_matches(name, language, kind, tmp_path):
    wrong, planted = misprinted(name)
    document = (booklet if kind == "pdf" else sheets)(wrong, language)
    style = style_for(wrong.catalog, language, None)
    path = tmp_path / "proof"
    path.write_bytes(
        pdf_job(document, style)() if kind == "pdf" else workbook_bytes(document, style, live=kind == "live")
    )
    assert_finds_exactly(planted, path, book(name).tables)


@pytest.mark.parametrize("name", CATALOGS)
def test_each_csv_file_is_read_back(name, tmp_path):
    wrong, planted = misprinted(name)
    for printed, table in zip(wrong.tables, book(name).tables, strict=True):
        (tmp_path / "print.csv").write_bytes(csv_bytes(table_rows(printed, "de")))
        here = {key: value for key, value in planted.items() if key[0] == table.id}
        assert_finds_exactly(here, tmp_path / "print.csv", [table])


@pytest.mark.parametrize("suffix", ["pdf", "xlsx"])
@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("name", CATALOGS)
def test_a_whole_build_with_its_charts_passes_a_complete_audit(built, name, language, suffix):
    path = built(name, language) / f"{name}.{suffix}"
    result = run("audit", name, "--against", path, "--format", "csv", "--strict", "--complete")
    assert result.status == 0
    assert {row["verdict"] for row in result.rows} == {"match"}
    assert len(result.rows) == sum(cell.has_value for table in book(name).tables for cell in table.results)
    assert "by position" not in result.err


def test_one_table_is_told_from_its_twins(built):
    result = run("audit", "spax/7.13", "--against", built("spax") / "spax.xlsx", "--format", "csv")
    assert {(row["table"], row["verdict"]) for row in result.rows} == {("spax/7.13", "match")}
    assert "sheet '7.13'" in result.err


@pytest.mark.parametrize("settings", [{}, {"service_class": 2, "duration": "medium", "rho_k": 380}])
def test_the_starter_passes_its_own_audit_with_the_same_settings(tmp_path, settings):
    tablegen.new(tmp_path / "mine")
    for path in tablegen.build(
        tmp_path / "mine", output=tmp_path / "out", lang="de", set=settings, formats=["pdf", "xlsx"]
    ):
        if path.stem == "mine":
            assert tablegen.audit(tmp_path / "mine", against=path, set=settings, complete=True).attrs["passed"]

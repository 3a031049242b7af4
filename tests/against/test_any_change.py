"""One change that a reader would rely on fails the audit at its place. A change of looks does not."""

import csv
import re

import openpyxl
import pytest
from against.changes import Print
from against.proofs import report_of
from helpers import CATALOGS, book, run
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from openpyxl.styles import Font, PatternFill

from tablegen.checking.model import FAILURES

KINDS = ["csv", "xlsx", "pdf"]
COLOURS = st.sampled_from(["17486b", "7a1f1f", "1f5c2e", "000000", "4b2e83"])
TINTS = st.sampled_from(["ffffff", "fff2cc", "dddddd", "cfe2f3"])
LANGUAGES = st.sampled_from(["en", "de"])
TABLES = st.sampled_from(CATALOGS).flatmap(lambda name: st.sampled_from([table.name for table in book(name).tables]))


def decimal_mark(made):
    """A table of numbers like 1,000 does not show its decimal mark."""
    return "comma" if made.language == "de" and made.kind == "pdf" else None


CHANGES = [(kind, change) for kind in KINDS for change in ("digit", "unit", "header", "labels", "title")]


@pytest.mark.parametrize(("kind", "change"), [pair for pair in CHANGES if pair != ("csv", "title")])  # it has none
def test_one_change_fails_the_audit_at_its_place(kind, change, tmp_path):
    @settings(max_examples=6)
    @given(TABLES, LANGUAGES, st.randoms(use_true_random=True))
    def holds(name, language, chance):
        made = Print(name, kind, language)
        assume(place := getattr(made, change)(chance))
        report = report_of(made.write(tmp_path), name, decimal=decimal_mark(made))
        failures = [judgement for judgement in report.judgements if judgement.verdict in FAILURES]
        assert not report.passes(strict=True)
        assert [(j.id, j.printed_text) for j in failures if not place.has(j)] == []

    holds()


@pytest.mark.parametrize("kind", KINDS)
def test_the_exit_status_follows(kind, tmp_path):
    made = Print("spax/7.3", kind, "en")
    assert run("audit", "spax/7.3", "--against", made.write(tmp_path), "--complete").status == 0
    made.part.layouts[0].boxes[-2].number += 10
    made.part.layouts[0].boxes[-2].cell = None
    assert run("audit", "spax/7.3", "--against", made.write(tmp_path)).status == 1


def restyled_csv(path, data):
    rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
    rows = [[re.sub(r"^(\d+)\.(\d+)$", r"\1,\2", text) for text in row] for row in rows]
    with path.open("w", encoding=data.draw(st.sampled_from(["utf-8", "utf-16"])), newline="") as file:
        quoting = data.draw(st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]))
        csv.writer(file, delimiter=data.draw(st.sampled_from(";\t")), quoting=quoting).writerows(rows)


def restyled_workbook(path, data):
    workbook = openpyxl.load_workbook(path, rich_text=True)
    font, tint = Font(name="Arial", size=9, bold=True, color=data.draw(COLOURS)), data.draw(TINTS)
    for cell in (cell for sheet in workbook for row in sheet.iter_rows() for cell in row):
        cell.font, cell.fill = font, PatternFill("solid", fgColor=tint if cell.row % 2 else "ffffff")
    workbook.save(path)


@pytest.mark.parametrize("kind", KINDS)
def test_other_looks_pass(kind, tmp_path):
    @settings(max_examples=10)
    @given(TABLES, LANGUAGES, st.data())
    def holds(name, language, data):
        paper = data.draw(st.sampled_from(["a4", "a3", "letter"]))
        colours = f'[colours]\naccent = "#{data.draw(COLOURS)}"\ntint = "#{data.draw(TINTS)}"'
        (tmp_path / "theme.toml").write_text(f'format = 1\npaper = "{paper}"\n{colours}', encoding="utf-8")
        made = Print(name, kind, language)
        path = made.write(tmp_path, tmp_path / "theme.toml")
        if kind != "pdf":
            (restyled_csv if kind == "csv" else restyled_workbook)(path, data)
        report = report_of(path, name, decimal="comma" if kind == "csv" else decimal_mark(made))
        assert [(j.id, j.printed_text) for j in report.judgements if j.verdict != "match"] == []

    holds()

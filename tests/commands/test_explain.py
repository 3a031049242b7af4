from xml.etree import ElementTree

import pytest
from helpers import CATALOGS, book, pdf_pages, run

import tablegen
from tablegen.render.text import part_text
from tablegen.report.explanation import explanation
from tablegen.table.findings import split_id
from tablegen.table.selection import select_cell

CELL = ["hbs/timber", "d=8", "L=100", "column=timber_timber"]


def test_inputs_steps_modes_rounding_and_print():
    text = run("explain", *CELL).out
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert any(line.startswith("M_y 20.1 Nm stated screws.csv, row 7") for line in lines)
    assert "f_h,k = 0.082 · ρ_k · d^−0.3 = 0.082 · 385 · 8^−0.3 = 16.918 N/mm² [EN 1995-1-1:2004 (8.15)]" in lines
    assert [line.split()[0] for line in lines if line.startswith("(")] == [f"({mode})" for mode in "abcdef"]
    assert "(f) 3278.1 N ◀ governs" in lines and "it is 3.28\u00a0kN" in text and "Printed: 3.28 (match)." in text


def test_as_a_sheet_and_in_a_notebook(tmp_path):
    assert run("explain", *CELL, "-o", tmp_path / "sheet.pdf", "--lang", "de").status == 0
    assert "3278,1 N ◀ maßgebend" in " ".join(pdf_pages(tmp_path / "sheet.pdf"))
    shown = tablegen.explain("hbs/timber", d=8, L=100, column="timber_timber")
    page = ElementTree.fromstring(shown._repr_html_().replace("<br>", "").replace("&nbsp;", " "))
    assert (round(shown.value, 2), shown.unit, shown.mode) == (3.28, "kN", "f") and page.findall(".//msqrt")


def test_a_differing_cell_shows_its_cause():
    text = str(tablegen.explain("spax/7.14", "rho_k=480 d=10"))
    assert "Printed: 138.2 (deviates, conservative)." in text and "60 instead of 70" in text


@pytest.mark.parametrize(
    ("selection", "words"),
    [
        ("d=8 L=100", "column: timber_timber, timber_timber_washer"),
        ("d=7", "Choose d from: 3.5, 4"),
        ("colum=head", "'column'"),
    ],
)
def test_an_ambiguous_or_wrong_selection_lists_the_choices(selection, words):
    result = run("explain", "hbs/timber", *selection.split())
    assert result.status == 2 and words in result.err


@pytest.mark.parametrize("name", CATALOGS)
def test_the_id_of_a_cell_selects_it_and_every_kind_of_cell_can_be_explained(name):
    for table in book(name).contents:
        for cell in (batch.cells[-1] for batch in table.batches("result")):
            assert select_cell(table, dict(pair.split("=", 1) for pair in split_id(cell.id))) is cell
            text = part_text(explanation(table, cell, [], "en"), "en")
            assert (f"it is {cell.rounded}" in " ".join(text.split())) == cell.has_value, cell.id

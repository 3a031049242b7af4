"""In a catalog workbook, # at the start of a row leaves it out, with or without a space."""

import pytest
from workbooks import ARTICLES, PRINTED, Workbook, shear, three_screws, values

import tablegen


@pytest.fixture
def mine(tmp_path):
    return Workbook(tmp_path / "mine.xlsx", three_screws())


def with_first_column(mine, *texts):
    mine.fill("articles", *([text, *row] for text, row in zip(texts, ARTICLES, strict=True)))
    return mine.save()


def test_before_a_thread(mine):
    assert list(shear(with_first_column(mine, "thread", "#partial", "# partial", "partial")).values()) == [3.28]


def test_before_a_diameter(mine):
    mine.row("articles", 7, d="#6")
    assert shear(mine.save()).keys() == {("8", "80"), ("8", "100")}


def test_before_a_tables_name(mine):
    mine.row("tables", 8, table="#plates", joint="shear", member_1="steel", member_2="timber", t_steel=4)
    assert {key[0] for key in values(mine.save())} == {"t"}


def test_an_articles_name_may_begin_with_it(mine):
    assert shear(with_first_column(mine, "article", "#10", "#A1", "A2")) == PRINTED


def test_an_error_of_excel_is_still_refused(mine):
    mine.row("articles", 7, d="#REF!")
    with pytest.raises(tablegen.InputError, match="#REF!"):
        shear(mine.save())

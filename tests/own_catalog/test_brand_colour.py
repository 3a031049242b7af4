"""A maker's colour reaches the charts."""

from workbooks import Workbook, three_screws

import tablegen
from tablegen.render.theme import Colours


def test_the_colour_of_a_workbook_is_that_of_the_first_curve(tmp_path):
    workbook = Workbook(tmp_path / "own.xlsx", three_screws())
    workbook.setting("accent", "#7a1f2b")
    workbook.row("charts", 7, chart="c", table="t", x="L")
    (chart,) = tablegen.build(workbook.save(), output=tmp_path / "out", formats="svg")
    drawing = chart.read_text(encoding="utf-8")
    assert "#7a1f2b" in drawing and "#17486b" not in drawing


def test_an_orange_brand_gets_no_second_orange_and_a_palette_of_its_own_stands():
    assert [Colours(accent="#e07000").of_curve(n) for n in range(2)] == ["#e07000", "#1c2126"]
    assert Colours(accent="#e07000", palette=["#00aa99"]).of_curve(0) == "#00aa99"
    assert [Colours().of_curve(n) for n in range(6)] == Colours().palette

"""A chart that names a table, its x axis and its columns."""

import re

import pytest
from helpers import edit, one_table, pdf_pages, run, write_catalog

from tablegen.errors import InputError
from tablegen.report.plots import plot_of
from tablegen.table.book import compute_books

TENSION = """
[[column]]
name = "withdrawal"
title = "Thread"
value = "R_ax"
symbol = "R_ax,k"
unit = "kN"
digits = 2
[[column]]
name = "thickness"
value = "7 * d"
unit = "mm"
digits = 0
"""


@pytest.fixture
def charted(small):
    edit(small / "tables/timber.toml", "digits = 2\n", "digits = 2\n" + TENSION)
    return lambda chart: write_catalog(small, {"charts/c.toml": 'table = "timber"\n' + chart})


def plot(folder, settings=None):
    return plot_of(compute_books([f"{folder}/c"], settings)[0].charts[0])


def test_a_column_gives_a_curve_for_each_diameter_with_the_printed_values(charted):
    curves = plot(charted('x = "L"\ncolumns = ["timber_timber"]')).curves
    assert [str(curve.title) for curve in curves] == ["d = 6 mm", "d = 8 mm"]
    assert curves[1].x == [80, 100]
    assert curves[1].y == pytest.approx([2.59, 3.28], abs=0.005)  # as the HBS data sheet prints them


def test_articles_are_points_without_a_line(charted):
    chart = plot(charted('x = "L"\ncolumns = ["timber_timber", "withdrawal"]'))
    assert [(str(c.title), c.style, c.colour) for c in chart.curves[1::2]] == [
        ("Timber to timber, d = 8 mm", "points", 1),
        ("Thread, d = 8 mm", "points", 3),
    ]
    assert str(chart.y_title) == "[kN]"


def test_a_note_on_some_points_of_a_curve_says_which(charted):
    folder = charted('x = "L"\ncolumns = ["timber_timber"]')
    with (folder / "tables/timber.toml").open("a", encoding="utf-8") as table:
        table.write('[[cell]]\nwhere = "d == 8 and L == 80"\nnote = "Short."\n')
    assert "d = 8 mm, L = 80 mm: Short." in [" ".join(str(note).split()) for note in plot(folder).footnotes]


def test_the_marks_of_modes_are_joined_by_a_guide_that_says_what_it_is(charted):
    chart = plot(charted('x = "L"\ncolumns = ["timber_timber"]\nmodes = true'))
    assert {curve.style for curve in chart.curves} == {"dotted"}
    assert any("Only the marked points are computed" in str(note) for note in chart.footnotes)


def test_several_columns_differ_in_style_and_share_the_colour_of_their_row(small):
    columns = [f'{{ name = "{name}", value = "{name} * d", over = {{ t_steel = [2, 4] }} }}' for name in ("L", "b")]
    table = f'title = "T"\nunit = "mm"\ndigits = 0\nrows = "articles"\ncolumn = [{", ".join(columns)}]'
    write_catalog(small, {"tables/plates.toml": table, "charts/c.toml": 'table = "plates"\nx = "t_steel"'})
    curves = plot(small).curves
    first, other = curves[0], curves[len(curves) // 2]
    assert (first.style, other.style) == ("solid", "dashed") and first.colour == other.colour


def test_x_may_be_any_input_and_where_chooses_the_points(charted):
    (curve,) = plot(charted('x = "A"\ncolumns = ["timber_timber"]\nwhere = "d == 8"')).curves
    assert curve.x == [28, 48]


def test_the_chart_follows_a_setting(charted):
    curves = plot(charted('x = "L"\ncolumns = ["withdrawal"]'), {"rho_k": "350"}).curves
    assert curves[1].y == pytest.approx([11.7 * 8 * 52 / 1000] * 2)


def test_x_may_run_across_the_columns(small):
    table = 'conventions = { embedment = "nail-rule", diameter = "outer" }\n'
    table += 'joints = [{ joint = "shear steel-timber", t_steel = [2, 8] }]'
    write_catalog(small, {"tables/plates.toml": table, "charts/c.toml": 'table = "plates"\nx = "t_steel"'})
    edit(small / "catalog.toml", "[let]", "[let]\nf_tens = 20100")
    curve = plot(small).curves[-1]
    assert (str(curve.title), curve.style, curve.x[0], curve.x[-1]) == ("d = 8 mm, L = 100 mm", "solid", 2, 8)
    # The HBS data sheet's thin and thick plate. A straight line from t = 2 would give 4.4 at t = 4.
    assert [curve.y[curve.x.index(t)] for t in (4, 8)] == pytest.approx([4.00, 5.11], abs=0.005)


def test_it_is_built_in_every_format(charted, tmp_path):
    folder = charted('x = "L"\ncolumns = "withdrawal"')
    assert run("build", folder / "c", "-o", tmp_path / "out").status == 0
    assert {path.suffix for path in (tmp_path / "out").rglob("c.*") if "charts" in path.parts} >= {
        ".svg",
        ".png",
        ".pdf",
    }


@pytest.mark.parametrize(
    ("chart", "message"),
    [
        ('x = "L"\ncolumns = ["withdrawl"]', "Did you mean 'withdrawal'?"),
        ('x = "L"', "different units, kN and mm"),
        ('columns = ["withdrawal"]', "does not say what runs along its x axis"),
        ('x = "Length"\ncolumns = ["withdrawal"]', "'Length' is not defined"),
        ('x = "L"\nvalue = "1"', "has no key 'value'"),
    ],
)
def test_a_mistake_is_named_in_the_charts_file(charted, tmp_path, chart, message):
    result = run("build", charted(chart), "-o", tmp_path / "out")
    assert result.status == 2
    assert message in result.err and "c.toml" in result.err


def test_a_curve_whose_points_are_all_the_same_is_refused(tmp_path):
    folder = one_table(tmp_path, 'rows = { L = [80, 80] }\nvalue = "2 * L"\nunit = "N"\ndigits = 0\n')
    write_catalog(folder, {"charts/c.toml": 'table = "t"\nx = "L"\n'})
    with pytest.raises(InputError, match="Two cells are duplicates"):
        plot(folder)


def test_the_sketch_of_an_axis_has_the_symbol_of_x(tmp_path):
    chart = 'title = "C"\npoints = { epsilon = [30, 90] }\naxis_sketch = "screw-angle"\n'
    chart += 'x = { show = "epsilon", title = "Angle", unit = "deg" }\ny = { title = "k", unit = "-", digits = 2 }\n'
    files = {"catalog.toml": 'format = 1\ntitle = "T"', "charts/c.toml": chart + '[[series]]\nvalue = "sin(epsilon)"'}
    (drawn,) = compute_books([write_catalog(tmp_path / "own", files)])[0].charts
    assert str(plot_of(drawn).sketch.symbol) == "ε"


def test_a_chart_in_a_file_of_its_own_has_its_density_what_is_inferred_and_the_notice(charted, tmp_path):
    folder = charted('x = "L"\ncolumns = ["thickness"]')
    edit(
        folder / "tables/timber.toml",
        '"7 * d"',
        '"k_t * d * rho_k / rho_k"\nlet.k_t = { value = 7, unit = "-", basis = "inferred" }',
    )
    edit(folder / "catalog.toml", "format = 1", 'format = 1\nnotice = "Draft only."')
    assert run("build", f"{folder}/c", "--format", "pdf", "-o", tmp_path / "out").status == 0
    (page,) = pdf_pages(tmp_path / "out" / folder.name / "charts/c.pdf")
    assert re.search(r"ρ ?k = 385 kg/m³.* Inferred, not stated: k ?t ?\. Draft only\.", page)

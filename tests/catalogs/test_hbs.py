"""The HBS catalog against its data sheet. Expected values are printed there, or worked out in the test."""

import shutil
from collections import Counter
from decimal import Decimal
from math import sqrt

import pytest

import tablegen
from tablegen.checking.published import audit_published
from tablegen.errors import InputError
from tablegen.table.book import compute_books


@pytest.fixture(scope="module")
def book():
    return compute_books(["hbs"])[0]


@pytest.fixture(scope="module")
def judgements(book):
    return audit_published(book).judgements


@pytest.fixture
def with_article(book, tmp_path):
    """The catalog, computed with one more line in articles.csv."""

    def compute(line):
        folder = shutil.copytree(book.catalog.path, tmp_path / "mine")
        with (folder / "articles.csv").open("a", encoding="utf-8") as file:
            file.write(line + "\n")
        return compute_books([str(folder)])[0]

    return compute


def under(table, **settings):
    return compute_books([f"hbs/{table}"], settings)[0]


def results(book, table):
    return {cell.id: cell for each in book.contents if each.id == table for cell in each.results}


def cell(book, table, d, length, column):
    return results(book, table)[f"d={d} L={length} column={column}"]


def warns(cell, words):
    return any(words in warning.plain() for warning in cell.warnings)


@pytest.mark.parametrize(
    ("table", "verdicts"),
    [
        ("timber", {"match": 626, "deviates": 17, "unreadable": 3}),
        ("clt-shear", {"match": 336, "deviates": 10, "unreadable": 2}),
        ("clt-tension", {"match": 260}),
        ("lvl-shear", {"match": 189}),
        ("lvl-tension", {"match": 253, "deviates": 2}),
        ("spacing-timber", {"match": 192}),
        ("spacing-clt", {"match": 48}),
        ("spacing-lvl", {"match": 48}),
        ("example", {"match": 26, "rounding": 2}),
    ],
)
def test_verdicts(judgements, table, verdicts):
    assert Counter(judgement.verdict for judgement in judgements if judgement.table.id == table) == verdicts


def test_every_difference_is_recorded(judgements):
    assert [judgement.id for judgement in judgements if judgement.is_new_failure] == []


def test_only_doubtful_prints_are_on_the_safe_side(judgements):
    deviating = [judgement for judgement in judgements if judgement.verdict == "deviates"]
    assert Counter((j.direction, j.doubtful) for j in deviating if j.table.id == "timber") == {
        ("unsafe", False): 15,
        ("conservative", True): 2,
    }
    assert {j.direction for j in deviating if j.table.id != "timber"} == {"unsafe"}


@pytest.mark.parametrize(
    ("table", "d", "length", "column", "printed", "mode"),
    [
        ("timber", 6, 40, "timber_timber", "0.89", "a"),
        ("timber", 8, 80, "timber_timber", "2.59", "d"),
        ("timber", 8, 100, "timber_timber", "3.28", "f"),
        ("timber", 10, 100, "timber_timber", "4.22", "c"),
        ("timber", 10, 80, "steel_thin", "4.75", "a"),
        ("timber", 12, 600, "steel_thick", "11.30", "e"),
        ("timber", 12, 600, "head_washer", "15.51", ""),
        ("clt-shear", 8, 80, "clt_clt_narrow", "1.84", "c"),
        ("clt-shear", 8, 120, "timber_clt_narrow", "2.32", "e"),
        ("clt-shear", 10, 200, "clt_panel_clt", "3.89", "h"),
        ("clt-tension", 6, 140, "withdrawal_lateral", "5.27", ""),  # 5.265 exactly
        ("lvl-shear", 10, 400, "lvl_lvl_lvl", "11.87", "k"),
        ("lvl-shear", 5, 70, "timber_lvl", "1.47", "f"),
        ("lvl-tension", 10, 400, "withdrawal_edge", "9.68", ""),
    ],
)
def test_printed_cells(book, table, d, length, column, printed, mode):
    found = cell(book, table, d, length, column)
    assert (found.rounded, found.mode) == (Decimal(printed), mode)


def test_a_lost_cell_is_regenerated(book):
    # The screws of 150 to 300 mm have the same thread, and print 3.09.
    assert cell(book, "timber", 6, 140, "steel_thin").rounded == Decimal("3.09")


def test_the_panel_finding_fits_15_mm():
    thicker = under("timber", t_panel=15)
    values = [cell(thicker, "timber", d, length, "panel").rounded for d, length in [(4.5, 40), (5, 40), (5, 120)]]
    assert values == [Decimal("1.06"), Decimal("1.16"), Decimal("1.20")]


@pytest.mark.parametrize(
    ("d", "t_1", "M_y", "d_head", "printed"),
    [(6, 15, 9500, 12, 1.47), (6, 30, 9500, 12, 1.82), (8, 28, 20100, 14.5, 2.51), (12, 40, 48000, 20.75, 4.71)],
)
def test_the_clt_timber_finding_fits_the_formula_of_mode_e(d, t_1, M_y, d_head, printed):
    f_h, beta = 0.082 * 350 * d**-0.3, 385 / 350
    root = sqrt(2 * beta**2 * (1 + beta) + 4 * beta * (1 + 2 * beta) * M_y / (f_h * d * t_1**2))
    value = 1.05 * f_h * t_1 * d / (1 + 2 * beta) * (root - beta) + 10.5 * d_head**2 / 4
    assert round(value / 1000, 2) == printed


@pytest.mark.parametrize(("column", "mode"), [("clt_timber", "d"), ("timber_clt_narrow", "c")])
def test_the_clt_findings_are_all_the_cells_of_one_mode(judgements, column, mode):
    in_column = [j for j in judgements if j.table.id == "clt-shear" and j.computed.keys["column"] == column]
    assert {j.id for j in in_column if j.verdict == "deviates"} == {j.id for j in in_column if j.computed.mode == mode}


@pytest.mark.parametrize(
    ("words", "table", "column", "breaking", "keeping"),
    [
        ("more thread than lies", "timber", "timber_timber", (6, 40), (6, 50)),  # 35 mm of thread in 32 and in 35 mm
        ("more thread than lies", "lvl-shear", "timber_lvl", (5, 120), (5, 100)),
        ("narrow face", "clt-shear", "clt_clt_narrow", (8, 140), (8, 160)),  # 60 and 80 mm
        ("narrow face", "clt-tension", "withdrawal_narrow", (12, 280), (12, 320)),
        ("CLT under the head", "clt-shear", "clt_timber", (6, 110), (6, 120)),  # 50 and 60 mm
        ("middle member", "lvl-shear", "lvl_lvl_lvl", (6, 160), (6, 180)),  # 70 and 75 mm
        ("middle member", "lvl-shear", "lvl_lvl_lvl", (10, 300), (10, 320)),  # 105 and 125 mm, against 114
    ],
)
def test_printed_cells_that_break_a_limit(book, words, table, column, breaking, keeping):
    assert warns(cell(book, table, *breaking, column), words)
    assert not warns(cell(book, table, *keeping, column), words)


@pytest.mark.parametrize(
    ("words", "table", "column", "name", "breaking", "keeping"),
    [
        ("only up to ρ_k = 440", "timber", "head", "rho_k", 441, 440),
        ("only up to ρ_k = 440", "clt-tension", "head", "rho_clt", 441, 440),
        ("only up to ρ_k = 550", "lvl-tension", "head", "rho_lvl", 551, 550),
        ("breaks first", "clt-tension", "withdrawal_lateral", "b", 215, 214),  # 20 100 N / (11.7 · 8) = 214.7 mm
        ("required 4 d", "clt-shear", "clt_timber", "A", 269, 268),
        ("LVL under the head", "lvl-shear", "lvl_lvl", "A_lvl", 58, 59),  # 8.4 · 8 − 9 = 58.2 mm
        ("more thread than lies", "lvl-shear", "lvl_lvl_lvl", "t_middle", 101, 100),  # 300 − 100 − 100 mm is b
    ],
)
def test_limits_that_other_inputs_break(words, table, column, name, breaking, keeping):
    assert warns(cell(under(table, d=8, L=300, **{name: breaking}), table, 8, 300, column), words)
    assert not warns(cell(under(table, d=8, L=300, **{name: keeping}), table, 8, 300, column), words)


@pytest.mark.parametrize(("rho_k", "warned"), [(420, set()), (421, {"driven"})])
def test_spacings_without_predrilling_end_at_420(rho_k, warned):
    cells = results(under("spacing-timber", rho_k=rho_k), "spacing-timber").values()
    assert {cell.keys["block"] for cell in cells if cell.warnings} == warned


def test_the_timber_density_leaves_clt_alone():
    denser = under("clt-shear", rho_k=420)
    assert cell(denser, "clt-shear", 8, 200, "clt_clt_lateral").rounded == Decimal("3.11")
    assert cell(denser, "clt-shear", 8, 200, "clt_timber").rounded > Decimal("3.17")


def test_design_values(book):
    design = under("timber", service_class=2, duration="medium")
    for column, k_mod in [("timber_timber", 0.8), ("withdrawal", 0.8), ("panel", sqrt(0.8 * 0.55))]:
        characteristic = cell(book, "timber", 4, 60, column).value
        assert cell(design, "timber", 4, 60, column).value == pytest.approx(k_mod * characteristic / 1.3)


def test_the_design_value_of_the_worked_example():
    design = under("timber", service_class=1, duration="short")
    assert cell(design, "timber", 10, 180, "timber_timber").rounded == Decimal("3.33")


def test_service_class_3_is_refused():
    with pytest.raises(InputError, match="no row for service_class"):
        under("timber", service_class=3, duration="short")


def test_what_rests_on_an_inference_says_so(book):
    assert cell(book, "lvl-tension", 8, 200, "withdrawal_flat").basis == "stated"
    assert cell(book, "lvl-tension", 8, 200, "withdrawal_edge").basis == "inferred"
    assert "f_head_panel" in [origin.name for origin in cell(book, "timber", 4, 60, "panel").inferred]


def test_every_capacity_column_has_a_sketch(book):
    blocks = [table.blocks[0] for table in book.tables if not table.is_example and "spacing" not in table.id]
    columns = [column for block in blocks for column in block.columns if column.role == "result"]
    assert len(columns) == 26
    assert all(column.label.sketch for column in columns)


def test_a_new_article_joins_its_diameter_in_every_table(with_article):
    longer = with_article("HBS8600,8,600,100,500,,,,,")
    for table, column, printed_for_520 in [
        ("timber", "timber_timber", "3.28"),
        ("clt-shear", "clt_clt_narrow", "2.58"),
        ("lvl-tension", "withdrawal_flat", "11.61"),
    ]:
        assert cell(longer, table, 8, 600, column).rounded == Decimal(printed_for_520)
    assert not cell(longer, "lvl-shear", 8, 600, "lvl_lvl").has_value
    sizes = [(row.keys["d"], row.keys["L"]) for row in longer.tables[0].blocks[0].rows]
    assert sizes[sizes.index(("8", "520")) + 1] == ("8", "600")


def test_an_article_of_an_unknown_diameter_is_refused(with_article):
    with pytest.raises(InputError, match="no row for d = 7"):
        with_article("HBS7100,7,100,50,50,,,,,")


def test_the_chart_shows_the_table(book):
    points = {(c.keys["d"], c.keys["L"]): (c.value, c.mode) for c in results(book, "shear").values() if c.has_value}
    column = [c for c in results(book, "timber").values() if c.keys["column"] == "timber_timber"]
    assert points == {(c.keys["d"], c.keys["L"]): (c.value, c.mode) for c in column if int(c.keys["L"]) <= 240}


def test_a_point_of_the_shear_chart_is_found_by_its_released_name():
    cells = tablegen.compute("hbs/shear").cells.query("d == 8 and L == 100 and column == 'y'")
    assert cells.rounded.tolist() == [3.28]  # data sheet, timber to timber

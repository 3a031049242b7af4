"""Each standard table against a calculation from EN 1995-1-1 that uses nothing of the kernel."""

import re
from math import isnan, pi, sqrt
from pathlib import Path

import pytest
from pytest import approx

from tablegen.errors import InputError

F_H = 0.082 * 350 * 8**-0.3  # (8.15) for the starter's d = 8 in C24
M_Y = 20_000
HINGES = 1.15 * sqrt(2 * M_Y * F_H * 8)  # (8.6f) and (8.9b)
CLAMPED = 2.3 * sqrt(M_Y * F_H * 8)  # (8.10e)
MEDIUM = {"service_class": 1, "duration": "medium"}  # k_mod = 0.8; 0.7 for OSB
PAGE = (Path(__file__).parents[2] / "docs/reference/standard-tables.md").read_text(encoding="utf-8")


def buckling(alpha):
    plastic = pi * 5**2 / 4 * 900
    bedding = (0.19 + 0.012 * 8) * 350 * (90 + alpha) / 180
    slenderness = sqrt(plastic / sqrt(bedding * 210_000 * pi * 5**4 / 64))
    k = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    return plastic / (k + sqrt(k**2 - slenderness**2))


def warnings(cell):
    return " ".join(map(str, cell.warnings))


def test_shear(standard):
    f_h_osb = 65 * 8**-0.7 * 18**0.1
    beta = F_H / f_h_osb
    root = sqrt(2 * beta * (1 + beta) + 4 * beta * (2 + beta) * M_Y / (f_h_osb * 8 * 18**2))
    panel = 1.05 * f_h_osb * 18 * 8 / (2 + beta) * (root - beta) + 8 * 15**2 / 4  # (8.6d)
    expected = {
        "timber_timber": HINGES + 10 * 15**2 / 4,
        "panel_timber": panel,
        "steel_thin": HINGES + 11 * 8 * 80 / 4,
        "steel_thick": CLAMPED + 11 * 8 * 80 / 4,
    }
    assert standard.newtons("shear", 8, 200) == approx(expected)
    design = {name: value * 0.8 / 1.3 for name, value in expected.items()}
    assert standard.newtons("shear", 8, 200, **MEDIUM) == approx(design | {"panel_timber": panel * sqrt(0.56) / 1.3})


def test_tension(standard):
    denser = (385 / 350) ** 0.8
    assert standard.newtons("tension", 8, 200, strength_class="GL24h") == approx(
        {"withdrawal": 7040 * denser, "head": 2250 * denser, "steel": 20_000, "timber_timber": 2250 * denser}
    )
    assert standard.newtons("tension", 8, 200, **MEDIUM) == approx(
        {"withdrawal": 7040 / 1.625, "head": 2250 / 1.625, "steel": 16_000, "timber_timber": 2250 / 1.625}
    )


def test_a_full_thread_is_not_limited_by_its_head(my_standard):
    my_standard.edit("screws.csv", "full;8;5;;20;11;;", "full;8;5;15;20;11;10;")  # a head that holds 2250 N
    assert my_standard.newtons("tension-full-thread", 8, 240) == approx(
        {"withdrawal_head_side": 88 * 110, "withdrawal_tip_side": 88 * 120, "steel": 20_000, "timber_timber": 88 * 110}
    )
    assert my_standard.newtons("shear-full-thread", 8, 240)["timber_timber"] == approx(HINGES + 88 * 110 / 4)


def test_the_rope_effect_at_most_doubles_the_shear(standard):
    assert standard.newtons("shear-full-thread", 8, 320) == approx(
        {"timber_timber": 2 * HINGES, "steel_thin": 2 * HINGES, "steel_thick": 2 * CLAMPED}
    )


def test_the_steel_limits_the_rope_effect(standard):
    assert standard.newtons("shear-full-thread", 8, 320, f_tens=8) == approx(
        {"timber_timber": HINGES + 2000, "steel_thin": HINGES + 2000, "steel_thick": CLAMPED + 2000}
    )


def test_the_design_value_in_tension_is_the_least_design_value(standard):
    """The thread holds 13.2 kN."""
    weak = {"f_tens": 12}
    assert standard.newtons("tension-full-thread", 8, 320, **weak)["timber_timber"] == approx(12_000)
    assert standard.newtons("tension-full-thread", 8, 320, **weak, **MEDIUM)["timber_timber"] == approx(13_200 / 1.625)
    sudden = {"service_class": 1, "duration": "instantaneous"}
    assert standard.newtons("tension-full-thread", 8, 320, **weak, **sudden)["timber_timber"] == approx(12_000 / 1.25)


def test_compression(standard):
    assert standard.newtons("compression-full-thread", 8, 160) == approx(
        {"pushing_in": 13_200, "buckling": buckling(90), "compression": buckling(90)}
    )
    assert standard.newtons("compression-full-thread", 8, 160, **MEDIUM) == approx(
        {"pushing_in": 13_200 / 1.625, "buckling": buckling(90) / 1.1, "compression": 13_200 / 1.625}
    )
    assert standard.newtons("compression-full-thread", 8, 320, **MEDIUM)["compression"] == approx(buckling(90) / 1.1)


def test_inclined_and_crossed(standard):
    """113 mm of timber hold 113 √2 mm of the screw, of which 10 mm have no thread."""
    thread = 88 * (113 * sqrt(2) - 10) / 1.1  # (8.38): 1.2 cos² + sin² is 1.1
    pair = 2**0.9 / sqrt(2)

    def values(**settings):
        return standard.newtons("inclined-full-thread", 8, 320, **settings)

    assert values() == approx({"inclined": thread / sqrt(2), "crossed": pair * buckling(45)})
    assert values(**MEDIUM) == approx({"inclined": thread / 1.625 / sqrt(2), "crossed": pair * thread / 1.625})
    assert values(service_class=1, duration="instantaneous")["crossed"] == approx(pair * buckling(45) / 1.1)
    assert values(f_tens=5, **MEDIUM) == approx({"inclined": 4000 / sqrt(2), "crossed": pair * 4000})
    assert values(mu=0.25) == approx({"inclined": 1.25 * thread / sqrt(2), "crossed": pair * buckling(45)})


@pytest.mark.parametrize(
    ("block", "d", "along", "across"),
    [
        ("driven", 5, [60, 25, 75, 50, 25, 25], [25, 25, 50, 50, 50, 25]),
        ("driven", 4, [40, 20, 60, 40, 20, 20], [20, 20, 40, 40, 28, 20]),
        ("driven_dense", 5, [75, 35, 100, 75, 35, 35], [35, 35, 75, 75, 60, 35]),
        ("driven_dense", 4, [60, 28, 80, 60, 28, 28], [28, 28, 60, 60, 36, 28]),
        ("predrilled", 5, [25, 15, 60, 35, 15, 15], [20, 20, 35, 35, 35, 15]),
        ("predrilled", 4.2, [21, 13, 51, 30, 13, 13], [17, 17, 30, 30, 21, 13]),  # 50.4 and 29.4 go up
    ],
)
def test_spacing(standard, block, d, along, across):
    cells = [cell for cell in standard.table("spacing", d=d).results if cell.keys["block"] == block]
    assert [[cell.value for cell in cells if cell.keys["alpha"] == alpha] for alpha in ("0", "90")] == [along, across]


@pytest.mark.parametrize("settings", [{}, MEDIUM])
def test_the_chart_shows_the_values_of_the_tables(standard, settings):
    tables = {table.id: table for table in standard.book(**settings).contents}

    def by_article(cells):
        return {(cell.keys["thread"], cell.keys["d"], cell.keys["L"]): cell.value for cell in cells}

    cells = [*tables["shear"].results, *tables["shear-full-thread"].results]
    expected = by_article(cell for cell in cells if cell.keys["column"] == "timber_timber")
    assert len(expected) == 15
    assert by_article(tables["shear-over-length"].results) == expected


def test_only_the_thread_in_the_member_counts(my_standard):
    my_standard.edit("articles.csv", "8;100;60;40", "8;100;98;50")
    assert my_standard.newtons("tension", 8, 100)["withdrawal"] == approx(88 * 50)
    assert my_standard.newtons("shear", 8, 100, f_head=80)["steel_thin"] == approx(HINGES + 88 * 96 / 4)


def test_a_full_thread_that_misses_the_head_side_has_no_capacity(my_standard):
    my_standard.edit("articles.csv", "8;160;150;80", "8;160;70;80")
    assert isnan(my_standard.newtons("tension-full-thread", 8, 160)["timber_timber"])
    assert isnan(my_standard.newtons("shear-full-thread", 8, 160)["timber_timber"])
    assert all(map(isnan, my_standard.newtons("inclined-full-thread", 8, 160).values()))


def test_an_empty_parameter_gives_a_dash_in_every_minimum(my_standard):
    my_standard.edit("screws.csv", "11;10;20;;350", "11;10;;;350")
    assert all(map(isnan, my_standard.newtons("shear", 8, 200).values()))
    assert "f_tens is not given" in str(my_standard.row("tension", 8, 200)["timber_timber"].gap)


def test_osb_has_no_design_value_in_service_class_3(standard):
    values = standard.newtons("shear", 8, 200, service_class=3, duration="short")
    assert isnan(values["panel_timber"])
    assert values["timber_timber"] == approx((HINGES + 562.5) * 0.7 / 1.3)


@pytest.mark.parametrize(
    ("table", "length", "column", "within", "beyond", "words"),
    [
        ("shear", 100, "timber_timber", {"A": 52}, {"A": 53}, "6 d of thread lies in the member at the tip"),
        ("shear", 100, "timber_timber", {"A": 30}, {"A": 29}, "thinner than the required 30 mm"),
        ("shear", 100, "steel_thick", {"b": 48}, {"b": 47}, "6 d of thread"),
        ("shear", 100, "panel_timber", {"t_panel": 10}, {"t_panel": 9}, "thinner than 1.2 d"),
        ("tension", 100, "withdrawal", {"rho_k": 440}, {"rho_k": 441}, "only up to ρ_k = 440"),
        ("shear-full-thread", 160, "timber_timber", {"A": 58}, {"A": 57}, "member under the head"),
        ("tension-full-thread", 160, "timber_timber", {"A": 58}, {"A": 57}, "member under the head"),
        ("tension-full-thread", 160, "timber_timber", {"A": 112}, {"A": 113}, "member at the tip"),
        ("compression-full-thread", 160, "compression", {"n_pen": 18}, {"n_pen": 19}, "required 19 d"),
        ("inclined-full-thread", 160, "crossed", {"A": 80}, {"A": 76}, "6 d / sin 45°"),
    ],
)
def test_a_breached_limit_is_noted(standard, table, length, column, within, beyond, words):
    assert warnings(standard.row(table, 8, length, **within)[column]) == ""
    assert words in warnings(standard.row(table, 8, length, **beyond)[column])


def test_one_let_in_the_catalog_counts_the_whole_thread(my_standard):
    my_standard.edit("articles.csv", "8;100;60;40", "8;100;60;50")
    my_standard.let('l_ef = "b"')
    cell = my_standard.row("tension", 8, 100)["withdrawal"]
    assert cell.value == approx(88 * 60 / 1000)
    assert "more thread than lies in the member" in warnings(cell)
    assert my_standard.newtons("tension-full-thread", 8, 240)["withdrawal_tip_side"] == approx(88 * 120)


def test_a_let_reaches_the_chart_and_the_innermost_wins(my_standard):
    my_standard.let("k_rope = 0")
    my_standard.write("tables/shear.toml", 'use = "shear"\n[let]\nk_rope = 0.1')
    assert my_standard.newtons("shear", 8, 200)["timber_timber"] == approx(1.1 * HINGES)
    assert my_standard.newtons("shear-full-thread", 8, 320)["timber_timber"] == approx(HINGES)
    assert my_standard.newtons("shear-over-length", 8, 320) == approx({"y": HINGES})


def test_a_misspelt_let_is_refused(my_standard):
    my_standard.let('l_eff = "b - d"')
    with pytest.raises(InputError, match=r"catalog\.toml.*Nothing reads 'l_eff'\. Did you mean 'l_ef'"):
        my_standard.book()


def test_the_documented_adjustment_drops_changes_and_adds_columns(my_standard):
    my_standard.write("tables/shear.toml", re.search(r'```toml\n(use = "shear".*?)```', PAGE, re.DOTALL)[1])
    my_standard.edit("screws.csv", "t_panel [mm];f_head_panel", "other [mm];another")  # no longer needed
    titles = {column.id: str(column.label.title) for column in my_standard.table("shear").blocks[0].columns}
    assert list(titles) == ["d", "article", "L", "b", "A", "timber_timber", "steel_thin", "steel_thick", "steel_6"]
    assert titles["steel_thin"] == "Nail plate"
    assert my_standard.newtons("shear", 8, 200)["steel_6"] == approx((HINGES + CLAMPED) / 2 + 1760)


@pytest.mark.parametrize(
    ("text", "remedy"), [('use = "sheer"', "'shear'"), ('use = "shear"\nomit = ["panel_timer"]', "'panel_timber'")]
)
def test_a_misspelt_use_or_omit_names_the_nearest(my_standard, text, remedy):
    my_standard.write("tables/shear.toml", text)
    with pytest.raises(InputError, match=f"Did you mean {remedy}"):
        my_standard.book()


def test_the_page_names_every_table_column_and_input(standard):
    book = standard.book()
    names = {table.id for table in book.contents}
    names |= {column.id for table in book.tables if table.id != "spacing" for column in table.blocks[0].columns}
    names |= {name for spec in book.catalog.specs.values() for name in spec.columns}
    assert {name for name in names if f"`{name}`" not in PAGE} == set()


@pytest.mark.parametrize(("thickness", "head"), [(11.9, 400), (12, 8 * 12**2)])
def test_a_panel_under_12_mm_holds_the_head_with_400_newtons(standard, thickness, head):
    with_rope, without = (
        standard.newtons("shear", 6, 140, t_panel=thickness, k_rope=k)["panel_timber"] for k in (1, 0)
    )
    assert with_rope - without == pytest.approx(head / 4)


@pytest.mark.parametrize("table", ["shear", "tension"])
def test_timber_above_500_is_to_be_predrilled(standard, table):
    def notes(density):
        return warnings(standard.row(table, 8, 200, rho_k=density, rho_max=730)["timber_timber"])

    assert (notes(500), notes(501)) == ("", "Timber above 500 kg/m³ has to be predrilled.")


def test_without_limits_from_an_approval_those_of_the_standard_apply(my_standard):
    my_standard.edit("screws.csv", "440;6;30;18", "440;;;18")

    def notes(**settings):
        return warnings(my_standard.row("shear", 8, 200, L=200, **settings)["timber_timber"])

    # (8.18) is (13 · 8 − 30) · 350 / 400, and (8.19) twice that.
    assert notes(A=65) == notes(A=135) == notes(b=48) == ""
    assert "under the head is thinner than the required 64.75 mm" in notes(A=64)
    assert "at the tip has to be at least 64.75 mm" in notes(A=136)
    assert "129.5 mm" in notes(splits_easily=1)
    assert "required 6 d of thread" in notes(b=47)


def test_the_page_says_which_partial_factor_the_steel_has(my_standard):
    def notes(**settings):
        return " ".join(map(str, my_standard.table("tension", **settings).notes))

    assert "with γ_M2 = 1.25." in notes() and "with γ_M2 = 1.3." in notes(gamma_M2=1.3)
    assert my_standard.newtons("tension", 8, 200, gamma_M2=1.3, **MEDIUM)["steel"] == approx(20_000 / 1.3)
    my_standard.drop_lines("catalog.toml", "gamma_M2")
    my_standard.write("steel.csv", "d [mm];gamma_M2 [-]\n6;1,3\n8;1,3\n10;1,35\n")
    assert "with γ_M2 = 1.3; 1.35." in notes()


def test_an_accidental_combination_has_design_values(standard):
    sudden = {"service_class": 1, "duration": "instantaneous", "gamma_M": 1}
    assert standard.newtons("tension", 8, 200, **sudden)["withdrawal"] == approx(1.1 * 7040)


@pytest.mark.parametrize(
    ("table", "length", "column", "let", "words"),
    [
        ("tension-full-thread", 160, "timber_timber", 'l_ef_1 = "b"', "more thread than lies in the member under"),
        ("shear-full-thread", 160, "steel_thin", 'l_ef_2 = "L"', "more thread than lies in the member at the tip"),
        ("inclined-full-thread", 160, "crossed", "l_ef_45 = 100", "more thread than lies in one of the members"),
        ("tension", 100, "withdrawal", "t_2 = 70", "more thread than lies in the member at the tip"),
        ("shear", 100, "timber_timber", "splits_easily = 1", "thinner than the required 129.5 mm"),
    ],
)
def test_a_convention_that_counts_too_much_is_noted(my_standard, table, length, column, let, words):
    my_standard.let(let)
    assert words in warnings(my_standard.row(table, 8, length)[column])

"""The ASSY catalog against its publication. Expected values are printed there, or worked out in the test."""

import shutil
from collections import Counter
from decimal import Decimal
from math import cos, radians

import pytest

from tablegen.checking.published import audit_published
from tablegen.table.book import compute_books

COUPLING = "13 kN"


@pytest.fixture(scope="module")
def book():
    return compute_books(["assy"])[0]


@pytest.fixture(scope="module")
def judgements(book):
    """Those of the printed numbers."""
    return [each for each in audit_published(book).judgements if each.verdict != "unprinted"]


def under(table, **settings):
    return compute_books([f"assy/{table}"], settings)[0].contents[0]


def table_of(book, identifier):
    return next(table for table in book.contents if table.id == identifier)


def cell(table, identifier):
    return next(cell for cell in table.results if cell.id == identifier)


def load_tables(book):
    return [table for table in book.tables if table.label.sketch]


def warnings(table):
    return " ".join({warning.plain() for cell in table.results for warning in cell.warnings})


def test_every_printed_number_has_a_verdict(judgements):
    assert Counter(judgement.verdict for judgement in judgements) == {"match": 2553, "deviates": 13, "rounding": 1}
    assert all(judgement.known for judgement in judgements if judgement.verdict != "match")


def test_the_printed_load_tables(book, judgements):
    tables = load_tables(book)
    cells = Counter(judgement.table.id for judgement in judgements if judgement.table in tables)
    assert (len(cells), cells.total()) == (37, 2254)
    assert Counter(cells.values()) == {91: 20, 70: 5, 7: 12}


def test_where_the_print_differs(judgements):
    assert Counter((j.table.id, j.direction) for j in judgements if j.verdict == "deviates") == {
        ("d12-lg80-recess-side", "conservative"): 7,
        ("applications", "unsafe"): 4,
        ("spacing-timber", "unsafe"): 1,
        ("spacing-timber", "conservative"): 1,
    }


@pytest.mark.parametrize(
    ("table", "identifier", "printed", "mode"),
    [
        ("d10-lg60-axial-side", "alpha=30 phi=2 column=load", "59", ""),
        ("d10-lg145-axial-narrow", "alpha=0 column=F_ax_Rk", "4.4", ""),  # 4.35 exactly
        ("d10-lg60-inclined-side-t90", "beta=60 column=F_Ed", "3.71", "a"),
        ("d10-lg60-inclined-side-t80", "beta=60 column=F_Ed", "3.36", "a"),
        ("d10-lg145-inclined-side", "beta=45 phi=1.3 column=load", "264", "b"),
        ("d10-lg145-inclined-narrow", "beta=60 column=N_SZ", "1.38", "b"),
        ("d12-lg145-recess-side", "phi=1 column=load", "892", ""),
        ("d12-lg145-recess-narrow", "phi=1.65 column=load", "162", ""),
        ("opinion-2017-text", "step=N_z", "8.49", ""),
        ("opinion-2012-text", "step=k_90_LVL", "1.48", ""),
    ],
)
def test_printed_cells(book, table, identifier, printed, mode):
    found = cell(table_of(book, table), identifier)
    assert (found.rounded, found.mode) == (Decimal(printed), mode)


def test_the_coupling_is_overloaded_only_in_a_recess(book):
    # acos(N_z / 13 kN) for N_z = 7.436, 7.385, 8.923 and 8.492 kN
    limits = {"d10-lg145": "55.1", "d12-lg120": "55.4", "d12-lg145": "46.7", "vg-d12-lg138": "49.2"}
    warned = {table.id: warnings(table) for table in load_tables(book) if warnings(table)}
    assert set(warned) == {f"{anchor}-recess-side" for anchor in limits}
    for anchor, angle in limits.items():
        assert f"{COUPLING} from β = {angle}°" in warned[f"{anchor}-recess-side"]


def test_the_reduced_load_keeps_the_coupling_within_its_limit(book):
    assert "at most 72 %" in warnings(table_of(book, "d12-lg145-recess-side"))
    assert 0.72 * 8.923 / cos(radians(60)) < 13 < 0.73 * 8.923 / cos(radians(60))


@pytest.mark.parametrize(
    ("words", "table", "name", "breaking", "keeping"),
    [
        ("coupling", "d12-lg100-recess-side", "l_g", 106, 105),  # N_z = 6.5 kN at 105.6 mm
        ("coupling", "d12-lg145-axial-side", "N_max", 8.9, 9),
        ("coupling", "d12-lg145-inclined-side", "N_max", 8.9, 9),
        ("narrow face needs", "d12-lg80-inclined-narrow", "t_1", 119, 120),
        ("embedded only", "d12-lg145-axial-side", "t_1", 144, 145),
        ("cover threads", "d12-lg60-axial-side", "l_g", 47, 48),
        ("cover threads", "vg-d12-lg138-axial-side", "l_g", 139, 138),
        ("only up to", "d12-lg60-axial-side", "rho_k", 501, 500),
        ("breaks first", "d12-lg145-axial-side", "f_tens", 17.3, 17.5),
        ("beyond those", "d12-lg80-inclined-side", "beta", 61, 60),
        ("beyond those", "d12-lg80-axial-side", "alpha", 29, 30),
        ("beyond those", "d12-lg80-axial-narrow", "alpha", 46, 45),
        ("least CLT thickness", "applications", "t_listed", 119, 120),
        ("do not hold for it", "applications", "L", 179, 180),
        ("side face only", "d12-lg60-text", "t_1", 119, 120),
    ],
)
def test_both_sides_of_each_limit(words, table, name, breaking, keeping):
    assert words in warnings(under(table, **{name: breaking}))
    assert words not in warnings(under(table, **{name: keeping}))


def test_every_load_table_has_its_sketch_and_conditions(book):
    tables = load_tables(book)
    assert len(tables) == 43
    for table in tables:
        assert table.label.sketch.kind.removeprefix("lift-") in table.id
        assert (table.label.sketch.members == ["clt-narrow"]) == ("narrow" in table.id)
        conditions = " ".join(note.plain() for note in table.notes)
        assert COUPLING in conditions and "once" in conditions
        assert ("never printed" in conditions) == table.id.startswith("vg-")


def test_the_unprinted_tables_rest_on_the_2017_opinion(book):
    recess, inclined = (table_of(book, f"vg-d12-lg138-{variant}-side") for variant in ("recess", "inclined"))
    assert cell(recess, "column=F_ax_Rd").rounded == Decimal("11.46")
    assert "t_1 = 138 mm" in inclined.label.title.plain()
    # Mode a: 0.9 / 1.3 · 0.4 · 138 · 12 · 13.618 = 6245 N, and 1 / √((0.5 / 11 465)² + (0.866 / 6245)²) = 6879 N.
    steepest = cell(inclined, "beta=60 column=F_Ed")
    assert (steepest.rounded, steepest.mode) == (Decimal("6.88"), "a")
    assert "t_1" in [origin.name for origin in steepest.inferred]


def test_what_rests_on_an_inference_says_so(book):
    narrow, axial = table_of(book, "d12-lg80-inclined-narrow"), table_of(book, "d12-lg80-axial-side")
    assert [origin.name for origin in cell(narrow, "beta=30 column=F_Ed").inferred] == ["k_narrow"]
    assert cell(axial, "alpha=90 column=N_z").basis == "stated"
    assert {origin.name for origin in cell(axial, "alpha=90 phi=1 column=load").inferred} == {"g", "m_axial"}


def test_the_2012_opinion_is_superseded_and_keeps_its_own_formulas(book):
    assert [table.id for table in book.tables if table.superseded] == ["opinion-2012-text"]
    old, new = (cell(under(f"opinion-{year}-text", alpha=0), "step=F_ax_Rk").value for year in ("2012", "2014-d12"))
    assert old == pytest.approx(31 * 12**0.8 * 145**0.9 / 1.5 / 1000)
    assert new == pytest.approx(0.3 * 17.4)
    assert cell(under("opinion-2012-text", alpha=30), "step=F_ax_Rk").value == pytest.approx(17.4 / 1.15)


def test_a_new_anchor_gets_its_six_tables(book, tmp_path):
    folder = shutil.copytree(book.catalog.path, tmp_path / "mine")
    with (folder / "anchors.csv").open("a", encoding="utf-8") as file:
        file.write("d10-lg100,kombi,10,100,120,yes,,,,,\n")
    tables = [table for table in compute_books([str(folder)])[0].tables if table.id.startswith("d10-lg100-")]
    assert len(tables) == 6
    # 10 · 10 · 100 N · 0.9 / 1.3 / 1.35 = 5128 N
    assert cell(tables[0], "alpha=90 phi=1 column=load").rounded == 513


def test_the_chart_of_the_variants_shows_the_tables(book):
    points = {(c.keys["block"], c.keys["beta"]): c.value for c in table_of(book, "sling-angle").results}
    for variant, identifier in [("recess", ""), ("axial", "alpha=30 "), ("inclined", "beta=60 ")]:
        table = table_of(book, f"d12-lg145-{variant}-side")
        assert points[variant, "60"] == pytest.approx(cell(table, f"{identifier}phi=1.3 column=load").value)
    assert points["coupling", "46"] > points["recess", "46"] == points["recess", "47"] > points["coupling", "47"]

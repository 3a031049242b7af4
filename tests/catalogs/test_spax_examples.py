"""Expected values are the print of the guide and of Holzbau-Report 3B, or calculations from their numbers."""

from collections import Counter

import pytest

from tablegen.checking.published import audit_published
from tablegen.table.book import compute_books


def cells_of(table, **settings):
    (book,) = compute_books([f"spax/{table}"], settings)
    return {cell.id: cell for cell in book.tables[0].results}


@pytest.fixture(scope="module")
def report():
    (book,) = compute_books(["spax"])
    return audit_published(book)


@pytest.fixture(scope="module")
def steps(report):
    return {(j.table.id, j.id.removeprefix("step=")): j for j in report.judgements if j.table.is_example}


def test_every_step_has_its_print(steps):
    counts = Counter(table for table, _ in steps)
    assert counts == {"7.1-example": 2, "diagram-7.1": 4, "report-3b": 16, "example-1": 33, "example-2": 28}
    assert {judgement.verdict for judgement in steps.values()} == {"match", "rounding", "deviates"}


def test_the_steps_that_deviate(steps):
    assert {step: j.direction for step, j in steps.items() if j.verdict == "deviates"} == {
        ("example-1", "A_1"): "unsafe",
        ("example-1", "A_2"): "unsafe",
        ("example-2", "a_4_t"): "conservative",
        ("example-2", "R_d_rope"): "unsafe",
        ("example-2", "gain"): "unsafe",
    }


def test_a_carried_error_counts_once(report, steps):
    first, later = steps["example-2", "R_d_rope"], steps["example-2", "gain"]
    assert first.cell.value == pytest.approx(0.9 * 892 / 1.1, abs=0.5)
    assert [group.judgements for group in report.findings() if later in group.judgements] == [[first, later]]


def test_a_step_from_a_rounded_table_cell_is_rounding(steps):
    withdrawal = steps["example-1", "R_tip_k"]
    assert withdrawal.cell.value == pytest.approx(1.25 * 80e-6 * 380**2 * 8 * 240)
    assert (withdrawal.printed_text, withdrawal.verdict) == ("27720", "rounding")


def test_the_report_has_a_screw_of_its_own(steps):
    buckling = steps["report-3b", "R_ki_d"].cell
    assert (str(buckling.rounded), buckling.basis) == ("17119", "inferred")
    assert cells_of("7.17")["rho_k=410 alpha=90 d=10"].value < 17000


@pytest.mark.parametrize(
    ("cell", "kN", "mode"),
    [
        ("row=unreinforced support=end n=15", 213.7, ""),
        ("L=450 support=end n=15", 259, "tips"),
        ("L=450 support=intermediate n=15", 407, "tips"),
        ("L=450 support=end n=3", 1.75 * 200 * 130 * 1.85 / 1000 + 3 * 17.119, "buckling"),
        ("L=200 support=intermediate n=2", 1.75 * 200 * 160 * 1.85 / 1000 + 2 * 36.144 * 200 / 450, "pushing"),
    ],
)
def test_each_limit_governs_in_the_bearing_table(cell, kN, mode):
    found = cells_of("bearing-eta")[f"d_1=10 {cell}"]
    assert (found.value, found.mode) == (pytest.approx(kN, abs=0.05), mode)


def test_the_screws_of_the_guide_buckle_as_in_its_table(report):
    printed = next(j.printed for j in report.judgements if (j.table.id, j.id) == ("7.17", "rho_k=410 alpha=90 d=8"))
    cells = cells_of("bearing-abz")
    expected = (1.75 * 200 * (80 + 30) * 1.85 + 3 * float(printed)) / 1000
    assert cells["d=8 L=600 support=end n=3"].value == pytest.approx(expected, abs=0.15)
    assert {cell.keys["d"] for cell in cells.values()} == {"6", "8", "10", "12"}


def test_screws_that_add_nothing_get_a_dash():
    # The plane of their tips holds 200 · 450 · 1.85 = 166.5 kN, and the bare timber 213.7 kN.
    assert not cells_of("bearing-eta")["d_1=10 L=200 support=end n=15"].has_value


def test_the_timber_of_the_bearing_follows_the_load_duration():
    cell = cells_of("bearing-eta", duration="permanent")["d_1=10 L=450 support=end n=15"]
    assert cell.value == pytest.approx(259 * 0.6 / 0.8)


def test_a_beam_too_narrow_for_its_screws_is_warned_of():
    name = "d_1=10 L=450 support=end n=15"
    assert not cells_of("bearing-eta", B=160)[name].warnings
    assert cells_of("bearing-eta", B=140)[name].warnings

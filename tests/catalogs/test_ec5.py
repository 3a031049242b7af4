"""Expected values are the print of the lecture notes, or short calculations that are written out here."""

from collections import Counter
from math import sqrt

import pytest

from tablegen import kernel
from tablegen.checking.published import audit_published
from tablegen.table.book import compute_books


def cells_of(target, **settings):
    (book,) = compute_books([target], settings)
    return {cell.id: cell for cell in book.contents[0].results}


@pytest.fixture(scope="module")
def report():
    (book,) = compute_books(["ec5"])
    return audit_published(book)


@pytest.fixture(scope="module")
def judged(report):
    return {(judgement.table.id, judgement.id): judgement for judgement in report.judgements}


def test_every_printed_number_of_the_tables_is_judged(report):
    counts = Counter(judgement.table.id for judgement in report.judgements if not judgement.table.is_example)
    assert counts == {
        "11-1": 28, "11-4": 476, "13-2": 180, "13-4": 152, "13-5": 285, "13-6": 285, "13-7": 285,
        "13-8": 190, "13-9": 190, "13-10": 190, "13-11": 20, "k-factors": 90, "constants": 28,
    }  # fmt: skip


def test_every_table_and_step_has_its_print(report):
    assert not report.not_found
    assert {judgement.verdict for judgement in report.judgements} == {"match", "rounding", "deviates"}
    assert sum(comparison.table.is_example for comparison in report.comparisons) == 17


def test_three_cells_of_the_tables_differ(report):
    differing = {(j.table.id, j.id) for j in report.judgements if j.verdict != "match" and not j.table.is_example}
    assert differing == {
        ("11-4", "block=driven d=2 rho_k=365 column=t_req"),
        ("11-4", "block=driven d=2.7 rho_k=365 column=t_req"),
        ("k-factors", "block=steel row=k_2 f_u_class=360"),
    }


@pytest.mark.parametrize(
    ("table", "cell", "printed"),
    [
        ("11-1", "d=5.5 rho_k=380 column=other", "78.9"),  # 78.85, a tie
        ("11-4", "block=driven d=3.4 rho_k=380 column=F", "565"),
        ("11-4", "block=driven d=2.7 rho_k=350 column=t_req", "24"),  # 9 d governs
        ("11-4", "block=predrilled d=8 column=M_y", "40115"),
        ("13-2", "alpha=0 n=3 column=share", "0.706"),
        ("13-4", "alpha=30 d=8", "1.118"),  # 1.1175, a tie
        ("13-5", "phi=35 d=20 column=F", "10.41"),
        ("13-6", "phi=90 d=24 column=t_2", "135"),
        ("13-7", "phi=90 d=24 column=t_2", "79"),
        ("13-8", "phi=90 d=24 column=t", "170.1"),
        ("13-9", "phi=45 d=16 column=F", "6.60"),
        ("13-10", "phi=60 d=20 column=t", "94.5"),
        ("13-11", "bolt=M24 timber=C30", "40.3"),
    ],
)
def test_cells_come_out_as_printed(judged, table, cell, printed):
    assert str(judged[table, cell].cell.rounded) == printed


def test_the_mistakes_of_the_examples_count_once_each(report):
    firsts = [group.first for group in report.findings() if group.first.verdict == "deviates"]
    assert {(j.table.id, j.id, j.direction) for j in firsts if j.table.is_example} == {
        ("example-tab-13-5", "step=F_v_Rd", "unsafe"),
        ("example-tab-13-10", "step=k_1", "conservative"),
        ("example-12-2", "step=F_tip", "conservative"),
        ("example-13-1", "step=F_v_Rd_row", "conservative"),
        ("example-13-2", "step=a_4_t", "unsafe"),
        ("example-14-1", "step=F_ax_Rd", "unsafe"),
        ("example-14-2", "step=t_req", "conservative"),
        ("example-14-2", "step=f_h_used", "conservative"),
        ("example-15-2", "step=eta_v", "conservative"),
        ("example-12-2", "step=F_v_Rd", "conservative"),
    }


def test_a_wrong_factor_is_the_cause_of_the_results_after_it(judged):
    first = judged["example-tab-13-10", "step=k_1"]
    for step in ("F_v_Rd", "t_req"):
        assert judged["example-tab-13-10", f"step={step}"].cause.first_error is first


def test_a_rounded_diameter_is_rounding_on_the_unsafe_side(judged):
    moment = judged["example-15-2", "step=M_y"]
    assert moment.cell.value == pytest.approx(0.3 * 700 * 4.95**2.6)
    assert (moment.printed_text, moment.verdict, moment.direction) == ("13790", "rounding", "unsafe")


def test_only_driven_nails_beyond_6_mm_are_extrapolated():
    warned = {(cell.keys["block"], cell.keys["d"]) for cell in cells_of("ec5/11-4").values() if cell.warnings}
    assert warned == {("driven", "7"), ("driven", "8")}


def test_a_row_of_screws_counted_as_in_tension_is_warned_of():
    (warning,) = cells_of("ec5/example-15-1")["step=F_v_ef"].warnings
    assert f"{4 ** (0.5 + 0.2 * 2 / 3):.2f}" in warning.plain()  # k_ef at a_1 = 6 d


def test_another_load_duration_changes_values_and_notes():
    (book,) = compute_books(["ec5/13-8"], {"duration": "short"})
    (table,) = book.tables
    cells = {cell.id: cell for cell in table.results}
    assert cells["phi=0 d=24 column=F"].value == pytest.approx(1.125 * 20.96, abs=0.006)
    assert str(cells["phi=0 d=24 column=t"].rounded) == "130.1"
    assert "short-term load: k_mod = 0.90" in table.notes[0].plain()
    assert "kurz: k_mod = 0,90" in table.notes[0].plain("de")


def test_particleboard_does_not_keep_its_k_mod_under_another_duration():
    assert not cells_of("ec5/example-12-1", duration="permanent")["step=F_v_Rd"].has_value


@pytest.mark.parametrize("table", ["13-5", "13-6", "13-7", "13-8", "13-9", "13-10"])
def test_the_factors_convert_the_tables_exactly(table):
    k_1, k_2 = sqrt(425 / 350), sqrt(800 / 360)
    converted = cells_of(f"ec5/{table}", rho_k=425, f_u=800)
    for name, cell in cells_of(f"ec5/{table}").items():
        factor = k_1 * k_2 if cell.keys["column"] == "F" else k_2 / k_1
        assert converted[name].value == pytest.approx(factor * cell.value)


def test_the_factors_start_from_the_density_that_is_set():
    assert cells_of("ec5/k-factors", rho_k=425)["block=timber row=k_1 rho_class=425"].value == 1


def test_the_chart_runs_through_table_13_5():
    cells = cells_of("ec5/dowel-angle")
    assert [str(cells[f"d=24 phi={phi} column=y"].rounded) for phi in (0, 45, 90)] == ["14.82", "13.66", "12.73"]


def test_the_axial_capacity_of_a_staple_is_that_of_example_12_2():
    inputs = {"d": 1.53, "f_ax": 20e-6 * 380**2, "t": 20, "f_ax_1": 20e-6 * 350**2, "b": 12, "f_head": 70e-6 * 350**2}
    assert kernel.staple_axial(t_pen=40, **inputs) == pytest.approx(176.7, abs=0.05)
    assert kernel.staple_axial(t_pen=80, **inputs) == pytest.approx(75.0 + 157.4, abs=0.05)


@pytest.mark.parametrize(
    ("name", "inputs", "expected"),
    [
        ("nail_axial_smooth", (4, 50, 2.5, 20, 2, 8, 8), 2.5 * 4 * 50),
        ("nail_axial_smooth", (4, 80, 2.5, 20, 2, 8, 8), 160 + 512),
        ("penetration_factor_smooth", (4, 40), 0.5),
        ("penetration_factor_smooth", (4, 60), 1),
        ("penetration_factor_profiled", (4, 28), 0.5),
        ("staple_shear", (300, 30), 600),
        ("staple_shear", (300, 29), 420),
        ("yield_moment_staple", (2,), 1200),
        ("interaction_linear", (50, 125, 135, 270), 0.9),
        ("k_90_hardwood", (20,), 1.2),
        ("dowel_unloaded_end", (10, 30), 40),
        ("dowel_unloaded_end", (16, 0), 56),
        ("dowel_unloaded_end", (16, 90), 112),
        ("bolt_unloaded_end", (16, 10), 64),
        ("bolt_unloaded_end", (16, 90), 112),
    ],
)
def test_rules_of_the_notes_that_no_table_prints(name, inputs, expected):
    assert getattr(kernel, name)(*inputs) == pytest.approx(expected)

"""Sheets that state one timber and were computed for another. The numbers follow EN 1995-1-1 (8.6) and (8.40)."""

from math import sqrt

import pytest
from helpers import run

import tablegen

# d_head, M_y, f_ax and d_core; f_head is 10 N/mm².
SCREWS = {6: (12, 9000, 11.5, 3.9), 8: (15, 20_000, 11, 5.4), 10: (18, 33_000, 10.5, 6.4)}
APPROVAL = "d [mm];6;8;10\ndh [mm];12;15;18\nMy [Nm];9;20;33\nfax [N/mm2];11.5;11;10.5\nfhead [N/mm2];10\nrho_a;350\n"
SIZES = [
    (6, 80, 48, 30), (6, 100, 60, 40), (6, 140, 70, 60), (8, 100, 60, 40), (8, 140, 80, 60), (8, 200, 80, 100),
    (10, 120, 80, 40), (10, 160, 80, 60), (10, 240, 100, 120),
]  # fmt: skip
HEADERS = ("Shear timber-timber [kN]", "Withdrawal [kN]", "Head pull-through [kN]")


def loads(size, rho, correction=None, *, predrilled_core=False):
    (d, length, thread, t_1), (d_head, moment, f_ax, d_core) = size, SCREWS[size[0]]
    correction = correction or (rho / 350) ** 0.8
    withdrawal, head, t_2 = f_ax * d * thread * correction, 10 * d_head**2 * correction, length - t_1
    d = 1.1 * d_core if predrilled_core else d
    f_h, ratio = 0.082 * rho * (1 - 0.01 * d if predrilled_core else d**-0.3), t_2 / t_1
    modes = [
        f_h * t_1 * d / 2 * (sqrt(1 + 2 * (1 + ratio + ratio**2) + ratio**2) - 1 - ratio),
        *(1.05 * f_h * t * d / 3 * (sqrt(4 + 12 * moment / (f_h * d * t**2)) - 1) for t in (t_1, t_2)),
        1.15 * sqrt(2 * moment * f_h * d),
    ]
    with_rope = [mode + min(withdrawal / 4, head / 4, mode) for mode in modes]
    return [min(f_h * min(t_1, t_2) * d, *with_rope), withdrawal, head]


@pytest.fixture
def write(tmp_path):
    def files(timber, rows, columns=(0, 1, 2)):
        lines = [f"Screws in {timber}", "d [mm];L [mm];b [mm];A [mm];" + ";".join(HEADERS[i] for i in columns)]
        lines += [";".join([*map(str, size), *(f"{row[i] / 1000:.2f}" for i in columns)]) for size, row in rows.items()]
        (tmp_path / "sheet.csv").write_text("\n".join(lines), encoding="utf-8")
        (tmp_path / "approval.csv").write_text(APPROVAL, encoding="utf-8")
        return tmp_path / "sheet.csv", tmp_path / "approval.csv"

    return files


def computed_for(rho, correction=None, sizes=SIZES, **more):
    return {size: loads(size, rho, correction, **more) for size in sizes}


def audit(files, **options):
    frame = tablegen.audit(files[0], **{"approval": files[1]} | options)
    return frame, " ".join(frame.attrs["method"])


def tally(frame):
    return frame.groupby(["verdict", frame.direction.fillna("")]).size().to_dict()


@pytest.mark.parametrize(
    ("timber", "stated", "used", "direction"),
    [
        ("GL24h", 385, 350, "conservative"),
        ("timber with ρk = 350 kg/m³", 350, 415, "unsafe"),
    ],
)
def test_the_numbers_of_another_timber_deviate_with_that_cause(write, timber, stated, used, direction):
    frame, _ = audit(write(timber, computed_for(used)))
    assert tally(frame) == {("deviates", direction): 27}
    assert all(f"ρ_k = {used} kg/m³ instead of {stated}." in cause for cause in frame.cause)
    right = [load / 1000 for row in computed_for(stated).values() for load in row]
    assert sorted(frame.computed) == pytest.approx(sorted(right), abs=0.005)


def test_the_answer_names_both_timbers(write):
    sheet, approval = write("C24", computed_for(380))
    result = run("audit", sheet, "--approval", approval)
    said = " ".join(result.out.split()).partition("Numbers in the print")[0]
    assert result.status == 1 and said.startswith("sheet: Unsafe as printed")
    assert "ρ_k = 350 kg/m³ (C24), but the numbers were computed for another: ρ_k = 380 kg/m³ (C30)" in said


def test_inferred_cores_do_not_make_up_for_the_density(write):
    # Predrilling, cores of 3 and 6.5 mm and a withdrawal that is never raised give the same 18 numbers in GL24h.
    frame, method = audit(write("GL24h", computed_for(350, sizes=[size for size in SIZES if size[0] != 8])))
    assert tally(frame) == {("deviates", "conservative"): 18} and "Inferred from the numbers" not in method


def test_shear_shows_the_density_without_an_approval(write):
    frame, method = audit(write("GL24h", computed_for(350)), approval=None)
    assert tally(frame) == {("deviates", "conservative"): 27} and "another: ρ_k = 350 kg/m³ (C24)" in method


def test_tension_alone_does_not(write):
    _, method = audit(write("C16", computed_for(310, 1.102), columns=(1, 2)), approval=None)
    assert "computed for another" not in method and "instead of what is stated" not in method


def test_a_misprint_is_not_laid_to_the_density(write):
    rows = computed_for(380)
    rows[SIZES[4]][1] += 2000
    frame, _ = audit(write("C24", rows))
    assert tally(frame) == {("deviates", "unsafe"): 27} and frame.cause.str.contains("ρ_k = 380").sum() == 26


def test_several_misprints_do_not_hide_the_density(write):
    rows = computed_for(380)
    for size in SIZES[::2]:
        rows[size][0] += 10 * size[1]
    frame, _ = audit(write("C24", rows))
    assert tally(frame) == {("deviates", "unsafe"): 27} and frame.cause.str.contains("That gives 22 of").sum() == 22


def test_a_density_that_only_shear_shows_is_a_hint(write):
    frame, method = audit(write("C24", computed_for(420, 1)), set={"density": "never-raised"})
    assert (frame.verdict == "match").sum() >= 18 and "With ρ_k = 420 kg/m³ instead of what is stated" in method


def test_too_few_numbers_only_give_a_hint(write):
    frame, method = audit(write("C24", computed_for(380, sizes=SIZES[:3]), columns=(1, 2)))
    assert set(frame.verdict) == {"unchecked"} and "With ρ_k = 380 kg/m³ instead of what is stated" in method


@pytest.mark.parametrize("stated", [{}, {"predrilling": "predrilled", "diameter": "core", "rope_effect": "timber"}])
def test_a_sheet_that_does_not_raise_withdrawal_for_denser_timber_is_right(write, stated):
    frame, method = audit(write("GL24h", computed_for(385, 1, predrilled_core=bool(stated))), set=stated)
    assert frame.attrs["passed"] and "not raised for denser timber" in method and "instead of" not in method


def test_a_class_may_have_the_density_of_an_earlier_edition(write):
    files = write("GL28h", computed_for(410))  # EN 1194; EN 14080 has 425
    frame, method = audit(files)
    assert frame.attrs["passed"] and "ρ_k = 410 kg/m³ (GL28h), as in an earlier edition" in method
    assert tally(audit(files, set={"rho_k": 425})[0]) == {("deviates", "conservative"): 27}


@pytest.mark.parametrize(
    ("timber", "rho", "correction", "direction", "cause"),
    [
        ("C16", 310, 1, "unsafe", "was left out"),
        ("GL24h", 385, (350 / 385) ** 0.8, "conservative", "was inverted"),
    ],
)
def test_a_slip_in_the_correction_for_density_is_named(write, timber, rho, correction, direction, cause):
    frame, _ = audit(write(timber, computed_for(rho, correction)))
    assert tally(frame) == {("deviates", direction): 27} and frame.cause.str.contains(cause).all()


@pytest.mark.parametrize(("power", "cause"), [(1, "was left out"), (2, "was inverted")])
def test_it_is_named_in_one_column_too(write, power, cause):
    rows = computed_for(310)
    for row in rows.values():
        row[1] /= (310 / 350) ** (0.8 * power)
    frame, _ = audit(write("C16", rows))
    assert (frame.verdict == "match").sum() == 18 and frame[frame.verdict != "match"].cause.str.contains(cause).all()


def test_the_catalog_that_is_written_keeps_the_stated_density(write, tmp_path):
    sheet, approval = write("C24", computed_for(380))
    frame = tablegen.audit(tablegen.new(tmp_path / "theirs", source=sheet, approval=approval))
    assert tally(frame) == {("deviates", "unsafe"): 27}

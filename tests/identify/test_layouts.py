"""Sheets as different trades lay them out. Their numbers are worked out here, from the equations of EN 1995-1-1."""

from math import sqrt

import pytest

import tablegen

F_AX, M_Y = {6: 12.4, 8: 10.9}, {6: 10_500, 8: 22_000}
APPROVAL = (
    "d [mm];fax,k [N/mm2];My,k [Nm];dk [mm];fhead,k [N/mm2];ftens,k [kN]\n6;12.4;10.5;12;11;12\n8;10.9;22;15;11;21\n"
)
SIZES = [(6, 80, 50), (6, 120, 70), (6, 160, 90), (8, 100, 60), (8, 140, 80), (8, 200, 100)]


def withdrawal(d, l_ef, rho=350):
    return F_AX[d] * d * l_ef * (rho / 350) ** 0.8


def nail_embedment(d):
    return 0.082 * 350 * d**-0.3


def with_rope(mode, axial, share=1):
    return mode + min(axial / 4, share * mode)


def thick_plate(f_h, t, d, moment, axial=0, share=1):
    """(8.10), which is also (8.11) for one plane."""
    one_hinge = f_h * t * d * (sqrt(2 + 4 * moment / (f_h * d * t**2)) - 1)
    two_hinges = 2.3 * sqrt(moment * f_h * d)
    return min(f_h * t * d, with_rope(one_hinge, axial, share), with_rope(two_hinges, axial, share))


def any_plate(d, length, thread, plate):
    f_h, t, axial = nail_embedment(d), length - plate, withdrawal(d, thread)
    thin = min(0.4 * f_h * t * d, with_rope(1.15 * sqrt(2 * M_Y[d] * f_h * d), axial))
    return thin + (thick_plate(f_h, t, d, M_Y[d], axial) - thin) * min(1, max(0, 2 * plate / d - 1))


def double_shear(d, side, middle):
    """(8.7) for a dowel of S235 along the grain of C24."""
    f_h, moment = 0.082 * (1 - 0.01 * d) * 350, 0.3 * 360 * d**2.6
    one_hinge = 1.05 * f_h * side * d / 3 * (sqrt(4 + 12 * moment / (f_h * d * side**2)) - 1)
    return min(f_h * side * d, 0.5 * f_h * middle * d, one_hinge, 1.15 * sqrt(2 * moment * f_h * d))


def sheet(top, rows):
    """A float is a force in N, and is printed in kN."""
    body = (";".join(f"{each / 1000:.2f}" if isinstance(each, float) else str(each) for each in row) for row in rows)
    return "\n".join([top, *body, ""])


@pytest.fixture
def audit(tmp_path):
    def run(text, approval=APPROVAL):
        (tmp_path / "sheet.csv").write_text(text, encoding="utf-8")
        (tmp_path / "approval.csv").write_text(approval, encoding="utf-8")
        frame = tablegen.audit(tmp_path / "sheet.csv", approval=tmp_path / "approval.csv" if approval else None)
        return frame.verdict.replace("rounding", "match").value_counts().to_dict(), " ".join(frame.attrs["method"])

    return run


SCREWS = {
    "thread in the size": sheet("C24\nSize;Fax,Rk [kN]", [(f"{d}x{L}/{b}", withdrawal(d, b)) for d, L, b in SIZES]),
    "length and thread in one column": sheet(
        "C24\nØ [mm];L/b [mm];Fax,Rk [kN]", [(d, f"{L}/{b}", withdrawal(d, b)) for d, L, b in SIZES]
    ),
    "a thin plate named twice": sheet(
        "C24\nd [mm];L [mm];b [mm];Shear steel-timber thin plate [kN]",
        [(*size, any_plate(*size, size[0] / 2)) for size in SIZES],
    ),
    "tension of the whole joint": sheet(
        "Vollgewinde, C24\nd [mm];L [mm];lef [mm];Zugtragfähigkeit Stahl-Holz Fax,Rk [kN]",
        [(6, L, L - 10, min(withdrawal(6, L - 10), 12_000.0)) for L in (100, 120, 140, 160, 200, 240)],
    ),
    "diameters over the columns": sheet(
        "Auszug Fax,Rk in kN, C24\nlef [mm];Ø 6;Ø 8", [(b, withdrawal(6, b), withdrawal(8, b)) for b in (50, 70, 90)]
    ),
    "classes over the columns": sheet(
        "Withdrawal [kN]\nd [mm];lef [mm];C24;GL24h",
        [(d, b, withdrawal(d, b), withdrawal(d, b, 385)) for d, _, b in SIZES[2:5]],
    ),
    "durations over the columns": sheet(
        "Herausziehen Fax,Rd [kN], C24, Nutzungsklasse 3\nd [mm];lef [mm];ständig;kurz",
        [(d, b, withdrawal(d, b) * 0.5 / 1.3, withdrawal(d, b) * 0.7 / 1.3) for d, _, b in SIZES[2:5]],
    ),
    "bare symbols under words": sheet(
        "C24, kmod = 0.9\nd [mm];L [mm];b [mm];Withdrawal;\n;;;Rk [kN];Rd [kN]",
        [(d, L, b, withdrawal(d, b), withdrawal(d, b) * 0.9 / 1.3) for d, L, b in SIZES[2:5]],
    ),
    "in French": sheet(
        "Vis à filetage partiel, masse volumique 350 kg/m³\n"
        "Diamètre [mm];Longueur [mm];Longueur filetée [mm];Cisaillement acier-bois, plaque mince [kN]",
        [(*size, any_plate(*size, size[0] / 2)) for size in SIZES],
    ),
    "in Italian": sheet(
        "Viti a filetto parziale, densità 350 kg/m³\n"
        "Diametro [mm];Lunghezza [mm];Lunghezza filetto [mm];Taglio acciaio-legno, piastra spessa [kN]",
        [(*size, any_plate(*size, size[0])) for size in SIZES],
    ),
    "French durations": sheet(
        "Arrachement, valeurs de calcul [kN], C24, classe de service 3\nd [mm];lef [mm];permanente;court terme",
        [(d, b, withdrawal(d, b) * 0.5 / 1.3, withdrawal(d, b) * 0.7 / 1.3) for d, _, b in SIZES[2:5]],
    ),
    "Italian durations": sheet(
        "Estrazione, valori di progetto [kN], C24, classe di servizio 3\nd [mm];lef [mm];lunga durata;breve durata",
        [(d, b, withdrawal(d, b) * 0.55 / 1.3, withdrawal(d, b) * 0.7 / 1.3) for d, _, b in SIZES[2:5]],
    ),
    "no units": "C24\nØ x L;lg;Fax,Rk\n"
    + "".join(f"{d},0 × {L};{b};{withdrawal(d, b) / 1000:.3f}\n" for d, L, b in SIZES),
}


@pytest.mark.parametrize("layout", SCREWS)
def test_a_sheet_of_screws(audit, layout):
    assert audit(SCREWS[layout])[0] == {"match": 6}


def test_dowels_in_double_shear_with_bare_diameters_over_the_columns(audit):
    top = "Stabdübel S235, Holz-Holz zweischnittig, C24, Fv,Rk je Scherfuge in kN\nt1 [mm];t2 [mm];d [mm];;\n;;8;12;16"
    rows = [(*t, *(double_shear(d, *t) for d in (8, 12, 16))) for t in ((40, 50), (60, 90), (100, 140))]
    verdicts, method = audit(sheet(top, rows), "")
    assert verdicts == {"match": 9} and "α = 0°" in method
    assert "f_u = 360" in method and "Inferred from the numbers" not in method


def test_a_slotted_in_plate_has_two_planes(audit):
    def both_planes(d, t):
        return 2 * thick_plate(0.082 * (1 - 0.01 * d) * 350, t, d, 0.3 * 360 * d**2.6)

    rows = [(d, t, both_planes(d, t)) for d in (10, 16) for t in (40, 70, 110)]
    top = "Dowels S235, slotted-in steel plate, C24\nd [mm];t1 [mm];Rv,k [kN]"
    assert audit(sheet(top, rows), "")[0] == {"match": 6}


def test_connector_nails_as_their_approvals_have_them(audit):
    rows = [
        (f"4 x {L}", L - 14, 7.5 * 4 * (L - 14), thick_plate(nail_embedment(4), L - 2, 4, 6500, 30 * (L - 14), 0.5))
        for L in (40, 50, 60, 75, 100)
    ]
    top = "Kammnägel, Stahlblech-Holz, C24, Blechdicke 2 mm\nAbmessung;lef [mm];Rax,k [kN];Rv,k [kN]"
    verdicts, method = audit(sheet(top, rows), "")
    assert verdicts == {"match": 10} and "like a thick one" in method and "more than EN 1995-1-1" in method


def test_shear_alone_gives_the_withdrawal_parameter_and_the_yield_moment(audit):
    plates = (3, 5, 6, 8)
    top = "Screws, steel-to-timber shear, C24\nd [mm];L [mm];b [mm];" + ";".join(f"t = {t} mm [kN]" for t in plates)
    assert audit(sheet(top, [(*size, *(any_plate(*size, t) for t in plates)) for size in SIZES]), "")[0] == {
        "match": 24
    }


@pytest.mark.parametrize(
    ("title", "factor", "hint"),
    [
        ("kmod = 0.8, γM = 1.3", 0.9 / 1.3, "k_mod = 0.9"),
        ("kmod = 0.8", 0.8 / 1.3 * 1.2**0.8, "ρ_k = 420"),
        ("Nutzungsklasse 3, KLED mittel, γM = 1,3", 0.8 / 1.3, "k_mod = 0.8"),
        ("mittlere Lasteinwirkungsdauer", 0.9 / 1.3, "k_mod = 0.9"),
        ("medium-term load, service class 1", 0.8, "γ_M = 1"),
    ],
)
def test_numbers_that_belie_their_title_do_not_pass(audit, title, factor, hint):
    rows = [(d, L, b, withdrawal(d, b) * factor) for d, L, b in SIZES]
    verdicts, method = audit(sheet(f"C24, {title}\nd [mm];L [mm];b [mm];Rax,d [kN]", rows))
    assert verdicts == {"unchecked": 6} and f"With {hint} " in method


def test_a_row_that_no_screw_can_have_is_unchecked(audit):
    rows = [(d, L, b, withdrawal(d, b)) for d, L, b in [*SIZES, (8, 50, 80)]]
    assert audit(sheet("C24\nd [mm];L [mm];b [mm];Rax,k [kN]", rows))[0] == {"match": 6, "unchecked": 1}


@pytest.mark.parametrize("words", ["⊥ Faser", "perpendicular to grain", "quer zur Faser"])
def test_values_along_the_grain_do_not_pass_as_values_across_it(audit, words):
    top = f"Stabdübel S235, Holz-Holz zweischnittig, C24, je Scherfuge\nd [mm];t1 [mm];t2 [mm];Fv,Rk {words} [kN]"
    rows = [(d, 60, 90, double_shear(d, 60, 90)) for d in (8, 12, 16)]
    assert audit(sheet(top, rows), "")[0] == {"unchecked": 3}


def test_a_thin_plate_does_not_clamp_a_smooth_nail(audit):
    rows = [(d, 100, thick_plate(nail_embedment(d), 98, d, 180 * d**2.6)) for d in (4, 5, 6)]
    top = "Smooth nails, steel-timber t = 2 mm, C24, fu = 600 N/mm²\nd [mm];L [mm];Fv,Rk [kN]"
    assert audit(sheet(top, rows), "")[0] == {"unchecked": 3}


def test_what_is_not_understood_in_an_approval_is_named(audit):
    approval = "d [mm];6;8\nHead dia. [mm];12 ± 0.5;15 ± 0.6\nfhead,k [N/mm2];11\nPitch [mm];3;4\nTorque [Nm];9;20\n"
    rows = [(d, L, 11.0 * {6: 12, 8: 15}[d] ** 2) for d, L, _ in SIZES]
    verdicts, method = audit(sheet("C24\nd [mm];L [mm];Rhead,k [kN]", rows), approval)
    assert verdicts == {"match": 6} and "d_head = 12; 15 mm" in method and "not used: “Pitch [mm]”." in method


def test_the_tension_of_a_joint_is_not_excused_as_withdrawal(audit):
    rows = [(6, L, L - 10, withdrawal(6, L - 10)) for L in (100, 120, 140, 160, 200, 240)]
    top = "Vollgewinde, C24\nd [mm];L [mm];lef [mm];Zugtragfähigkeit Stahl-Holz Fax,Rk [kN]"
    assert audit(sheet(top, rows))[0] == {"match": 4, "deviates": 2}

"""Sheets without a catalog, in layouts of our own. Their numbers are those of the HBS data sheet, or worked by hand."""

import csv
from math import sqrt

import pytest
from helpers import run

import tablegen
from tablegen.catalog.targets import BUNDLED
from tablegen.checking.align import Hints
from tablegen.checking.identify.approval import read_approval
from tablegen.checking.identify.identified import identify_sheet
from tablegen.progress import watching_progress

# d, L, b, A; timber, thin plate, withdrawal, head.
ROWS = [
    (6, 80, 40, 40, 2.08, 2.43, 3.03, 1.63),
    (6, 100, 50, 50, 2.08, 2.61, 3.79, 1.63),
    (6, 120, 60, 60, 2.08, 2.80, 4.55, 1.63),
    (8, 80, 52, 28, 2.59, 4.00, 5.25, 2.38),
    (8, 120, 60, 60, 3.28, 4.20, 6.06, 2.38),
    (8, 160, 80, 80, 3.28, 4.70, 8.08, 2.38),
]
APPROVAL = (
    "d [mm],dk [mm],My [Nm],fax [N/mm2],fhead [N/mm2],rho_a [kg/m3]\n"
    "6,12,9.5,11.7,10.5,350\n8,14.5,20.1,11.7,10.5,350\n"
)
HEADER = (
    "d [mm];L [mm];b [mm];A [mm];Timber-timber Rv,k [kN];Thin plate Rv,k [kN];Withdrawal [kN];Head pull-through [kN]"
)


def lines(rows=ROWS, keys=lambda row: row[:4], factor=1):
    return "".join(
        ";".join([*map(str, keys(row)), *(f"{value * factor:.2f}".replace(".", ",") for value in row[4:])]) + "\n"
        for row in rows
    )


@pytest.fixture
def files(tmp_path):
    def write(sheet, approval=APPROVAL):
        (tmp_path / "sheet.csv").write_text(sheet, encoding="utf-8")
        (tmp_path / "approval.csv").write_text(approval, encoding="utf-8")
        return tmp_path / "sheet.csv", tmp_path / "approval.csv"

    return write


def verdicts(frame):
    return frame.verdict.value_counts().to_dict()


@pytest.mark.parametrize(
    "sheet",
    [
        f"Screws, ρk = 385 kg/m³\n{HEADER}\n{lines()}",
        f"Screws in GL24h\n{HEADER}\n{lines()}",
        f"{HEADER}\n{lines()}",
        "Tragfähigkeiten in kN\n;;;Abscheren;;Zug;\nAbmessung;Gewindelänge;Klemmlänge;"
        "Holz-Holz;Stahlblech dünn;Gewindeauszug;Kopfdurchzug\n"
        + lines(keys=lambda row: [f"Ø{row[0]} x {row[1]}", *row[2:4]]),
        f"{HEADER}\n" + lines(keys=lambda row: [row[0] if row[1] == 120 else "", *row[1:4]]),
        HEADER.partition(";")[2]
        + "".join(f"\nd = {d} mm\n" + lines([r for r in ROWS if r[0] == d], lambda r: r[1:4])[:-1] for d in (6, 8)),
        f"Art.-Nr.;{HEADER};VPE\n" + lines(keys=lambda row: [f"90{row[1]}", *row[:4]]).replace("\n", ";100\n"),
    ],
    ids=["density", "class", "no density", "sizes in German", "d once", "d in headings", "trade data"],
)
def test_a_layout_is_recognised(files, sheet):
    path, approval = files(sheet)
    frame = tablegen.audit(path, approval=approval)
    assert verdicts(frame) == {"match": 24} and frame.attrs["passed"]


@pytest.mark.parametrize(
    "approval",
    [
        "Nenndurchmesser;d1;mm;6;8\nKopfdurchmesser;dK;mm;12,0;14,5\nFließmoment;My,k;Nmm;9.500;20.100\n"
        "Ausziehparameter;fax,k;N/mm²;11,7;\n",
        "Screw,d = 6 mm,d = 8 mm\nhead diameter,12,14.5\nyield moment,9.5,20.1\nf_ax [MPa],11.7,11.7\n",
        "d;d_head;M_y;f_ax\nmm;mm;Nmm;N/mm2\n6;12;9500;11,7\n8;14,5;20100;11,7\n",
        "f_ax;M_y [Nm];d_head;d\n11,7;9,5;12;6\n11,7;20,1;14,5;8\n",
    ],
)
def test_an_approval_is_read_as_people_type_it(files, approval):
    found = read_approval(files("", approval)[1]).parameters
    assert {name: [each.at(6), each.at(8)] for name, each in found.items()} == {
        "d_head": [12, 14.5], "M_y": pytest.approx([9500, 20100]), "f_ax": [11.7, 11.7],
    }  # fmt: skip


def test_progress_has_ended_when_the_report_is_made(files):
    path, approval = files(f"Screws, ρk = 350 kg/m³\n{HEADER}\n{lines()}")
    reports = []
    with watching_progress(lambda _, done, total: reports.append(done == total)):
        tablegen.audit(path, approval=approval)
    assert not reports[0] and reports[-1]


def test_the_report_opens_with_the_method(files):
    path, approval = files(f"{HEADER}\n{lines()}")
    result = run("audit", path, "--approval", approval, "--set", "d_core=3.95,5.4")
    said = " ".join(result.out.split())
    assert result.status == 0 and said.startswith("sheet: Passed: the numbers follow one method")
    assert "which only an approval can allow" in said.partition("Numbers in the print")[0]
    assert "Stated in approval.csv: d_head = 12; 14.5 mm for d = 6; 8 mm" in said
    assert "ρ_k = 385 kg/m³ (from 38" in said
    assert "Diameter of a screw in shear ⟨outer⟩. This gives up to" in said and "more than EN 1995-1-1 would" in said
    assert "Several rules give the same numbers" in said and "shows consistency only" in said
    assert "das gefundene Verfahren" in run("audit", path, "--approval", approval, "--lang", "de").out


@pytest.mark.parametrize(("language", "mark"), [("en", "."), ("de", ","), ("fr", ","), ("it", ",")])
def test_the_nearest_account_is_told_in_every_language(files, language, mark):
    path, approval = files(f"Screws, ρk = 385 kg/m³\n{HEADER}\n{lines(factor=1.5)}")
    # Pull-through of the 6 mm screw is 10.5 × 12² × 1.1^0.8 = 1632 N, and printed as 2.44 kN.
    assert f"+49{mark}5" in " ".join(tablegen.audit(path, approval=approval, lang=language).cause)


@pytest.mark.parametrize(
    ("name", "printed", "approved", "direction"),
    [
        ("gamma_M", "1.1", "1.3", "unsafe"),
        ("gamma_M", "1.5", "1.3", "conservative"),
        ("mu", "0", "0.25", "conservative"),
    ],
)
def test_a_parameter_that_the_approval_gives_otherwise_has_a_direction(files, name, printed, approved, direction):
    sheet = f"d [mm];6;8\n{name};{printed};{printed}\n\n{HEADER}\n{lines()}"
    path, approval = files(sheet, f"d [mm],6,8\n{name},{approved},{approved}\n")
    frame = tablegen.audit(path, approval=approval)
    assert list(frame[frame.verdict == "contradicts"].direction) == [direction] * 2


def test_a_stated_value_is_never_replaced_by_one_that_fits(files):
    path, approval = files(f"Screws, ρk = 350 kg/m³\n{HEADER}\n{lines()}")
    frame = tablegen.audit(path, approval=approval)
    assert verdicts(frame) == {"deviates": 24} and set(frame.direction) == {"unsafe"}
    assert frame.computed.max() == pytest.approx(11.7 * 8 * 80 / 1000)
    assert verdicts(tablegen.audit(path, approval=approval, set={"rho_k": 385})) == {"match": 24}


def test_a_column_that_no_method_gives_is_told_its_nearest(files):
    path, approval = files(f"Screws, ρk = 385 kg/m³\n{HEADER}\n{lines(factor=1.5)}")
    frame = tablegen.audit(path, approval=approval)
    assert verdicts(frame) == {"unchecked": 24}
    assert "The nearest is Tension, Withdrawal, timber ⟨withdrawal timber⟩" in " ".join(frame.cause)


def test_a_misprint_deviates_and_is_marked_in_a_copy(files, tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    for row in [HEADER.split(";"), *ROWS[:-1], (*ROWS[-1][:6], 8.8, 2.38)]:
        book.active.append(row)
    book.save(tmp_path / "theirs.xlsx")
    frame = tablegen.audit(tmp_path / "theirs.xlsx", approval=files("")[1], output=tmp_path / "out")
    (wrong,) = frame[frame.verdict != "match"].itertuples()
    assert (wrong.cell, wrong.verdict, wrong.direction) == ("d=8 L=160 column=withdrawal_timber", "deviates", "unsafe")
    assert "8.08" in openpyxl.load_workbook(tmp_path / "out/theirs/theirs-marked.xlsx").active["G7"].comment.text
    assert (tmp_path / "out/theirs/theirs-audit.pdf").exists()


def test_a_value_that_only_one_number_tells_proves_nothing(files):
    rows = "".join(f"{d};{L};{head}\n" for d, L, *_, head in ROWS)
    frame = tablegen.audit(files(f"Screws, ρk = 385 kg/m³\nd [mm];L [mm];Head pull-through [kN]\n{rows}")[0])
    assert verdicts(frame) == {"unchecked": 6} and "too few different numbers" in frame.cause[0]


def test_a_parameter_on_the_sheet_that_the_approval_denies_contradicts(files):
    block = "Parameters\ndiameter;mm;6;8\nyield moment;Nm;9,5;21,0\nwithdrawal parameter;N/mm²;11,7;11,7\n\n"
    path, approval = files(f"{block}Screws, ρk = 385 kg/m³\n{HEADER}\n{lines()}")
    (wrong,) = tablegen.audit(path, approval=approval).query("verdict != 'match'").itertuples()
    assert (wrong.printed, wrong.verdict, wrong.direction) == ("21,0", "contradicts", "unsafe")


def test_a_column_that_stays_unclear_is_unchecked_until_it_is_named(files):
    path, approval = files(f"{HEADER.replace('Withdrawal [kN]', 'X1').replace('b [mm]', 'G [mm]')}\n{lines()}")
    assert not tablegen.audit(path, approval=approval).attrs["passed"]
    assert verdicts(tablegen.audit(path, approval=approval, columns={"X1": "withdrawal timber", "G": "b"})) == {
        "match": 24
    }


def test_design_values_are_found_beside_characteristic_ones(files):
    rows = "".join(
        f"{d};{L};{b};{11.7 * d * b / 1000:.2f};{11.7 * d * b / 1000 * 0.8 / 1.3:.2f}\n" for d, L, b, *_ in ROWS
    )
    path, approval = files(f"Screws in C24\nd [mm];L [mm];b [mm];Rax,k [kN];Rax,d [kN]\n{rows}")
    frame = tablegen.audit(path, approval=approval)
    assert verdicts(frame) == {"match": 12} and "k_mod = 0.8" in " ".join(frame.attrs["method"])


def test_nails_by_diameter_and_strength_class(files):
    def capacity(d, rho):
        return 1.15 * sqrt(2 * 0.3 * 600 * d**2.6 * 0.082 * rho * d**0.7)

    rows = "".join(f"{d};{capacity(d, 350):.0f};{capacity(d, 380):.0f}\n" for d in (2.8, 3.1, 3.4, 4.2, 5.5))
    frame = tablegen.audit(files(f"Nägel, Holz-Holz, Abscheren\nd [mm];C24 [N];C30 [N]\n{rows}")[0])
    assert verdicts(frame) == {"match": 10} and "f_u = 600" in " ".join(frame.attrs["method"])


def test_the_hbs_timber_table_gives_up_its_parameters_and_its_misprints(tmp_path):
    def read(name):
        return list(csv.DictReader((BUNDLED / "hbs" / name).read_text(encoding="utf-8").splitlines()))

    headers = {"timber_timber": "Holz-Holz", "steel_thin": "Stahl-Holz dünn", "steel_thick": "Stahl-Holz dick"}
    headers |= {"withdrawal": "Gewindeauszug", "head": "Kopfdurchzug"}
    printed = {(row["d"], row["L"]): row for row in read("published/timber.csv")}
    rows = [
        [a[f"{name} [mm]"] for name in ("d", "L", "b", "A")]
        + [printed[a["d [mm]"], a["L [mm]"]][name] for name in headers]
        for a in read("articles.csv")
    ]
    header = ["d1 [mm]", "L [mm]", "b [mm]", "A [mm]", *(f"{text} [kN]" for text in headers.values())]
    (tmp_path / "sheet.csv").write_text("\n".join(map(",".join, [header, *rows])), encoding="utf-8")
    values = identify_sheet(tmp_path / "sheet.csv", None, Hints(), {}).method.values
    assert (set(values["rho_k"]), set(values["f_ax"]), set(values["f_head"])) == ({385}, {11.7}, {10.5})
    assert values["M_y"] == pytest.approx([float(row["M_y [Nm]"]) * 1000 for row in read("screws.csv")], rel=0.005)
    known = tablegen.audit("hbs/timber").query("verdict == 'deviates'")
    known = known[known.cell.str.endswith(tuple(f"={name}" for name in headers))]
    assert len(known) and sorted(
        tablegen.audit(tmp_path / "sheet.csv").query("verdict == 'deviates'").printed
    ) == sorted(known.printed)


def test_new_writes_the_method_as_a_short_catalog_with_the_print(files, tmp_path):
    path, approval = files(f"{HEADER}\n{lines([*ROWS[:-1], (*ROWS[-1][:6], 8.8, 2.38)])}")
    assert run("new", tmp_path / "theirs", "--from", path, "--approval", approval).status == 0
    assert "8.80" in (tmp_path / "theirs/published/loads.csv").read_text(encoding="utf-8")
    assert (
        sum(len(each.read_text(encoding="utf-8").splitlines()) for each in (tmp_path / "theirs").rglob("*.toml")) < 25
    )
    frame = tablegen.audit(tmp_path / "theirs")
    assert verdicts(frame) == {"match": 23, "deviates": 1} and set(frame.basis) == {"inferred"}
    assert run("build", tmp_path / "theirs", "--format", "csv,xlsx", "-o", tmp_path / "out").status == 0


@pytest.mark.parametrize(
    ("sheet", "approval", "more", "message"),
    [
        ("Article;Price;Pack\nS1;12,50;100\nS2;14,90;50\n", APPROVAL, [], "No load table"),
        ("Dear customer, thank you for your order.\n", APPROVAL, [], "No load table"),
        (None, "name,town\nA,B\n", [], "No parameter of a fastener"),
        (None, APPROVAL.replace("20.1", "20100"), [], "row 3, column 3: M_y = 20100 Nm is implausible"),
        (None, APPROVAL.replace("20.1", "#REF!"), [], "row 3, column 3: '#REF!' cannot be read as a value"),
        (None, "d [mm],My [Nm]\n10,35.8\n12,48\n", [], "none of the sheet's diameters"),
        (None, APPROVAL, ["--set", "rho=385"], "Did you mean 'rho_"),
        (None, APPROVAL, ["--set", "rho_k=3850"], "implausible"),
        (None, APPROVAL, ["--column", "Nothing=ignore"], "no column 'Nothing'"),
        (None, APPROVAL, ["--column", "Withdrawal=pulling"], "There is no joint 'pulling'"),
        (None, APPROVAL, ["--complete"], "need a catalog"),
    ],
)
def test_bad_input_gets_a_plain_message(files, sheet, approval, more, message):
    path, approval_path = files(sheet or f"{HEADER}\n{lines()}", approval)
    result = run("audit", path, "--approval", approval_path, *more)
    assert result.status == 2 and message in result.err


def test_the_title_is_no_sentence_of_the_introduction(files):
    path, _ = files(f"These values were computed with care. Check them.\nScrews in GL24h\n{HEADER}\n{lines()}")
    assert identify_sheet(path, None, Hints(), {}).sheet.title == "Screws in GL24h"
